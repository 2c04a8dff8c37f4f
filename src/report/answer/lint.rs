//! Remarks on patterns that are right, but likely not meant.

use serde::de::value::{Error, StrDeserializer};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::syntax::Location;

/// A remark on a pattern. It does not affect `ok`.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Lint {
    /// `range_overlap`, `range_gap` or `fragile_wildcard`.
    pub code: String,
    /// What is likely not meant.
    pub message: String,
    /// Where the pattern stands.
    pub location: Location,
}

impl Lint {
    /// The kind that `code` names. An answer from a later release may have one that this release lacks.
    pub fn kind(&self) -> Option<LintKind> {
        LintKind::deserialize(StrDeserializer::<Error>::new(&self.code)).ok()
    }
}

/// What a lint is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum LintKind {
    /// Two ranges share just an end.
    RangeOverlap,
    /// Two ranges leave out just one value between them.
    RangeGap,
    /// A wildcard takes declared constructors, and would hide a new one.
    FragileWildcard,
}
