//! The types that a file declares or mentions, as the reader knows them.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::Span;

pub type TypeRef = usize;
pub type VarRef = usize;

/// A type that would be larger than this after a substitution is treated as not known.
const MAX_SUBSTITUTED: usize = 2_000;

#[derive(Clone, Debug)]
pub enum Ty<'s> {
    Var(VarRef),
    App(Con<'s>, Rc<[Ty<'s>]>),
    /// Its variables are in order.
    Forall(Rc<[VarRef]>, Rc<Ty<'s>>),
    /// From another file, or of a kind that is not modelled.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Con<'s> {
    Named(TypeRef),
    Tuple,
    Array,
    /// With its label, which is empty if there is none and `?` if the argument is optional.
    Arrow(&'s str),
}

impl<'s> Ty<'s> {
    pub fn app(con: Con<'s>, args: impl IntoIterator<Item = Self>) -> Self {
        Self::App(con, args.into_iter().collect())
    }

    /// Replaces variables by what `lookup` gives, and with `again` the variables in that too. Parts
    /// that do not change are shared. Counts in `work` the nodes that it visits and those that it builds.
    pub fn substitute(&self, lookup: &dyn Fn(VarRef) -> Option<Self>, again: bool, work: &mut u64) -> Self {
        let mut substitution = Substitution { again, visited: 0, built: 0 };
        let result = substitution.apply(self, lookup);
        *work += (substitution.visited / 4 + substitution.built) as u64;
        result.map_or(Self::Unknown, Cow::into_owned)
    }

    /// Whether `holds` of this type or of any part of it.
    pub fn any(&self, holds: &mut dyn FnMut(&Self) -> bool) -> bool {
        holds(self)
            || match self {
                Self::App(_, args) => args.iter().any(|arg| arg.any(holds)),
                Self::Forall(_, body) => body.any(holds),
                Self::Var(_) | Self::Unknown => false,
            }
    }

    pub fn for_each_var(&self, visit: &mut impl FnMut(VarRef)) {
        match self {
            Self::Var(var) => visit(*var),
            Self::App(_, args) => args.iter().for_each(|arg| arg.for_each_var(visit)),
            Self::Forall(_, body) => body.for_each_var(visit),
            Self::Unknown => {}
        }
    }
}

struct Substitution {
    again: bool,
    visited: usize,
    built: usize,
}

impl Substitution {
    /// Gives `None` if the result would be too large, and borrows `ty` if nothing in it changes.
    fn apply<'t, 's>(&mut self, ty: &'t Ty<'s>, lookup: &dyn Fn(VarRef) -> Option<Ty<'s>>) -> Option<Cow<'t, Ty<'s>>> {
        self.visited += 1;
        if self.visited > MAX_SUBSTITUTED {
            return None;
        }
        let changed = match ty {
            Ty::Var(var) => match lookup(*var) {
                Some(found) => Some(self.apply(&found, if self.again { lookup } else { &|_| None })?.into_owned()),
                None => None,
            },
            Ty::App(con, args) => {
                let mut copy: Option<Vec<Ty<'s>>> = None;
                for (index, arg) in args.iter().enumerate() {
                    if let Cow::Owned(arg) = self.apply(arg, lookup)? {
                        self.built += if copy.is_none() { 1 + args.len() } else { 0 };
                        copy.get_or_insert_with(|| args.to_vec())[index] = arg;
                    }
                }
                copy.map(|args| Ty::app(*con, args))
            }
            Ty::Forall(vars, body) => match self.apply(body, lookup)? {
                Cow::Owned(body) => Some(Ty::Forall(Rc::clone(vars), Rc::new(body))),
                Cow::Borrowed(_) => None,
            },
            Ty::Unknown => None,
        };
        Some(changed.map_or(Cow::Borrowed(ty), Cow::Owned))
    }
}

/// Who knows what a type variable stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Standing {
    /// The file says that it may be any type, as `type a.` does.
    Rigid,
    /// OCaml knows nothing of it yet, and so picks the latest constructor of a name.
    Fresh,
    /// OCaml may have inferred it.
    Inferred,
    /// It is written in a declaration or an annotation, in a form that says too little to the reader.
    #[default]
    Unread,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Variable<'s> {
    pub name: &'s str,
    pub standing: Standing,
    /// Whether an `as` or a `constraint` may tie it to a type in a way that the reader does not follow.
    pub is_constrained: bool,
}

