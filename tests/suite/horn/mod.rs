//! Random Horn programs, sent as GADT declarations and judged by a bottom-up fixed point.
//!
//! Nothing here shares code with the product. `INHABIT_HORN_GOALS` sets the length of the run, and
//! `INHABIT_RANDOM_SEED` its first seed.

mod derivation;
mod fixed_point;
mod generate;
mod judge;
mod mutate;
mod program;
mod wire;

use crate::support::{Server, setting};

/// `percent` is this generator's share of the goals. The costly ones have less.
fn agrees_with_the_fixed_point(generate: fn(u64) -> program::Problem, percent: u64) {
    let (server, wanted) = (Server::start(), setting("INHABIT_HORN_GOALS", 2_000) * percent / 100);
    let (mut tally, mut seed) = (judge::Tally::default(), setting("INHABIT_RANDOM_SEED", 0));
    while tally.goals < wanted {
        if let Err(complaint) = judge::problem(&server, &generate(seed), &mut tally) {
            panic!("seed {seed}, after {} goals: {complaint}", tally.goals);
        }
        seed += 1;
    }
    println!("{tally:?}");
    assert!(tally.unknown * 8 <= tally.goals, "too many unknown: {tally:?}");
    // A generator that drifted to trivial goals would prove nothing.
    for share in [tally.empty, tally.inhabited, tally.unknown_when_shallow] {
        assert!(share * 50 >= tally.goals, "{tally:?}");
    }
}

#[test]
fn function_free_programs_agree_with_the_fixed_point() {
    agrees_with_the_fixed_point(generate::function_free, 40);
}

#[test]
fn knots_agree_with_the_fixed_point() {
    agrees_with_the_fixed_point(generate::knot, 15);
}

#[test]
fn programs_with_functors_agree_with_the_fixed_point() {
    agrees_with_the_fixed_point(generate::with_functors, 45);
}
