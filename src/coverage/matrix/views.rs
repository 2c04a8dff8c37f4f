//! Gives each view a place. Views of one value share it if their names and types agree.

use std::sync::Arc;

use super::compiler::{Compiler, Context};
use super::node::PlaceId;
use super::place::Role;
use crate::coverage::cost;
use crate::typing::{Part, Pat, TypedView, View};

impl<'p> Compiler<'_, 'p, '_> {
    /// Gives places to the views of `pattern` that stand under no equation. A view that does may share such a place, but
    /// not the other way round, so these must come first.
    pub fn place_plain_views(&mut self, place: PlaceId, pattern: &'p Pat, context: Context<'_>) {
        self.budget.charge(cost::GLANCE);
        match pattern {
            Pat::View(view, _) if view.equations.is_empty() => _ = self.place_of_view(place, view, context),
            Pat::Not(inner) | Pat::Force(inner) | Pat::Noted(_, inner) => self.place_plain_views(place, inner, context),
            Pat::And(parts) => parts.iter().for_each(|part| self.place_plain_views(place, part, context)),
            Pat::Or(choices) => choices.iter().for_each(|(_, part)| self.place_plain_views(place, part, context)),
            _ => {}
        }
    }

    pub fn place_of_view(&mut self, parent: PlaceId, typed: &'p TypedView, context: Context<'_>) -> PlaceId {
        let (TypedView { view, result, equations }, generation) = (typed, self.generation(context));
        let ty = self.terms.term_of(*result, &self.scopes[context.scope as usize].vars);
        let own = self.terms.canonical(ty);
        let namesakes = self.views.get(view.name.as_str()).map_or(&[][..], |it| it);
        self.terms.charge(4 + view.name.len() / 8 + namesakes.len());
        let may_differ_in_form = !equations.is_empty() || self.terms.meets_unfolding();
        let known = namesakes.iter().find(|(other, _)| *other == own).or_else(|| {
            namesakes.iter().find(|(other, _)| may_differ_in_form && self.terms.are_equal_given(equations, own, *other))
        });
        if let Some(&(_, place)) = known {
            let unbuilt = &mut self.waiting[(place - self.built) as usize];
            unbuilt.generation = unbuilt.generation.min(generation);
            return place;
        }
        // A set writes its views with variables of its own, which mean nothing in the match.
        let is_as_written = context.scope == 0 || !self.terms.env.types.measure(*result).has_variables;
        let shown = || Arc::new(View { name: view.name.clone(), result: self.terms.written_type(ty) });
        let role = Role::View(if is_as_written { Arc::clone(view) } else { shown() });
        let part = Part { ty: self.terms.open(ty), strict: false, indirect: false };
        let place = self.new_place(part, Some(parent), role, generation);
        self.matrix.place_mut(parent).views.push(place);
        self.views.entry(&view.name).or_default().push((own, place));
        place
    }
}
