//! Replays the proof of a state, on the goals that it stands for.
//!
//! Each step is taken again with the match's own bindings. So a mistake in the unfolding, or something assumed that it
//! left out, can make the replay fail, but cannot pass for a value.

use std::rc::Rc;

use super::derivation::{Derivation, Derivations};
use super::replay::Replay;
use crate::horn::{self, Callee};
use crate::prolog::Proof;
use crate::stack;
use crate::typing::{Clashes, Functor, Term, Ways};

/// One for each of some goals.
type EachDerivation = Vec<Rc<Derivation>>;

impl Replay<'_, '_> {
    /// `members` are goals, each with its position among those of `state`.
    pub fn call(&mut self, state: usize, members: &[(Term, usize)], proof: &Proof) -> Option<EachDerivation> {
        let goals = self.distinct(members)?;
        let derivations = stack::grow(|| self.state(state, &goals, proof))?;
        members.iter().map(|(_, slot)| derivations.get(*slot).cloned()).collect()
    }

    /// The first goal at each position. The others there must be equal to it.
    fn distinct(&mut self, members: &[(Term, usize)]) -> Option<Vec<Term>> {
        let mut goals = Vec::new();
        for &(goal, slot) in members {
            match goals.get(slot) {
                Some(&first) => self.terms.unify(first, goal).then_some(())?,
                None => goals.push(goal),
            }
        }
        Some(goals)
    }

    fn state(&mut self, state: usize, goals: &[Term], proof: &Proof) -> Option<EachDerivation> {
        self.budget.pay_for(self.terms).ok()?;
        let for_each = |derivation| Some(std::iter::repeat_n(Rc::new(derivation), goals.len()).collect());
        match proof {
            Proof::Clause(number, proofs) => {
                self.states_above.push((state, goals.to_vec()));
                let derivations = self.step(state, goals, *number, proofs);
                self.states_above.pop();
                derivations
            }
            Proof::Cycle(_) | Proof::Any => self.close_cycle(state, goals).and_then(|()| for_each(Derivation::Cycle)),
            Proof::Generic(proof) => {
                let was_generic = std::mem::replace(&mut self.is_generic, true);
                let derivations = self.state(state, goals, proof);
                self.is_generic = was_generic;
                derivations
            }
            Proof::Labelled(label, proof) => {
                let whole = self.as_one(goals);
                self.labelled(*label, whole, |replay| replay.state(state, goals, proof))
            }
            Proof::Same(label) => {
                let whole = self.as_one(goals);
                for_each(self.repeat(*label, whole)?)
            }
        }
    }

    fn as_one(&mut self, goals: &[Term]) -> Term {
        self.terms.apply(Functor::Tuple(goals.len() as u32), goals.into())
    }

    /// Makes each goal the one that it was when the state was last met. Goals take their steps in turn, so each is then
    /// one that has had a step, unless it has waited all along.
    fn close_cycle(&mut self, state: usize, goals: &[Term]) -> Option<()> {
        let (_, earlier) = self.states_above.iter().rfind(|(above, _)| *above == state)?.clone();
        let (now, then) = (self.as_one(goals), self.as_one(&earlier));
        let has_waited = |goal: &Term| goals.len() > 1 && earlier.contains(goal) && self.terms.waits(*goal);
        let waiting: Vec<Term> = goals.iter().copied().filter(has_waited).collect();
        let holds = self.terms.env.has_cycles() && self.terms.unify(now, then);
        (holds && waiting.into_iter().all(|goal| self.find_plain_value(goal))).then_some(())
    }

    /// Takes the first way of `goal` that leaves nothing to prove.
    fn find_plain_value(&mut self, goal: Term) -> bool {
        const MAX_WAYS: usize = 32;
        let (mut ways, before) = (Ways::of_goal(self.terms, goal), self.terms.checkpoint());
        for _ in 0..MAX_WAYS {
            let Some(way) = ways.next(self.terms) else { break };
            let Some(taken) = ways.take(self.terms, way, None, Clashes::RuleOut) else { continue };
            let parts = horn::left(&[goal], 0, &taken);
            if self.terms.plainly_have_values(parts.iter().copied()) {
                self.unproved.extend(parts);
                self.trusts.push(taken.trust);
                return true;
            }
            self.terms.undo(before);
        }
        false
    }

    fn step(&mut self, state: usize, goals: &[Term], clause: usize, mut proofs: &[Proof]) -> Option<EachDerivation> {
        let unfolded = self.solved.unfolded.as_ref()?;
        let (owner, index) = *unfolded.steps.get(&clause).filter(|(owner, _)| *owner == state)?;
        let step = &unfolded.unfolding.states[owner].steps[index];
        let selected = horn::select(self.terms, goals);
        let mut ways = Ways::of_goal(self.terms, goals[selected]);
        let way = std::iter::from_fn(|| ways.next(self.terms)).nth(step.way)?;
        let taken = ways.take(self.terms, way, None, Clashes::RuleOut)?;
        self.trusts.extend((!taken.trust.variables.is_empty()).then(|| taken.trust.clone()));

        let left = horn::left(goals, selected, &taken);
        let mut found: Vec<Option<Rc<Derivation>>> = vec![None; left.len()];
        for call in &step.calls {
            let members = call.members.iter().map(|&(position, slot)| Some((*left.get(position)?, slot)));
            let members: Vec<(Term, usize)> = members.collect::<Option<_>>()?;
            let derivations = match call.callee {
                Callee::State(callee) => self.call(callee, &members, proofs.split_off_first()?)?,
                Callee::Plain(_) => self.plain_call(&members, &mut proofs)?,
            };
            call.members.iter().zip(derivations).for_each(|((position, _), it)| found[*position] = Some(it));
        }
        for (&goal, _) in left.iter().zip(&found).filter(|(_, it)| it.is_none()) {
            // In the state its bindings were filled in, which may have made it plainer than it is here.
            if self.terms.plainly_have_values([goal]) || !self.find_plain_value(goal) {
                self.unproved.push(goal);
            }
        }

        let parts = found.split_off(goals.len() - 1).into_iter().zip(&left[goals.len() - 1..]);
        let below: Derivations = parts.filter_map(|(derivation, &ty)| Some((ty, derivation?))).collect();
        found.insert(selected, Some(Rc::new(Derivation::Taken(taken, below))));
        Some(found.into_iter().map(|it| it.unwrap_or_else(|| Rc::new(Derivation::Unconstrained))).collect())
    }

    /// Uses the first few of `proofs`, one for each distinct goal.
    fn plain_call(&mut self, members: &[(Term, usize)], proofs: &mut &[Proof]) -> Option<EachDerivation> {
        let mut derivations = Vec::new();
        for goal in self.distinct(members)? {
            let proof = proofs.split_off_first()?;
            derivations.push(Rc::new(if self.is_generic {
                self.generic(goal, proof)?
            } else {
                self.one(goal, proof)?
            }));
        }
        members.iter().map(|(_, slot)| derivations.get(*slot).cloned()).collect()
    }
}
