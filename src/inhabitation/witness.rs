//! From checked proofs to a value, with what it assumes.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::replay::{Derivation, Derivations};
use crate::stack;
use crate::typing::{DeclId, Ease, Functor, Head, Instance, Integers, Kind, Part, Sketch, Term, Terms, shortened};

/// How many nodes a witness may spend below its wildcards. Beyond that it says `_`.
const MAX_NODES: usize = 2_000;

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
    room: usize,
    /// The types on the way down. Meeting one again closes a cycle.
    above: FxHashSet<Term>,
    open_types: IndexSet<DeclId>,
    /// What is assumed of types that no equation tells.
    guesses: IndexSet<String>,
    inhabits_unstated: bool,
}

impl<'d> Drawing<'d> {
    pub fn new(derivations: &'d Derivations) -> Self {
        Self {
            derivations,
            room: MAX_NODES,
            above: FxHashSet::default(),
            open_types: IndexSet::new(),
            guesses: IndexSet::new(),
            inhabits_unstated: false,
        }
    }

    /// A value of `ty`, which must be one of the conjuncts that were decided.
    pub fn value(&mut self, terms: &mut Terms<'_>, ty: Term) -> Sketch {
        self.draw(terms, ty, self.derivations)
    }

    /// Notes that the value has a constructor which the open type `decl` does not list.
    pub fn needs_undeclared_constructor(&mut self, decl: DeclId) {
        self.open_types.insert(decl);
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
        let undeclared =
            |&decl: &DeclId| format!("{} has a constructor that is not declared", shortened(terms.env[decl].name));
        assumes.extend(self.open_types.iter().map(undeclared));
        Example { value, assumes, assumes_equation, binds_unstated, inhabits_unstated: self.inhabits_unstated }
    }

    fn draw(&mut self, terms: &mut Terms<'_>, ty: Term, derivations: &Derivations) -> Sketch {
        // A goal may have been bound further since it was posed, so each link of the chain is tried.
        let derivation =
            std::iter::successors(Some(ty), |&link| terms.binding(link)).find_map(|link| derivations.get(&link));
        let ty = terms.resolve(ty);
        self.inhabits_unstated |= terms.is_unstated(ty);
        match derivation {
            _ if self.room == 0 => Sketch::Any,
            Some(Derivation::Cycle) => Sketch::Any,
            Some(Derivation::Built(head, instance, below)) => self.built(terms, head, instance, below),
            _ => {
                let work = terms.work_so_far();
                let Some(head) = self.plain_head(terms, ty).filter(|_| self.above.insert(ty)) else {
                    return Sketch::Any;
                };
                let instance = terms.instance_as_written(&head, ty);
                self.room = self.room.saturating_sub(((terms.work_so_far() - work) / TYPES_PER_NODE) as usize);
                let value = self.built(terms, &head, &instance, derivations);
                self.above.remove(&ty);
                value
            }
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

    /// The head of a value that no search was needed for, where a pattern can show one.
    fn plain_head(&mut self, terms: &mut Terms<'_>, ty: Term) -> Option<Head> {
        let env = terms.env;
        match terms.functor(ty)? {
            Functor::Tuple(arity) => Some(Head::Tuple(arity)),
            Functor::Array(fixed) => Some(Head::smallest_array(fixed)),
            Functor::Declared(decl) => match (&env[decl].kind, env[decl].name) {
                (Kind::Data(_), _) if terms.ease(ty) != Ease::Unsure => {
                    let ctor = env[decl].recipe.as_ref()?.ctor;
                    if ctor.is_none() {
                        self.needs_undeclared_constructor(decl);
                    }
                    Some(Head::Constructor(decl, ctor?))
                }
                (Kind::Integer(integers), _) => {
                    let example = integers.example(Integers::UNBOUNDED);
                    Some(Head::Integers(decl, Box::new((example, example))))
                }
                (Kind::Opaque, "string") => Some(Head::String(decl, "".into())),
                (Kind::Opaque, "float") => Some(Head::Float(decl, 0.0)),
                _ => None,
            },
            _ => None,
        }
    }
}
