//! What one declared type is made of.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::rows::{Openness, RowShape};
use super::ty::{Ty, VarRef};
use crate::syntax::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nature {
    Original,
    /// It may be a re-export of another type of the same shape.
    MayAlias,
    /// An alias for a predefined type, whose name was read where an opened module may have redefined it.
    Presumed,
}

#[derive(Debug)]
pub struct Definition<'s> {
    pub name: String,
    pub params: Vec<VarRef>,
    pub body: TypeBody<'s>,
    /// Absent for the prelude's.
    pub span: Option<Span>,
    pub nature: Nature,
    /// For a polymorphic variant or an object.
    pub shape: Option<Rc<RowShape>>,
    pub has_constraints: bool,
    /// Whether the result of one of its GADT constructors is not wholly known.
    pub has_unread_index: bool,
}

#[derive(Debug)]
pub enum TypeBody<'s> {
    Opaque,
    /// For each parameter, whether it is injective.
    Abstract(Vec<bool>),
    Integer,
    Char,
    Alias(Ty<'s>),
    Variant {
        ctors: Vec<CtorDefinition<'s>>,
        positions: FxHashMap<String, usize>,
        openness: Openness,
    },
    Record(CtorDefinition<'s>),
}

#[derive(Clone, Debug, Default)]
pub struct CtorDefinition<'s> {
    pub name: String,
    pub fields: Vec<Ty<'s>>,
    /// For a record, inline or not: the position of each field's name.
    pub labels: FxHashMap<&'s str, usize>,
    pub result: Option<Vec<Ty<'s>>>,
    /// The positions of its mutable fields, in order.
    pub mutable: Vec<usize>,
    pub is_lazy: bool,
    /// Whether it extends an open type and may be a second name for another constructor.
    pub may_be_rebound: bool,
}

impl<'s> TypeBody<'s> {
    pub fn variant(ctors: Vec<CtorDefinition<'s>>, openness: Openness) -> Self {
        Self::Variant { positions: ctors.iter().map(|ctor| ctor.name.clone()).zip(0..).collect(), ctors, openness }
    }

    /// Whether it is a variant or a record.
    pub fn is_nominal(&self) -> bool {
        matches!(self, Self::Variant { .. } | Self::Record(_))
    }

    pub fn is_open(&self) -> bool {
        matches!(self, Self::Variant { openness: Openness::Open, .. })
    }

    pub fn ctors(&self) -> &[CtorDefinition<'s>] {
        match self {
            Self::Variant { ctors, .. } => ctors,
            Self::Record(ctor) => std::slice::from_ref(ctor),
            _ => &[],
        }
    }

    /// The types that it is defined by.
    pub fn types(&self) -> impl Iterator<Item = &Ty<'s>> {
        let alias = if let Self::Alias(ty) = self { Some(ty) } else { None };
        self.ctors().iter().flat_map(|ctor| ctor.fields.iter().chain(ctor.result.iter().flatten())).chain(alias)
    }

    /// The position of the constructor called `name`, or 0 for a record with such a field.
    pub fn find(&self, name: &str) -> Option<usize> {
        match self {
            Self::Variant { positions, .. } => positions.get(name).copied(),
            Self::Record(ctor) => ctor.labels.contains_key(name).then_some(0),
            _ => None,
        }
    }

    /// Adds a constructor to a variant, under another name if its own is taken. Gives its position.
    pub fn extend(&mut self, mut ctor: CtorDefinition<'s>) -> Option<usize> {
        let Self::Variant { ctors, positions, .. } = self else { return None };
        if positions.contains_key(&ctor.name) {
            ctor.name = format!("{}/{}", ctor.name, ctors.len());
        }
        positions.insert(ctor.name.clone(), ctors.len());
        ctors.push(ctor);
        Some(ctors.len() - 1)
    }
}
