//! The two kinds of invariant. This is all that the searches and the checker have in common, besides their input.

use std::collections::BTreeMap;

use crate::horn::SymbolId;

/// What holds of the indices of every type that has a value. Of a predicate that it does not list, it claims nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Invariant {
    Classes(ClassModel),
    Sizes(SizeBounds),
}

/// A finite model. Each type falls into one of a few classes, by its functor and the classes of its arguments.
///
/// A table has an entry for each tuple of classes, in the order of counting. A functor without one gives class 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClassModel {
    pub classes: usize,
    pub functors: BTreeMap<SymbolId, Vec<usize>>,
    /// Whether indices of these classes may have a value.
    pub predicates: BTreeMap<SymbolId, Vec<bool>>,
}

/// Linear relations between the sizes of indices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SizeBounds {
    pub norms: Vec<Norm>,
    /// The indices of a type with a value satisfy all inequalities of at least one list.
    pub predicates: BTreeMap<SymbolId, Vec<Vec<Inequality>>>,
}

/// One way to give each type a size: 1 if its functor is counted, and the sizes of the arguments that are entered.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Norm {
    pub counted: Vec<SymbolId>,
    /// Each is a functor with a position.
    pub entered: Vec<(SymbolId, usize)>,
}

/// `constant + factors[0] * x0 + factors[1] * x1 + ... >= 0`, where the unknowns are the sizes of the first index by each
/// norm, then those of the second, and so on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inequality {
    pub constant: i64,
    pub factors: Vec<i64>,
}
