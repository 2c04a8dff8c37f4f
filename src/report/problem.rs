//! Refusals, as RFC 9457 problem details.

use std::fmt;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::syntax::{Fault, Faults, Location};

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
pub struct ProblemItem {
    /// A stable name for its kind, such as `unknown_constructor`.
    pub code: String,
    /// What is wrong, with the near name for a misspelt one.
    pub message: String,
    /// Where it is.
    pub location: Location,
}

impl From<Faults> for Problem {
    fn from(faults: Faults) -> Self {
        let mut first = None;
        let item = |fault: Fault| {
            let (code, status) = fault.code.name_and_status();
            first.get_or_insert_with(|| (status, fault.message.clone()));
            ProblemItem { code: code.into(), message: fault.message, location: fault.location }
        };
        let errors = faults.into_iter().map(item).collect();
        let (status, detail) = first.unwrap_or((500, String::new()));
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
