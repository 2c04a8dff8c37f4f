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
fn agrees_with_the_fixed_point(generate: fn(u64) -> program::Problem, percent: u64) -> judge::Tally {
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
    for share in [tally.empty, tally.inhabited, tally.unknown_when_shallow + tally.by_sizes] {
        assert!(share * 50 >= tally.goals, "{tally:?}");
    }
    tally
}

#[test]
fn function_free_programs_agree_with_the_fixed_point() {
    agrees_with_the_fixed_point(generate::function_free, 30);
}

#[test]
fn knots_agree_with_the_fixed_point() {
    agrees_with_the_fixed_point(generate::knot, 10);
}

#[test]
fn programs_with_functors_agree_with_the_fixed_point() {
    agrees_with_the_fixed_point(generate::with_functors, 30);
}

#[test]
fn invariants_of_counters_agree_with_the_fixed_point() {
    let tally = agrees_with_the_fixed_point(generate::counters, 22);
    assert!(tally.by_classes.min(tally.by_sizes) * 200 >= tally.goals, "{tally:?}");
}

#[test]
fn native_runs_agree_with_the_fixed_point() {
    let tally = agrees_with_the_fixed_point(generate::far_away, 8);
    assert!(tally.by_native_run * 20 >= tally.goals, "{tally:?}");
}
