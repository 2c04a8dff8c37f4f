//! Why a verdict is unknown.

use serde::de::value::{Error, StrDeserializer};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// Why a question was left undecided.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct LimitReached {
    /// `depth`, `steps`, `request_steps`, `size`, `forall` or `engine`.
    pub name: String,
    /// What happened, and what to raise.
    pub message: String,
}

impl LimitReached {
    /// The limit that `name` names. An answer from a later release may have one that this release lacks.
    pub fn kind(&self) -> Option<LimitKind> {
        LimitKind::deserialize(StrDeserializer::<Error>::new(&self.name)).ok()
    }
}

/// What can stop a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum LimitKind {
    /// How many constructors deep a wildcard is split.
    Depth,
    /// The work on one match.
    Steps,
    /// The work on the whole request.
    RequestSteps,
    /// A type or a goal grew too large.
    Size,
    /// A polymorphic value was neither found nor refuted.
    Forall,
    /// The Prolog engine failed on a goal.
    Engine,
}
