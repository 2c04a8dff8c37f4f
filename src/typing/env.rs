//! The declarations of a request, resolved and checked.

use std::ops::Index;
use std::sync::OnceLock;

use ethnum::I256;
use rustc_hash::FxHashMap;

use super::{DeclId, Facet, FieldId, Functor, Hierarchy, Recipe, Shape, TypeId, TypeTable};
use crate::syntax::{Integer, Semantics, Variance};

#[derive(Debug)]
pub struct Env<'r> {
    pub semantics: Semantics,
    pub has_foralls: bool,
    pub types: TypeTable,
    pub decls: Vec<Decl<'r>>,
    /// How many of them the request itself declares. They come first.
    pub own_decls: usize,
    pub by_name: FxHashMap<&'r str, DeclId>,
    pub hierarchy: Hierarchy<'r>,
    /// Which declarations have a constructor or field of a name. Few requests need it.
    pub(super) owners: OnceLock<FxHashMap<String, Vec<DeclId>>>,
}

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

impl<'r> Index<DeclId> for Env<'r> {
    type Output = Decl<'r>;

    fn index(&self, decl: DeclId) -> &Decl<'r> {
        &self.decls[decl.0 as usize]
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

impl<'r> Env<'r> {
    pub fn ids(&self) -> impl Iterator<Item = DeclId> + use<> {
        (0..self.decls.len() as u32).map(DeclId)
    }

    pub fn ctor(&self, decl: DeclId, index: u32) -> &Ctor<'r> {
        &self[decl].ctors()[index as usize]
    }

