//! The types that a file declares or mentions.

use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;

use super::definition::{CtorDefinition, Definition, Nature, Openness, TypeBody};
use super::tags::{TagSet, Tags, list_tags};
use super::ty::{Con, Ty, TypeRef, VarRef};
use super::variables::TypeVariables;
use crate::syntax::Span;
use crate::syntax::ocaml::cost;
use crate::syntax::ocaml::meter::Meter;

/// The types that are presumed to keep their meaning, and their constructors', when a module from another
/// file is opened. Libraries that replace the standard one re-export them.
const FIXED: [&str; 15] = [
    "int",
    "char",
    "string",
    "float",
    "bool",
    "unit",
    "option",
    "list",
    "array",
    "exn",
    "bytes",
    "int32",
    "int64",
    "nativeint",
    "Lazy.t",
];

/// The outermost form of a type.
pub struct Expansion<'s> {
    pub top: Ty<'s>,
    /// Whether it was reached through a [presumed](Nature::Presumed) name.
    pub is_presumed: bool,
}

/// Gives the [`Definition`] of a [`TypeRef`] by indexing.
pub struct Catalog<'s> {
    pub variables: TypeVariables<'s>,
    meter: &'s Meter<'s>,
    types: Vec<Definition<'s>>,
    /// The first type of each name, and how many have had it.
    names: FxHashMap<String, (TypeRef, usize)>,
    variants: FxHashMap<TagSet, TypeRef>,
    /// For a predefined type, the alias that stands for it where it may have been redefined.
    presumed: FxHashMap<TypeRef, TypeRef>,
    /// By its path, the position in `exn` of an exception from another file.
    foreign_exceptions: FxHashMap<String, usize>,
    redefines_unit: bool,
}

impl<'s> Index<TypeRef> for Catalog<'s> {
    type Output = Definition<'s>;

    fn index(&self, named: TypeRef) -> &Definition<'s> {
        &self.types[named]
    }
}

impl<'s> IndexMut<TypeRef> for Catalog<'s> {
    fn index_mut(&mut self, named: TypeRef) -> &mut Definition<'s> {
        &mut self.types[named]
    }
}

impl<'s> Catalog<'s> {
    pub fn new(meter: &'s Meter<'s>) -> Self {
        Self {
            variables: TypeVariables::new(meter),
            meter,
            types: Vec::new(),
            names: FxHashMap::default(),
            variants: FxHashMap::default(),
            presumed: FxHashMap::default(),
            foreign_exceptions: FxHashMap::default(),
            redefines_unit: false,
        }
    }

    /// How many types there are, which is also the number of the next.
    pub fn count(&self) -> TypeRef {
        self.types.len()
    }

    /// A later type of the same name is told apart as OCaml does it, as `t/2`.
    pub fn define(&mut self, name: String, params: Vec<VarRef>, body: TypeBody<'s>, span: Option<Span>) -> TypeRef {
        let (_, count) = self.names.entry(name.clone()).or_insert((self.types.len(), 0));
        *count += 1;
        let name = if *count == 1 { name } else { format!("{name}/{count}") };
        let named = self.types.len();
        let nature = Nature::Original;
        self.types.push(Definition {
            name,
            params,
            body,
            span,
            nature,
            group: named,
            has_constraints: false,
            has_unread_index: false,
        });
        named
    }

    /// A type of the prelude.
    pub fn predefined(&self, name: &str) -> Option<TypeRef> {
        self.names.get(name).map(|(first, _)| *first)
    }

    /// Whether `named` is one of [`FIXED`].
    pub fn is_fixed(&self, named: TypeRef) -> bool {
        FIXED.contains(&self.types[named].name.as_str())
    }

    /// What the name of the predefined type `named` stands for where it may have been redefined.
    pub fn presume(&mut self, named: TypeRef) -> TypeRef {
        if let Some(&alias) = self.presumed.get(&named) {
            return alias;
        }
        let params = self.types[named].params.clone();
        let body = TypeBody::Alias(Ty::app(Con::Named(named), params.iter().copied().map(Ty::Var)));
        let alias = self.define(format!("Stdlib.{}", self.types[named].name), params, body, None);
        self.types[alias].nature = Nature::Presumed;
        self.presumed.insert(named, alias);
        alias
    }