impl Variable<'_> {
    /// From here on OCaml may know more of it than the reader.
    pub fn settle(&mut self) {
        if self.standing == Standing::Fresh {
            self.standing = Standing::Inferred;
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nature {
    Original,
    /// It may be a re-export of another type of the same shape.
    MayAlias,
    /// A polymorphic variant.
    Tags,
    /// An alias for a predefined type, whose name was read where an opened module may have redefined it.
    Presumed,
}

#[derive(Debug)]
pub struct Definition<'s> {
    pub name: String,
    pub params: Vec<VarRef>,
    pub body: Body<'s>,
    /// Absent for the prelude's.
    pub span: Option<Span>,
    pub nature: Nature,
    /// The first type of its recursive group.
    pub group: TypeRef,
    pub has_constraints: bool,
    /// Whether the result of one of its GADT constructors is not wholly known.
    pub has_unread_index: bool,
}

#[derive(Debug)]
pub enum Body<'s> {
    Opaque,
    /// For each parameter, whether it is injective.
    Abstract(Vec<bool>),
    Integer,
    Char,
    Alias(Ty<'s>),
    Variant {
        ctors: Vec<Ctor<'s>>,
        positions: FxHashMap<String, usize>,
        is_open: bool,
    },
    Record(Ctor<'s>),
}

#[derive(Clone, Debug, Default)]
pub struct Ctor<'s> {
    pub name: String,
    pub fields: Vec<Ty<'s>>,
    /// For a record, inline or not: the position of each field's name.
    pub labels: FxHashMap<&'s str, usize>,
    pub result: Option<Vec<Ty<'s>>>,
    /// The positions of its mutable fields, in order.
    pub mutable: Vec<usize>,
    pub is_lazy: bool,
    /// Whether it extends an open type and may be a second name for another constructor.
    pub may_be_rebound: bool,
}

impl<'s> Body<'s> {
    pub fn variant(ctors: Vec<Ctor<'s>>, is_open: bool) -> Self {
        Self::Variant { positions: ctors.iter().map(|ctor| ctor.name.clone()).zip(0..).collect(), ctors, is_open }
    }

    pub fn is_open(&self) -> bool {
        matches!(self, Self::Variant { is_open: true, .. })
    }

    pub fn ctors(&self) -> &[Ctor<'s>] {
        match self {
            Self::Variant { ctors, .. } => ctors,
            Self::Record(ctor) => std::slice::from_ref(ctor),
            _ => &[],
        }
    }

    /// The position of the constructor called `name`, or 0 for a record with such a field.
    pub fn find(&self, name: &str) -> Option<usize> {
        match self {
            Self::Variant { positions, .. } => positions.get(name).copied(),
            Self::Record(ctor) => ctor.labels.contains_key(name).then_some(0),
            _ => None,
        }
    }

    /// Adds a constructor to a variant, under another name if its own is taken. Gives its position.
    pub fn extend(&mut self, mut ctor: Ctor<'s>) -> Option<usize> {
        let Self::Variant { ctors, positions, .. } = self else { return None };
        if positions.contains_key(&ctor.name) {
            ctor.name = format!("{}/{}", ctor.name, ctors.len());
        }
        positions.insert(ctor.name.clone(), ctors.len());
        ctors.push(ctor);
        Some(ctors.len() - 1)
    }
}

#[derive(Default)]
pub struct Catalog<'s> {
    pub types: Vec<Definition<'s>>,
    pub variables: Vec<Variable<'s>>,
    /// What variables that were fresh have turned out to be.
    pub learnt: FxHashMap<VarRef, Ty<'s>>,
    /// No variable below this is fresh.
    settled: VarRef,
    /// The first type of each name, and how many have had it.
    names: FxHashMap<String, (TypeRef, usize)>,
}

impl<'s> Catalog<'s> {
    pub fn variable(&mut self, variable: Variable<'s>) -> VarRef {
        self.variables.push(variable);
        self.variables.len() - 1
    }

