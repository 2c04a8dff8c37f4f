//! What names mean at each point of a file. It refers to types and nodes, and changes neither.

mod assumptions;
mod block;
mod scope;
mod speller;

pub use assumptions::{Assumptions, not_redefined};
pub use block::{Block, BlockKind};
pub use scope::{Entry, GadtEquations, Known, Meaning, Member, Module, Namespace, Scope, Unread};
pub use speller::Speller;
