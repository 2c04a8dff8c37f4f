//! What a case keeps of a residual.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::matrix::{Case, Matrix, PlaceId};
use crate::typing::Facet;

/// The cases of a place that is mentioned only for what is said beside its head: a view, or an abstract type.
pub const ANY_CASE: (Case, Case) = (0, Case::MAX);

#[derive(Default)]
pub struct Kept {
    /// The places that the case mentions, with the cases that it allows there. A parent comes before its children.
    pub cases: IndexMap<PlaceId, (Case, Case), FxBuildHasher>,
    pub facets: FxHashMap<PlaceId, KeptFacets>,
}

#[derive(Default)]
pub struct KeptFacets {
    pub has: IndexSet<Facet, FxBuildHasher>,
    pub lacks: IndexSet<Facet, FxBuildHasher>,
}

impl Kept {
    /// Forgets `places`, and all that is below them.
    pub fn drop_places(&mut self, matrix: &Matrix, places: &FxHashSet<PlaceId>) {
        let above = |id| std::iter::successors(Some(id), |&it| matrix.place(it).parent);
        self.cases.retain(|&id, _| !above(id).any(|it| places.contains(&it)));
    }

    /// Whether the value at `place` is said to have `facet`, or to lack it.
    pub fn says(&self, place: PlaceId, facet: Facet, is_had: bool) -> bool {
        let facets = self.facets.get(&place).filter(|_| self.cases.contains_key(&place));
        facets.is_some_and(|facets| if is_had { &facets.has } else { &facets.lacks }.contains(&facet))
    }
}
