//! Choosing a place to split, and sorting the rows by what they test there.

use std::ops::Range;

use smallvec::SmallVec;

use super::rows::{Row, Rows};
use crate::coverage::cost;
use crate::coverage::matrix::{Case, Node, NodeId, PlaceId, Status};
use crate::coverage::value::PartialValue;

/// How much more a test counts in the lightest rows than in the next lightest.
const LIGHTEST_SCORE: u64 = 5;

/// The cases that one test accepts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Run {
    pub low: Case,
    pub high: Case,
    /// The index of the test's row, if that can match in no other way.
    row: Option<u32>,
}

/// One place of a branch's rows. It stands on top of the stacks of [`Columns`].
pub struct Column {
    pub place: PlaceId,
    runs: Range<usize>,
    wild: Range<usize>,
}

#[derive(Default)]
pub struct Columns {
    scores: Vec<u64>,
    scored: Vec<PlaceId>,
    runs: Vec<Run>,
    /// The rows that may match whatever the case, which every branch keeps.
    wild: Vec<Row>,
}

impl Columns {
    pub fn clear(&mut self) {
        self.runs.clear();
        self.wild.clear();
    }

    /// The place that the most nearly decided rows test most. Splitting it soon leaves rows with one
    /// test, which need no branch.
    pub fn best_place(&mut self, value: &PartialValue<'_>, rows: &Rows, first: usize, least: u32) -> Option<PlaceId> {
        let matrix = value.matrix();
        self.scores.resize(matrix.places().len(), 0);
        for &row in rows.all()[first..].iter().filter(|row| row.weight() - least <= 1) {
            value.charge(cost::SCORE_TEST * rows.tests_of(row).len());
            for (position, &id) in rows.tests_of(row).iter().enumerate() {
                let Some(test) = value.domains().first_open(matrix, id) else { continue };
                // A column whose type the tests to its left decide must wait for them.
                if position == 0 || matrix.place(test.place).has_known_type {
                    let score = &mut self.scores[test.place as usize];
                    self.scored.extend((*score == 0).then_some(test.place));
                    *score += if row.weight() == least { LIGHTEST_SCORE } else { 1 };
                }
            }
        }
        let scores = self.scored.drain(..).map(|place| (place, std::mem::take(&mut self.scores[place as usize])));
        scores.reduce(|best, next| if next.1 > best.1 { next } else { best }).map(|(place, _)| place)
    }

    /// Sorts the rows from `first` on by their tests at `place`.
    pub fn push(&mut self, value: &PartialValue<'_>, rows: &Rows, first: usize, place: PlaceId) -> Column {
        let (runs, wild) = (self.runs.len(), self.wild.len());
        for (index, &row) in rows.all().iter().enumerate().skip(first) {
            let own = self.runs.len();
            value.charge(cost::GLANCE * rows.tests_of(row).len());
            if rows.tests_of(row).iter().fold(false, |needs, &id| self.push_runs(value, id, place) | needs) {
                self.runs[own..].iter_mut().for_each(|run| run.row = Some(index as u32));
            } else {
                self.wild.push(row);
            }
        }
        self.runs[runs..].sort_unstable();
        value.charge(cost::SORT_RUN * (self.runs.len() - runs));
        Column { place, runs: runs..self.runs.len(), wild: wild..self.wild.len() }
    }

    pub fn pop(&mut self, column: &Column) {
        debug_assert_eq!((column.runs.end, column.wild.end), (self.runs.len(), self.wild.len()), "it is on top");
        self.runs.truncate(column.runs.start);
        self.wild.truncate(column.wild.start);
    }

    /// By their first cases.
    pub fn runs(&self, column: &Column) -> &[Run] {
        &self.runs[column.runs.clone()]
    }

    pub fn wild_rows(&self, column: &Column) -> &[Row] {
        &self.wild[column.wild.clone()]
    }

    /// Pushes the open tests of `id` on `place`. Tells whether `id` fails unless one of them passes.
    #[inline]
    fn push_runs(&mut self, value: &PartialValue<'_>, id: NodeId, place: PlaceId) -> bool {
        let node = value.matrix().node(id);
        // In a wide row nearly every test is a leaf at some other place.
        (node.place == place || node.edge_count > 0) && self.push_runs_within(value, id, node, place)
    }

    fn push_runs_within(&mut self, value: &PartialValue<'_>, id: NodeId, node: Node, place: PlaceId) -> bool {
        let children = value.matrix().children(id).iter().copied();
        let mut push = |child| {
            value.charge(cost::GLANCE);
            self.push_runs(value, child, place)
        };
        match value.domains().test(&node) {
            _ if node.is_or() => {
                children.fold(true, |all, child| all & (value.status(child) == Status::Fails || push(child)))
            }
            Status::Matches => children.fold(false, |any, child| any | push(child)),
            Status::Open if node.place == place => {
                self.runs.push(Run { low: node.low, high: node.high, row: None });
                true
            }
            Status::Open | Status::Fails => false,
        }
    }
}

/// Goes over the runs of a column from left to right, one stretch of cases at a time. The same runs hold all
/// cases of a stretch.
#[derive(Default)]
pub struct Sweep {
    next: usize,
    open: SmallVec<[Run; 32]>,
    last: Option<Case>,
}

impl Sweep {
    /// The first and last case of the next stretch. `runs` must be the same each time.
    pub fn next_stretch(&mut self, runs: &[Run]) -> Option<(Case, Case)> {
        self.open.retain(|run| Some(run.high) > self.last);
        let low = if self.open.is_empty() { runs.get(self.next)?.low } else { self.last? + 1 };
        while let Some(&run) = runs.get(self.next).filter(|run| run.low == low) {
            self.open.push(run);
            self.next += 1;
        }
        let before_next = runs.get(self.next).map_or(Case::MAX, |run| run.low - 1);
        let high = self.open.iter().map(|run| run.high).fold(before_next, Case::min);
        self.last = Some(high);
        Some((low, high))
    }

    /// How many runs hold the stretch.
    pub fn width(&self) -> usize {
        self.open.len()
    }

    /// The indexes of the rows that need one of those runs, each once.
    pub fn rows(&mut self) -> impl Iterator<Item = usize> {
        self.open.sort_unstable_by_key(|run| run.row);
        self.open.chunk_by(|a, b| a.row == b.row).filter_map(|same| Some(same[0].row? as usize))
    }
}
