//! The answer for one match.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{ArmReport, Explanation, LimitReached, Lint, MissingCase, ProblemItem};
use crate::syntax::{Finding, Location};

// The narrower routes leave fields out. The OpenAPI document says which route has which.
/// What was found for one match.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct MatchReport {
    /// The request's id, or the binding's name in source, or else the match's index.
    pub(crate) id: String,
    /// Where the match stands, for source or if it was sent with a span.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) location: Option<Location>,
    /// Whether the arms cover every value.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(required)]
    pub(crate) verdict: Option<Verdict>,
    /// What stopped the search, when the verdict is `unknown`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) limit: Option<LimitReached>,
    /// With `keep_going`: why the match is ill formed or ill typed. Its verdict is then `unknown`, and it has no arms.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) errors: Vec<ProblemItem>,
    /// Cases that no arm covers, those with a witness first.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(required)]
    pub(crate) missing: Option<Vec<MissingCase>>,
    /// Whether adding all of `missing` as arms makes the match exhaustive.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(required)]
    pub(crate) missing_complete: Option<bool>,
    /// One for each arm, in order.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(required)]
    pub(crate) arms: Option<Vec<ArmReport>>,
    /// Present when `lints` is true.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) lints: Option<Vec<Lint>>,
    /// For source: what the verdicts take for granted and the file does not state. Without it they are proved.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) assumes: Vec<String>,
    /// For source: the kinds of finding that `[@warning]` switches off here. `ok` ignores them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) silenced: Vec<Finding>,
    /// The work that the match took.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(required)]
    pub(crate) stats: Option<Stats>,
    /// Present when `explain` is true.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) explanation: Option<Explanation>,
}

impl MatchReport {
    /// The request's id, or the binding's name in source, or else the match's index.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Whether the arms cover every value.
    pub fn verdict(&self) -> Verdict {
        self.verdict.unwrap_or(Verdict::Unknown)
    }

    /// Where the match stands, for source or if it was sent with a span.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }

    /// What stopped the search, when the verdict is unknown.
    pub fn limit(&self) -> Option<&LimitReached> {
        self.limit.as_ref()
    }

    /// If the request keeps going: why the match is ill formed or ill typed.
    pub fn errors(&self) -> &[ProblemItem] {
        &self.errors
    }

    /// Cases that no arm covers, those with a witness first.
    pub fn missing_cases(&self) -> &[MissingCase] {
        self.missing.as_deref().unwrap_or_default()
    }

    /// Whether adding all the missing cases as arms makes the match exhaustive.
    pub fn is_missing_complete(&self) -> bool {
        self.missing_complete == Some(true)
    }

    /// Cases that no arm covers, in ML syntax.
    pub fn missing(&self) -> impl Iterator<Item = &str> {
        self.missing.iter().flatten().map(|case| case.text.as_str())
    }

    /// What was found for each arm, in order.
    pub fn arms(&self) -> &[ArmReport] {
        self.arms.as_deref().unwrap_or_default()
    }

    /// Remarks on its patterns, if the request asked.
    pub fn lints(&self) -> &[Lint] {
        self.lints.as_deref().unwrap_or_default()
    }

    /// For source: what the verdicts take for granted and the file does not state, such as the type of the
    /// scrutinee. With none, they are proved.
    pub fn assumes(&self) -> impl Iterator<Item = &str> {
        self.assumes.iter().map(String::as_str)
    }

    /// For source: the kinds of finding that `[@warning]` switches off here.
    pub fn silenced(&self) -> &[Finding] {
        &self.silenced
    }

    /// The work that the match took, unless only its arms were checked.
    pub fn stats(&self) -> Option<Stats> {
        self.stats
    }

    /// How the verdicts came about, if the request asked.
    pub fn explanation(&self) -> Option<&Explanation> {
        self.explanation.as_ref()
    }

    pub(crate) fn is_verdict_ok(&self) -> bool {
        self.verdict.is_none_or(|verdict| verdict == Verdict::Exhaustive)
            || self.silenced.contains(&Finding::NonExhaustive)
    }

    /// Whether it has no finding, silenced ones aside.
    pub fn is_ok(&self) -> bool {
        self.is_verdict_ok() && self.arms().iter().all(|arm| arm.is_ok(&self.silenced))
    }
}

/// `exhaustive` is proved, `non_exhaustive` has a witness, and `unknown` means that a limit came first, or
/// that the match has `errors`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// It is proved that every value matches an arm.
    Exhaustive,
    /// There is a value that no arm matches.
    NonExhaustive,
    /// A limit was reached first, or the match has errors.
    Unknown,
}

/// The work that a match took.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Stats {
    /// The steps, as `limits.steps` counts them.
    pub steps: u64,
    /// How many questions the Prolog engine was asked.
    pub goals: u64,
}
