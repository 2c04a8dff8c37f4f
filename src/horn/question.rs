//! A conjunction of goals with the clauses that it can reach, as text for the solver.
//!
//! Functors are called `t0`, `t1` and so on in order of appearance. Users' names therefore never reach
//! the Prolog reader, and two questions that differ only in names are the same text.

use std::collections::hash_map::Entry;
use std::fmt::Write;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::clause::{self, Clause};
use super::unfold::{Callee, Tactic, Unfolding};
use super::writer::{Atoms, Writer};
use crate::typing::{Args, Ease, Env, Former, Frozen, Functor, Head, Origin, Term, Terms};

/// Scryer takes time quadratic in the variables of a query to return its answer.
const MAX_VARIABLES: usize = 2_000;

/// What a clause counts for at least, so that a program which cannot fit is given up unwritten.
const LEAST_CLAUSE: usize = 40;

/// The cells of Scryer's heap that a goal or a constraint takes, besides its types.
const CELLS_PER_GOAL: usize = 8;

/// How many clauses without a body [`Reach::Facts`] sends for one type.
const PROBED_FACTS: usize = 32;

/// "There is a value of type `ty`, and `ty` is formed by none of these."
#[derive(Clone, Debug)]
pub struct Conjunct {
    pub ty: Term,
    pub unlike: Vec<Former>,
}

/// The goals of a question. Two equal values ask the same of the same declarations.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Conjunction {
    text: String,
    functors: Vec<Functor>,
    hidden: Vec<Functor>,
    called: Vec<Option<Functor>>,
    constrained: bool,
    variables: usize,
    /// Goals that must be unfolded. The text then calls just their first state.
    frozen: Option<(Frozen, Tactic)>,
}

/// Which clauses to send.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// All that the goals can reach.
    Everything,
    /// Only some: those without a body or alone in their type, or of states, those that were unfolded. A proof from
    /// these is a proof, but failure shows nothing.
    Facts,
}

/// The unfolding behind a question.
#[derive(Debug)]
pub struct Unfolded {
    pub unfolding: Arc<Unfolding>,
    /// By clause number, the state and the step that give this clause.
    pub steps: FxHashMap<usize, (usize, usize)>,
}

#[derive(Debug)]
pub struct Question {
    /// The program, the goals, their constraints and whether goals may be solved apart: four
    /// arguments of `question/7` in `solver.pl`.
    pub text: String,
    /// What each `tN` stands for.
    pub functors: Vec<Functor>,
    /// By clause number, the constructors that give this clause. Equal ones are one choice. A clause with
    /// none says that its type plainly has values.
    pub clauses: Vec<Vec<Head>>,
    pub unfolded: Option<Unfolded>,
}

struct Numbering<'e> {
    env: &'e Env<'e>,
    /// Every functor met, with the number of its class.
    functors: IndexMap<Functor, usize, FxBuildHasher>,
    classes: IndexSet<Functor, FxBuildHasher>,
    hidden: IndexSet<Functor, FxBuildHasher>,
}

impl<'e> Numbering<'e> {
    fn new(env: &'e Env<'e>, functors: &[Functor], hidden: &[Functor]) -> Self {
        let hidden = hidden.iter().copied().collect();
        let mut numbering = Self { env, functors: IndexMap::default(), classes: IndexSet::default(), hidden };
        for &functor in functors {
            numbering.number(functor);
        }
        numbering
    }

    fn number(&mut self, functor: Functor) -> usize {
        *self.functors.entry(functor).or_insert_with(|| self.classes.insert_full(self.env.class(functor)).0)
    }
}

impl Atoms for Numbering<'_> {
    fn write(&mut self, functor: Functor, out: &mut String) {
        let _ = write!(out, "t{}", self.number(functor));
    }
}

