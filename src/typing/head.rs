//! The outermost part of a value.

use std::sync::Arc;

use super::{DeclId, Env, Functor, Interval, Kind};

#[derive(Clone, Debug, PartialEq)]
pub enum Head {
    Constructor(DeclId, u32),
    Tuple(u32),
    /// An array that shows `items` items. With `rest`, any number of others stand before that index.
    Array {
        fixed: Option<u64>,
        items: u32,
        rest: Option<u32>,
    },
    Integers(DeclId, Box<Interval>),
    String(DeclId, Arc<str>),
    Float(DeclId, f64),
}

impl Head {
    /// The functor of the types that have such values.
    pub fn functor(&self) -> Functor {
        match *self {
            Self::Constructor(decl, _) | Self::Integers(decl, _) | Self::String(decl, _) | Self::Float(decl, _) => {
                Functor::Declared(decl)
            }
            Self::Tuple(arity) => Functor::Tuple(arity),
            Self::Array { fixed, .. } => Functor::Array(fixed),
        }
    }

    /// Whether it is written alike in several types, as `0` and `[x; y]` are.
    pub fn is_literal(&self) -> bool {
        !matches!(self, Self::Constructor(..) | Self::Tuple(_))
    }

    /// Whether it is a literal of the type that its pattern has where nothing else tells.
    pub fn has_default_type(&self, env: &Env<'_>) -> bool {
        match *self {
            Self::Integers(decl, _) => env.declaration("int") == Some(decl),
            Self::String(decl, _) => env.declaration("string") == Some(decl),
            Self::Float(decl, _) => env.declaration("float") == Some(decl),
            Self::Array { fixed, .. } => fixed.is_none(),
            Self::Constructor(..) | Self::Tuple(_) => false,
        }
    }

    /// Whether it is a literal that the types with this functor have too.
    pub fn is_literal_of(&self, env: &Env<'_>, functor: Functor) -> bool {
        match (self, functor) {
            (Self::Integers(_, interval), Functor::Declared(decl)) => {
                env[decl].integers().is_some_and(|integers| integers.hull(**interval).is_some())
            }
            (Self::String(..) | Self::Float(..), Functor::Declared(decl)) => {
                let never = if matches!(self, Self::String(..)) { "float" } else { "string" };
                matches!(env[decl].kind, Kind::Opaque) && env[decl].name != never
            }
            (&Self::Array { items, rest, .. }, Functor::Array(fixed)) => {
                fixed.is_none_or(|length| u64::from(items) == length || (rest.is_some() && u64::from(items) < length))
            }
            _ => false,
        }
    }

    /// The plainest array of a type with this length.
    pub fn smallest_array(fixed: Option<u64>) -> Self {
        const SHOWN: u64 = 8;
        match fixed.unwrap_or(0) {
            length @ 0..=SHOWN => Self::Array { fixed, items: length as u32, rest: None },
            _ => Self::Array { fixed, items: 1, rest: Some(1) },
        }
    }

    /// How many parts a value with this head shows.
    pub fn arity(&self, env: &Env<'_>) -> usize {
        match *self {
            Self::Constructor(decl, index) => env.ctor(decl, index).fields.len(),
            Self::Tuple(items) | Self::Array { items, .. } => items as usize,
            _ => 0,
        }
    }
}
