//! A partial value as a pattern for people to read: the residual, or with values for its wildcards, a witness.

use super::known::Foreknowledge;
use super::readings::{ReadingStack, sieve_at};
use crate::coverage::cost;
use crate::coverage::matrix::{Case, Domains, Matrix, PlaceId, ROOT, Role};
use crate::inhabitation::{Derivations, Drawing, Example};
use crate::typing::{Core, Facet, Functor, Head, Origin, Sketch, Taken, Term, Terms, Want};

/// How many of the types that a value is assumed not to have are named.
const MAX_NAMED: usize = 8;

pub struct Sketcher<'s, 'e> {
    matrix: &'s mut Matrix,
    domains: &'s Domains,
    known: &'s Foreknowledge<'e>,
    readings: &'s ReadingStack,
    terms: &'s mut Terms<'e>,
    /// Present if the wildcards get values.
    drawing: Option<Drawing<'s>>,
}

impl<'s, 'e> Sketcher<'s, 'e> {
    pub fn new(
        matrix: &'s mut Matrix,
        domains: &'s Domains,
        known: &'s Foreknowledge<'e>,
        readings: &'s ReadingStack,
        terms: &'s mut Terms<'e>,
    ) -> Self {
        Self { matrix, domains, known, readings, terms, drawing: None }
    }

    /// The heads decided so far, with wildcards for the rest.
    pub fn residual(mut self) -> Sketch {
        self.place(ROOT)
    }

    pub fn example(mut self, derivations: &'s Derivations) -> Option<Example> {
        self.drawing = Some(Drawing::new(derivations, self.known.sets));
        let value = self.place(ROOT);
        Some(self.drawing?.example(self.terms, value))
    }

    /// The value at `id`, and the results that it needs of its views.
    fn place(&mut self, id: PlaceId) -> Sketch {
        let own = self.own(id);
        // A strict language applies no view to a result that it has not computed.
        if self.matrix.place(id).views.is_empty() || (self.terms.env.is_strict() && self.domains.may_be_undefined(id)) {
            return own;
        }
        let mut parts = vec![own];
        for view in self.matrix.place(id).views.clone() {
            let Role::View(function) = self.matrix.place(view).role.clone() else { continue };
            let result = if self.domains.is_split(view) { self.place(view) } else { Sketch::Any };
            // Any result will do, but a strict language needs there to be one, and that may take an assumption.
            if self.terms.env.is_strict() && !self.domains.is_split(view) {
                self.own(view);
            }
            if result != Sketch::Any {
                self.drawing.iter_mut().for_each(|drawing| drawing.note_view(&function.name));
                parts.push(Sketch::View(function, Box::new(result)));
            }
        }
        Sketch::all(parts)
    }

    fn own(&mut self, id: PlaceId) -> Sketch {
        if self.domains.may_be_undefined(id) {
            return Sketch::Any;
        }
        let Some(case) = self.domains.decided(id).filter(|_| self.domains.is_split(id)) else {
            return self.wildcard(id, self.readings.type_at(self.matrix, id));
        };
        if self.matrix.place(id).tested.is_some() {
            return self.tested(id, case);
        }
        self.note_assumptions(id, case);
        let place = self.matrix.place(id);
        match place.head(case) {
            Some(head) => self.built(id, case, self.narrowest(head)),
            None if Some(case) == place.foreign => self.wildcard(id, place.ty),
            None => Sketch::Any,
        }
    }

    fn tested(&mut self, id: PlaceId, case: Case) -> Sketch {
        let (env, sieve) = (self.terms.env, sieve_at(self.matrix, self.domains, self.terms, id));
        let has = sieve.has.iter().map(|&facet| Sketch::of_facet(env, facet));
        let Some(taken) = self.readings.at(id) else {
            // It has got no reading yet, or can have none.
            let own = match sieve.want {
                Want::Built(head) => Sketch::Built(head.clone(), vec![Sketch::Any; head.arity(env)]),
                Want::Object(decl) | Want::Unnamed(decl) | Want::String(decl, ..) => Sketch::Is(decl, Vec::new()),
                Want::Unseen | Want::Unlike(_) | Want::Anything => Sketch::Any,
            };
            let lacks = sieve.lacks.iter().take(MAX_NAMED).map(|&facet| Sketch::of_facet(env, facet).negated());
            return Sketch::all([own].into_iter().chain(has).chain(lacks));
        };
        let own = match self.readings.goals.iter().find(|(place, _)| *place == id).filter(|_| self.drawing.is_some()) {
            Some(&(_, goal)) => self.wildcard(id, goal),
            None => self.read(id, case, taken),
        };
        let hidden = sieve
            .has
            .iter()
            .copied()
            .filter(|facet| matches!(facet, Facet::Hidden(decl) if env[*decl].data().is_none()));
        let hidden: indexmap::IndexSet<Facet> =
            hidden.chain(taken.abstracts.iter().copied().map(Facet::Hidden)).collect();
        let lacks = self.what_it_is_not(id, case, &taken.core, &sieve.lacks).into_iter().map(Sketch::negated);
        Sketch::all([own].into_iter().chain(hidden.into_iter().map(|facet| Sketch::of_facet(env, facet))).chain(lacks))
    }

