//! A small language of its own, with everything that a request can say.

mod classes;
mod declarations;
mod families;
mod patterns;
mod topics;
mod types;
mod unifier;
mod views;

use std::collections::BTreeSet;

pub use classes::{Ancestry, Class, Label, Variance};
pub use declarations::{Ctor, Data, Decl, FLAG, Field, Form, INT, Kind, Literals, MAYBE, VOID};
pub use families::{Equation, Family, Passing};
pub use patterns::Pat;
pub use topics::Topic;
pub use types::{Con, Literal, Ty};
pub use unifier::Unifier;
pub use views::{Function, Promise};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Semantics {
    Cyclic,
    Finite,
    Lazy,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Body {
    Plain,
    Guarded,
    Refutation,
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub pattern: Pat,
    pub body: Body,
}

impl Arm {
    pub fn is_guarded(&self) -> bool {
        self.body == Body::Guarded
    }
}

/// The variables of a scrutinee that may be indices come first.
pub const INDEX_VARS: usize = 2;

/// The one that is never an index, so that patterns tell its type.
pub const TOLD_VAR: usize = INDEX_VARS;

#[derive(Clone, Debug)]
pub struct Match {
    pub id: Option<String>,
    pub scrutinee: Ty,
    pub arms: Vec<Arm>,
    pub given: Option<Pat>,
    pub equations: Vec<(Ty, Ty)>,
    /// Whether some pattern stands at a type that only equations or patterns tell.
    pub has_dependent_column: bool,
    /// Whether some pattern stands at a type that only patterns tell.
    pub tells_types: bool,
    /// Whether the tests to the left of a pattern may not tell which look-alike it is of.
    pub needs_type_names: bool,
}

impl Match {
    /// Those of the arms, and `given`.
    pub fn patterns(&self) -> impl Iterator<Item = &Pat> {
        self.arms.iter().map(|arm| &arm.pattern).chain(&self.given)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    pub depth: Option<u64>,
    pub steps: Option<u64>,
    pub missing: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Program {
    pub seed: u64,
    pub semantics: Semantics,
    pub topic: Topic,
    pub guards_retry: bool,
    pub explain: bool,
    pub lints: bool,
    /// Whether it may have classes, unions and literal types.
    pub has_sets: bool,
    pub limits: Limits,
    /// The matches are checked a second time under these.
    pub lower_limits: Limits,
    /// Whether the scrutinees are also sent as goals.
    pub has_goals: bool,
    pub decls: Vec<Decl>,
    /// The closed types that occur as indices.
    pub indices: Vec<Ty>,
    /// The types that lack their last argument, and occur as arguments.
    pub functors: Vec<Ty>,
    /// A type around `Var(0)` that indices are also built with. Without one the types are finitely many.
    pub growth: Option<Ty>,
    pub functions: Vec<Function>,
    pub promises: Vec<Promise>,
    pub matches: Vec<Match>,
}

impl Program {
    pub fn has_spans(&self) -> bool {
        !self.seed.is_multiple_of(4)
    }

    pub fn keeps_going(&self) -> bool {
        self.seed.is_multiple_of(5)
    }

    pub fn is_lazy(&self) -> bool {
        self.semantics == Semantics::Lazy
    }

    #[track_caller]
    pub fn data(&self, decl: usize) -> &Data {
        self.decls[decl].data().expect("only data has constructors")
    }

    pub fn ctor(&self, decl: usize, index: usize) -> &Ctor {
        &self.data(decl).ctors[index]
    }

    /// `decl` and the declarations of the same shape.
    pub fn lookalikes(&self, decl: usize) -> impl Iterator<Item = usize> {
        let family = |decl: usize| self.decls[decl].data().map_or(decl, |data| data.family);
        (0..self.decls.len()).filter(move |&other| family(other) == family(decl))
    }

    pub fn without_aliases(&self, ty: &Ty) -> Ty {
        let Ty::App(con, args) = ty else { return ty.clone() };
        match ty.declaration().map(|decl| &self.decls[decl].kind) {
            Some(Kind::Alias(body)) => self.without_aliases(&body.substituted(args)),
            _ => Ty::App(*con, args.iter().map(|arg| self.without_aliases(arg)).collect()),
        }
    }

    pub fn declaration_named(&self, name: &str) -> Option<usize> {
        self.decls.iter().position(|decl| decl.name == name)
    }

    /// Whether `ty` is a union, an intersection, a literal, a class or a recursive alias.
    pub fn is_set(&self, ty: &Ty) -> bool {
        match ty {
            Ty::App(Con::Named(decl), _) => matches!(self.decls[*decl].kind, Kind::Class(_) | Kind::Recursive(_)),
            _ => matches!(ty, Ty::App(Con::Union | Con::Intersection | Con::Literal(_), _)),
        }
    }

    pub fn lacks_arguments(&self, ty: &Ty) -> bool {
        ty.declaration().is_some_and(|decl| ty.args().len() < self.decls[decl].params())
    }

    /// Whether it has `is` for an abstract type, which only answers do. No world tells which values pass that.
    pub fn tests_for_hidden_type(&self, pattern: &Pat) -> bool {
        pattern.nodes().any(|node| matches!(node, Pat::Is(decl) if self.decls[*decl].is_abstract()))
    }

    /// The pattern that matches just the value of a literal type.
    pub fn literal_pattern(&self, literal: Literal) -> Pat {
        match literal {
            Literal::Int(value) => Pat::Range(Some(value), Some(value)),
            Literal::Str(text) => Pat::Str(text.into()),
            Literal::Bool(value) => Pat::Ctor(self.declaration_named("bool").unwrap(), value.into(), Vec::new()),
        }
    }

    /// The declarations that `matches` depend on. An unseen class may join any two classes, so one brings in all.
    pub fn reachable(&self, matches: &[Match]) -> BTreeSet<usize> {
        let (mut pending, mut found) = (Vec::new(), BTreeSet::new());
        let mut types: Vec<&Ty> = self.promises.iter().map(|promise| &promise.subject).collect();
        for source in matches {
            types.extend(source.equations.iter().flat_map(|(left, right)| [left, right]).chain([&source.scrutinee]));
        }
        let promised = self.promises.iter().flat_map(|promise| &promise.patterns);
        for pattern in matches.iter().flat_map(Match::patterns).chain(promised).flat_map(Pat::nodes) {
            match pattern {
                Pat::Ctor(decl, ..) | Pat::Is(decl) => pending.push(*decl),
                Pat::Object(..) => pending.extend(self.classes().next()),
                Pat::View(_, ty, _) => types.push(ty),
                _ => {}
            }
        }
        pending.extend(types.into_iter().flat_map(Ty::nodes).filter_map(Ty::declaration));
        while let Some(decl) = pending.pop() {
            if found.insert(decl) {
                pending.extend(self.decls[decl].types().into_iter().flat_map(Ty::nodes).filter_map(Ty::declaration));
                pending.extend(self.lookalikes(decl));
                pending.extend(self.decls[decl].class().into_iter().flat_map(|_| self.classes()));
            }
        }
        found
    }

    /// The type that a pattern implies all by itself, with `argument` for what it leaves open.
    pub fn type_of(&self, test: &Pat, mut argument: impl FnMut() -> Ty) -> Option<Ty> {
        let builtin = |name: &str| self.declaration_named(name).map(Con::Named);
        let (con, arity) = match test {
            Pat::Ctor(decl, ..) | Pat::Is(decl) => (Con::Named(*decl), self.decls[*decl].params()),
            Pat::Tuple(items) => (Con::Tuple, items.len()),
            Pat::Array(..) => (Con::Array(None), 1),
            Pat::Range(..) => (Con::Named(INT), 0),
            Pat::Str(_) | Pat::Prefix(_) => (builtin("string")?, 0),
            Pat::Float(_) | Pat::FloatRange(..) => (builtin("float")?, 0),
            _ => return None,
        };
        Some(Ty::App(con, (0..arity).map(|_| argument()).collect()))
    }
}
