//! What `explain` adds: the values that each arm takes and leaves, as in Ramsey's classification,
//! and the residuals that types ruled out.

use super::analysis::Analysis;
use super::cases::{Cases, Region};
use crate::inhabitation::Reason;
use crate::typing::Sketch;

/// Bounds on the arms that are classified, on the patterns in one set, and on the work for all sets.
const MAX_ARMS: usize = 100;
const MAX_PATTERNS: usize = 8;
const MAX_STEPS: u64 = 200_000;

#[derive(Debug)]
pub struct Explanation {
    /// For each arm: the values that it takes, and those left after it.
    pub arms: Vec<(Cases, Cases)>,
    /// Each with the arm that it was left for, or `None` if no arm matches it.
    pub dismissed: Vec<(Option<usize>, Sketch, Reason)>,
    pub steps: u64,
}

impl Analysis<'_, '_> {
    /// Runs after the verdicts and on a budget of its own, so that it changes none of them.
    pub fn explain(&mut self) -> Explanation {
        let budget = &mut self.search.state.budget;
        *budget = crate::inhabitation::Budget::new(MAX_STEPS, budget.cancel.clone());
        budget.charge(self.search.state.reason_work);
        self.search.state.dismissed = None;
        let arms = (0..self.typed.arms.len().min(MAX_ARMS)).map(|arm| {
            let takes = Region { within: Some(self.search.state.matrix.arms[arm]), arms: arm, is_missing: false };
            (self.list(takes), self.list(Region { within: None, arms: arm + 1, is_missing: false }))
        });
        let arms = arms.collect();
        Explanation {
            arms,
            dismissed: std::mem::take(&mut self.dismissed),
            steps: self.search.state.budget.steps_spent(),
        }
    }

    fn list(&mut self, region: Region) -> Cases {
        self.restart_rounds();
        let mut cases = self.first_case(region);
        self.more_cases(region, &mut cases, MAX_PATTERNS);
        cases
    }
}
