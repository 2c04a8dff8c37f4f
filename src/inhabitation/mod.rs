//! Stage 5: whether what is left of a residual has values.
//!
//! Rust only drops the goals that plainly hold, splits the rest into independent clusters and remembers
//! answers. Scryer decides each cluster, [`replay`] checks its proofs, and a [`Drawing`] makes a witness of them.
//! Where Scryer gives up, a checked invariant may still show a cluster to be empty.

mod barren;
mod budget;
mod clusters;
mod deepen;
mod derivation;
mod inquiry;
mod oracle;
mod paraphrase;
mod reasons;
mod refold;
mod replay;
mod schedule;
mod solved;
mod witness;

pub use budget::{Budget, Limit};
pub use derivation::Derivations;
pub use oracle::{Decision, Obstacle, Oracle, Search, Solver};
pub use reasons::{Attempt, Reason, Upshot};
pub use replay::replay;
pub use witness::{Drawing, Example};
