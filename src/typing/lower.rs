//! From type expressions to interned types: names resolved, aliases expanded.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::forall::Foralls;
use super::kinds::{Kinds, Lacking, Sources, WHOLE};
use super::table::Binder;
use super::{Constant, DeclId, Functor, Names, Shape, TypeId, TypeTable};
use crate::stack;
use crate::syntax::{Code, Declaration, Fault, Faults, Literal, Path, Type, quoted, suggestion};

/// How many nodes the expansion of a request's aliases may visit.
const MAX_EXPANSION: usize = 2_000_000;

/// Each use of an alias gets unknowns of its own, so aliases that double them would explode. One with more
/// than this many is `unknown` as a whole, which can only lose proofs.
const MAX_UNKNOWNS: u32 = 1_000;

#[derive(Clone, Copy)]
enum Alias {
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
    lacking: FxHashMap<u32, usize>,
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
    kinds: Kinds,
    is_lazy: bool,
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

    fn lower_with(&mut self, ty: &'r Type, needs: Lacking, scope: &mut Variables<'r>, path: &Path<'_>) -> TypeId {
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

    fn invalid(&mut self, path: &Path<'_>, message: String) -> TypeId {
        self.faults.add(Code::InvalidValue, path, || message);
        self.types.fresh_unknown()
    }

    fn wrong_arity(&mut self, name: &str, arity: usize, given: usize, path: &Path<'_>) -> TypeId {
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

    /// A lazy language has no sets of values, since an undefined value would be in them all.
    pub fn refuse_if_lazy(&mut self, what: &str, path: &Path<'_>) {
        if self.is_lazy {
            self.faults.add(Code::InvalidValue, path, || format!("{what} needs `cyclic` or `finite`, and not `lazy`"));
        }
    }

    fn literal(&mut self, value: &Literal, path: &Path<'_>) -> TypeId {
        self.refuse_if_lazy("a literal type", path);
        let name = match value {
            Literal::String(_) => "string",
            Literal::Integer(_) => "int",
            Literal::Bool(_) => "bool",
        };
        let decl = self.by_name[name];
        let constant = match (value, self.sources[decl.0 as usize]) {
            (Literal::String(text), Declaration::Opaque { params, .. }) if params.is_empty() => {
                Some(Constant::String(text.as_str().into()))
            }
            (Literal::Integer(value), Declaration::Integer { ranges, .. }) => {
                let (value, end) =
                    (value.get(), |end: &Option<crate::syntax::Integer>| end.as_ref().map(|it| it.get()));
                let holds = |range: &crate::syntax::Range| {
                    end(&range.min).is_none_or(|min| min <= value) && end(&range.max).is_none_or(|max| value <= max)
                };
                self.room = self.room.saturating_sub(ranges.len() / 16);
                (ranges.is_empty() || ranges.iter().any(holds)).then_some(Constant::Integer(value))
            }
            (Literal::Bool(value), Declaration::Data { params, constructors, .. }) if params.is_empty() => {
                let wanted = if *value { "true" } else { "false" };
                let found = constructors.iter().take(2).position(|it| it.name.eq_ignore_ascii_case(wanted));
                found.filter(|&at| constructors[at].fields.is_empty()).map(|at| Constant::Constructor(at as u32))
            }
            _ => None,
        };
        match constant {
            Some(constant) => self.types.intern_literal(decl, constant),
            None => self.invalid(path, format!("the request declares a `{name}` of its own, which lacks this value")),
        }
    }

    /// A union or an intersection, without repeats and without nested ones of its own kind.
    fn connective(
        &mut self,
        functor: fn(u32) -> Functor,
        items: &'r [Type],
        scope: &mut Variables<'r>,
        path: &Path<'_>,
    ) -> TypeId {
        self.refuse_if_lazy("a union or an intersection", path);
        let (mut members, mut seen) = (SmallVec::<[TypeId; 4]>::new(), FxHashSet::default());
        for item in self.lower_each(items, scope, path, "items") {
            let own = self.types.args(item);
            let is_nested = self.types.functor(item) == Some(functor(own.len() as u32)) && self.room > 0;
            self.room = self.room.saturating_sub(if is_nested { own.len() } else { 0 });
            let items = if is_nested { own } else { std::slice::from_ref(&item) };
            members.extend(items.iter().copied().filter(|&member| seen.insert(member)));
        }
        // With one member it is still a set type, at which a pattern of another kind is dead and no fault.
        let functor = if members.len() == 1 { Functor::Union(1) } else { functor(members.len() as u32) };
        let ty = self.types.intern(Shape::App(functor, members));
        self.bounded(ty, path)
    }

    fn application(
        &mut self,
        head: &'r Type,
        args: &'r [Type],
        needs: Lacking,
        scope: &mut Variables<'r>,
        path: &Path<'_>,
    ) -> TypeId {
        if !matches!(head, Type::Var { .. } | Type::Named { .. } | Type::Apply { .. } | Type::Unknown) {
            return self.invalid(&path.key("head"), "only a variable or a named type can be applied".into());
        }
        if args.is_empty() {
            return self.invalid(&path.key("args"), "an application needs an argument".into());
        }
        let mut ty = self.lower_with(head, needs.map(|count| count + args.len()), scope, &path.key("head"));
        if let Shape::App(functor @ Functor::Declared(decl), mut own) = self.types.shape(ty).clone()
            && let Some(source) = self.sources.get(decl.0 as usize)
            && !matches!(source, Declaration::Family { .. })
        {
            let before = own.iter().take_while(|&&arg| self.types.functor(arg) != Some(Functor::Hole)).count();
            let given = before + args.len();
            if given > own.len() {
                return self.wrong_arity(source.name(), own.len(), given, path);
            }
            own[before..given].copy_from_slice(&self.arguments_of(Some(decl), before, args, scope, path));
            let ty = self.types.intern(Shape::App(functor, own));
            return self.bounded(ty, path);
        }
        let args = self.arguments_of(None, 0, args, scope, path);
        for arg in args {
            ty = self.types.intern(Shape::App(Functor::Application, SmallVec::from_slice(&[ty, arg])));
        }
        self.bounded(ty, path)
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
    fn arguments_of(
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

    /// How many arguments `ty` lacks, if its form or an earlier use tells.
    pub fn lacking(&self, ty: &Type, scope: &Variables<'r>) -> Lacking {
        match ty {
            Type::Var { name } => scope.lacking.get(scope.vars.get(name.as_str())?).copied(),
            Type::Named { name, args } => match self.sources[self.by_name.get(name.as_str())?.0 as usize] {
                Declaration::Alias { .. } | Declaration::Family { .. } => None,
                source => source.params().len().checked_sub(args.len()),
            },
            Type::Apply { .. } | Type::Unknown => None,
            _ => WHOLE,
        }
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

    /// What the alias `decl` stands for in terms of its parameters, and whether that mentions it.
    pub fn alias_body(&mut self, decl: DeclId) -> Option<(TypeId, bool)> {
        match self.alias(decl)? {
            Alias::Expanded(body) => Some((body, false)),
            Alias::Recursive(body) => Some((body, true)),
            Alias::Unseen | Alias::InProgress | Alias::Recurring => None,
        }
    }

    fn alias(&mut self, decl: DeclId) -> Option<Alias> {
        let index = decl.0 as usize;
        let Declaration::Alias { params, ty, .. } = self.sources[index] else { return None };
        self.aliases[index] = match self.aliases[index] {
            Alias::InProgress => Alias::Recurring,
            Alias::Unseen => {
                self.aliases[index] = Alias::InProgress;
                let mut scope = Variables { closed: Some("a parameter of this alias"), ..Variables::of_params(params) };
                let path = Path::Root.item("types", index);
                let mut body = stack::grow(|| self.lower(ty, &mut scope, &path.key("type")));
                if self.types.measure(body).unknowns > MAX_UNKNOWNS {
                    body = self.types.fresh_unknown();
                }
                if matches!(self.aliases[index], Alias::Recurring) {
                    Alias::Recursive(body)
                } else {
                    Alias::Expanded(body)
                }
            }
            known => known,
        };
        Some(self.aliases[index])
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
