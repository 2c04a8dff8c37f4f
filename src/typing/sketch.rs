//! Values and patterns on their way to the user.

use std::sync::Arc;

use super::{Core, DeclId, Env, Facet, FieldId, Functor, Head};
use crate::syntax::Type;

/// A value, or a set of values, to be shown to the user.
#[derive(Clone, Debug, PartialEq)]
pub enum Sketch {
    Any,
    Built(Head, Vec<Sketch>),
    /// The values of a declaration. Each field of a class is its own or has a name, and none is a wildcard.
    Is(DeclId, Vec<(FieldId, Sketch)>),
    /// The objects with these named fields.
    Fields(Vec<(FieldId, Sketch)>),
    Or(Vec<Sketch>),
    And(Vec<Sketch>),
    Not(Box<Sketch>),
    Force(Box<Sketch>),
    View(Arc<View>, Box<Sketch>),
}

/// A function that a view applies, as a request writes it.
#[derive(Debug, PartialEq)]
pub struct View {
    pub name: String,
    pub result: Type,
}

impl Sketch {
    /// The values that match all of `parts`.
    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Self::Any => {}
                Self::And(inner) => flat.extend(inner),
                other => flat.push(other),
            }
        }
        if flat.len() > 1 { Self::And(flat) } else { flat.pop().unwrap_or(Self::Any) }
    }

    /// The declaration that it tests for, if it says no more.
    pub fn as_bare_test(&self) -> Option<DeclId> {
        if let Self::Is(decl, fields) = self { fields.is_empty().then_some(*decl) } else { None }
    }

    pub fn negated(self) -> Self {
        Self::Not(Box::new(self))
    }

    pub fn of_facet(env: &Env<'_>, facet: Facet) -> Self {
        Self::object(env, &[facet], Vec::new())
    }

    /// A value with `core`, whose parts are as shown. Each comes with its position or its field.
    pub fn of_core(env: &Env<'_>, core: &Core, parts: Vec<(u32, Self)>) -> Self {
        match core {
            Core::Built(head) => {
                Self::Built(head.clone(), parts.into_iter().take(head.arity(env)).map(|(_, it)| it).collect())
            }
            Core::Unnamed(Functor::Declared(decl)) => Self::Is(*decl, Vec::new()),
            Core::Unnamed(_) | Core::Anything => Self::Any,
            Core::Object(_) | Core::Unseen(_) => {
                let classes: Vec<Facet> = core.classes().iter().copied().map(Facet::Class).collect();
                Self::object(env, &classes, parts.into_iter().map(|(key, part)| (FieldId(key), part)).collect())
            }
        }
    }

    /// The values that have `facets`, and whose `fields` are as shown.
    pub fn object(env: &Env<'_>, facets: &[Facet], fields: Vec<(FieldId, Self)>) -> Self {
        let hierarchy = &env.hierarchy;
        let (mut tests, mut named) = (Vec::new(), Vec::new());
        for &facet in facets {
            match facet {
                Facet::Class(decl) | Facet::Hidden(decl) => tests.push((decl, Vec::new())),
                Facet::Field(field) => named.push((field, Self::Any)),
                Facet::Object => {}
            }
        }
        for (field, part) in fields.into_iter().filter(|(_, part)| *part != Self::Any) {
            let shared = hierarchy.field(field);
            let can_say = |decl: DeclId| match shared.name {
                Some(_) => env[decl].class().is_some() && hierarchy.has(decl, Facet::Field(field)),
                None => decl == shared.owners[0].0,
            };
            if let Some((_, own)) = named.iter_mut().find(|(known, _)| *known == field) {
                *own = part;
            } else if let Some((_, own)) = tests.iter_mut().find(|(decl, _)| can_say(*decl)) {
                own.push((field, part));
            } else if shared.name.is_some() {
                named.push((field, part));
            } else {
                tests.push((shared.owners[0].0, vec![(field, part)]));
            }
        }
        let record = (!named.is_empty() || facets == [Facet::Object]).then_some(Self::Fields(named));
        Self::all(tests.into_iter().map(|(decl, fields)| Self::Is(decl, fields)).chain(record))
    }

    /// The sketches directly inside it.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        let (listed, fields): (&[Self], &[(FieldId, Self)]) = match self {
            Self::Any => (&[], &[]),
            Self::Built(_, parts) | Self::Or(parts) | Self::And(parts) => (parts, &[]),
            Self::Is(_, fields) | Self::Fields(fields) => (&[], fields),
            Self::Not(inner) | Self::Force(inner) | Self::View(_, inner) => (std::slice::from_ref(&**inner), &[]),
        };
        listed.iter().chain(fields.iter().map(|(_, part)| part))
    }

    /// The bare tests of `class` that are under no `not`.
    pub fn bare_tests_of(&mut self, class: DeclId) -> Vec<&mut Self> {
        let (mut pending, mut found) = (vec![self], Vec::new());
        while let Some(part) = pending.pop() {
            match part {
                _ if part.as_bare_test() == Some(class) => found.push(part),
                Self::Any | Self::Not(_) => {}
                Self::Built(_, parts) | Self::Or(parts) | Self::And(parts) => pending.extend(parts),
                Self::Is(_, fields) | Self::Fields(fields) => pending.extend(fields.iter_mut().map(|(_, it)| it)),
                Self::Force(inner) | Self::View(_, inner) => pending.push(inner),
            }
        }
        found
    }

    /// Whether the two differ only by twins of each other's types.
    pub fn is_like(&self, other: &Self, env: &Env<'_>) -> bool {
        let (Self::Built(a, xs), Self::Built(b, ys)) = (self, other) else { return self == other };
        let is_twin = matches!((a, b), (Head::Constructor(_, i), Head::Constructor(_, j)) if i == j)
            && env.are_twins(a.functor(), b.functor());
        (a == b || is_twin) && xs.iter().zip(ys).all(|(x, y)| x.is_like(y, env))
    }

    pub fn size(&self) -> usize {
        1 + self.parts().map(Self::size).sum::<usize>()
    }
}
