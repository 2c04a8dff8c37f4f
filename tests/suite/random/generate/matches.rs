//! Random matches. Every pattern is of the type that its place has, given the arm's other tests.

use fastrand::Rng;

use super::types::Scope;
use super::{Feature, Features, Generator};
use crate::random::model::{
    Arm, Body, Con, FLAG, Form, INDEX_VARS, INT, Kind, Literals, MAYBE, Match, Pat, Program, Semantics, TOLD_VAR, Ty,
    Unifier,
};

impl Generator {
    pub fn one_match(&mut self, index: usize) -> Match {
        let scope = Scope { allows_told_var: true, ..self.scope(INDEX_VARS) };
        let mut columns: Vec<Ty> = (0..self.rng.usize(1..=3)).map(|_| self.ty(&scope, 1)).collect();
        // A column of a bare variable has patterns only beside a GADT column.
        let is_own = |ty: &Ty| ty.declaration().is_some_and(|decl| self.palette.own.contains(&decl));
        if !columns[0].nodes().any(is_own) && !self.uses(Feature::Unknown, 2) {
            columns[0] = self.own_type(&scope);
        }
        if columns.len() > 1 && self.one_in(4) {
            columns[1] =
                columns[0].args().first().filter(|arg| matches!(arg, Ty::Var(_))).unwrap_or(&columns[1]).clone();
        }
        let is_mirrored = self.uses(Feature::Mirrored, 2);
        if is_mirrored {
            columns.reverse();
        }
        let varies = columns.len() > 1 && self.uses(Feature::Unknown, 2);
        let scrutinee = if columns.len() == 1 { columns.remove(0) } else { Ty::App(Con::Tuple, columns) };

        let least = usize::from(!self.uses(Feature::EmptyMatches, 20));
        let most = if self.one_in(8) { 14 } else { 5 };
        let bodies: Vec<Body> = (0..self.rng.usize(least..=least * most)).map(|_| self.body()).collect();
        let (told, secrets) = (self.plain_secret(), [(); 3].map(|()| self.secret()));
        let id = self.rng.bool().then(|| format!("match {index}"));

        let Self { rng, features, program, .. } = self;
        let mut patterns = Patterns {
            rng,
            features,
            program,
            is_mirrored,
            has_dependent_column: false,
            tells_types: false,
            needs_type_names: is_mirrored,
        };
        let mut unifier =
            Unifier::new(program, program.semantics == Semantics::Cyclic && features.has(Feature::Clashes));
        unifier.unify(&Ty::Var(TOLD_VAR), &told);
        let ty = unifier.import(&scrutinee);
        let arms = bodies.into_iter().map(|body| {
            let mut draw = || {
                let known = &mut Known { unifier: unifier.clone(), secret: (!varies).then_some(&secrets[0]) };
                match varies {
                    true => patterns.tagged_row(ty.args(), &secrets, known),
                    false => patterns.pattern(&ty, Place::ROOT, known),
                }
            };
            // An arm that takes everything settles the match and all later arms, so most are drawn again.
            let pattern = (0..2).map(|_| draw()).find(|pattern| !takes_everything(pattern)).unwrap_or_else(draw);
            Arm { pattern, body }
        });
        let arms = arms.collect();
        let Patterns { has_dependent_column, tells_types, needs_type_names, .. } = patterns;
        Match { id, scrutinee, arms, has_dependent_column, tells_types, needs_type_names }
    }

    fn body(&mut self) -> Body {
        if self.uses(Feature::Refutations, 6) {
            Body::Refutation
        } else if self.one_in(8) {
            Body::Guarded
        } else {
            Body::Plain
        }
    }

    /// A type that the program has where the request does not state it. Its patterns alone must tell it.
    fn plain_secret(&mut self) -> Ty {
        let flag = || Ty::named(FLAG, []);
        match self.rng.u8(..7) {
            0 => Ty::named(INT, []),
            1 => Ty::named(MAYBE, [flag()]),
            2 => Ty::App(Con::Tuple, vec![flag(), flag()]),
            3 if self.has(Feature::Arrays) => Ty::App(Con::Array(None), vec![flag()]),
            4 if self.has(Feature::Literals) => self.program.type_of(&Pat::Str(String::new()), flag).unwrap(),
            _ => flag(),
        }
    }

