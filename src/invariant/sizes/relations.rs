//! Grows a polyhedron of sizes for each predicate until every clause keeps it, as Cousot and Halbwachs do for programs.
//!
//! A vector starts with one extra entry: the constant of a face, or for a ray 0 if it is a direction and more if a point.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::cone::{Setback, Vector, axis, bounded, dual, product, reduced};
use crate::horn::{SymbolId, Tree, TreeId};
use crate::invariant::claim::{Inequality, Norm, SizeBounds};
use crate::invariant::fuel::{Fuel, OutOfFuel};
use crate::invariant::system::{Obligation, System};

/// How often a polyhedron may grow within one plane before the faces that keep moving are dropped.
const PATIENCE: usize = 2;

/// Each round after those drops a face, so more are a sign that the faces only change their form.
const MOST_ROUNDS: usize = 40;

const MOST_UNKNOWNS: usize = 64;
const MOST_COMBINATIONS: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    /// One polyhedron for each predicate.
    Convex,
    /// One for each clause at which its recursion can end. So "less or greater" does not become "anything".
    ByBaseCase,
    /// One for each clause. So a base case such as `0 * n = 0` does not hide what all other cases have in common.
    ByClause,
}

impl Precision {
    pub const ALL: [Self; 3] = [Self::Convex, Self::ByBaseCase, Self::ByClause];
}

#[derive(Clone, Default)]
struct Polyhedron {
    faces: Vec<Vector>,
    rays: Vec<Vector>,
    equations: usize,
    /// How often it has grown since it last lost an equation.
    growths: usize,
}

/// An obligation with sizes for its terms. Each atom has a vector for each of its unknowns, over those of the variables.
struct SizedRule {
    width: usize,
    premises: Vec<(SymbolId, Vec<Vector>)>,
    conclusion: Option<(SymbolId, Vec<Vector>)>,
}

/// The polyhedra of each predicate, by the index of the clause that tells them apart.
type Relations = BTreeMap<SymbolId, BTreeMap<usize, Polyhedron>>;

pub fn find_bounds(
    system: &System,
    norms: &[Norm],
    precision: Precision,
    fuel: &mut Fuel<'_>,
) -> Result<Option<SizeBounds>, OutOfFuel> {
    match refute(system, norms, precision, fuel) {
        Ok(relations) => Ok(relations.map(|relations| as_bounds(relations, norms))),
        Err(Setback::TooLarge) => Ok(None),
        Err(Setback::OutOfFuel) => Err(OutOfFuel),
    }
}

fn as_bounds(relations: Relations, norms: &[Norm]) -> SizeBounds {
    let inequality = |face: Vector| Inequality { constant: face[0], factors: face[1..].to_vec() };
    // No size is negative, so a face without a negative entry goes without saying.
    let is_telling = |face: &Vector| face.iter().any(|&entry| entry < 0);
    let case = |polyhedron: Polyhedron| polyhedron.faces.into_iter().filter(is_telling).map(inequality).collect();
    let predicates = relations.into_iter().map(|(symbol, cases)| (symbol, cases.into_values().map(case).collect()));
    SizeBounds { norms: norms.to_vec(), predicates: predicates.collect() }
}

/// Relations that all clauses keep, if no sizes satisfy the goals under them.
fn refute(
    system: &System,
    norms: &[Norm],
    precision: Precision,
    fuel: &mut Fuel<'_>,
) -> Result<Option<Relations>, Setback> {
    let rules = system.obligations.iter().map(|obligation| SizedRule::new(system, obligation, norms, fuel));
    let rules: Vec<SizedRule> = rules.collect::<Result<_, _>>()?;
    let mut relations: Relations = system.predicates.iter().map(|&symbol| (symbol, BTreeMap::new())).collect();
    for group in recursive_groups(system, fuel)? {
        saturate(&group, &rules, precision, &mut relations, fuel)?;
    }
    for goals in rules.iter().filter(|rule| rule.conclusion.is_none()) {
        for labels in goals.combinations(&relations)? {
            if !goals.solutions(&labels, &relations, fuel)?.is_empty() {
                return Ok(None);
            }
        }
    }
    Ok(Some(relations))
}

