//! Patterns, which requests bring and responses use for missing cases and witnesses.

use serde::{Serialize, Serializer};
use utoipa::ToSchema;

use super::{CallerSpan, Integer, Type};

/// A pattern.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[schema(no_recursion)]
#[non_exhaustive]
pub enum Pattern {
    /// A wildcard or a variable.
    #[non_exhaustive]
    Any {
        /// The variable's name, which changes no verdict.
        #[serde(skip_serializing_if = "Option::is_none")]
        name: Option<String>,
        /// Where it stands in the caller's source.
        #[serde(skip_serializing_if = "Option::is_none")]
        span: Option<Box<CallerSpan>>,
    },
    /// A choice, tried from left to right.
    #[non_exhaustive]
    Or {
        /// At least one pattern.
        alternatives: Vec<Pattern>,
        /// Where it stands in the caller's source.
        #[serde(skip_serializing_if = "Option::is_none")]
        span: Option<Box<CallerSpan>>,
    },
    /// A tuple.
    #[non_exhaustive]
    Tuple {
        /// A pattern for each item.
        items: Vec<Pattern>,
        /// Where it stands in the caller's source.
        #[serde(skip_serializing_if = "Option::is_none")]
        span: Option<Box<CallerSpan>>,
    },
    /// A record. Without a `type`, at or below a class or a union, it is any object with these fields.
    #[non_exhaustive]
    Record {
        /// Patterns by field name. Omitted fields are wildcards.
        #[schema(value_type = std::collections::HashMap<String, Pattern>)]
        fields: Box<NamedPatterns>,
        /// The declaration, where the expected type is not known and the fields are ambiguous. Answers have it,
        /// but for objects.
        #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
        #[schema(value_type = Option<String>)]
        ty: Option<Box<str>>,
        /// Where it stands in the caller's source.
        #[serde(skip_serializing_if = "Option::is_none")]
        span: Option<Box<CallerSpan>>,
    },
    /// A constructor of a `data` type.
    #[non_exhaustive]
    Constructor {
        /// The constructor's name.
        name: String,
        /// A pattern for each field, in order.
        #[serde(skip_serializing_if = "Vec::is_empty")]
        #[schema(required = false, nullable)]
        args: Vec<Pattern>,
        /// Patterns by field name, in place of `args`. Omitted fields are wildcards.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schema(value_type = Option<std::collections::HashMap<String, Pattern>>)]
        fields: Option<Box<NamedPatterns>>,
        /// The declaration, where the expected type is not known and the name is ambiguous. Answers always have it.
        #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
        #[schema(value_type = Option<String>)]
        ty: Option<Box<str>>,
        /// Where it stands in the caller's source.
        #[serde(skip_serializing_if = "Option::is_none")]
        span: Option<Box<CallerSpan>>,
    },
    /// One integer, or a character's code point.
    #[non_exhaustive]
    Integer {
        /// The integer.
        value: Integer,
        /// Where it stands in the caller's source.
        #[serde(skip_serializing_if = "Option::is_none")]
        span: Option<Box<CallerSpan>>,
    },
    /// The integers from `min` to `max`, both included.
    #[non_exhaustive]
    Range {
        /// The least value. Absent means unbounded.
        #[serde(skip_serializing_if = "Option::is_none")]
        min: Option<Integer>,
        /// The greatest value. Absent means unbounded.
        #[serde(skip_serializing_if = "Option::is_none")]
        max: Option<Integer>,
        /// Where it stands in the caller's source.
        #[serde(skip_serializing_if = "Option::is_none")]
        span: Option<Box<CallerSpan>>,
    },
    /// One string.
    #[non_exhaustive]
    String {
        /// The string.
        value: String,
        /// Where it stands in the caller's source.
        #[serde(skip_serializing_if = "Option::is_none")]
        span: Option<Box<CallerSpan>>,
    },
    /// One float. 0.0 equals -0.0.
    #[non_exhaustive]
    Float {
        /// The float.
        value: f64,
        /// Where it stands in the caller's source.
        #[serde(skip_serializing_if = "Option::is_none")]
        span: Option<Box<CallerSpan>>,
    },
    /// An array or a slice.
    #[non_exhaustive]
    Array {
        /// Patterns for its items.
        items: Vec<Pattern>,
        /// Where any number of further items may stand: `..` comes before `items[rest]`.
        #[serde(skip_serializing_if = "Option::is_none")]
        rest: Option<usize>,
        /// Where it stands in the caller's source.
        #[serde(skip_serializing_if = "Option::is_none")]
        span: Option<Box<CallerSpan>>,
    },
    /// A bang pattern, which evaluates the value first.
    #[non_exhaustive]
    Force {
        /// The pattern for the evaluated value.
        pattern: Box<Pattern>,
        /// Where it stands in the caller's source.
        #[serde(skip_serializing_if = "Option::is_none")]
        span: Option<Box<CallerSpan>>,
    },
    /// A test of the type, and for a class, of its fields.
    #[non_exhaustive]
    Is {
        /// Any declaration but an alias or a family. Its type arguments are ignored.
        #[serde(rename = "type")]
        #[schema(value_type = String)]
        ty: Box<str>,
        /// For a class: a pattern for each of its own fields, in order.
        #[serde(skip_serializing_if = "Vec::is_empty")]
        #[schema(required = false, nullable)]
        args: Vec<Pattern>,
        /// For a class: patterns for its own and inherited fields, by name.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schema(value_type = Option<std::collections::HashMap<String, Pattern>>)]
        fields: Option<Box<NamedPatterns>>,
        /// Where it stands in the caller's source.
        #[serde(skip_serializing_if = "Option::is_none")]
        span: Option<Box<CallerSpan>>,
    },
    /// The values that match all of some patterns, which are tried from left to right.
    #[non_exhaustive]
    And {
        /// With none, it matches every value.
        patterns: Vec<Pattern>,
        /// Where it stands in the caller's source.
        #[serde(skip_serializing_if = "Option::is_none")]
        span: Option<Box<CallerSpan>>,
    },
    /// The values that do not match a pattern.
    #[non_exhaustive]
    Not {
        /// The pattern that must fail.
        pattern: Box<Pattern>,
        /// Where it stands in the caller's source.
        #[serde(skip_serializing_if = "Option::is_none")]
        span: Option<Box<CallerSpan>>,
    },
    /// A match on the result of a pure function: a view, an extractor, a pattern synonym, a lookup or a guard.
    #[non_exhaustive]
    View {
        /// The function. The same name and type at the same place give the same result in every arm.
        name: String,
        /// The type of its result.
        #[serde(rename = "type")]
        ty: Box<Type>,
        /// The pattern for its result.
        pattern: Box<Pattern>,
        /// Where it stands in the caller's source.
        #[serde(skip_serializing_if = "Option::is_none")]
        span: Option<Box<CallerSpan>>,
    },
    /// The strings that start with a text.
    #[non_exhaustive]
    Prefix {
        /// The text.
        value: String,
        /// Where it stands in the caller's source.
        #[serde(skip_serializing_if = "Option::is_none")]
        span: Option<Box<CallerSpan>>,
    },
    /// The floats from `min` to `max`, both included. NaN is in no range.
    #[non_exhaustive]
    FloatRange {
        /// The least value. Absent means from minus infinity on.
        #[serde(skip_serializing_if = "Option::is_none")]
        min: Option<f64>,
        /// The greatest value. Absent means up to infinity.
        #[serde(skip_serializing_if = "Option::is_none")]
        max: Option<f64>,
        /// Where it stands in the caller's source.
        #[serde(skip_serializing_if = "Option::is_none")]
        span: Option<Box<CallerSpan>>,
    },
}

