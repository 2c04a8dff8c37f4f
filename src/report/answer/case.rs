//! Missing cases and witnesses.
//!
//! Their patterns are kept as JSON text, so that an answer can be cloned, written and dropped on any stack.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use utoipa::ToSchema;

use super::Problem;
use crate::syntax::{Pattern, read_pattern};

/// A pattern for values that no arm covers.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct MissingCase {
    /// The case, ready to add as an arm.
    #[schema(value_type = Pattern)]
    pub(crate) pattern: Box<RawValue>,
    /// The same in the request's `syntax`. For OCaml source, `ml` is valid OCaml.
    pub text: String,
    /// Whether it is known to have a value.
    pub status: CaseStatus,
    /// One of its values, if it is `inhabited`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Witness>,
    /// The guarded arms that might catch some of it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub guarded_by: Vec<usize>,
}

impl MissingCase {
    /// The case, ready to add as an arm.
    ///
    /// # Errors
    ///
    /// Only if the answer was deserialized from JSON that holds no pattern of this release.
    pub fn pattern(&self) -> Result<Pattern, Problem> {
        Ok(read_pattern(self.pattern.get())?)
    }
}

/// `inhabited` has a witness; `unknown` means that a limit came first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum CaseStatus {
    /// It has a witness.
    Inhabited,
    /// A limit was reached first.
    Unknown,
}

/// A well-typed value.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Witness {
    /// The value. It has `any` where any value would do, for an undefined one, or where a cycle closes.
    #[schema(value_type = Pattern)]
    pub(crate) pattern: Box<RawValue>,
    /// The same in the request's `syntax`.
    pub text: String,
    /// The equations on abstract, aliased, unknown or recursive types that it needs, the constructors and classes
    /// that it needs though they are not declared, and the views whose results it needs.
    pub assumes: Vec<String>,
}

impl Witness {
    /// The value. It has a wildcard where any value would do, for an undefined one, or where a cycle closes.
    ///
    /// # Errors
    ///
    /// Only if the answer was deserialized from JSON that holds no pattern of this release.
    pub fn pattern(&self) -> Result<Pattern, Problem> {
        Ok(read_pattern(self.pattern.get())?)
    }
}
