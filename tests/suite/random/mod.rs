//! Random declarations and matches, checked against the enumeration of their values.
//!
//! Nothing here shares code with the product. A program of the `model` is made by `generate`, sent by `wire`, given
//! its values by `meaning`, and judged by `compare`. A new feature of requests needs its part in each, and `schema`
//! fails until it is generated.
//!
//! `INHABIT_RANDOM_MATCHES` sets the length of the run, `INHABIT_RANDOM_SEED` its first seed, and
//! `INHABIT_RANDOM_FAULTS` how many faults end it. `INHABIT_RANDOM_TOPIC` keeps it to `ml`, `sets` or `views`, and
//! `INHABIT_RANDOM_SHOW_UNKNOWN=1` prints the requests that stay undecided.

mod compare;
mod generate;
mod languages;
mod meaning;
mod model;
mod notation;
mod peers;
mod schema;
mod wire;

use std::collections::BTreeMap;

use compare::Tally;
use generate::Features;
use model::{Semantics, Topic};

use crate::support::{Server, setting};

/// The shares of a topic are judged once it has so many matches.
const ENOUGH: u64 = 250;

fn agrees_with_enumeration(semantics: Semantics) {
    let (server, features) = (Server::start(), Features::everything());
    let (wanted, most_faults) =
        (setting("INHABIT_RANDOM_MATCHES", 3_600).div_ceil(3), setting("INHABIT_RANDOM_FAULTS", 1));
    let (mut tallies, mut faults) = (BTreeMap::<Topic, Tally>::new(), Vec::new());
    let programs = (setting("INHABIT_RANDOM_SEED", 0)..).map(|seed| generate::program(seed, semantics, &features));
    for program in programs.filter(|program| !program.matches.is_empty()) {
        faults.extend(compare::program(&server, &program, tallies.entry(program.topic).or_default()).err());
        if tallies.values().map(|tally| tally.matches).sum::<u64>() >= wanted || faults.len() as u64 >= most_faults {
            break;
        }
    }
    tallies.iter().for_each(|(topic, tally)| println!("{semantics:?}, {topic:?}: {tally:?}"));
    println!("{semantics:?}: {} faults", faults.len());
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    // One program's matches tend to be undecided together, so a topic of a short run is too small to judge by.
    let unknown: u64 = tallies.values().flat_map(|tally| tally.unknown.values()).sum();
    assert!(unknown * 100 <= wanted, "too many unknown: {tallies:?}");
    tallies.values().filter(|tally| tally.matches >= ENOUGH).for_each(is_telling);
}

fn is_telling(tally: &Tally) {
    assert!(tally.excused * 200 <= tally.matches, "too many rest on a false assumption: {tally:?}");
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
