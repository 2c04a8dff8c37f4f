//! Gives a tested place its reading, and lays blame if it can have none.

use std::sync::Arc;

use super::equations::Sides;
use super::partial::{PartialValue, Typing};
use super::readings::sieve_at;
use crate::coverage::cost;
use crate::coverage::matrix::PlaceId;
use crate::inhabitation::Reason;
use crate::typing::{Args, Clashes, Core, Facet, Taken, Term, Way, Ways};

/// The readings that are left for one place.
pub struct ReadingsLeft {
    place: PlaceId,
    ty: Term,
    ways: Ways,
    /// Whether one was taken, and the first few that could not be.
    has_taken: bool,
    clashes: Vec<Core>,
}

impl PartialValue<'_> {
    /// `place` must be tested, and have one case left.
    pub fn readings_of(&mut self, place: PlaceId) -> ReadingsLeft {
        let (ty, sieve) =
            (self.readings.type_at(&self.matrix, place), sieve_at(&self.matrix, &self.domains, &self.terms, place));
        self.charge(cost::LIST_WAYS);
        let ways = Ways::new(&mut self.terms, ty, Arc::new(sieve));
        ReadingsLeft { place, ty, ways, has_taken: false, clashes: Vec::new() }
    }

    pub fn next_reading(&mut self, left: &mut ReadingsLeft) -> Option<Way> {
        left.ways.next(&mut self.terms)
    }

    /// Assumes `way`, and gives the places below.
    pub fn read(&mut self, left: &mut ReadingsLeft, way: Way) -> Option<Vec<PlaceId>> {
        const MAX_CLASHES: usize = 8;
        let (place, core) = (left.place, way.core.clone());
        let is_lenient = self.typing == Typing::ColumnsOnly || self.matrix.place(place).is_indirect;
        let clashes = if is_lenient { Clashes::AreIgnored } else { Clashes::RuleOut };
        let Some(taken) = left.ways.take(&mut self.terms, way, Some(place), clashes) else {
            left.clashes.extend((left.clashes.len() < MAX_CLASHES).then_some(core));
            self.blame.place(&self.matrix, place, &mut self.budget);
            return None;
        };
        left.has_taken = true;
        if !taken.equated.is_empty() {
            // The parents of a class may name hidden types that the types at hand do not show.
            let hidden = self.terms.hidden().iter().filter(|_| !self.terms.has_hidden_arguments()).map(|it| it.value);
            let sides: Args = taken.equated.iter().copied().chain([left.ty]).chain(hidden).collect();
            self.charge(cost::GLANCE * (sides.len() - taken.equated.len() - 1));
            self.equations.push(place, Sides::Read(sides));
        }
        let below = self.readings.push(&self.matrix, &self.domains, place, taken);
        let is_defined = |value: &mut Self, place: PlaceId| {
            value.matrix.place(place).undefined.is_none_or(|undefined| value.remove(place, undefined, undefined))
        };
        below.into_iter().map(|(place, is_strict)| (!is_strict || is_defined(self, place)).then_some(place)).collect()
    }

    /// No reading has led to a value. That may be due to the place, to the flags that had a say, and to the equations on its
    /// type. A flag that is unset has a say only if it has cost a reading. A constructor, a parent or a flag may name a hidden
    /// type that the place's own does not, so where there are any, each equation may have had one.
    pub fn blame_readings(&mut self, left: &ReadingsLeft) {
        if !left.has_taken {
            self.dismiss(|terms| Reason::from_ways(terms, left.ty, &left.clashes));
        }
        self.blame_types(&[(left.place, left.ty)], !self.terms.hidden().is_empty());
        for facet in left.ways.obstacles(&self.terms) {
            let Some(tested) = &self.matrix.place(left.place).tested else { return };
            let flags = if matches!(facet, Facet::Hidden(_)) { &tested.hidden_flags } else { &tested.unseen_flags };
            flags.get(&facet).into_iter().for_each(|&flag| self.blame.place(&self.matrix, flag, &mut self.budget));
        }
    }

    /// The reading of `place` in the residual.
    pub fn reading_at(&self, place: PlaceId) -> Option<&Taken> {
        self.readings.at(place)
    }
}
