//! The answer for goals.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Explanation, LimitReached, MatchReport, ProblemItem, Verdict, Witness};
use crate::syntax::Location;

/// What was found for each goal.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct GoalsResponse {
    /// One for each goal, in order.
    pub goals: Vec<GoalReport>,
}

/// Whether one type has a value.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct GoalReport {
    /// The request's id, or the type's name in source, or else the goal's index.
    pub id: String,
    /// Whether the type has a defined value.
    pub verdict: GoalVerdict,
    /// One of its values, if it is `inhabited`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Witness>,
    /// What stopped the search, when the verdict is `unknown`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<LimitReached>,
    /// With `keep_going`: why its type is ill formed. Its verdict is then `unknown`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub errors: Vec<ProblemItem>,
    /// Present when `explain` is true.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanation: Option<Explanation>,
    /// For the notation: where its type stands.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub location: Option<Location>,
}

/// `inhabited` has a witness, `empty` is proved, and `unknown` means that a limit came first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum GoalVerdict {
    /// It has a witness.
    Inhabited,
    /// It is proved to have no value.
    Empty,
    /// A limit was reached first, or the goal has errors.
    Unknown,
}

impl GoalReport {
    /// A goal is a match with no arms: its values are the missing ones.
    pub(crate) fn new(report: MatchReport, id: Option<String>, location: Option<Location>) -> Self {
        let verdict = match report.verdict() {
            Verdict::Exhaustive => GoalVerdict::Empty,
            Verdict::NonExhaustive => GoalVerdict::Inhabited,
            Verdict::Unknown => GoalVerdict::Unknown,
        };
        let witness = report.missing.into_iter().flatten().find_map(|case| case.witness);
        Self {
            id: id.unwrap_or(report.id),
            verdict,
            witness,
            limit: report.limit,
            errors: report.errors,
            explanation: report.explanation,
            location,
        }
    }
}
