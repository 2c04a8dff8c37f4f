//! Collects the matches of a file, and gives each arm's body its scope. It walks no expression.

mod bind;
mod reader;
mod written;

pub use bind::hide_variables;
pub use reader::{BinderKind, FoundMatch, MatchReader};
pub use written::ScopedArm;
