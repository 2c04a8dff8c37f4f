//! Stage 4: the solver, `solver.pl`, and the embedded Scryer machines that run it.

mod cache;
mod cancel;
mod engine;
mod pool;
mod reply;

pub use cancel::Cancel;
pub use pool::{Counters, Drill, MAX_QUESTION, Pool, PoolSettings};
pub use reply::{Answer, Event, EventKind, Proof, Reply, TracedType};
