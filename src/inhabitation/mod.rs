//! Stage 5: whether what is left of a residual has values.
//!
//! Rust only drops the goals that plainly hold, splits the rest into independent parts and remembers
//! answers. Scryer decides each part, [`replay`] checks its proofs, and a [`Drawing`] makes a witness of them.

mod budget;
mod oracle;
mod parts;
mod reasons;
mod replay;
mod witness;

pub use budget::{Budget, Limit};
pub use oracle::{Decision, Obstacle, Oracle, Solver};
pub use reasons::{Attempt, Outcome, Reason};
pub use replay::{Derivations, replay};
pub use witness::{Drawing, Witness};
