//! Whether one part of a residual that has a value could be another, whatever the rest is.
//!
//! So the new part must plainly have a value, and bring no equation.

use std::sync::Arc;

use super::partial::PartialValue;
use crate::coverage::cost;
use crate::coverage::matrix::{Case, PlaceId, Role};
use crate::typing::{Clashes, Core, Ease, Facet, Part, Sieve, Want, Ways};

impl PartialValue<'_> {
    /// Whether the value at `id` could have `case`. The residual must have that place.
    pub fn can_be_replaced(&mut self, id: PlaceId, case: Case) -> bool {
        let place = self.matrix.place(id);
        match place.role {
            Role::Flag => false,
            _ if place.undefined == Some(case) => false,
            Role::Field(_) if place.parent.is_some_and(|parent| self.readings.at(parent).is_none()) => false,
            _ if place.tested.is_some() => {
                self.plain_core(id, Sieve { want: place.want(self.terms.env, case), ..Sieve::default() }).is_some()
            }
            _ if place.has_equations => false,
            _ => {
                let split = self.matrix.split_of(&mut self.terms, id, case);
                self.matrix.split(split).instance.parts.iter().all(|part| self.is_plain(part))
            }
        }
    }

    /// Whether the object of an unseen class at `id` could be one that has `flag` set, and none that `may_be_set` forbids.
    pub fn can_gain(&mut self, id: PlaceId, flag: PlaceId, may_be_set: impl Fn(PlaceId) -> bool) -> bool {
        let hierarchy = &self.terms.env.hierarchy;
        let Some(tested) = self.matrix.place(id).tested.as_ref().filter(|it| it.fields.is_empty()) else {
            return false;
        };
        // Flags are listed as they were made.
        let Ok(position) = tested.unseen_flags.binary_search_by_key(&flag, |_, &own| own) else { return false };
        let sieve = Sieve { want: Want::Unseen, has: vec![tested.unseen_flags.keys()[position]], ..Sieve::default() };
        let (Some(core), Some(tested)) = (self.plain_core(id, sieve), &self.matrix.place(id).tested) else {
            return false;
        };
        let classes = hierarchy.ancestors(core.classes(), |_| true);
        self.charge(cost::GLANCE * classes.len());
        let mut flags = classes.iter().filter_map(|&class| tested.unseen_flags.get(&Facet::Class(class)));
        core.classes().iter().all(|&class| hierarchy.of(class).is_bare) && flags.all(|&flag| may_be_set(flag))
    }

    /// The first way for the tested place `id` to pass `sieve`, if that is plain.
    fn plain_core(&mut self, id: PlaceId, sieve: Sieve) -> Option<Core> {
        let (ty, before) = (self.readings.type_at(&self.matrix, id), self.terms.checkpoint());
        self.charge(cost::LIST_WAYS + cost::TAKE_WAY);
        let mut ways = (!self.terms.traits(ty).has_vars).then(|| Ways::new(&mut self.terms, ty, Arc::new(sieve)))?;
        let taken =
            ways.next(&mut self.terms).and_then(|way| ways.take(&mut self.terms, way, Some(id), Clashes::RuleOut));
        let has_equations = self.terms.checkpoint() != before;
        self.terms.undo(before);
        taken.filter(|it| !has_equations && it.parts.iter().all(|(_, part)| self.is_plain(part))).map(|it| it.core)
    }

    fn is_plain(&self, part: &Part) -> bool {
        !part.needs_value() || self.terms.traits(part.ty).ease == Ease::Always
    }
}
