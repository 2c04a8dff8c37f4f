//! The values that are known not to occur, before any arm is tried.

use crate::coverage::matrix::{NodeId, Promise, Told};
use crate::typing::TypedSet;

pub struct Foreknowledge<'e> {
    pub told: Told,
    pub sets: &'e [TypedSet],
    pub promises: Vec<Promise>,
    /// The arm before the first, for what `given` and `equations` rule out.
    pub ruled_out: Option<NodeId>,
}

impl Foreknowledge<'_> {
    /// The patterns that no value matches.
    pub fn impossible(&self) -> impl Iterator<Item = NodeId> {
        self.told.ill_typed().chain(self.ruled_out).chain(self.promises.iter().map(|promise| promise.broken))
    }
}
