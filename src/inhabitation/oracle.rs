//! Puts goals to the solver, and remembers its answers for the rest of a match.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::parts::{self, Part};
use super::{Budget, Limit};
use crate::horn::{Goal, Goals, Question, Reach};
use crate::prolog::{Answer, MAX_QUESTION, Pool, Reply};
use crate::syntax::Semantics;
use crate::typing::{Functor, Head, Term, Terms};

/// Reading clauses costs Scryer more than using them. A program longer than this is sent only after
/// its clauses without a body have failed to give a value.
const SHORT_PROGRAM: usize = 600;

/// How many bytes of a question Scryer reads in the time of one step.
const BYTES_PER_STEP: u64 = 2;

/// How many steps one unit of the solver's own count is worth.
const STEPS_PER_UNIT: u64 = 3;

/// Goals that may take more steps than this go to the engines one at a time for each request, so
/// that one request cannot occupy them all.
const LONG_SEARCH: u64 = 50_000;

const MAX_PRECEDENTS: usize = 4_096;

/// How one request uses the engines.
pub struct Solver<'p> {
    pool: &'p Pool,
    depth: u64,
    explain: bool,
    long_search: Mutex<()>,
    /// What the request's matches have solved, so that the next need not write the question again.
    solved: Mutex<FxHashMap<Goals, Precedent>>,
}

/// An answer with its cost. A match that reuses it pays the same, so that its verdicts do not depend
/// on which match came first.
#[derive(Clone)]
struct Precedent {
    solved: Arc<Solved>,
    steps: u64,
    questions: u64,
}

impl<'p> Solver<'p> {
    pub fn new(pool: &'p Pool, depth: u64, explain: bool) -> Self {
        Self { pool, depth, explain, long_search: Mutex::default(), solved: Mutex::default() }
    }
}

/// A reply, with what its numbers stand for.
#[derive(Debug)]
pub struct Solved {
    pub reply: Arc<Reply>,
    pub functors: Vec<Functor>,
    pub clauses: Vec<Vec<Head>>,
}

pub enum Decision {
    /// The goals that needed a search, with its proofs.
    Inhabited(Vec<(Vec<Term>, Arc<Solved>)>),
    /// With the goals that have no values together, and the search that showed it.
    Empty(Obstacle, Vec<Term>, Arc<Solved>),
    Unknown(Obstacle, Limit),
}

/// The conjuncts that are to blame, whatever the others are.
pub struct Obstacle {
    pub conjuncts: Vec<usize>,
    /// Whether any equation may have a share in it, and not only those on the conjuncts' variables.
    pub is_entangled: bool,
}

impl Obstacle {
    /// Blames everything.
    pub fn all(conjuncts: &[Goal]) -> Self {
        Self { conjuncts: (0..conjuncts.len()).collect(), is_entangled: true }
    }
}

pub struct Oracle<'p> {
    solver: &'p Solver<'p>,
    /// Each answer so far, with the steps that its search was allowed.
    answers: FxHashMap<Goals, (u64, Result<Arc<Solved>, Limit>)>,
    /// How many questions went to the solver.
    pub asked: u64,
}

impl<'p> Oracle<'p> {
    pub fn new(solver: &'p Solver<'p>) -> Self {
        Self { solver, answers: FxHashMap::default(), asked: 0 }
    }

    pub fn explains(&self) -> bool {
        self.solver.explain
    }

    /// Whether all of `conjuncts` have values at once, under the current bindings.
    pub fn decide(&mut self, terms: &mut Terms<'_>, conjuncts: &[Goal], budget: &mut Budget) -> Decision {
        let mut proofs = Vec::new();
        let mut undecided: Option<(Part, Limit)> = None;
        let obstacle = |part: Part| Obstacle { conjuncts: part.sources, is_entangled: part.is_entangled };
        let parts = match parts::split(terms, conjuncts, budget) {
            Ok(parts) => parts,
            Err(limit) => return Decision::Unknown(Obstacle::all(conjuncts), limit),
        };
        for part in parts {
            let types = || part.goals.iter().map(|goal| goal.ty).collect::<Vec<_>>();
            match self.solve(terms, &part, budget) {
                Ok(solved) if solved.reply.answer == Answer::Empty => {
                    let types = types();
                    return Decision::Empty(obstacle(part), types, solved);
                }
                Ok(solved) => proofs.push((types(), solved)),
                // An empty part further on would still settle the whole.
                Err(limit) if undecided.as_ref().is_none_or(|(_, known)| *known < limit) => {
                    undecided = Some((part, limit))
                }
                Err(_) => {}
            }
        }
        undecided.map_or(Decision::Inhabited(proofs), |(part, limit)| Decision::Unknown(obstacle(part), limit))
    }

