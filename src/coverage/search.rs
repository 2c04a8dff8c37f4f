//! The one traversal: is there a value that matches these patterns and none of those?
//!
//! That is Maranget's usefulness. Exhaustiveness, dead arms, dead alternatives, missing cases and
//! covering sets are all this question with other patterns. The search narrows places until no rival
//! row can match, and hands that residual on to be typed; if it is empty, the search goes on.

use super::domains::Status;
use super::index::Index;
use super::matrix::{Kind, NodeId, PlaceId, ROOT};
use super::memo::Memo;
use super::state::{Mark, State, Time};
use crate::inhabitation::{Limit, Oracle, Witness};
use crate::stack;

/// How many rows, pending tests and changes to undo the search may hold at once.
const MAX_HELD: usize = 2_000_000;

/// With fewer rows than this a guess saves nothing.
const WORTH_A_GUESS: usize = 8;

/// Why a search ends before it has tried everything. `Ok(())` means that the branch has no value.
#[derive(Clone, Copy, Debug)]
pub enum Stop {
    Found,
    Limit(Limit),
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

pub type Flow = Result<(), Stop>;

#[derive(Clone, Copy, Debug, Default)]
pub struct Question {
    /// Whether to ignore what types rule out.
    pub untyped: bool,
    /// How many arms the value meets, from the first. None of them may diverge on it.
    pub evaluated: usize,
    /// The exception: the test at which the last of those arms must diverge.
    pub diverges_at: Option<NodeId>,
    pub wants_witness: bool,
    /// Whether a residual that cannot be decided counts as found.
    pub accepts_undecided: bool,
    /// Whether to try the cases that patterns name before the rest.
    pub named_first: bool,
}

#[derive(Debug)]
pub enum Answer {
    /// The state holds the value until the next question.
    Found,
    /// Proved, with or without the help of types.
    Refuted {
        by_types: bool,
    },
    Unknown(Limit),
}

/// A pattern that the value must not match.
#[derive(Clone, Copy, Debug)]
pub struct Rival {
    pub root: NodeId,
    /// The line that it is, where that matters to the caller.
    pub line: Option<u32>,
    pub blamed_at: Time,
}

impl Rival {
    pub fn new(root: NodeId, line: Option<u32>) -> Self {
        Self { root, line, blamed_at: 0 }
    }
}

/// What is left to test of a rival: a run of `Search::pending`.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub start: u32,
    pub len: u32,
    pub weight: u32,
    pub rival: u32,
}

impl Row {
    pub fn range(&self) -> std::ops::Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }
}

/// All vectors here are stacks that are cut back on the way up, so the search does not allocate
/// once they have grown.
pub struct Search<'e> {
    pub state: State<'e>,
    pub oracle: Oracle<'e>,
    pub question: Question,
    pub rivals: Vec<Rival>,
    /// Missing cases that count as further arms.
    pub pasted: Vec<NodeId>,
    /// For each or-alternative, whether a value is known to take it.
    pub taken: Vec<bool>,
    /// What the last residual found came with, if a witness was wanted.
    pub witness: Option<Result<Witness, Limit>>,
    pub(super) undecided: Option<Limit>,
    /// The matrix of a branch is the top of this stack, from an index that is passed down.
    pub(super) rows: Vec<Row>,
    pub(super) pending: Vec<NodeId>,
    /// The places narrowed because a rival had one test left, with that rival.
    units: Vec<(PlaceId, u32)>,
    pub(super) scratch: super::branch::Scratch,
    pub(super) active: Vec<PlaceId>,
    pub(super) memo: Memo,
    /// The patterns that no well-typed value matches, which are rivals in every question.
    ill_typed: Index,
    start: Mark,
}

impl<'e> Search<'e> {
    pub fn new(state: State<'e>, oracle: Oracle<'e>, alternatives: usize) -> Self {
        let (question, rivals, pasted, witness, undecided, rows, pending, units, scratch, active, memo) =
            Default::default();
        let (start, taken) = (state.mark(), vec![false; alternatives]);
        let mut ill_typed = Index::new();
        state.told.ill_typed().for_each(|root| ill_typed.insert(&state.matrix, root, root));
        Self {
            state,
            oracle,
            question,
            rivals,
            pasted,
            taken,
            witness,
            undecided,
            rows,
            pending,
            units,
            scratch,
            active,
            memo,
            ill_typed,
            start,
        }
    }