    /// The same, or a random declaration at arguments that are not known.
    fn secret(&mut self) -> Ty {
        let decl = *self.rng.choice(&self.palette.own).unwrap();
        match self.rng.bool() && self.program.data(decl).form != Form::Newtype {
            true => Ty::named(decl, (0..self.program.decls[decl].params()).map(Ty::Var).collect::<Vec<_>>()),
            false => self.plain_secret(),
        }
    }
}

fn takes_everything(pattern: &Pat) -> bool {
    match pattern {
        Pat::Any | Pat::Tuple(_) | Pat::Force(_) => pattern.children().iter().all(takes_everything),
        Pat::Or(alternatives) => alternatives.iter().any(takes_everything),
        _ => false,
    }
}

/// What the tests of an arm have told so far.
#[derive(Clone)]
struct Known<'a> {
    unifier: Unifier<'a>,
    /// The true type of every `unknown`. Without one, no pattern stands there.
    secret: Option<&'a Ty>,
}

#[derive(Clone, Copy)]
struct Place {
    depth: u32,
    is_indirect: bool,
}

impl Place {
    const ROOT: Self = Self { depth: 0, is_indirect: false };

    fn deeper(self, by: u32) -> Self {
        Self { depth: self.depth + by, ..self }
    }
}

struct Patterns<'a> {
    rng: &'a mut Rng,
    features: &'a Features,
    program: &'a Program,
    is_mirrored: bool,
    has_dependent_column: bool,
    tells_types: bool,
    needs_type_names: bool,
}

impl Patterns<'_> {
    fn one_in(&mut self, n: u32) -> bool {
        self.rng.u32(..n) == 0
    }

    fn uses(&mut self, feature: Feature, n: u32) -> bool {
        self.features.has(feature) && self.one_in(n)
    }

    /// A row in which the GADT constructor of the outermost column decides what each `unknown` is.
    fn tagged_row<'a>(&mut self, columns: &[Ty], secrets: &'a [Ty], known: &mut Known<'a>) -> Pat {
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

    fn pattern(&mut self, stated: &Ty, place: Place, known: &mut Known<'_>) -> Pat {
        let depth = place.depth;
        if self.program.is_lazy() && self.one_in(if depth == 0 { 30 } else { 10 }) {
            let inner = if self.rng.bool() { Pat::Any } else { self.pattern(stated, place.deeper(1), known) };
            return Pat::Force(Box::new(inner));
        }
        let own = known.unifier.at_place(stated);
        let is_unstated = own == Ty::Unknown || stated.contains(&Ty::Var(TOLD_VAR));
        let ty = match (own, known.secret) {
            (Ty::Unknown, Some(secret)) => secret.substituted(&[known.unifier.fresh(), known.unifier.fresh()]),
            (ty, _) => ty,
        };
        let Ty::App(con, args) = ty else { return Pat::Any };
        if self.rng.u32(..24) < 1 + 3 * depth * (depth + 1) / 2 + depth {
            return Pat::Any;
        }
        if self.uses(Feature::Alternatives, 7) {
            let place = place.deeper(u32::from(depth > 0));
            return Pat::Or(
                (0..self.rng.usize(2..=3)).map(|_| self.pattern(stated, place, &mut known.clone())).collect(),
            );
        }
        self.tells_types |= is_unstated;
        self.has_dependent_column |= !matches!(stated, Ty::App(Con::Named(_) | Con::Tuple | Con::Array(_), _));
        match con {
            Con::Tuple => {
                let place = place.deeper(u32::from(depth == 0));
                Pat::Tuple(self.each(args.into_iter().map(|ty| (ty, place)).collect(), known))
            }
            Con::Array(length) => self.array(&args[0], length, place, known),
            Con::Named(decl) => match self.program.decls[decl].kind {
                Kind::Data(_) => self.constructed(decl, &args, place, known),
                Kind::Integer { .. } => self.integers(),
                Kind::Opaque(Some(Literals::Strings)) => Pat::Str(self.rng.choice(["", "a"]).unwrap().into()),
                Kind::Opaque(Some(Literals::Floats)) => Pat::Float(self.rng.choice([0.0, -0.0, 1.5]).unwrap()),
                _ => Pat::Any,
            },
            _ => Pat::Any,
        }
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
                    .map(|field| Place { depth: place.depth + 1, is_indirect: place.is_indirect || field.is_indirect });
                return Pat::Ctor(decl, index, self.each(types.into_iter().zip(places).collect(), known));
            }
        }
        Pat::Any
    }
}