impl Conjunction {
    /// Writes `goals` under the current bindings. `facts` are the hidden types that may bear on them.
    pub fn new(terms: &Terms<'_>, goals: &[Conjunct], facts: &[u32]) -> Self {
        let mut numbering = Numbering::new(terms.env, &[], &[]);
        let fact_terms = facts
            .iter()
            .map(|&index| &terms.hidden()[index as usize])
            .flat_map(|fact| fact.args.iter().chain([&fact.value]));
        let unlike_terms = goals
            .iter()
            .flat_map(|goal| goal.unlike.iter().flat_map(|former| [goal.ty].into_iter().chain(former.identity)));
        let roots = goals.iter().map(|goal| goal.ty).chain(unlike_terms).chain(fact_terms.copied());
        let mut hidden = IndexSet::default();
        let mut writer = Writer::new(terms, &mut numbering, roots);
        writer.sequence("[", goals.iter().map(|goal| goal.ty), "],[");
        let mut constraints = Constraints { count: 0, hidden: &mut hidden };
        for goal in goals {
            for former in &goal.unlike {
                writer.out.push_str(constraints.next());
                writer.sequence("unlike(", [goal.ty], ",");
                writer.atom(former.functor);
                writer.sequence(",[", former.identity, "])");
            }
        }
        // A hidden type is written if it is bound, or if the text names it, as the text of another may.
        let is_bound = |&index: &u32| terms.binding(terms.hidden()[index as usize].value).is_some();
        let (mut bound, mut unwritten) =
            (facts.iter().copied().filter(is_bound), FxHashSet::from_iter(facts.iter().copied()));
        let mut constrained = constraints.count > 0;
        constraints.equations(&mut writer);
        while let Some(index) = writer.hidden.pop().or_else(|| bound.next()) {
            if unwritten.remove(&index) {
                constraints.fact(&mut writer, terms, index);
                constraints.equations(&mut writer);
                constrained = true;
            }
        }
        writer.out.push(']');
        let (variables, text) = (writer.variable_count(), writer.out);
        let called = goals.iter().map(|goal| terms.functor(terms.resolve(goal.ty))).collect();
        let (functors, hidden) = (numbering.functors.into_keys().collect(), hidden.into_iter().collect());
        Self { text, functors, hidden, called, constrained, variables, frozen: None }
    }

    pub fn to_unfold(goals: Frozen, tactic: Tactic) -> Self {
        let (text, functors) = ("[t0],[]".into(), vec![Functor::Goals(0)]);
        Self {
            text,
            functors,
            hidden: Vec::new(),
            called: Vec::new(),
            constrained: false,
            variables: 0,
            frozen: Some((goals, tactic)),
        }
    }

    pub fn frozen(&self) -> Option<&(Frozen, Tactic)> {
        self.frozen.as_ref()
    }

    pub fn has_too_many_variables(&self) -> bool {
        self.variables > MAX_VARIABLES
    }

    pub fn len(&self) -> usize {
        self.text.len() + self.frozen.as_ref().map_or(0, |(frozen, _)| 4 * frozen.size())
    }
}

/// Writes the items of a list of constraints.
struct Constraints<'h> {
    count: usize,
    hidden: &'h mut IndexSet<Functor, FxBuildHasher>,
}

impl Constraints<'_> {
    fn separator(&self) -> &'static str {
        if self.count == 0 { "" } else { "," }
    }

    fn next(&mut self) -> &'static str {
        let separator = self.separator();
        self.count += 1;
        separator
    }

    fn equations(&mut self, writer: &mut Writer<'_, '_>) {
        while writer.equation(self.separator()) {
            self.count += 1;
        }
    }

    fn fact(&mut self, writer: &mut Writer<'_, '_>, terms: &Terms<'_>, index: u32) {
        let fact = &terms.hidden()[index as usize];
        let injective = if let Functor::Declared(decl) = fact.functor { terms.env[decl].injective() } else { &[] };
        let _ = write!(writer.out, "{}hidden({},", self.next(), self.hidden.insert_full(fact.functor).0);
        writer.sequence("[", fact.args.iter().copied(), "],");
        writer.sequence("[", fact.args.iter().zip(injective).filter(|(_, flag)| **flag).map(|(arg, _)| *arg), "],");
        writer.sequence("", [fact.value], ")");
    }
}

/// The clauses of one type: for each text, its number and the length of its body.
type Predicate = FxHashMap<String, (usize, usize)>;

struct Program<'e> {
    terms: Terms<'e>,
    numbering: Numbering<'e>,
    reach: Reach,
    predicates: IndexMap<usize, Predicate, FxBuildHasher>,
    clauses: Vec<Vec<Head>>,
    /// The functors that are the type of some goal.
    called: IndexSet<Functor, FxBuildHasher>,
    /// Whether a goal may be a variable, and so come to be any type that is mentioned.
    calls_variable: bool,
    constrained: bool,
    room: usize,
}

