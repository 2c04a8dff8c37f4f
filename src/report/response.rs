//! The response, as the wire contract has it.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use utoipa::ToSchema;

use super::explanation::Explanation;
use crate::syntax::{Finding, Location, Pattern, Skipped};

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

    /// Whether no match was skipped, and no verdict rests on an assumption. Only source can have either.
    pub fn is_certain(&self) -> bool {
        self.skipped.as_ref().is_none_or(Vec::is_empty) && self.count_assuming() == 0
    }

    pub(crate) fn count_assuming(&self) -> usize {
        let matches = self.matches.iter().map(|report| &report.assumes);
        matches.chain(self.handlers.iter().map(|report| &report.assumes)).filter(|it| !it.is_empty()).count()
    }
}

/// What was found for the arms of a `try`, or for the `exception` arms of a `match`.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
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
    pub fn new(report: MatchReport, location: Location) -> Self {
        let MatchReport { id, arms, assumes, silenced, .. } = report;
        Self { id, location, arms: arms.unwrap_or_default(), assumes, silenced }
    }

    pub fn is_ok(&self) -> bool {
        self.arms.iter().all(|arm| arm.is_ok(&self.silenced))
    }
}

// The narrower routes leave fields out. The OpenAPI document says which route has which.
/// What was found for one match.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct MatchReport {
    /// The request's id, or the binding's name in source, or else the match's index.
    pub(crate) id: String,
    /// For source: where the match stands.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) location: Option<Location>,
    /// Whether the arms cover every value.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(required)]
    pub(crate) verdict: Option<Verdict>,
    /// What stopped the search, when the verdict is `unknown`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) limit: Option<LimitReached>,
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

    /// Cases that no arm covers, in ML syntax.
    pub fn missing(&self) -> impl Iterator<Item = &str> {
        self.missing.iter().flatten().map(|case| case.text.as_str())
    }

    /// What was found for each arm, in order.
    pub fn arms(&self) -> &[ArmReport] {
        self.arms.as_deref().unwrap_or_default()
    }

    /// For source: what the verdicts take for granted and the file does not state, such as the type of the
    /// scrutinee. With none, they are proved.
    pub fn assumes(&self) -> impl Iterator<Item = &str> {
        self.assumes.iter().map(String::as_str)
    }

    pub(crate) fn is_verdict_ok(&self) -> bool {
        self.verdict.is_none_or(|verdict| verdict == Verdict::Exhaustive)
            || self.silenced.contains(&Finding::NonExhaustive)
    }

    pub(crate) fn is_ok(&self) -> bool {
        self.is_verdict_ok() && self.arms().iter().all(|arm| arm.is_ok(&self.silenced))
    }
}

/// `exhaustive` is proved, `non_exhaustive` has a witness, and `unknown` means that a limit came first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// It is proved that every value matches an arm.
    Exhaustive,
    /// There is a value that no arm matches.
    NonExhaustive,
    /// A limit was reached first.
    Unknown,
}

/// Why a question was left undecided.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct LimitReached {
    /// `depth`, `steps`, `request_steps`, `size`, `forall` or `engine`.
    pub name: String,
    /// What happened, and what to raise.
    pub message: String,
}

/// A pattern for values that no arm covers.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct MissingCase {
    /// The case, ready to add as an arm.
    #[schema(value_type = Pattern)]
    pub pattern: Box<RawValue>,
    /// The same in ML syntax. For source it is valid OCaml.
    pub text: String,
    /// Whether it is known to have a value.
    pub status: CaseStatus,
    /// One of its values, if it is `inhabited`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Witness>,
    /// The guarded arms that might catch some of it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub guarded_by: Vec<usize>,
}

/// `inhabited` has a witness; `unknown` means that a limit came first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum CaseStatus {
    Inhabited,
    Unknown,
}

/// A well-typed value.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Witness {
    /// The value. It has `any` where any value would do, for an undefined one, or where a cycle closes.
    #[schema(value_type = Pattern)]
    pub pattern: Box<RawValue>,
    /// The same in ML syntax.
    pub text: String,
    /// The equations on abstract, aliased, unknown or recursive types that it needs, and the open types of
    /// which it needs an undeclared constructor.
    pub assumes: Vec<String>,
}