/// The sets of predicates that call each other, each after those that it calls.
fn recursive_groups(system: &System, fuel: &mut Fuel<'_>) -> Result<Vec<Vec<SymbolId>>, OutOfFuel> {
    let mut callees: BTreeMap<SymbolId, BTreeSet<SymbolId>> = BTreeMap::new();
    for obligation in &system.obligations {
        if let Some(conclusion) = obligation.conclusion {
            let called = obligation.premises.iter().map(|&premise| system.predicate(premise));
            callees.entry(system.predicate(conclusion)).or_default().extend(called);
        }
    }
    // Those of one group reach the same predicates, and a caller from outside reaches more.
    let mut groups: BTreeMap<(usize, BTreeSet<SymbolId>), Vec<SymbolId>> = BTreeMap::new();
    for &predicate in &system.predicates {
        let (mut reached, mut pending) = (BTreeSet::new(), vec![predicate]);
        while let Some(next) = pending.pop() {
            fuel.burn(32)?;
            if reached.insert(next) {
                pending.extend(callees.get(&next).into_iter().flatten());
            }
        }
        groups.entry((reached.len(), reached)).or_default().push(predicate);
    }
    Ok(groups.into_values().collect())
}

/// Applies the clauses of `group` until they add nothing.
fn saturate(
    group: &[SymbolId],
    rules: &[SizedRule],
    precision: Precision,
    relations: &mut Relations,
    fuel: &mut Fuel<'_>,
) -> Result<(), Setback> {
    for _ in 0..MOST_ROUNDS + group.len() {
        fuel.burn(rules.len() * group.len())?;
        let mut found: BTreeMap<(SymbolId, usize), Vec<Vector>> = BTreeMap::new();
        for (index, rule) in rules.iter().enumerate() {
            let Some((predicate, sizes)) = rule.conclusion.as_ref().filter(|(own, _)| group.contains(own)) else {
                continue;
            };
            let recursion = rule.premises.iter().position(|(callee, _)| group.contains(callee));
            for labels in rule.combinations(relations)? {
                let label = match precision {
                    Precision::Convex => 0,
                    Precision::ByBaseCase => recursion.map_or(index, |at| labels[at]),
                    Precision::ByClause => index,
                };
                for ray in rule.solutions(&labels, relations, fuel)? {
                    fuel.burn(sizes.len() * (4 + ray.len()))?;
                    let image = [ray[0]].into_iter().chain(sizes.iter().map(|size| product(size, &ray)));
                    found.entry((*predicate, label)).or_default().push(reduced(image.collect())?);
                }
            }
        }
        let mut has_grown = false;
        for ((predicate, label), rays) in found {
            has_grown |= relations.entry(predicate).or_default().entry(label).or_default().include(rays, fuel)?;
        }
        if !has_grown {
            return Ok(());
        }
    }
    Err(Setback::TooLarge)
}

impl Polyhedron {
    /// Tells whether it had to grow.
    fn include(&mut self, mut rays: Vec<Vector>, fuel: &mut Fuel<'_>) -> Result<bool, Setback> {
        let width = rays[0].len();
        fuel.burn(rays.len() * (8 + self.faces.len() * width))?;
        rays.retain(|ray| self.rays.is_empty() || self.faces.iter().any(|face| product(face, ray) < 0));
        if rays.is_empty() {
            return Ok(false);
        }
        rays.extend_from_slice(&self.rays);
        rays.sort_unstable();
        rays.dedup();
        let mut hull = dual(width, &rays, fuel)?;
        self.growths = if hull.lines.len() == self.equations && !self.rays.is_empty() { self.growths + 1 } else { 0 };
        if self.growths > PATIENCE {
            let steady = self.faces.iter().filter(|face| rays.iter().all(|ray| product(face, ray) >= 0));
            let faces: Vec<Vector> = (0..width).map(|position| axis(width, position)).chain(steady.cloned()).collect();
            hull = dual(width, &dual(width, &faces, fuel)?.into_vectors(), fuel)?;
        }
        self.equations = hull.lines.len();
        self.faces = hull.into_vectors();
        self.rays = dual(width, &self.faces, fuel)?.into_vectors();
        Ok(true)
    }
}

