//! Positions in the caller's own files.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// Where a match, an arm or a pattern stands in the caller's own source. It comes back unchanged in locations, so
/// count lines and columns as you like. The file is never opened.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[schema(as = Span)]
#[non_exhaustive]
pub struct CallerSpan {
    /// The file's name, of at most 4,096 characters.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(max_length = 4096)]
    pub file: Option<String>,
    /// The first line.
    pub line: u32,
    /// The column where it starts.
    pub column: u32,
    /// The last line.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub end_line: Option<u32>,
    /// The column where it ends.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub end_column: Option<u32>,
}

impl CallerSpan {
    pub(crate) const MAX_FILE_NAME: usize = 4096;

    /// A point, in no stated file.
    pub fn new(line: u32, column: u32) -> Self {
        Self { file: None, line, column, end_line: None, end_column: None }
    }

    /// Names the file.
    pub fn in_file(self, file: impl Into<String>) -> Self {
        Self { file: Some(file.into()), ..self }
    }

    /// Gives it an end.
    pub fn to(self, line: u32, column: u32) -> Self {
        Self { end_line: Some(line), end_column: Some(column), ..self }
    }

    /// A lower bound on its size as JSON.
    pub(crate) fn bytes(&self) -> usize {
        r#""span":{"line":0,"column":0}"#.len() + self.file.as_ref().map_or(0, String::len)
    }
}
