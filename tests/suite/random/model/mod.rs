//! A small language of its own, with everything that a request can say.

mod declarations;
mod patterns;
mod types;
mod unifier;

use std::collections::BTreeSet;

pub use declarations::{Ctor, Data, Decl, FLAG, Field, Form, INT, Kind, Literals, MAYBE, VOID};
pub use patterns::Pat;
pub use types::{Con, Ty};
pub use unifier::Unifier;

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
    /// Whether some pattern stands at a type that only equations or patterns tell.
    pub has_dependent_column: bool,
    /// Whether some pattern stands at a type that only patterns tell.
    pub tells_types: bool,
    /// Whether the tests to the left of a pattern may not tell which look-alike it is of.
    pub needs_type_names: bool,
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
    pub guards_retry: bool,
    pub explain: bool,
    pub limits: Limits,
    /// The matches are checked a second time under these.
    pub lower_limits: Limits,
    /// Whether the scrutinees are also sent as goals.
    pub has_goals: bool,
    pub decls: Vec<Decl>,
    /// The closed types that occur as indices.
    pub indices: Vec<Ty>,
    /// A type around `Var(0)` that indices are also built with. Without one the types are finitely many.
    pub growth: Option<Ty>,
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

    /// The declarations that `matches` depend on.
    pub fn reachable(&self, matches: &[Match]) -> BTreeSet<usize> {
        let (mut pending, mut found) = (Vec::new(), BTreeSet::new());
        for source in matches {
            pending.extend(source.scrutinee.nodes().filter_map(Ty::declaration));
            pending.extend(source.arms.iter().flat_map(|arm| arm.pattern.constructors()).map(|(decl, _)| decl));
        }
        while let Some(decl) = pending.pop() {
            if found.insert(decl) {
                pending.extend(self.decls[decl].types().into_iter().flat_map(Ty::nodes).filter_map(Ty::declaration));
                pending.extend(self.lookalikes(decl));
            }
        }
        found
    }

    /// The type that a pattern implies all by itself, with `argument` for what it leaves open.
    pub fn type_of(&self, test: &Pat, mut argument: impl FnMut() -> Ty) -> Option<Ty> {
        let builtin = |name: &str| self.decls.iter().position(|decl| decl.name == name).map(Con::Named);
        let (con, arity) = match test {
            Pat::Ctor(decl, ..) => (Con::Named(*decl), self.decls[*decl].params()),
            Pat::Tuple(items) => (Con::Tuple, items.len()),
            Pat::Array(..) => (Con::Array(None), 1),
            Pat::Range(..) => (Con::Named(INT), 0),
            Pat::Str(_) => (builtin("string")?, 0),
            Pat::Float(_) => (builtin("float")?, 0),
            Pat::Any | Pat::Or(_) | Pat::Force(_) => return None,
        };
        Some(Ty::App(con, (0..arity).map(|_| argument()).collect()))
    }
}
