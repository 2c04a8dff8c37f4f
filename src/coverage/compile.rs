//! Builds the matrix from typed patterns, one place at a time.

use std::collections::VecDeque;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::{SmallVec, smallvec};

use super::family::Family;
use super::matrix::{Case, Kind, Matrix, Node, NodeId, Origin, Place, PlaceId, Split};
use super::told::{Telling, Told};
use crate::inhabitation::{Budget, Limit};
use crate::typing::{self, Ease, Functor, Head, Part, Pat, Terms, TypedArm, TypedMatch};

/// A pattern that waits for its place to be built, the node that it will be, and its arm.
type Occurrence<'p> = (&'p Pat, NodeId, &'p TypedArm);

struct Test<'p> {
    node: NodeId,
    head: &'p Head,
    parts: &'p [(u32, Pat)],
    arm: &'p TypedArm,
    /// The families whose values it may accept, by their positions at its place.
    families: SmallVec<[usize; 1]>,
}

struct Compiler<'c, 'p, 'e> {
    matrix: Matrix,
    terms: &'c mut Terms<'e>,
    budget: &'c mut Budget,
    /// The occurrences at each place that is not built yet. A parent comes before its children.
    waiting: VecDeque<Vec<Occurrence<'p>>>,
    built: PlaceId,
    tellings: Vec<Telling>,
}

pub fn compile(typed: &TypedMatch<'_>, terms: &mut Terms<'_>, budget: &mut Budget) -> Result<(Matrix, Told), Limit> {
    if typed.looks_into_forall {
        return Err(Limit::Forall);
    }
    budget.charge_terms(terms)?;
    let scrutinee = Part { ty: typed.scrutinee, strict: terms.env.is_strict(), indirect: false };
    let (matrix, waiting, tellings) = (Matrix::default(), VecDeque::new(), Vec::new());
    let mut compiler = Compiler { matrix, terms, budget, waiting, built: 0, tellings };
    compiler.matrix.splits.push(Split::default());
    compiler.new_place(scrutinee, None);
    for arm in &typed.arms {
        let root = compiler.new_node(Origin::default());
        compiler.matrix.arms.push(root);
        compiler.waiting[0].push((&arm.pattern, root, arm));
    }
    let mut tests = Vec::new();
    while let Some(occurrences) = compiler.waiting.pop_front() {
        let place = compiler.built;
        compiler.built += 1;
        for occurrence in occurrences {
            compiler.unfold(occurrence, place, &mut tests);
            compiler.check()?;
        }
        compiler.describe(place, &mut tests)?;
        for test in tests.drain(..) {
            compiler.test(place, &test)?;
        }
    }
    let Compiler { mut matrix, tellings, .. } = compiler;
    (0..matrix.nodes.len() as NodeId).rev().for_each(|node| matrix.weigh(node));
    let told = Told::new(&mut matrix, tellings, budget)?;
    Ok((matrix, told))
}

impl<'p> Compiler<'_, 'p, '_> {
    fn new_place(&mut self, part: Part, parent: Option<PlaceId>) -> PlaceId {
        let (ty, above) = (self.terms.settled(part.ty), parent.map(|parent| self.matrix.place(parent)));
        let is_indirect = part.indirect || above.is_some_and(|above| above.is_indirect);
        // A variable of the scrutinee that is no index, and that typing has not inferred, may vary in the same way.
        let varies =
            matches!(self.terms.node(ty), typing::Node::Var(typing::Origin::Free(_))) && !self.terms.traits(ty).indexed;
        let is_unstated = varies || self.terms.is_unstated(ty) || above.is_some_and(|above| above.is_unstated);
        let is_delicate = !part.strict && !is_indirect && self.terms.ease(ty) != Ease::Always;
        self.matrix.has_delicate_places |= is_delicate;
        self.matrix.places.push(Place {
            ty,
            parent,
            families: SmallVec::new(),
            cases: 0,
            foreign: None,
            undefined: None,
            has_known_type: false,
            has_equations: true,
            is_lazy: !part.strict,
            is_delicate,
            is_indirect,
            is_unstated,
        });
        self.waiting.push_back(Vec::new());
        self.matrix.places.len() as PlaceId - 1
    }

