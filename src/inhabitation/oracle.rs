//! Puts goals to the solver, and remembers its answers for the rest of a match.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::clusters::{self, Cluster};
use super::solved::Solved;
use super::{Budget, Limit, deepen};
use crate::horn::{Conjunct, Conjunction, Question, Reach};
use crate::prolog::{Answer, MAX_QUESTION, Pool};
use crate::syntax::Semantics;
use crate::typing::{Term, Terms};

/// Reading clauses costs Scryer more than using them. A program longer than this is sent only after
/// its clauses without a body have failed to give a value.
const SHORT_PROGRAM: usize = 600;
const LONGEST_PROBE: usize = 16 * SHORT_PROGRAM;

/// How many bytes of a question Scryer reads in the time of one step.
const BYTES_PER_STEP: u64 = 2;

/// The ticks for writing and looking up one conjunction, and each byte or node of it.
const TICKS_PER_GOAL: usize = 64;
const TICKS_PER_BYTE: usize = 4;

/// How many steps one unit of the solver's own count is worth.
const STEPS_PER_UNIT: u64 = 3;

/// Conjunction that may take more steps than this go to the engines one at a time for each request, so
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
    solved: Mutex<FxHashMap<Conjunction, Precedent>>,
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

    /// Whether searches keep a trace.
    pub fn explains(&self) -> bool {
        self.explain
    }
}

/// Some goals, and what Prolog found of them.
pub struct Search {
    pub(super) goals: Vec<Term>,
    /// If they were unfolded: each as the first state has it, with its position there.
    pub(super) members: Vec<(Term, usize)>,
    pub(super) solved: Arc<Solved>,
}

pub enum Decision {
    /// With a search for each cluster of goals that needed one.
    Inhabited(Vec<Search>),
    /// With the search that showed it.
    Empty(Obstacle, Search),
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
    pub fn all(conjuncts: &[Conjunct]) -> Self {
        Self { conjuncts: (0..conjuncts.len()).collect(), is_entangled: true }
    }
}

pub struct Oracle<'p> {
    solver: &'p Solver<'p>,
    /// Each answer so far, with the steps that its search was allowed.
    answers: FxHashMap<Conjunction, (u64, Result<Arc<Solved>, Limit>)>,
    asked: u64,
}

impl<'p> Oracle<'p> {
    pub fn new(solver: &'p Solver<'p>) -> Self {
        Self { solver, answers: FxHashMap::default(), asked: 0 }
    }

    /// How many questions went to the solver.
    pub fn questions_asked(&self) -> u64 {
        self.asked
    }

    /// Whether all of `conjuncts` have values at once, under the current bindings.
    pub fn decide(&mut self, terms: &mut Terms<'_>, conjuncts: &[Conjunct], budget: &mut Budget) -> Decision {
        let mut searches = Vec::new();
        let mut undecided: Option<(Cluster, Limit)> = None;
        let obstacle = |cluster: Cluster| Obstacle { conjuncts: cluster.sources, is_entangled: cluster.is_entangled };
        let clusters = match clusters::split(terms, conjuncts, budget) {
            Ok(clusters) => clusters,
            Err(limit) => return Decision::Unknown(Obstacle::all(conjuncts), limit),
        };
        for cluster in clusters {
            let goals = cluster.goals.iter().map(|goal| goal.ty).collect();
            let members = cluster.frozen.as_ref().map_or_else(Vec::new, |(_, members)| members.clone());
            match self.solve(terms, &cluster, budget) {
                Ok(solved) if solved.reply.answer == Answer::Empty => {
                    return Decision::Empty(obstacle(cluster), Search { goals, members, solved });
                }
                Ok(solved) => searches.push(Search { goals, members, solved }),
                // An empty cluster further on would still settle the whole.
                Err(limit) if undecided.as_ref().is_none_or(|(_, known)| *known < limit) => {
                    undecided = Some((cluster, limit))
                }
                Err(_) => {}
            }
        }
        undecided.map_or(Decision::Inhabited(searches), |(cluster, limit)| Decision::Unknown(obstacle(cluster), limit))
    }

    fn solve(&mut self, terms: &mut Terms<'_>, cluster: &Cluster, budget: &mut Budget) -> Result<Arc<Solved>, Limit> {
        budget.pay_for(terms)?;
        let goals = match &cluster.frozen {
            Some((frozen, _)) => Conjunction::to_unfold(frozen.clone()),
            None => Conjunction::new(terms, &cluster.goals, &cluster.facts),
        };
        budget.charge(TICKS_PER_GOAL + TICKS_PER_BYTE * goals.len());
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
        goals: &Conjunction,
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

    fn search(&mut self, terms: &Terms<'_>, goals: &Conjunction, budget: &mut Budget) -> Result<Arc<Solved>, Limit> {
        let (env, depth) = (terms.env, self.solver.depth);
        if goals.frozen().is_some() {
            return deepen::search(env, goals, depth, budget, |question, budget| {
                self.ask(env.semantics, question, depth, budget)
            });
        }
        let write = |reach, max_length, budget: &mut Budget| {
            let (question, work) = Question::new(env, goals, reach, max_length);
            budget.charge(TICKS_PER_BYTE * work);
            question
        };
        if let Some(question) = write(Reach::Everything, SHORT_PROGRAM, budget) {
            return self.ask(env.semantics, question, depth, budget);
        }
        if let Some(probe) = write(Reach::Facts, LONGEST_PROBE, budget)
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
        let reply = self.solver.pool.solve(text, steps / STEPS_PER_UNIT, budget.cancel()).map_err(|_| Limit::Engine)?;
        budget.charge_steps(reply.steps * STEPS_PER_UNIT);
        match reply.answer {
            Answer::OutOfDepth => Err(Limit::Depth),
            Answer::OutOfSteps => Err(Limit::Steps),
            Answer::Cancelled => Err(Limit::Cancelled),
            _ => Ok(Arc::new(Solved {
                reply,
                functors: question.functors,
                clauses: question.clauses,
                unfolded: question.unfolded,
            })),
        }
    }
}
