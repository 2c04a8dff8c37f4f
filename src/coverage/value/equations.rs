//! The equations that the chosen cases have brought, and which of them bear on a type.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::coverage::cost;
use crate::coverage::matrix::{Matrix, PlaceId, SplitId};
use crate::inhabitation::Budget;
use crate::typing::{Args, Term, Terms};

/// The types that an equation speaks of.
#[derive(Clone)]
pub enum Sides {
    /// The type of its place, and the equation of this split.
    Split(SplitId),
    /// Those of a reading.
    Read(Args),
}

pub struct Equations {
    /// Oldest first.
    applied: Vec<(PlaceId, Sides)>,
    is_applied: Vec<bool>,
    /// The variables that each equation can bind, once they are needed.
    variables: FxHashMap<SplitId, Vec<Term>>,
}

impl Equations {
    pub fn new(matrix: &Matrix) -> Self {
        Self { applied: Vec::new(), is_applied: vec![false; matrix.places().len()], variables: FxHashMap::default() }
    }

    pub fn count(&self) -> usize {
        self.applied.len()
    }

    #[inline]
    pub fn has(&self, place: PlaceId) -> bool {
        self.is_applied.get(place as usize) == Some(&true)
    }

    pub fn push(&mut self, place: PlaceId, sides: Sides) {
        debug_assert!(!self.has(place), "a place has one case, and so one equation");
        self.is_applied[place as usize] = true;
        self.applied.push((place, sides));
    }

    #[inline]
    pub fn truncate(&mut self, count: usize) {
        self.applied.drain(count..).for_each(|(place, _)| self.is_applied[place as usize] = false);
    }

    pub fn places(&self, budget: &mut Budget) -> Vec<PlaceId> {
        budget.charge(cost::GLANCE * self.applied.len());
        self.applied.iter().map(|(place, _)| *place).collect()
    }

    /// The places whose equations share variables with the types of `subjects`, directly or through each other.
    /// If the budget ends first, the unexamined ones are among them.
    pub fn bearing_on(
        &mut self,
        subjects: &[(PlaceId, Term)],
        matrix: &Matrix,
        terms: &mut Terms<'_>,
        budget: &mut Budget,
    ) -> Vec<PlaceId> {
        // The laws of a hidden type tie its uses together, whatever their variables.
        if terms.has_hidden_arguments() {
            return self.places(budget);
        }
        let mut unrelated: Vec<&(PlaceId, Sides)> = self.applied.iter().collect();
        budget.charge(cost::GLANCE * unrelated.len());
        let types: Vec<Term> = subjects.iter().map(|(_, ty)| *ty).collect();
        let mut variables: FxHashSet<Term> = terms.variables_as_written(&types).into_iter().collect();
        let owners: FxHashSet<PlaceId> = subjects.iter().map(|(place, _)| *place).collect();
        let (mut related, mut is_cut_short) = (Vec::new(), false);
        loop {
            let known = variables.len();
            // Newest first and then oldest first, in turn, so that a chain takes few rounds either way.
            unrelated.reverse();
            unrelated.retain(|&&(place, ref sides)| {
                is_cut_short |= budget.check().is_err();
                if is_cut_short {
                    return true;
                }
                let own = match sides {
                    Sides::Read(types) => &terms.variables_as_written(types),
                    Sides::Split(split) => &*self.variables.entry(*split).or_insert_with(|| {
                        let ty = matrix.place(place).ty;
                        terms.variables_as_written(&[ty, matrix.split(*split).instance.equation.unwrap_or(ty)])
                    }),
                };
                budget.charge(cost::SCAN_EQUATION + cost::GLANCE * (own.len() + terms.take_work()));
                let is_related = owners.contains(&place) || own.iter().any(|var| variables.contains(var));
                if is_related {
                    variables.extend(own.iter());
                    related.push(place);
                }
                !is_related
            });
            if is_cut_short {
                related.extend(unrelated.iter().map(|(place, _)| *place));
            }
            // With no new variable, another round would find nothing.
            if is_cut_short || variables.len() == known {
                return related;
            }
        }
    }
}
