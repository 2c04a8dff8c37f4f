//! From type expressions to interned types: names resolved, aliases expanded.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::forall::Foralls;
use super::kinds::{Kinds, Lacking, Sources, WHOLE};
use super::table::Binder;
use super::{DeclId, Functor, Names, Shape, TypeId, TypeTable};
use crate::syntax::{Code, Declaration, Fault, Faults, Path, Type, quoted, suggestion};

/// How many nodes the expansion of a request's aliases may visit.
const MAX_EXPANSION: usize = 2_000_000;

#[derive(Clone, Copy)]
pub enum Alias {
    Unseen,
    InProgress,
    /// It is in progress, and has met itself.
    Recurring,
    Expanded(TypeId),
    Recursive(TypeId),
}

/// The variables of one constructor, alias or scrutinee.
#[derive(Default)]
pub struct Variables<'r> {
    pub vars: Names<'r>,
    pub count: u32,
    /// What a name must be, where a new one is a fault.
    pub closed: Option<&'static str>,
    /// The variables of the enclosing `forall`s, the innermost of each name last.
    quantified: FxHashMap<&'r str, Vec<Binder>>,
    foralls: u32,
    /// How many arguments each variable lacks, once a use has told.
    pub(super) lacking: FxHashMap<u32, usize>,
}

impl<'r> Variables<'r> {
    pub fn with(names: impl IntoIterator<Item = (&'r str, u32)>, count: usize) -> Self {
        Self { vars: names.into_iter().collect(), count: count as u32, ..Self::default() }
    }

    pub fn of_params(params: &'r [String]) -> Self {
        Self::with(params.iter().map(String::as_str).zip(0..), params.len())
    }
}

pub struct Lowering<'r> {
    pub types: TypeTable,
    pub faults: Faults,
    pub by_name: FxHashMap<&'r str, DeclId>,
    pub foralls: Foralls,
    pub(super) sources: Vec<&'r Declaration>,
    pub(super) aliases: Vec<Alias>,
    pub(super) expansions: FxHashMap<(DeclId, SmallVec<[TypeId; 4]>), TypeId>,
    kinds: Kinds,
    pub(super) is_lazy: bool,
    max_nesting: usize,
    /// How many more nodes expansion may visit.
    pub(super) room: usize,
    /// Set once a limit is passed.
    refused: bool,
}

impl<'r> Lowering<'r> {
    pub fn new(
        sources: Vec<&'r Declaration>,
        by_name: FxHashMap<&'r str, DeclId>,
        faults: Faults,
        is_lazy: bool,
        max_nesting: usize,
    ) -> Self {
        Self {
            types: TypeTable::default(),
            foralls: Foralls::new(sources.len()),
            aliases: vec![Alias::Unseen; sources.len()],
            expansions: FxHashMap::default(),
            kinds: Kinds::default(),
            room: MAX_EXPANSION,
            refused: false,
            faults,
            by_name,
            sources,
            is_lazy,
            max_nesting,
        }
    }

    pub fn lower(&mut self, ty: &'r Type, scope: &mut Variables<'r>, path: &Path<'_>) -> TypeId {
        self.lower_with(ty, WHOLE, scope, path)
    }

    pub(super) fn lower_with(
        &mut self,
        ty: &'r Type,
        needs: Lacking,
        scope: &mut Variables<'r>,
        path: &Path<'_>,
    ) -> TypeId {
        let (functor, args) = match ty {
            Type::Unknown => return self.types.fresh_unknown(),
            Type::Var { name } => return self.variable(name, needs, scope, path),
            Type::Named { name, args } => return self.named(name, args, needs, scope, path),
            Type::Apply { head, args } => return self.application(head, args, needs, scope, path),
            _ if needs > WHOLE => return self.wrong_kind("this type", 0, needs, path),
            Type::Forall { vars, body } => return self.forall(vars, body, scope, path),
            Type::Literal { value } => return self.literal(value, path),
            Type::Union { items } => return self.connective(Functor::Union, items, scope, path),
            Type::Intersection { items } if items.is_empty() => {
                return self.invalid(&path.key("items"), "an intersection needs a type".into());
            }
            Type::Intersection { items } => return self.connective(Functor::Intersection, items, scope, path),
            Type::Tuple { items } => (Functor::Tuple(items.len() as u32), self.lower_each(items, scope, path, "items")),
            Type::Function { from, to } => {
                let args = [self.lower(from, scope, &path.key("from")), self.lower(to, scope, &path.key("to"))];
                (Functor::Function, SmallVec::from_slice(&args))
            }
            Type::Array { item, length } => {
                (Functor::Array(*length), SmallVec::from_slice(&[self.lower(item, scope, &path.key("item"))]))
            }
        };
        let ty = self.types.intern(Shape::App(functor, args));
        self.bounded(ty, path)
    }

