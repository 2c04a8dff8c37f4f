//! What each kind of finding says.

use std::fmt::Write;

use annotate_snippets::Level;

use super::diagnostic::Diagnostic;
use super::terminal::one_line;
use crate::report::answer::{
    ArmReport, ArmVerdict, Explanation, GoalReport, GoalVerdict, LimitReached, MatchReport, ProblemItem, ValueSet,
    Verdict, Witness,
};
use crate::syntax::{Location, TextSyntax};

/// How many other arms one diagnostic points at.
const MAX_COVERING: usize = 8;

pub fn error(error: &ProblemItem) -> Diagnostic {
    let mut diagnostic = Diagnostic::new(Level::ERROR, &error.message, &error.location, "");
    if let Some(pointer) = error.location.pointer().filter(|pointer| !pointer.is_empty()) {
        diagnostic.note(format!("at {}", one_line(pointer)));
    }
    diagnostic
}

pub fn goal(report: &GoalReport, location: &Location) -> Diagnostic {
    let (level, title) = match report.verdict {
        GoalVerdict::Inhabited => (Level::NOTE, format!("goal `{}` has a value", report.id)),
        GoalVerdict::Empty => (Level::NOTE, format!("goal `{}` has no value", report.id)),
        GoalVerdict::Unknown => (Level::WARNING, format!("cannot tell whether goal `{}` has a value", report.id)),
    };
    let mut diagnostic = Diagnostic::new(level, title, location, "");
    note_witness(&mut diagnostic, report.witness.as_ref(), "has this type");
    note_limit(&mut diagnostic, report.limit.as_ref());
    diagnostic
}

pub fn exhaustiveness(
    report: &MatchReport,
    syntax: TextSyntax,
    whole: &Location,
    arm_at: &dyn Fn(usize) -> Location,
) -> Option<Diagnostic> {
    let cases = report.missing.as_deref()?;
    let mut diagnostic = match (report.verdict?, cases) {
        (Verdict::Exhaustive, _) => return None,
        (Verdict::NonExhaustive, [first, others @ ..]) => {
            let more = if others.is_empty() && report.is_missing_complete() { "is" } else { "and other cases are" };
            Diagnostic::new(
                Level::ERROR,
                format!("match `{}` is not exhaustive", report.id),
                whole,
                format!("`{}` {more} not covered", first.text),
            )
        }
        _ => Diagnostic::new(
            Level::WARNING,
            format!("cannot tell whether match `{}` is exhaustive", report.id),
            whole,
            "",
        ),
    };
    note_limit(&mut diagnostic, report.limit());
    if let Some(first) = cases.first() {
        note_witness(&mut diagnostic, first.witness.as_ref(), "matches no unguarded arm");
        let guarded = first
            .guarded_by
            .iter()
            .take(MAX_COVERING)
            .map(|&arm| (arm_at(arm), "this arm has a guard, so it covers nothing".into()));
        diagnostic.labels.extend(guarded);
        let (before, after) = if syntax == TextSyntax::Ml { ("| ", " -> assert false") } else { ("", ",") };
        let arms: String = cases.iter().map(|case| format!("\n{before}{}{after}", one_line(&case.text))).collect();
        let which = if report.is_missing_complete() {
            "these arms complete the match"
        } else {
            "add these arms, and check again for more"
        };
        diagnostic.notes.push((Level::HELP, format!("{which}:{arms}")));
    }
    Some(diagnostic)
}

pub fn dead_arm(arm: &ArmReport, number: usize, arm_at: &dyn Fn(usize) -> Location) -> Option<Diagnostic> {
    let (level, title, label) = match arm.verdict {
        ArmVerdict::Useful | ArmVerdict::Refuted => return None,
        ArmVerdict::Redundant => (Level::WARNING, "redundant arm", "earlier arms match all of this"),
        ArmVerdict::Unreachable => (Level::WARNING, "unreachable arm", "no well-typed value gets here"),
        ArmVerdict::Inaccessible => {
            (Level::WARNING, "inaccessible arm", "never chosen, but deleting it would change what is forced")
        }
        ArmVerdict::NotRefuted => (Level::ERROR, "refutation does not hold", "a value gets here"),
        ArmVerdict::Unknown => (Level::WARNING, "cannot tell whether a value reaches this arm", ""),
    };
    let mut diagnostic = Diagnostic::new(level, title, &arm_at(number), label);
    let cover = arm.covered_by.as_deref().unwrap_or_default();
    let share = if cover.len() == 1 { "this arm covers it" } else { "this arm covers part of it" };
    diagnostic.labels.extend(cover.iter().take(MAX_COVERING).map(|&arm| (arm_at(arm as usize), share.into())));
    if cover.len() > MAX_COVERING {
        diagnostic.notes.push((Level::NOTE, format!("and {} more arms", cover.len() - MAX_COVERING)));
    }
    note_witness(&mut diagnostic, arm.witness(), "reaches it");
    note_limit(&mut diagnostic, arm.limit());
    Some(diagnostic)
}

pub fn explained(title: String, explanation: &Explanation, whole: &Location) -> Diagnostic {
    let set = |set: &ValueSet| match (set.patterns.join(" | "), set.complete) {
        (patterns, true) if patterns.is_empty() => "nothing".into(),
        (patterns, complete) => format!("`{}{}`", one_line(&patterns), if complete { "" } else { " | ..." }),
    };
    let mut diagnostic = Diagnostic::new(Level::INFO, title, whole, "");
    for (index, arm) in explanation.arms.iter().enumerate() {
        diagnostic.notes.push((
            Level::NOTE,
            format!("arm {} takes {} and leaves {}", index + 1, set(&arm.takes), set(&arm.leaves)),
        ));
    }
    for dismissal in &explanation.dismissed {
        let fate = dismissal.arm.map_or("is impossible".into(), |arm| format!("cannot reach arm {}", arm + 1));
        let mut note = one_line(&format!("`{}` {fate}: it needs a value of {}", dismissal.residual, dismissal.goal));
        for step in &dismissal.steps {
            let _ = write!(note, "\n{:indent$}- {}", "", one_line(&step.text), indent = 2 * step.depth.min(20));
        }
        diagnostic.note(note);
    }
    diagnostic
}

fn note_witness(diagnostic: &mut Diagnostic, witness: Option<&Witness>, fate: &str) {
    let Some(witness) = witness else { return };
    diagnostic.note(format!("the value `{}` {fate}", one_line(&witness.text)));
    if !witness.assumes.is_empty() {
        diagnostic.note(format!("that value exists if {}", one_line(&witness.assumes.join(" and "))));
    }
}

fn note_limit(diagnostic: &mut Diagnostic, limit: Option<&LimitReached>) {
    if let Some(limit) = limit {
        diagnostic.note(&limit.message);
    }
}
