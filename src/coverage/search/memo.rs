//! Solves a repeated sub-problem once.
//!
//! Different choices often leave the same rows with the same tests, as in a chain of parity checks. Rows that
//! leave no value without the help of types leave none wherever they turn up again.

use rustc_hash::FxHashSet;

use super::rows::Rows;
use crate::coverage::matrix::{NodeId, Status};
use crate::coverage::value::PartialValue;

/// Most queries end within this many branchings, and keep no memo.
const QUIET_BRANCHINGS: u64 = 64;

/// Rows are remembered only if they took this many, and while the keys take less than this many words.
const WORTH_KEEPING: u64 = 2;
const MAX_WORDS: usize = 4_000_000;

#[derive(Default)]
pub struct Memo {
    refuted: FxHashSet<Box<[u64]>>,
    words: usize,
    branchings: u64,
}

/// A sub-problem that is being solved.
pub struct Subproblem {
    key: Box<[u64]>,
    branchings: u64,
    type_conflicts: u64,
}

impl Subproblem {
    pub fn words(&self) -> usize {
        self.key.len()
    }
}

impl Memo {
    /// Counts a branching on the rows from `first` on, and names it if the memo is in use.
    pub fn start(&mut self, value: &PartialValue<'_>, rows: &Rows, first: usize) -> Option<Subproblem> {
        self.branchings += 1;
        if self.branchings <= QUIET_BRANCHINGS || self.words > MAX_WORDS {
            return None;
        }
        let key = key(value, rows, first);
        self.words += key.len();
        Some(Subproblem { key, branchings: self.branchings, type_conflicts: value.type_conflicts() })
    }

    pub fn has_refuted(&self, subproblem: &Subproblem) -> bool {
        self.refuted.contains(&subproblem.key)
    }

    /// Takes note that `subproblem` has no value.
    pub fn finish(&mut self, value: &PartialValue<'_>, subproblem: Subproblem) {
        let needed_types = value.type_conflicts() != subproblem.type_conflicts;
        if !needed_types && self.branchings - subproblem.branchings >= WORTH_KEEPING {
            self.refuted.insert(subproblem.key);
        } else {
            self.words -= subproblem.words();
        }
    }
}

/// The tests left in each row and in the value's choices, with all that is assumed of their places.
fn key(value: &PartialValue<'_>, rows: &Rows, first: usize) -> Box<[u64]> {
    let mut tests: Vec<&[NodeId]> = rows.all()[first..].iter().map(|&row| rows.tests_of(row)).collect();
    tests.sort_unstable();
    let mut key = Vec::new();
    for row in tests.into_iter().chain([value.choices()]) {
        key.push(row.len() as u64);
        row.iter().for_each(|&id| describe(value, id, &mut key));
    }
    key.into()
}

fn describe(value: &PartialValue<'_>, id: NodeId, key: &mut Vec<u64>) {
    let (domains, node) = (value.domains(), value.matrix().node(id));
    let status = domains.test(&node);
    let holes = if status == Status::Open { domains.holes(node.place) } else { &[] };
    key.push(u64::from(id) << 32 | (holes.len() as u64) << 2 | status as u64);
    if status == Status::Open {
        let (low, high) = domains.bounds(node.place);
        key.push(u64::from(low) << 32 | u64::from(high));
        key.extend(holes);
    } else if status == Status::Matches || node.is_or() {
        value.matrix().children(id).iter().for_each(|&child| describe(value, child, key));
    }
}
