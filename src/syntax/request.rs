//! The request: the one model that JSON, the notation and OCaml source are all read into.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{CallerSpan, Declaration, Pattern, Type};

/// Type declarations, and the questions to answer about them.
#[derive(Clone, Debug, Default, ToSchema)]
#[non_exhaustive]
pub struct Request {
    /// Which values the language has. The default is `cyclic`.
    pub semantics: Option<Semantics>,
    /// Whether a failed guard tries the next or-alternative, as in Rust. The default is false.
    pub guards_retry: Option<bool>,
    /// Whether to say what each arm takes and why each dismissed case is impossible.
    pub explain: Option<bool>,
    /// Whether a match or goal that is ill formed or ill typed gets `errors` of its own, so that the others are
    /// still answered. The default is false.
    pub keep_going: Option<bool>,
    /// Whether each match also gets `lints`: remarks on patterns that are right, but likely not meant. The default is
    /// false.
    pub lints: Option<bool>,
    /// Bounds on the work for each match.
    pub limits: Option<Limits>,
    /// The declarations. They may refer to each other in any order.
    #[schema(required = false, nullable)]
    pub types: Vec<Declaration>,
    /// Promises that some patterns cover a type.
    #[schema(required = false, nullable)]
    pub complete: Vec<CompleteSet>,
    /// The matches to check.
    pub matches: Vec<Match>,
    /// The types whose values are asked for.
    pub goals: Vec<Goal>,
    /// How the answer's texts write patterns and types. The default is `ml`, but for a request in the notation.
    pub syntax: Option<TextSyntax>,
}

impl Request {
    pub(crate) fn keeps_going(&self) -> bool {
        self.keep_going == Some(true)
    }

    /// A request in Rust may hold both matches and goals, of which each question looks at one list.
    pub(crate) fn matches_for(&self, subject: Subject) -> &[Match] {
        if subject == Subject::Goals { &[] } else { &self.matches }
    }

    pub(crate) fn goals_for(&self, subject: Subject) -> &[Goal] {
        if subject == Subject::Goals { &self.goals } else { &[] }
    }
}

/// A promise that every value of a type matches one of some patterns, as GHC's `COMPLETE` pragma makes.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[non_exhaustive]
pub struct CompleteSet {
    /// It holds at each place whose type is an instance of this one.
    #[serde(rename = "type")]
    pub ty: Type,
    /// The members of the set.
    pub patterns: Vec<Pattern>,
}

/// Two types that are known to be equal.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[non_exhaustive]
pub struct TypeEquation {
    /// One of the types.
    pub left: Type,
    /// The other.
    pub right: Type,
}

/// Which values a language has: `cyclic` for OCaml and as the safe choice for any strict language,
/// `finite` for Standard ML and Rust, `lazy` for Haskell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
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
    pub(crate) const NAMES: [&str; 3] = ["cyclic", "finite", "lazy"];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        let index = Self::NAMES.iter().position(|known| *known == name)?;
        Some([Self::Cyclic, Self::Finite, Self::Lazy][index])
    }
}

/// How patterns and types are written for a person: `ml` as `Some (_ :: _)`, or `notation` as inhabit's own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum TextSyntax {
    /// Like OCaml's.
    #[default]
    Ml,
    /// The notation for requests, so that a missing case can be pasted into one.
    Notation,
}

impl TextSyntax {
    pub(crate) const NAMES: [&str; 2] = ["ml", "notation"];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Some([Self::Ml, Self::Notation][Self::NAMES.iter().position(|known| *known == name)?])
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
#[non_exhaustive]
pub struct Limits {
    /// How many constructors deep a wildcard is split. At 0 none is, and only the types of the patterns count.
    pub depth: Option<u64>,
    /// The work on one match.
    pub steps: Option<u64>,
    /// The most missing cases to list.
    pub missing: Option<u64>,
}

/// A match: a type, and the arms that are tried in order on its values.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Match {
    /// A name to find it by in the response. The default is its index.
    pub id: Option<String>,
    /// The type of the matched value. Several columns are a tuple.
    pub scrutinee: Type,
    /// A pattern that the scrutinee is known to have matched, without diverging.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub given: Option<Box<Pattern>>,
    /// The equations in force on the scrutinee's type variables.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schema(required = false, nullable)]
    pub equations: Vec<TypeEquation>,
    /// The arms, in order.
    pub arms: Vec<Arm>,
    /// Where it stands in the caller's source.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub span: Option<Box<CallerSpan>>,
}

/// One case of a match.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Arm {
    /// The values that it accepts.
    pub pattern: Pattern,
    /// Whether it has a guard. A guard is opaque, so the arm covers nothing.
    #[schema(required = false, nullable)]
    pub guard: bool,
    /// Whether its author claims that no value reaches it, as OCaml's `-> .` does.
    #[schema(required = false, nullable)]
    pub refutation: bool,
    /// Where it stands in the caller's source.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub span: Option<Box<CallerSpan>>,
}

/// A type to find a value of.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Goal {
    /// A name to find it by in the response. The default is its index.
    pub id: Option<String>,
    /// The type.
    #[serde(rename = "type")]
    pub ty: Type,
}
