//! Narrows places until no rival can match.
//!
//! Each branch first draws what follows without a choice, and then splits one place, or one row. A branch that
//! has no value lays blame, and if none falls on its own choice, its siblings are skipped.

use super::columns::{Column, Columns, Sweep};
use super::memo::Memo;
use super::query::{Flow, Halt, NO_VALUE, Query, pay};
use super::residual::Completion;
use super::rows::Rows;
use crate::coverage::cost;
use crate::coverage::matrix::{NodeId, PlaceId, Status};
use crate::coverage::value::PartialValue;
use crate::inhabitation::Limit;
use crate::stack;

/// How many rows, tests and changes to undo the search may hold at once.
const MAX_HELD: usize = 2_000_000;

/// With fewer rows than this a guess saves nothing. It gives up on a row after this many of its tests.
const WORTH_A_GUESS: usize = 8;
const MAX_GUESSED_TESTS: usize = 4;

/// What the failure of some branches of a place means for its other branches.
#[derive(PartialEq, Eq)]
enum Siblings {
    /// The place got no blame, so they would fail in the same way.
    Fail,
    MayDiffer,
}

pub struct Traversal<'t, 'c, 'e> {
    query: &'t Query<'t>,
    value: &'t mut PartialValue<'e>,
    rows: &'t mut Rows,
    columns: &'t mut Columns,
    completion: &'t mut Completion<'c, 'e>,
    memo: Memo,
}

impl<'t, 'c, 'e> Traversal<'t, 'c, 'e> {
    /// Looks for a value within `value` that matches none of `rows`. `columns` is only room to work in.
    pub fn run(
        query: &'t Query<'t>,
        value: &'t mut PartialValue<'e>,
        rows: &'t mut Rows,
        columns: &'t mut Columns,
        completion: &'t mut Completion<'c, 'e>,
    ) -> Flow {
        columns.clear();
        Self { query, value, rows, columns, completion, memo: Memo::default() }.explore_with(0, Self::guess)
    }

    /// Searches the rows from `first` on, and pops them.
    fn explore(&mut self, first: usize) -> Flow {
        self.explore_with(first, |_| NO_VALUE)
    }

    /// The same, trying `shortcut` before the first choice.
    #[inline]
    fn explore_with(&mut self, first: usize, shortcut: impl FnOnce(&mut Self) -> Flow) -> Flow {
        if self.rows.held() + self.value.domains().checkpoint() > MAX_HELD {
            return Flow::Break(Halt::Limit(Limit::Size));
        }
        let (mark, since, heights) = (self.value.mark(), self.value.tick(), self.rows.heights());
        if self.rows.propagate(self.value, first)? && self.choices_stay_possible() {
            shortcut(self)?;
            let is_residual = self.rows.all().len() == first;
            stack::grow(
                || if is_residual { self.completion.complete(self.value) } else { self.recall_or_split(first) },
            )?;
        }
        self.rows.pop(self.value, first, heights, since);
        self.value.undo(mark);
        NO_VALUE
    }

    fn choices_stay_possible(&mut self) -> bool {
        let failed = self.value.choices().iter().copied().find(|&choice| self.value.status(choice) == Status::Fails);
        failed.inspect(|&choice| self.value.blame_pattern(choice)).is_none()
    }

    /// Tries to fail each row at its first open test, in one pass. That settles the usual useful arm, for which
    /// the search would take one pass for each row. It only finds values, so it can lose none.
    fn guess(&mut self) -> Flow {
        let (mark, count) = (self.value.mark(), self.rows.all().len());
        if count < WORTH_A_GUESS {
            return NO_VALUE;
        }
        let all_fail = (0..count).all(|index| self.make_fail(self.rows.rival_of(self.rows.all()[index]).root));
        pay(self.value, 0)?;
        if all_fail && self.choices_stay_possible() {
            self.completion.try_to_complete(self.value)?;
        }
        self.value.undo(mark);
        NO_VALUE
    }

    fn make_fail(&mut self, pattern: NodeId) -> bool {
        for _ in 0..MAX_GUESSED_TESTS {
            if self.value.status(pattern) == Status::Fails {
                return true;
            }
            let test = self.value.domains().first_open(self.value.matrix(), pattern);
            if !test.is_some_and(|test| self.value.remove(test.place, test.low, test.high)) {
                break;
            }
        }
        false
    }

