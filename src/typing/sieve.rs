//! What is asked of the head of a value whose type is a set.
//!
//! A type says which values there are, and a sieve which of them are wanted: those of one case of the matrix. As a
//! term, a sieve has the type for its first argument, and then a sieve for each of some parts.

use std::sync::Arc;

use super::head::Head;
use super::hierarchy::Facet;
use super::strings::Strings;
use super::table::{DeclId, Functor};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sieve {
    pub want: Want,
    pub has: Vec<Facet>,
    pub lacks: Vec<Facet>,
    /// As a term: the position or the field of each part that has a sieve.
    pub keys: Vec<u32>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Want {
    #[default]
    Anything,
    /// A value of none of these sorts.
    Unlike(Arc<[Functor]>),
    Built(Head),
    /// A string of this case.
    String(DeclId, Arc<Strings>, u32),
    /// A value that no pattern can name: an undeclared constructor, or any of an opaque type.
    Unnamed(DeclId),
    /// An object of just this class.
    Object(DeclId),
    /// An object of a class that is not declared.
    Unseen,
}

impl Want {
    /// The functor of some type that has the wanted values, unless those are of many sorts.
    pub fn functor(&self) -> Option<Functor> {
        match self {
            Self::Anything | Self::Unlike(_) => None,
            Self::Built(head) => Some(head.functor()),
            Self::String(decl, ..) | Self::Unnamed(decl) => Some(Functor::Declared(*decl)),
            Self::Object(_) | Self::Unseen => Some(Functor::Object),
        }
    }
}
