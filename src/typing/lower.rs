//! From type expressions to interned types: names resolved, aliases expanded.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::forall::Foralls;
use super::table::Binder;
use super::{DeclId, Functor, Names, Shape, TypeId, TypeTable};
use crate::stack;
use crate::syntax::{Code, Declaration, Fault, Faults, Path, Type, quoted, suggestion};

/// How many nodes the expansion of a request's aliases may visit.
const MAX_EXPANSION: usize = 2_000_000;

/// Each use of an alias gets unknowns of its own, so aliases that double them would explode. One with more
/// than this many is `unknown` as a whole, which can only lose proofs.
const MAX_UNKNOWNS: u32 = 1_000;

#[derive(Clone, Copy)]
enum Alias {
    Unseen,
    InProgress,
    Expanded(TypeId),
}

/// The variables of one constructor, alias or scrutinee.
#[derive(Default)]
pub struct Variables<'r> {
    pub vars: Names<'r>,
    pub count: u32,
    /// Whether a new name is a fault, as it is in an alias.
    closed: bool,
    /// The variables of the enclosing `forall`s, the innermost of each name last.
    quantified: FxHashMap<&'r str, Vec<Binder>>,
    foralls: u32,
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
    sources: Vec<&'r Declaration>,
    aliases: Vec<Alias>,
    expansions: FxHashMap<(DeclId, SmallVec<[TypeId; 4]>), TypeId>,
    max_nesting: usize,
    /// How many more nodes expansion may visit.
    room: usize,
    /// Set once a limit is passed.
    refused: bool,
}

impl<'r> Lowering<'r> {
    pub fn new(
        sources: Vec<&'r Declaration>,
        by_name: FxHashMap<&'r str, DeclId>,
        faults: Faults,
        max_nesting: usize,
    ) -> Self {
        let aliases = vec![Alias::Unseen; sources.len()];
        let (types, expansions) = (TypeTable::default(), FxHashMap::default());
        let (foralls, room) = (Foralls::new(sources.len()), MAX_EXPANSION);
        Self { types, faults, by_name, foralls, sources, aliases, expansions, max_nesting, room, refused: false }
    }

    pub fn lower(&mut self, ty: &'r Type, scope: &mut Variables<'r>, path: &Path<'_>) -> TypeId {
        let (functor, args) = match ty {
            Type::Unknown => return self.types.fresh_unknown(),
            Type::Var { name } => return self.variable(name, scope, path),
            Type::Forall { vars, body } => return self.forall(vars, body, scope, path),
            Type::Named { name, args } => {
                let args = self.lower_arguments(args, scope, path, "args");
                return self.named(name, args, path);
            }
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

    /// Arguments may be compared, so a type whose form does not tell what it equals counts as `unknown`.
    pub fn lower_arguments(
        &mut self,
        types: &'r [Type],
        scope: &mut Variables<'r>,
        path: &Path<'_>,
        key: &'static str,
    ) -> SmallVec<[TypeId; 4]> {
        let mut args = self.lower_each(types, scope, path, key);
        for arg in &mut args {
            if self.types.measure(*arg).is_vague {
                *arg = self.types.fresh_unknown();
            }
        }
        args
    }

    fn lower_each(
        &mut self,
        types: &'r [Type],
        scope: &mut Variables<'r>,
        path: &Path<'_>,
        key: &'static str,
    ) -> SmallVec<[TypeId; 4]> {
        types.iter().enumerate().map(|(index, ty)| self.lower(ty, scope, &path.item(key, index))).collect()
    }

    fn variable(&mut self, name: &'r str, scope: &mut Variables<'r>, path: &Path<'_>) -> TypeId {
        if let Some(&binder) = scope.quantified.get(name).and_then(|binders| binders.last()) {
            return self.types.intern(Shape::Bound(binder));
        }
        if scope.closed && !scope.vars.contains_key(name) {
            self.faults.add(Code::UnknownVariable, path, || {
                format!(
                    "{} is not a parameter of this alias{}",
                    quoted(name),
                    suggestion(name, scope.vars.keys().copied())
                )
            });
            return self.types.fresh_unknown();
        }
        let index = *scope.vars.entry(name).or_insert_with(|| {
            scope.count += 1;
            scope.count - 1
        });
        self.types.intern(Shape::Var(index))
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
                        | Declaration::Data { may_alias: true, .. }
                        | Declaration::Record { may_alias: true, .. }
                )
            )
        };
        let ty = self.foralls.quantify(&mut self.types, body, (depth, vars.len() as u32), &may_be_any, &mut self.room);
        self.bounded(ty, path)
    }

    fn named(&mut self, name: &str, args: SmallVec<[TypeId; 4]>, path: &Path<'_>) -> TypeId {
        let Some(&decl) = self.by_name.get(name) else {
            self.faults.add(Code::UnknownType, path, || {
                format!("unknown type {}{}", quoted(name), suggestion(name, self.by_name.keys().copied()))
            });
            return self.types.fresh_unknown();
        };
        let arity = self.sources[decl.0 as usize].params().len();
        if arity != args.len() {
            self.faults.add(Code::WrongArity, path, || {
                format!("type {} takes {arity} argument(s), but has {} here", quoted(name), args.len())
            });
            return self.types.fresh_unknown();
        }
        let ty = match self.alias_body(decl, path) {
            None => self.types.intern(Shape::App(Functor::Declared(decl), args)),
            Some(body) if self.types.is_closed(body) => body,
            Some(body) => self.expand(decl, body, args),
        };
        self.bounded(ty, path)
    }

    /// What `decl` stands for in terms of its parameters, if it is an alias.
    pub fn alias_body(&mut self, decl: DeclId, used_at: &Path<'_>) -> Option<TypeId> {
        let index = decl.0 as usize;
        let Declaration::Alias { name, params, ty } = self.sources[index] else { return None };
        Some(match self.aliases[index] {
            Alias::Expanded(body) => body,
            Alias::InProgress => {
                self.faults
                    .add(Code::AliasCycle, used_at, || format!("alias {} is defined in terms of itself", quoted(name)));
                self.types.fresh_unknown()
            }
            Alias::Unseen => {
                self.aliases[index] = Alias::InProgress;
                let mut scope = Variables { closed: true, ..Variables::of_params(params) };
                let path = Path::Root.item("types", index);
                let mut body = stack::grow(|| self.lower(ty, &mut scope, &path.key("type")));
                if self.types.measure(body).unknowns > MAX_UNKNOWNS {
                    body = self.types.fresh_unknown();
                }
                self.aliases[index] = Alias::Expanded(body);
                body
            }
        })
    }

    fn expand(&mut self, alias: DeclId, body: TypeId, args: SmallVec<[TypeId; 4]>) -> TypeId {
        let key = (alias, args);
        if let Some(&known) = self.expansions.get(&key) {
            return known;
        }
        let expansion = self.types.substitute(body, &key.1, &[], &mut self.room);
        if self.types.measure(body).unknowns == 0 {
            self.expansions.insert(key, expansion);
        }
        expansion
    }

    /// Whether aliases can still be expanded. The limit is the whole request's, and no one type's.
    pub fn has_room(&self) -> bool {
        self.room > 0
    }

    fn bounded(&mut self, ty: TypeId, path: &Path<'_>) -> TypeId {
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
