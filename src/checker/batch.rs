//! Runs the matches of a request, on several threads if they take long, with an outcome that does not
//! depend on how many there are.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use crate::stack;

/// Helpers start only once the first thread has done this many steps, so small requests pay nothing.
const HELPERS_AFTER: u64 = 1_500;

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

/// Steps, and bytes of answer.
pub type Cost = [u64; 2];

/// Calls `run` on `0..count`, and gives the results up to and including the first at which the total
/// cost passes `allowance`.
///
/// Items start in order, and only while the finished ones are within the allowance. So every item of
/// that prefix runs; others may, and are dropped.
pub fn run_within<T: Send>(
    count: usize,
    threads: usize,
    allowance: Cost,
    run: impl Fn(usize) -> (T, Cost) + Sync,
) -> (Vec<T>, Cost) {
    let (next, spent) = (AtomicUsize::new(0), [AtomicU64::new(0), AtomicU64::new(0)]);
    let is_within = |cost: Cost| cost[0] <= allowance[0] && cost[1] <= allowance[1];
    let work = |until_steps: u64, done: &mut Vec<(usize, T, Cost)>| {
        while is_within([spent[0].load(Relaxed), spent[1].load(Relaxed)]) && spent[0].load(Relaxed) < until_steps {
            let index = next.fetch_add(1, Relaxed);
            if index >= count {
                break;
            }
            let (result, cost) = run(index);
            spent[0].fetch_add(cost[0], Relaxed);
            spent[1].fetch_add(cost[1], Relaxed);
            done.push((index, result, cost));
        }
    };

    let mut done = Vec::with_capacity(count);
    work(HELPERS_AFTER, &mut done);
    let helpers = threads.min(count.saturating_sub(done.len())).saturating_sub(1);
    std::thread::scope(|scope| {
        let help = |_place: Helper| {
            let mut done = Vec::new();
            stack::grow(|| work(u64::MAX, &mut done));
            done
        };
        // If a thread cannot start, the others do its share.
        let spawn = |_| {
            let place = Helper::hire(threads - 1)?;
            let thread = std::thread::Builder::new().name("matches".into()).stack_size(stack::SIZE);
            thread.spawn_scoped(scope, move || help(place)).ok()
        };
        let helpers: Vec<_> = (0..helpers).filter_map(spawn).collect();
        work(u64::MAX, &mut done);
        for helper in helpers {
            done.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
    });

    done.sort_unstable_by_key(|(index, ..)| *index);
    let mut total = [0, 0];
    let within = done.into_iter().map_while(|(_, result, cost)| {
        is_within(total).then(|| {
            total = [total[0] + cost[0], total[1] + cost[1]];
            result
        })
    });
    (within.collect(), total)
}
