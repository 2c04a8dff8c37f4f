//! Random declarations and matches, checked against the enumeration of their values.
//!
//! Nothing here shares code with the product. `INHABIT_RANDOM_MATCHES` sets the length of the run,
//! and `INHABIT_RANDOM_SEED` its first seed.

mod compare;
mod generate;
mod languages;
mod model;
mod peers;
mod values;
mod wire;

use generate::Profile;
use model::Semantics;

use crate::support::Server;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

fn agrees_with_enumeration(semantics: Semantics) {
    let (server, wanted) = (Server::start(), setting("INHABIT_RANDOM_MATCHES", 3_000).div_ceil(3));
    let (mut tally, mut seed) = (compare::Tally::default(), setting("INHABIT_RANDOM_SEED", 0));
    while tally.matches < wanted {
        compare::program(&server, &generate::program(seed, semantics, Profile::Everything), &mut tally);
        seed += 1;
    }
    println!("{semantics:?}: {tally:?}");
    assert!(tally.unknown * 200 <= tally.matches, "too many unknown: {tally:?}");
    // A generator that drifted to trivial matches would prove nothing.
    for share in [tally.exhaustive, tally.matches - tally.exhaustive, tally.asked_prolog, tally.with_dead_arms] {
        assert!(share * 20 >= tally.matches, "{tally:?}");
    }
}

#[test]
fn cyclic_agrees_with_enumeration() {
    agrees_with_enumeration(Semantics::Cyclic);
}

#[test]
fn finite_agrees_with_enumeration() {
    agrees_with_enumeration(Semantics::Finite);
}

#[test]
fn lazy_agrees_with_enumeration() {
    agrees_with_enumeration(Semantics::Lazy);
}
