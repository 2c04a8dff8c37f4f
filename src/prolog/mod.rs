//! Stage 4: the solver, `solver.pl`, and the embedded Scryer machines that run it.

mod cache;
mod cancel;
mod engine;
mod native;
mod order;
mod pool;
mod reply;

pub use cancel::Cancel;
pub use engine::MAX_QUESTION;
pub use native::{Manner, NativeProgram, Unification};
pub use pool::{Counters, Drill, Pool, PoolSettings};
pub use reply::{Answer, Event, EventKind, Proof, Reply, TracedType};
