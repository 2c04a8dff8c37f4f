//! The way of one match: typed, searched and reported.

use super::batch::Expense;
use crate::coverage::{self, Findings, Remark, Task};
use crate::inhabitation::{Limit, Solver};
use crate::prolog::Cancel;
use crate::report::{self, LimitsInForce, MatchReport, PlacedMatch, Reporter};
use crate::syntax::{Faults, MatchKind, Pattern};
use crate::typing::{self, Declared, Untyped};

/// How many nodes typing visits in the time of one step.
const TYPING_PER_STEP: u64 = 32;

/// How many bytes of JSON are read or written in the time of one step.
pub const BYTES_PER_STEP: u64 = 64;

pub enum MatchOutcome {
    Answered(Box<MatchReport>),
    /// For source: its verdict would hang on what the file does not state, for this reason.
    Skipped(String),
    /// It is ill typed, which refuses the request.
    Refused(Faults),
    Cancelled,
}

/// What all the matches of a request share.
#[derive(Clone, Copy)]
pub struct Analyst<'a> {
    pub declared: &'a Declared<'a>,
    pub solver: &'a Solver<'a>,
    pub task: Task,
    pub limits: LimitsInForce,
    /// Whether an ill-typed match is answered, with its errors.
    pub keeps_going: bool,
    pub cancel: &'a Cancel,
}

impl<'a> Analyst<'a> {
    pub fn analyse(&self, placed: PlacedMatch<'a>) -> (MatchOutcome, Expense) {
        let Declared { env, schemes, complete, set_aside, .. } = self.declared;
        if self.cancel.is_set() {
            // More than any allowance, so that no further match starts.
            return (MatchOutcome::Cancelled, Expense { steps: self.limits.request_steps + 1, bytes: 0 });
        }
        if let Some(faults) = set_aside.get(placed.index) {
            return self.answer(placed, 1, |reporter| reporter.report_faults(faults.clone(), &self.task));
        }

        let unstated = placed.site.map_or(&[][..], |site| &site.unstated_vars);
        let untyped =
            Untyped { source: placed.source, scheme: &schemes[placed.index], unstated, notes_patterns: false };
        let (mut terms, typed) = typing::check_match(env, untyped, &placed.path());
        let typing_steps = 1 + terms.take_work() as u64 / TYPING_PER_STEP;
        let typed = match typed {
            Ok(typed) => typed,
            Err(faults) => return self.ill_typed(placed, faults, typing_steps),
        };

        let task = self.task_for(placed);
        let findings = if task.wants_missing || task.wants_arms {
            coverage::analyse(&typed, complete, terms, self.solver, task, self.cancel.clone())
        } else {
            Findings::undecided(0, &task, Limit::Steps)
        };
        let steps = typing_steps + findings.steps + findings.classification.as_ref().map_or(0, |it| it.steps);
        match placed.site.and_then(|site| report::doubt(site, &findings)) {
            Some(reason) => (MatchOutcome::Skipped(reason.into()), Expense { steps, bytes: 0 }),
            None if task.wants_lints => {
                let (remarks, more) = self.remarks(placed, untyped);
                self.answer(placed, steps + typing_steps + more, |reporter| MatchReport {
                    lints: Some(reporter.lints(&remarks)),
                    ..reporter.report(Some(&typed), findings)
                })
            }
            None => self.answer(placed, steps, |reporter| reporter.report(Some(&typed), findings)),
        }
    }

    /// Lints need wildcards in the matrix. They get one of their own, and a budget too, so that they change no verdict.
    fn remarks(&self, placed: PlacedMatch<'a>, untyped: Untyped<'_, 'a>) -> (Vec<(&'a Pattern, Remark)>, u64) {
        let untyped = Untyped { notes_patterns: true, ..untyped };
        let (terms, Ok(typed)) = typing::check_match(&self.declared.env, untyped, &placed.path()) else {
            return (Vec::new(), 0);
        };
        coverage::lint(&typed, &self.declared.complete, terms, self.solver, self.task, self.cancel.clone())
    }

    /// The outcome of a match for which the request has no steps left.
    pub fn leave_undecided(&self, placed: PlacedMatch<'a>) -> (MatchOutcome, Expense) {
        self.answer(placed, 0, |reporter| match self.declared.set_aside.get(placed.index) {
            Some(faults) => reporter.report_faults(faults.clone(), &self.task),
            None => {
                let findings = Findings::undecided(placed.source.arms.len(), &self.task_for(placed), Limit::Steps);
                MatchReport { lints: self.task.wants_lints.then(Vec::new), ..reporter.report(None, findings) }
            }
        })
    }

    fn ill_typed(&self, placed: PlacedMatch<'a>, faults: Faults, typing_steps: u64) -> (MatchOutcome, Expense) {
        let steps = typing_steps + faults.steps();
        if placed.site.is_some() {
            // The reader of source has refused what is surely ill typed. What is left may be its own ignorance.
            let first = faults.into_iter().next().map_or_else(String::new, |fault| fault.message);
            let reason = format!("its patterns cannot be typed from this file alone: {first}");
            (MatchOutcome::Skipped(reason), Expense { steps, bytes: 0 })
        } else if self.keeps_going {
            self.answer(placed, steps, |reporter| reporter.report_faults(faults, &self.task))
        } else {
            let steps = typing_steps + faults.share_of(self.limits.request_steps);
            (MatchOutcome::Refused(faults), Expense { steps, bytes: 0 })
        }
    }

    /// A handler need not be exhaustive.
    fn task_for(&self, placed: PlacedMatch<'_>) -> Task {
        let is_handler = placed.site.is_some_and(|site| site.kind == MatchKind::Handler);
        Task { wants_missing: self.task.wants_missing && !is_handler, ..self.task }
    }

    /// Adds the expense of writing a report to the `steps` that found it.
    fn answer(
        &self,
        placed: PlacedMatch<'a>,
        steps: u64,
        write: impl FnOnce(&Reporter<'_>) -> MatchReport,
    ) -> (MatchOutcome, Expense) {
        let reporter = Reporter::new(&self.declared.env, placed, &self.limits);
        let (report, bytes) = (write(&reporter), reporter.bytes());
        (MatchOutcome::Answered(Box::new(report)), Expense { steps: steps + bytes as u64 / BYTES_PER_STEP, bytes })
    }
}
