//! Refusals, as RFC 9457 problem details.

use std::fmt;

use serde::de::value::{Error, StrDeserializer};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::syntax::{Code, Fault, Faults, Location};

/// Why a request was refused.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Problem {
    /// Always `about:blank`. The `code` of each error tells its kind.
    #[serde(rename = "type")]
    kind: String,
    /// The HTTP status in words.
    title: String,
    /// The HTTP status.
    pub(crate) status: u16,
    /// The first error's message.
    detail: String,
    /// Each fault that was found, up to a hundred, and fewer if they are long.
    pub(crate) errors: Vec<ProblemItem>,
}

/// One fault.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct ProblemItem {
    /// A stable name for its kind, such as `unknown_constructor`.
    pub code: String,
    /// What is wrong, with the near name for a misspelt one.
    pub message: String,
    /// Where it is.
    pub location: Location,
}

impl Problem {
    /// The HTTP status that the service would give it.
    pub fn status(&self) -> u16 {
        self.status
    }

    /// Each fault that was found, up to a hundred, and fewer if they are long.
    pub fn errors(&self) -> &[ProblemItem] {
        &self.errors
    }
}

impl ProblemItem {
    pub(crate) fn new(fault: Fault) -> Self {
        let (code, _) = fault.code.name_and_status();
        Self { code: code.into(), message: fault.message, location: fault.location }
    }

    /// The kind that `code` names. An answer from a later release may have one that this release lacks.
    pub fn kind(&self) -> Option<Code> {
        Code::deserialize(StrDeserializer::<Error>::new(&self.code)).ok()
    }
}

impl From<Faults> for Problem {
    fn from(faults: Faults) -> Self {
        let mut faults = faults.into_iter().peekable();
        let status = faults.peek().map_or(500, |first| first.code.name_and_status().1);
        let detail = faults.peek().map(|first| first.message.clone()).unwrap_or_default();
        let errors = faults.map(ProblemItem::new).collect();
        let title = match status {
            400 => "Bad Request",
            404 => "Not Found",
            405 => "Method Not Allowed",
            408 => "Request Timeout",
            413 => "Content Too Large",
            415 => "Unsupported Media Type",
            422 => "Unprocessable Content",
            503 => "Service Unavailable",
            _ => "Internal Server Error",
        };
        Self { kind: "about:blank".into(), title: title.into(), status, detail, errors }
    }
}

impl From<Fault> for Problem {
    fn from(fault: Fault) -> Self {
        Faults::from(fault).into()
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.detail)
    }
}

impl std::error::Error for Problem {}
