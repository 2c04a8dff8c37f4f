//! The request: the one model that JSON and OCaml source are both read into.

use serde::Serialize;
use utoipa::ToSchema;

use super::{Pattern, Type};

/// Type declarations, and the questions to answer about them.
#[derive(Clone, Debug, Default, ToSchema)]
pub struct Request {
    /// Which values the language has. The default is `cyclic`.
    pub semantics: Option<Semantics>,
    /// Whether a failed guard tries the next or-alternative, as in Rust. The default is false.
    pub guards_retry: Option<bool>,
    /// Whether to say what each arm takes and why each dismissed case is impossible.
    pub explain: Option<bool>,
    /// Bounds on the work for each match.
    pub limits: Option<Limits>,
    /// The declarations. They may refer to each other in any order.
    #[schema(required = false, nullable)]
    pub types: Vec<Declaration>,
    /// The matches to check.
    pub matches: Vec<Match>,
    /// The types whose values are asked for.
    pub goals: Vec<Goal>,
}

/// Which values a language has: `cyclic` for OCaml and as the safe choice for any strict language,
/// `finite` for Standard ML and Rust, `lazy` for Haskell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Semantics {
    /// Strict values that may be cyclic, and recursive types.
    #[default]
    Cyclic,
    /// Strict finite trees.
    Finite,
    /// Values that may be undefined, matched from left to right.
    Lazy,
}

impl Semantics {
    pub const NAMES: [&str; 3] = ["cyclic", "finite", "lazy"];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        let index = Self::NAMES.iter().position(|known| *known == name)?;
        Some([Self::Cyclic, Self::Finite, Self::Lazy][index])
    }
}

/// What a route asks about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    Matches,
    Goals,
    Declarations,
}

/// Bounds on the work for one match. A value above the server's ceiling counts as the ceiling.
#[derive(Clone, Copy, Debug, Default, ToSchema)]
pub struct Limits {
    /// How many constructors deep a wildcard is split. 0 only types the residual pattern.
    pub depth: Option<u64>,
    /// The work on one match.
    pub steps: Option<u64>,
    /// The most missing cases to list.
    pub missing: Option<u64>,
}

/// A named type.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Declaration {
    /// A variant type or GADT.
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
    Opaque {
        /// The type's name.
        name: String,
        /// The names of its parameters.
        #[schema(required = false, nullable)]
        params: Vec<String>,
    },
    /// A type whose definition is hidden, so that it may equal any type.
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
}

impl Declaration {
    pub fn name(&self) -> &str {
        match self {
            Self::Data { name, .. }
            | Self::Record { name, .. }
            | Self::Alias { name, .. }
            | Self::Opaque { name, .. }
            | Self::Abstract { name, .. }
            | Self::Integer { name, .. } => name,
        }
    }

    pub fn params(&self) -> &[String] {
        match self {
            Self::Data { params, .. }
            | Self::Record { params, .. }
            | Self::Alias { params, .. }
            | Self::Opaque { params, .. }
            | Self::Abstract { params, .. } => params,
            Self::Integer { .. } => &[],
        }
    }
}

/// One way to build a value of a `data` type.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Constructor {
    /// Its name, unique in its type.
    pub name: String,
    /// Its fields.
    #[schema(required = false, nullable)]
    pub fields: Vec<Field>,
    /// The type's arguments, for a GADT constructor. Its variables are then its own.
    pub result: Option<Vec<Type>>,
}

/// A field of a constructor or a record.
#[derive(Clone, Debug, Serialize, ToSchema)]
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

impl Field {
    /// A field with no name and no flag.
    pub fn of(ty: Type) -> Self {
        Self { name: None, ty, strict: None, indirect: false }
    }
}

/// The integers from `min` to `max`, both included.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Range {
    /// The least value. Absent means unbounded.
    pub min: Option<super::Integer>,
    /// The greatest value. Absent means unbounded.
    pub max: Option<super::Integer>,
}

/// A match: a type, and the arms that are tried in order on its values.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Match {
    /// A name to find it by in the response. The default is its index.
    pub id: Option<String>,
    /// The type of the matched value. Several columns are a tuple.
    pub scrutinee: Type,
    /// The arms, in order.
    pub arms: Vec<Arm>,
}

/// One case of a match.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Arm {
    /// The values that it accepts.
    pub pattern: Pattern,
    /// Whether it has a guard. A guard is opaque, so the arm covers nothing.
    #[schema(required = false, nullable)]
    pub guard: bool,
    /// Whether its author claims that no value reaches it, as OCaml's `-> .` does.
    #[schema(required = false, nullable)]
    pub refutation: bool,
}

/// A type to find a value of.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Goal {
    /// A name to find it by in the response. The default is its index.
    pub id: Option<String>,
    /// The type.
    #[serde(rename = "type")]
    pub ty: Type,
}
