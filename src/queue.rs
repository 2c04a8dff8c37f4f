//! A queue of jobs that wakes the thread which has been idle for the shortest time.
//!
//! A channel wakes the one that has waited longest. Jobs that come one at a time would then go round all threads, and each
//! would find its caches cold and its heap untouched.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, Thread};
use std::time::Duration;

pub struct JobQueue<T>(Mutex<Waiting<T>>);

struct Waiting<T> {
    jobs: VecDeque<T>,
    /// The latest is last.
    threads: Vec<Thread>,
    is_closed: bool,
}

impl<T> JobQueue<T> {
    pub fn new() -> Self {
        Self(Mutex::new(Waiting { jobs: VecDeque::new(), threads: Vec::new(), is_closed: false }))
    }

    fn waiting(&self) -> MutexGuard<'_, Waiting<T>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn push(&self, job: T) {
        let mut waiting = self.waiting();
        waiting.jobs.push_back(job);
        let idle = waiting.threads.pop();
        drop(waiting);
        idle.iter().for_each(Thread::unpark);
    }

    /// The oldest job. Without one it waits, for at most `patience`, and may then find none.
    ///
    /// A thread that [`Self::push`] has woken always looks for a job again, so none is left while a thread waits.
    pub fn take(&self, patience: Option<Duration>) -> Option<T> {
        let (mut waiting, own) = (self.waiting(), thread::current());
        if waiting.jobs.is_empty() && !waiting.is_closed {
            waiting.threads.push(own.clone());
            drop(waiting);
            patience.map_or_else(thread::park, thread::park_timeout);
            waiting = self.waiting();
            waiting.threads.retain(|other| other.id() != own.id());
        }
        waiting.jobs.pop_front()
    }

    pub fn drop_jobs(&self) {
        self.waiting().jobs.clear();
    }

    /// From now on no thread waits.
    pub fn close(&self) {
        let mut waiting = self.waiting();
        waiting.is_closed = true;
        waiting.threads.iter().for_each(Thread::unpark);
    }

    pub fn is_closed(&self) -> bool {
        self.waiting().is_closed
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;
    use std::thread;

    use super::JobQueue;

    #[test]
    fn the_latest_idle_thread_gets_the_job_and_closing_ends_all() {
        let (queue, (sender, taken)) = (&JobQueue::new(), mpsc::channel());
        let wait_for_idle = |count| {
            while queue.waiting().threads.len() < count {
                thread::yield_now();
            }
        };
        let mut takers = Vec::new();
        thread::scope(|scope| {
            for number in 0..3 {
                let sender = sender.clone();
                scope.spawn(move || {
                    while !queue.is_closed() {
                        queue.take(None).into_iter().for_each(|job| sender.send((job, number)).unwrap());
                    }
                });
                wait_for_idle(number + 1);
            }
            for job in ['a', 'b'] {
                queue.push(job);
                takers.push(taken.recv().unwrap());
                wait_for_idle(3);
            }
            queue.close();
        });
        assert_eq!(takers, [('a', 2), ('b', 2)]);
    }
}