impl SizedRule {
    fn new(system: &System, obligation: &Obligation, norms: &[Norm], fuel: &mut Fuel<'_>) -> Result<Self, Setback> {
        let widest =
            obligation.atoms().map(|atom| system.forest.args(atom).len()).fold(obligation.variables, usize::max);
        if widest * norms.len() > MOST_UNKNOWNS {
            return Err(Setback::TooLarge);
        }
        let width = 1 + obligation.variables * norms.len();
        let mut sizes: FxHashMap<(TreeId, usize), Vector> = FxHashMap::default();
        for (&term, (index, norm)) in
            obligation.terms.iter().flat_map(|term| norms.iter().enumerate().map(move |it| (term, it)))
        {
            fuel.burn(16 + norm.entered.len() + width * system.forest.args(term).len())?;
            let size = match &system.forest[term] {
                Tree::Var(var) => axis(width, 1 + var * norms.len() + index),
                Tree::App(functor, args) => {
                    let mut size = vec![0; width];
                    size[0] = i64::from(norm.counted.contains(functor));
                    for (_, position) in norm.entered.iter().filter(|(own, _)| own == functor) {
                        size.iter_mut().zip(&sizes[&(args[*position], index)]).for_each(|(sum, part)| *sum += part);
                    }
                    bounded(size)?
                }
            };
            sizes.insert((term, index), size);
        }
        let sized = |atom: TreeId| {
            let keys = system.forest.args(atom).iter().flat_map(|&arg| (0..norms.len()).map(move |norm| (arg, norm)));
            (system.predicate(atom), keys.map(|key| sizes[&key].clone()).collect())
        };
        let premises = obligation.premises.iter().copied().map(sized).collect();
        Ok(Self { width, premises, conclusion: obligation.conclusion.map(sized) })
    }

    /// Each way to choose a polyhedron for each premise.
    fn combinations(&self, relations: &Relations) -> Result<Vec<Vec<usize>>, Setback> {
        self.premises.iter().try_fold(vec![Vec::new()], |chosen: Vec<Vec<usize>>, (predicate, _)| {
            let labels = || relations[predicate].keys();
            if chosen.len() * labels().len() > MOST_COMBINATIONS || self.premises.len() > MOST_UNKNOWNS {
                return Err(Setback::TooLarge);
            }
            Ok(chosen.iter().flat_map(|start| labels().map(|&label| [start, &[label][..]].concat())).collect())
        })
    }

    /// The rays of the sizes that the variables may have, or none if the premises contradict each other.
    fn solutions(&self, labels: &[usize], relations: &Relations, fuel: &mut Fuel<'_>) -> Result<Vec<Vector>, Setback> {
        let mut faces: Vec<Vector> = (0..self.width).map(|position| axis(self.width, position)).collect();
        for ((predicate, sizes), label) in self.premises.iter().zip(labels) {
            for face in &relations[predicate][label].faces {
                fuel.burn(16 + sizes.len() * self.width)?;
                let entry = |at: usize| face[1..].iter().zip(sizes).map(|(factor, size)| factor * size[at]).sum();
                let mut instance: Vector = (0..self.width).map(entry).collect();
                instance[0] += face[0];
                if instance.iter().any(|&entry| entry < 0) {
                    faces.push(reduced(instance)?);
                }
            }
        }
        let rays = dual(self.width, &faces, fuel)?.rays;
        Ok(if rays.iter().any(|ray| ray[0] > 0) { rays } else { Vec::new() })
    }
}
