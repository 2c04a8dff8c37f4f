//! Places in the input.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::syntax::CallerSpan;

/// A stretch of the body's own text. Lines and columns count from 1, columns in characters, and the end is the
/// position just after the last character.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ToSchema)]
#[schema(as = TextSpan)]
#[non_exhaustive]
pub struct Span {
    /// The first line.
    pub line: u32,
    /// The column of the first character.
    pub column: u32,
    /// The last line.
    pub end_line: u32,
    /// The column just after the last character.
    pub end_column: u32,
}

/// A part of a JSON request.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Pointer {
    /// A JSON Pointer (RFC 6901). The empty one is the whole request.
    pub pointer: String,
    /// The span that the caller gave to that part, or else to the nearest one around it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub span: Option<Box<CallerSpan>>,
}

/// A place in the input: a `pointer` into JSON, or else lines and columns of text. These count from 1, columns in
/// characters.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Location {
    /// A part of a JSON request.
    Pointer(Pointer),
    /// A stretch of source, or of text that is not JSON.
    Span(Span),
}

impl From<Span> for Location {
    fn from(span: Span) -> Self {
        Self::Span(span)
    }
}

impl Location {
    /// The JSON Pointer to the part of the request.
    pub fn pointer(&self) -> Option<&str> {
        match self {
            Self::Pointer(to) => Some(&to.pointer),
            Self::Span(_) => None,
        }
    }

    /// The span that the caller gave to that part, or else to the nearest one around it.
    pub fn caller_span(&self) -> Option<&CallerSpan> {
        match self {
            Self::Pointer(to) => to.span.as_deref(),
            Self::Span(_) => None,
        }
    }

    /// The bytes of its JSON that the input decides.
    pub(crate) fn bytes(&self) -> usize {
        self.pointer().map_or(0, str::len) + self.caller_span().map_or(0, CallerSpan::bytes)
    }
}
