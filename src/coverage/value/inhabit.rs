//! Whether a residual has a value, once each of its places has one case.

use super::needs::{Needs, Reliance, Residual};
use super::partial::{PartialValue, Typing};
use crate::coverage::matrix::{NO, PlaceId};
use crate::horn::Tactic;
use crate::inhabitation::{Decision, Example, Limit, Obstacle, Oracle, Reason, Search, replay};
use crate::typing::Likeness;

pub enum Inhabitation {
    /// With one, if that was wanted.
    Inhabited(Option<Example>),
    Empty,
    Undecided(Limit),
}

/// What the replay of some proofs has shown.
enum Replayed {
    Value(Option<Example>),
    /// The wildcards have values, but these narrow a variable that a reading relied on.
    InDoubt,
}

impl<'e> PartialValue<'e> {
    /// The residual has `places`, and each that is split has one case left.
    pub fn inhabit(&mut self, places: &[PlaceId], oracle: &mut Oracle<'e>, wants_example: bool) -> Inhabitation {
        if self.dodges_a_promise() {
            return Inhabitation::Empty;
        }
        let first = self.inhabit_with(places, Reliance::Trusted, oracle, wants_example);
        let found = first.or_else(|| self.inhabit_with(places, Reliance::Checked, oracle, wants_example));
        found.unwrap_or(Inhabitation::Undecided(Limit::Engine))
    }

    /// Whether a promise is taken not to bear on a place whose type the equations have made its own. If so, lays blame.
    fn dodges_a_promise(&mut self) -> bool {
        for index in 0..self.known.promises.len() {
            let promise = &self.known.promises[index];
            let Some(flag) = promise.condition.filter(|&flag| self.domains.decided(flag) == Some(NO)) else { continue };
            let ty = self.readings.type_at(&self.matrix, promise.place);
            if self.terms.likeness_to(&self.known.sets[promise.set], ty).0 == Likeness::Instance {
                self.blame_types(&[(flag, ty)], false);
                return true;
            }
        }
        false
    }

    /// Gives `None` if the readings that were trusted should not have been.
    fn inhabit_with(
        &mut self,
        places: &[PlaceId],
        reliance: Reliance,
        oracle: &mut Oracle<'e>,
        wants_example: bool,
    ) -> Option<Inhabitation> {
        let residual =
            Residual { places, matrix: &mut self.matrix, domains: &self.domains, readings: &mut self.readings };
        let needs = match Needs::of(residual, reliance, &mut self.terms, &mut self.budget) {
            Ok(_) if self.typing == Typing::ColumnsOnly => return Some(Inhabitation::Inhabited(None)),
            Ok(needs) => needs,
            Err(place) => {
                self.blame_types(&[(place, self.matrix.place(place).ty)], false);
                return Some(Inhabitation::Empty);
            }
        };
        let mut tactic = Tactic::Trusting;
        let (obstacle, outcome) = loop {
            break match oracle.decide(&mut self.terms, &needs.conjuncts, tactic, &mut self.budget) {
                Decision::Inhabited(searches) => match self.check(&needs, reliance, &searches, wants_example) {
                    Ok(Replayed::Value(example)) => return Some(Inhabitation::Inhabited(example)),
                    Ok(Replayed::InDoubt) => return None,
                    // The proof has trusted a variable too far, and another may not.
                    Err(Limit::Engine) if tactic == Tactic::Trusting && searches.iter().any(Search::was_unfolded) => {
                        tactic = Tactic::Demanding;
                        continue;
                    }
                    Err(limit) => (Obstacle::all(&needs.conjuncts), Inhabitation::Undecided(limit)),
                },
                Decision::Empty(obstacle, search) => {
                    self.dismiss(|terms| Reason::from_trace(terms, &search));
                    (obstacle, Inhabitation::Empty)
                }
                Decision::Unknown(obstacle, limit) => (obstacle, Inhabitation::Undecided(limit)),
            };
        };
        let culprit = |&index: &usize| (needs.owners[index], needs.conjuncts[index].ty);
        let within_goals = needs.within_goals.iter().map(|&place| (place, self.matrix.place(place).ty));
        let culprits: Vec<_> = obstacle.conjuncts.iter().map(culprit).chain(within_goals).collect();
        self.blame_types(&culprits, obstacle.is_entangled);
        Some(outcome)
    }

    fn check(
        &mut self,
        needs: &Needs,
        reliance: Reliance,
        searches: &[Search],
        wants_example: bool,
    ) -> Result<Replayed, Limit> {
        let before = self.terms.checkpoint();
        let replayed = replay(&mut self.terms, &needs.conjuncts, searches, &mut self.budget).map(|derivations| {
            if reliance == Reliance::Trusted && self.readings.are_in_doubt(&mut self.terms) {
                return Replayed::InDoubt;
            }
            Replayed::Value(wants_example.then(|| self.sketcher().example(&derivations)).flatten())
        });
        self.terms.undo(before);
        replayed
    }
}
