//! A match whose names are resolved.

use super::{Env, Functor, Head, Sketch, Term};
use crate::syntax::Pattern;

/// A typed pattern.
#[derive(Debug)]
pub enum Pat {
    Any,
    /// The parts that are not wildcards, each with its position, in order.
    Test(Head, Vec<(u32, Pat)>),
    /// The alternatives, each with its index in [`TypedMatch::alternatives`].
    Or(Vec<(u32, Pat)>),
    Force(Box<Pat>),
}

impl Pat {
    pub fn sketch(&self, env: &Env<'_>) -> Sketch {
        match self {
            Self::Any => Sketch::Any,
            Self::Or(alternatives) => Sketch::Or(alternatives.iter().map(|(_, pattern)| pattern.sketch(env)).collect()),
            Self::Force(inner) => Sketch::Force(Box::new(inner.sketch(env))),
            Self::Test(head, tested) => {
                let mut parts = vec![Sketch::Any; head.arity(env)];
                tested.iter().for_each(|(position, part)| parts[*position as usize] = part.sketch(env));
                Sketch::Built(head.clone(), parts)
            }
        }
    }

    /// Calls `visit` on each or-alternative, with its index.
    pub fn for_each_alternative<'p>(&'p self, visit: &mut impl FnMut(u32, &'p Self)) {
        match self {
            Self::Any => {}
            Self::Force(inner) => inner.for_each_alternative(visit),
            Self::Test(_, parts) => parts.iter().for_each(|(_, part)| part.for_each_alternative(visit)),
            Self::Or(alternatives) => alternatives.iter().for_each(|(id, alternative)| {
                visit(*id, alternative);
                alternative.for_each_alternative(visit);
            }),
        }
    }
}

#[derive(Debug)]
pub struct TypedArm {
    pub pattern: Pat,
    pub guard: bool,
    pub refutation: bool,
    /// Its part of [`TypedMatch::alternatives`].
    pub alternatives: std::ops::Range<u32>,
    /// The types that its literals may have besides their heads' own. A literal left of its GADT tag, or
    /// beside a choice of tags, has whatever type those make it.
    pub literal_types: Vec<Functor>,
    /// Whether one of its equations cannot hold.
    pub has_clash: bool,
}

#[derive(Debug)]
pub struct Alternative<'e> {
    pub source: &'e Pattern,
    /// The alternative that this one is inside.
    pub within: Option<u32>,
}

pub struct TypedMatch<'e> {
    pub scrutinee: Term,
    pub arms: Vec<TypedArm>,
    pub alternatives: Vec<Alternative<'e>>,
    /// Whether a pattern looks into a value that only an equation makes polymorphic. No search follows that.
    pub looks_into_forall: bool,
}