    pub(super) fn invalid(&mut self, path: &Path<'_>, message: String) -> TypeId {
        self.faults.add(Code::InvalidValue, path, || message);
        self.types.fresh_unknown()
    }

    pub(super) fn wrong_arity(&mut self, name: &str, arity: usize, given: usize, path: &Path<'_>) -> TypeId {
        self.faults.add(Code::WrongArity, path, || {
            format!("type {} takes {arity} argument(s), but has {given} here", quoted(name))
        });
        self.types.fresh_unknown()
    }

    fn wrong_kind(&mut self, what: &str, lacks: usize, needs: Lacking, path: &Path<'_>) -> TypeId {
        self.faults.add(Code::WrongArity, path, || {
            format!("{what} can take {lacks} more argument(s), but here it is given {}", needs.unwrap_or(0))
        });
        self.types.fresh_unknown()
    }

    /// An argument may be compared, so a type whose form does not tell what it equals counts as `unknown`.
    pub fn lower_argument(
        &mut self,
        ty: &'r Type,
        needs: Lacking,
        scope: &mut Variables<'r>,
        path: &Path<'_>,
    ) -> TypeId {
        let arg = self.lower_with(ty, needs, scope, path);
        if self.types.measure(arg).is_vague { self.types.fresh_unknown() } else { arg }
    }

    pub fn lower_arguments(
        &mut self,
        types: &'r [Type],
        scope: &mut Variables<'r>,
        path: &Path<'_>,
        key: &'static str,
    ) -> SmallVec<[TypeId; 4]> {
        let lower = |(index, ty)| self.lower_argument(ty, None, scope, &path.item(key, index));
        types.iter().enumerate().map(lower).collect()
    }

    /// `args` are those of `decl` from the position `first` on.
    pub(super) fn arguments_of(
        &mut self,
        decl: Option<DeclId>,
        first: usize,
        args: &'r [Type],
        scope: &mut Variables<'r>,
        path: &Path<'_>,
    ) -> SmallVec<[TypeId; 4]> {
        let lower = |(index, arg): (usize, &'r Type)| {
            let sources = Sources { all: &self.sources, by_name: &self.by_name };
            let needs = decl.and_then(|decl| self.kinds.of_argument(sources, decl, first + index));
            self.lower_argument(arg, needs, scope, &path.item("args", index))
        };
        args.iter().enumerate().map(lower).collect()
    }

    pub(super) fn lower_each(
        &mut self,
        types: &'r [Type],
        scope: &mut Variables<'r>,
        path: &Path<'_>,
        key: &'static str,
    ) -> SmallVec<[TypeId; 4]> {
        types.iter().enumerate().map(|(index, ty)| self.lower(ty, scope, &path.item(key, index))).collect()
    }

    fn variable(&mut self, name: &'r str, needs: Lacking, scope: &mut Variables<'r>, path: &Path<'_>) -> TypeId {
        if let Some(&binder) = scope.quantified.get(name).and_then(|binders| binders.last()) {
            return self.types.intern(Shape::Bound(binder));
        }
        if let Some(what) = scope.closed.filter(|_| !scope.vars.contains_key(name)) {
            self.faults.add(Code::UnknownVariable, path, || {
                format!("{} is not {what}{}", quoted(name), suggestion(name, scope.vars.keys().copied()))
            });
            return self.types.fresh_unknown();
        }
        let index = *scope.vars.entry(name).or_insert_with(|| {
            scope.count += 1;
            scope.count - 1
        });
        match needs.map(|count| *scope.lacking.entry(index).or_insert(count)) {
            Some(lacks) if Some(lacks) != needs => {
                self.wrong_kind(&format!("{}, as it is used before,", quoted(name)), lacks, needs, path)
            }
            _ => self.types.intern(Shape::Var(index)),
        }
    }

