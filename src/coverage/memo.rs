//! Solves a repeated sub-problem once.
//!
//! Different choices often leave the same rows with the same tests, as in a chain of parity checks.
//! A matrix that has no value without the help of types has none wherever it turns up again.

use rustc_hash::FxHashSet;

use super::domains::Status;
use super::matrix::{Kind, NodeId};
use super::search::{Flow, Search};

/// Most questions end within this many branchings, and keep no memo.
const QUIET_BRANCHINGS: u64 = 64;

/// A matrix is remembered only if it took this many, and while the keys take less than this many words.
const WORTH_KEEPING: u64 = 2;
const MAX_WORDS: usize = 4_000_000;

#[derive(Default)]
pub struct Memo {
    refuted: FxHashSet<Box<[u64]>>,
    words: usize,
    branchings: u64,
}

impl Memo {
    pub fn clear(&mut self) {
        *self = Self::default();
    }
}

impl Search<'_> {
    pub(super) fn branch_unless_known(&mut self, first: usize) -> Flow {
        self.memo.branchings += 1;
        if self.memo.branchings <= QUIET_BRANCHINGS
            || self.memo.words > MAX_WORDS
            || self.question.diverges_at.is_some()
        {
            return self.branch(first);
        }
        let key = self.key(first);
        self.state.spend(2 * key.len())?;
        if self.memo.refuted.contains(&key) {
            // Which of them the proof used is forgotten, so all are blamed.
            (first..self.rows.len()).for_each(|row| self.blame_rival(self.rows[row].rival));
            (0..self.state.choices.len()).for_each(|choice| self.state.blame_pattern(self.state.choices[choice]));
            return Ok(());
        }
        let (branchings, conflicts, words) = (self.memo.branchings, self.state.type_conflicts, key.len());
        self.memo.words += words;
        self.branch(first)?;
        if self.state.type_conflicts == conflicts && self.memo.branchings - branchings >= WORTH_KEEPING {
            self.memo.refuted.insert(key);
        } else {
            self.memo.words -= words;
        }
        Ok(())
    }

    /// The tests left in each row, with all that is assumed of their places.
    fn key(&self, first: usize) -> Box<[u64]> {
        let mut rows: Vec<&[NodeId]> = self.rows[first..].iter().map(|row| &self.pending[row.range()]).collect();
        rows.sort_unstable();
        let mut key = Vec::new();
        for row in rows.into_iter().chain([self.state.choices.as_slice()]) {
            key.push(row.len() as u64);
            row.iter().for_each(|&id| self.describe(id, &mut key));
        }
        key.into()
    }

    fn describe(&self, id: NodeId, key: &mut Vec<u64>) {
        let (domains, node) = (&self.state.domains, self.state.matrix.node(id));
        let status = domains.test(&node);
        let holes = if status == Status::Open { domains.holes(node.place) } else { &[] };
        key.push(u64::from(id) << 32 | (holes.len() as u64) << 2 | status as u64);
        if status == Status::Open {
            let (low, high) = domains.bounds(node.place);
            key.push(u64::from(low) << 32 | u64::from(high));
            key.extend(holes);
        } else if status == Status::Matches || node.kind == Kind::Or {
            self.state.matrix.children(id).iter().for_each(|&child| self.describe(child, key));
        }
    }
}
