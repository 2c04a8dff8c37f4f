//! How the value at each tested place is in its type.
//!
//! The search narrows such a place like any other, by its cases alone. Once no rival is left, each gets a *reading*, from
//! the top down: one way for a value of its case to be in its type. That gives the types of the places below.

use std::sync::Arc;

use crate::coverage::cost;
use crate::coverage::matrix::{Domains, Matrix, NO, PlaceId, Role, YES};
use crate::typing::{Facet, Sieve, Taken, Term, Terms, Want};

#[derive(Default)]
pub struct ReadingStack {
    /// Oldest first.
    taken: Vec<(PlaceId, Taken)>,
    /// By place: its position there, and the type that its parent's reading gives it.
    positions: Vec<Option<u32>>,
    types: Vec<Option<Term>>,
    /// The places whose values were left to the solver, each with its goal.
    pub goals: Vec<(PlaceId, Term)>,
}

impl ReadingStack {
    pub fn count(&self) -> usize {
        self.taken.len()
    }

    #[inline]
    pub fn truncate(&mut self, count: usize) {
        if count < self.taken.len() {
            self.taken.drain(count..).for_each(|(place, _)| self.positions[place as usize] = None);
        }
    }

    pub fn at(&self, place: PlaceId) -> Option<&Taken> {
        Some(&self.taken[(*self.positions.get(place as usize)?)? as usize].1)
    }

    /// The type of the value at `id`, as far as the readings above it tell.
    pub fn type_at(&self, matrix: &Matrix, id: PlaceId) -> Term {
        let place = matrix.place(id);
        let is_told =
            !matches!(place.role, Role::View(_)) && place.parent.is_some_and(|parent| self.at(parent).is_some());
        self.types.get(id as usize).copied().flatten().filter(|_| is_told).unwrap_or(place.ty)
    }

    /// Gives the places of the parts of `taken`, each with whether it must be defined.
    pub fn push(&mut self, matrix: &Matrix, domains: &Domains, id: PlaceId, taken: Taken) -> Vec<(PlaceId, bool)> {
        self.positions.resize(matrix.places().len(), None);
        self.types.resize(matrix.places().len(), None);
        let (case, mut below) = (domains.bounds(id).0, Vec::new());
        for (key, part) in &taken.parts {
            if let Some(place) = matrix.place_of_part(id, case, *key) {
                self.types[place as usize] = Some(part.ty);
                below.push((place, part.strict));
            }
        }
        self.positions[id as usize] = Some(self.taken.len() as u32);
        self.taken.push((id, taken));
        below
    }

    /// Whether some reading took a variable to hold its value, which it may no longer do.
    pub fn are_in_doubt(&self, terms: &mut Terms<'_>) -> bool {
        !terms.justifies(self.taken.iter().map(|(_, taken)| &taken.trust))
    }

    /// The goal "a value like the one at `id`, in all that has a reading". It has `ty` for its type.
    pub fn goal(
        &self,
        matrix: &Matrix,
        domains: &Domains,
        terms: &mut Terms<'_>,
        id: PlaceId,
        ty: Option<Term>,
    ) -> Term {
        let (case, mut sieve, mut parts) = (domains.bounds(id).0, sieve_at(matrix, domains, terms, id), Vec::new());
        for (key, _) in self.at(id).into_iter().flat_map(|taken| &taken.parts) {
            if let Some(place) = matrix.place_of_part(id, case, *key).filter(|&place| self.at(place).is_some()) {
                sieve.keys.push(*key);
                parts.push(self.goal(matrix, domains, terms, place, None));
            }
        }
        terms.sieved(ty, Arc::new(sieve), &parts)
    }
}

/// What is assumed of the head at `id`, which must be a tested place with one case left.
pub fn sieve_at(matrix: &Matrix, domains: &Domains, terms: &Terms<'_>, id: PlaceId) -> Sieve {
    let place = matrix.place(id);
    let mut sieve = Sieve { want: place.want(terms.env, domains.bounds(id).0), ..Sieve::default() };
    let Some(tested) = &place.tested else { return sieve };
    let of_unseen = (sieve.want == Want::Unseen).then_some(&tested.unseen_flags);
    for (&facet, &flag) in tested.hidden_flags.iter().chain(of_unseen.into_iter().flatten()) {
        domains.charge(cost::GLANCE);
        let list: &mut Vec<Facet> = match domains.decided(flag) {
            Some(YES) => &mut sieve.has,
            Some(NO) => &mut sieve.lacks,
            _ => continue,
        };
        list.push(facet);
    }
    sieve
}
