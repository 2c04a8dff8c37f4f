//! A match whose names are resolved.

use std::sync::Arc;

use super::{Args, DeclId, Env, Facet, FieldId, Functor, Head, Sketch, Term, TypeId, View};
use crate::syntax::Pattern;

/// A typed pattern.
#[derive(Debug)]
pub enum Pat {
    Any,
    /// The parts that are not wildcards, each with its position, in order.
    Test(Head, Vec<(u32, Pat)>),
    /// Every value of a declaration that is no class.
    Whole(DeclId),
    Facet(Facet),
    /// A field of an object. It stands in an `And`, after a facet which implies that the object has it.
    Field(FieldId, Box<Pat>),
    /// The alternatives, each with its index in [`TypedMatch::alternatives`] unless it is never reported.
    Or(Vec<(Option<u32>, Pat)>),
    And(Vec<Pat>),
    Not(Box<Pat>),
    Force(Box<Pat>),
    View(Box<TypedView>, Box<Pat>),
    /// A pattern that a lint may point at, with its index in [`TypedMatch::noted`].
    Noted(u32, Box<Pat>),
}

#[derive(Debug)]
pub struct TypedView {
    pub view: Arc<View>,
    /// The type of its result, over the variables of the match or of the `complete` set.
    pub result: TypeId,
    /// What holds of every value on which it is evaluated. That may make its type the same as another view's.
    pub equations: Vec<(Term, Term)>,
}

impl Pat {
    /// The pattern that matches nothing.
    pub fn never() -> Self {
        Self::Not(Box::new(Self::Any))
    }

    pub fn sketch(&self, env: &Env<'_>) -> Sketch {
        let boxed = |inner: &Self| Box::new(inner.sketch(env));
        match self {
            Self::Any => Sketch::Any,
            Self::Or(alternatives) => Sketch::Or(alternatives.iter().map(|(_, pattern)| pattern.sketch(env)).collect()),
            Self::Force(inner) => Sketch::Force(boxed(inner)),
            Self::Not(inner) => Sketch::Not(boxed(inner)),
            Self::View(typed, inner) => Sketch::View(Arc::clone(&typed.view), boxed(inner)),
            Self::Noted(_, inner) => inner.sketch(env),
            Self::Whole(decl) => Sketch::Is(*decl, Vec::new()),
            Self::Facet(facet) => Sketch::of_facet(env, *facet),
            Self::Field(field, inner) => Sketch::object(env, &[], vec![(*field, inner.sketch(env))]),
            Self::And(parts) => {
                let (mut facets, mut fields, mut others) = (Vec::new(), Vec::new(), Vec::new());
                for part in parts {
                    match part {
                        Self::Facet(facet) => facets.push(*facet),
                        Self::Field(field, inner) => fields.push((*field, inner.sketch(env))),
                        _ => others.push(part.sketch(env)),
                    }
                }
                Sketch::all([Sketch::object(env, &facets, fields)].into_iter().chain(others))
            }
            Self::Test(head, tested) => {
                let mut parts = vec![Sketch::Any; head.arity(env)];
                tested.iter().for_each(|(position, part)| parts[*position as usize] = part.sketch(env));
                Sketch::Built(head.clone(), parts)
            }
        }
    }

    /// Whether it tests the value at its place, and not only views of it.
    pub fn tests_value(&self) -> bool {
        match self {
            Self::Any | Self::View(..) => false,
            Self::Test(..) | Self::Whole(_) | Self::Facet(_) | Self::Field(..) => true,
            Self::Not(inner) | Self::Force(inner) | Self::Noted(_, inner) => inner.tests_value(),
            Self::And(parts) => parts.iter().any(Self::tests_value),
            Self::Or(alternatives) => alternatives.iter().any(|(_, it)| it.tests_value()),
        }
    }

    fn is_plainly_matched(&self) -> bool {
        match self {
            Self::Any | Self::Whole(_) | Self::Facet(_) => true,
            Self::And(_) | Self::Not(_) | Self::Field(..) => false,
            Self::Force(inner) | Self::View(_, inner) | Self::Noted(_, inner) => inner.is_plainly_matched(),
            Self::Test(_, parts) => parts.iter().all(|(_, part)| part.is_plainly_matched()),
            Self::Or(alternatives) => alternatives.iter().any(|(_, it)| it.is_plainly_matched()),
        }
    }

    /// Calls `visit` on each or-alternative, with its index.
    pub fn for_each_alternative<'p>(&'p self, visit: &mut impl FnMut(u32, &'p Self)) {
        match self {
            Self::Any | Self::Whole(_) | Self::Facet(_) | Self::Not(_) => {}
            Self::Force(inner) | Self::Field(_, inner) | Self::View(_, inner) | Self::Noted(_, inner) => {
                inner.for_each_alternative(visit);
            }
            Self::And(parts) => parts.iter().for_each(|part| part.for_each_alternative(visit)),
            Self::Test(_, parts) => parts.iter().for_each(|(_, part)| part.for_each_alternative(visit)),
            Self::Or(alternatives) => alternatives.iter().for_each(|(id, alternative)| {
                id.iter().for_each(|&id| visit(id, alternative));
                alternative.for_each_alternative(visit);
            }),
        }
    }
}

#[derive(Debug)]
pub struct TypedArm {
    pub pattern: Pat,
    pub guard: bool,
    pub refutation: bool,
    /// Its part of [`TypedMatch::alternatives`].
    pub alternatives: std::ops::Range<u32>,
    /// The types that its literals may have besides their heads' own. A literal left of its GADT tag, or
    /// beside a choice of tags, has whatever type those make it.
    pub literal_types: Vec<Functor>,
    /// Whether one of its equations cannot hold.
    pub has_clash: bool,
}

#[derive(Debug)]
pub struct Alternative<'e> {
    pub source: &'e Pattern,
    /// The alternative that this one is inside.
    pub within: Option<u32>,
}

/// A `complete` set.
#[derive(Debug)]
pub struct TypedSet {
    pub ty: TypeId,
    /// How many variables it has.
    pub vars: usize,
    pub members: Vec<TypedArm>,
}

impl TypedSet {
    /// Whether some member tests the value itself, and not only views of it.
    pub fn tests_value(&self) -> bool {
        self.members.iter().any(|member| member.pattern.tests_value())
    }

    /// Whether its form alone shows that some value may keep the promise.
    pub fn is_plainly_kept(&self) -> bool {
        self.members.iter().any(|member| member.pattern.is_plainly_matched())
    }
}

pub struct TypedMatch<'e> {
    pub scrutinee: Term,
    /// The variables of its types.
    pub vars: Args,
    /// An arm before the first, for the values that `given` and `equations` rule out.
    pub ruled_out: Option<TypedArm>,
    pub arms: Vec<TypedArm>,
    pub alternatives: Vec<Alternative<'e>>,
    /// If lints were wanted: its wildcards and ranges.
    pub noted: Vec<&'e Pattern>,
    /// Whether a pattern looks into a value that only an equation makes polymorphic. No search follows that.
    pub looks_into_forall: bool,
    /// Whether some [`TypedView`] has equations.
    pub has_refined_views: bool,
}
