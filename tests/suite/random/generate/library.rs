//! The declarations of a fixed shape, and the choice of the closed types that serve as indices.

use super::{Feature, Generator};
use crate::random::model::{Con, Ctor, Data, Decl, FLAG, Field, Form, INT, Kind, Literals, MAYBE, Ty, VOID};

/// The polymorphic indices bind the numbers below this.
pub const FIXED_BOUNDS: usize = 2;

/// Each index multiplies the work of enumeration.
const MAX_INDICES: usize = 5;

impl Generator {
    pub fn declare(&mut self, name: &str, params: usize, kind: Kind) -> usize {
        let is_builtin = ["bool", "int", "string", "float", "list"].contains(&name);
        self.program.decls.push(Decl { name: name.into(), is_index: vec![false; params], kind, is_builtin });
        self.program.decls.len() - 1
    }

    pub fn declare_data(&mut self, name: &str, params: usize, form: Form, ctors: Vec<Ctor>) -> usize {
        self.declare(name, params, Kind::Data(Data { form, ctors, may_alias: false, family: self.program.decls.len() }))
    }

    /// An ordinary constructor. Its fields have the strictness that the semantics gives by default.
    pub fn plain(&self, name: &str, params: usize, types: &[Ty]) -> Ctor {
        let field =
            |ty: &Ty| Field { name: None, ty: ty.clone(), is_strict: !self.program.is_lazy(), is_indirect: false };
        let (result, fields) = ((0..params).map(Ty::Var).collect(), types.iter().map(field).collect());
        Ctor { name: name.into(), vars: params, result, is_gadt: false, fields }
    }

    pub fn declare_library(&mut self) {
        let item = [Ty::Var(0)];
        self.declare_data("flag", 0, Form::Closed, vec![self.plain("No", 0, &[]), self.plain("Yes", 0, &[])]);
        self.declare_data("void", 0, Form::Closed, Vec::new());
        self.declare_data("maybe", 1, Form::Closed, vec![self.plain("Nil", 1, &[]), self.plain("One", 1, &item)]);
        self.declare("int", 0, Kind::Integer { ranges: Vec::new(), chars: false });
        self.declare_containers();
        self.declare_abstracts();
        self.choose_indices();
        self.choose_growth();
        if self.has(Feature::HigherKinds) {
            self.declare_higher_kinds();
        }
        if self.has(Feature::Families) {
            self.declare_families();
        }
    }

    fn declare_containers(&mut self) {
        self.palette.containers.push(MAYBE);
        if self.has(Feature::Lists) {
            let tail = Ty::named(self.program.decls.len(), [Ty::Var(0)]);
            let ctors = vec![self.plain("[]", 1, &[]), self.plain("::", 1, &[Ty::Var(0), tail])];
            let list = self.declare_data("list", 1, Form::Closed, ctors);
            self.palette.containers.push(list);
        }
        if self.has(Feature::Records) {
            let only = with_named_fields(self.plain("Twice", 1, &[Ty::Var(0), Ty::Var(0)]));
            let twice = self.declare_data("twice", 1, Form::Record, vec![only]);
            self.palette.containers.push(twice);
        }
    }

    fn declare_abstracts(&mut self) {
        let mut wanted = Vec::new();
        wanted.extend(self.has(Feature::Abstract).then_some(("hidden", 0)));
        wanted.extend(self.uses(Feature::Abstract, 5).then_some(("secret", 0)));
        wanted.extend(self.has(Feature::TypeFunctions).then(|| ("box", 1 + usize::from(self.one_in(4)))));
        for (name, params) in wanted {
            let is_injective = params > 0 && self.rng.bool();
            let decl = self.declare(name, params, Kind::Abstract { is_injective });
            self.palette.abstracts.push(decl);
        }
    }

    /// A few types that are easily taken for one another, and plain ones to fill up.
    fn choose_indices(&mut self) {
        let mut plain = [FLAG, INT, VOID].map(|decl| Ty::named(decl, []));
        self.rng.shuffle(&mut plain);
        self.program.indices = plain[..2].to_vec();
        let mut kin = vec![self.scalars(), self.arrays(), self.polymorphic(), self.functions(), self.open_types()];
        if self.program.has_sets {
            self.declare_for_sets();
            self.program.indices = self.lattice();
            return;
        }
        kin.retain(|types| !types.is_empty());
        let mut chosen = match self.has(Feature::Lookalikes) {
            true => self.lookalikes(),
            false => self.rng.choice(kin).unwrap_or_default(),
        };
        self.rng.shuffle(&mut chosen);
        chosen.truncate(self.rng.usize(2..=3));
        self.program.indices.extend(chosen.into_iter().chain([plain[2].clone()]));
        let has_many_worlds = self.features.has_any(&[Feature::Families, Feature::HigherKinds]);
        self.program.indices.truncate(if has_many_worlds { MAX_INDICES - 2 } else { MAX_INDICES });
    }

    /// Each integer type has 0, 1 and 3, which are the literals that patterns use.
    fn scalars(&mut self) -> Vec<Ty> {
        if !self.features.has_any(&[Feature::Literals, Feature::Prefixes]) {
            return Vec::new();
        }
        let integer = |ranges: &[_], chars| Kind::Integer { ranges: ranges.to_vec(), chars };
        let kinds = [
            ("small", integer(&[(Some(0), Some(1)), (Some(3), Some(4))], false)),
            ("letter", integer(&[(Some(0), Some(3))], true)),
            ("natural", integer(&[(Some(0), None)], false)),
            ("string", Kind::Opaque(Some(Literals::Strings))),
            ("text", Kind::Opaque(Some(Literals::Strings))),
            ("float", Kind::Opaque(Some(Literals::Floats))),
            ("single", Kind::Opaque(Some(Literals::Floats))),
        ];
        // Among sets, only `string` and `float` have such literals.
        let has_sets = self.program.has_sets;
        let kinds = kinds.into_iter().filter(|(name, _)| !has_sets || !["text", "single"].contains(name));
        self.palette.scalars = kinds.map(|(name, kind)| self.declare(name, 0, kind)).collect();
        let first = self.rng.usize(..=self.palette.scalars.len() - 3);
        self.palette.scalars[first..first + 3].iter().map(|&decl| Ty::named(decl, [])).collect()
    }

