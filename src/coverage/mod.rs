//! Stage 6: which values the arms of a match cover (Maranget, "Warnings for pattern matching").
//!
//! [`compile`] turns typed patterns into a sparse [`matrix`]. One [`search`] over it answers every
//! question, and yields residuals on demand; [`residual`] hands each to the inhabitation stage.
//! [`analysis`] says which questions a match raises.

mod analysis;
mod arms;
mod branch;
mod cases;
mod compile;
mod domains;
mod explain;
mod family;
mod forcing;
mod index;
mod lines;
mod matrix;
mod memo;
mod residual;
mod search;
mod state;
mod told;
mod widen;

pub use analysis::{Findings, Settings, analyse};
pub use arms::{ArmReport, ArmVerdict};
pub use cases::{Case, Cases};
pub use explain::Explanation;