    fn solve(&mut self, terms: &mut Terms<'_>, part: &Part, budget: &mut Budget) -> Result<Arc<Solved>, Limit> {
        budget.pay_for(terms)?;
        let goals = Goals::new(terms, &part.goals, &part.facts);
        budget.charge(64 + 4 * goals.len());
        if goals.has_too_many_variables() || goals.len() > MAX_QUESTION {
            return Err(Limit::Size);
        }
        let steps = budget.goal_steps();
        match self.answers.get(&goals) {
            Some((tried, Err(Limit::Steps))) if *tried < steps => {}
            Some((_, answer)) => return answer.clone(),
            None if steps == 0 => return Err(Limit::Steps),
            None => {}
        }
        let answer = self.search_unless_solved(terms, &goals, budget);
        self.answers.insert(goals, (steps, answer.clone()));
        answer
    }

    fn search_unless_solved(
        &mut self,
        terms: &Terms<'_>,
        goals: &Goals,
        budget: &mut Budget,
    ) -> Result<Arc<Solved>, Limit> {
        // With less than this the budget could change the course of the search.
        if budget.steps_left() * BYTES_PER_STEP < 2 * MAX_QUESTION as u64 {
            return self.search(terms, goals, budget);
        }
        let precedent = self.solver.solved.lock().ok().and_then(|solved| solved.get(goals).cloned());
        if let Some(precedent) = precedent.filter(|precedent| precedent.steps <= budget.goal_steps()) {
            budget.charge_steps(precedent.steps);
            self.asked += precedent.questions;
            return Ok(precedent.solved);
        }
        let (steps_before, asked_before, allowed) = (budget.steps_left(), self.asked, budget.goal_steps());
        let solved = self.search(terms, goals, budget)?;
        let precedent = Precedent {
            solved: Arc::clone(&solved),
            steps: steps_before - budget.steps_left(),
            questions: self.asked - asked_before,
        };
        if let Ok(mut all) = self.solver.solved.lock()
            && precedent.steps < allowed / 2
            && all.len() < MAX_PRECEDENTS
        {
            all.insert(goals.clone(), precedent);
        }
        Ok(solved)
    }

    fn search(&mut self, terms: &Terms<'_>, goals: &Goals, budget: &mut Budget) -> Result<Arc<Solved>, Limit> {
        let (env, depth) = (terms.env, self.solver.depth);
        let write = |reach, max_length, budget: &mut Budget| {
            let (question, work) = Question::new(env, goals, reach, max_length);
            budget.charge(4 * work);
            question
        };
        if let Some(question) = write(Reach::Everything, SHORT_PROGRAM, budget) {
            return self.ask(env.semantics, question, depth, budget);
        }
        if let Some(probe) = write(Reach::Facts, 16 * SHORT_PROGRAM, budget)
            && !probe.clauses.is_empty()
            && let Ok(solved) = self.ask(env.semantics, probe, depth.min(1), budget)
            && solved.reply.answer != Answer::Empty
        {
            return Ok(solved);
        }
        let affordable = usize::try_from(budget.steps_left() * BYTES_PER_STEP).unwrap_or(usize::MAX);
        let question = write(Reach::Everything, affordable.min(MAX_QUESTION), budget)
            .ok_or(if affordable < MAX_QUESTION { Limit::Steps } else { Limit::Size })?;
        self.ask(env.semantics, question, depth, budget)
    }

    fn ask(
        &mut self,
        semantics: Semantics,
        question: Question,
        depth: u64,
        budget: &mut Budget,
    ) -> Result<Arc<Solved>, Limit> {
        // Strict fields cannot form a cycle in a lazy language, and the others are no goals.
        let values = if semantics == Semantics::Cyclic { "cyclic" } else { "finite" };
        let tracing = if self.solver.explain { "explain" } else { "quiet" };
        let text = format!("question({values},{depth},{tracing},{})", question.text);
        if text.len() > MAX_QUESTION {
            return Err(Limit::Size);
        }
        let reading = question.text.len() as u64 / BYTES_PER_STEP;
        budget.charge_steps(reading);
        // A long question is dear to ask again, so its search may take as long as reading it did.
        let steps = budget.goal_steps().max(reading).min(budget.steps_left());
        let _turn = (steps > LONG_SEARCH).then(|| self.solver.long_search.lock());
        self.asked += 1;
        let reply = self.solver.pool.solve(text, steps / STEPS_PER_UNIT, &budget.cancel).map_err(|_| Limit::Engine)?;
        budget.charge_steps(reply.steps * STEPS_PER_UNIT);
        match reply.answer {
            Answer::OutOfDepth => Err(Limit::Depth),
            Answer::OutOfSteps => Err(Limit::Steps),
            Answer::Cancelled => Err(Limit::Cancelled),
            _ => Ok(Arc::new(Solved { reply, functors: question.functors, clauses: question.clauses })),
        }
    }
}
