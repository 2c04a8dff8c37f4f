//! The work that one match may still do.
//!
//! Work is counted, never timed, so an answer does not depend on the machine or its load. A step is
//! about a microsecond. The matrix counts in ticks, one for each pattern node that it looks at.

use crate::prolog::Cancel;
use crate::typing::Terms;

const TICKS_PER_STEP: u64 = 128;
const TICKS_PER_TERM: usize = 2;

/// The ticks past the end in which a value that has been found may still be checked.
const GRACE: u64 = 100 * TICKS_PER_STEP;

/// What stopped a query from being decided. When there are several, the greatest is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Limit {
    /// The only values found need a variable of a `forall` outside its scope.
    Forall,
    /// A goal or a matrix is too large to hold.
    Size,
    Depth,
    Engine,
    Steps,
    Cancelled,
}

/// An exact amount of work. In whole steps, it would depend on how far into a step it began.
#[derive(Clone, Copy)]
pub struct Ticks(u64);

impl Ticks {
    pub fn steps(self) -> u64 {
        self.0.div_ceil(TICKS_PER_STEP)
    }
}

#[derive(Debug)]
pub struct Budget {
    spent: u64,
    /// The ticks at which the match must stop, and the current query.
    end: u64,
    pause: u64,
    /// The steps that one Prolog goal may take for now.
    goal_steps: u64,
    cancel: Cancel,
}

impl Budget {
    pub fn new(steps: u64, cancel: Cancel) -> Self {
        let end = steps.saturating_mul(TICKS_PER_STEP);
        Self { spent: 0, end, pause: end, goal_steps: steps, cancel }
    }

    /// Forgets what was spent, and allows `steps`.
    pub fn start_again(&mut self, steps: u64) {
        *self = Self::new(steps, self.cancel.clone());
    }

    pub fn cancel(&self) -> &Cancel {
        &self.cancel
    }

    pub fn steps_spent(&self) -> u64 {
        self.spent.min(self.end).div_ceil(TICKS_PER_STEP)
    }

    pub fn spent(&self) -> Ticks {
        Ticks(self.spent)
    }

    pub fn spent_since(&self, before: Ticks) -> Ticks {
        Ticks(self.spent - before.0)
    }

    pub fn charge_again(&mut self, work: Ticks) {
        self.spent += work.0;
    }

    pub fn steps_left(&self) -> u64 {
        self.end.saturating_sub(self.spent) / TICKS_PER_STEP
    }

    /// Fails once the whole match must stop.
    pub fn check_match(&self) -> Result<(), Limit> {
        if self.cancel.is_set() {
            Err(Limit::Cancelled)
        } else if self.steps_left() == 0 {
            Err(Limit::Steps)
        } else {
            Ok(())
        }
    }

    pub fn is_over(&self) -> bool {
        self.check_match().is_err()
    }

    /// Lets the match go on for `steps` more.
    pub fn extend(&mut self, steps: u64) {
        self.spent = self.spent.min(self.end);
        self.end += steps * TICKS_PER_STEP;
    }

    /// Lets the next query take `steps`, and each of its goals `goal_steps`.
    pub fn allow(&mut self, steps: u64, goal_steps: u64) {
        self.pause = self.end.min(self.spent.saturating_add(steps.saturating_mul(TICKS_PER_STEP)));
        self.goal_steps = goal_steps;
    }

    pub fn goal_steps(&self) -> u64 {
        self.goal_steps.min(self.steps_left())
    }

    /// The same, whatever is left. It tells one round of a match from the next.
    pub fn goal_allowance(&self) -> u64 {
        self.goal_steps
    }

    #[inline]
    pub fn charge(&mut self, ticks: usize) {
        self.spent += ticks as u64;
    }

    pub fn charge_steps(&mut self, steps: u64) {
        self.spent += steps * TICKS_PER_STEP;
    }

    /// Charges the work done in `terms`.
    #[inline]
    pub fn charge_terms(&mut self, terms: &mut Terms<'_>) -> Result<(), Limit> {
        self.charge(TICKS_PER_TERM * terms.take_work());
        if terms.is_full() { Err(Limit::Size) } else { Ok(()) }
    }

    /// The same, within work that goes on past the query's allowance and ends with the match's.
    pub fn pay_for(&mut self, terms: &mut Terms<'_>) -> Result<(), Limit> {
        self.charge_terms(terms)?;
        if self.spent > self.end.saturating_add(GRACE) || self.cancel.is_set() { self.check() } else { Ok(()) }
    }

    #[inline]
    pub fn check(&self) -> Result<(), Limit> {
        if self.cancel.is_set() {
            Err(Limit::Cancelled)
        } else if self.spent > self.pause {
            Err(Limit::Steps)
        } else {
            Ok(())
        }
    }
}
