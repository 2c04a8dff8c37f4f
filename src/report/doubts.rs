//! What the findings on source owe to things that the file does not state.

use crate::coverage::{ArmFate, ArmFinding, Findings, ListedCase};
use crate::inhabitation::Example;
use crate::syntax::MatchSite;
use crate::typing::Sketch;

/// Why the findings cannot be trusted, if they hang on what the file does not state.
pub fn doubt(site: &MatchSite, findings: &Findings) -> Option<&'static str> {
    let is_guess = |witness: &Example| witness.binds_unstated || (site.is_refined && witness.assumes_equation);
    let is_unproved_refutation = |arm: &ArmFinding| {
        let ArmFate::NotRefuted(witness) = &arm.fate else { return false };
        is_guess(witness) || witness.inhabits_unstated || site.has_inferred_tags
    };
    let mut witnesses = witnesses(findings).peekable();
    if findings.arms.iter().flatten().any(is_unproved_refutation) {
        Some("whether its refutation holds depends on a type that the file does not state; annotate the scrutinee")
    } else if witnesses.peek().is_none() {
        None
    } else if site.has_inferred_tags {
        Some(
            "whether it is exhaustive depends on the tags of a polymorphic variant that only type inference knows; annotate the scrutinee",
        )
    } else {
        witnesses.all(is_guess).then_some(
                "whether it is exhaustive depends on a GADT index that only type inference, an enclosing match or another file knows",
            )
    }
}

/// What the findings take for granted.
pub fn assumptions(site: &MatchSite, findings: &Findings) -> Vec<String> {
    let mut witnesses = witnesses(findings).peekable();
    let may_not_exist = |witness: &Example| {
        let needs_unstated = site.holds_unstated && (witness.inhabits_unstated || witness.binds_unstated);
        (needs_unstated || site.holds_disguised) && has_wildcard(&witness.value)
    };
    let needs_values = witnesses.peek().is_some() && witnesses.all(may_not_exist);
    let own = needs_values.then(|| "the types in the missing cases that the file does not state have values".into());
    site.assumes.iter().cloned().chain(own).collect()
}

fn witnesses(findings: &Findings) -> impl Iterator<Item = &Example> {
    findings.missing.iter().flat_map(|missing| &missing.cases).filter_map(ListedCase::example)
}

fn has_wildcard(sketch: &Sketch) -> bool {
    *sketch == Sketch::Any || sketch.parts().any(has_wildcard)
}
