//! Stage 7: findings as the response of the wire contract, and the response as text for a terminal.

mod build;
mod diagnostics;
mod explanation;
mod ml;
mod problem;
mod response;
mod snippet;

pub use build::{LimitValues, Reporter};
pub use diagnostics::Diagnostics;
pub use problem::Problem;
pub use response::{ArmReport, ArmVerdict, GoalsResponse, HandlerReport, MatchReport, Response, Verdict};
pub use snippet::one_line;
