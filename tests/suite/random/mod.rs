//! Random declarations and matches, checked against the enumeration of their values.
//!
//! Nothing here shares code with the product. A program of the `model` is made by `generate`, sent by `wire`, given
//! its values by `meaning`, and judged by `compare`. A new feature of requests needs its part in each, and `schema`
//! fails until it is generated.
//!
//! `INHABIT_RANDOM_MATCHES` sets the length of the run, `INHABIT_RANDOM_SEED` its first seed, and
//! `INHABIT_RANDOM_FAULTS` how many faults end it.

mod compare;
mod generate;
mod languages;
mod meaning;
mod model;
mod peers;
mod schema;
mod wire;

use generate::Features;
use model::Semantics;

use crate::support::{Server, setting};

fn agrees_with_enumeration(semantics: Semantics) {
    let (server, features) = (Server::start(), Features::everything());
    let (wanted, most_faults) =
        (setting("INHABIT_RANDOM_MATCHES", 3_000).div_ceil(3), setting("INHABIT_RANDOM_FAULTS", 1));
    let (mut tally, mut faults, mut seed) = (compare::Tally::default(), Vec::new(), setting("INHABIT_RANDOM_SEED", 0));
    while tally.matches < wanted && (faults.len() as u64) < most_faults {
        let outcome = compare::program(&server, &generate::program(seed, semantics, &features), &mut tally);
        faults.extend(outcome.err().map(|fault| format!("after {} matches: {fault}", tally.matches)));
        seed += 1;
    }
    println!("{semantics:?}: {tally:?}");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(tally.unknown.values().sum::<u64>() * 100 <= tally.matches, "too many unknown: {tally:?}");
    assert!(
        tally.exact * 3 >= tally.matches * 2 && tally.too_many_values * 10 <= tally.matches,
        "too few judged: {tally:?}"
    );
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
