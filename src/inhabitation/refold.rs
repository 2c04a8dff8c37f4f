//! Replays the proof of a state, on the goals that it stands for.
//!
//! Each step is taken again with the match's own bindings. So a mistake in the unfolding, or something assumed that it
//! left out, can make the replay fail, but cannot pass for a value.

use std::rc::Rc;

use super::derivation::{Derivation, Derivations, EachDerivation};
use super::replay::Replay;
use crate::horn::{self, Callee};
use crate::prolog::Proof;
use crate::stack;
use crate::typing::{Clashes, Functor, Term, Ways};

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
        match proof {
            Proof::Clause(number, proofs) => {
                self.states_above.push((state, goals.to_vec()));
                let derivations = self.step(state, goals, *number, proofs);
                self.states_above.pop();
                derivations
            }
            Proof::Cycle(_) | Proof::Any => self.close_cycle(state, goals),
            Proof::Generic(proof) => {
                let was_generic = std::mem::replace(&mut self.is_generic, true);
                let derivations = self.state(state, goals, proof);
                self.is_generic = was_generic;
                derivations
            }
            Proof::Labelled(label, proof) => {
                let whole = self.as_one(goals);
                let derivations = self.labelled(*label, whole, |replay| replay.state(state, goals, proof))?;
                self.labelled_states.insert(*label, derivations.clone());
                Some(derivations)
            }
            Proof::Same(label) => {
                let whole = self.as_one(goals);
                let unspoken = Rc::new(self.repeat(*label, whole)?);
                // Unlike a type, a state may ask for a head, which a wildcard would not show.
                let known = self.labelled_states.get(label).filter(|known| known.len() == goals.len());
                Some(known.cloned().unwrap_or_else(|| vec![unspoken; goals.len()]))
            }
        }
    }

    fn as_one(&mut self, goals: &[Term]) -> Term {
        self.terms.apply(Functor::Tuple(goals.len() as u32), goals.into())
    }

    /// Makes each goal the one that it was when the state was last met. Goals take their steps in turn, so each is then
    /// one that has had a step, unless it has waited all along.
    fn close_cycle(&mut self, state: usize, goals: &[Term]) -> Option<EachDerivation> {
        let (_, earlier) = self.states_above.iter().rfind(|(above, _)| *above == state)?.clone();
        let (now, then) = (self.as_one(goals), self.as_one(&earlier));
        let tactic = self.solved.unfolded.as_ref()?.unfolding.tactic;
        let has_waited = |goal: &Term| goals.len() > 1 && earlier.contains(goal) && tactic.waits(self.terms, *goal);
        let have_waited: Vec<bool> = goals.iter().map(has_waited).collect();
        (self.terms.env.has_cycles() && self.terms.unify(now, then)).then_some(())?;
        let derive = |(&goal, has_waited)| match has_waited {
            true => self.find_plain_value(goal),
            false => Some(Rc::new(Derivation::Cycle)),
        };
        goals.iter().zip(have_waited).map(derive).collect()
    }

    /// Takes the first way of `goal` that leaves nothing to prove.
    fn find_plain_value(&mut self, goal: Term) -> Option<Rc<Derivation>> {
        const MAX_WAYS: usize = 32;
        let (mut ways, before) = (Ways::of_goal(self.terms, goal), self.terms.checkpoint());
        for _ in 0..MAX_WAYS {
            let Some(way) = ways.next(self.terms) else { break };
            let Some(taken) = ways.take(self.terms, way, None, Clashes::RuleOut) else { continue };
            let parts = horn::left(&[goal], 0, &taken);
            if self.terms.plainly_have_values(parts.iter().copied()) {
                self.unproved.extend(parts);
                self.trusts.push(taken.trust.clone());
                return Some(Rc::new(Derivation::Taken(taken, Derivations::default())));
            }
            self.terms.undo(before);
        }
        None
    }

    fn step(&mut self, state: usize, goals: &[Term], clause: usize, mut proofs: &[Proof]) -> Option<EachDerivation> {
        let unfolded = self.solved.unfolded.as_ref()?;
        let (owner, index) = *unfolded.steps.get(&clause).filter(|(owner, _)| *owner == state)?;
        let step = &unfolded.unfolding.states[owner].steps[index];
        let tactic = unfolded.unfolding.tactic;
        let selected = tactic.select(self.terms, goals);
        let mut ways = Ways::of_goal(self.terms, goals[selected]);
        let way = std::iter::from_fn(|| ways.next(self.terms)).nth(step.way)?;
        let taken = tactic.take(self.terms, &ways, way)?;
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
        for (&goal, derivation) in left.iter().zip(&mut found).filter(|(_, it)| it.is_none()) {
            // In the state its bindings were filled in, which may have made it plainer than it is here.
            if !self.terms.plainly_have_values([goal]) {
                *derivation = self.find_plain_value(goal);
            }
            self.unproved.extend(derivation.is_none().then_some(goal));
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
