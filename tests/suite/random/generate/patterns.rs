//! Random patterns. Each is of the type that its place has, given the arm's other tests.

use fastrand::Rng;

use super::{Feature, Features};
use crate::random::model::{Con, Form, INDEX_VARS, Kind, Literals, Pat, Program, TOLD_VAR, Ty, Unifier};

/// What the tests of an arm have told so far.
#[derive(Clone)]
pub struct Known<'a> {
    pub unifier: Unifier<'a>,
    /// The true type of every `unknown`. Without one, no pattern tells a type there.
    pub secret: Option<&'a Ty>,
}

#[derive(Clone, Copy)]
pub struct Place {
    pub depth: u32,
    pub is_indirect: bool,
    /// Whether it is at or below a set type, so that a pattern of another kind is dead and no error.
    pub is_tested: bool,
    pub is_in_object: bool,
}

impl Place {
    pub const ROOT: Self = Self { depth: 0, is_indirect: false, is_tested: false, is_in_object: false };

    pub fn deeper(self, by: u32) -> Self {
        Self { depth: self.depth + by, ..self }
    }
}

pub struct Patterns<'a> {
    pub rng: &'a mut Rng,
    pub features: &'a Features,
    pub program: &'a Program,
    /// Views may mention its variables.
    pub scrutinee: Ty,
    /// For the members of a complete set: the declarations that they must not look into.
    pub shunned: Vec<usize>,
    pub is_mirrored: bool,
    pub has_dependent_column: bool,
    pub tells_types: bool,
    pub needs_type_names: bool,
}

impl<'p> Patterns<'p> {
    pub fn new(rng: &'p mut Rng, features: &'p Features, program: &'p Program) -> Self {
        Self {
            rng,
            features,
            program,
            scrutinee: Ty::Unknown,
            shunned: Vec::new(),
            is_mirrored: false,
            has_dependent_column: false,
            tells_types: false,
            needs_type_names: false,
        }
    }

    pub fn one_in(&mut self, n: u32) -> bool {
        self.rng.u32(..n) == 0
    }

    fn uses(&mut self, feature: Feature, n: u32) -> bool {
        self.features.has(feature) && self.one_in(n)
    }

