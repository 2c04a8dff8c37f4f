//! Why a goal is empty, told from the trace of the search that found it so.

use super::oracle::Search;
use super::paraphrase::paraphrase;
use super::solved::Solved;
use crate::horn::{Clause, GoalState, Tactic};
use crate::prolog::{Event, EventKind, TracedType};
use crate::syntax::Type;
use crate::typing::{Core, Env, Functor, Head, Term, Terms, shortened, variable_name};

/// How many constructors of one goal are listed.
const MAX_CONSTRUCTORS: usize = 32;

/// How many nodes of types may be visited to show the constructors that clash.
const MAX_WORK: u64 = 200_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reason {
    /// The types that have no values together.
    pub goal: String,
    pub attempts: Vec<Attempt>,
}

/// One step of the search, in the order taken.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attempt {
    /// How many constructors below the residual it is.
    pub depth: usize,
    pub goal: String,
    pub constructor: Option<String>,
    pub outcome: Upshot,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Upshot {
    /// The constructor fits, and the attempts that follow are about what it leaves.
    Fits,
    /// The constructor needs this equation, which cannot hold.
    Clash(String),
    NoConstructors,
    /// The type has no value of the residual's form.
    Outside,
    Loop,
    Repeat,
    NoFixedPoint,
    /// Every way to build the goal was tried to its end.
    Exhausted,
    /// One sentence of an invariant that the goal breaks.
    Invariant(String),
    /// Later attempts are left out.
    More,
}

impl Reason {
    /// About how many bytes its text has.
    pub fn size(&self) -> usize {
        let clash = |attempt: &Attempt| {
            if let Upshot::Clash(text) | Upshot::Invariant(text) = &attempt.outcome { text.len() } else { 0 }
        };
        self.goal.len() + self.attempts.iter().map(|attempt| attempt.goal.len() + clash(attempt)).sum::<usize>()
    }

    /// `head` at type `ty` needs `ty = needed`, which has just failed.
    pub fn from_equation(terms: &Terms<'_>, head: &Head, ty: Term, needed: Term) -> Self {
        let mut printer = terms.printer();
        let (goal, needed) = (printer.text(ty), printer.text(needed));
        let outcome = Upshot::Clash(format!("{goal} = {needed}"));
        let attempts = vec![Attempt { depth: 0, goal: goal.clone(), constructor: name(terms.env, head), outcome }];
        Self { goal, attempts }
    }

    /// No value of the set type `ty` has the form that is assumed. Those of `clashes` would, but for their equations.
    pub fn from_ways(terms: &Terms<'_>, ty: Term, clashes: &[Core]) -> Self {
        let goal = terms.printer().text(ty);
        let mut attempts: Vec<Attempt> = clashes.iter().map(|core| clash(terms.env, core, &goal, 0)).collect();
        let outside = || Attempt { depth: 0, goal: goal.clone(), constructor: None, outcome: Upshot::Outside };
        attempts.extend(clashes.is_empty().then(outside));
        Self { goal, attempts }
    }

    /// `search` has found that its goals have no values together.
    pub fn from_trace(terms: &mut Terms<'_>, Search { goals, solved, .. }: &Search) -> Self {
        let mut printer = terms.printer();
        let goal =
            conjunction(terms.env, goals.iter().take(MAX_CONSTRUCTORS).map(|&goal| printer.show(goal)).collect());
        let mut teller = Teller { scratch: Terms::new(terms.env), solved, goal: &goal, attempts: Vec::new() };
        solved.reply.trace.iter().for_each(|event| teller.event(event));
        terms.charge(teller.scratch.take_work() + solved.reply.trace.len() * solved.clauses.len());
        Self { attempts: teller.attempts, goal }
    }
}

fn conjunction(env: &Env<'_>, mut types: Vec<Type>) -> String {
    env.type_text(&if types.len() == 1 { types.remove(0) } else { Type::Tuple { items: types } })
}

fn name(env: &Env<'_>, head: &Head) -> Option<String> {
    let Head::Constructor(decl, index) = *head else { return None };
    Some(shortened(env.ctor(decl, index).name)).filter(|name| !name.is_empty())
}

fn core_name(env: &Env<'_>, core: &Core) -> Option<String> {
    let classes = || core.classes().iter().map(|&class| shortened(env[class].name)).collect::<Vec<_>>().join(" and ");
    match core {
        Core::Built(head) => name(env, head),
        Core::Object(_) => Some(classes()),
        Core::Unseen(_) => Some(format!("a class below {}", classes())),
        Core::Unnamed(_) | Core::Anything => None,
    }
}

fn clash(env: &Env<'_>, core: &Core, goal: &str, depth: usize) -> Attempt {
    let (constructor, relation) = (core_name(env, core), if core.classes().is_empty() { ":" } else { "<:" });
    let outcome = Upshot::Clash(format!("{} {relation} {goal}", constructor.as_deref().unwrap_or("_")));
    Attempt { depth, goal: goal.into(), constructor, outcome }
}

struct Teller<'s, 'e> {
    scratch: Terms<'e>,
    solved: &'s Solved,
    /// What the whole search was for.
    goal: &'s str,
    attempts: Vec<Attempt>,
}