    fn arrays(&mut self) -> Vec<Ty> {
        let array = |length, item| Ty::App(Con::Array(length), vec![Ty::named(item, [])]);
        match self.has(Feature::Arrays) && self.uses(Feature::Slices, 3) {
            true => vec![
                array(None, FLAG),
                array(Some(1), FLAG),
                array(Some(2), FLAG),
                array(Some(1), VOID),
                array(None, VOID),
            ],
            false => Vec::new(),
        }
    }

    /// No two are equal, however they are spelt.
    fn polymorphic(&mut self) -> Vec<Ty> {
        if !self.has(Feature::Forall) {
            return Vec::new();
        }
        let (a, b) = (|| Ty::Bound(0), || Ty::Bound(1));
        let identity = || Ty::forall(0, 1, Ty::function(a(), a()));
        vec![
            identity(),
            Ty::forall(0, 1, Ty::named(MAYBE, [a()])),
            Ty::forall(0, 2, Ty::function(a(), Ty::function(b(), a()))),
            Ty::forall(0, 2, Ty::function(a(), Ty::function(b(), b()))),
            Ty::forall(0, 1, Ty::function(a(), Ty::forall(1, 1, Ty::function(b(), a())))),
            // This is also the first one grown, and so must have the same numbers.
            Ty::forall(0, 1, Ty::function(a(), identity())),
        ]
    }

    fn functions(&mut self) -> Vec<Ty> {
        let function = |(from, to)| Ty::function(Ty::named(from, []), Ty::named(to, []));
        [(FLAG, VOID), (FLAG, FLAG), (VOID, FLAG)]
            .into_iter()
            .filter(|_| self.has(Feature::Functions))
            .map(function)
            .collect()
    }

    fn open_types(&mut self) -> Vec<Ty> {
        if !self.has(Feature::Open) {
            return Vec::new();
        }
        let ctors = vec![self.plain("Read", 0, &[]), self.plain("Write", 0, &[])];
        let decls =
            [self.declare_data("mode", 0, Form::Open, ctors), self.declare_data("exn", 0, Form::Open, Vec::new())];
        decls.map(|decl| Ty::named(decl, [])).to_vec()
    }

    /// Three declarations with the same names inside, whose fields may or may not be of equal types.
    fn lookalikes(&mut self) -> Vec<Ty> {
        let (family, params) = (self.program.decls.len(), usize::from(self.one_in(4)));
        let (form, arities) = match self.uses(Feature::Records, 2) {
            true => (Form::Record, vec![self.rng.usize(1..=2)]),
            false => (Form::Closed, (0..self.rng.usize(1..=2)).map(|_| self.rng.usize(0..=1)).collect()),
        };
        let mut candidates = self.program.indices.clone();

        let constants = self.palette.abstracts.iter().filter(|&&decl| self.program.decls[decl].params() == 0);
        candidates.extend(constants.map(|&decl| Ty::named(decl, [])));
        let usual = self.rng.choice(&candidates).unwrap().clone();

        let members = ["twin", "copy", "clone"].map(|name| {
            let ctors = arities.iter().enumerate().map(|(position, &arity)| {
                let field = |at: usize| match self.rng.bool() {
                    // The parameter stands at the same field in all three.
                    _ if position + at < params => Ty::Var(0),
                    true => usual.clone(),
                    false => self.rng.choice(&candidates).unwrap().clone(),
                };
                let types: Vec<Ty> = (0..arity).map(field).collect();
                let ctor = self.plain(&format!("L{position}"), params, &types);
                if form == Form::Record { with_named_fields(ctor) } else { ctor }
            });
            let data = Data { form, ctors: ctors.collect(), may_alias: self.rng.u8(..5) < 2, family };
            Ty::named(self.declare(name, params, Kind::Data(data)), self.program.indices[..params].to_vec())
        });
        members.to_vec()
    }

    fn choose_growth(&mut self) {
        if !self.has(Feature::Growth) {
            return;
        }
        let (inner, flag) = (|| Ty::Var(0), Ty::named(FLAG, []));
        self.program.growth = Some(if self.uses(Feature::Forall, 2) {
            Ty::forall(0, 1, Ty::function(Ty::Bound(0), inner()))
        } else if self.features.has_any(&[Feature::Generics, Feature::HigherKinds]) && self.rng.bool() {
            Ty::named(*self.palette.containers.last().unwrap(), [inner()])
        } else if self.uses(Feature::Functions, 2) {
            Ty::function(inner(), flag)
        } else if self.uses(Feature::Slices, 4) {
            Ty::App(Con::Array(self.rng.choice([None, Some(1)]).unwrap()), vec![inner()])
        } else if self.uses(Feature::Lists, 2) {
            Ty::named(self.palette.containers[1], [inner()])
        } else {
            Ty::named(self.declare("succ", 1, Kind::Opaque(None)), [inner()])
        });
    }
}

pub fn with_named_fields(mut ctor: Ctor) -> Ctor {
    for (position, field) in ctor.fields.iter_mut().enumerate() {
        // The alphabetical order is not that of the declaration.
        field.name = Some(format!("{}_{}", ctor.name.to_lowercase(), 9 - position));
    }
    ctor
}
