//! Puts goals to the solver, and remembers its answers for the rest of a match.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::barren::plainly_empty;
use super::budget::Ticks;
use super::clusters::{self, Cluster};
use super::inquiry::{BYTES_PER_STEP, Engines, Inquiry, Progress};
use super::schedule::SHALLOW;
use super::solved::Solved;
use super::{Budget, Limit, deepen};
use crate::horn::{Conjunct, Conjunction, Question, Reach, Tactic};
use crate::prolog::{Answer, MAX_QUESTION, Pool};
use crate::syntax::Semantics;
use crate::typing::{Term, Terms};

/// Reading clauses costs Scryer more than using them. A program longer than this is sent only after
/// its clauses without a body have failed to give a value.
const SHORT_PROGRAM: usize = 600;
const LONGEST_PROBE: usize = 16 * SHORT_PROGRAM;

/// The ticks for writing and looking up one conjunction, and each byte or node of it.
const TICKS_PER_GOAL: usize = 64;
const TICKS_PER_BYTE: usize = 4;

const MAX_PRECEDENTS: usize = 4_096;

/// How one request uses the engines.
pub struct Solver<'p> {
    engines: Engines<'p>,
    depth: u64,
    /// What the request's matches have solved, so that the next need not write the question again.
    solved: Mutex<FxHashMap<Conjunction, Precedent>>,
}

/// An answer with its cost. A match that reuses it pays the same, so that its verdicts do not depend
/// on which match came first.
#[derive(Clone)]
struct Precedent {
    solved: Arc<Solved>,
    cost: Ticks,
    questions: u64,
}

impl<'p> Solver<'p> {
    pub fn new(pool: &'p Pool, depth: u64, explain: bool) -> Self {
        Self { engines: Engines::new(pool, explain), depth, solved: Mutex::default() }
    }

    /// Whether searches keep a trace.
    pub fn explains(&self) -> bool {
        self.engines.explain
    }
}

/// Some goals, and what Prolog found of them.
pub struct Search {
    pub(super) goals: Vec<Term>,
    /// If they were unfolded: each as the first state has it, with its position there.
    pub(super) members: Vec<(Term, usize)>,
    pub(super) solved: Arc<Solved>,
}

impl Search {
    /// Whether the tactic had a say in it.
    pub fn was_unfolded(&self) -> bool {
        self.solved.unfolded.is_some()
    }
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
    /// The questions that have lacked steps so far, by their text.
    unfinished: FxHashMap<String, Progress>,
    /// Whether the current search has needed only opening turns.
    was_prompt: bool,
    asked: u64,
}

impl<'p> Oracle<'p> {
    pub fn new(solver: &'p Solver<'p>) -> Self {
        Self { solver, answers: FxHashMap::default(), unfinished: FxHashMap::default(), was_prompt: true, asked: 0 }
    }

    /// How many questions went to the solver.
    pub fn questions_asked(&self) -> u64 {
        self.asked
    }

    /// Whether all of `conjuncts` have values at once, under the current bindings.
    pub fn decide(
        &mut self,
        terms: &mut Terms<'_>,
        conjuncts: &[Conjunct],
        tactic: Tactic,
        budget: &mut Budget,
    ) -> Decision {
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
            match self.solve(terms, &cluster, tactic, budget) {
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

    fn solve(
        &mut self,
        terms: &mut Terms<'_>,
        cluster: &Cluster,
        tactic: Tactic,
        budget: &mut Budget,
    ) -> Result<Arc<Solved>, Limit> {
        budget.pay_for(terms)?;
        let goals = match &cluster.frozen {
            Some((frozen, _)) => Conjunction::to_unfold(frozen.clone(), tactic),
            None => Conjunction::new(terms, &cluster.goals, &cluster.facts),
        };
        budget.charge(TICKS_PER_GOAL + TICKS_PER_BYTE * goals.len());
        if goals.has_too_many_variables() || goals.len() > MAX_QUESTION {
            return Err(Limit::Size);
        }
        let steps = if budget.steps_left() == 0 { 0 } else { budget.goal_allowance() };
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
        if let Some(precedent) = precedent.filter(|precedent| precedent.cost.steps() <= budget.goal_steps()) {
            budget.charge_again(precedent.cost);
            self.asked += precedent.questions;
            return Ok(precedent.solved);
        }
        let (spent_before, asked_before, allowed) = (budget.spent(), self.asked, budget.goal_steps());
        self.was_prompt = true;
        let solved = self.search(terms, goals, budget)?;
        let precedent = Precedent {
            solved: Arc::clone(&solved),
            cost: budget.spent_since(spent_before),
            questions: self.asked - asked_before,
        };
        // What later turns cost depends on the round in which a match comes to them.
        if let Ok(mut all) = self.solver.solved.lock()
            && self.was_prompt
            && precedent.cost.steps() < allowed / 2
            && all.len() < MAX_PRECEDENTS
        {
            all.insert(goals.clone(), precedent);
        }
        Ok(solved)
    }

    fn search(&mut self, terms: &Terms<'_>, goals: &Conjunction, budget: &mut Budget) -> Result<Arc<Solved>, Limit> {
        let (env, depth) = (terms.env, self.solver.depth);
        if let Some((_, tactic)) = goals.frozen() {
            let solved = deepen::search(env, goals, depth, budget, |question, budget| {
                self.ask(env.semantics, question, depth, budget)
            })?;
            let shows_nothing = *tactic == Tactic::Demanding && solved.reply.answer == Answer::Empty;
            return if shows_nothing { Err(Limit::Engine) } else { Ok(solved) };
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
            && let Ok(solved) = self.ask(env.semantics, probe, depth.min(SHALLOW), budget)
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
        let has_cycles = semantics == Semantics::Cyclic;
        let Question { text, functors, clauses, unfolded } = question;
        if let Some(reply) = plainly_empty(&text, depth, budget) {
            return Ok(Arc::new(Solved { reply: Arc::new(reply), functors, clauses, unfolded }));
        }
        let mut progress = self.unfinished.remove(&text).unwrap_or_else(|| Progress::new(has_cycles, depth));
        let mut inquiry = Inquiry::new(&self.solver.engines, &text, has_cycles, depth);
        let reply = inquiry.pursue(&mut progress, budget);
        self.asked += u64::from(inquiry.has_asked_prolog());
        self.was_prompt &= progress.is_opening();
        if !progress.is_opening() && matches!(reply, Err(Limit::Steps)) {
            self.unfinished.insert(text, progress);
        }
        Ok(Arc::new(Solved { reply: reply?, functors, clauses, unfolded }))
    }
}
