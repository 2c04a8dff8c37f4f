//! What is left to test of the rivals, and what follows from it without a choice.
//!
//! The rows of a branch are the top of one stack, from an index `first` that is passed down. All vectors here
//! are cut back on the way up, so the search does not allocate once they have grown.

use super::query::{Flow, Rival, pay};
use crate::coverage::cost;
use crate::coverage::matrix::{NodeId, PlaceId, Status};
use crate::coverage::value::{PartialValue, Time};

/// The tests of one rival that are still open. The rival matches if they all pass.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    start: u32,
    len: u32,
    weight: u32,
    rival: u32,
}

impl Row {
    /// How many tests it holds, those within others included.
    pub fn weight(&self) -> u32 {
        self.weight
    }

    fn range(&self) -> std::ops::Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }

    /// Rows that each have one of its tests, and so each match more than it does.
    pub fn singly(self) -> impl Iterator<Item = Self> {
        (self.start..self.start + self.len).map(move |start| Self { start, len: 1, ..self })
    }
}

/// The heights of the stacks when a branch began.
#[derive(Clone, Copy)]
pub struct Heights {
    tests: usize,
    units: usize,
}

#[derive(Default)]
pub struct Rows {
    rivals: Vec<Rival>,
    rows: Vec<Row>,
    tests: Vec<NodeId>,
    /// The places narrowed because a rival had one test left, with that rival.
    units: Vec<(PlaceId, u32)>,
}

impl Rows {
    /// Starts again, with a row for each rival that `gather` lists.
    pub fn restart(&mut self, gather: impl FnOnce(&mut Vec<Rival>)) {
        self.rivals.clear();
        self.rows.clear();
        self.tests.clear();
        self.units.clear();
        gather(&mut self.rivals);
        self.tests.extend(self.rivals.iter().map(|rival| rival.root));
        self.rows.extend((0..self.rivals.len() as u32).map(|rival| Row { start: rival, len: 1, weight: 0, rival }));
    }

    pub fn rivals(&self) -> &[Rival] {
        &self.rivals
    }

    pub fn rival_of(&self, row: Row) -> &Rival {
        &self.rivals[row.rival as usize]
    }

    /// The rows of all branches on the way down.
    #[inline]
    pub fn all(&self) -> &[Row] {
        &self.rows
    }

    #[inline]
    pub fn tests_of(&self, row: Row) -> &[NodeId] {
        &self.tests[row.range()]
    }

    /// How many rows and tests are held.
    pub fn held(&self) -> usize {
        self.rows.len() + self.tests.len()
    }

    pub fn push(&mut self, row: Row) {
        self.rows.push(row);
    }

    pub fn extend(&mut self, rows: &[Row]) {
        self.rows.extend_from_slice(rows);
    }

    /// Pushes the rows from `first` on again, with `row` for the one at `index`.
    pub fn repeat_with(&mut self, first: usize, index: usize, row: Row) {
        let end = self.rows.len();
        self.rows.extend_from_within(first..end);
        self.rows[end + index - first] = row;
    }

    pub fn heights(&self) -> Heights {
        Heights { tests: self.tests.len(), units: self.units.len() }
    }

    /// Ends a branch that has no value. A rival that narrowed a blamed place shares the blame.
    pub fn pop(&mut self, value: &mut PartialValue<'_>, first: usize, heights: Heights, since: Time) {
        while self.units.len() > heights.units {
            if let Some((_, rival)) = self.units.pop().filter(|(place, _)| value.is_blamed(*place, since)) {
                self.blame(value, rival);
            }
        }
        self.rows.truncate(first);
        self.tests.truncate(heights.tests);
    }

    pub fn blame_from(&mut self, value: &mut PartialValue<'_>, first: usize) {
        (first..self.rows.len()).for_each(|index| self.blame(value, self.rows[index].rival));
    }

    fn blame(&mut self, value: &mut PartialValue<'_>, rival: u32) {
        let rival = &mut self.rivals[rival as usize];
        if std::mem::replace(&mut rival.blamed_at, value.now()) != value.now() {
            value.blame_pattern(rival.root);
        }
    }

    /// Drops the rows that fail, and makes each row with one test left fail it, until nothing changes.
    /// Gives false if the value must match a rival. Otherwise each row that is left has several tests.
    pub fn propagate(&mut self, value: &mut PartialValue<'_>, first: usize) -> Flow<bool> {
        // Only a row that was last looked at before the latest narrowing can change. Those end at `stale`.
        let mut stale = self.rows.len();
        while stale > first {
            let (mut kept, mut next) = (first, first);
            let mut end = std::mem::replace(&mut stale, first);
            while next < end {
                let row = self.simplify(value, self.rows[next]);
                next += 1;
                let Some(row) = row else { continue };
                match self.tests[row.range()] {
                    [] => {
                        self.blame(value, row.rival);
                        return Flow::Continue(false);
                    }
                    [only] if value.matrix().node(only).is_or() => {
                        self.push_alternatives(value, only, row.rival);
                        end = self.rows.len();
                    }
                    [only] if row.weight == 1 => {
                        let test = value.matrix().node(only);
                        self.units.push((test.place, row.rival));
                        if !value.remove(test.place, test.low, test.high) {
                            return Flow::Continue(false);
                        }
                        pay(value, 0)?;
                        (stale, end) = (kept, self.rows.len());
                    }
                    _ => {
                        self.rows[kept] = row;
                        kept += 1;
                    }
                }
            }
            self.rows.drain(kept..next);
            pay(value, cost::PROPAGATION_PASS + cost::ROW_IN_PASS * (next - first))?;
        }
        Flow::Continue(true)
    }

    fn push_alternatives(&mut self, value: &PartialValue<'_>, choice: NodeId, rival: u32) {
        for &alternative in value.matrix().children(choice) {
            self.rows.push(Row { start: self.tests.len() as u32, len: 1, weight: 0, rival });
            self.tests.push(alternative);
        }
    }

    /// `row` without the tests that pass, or `None` if one fails.
    #[inline]
    fn simplify(&mut self, value: &PartialValue<'_>, row: Row) -> Option<Row> {
        let (matrix, domains, start) = (value.matrix(), value.domains(), self.tests.len());
        let mut weight = 0;
        // Most rows are untouched by the last choice, and keep their run of `tests`.
        let mut changed_from = row.range().end;
        for (index, &id) in row.range().zip(&self.tests[row.range()]) {
            let node = matrix.node(id);
            domains.charge(cost::GLANCE);
            match domains.head(matrix, id, &node) {
                Status::Open => weight += node.weight,
                Status::Fails => return None,
                Status::Matches => {
                    changed_from = index;
                    break;
                }
            }
        }
        if changed_from == row.range().end {
            return Some(Row { weight, ..row });
        }
        self.tests.extend_from_within(row.start as usize..changed_from);
        for index in changed_from..row.range().end {
            let Some(more) = domains.push_open(matrix, &[self.tests[index]], &mut self.tests) else {
                self.tests.truncate(start);
                return None;
            };
            weight += more;
        }
        Some(Row { start: start as u32, len: (self.tests.len() - start) as u32, weight, ..row })
    }
}
