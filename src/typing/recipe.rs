//! What is known of a type's values without a search. [`super::ease`] finds it out.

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
    /// `None` for a type whose values need no listed constructor.
    pub ctor: Option<u32>,
    /// The arguments that must have values.
    pub needs: Vec<u32>,
    pub ease: Ease,
}
