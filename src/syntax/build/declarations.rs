//! Writing declarations.

use crate::syntax::{Constructor, Declaration, FamilyEquation, Field, Integer, Range, Type, Variance};

impl Declaration {
    /// A variant type or GADT.
    pub fn data(name: impl Into<String>, constructors: impl IntoIterator<Item = Constructor>) -> Self {
        let (name, constructors) = (name.into(), constructors.into_iter().collect());
        Self::Data { name, params: Vec::new(), constructors, open: false, newtype: false, may_alias: false }
    }

    /// A variant type that may have more constructors than these.
    pub fn open_data(name: impl Into<String>, constructors: impl IntoIterator<Item = Constructor>) -> Self {
        let (name, constructors) = (name.into(), constructors.into_iter().collect());
        Self::Data { name, params: Vec::new(), constructors, open: true, newtype: false, may_alias: false }
    }

    /// A type with one constructor of one field, whose pattern forces nothing.
    pub fn newtype(name: impl Into<String>, constructor: Constructor) -> Self {
        let (name, constructors) = (name.into(), vec![constructor]);
        Self::Data { name, params: Vec::new(), constructors, open: false, newtype: true, may_alias: false }
    }

    /// A product, each of whose fields has a name.
    pub fn record(name: impl Into<String>, fields: impl IntoIterator<Item = Field>) -> Self {
        Self::Record { name: name.into(), params: Vec::new(), fields: fields.into_iter().collect(), may_alias: false }
    }

    /// Another name for `ty`.
    pub fn alias(name: impl Into<String>, ty: Type) -> Self {
        Self::Alias { name: name.into(), params: Vec::new(), ty }
    }

    /// A type that has values, and differs from every other.
    pub fn opaque(name: impl Into<String>) -> Self {
        Self::Opaque { name: name.into(), params: Vec::new() }
    }

    /// A type whose definition is hidden, so that it may equal any type.
    pub fn abstract_type(name: impl Into<String>) -> Self {
        Self::Abstract { name: name.into(), params: Vec::new(), injective: Vec::new() }
    }

    /// A type of integers. With no ranges it is unbounded.
    pub fn integer(name: impl Into<String>, ranges: impl IntoIterator<Item = Range>) -> Self {
        Self::Integer { name: name.into(), ranges: ranges.into_iter().collect(), chars: false }
    }

    /// A type of code points, which print as characters.
    pub fn chars(name: impl Into<String>, ranges: impl IntoIterator<Item = Range>) -> Self {
        Self::Integer { name: name.into(), ranges: ranges.into_iter().collect(), chars: true }
    }

    /// A class that is open, has instances, and has no parents and no fields. The methods for classes change that,
    /// and leave other kinds as they are.
    pub fn class(name: impl Into<String>) -> Self {
        Self::Class {
            name: name.into(),
            params: Vec::new(),
            variance: None,
            extends: Vec::new(),
            permits: None,
            is_abstract: false,
            exclusive: false,
            fields: Vec::new(),
        }
    }

    /// A closed family, which takes the first of its equations that matches.
    pub fn family(name: impl Into<String>, equations: impl IntoIterator<Item = FamilyEquation>) -> Self {
        Self::Family { name: name.into(), params: Vec::new(), equations: equations.into_iter().collect(), open: false }
    }

    /// An open family, which takes any of its equations that matches.
    pub fn open_family(name: impl Into<String>, equations: impl IntoIterator<Item = FamilyEquation>) -> Self {
        Self::Family { name: name.into(), params: Vec::new(), equations: equations.into_iter().collect(), open: true }
    }

    /// Gives a class its parents.
    pub fn extending(mut self, parents: impl IntoIterator<Item = Type>) -> Self {
        if let Self::Class { extends, .. } = &mut self {
            *extends = parents.into_iter().collect();
        }
        self
    }

    /// Seals a class, by naming all the classes directly below it.
    pub fn permitting(mut self, children: impl IntoIterator<Item = impl Into<String>>) -> Self {
        if let Self::Class { permits, .. } = &mut self {
            *permits = Some(children.into_iter().map(Into::into).collect());
        }
        self
    }

