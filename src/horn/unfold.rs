//! Clauses for the goals that unification alone cannot resolve: those with set types, families or applications.
//!
//! Such a goal has no clauses of its own, since its ways depend on all that is assumed of its variables. So goals that
//! share variables become one predicate without arguments, a *state*. Each way of its first goal is one clause, whose
//! body is what is then left: further states, and plain goals, which have their usual clauses. Goals that differ only in
//! the names of their variables are one state, so a recursive type gives a recursive predicate, and the solver decides
//! it like any other.
//!
//! Only so many states are made. Beyond them a step is *general*: each goal that it leaves stands alone, without its type
//! arguments. Such goals are few, and have all the values of the real ones. So a proof without general steps is a proof,
//! and a goal that has none even with them is empty.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::typing::{Clashes, Core, Ease, Env, Frozen, Group, Taken, Term, Terms, Way, Ways};

/// What making the terms of one state costs besides its nodes.
const WORK_PER_STATE: u64 = 200;

/// General steps may bring the states to this many times the horizon's size.
const STATES_PER_SIZE: usize = 3;

const LAZY_DEPTH: u64 = 3;

/// The first state is the question.
#[derive(Debug)]
pub struct Unfolding {
    pub states: Vec<GoalState>,
    pub tactic: Tactic,
    /// Whether a greater size would unfold more.
    pub can_grow: bool,
}

#[derive(Debug)]
pub struct GoalState {
    pub goals: Frozen,
    pub steps: Vec<Step>,
    /// The first few ways whose equations cannot hold.
    pub clashes: Vec<Core>,
    /// Whether it has all the clauses that it needs.
    pub is_whole: bool,
}

/// One clause.
#[derive(Debug)]
pub struct Step {
    /// How many ways of the selected goal come before its own.
    pub way: usize,
    pub core: Core,
    pub calls: Vec<Call>,
    /// Whether some call is more general than the goal that it stands for.
    pub is_general: bool,
}

/// Some of the goals that a step leaves. Those that are in no call plainly have values.
#[derive(Debug, PartialEq)]
pub struct Call {
    pub callee: Callee,
    /// For each, its position among all that are [`left`], and among the callee's goals.
    pub members: Vec<(usize, usize)>,
}

#[derive(Debug, PartialEq)]
pub enum Callee {
    State(usize),
    Plain(Frozen),
}

/// How far to unfold.
#[derive(Clone, Copy)]
pub struct Horizon {
    /// The most states, and the most ways of each.
    pub size: usize,
    pub depth: u64,
    /// The most nodes of types to visit.
    pub work: u64,
}

/// What becomes of a goal that a variable has a say in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tactic {
    /// It waits for the others, which may bind the variable, and then trusts that to hold its value. No value is lost, so
    /// this proves emptiness. But a proof may be none: the others may form a cycle, or a later goal narrow the variable.
    Trusting,
    /// It takes its turn, and bounds the variable from below. That asks for a whole type where one value would do, so
    /// this may lose values, and proves no emptiness.
    Demanding,
}

impl Tactic {
    /// Whether `goal` lets the others go first.
    pub fn waits(self, terms: &mut Terms<'_>, goal: Term) -> bool {
        terms.waits(goal) && (self == Self::Trusting || is_bare(terms, goal))
    }

    /// The goal to take a step on. One that waits is taken at once if it has no way as it is.
    pub fn select(self, terms: &mut Terms<'_>, goals: &[Term]) -> usize {
        let (waiting, ready): (Vec<usize>, Vec<usize>) = (0..goals.len()).partition(|&at| self.waits(terms, goals[at]));
        let Some(&first) = ready.first() else {
            return waiting.into_iter().find(|&at| !is_bare(terms, goals[at])).unwrap_or(0);
        };
        waiting.into_iter().find(|&at| Ways::of_goal(terms, goals[at]).next(terms).is_none()).unwrap_or(first)
    }

    /// Takes `way`, which is one of `ways`. Changes nothing if that is impossible.
    pub fn take(self, terms: &mut Terms<'_>, ways: &Ways, way: Way) -> Option<Taken> {
        let before = terms.checkpoint();
        let taken = ways.take(terms, way, None, Clashes::RuleOut)?;
        if self == Self::Demanding && !terms.demand(&taken.trust, taken.core.functors()) {
            terms.undo(before);
            return None;
        }
        Some(taken)
    }
}

/// A bare variable can bind nothing, so it goes last.
fn is_bare(terms: &Terms<'_>, goal: Term) -> bool {
    terms.functor(terms.resolve(goal)).is_none()
}

/// The goals after a step on the `selected` one. The new ones come last, so that each gets its turn.
pub fn left(goals: &[Term], selected: usize, taken: &Taken) -> Vec<Term> {
    let parts = taken.parts.iter().filter(|(_, part)| part.needs_value()).map(|(_, part)| part.ty);
    goals[..selected].iter().chain(&goals[selected + 1..]).copied().chain(parts).collect()
}

struct Unfolder<'e> {
    env: &'e Env<'e>,
    tactic: Tactic,
    horizon: Horizon,
    states: IndexSet<Frozen, FxBuildHasher>,
    depths: Vec<u64>,
    can_grow: bool,
    work: u64,
}

