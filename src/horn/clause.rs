//! One way to build a value, as a Horn clause.

use crate::typing::{Args, Env, Functor, Head, Instance, Term, Terms};

pub struct Clause {
    pub conclusion: Term,
    pub instance: Instance,
}

impl Clause {
    /// The clause for `head`, with fresh variables.
    pub fn new(terms: &mut Terms<'_>, head: &Head) -> Self {
        let (conclusion, instance) = terms.general_instance(head);
        Self { conclusion, instance }
    }

    /// The goals of its body. No binding is followed, not even of a hidden type, so that the solver
    /// and the replay of its proofs see the same list.
    pub fn premises(&self, terms: &mut Terms<'_>) -> Args {
        terms.premises(self.instance.needed_types(), |_, term| term)
    }
}

/// The heads that values of a type with this functor can have, where they can be listed.
pub fn heads(env: &Env<'_>, functor: Functor) -> Vec<Head> {
    match functor {
        Functor::Declared(decl) => {
            (0..env[decl].ctors().len() as u32).map(|index| Head::Constructor(decl, index)).collect()
        }
        Functor::Tuple(arity) => vec![Head::Tuple(arity)],
        Functor::Array(fixed) => vec![Head::smallest_array(fixed)],
        _ => Vec::new(),
    }
}
