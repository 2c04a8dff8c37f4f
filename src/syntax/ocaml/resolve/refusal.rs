//! Why the patterns of a match could not be resolved.

use crate::syntax::Fault;

pub enum Refusal {
    /// The file does not tell enough.
    Skip(String),
    /// The file is surely ill typed.
    Fault(Fault),
}

pub type Resolution<T> = Result<T, Refusal>;

pub fn skip<T>(reason: &str) -> Resolution<T> {
    Err(Refusal::Skip(reason.into()))
}
