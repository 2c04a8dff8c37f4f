//! Runs the matches of a request, on several threads if they take long, with an outcome that does not
//! depend on how many there are.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use super::helpers::Helpers;

/// Helpers start only once the first thread has done this many steps, so small requests pay nothing.
const HELPERS_AFTER: u64 = 1_500;

/// With this many items they start at once, since even easy ones then take longer than a thread does to wake.
const MANY_ITEMS: usize = 24;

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
    helpers: &Helpers,
    allowance: Expense,
    run: impl Fn(usize) -> (T, Expense) + Sync,
) -> (Vec<T>, Expense) {
    let batch = Batch { run, next: items.start.into(), end: items.end, allowance, steps: 0.into(), bytes: 0.into() };
    let mut done = Vec::with_capacity(items.len());
    batch.work_until(if items.len() < MANY_ITEMS { HELPERS_AFTER } else { 0 }, &mut done);
    let share = || {
        let mut done = Vec::new();
        batch.work_until(u64::MAX, &mut done);
        done
    };
    done.extend(helpers.share(items.len() - done.len(), share).into_iter().flatten());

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
}
