//! The outermost part of a value.

use std::sync::Arc;

use super::{Constant, DeclId, Env, Floats, Functor, Integers, Interval, Kind};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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
    /// The strings that start with a text.
    Prefix(DeclId, Arc<str>),
    Floats(DeclId, Floats),
}

impl Head {
    /// The functor of the types that have such values.
    pub fn functor(&self) -> Functor {
        match *self {
            Self::Constructor(decl, _) | Self::Integers(decl, _) | Self::Floats(decl, _) => Functor::Declared(decl),
            Self::String(decl, _) | Self::Prefix(decl, _) => Functor::Declared(decl),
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
            Self::String(decl, _) | Self::Prefix(decl, _) => env.declaration("string") == Some(decl),
            Self::Floats(decl, _) => env.declaration("float") == Some(decl),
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
            (Self::String(..) | Self::Prefix(..) | Self::Floats(..), Functor::Declared(decl)) => {
                let never = if matches!(self, Self::Floats(..)) { "string" } else { "float" };
                matches!(env[decl].kind, Kind::Opaque) && env[decl].name != never
            }
            (&Self::Array { items, rest, .. }, Functor::Array(fixed)) => {
                fixed.is_none_or(|length| u64::from(items) == length || (rest.is_some() && u64::from(items) < length))
            }
            _ => false,
        }
    }

    /// The value of a literal type.
    pub fn of_literal(env: &Env<'_>, number: u32) -> Self {
        match env.types.literal(number) {
            (decl, Constant::String(text)) => Self::String(*decl, text.clone()),
            (decl, Constant::Integer(value)) => Self::Integers(*decl, Box::new((*value, *value))),
            (decl, Constant::Constructor(index)) => Self::Constructor(*decl, *index),
        }
    }

    /// The plainest value of a type with `functor`, if that has no constructors and a pattern can show one.
    pub fn plainest(env: &Env<'_>, functor: Functor) -> Option<Self> {
        match functor {
            Functor::Tuple(arity) => Some(Self::Tuple(arity)),
            Functor::Array(fixed) => Some(Self::smallest_array(fixed)),
            Functor::Literal(number) => Some(Self::of_literal(env, number)),
            Functor::Declared(decl) => match (&env[decl].kind, env[decl].name) {
                (Kind::Integer(integers), _) => {
                    let example = integers.example(Integers::UNBOUNDED);
                    Some(Self::Integers(decl, Box::new((example, example))))
                }
                (Kind::Opaque, "string") => Some(Self::String(decl, "".into())),
                (Kind::Opaque, "float") => Some(Self::Floats(decl, Floats::only(0.0))),
                _ => None,
            },
            _ => None,
        }
    }

    /// One value's head among those that it stands for: the plainest number, or the shortest length.
    pub fn example(&self, env: &Env<'_>) -> Self {
        match *self {
            Self::Integers(decl, ref interval) => {
                let example = env[decl].integers().map_or(interval.0, |all| all.example(**interval));
                Self::Integers(decl, Box::new((example, example)))
            }
            Self::Floats(decl, floats) => Self::Floats(decl, floats.example()),
            Self::Array { fixed: None, items, .. } => Self::Array { fixed: None, items, rest: None },
            _ => self.clone(),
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
