//! The notation: a request as a person would write it. docs/notation.md has its forms.

mod read;
mod source_map;
mod words;
mod write;

pub use read::{has_goals, is_notation, read};
pub use source_map::SourceMap;
pub use write::{pattern_text, request_text, type_text};