    pub fn unstated(&mut self, standing: Standing) -> Ty<'s> {
        Ty::Var(self.variable(Variable { standing, ..Variable::default() }))
    }

    /// The variables of `ty` that neither `bindings` nor anything learnt tells more of.
    pub fn unbound_variables(&self, ty: &Ty<'s>, bindings: &FxHashMap<VarRef, Ty<'s>>, work: &mut u64) -> Vec<VarRef> {
        let (mut unbound, mut seen, mut pending, mut visited) = (Vec::new(), FxHashSet::default(), Vec::new(), 0);
        let mut next = Some(ty);
        while let Some(ty) = next {
            visited += 1;
            match ty {
                Ty::Var(var) if seen.insert(*var) => match bindings.get(var).or(self.learnt.get(var)) {
                    Some(bound) => pending.push(bound),
                    None => unbound.push(*var),
                },
                Ty::App(_, args) => pending.extend(args.iter()),
                Ty::Forall(_, body) => pending.push(body),
                Ty::Var(_) | Ty::Unknown => {}
            }
            next = pending.pop();
        }
        *work += visited / 8;
        unbound
    }

    /// Takes note that OCaml may learn more of `ty` than the reader will.
    pub fn settle(&mut self, ty: &Ty<'s>, work: &mut u64) {
        self.unbound_variables(ty, &FxHashMap::default(), work)
            .into_iter()
            .for_each(|var| self.variables[var].settle());
    }

    pub fn settle_all(&mut self) {
        self.variables[self.settled..].iter_mut().for_each(Variable::settle);
        self.settled = self.variables.len();
    }

    /// What is sure of the type of one use of a value of type `ty`, which may be polymorphic.
    pub fn any_instance(&self, ty: &Ty<'s>, work: &mut u64) -> Ty<'s> {
        ty.substitute(&|var| Some(self.learnt.get(&var).cloned().unwrap_or(Ty::Unknown)), true, work)
    }

    /// Whether two equal types built with `con` have equal arguments.
    pub fn is_injective(&self, con: Con<'s>) -> bool {
        !matches!(con, Con::Named(named) if matches!(self.types[named].body, Body::Abstract(_)))
    }

    /// A later type of the same name is told apart as OCaml does it, as `t/2`.
    pub fn define(&mut self, name: String, params: Vec<VarRef>, body: Body<'s>, span: Option<Span>) -> TypeRef {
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

    /// `ty`, from the definition of `owner`, at these arguments.
    pub fn at_arguments(&self, ty: &Ty<'s>, owner: TypeRef, args: &[Ty<'s>], work: &mut u64) -> Ty<'s> {
        let params = &self.types[owner].params;
        // A definition's parameters are made together, so they are consecutive.
        let lookup = |var: VarRef| args.get(var.checked_sub(*params.first()?)?).cloned();
        if params.is_empty() { ty.clone() } else { ty.substitute(&lookup, false, work) }
    }

    /// The outermost form of `ty`.
    pub fn top(&self, ty: &Ty<'s>, work: &mut u64) -> Ty<'s> {
        self.expand(ty, &|var| self.learnt.get(&var).cloned(), work).0
    }

    /// The same where `lookup` tells what variables stand for, and whether the form is only presumed.
    pub fn expand(&self, ty: &Ty<'s>, lookup: &dyn Fn(VarRef) -> Option<Ty<'s>>, work: &mut u64) -> (Ty<'s>, bool) {
        const MAX_EXPANSIONS: usize = 500;
        let (mut ty, mut is_presumed) = (ty.clone(), false);
        for _ in 0..MAX_EXPANSIONS {
            let next = match &ty {
                Ty::Var(var) => lookup(*var),
                Ty::Forall(vars, body) => {
                    Some(body.substitute(&|var| vars.binary_search(&var).ok().map(|_| Ty::Unknown), false, work))
                }
                Ty::App(Con::Named(named), args) => {
                    is_presumed |= self.types[*named].nature == Nature::Presumed;
                    let alias = if let Body::Alias(body) = &self.types[*named].body { Some(body) } else { None };
                    alias.map(|body| self.at_arguments(body, *named, args, work))
                }
                _ => None,
            };
            let Some(next) = next else { return (ty, is_presumed) };
            (ty, *work) = (next, *work + 1);
        }
        (Ty::Unknown, is_presumed)
    }
}
