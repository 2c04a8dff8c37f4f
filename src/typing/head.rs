//! The outermost part of a value, and the types that it gives to the parts below.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Args, DeclId, Env, Functor, Interval, Origin, Shape, Term, Terms};

#[derive(Clone, Debug, PartialEq)]
pub enum Head {
    Constructor(DeclId, u32),
    Tuple(u32),
    /// An array that shows `items` items. With `rest`, any number of others stand before that index.
    Array {
        fixed: Option<u64>,
        items: u32,
        rest: Option<u32>,
    },
    Integers(DeclId, Box<Interval>),
    String(DeclId, Box<str>),
    Float(DeclId, f64),
}

impl Head {
    /// The functor of the types that have such values.
    pub fn functor(&self) -> Functor {
        match *self {
            Self::Constructor(decl, _) | Self::Integers(decl, _) | Self::String(decl, _) | Self::Float(decl, _) => {
                Functor::Declared(decl)
            }
            Self::Tuple(arity) => Functor::Tuple(arity),
            Self::Array { fixed, .. } => Functor::Array(fixed),
        }
    }

    /// The plainest array of a type with this length.
    pub fn smallest_array(fixed: Option<u64>) -> Self {
        const SHOWN: u64 = 8;
        match fixed.unwrap_or(0) {
            length @ 0..=SHOWN => Self::Array { fixed, items: length as u32, rest: None },
            _ => Self::Array { fixed, items: 1, rest: Some(1) },
        }
    }

    /// How many parts a value with this head shows.
    pub fn arity(&self, env: &Env<'_>) -> usize {
        match *self {
            Self::Constructor(decl, index) => env.ctor(decl, index).fields.len(),
            Self::Tuple(items) | Self::Array { items, .. } => items as usize,
            _ => 0,
        }
    }
}

/// A value, or a set of values, to be shown to the user.
#[derive(Clone, Debug, PartialEq)]
pub enum Sketch {
    Any,
    Built(Head, Vec<Sketch>),
    Or(Vec<Sketch>),
    Force(Box<Sketch>),
}

impl Sketch {
    pub fn size(&self) -> usize {
        match self {
            Self::Any => 1,
            Self::Built(_, parts) | Self::Or(parts) => 1 + parts.iter().map(Self::size).sum::<usize>(),
            Self::Force(inner) => 1 + inner.size(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Part {
    pub ty: Term,
    pub strict: bool,
}

/// A head at one place in one value.
#[derive(Clone, Debug, Default)]
pub struct Instance {
    /// What the place's type must equal, unless the head fits it as it is.
    pub equation: Option<Term>,
    /// One for each part that the head shows. An array that must have items but shows none has one more.
    pub parts: SmallVec<[Part; 2]>,
}

impl Instance {
    pub fn strict_types(&self) -> impl Iterator<Item = Term> {
        self.parts.iter().filter(|part| part.strict).map(|part| part.ty)
    }
}

impl<'e> Terms<'e> {
    /// The most general type with this functor, with variables of this origin.
    pub fn general(&mut self, functor: Functor, origin: Origin<'e>) -> Term {
        let args = (0..self.arity(functor)).map(|_| self.var(origin)).collect();
        self.apply(functor, args)
    }

    fn arity(&self, functor: Functor) -> usize {
        match functor {
            Functor::Declared(decl) => self.env[decl].params.len(),
            Functor::Tuple(arity) => arity as usize,
            Functor::Function => 2,
            Functor::Array(_) => 1,
            Functor::Skolem(_) | Functor::Identity(_) => 0,
        }
    }

    /// `head` at a place of type `ty`, whose bindings are not followed.
    pub fn instance(&mut self, head: &Head, ty: Term) -> Instance {
        let (env, functor) = (self.env, head.functor());
        let ctor = if let Head::Constructor(decl, index) = *head { Some(env.ctor(decl, index)) } else { None };
        let done = &mut FxHashMap::default();
        let mut vars = Args::new();
        let equation = match ctor.and_then(|ctor| Some((ctor.vars, ctor.result.as_ref()?))) {
            Some((count, result)) => {
                vars.extend((0..count).map(|_| self.var(Origin::Local)));
                let args = result.iter().map(|&arg| self.instantiate(arg, &vars, done)).collect();
                Some(self.apply(functor, args))
            }
            None => {
                let fitting = Some(ty).filter(|&ty| self.functor(ty) == Some(functor));
                let ty = fitting.unwrap_or_else(|| self.general(functor, Origin::Local));
                vars.extend_from_slice(&self.args(ty)[..self.arity(functor)]);
                fitting.is_none().then_some(ty)
            }
        };
        let item = |ty| Part { ty, strict: env.is_strict() };
        let parts = match (head, ctor) {
            (_, Some(ctor)) => {
                while vars.len() < ctor.vars as usize {
                    vars.push(self.var(Origin::Local));
                }
                let parts = ctor
                    .fields
                    .iter()
                    .map(|field| Part { ty: self.field_type(field.ty, &vars, done), strict: field.strict });
                parts.collect()
            }
            (Head::Tuple(_), _) => vars.iter().copied().map(item).collect(),
            (&Head::Array { fixed, items, .. }, _) => SmallVec::from_elem(
                item(vars[0]),
                items.max(u32::from(fixed.is_some_and(|length| length > 0))) as usize,
            ),
            _ => SmallVec::new(),
        };
        self.work += (parts.len() + vars.len()) as u64;
        Instance { equation, parts }
    }

    /// `head` with fresh variables, and its type.
    pub fn general_instance(&mut self, head: &Head) -> (Term, Instance) {
        let anything = self.var(Origin::Local);
        let instance = self.instance(head, anything);
        (instance.equation.unwrap_or(anything), instance)
    }

    /// A field that is `unknown` as a whole keeps one variable, so that what one arm's pattern tells
    /// of it holds for the next arm too.
    fn field_type(&mut self, ty: super::TypeId, vars: &Args, done: &mut FxHashMap<super::TypeId, Term>) -> Term {
        if !matches!(self.env.types.shape(ty), Shape::Unknown(_)) || done.contains_key(&ty) {
            return self.instantiate(ty, vars, done);
        }
        let key = (ty, vars.clone());
        let known = self.unknown_fields.get(&key).copied().filter(|&known| !self.traits(known).indexed);
        let term = known.unwrap_or_else(|| self.var(Origin::Unstated("")));
        self.unknown_fields.insert(key, term);
        term
    }
}