    fn forall(&mut self, vars: &'r [String], body: &'r Type, scope: &mut Variables<'r>, path: &Path<'_>) -> TypeId {
        scope.foralls += 1;
        let depth = scope.foralls;
        for (var, index) in vars.iter().zip(0..) {
            scope.quantified.entry(var).or_default().push(Binder { depth, index });
        }
        let body = self.lower(body, scope, &path.key("body"));
        scope.foralls -= 1;
        for var in vars {
            scope.quantified.get_mut(var.as_str()).and_then(Vec::pop);
        }
        let may_be_any = |decl: DeclId| {
            matches!(
                self.sources.get(decl.0 as usize),
                Some(
                    Declaration::Abstract { .. }
                        | Declaration::Family { .. }
                        | Declaration::Alias { .. }
                        | Declaration::Data { may_alias: true, .. }
                        | Declaration::Record { may_alias: true, .. }
                )
            )
        };
        let ty = self.foralls.quantify(&mut self.types, body, (depth, vars.len() as u32), &may_be_any, &mut self.room);
        self.bounded(ty, path)
    }

    fn named(
        &mut self,
        name: &str,
        args: &'r [Type],
        needs: Lacking,
        scope: &mut Variables<'r>,
        path: &Path<'_>,
    ) -> TypeId {
        let decl = self.by_name.get(name).copied();
        let mut args = self.arguments_of(decl, 0, args, scope, path);
        let Some(decl) = decl else {
            self.faults.add(Code::UnknownType, path, || {
                format!("unknown type {}{}", quoted(name), suggestion(name, self.by_name.keys().copied()))
            });
            return self.types.fresh_unknown();
        };
        let source = self.sources[decl.0 as usize];
        let arity = source.params().len();
        // What an alias or a family stands for may lack arguments, but it may not itself.
        let is_computed = matches!(source, Declaration::Alias { .. } | Declaration::Family { .. });
        if args.len() > arity || (args.len() < arity && (is_computed || needs == WHOLE)) {
            return self.wrong_arity(name, arity, args.len(), path);
        }
        if !is_computed && needs.is_some_and(|count| args.len() + count != arity) {
            return self.wrong_kind(&format!("type {}", quoted(name)), arity - args.len(), needs, path);
        }
        if args.len() < arity && self.room > 0 {
            self.room = self.room.saturating_sub(arity);
            args.resize(arity, self.types.intern(Shape::App(Functor::Hole, SmallVec::new())));
        }
        let ty = match self.alias(decl) {
            Some(Alias::Expanded(body)) if self.types.is_closed(body) => body,
            Some(Alias::Expanded(body)) => self.expand(decl, body, args),
            _ => self.types.intern(Shape::App(Functor::Declared(decl), args)),
        };
        self.bounded(ty, path)
    }

    /// Whether aliases can still be expanded. The limit is the whole request's, and no one type's.
    pub fn has_room(&self) -> bool {
        self.room > 0
    }

    pub(super) fn bounded(&mut self, ty: TypeId, path: &Path<'_>) -> TypeId {
        let too_large = self.room == 0;
        if !too_large && self.types.measure(ty).depth as usize <= self.max_nesting {
            return ty;
        }
        // One such fault is enough for a refusal. If that one was set aside with its match, this type needs its own.
        if !std::mem::replace(&mut self.refused, true) || self.faults.is_empty() {
            self.faults.extend([if too_large {
                Fault::new(Code::TooDeep, path, format!("aliases expand past the limit of {MAX_EXPANSION} nodes"))
            } else {
                Fault::too_deep(path, self.max_nesting)
            }]);
        }
        self.types.fresh_unknown()
    }
}
