//! One type of a match, and what is known of it.

use smallvec::SmallVec;

use super::recipe::Ease;
use super::table::Functor;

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
    /// An abstract type, the identity of a re-export, a family or an application, by its index in [`super::Terms::hidden`].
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

/// `functor(args) = value`, for a type whose definition is hidden or not yet worked out. It is a variable and not a functor,
/// because it may equal any type.
#[derive(Clone, Debug)]
pub struct Hidden {
    pub functor: Functor,
    pub args: Args,
    pub value: Term,
    /// Once it is reduced: the families that its equation has called in turn.
    pub calls: Option<Args>,
}

/// `sub` lies within `sup`, which cannot be told until more variables are bound; see [`super::inclusion`].
#[derive(Clone, Debug)]
pub struct Inclusion {
    pub sub: Term,
    pub sup: Term,
    /// Its unbound variables when it was made. Binding one replaces it by what then follows.
    pub(super) watched: Args,
    pub(super) is_live: bool,
    /// Whether it may be false though its variables are free. Otherwise it is a mere bound on one of them.
    pub(super) is_doubtful: bool,
}

/// A change besides a binding, to be taken back with the bindings.
#[derive(Clone, Copy, Debug)]
pub enum Revision {
    AddedInclusion,
    RetiredInclusion(usize),
    Reduced(usize),
}

#[derive(Clone, Copy, Debug)]
pub struct Part {
    pub ty: Term,
    pub strict: bool,
    pub indirect: bool,
}

impl Part {
    /// Whether its head builds no value unless its type has one.
    pub fn needs_value(&self) -> bool {
        self.strict && !self.indirect
    }
}

/// A head at one place in one value.
#[derive(Clone, Debug, Default)]
pub struct Instance {
    /// What the place's type must equal, unless the head fits it as it is.
    pub equation: Option<Term>,
    /// One for each part that the head shows. An array that must have items but shows none has one more.
    pub parts: SmallVec<[Part; 2]>,
}

impl Instance {
    /// The types that must have values.
    pub fn needed_types(&self) -> impl Iterator<Item = Term> {
        self.parts.iter().filter(|part| part.needs_value()).map(|part| part.ty)
    }
}

/// A type constructor, told apart from its look-alikes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Former {
    pub functor: Functor,
    pub identity: Option<Term>,
}
