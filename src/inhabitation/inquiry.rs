//! Puts one question to each method in its turn, and charges their work.

use std::cell::OnceCell;
use std::sync::{Arc, Mutex};

use super::schedule::{Method, MethodTurn, Schedule};
use super::{Budget, Limit};
use crate::horn::Theory;
use crate::invariant::{Finder, Fuel, InvariantKind, OutOfFuel, System};
use crate::prolog::{Answer, Event, EventKind, MAX_QUESTION, Manner, NativeProgram, Pool, Reply, Unification};

/// How many bytes of a question Scryer reads in the time of one step.
pub const BYTES_PER_STEP: u64 = 2;

/// How many bytes of it Rust reads and prepares for another method.
pub const STUDIED_BYTES_PER_STEP: u64 = 8;

/// What Scryer takes to compile a clause and to forget it, besides one step for each byte.
const STEPS_PER_COMPILED_CLAUSE: u64 = 40;

/// How many steps one unit of the solver's own count is worth.
const STEPS_PER_UNIT: u64 = 3;

/// Searches that may take more steps than this go to the engines one at a time for each request, so
/// that one request cannot occupy them all.
const LONG_SEARCH: u64 = 50_000;

/// The most steps in which an invariant is shortened for `explain`. They are not charged, since an explanation must not
/// change what the budget allows.
const STEPS_TO_SIMPLIFY: u64 = 50_000;

/// A proof of at most this many nodes is given these steps to shrink.
const READABLE_PROOF: usize = 40;
const STEPS_TO_SHRINK: u64 = 2_000;

/// What a question has been through, so that a later round of the match goes on from there.
#[derive(Debug)]
pub struct Progress {
    schedule: Schedule,
    sizes: Finder,
    classes: Finder,
}

impl Progress {
    pub fn new(has_cycles: bool, depth: u64) -> Self {
        let [sizes, classes] = [InvariantKind::Sizes, InvariantKind::Classes].map(Finder::new);
        Self { schedule: Schedule::new(has_cycles, depth), sizes, classes }
    }

    pub fn is_opening(&self) -> bool {
        self.schedule.is_opening()
    }
}

/// What the questions of one request share.
pub struct Engines<'p> {
    pool: &'p Pool,
    long_search: Mutex<()>,
    pub explain: bool,
}

impl<'p> Engines<'p> {
    pub fn new(pool: &'p Pool, explain: bool) -> Self {
        Self { pool, long_search: Mutex::default(), explain }
    }
}

enum TurnEnd {
    Decided(Arc<Reply>),
    OutOfSteps,
    /// More steps would not help this method.
    Hopeless,
}

pub struct Inquiry<'i> {
    engines: &'i Engines<'i>,
    /// The text of a question.
    text: &'i str,
    has_cycles: bool,
    depth: u64,
    theory: OnceCell<Option<Theory>>,
    has_asked_prolog: bool,
}

impl<'i> Inquiry<'i> {
    pub fn new(engines: &'i Engines<'i>, text: &'i str, has_cycles: bool, depth: u64) -> Self {
        Self { engines, text, has_cycles, depth, theory: OnceCell::new(), has_asked_prolog: false }
    }

    pub fn has_asked_prolog(&self) -> bool {
        self.has_asked_prolog
    }

    /// Takes the turns that fit in what `budget` allows one goal. The reply is a proof, or "empty".
    pub fn pursue(&mut self, progress: &mut Progress, budget: &mut Budget) -> Result<Arc<Reply>, Limit> {
        let held_back = budget.steps_left() - budget.goal_steps();
        while let Some(turn) = progress.schedule.due() {
            let left = budget.steps_left().saturating_sub(held_back);
            let steps = match turn.method {
                Method::Interpreter if progress.schedule.has_interpreter_alone() => left,
                _ if turn.steps <= left => turn.steps,
                _ if progress.is_opening() => left,
                _ if held_back > 0 => return Err(Limit::Steps),
                // The match has no later round, so the methods share what it has left.
                Method::Interpreter => left,
                _ => left / 2,
            };
            let end = self.take(MethodTurn { steps, ..turn }, progress, budget)?;
            let has_had_all = turn.method == Method::Interpreter && steps == left;
            match end {
                TurnEnd::Decided(reply) => return Ok(reply),
                TurnEnd::Hopeless => progress.schedule.retire(turn),
                TurnEnd::OutOfSteps if has_had_all => return Err(Limit::Steps),
                TurnEnd::OutOfSteps => progress.schedule.pass(turn),
            }
        }
        Err(Limit::Depth)
    }

    fn take(&mut self, turn: MethodTurn, progress: &mut Progress, budget: &mut Budget) -> Result<TurnEnd, Limit> {
        match turn.method {
            Method::Interpreter => self.interpret(turn.steps, budget),
            // A long question waits for a turn that is worth its preparation.
            Method::Native(_) if turn.steps < 2 * self.text.len() as u64 => Ok(TurnEnd::OutOfSteps),
            Method::Invariant(_) if turn.steps < self.text.len() as u64 / 2 => Ok(TurnEnd::OutOfSteps),
            Method::Native(Manner::BySize) => self.run_natively(Manner::BySize, turn.steps, budget),
            Method::Native(manner) => match self.run_natively(manner, turn.steps, budget)? {
                TurnEnd::Decided(reply) => self.shrink(reply, budget).map(TurnEnd::Decided),
                end => Ok(end),
            },
            Method::Invariant(InvariantKind::Sizes) => self.find_invariant(&mut progress.sizes, turn.steps, budget),
            Method::Invariant(InvariantKind::Classes) => self.find_invariant(&mut progress.classes, turn.steps, budget),
        }
    }