// Patterns are most of a request, so a larger one would be felt.
const _: () = assert!(size_of::<Pattern>() <= 80);

/// How a pattern holds one of its parts: the key of its JSON form, and the position under that key.
#[derive(Clone, Copy, Debug)]
pub enum Slot<'a> {
    Item(&'static str, usize),
    Field(&'a str),
    Only(&'static str),
}

impl Pattern {
    /// Where it stands in the caller's source.
    pub fn span(&self) -> Option<&CallerSpan> {
        match self {
            Self::Any { span, .. }
            | Self::Or { span, .. }
            | Self::Tuple { span, .. }
            | Self::Record { span, .. }
            | Self::Constructor { span, .. }
            | Self::Integer { span, .. }
            | Self::Range { span, .. }
            | Self::String { span, .. }
            | Self::Float { span, .. }
            | Self::Array { span, .. }
            | Self::Force { span, .. }
            | Self::Is { span, .. }
            | Self::And { span, .. }
            | Self::Not { span, .. }
            | Self::View { span, .. }
            | Self::Prefix { span, .. }
            | Self::FloatRange { span, .. } => span.as_deref(),
        }
    }

    pub(super) fn span_mut(&mut self) -> &mut Option<Box<CallerSpan>> {
        match self {
            Self::Any { span, .. }
            | Self::Or { span, .. }
            | Self::Tuple { span, .. }
            | Self::Record { span, .. }
            | Self::Constructor { span, .. }
            | Self::Integer { span, .. }
            | Self::Range { span, .. }
            | Self::String { span, .. }
            | Self::Float { span, .. }
            | Self::Array { span, .. }
            | Self::Force { span, .. }
            | Self::Is { span, .. }
            | Self::And { span, .. }
            | Self::Not { span, .. }
            | Self::View { span, .. }
            | Self::Prefix { span, .. }
            | Self::FloatRange { span, .. } => span,
        }
    }

    /// Whether it plainly has no patterns inside it. This is much quicker to ask than [`Self::parts`].
    #[inline]
    pub(crate) fn is_leaf(&self) -> bool {
        match self {
            Self::Constructor { args, fields, .. } | Self::Is { args, fields, .. } => {
                args.is_empty() && fields.is_none()
            }
            _ => matches!(self, Self::Any { .. } | Self::Integer { .. } | Self::Range { .. } | Self::String { .. }),
        }
    }

    /// The patterns directly inside this one, in the order written.
    pub(crate) fn parts(&self) -> impl Iterator<Item = (Slot<'_>, &Pattern)> {
        let (key, listed, named, only): (_, &[Pattern], _, _) = match self {
            Self::Or { alternatives, .. } => ("alternatives", alternatives, None, None),
            Self::Tuple { items, .. } | Self::Array { items, .. } => ("items", items, None, None),
            Self::Record { fields, .. } => ("", &[], Some(fields), None),
            Self::And { patterns, .. } => ("patterns", patterns, None, None),
            Self::Constructor { args, fields, .. } | Self::Is { args, fields, .. } => {
                ("args", args, fields.as_ref(), None)
            }
            Self::Force { pattern, .. } | Self::Not { pattern, .. } | Self::View { pattern, .. } => {
                ("", &[], None, Some(&**pattern))
            }
            _ => ("", &[], None, None),
        };
        let listed = listed.iter().enumerate().map(move |(index, part)| (Slot::Item(key, index), part));
        let named = named.into_iter().flat_map(|fields| fields.iter()).map(|(name, part)| (Slot::Field(name), part));
        listed.chain(named).chain(only.map(|part| (Slot::Only("pattern"), part)))
    }
}

/// Patterns by field name, in the order written. A request that names a field twice is refused.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct NamedPatterns(Vec<(String, Pattern)>);

impl NamedPatterns {
    pub(crate) fn new() -> Self {
        Self::default()
    }

    pub(crate) fn push(&mut self, name: String, pattern: Pattern) {
        self.0.push((name, pattern));
    }

    pub(crate) fn patterns_mut(&mut self) -> impl Iterator<Item = &mut Pattern> {
        self.0.iter_mut().map(|(_, pattern)| pattern)
    }

    /// Each field's name, with its pattern.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &Pattern)> {
        self.0.iter().map(|(name, pattern)| (name.as_str(), pattern))
    }

    /// The fields' names.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.iter().map(|(name, _)| name)
    }
}

impl<Name: Into<String>> FromIterator<(Name, Pattern)> for NamedPatterns {
    fn from_iter<Fields: IntoIterator<Item = (Name, Pattern)>>(fields: Fields) -> Self {
        Self(fields.into_iter().map(|(name, pattern)| (name.into(), pattern)).collect())
    }
}

impl Serialize for NamedPatterns {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}
