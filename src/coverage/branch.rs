//! Choosing a column, and splitting the matrix on it.

use smallvec::SmallVec;

use super::domains::Status;
use super::matrix::{Case, Kind, Node, NodeId, PlaceId};
use super::search::{Flow, Row, Search};

/// A run of cases that a row tests for. The row's index is given if it can match no other way.
type Entry = (Case, Case, Option<u32>);

#[derive(Default)]
pub struct Scratch {
    scores: Vec<u64>,
    scored: Vec<PlaceId>,
    entries: Vec<Entry>,
    /// The rows that every branch keeps.
    wild: Vec<Row>,
}

impl Scratch {
    pub fn clear(&mut self) {
        self.entries.clear();
        self.wild.clear();
    }
}

impl Search<'_> {
    /// Searches the matrix `rows[first..]`, in which every row has several tests left.
    pub(super) fn branch(&mut self, first: usize) -> Flow {
        let Some(lightest) = (first..self.rows.len()).min_by_key(|&index| self.rows[index].weight) else {
            return Ok(());
        };
        let row = self.rows[lightest];
        let only_choices = self.pending[row.range()].iter().all(|&id| self.state.matrix.node(id).kind == Kind::Or);
        match self.best_place(first, row.weight) {
            Some(place) if !(only_choices && row.len as usize > self.rows.len() - first) => {
                self.split_place(first, place)
            }
            _ => self.split_row(first, lightest),
        }
    }

    /// The place that the most nearly decided rows test most. Splitting it soon leaves rows with one
    /// test, which need no branch.
    fn best_place(&mut self, first: usize, least_weight: u32) -> Option<PlaceId> {
        let (state, scratch) = (&mut self.state, &mut self.scratch);
        scratch.scores.resize(state.matrix.places.len(), 0);
        for row in self.rows[first..].iter().filter(|row| row.weight - least_weight <= 1) {
            state.budget.charge(2 * row.len as usize);
            for (position, &id) in self.pending[row.range()].iter().enumerate() {
                let Some(test) = state.domains.first_open(&state.matrix, id) else { continue };
                // A column whose type the tests to its left decide must wait for them.
                if position == 0 || state.matrix.place(test.place).has_known_type {
                    let score = &mut scratch.scores[test.place as usize];
                    scratch.scored.extend((*score == 0).then_some(test.place));
                    *score += if row.weight == least_weight { 5 } else { 1 };
                }
            }
        }
        let scores = scratch.scored.drain(..).map(|place| (place, std::mem::take(&mut scratch.scores[place as usize])));
        scores.reduce(|best, next| if next.1 > best.1 { next } else { best }).map(|(place, _)| place)
    }

    /// A row of many or-patterns fails if one of them does. Trying each in turn takes as many
    /// branches as there are, where splitting their places would multiply them out.
    fn split_row(&mut self, first: usize, index: usize) -> Flow {
        let (row, end) = (self.rows[index], self.rows.len());
        for start in row.start..row.start + row.len {
            let since = self.state.tick();
            self.rows.extend_from_within(first..end);
            self.rows[end + index - first] = Row { start, len: 1, ..row };
            self.explore(end, false)?;
            if self.rivals[row.rival as usize].blamed_at < since {
                break;
            }
        }
        Ok(())
    }

    /// One branch for the cases that no row tests, and one for each run of cases that the same rows do.
    fn split_place(&mut self, first: usize, place: PlaceId) -> Flow {
        let (entries, wild) = (self.scratch.entries.len(), self.scratch.wild.len());
        for index in first..self.rows.len() {
            let (row, own) = (self.rows[index], self.scratch.entries.len());
            if row.range().fold(false, |needs, at| self.push_tests(self.pending[at], place) | needs) {
                self.scratch.entries[own..].iter_mut().for_each(|entry| entry.2 = Some(index as u32));
            } else {
                self.scratch.wild.push(row);
            }
        }
        self.scratch.entries[entries..].sort_unstable();
        self.state.spend(8 * (self.scratch.entries.len() - entries))?;

        // The default branch has the fewest rows, and if it fails without blaming this place, all do.
        let order = if self.question.named_first { [true, false] } else { [false, true] };
        for named in order {
            let settled = if named {
                self.named_branches(place, entries, wild)?
            } else {
                self.default_branch(place, entries, wild)?
            };
            if settled {
                break;
            }
        }
        self.scratch.entries.truncate(entries);
        self.scratch.wild.truncate(wild);
        Ok(())
    }

    /// Pushes the open tests of `id` on `place`. Tells whether `id` fails unless one of them passes.
    #[inline]
    fn push_tests(&mut self, id: NodeId, place: PlaceId) -> bool {
        let node = &self.state.matrix.nodes[id as usize];
        self.state.budget.charge(1);
        // In a wide row nearly every test is a leaf at some other place.
        (node.place == place || node.edge_count > 0) && self.push_tests_of(*node, place)
    }

    fn push_tests_of(&mut self, node: Node, place: PlaceId) -> bool {
        match (node.kind, self.state.domains.test(&node)) {
            (Kind::Or, _) => node.edges().fold(true, |all, edge| {
                let (state, alternative) = (&self.state, self.state.matrix.edges[edge]);
                all & (state.domains.pattern(&state.matrix, alternative) == Status::Fails
                    || self.push_tests(alternative, place))
            }),
            (_, Status::Open) if node.place == place => {
                self.scratch.entries.push((node.low, node.high, None));
                true
            }
            (_, Status::Matches) => {
                node.edges().fold(false, |any, edge| any | self.push_tests(self.state.matrix.edges[edge], place))
            }
            _ => false,
        }
    }

    /// Tells whether its failure settles the other branches too.
    fn default_branch(&mut self, place: PlaceId, entries: usize, wild: usize) -> Result<bool, super::search::Stop> {
        let (mark, since) = (self.state.mark(), self.state.tick());
        let mut tested = entries..self.scratch.entries.len();
        if tested.all(|entry| self.state.remove(place, self.scratch.entries[entry].0, self.scratch.entries[entry].1)) {
            let first = self.rows.len();
            self.rows.extend_from_slice(&self.scratch.wild[wild..]);
            self.explore(first, false)?;
        }
        self.state.undo(mark);
        Ok(!self.state.is_blamed(place, since))
    }

    /// Sweeps the sorted entries from left to right, with a branch for each stretch on which the same
    /// ones are open.
    fn named_branches(&mut self, place: PlaceId, mut next: usize, wild: usize) -> Result<bool, super::search::Stop> {
        let end = self.scratch.entries.len();
        let mut open: SmallVec<[Entry; 32]> = SmallVec::new();
        let mut low = 0;
        while next < end || !open.is_empty() {
            if open.is_empty() {
                low = self.scratch.entries[next].0;
            }
            while next < end && self.scratch.entries[next].0 == low {
                open.push(self.scratch.entries[next]);
                next += 1;
            }
            let before_next = if next < end { self.scratch.entries[next].0 - 1 } else { Case::MAX };
            let high = open.iter().map(|entry| entry.1).fold(before_next, Case::min);
            self.state.spend(4 * open.len())?;
            if self.state.domains.first_in(place, low, high).is_some() {
                let (mark, since) = (self.state.mark(), self.state.tick());
                if self.state.keep(place, low, high) {
                    let first = self.rows.len();
                    open.sort_unstable_by_key(|entry| entry.2);
                    for same_row in open.chunk_by(|a, b| a.2 == b.2) {
                        self.rows.extend(same_row[0].2.map(|index| self.rows[index as usize]));
                    }
                    self.rows.extend_from_slice(&self.scratch.wild[wild..]);
                    self.explore(first, false)?;
                }
                self.state.undo(mark);
                if !self.state.is_blamed(place, since) {
                    return Ok(true);
                }
            }
            open.retain(|entry| entry.1 > high);
            low = high + 1;
        }
        Ok(false)
    }
}
