//! Puts what the search recorded into words.

use super::answer::{ArmValues, Dismissal, Explanation, SearchStep, ValueSet};
use super::phrasing::Phrasing;
use crate::coverage::{CaseList, Classification};
use crate::inhabitation::{Attempt, Upshot};

impl Explanation {
    pub(super) fn new(found: Classification, phrasing: &Phrasing<'_>) -> Self {
        let set = |cases: CaseList| ValueSet {
            patterns: cases.cases.iter().map(|case| phrasing.text(&case.pattern)).collect(),
            cases: cases.cases.iter().map(|case| phrasing.json(&case.pattern)).collect(),
            complete: cases.is_complete,
        };
        let dismissed = found.dismissed.into_iter().map(|found| Dismissal {
            arm: found.arm,
            residual: phrasing.text(&found.residual),
            goal: found.reason.goal,
            steps: found.reason.attempts.into_iter().map(SearchStep::new).collect(),
        });
        let arms = found.arms.into_iter().map(|arm| ArmValues { takes: set(arm.takes), leaves: set(arm.leaves) });
        Self { arms: arms.collect(), dismissed: dismissed.collect() }
    }
}

impl SearchStep {
    fn new(Attempt { depth, goal, constructor, outcome }: Attempt) -> Self {
        let name = constructor.as_deref().unwrap_or("its shape");
        let (kind, text) = match &outcome {
            // The goal that fails may be one of its fields, or one beside it.
            Upshot::Fits => ("fits", format!("{name} fits {goal}, but what is then still needed has no value")),
            Upshot::Clash(equation) => ("clash", format!("{name} needs {equation}, which cannot hold")),
            Upshot::NoConstructors => ("no_constructors", format!("{goal} has no constructor")),
            Upshot::Outside => ("outside", format!("no value of {goal} has this form")),
            Upshot::Loop => ("loop", format!("a value of {goal} would contain a value of {goal}, so none is finite")),
            Upshot::Repeat => {
                ("repeat", format!("{goal} repeats an earlier goal in a loop, so it has no smallest value"))
            }
            Upshot::NoFixedPoint => {
                ("fixed_point", format!("every way to build {goal} fails or loops back to a goal listed here"))
            }
            Upshot::Exhausted => ("exhausted", format!("every way to build {goal} was followed to its end, and fails")),
            Upshot::Invariant(sentence) => ("invariant", sentence.clone()),
            Upshot::More => ("more", "further steps are left out".into()),
        };
        let equation = if let Upshot::Clash(equation) = outcome { Some(equation) } else { None };
        Self { depth, goal, constructor, outcome: kind.into(), equation, text }
    }
}