    fn read(&mut self, id: PlaceId, case: Case, taken: &Taken) -> Sketch {
        self.domains.charge(cost::SKETCH_PLACE);
        self.drawing.iter_mut().for_each(|drawing| drawing.note_core(self.terms, &taken.core));
        let parts = taken.parts.iter().map(|&(key, part)| match self.matrix.place_of_part(id, case, key) {
            Some(place) => (key, self.place(place)),
            None if part.needs_value() => (key, self.wildcard(id, part.ty)),
            None => (key, Sketch::Any),
        });
        let (parts, env) = (parts.collect(), self.terms.env);
        let Core::Built(head) = &taken.core else { return Sketch::of_core(env, &taken.core, parts) };
        let value = Sketch::of_core(env, &Core::Built(self.narrowest(head.clone())), parts);
        self.matrix.place(id).with_its_type(env, head, value)
    }

    /// The tests at `id` that a value with `core` fails, though its own pattern does not show it.
    fn what_it_is_not(&self, id: PlaceId, case: Case, core: &Core, unset: &[Facet]) -> Vec<Sketch> {
        let (env, place) = (self.terms.env, self.matrix.place(id));
        let Some(tested) = &place.tested else { return Vec::new() };
        let mut facets: Vec<Facet> = unset
            .iter()
            .copied()
            .filter(|it| matches!(it, Facet::Hidden(decl) if env[*decl].data().is_none()))
            .collect();
        let is_leaf =
            matches!(core, Core::Object(it) if env.hierarchy.of(*it).children.is_empty() && !env.class_of(*it).is_open);
        let of_objects = tested.facets.iter().copied().filter(|facet| !matches!(facet, Facet::Hidden(_)));
        // A residual is sketched to say that it is impossible. A lower class could only change that through type arguments.
        let is_all_said = self.drawing.is_none()
            && !tested.outline.is_open
            && tested.outline.of_sort(Functor::Object).iter().all(|&it| self.terms.args(it).is_empty());
        if !core.classes().is_empty() && !is_leaf && !is_all_said {
            self.domains.charge(cost::SKETCH_PLACE * tested.facets.len());
            let classes = || core.classes().iter().copied();
            let is_lacking = |&facet: &Facet| {
                classes().all(|class| !env.hierarchy.has(class, facet) && env.may_overlap(class, facet))
            };
            facets.extend(of_objects.filter(is_lacking));
        } else if Some(case) == place.foreign && matches!(core, Core::Anything | Core::Unnamed(Functor::Function)) {
            facets.extend(of_objects);
            let sorts = place.signatures.iter().filter_map(|signature| signature.whole_pattern(env));
            return sorts.chain(facets.into_iter().map(|facet| Sketch::of_facet(env, facet))).collect();
        }
        facets.into_iter().map(|facet| Sketch::of_facet(env, facet)).collect()
    }

    fn built(&mut self, id: PlaceId, case: Case, head: Head) -> Sketch {
        let split = self.matrix.split_of(self.terms, id, case);
        self.domains.charge(cost::SKETCH_PLACE);
        let parts = (0..head.arity(self.terms.env)).map(|position| {
            let split = self.matrix.split(split);
            match (split.places[position], split.instance.parts[position]) {
                (Some(place), _) => self.place(place),
                (None, part) if part.needs_value() => self.wildcard(id, part.ty),
                (None, _) => Sketch::Any,
            }
        });
        let parts = parts.collect();
        Sketch::Built(head, parts)
    }

    /// A wildcard of type `ty` at or directly below `owner`.
    fn wildcard(&mut self, owner: PlaceId, ty: Term) -> Sketch {
        match &mut self.drawing {
            Some(drawing) if !self.matrix.place(owner).is_indirect => drawing.value(self.terms, ty),
            _ => Sketch::Any,
        }
    }

    /// In a witness: the plainest integer of a range, and the shortest of the lengths that a case stands for.
    fn narrowest(&self, head: Head) -> Head {
        if self.drawing.is_some() { head.example(self.terms.env) } else { head }
    }

    /// What a value with `case` at `id` takes for granted, beyond the equations.
    fn note_assumptions(&mut self, id: PlaceId, case: Case) {
        let (Some(drawing), place) = (&mut self.drawing, self.matrix.place(id)) else { return };
        let shown = |terms: &mut Terms<'_>, functor| {
            let general = terms.general(functor, Origin::Local);
            terms.printer().text(general)
        };
        let Some(signature) = place.signature(case) else {
            if self.terms.functor(self.terms.resolve(place.ty)).is_none() && !place.signatures.is_empty() {
                let own = self.terms.printer().text(place.ty);
                let tested = place.signatures.iter().take(MAX_NAMED).map(|it| shown(self.terms, it.functor()));
                drawing.guess(format!("{own} is not {}", tested.collect::<Vec<_>>().join(" or ")));
            }
            return;
        };
        if signature.head(case).is_none() {
            drawing.note_core(self.terms, &Core::Unnamed(signature.functor()));
        }
        if self.terms.is_unknown(place.ty) && self.known.told.context(self.matrix, self.domains, id).is_none() {
            drawing.guess(format!("unknown = {}", shown(self.terms, signature.functor())));
        }
    }
}
