//! Looks for a finite model with a SAT solver, as in Kostyukov, Mordvinov and Fedyukovich, "Beyond the Elementary
//! Representations of Program Invariants over Algebraic Data Types".

mod grounding;
mod sat;

pub use grounding::{find_model, most_classes};
