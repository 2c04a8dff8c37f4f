//! From a residual to a value: one head for each place that a pattern looked at, and one conjunctive
//! goal for the wildcards that remain.

use super::matrix::{PlaceId, ROOT};
use super::search::{Flow, Search, Stop};
use super::state::State;
use crate::horn::Goal;
use crate::inhabitation::{Decision, Evidence, Limit, Obstacle, Witness};
use crate::stack;
use crate::typing::{Ease, Head, Sketch, Term, Terms};

impl Search<'_> {
    pub(super) fn type_residual(&mut self) -> Flow {
        self.active.clear();
        self.active.push(ROOT);
        let mark = self.state.mark();
        self.choose_heads(0)?;
        self.state.undo(mark);
        Ok(())
    }

    /// `active` lists the places that the value has. Those before `next` are settled.
    fn choose_heads(&mut self, mut next: usize) -> Flow {
        while let Some(&place) = self.active.get(next) {
            next += 1;
            if !self.state.is_split(place) || self.state.may_be_undefined(place) {
                continue;
            }
            if self.state.domains.decided(place).is_none() {
                return self.try_each_head(place, next);
            }
            if !self.state.unify_head(place) {
                return Ok(());
            }
            self.activate_parts(place);
        }
        self.state.spend(4 * self.active.len())?;
        self.decide_wildcards()
    }

    fn try_each_head(&mut self, place: PlaceId, next: usize) -> Flow {
        let (env, active) = (self.state.terms.env, self.active.len());
        let plainest = self.state.matrix.place(place).families.first().map_or(0, |family| family.plainest(env));
        let runs = [Some((plainest, u32::MAX)), plainest.checked_sub(1).map(|last| (0, last))];
        for (mut from, to) in runs.into_iter().flatten() {
            while let Some(case) = self.state.domains.first_in(place, from, to) {
                from = case + 1;
                let (mark, since) = (self.state.mark(), self.state.tick());
                self.state.spend(8)?;
                if self.state.keep(place, case, case) {
                    self.activate_parts(place);
                    stack::grow(|| self.choose_heads(next))?;
                    self.active.truncate(active);
                }
                self.state.undo(mark);
                if !self.state.is_blamed(place, since) {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    fn activate_parts(&mut self, place: PlaceId) {
        let state = &mut self.state;
        let split = state.matrix.split(&mut state.terms, place, state.domains.bounds(place).0);
        self.active.extend(state.matrix.splits[split].places.iter().flatten());
    }

    fn decide_wildcards(&mut self) -> Flow {
        let Some((goals, owners)) = self.goals() else { return Ok(()) };
        if self.question.untyped {
            return Err(Stop::Found);
        }
        let state = &mut self.state;
        let (obstacle, limit) = match self.oracle.decide(&mut state.terms, &goals, &mut state.budget) {
            Decision::Inhabited(_) if !self.question.wants_witness => return Err(Stop::Found),
            Decision::Inhabited(proofs) => {
                let before = state.terms.checkpoint();
                let witness = Evidence::replay(&mut state.terms, &proofs).map(|evidence| state.witness(evidence));
                state.terms.undo(before);
                match witness {
                    Err(limit) => (Obstacle { conjuncts: (0..goals.len()).collect(), is_entangled: true }, Some(limit)),
                    Ok(_) => {
                        self.witness = Some(witness);
                        return Err(Stop::Found);
                    }
                }
            }
            Decision::Empty(obstacle, reason) => {
                reason.into_iter().for_each(|reason| state.dismiss(reason));
                (obstacle, None)
            }
            Decision::Unknown(obstacle, limit) => (obstacle, Some(limit)),
        };
        if let Some(limit) = limit.filter(|&limit| self.question.accepts_undecided && limit != Limit::Cancelled) {
            self.witness = Some(Err(limit));
            return Err(Stop::Found);
        }
        self.undecided = self.undecided.max(limit);
        let culprits: Vec<_> = obstacle.conjuncts.iter().map(|&index| (owners[index], goals[index].ty)).collect();
        self.state.blame_types(&culprits, obstacle.is_entangled);
        Ok(self.state.spend(0)?)
    }

    /// The types that need values, each with the place that it belongs to. Gives `None`, after laying
    /// blame, if a place has no head left.
    fn goals(&mut self) -> Option<(Vec<Goal>, Vec<PlaceId>)> {
        let (state, mut goals, mut owners) = (&mut self.state, Vec::new(), Vec::new());
        let mut need = |terms: &Terms<'_>, owner, ty: Term, unlike| {
            if terms.traits(ty).ease != Ease::Always {
                goals.push(Goal { ty, unlike });
                owners.push(owner);
            }
        };
        for &id in &self.active {
            let (place, case, env) = (state.matrix.place(id), state.domains.bounds(id).0, state.terms.env);
            if state.may_be_undefined(id) {
                continue;
            } else if !state.is_split(id) {
                need(&state.terms, id, place.ty, Vec::new());
            } else if Some(case) == place.other {
                let families = place.families.iter().map(|family| env.class(family.functor));
                match state.terms.functor(state.terms.resolve(place.ty)).map(|functor| env.class(functor)) {
                    None => need(&state.terms, id, place.ty, families.collect()),
                    Some(own) if families.clone().all(|family| family != own) => {
                        need(&state.terms, id, place.ty, Vec::new())
                    }
                    Some(_) => {
                        state.blame_types(&[(id, place.ty)], false);
                        return None;
                    }
                }
            } else {
                let split = state.matrix.split(&mut state.terms, id, case);
                let split = &state.matrix.splits[split];
                state.budget.charge(split.places.len());
                let untested = split
                    .instance
                    .parts
                    .iter()
                    .zip(&split.places)
                    .filter(|(part, place)| part.strict && place.is_none());
                untested.for_each(|(part, _)| need(&state.terms, id, part.ty, Vec::new()));
            }
        }
        Some((goals, owners))
    }
}

impl State<'_> {
    /// The heads decided so far, with wildcards for the rest.
    pub fn residual(&mut self) -> Sketch {
        self.sketch(ROOT, None)
    }

    fn witness(&mut self, mut evidence: Evidence) -> Witness {
        let value = self.sketch(ROOT, Some(&mut evidence));
        evidence.witness(&mut self.terms, value)
    }

    fn sketch(&mut self, id: PlaceId, mut evidence: Option<&mut Evidence>) -> Sketch {
        let value = |terms: &mut Terms<'_>, evidence: Option<&mut Evidence>, ty| {
            evidence.map_or(Sketch::Any, |it| it.value(terms, ty))
        };
        let (place, env) = (self.matrix.place(id), self.terms.env);
        if self.may_be_undefined(id) {
            return Sketch::Any;
        }
        let Some(case) = self.domains.decided(id).filter(|&case| self.is_split(id) && Some(case) != place.other) else {
            if let Some(evidence) = &mut evidence {
                evidence.contradicts_patterns |=
                    self.is_split(id) && self.terms.functor(self.terms.resolve(place.ty)).is_none();
            }
            return value(&mut self.terms, evidence, place.ty);
        };
        let head = match place.head(case) {
            None => return Sketch::Any,
            Some(Head::Integers(decl, interval)) if evidence.is_some() => {
                let example = env[decl].integers().map_or(interval.0, |integers| integers.example(*interval));
                Head::Integers(decl, Box::new((example, example)))
            }
            // The shortest of the lengths that the case stands for.
            Some(Head::Array { fixed: None, items, .. }) if evidence.is_some() => {
                Head::Array { fixed: None, items, rest: None }
            }
            Some(head) => head,
        };
        let split = self.matrix.split(&mut self.terms, id, case);
        self.terms.work += 8;
        let parts = (0..head.arity(env)).map(|position| {
            let split = &self.matrix.splits[split];
            match (split.places[position], split.instance.parts[position]) {
                (Some(place), _) => self.sketch(place, evidence.as_deref_mut()),
                (None, part) if part.strict => value(&mut self.terms, evidence.as_deref_mut(), part.ty),
                _ => Sketch::Any,
            }
        });
        Sketch::Built(head.clone(), parts.collect())
    }
}
