//! Random hierarchies of classes.

use super::types::Scope;
use super::{Feature, Generator};
use crate::random::model::{Class, Con, FLAG, Field, Kind, Literal, Ty, Variance};

/// Each open class doubles the unseen ones.
const MAX_OPEN: usize = 4;

/// The names that several classes may give to a field.
const SHARED_NAMES: [&str; 2] = ["kind", "load"];

impl Generator {
    /// Only their names, so that any type may mention them.
    pub fn announce_classes(&mut self) {
        for index in 0..self.rng.usize(2..=6) {
            let params =
                if self.has(Feature::Generics) { self.rng.choice([0, 0, 0, 1, 1, 1, 1, 2]).unwrap() } else { 0 };
            let params = if index == 0 && self.has(Feature::Generics) { params.max(1) } else { params };
            let variance = (0..params).map(|_| self.variance()).collect();
            let class = self.declare_class(&format!("K{index}"), Class { variance, ..Class::default() });
            self.palette.classes.push(class);
        }
    }

    pub fn declare_class(&mut self, name: &str, class: Class) -> usize {
        let decl = self.declare(name, class.variance.len(), Kind::Class(class));
        self.program.decls[decl].is_index.fill(true);
        decl
    }

    pub fn variance(&mut self) -> Variance {
        self.rng.choice([Variance::Exact, Variance::Exact, Variance::Out, Variance::Out, Variance::In]).unwrap()
    }

    fn class_mut(&mut self, decl: usize) -> &mut Class {
        let Kind::Class(class) = &mut self.program.decls[decl].kind else { unreachable!("it is a class") };
        class
    }

    pub fn define_classes(&mut self) {
        let classes = self.palette.classes.clone();
        let (has_exclusive, has_shared_fields) = (self.rng.bool(), self.rng.bool());
        for (index, &class) in classes.iter().enumerate() {
            let scope = self.scope(self.program.decls[class].params());
            self.class_mut(class).is_exclusive = has_exclusive && self.rng.bool();
            for _ in 0..self.rng.choice([0, 1, 1, 1, 1, 2, 2, 3]).unwrap().min(index) {
                let parent = classes[self.rng.usize(..index).min(self.rng.usize(..index + 1))];
                self.try_to_extend(class, parent, &scope);
            }
            self.class_mut(class).fields = self.class_fields(class, &scope, has_shared_fields);
        }
        for class in classes {
            let is_leaf = self.program.subclasses(class).next().is_none();
            let open = self.program.classes().filter(|&it| self.program.class(it).is_open).count();
            self.class_mut(class).is_open = open < MAX_OPEN && self.one_in(if is_leaf { 3 } else { 4 });
            self.class_mut(class).is_abstract = if is_leaf { self.one_in(8) } else { !self.one_in(4) };
        }
    }

    fn try_to_extend(&mut self, class: usize, parent: usize, scope: &Scope) {
        let ancestry = self.program.ancestry(class).joined(self.program.ancestry(parent));
        if self.program.parents(class).any(|it| it == parent) || !self.program.has_single_inheritance(ancestry) {
            return;
        }
        let scope = Scope { allows_unknown: false, ..scope.clone() };
        let ty = self.applied(parent, |it| match it.rng.choice(&scope.vars) {
            Some(var) if it.rng.bool() => var.clone(),
            _ => it.class_argument(&scope),
        });
        self.class_mut(class).extends.push(ty);
    }

    fn class_fields(&mut self, class: usize, scope: &Scope, may_share: bool) -> Vec<Field> {
        let field = |name, ty| Field { name, ty, is_strict: true, is_indirect: false };
        let mut fields = Vec::new();
        for (name, rarity) in SHARED_NAMES.into_iter().zip([2, 5]) {
            if may_share && self.one_in(rarity) {
                fields.push(field(Some(name.into()), self.shared_field_type(name, scope)));
            }
        }
        for position in 0..self.rng.choice([0, 0, 0, 1, 1, 2]).unwrap().min(2 - fields.len()) {
            let name = format!("{}_{}", self.program.decls[class].name.to_lowercase(), 9 - position);
            let ty = match self.rng.choice(&scope.vars) {
                Some(var) if self.rng.bool() => var.clone(),
                _ => self.ty(scope, usize::from(position == 0)),
            };
            fields.push(field((!self.one_in(4)).then_some(name), ty));
        }
        self.rng.shuffle(&mut fields);
        fields
    }

    /// These meet in intersections, so there is no GADT among them.
    fn shared_field_type(&mut self, name: &str, scope: &Scope) -> Ty {
        let letter = |it: &mut Self| Ty::literal(Literal::Str(it.rng.choice(["a", "b", "c"]).unwrap()));
        match (name, self.rng.u8(..6)) {
            ("kind", 0..=3) => letter(self),
            ("kind", _) => Ty::union([letter(self), letter(self)]),
            (_, 0) => Ty::named(FLAG, []),
            (_, 1) => Ty::App(Con::Tuple, vec![self.plain_set(scope), Ty::named(FLAG, [])]),
            _ => self.plain_set(scope),
        }
    }

    pub fn class_type(&mut self, scope: &Scope) -> Ty {
        // The first classes are the highest, and make the richest matches.
        let count = self.palette.classes.len();
        let class = self.palette.classes[self.rng.usize(..count).min(self.rng.usize(..count + 2))];
        self.applied(class, |it| it.class_argument(scope))
    }

    /// An index, or one of Java's wildcards and bounded variables.
    fn class_argument(&mut self, scope: &Scope) -> Ty {
        let open = match self.rng.choice(&scope.vars) {
            _ if scope.allows_unknown && self.one_in(4) => Ty::Unknown,
            Some(var) if self.uses(Feature::Unions, 12) => var.clone(),
            _ => return self.index(scope),
        };
        let bound = self.rng.choice(&self.program.indices).unwrap().clone();
        match self.rng.u8(..4) {
            0 => open,
            1 => Ty::union([bound, open]),
            _ => Ty::intersection([open, bound]),
        }
    }
}
