//! Which places had a share in a failure.
//!
//! Blame is what keeps the search from repeating itself. When a branch has no value and its own choice gets
//! no blame, the other branches would fail the same way, so they are skipped. With the default branch first
//! this is Maranget's rule for absent constructors, in a form that stays true under GADTs: a constructor that
//! is impossible by its type does blame its place.

use crate::coverage::cost;
use crate::coverage::matrix::{Matrix, NodeId, PlaceId};
use crate::inhabitation::Budget;

/// A reading of the blame clock. It starts at zero, which means never.
pub type Time = u64;

pub struct Blame {
    now: Time,
    blamed_at: Vec<Time>,
}

impl Blame {
    pub fn new(matrix: &Matrix) -> Self {
        Self { now: 0, blamed_at: vec![0; matrix.places().len()] }
    }

    /// Adds the places that `matrix` has gained.
    pub fn catch_up(&mut self, matrix: &Matrix) {
        self.blamed_at.resize(matrix.places().len(), 0);
    }

    /// Starts a stretch of the search whose blame can be told from earlier blame.
    pub fn tick(&mut self) -> Time {
        self.now += 1;
        self.now
    }

    pub fn now(&self) -> Time {
        self.now
    }

    pub fn is_on(&self, place: PlaceId, since: Time) -> bool {
        self.blamed_at[place as usize] >= since
    }

    /// A place exists only by the choices above it, so they share its blame.
    pub fn place(&mut self, matrix: &Matrix, place: PlaceId, budget: &mut Budget) {
        let mut next = Some(place);
        while let Some(place) = next.filter(|&place| self.blamed_at[place as usize] != self.now) {
            self.blamed_at[place as usize] = self.now;
            budget.charge(cost::GLANCE);
            next = matrix.place(place).parent;
        }
    }

    /// Blames each place that `pattern` looks at.
    pub fn pattern(&mut self, matrix: &Matrix, pattern: NodeId, budget: &mut Budget) {
        self.place(matrix, matrix.node(pattern).place, budget);
        budget.charge(cost::GLANCE);
        matrix.children(pattern).iter().for_each(|&child| self.pattern(matrix, child, budget));
    }
}
