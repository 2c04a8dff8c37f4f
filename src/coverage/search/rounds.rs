//! How the budget of a match is shared among its queries.
//!
//! They are asked in rounds, each allowing more than the last. So one endless goal or hard matrix uses only what
//! the others leave.

use crate::inhabitation::Budget;

/// What the first round allows one query, and one of its goals.
const FIRST_STEPS: u64 = 30_000;
const FIRST_GOAL_STEPS: u64 = 6_000;
const GROWTH: u64 = 8;

#[derive(Clone, Copy)]
enum Phase {
    /// Each query gets this many times what the first round allows.
    Round { scale: u64 },
    /// Each query may use all that is left, but only the answers that Prolog has already given.
    Closing,
}

pub struct Rounds {
    phase: Phase,
    first_steps: u64,
    match_steps: u64,
}

impl Rounds {
    pub fn new(match_steps: u64, matrix_size: usize) -> Self {
        // One pass over a large matrix is no sign of a hard query.
        Self { phase: Phase::Round { scale: 1 }, first_steps: FIRST_STEPS + matrix_size as u64, match_steps }
    }

    /// Gives the next query its allowance.
    pub fn allow(&self, budget: &mut Budget, may_ask_prolog: bool) {
        match self.phase {
            Phase::Round { scale } => {
                let goal_steps = if may_ask_prolog { FIRST_GOAL_STEPS.saturating_mul(scale) } else { 0 };
                budget.allow(self.first_steps.saturating_mul(scale), goal_steps);
            }
            Phase::Closing => budget.allow(u64::MAX, 0),
        }
    }

    /// Raises the allowance. Tells whether that can help: not if the last one was already all that is left.
    pub fn advance(&mut self, budget: &Budget) -> bool {
        let Phase::Round { scale } = self.phase else { return false };
        self.phase = Phase::Round { scale: scale.saturating_mul(GROWTH) };
        FIRST_GOAL_STEPS.saturating_mul(scale) < self.match_steps && !budget.is_over()
    }

    pub fn restart(&mut self) {
        self.phase = Phase::Round { scale: 1 };
    }

    pub fn close(&mut self) {
        self.phase = Phase::Closing;
    }
}
