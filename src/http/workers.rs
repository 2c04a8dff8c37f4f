//! The threads that do CPU work, behind a bounded queue.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crossbeam_channel::Sender;
use tokio::sync::oneshot;

use crate::prolog::Cancel;
use crate::stack;
use crate::syntax::{Code, Fault};

type Job = Box<dyn FnOnce() + Send>;

pub struct Workers {
    jobs: Sender<Job>,
    /// The jobs that are running or waiting, and how many there may be.
    admitted: Arc<AtomicUsize>,
    capacity: usize,
    count: usize,
}

/// A handler is dropped when its client hangs up, and this with it.
struct CancelOnDrop(Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.set();
    }
}

impl Workers {
    pub fn start(count: usize, queue: usize) -> std::io::Result<Self> {
        let (jobs, waiting) = crossbeam_channel::unbounded::<Job>();
        for _ in 0..count {
            let waiting = waiting.clone();
            std::thread::Builder::new()
                .name("worker".into())
                .stack_size(stack::SIZE)
                .spawn(move || waiting.iter().for_each(|job| job()))?;
        }
        Ok(Self { jobs, admitted: Arc::default(), capacity: count + queue, count })
    }

    /// How many jobs are running, and how many wait.
    pub fn load(&self) -> (usize, usize) {
        let admitted = self.admitted.load(Relaxed);
        (admitted.min(self.count), admitted.saturating_sub(self.count))
    }

    pub async fn run<T: Send + 'static>(&self, work: impl FnOnce(Cancel) -> T + Send + 'static) -> Result<T, Fault> {
        if self
            .admitted
            .fetch_update(Relaxed, Relaxed, |admitted| (admitted < self.capacity).then_some(admitted + 1))
            .is_err()
        {
            return Err(Fault::whole(
                Code::Overloaded,
                format!("the queue of {} requests is full (--queue); try again", self.capacity - self.count),
            ));
        }
        let guard = CancelOnDrop(Cancel::default());
        let ((sender, result), cancel, admitted) = (oneshot::channel(), guard.0.clone(), Arc::clone(&self.admitted));
        let job = move || {
            // A panic is a bug, but it fails only its own request.
            let outcome = (!cancel.is_set()).then(|| catch_unwind(AssertUnwindSafe(|| work(cancel))).ok()).flatten();
            admitted.fetch_sub(1, Relaxed);
            let _ = sender.send(outcome);
        };
        let _ = self.jobs.send(Box::new(job));
        result.await.ok().flatten().ok_or_else(|| {
            Fault::whole(Code::Internal, "the checker failed on this request, which is a bug in inhabit")
        })
    }
}
