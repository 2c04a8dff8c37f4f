//! The declarations of a request, resolved and checked.

use std::ops::Index;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::decl::{Class, Ctor, Data, Decl, Kind};
use super::{DeclId, Facet, Functor, Hierarchy, Shape, TypeId, TypeTable};
use crate::syntax::{Semantics, TextSyntax, Variance};

#[derive(Debug)]
pub struct Env<'r> {
    pub semantics: Semantics,
    /// How types are written for the user.
    pub syntax: TextSyntax,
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

impl<'r> Index<DeclId> for Env<'r> {
    type Output = Decl<'r>;

    fn index(&self, decl: DeclId) -> &Decl<'r> {
        &self.decls[decl.0 as usize]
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
