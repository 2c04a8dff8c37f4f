//! The answer for all the matches of a request.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{ArmReport, MatchReport};
use crate::syntax::{Finding, Location, Skipped, TextSyntax};

/// What was found for each match.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Response {
    /// Whether every match is exhaustive and every arm is useful or refuted, with no unused alternative.
    pub(crate) ok: bool,
    /// One for each match, in order.
    pub(crate) matches: Vec<MatchReport>,
    /// For source: one for each exception handler that has several arms or an or-pattern, in order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) handlers: Vec<HandlerReport>,
    /// For source: the matches that could not be analysed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) skipped: Option<Vec<Skipped>>,
    /// How its texts write patterns and types. Absent for `ml`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) syntax: Option<TextSyntax>,
}

impl Response {
    /// Whether every match is exhaustive and every arm is useful or refuted, with no unused alternative.
    pub fn is_ok(&self) -> bool {
        self.ok
    }

    /// What was found for each match, in order.
    pub fn matches(&self) -> &[MatchReport] {
        &self.matches
    }

    /// For source: what was found for each exception handler that has several arms or an or-pattern.
    pub fn handlers(&self) -> &[HandlerReport] {
        &self.handlers
    }

    /// For source: the matches that could not be analysed.
    pub fn skipped(&self) -> &[Skipped] {
        self.skipped.as_deref().unwrap_or_default()
    }

    /// Whether no match was skipped, and no verdict rests on an assumption. Only source can have either.
    pub fn is_certain(&self) -> bool {
        self.skipped().is_empty() && self.count_assuming() == 0
    }

    pub(crate) fn count_assuming(&self) -> usize {
        let matches = self.matches.iter().map(|report| &report.assumes);
        matches.chain(self.handlers.iter().map(|report| &report.assumes)).filter(|it| !it.is_empty()).count()
    }
}

/// What was found for the arms of a `try`, or for the `exception` arms of a `match`.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct HandlerReport {
    /// The binding's name, or else the handler's index.
    pub id: String,
    /// Where the `try` or the `match` stands.
    pub location: Location,
    /// One for each arm that catches exceptions, in order.
    pub arms: Vec<ArmReport>,
    /// What the verdicts take for granted and the file does not state.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub assumes: Vec<String>,
    /// The kinds of finding that `[@warning]` switches off here. `ok` ignores them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub silenced: Vec<Finding>,
}

impl HandlerReport {
    pub(crate) fn new(report: MatchReport, location: Location) -> Self {
        let MatchReport { id, arms, assumes, silenced, .. } = report;
        Self { id, location, arms: arms.unwrap_or_default(), assumes, silenced }
    }

    /// Whether no arm and no or-alternative is dead or undecided.
    pub fn is_ok(&self) -> bool {
        self.arms.iter().all(|arm| arm.is_ok(&self.silenced))
    }
}
