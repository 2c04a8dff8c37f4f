//! The threads that help with the matches of any request. They start when first needed, and then stay.

use std::panic::AssertUnwindSafe;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon_core::{ThreadPool, ThreadPoolBuilder};

use crate::stack;

pub struct Helpers {
    /// Each holds a search in memory, and more of them than cores would gain nothing.
    count: usize,
    hired: AtomicUsize,
    /// If they cannot start, each request does all its own work. A panic leaves them as they were.
    threads: AssertUnwindSafe<OnceLock<Option<ThreadPool>>>,
}

/// A place among those that are hired.
struct Helper<'h>(&'h AtomicUsize);

impl Drop for Helper<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Relaxed);
    }
}

impl Helpers {
    pub fn new(count: usize) -> Self {
        Self { count, hired: AtomicUsize::new(0), threads: AssertUnwindSafe::default() }
    }

    /// Calls `work` on this thread and on idle helpers, up to `most` threads in all, and gives what each call gave.
    ///
    /// Only idle ones are asked, so no request waits for another's long match.
    pub fn share<T: Send>(&self, most: usize, work: impl Fn() -> T + Sync) -> Vec<T> {
        let hired: Vec<Helper<'_>> = (1..most).map_while(|_| self.hire()).collect();
        let Some(threads) = hired.first().and_then(|_| self.threads()) else { return vec![work()] };
        let mut results: Vec<Option<T>> = hired.iter().map(|_| None).collect();
        let own = threads.in_place_scope(|scope| {
            for (place, result) in hired.into_iter().zip(&mut results) {
                scope.spawn(|_| {
                    *result = Some(stack::grow(&work));
                    drop(place);
                });
            }
            work()
        });
        [own].into_iter().chain(results.into_iter().flatten()).collect()
    }

    fn hire(&self) -> Option<Helper<'_>> {
        self.hired.fetch_update(Relaxed, Relaxed, |hired| (hired < self.count).then_some(hired + 1)).ok()?;
        Some(Helper(&self.hired))
    }

    fn threads(&self) -> Option<&ThreadPool> {
        let builder = ThreadPoolBuilder::new().num_threads(self.count).stack_size(stack::SIZE);
        self.threads.get_or_init(|| builder.thread_name(|_| "matches".into()).build().ok()).as_ref()
    }
}