    fn recall_or_split(&mut self, first: usize) -> Flow {
        // Whether an arm diverges depends on more than the rows.
        let uses_memo = self.query.diverges_at.is_none();
        let Some(subproblem) = uses_memo.then(|| self.memo.start(self.value, self.rows, first)).flatten() else {
            return self.split(first);
        };
        pay(self.value, cost::MEMO_WORD * subproblem.words())?;
        if self.memo.has_refuted(&subproblem) {
            // Which of them the proof used is forgotten, so all are blamed.
            self.rows.blame_from(self.value, first);
            (0..self.value.choices().len()).for_each(|index| self.value.blame_pattern(self.value.choices()[index]));
        } else {
            self.split(first)?;
        }
        self.memo.finish(self.value, subproblem);
        NO_VALUE
    }

    fn split(&mut self, first: usize) -> Flow {
        let rows = self.rows.all();
        let Some(lightest) = (first..rows.len()).min_by_key(|&index| rows[index].weight()) else { return NO_VALUE };
        let tests = self.rows.tests_of(rows[lightest]);
        let is_many_choices =
            tests.len() > rows.len() - first && tests.iter().all(|&id| self.value.matrix().node(id).is_or());
        match self.columns.best_place(self.value, self.rows, first, rows[lightest].weight()) {
            Some(place) if !is_many_choices => self.split_place(first, place),
            _ => self.split_row(first, lightest),
        }
    }

    /// A row fails if one of its tests does. For a row of many or-patterns, trying each in turn takes as many
    /// branches as there are, where splitting their places would multiply them out.
    fn split_row(&mut self, first: usize, index: usize) -> Flow {
        let (row, end) = (self.rows.all()[index], self.rows.all().len());
        for single in row.singly() {
            let since = self.value.tick();
            self.rows.repeat_with(first, index, single);
            self.explore(end)?;
            if self.rows.rival_of(row).blamed_at < since {
                break;
            }
        }
        NO_VALUE
    }

    /// One branch for the cases that no row tests, and one for each stretch of cases that the same rows do.
    /// The first has the fewest rows, so it usually goes first.
    fn split_place(&mut self, first: usize, place: PlaceId) -> Flow {
        let column = self.columns.push(self.value, self.rows, first, place);
        pay(self.value, 0)?;
        let mut order = [Self::default_branch, Self::named_branches];
        if self.query.named_first {
            order.reverse();
        }
        for branches in order {
            if branches(self, &column)? == Siblings::Fail {
                break;
            }
        }
        self.columns.pop(&column);
        NO_VALUE
    }

    fn default_branch(&mut self, column: &Column) -> Flow<Siblings> {
        let (mark, since) = (self.value.mark(), self.value.tick());
        if self.columns.runs(column).iter().all(|run| self.value.remove(column.place, run.low, run.high)) {
            let first = self.rows.all().len();
            self.rows.extend(self.columns.wild_rows(column));
            self.explore(first)?;
        }
        self.value.undo(mark);
        Flow::Continue(if self.value.is_blamed(column.place, since) { Siblings::MayDiffer } else { Siblings::Fail })
    }

    fn named_branches(&mut self, column: &Column) -> Flow<Siblings> {
        let mut sweep = Sweep::default();
        while let Some((low, high)) = sweep.next_stretch(self.columns.runs(column)) {
            pay(self.value, cost::SWEEP_RUN * sweep.width())?;
            if self.value.domains().first_in(column.place, low, high).is_none() {
                continue;
            }
            let (mark, since) = (self.value.mark(), self.value.tick());
            if self.value.keep(column.place, low, high) {
                let first = self.rows.all().len();
                sweep.rows().for_each(|index| self.rows.push(self.rows.all()[index]));
                self.rows.extend(self.columns.wild_rows(column));
                self.explore(first)?;
            }
            self.value.undo(mark);
            if !self.value.is_blamed(column.place, since) {
                return Flow::Continue(Siblings::Fail);
            }
        }
        Flow::Continue(Siblings::MayDiffer)
    }
}
