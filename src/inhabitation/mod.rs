//! Stage 5: whether what is left of a residual has values.
//!
//! Rust only drops the goals that plainly hold, splits the rest into independent clusters and remembers
//! answers. Scryer decides each cluster, [`replay`] checks its proofs, and a [`Drawing`] makes a witness of them.

mod budget;
mod clusters;
mod oracle;
mod reasons;
mod replay;
mod witness;

pub use budget::{Budget, Limit};
pub use oracle::{Decision, Obstacle, Oracle, Search, Solver};
pub use reasons::{Attempt, Reason, Upshot};
pub use replay::{Derivations, replay};
pub use witness::{Drawing, Example};