    fn new_node(&mut self, origin: Origin) -> NodeId {
        self.matrix.origins.push(origin);
        self.matrix.nodes.push(Node::unconditional(Kind::Peek, 0));
        self.matrix.nodes.len() as NodeId - 1
    }

    /// Fills in `id`, with a new child for each item of `alternatives`. Gives the first child.
    fn fill(&mut self, id: NodeId, node: Node, alternatives: impl Iterator<Item = Option<u32>>) -> NodeId {
        let (first_edge, first_child) = (self.matrix.edges.len() as u32, self.matrix.nodes.len() as NodeId);
        for alternative in alternatives {
            let child = self.new_node(Origin { parent: Some(id), alternative });
            self.matrix.edges.push(child);
        }
        self.matrix.nodes[id as usize] =
            Node { first_edge, edge_count: self.matrix.edges.len() as u32 - first_edge, ..node };
        first_child
    }

    /// Opens or-patterns and bangs, down to the tests at this place.
    fn unfold(&mut self, (pattern, node, arm): Occurrence<'p>, place: PlaceId, tests: &mut Vec<Test<'p>>) {
        match pattern {
            Pat::Any => self.matrix.nodes[node as usize].place = place,
            Pat::Test(head, parts) => {
                self.budget.charge(if let Head::String(_, text) = head { text.len() / 4 } else { 0 });
                tests.push(Test { node, head, parts, arm, families: SmallVec::new() });
            }
            Pat::Force(inner) => {
                let child = self.fill(node, Node::unconditional(Kind::Test, place), [None].into_iter());
                self.unfold((inner, child, arm), place, tests);
            }
            Pat::Or(alternatives) => {
                let first =
                    self.fill(node, Node::unconditional(Kind::Or, place), alternatives.iter().map(|(id, _)| Some(*id)));
                alternatives
                    .iter()
                    .zip(first..)
                    .for_each(|((_, inner), child)| self.unfold((inner, child, arm), place, tests));
            }
        }
    }

