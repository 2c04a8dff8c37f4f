//! Values and patterns on their way to the user.

use super::{Env, Head};

/// A value, or a set of values, to be shown to the user.
#[derive(Clone, Debug, PartialEq)]
pub enum Sketch {
    Any,
    Built(Head, Vec<Sketch>),
    Or(Vec<Sketch>),
    Force(Box<Sketch>),
}

impl Sketch {
    /// Whether the two differ only by twins of each other's types.
    pub fn is_like(&self, other: &Self, env: &Env<'_>) -> bool {
        let (Self::Built(a, xs), Self::Built(b, ys)) = (self, other) else { return self == other };
        let is_twin = matches!((a, b), (Head::Constructor(_, i), Head::Constructor(_, j)) if i == j)
            && env.are_twins(a.functor(), b.functor());
        (a == b || is_twin) && xs.iter().zip(ys).all(|(x, y)| x.is_like(y, env))
    }

    pub fn size(&self) -> usize {
        match self {
            Self::Any => 1,
            Self::Built(_, parts) | Self::Or(parts) => 1 + parts.iter().map(Self::size).sum::<usize>(),
            Self::Force(inner) => 1 + inner.size(),
        }
    }
}
