//! Answers and refusals as compiler diagnostics.

mod diagnostic;
mod members;
mod render;
mod report;
mod source;
mod summary;
mod terminal;
mod wording;

pub use report::Diagnostics;
pub use terminal::one_line;
