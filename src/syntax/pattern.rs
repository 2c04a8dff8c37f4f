//! Patterns, which requests bring and responses use for missing cases and witnesses.

use indexmap::IndexMap;
use serde::Serialize;
use utoipa::ToSchema;

use super::Integer;

/// Patterns by field name, in the order written.
pub type NamedPatterns = IndexMap<String, Pattern>;

/// A pattern.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[schema(no_recursion)]
pub enum Pattern {
    /// A wildcard or a variable.
    Any {
        /// The variable's name, which changes no verdict.
        #[serde(skip_serializing_if = "Option::is_none")]
        name: Option<String>,
    },
    /// A choice, tried from left to right.
    Or {
        /// At least one pattern.
        alternatives: Vec<Pattern>,
    },
    /// A tuple.
    Tuple {
        /// A pattern for each item.
        items: Vec<Pattern>,
    },
    /// A record.
    Record {
        /// Patterns by field name. Omitted fields are wildcards.
        #[schema(value_type = IndexMap<String, Pattern>)]
        fields: Box<NamedPatterns>,
        /// The declaration, where the expected type is not known and the fields are ambiguous.
        #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
        ty: Option<String>,
    },
    /// A constructor of a `data` type.
    Constructor {
        /// The constructor's name.
        name: String,
        /// A pattern for each field, in order.
        #[serde(skip_serializing_if = "Vec::is_empty")]
        #[schema(required = false, nullable)]
        args: Vec<Pattern>,
        /// Patterns by field name, in place of `args`. Omitted fields are wildcards.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schema(value_type = Option<IndexMap<String, Pattern>>)]
        fields: Option<Box<NamedPatterns>>,
        /// The declaration, where the expected type is not known and the name is ambiguous.
        #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
        ty: Option<String>,
    },
    /// One integer, or a character's code point.
    Integer {
        /// The integer.
        value: Integer,
    },
    /// The integers from `min` to `max`, both included.
    Range {
        /// The least value. Absent means unbounded.
        #[serde(skip_serializing_if = "Option::is_none")]
        min: Option<Integer>,
        /// The greatest value. Absent means unbounded.
        #[serde(skip_serializing_if = "Option::is_none")]
        max: Option<Integer>,
    },
    /// One string.
    String {
        /// The string.
        value: String,
    },
    /// One float. 0.0 equals -0.0.
    Float {
        /// The float.
        value: f64,
    },
    /// An array or a slice.
    Array {
        /// Patterns for its items.
        items: Vec<Pattern>,
        /// Where any number of further items may stand: `..` comes before `items[rest]`.
        #[serde(skip_serializing_if = "Option::is_none")]
        rest: Option<usize>,
    },
    /// A bang pattern, which evaluates the value first.
    Force {
        /// The pattern for the evaluated value.
        pattern: Box<Pattern>,
    },
}

/// How a pattern holds one of its parts: the key of its JSON form, and the position under that key.
#[derive(Clone, Copy, Debug)]
pub enum Slot<'a> {
    Item(&'static str, usize),
    Field(&'a str),
    Only(&'static str),
}

impl Pattern {
    pub const ANY: Self = Self::Any { name: None };

    /// The patterns directly inside this one, in the order written.
    pub fn parts(&self) -> impl Iterator<Item = (Slot<'_>, &Pattern)> {
        let (key, listed, named, only): (_, &[Pattern], _, _) = match self {
            Self::Or { alternatives } => ("alternatives", alternatives, None, None),
            Self::Tuple { items } | Self::Array { items, .. } => ("items", items, None, None),
            Self::Record { fields, .. } => ("", &[], Some(fields), None),
            Self::Constructor { args, fields, .. } => ("args", args, fields.as_ref(), None),
            Self::Force { pattern } => ("", &[], None, Some(&**pattern)),
            _ => ("", &[], None, None),
        };
        let listed = listed.iter().enumerate().map(move |(index, part)| (Slot::Item(key, index), part));
        let named = named.into_iter().flat_map(|fields| fields.iter()).map(|(name, part)| (Slot::Field(name), part));
        listed.chain(named).chain(only.map(|part| (Slot::Only("pattern"), part)))
    }
}
