//! Declarations.

use super::{Class, Family, Ty};

// Every program starts with these.
pub const FLAG: usize = 0;
pub const VOID: usize = 1;
pub const MAYBE: usize = 2;
pub const INT: usize = 3;

#[derive(Clone, Debug)]
pub struct Field {
    pub name: Option<String>,
    pub ty: Ty,
    pub is_strict: bool,
    pub is_indirect: bool,
}

#[derive(Clone, Debug)]
pub struct Ctor {
    pub name: String,
    pub vars: usize,
    /// For an ordinary constructor these are the first variables, in order.
    pub result: Vec<Ty>,
    /// Whether the request states `result`.
    pub is_gadt: bool,
    pub fields: Vec<Field>,
}

impl Ctor {
    /// Whether `result` is more than the parameters under other names.
    pub fn brings_equation(&self) -> bool {
        let is_parameter = |(at, ty): (usize, &Ty)| matches!(ty, Ty::Var(_)) && !self.result[..at].contains(ty);
        !self.result.iter().enumerate().all(is_parameter)
    }

    /// Its variables at `args`, as far as no equation is needed to tell them.
    pub fn vars_without_equations(&self, args: &[Ty], mut other: impl FnMut() -> Ty) -> Vec<Ty> {
        let position = |var| self.result.iter().position(|ty| *ty == Ty::Var(var)).filter(|_| !self.brings_equation());
        (0..self.vars).map(|var| position(var).map_or_else(&mut other, |at| args[at].clone())).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Closed,
    Open,
    Newtype,
    /// One constructor, whose name is never sent.
    Record,
}

#[derive(Clone, Debug)]
pub struct Data {
    pub form: Form,
    pub ctors: Vec<Ctor>,
    pub may_alias: bool,
    /// The first declaration of the same shape.
    pub family: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Literals {
    Strings,
    Floats,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Data(Data),
    Alias(Ty),
    /// An alias without parameters that mentions itself.
    Recursive(Ty),
    Class(Class),
    Family(Family),
    Opaque(Option<Literals>),
    /// Only the first parameter is ever injective.
    Abstract {
        is_injective: bool,
    },
    /// Unbounded without ranges.
    Integer {
        ranges: Vec<(Option<i64>, Option<i64>)>,
        chars: bool,
    },
}

#[derive(Clone, Debug)]
pub struct Decl {
    pub name: String,
    /// For each parameter, whether it is an index: a GADT constructor constrains it, or it is passed on to an
    /// index or to an abstract type.
    pub is_index: Vec<bool>,
    pub kind: Kind,
    /// Whether a request has it without declaring it.
    pub is_builtin: bool,
}

impl Decl {
    pub fn params(&self) -> usize {
        self.is_index.len()
    }

    pub fn data(&self) -> Option<&Data> {
        if let Kind::Data(data) = &self.kind { Some(data) } else { None }
    }

    pub fn class(&self) -> Option<&Class> {
        if let Kind::Class(class) = &self.kind { Some(class) } else { None }
    }

    /// Whether it may have a constructor or a subclass that is not declared.
    pub fn is_open(&self) -> bool {
        self.data().is_some_and(|data| data.form == Form::Open) || self.class().is_some_and(|class| class.is_open)
    }

    pub fn is_family(&self) -> bool {
        matches!(self.kind, Kind::Family(_))
    }

    /// Whether it may stand for a type that the request does not tell.
    pub fn may_be_hidden(&self) -> bool {
        self.is_abstract() || self.is_family()
    }

    pub fn is_abstract(&self) -> bool {
        matches!(self.kind, Kind::Abstract { .. })
    }

    pub fn has_integer(&self, n: i64) -> bool {
        let contains = |&(min, max): &(Option<i64>, Option<i64>)| min.unwrap_or(n) <= n && n <= max.unwrap_or(n);
        matches!(&self.kind, Kind::Integer { ranges, .. } if ranges.is_empty() || ranges.iter().any(contains))
    }

    /// The types that it is made of.
    pub fn types(&self) -> Vec<&Ty> {
        match &self.kind {
            Kind::Data(data) => {
                data.ctors.iter().flat_map(|it| it.fields.iter().map(|field| &field.ty).chain(&it.result)).collect()
            }
            Kind::Alias(body) | Kind::Recursive(body) => vec![body],
            Kind::Class(class) => class.fields.iter().map(|field| &field.ty).chain(&class.extends).collect(),
            Kind::Family(family) => family.equations.iter().flat_map(|it| it.args.iter().chain([&it.result])).collect(),
            _ => Vec::new(),
        }
    }
}
