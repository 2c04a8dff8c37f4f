//! What is known of a type's values without a search. [`super::ease`] finds it out.

use super::table::DeclId;

/// How sure a value of a type is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ease {
    Always,
    /// It has one unless an equation makes one of its variables or abstract types empty.
    IfUnconstrained,
    /// Only a search can tell.
    Unsure,
}

/// A way to build a value of a declared type, without any equation on its arguments.
#[derive(Debug)]
pub struct Recipe {
    pub source: PartSource,
    /// The arguments that must have values.
    pub needs: Vec<u32>,
    pub ease: Ease,
    /// When it was found. It rests only on recipes of a lower rank.
    pub rank: u32,
}

/// What a recipe's value is made by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PartSource {
    Constructor(u32),
    /// The same, where the value is its own part.
    Cycle(u32),
    /// This class, or if it is abstract, an unseen one directly below it.
    Class(DeclId),
    /// The type's values need no listed constructor.
    Unlisted,
}
