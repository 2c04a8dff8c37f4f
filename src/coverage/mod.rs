//! Stage 6: which values the arms of a match cover (Maranget, "Warnings for pattern matching").
//!
//! `docs/how-it-works.md` follows one match through this stage, and explains its words. From the bottom up:
//!
//! - [`matrix`] holds the arms as tests on places.
//! - [`value`] is a partial value: what is assumed of each place, and what types make of that.
//! - [`search`] answers one query: is there a value that matches these patterns and none of those?
//! - [`arms`], [`cases`] and [`explain`] ask the queries behind each part of the answer, and [`analysis`] says when.
//!   [`lints`] asks its own.

mod alternatives;
mod analysis;
mod arms;
mod cases;
mod cost;
mod earlier;
mod explain;
mod kept;
mod lints;
mod matrix;
mod newcomers;
mod search;
mod siblings;
mod spell;
mod value;
#[cfg(test)]
mod walkthrough;
mod widen;

pub use analysis::{Findings, Task, analyse};
pub use arms::{ArmFate, ArmFinding};
pub use cases::{CaseList, ListedCase};
pub use explain::Classification;
pub use lints::{Remark, lint};
pub use matrix::PatternSyntax;
