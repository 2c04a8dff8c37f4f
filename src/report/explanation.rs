//! The part of the response that `explain` adds.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::ml::Notation;
use crate::coverage::{CaseList, Classification};
use crate::inhabitation::{Attempt, Upshot};

/// How the verdicts came about.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Explanation {
    /// For each of the first hundred arms, the values that it takes and leaves.
    pub arms: Vec<ArmValues>,
    /// The residuals that turned out to have no value.
    pub dismissed: Vec<Dismissal>,
}

/// How one arm divides the values that reach it.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct ArmValues {
    /// The values that reach the arm and match its pattern.
    pub takes: ValueSet,
    /// The values that go on to the next arm.
    pub leaves: ValueSet,
}

/// A set of values, as the union of some patterns.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct ValueSet {
    /// At most eight patterns in ML syntax.
    pub patterns: Vec<String>,
    /// Whether they cover the whole set.
    pub complete: bool,
}

/// A residual pattern, and why it has no value.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Dismissal {
    /// The arm that it would have reached. Absent if it would have been a missing case.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub arm: Option<usize>,
    /// The pattern in ML syntax.
    pub residual: String,
    /// The types that would need values.
    pub goal: String,
    /// The search that found none, in order.
    pub steps: Vec<SearchStep>,
}

/// One step of a search that found no value.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct SearchStep {
    /// How many constructors below the residual it is.
    pub depth: usize,
    /// The type that needs a value here.
    pub goal: String,
    /// The constructor that was tried.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub constructor: Option<String>,
    /// `fits`, `clash`, `no_constructors`, `loop`, `repeat`, `fixed_point`, or `more` where steps are left out.
    pub outcome: String,
    /// For a `clash`: the equation that fails.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub equation: Option<String>,
    /// The step as a sentence.
    pub text: String,
}

impl Explanation {
    pub fn new(found: Classification, notation: &Notation<'_>) -> Self {
        let set = |cases: CaseList| ValueSet {
            patterns: cases.cases.iter().map(|case| notation.text(&case.pattern)).collect(),
            complete: cases.is_complete,
        };
        let dismissed = found.dismissed.into_iter().map(|found| Dismissal {
            arm: found.arm,
            residual: notation.text(&found.residual),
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
            Upshot::Fits => ("fits", format!("{name} fits {goal}, but what it needs has no value")),
            Upshot::Clash(equation) => ("clash", format!("{name} needs {equation}, which cannot hold")),
            Upshot::NoConstructors => ("no_constructors", format!("{goal} has no constructor")),
            Upshot::Loop => ("loop", format!("a value of {goal} would contain a value of {goal}, so none is finite")),
            Upshot::Repeat => {
                ("repeat", format!("{goal} repeats an earlier goal in a loop, so it has no smallest value"))
            }
            Upshot::NoFixedPoint => {
                ("fixed_point", format!("every way to build {goal} fails or loops back to a goal listed here"))
            }
            Upshot::More => ("more", "further steps are left out".into()),
        };
        let equation = if let Upshot::Clash(equation) = outcome { Some(equation) } else { None };
        Self { depth, goal, constructor, outcome: kind.into(), equation, text }
    }
}
