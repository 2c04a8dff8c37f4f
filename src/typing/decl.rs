//! One declaration, resolved and checked.

use ethnum::I256;
use rustc_hash::FxHashMap;

use super::{DeclId, FieldId, Recipe, TypeId};
use crate::syntax::{Integer, Variance};

#[derive(Debug)]
pub struct Decl<'r> {
    pub name: &'r str,
    pub arity: usize,
    /// For each parameter, whether it is an index; see [`super::indices`]. It may be cut short after the last one.
    pub(super) indices: Vec<bool>,
    pub kind: Kind<'r>,
    /// The first of the declarations that this one may be a re-export of, if there are any.
    pub lookalike: Option<DeclId>,
    /// How to build a value whatever the arguments, if one is known without a search.
    pub recipe: Option<Recipe>,
    /// Whether a GADT constructor may occur in its values.
    pub refines: bool,
    /// Whether an abstract type or a look-alike may occur in its values' types.
    pub hides: bool,
    /// Whether a class, a union, an intersection or a literal type may.
    pub has_sets: bool,
    /// Whether a family, an application or a recursive alias may, whose meaning must be worked out.
    pub computes: bool,
}

#[derive(Debug)]
pub enum Kind<'r> {
    /// A record is the data type of one constructor with no name.
    Data(Data<'r>),
    Alias(Option<TypeId>),
    /// Strings and floats are opaque types, with literal patterns.
    Opaque,
    /// For each parameter, whether it is injective.
    Abstract(Vec<bool>),
    Integer(Integers),
    /// An alias that is defined in terms of itself, and so is not expanded where it is used.
    Recursive(TypeId),
    Class(Box<Class<'r>>),
    Family(Family),
}

#[derive(Debug)]
pub struct Class<'r> {
    pub variance: Vec<Variance>,
    /// How many variables it has. The first ones are its parameters.
    pub vars: u32,
    pub extends: Vec<TypeId>,
    pub fields: Vec<CtorField<'r>>,
    /// One for each of its fields.
    pub field_ids: Vec<FieldId>,
    pub is_open: bool,
    pub is_abstract: bool,
    pub is_exclusive: bool,
}

#[derive(Debug)]
pub struct Family {
    pub rewrites: Vec<Rewrite>,
    pub is_open: bool,
}

/// An equation of a family.
#[derive(Debug)]
pub struct Rewrite {
    pub vars: u32,
    pub args: Vec<TypeId>,
    pub result: TypeId,
}

#[derive(Debug, Default)]
pub struct Data<'r> {
    pub ctors: Vec<Ctor<'r>>,
    pub ctor_names: Names<'r>,
    pub is_record: bool,
    /// Whether it stands for a polymorphic type; see [`super::forall`].
    pub is_forall: bool,
    /// Whether some constructor has a `result`.
    pub is_gadt: bool,
    pub open: bool,
    pub newtype: bool,
    pub may_alias: bool,
}

#[derive(Debug)]
pub struct Ctor<'r> {
    pub name: &'r str,
    /// How many variables it has. Without a `result`, the first ones are the type's parameters.
    pub vars: u32,
    /// The type's arguments, if the constructor constrains them.
    pub result: Option<Vec<TypeId>>,
    pub fields: Vec<CtorField<'r>>,
    pub field_names: Names<'r>,
}

#[derive(Debug)]
pub struct CtorField<'r> {
    pub name: Option<&'r str>,
    pub ty: TypeId,
    pub strict: bool,
    pub indirect: bool,
}

impl CtorField<'_> {
    /// Whether its constructor builds no value unless its type has one.
    pub fn needs_value(&self) -> bool {
        self.strict && !self.indirect
    }
}

pub type Names<'r> = FxHashMap<&'r str, u32>;

/// Integers from the first to the second, both included.
pub type Interval = (I256, I256);

#[derive(Debug)]
pub struct Integers {
    /// Sorted, and neither overlapping nor adjacent.
    pub ranges: Vec<Interval>,
    pub chars: bool,
}

