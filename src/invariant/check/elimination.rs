//! Fourier-Motzkin elimination, in exact arithmetic.
//!
//! Each new sum adds positive multiples of two that are not negative, so it is not negative either. A negative constant
//! among them is therefore a contradiction.

use crate::invariant::fuel::{Fuel, OutOfFuel};

/// A constant, and then a factor for each unknown.
pub type Sum = Vec<i128>;

/// More sums at once would take too much memory.
const MOST_SUMS: usize = 4_000;

/// Gives `None` on overflow.
pub fn add_multiple(sum: &mut Sum, times: i128, other: &Sum) -> Option<()> {
    for (own, other) in sum.iter_mut().zip(other).filter(|(_, other)| **other != 0) {
        *own = own.checked_add(times.checked_mul(*other)?)?;
    }
    Some(())
}

/// Whether it is shown that some of `sums` is negative, whatever the unknowns are.
pub fn has_no_solution(mut sums: Vec<Sum>, fuel: &mut Fuel<'_>) -> Result<bool, OutOfFuel> {
    let width = sums.first().map_or(0, Vec::len);
    loop {
        fuel.burn(sums.len() * (24 + 3 * width))?;
        let is_constant = |sum: &Sum| sum[1..].iter().all(|&factor| factor == 0);
        if sums.iter().any(|sum| is_constant(sum) && sum[0] < 0) {
            return Ok(true);
        }
        sums.retain(|sum| !is_constant(sum));
        sums.sort_unstable();
        sums.dedup();

        let with_sign = |unknown: usize, sign: i128| sums.iter().filter(move |sum| sum[unknown].signum() == sign);
        let equation = sums.iter().find_map(|sum| {
            let opposite: Sum = sum.iter().map(|number| number.wrapping_neg()).collect();
            Some((sum, &sums[sums.binary_search(&opposite).ok()?]))
        });
        let present = (1..width)
            .filter(|&unknown| equation.map_or(sums.iter().any(|sum| sum[unknown] != 0), |(sum, _)| sum[unknown] != 0));
        let Some(unknown) = present.min_by_key(|&it| with_sign(it, 1).count() * with_sign(it, -1).count()) else {
            return Ok(false);
        };

        // With an equation, it is enough to combine each sum with one of its two halves.
        let is_wanted = |pair: [&Sum; 2]| {
            equation.is_none_or(|(a, b)| pair.iter().any(|&sum| std::ptr::eq(sum, a) || std::ptr::eq(sum, b)))
        };
        let mut next: Vec<Sum> = with_sign(unknown, 0).cloned().collect();
        for above in with_sign(unknown, 1) {
            fuel.burn(sums.len())?;
            for below in with_sign(unknown, -1).filter(|below| is_wanted([above, below])) {
                fuel.burn(16 + 4 * width)?;
                let Some(sum) = without(unknown, above, below).filter(|_| next.len() < MOST_SUMS) else {
                    return Ok(false);
                };
                next.push(sum);
            }
        }
        sums = next;
    }
}

/// The combination in which `unknown` cancels, in lowest terms. It is positive in `above`, and negative in `below`.
fn without(unknown: usize, above: &Sum, below: &Sum) -> Option<Sum> {
    let mut sum = vec![0; above.len()];
    add_multiple(&mut sum, below[unknown].checked_neg()?, above)?;
    add_multiple(&mut sum, above[unknown], below)?;
    let mut divisor = 0;
    for number in &sum {
        let mut other = number.checked_abs()?;
        while other != 0 && divisor != 1 {
            (divisor, other) = (other, divisor % other);
        }
    }
    if divisor > 1 {
        sum.iter_mut().for_each(|number| *number /= divisor);
    }
    Some(sum)
}
