//! Random types.

use super::{Feature, Generator};
use crate::random::model::{Con, INT, TOLD_VAR, Ty};

/// What a type may mention.
#[derive(Clone)]
pub struct Scope {
    pub vars: Vec<Ty>,
    /// A variable that stands for a functor.
    pub head: Option<Ty>,
    /// How many of the random declarations.
    pub own: usize,
    pub allows_unknown: bool,
    pub allows_told_var: bool,
}

impl Generator {
    pub fn scope(&self, vars: usize) -> Scope {
        Scope {
            vars: (0..vars).map(Ty::Var).collect(),
            head: None,
            own: self.palette.own.len(),
            allows_unknown: self.has(Feature::Unknown),
            allows_told_var: false,
        }
    }

    pub fn applied(&mut self, decl: usize, mut arg: impl FnMut(&mut Self) -> Ty) -> Ty {
        Ty::named(decl, (0..self.program.decls[decl].params()).map(|_| arg(self)).collect::<Vec<_>>())
    }

    /// A type that equations may be about.
    pub fn index(&mut self, scope: &Scope) -> Ty {
        if let Some(family) = self.rng.choice(&self.palette.families).copied().filter(|_| self.one_in(6)) {
            return self.applied(family, |it| {
                it.rng.choice(&scope.vars).filter(|_| it.rng.bool()).cloned().unwrap_or_else(|| it.index(scope))
            });
        }
        if self.has(Feature::Growth) && self.uses(Feature::HigherKinds, 8) {
            return Ty::applied(self.head(scope), self.index(scope));
        }
        let (growth, Self { rng, palette, .. }) = (self.program.growth.clone(), &mut *self);
        let (hidden, alias) = (rng.choice(&palette.abstracts).copied(), rng.choice(&palette.index_aliases).copied());
        let hidden_share = if self.has(Feature::TypeFunctions) { 4 } else { 2 };
        match (self.rng.u8(..24), growth, hidden, alias) {
            (0..=5, Some(growth), ..) => growth.substituted(&[self.index(scope)]),
            (0..=11, ..) if !scope.vars.is_empty() => self.rng.choice(&scope.vars).unwrap().clone(),
            (roll @ 12.., _, Some(decl), _) if roll < 12 + hidden_share => self.applied(decl, |it| it.index(scope)),
            (16..=17, .., Some(decl)) => self.applied(decl, |it| it.index(scope)),
            _ => self.rng.choice(&self.program.indices).unwrap().clone(),
        }
    }

    /// The type of a place in a value.
    pub fn ty(&mut self, scope: &Scope, depth: usize) -> Ty {
        if scope.allows_unknown && self.one_in(7) {
            return if scope.allows_told_var && self.one_in(3) { Ty::Var(TOLD_VAR) } else { Ty::Unknown };
        }
        if self.uses(Feature::Forall, 7) {
            return self.forall(scope, depth);
        }
        if self.program.has_sets && self.one_in(if depth > 0 { 3 } else { 5 }) {
            return self.set_type(scope, depth);
        }
        if self.uses(Feature::HigherKinds, 3) {
            return self.higher_kinded(scope);
        }
        if let Some(queue) = self.palette.queue.filter(|_| self.one_in(10)) {
            return Ty::named(queue, [self.index(scope)]);
        }
        if self.uses(Feature::Prefixes, 4) {
            let name = self.rng.choice(["string", "float"]).unwrap();
            return Ty::named(self.program.declaration_named(name).unwrap(), []);
        }
        if self.uses(Feature::Lints, 6) {
            return Ty::named(INT, []);
        }
        // An alias may hide an `unknown`, or any of the random declarations.
        let allows_alias = scope.own == self.palette.own.len() && scope.allows_unknown == self.has(Feature::Unknown);
        match self.rng.u8(..24) {
            0..=2 if depth > 0 => {
                Ty::App(Con::Tuple, (0..self.rng.usize(2..=3)).map(|_| self.ty(scope, depth - 1)).collect())
            }
            3..=4 if depth > 0 => {
                let container = *self.rng.choice(&self.palette.containers).unwrap();
                Ty::named(container, [self.ty(scope, depth - 1)])
            }
            5..=6 if depth > 0 && self.has(Feature::Arrays) => {
                let length = self.uses(Feature::Slices, 3).then(|| self.rng.usize(0..=3));
                Ty::App(Con::Array(length), vec![self.ty(scope, 0)])
            }
            7..=8 if self.has(Feature::Literals) => Ty::named(*self.rng.choice(&self.palette.scalars).unwrap(), []),
            9 if self.has(Feature::Functions) => Ty::function(self.index(scope), self.index(scope)),
            10..=12 if allows_alias && !self.palette.aliases.is_empty() => {
                let alias = *self.rng.choice(&self.palette.aliases).unwrap();
                self.applied(alias, |it| it.index(scope))
            }
            0..=15 if scope.own > 0 => self.own_type(scope),
            _ => self.index(scope),
        }
    }

    pub fn own_type(&mut self, scope: &Scope) -> Ty {
        let decl = self.palette.own[self.rng.usize(..scope.own)];
        let identity = self.palette.identity;
        self.applied(decl, |it| match identity {
            // Whether an argument that only goes to a class is one type throughout a value is not defined.
            _ if scope.allows_unknown && !it.program.has_sets && it.one_in(8) => Ty::Unknown,
            Some(identity) if it.one_in(8) => Ty::named(identity, [it.index(scope)]),
            _ => it.index(scope),
        })
    }

    /// Whether an `unknown` inside may be one of the bound variables is not defined, so there is none.
    fn forall(&mut self, scope: &Scope, depth: usize) -> Ty {
        let (first, count) = (self.next_bound, self.rng.usize(1..=2));
        self.next_bound += count;
        let mut vars = scope.vars.clone();
        vars.extend((first..first + count).map(Ty::Bound));
        Ty::forall(first, count, self.ty(&Scope { vars, allows_unknown: false, ..scope.clone() }, depth))
    }
}
