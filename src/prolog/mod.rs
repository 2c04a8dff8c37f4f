//! Stage 4: the solver, `solver.pl`, and the embedded Scryer machines that run it.

mod cache;
mod engine;
mod pool;
mod reply;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub use pool::{Drill, MAX_QUESTION, Pool, PoolSettings};
pub use reply::{Answer, Event, EventKind, Proof, Reply, Shown};

/// Set when nobody waits for an answer any more.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn set(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_set(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
