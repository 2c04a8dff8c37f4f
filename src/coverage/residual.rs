//! From a residual to a value: one head for each place that a pattern looked at, and one conjunctive
//! goal for the wildcards that remain.

use super::matrix::{Case, PlaceId, ROOT};
use super::search::{Flow, Search, Stop};
use super::state::State;
use crate::horn::Goal;
use crate::inhabitation::{Decision, Derivations, Drawing, Limit, Obstacle, Reason, Witness, replay};
use crate::stack;
use crate::typing::{Ease, Former, Functor, Head, Origin, Sketch, Term, Terms};

/// How many of the types that a value is assumed not to have are named.
const MAX_NAMED: usize = 8;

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
            self.state.budget.pay_for(&mut self.state.terms)?;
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
            Decision::Inhabited(proofs) => {
                let (before, wants_witness) = (state.terms.checkpoint(), self.question.wants_witness);
                let witness = replay(&mut state.terms, &goals, &proofs, &mut state.budget)
                    .map(|derivations| wants_witness.then(|| state.witness(&derivations)));
                state.terms.undo(before);
                match witness {
                    Err(limit) => (Obstacle::all(&goals), Some(limit)),
                    Ok(witness) => {
                        self.witness = witness.map(Ok);
                        return Err(Stop::Found);
                    }
                }
            }
            Decision::Empty(obstacle, types, solved) => {
                state.dismiss(|terms| Reason::from_trace(terms, &types, &solved));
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
        let mut need = |terms: &Terms<'_>, owner, ty: Term, unlike: Vec<Former>| {
            if terms.traits(ty).ease != Ease::Always || !unlike.is_empty() {
                goals.push(Goal { ty, unlike });
                owners.push(owner);
            }
        };
        for &id in &self.active {
            let (place, case) = (state.matrix.place(id), state.domains.bounds(id).0);
            let (ty, is_split, is_indirect) = (place.ty, state.is_split(id), place.is_indirect);
            if state.may_be_undefined(id) {
                continue;
            } else if is_split && [place.foreign, place.undefined].contains(&Some(case)) {
                let is_undefined = Some(case) == place.undefined;
                let mut unlike: Vec<_> =
                    place.families.iter().map(|family| state.terms.former(family.functor)).collect();
                if is_undefined || unlike.iter().any(|&former| state.terms.is_formed_by(ty, former)) {
                    state.blame_types(&[(id, ty)], false);
                    return None;
                }
                let (env, own) = (state.terms.env, state.terms.functor(state.terms.resolve(ty)));
                unlike.retain(|former| own.is_none_or(|own| env.class(own) == env.class(former.functor)));
                if !is_indirect {
                    need(&state.terms, id, ty, unlike);
                }
            } else if is_indirect {
                continue;
            } else if !is_split {
                need(&state.terms, id, ty, Vec::new());
            } else {
                let split = state.matrix.split(&mut state.terms, id, case);
                let split = &state.matrix.splits[split];
                state.budget.charge(split.places.len());
                let untested = split
                    .instance
                    .parts
                    .iter()
                    .zip(&split.places)
                    .filter(|(part, place)| part.needs_value() && place.is_none());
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

    fn witness(&mut self, derivations: &Derivations) -> Witness {
        let mut drawing = Drawing::new(derivations);
        let value = self.sketch(ROOT, Some(&mut drawing));
        drawing.witness(&mut self.terms, value)
    }

    /// With a `drawing`, the wildcards get values too.
    fn sketch(&mut self, id: PlaceId, mut drawing: Option<&mut Drawing<'_>>) -> Sketch {
        if self.may_be_undefined(id) {
            return Sketch::Any;
        }
        let case = self.domains.decided(id).filter(|_| self.is_split(id));
        if let Some((case, drawing)) = case.zip(drawing.as_deref_mut()) {
            self.note_assumptions(id, case, drawing);
        }
        let (place, env) = (self.matrix.place(id), self.terms.env);
        let is_indirect = place.is_indirect;
        let value = |terms: &mut Terms<'_>, drawing: Option<&mut Drawing<'_>>, ty| {
            drawing.filter(|_| !is_indirect).map_or(Sketch::Any, |drawing| drawing.value(terms, ty))
        };
        let Some(case) = case.filter(|&case| Some(case) != place.foreign) else {
            return value(&mut self.terms, drawing, place.ty);
        };
        let head = match place.head(case) {
            None => return Sketch::Any,
            Some(Head::Integers(decl, interval)) if drawing.is_some() => {
                let example = env[decl].integers().map_or(interval.0, |integers| integers.example(*interval));
                Head::Integers(decl, Box::new((example, example)))
            }
            // The shortest of the lengths that the case stands for.
            Some(Head::Array { fixed: None, items, .. }) if drawing.is_some() => {
                Head::Array { fixed: None, items, rest: None }
            }
            Some(head) => head,
        };
        let split = self.matrix.split(&mut self.terms, id, case);
        self.terms.work += 8;
        let parts = (0..head.arity(env)).map(|position| {
            let split = &self.matrix.splits[split];
            match (split.places[position], split.instance.parts[position]) {
                (Some(place), _) => self.sketch(place, drawing.as_deref_mut()),
                (None, part) if part.needs_value() => value(&mut self.terms, drawing.as_deref_mut(), part.ty),
                _ => Sketch::Any,
            }
        });
        Sketch::Built(head.clone(), parts.collect())
    }

    /// What a value with `case` at `id` takes for granted, beyond the equations.
    fn note_assumptions(&mut self, id: PlaceId, case: Case, drawing: &mut Drawing<'_>) {
        let place = self.matrix.place(id);
        let shown = |terms: &mut Terms<'_>, functor| {
            let general = terms.general(functor, Origin::Local);
            terms.printer().show(general).to_string()
        };
        let Some(family) = place.family(case) else {
            if self.terms.functor(self.terms.resolve(place.ty)).is_none() && !place.families.is_empty() {
                let own = self.terms.printer().show(place.ty);
                let tested = place.families.iter().take(MAX_NAMED).map(|family| shown(&mut self.terms, family.functor));
                drawing.guess(format!("{own} is not {}", tested.collect::<Vec<_>>().join(" or ")));
            }
            return;
        };
        if let (Functor::Declared(decl), None) = (family.functor, family.head(case)) {
            drawing.needs_undeclared_constructor(decl);
        }
        if self.terms.is_unknown(place.ty) && self.told.context(&self.matrix, &self.domains, id).is_none() {
            drawing.guess(format!("unknown = {}", shown(&mut self.terms, family.functor)));
        }
    }
}