impl Integers {
    /// The ends of an unbounded type, which lie beyond every integer that a request can write.
    pub const UNBOUNDED: Interval = (I256::from_words(-2, 0), I256::from_words(2, 0));

    /// The integers between two optional ends, unless there are none.
    pub fn interval(min: Option<&Integer>, max: Option<&Integer>) -> Option<Interval> {
        let interval = (min.map_or(Self::UNBOUNDED.0, Integer::get), max.map_or(Self::UNBOUNDED.1, Integer::get));
        (interval.0 <= interval.1).then_some(interval)
    }

    /// The least and the greatest value of the type in `interval`, if it has any there.
    pub fn hull(&self, (min, max): Interval) -> Option<Interval> {
        let first =
            self.ranges.get(self.ranges.partition_point(|range| range.1 < min)).filter(|first| first.0 <= max)?;
        let last = self.ranges[self.ranges.partition_point(|range| range.0 <= max) - 1];
        Some((first.0.max(min), last.1.min(max)))
    }

    /// The value of `interval` that makes the plainest example.
    pub fn example(&self, (min, max): Interval) -> I256 {
        let ideal = I256::from(if self.chars { b'a' } else { 0 }).clamp(min, max);
        let above = self.hull((ideal, max)).map(|hull| hull.0);
        above.or_else(|| self.hull((min, ideal)).map(|hull| hull.1)).unwrap_or(ideal)
    }
}

impl<'r> Decl<'r> {
    pub(super) fn new(name: &'r str, arity: usize, kind: Kind<'r>) -> Self {
        Self {
            name,
            arity,
            indices: Vec::new(),
            kind,
            lookalike: None,
            recipe: None,
            refines: false,
            hides: false,
            has_sets: false,
            computes: false,
        }
    }

    pub(super) fn is_index(&self, position: usize) -> bool {
        self.indices.get(position) == Some(&true)
    }

    pub fn data(&self) -> Option<&Data<'r>> {
        if let Kind::Data(data) = &self.kind { Some(data) } else { None }
    }

    pub fn integers(&self) -> Option<&Integers> {
        if let Kind::Integer(integers) = &self.kind { Some(integers) } else { None }
    }

    pub fn class(&self) -> Option<&Class<'r>> {
        if let Kind::Class(class) = &self.kind { Some(class) } else { None }
    }

    pub(super) fn class_mut(&mut self) -> Option<&mut Class<'r>> {
        if let Kind::Class(class) = &mut self.kind { Some(class) } else { None }
    }

    pub fn family(&self) -> Option<&Family> {
        if let Kind::Family(family) = &self.kind { Some(family) } else { None }
    }

    /// For each parameter of an abstract type, whether it is injective.
    pub fn injective(&self) -> &[bool] {
        if let Kind::Abstract(flags) = &self.kind { flags } else { &[] }
    }

    /// Whether it may share values with another declaration that is no class.
    pub fn is_hidden(&self) -> bool {
        matches!(self.kind, Kind::Abstract(_)) || self.lookalike.is_some()
    }

    /// The types that its definition mentions.
    pub(super) fn types(&self) -> Vec<TypeId> {
        match &self.kind {
            Kind::Data(data) => data.ctors.iter().flat_map(Ctor::types).collect(),
            Kind::Recursive(body) => vec![*body],
            Kind::Class(class) => class.fields.iter().map(|field| field.ty).chain(class.extends.clone()).collect(),
            Kind::Family(family) => {
                family.rewrites.iter().flat_map(|it| it.args.iter().copied().chain([it.result])).collect()
            }
            Kind::Alias(_) | Kind::Opaque | Kind::Abstract(_) | Kind::Integer(_) => Vec::new(),
        }
    }

    pub fn ctors(&self) -> &[Ctor<'r>] {
        self.data().map_or(&[], |data| &data.ctors)
    }
}

impl Ctor<'_> {
    /// The types of its result and its fields.
    pub fn types(&self) -> impl Iterator<Item = TypeId> {
        self.result.iter().flatten().copied().chain(self.fields.iter().map(|field| field.ty))
    }
}
