//! Answers and refusals, as the wire contract and the library have them.

mod arm;
mod case;
mod explanation;
mod goals;
mod limit;
mod lint;
mod one_match;
mod problem;
mod response;

pub use arm::{ArmReport, ArmVerdict, UnusedAlternative};
pub use case::{CaseStatus, MissingCase, Witness};
pub use explanation::{ArmValues, Dismissal, Explanation, SearchStep, ValueSet};
pub use goals::{GoalReport, GoalVerdict, GoalsResponse};
pub use limit::{LimitKind, LimitReached};
pub use lint::{Lint, LintKind};
pub use one_match::{MatchReport, Stats, Verdict};
pub use problem::{Problem, ProblemItem};
pub use response::{HandlerReport, Response};
