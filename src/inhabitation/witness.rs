//! From checked proofs to a value, with what it assumes.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::derivation::{Derivation, Derivations};
use crate::stack;
use crate::typing::{
    Core, DeclId, Ease, Functor, Head, Instance, Likeness, Part, PartSource, Sketch, Taken, Term, Terms, TypedSet,
    shortened,
};

/// How many nodes a witness may spend below its wildcards. Beyond that it says `_`.
const MAX_NODES: usize = 2_000;

/// How deep a witness follows a proof. Many JSON readers stop at 1,000 levels, and each constructor takes two.
const MAX_LEVELS: usize = 400;

/// How many nodes of types count as one of those.
const TYPES_PER_NODE: u64 = 500;

/// A well-typed value, which a report shows as a witness.
#[derive(Clone, Debug)]
pub struct Example {
    pub value: Sketch,
    pub assumes: Vec<String>,
    /// Whether `assumes` holds an equation, and not only undeclared constructors.
    pub assumes_equation: bool,
    /// Whether it needs an equation on a type that the request does not state.
    pub binds_unstated: bool,
    /// Whether it needs such a type to have a value.
    pub inhabits_unstated: bool,
}

/// Draws the values at a residual's wildcards, and collects what the whole takes for granted.
pub struct Drawing<'d> {
    derivations: &'d Derivations,
    /// The `complete` sets, which a value that is merely drawn might break.
    sets: &'d [TypedSet],
    room: usize,
    levels: usize,
    /// The types on the way down. Meeting one again closes a cycle.
    above: FxHashSet<Term>,
    /// The same for the declarations whose recipe is a cycle.
    cycling: FxHashSet<DeclId>,
    /// What it needs that no declaration lists: constructors, classes, and results of views.
    undeclared: IndexSet<String>,
    /// What is assumed of types that no equation tells.
    guesses: IndexSet<String>,
    inhabits_unstated: bool,
}

impl<'d> Drawing<'d> {
    pub fn new(derivations: &'d Derivations, sets: &'d [TypedSet]) -> Self {
        Self {
            derivations,
            sets,
            room: MAX_NODES,
            levels: 0,
            above: FxHashSet::default(),
            cycling: FxHashSet::default(),
            undeclared: IndexSet::new(),
            guesses: IndexSet::new(),
            inhabits_unstated: false,
        }
    }

    /// A value of `ty`, which must be one of the conjuncts that were decided.
    pub fn value(&mut self, terms: &mut Terms<'_>, ty: Term) -> Sketch {
        self.draw(terms, ty, self.derivations)
    }

    /// Notes what a value with `core` needs that is not declared.
    pub fn note_core(&mut self, terms: &Terms<'_>, core: &Core) {
        let env = terms.env;
        match core {
            Core::Unnamed(Functor::Declared(decl)) if env[*decl].data().is_some() => {
                self.undeclared
                    .insert(format!("{} has a constructor that is not declared", shortened(env[*decl].name)));
            }
            Core::Unseen(parents) => {
                let name = |parent: &DeclId| shortened(env[*parent].name);
                let parents = parents.iter().map(name).collect::<Vec<_>>().join(" and ");
                self.undeclared.insert(format!("a class that is not declared extends {parents}"));
            }
            _ => {}
        }
    }

    /// Notes that the value needs the view `name` to give the result that it shows.
    pub fn note_view(&mut self, name: &str) {
        self.undeclared.insert(format!("the view {} gives the result that is shown", shortened(name)));
    }

    /// Notes something that the value assumes of a type which neither the request nor an equation tells.
    pub fn guess(&mut self, assumption: String) {
        self.guesses.insert(assumption);
    }

    /// `value`, with what the current bindings assume.
    pub fn example(self, terms: &mut Terms<'_>, value: Sketch) -> Example {
        let binds_unstated = !self.guesses.is_empty() || terms.binds_unstated();
        let mut assumes = terms.assumptions();
        assumes.extend(self.guesses);
        let assumes_equation = !assumes.is_empty();
        assumes.extend(self.undeclared);
        Example { value, assumes, assumes_equation, binds_unstated, inhabits_unstated: self.inhabits_unstated }
    }

