//! The pattern matrix, stored sparsely.
//!
//! A column is a [`Place`]: a path into the value, such as "the tail of the second item". The values at a
//! place fall into numbered cases, and a pattern becomes a tree of [`Node`]s, each of which says "the case at
//! this place lies between these two numbers". Wildcards are not stored.

mod compile;
mod compiler;
mod describe;
mod domains;
mod formula;
mod index;
mod lines;
mod node;
mod nodes;
mod place;
mod promises;
mod signature;
mod store;
mod told;
mod views;

pub use compile::{Compiled, compile};
pub use domains::{Domains, Status};
pub use formula::{Formula, Polarity};
pub use index::Index;
pub use lines::Lines;
pub use node::{Case, Node, NodeId, NodeKind, PlaceId, ROOT};
pub use place::{NO, Place, Role, YES};
pub use promises::Promise;
pub use signature::PatternSyntax;
pub use store::{Matrix, SplitId};
pub use told::{Told, are_disjoint};
