//! The answer for one arm.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{LimitReached, Witness};
use crate::syntax::{Finding, Location};

/// What was found for one arm.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct ArmReport {
    /// Whether a value reaches it.
    pub(crate) verdict: ArmVerdict,
    /// Where it stands, for source or if it or its pattern was sent with a span.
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

    /// Where it stands, for source or if it or its pattern was sent with a span.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }

    /// For a redundant arm: the indexes of earlier arms that cover it.
    pub fn covered_by(&self) -> impl Iterator<Item = usize> {
        self.covered_by.iter().flatten().map(|&arm| arm as usize)
    }

    /// For a refutation that does not hold: a value that reaches the arm.
    pub fn witness(&self) -> Option<&Witness> {
        self.witness.as_deref()
    }

    /// What stopped the search, when the verdict is unknown or an or-alternative is left undecided.
    pub fn limit(&self) -> Option<&LimitReached> {
        self.limit.as_deref()
    }

    /// For a useful arm: the outermost or-alternatives that no value takes.
    pub fn unused_alternatives(&self) -> &[UnusedAlternative] {
        &self.unused_alternatives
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

    pub(crate) fn is_ok(&self, silenced: &[Finding]) -> bool {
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
#[non_exhaustive]
pub struct UnusedAlternative {
    /// Where it stands.
    pub location: Location,
    /// The alternative in ML syntax.
    pub text: String,
}
