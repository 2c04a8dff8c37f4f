//! The syntax tree, and what its nodes tell by themselves. It knows nothing of types or scopes.

mod forms;
mod limits;
mod literals;
mod node;
mod parse;
mod warnings;

pub use forms::{constructor_name, holds_patterns, is_refutation, is_rewritten, tag_name, value_name};
pub use limits::{expression_too_deep, max_expression_depth};
pub use literals::read_constant;
pub use node::{SyntaxNode, SyntaxTree};
pub use parse::parse;
pub use warnings::Warnings;
