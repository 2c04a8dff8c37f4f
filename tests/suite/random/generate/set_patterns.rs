//! Random patterns for places that test the kind of a value, where any pattern is well typed.

use super::Feature;
use super::patterns::{Known, Patterns, Place};
use crate::random::model::{Con, FLAG, INT, Kind, Label, MAYBE, Pat, Ty};

impl Patterns<'_> {
    /// A test at a place whose type is a set.
    pub fn set_test(&mut self, ty: &Ty, place: Place, known: &mut Known<'_>) -> Pat {
        let (outer, place) = (place, Place { is_tested: true, ..place });
        self.has_dependent_column |=
            ty.nodes().any(|it| matches!(it, Ty::Var(_) | Ty::Unknown | Ty::App(Con::Function, _)));
        match (ty, ty.declaration().map(|decl| &self.program.decls[decl].kind)) {
            (_, Some(Kind::Recursive(body))) => {
                let body = known.unifier.import(body);
                // An alias is only its body, which may be no set.
                self.test(&body, outer.deeper(1), known)
            }
            (_, Some(_)) => self.object(Some(ty), place, known),
            (Ty::App(Con::Literal(literal), _), _) => {
                let own = self.program.literal_pattern(*literal);
                let base = self.program.type_of(&own, || Ty::Unknown).unwrap();
                if self.one_in(3) { self.test(&base, place, known) } else { own }
            }
            _ => match self.rng.choice(ty.args()) {
                Some(member) => self.test(member, place, known),
                None => self.stray(place, known),
            },
        }
    }

    /// A test that takes no notice of the place's type.
    pub fn stray(&mut self, place: Place, known: &mut Known<'_>) -> Pat {
        let [flag, int] = [FLAG, INT].map(|decl| Ty::named(decl, []));
        let ty = match self.rng.u8(..10) {
            0..=3 if self.features.has(Feature::Classes) => return self.object(None, place, known),
            0..=4 => self.rng.choice(&self.program.indices[..self.program.indices.len() - 1]).unwrap().clone(),
            5 => Ty::named(MAYBE, [flag]),
            6 => Ty::App(Con::Tuple, vec![flag, int]),
            7 if self.features.has(Feature::Arrays) => Ty::App(Con::Array(None), vec![flag]),
            8 => self.program.type_of(&Pat::Str(String::new()), || Ty::Unknown).unwrap(),
            _ => self.rng.choice([flag, int]).unwrap(),
        };
        self.test(&ty, place.deeper(1), known)
    }

    /// `is`, which alone makes a place of an unstated type test the kind.
    pub fn kind_test(&mut self, place: Place, known: &mut Known<'_>) -> Pat {
        match self.program.classes().next().is_some() && !self.one_in(3) {
            true => {
                let class = self.rng.choice(Vec::from_iter(self.program.classes())).unwrap();
                self.object_of(class, None, place, known)
            }
            false => Pat::Is(self.rng.choice([FLAG, INT, MAYBE]).unwrap()),
        }
    }

    /// Mostly of a class below that of the place, and sometimes by its fields alone.
    fn object(&mut self, ty: Option<&Ty>, place: Place, known: &mut Known<'_>) -> Pat {
        let (program, top) = (self.program, ty.and_then(Ty::declaration).filter(|_| !self.one_in(6)));
        let classes = program.classes().filter(|&class| top.is_none_or(|top| program.ancestry(class).has(top)));
        let classes: Vec<usize> = classes.collect();
        let class = classes[self.rng.usize(..classes.len()).max(self.rng.usize(..classes.len().min(2)))];
        match self.object_of(class, ty, place, known) {
            Pat::Object(_, labels, parts)
                if !labels.is_empty()
                    && labels.iter().all(|it| program.label_name(*it).is_some())
                    && self.one_in(5) =>
            {
                Pat::Object(None, labels, parts)
            }
            pattern => pattern,
        }
    }

    fn object_of(&mut self, class: usize, ty: Option<&Ty>, place: Place, known: &mut Known<'_>) -> Pat {
        let program = self.program;
        let args: Vec<Ty> = (0..program.decls[class].params()).map(|_| known.unifier.fresh()).collect();
        let lineage = program.lineage(&Ty::named(class, args));
        // This only steers the fields' patterns towards their likely types.
        let mut guess = known.clone();
        if let Some((own, ty)) =
            ty.and_then(|ty| Some((lineage.iter().find(|it| it.declaration() == ty.declaration())?, ty)))
        {
            let own = guess.unifier.import(own);
            own.args().iter().zip(ty.args()).for_each(|(own, arg)| _ = guess.unifier.unify(own, arg));
        }
        let mut fields: Vec<(Label, Ty)> = lineage.iter().flat_map(|it| program.own_fields(it)).collect();
        self.rng.shuffle(&mut fields);
        let (mut labels, mut parts) = (Vec::new(), Vec::new());
        for (label, ty) in fields {
            let can_be_named = label.class == class || program.label_name(label).is_some();
            if can_be_named && !labels.contains(&label) && self.rng.bool() {
                let (ty, place) = (guess.unifier.import(&ty), place.deeper(1));
                labels.push(label);
                parts.push(self.pattern(&ty, Place { is_tested: true, is_in_object: true, ..place }, &mut guess));
            }
        }
        Pat::Object(Some(class), labels, parts)
    }
}
