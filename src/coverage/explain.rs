//! What `explain` adds: the values that each arm takes and leaves, as in Ramsey's classification,
//! and the residuals that types ruled out.

use super::cases::{CaseList, Lister, Region};
use super::matrix::Lines;
use super::search::Searcher;
use super::value::Dismissed;
use crate::typing::TypedArm;

/// Bounds on the arms that are classified, on the patterns in one set, and on the work for all sets.
const MAX_ARMS: usize = 100;
const MAX_PATTERNS: usize = 8;
const MAX_STEPS: u64 = 200_000;

#[derive(Debug)]
pub struct Classification {
    pub arms: Vec<Division>,
    pub dismissed: Vec<Dismissed>,
    pub steps: u64,
}

/// How one arm divides the values that reach it.
#[derive(Debug)]
pub struct Division {
    pub takes: CaseList,
    pub leaves: CaseList,
}

/// Runs after the verdicts and on a budget of its own, so that it changes none of them.
pub fn classify(searcher: &mut Searcher<'_>, arms: &[TypedArm], lines: &Lines) -> Classification {
    let (dismissed, work) = searcher.value_mut().dismissals().finish();
    let budget = searcher.value_mut().budget();
    budget.start_again(MAX_STEPS);
    budget.charge(work);
    let mut list = |region| {
        let lister = Lister::new(searcher, arms, lines, region);
        searcher.restart_rounds();
        let mut cases = lister.first_case(searcher);
        lister.more_cases(searcher, &mut cases, MAX_PATTERNS);
        cases
    };
    let division = |arm| Division { takes: list(Region::TakenBy(arm)), leaves: list(Region::LeftBy(arm)) };
    let arms = (0..arms.len().min(MAX_ARMS)).map(division).collect();
    Classification { arms, dismissed, steps: searcher.value_mut().budget().steps_spent() }
}
