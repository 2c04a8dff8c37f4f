//! One type of a match, and what is known of it.

use smallvec::SmallVec;

use super::recipe::Ease;
use super::table::{DeclId, Functor};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(pub(super) u32);

pub type Args = SmallVec<[Term; 4]>;

/// What a variable stands for. When two meet, the one listed first is bound, so that the more
/// telling one stays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin<'e> {
    /// A constructor's own variable.
    Local,
    /// A variable of the scrutinee, which may stand for any type.
    Free(&'e str),
    /// `unknown` as it is written, which may be another type for each value; see [`super::open`].
    Unknown,
    /// Some one type that the request does not state.
    Unstated(&'e str),
    /// An abstract type or the identity of a re-export, by its index in [`super::Terms::hidden`].
    Hidden(u32),
}

#[derive(Clone, Debug)]
pub enum Form<'e> {
    Var(Origin<'e>),
    App(Functor, Args),
}

/// What is known of a term whatever its variables are bound to.
#[derive(Clone, Copy, Debug)]
pub struct Traits {
    pub ease: Ease,
    pub has_vars: bool,
    /// Whether it has a variable of [`Origin::Unknown`].
    pub has_unknown: bool,
    /// Its size as a tree, up to 255.
    pub size: u8,
    /// Whether it is an argument, or part of one, of a type whose constructors can refine it.
    pub indexed: bool,
    /// Whether it is a variable that pattern inference has bound for good.
    pub inferred: bool,
}

/// `decl(args) = value`, for a type whose definition is hidden. It is a variable and not a functor,
/// because it may equal any type.
#[derive(Clone, Debug)]
pub struct Hidden {
    pub decl: DeclId,
    pub args: Args,
    pub value: Term,
}

/// A type constructor, told apart from its look-alikes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Former {
    pub functor: Functor,
    pub identity: Option<Term>,
}
