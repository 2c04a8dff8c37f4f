//! A type as the reader knows it, and substitution in it.

use std::borrow::Cow;
use std::rc::Rc;

use crate::syntax::ocaml::cost;
use crate::syntax::ocaml::meter::Meter;

pub type TypeRef = usize;
pub type VarRef = usize;

/// A type that would be larger than this after a substitution is treated as not known.
const MAX_SUBSTITUTED: usize = 2_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Ty<'s> {
    Var(VarRef),
    App(Con<'s>, Rc<[Ty<'s>]>),
    /// Its variables are in order.
    Forall(Rc<[VarRef]>, Rc<Ty<'s>>),
    /// From another file, or of a kind that is not modelled.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Con<'s> {
    Named(TypeRef),
    Tuple,
    Array,
    /// With its label, which is empty if there is none and `?` if the argument is optional.
    Arrow(&'s str),
}

impl<'s> Ty<'s> {
    pub fn app(con: Con<'s>, args: impl IntoIterator<Item = Self>) -> Self {
        Self::App(con, args.into_iter().collect())
    }

    /// Replaces variables by what `lookup` gives. Parts that do not change are shared.
    pub fn substitute(&self, lookup: &dyn Fn(VarRef) -> Option<Self>, meter: &Meter<'_>) -> Self {
        Replacement::run(self, lookup, Repetition::Once, meter)
    }

    /// The same, and for the variables in what `lookup` gives too.
    pub fn substitute_throughout(&self, lookup: &dyn Fn(VarRef) -> Option<Self>, meter: &Meter<'_>) -> Self {
        Replacement::run(self, lookup, Repetition::Throughout, meter)
    }

    /// This type, or `Unknown` if it is too large to keep.
    pub fn unless_too_large(&self, meter: &Meter<'_>) -> Self {
        self.substitute(&|_| None, meter)
    }

    /// Whether `holds` of this type or of any part of it.
    pub fn any(&self, holds: &mut dyn FnMut(&Self) -> bool) -> bool {
        holds(self)
            || match self {
                Self::App(_, args) => args.iter().any(|arg| arg.any(holds)),
                Self::Forall(_, body) => body.any(holds),
                Self::Var(_) | Self::Unknown => false,
            }
    }

    /// Visits this type and every part of it.
    pub fn for_each_part(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        match self {
            Self::App(_, args) => args.iter().for_each(|arg| arg.for_each_part(visit)),
            Self::Forall(_, body) => body.for_each_part(visit),
            Self::Var(_) | Self::Unknown => {}
        }
    }

    pub fn for_each_var(&self, visit: &mut impl FnMut(VarRef)) {
        self.for_each_part(&mut |part| {
            if let Self::Var(var) = part {
                visit(*var);
            }
        });
    }
}

#[derive(PartialEq, Eq)]
enum Repetition {
    Once,
    Throughout,
}

struct Replacement {
    repetition: Repetition,
    visited: usize,
    built: usize,
}

impl Replacement {
    fn run<'s>(
        ty: &Ty<'s>,
        lookup: &dyn Fn(VarRef) -> Option<Ty<'s>>,
        repetition: Repetition,
        meter: &Meter<'_>,
    ) -> Ty<'s> {
        let mut replacement = Self { repetition, visited: 0, built: 0 };
        let result = replacement.apply(ty, lookup);
        meter
            .charge(replacement.visited / cost::SUBSTITUTED_NODES_PER_STEP + replacement.built * cost::BUILD_TYPE_NODE);
        result.map_or(Ty::Unknown, Cow::into_owned)
    }

    /// Gives `None` if the result would be too large, and borrows `ty` if nothing in it changes.
    fn apply<'t, 's>(&mut self, ty: &'t Ty<'s>, lookup: &dyn Fn(VarRef) -> Option<Ty<'s>>) -> Option<Cow<'t, Ty<'s>>> {
        self.visited += 1;
        if self.visited > MAX_SUBSTITUTED {
            return None;
        }
        let changed = match ty {
            Ty::Var(var) => match lookup(*var) {
                Some(found) => {
                    let further = if self.repetition == Repetition::Throughout { lookup } else { &|_| None };
                    Some(self.apply(&found, further)?.into_owned())
                }
                None => None,
            },
            Ty::App(con, args) => {
                let mut copy: Option<Vec<Ty<'s>>> = None;
                for (index, arg) in args.iter().enumerate() {
                    if let Cow::Owned(arg) = self.apply(arg, lookup)? {
                        self.built += if copy.is_none() { 1 + args.len() } else { 0 };
                        copy.get_or_insert_with(|| args.to_vec())[index] = arg;
                    }
                }
                copy.map(|args| Ty::app(*con, args))
            }
            Ty::Forall(vars, body) => match self.apply(body, lookup)? {
                Cow::Owned(body) => Some(Ty::Forall(Rc::clone(vars), Rc::new(body))),
                Cow::Borrowed(_) => None,
            },
            Ty::Unknown => None,
        };
        Some(changed.map_or(Cow::Borrowed(ty), Cow::Owned))
    }
}
