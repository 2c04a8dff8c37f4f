//! The part of the answer that `explain` adds.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use utoipa::ToSchema;

use super::Problem;
use crate::syntax::{Pattern, read_pattern};

/// How the verdicts came about.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Explanation {
    /// For each of the first hundred arms, the values that it takes and leaves.
    pub arms: Vec<ArmValues>,
    /// The residuals that turned out to have no value.
    pub dismissed: Vec<Dismissal>,
}

/// How one arm divides the values that reach it.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct ArmValues {
    /// The values that reach the arm and match its pattern.
    pub takes: ValueSet,
    /// The values that go on to the next arm.
    pub leaves: ValueSet,
}

/// A set of values, as the union of some patterns.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct ValueSet {
    /// At most eight patterns in the request's `syntax`.
    pub patterns: Vec<String>,
    /// The same as patterns: the type to which the arm narrows the value.
    #[serde(default)]
    #[schema(value_type = Vec<Pattern>, required)]
    pub(crate) cases: Vec<Box<RawValue>>,
    /// Whether they cover the whole set.
    pub complete: bool,
}

impl ValueSet {
    /// Its patterns, each ready to add as an arm.
    ///
    /// # Errors
    ///
    /// Only if the answer was deserialized from JSON that holds no patterns of this release.
    pub fn cases(&self) -> Result<Vec<Pattern>, Problem> {
        self.cases.iter().map(|case| Ok(read_pattern(case.get())?)).collect()
    }
}

/// A residual pattern, and why it has no value.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Dismissal {
    /// The arm that it would have reached. Absent if it would have been a missing case.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub arm: Option<usize>,
    /// The pattern in the request's `syntax`.
    pub residual: String,
    /// The types that would need values.
    pub goal: String,
    /// The search that found none, in order.
    pub steps: Vec<SearchStep>,
}

/// One step of a search that found no value.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct SearchStep {
    /// How many constructors below the residual it is.
    pub depth: usize,
    /// The type that needs a value here.
    pub goal: String,
    /// The constructor that was tried.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub constructor: Option<String>,
    /// `fits`, `clash`, `no_constructors`, `outside`, `loop`, `repeat`, `fixed_point`, `exhausted`, `invariant` for each
    /// sentence of one, or `more` where steps are left out.
    pub outcome: String,
    /// For a `clash`: the equation that fails.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub equation: Option<String>,
    /// The step as a sentence.
    pub text: String,
}