    /// Forgets the value that the last question found.
    pub fn reset(&mut self) {
        self.state.undo(self.start);
    }

    /// Looks for a value that matches all of `wanted`, and none of the rivals that `gather` lists. That
    /// may leave out any which cannot match in the state that it is given, and tells its work.
    pub fn ask(
        &mut self,
        question: Question,
        wanted: &[NodeId],
        gather: impl FnOnce(&State<'e>, &mut Vec<Rival>) -> usize,
    ) -> Answer {
        self.reset();
        (self.question, self.state.is_typed, self.witness, self.undecided) = (question, !question.untyped, None, None);
        self.rivals.clear();
        let conflicts = self.state.type_conflicts;
        match self.run(wanted, gather) {
            _ if self.state.terms.is_full() => Answer::Unknown(Limit::Size),
            Err(Stop::Found) => Answer::Found,
            Err(Stop::Limit(limit)) => Answer::Unknown(limit),
            Ok(()) => self
                .undecided
                .map_or(Answer::Refuted { by_types: self.state.type_conflicts > conflicts }, Answer::Unknown),
        }
    }

    fn run(&mut self, wanted: &[NodeId], gather: impl FnOnce(&State<'e>, &mut Vec<Rival>) -> usize) -> Flow {
        self.state.spend(32)?;
        self.state.tick();
        if !wanted.iter().all(|&pattern| self.state.require(pattern)) {
            return Ok(());
        }
        if let Some(test) = self.question.diverges_at {
            self.state.domains.make_undefined(self.state.matrix.node(test).place);
        } else if self.state.matrix.arms.is_empty() {
            // A match with no arms forces its scrutinee.
            let wildcard = self.state.matrix.add(super::matrix::Node::unconditional(Kind::Peek, ROOT), &[]);
            self.state.force(ROOT, wildcard);
        }
        let work = gather(&self.state, &mut self.rivals)
            + self.ill_typed.overlapping(&self.state.domains, |root| self.rivals.push(Rival::new(root, None)));
        self.state.budget.charge(work);
        self.rows.clear();
        self.pending.clear();
        self.units.clear();
        self.scratch.clear();
        self.memo.clear();
        self.pending.extend(self.rivals.iter().map(|rival| rival.root));
        self.rows.extend((0..self.rivals.len() as u32).map(|rival| Row { start: rival, len: 1, weight: 0, rival }));
        self.explore(0, true)
    }

    /// Searches the matrix `rows[first..]`, and pops it.
    pub(super) fn explore(&mut self, first: usize, is_top: bool) -> Flow {
        let (mark, since, units, pending) =
            (self.state.mark(), self.state.tick(), self.units.len(), self.pending.len());
        if self.rows.len() + pending + self.state.domains.checkpoint() > MAX_HELD {
            return Err(Limit::Size.into());
        }
        if self.propagate(first)? {
            if is_top && self.rows.len() >= WORTH_A_GUESS {
                self.guess()?;
            }
            stack::grow(|| {
                if self.rows.len() == first { self.choose_alternatives(0) } else { self.branch_unless_known(first) }
            })?;
        }
        while self.units.len() > units {
            if let Some((_, rival)) = self.units.pop().filter(|(place, _)| self.state.is_blamed(*place, since)) {
                self.blame_rival(rival);
            }
        }
        self.rows.truncate(first);
        self.pending.truncate(pending);
        self.state.undo(mark);
        Ok(())
    }

    pub(super) fn blame_rival(&mut self, rival: u32) {
        let (rival, now) = (&mut self.rivals[rival as usize], self.state.now());
        if std::mem::replace(&mut rival.blamed_at, now) != now {
            self.state.blame_pattern(rival.root);
        }
    }

    /// Drops the rows that fail, and makes each row with one test left fail it, until nothing changes.
    /// Gives false if the value must match a rival.
    fn propagate(&mut self, first: usize) -> Result<bool, Limit> {
        loop {
            let units = self.units.len();
            let (mut kept, mut next) = (first, first);
            while next < self.rows.len() {
                let row = self.simplify(self.rows[next]);
                next += 1;
                let Some(row) = row else { continue };
                match self.pending[row.range()] {
                    [] => {
                        self.blame_rival(row.rival);
                        return Ok(false);
                    }
                    [only] if self.state.matrix.node(only).kind == Kind::Or => self.push_alternatives(only, row.rival),
                    [only] if row.weight == 1 => {
                        let test = self.state.matrix.node(only);
                        self.units.push((test.place, row.rival));
                        if !self.state.remove(test.place, test.low, test.high) {
                            return Ok(false);
                        }
                        self.state.spend(0)?;
                    }
                    _ => {
                        self.rows[kept] = row;
                        kept += 1;
                    }
                }
            }
            self.rows.truncate(kept);
            self.state.spend(16 + 2 * (next - first))?;
            if self.units.len() == units || kept == first {
                return Ok(self.choices_stay_possible());
            }
        }
    }

    fn push_alternatives(&mut self, choice: NodeId, rival: u32) {
        for &alternative in self.state.matrix.children(choice) {
            self.rows.push(Row { start: self.pending.len() as u32, len: 1, weight: 0, rival });
            self.pending.push(alternative);
        }
    }

    fn choices_stay_possible(&mut self) -> bool {
        let state = &mut self.state;
        let failed =
            state.choices.iter().copied().find(|&choice| state.domains.pattern(&state.matrix, choice) == Status::Fails);
        failed.inspect(|&choice| state.blame_pattern(choice)).is_none()
    }

    /// `row` without the tests that pass, or `None` if one fails.
    #[inline]
    fn simplify(&mut self, row: Row) -> Option<Row> {
        let (matrix, domains, start) = (&self.state.matrix, &self.state.domains, self.pending.len());
        let mut weight = 0;
        // Most rows are untouched by the last choice, and keep their run of `pending`.
        let mut changed_from = row.range().end;
        for (index, &id) in row.range().zip(&self.pending[row.range()]) {
            let node = &matrix.nodes[id as usize];
            self.state.budget.charge(1);
            match domains.head(matrix, id, node) {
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
        self.pending.extend_from_within(row.start as usize..changed_from);
        for index in changed_from..row.range().end {
            let Some(more) = domains.push_open(matrix, &[self.pending[index]], &mut self.pending) else {
                self.pending.truncate(start);
                return None;
            };
            weight += more;
        }
        Some(Row { start: start as u32, len: (self.pending.len() - start) as u32, weight, ..row })
    }

    /// Tries to fail each row at its first open test, in one pass. That settles the usual useful arm,
    /// for which the search would take one pass for each row.
    fn guess(&mut self) -> Flow {
        let (mark, undecided) = (self.state.mark(), self.undecided);
        let all_fail = (0..self.rows.len()).all(|row| self.make_fail(self.rivals[self.rows[row].rival as usize].root));
        self.state.spend(0)?;
        if all_fail && self.choices_stay_possible() {
            self.choose_alternatives(0)?;
        }
        self.undecided = undecided;
        self.state.undo(mark);
        Ok(())
    }

    fn make_fail(&mut self, pattern: NodeId) -> bool {
        const MAX_TESTS: usize = 4;
        let state = &mut self.state;
        for _ in 0..MAX_TESTS {
            if state.domains.pattern(&state.matrix, pattern) == Status::Fails {
                return true;
            }
            if !state
                .domains
                .first_open(&state.matrix, pattern)
                .is_some_and(|test| state.remove(test.place, test.low, test.high))
            {
                break;
            }
        }
        false
    }

    /// With no rival left, picks an alternative for each or-pattern that the value must match.
    fn choose_alternatives(&mut self, next: usize) -> Flow {
        let Some(&choice) = self.state.choices.get(next) else { return self.evaluate_arms(0) };
        let node = self.state.matrix.node(choice);
        // Those not yet seen in use come first, so that one value shows many to be useful.
        for wants_taken in [false, true] {
            for edge in node.edges() {
                let id = self.state.matrix.edges[edge];
                if self.state.matrix.origin(id).alternative.is_some_and(|it| self.taken[it as usize]) != wants_taken {
                    continue;
                }
                let (mark, since) = (self.state.mark(), self.state.tick());
                self.state.spend(8)?;
                if self.state.require(id) {
                    stack::grow(|| self.choose_alternatives(next + 1))?;
                }
                self.state.undo(mark);
                if !self.state.is_blamed(node.place, since) {
                    return Ok(());
                }
            }
        }
        Ok(())
    }
}
