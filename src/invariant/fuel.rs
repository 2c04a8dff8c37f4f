//! The work that one search for an invariant may do.

/// A tick is about one visit of a node or of a coefficient.
const TICKS_PER_STEP: u64 = 256;

/// How many ticks pass between two looks at whether anybody still waits.
const TICKS_PER_LOOK: u64 = 1 << 18;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfFuel;

pub struct Fuel<'f> {
    burnt: u64,
    all: u64,
    is_cancelled: &'f dyn Fn() -> bool,
}

impl<'f> Fuel<'f> {
    pub fn new(steps: u64, is_cancelled: &'f dyn Fn() -> bool) -> Self {
        Self { burnt: 0, all: steps.saturating_mul(TICKS_PER_STEP), is_cancelled }
    }

    pub fn steps_burnt(&self) -> u64 {
        self.burnt.div_ceil(TICKS_PER_STEP)
    }

    /// Pays for work that has been done.
    pub(super) fn burn(&mut self, ticks: usize) -> Result<(), OutOfFuel> {
        let before = self.burnt;
        self.burnt = before.saturating_add(ticks as u64);
        let looks = before / TICKS_PER_LOOK != self.burnt / TICKS_PER_LOOK;
        if self.burnt > self.all || (looks && (self.is_cancelled)()) { Err(OutOfFuel) } else { Ok(()) }
    }

    /// Fails, at no cost, if work of this size could not be paid for.
    pub(super) fn afford(&self, ticks: usize) -> Result<(), OutOfFuel> {
        if self.burnt.saturating_add(ticks as u64) > self.all { Err(OutOfFuel) } else { Ok(()) }
    }
}