impl Unfolding {
    /// Gives `None` if some types grow too large to hold, and either way the nodes visited.
    pub fn new(env: &Env<'_>, goals: &Frozen, tactic: Tactic, horizon: Horizon) -> (Option<Self>, u64) {
        let states = [goals.clone()].into_iter().collect();
        let mut unfolder = Unfolder { env, tactic, horizon, states, depths: vec![0], can_grow: false, work: 0 };
        (unfolder.all(), unfolder.work)
    }

    pub fn is_whole(&self) -> bool {
        self.states.iter().all(|state| state.is_whole && !state.steps.iter().any(|step| step.is_general))
    }
}

impl Unfolder<'_> {
    fn all(&mut self) -> Option<Unfolding> {
        let mut states = Vec::new();
        while let Some(goals) = self.states.get_index(states.len()).cloned() {
            let (number, mut state) =
                (states.len(), GoalState { goals, steps: Vec::new(), clashes: Vec::new(), is_whole: false });
            if number < STATES_PER_SIZE * self.horizon.size && self.work <= self.horizon.work {
                let mut terms = Terms::new(self.env);
                state.is_whole = self.unfold(&mut terms, &mut state, self.depths[number] + 1);
                self.work += WORK_PER_STATE + terms.work_so_far();
                (!terms.is_full()).then_some(())?;
            }
            self.can_grow |= !state.is_whole;
            states.push(state);
        }
        Some(Unfolding { states, tactic: self.tactic, can_grow: self.can_grow })
    }

    /// Tells whether `state` has got all the steps that it needs.
    fn unfold(&mut self, terms: &mut Terms<'_>, state: &mut GoalState, depth: u64) -> bool {
        const MAX_CLASHES: usize = 32;
        let Some(goals) = state.goals.thaw(terms) else { return true };
        let selected = self.tactic.select(terms, &goals);
        let (mut ways, mut number) = (Ways::of_goal(terms, goals[selected]), 0);
        while let Some(way) = ways.next(terms) {
            if state.steps.len() == self.horizon.size || self.work + terms.work_so_far() > self.horizon.work {
                return false;
            }
            let (before, core) = (terms.checkpoint(), way.core.clone());
            match self.tactic.take(terms, &ways, way) {
                Some(taken) => {
                    let (calls, is_general) = self.calls(terms, &left(&goals, selected, &taken), depth);
                    let is_fact = calls.is_empty() && !is_general;
                    if state
                        .steps
                        .last()
                        .is_none_or(|last| (&last.core, &last.calls, last.is_general) != (&core, &calls, is_general))
                    {
                        state.steps.push(Step { way: number, core, calls, is_general });
                    }
                    // Nothing outside the state shares its variables, so one value is as good as any.
                    if is_fact {
                        return true;
                    }
                }
                None => state
                    .clashes
                    .extend((state.clashes.len() < MAX_CLASHES && !state.clashes.contains(&core)).then_some(core)),
            }
            terms.undo(before);
            number += 1;
        }
        true
    }

    /// With whether one of them is general.
    fn calls(&mut self, terms: &mut Terms<'_>, left: &[Term], depth: u64) -> (Vec<Call>, bool) {
        let in_doubt: Vec<usize> = (0..left.len()).filter(|&at| terms.ease(left[at]) != Ease::Always).collect();
        let goals: Vec<Term> = in_doubt.iter().map(|&at| left[at]).collect();
        let (mut calls, mut is_general) = (Vec::new(), false);
        // Families in arguments are left alone at first, since they may never end. Goals that seem to grow may repeat once
        // those are reduced.
        if depth > LAZY_DEPTH {
            terms.reduce_within(&goals);
        }
        for group in terms.groups(&goals) {
            if !group.has_bound_hidden_types() && terms.plainly_have_values(group.goals.iter().map(|&at| goals[at])) {
                continue;
            }
            let (frozen, slots) = terms.freeze(&goals, &group);
            let has_room = depth < self.horizon.depth && self.states.len() < self.horizon.size;
            if has_room || !group.needs_unfolding || self.states.contains(&frozen) {
                let members = group.goals.iter().map(|&at| in_doubt[at]).zip(slots).collect();
                calls.push(Call { callee: self.callee(frozen, &group, depth), members });
            } else {
                (is_general, self.can_grow) = (true, self.can_grow || depth < self.horizon.depth);
                calls.extend(group.goals.iter().filter_map(|&at| self.general_call(terms, goals[at], depth)));
            }
        }
        (calls, is_general)
    }

    fn general_call(&mut self, terms: &mut Terms<'_>, goal: Term, depth: u64) -> Option<Call> {
        let general = [terms.erased(goal)];
        let group = Group::alone(terms.needs_unfolding(general[0]));
        let frozen = (!terms.plainly_have_values(general)).then(|| terms.freeze(&general, &group).0)?;
        Some(Call { callee: self.callee(frozen, &group, depth), members: Vec::new() })
    }

    fn callee(&mut self, goals: Frozen, group: &Group, depth: u64) -> Callee {
        if !group.needs_unfolding {
            return Callee::Plain(goals);
        }
        let number = self.states.insert_full(goals).0;
        self.depths.resize(self.states.len(), depth);
        Callee::State(number)
    }
}
