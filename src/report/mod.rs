//! Stage 7: findings as an answer, and the answer as text for a terminal.

mod answer;
mod build;
mod doubts;
mod explain;
mod limits;
mod lints;
mod ml;
mod phrasing;
mod text;
mod wire;

pub use answer::{
    ArmReport, ArmValues, ArmVerdict, CaseStatus, Dismissal, Explanation, GoalReport, GoalVerdict, GoalsResponse,
    HandlerReport, LimitKind, LimitReached, Lint, LintKind, MatchReport, MissingCase, Problem, ProblemItem, Response,
    SearchStep, Stats, UnusedAlternative, ValueSet, Verdict, Witness,
};
pub use build::{PlacedMatch, Reporter};
pub use doubts::doubt;
pub use limits::{Adjustable, LimitsInForce};
pub use text::{Diagnostics, one_line};
