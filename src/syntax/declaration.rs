//! Declarations of named types.

use serde::Serialize;
use utoipa::ToSchema;

use super::{Integer, Type};

/// A named type.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Declaration {
    /// A variant type or GADT.
    #[non_exhaustive]
    Data {
        /// The type's name.
        name: String,
        /// The names of its parameters.
        #[schema(required = false, nullable)]
        params: Vec<String>,
        /// Its constructors.
        constructors: Vec<Constructor>,
        /// Whether more constructors may exist.
        #[schema(required = false, nullable)]
        open: bool,
        /// Whether it has one constructor of one field, whose pattern forces nothing.
        #[schema(required = false, nullable)]
        newtype: bool,
        /// Whether it may be a re-export of another type of the same shape.
        #[schema(required = false, nullable)]
        may_alias: bool,
    },
    /// A product with named fields.
    #[non_exhaustive]
    Record {
        /// The type's name.
        name: String,
        /// The names of its parameters.
        #[schema(required = false, nullable)]
        params: Vec<String>,
        /// Its fields, each with a name.
        fields: Vec<Field>,
        /// Whether it may be a re-export of another type of the same shape.
        #[schema(required = false, nullable)]
        may_alias: bool,
    },
    /// Another name for a type.
    #[non_exhaustive]
    Alias {
        /// The alias's name.
        name: String,
        /// The names of its parameters.
        #[schema(required = false, nullable)]
        params: Vec<String>,
        /// What it stands for.
        #[serde(rename = "type")]
        ty: Type,
    },
    /// A type that is inhabited, injective and unlike every other.
    #[non_exhaustive]
    Opaque {
        /// The type's name.
        name: String,
        /// The names of its parameters.
        #[schema(required = false, nullable)]
        params: Vec<String>,
    },
    /// A type whose definition is hidden, so that it may equal any type.
    #[non_exhaustive]
    Abstract {
        /// The type's name.
        name: String,
        /// The names of its parameters.
        #[schema(required = false, nullable)]
        params: Vec<String>,
        /// The parameters that are equal whenever two instances of the type are.
        #[schema(required = false, nullable)]
        injective: Vec<String>,
    },
    /// A type of integers or characters.
    #[non_exhaustive]
    Integer {
        /// The type's name.
        name: String,
        /// Its values. With no ranges it is unbounded.
        #[schema(required = false, nullable)]
        ranges: Vec<Range>,
        /// Whether its values are code points, which print as characters.
        #[schema(required = false, nullable)]
        chars: bool,
    },
    /// A class, an interface or an object type.
    #[non_exhaustive]
    Class {
        /// The class's name.
        name: String,
        /// The names of its parameters.
        #[schema(required = false, nullable)]
        params: Vec<String>,
        /// One for each parameter. The default is `exact` for all.
        variance: Option<Vec<Variance>>,
        /// The classes directly above it.
        #[schema(required = false, nullable)]
        extends: Vec<Type>,
        /// All the classes directly below it. With none it is final, and without the list it is open.
        permits: Option<Vec<String>>,
        /// Whether it has no instances but those of its subclasses.
        #[serde(rename = "abstract")]
        #[schema(required = false, nullable)]
        is_abstract: bool,
        /// Whether it has single inheritance: no object is in two exclusive classes unless one is above the other.
        #[schema(required = false, nullable)]
        exclusive: bool,
        /// Its own fields. An object has one value for each name, whichever of its classes declare it.
        #[schema(required = false, nullable)]
        fields: Vec<Field>,
    },
    /// A function from types to types.
    #[non_exhaustive]
    Family {
        /// The family's name.
        name: String,
        /// The names of its parameters.
        params: Vec<String>,
        /// Its equations. A closed family takes the first that matches.
        equations: Vec<FamilyEquation>,
        /// Whether it takes any equation that matches, and may have more.
        #[schema(required = false, nullable)]
        open: bool,
    },
}

/// How an object's argument must relate to a class type's: `out` lies within it, `in` contains it, `exact` equals it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Variance {
    /// Invariant.
    #[default]
    Exact,
    /// Covariant.
    Out,
    /// Contravariant.
    In,
}

impl Variance {
    pub(crate) const NAMES: [&str; 3] = ["exact", "out", "in"];

    pub(crate) fn named(name: &str) -> Option<Self> {
        Some([Self::Exact, Self::Out, Self::In][Self::NAMES.iter().position(|known| *known == name)?])
    }
}

/// What a family is at some arguments. Its variables are its own.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[non_exhaustive]
pub struct FamilyEquation {
    /// One for each of the family's parameters.
    pub args: Vec<Type>,
    /// What the family then reduces to.
    #[serde(rename = "type")]
    pub ty: Type,
}

impl Declaration {
    /// The type's name.
    pub fn name(&self) -> &str {
        match self {
            Self::Data { name, .. }
            | Self::Record { name, .. }
            | Self::Alias { name, .. }
            | Self::Opaque { name, .. }
            | Self::Abstract { name, .. }
            | Self::Integer { name, .. }
            | Self::Class { name, .. }
            | Self::Family { name, .. } => name,
        }
    }

    /// The names of its parameters.
    pub fn params(&self) -> &[String] {
        match self {
            Self::Data { params, .. }
            | Self::Record { params, .. }
            | Self::Alias { params, .. }
            | Self::Opaque { params, .. }
            | Self::Abstract { params, .. }
            | Self::Class { params, .. }
            | Self::Family { params, .. } => params,
            Self::Integer { .. } => &[],
        }
    }
}

/// One way to build a value of a `data` type.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Constructor {
    /// Its name, unique in its type.
    pub name: String,
    /// Its fields.
    #[schema(required = false, nullable)]
    pub fields: Vec<Field>,
    /// The type's arguments, for a GADT constructor. Its variables are then its own.
    pub result: Option<Vec<Type>>,
}

/// A field of a constructor, a record or a class.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Field {
    /// Its name, which a record's fields must have.
    pub name: Option<String>,
    /// Its type.
    #[serde(rename = "type")]
    pub ty: Type,
    /// Whether it always holds a value. The default is false under `lazy` and true otherwise.
    pub strict: Option<bool>,
    /// Whether it is a reference, a pointer or a union field, so that a type without values proves nothing there.
    #[schema(required = false, nullable)]
    pub indirect: bool,
}

/// The integers from `min` to `max`, both included.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Range {
    /// The least value. Absent means unbounded.
    pub min: Option<Integer>,
    /// The greatest value. Absent means unbounded.
    pub max: Option<Integer>,
}