    /// The polymorphic variant with these tags.
    pub fn variant_of(&mut self, tags: Tags<'s>, openness: Openness, span: Option<Span>) -> Ty<'s> {
        let set = TagSet::of(&tags, openness);
        let named = self.variants.get(&set).copied().unwrap_or_else(|| {
            let (params, body) = set.declare(&mut self.variables);
            let named = self.define(format!("[{}]", list_tags(&tags)), params, body, span);
            self.types[named].nature = Nature::Tags;
            self.variants.insert(set, named);
            named
        });
        Ty::app(Con::Named(named), tags.into_values().flatten())
    }

    /// The position in `exn` of the exception from another file at `path`. Its arguments are one field of unknown type.
    pub fn foreign_exception(&mut self, path: String) -> Option<usize> {
        if let Some(&position) = self.foreign_exceptions.get(&path) {
            return Some(position);
        }
        let exn = self.predefined("exn")?;
        let ctor = CtorDefinition {
            name: path.clone(),
            fields: vec![Ty::Unknown],
            may_be_rebound: true,
            ..CtorDefinition::default()
        };
        let position = self.types[exn].body.extend(ctor)?;
        self.foreign_exceptions.insert(path, position);
        Some(position)
    }

    /// Takes note that `owner` has a constructor called `()`.
    pub fn note_unit_constructor(&mut self, owner: TypeRef) {
        self.redefines_unit |= self.types[owner].body.ctors().len() > 1;
    }

    /// Whether the file has a `()` of its own, whose type has other constructors too.
    pub fn redefines_unit(&self) -> bool {
        self.redefines_unit
    }

    /// Whether two equal types built with `con` have equal arguments.
    pub fn is_injective(&self, con: Con<'s>) -> bool {
        !matches!(con, Con::Named(named) if matches!(self.types[named].body, TypeBody::Abstract(_)))
    }

    /// `ty`, from the definition of `owner`, at these arguments.
    pub fn at_arguments(&self, ty: &Ty<'s>, owner: TypeRef, args: &[Ty<'s>]) -> Ty<'s> {
        let params = &self.types[owner].params;
        // A definition's parameters are made together, so they are consecutive.
        let lookup = |var: VarRef| args.get(var.checked_sub(*params.first()?)?).cloned();
        if params.is_empty() { ty.clone() } else { ty.substitute(&lookup, self.meter) }
    }

    /// The outermost form of `ty`.
    pub fn top(&self, ty: &Ty<'s>) -> Ty<'s> {
        self.expand(ty, &|var| self.variables.learnt(var).cloned()).top
    }

    /// The same where `lookup` tells what variables stand for.
    pub fn expand(&self, ty: &Ty<'s>, lookup: &dyn Fn(VarRef) -> Option<Ty<'s>>) -> Expansion<'s> {
        const MAX_EXPANSIONS: usize = 500;
        let mut ty = ty.clone();
        let mut is_presumed = false;
        for _ in 0..MAX_EXPANSIONS {
            let next = match &ty {
                Ty::Var(var) => lookup(*var),
                Ty::Forall(vars, body) => {
                    Some(body.substitute(&|var| vars.binary_search(&var).ok().map(|_| Ty::Unknown), self.meter))
                }
                Ty::App(Con::Named(named), args) => {
                    is_presumed |= self.types[*named].nature == Nature::Presumed;
                    let alias = if let TypeBody::Alias(body) = &self.types[*named].body { Some(body) } else { None };
                    alias.map(|body| self.at_arguments(body, *named, args))
                }
                _ => None,
            };
            let Some(next) = next else { return Expansion { top: ty, is_presumed } };
            ty = next;
            self.meter.charge(cost::EXPAND_TYPE);
        }
        Expansion { top: Ty::Unknown, is_presumed }
    }
}
