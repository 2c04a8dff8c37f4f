//! The types that a file declares or mentions, as the reader knows them.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::syntax::Span;

pub type TypeRef = usize;
pub type VarRef = usize;

/// A type that would be larger than this after a substitution is treated as not known.
const MAX_SUBSTITUTED: usize = 2_000;

#[derive(Clone, Debug)]
pub enum Ty<'s> {
    Var(VarRef),
    App(Con<'s>, Rc<[Ty<'s>]>),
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

    /// Replaces variables by what `lookup` gives, and with `again` the variables in that too. Counts
    /// the nodes in `work`.
    pub fn substitute(&self, lookup: &dyn Fn(VarRef) -> Option<Self>, again: bool, work: &mut u64) -> Self {
        let mut room = MAX_SUBSTITUTED;
        let result = self.substitute_within(lookup, again, &mut room);
        *work += (MAX_SUBSTITUTED - room) as u64 / 4;
        result.unwrap_or(Self::Unknown)
    }

    fn substitute_within(
        &self,
        lookup: &dyn Fn(VarRef) -> Option<Self>,
        again: bool,
        room: &mut usize,
    ) -> Option<Self> {
        *room = room.checked_sub(1)?;
        Some(match self {
            Self::Var(var) => match lookup(*var) {
                Some(found) => found.substitute_within(if again { lookup } else { &|_| None }, again, room)?,
                None => self.clone(),
            },
            Self::App(con, args) => Self::App(
                *con,
                args.iter().map(|arg| arg.substitute_within(lookup, again, room)).collect::<Option<_>>()?,
            ),
            Self::Forall(vars, body) => {
                Self::Forall(Rc::clone(vars), Rc::new(body.substitute_within(lookup, again, room)?))
            }
            Self::Unknown => Self::Unknown,
        })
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

#[derive(Clone, Copy, Debug, Default)]
pub struct Variable<'s> {
    pub name: &'s str,
    /// Whether the file says that it may be any type, as `type a.` does.
    pub is_stated: bool,
    /// Whether it is surely the index of no GADT, so that any pattern at it tells its type.
    pub is_column: bool,
    /// Whether OCaml knows nothing of it yet either, and so picks the latest constructor of a name.
    pub is_fresh: bool,
}

#[derive(Debug)]
pub struct Definition<'s> {
    pub name: String,
    pub params: Vec<VarRef>,
    pub body: Body<'s>,
    /// Absent for the prelude's.
    pub span: Option<Span>,
    pub may_alias: bool,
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
    pub is_lazy: bool,
}

impl<'s> Body<'s> {
    pub fn variant(ctors: Vec<Ctor<'s>>, is_open: bool) -> Self {
        Self::Variant { positions: ctors.iter().map(|ctor| ctor.name.clone()).zip(0..).collect(), ctors, is_open }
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
    /// The first type of each name, and how many have had it.
    names: FxHashMap<String, (TypeRef, usize)>,
}

impl<'s> Catalog<'s> {
    pub fn variable(&mut self, variable: Variable<'s>) -> VarRef {
        self.variables.push(variable);
        self.variables.len() - 1
    }

    /// A later type of the same name is told apart as OCaml does it, as `t/2`.
    pub fn define(&mut self, name: String, params: Vec<VarRef>, body: Body<'s>, span: Option<Span>) -> TypeRef {
        let (_, count) = self.names.entry(name.clone()).or_insert((self.types.len(), 0));
        *count += 1;
        let name = if *count == 1 { name } else { format!("{name}/{count}") };
        self.types.push(Definition { name, params, body, span, may_alias: false });
        self.types.len() - 1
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

    /// `ty` with the aliases at its top expanded.
    pub fn unalias(&self, mut ty: Ty<'s>, work: &mut u64) -> Ty<'s> {
        const MAX_EXPANSIONS: usize = 500;
        for _ in 0..MAX_EXPANSIONS {
            let Ty::App(Con::Named(named), args) = &ty else { return ty };
            let Body::Alias(body) = &self.types[*named].body else { return ty };
            *work += 1;
            ty = self.at_arguments(body, *named, args, work);
        }
        Ty::Unknown
    }
}
