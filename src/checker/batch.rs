//! Runs the matches of a request, on several threads if they take long, with an outcome that does not
//! depend on how many there are.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use crate::stack;

/// Helpers start only once the first thread has done this many steps, so small requests pay nothing.
const HELPERS_AFTER: u64 = 1_500;

/// With this many items they start at once, since even easy ones then take longer than a thread does to start.
const MANY_ITEMS: usize = 24;

/// The helpers of all requests. Each holds a search in memory, and more of them than cores would gain nothing.
static HELPERS: AtomicUsize = AtomicUsize::new(0);

/// A place among [`HELPERS`].
struct Helper;

impl Helper {
    fn hire(limit: usize) -> Option<Self> {
        HELPERS.fetch_update(Relaxed, Relaxed, |hired| (hired < limit).then_some(hired + 1)).ok().map(|_| Self)
    }
}

impl Drop for Helper {
    fn drop(&mut self) {
        HELPERS.fetch_sub(1, Relaxed);
    }
}

/// What an item takes of the request's allowance.
#[derive(Clone, Copy, Debug, Default)]
pub struct Expense {
    pub steps: u64,
    /// The size of its part of the answer.
    pub bytes: usize,
}

impl Expense {
    fn is_within(self, allowance: Self) -> bool {
        self.steps <= allowance.steps && self.bytes <= allowance.bytes
    }
}

struct DoneItem<T> {
    index: usize,
    result: T,
    expense: Expense,
}

/// The items, as all threads share them.
struct Batch<F> {
    run: F,
    next: AtomicUsize,
    end: usize,
    allowance: Expense,
    steps: AtomicU64,
    bytes: AtomicUsize,
}

/// Calls `run` on `items`, and gives the results up to and including the first at which the total passes
/// `allowance`, with that total.
///
/// Items start in order, and only while the finished ones are within the allowance. So every item of
/// that prefix runs; others may, and are dropped.
pub fn run_within<T: Send>(
    items: Range<usize>,
    threads: usize,
    allowance: Expense,
    run: impl Fn(usize) -> (T, Expense) + Sync,
) -> (Vec<T>, Expense) {
    let batch = Batch { run, next: items.start.into(), end: items.end, allowance, steps: 0.into(), bytes: 0.into() };
    let mut done = Vec::with_capacity(items.len());
    batch.work_until(if items.len() < MANY_ITEMS { HELPERS_AFTER } else { 0 }, &mut done);
    batch.work_with_helpers(threads, items.len() - done.len(), &mut done);

    done.sort_unstable_by_key(|item| item.index);
    let (mut results, mut total) = (Vec::with_capacity(done.len()), Expense::default());
    for item in done {
        if !total.is_within(allowance) {
            break;
        }
        total.steps += item.expense.steps;
        total.bytes += item.expense.bytes;
        results.push(item.result);
    }
    (results, total)
}

impl<T: Send, F: Fn(usize) -> (T, Expense) + Sync> Batch<F> {
    /// Runs items until they or the allowance run out, or all threads together have taken `steps`.
    fn work_until(&self, steps: u64, done: &mut Vec<DoneItem<T>>) {
        loop {
            let spent = Expense { steps: self.steps.load(Relaxed), bytes: self.bytes.load(Relaxed) };
            if !spent.is_within(self.allowance) || spent.steps >= steps {
                return;
            }
            let index = self.next.fetch_add(1, Relaxed);
            if index >= self.end {
                return;
            }
            let (result, expense) = (self.run)(index);
            self.steps.fetch_add(expense.steps, Relaxed);
            self.bytes.fetch_add(expense.bytes, Relaxed);
            done.push(DoneItem { index, result, expense });
        }
    }

    fn work_with_helpers(&self, threads: usize, items_left: usize, done: &mut Vec<DoneItem<T>>) {
        let help = |_place: Helper| {
            let mut done = Vec::new();
            stack::grow(|| self.work_until(u64::MAX, &mut done));
            done
        };
        std::thread::scope(|scope| {
            // If a thread cannot start, the others do its share.
            let spawn = |_| {
                let place = Helper::hire(threads - 1)?;
                let thread = std::thread::Builder::new().name("matches".into()).stack_size(stack::SIZE);
                thread.spawn_scoped(scope, move || help(place)).ok()
            };
            let helpers: Vec<_> = (1..threads.min(items_left)).filter_map(spawn).collect();
            self.work_until(u64::MAX, done);
            for helper in helpers {
                done.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
        });
    }
}
