//! The queries that one match raises, in their order: verdicts first, and then what only adds detail.

use super::arms::{ArmFate, ArmFinding, ArmJudge};
use super::cases::{CaseList, Lister, Region, note_guards};
use super::explain::{Classification, classify};
use super::matrix::{Lines, PatternSyntax, compile};
use super::newcomers;
use super::search::Searcher;
use super::siblings;
use super::value::PartialValue;
use crate::inhabitation::{Budget, Limit, Oracle, Solver};
use crate::prolog::Cancel;
use crate::typing::{Terms, TypedMatch, TypedSet};

/// One part in this many of the budget is kept for the details.
const RESERVE: u64 = 16;

/// What is wanted of one match.
#[derive(Clone, Copy, Debug)]
pub struct Task {
    pub steps: u64,
    pub max_missing: usize,
    pub wants_missing: bool,
    pub wants_arms: bool,
    pub wants_lints: bool,
    pub guards_retry: bool,
    pub syntax: PatternSyntax,
}

#[derive(Debug)]
pub struct Findings {
    /// The values that no arm matches, if they were wanted.
    pub missing: Option<CaseList>,
    pub arms: Option<Vec<ArmFinding>>,
    pub classification: Option<Classification>,
    pub steps: u64,
    /// How many questions went to Prolog.
    pub goals: u64,
}

impl Findings {
    /// Nothing is known, because of `limit`.
    pub fn undecided(arms: usize, task: &Task, limit: Limit) -> Self {
        let missing = task.wants_missing.then(|| CaseList::undecided(limit));
        let arms = task.wants_arms.then(|| vec![ArmFinding::new(ArmFate::Unknown(limit)); arms]);
        Self { missing, arms, classification: None, steps: 0, goals: 0 }
    }

    fn each_arm(&mut self) -> impl Iterator<Item = (usize, &mut ArmFinding)> {
        self.arms.iter_mut().flatten().enumerate()
    }
}

pub fn analyse<'e>(
    typed: &TypedMatch<'e>,
    sets: &'e [TypedSet],
    mut terms: Terms<'e>,
    solver: &'e Solver<'e>,
    task: Task,
    cancel: Cancel,
) -> Findings {
    let reserve = task.steps / RESERVE;
    let mut budget = Budget::new(task.steps - reserve, cancel);
    let mut compiled = match compile(typed, sets, &mut terms, &mut budget) {
        Ok(compiled) => compiled,
        Err(limit) => {
            return Findings { steps: budget.steps_spent(), ..Findings::undecided(typed.arms.len(), &task, limit) };
        }
    };
    let lines = Lines::new(&mut compiled.matrix);
    let value = PartialValue::new(compiled, sets, terms, budget, solver.explains());
    let searcher = &mut Searcher::new(value, Oracle::new(solver), task.syntax, task.steps);
    let lister = Lister::new(searcher, &typed.arms, &lines, Region::Missing);
    let newcomers = if task.wants_arms { newcomers::find(searcher, &typed.arms) } else { Vec::new() };
    let mut judge = ArmJudge::new(typed, &lines, task.guards_retry, newcomers);
    let mut findings = Findings::undecided(typed.arms.len(), &task, Limit::Steps);

    while !decide_verdicts(searcher, &lister, &mut judge, &mut findings) && searcher.next_round() {}

    searcher.value_mut().budget().extend(reserve);
    if let Some(missing) = &mut findings.missing {
        lister.more_cases(searcher, missing, task.max_missing);
        note_guards(searcher.value_mut(), &typed.arms, missing);
        // This comes last, since a merged case has no pattern of the matrix.
        siblings::merge(searcher.value(), &mut missing.cases);
    }
    searcher.close_rounds();
    for (arm, finding) in findings.each_arm() {
        // Goals may have used up the rounds before the matrix alone had its say on this arm.
        if matches!(finding.fate, ArmFate::Unknown(Limit::Steps)) {
            *finding = judge.judge(searcher, arm);
        }
        if let ArmFate::Redundant(cover) = &mut finding.fate {
            judge.minimise_cover(searcher, arm, cover);
        }
    }
    searcher.value_mut().settle();
    findings.steps = searcher.value_mut().budget().steps_spent();
    findings.goals = searcher.questions_asked();
    findings.classification = solver.explains().then(|| classify(searcher, &typed.arms, &lines));
    findings
}

/// One round: asks again for each verdict that has lacked steps. Tells whether none does any more.
fn decide_verdicts(
    searcher: &mut Searcher<'_>,
    lister: &Lister,
    judge: &mut ArmJudge<'_, '_>,
    findings: &mut Findings,
) -> bool {
    const LACKS_STEPS: Option<Limit> = Some(Limit::Steps);
    let mut is_settled = true;
    if let Some(missing) = findings.missing.as_mut().filter(|missing| missing.limit == LACKS_STEPS) {
        *missing = lister.first_case(searcher);
        is_settled &= missing.limit != LACKS_STEPS;
    }
    for (arm, finding) in findings.each_arm().filter(|(_, finding)| finding.limit == LACKS_STEPS) {
        *finding = judge.judge(searcher, arm);
        is_settled &= finding.limit != LACKS_STEPS;
    }
    is_settled
}
