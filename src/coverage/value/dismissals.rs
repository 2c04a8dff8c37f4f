//! The residuals that types have ruled out, for `explain`.

use crate::inhabitation::Reason;
use crate::typing::Sketch;

/// How many one query records, and how many one match keeps.
const MAX_RECENT: usize = 24;
const MAX_KEPT: usize = 64;

/// How many nodes the reasons of one match may take to write.
const MAX_WORK: usize = 2_000_000;

#[derive(Debug, PartialEq)]
pub struct Dismissed {
    /// The arm that it was left for, or `None` if no arm matches it.
    pub arm: Option<usize>,
    pub residual: Sketch,
    pub reason: Reason,
}

#[derive(Default)]
pub struct Dismissals {
    is_wanted: bool,
    recent: Vec<(Sketch, Reason)>,
    kept: Vec<Dismissed>,
    /// It is counted apart, since an explanation must not change what the budget allows.
    work: usize,
}

impl Dismissals {
    pub fn new(is_wanted: bool) -> Self {
        Self { is_wanted, ..Self::default() }
    }

    pub fn has_room(&self) -> bool {
        self.is_wanted && self.recent.len() < MAX_RECENT && self.work < MAX_WORK
    }

    pub fn record(&mut self, residual: Sketch, reason: Reason, work: usize) {
        self.work += work + residual.size() + reason.size();
        let entry = (residual, reason);
        if !self.recent.contains(&entry) {
            self.recent.push(entry);
        }
    }

    /// Keeps the recent ones, as left for `arm`.
    pub fn keep_recent(&mut self, arm: Option<usize>) {
        for (residual, reason) in self.recent.drain(..) {
            let dismissed = Dismissed { arm, residual, reason };
            if self.kept.len() < MAX_KEPT && !self.kept.contains(&dismissed) {
                self.kept.push(dismissed);
            }
        }
    }

    pub fn forget_recent(&mut self) {
        self.recent.clear();
    }

    /// Records no more. Gives those that were kept, and the work on them.
    pub fn finish(&mut self) -> (Vec<Dismissed>, usize) {
        let Self { kept, work, .. } = std::mem::take(self);
        (kept, work)
    }
}