impl Question {
    /// Gives `None` if the clauses take more than `max_length` bytes, and either way the nodes visited.
    pub fn new(env: &Env<'_>, goals: &Conjunction, reach: Reach, max_length: usize) -> (Option<Self>, usize) {
        let mut program = Program::new(env, goals, reach, max_length);
        let is_whole = program.define_all().is_some();
        let work = program.terms.take_work();
        (is_whole.then(|| program.finish(goals)), work)
    }

    /// The same for goals whose states are `unfolding`. With all clauses in reach, general steps count, and a state that is not
    /// whole holds.
    pub fn unfolded(
        env: &Env<'_>,
        goals: &Conjunction,
        unfolding: &Arc<Unfolding>,
        reach: Reach,
        max_length: usize,
    ) -> (Option<Self>, usize) {
        let mut program = Program::new(env, goals, Reach::Everything, max_length);
        let steps = program.define_states(unfolding, reach).filter(|_| program.define_all().is_some());
        let (work, unfolding) = (program.terms.take_work(), Arc::clone(unfolding));
        (steps.map(|steps| Self { unfolded: Some(Unfolded { unfolding, steps }), ..program.finish(goals) }), work)
    }
}

impl<'e> Program<'e> {
    fn new(env: &'e Env<'e>, goals: &Conjunction, reach: Reach, max_length: usize) -> Self {
        let mut program = Self {
            terms: Terms::new(env),
            numbering: Numbering::new(env, &goals.functors, &goals.hidden),
            reach,
            predicates: IndexMap::default(),
            clauses: Vec::new(),
            called: IndexSet::default(),
            calls_variable: false,
            constrained: goals.constrained,
            room: max_length,
        };
        goals.called.iter().for_each(|&functor| program.call(functor));
        program
    }

    fn define_states(&mut self, unfolding: &Unfolding, reach: Reach) -> Option<FxHashMap<usize, (usize, usize)>> {
        let (mut steps, states) = (FxHashMap::default(), unfolding.states.iter().enumerate());
        let predicate = |terms: &mut Terms<'_>, state: usize| terms.apply(Functor::Goals(state as u32), Args::new());
        for (number, state) in states.filter(|(_, state)| state.is_whole || reach == Reach::Facts) {
            let class = self.numbering.number(Functor::Goals(number as u32));
            self.predicates.entry(class).or_default();
            for (index, step) in
                state.steps.iter().enumerate().filter(|(_, it)| !it.is_general || reach != Reach::Facts)
            {
                let (work_before, mut premises) = (self.terms.work_so_far(), Args::new());
                for call in &step.calls {
                    match &call.callee {
                        Callee::State(callee) => premises.push(predicate(&mut self.terms, *callee)),
                        Callee::Plain(goals) => {
                            let goals = goals.thaw(&mut self.terms)?;
                            goals.iter().for_each(|&goal| self.call(self.terms.functor(self.terms.resolve(goal))));
                            premises.extend(goals);
                        }
                    }
                }
                let (conclusion, next) = (predicate(&mut self.terms, number), self.clauses.len());
                self.write(class, None, conclusion, &premises, work_before).filter(|()| !self.terms.is_full())?;
                steps.extend((self.clauses.len() > next).then_some((next, (number, index))));
            }
        }
        Some(steps)
    }

    fn define_all(&mut self) -> Option<()> {
        let (mut defined, mut mentioned) = (0, 0);
        loop {
            if self.calls_variable {
                self.called.extend(self.numbering.functors.keys().skip(mentioned));
                mentioned = self.numbering.functors.len();
            }
            let Some(&functor) = self.called.get_index(defined) else { return Some(()) };
            self.define(functor)?;
            defined += 1;
        }
    }

    fn call(&mut self, functor: Option<Functor>) {
        self.calls_variable |= functor.is_none();
        self.called.extend(functor);
    }

    /// A type with no entry in the program counts as inhabited.
    fn define(&mut self, functor: Functor) -> Option<()> {
        let env = self.terms.env;
        if matches!(functor, Functor::Goals(_)) {
            return Some(());
        }
        let (ease, mut needs) = env.ease_of(functor);
        let is_sure = ease == Ease::Always && needs.next().is_none();
        // Look-alikes share an entry, which another of them may make.
        if is_sure && self.terms.former(functor).identity.is_none() {
            return Some(());
        }
        let class = self.numbering.number(functor);
        self.predicates.entry(class).or_default();
        if is_sure {
            let work_before = self.terms.work_so_far();
            let conclusion = self.terms.general(functor, Origin::Local);
            return self.write(class, None, conclusion, &[], work_before);
        }
        let heads = clause::heads(env, functor);
        self.terms.charge(heads.iter().map(|head| 1 + head.arity(env)).sum());
        if self.reach == Reach::Everything && heads.len() * LEAST_CLAUSE > self.room {
            return None;
        }
        let is_wrapper = heads.len() == 1;
        for head in heads {
            if self.reach == Reach::Everything
                || is_wrapper
                || (self.predicates[&class].len() < PROBED_FACTS && !self.surely_has_body(&head))
            {
                self.add(class, head)?;
            }
        }
        Some(())
    }

