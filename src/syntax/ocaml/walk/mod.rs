//! Walks modules and expressions in scope order, and hands each declaration and each match to its reader.

mod expressions;
mod functions;
mod modules;
mod operands;
mod prelude;
mod walker;

pub use prelude::read_prelude;
pub use walker::Walker;
