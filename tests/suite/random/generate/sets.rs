//! Unions, intersections, literal types and recursive aliases, and the indices of a program that has sets.

use super::types::Scope;
use super::{Feature, Generator};
use crate::random::model::{Class, Con, FLAG, Field, Form, INT, Kind, Literal, Literals, MAYBE, Ty, VOID};

impl Generator {
    pub fn declare_for_sets(&mut self) {
        self.declare_data("bool", 0, Form::Closed, vec![self.plain("false", 0, &[]), self.plain("true", 0, &[])]);
        if self.program.declaration_named("string").is_none() {
            self.declare("string", 0, Kind::Opaque(Some(Literals::Strings)));
        }
        if self.uses(Feature::Generics, 2) {
            let item = Field { name: Some("item".into()), ty: Ty::Var(0), is_strict: true, is_indirect: false };
            let class = Class { variance: vec![self.variance()], fields: vec![item], ..Class::default() };
            let decl = self.declare_class("Box", class);
            self.palette.containers.push(decl);
        }
    }

    fn builtin(&self, name: &str) -> Ty {
        Ty::named(self.program.declaration_named(name).unwrap(), [])
    }

    /// They are closed under union and intersection, so a variable between any bounds can be one of them.
    pub fn lattice(&mut self) -> Vec<Ty> {
        let [flag, int, void] = [FLAG, INT, VOID].map(|decl| Ty::named(decl, []));
        let apart = |a: Ty, b: Ty| vec![a.clone(), b.clone(), Ty::union([a, b])];
        let mut types = match self.rng.u8(..9) {
            0 => apart(flag, void),
            1 => vec![Ty::literal(Literal::Int(1)), int],
            2 => apart(Ty::literal(Literal::Str("a")), Ty::literal(Literal::Str("b"))),
            3 => [false, true]
                .map(|it| Ty::literal(Literal::Bool(it)))
                .into_iter()
                .chain([self.builtin("bool")])
                .collect(),
            4..=6 if self.has(Feature::Classes) => {
                let animal = Class { is_open: self.one_in(3), ..Class::default() };
                let animal = Ty::named(self.declare_class("Animal", animal), []);
                let cat = Class { extends: vec![animal.clone()], ..Class::default() };
                let mut chain = vec![Ty::named(self.declare_class("Cat", cat), []), animal];
                if self.one_in(3) {
                    let unions: Vec<Ty> = chain.iter().map(|it| Ty::union([it.clone(), flag.clone()])).collect();
                    chain.extend([flag].into_iter().chain(unions));
                }
                chain
            }
            _ => apart(flag, int),
        };
        types.push(Ty::NOTHING);
        types
    }

    pub fn declare_recursive_alias(&mut self) {
        let decl = self.declare("json", 0, Kind::Opaque(None));
        let (itself, scope) = (Ty::named(decl, []), self.scope(0));
        let mut members: Vec<Ty> = (0..self.rng.usize(0..=2)).map(|_| self.plain_set(&scope)).collect();
        for _ in 0..self.rng.usize(1..=2) {
            members.push(match self.rng.u8(..5) {
                0 => Ty::App(Con::Array(self.rng.choice([None, None, Some(1)]).unwrap()), vec![itself.clone()]),
                1 => Ty::named(MAYBE, [itself.clone()]),
                2 => Ty::named(*self.rng.choice(&self.palette.containers).unwrap(), [itself.clone()]),
                3 => Ty::App(Con::Tuple, vec![itself.clone(), itself.clone()]),
                _ => Ty::App(Con::Tuple, vec![self.plain_set(&scope), itself.clone()]),
            });
        }
        self.rng.shuffle(&mut members);
        self.program.decls[decl].kind =
            Kind::Recursive(if members.len() == 1 { members.remove(0) } else { Ty::union(members) });
        self.palette.recursive = Some(decl);
    }

    /// A class, a union, an intersection, a literal or the recursive alias, as far as the program has them.
    pub fn set_type(&mut self, scope: &Scope, depth: usize) -> Ty {
        if !self.has(Feature::Unions) || self.uses(Feature::Classes, 2) {
            return self.class_type(scope);
        }
        match (self.rng.u8(..12), self.palette.recursive) {
            (0..=2, Some(decl)) => Ty::named(decl, []),
            (3, _) => self.literal_type(),
            (4..=5, _) => Ty::intersection([self.plain_set(scope), self.plain_set(scope)]),
            (6, _) if depth > 0 => self.structures_that_meet(scope),
            _ => {
                let member = |it: &mut Self| match it.rng.bool() {
                    true => it.plain_set(scope),
                    false => it.ty(scope, depth.saturating_sub(1)),
                };
                let mut members: Vec<Ty> =
                    (0..self.rng.choice([1, 2, 2, 2, 3]).unwrap()).map(|_| member(self)).collect();
                if depth > 0 && self.one_in(3) {
                    members.extend([(); 2].map(|()| Ty::App(Con::Tuple, vec![member(self), self.literal_type()])));
                }
                Ty::union(members)
            }
        }
    }

    /// A set type without tuples, arrays and GADTs, which may stand in any intersection.
    pub fn plain_set(&mut self, scope: &Scope) -> Ty {
        match self.rng.u8(..14) {
            0..=4 if self.has(Feature::Classes) => self.class_type(scope),
            0..=7 => self.literal_type(),
            8 => Ty::union([self.plain_set(scope), self.plain_set(scope)]),
            9 => self.builtin("bool"),
            10 => self.builtin("string"),
            11 => Ty::named(INT, []),
            _ if scope.allows_unknown && self.one_in(3) => Ty::Unknown,
            _ => self.index(scope),
        }
    }

    /// The intersection of two tuples, arrays, options or unfoldings.
    fn structures_that_meet(&mut self, scope: &Scope) -> Ty {
        let kind = self.rng.u8(..3);
        Ty::intersection([(); 2].map(|()| {
            let item = Ty::union([self.plain_set(scope), self.literal_type()]);
            match (kind, self.palette.recursive) {
                (0 | 1, Some(decl)) if self.one_in(4) => Ty::named(decl, []),
                (0, _) => Ty::App(Con::Tuple, vec![item, self.plain_set(scope)]),
                (1, _) => Ty::App(Con::Array(self.rng.choice([None, None, Some(1), Some(2)]).unwrap()), vec![item]),
                _ => Ty::named(MAYBE, [item]),
            }
        }))
    }

    fn literal_type(&mut self) -> Ty {
        use Literal::{Bool, Int, Str};
        Ty::literal(self.rng.choice([Int(0), Int(1), Str("a"), Str("b"), Str(""), Bool(false), Bool(true)]).unwrap())
    }
}
