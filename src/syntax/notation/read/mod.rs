//! Reads the notation, with winnow.
//!
//! The first token or two decide each choice, so no part is read twice, and reading ends at the first fault.

mod declarations;
mod literals;
mod parts;
mod patterns;
mod request;
mod scanner;
mod tokens;
mod types;

pub use request::{has_goals, is_notation, read};