impl<'s> Teller<'s, '_> {
    fn event(&mut self, event: &Event) {
        let (env, types) = (self.scratch.env, event.types.iter().map(|shown| self.readable(shown)));
        let attempt = |goal, outcome| Attempt { depth: event.depth, goal, constructor: None, outcome };
        if event.kind == EventKind::Tables {
            let mut empty: Vec<_> = types.map(|ty| attempt(env.type_text(&ty), Upshot::NoFixedPoint)).collect();
            empty.reverse();
            return self.attempts.extend(empty);
        }
        let goal = conjunction(env, types.collect());
        let clauses = &self.solved.clauses;
        let heads_of = |numbers: &[usize]| {
            numbers.iter().filter_map(|&number| clauses.get(number)).flatten().cloned().collect::<Vec<_>>()
        };
        let state = event.types.first().and_then(|shown| self.state(shown));
        match &event.kind {
            EventKind::Split(_) if state.is_some() => {
                state.into_iter().for_each(|state| self.unfolded(event.depth, state))
            }
            EventKind::Split(fitting) => {
                let fitting = heads_of(fitting);
                let functor =
                    event.types.first().and_then(|shown| self.functor(shown)).map(|functor| env.class(functor));
                let mut heads: Vec<&Head> =
                    clauses.iter().flatten().filter(|head| Some(env.class(head.functor())) == functor).collect();
                heads.sort_by_key(|head| {
                    (fitting.contains(head), if let Head::Constructor(_, index) = head { *index } else { 0 })
                });
                if heads.is_empty() {
                    self.attempts.push(attempt(goal.clone(), Upshot::NoConstructors));
                }
                for head in &heads[heads.len().saturating_sub(MAX_CONSTRUCTORS)..] {
                    self.tried(event.depth, &goal, head, fitting.contains(head));
                }
            }
            EventKind::Clash(number) => {
                heads_of(&[*number])
                    .iter()
                    .take(MAX_CONSTRUCTORS)
                    .for_each(|head| self.tried(event.depth, &goal, head, false));
            }
            EventKind::Loop => self.attempts.push(attempt(goal, Upshot::Loop)),
            EventKind::Repeat => self.attempts.push(attempt(goal, Upshot::Repeat)),
            EventKind::Exhausted => self.attempts.push(attempt(self.goal.into(), Upshot::Exhausted)),
            EventKind::Invariant(argument) => {
                for sentence in paraphrase(argument, self.goal, &|shown| env.type_text(&self.readable(shown))) {
                    let subject = sentence.subject.unwrap_or_else(|| self.goal.into());
                    self.attempts.push(attempt(subject, Upshot::Invariant(sentence.text)));
                }
            }
            EventKind::More | EventKind::Tables => self.attempts.push(attempt(String::new(), Upshot::More)),
        }
    }

    fn state(&self, shown: &TracedType) -> Option<&'s GoalState> {
        let Functor::Goals(number) = self.functor(shown)? else { return None };
        self.solved.unfolded.as_ref()?.unfolding.states.get(number as usize)
    }

    /// The goals of `state`, and which of them its clauses are about.
    fn goals_of(&self, state: &GoalState) -> (Vec<Type>, usize) {
        let mut terms = Terms::new(self.scratch.env);
        let goals = state.goals.thaw(&mut terms).unwrap_or_default();
        let (selected, mut printer) = (Tactic::Trusting.select(&mut terms, &goals), terms.printer());
        (goals.iter().take(MAX_CONSTRUCTORS.max(selected + 1)).map(|&goal| printer.show(goal)).collect(), selected)
    }

    fn unfolded(&mut self, depth: usize, state: &GoalState) {
        let (env, (goals, selected)) = (self.scratch.env, self.goals_of(state));
        let goal = goals.get(selected).map_or_else(String::new, |goal| env.type_text(goal));
        let attempt = |constructor, outcome| Attempt { depth, goal: goal.clone(), constructor, outcome };
        self.attempts.extend(state.clashes.iter().map(|core| clash(env, core, &goal, depth)));
        let steps = state.steps.iter().take(MAX_CONSTRUCTORS);
        self.attempts.extend(steps.map(|step| attempt(core_name(env, &step.core), Upshot::Fits)));
        if state.clashes.is_empty() && state.steps.is_empty() {
            self.attempts.push(attempt(None, Upshot::NoConstructors));
        }
    }

    fn tried(&mut self, depth: usize, goal: &str, head: &Head, fits: bool) {
        let outcome = if fits {
            Upshot::Fits
        } else if self.scratch.work_so_far() > MAX_WORK || self.scratch.is_full() {
            return;
        } else {
            let conclusion = Clause::new(&mut self.scratch, head).conclusion;
            Upshot::Clash(format!("{goal} = {}", self.scratch.printer().text(conclusion)))
        };
        let attempt = Attempt { depth, goal: goal.into(), constructor: name(self.scratch.env, head), outcome };
        // A head that fitted may fail a moment later, on the occurs check or a constraint.
        let same = |other: &Attempt| {
            (other.depth, &other.goal, &other.constructor) == (depth, &attempt.goal, &attempt.constructor)
        };
        match self.attempts.iter().rposition(|other| !fits && other.outcome == Upshot::Fits && same(other)) {
            Some(position) => self.attempts[position] = attempt,
            None => self.attempts.push(attempt),
        }
    }

    fn functor(&self, shown: &TracedType) -> Option<Functor> {
        if let TracedType::App(number, _) = shown { self.solved.functors.get(*number).copied() } else { None }
    }

    fn readable(&self, shown: &TracedType) -> Type {
        if let Some(state) = self.state(shown) {
            let (mut goals, _) = self.goals_of(state);
            return if goals.len() == 1 { goals.remove(0) } else { Type::Tuple { items: goals } };
        }
        match (shown, self.functor(shown)) {
            (TracedType::App(_, args), Some(functor)) => {
                self.scratch.env.type_of(functor, args.iter().map(|arg| self.readable(arg)).collect())
            }
            (TracedType::Var(number), _) => Type::var(variable_name(*number)),
            _ => Type::Unknown,
        }
    }
}