    /// A row in which the GADT constructor of the outermost column decides what each `unknown` is.
    pub fn tagged_row<'a>(&mut self, columns: &[Ty], secrets: &'a [Ty], known: &mut Known<'a>) -> Pat {
        let (at, place) = (if self.is_mirrored { columns.len() - 1 } else { 0 }, Place::ROOT.deeper(1));
        let tag = self.pattern(&columns[at], place, known);
        if let Pat::Ctor(decl, index, _) = tag
            && self.program.ctor(decl, index).brings_equation()
        {
            known.secret = Some(&secrets[index % secrets.len()]);
        }
        let others = columns.iter().enumerate().filter(|(column, _)| *column != at);
        let mut items = self.each(others.map(|(_, ty)| (ty.clone(), place)).collect(), known);
        items.insert(at, tag);
        Pat::Tuple(items)
    }

    fn each(&mut self, mut places: Vec<(Ty, Place)>, known: &mut Known<'_>) -> Vec<Pat> {
        if self.is_mirrored {
            places.reverse();
        }
        let mut patterns: Vec<Pat> = places.iter().map(|(ty, place)| self.pattern(ty, *place, known)).collect();
        if self.is_mirrored {
            patterns.reverse();
        }
        patterns
    }

    pub fn pattern(&mut self, stated: &Ty, place: Place, known: &mut Known<'_>) -> Pat {
        let (depth, own) = (place.depth, known.unifier.at_place(stated));
        if !self.shunned.is_empty() && self.may_be_shunned(&own) {
            return Pat::Any;
        }
        if self.program.is_lazy() && self.one_in(if depth == 0 { 30 } else { 10 }) {
            let inner = if self.rng.bool() { Pat::Any } else { self.pattern(stated, place.deeper(1), known) };
            return Pat::Force(Box::new(inner));
        }
        if self.rng.u32(..24) < 1 + 3 * depth * (depth + 1) / 2 + depth {
            return Pat::Any;
        }
        let inner = place.deeper(u32::from(depth > 0));
        let has_tests = matches!(own, Ty::App(..)) || place.is_tested || (own == Ty::Unknown && known.secret.is_some());
        if has_tests && self.uses(Feature::Alternatives, 7) {
            return Pat::Or(
                (0..self.rng.usize(2..=3)).map(|_| self.pattern(stated, inner, &mut known.clone())).collect(),
            );
        }
        if self.uses(Feature::Connectives, 10) {
            let count = self.rng.choice([1, 2, 2, 2, 2, 3]).unwrap();
            let part =
                |at| if at == count / 2 { self.test(stated, inner, known) } else { self.pattern(stated, inner, known) };
            return Pat::And((0..count).map(part).collect());
        }
        if self.uses(Feature::Connectives, if has_tests { 10 } else { 40 }) {
            let negated = if self.rng.bool() { Self::test } else { Self::pattern };
            return Pat::Not(Box::new(negated(self, stated, inner, &mut known.clone())));
        }
        if self.shunned.is_empty()
            && self.uses(Feature::Promises, 2)
            && let Some(member) = self.member(stated, place)
        {
            return member;
        }
        let is_queue = own.declaration().is_some_and(|decl| self.program.decls[decl].name == "queue");
        if self.uses(Feature::Views, if is_queue { 1 } else { 9 })
            && let Some(view) = self.view(stated, place, known)
        {
            return view;
        }
        self.test(stated, place, known)
    }

    /// A variable or a set may turn out to be any type.
    fn may_be_shunned(&self, ty: &Ty) -> bool {
        let is_shunned = |decl| self.shunned.contains(&decl);
        ty.declaration().is_some_and(is_shunned)
            || self.program.is_set(ty)
            || !matches!(ty, Ty::App(con, _) if *con != Con::Apply)
    }

    /// A pattern that looks at the value itself.
    pub fn test(&mut self, stated: &Ty, place: Place, known: &mut Known<'_>) -> Pat {
        let own = known.unifier.at_place(stated);
        let is_unstated = own == Ty::Unknown || stated.contains(&Ty::Var(TOLD_VAR));
        let ty = match (own, known.secret) {
            (Ty::Unknown, Some(secret)) => secret.substituted(&[known.unifier.fresh(), known.unifier.fresh()]),
            (ty, _) => ty,
        };
        let Ty::App(con, args) = ty.clone() else { return self.test_of_variable(stated, &ty, place, known) };
        self.tells_types |= is_unstated;
        self.has_dependent_column |=
            !matches!(stated, Ty::App(con, _) if !matches!(con, Con::Forall { .. } | Con::Apply));
        if place.is_tested && self.one_in(16) {
            return self.stray(place, known);
        }
        match con {
            _ if self.program.is_set(&ty) => self.set_test(&ty, place, known),
            Con::Tuple => {
                let place = place.deeper(u32::from(place.depth == 0));
                Pat::Tuple(self.each(args.into_iter().map(|ty| (ty, place)).collect(), known))
            }
            Con::Array(length) => self.array(&args[0], length, place, known),
            Con::Named(decl)
                if self.can_be_named(decl, stated, place) && self.one_in(if place.is_tested { 4 } else { 16 }) =>
            {
                Pat::Is(decl)
            }
            Con::Named(decl) => match self.program.decls[decl].kind {
                Kind::Data(_) => self.constructed(decl, &args, place, known),
                Kind::Integer { .. } => self.integers(),
                Kind::Opaque(Some(Literals::Strings)) => self.strings(),
                Kind::Opaque(Some(Literals::Floats)) => self.floats(),
                _ => Pat::Any,
            },
            _ => Pat::Any,
        }
    }

    /// Whether `is` may name `decl` here. At a variable, it would make the place test the kind.
    fn can_be_named(&self, decl: usize, stated: &Ty, place: Place) -> bool {
        let is_newtype = self.program.decls[decl].data().is_some_and(|data| data.form == Form::Newtype);
        let is_plain = !is_newtype && self.program.lookalikes(decl).count() == 1;
        is_plain && (place.is_tested || (stated.declaration().is_some() && self.features.has(Feature::Connectives)))
    }

    fn test_of_variable(&mut self, stated: &Ty, own: &Ty, place: Place, known: &mut Known<'_>) -> Pat {
        let is_open = stated == own && matches!(own, Ty::Unknown | Ty::Var(..INDEX_VARS));
        if !self.program.has_sets || !self.shunned.is_empty() || !(place.is_tested || is_open) {
            return Pat::Any;
        }
        self.has_dependent_column = true;
        if place.is_tested { self.stray(place, known) } else { self.kind_test(place, known) }
    }

    fn strings(&mut self) -> Pat {
        if self.uses(Feature::Prefixes, 2) {
            return Pat::Prefix(self.rng.choice(["", "a", "a", "ab", "b", "é"]).unwrap().into());
        }
        let count = if self.program.has_sets || self.features.has(Feature::Prefixes) { 5 } else { 2 };
        Pat::Str(["", "a", "b", "c", "ab"][self.rng.usize(..count)].into())
    }

    fn floats(&mut self) -> Pat {
        if !self.features.has(Feature::Prefixes) {
            return Pat::Float(self.rng.choice([0.0, -0.0, 1.5]).unwrap());
        }
        let values = [f64::MIN, 0f64.next_down(), -0.0, 0.0, 0f64.next_up(), 1.5, 1.5f64.next_up(), f64::MAX];
        let mut ends = [0, 0].map(|_| self.rng.choice(values).unwrap());
        ends.sort_by(f64::total_cmp);
        let [min, max] = ends.map(|end| Some(end).filter(|_| !self.one_in(3)));
        if self.one_in(4) { Pat::Float(ends[0]) } else { Pat::FloatRange(min, max) }
    }

    fn array(&mut self, item: &Ty, length: Option<usize>, place: Place, known: &mut Known<'_>) -> Pat {
        let has_rest = self.uses(Feature::Slices, 2);
        let count = length.filter(|_| !has_rest).unwrap_or_else(|| self.rng.usize(0..=length.unwrap_or(2).min(2)));
        let items = self.each(vec![(item.clone(), place.deeper(1)); count], known);
        Pat::Array(items, has_rest.then(|| self.rng.usize(0..=count)))
    }

    fn integers(&mut self) -> Pat {
        let mut ends = [0, 0].map(|_| self.rng.choice([0, 1, 3]));
        ends.sort_unstable();
        match self.rng.u8(..if self.features.has(Feature::Ranges) { 5 } else { 1 }) {
            2 => Pat::Range(ends[0], ends[1]),
            3 => Pat::Range(None, ends[0]),
            4 => Pat::Range(ends[1], None),
            _ => Pat::Range(ends[0], ends[0]),
        }
    }

    fn constructed(&mut self, decl: usize, args: &[Ty], place: Place, known: &mut Known<'_>) -> Pat {
        let ctors = &self.program.data(decl).ctors;
        for _ in 0..2 * ctors.len() {
            let index = self.rng.usize(..ctors.len());
            let refined = if place.is_indirect { None } else { known.unifier.fields(decl, index, args) };
            // Read from the left, a mirrored arm with a clash could give another pattern the wrong type.
            if refined.is_some() || place.is_indirect || (!self.is_mirrored && self.uses(Feature::Clashes, 4)) {
                self.needs_type_names |= refined.is_none() || known.unifier.has_equated_lookalikes();
                let types = refined.unwrap_or_else(|| known.unifier.fields_unrefined(decl, index, args));
                let places = (ctors[index].fields.iter())
                    .map(|field| Place { is_indirect: place.is_indirect || field.is_indirect, ..place.deeper(1) });
                return Pat::Ctor(decl, index, self.each(types.into_iter().zip(places).collect(), known));
            }
        }
        Pat::Any
    }
}
