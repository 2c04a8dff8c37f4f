//! What one input gets, where no route says what it asks.

use serde::Serialize;

use crate::checker::{Checker, Input, Wanted};
use crate::report::{GoalsResponse, Problem, Response};
use crate::syntax::Subject;

/// It serializes to what the service would send.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Verdicts {
    Matches(Response),
    Goals(GoalsResponse),
    Refused(Problem),
}

impl Verdicts {
    /// What `POST /inhabited` answers if `input` has goals, and else what `POST /check` does.
    pub fn of(checker: &Checker, input: &Input<'_>) -> Self {
        let answer = match checker.subject_of(input) {
            Subject::Goals => checker.inhabited_input(input).map(Self::Goals),
            _ => checker.check_input(input, Wanted::Everything).map(Self::Matches),
        };
        answer.unwrap_or_else(Self::Refused)
    }
}