    /// Says that no class is below this one.
    pub fn final_class(self) -> Self {
        self.permitting(Vec::<String>::new())
    }

    /// Says that a class has no instances but those of its subclasses.
    pub fn abstract_class(mut self) -> Self {
        if let Self::Class { is_abstract, .. } = &mut self {
            *is_abstract = true;
        }
        self
    }

    /// Says that no object is in this class and in another exclusive one, unless one is above the other.
    pub fn exclusive(mut self) -> Self {
        if let Self::Class { exclusive, .. } = &mut self {
            *exclusive = true;
        }
        self
    }

    /// Gives a class its own fields.
    pub fn with_fields(mut self, own: impl IntoIterator<Item = Field>) -> Self {
        if let Self::Class { fields, .. } = &mut self {
            *fields = own.into_iter().collect();
        }
        self
    }

    /// Gives the variance of each of a class's parameters.
    pub fn with_variance(mut self, each: impl IntoIterator<Item = Variance>) -> Self {
        if let Self::Class { variance, .. } = &mut self {
            *variance = Some(each.into_iter().collect());
        }
        self
    }

    /// Names its parameters. A type of integers has none, and stays as it is.
    pub fn with_params(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        match &mut self {
            Self::Data { params, .. }
            | Self::Record { params, .. }
            | Self::Alias { params, .. }
            | Self::Opaque { params, .. }
            | Self::Abstract { params, .. }
            | Self::Class { params, .. }
            | Self::Family { params, .. } => *params = names.into_iter().map(Into::into).collect(),
            Self::Integer { .. } => {}
        }
        self
    }

    /// Says that a variant or record type may be a re-export of another of its shape. Other kinds stay as they are.
    pub fn may_alias(mut self) -> Self {
        if let Self::Data { may_alias, .. } | Self::Record { may_alias, .. } = &mut self {
            *may_alias = true;
        }
        self
    }

    /// Names the parameters of an abstract type that are equal whenever two of its instances are. Other kinds stay as
    /// they are.
    pub fn injective_in(mut self, params: impl IntoIterator<Item = impl Into<String>>) -> Self {
        if let Self::Abstract { injective, .. } = &mut self {
            *injective = params.into_iter().map(Into::into).collect();
        }
        self
    }
}

impl Constructor {
    /// A constructor whose fields have these types, and no names.
    pub fn new(name: impl Into<String>, fields: impl IntoIterator<Item = Type>) -> Self {
        Self::with_fields(name, fields.into_iter().map(Field::of))
    }

    /// A constructor whose fields may have names and flags.
    pub fn with_fields(name: impl Into<String>, fields: impl IntoIterator<Item = Field>) -> Self {
        Self { name: name.into(), fields: fields.into_iter().collect(), result: None }
    }

    /// Makes it a GADT constructor, which builds its type at just these arguments.
    pub fn returning(self, args: impl IntoIterator<Item = Type>) -> Self {
        Self { result: Some(args.into_iter().collect()), ..self }
    }
}

impl FamilyEquation {
    /// The family at `args` is `ty`.
    pub fn new(args: impl IntoIterator<Item = Type>, ty: Type) -> Self {
        Self { args: args.into_iter().collect(), ty }
    }
}

impl Field {
    /// A field with no name.
    pub fn of(ty: Type) -> Self {
        Self { name: None, ty, strict: None, indirect: false }
    }

    /// A field with a name.
    pub fn named(name: impl Into<String>, ty: Type) -> Self {
        Self { name: Some(name.into()), ..Self::of(ty) }
    }

    /// Says whether it always holds a value.
    pub fn strict(self, strict: bool) -> Self {
        Self { strict: Some(strict), ..self }
    }

    /// Makes it a reference, a pointer or a union field.
    pub fn indirect(self) -> Self {
        Self { indirect: true, ..self }
    }
}

impl Range {
    /// The integers from `min` to `max`, both included. An absent end is unbounded.
    pub fn new(min: Option<Integer>, max: Option<Integer>) -> Self {
        Self { min, max }
    }

    /// The integers from `min` to `max`, both included.
    pub fn between(min: impl Into<Integer>, max: impl Into<Integer>) -> Self {
        Self::new(Some(min.into()), Some(max.into()))
    }
}