    fn draw(&mut self, terms: &mut Terms<'_>, ty: Term, derivations: &Derivations) -> Sketch {
        // A goal may have been bound further since it was posed, so each link of the chain is tried.
        let derivation =
            std::iter::successors(Some(ty), |&link| terms.binding(link)).find_map(|link| derivations.get(&link));
        let ty = terms.normal(ty);
        self.inhabits_unstated |= terms.is_unstated(ty);
        let is_cut = self.room == 0 || (derivation.is_some() && self.levels >= MAX_LEVELS);
        self.levels += 1;
        let value = match derivation.map(|derivation| &**derivation) {
            _ if is_cut && !matches!(terms.functor(ty), Some(Functor::Sieve(_))) => Sketch::Any,
            _ if self.is_promised(terms, ty) => Sketch::Any,
            Some(Derivation::Cycle) => Sketch::Any,
            Some(Derivation::Built(head, instance, below)) => self.built(terms, head, instance, below),
            Some(Derivation::Taken(taken, below)) => self.taken(terms, taken, below),
            _ if !self.above.insert(ty) => Sketch::Any,
            _ => {
                let value = stack::grow(|| self.plain(terms, ty, derivations));
                self.above.remove(&ty);
                value.unwrap_or(Sketch::Any)
            }
        };
        self.levels -= 1;
        value
    }

    fn is_promised(&self, terms: &mut Terms<'_>, ty: Term) -> bool {
        self.sets.iter().any(|set| terms.likeness_to(set, ty).0 == Likeness::Instance && set.tests_value())
    }

    /// A value that no search was needed for, where a pattern can show one.
    fn plain(&mut self, terms: &mut Terms<'_>, ty: Term, derivations: &Derivations) -> Option<Sketch> {
        let (env, functor, work) = (terms.env, terms.functor(ty)?, terms.work_so_far());
        let head = match functor {
            _ if functor.is_connective() => {
                return terms.easiest_member(ty).map(|member| self.draw(terms, member, derivations));
            }
            Functor::Declared(decl) if env[decl].class().is_some() || env[decl].data().is_some() => {
                match env[decl].recipe.as_ref().filter(|_| terms.ease(ty) != Ease::Unsure)?.source {
                    PartSource::Constructor(index) => Head::Constructor(decl, index),
                    // It closes at whatever arguments, but the parts beside it may assume something.
                    PartSource::Cycle(index) => {
                        self.cycling.insert(decl).then_some(())?;
                        let head = Head::Constructor(decl, index);
                        let instance = terms.instance_as_written(&head, ty);
                        let value = self.built(terms, &head, &instance, derivations);
                        self.cycling.remove(&decl);
                        return Some(value);
                    }
                    PartSource::Class(_) => {
                        return terms.take_recipe(ty).map(|taken| self.taken(terms, &taken, derivations));
                    }
                    PartSource::Unlisted => {
                        self.note_core(terms, &Core::Unnamed(functor));
                        return None;
                    }
                }
            }
            _ => Head::plainest(env, functor)?,
        };
        let ty = if matches!(functor, Functor::Literal(_)) { terms.anything() } else { ty };
        let instance = terms.instance_as_written(&head, ty);
        self.room = self.room.saturating_sub(((terms.work_so_far() - work) / TYPES_PER_NODE) as usize);
        Some(self.built(terms, &head, &instance, derivations))
    }

    fn taken(&mut self, terms: &mut Terms<'_>, taken: &Taken, derivations: &Derivations) -> Sketch {
        self.note_core(terms, &taken.core);
        self.room = self.room.saturating_sub(taken.parts.len().max(1));
        let part = |(key, part): &(u32, Part)| {
            (*key, if part.needs_value() { self.draw(terms, part.ty, derivations) } else { Sketch::Any })
        };
        let parts = stack::grow(|| taken.parts.iter().map(part).collect());
        match &taken.core {
            Core::Built(head) => Sketch::of_core(terms.env, &Core::Built(head.example(terms.env)), parts),
            // No type test is valid where no set type is, and a wildcard is as true.
            Core::Unnamed(_) if !terms.meets_sets() => Sketch::Any,
            core => Sketch::of_core(terms.env, core, parts),
        }
    }

    fn built(&mut self, terms: &mut Terms<'_>, head: &Head, instance: &Instance, derivations: &Derivations) -> Sketch {
        let env = terms.env;
        let parts = &instance.parts[..head.arity(env)];
        self.room = self.room.saturating_sub(parts.len().max(1));
        let part = |part: &Part| if part.needs_value() { self.draw(terms, part.ty, derivations) } else { Sketch::Any };
        let mut parts: Vec<Sketch> = stack::grow(|| parts.iter().map(part).collect());
        // A polymorphic value is written as the value itself.
        if env.is_forall(head.functor()) { parts.remove(0) } else { Sketch::Built(head.clone(), parts) }
    }
}
