//! Writing types.

use crate::syntax::{Literal, Type};

impl Type {
    /// A declared or predeclared type, with one argument for each of its parameters.
    pub fn named(name: impl Into<String>, args: impl IntoIterator<Item = Self>) -> Self {
        Self::Named { name: name.into(), args: args.into_iter().collect() }
    }

    /// A type variable.
    pub fn var(name: impl Into<String>) -> Self {
        Self::Var { name: name.into() }
    }

    /// A product.
    pub fn tuple(items: impl IntoIterator<Item = Self>) -> Self {
        Self::Tuple { items: items.into_iter().collect() }
    }

    /// A function.
    pub fn function(from: Self, to: Self) -> Self {
        Self::Function { from: Box::new(from), to: Box::new(to) }
    }

    /// An array of a fixed length.
    pub fn array(item: Self, length: u64) -> Self {
        Self::Array { item: Box::new(item), length: Some(length) }
    }

    /// An array of any length.
    pub fn slice(item: Self) -> Self {
        Self::Array { item: Box::new(item), length: None }
    }

    /// The values of any of `items`.
    pub fn union(items: impl IntoIterator<Item = Self>) -> Self {
        Self::Union { items: items.into_iter().collect() }
    }

    /// The values that all of `items` have.
    pub fn intersection(items: impl IntoIterator<Item = Self>) -> Self {
        Self::Intersection { items: items.into_iter().collect() }
    }

    /// The type of one string, integer or boolean.
    pub fn literal(value: impl Into<Literal>) -> Self {
        Self::Literal { value: value.into() }
    }

    /// A variable, or a named type that lacks its last arguments, applied to `args`.
    pub fn apply(head: Self, args: impl IntoIterator<Item = Self>) -> Self {
        Self::Apply { head: Box::new(head), args: args.into_iter().collect() }
    }

    /// The type that is `body` for all `vars`.
    pub fn forall(vars: impl IntoIterator<Item = impl Into<String>>, body: Self) -> Self {
        Self::Forall { vars: vars.into_iter().map(Into::into).collect(), body: Box::new(body) }
    }
}
