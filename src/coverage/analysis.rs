//! The questions that one match raises, and how its budget is shared among them.

use super::arms::{ArmReport, ArmVerdict};
use super::cases::{Cases, Region};
use super::compile::compile;
use super::explain::Explanation;
use super::index::Index;
use super::lines::Line;
use super::search::Search;
use super::state::State;
use crate::inhabitation::{Budget, Limit, Oracle, Reason, Solver};
use crate::prolog::Cancel;
use crate::typing::{Sketch, Terms, TypedMatch};

/// What the first round allows one question, and one of its goals.
const FIRST_STEPS: u64 = 30_000;
const FIRST_GOAL_STEPS: u64 = 6_000;
const GROWTH: u64 = 8;

/// The part of the budget that is kept for listing cases and covering arms after the verdicts.
const RESERVE: u64 = 16;

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub steps: u64,
    pub max_missing: usize,
    pub wants_missing: bool,
    pub wants_arms: bool,
    pub guards_retry: bool,
}

#[derive(Debug)]
pub struct Findings {
    /// The values that no arm matches, if they were wanted.
    pub missing: Option<Cases>,
    pub arms: Option<Vec<ArmReport>>,
    pub explanation: Option<Explanation>,
    pub steps: u64,
    pub goals: u64,
}

impl Findings {
    /// Nothing is known, because of `limit`.
    pub fn undecided(arms: usize, settings: &Settings, limit: Limit) -> Self {
        let missing = settings.wants_missing.then(|| Cases::undecided(limit));
        let arms = settings.wants_arms.then(|| vec![ArmReport::new(ArmVerdict::Unknown(limit)); arms]);
        Self { missing, arms, explanation: None, steps: 0, goals: 0 }
    }
}

pub struct Analysis<'a, 'e> {
    pub search: Search<'e>,
    pub typed: &'a TypedMatch<'e>,
    pub settings: Settings,
    /// The lines of all arms, in order. Those of arm `i` start at `first_lines[i]`.
    pub lines: Vec<Line>,
    pub first_lines: Vec<usize>,
    /// The first `indexed` lines, less some that can cover nothing.
    pub index: Index,
    pub indexed: usize,
    /// What types ruled out, with the arm that it was left for.
    pub dismissed: Vec<(Option<usize>, Sketch, Reason)>,
    /// When false, only the answers that Prolog has already given are used.
    pub searches_goals: bool,
    round: u32,
}

pub fn analyse<'e>(
    typed: &TypedMatch<'e>,
    mut terms: Terms<'e>,
    solver: &'e Solver<'e>,
    settings: Settings,
    cancel: Cancel,
) -> Findings {
    let reserve = settings.steps / RESERVE;
    let mut budget = Budget::new(settings.steps - reserve, cancel);
    let (mut matrix, told) = match compile(typed, &mut terms, &mut budget) {
        Ok(compiled) => compiled,
        Err(limit) => {
            return Findings { steps: budget.steps_spent(), ..Findings::undecided(typed.arms.len(), &settings, limit) };
        }
    };
    let (mut lines, mut first_lines) = (Vec::with_capacity(typed.arms.len()), vec![0]);
    for arm in 0..typed.arms.len() {
        matrix.lines(arm as u32, &mut lines);
        first_lines.push(lines.len());
    }
    let oracle = Oracle::new(solver);
    let state = State::new(matrix, told, terms, budget, oracle.explains());
    let search = Search::new(state, oracle, typed.alternatives.len());
    Analysis {
        search,
        typed,
        settings,
        lines,
        first_lines,
        index: Index::new(),
        indexed: 0,
        dismissed: Vec::new(),
        searches_goals: true,
        round: 0,
    }
    .run(reserve)
}

impl Analysis<'_, '_> {
    /// Questions are asked in rounds, each allowing more than the last. So one endless goal or hard
    /// matrix uses only what the others leave.
    fn run(mut self, reserve: u64) -> Findings {
        let Findings { mut missing, mut arms, .. } =
            Findings::undecided(self.typed.arms.len(), &self.settings, Limit::Steps);
        let unmatched = Region { within: None, arms: self.typed.arms.len(), is_missing: true };
        loop {
            let mut unsettled = false;
            if let Some(missing) = missing.as_mut().filter(|missing| missing.limit == Some(Limit::Steps)) {
                *missing = self.first_case(unmatched);
                unsettled |= missing.limit == Some(Limit::Steps);
            }
            for (arm, report) in
                arms.iter_mut().flatten().enumerate().filter(|(_, report)| report.limit == Some(Limit::Steps))
            {
                *report = self.judge(arm);
                unsettled |= report.limit == Some(Limit::Steps);
            }
            if !unsettled || !self.next_round() {
                break;
            }
        }

        self.search.state.budget.extend(reserve);
        if let Some(missing) = &mut missing {
            self.more_cases(unmatched, missing, self.settings.max_missing);
            self.note_guards(missing);
        }
        (self.round, self.searches_goals) = (u32::MAX, false);
        for (arm, report) in arms.iter_mut().flatten().enumerate() {
            // Goals may have used up the rounds before the matrix alone had its say on this arm.
            if matches!(report.verdict, ArmVerdict::Unknown(Limit::Steps)) {
                *report = self.judge(arm);
            }
            if let ArmVerdict::Redundant(cover) = &mut report.verdict {
                self.minimise_cover(arm, cover);
            }
        }
        let (steps, goals) = (self.search.state.budget.steps_spent(), self.search.oracle.asked);
        let explanation = self.search.oracle.explains().then(|| self.explain());
        Findings { missing, arms, explanation, steps, goals }
    }

    /// Gives the next question the allowance of the current round.
    pub fn allow(&mut self) {
        let (state, growth) = (&mut self.search.state, GROWTH.saturating_pow(self.round));
        // One pass over a large matrix is no sign of a hard question.
        let steps = FIRST_STEPS + state.matrix.origins.len() as u64;
        let goal_steps = if self.searches_goals { FIRST_GOAL_STEPS.saturating_mul(growth) } else { 0 };
        state.budget.allow(steps.saturating_mul(growth), goal_steps);
    }

    /// Raises the allowance, unless the last one was already all that is left.
    pub fn next_round(&mut self) -> bool {
        let budget = &self.search.state.budget;
        let had_all = FIRST_GOAL_STEPS.saturating_mul(GROWTH.saturating_pow(self.round)) >= self.settings.steps;
        self.round = self.round.saturating_add(1);
        !had_all && budget.steps_left() > 0 && !budget.cancel.is_set()
    }

    pub fn restart_rounds(&mut self) {
        (self.round, self.searches_goals) = (0, true);
    }

    /// Moves what the last question dismissed to the explanation, or forgets it.
    pub fn record_dismissed(&mut self, arm: Option<usize>, keep: bool) {
        const MAX_DISMISSED: usize = 64;
        for (residual, reason) in self.search.state.dismissed.iter_mut().flat_map(std::mem::take) {
            let entry = (arm, residual, reason);
            if keep && self.dismissed.len() < MAX_DISMISSED && !self.dismissed.contains(&entry) {
                self.dismissed.push(entry);
            }
        }
    }
}
