//! One way for a value to be in a type.

use smallvec::SmallVec;

use super::head::Head;
use super::table::{DeclId, Functor};
use super::term::{Args, Part, Term};
use super::trust::Trust;

/// What a value is, its parts aside.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Core {
    Built(Head),
    /// A value that no pattern can name: a function, an undeclared constructor, or any of an opaque type.
    Unnamed(Functor),
    /// An object of just this class.
    Object(DeclId),
    /// An object of an undeclared class with these parents.
    Unseen(SmallVec<[DeclId; 2]>),
    /// Only variables and hidden types speak of it.
    Anything,
}

impl Core {
    /// An object's class, or its parents.
    pub fn classes(&self) -> &[DeclId] {
        match self {
            Self::Object(class) => std::slice::from_ref(class),
            Self::Unseen(parents) => parents,
            _ => &[],
        }
    }

    /// The functors of the types that have such a value.
    pub fn functors(&self) -> impl Iterator<Item = Functor> {
        let own = match self {
            Self::Built(head) => Some(head.functor()),
            Self::Unnamed(functor) => Some(*functor),
            Self::Object(_) | Self::Unseen(_) | Self::Anything => None,
        };
        self.classes().iter().copied().map(Functor::Declared).chain(own)
    }
}

/// A type with a member chosen for each union in it: the types that one value must be in.
#[derive(Clone, Debug, Default)]
pub struct AtomSet {
    /// Those with a functor. They have one sort.
    pub types: Args,
    /// The unbound variables, which are taken to hold the value.
    pub variables: Args,
    /// The abstract types among them all, as they were written.
    pub abstracts: SmallVec<[DeclId; 1]>,
}

#[derive(Clone, Debug)]
pub struct Way {
    pub core: Core,
    pub atoms: AtomSet,
    /// For an unseen class: each generic class type among the atoms, with the parent through which it is in that.
    pub paths: SmallVec<[(Term, DeclId); 1]>,
    /// Whether an object has just the arguments that are asked for, where it can, though variance would allow others.
    pub is_snug: bool,
}

/// A way that has been taken: its equations hold, and its parts have their types.
#[derive(Clone, Debug)]
pub struct Taken {
    pub core: Core,
    /// Each with its position, or for an object, the number of its field.
    pub parts: SmallVec<[(u32, Part); 2]>,
    pub abstracts: SmallVec<[DeclId; 1]>,
    pub trust: Trust,
    /// The types that its equations speak of. It is empty if it brought none.
    pub equated: Args,
}