    /// `decl` must be a class.
    pub fn class_of(&self, decl: DeclId) -> &Class<'r> {
        match &self[decl].kind {
            Kind::Class(class) => class,
            _ => unreachable!("only classes are in the hierarchy"),
        }
    }

    /// The class that `functor` is, if it is one.
    pub fn as_class(&self, functor: Functor) -> Option<DeclId> {
        if let Functor::Declared(decl) = functor { self[decl].class().map(|_| decl) } else { None }
    }

    /// Whether it makes a *set type*: a class, a union, an intersection or a literal type.
    pub fn is_set(&self, functor: Functor) -> bool {
        functor.is_connective() || matches!(functor, Functor::Literal(_)) || self.as_class(functor).is_some()
    }

    /// The body of `functor`, if it is a recursive alias.
    pub fn recursive_body(&self, functor: Functor) -> Option<TypeId> {
        let Functor::Declared(decl) = functor else { return None };
        if let Kind::Recursive(body) = self[decl].kind { Some(body) } else { None }
    }

    /// Whether the solver cannot take a goal that has `functor` anywhere in it, so that it must be unfolded first.
    pub fn needs_unfolding(&self, functor: Functor) -> bool {
        match functor {
            Functor::Declared(decl) => self[decl].has_sets || self[decl].computes,
            Functor::Application | Functor::Sieve(_) => true,
            _ => self.is_set(functor),
        }
    }

    /// The *sort* of the values of a type with this functor: what a pattern's head can tell of them. All classes
    /// have one sort, so have all arrays, and so have closed look-alikes.
    pub fn sort(&self, functor: Functor) -> Functor {
        match functor {
            Functor::Array(_) => Functor::Array(None),
            Functor::Literal(number) => self.sort(Functor::Declared(self.types.literal(number).0)),
            _ if self.as_class(functor).is_some() => Functor::Object,
            _ if self.data_of(functor).is_some_and(|data| !data.open) => self.class(functor),
            _ => functor,
        }
    }

    /// How the values of a type with `functor` vary with its argument at `position`.
    pub fn variance(&self, functor: Functor, position: usize) -> Variance {
        match functor {
            Functor::Function if position == 0 => Variance::In,
            Functor::Function | Functor::Tuple(_) | Functor::Array(_) => Variance::Out,
            Functor::Union(_) | Functor::Intersection(_) => Variance::Out,
            Functor::Declared(decl) if position < self[decl].arity => match &self[decl].kind {
                Kind::Class(class) => class.variance[position],
                Kind::Data(_) | Kind::Recursive(_) if !self[decl].is_index(position) => Variance::Out,
                _ => Variance::Exact,
            },
            _ => Variance::Exact,
        }
    }

    /// Whether an object of `class`, or of one below it, may have `facet`. It may be true though none can.
    pub fn may_overlap(&self, class: DeclId, facet: Facet) -> bool {
        let hierarchy = &self.hierarchy;
        let (own, other) = (&hierarchy.of(class).below, hierarchy.with(facet));
        let are_compatible = |other| hierarchy.may_share_objects(class, other) && !self.are_discriminated(class, other);
        own.overlaps(other)
            || (hierarchy.has_open(own)
                && hierarchy.has_open(other)
                && !matches!(facet, Facet::Class(it) if !are_compatible(it)))
    }

    /// Whether two classes give one of their first few fields different literal types.
    fn are_discriminated(&self, a: DeclId, b: DeclId) -> bool {
        const FIRST_FIELDS: usize = 8;
        let literals = |decl: DeclId| {
            let class = self.class_of(decl);
            let fields = class.field_ids.iter().zip(&class.fields).take(FIRST_FIELDS);
            fields.filter(|(_, field)| matches!(self.types.functor(field.ty), Some(Functor::Literal(_))))
        };
        literals(a).any(|(id, own)| literals(b).any(|(other_id, other)| id == other_id && own.ty != other.ty))
    }

    /// Whether the scrutinee and the items of tuples and arrays always hold values.
    pub fn is_strict(&self) -> bool {
        self.semantics != Semantics::Lazy
    }

    /// Whether values and types may contain themselves.
    pub fn has_cycles(&self) -> bool {
        self.semantics == Semantics::Cyclic
    }

    pub fn is_forall(&self, functor: Functor) -> bool {
        self.has_foralls && self.data_of(functor).is_some_and(|data| data.is_forall)
    }

    pub fn data_of(&self, functor: Functor) -> Option<&Data<'r>> {
        if let Functor::Declared(decl) = functor { self[decl].data() } else { None }
    }

    /// Whether two closed types may be one and the same, so that a constructor of one is that of the other.
    pub fn are_twins(&self, a: Functor, b: Functor) -> bool {
        let Some((x, y)) = self.data_of(a).zip(self.data_of(b)) else { return false };
        a != b && self.class(a) == self.class(b) && !x.open && (x.may_alias || y.may_alias)
    }

    /// The functor that stands for `functor` and its look-alikes.
    pub fn class(&self, functor: Functor) -> Functor {
        match functor {
            Functor::Declared(decl) => Functor::Declared(self[decl].lookalike.unwrap_or(decl)),
            other => other,
        }
    }

    /// The declaration that `name` stands for, through aliases.
    pub fn declaration(&self, name: &str) -> Option<DeclId> {
        let decl = *self.by_name.get(name)?;
        let Kind::Alias(Some(body)) = self[decl].kind else { return Some(decl) };
        match self.types.shape(body) {
            Shape::App(Functor::Declared(target), _) => Some(*target),
            _ => Some(decl),
        }
    }

    /// The data types with a constructor called `name`, and the records with such a field.
    pub fn owners(&self, name: &str) -> &[DeclId] {
        self.members().get(name).map_or(&[], Vec::as_slice)
    }

    pub fn members(&self) -> &FxHashMap<String, Vec<DeclId>> {
        self.owners.get_or_init(|| {
            let mut owners: FxHashMap<_, Vec<_>> = FxHashMap::default();
            for decl in self.ids() {
                let Some(data) = self[decl].data() else { continue };
                let names = if data.is_record { &data.ctors[0].field_names } else { &data.ctor_names };
                names.keys().for_each(|name| owners.entry(name.to_string()).or_default().push(decl));
            }
            owners
        })
    }
}