    fn interpret(&mut self, steps: u64, budget: &mut Budget) -> Result<TurnEnd, Limit> {
        let values = if self.has_cycles { "cyclic" } else { "finite" };
        let tracing = if self.engines.explain { "explain" } else { "quiet" };
        let question = format!("question({values},{},{tracing},{})", self.depth, self.text);
        if question.len() > MAX_QUESTION {
            return Err(Limit::Size);
        }
        let reading = self.text.len() as u64 / BYTES_PER_STEP;
        budget.charge_steps(reading);
        // A long question is dear to ask again, so its search may take as long as reading it did.
        self.ask_prolog(question, steps.max(reading), budget)
    }

    fn run_natively(&mut self, manner: Manner, steps: u64, budget: &mut Budget) -> Result<TurnEnd, Limit> {
        let unification = if self.has_cycles { Unification::Cyclic } else { Unification::Finite };
        let Some(theory) = self.theory(budget) else { return Ok(TurnEnd::Hopeless) };
        let is_exact = theory.is_exact;
        let Some(program) = NativeProgram::new(theory, manner, unification, self.depth) else {
            return Ok(TurnEnd::Hopeless);
        };
        budget.charge_steps(program.question.len() as u64 + STEPS_PER_COMPILED_CLAUSE * program.clauses as u64);
        Ok(match self.ask_prolog(program.question, steps, budget)? {
            TurnEnd::Decided(reply) if !is_exact && reply.answer != Answer::Empty => TurnEnd::Hopeless,
            end => end,
        })
    }

    /// A depth-first search takes the first proof, detours and all. Where a person would read it, a smaller one is worth
    /// a short look.
    fn shrink(&mut self, reply: Arc<Reply>, budget: &mut Budget) -> Result<Arc<Reply>, Limit> {
        let nodes = reply.proof_nodes();
        if !(1..=READABLE_PROOF).contains(&nodes)
            || budget.steps_left() < 4 * (STEPS_TO_SHRINK + self.text.len() as u64)
        {
            return Ok(reply);
        }
        Ok(match self.run_natively(Manner::BySize, STEPS_TO_SHRINK, budget)? {
            TurnEnd::Decided(other) if (1..nodes).contains(&other.proof_nodes()) => other,
            _ => reply,
        })
    }

    fn ask_prolog(&mut self, question: String, steps: u64, budget: &mut Budget) -> Result<TurnEnd, Limit> {
        let steps = steps.min(budget.steps_left());
        let _turn = (steps > LONG_SEARCH).then(|| self.engines.long_search.lock());
        self.has_asked_prolog = true;
        let reply =
            self.engines.pool.solve(question, steps / STEPS_PER_UNIT, budget.cancel()).map_err(|_| Limit::Engine)?;
        budget.charge_steps(reply.steps * STEPS_PER_UNIT);
        match reply.answer {
            Answer::OutOfDepth => Ok(TurnEnd::Hopeless),
            Answer::OutOfSteps => Ok(TurnEnd::OutOfSteps),
            Answer::Cancelled => Err(Limit::Cancelled),
            Answer::Inhabited(_) | Answer::Empty => Ok(TurnEnd::Decided(reply)),
        }
    }

    fn find_invariant(&self, finder: &mut Finder, steps: u64, budget: &mut Budget) -> Result<TurnEnd, Limit> {
        debug_assert!(!self.has_cycles, "an invariant speaks of finite values only");
        let Some(theory) = self.theory(budget) else { return Ok(TurnEnd::Hopeless) };
        let cancel = budget.cancel().clone();
        let is_cancelled = || cancel.is_set();
        let mut fuel = Fuel::new(steps, &is_cancelled);
        let found = System::new(theory, &mut fuel).and_then(|system| Ok((finder.search(&system, &mut fuel)?, system)));
        let steps = fuel.steps_burnt();
        budget.charge_steps(steps);
        let (checked, system) = match found {
            Ok((Some(checked), system)) => (checked, system),
            Ok((None, _)) => return Ok(TurnEnd::Hopeless),
            Err(OutOfFuel) if cancel.is_set() => return Err(Limit::Cancelled),
            Err(OutOfFuel) => return Ok(TurnEnd::OutOfSteps),
        };
        let trace = self.engines.explain.then(|| {
            let argument =
                checked.simplified(&system, &mut Fuel::new(STEPS_TO_SIMPLIFY.min(100 * steps), &is_cancelled));
            Event { depth: 0, kind: EventKind::Invariant(Box::new(argument)), types: Vec::new() }
        });
        Ok(TurnEnd::Decided(Arc::new(Reply { answer: Answer::Empty, steps, trace: Vec::from_iter(trace) })))
    }

    fn theory(&self, budget: &mut Budget) -> Option<&Theory> {
        budget.charge_steps(self.text.len() as u64 / STUDIED_BYTES_PER_STEP);
        let theory = self.theory.get_or_init(|| Theory::read(self.text));
        debug_assert!(theory.is_some(), "cannot read {}", self.text);
        theory.as_ref()
    }
}