/// What was found for one arm.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct ArmReport {
    /// Whether a value reaches it.
    pub(crate) verdict: ArmVerdict,
    /// For source: where its pattern stands.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) location: Option<Location>,
    /// For a `redundant` arm: a minimal set of earlier arms that cover it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) covered_by: Option<Vec<u32>>,
    /// For a `not_refuted` arm: a value that reaches it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) witness: Option<Box<Witness>>,
    /// What stopped the search, when the verdict is `unknown` or an or-alternative is left undecided.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) limit: Option<Box<LimitReached>>,
    /// For a `useful` arm: the outermost or-alternatives that no value takes.
    pub(crate) unused_alternatives: Vec<UnusedAlternative>,
}

impl ArmReport {
    /// Whether a value reaches the arm.
    pub fn verdict(&self) -> ArmVerdict {
        self.verdict
    }

    pub(crate) fn is_verdict_ok(&self, silenced: &[Finding]) -> bool {
        match self.verdict {
            ArmVerdict::Useful | ArmVerdict::Refuted => true,
            ArmVerdict::Redundant | ArmVerdict::Inaccessible => silenced.contains(&Finding::Redundant),
            ArmVerdict::Unreachable => silenced.contains(&Finding::Unreachable),
            // It may be a refutation arm, which no attribute excuses.
            ArmVerdict::NotRefuted | ArmVerdict::Unknown => false,
        }
    }

    /// The unused alternatives that count as findings.
    pub(crate) fn unused(&self, silenced: &[Finding]) -> &[UnusedAlternative] {
        if silenced.contains(&Finding::UnusedAlternatives) { &[] } else { &self.unused_alternatives }
    }

    fn is_ok(&self, silenced: &[Finding]) -> bool {
        self.is_verdict_ok(silenced) && self.unused(silenced).is_empty()
    }
}

/// `useful`: a value reaches the arm. `redundant`: earlier arms cover it whatever the types.
/// `unreachable`: what they leave has no well-typed value. `inaccessible`: never chosen, but it forces
/// something. `refuted` and `not_refuted`: for a refutation arm. `unknown`: a limit came first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ArmVerdict {
    /// A value reaches it.
    Useful,
    /// Earlier arms cover it whatever the types.
    Redundant,
    /// What earlier arms leave of it has no well-typed value.
    Unreachable,
    /// Under `lazy`: it is never chosen, but deleting it would change what is forced.
    Inaccessible,
    /// It is a refutation arm, and no value reaches it.
    Refuted,
    /// It is a refutation arm, but a value reaches it.
    NotRefuted,
    /// A limit was reached first.
    Unknown,
}

/// An or-alternative that no value takes.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct UnusedAlternative {
    /// Where it stands.
    pub location: Location,
    /// The alternative in ML syntax.
    pub text: String,
}

/// The work that a match took.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, ToSchema)]
pub struct Stats {
    /// The steps, as `limits.steps` counts them.
    pub steps: u64,
    /// How many questions the Prolog engine was asked.
    pub goals: u64,
}

/// What was found for each goal.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct GoalsResponse {
    /// One for each goal, in order.
    pub goals: Vec<GoalReport>,
}

/// Whether one type has a value.
#[derive(Clone, Debug, Serialize, ToSchema)]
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
    /// Present when `explain` is true.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanation: Option<Explanation>,
}

/// `inhabited` has a witness, `empty` is proved, and `unknown` means that a limit came first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum GoalVerdict {
    Inhabited,
    Empty,
    Unknown,
}

/// A goal is a match with no arms: its values are the missing ones.
impl From<MatchReport> for GoalReport {
    fn from(report: MatchReport) -> Self {
        let verdict = match report.verdict() {
            Verdict::Exhaustive => GoalVerdict::Empty,
            Verdict::NonExhaustive => GoalVerdict::Inhabited,
            Verdict::Unknown => GoalVerdict::Unknown,
        };
        let witness = report.missing.into_iter().flatten().find_map(|case| case.witness);
        Self { id: report.id, verdict, witness, limit: report.limit, explanation: report.explanation }
    }
}
