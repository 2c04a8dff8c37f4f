//! A partial value as a pattern for people to read: the residual, or with values for its wildcards, a witness.

use crate::coverage::cost;
use crate::coverage::matrix::{Case, Domains, Matrix, PlaceId, ROOT, Told};
use crate::inhabitation::{Derivations, Drawing, Example};
use crate::typing::{Functor, Head, Origin, Sketch, Term, Terms};

/// How many of the types that a value is assumed not to have are named.
const MAX_NAMED: usize = 8;

pub struct Sketcher<'s, 'e> {
    matrix: &'s mut Matrix,
    domains: &'s Domains,
    told: &'s Told,
    terms: &'s mut Terms<'e>,
    /// Present if the wildcards get values.
    drawing: Option<Drawing<'s>>,
}

impl<'s, 'e> Sketcher<'s, 'e> {
    pub fn new(matrix: &'s mut Matrix, domains: &'s Domains, told: &'s Told, terms: &'s mut Terms<'e>) -> Self {
        Self { matrix, domains, told, terms, drawing: None }
    }

    /// The heads decided so far, with wildcards for the rest.
    pub fn residual(mut self) -> Sketch {
        self.place(ROOT)
    }

    pub fn example(mut self, derivations: &'s Derivations) -> Option<Example> {
        self.drawing = Some(Drawing::new(derivations));
        let value = self.place(ROOT);
        Some(self.drawing?.example(self.terms, value))
    }

    fn place(&mut self, id: PlaceId) -> Sketch {
        if self.domains.may_be_undefined(id) {
            return Sketch::Any;
        }
        let Some(case) = self.domains.decided(id).filter(|_| self.domains.is_split(id)) else {
            return self.wildcard(id, self.matrix.place(id).ty);
        };
        self.note_assumptions(id, case);
        let place = self.matrix.place(id);
        match place.head(case) {
            Some(head) => self.built(id, case, self.narrowest(head)),
            None if Some(case) == place.foreign => self.wildcard(id, place.ty),
            None => Sketch::Any,
        }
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
        match head {
            Head::Integers(decl, interval) if self.drawing.is_some() => {
                let example = self.terms.env[decl].integers().map_or(interval.0, |all| all.example(*interval));
                Head::Integers(decl, Box::new((example, example)))
            }
            Head::Array { fixed: None, items, .. } if self.drawing.is_some() => {
                Head::Array { fixed: None, items, rest: None }
            }
            head => head,
        }
    }

    /// What a value with `case` at `id` takes for granted, beyond the equations.
    fn note_assumptions(&mut self, id: PlaceId, case: Case) {
        let (Some(drawing), place) = (&mut self.drawing, self.matrix.place(id)) else { return };
        let shown = |terms: &mut Terms<'_>, functor| {
            let general = terms.general(functor, Origin::Local);
            terms.printer().show(general).to_string()
        };
        let Some(signature) = place.signature(case) else {
            if self.terms.functor(self.terms.resolve(place.ty)).is_none() && !place.signatures.is_empty() {
                let own = self.terms.printer().show(place.ty);
                let tested = place.signatures.iter().take(MAX_NAMED).map(|it| shown(self.terms, it.functor()));
                drawing.guess(format!("{own} is not {}", tested.collect::<Vec<_>>().join(" or ")));
            }
            return;
        };
        if let (Functor::Declared(decl), None) = (signature.functor(), signature.head(case)) {
            drawing.needs_undeclared_constructor(decl);
        }
        if self.terms.is_unknown(place.ty) && self.told.context(self.matrix, self.domains, id).is_none() {
            drawing.guess(format!("unknown = {}", shown(self.terms, signature.functor())));
        }
    }
}
