//! A finished question as data, for the methods that study its clauses before they use them.
//!
//! It is read from the question's own text. So every method sees the very clauses that Prolog does, whatever wrote them.

mod forest;
mod reader;
mod rules;

pub use forest::{Forest, Symbol, SymbolId, Tree, TreeId};
pub use rules::{HornRule, Theory};
