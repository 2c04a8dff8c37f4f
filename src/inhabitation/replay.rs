//! Checks the solver's proofs, so that no verdict takes Prolog's word for a value.
//!
//! A proof names only clauses. Replaying it with Rust's own unifier checks it, and leaves the bindings
//! from which a witness's assumptions are read.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::derivation::{Derivation, Derivations, EachDerivation};
use super::oracle::Search;
use super::solved::Solved;
use super::{Budget, Limit};
use crate::horn::{Clause, Conjunct};
use crate::prolog::{Answer, Proof};
use crate::stack;
use crate::typing::{Form, Functor, Head, Origin, Term, Terms, Trust};

/// Checks that all of `conjuncts` have values at once, given the `searches` for those that needed one.
/// Binds what the proofs bind. The caller undoes that.
pub fn replay(
    terms: &mut Terms<'_>,
    conjuncts: &[Conjunct],
    searches: &[Search],
    budget: &mut Budget,
) -> Result<Derivations, Limit> {
    let derivations =
        if searches.is_empty() { Some(Derivations::default()) } else { check(terms, conjuncts, searches, budget) };
    match derivations {
        None => budget.pay_for(terms).and(Err(Limit::Engine)),
        Some(_) if terms.lets_skolem_escape() => Err(Limit::Forall),
        Some(derivations) => Ok(derivations),
    }
}

fn check(
    terms: &mut Terms<'_>,
    conjuncts: &[Conjunct],
    searches: &[Search],
    budget: &mut Budget,
) -> Option<Derivations> {
    let premises = terms.premises(conjuncts.iter().map(|goal| goal.ty), Terms::resolve);
    let (mut derivations, mut unproved) = (Derivations::default(), Vec::new());
    let mut trusts = Vec::new();
    for Search { goals, members, solved } in searches {
        let Answer::Inhabited(proofs) = &solved.reply.answer else { return None };
        let mut replay = Replay::new(terms, solved, budget);
        match (&solved.unfolded, proofs.as_slice()) {
            (Some(_), [proof]) => derivations.extend(goals.iter().copied().zip(replay.call(0, members, proof)?)),
            _ => derivations.extend(replay.all(goals, proofs)?),
        }
        trusts.append(&mut replay.trusts);
        unproved.extend(replay.finish()?);
    }
    // Only now are all bindings known, and a later one may have emptied a type that seemed sure.
    unproved.extend(premises.into_iter().filter(|premise| !derivations.contains_key(premise)));
    let are_sure = terms.justifies(trusts.iter()) && terms.plainly_have_values(unproved);
    for goal in conjuncts.iter().filter(|goal| !goal.unlike.is_empty()) {
        terms.normal(goal.ty);
    }
    let is_unlike = |goal: &Conjunct| !goal.unlike.iter().any(|&former| terms.is_formed_by(goal.ty, former));
    (are_sure && conjuncts.iter().all(is_unlike)).then_some(derivations)
}

pub(super) struct Replay<'r, 'e> {
    pub terms: &'r mut Terms<'e>,
    pub solved: &'r Solved,
    pub budget: &'r mut Budget,
    /// The states on the way down, with their goals.
    pub states_above: Vec<(usize, Vec<Term>)>,
    pub trusts: Vec<Trust>,
    /// Whether the proof at hand is part of a [`Proof::Generic`].
    pub is_generic: bool,
    /// The goals on the way down to the current one.
    above: Vec<Term>,
    /// The goals that are said to need no clause.
    pub unproved: Vec<Term>,
    /// The goals whose proofs others use, and those others, by the proofs' labels.
    labelled: FxHashMap<usize, Term>,
    repeats: Vec<(usize, Term)>,
    /// What the proofs of states have built, by their labels.
    pub labelled_states: FxHashMap<usize, EachDerivation>,
    /// The greatest label on the way down.
    label_above: usize,
}

impl<'r, 'e> Replay<'r, 'e> {
    fn new(terms: &'r mut Terms<'e>, solved: &'r Solved, budget: &'r mut Budget) -> Self {
        Self {
            terms,
            solved,
            budget,
            states_above: Vec::new(),
            trusts: Vec::new(),
            is_generic: false,
            above: Vec::new(),
            unproved: Vec::new(),
            labelled: FxHashMap::default(),
            repeats: Vec::new(),
            labelled_states: FxHashMap::default(),
            label_above: 0,
        }
    }

