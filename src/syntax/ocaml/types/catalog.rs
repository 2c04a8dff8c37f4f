//! The types that a file declares or mentions.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::definition::{CtorDefinition, Definition, Nature, TypeBody};
use super::rows::{RowShape, RowSort, RowType};
use super::ty::{Con, Ty, TypeRef, VarRef};
use super::variables::{Standing, TypeVariables};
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
    shapes: FxHashMap<Rc<RowShape>, TypeRef>,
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
            shapes: FxHashMap::default(),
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
            shape: None,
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

    /// The type of `row`, with a new row variable if it needs one. Only an exact variant counts as the file's own type.
    pub fn row(&mut self, row: RowType<'s>, span: Option<Span>) -> Ty<'s> {
        let shape = row.shape();
        let variable = (!shape.is_exact()).then(|| self.variables.unstated(Standing::Unread));
        let span = span.filter(|_| shape.is_exact() && shape.sort == RowSort::Variant);
        let named = self.shapes.get(&shape).copied().unwrap_or_else(|| self.define_shape(Rc::new(shape), span));
        Ty::app(Con::Named(named), row.fields.into_values().filter_map(|field| field.argument).chain(variable))
    }

    fn define_shape(&mut self, shape: Rc<RowShape>, span: Option<Span>) -> TypeRef {
        let (mut params, mut ctors) = (Vec::new(), Vec::new());
        for label in shape.listed() {
            let param = label.has_argument.then(|| self.variables.add("", Standing::Unread));
            let fields = param.map(Ty::Var).into_iter().collect();
            ctors.push(CtorDefinition { name: label.name.clone(), fields, ..CtorDefinition::default() });
            params.extend(param);
        }
        params.extend((!shape.is_exact()).then(|| self.variables.add("", Standing::Unread)));
        let body = match shape.sort {
            RowSort::Variant => TypeBody::variant(ctors, shape.openness),
            RowSort::Object => TypeBody::Opaque,
        };
        let named = self.define(shape.name(), params, body, span);
        self.types[named].shape = Some(Rc::clone(&shape));
        self.shapes.insert(shape, named);
        named
    }

    /// The shape and the arguments of `top`, if it is a row.
    pub fn as_row<'t>(&self, top: &'t Ty<'s>) -> Option<(&RowShape, &'t [Ty<'s>])> {
        let Ty::App(Con::Named(named), args) = top else { return None };
        Some((self.types[*named].shape.as_deref()?, args))
    }

    /// Whether `named` is a shape whose last parameter is a row variable.
    pub fn has_row_variable(&self, named: TypeRef) -> bool {
        self.types[named].shape.as_ref().is_some_and(|shape| !shape.is_exact())
    }

    pub fn has_any_row_variable(&self) -> bool {
        self.shapes.keys().any(|shape| !shape.is_exact())
    }

    /// What stands for the row variable of `top`, if it has one.
    pub fn row_variable<'t>(&self, top: &'t Ty<'s>) -> Option<&'t Ty<'s>> {
        self.as_row(top).filter(|(shape, _)| !shape.is_exact())?.1.last()
    }

    /// `top` with `variable` for its row variable, if it has one.
    pub fn with_row_variable(&self, top: &Ty<'s>, variable: Ty<'s>) -> Option<Ty<'s>> {
        let (Ty::App(con, args), Some(_)) = (top, self.row_variable(top)) else { return None };
        Some(Ty::app(*con, args[..args.len() - 1].iter().cloned().chain([variable])))
    }

    /// The row variables that `ty` itself writes.
    pub fn row_variables_in(&self, ty: &Ty<'s>) -> Vec<VarRef> {
        let mut found = Vec::new();
        ty.for_each_part(&mut |part| {
            if let Some(&Ty::Var(var)) = self.row_variable(part) {
                found.push(var);
            }
        });
        found
    }

    /// The row that `top` has turned out to be, where `lookup` tells what variables stand for.
    pub fn row_instance(&self, top: &Ty<'s>, lookup: &dyn Fn(VarRef) -> Option<Ty<'s>>) -> Option<Ty<'s>> {
        let instance = match self.row_variable(top)? {
            Ty::Var(var) => lookup(*var)?,
            other => other.clone(),
        };
        self.as_row(&instance).is_some().then_some(instance)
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

    /// Whether two equal types built with `con` have equal arguments. Two rows may both lack a label.
    pub fn is_injective(&self, con: Con<'s>) -> bool {
        let Con::Named(named) = con else { return true };
        !matches!(self.types[named].body, TypeBody::Abstract(_)) && !self.has_row_variable(named)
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
                    alias.map(|body| self.at_arguments(body, *named, args)).or_else(|| self.row_instance(&ty, lookup))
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