    /// A quick test that saves instantiating a clause only to leave it out.
    fn surely_has_body(&self, head: &Head) -> bool {
        let (env, Head::Constructor(decl, index)) = (self.terms.env, head) else { return false };
        env.ctor(*decl, *index).fields.iter().filter(|field| field.needs_value()).any(|field| {
            matches!(env.types.shape(field.ty), crate::typing::Shape::App(functor, _) if env.ease_of(*functor).0 == Ease::Unsure)
        })
    }

    fn add(&mut self, class: usize, head: Head) -> Option<()> {
        let work_before = self.terms.work_so_far();
        let clause = Clause::new(&mut self.terms, &head);
        let premises = clause.premises(&mut self.terms);
        if self.terms.is_full() {
            return None;
        }
        premises.iter().for_each(|&premise| self.call(self.terms.functor(premise)));
        self.write(class, Some(head), clause.conclusion, &premises, work_before)
    }

    fn write(
        &mut self,
        class: usize,
        head: Option<Head>,
        conclusion: Term,
        premises: &[Term],
        work_before: u64,
    ) -> Option<()> {
        // A clause serves only the goals that are known to be of its own type, and of no mere look-alike.
        let (conclusion, same) =
            self.terms.with_any_identity(conclusion).map_or((conclusion, None), |(ty, same)| (ty, Some(same)));
        let mut hidden = std::mem::take(&mut self.numbering.hidden);
        let mut constraints = Constraints { count: 0, hidden: &mut hidden };
        let mut writer = Writer::new(
            &self.terms,
            &mut self.numbering,
            premises.iter().copied().chain([conclusion]).chain(same.into_iter().flatten()),
        );
        writer.term(conclusion);
        writer.sequence(",[", premises.iter().copied(), "],[");
        if let Some(identities) = same {
            writer.out.push_str(constraints.next());
            writer.sequence("same(", identities, ")");
        }
        constraints.equations(&mut writer);
        while let Some(index) = writer.hidden.pop() {
            constraints.fact(&mut writer, &self.terms, index);
            constraints.equations(&mut writer);
            self.constrained = true;
        }
        let cells = writer.cells() + CELLS_PER_GOAL * (1 + premises.len() + constraints.count);
        let text = format!("{}],{cells}", (writer.variable_count() <= MAX_VARIABLES).then_some(writer.out)?);
        self.numbering.hidden = hidden;

        // Work counts too, for the clauses that are large before they are simplified or merged.
        let mut cost = (self.terms.work_so_far() - work_before) as usize / 8;
        match self.predicates[&class].entry(text) {
            Entry::Occupied(equal) => self.clauses[equal.get().0].extend(head),
            Entry::Vacant(entry) => {
                cost += entry.key().len() + 8;
                entry.insert((self.clauses.len(), premises.len()));
                self.clauses.push(head.into_iter().collect());
            }
        }
        self.room = self.room.checked_sub(cost)?;
        Some(())
    }

    fn finish(self, goals: &Conjunction) -> Question {
        let mut text = String::from("[");
        for (position, (class, predicate)) in self.predicates.into_iter().enumerate() {
            let _ = write!(text, "{}t{class}-[", if position == 0 { "" } else { "," });
            // Short bodies first, so that the first proof found is a small one.
            let mut clauses: Vec<_> = predicate.into_iter().collect();
            clauses.sort_unstable_by_key(|(_, (number, body))| (*body, *number));
            for (position, (clause, (number, _))) in clauses.iter().enumerate() {
                let _ = write!(text, "{}c({number},{clause})", if position == 0 { "" } else { "," });
            }
            text.push(']');
        }
        let _ = write!(text, "],{},{}", goals.text, if self.constrained { "together" } else { "apart" });
        Question { text, functors: self.numbering.classes.into_iter().collect(), clauses: self.clauses, unfolded: None }
    }
}
