//! The types that must have values for a residual to have one.

use crate::coverage::cost;
use crate::coverage::matrix::{Domains, Matrix, PlaceId};
use crate::horn::Conjunct;
use crate::inhabitation::Budget;
use crate::typing::{Ease, Former, Term, Terms};

#[derive(Default)]
pub struct Needs {
    pub conjuncts: Vec<Conjunct>,
    /// For each, the place that it belongs to.
    pub owners: Vec<PlaceId>,
}

impl Needs {
    /// Those of the wildcards at and directly below `places`. Fails with a place whose case has no values.
    pub fn of(
        places: &[PlaceId],
        matrix: &mut Matrix,
        domains: &Domains,
        terms: &mut Terms<'_>,
        budget: &mut Budget,
    ) -> Result<Self, PlaceId> {
        let mut needs = Self::default();
        for &id in places.iter().filter(|&&id| !domains.may_be_undefined(id)) {
            let place = matrix.place(id);
            let case = domains.is_split(id).then(|| domains.bounds(id).0);
            match case {
                // It was chosen as a last resort, though some arm forces the place.
                Some(_) if case == place.undefined => return Err(id),
                Some(_) if case == place.foreign => {
                    let tested = place.signatures.iter().map(|signature| terms.former(signature.functor())).collect();
                    let unlike = yet_to_avoid(terms, place.ty, tested).ok_or(id)?;
                    if !place.is_indirect {
                        needs.add(terms, id, place.ty, unlike);
                    }
                }
                _ if place.is_indirect => {}
                None => needs.add(terms, id, place.ty, Vec::new()),
                Some(case) => {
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
