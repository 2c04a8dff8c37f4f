//! Stage 5: whether what is left of a residual has values.
//!
//! Rust only drops the goals that plainly hold, splits the rest into independent clusters and remembers
//! answers. Scryer decides each cluster, [`replay`] checks its proofs, and a [`Drawing`] makes a witness of them.

mod budget;
mod clusters;
mod deepen;
mod derivation;
mod oracle;
mod reasons;
mod refold;
mod replay;
mod solved;
mod witness;

pub use budget::{Budget, Limit};
pub use derivation::Derivations;
pub use oracle::{Decision, Obstacle, Oracle, Search, Solver};
pub use reasons::{Attempt, Reason, Upshot};
pub use replay::replay;
pub use witness::{Drawing, Example};
