//! The threads that do CPU work, behind a bounded queue and an allowance of memory.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use tokio::sync::oneshot;

use super::allowance::Allowance;
use crate::prolog::Cancel;
use crate::queue::JobQueue;
use crate::stack;
use crate::syntax::{Code, Fault};

type Errand = Box<dyn FnOnce() + Send>;

pub struct Workers {
    jobs: Arc<JobQueue<Errand>>,
    /// The jobs that are running or waiting, and those that are running.
    admitted: Arc<AtomicUsize>,
    running: Arc<AtomicUsize>,
    count: usize,
    queue: usize,
    memory: Allowance,
}

/// Counts as one until it is dropped.
struct Counted(Arc<AtomicUsize>);

impl Counted {
    fn within(limit: usize, count: &Arc<AtomicUsize>) -> Option<Self> {
        count.fetch_update(Relaxed, Relaxed, |count| (count < limit).then_some(count + 1)).ok()?;
        Some(Self(Arc::clone(count)))
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Relaxed);
    }
}

/// The wait for a job is dropped when its client leaves, and this with it.
struct CancelOnDrop(Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.set();
    }
}

impl Workers {
    pub fn start(count: usize, queue: usize, memory: usize) -> std::io::Result<Self> {
        let jobs = Arc::new(JobQueue::<Errand>::new());
        for _ in 0..count {
            let jobs = Arc::clone(&jobs);
            // They last as long as the process.
            let work = move || loop {
                if let Some(job) = jobs.take(None) {
                    job();
                }
            };
            std::thread::Builder::new().name("worker".into()).stack_size(stack::SIZE).spawn(work)?;
        }
        Ok(Self {
            jobs,
            admitted: Arc::default(),
            running: Arc::default(),
            count,
            queue,
            memory: Allowance::new(memory),
        })
    }

    /// How many jobs are running, and how many wait.
    pub fn load(&self) -> (usize, usize) {
        let running = self.running.load(Relaxed);
        (running, self.admitted.load(Relaxed).saturating_sub(running))
    }

    pub fn memory_taken(&self) -> usize {
        self.memory.taken()
    }

    /// Runs `work` once there is `memory` for it and a worker is free. Jobs that need none pass those that wait for some.
    pub async fn run<T: Send + 'static>(
        &self,
        memory: usize,
        work: impl FnOnce(Cancel) -> T + Send + 'static,
    ) -> Result<T, Fault> {
        let place = Counted::within(self.count + self.queue, &self.admitted).ok_or_else(|| {
            Fault::whole(Code::Overloaded, format!("the queue of {} requests is full (--queue); try again", self.queue))
        })?;
        let memory = self.memory.take(memory).await;
        let guard = CancelOnDrop(Cancel::default());
        let ((sender, result), cancel, running) = (oneshot::channel(), guard.0.clone(), Arc::clone(&self.running));
        let job = move || {
            let running = Counted::within(usize::MAX, &running);
            // A panic is a bug, but it fails only its own request.
            let outcome = (!cancel.is_set()).then(|| catch_unwind(AssertUnwindSafe(|| work(cancel))).ok()).flatten();
            drop((place, running, memory));
            let _ = sender.send(outcome);
        };
        self.jobs.push(Box::new(job));
        result.await.ok().flatten().ok_or_else(|| {
            Fault::whole(Code::Internal, "the checker failed on this request, which is a bug in inhabit")
        })
    }
}
