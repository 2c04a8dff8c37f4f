//! The types that must have values for a residual to have one.

use rustc_hash::FxHashSet;

use super::readings::ReadingStack;
use crate::coverage::cost;
use crate::coverage::matrix::{Domains, Matrix, PlaceId, Role};
use crate::horn::Conjunct;
use crate::inhabitation::Budget;
use crate::typing::{Ease, Former, Term, Terms};

#[derive(Default)]
pub struct Needs {
    pub conjuncts: Vec<Conjunct>,
    /// For each, the place that it belongs to.
    pub owners: Vec<PlaceId>,
    /// The places that are part of the goal of one above them.
    pub within_goals: FxHashSet<PlaceId>,
}

/// What becomes of a reading that took a variable to hold its value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reliance {
    Trusted,
    /// Its value becomes a goal too, so that the solver finds a binding that suits both it and the wildcards.
    Checked,
}

/// A residual: the places that it has, each after its parent, and what is assumed of them.
pub struct Residual<'r> {
    pub places: &'r [PlaceId],
    pub matrix: &'r mut Matrix,
    pub domains: &'r Domains,
    pub readings: &'r mut ReadingStack,
}

impl Needs {
    /// Those of the wildcards at and directly below the residual's places. Fails with a place whose case has no values.
    pub fn of(
        residual: Residual<'_>,
        reliance: Reliance,
        terms: &mut Terms<'_>,
        budget: &mut Budget,
    ) -> Result<Self, PlaceId> {
        let (Residual { places, matrix, domains, readings }, mut needs) = (residual, Self::default());
        readings.goals.clear();
        for &id in places.iter().filter(|&&id| !domains.may_be_undefined(id)) {
            let place = matrix.place(id);
            let case = domains.is_split(id).then(|| domains.bounds(id).0);
            let is_in_goal = reliance == Reliance::Checked
                && !matches!(place.role, Role::View(_))
                && place.parent.is_some_and(|it| needs.within_goals.contains(&it));
            match (case, readings.at(id)) {
                // It was chosen as a last resort, though some arm forces the place.
                (Some(_), _) if case == place.undefined => return Err(id),
                _ if is_in_goal => drop(needs.within_goals.insert(id)),
                (_, Some(_)) if place.is_indirect => {}
                (_, Some(taken)) if reliance == Reliance::Checked && !taken.trust.variables.is_empty() => {
                    let goal = readings.goal(matrix, domains, terms, id, Some(readings.type_at(matrix, id)));
                    readings.goals.push((id, goal));
                    needs.within_goals.insert(id);
                    needs.add(terms, id, goal, Vec::new());
                }
                (Some(case), Some(taken)) => {
                    budget.charge(cost::GLANCE * taken.parts.len());
                    for (key, part) in &taken.parts {
                        if part.needs_value() && matrix.place_of_part(id, case, *key).is_none() {
                            needs.add(terms, id, part.ty, Vec::new());
                        }
                    }
                }
                (Some(_), None) if case == place.foreign => {
                    let tested = place.signatures.iter().map(|signature| terms.former(signature.functor())).collect();
                    let ty = if terms.meets_unfolding() { terms.normal(place.ty) } else { place.ty };
                    let unlike = yet_to_avoid(terms, ty, tested).ok_or(id)?;
                    if !place.is_indirect {
                        needs.add(terms, id, place.ty, unlike);
                    }
                }
                _ if place.is_indirect => {}
                (None, _) => needs.add(terms, id, readings.type_at(matrix, id), Vec::new()),
                (Some(case), None) => {
                    let split = matrix.split_of(terms, id, case);
                    let split = matrix.split(split);
                    budget.charge(cost::GLANCE * split.places.len());
                    for (part, tested) in split.instance.parts.iter().zip(&split.places) {
                        if part.needs_value() && tested.is_none() {
                            needs.add(terms, id, part.ty, Vec::new());
                        }
                    }
                }
            }
        }
        Ok(needs)
    }

    fn add(&mut self, terms: &Terms<'_>, owner: PlaceId, ty: Term, unlike: Vec<Former>) {
        if terms.traits(ty).ease != Ease::Always || !unlike.is_empty() {
            self.conjuncts.push(Conjunct { ty, unlike });
            self.owners.push(owner);
        }
    }
}

/// Those of `formers` that `ty` may still turn out to be formed by, unless it already is by one.
fn yet_to_avoid(terms: &Terms<'_>, ty: Term, mut formers: Vec<Former>) -> Option<Vec<Former>> {
    if formers.iter().any(|&former| terms.is_formed_by(ty, former)) {
        return None;
    }
    let (env, own) = (terms.env, terms.functor(terms.resolve(ty)));
    formers.retain(|former| own.is_none_or(|own| env.class(own) == env.class(former.functor)));
    Some(formers)
}