    fn all(&mut self, goals: &[Term], proofs: &[Proof]) -> Option<Derivations> {
        if goals.len() != proofs.len() {
            return None;
        }
        goals
            .iter()
            .zip(proofs)
            .map(|(&goal, proof)| Some((goal, Rc::new(stack::grow(|| self.one(goal, proof))?))))
            .collect()
    }

    pub fn one(&mut self, goal: Term, proof: &Proof) -> Option<Derivation> {
        self.budget.pay_for(self.terms).ok()?;
        match proof {
            Proof::Any => Some(self.without_clause(goal)),
            Proof::Clause(number, proofs) => match self.solved.clauses.get(*number)?.first() {
                Some(head) => self.by_clause(goal, head, proofs),
                None => Some(self.without_clause(goal)),
            },
            Proof::Cycle(distance) => {
                let ancestor = *self.above.get(self.above.len().checked_sub(*distance)?)?;
                (self.terms.env.has_cycles() && self.terms.unify(goal, ancestor)).then_some(Derivation::Cycle)
            }
            Proof::Generic(proof) => self.generic(goal, proof),
            Proof::Labelled(label, proof) => self.labelled(*label, goal, |replay| replay.one(goal, proof)),
            Proof::Same(label) => self.repeat(*label, goal),
        }
    }

    pub fn generic(&mut self, goal: Term, proof: &Proof) -> Option<Derivation> {
        let functor = self.terms.functor(self.terms.resolve(goal))?;
        self.terms.env.has_cycles().then(|| self.at_any_arguments(functor, proof, &mut Vec::new()))?
    }

    /// Calls `prove` for a goal whose proof others use.
    pub fn labelled<T>(&mut self, label: usize, goal: Term, prove: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.labelled.insert(label, goal).is_none().then_some(())?;
        let outer = self.label_above;
        self.label_above = outer.max(label);
        let proved = prove(self);
        self.label_above = outer;
        proved
    }

    /// Labels grow along every chain of references, so no proof can rest on itself.
    pub fn repeat(&mut self, label: usize, goal: Term) -> Option<Derivation> {
        (label > self.label_above).then(|| {
            self.repeats.push((label, goal));
            Derivation::Unconstrained
        })
    }

    fn without_clause(&mut self, goal: Term) -> Derivation {
        self.unproved.push(goal);
        Derivation::Unconstrained
    }

    fn by_clause(&mut self, goal: Term, head: &Head, proofs: &[Proof]) -> Option<Derivation> {
        let clause = Clause::new(self.terms, head);
        let premises = clause.premises(self.terms);
        self.terms.unify(goal, clause.conclusion).then_some(())?;
        self.above.push(goal);
        let below = self.all(&premises, proofs);
        self.above.pop();
        Some(Derivation::Built(head.clone(), clause.instance, below?))
    }

    /// How `proof` builds a value of `functor` whatever its arguments are, given such values of `assumed`.
    fn at_any_arguments(&mut self, functor: Functor, proof: &Proof, assumed: &mut Vec<Functor>) -> Option<Derivation> {
        let Proof::Clause(number, proofs) = proof else {
            return assumed.contains(&functor).then_some(Derivation::Cycle);
        };
        let head = self.solved.clauses.get(*number)?.first().filter(|head| head.functor() == functor)?;
        let clause = Clause::new(self.terms, head);
        let premises = clause.premises(self.terms);
        let mut seen = FxHashSet::default();
        let is_free = |&arg: &Term| matches!(self.terms.node(arg), Form::Var(Origin::Local)) && seen.insert(arg);
        if !self.terms.args(clause.conclusion).iter().all(is_free) || premises.len() != proofs.len() {
            return None;
        }
        assumed.push(functor);
        let below = premises.iter().zip(proofs).map(|(&premise, proof)| {
            let callee = self.terms.functor(premise)?;
            Some((premise, Rc::new(stack::grow(|| self.at_any_arguments(callee, proof, assumed))?)))
        });
        let below = below.collect::<Option<_>>();
        assumed.pop();
        Some(Derivation::Built(head.clone(), clause.instance, below?))
    }

    /// Ties each repeated goal to the one whose proof it uses, and gives the goals that have none.
    fn finish(self) -> Option<Vec<Term>> {
        for (label, goal) in self.repeats {
            self.budget.pay_for(self.terms).ok()?;
            self.terms.unify(goal, *self.labelled.get(&label)?).then_some(())?;
        }
        Some(self.unproved)
    }
}