    /// Finds the families of a place, and those of each of its tests.
    fn describe(&mut self, id: PlaceId, tests: &mut [Test<'_>]) -> Result<(), Limit> {
        let (env, own) = (self.terms.env, self.terms.functor(self.matrix.place(id).ty));
        let functors = match own {
            Some(own) if !tests.is_empty() && tests.iter().all(|test| test.head.functor() == own) => {
                tests.iter_mut().for_each(|test| test.families.push(0));
                smallvec![own]
            }
            _ => self.find_families(id, tests)?,
        };
        self.budget.charge(tests.len() * functors.len());
        self.budget.check()?;
        let place = &mut self.matrix.places[id as usize];
        for (position, &functor) in functors.iter().enumerate() {
            let heads = tests.iter().filter(|test| test.families.contains(&position)).map(|test| test.head);
            let family = Family::new(env, functor, place.cases, heads);
            place.cases = family.cases().end;
            place.families.push(family);
        }
        place.has_known_type = matches!(place.families.as_slice(), [only] if Some(only.functor) == own);
        place.has_equations = !place.has_known_type || place.families[0].is_gadt(env);
        let mut extra_case = |is_needed: bool| {
            place.cases += Case::from(is_needed);
            is_needed.then(|| place.cases - 1)
        };
        (place.foreign, place.undefined) = (extra_case(!place.has_known_type), extra_case(place.is_delicate));
        Ok(())
    }

    /// Where equations decide the type, a pattern accepts its like in each type that it may turn out to be
    /// of: a literal in the types that its arm's tags give, and a constructor in the twins of its own type.
    fn find_families(&mut self, id: PlaceId, tests: &mut [Test<'_>]) -> Result<SmallVec<[Functor; 1]>, Limit> {
        let (env, ty) = (self.terms.env, self.matrix.place(id).ty);
        let own = self.terms.functor(ty);
        let mut functors: IndexSet<Functor, FxBuildHasher> = IndexSet::default();
        // Each will be a node.
        let mut meanings = 0;
        for test in tests.iter_mut() {
            let written = test.head.functor();
            let functor = own.filter(|&own| env.are_twins(own, written)).unwrap_or(written);
            test.families.push(functors.insert_full(functor).0);
            if own.is_none() && !self.terms.is_unknown(ty) {
                let others =
                    test.arm.literal_types.iter().filter(|&&it| it != written && test.head.is_literal_of(env, it));
                test.families.extend(others.map(|&other| functors.insert_full(other).0));
                self.budget.charge(test.arm.literal_types.len());
            }
            meanings += test.families.len();
            self.check_with(meanings)?;
        }
        for test in tests {
            let functor = functors[test.families[0]];
            meanings -= test.families.len();
            test.families.extend((0..functors.len()).filter(|&other| env.are_twins(functor, functors[other])));
            meanings += test.families.len();
            self.budget.charge(2 * functors.len());
            self.check_with(meanings)?;
        }
        Ok(functors.into_iter().collect())
    }

    fn test(&mut self, id: PlaceId, test: &Test<'p>) -> Result<(), Limit> {
        let place = self.matrix.place(id);
        // An arm that contradicts an equation on the type is ill typed, and its word counts for nothing.
        let is_trusted = !test.arm.has_clash || !self.terms.traits(place.ty).indexed;
        if place.is_unstated && self.terms.functor(place.ty).is_none() && is_trusted {
            self.tellings.push(Telling { node: test.node, families: test.families.clone() });
        }
        if let [only] = test.families[..] {
            return self.test_family(id, only, test.node, test);
        }
        let first = self.fill(test.node, Node::unconditional(Kind::Or, id), test.families.iter().map(|_| None));
        test.families.iter().zip(first..).try_for_each(|(&family, node)| self.test_family(id, family, node, test))
    }

    /// Makes `id` accept what `test` does of one family of `place`.
    fn test_family(&mut self, place: PlaceId, family: usize, id: NodeId, test: &Test<'p>) -> Result<(), Limit> {
        let family = &self.matrix.place(place).families[family];
        let (low, high) = family.accepted_by(test.head);
        let kind = if family.is_newtype(self.terms.env) { Kind::Peek } else { Kind::Test };
        let node = Node { low, high, ..Node::unconditional(kind, place) };
        if low == high || test.parts.is_empty() {
            return self.attach(id, node, test);
        }
        // Where the items of a slice pattern lie depends on the length, so it has a test for each.
        let first = self.fill(id, Node::unconditional(Kind::Or, place), (low..=high).map(|_| None));
        (low..=high)
            .zip(first..)
            .try_for_each(|(case, id)| self.attach(id, Node { low: case, high: case, ..node }, test))
    }

    /// Makes `id` the test `node`, and queues its parts at their places.
    fn attach(&mut self, id: NodeId, node: Node, test: &Test<'p>) -> Result<(), Limit> {
        let first = self.fill(id, node, test.parts.iter().map(|_| None));
        for ((position, part), child) in test.parts.iter().zip(first..) {
            let place = self.place_of_part(node.place, node.low, test.head, *position);
            self.waiting[(place - self.built) as usize].push((part, child, test.arm));
            if self.terms.work > 0 {
                self.check()?;
            }
        }
        self.budget.charge(8);
        self.check()
    }

    fn check(&mut self) -> Result<(), Limit> {
        self.check_with(0)
    }

    #[inline]
    fn check_with(&mut self, further_nodes: usize) -> Result<(), Limit> {
        self.budget.charge(self.terms.take_work());
        if self.matrix.overflows_with(further_nodes) || self.terms.is_full() {
            Err(Limit::Size)
        } else {
            self.budget.check()
        }
    }

    fn place_of_part(&mut self, parent: PlaceId, case: Case, head: &Head, position: u32) -> PlaceId {
        let split = self.matrix.split(self.terms, parent, case);
        let position = match *head {
            Head::Array { items, rest: Some(rest), .. } if position >= rest => {
                self.matrix.splits[split].places.len() - (items - position) as usize
            }
            _ => position as usize,
        };
        if let Some(place) = self.matrix.splits[split].places[position] {
            return place;
        }
        let part = self.matrix.splits[split].instance.parts[position];
        let place = self.new_place(part, Some(parent));
        self.matrix.splits[split].places[position] = Some(place);
        place
    }
}
