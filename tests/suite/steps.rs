//! Pins the work of the hard series, so that an exponential cannot come back unseen.

use serde_json::{Value, json};

use crate::support::{Server, any, ctor, each, joined, named, one_match, read, tuple};

#[path = "../../benches/peers/series.rs"]
mod series;

fn decided(answer: &Value) -> (u64, &str) {
    let report = &answer["matches"][0];
    assert!(!each(&report["arms"], "verdict").contains(&"unknown"));
    (report["stats"]["steps"].as_u64().unwrap(), report["verdict"].as_str().unwrap())
}

/// A change that moves a count by more than a quarter must move its pin too.
#[test]
fn the_series_take_their_pinned_steps() {
    let (server, mut moved) = (Server::start(), Vec::new());
    for (family, n, verdict, pinned) in [
        ("I", 10_000, "exhaustive", 5_500),
        ("S", 160, "non_exhaustive", 29_000),
        ("V", 40, "non_exhaustive", 12_500),
        ("T", 200, "exhaustive", 10_500),
        ("G", 8, "exhaustive", 26),
        ("G", 64, "exhaustive", 790),
        ("diagonal", 1_000, "exhaustive", 1_000),
        ("wide", 200, "exhaustive", 100),
        ("ors", 200, "exhaustive", 160),
        ("sat", 50, "exhaustive", 125_000),
        ("parity", 30, "exhaustive", 30_000),
    ] {
        let answer = server.post_json("/check", &series::request(family, n)).ok();
        let (steps, found) = decided(&answer);
        assert_eq!(found, verdict, "{family} {n}");
        moved.extend(
            (steps.abs_diff(pinned) * 4 > pinned).then(|| format!("{family} {n} takes {steps} steps, not {pinned}")),
        );
    }
    assert!(moved.is_empty(), "{moved:#?}");
}

/// The steps of the goal `name` of `hard_proofs.ml`, which must be decided.
fn steps_of_hard_goal(server: &Server, name: &str) -> u64 {
    let (file, start) = (read("tests/cases/hard_proofs.ml"), format!("let {name} "));
    let lines = file.lines().filter(|line| !line.starts_with("let ") || line.starts_with(&start));
    let answer = server.source("/check?semantics=finite", &joined(lines, "\n", String::from)).ok();
    let (steps, verdict) = decided(&answer);
    assert_ne!(verdict, "unknown");
    steps
}

/// One goal for each method. Scryer's count of inferences runs on from one question to the next, so each is asked twice.
#[test]
fn hard_goals_take_their_pinned_steps_every_time() {
    let server = Server::with(&["--workers", "1", "--cache-size", "0"]);
    let pins = [
        ("sum_to_500", 6_000),
        ("queens_5", 5_000),
        ("zebra_owner", 25_000),
        ("s_combinator", 55_000),
        ("plus_commutes", 2_200),
        ("peirce", 20_000),
    ];
    let [first, second] = [(); 2].map(|()| pins.map(|(name, _)| steps_of_hard_goal(&server, name)));
    assert_eq!(first, second);
    assert!(pins.iter().zip(first).all(|((_, pinned), steps)| steps.abs_diff(*pinned) * 4 <= *pinned), "{first:?}");
}

#[test]
fn a_deterministic_run_takes_steps_in_proportion() {
    let server = Server::start();
    let [short, long] = [20, 200].map(|tens| {
        let source = format!(
            "type z = Z type _ s = S type 'n ten = 'n s s s s s s s s s s
             type _ nat = Zero : z nat | Next : 'n nat -> 'n s nat
             let f : z{} nat option -> unit = function None -> ()",
            " ten".repeat(tens - 1)
        );
        let answer = server.source("/check?semantics=finite&depth=2000", &source).ok();
        assert_eq!(decided(&answer).1, "non_exhaustive");
        decided(&answer).0
    });
    assert!(long <= 10 * short && long < 30_000, "{short} steps, then {long}");
}

#[test]
fn ordinary_shapes_take_steps_in_proportion() {
    let server = Server::start();
    let constant = |number: usize| ctor(&format!("C{number}"), &[]);
    let or = |alternatives: Vec<Value>| json!({ "kind": "or", "alternatives": alternatives });
    let (t, flag) = (named("t", &[]), |bit: usize| ctor(["false", "true"][bit % 2], &[]));
    let shapes: [(&str, &dyn Fn(usize) -> Value); 7] = [
        ("a needless catch-all", &|n| one_match(t.clone(), &(0..n).map(constant).chain([any()]).collect::<Vec<_>>())),
        ("one or-pattern", &|n| one_match(t.clone(), &[or((0..n).map(constant).collect())])),
        ("one arm many times", &|n| one_match(t.clone(), &vec![constant(0); n])),
        ("a table", &|n| {
            one_match(
                tuple(&[t.clone(), named("bool", &[])]),
                &(0..2 * n).map(|i| tuple(&[constant(i / 2), flag(i)])).collect::<Vec<_>>(),
            )
        }),
        ("strings", &|n| {
            one_match(
                named("string", &[]),
                &(0..n).map(|i| json!({ "kind": "string", "value": i.to_string() })).collect::<Vec<_>>(),
            )
        }),
        ("ranges", &|n| {
            one_match(
                named("int", &[]),
                &(0..n).map(|i| json!({ "kind": "range", "min": 10 * i, "max": 10 * i + 14 })).collect::<Vec<_>>(),
            )
        }),
        ("few of many constructors", &|_| one_match(t.clone(), &[constant(1), constant(7)])),
    ];
    for (name, shape) in shapes {
        let [small, large] = [500, 5_000].map(|n| {
            let mut request = shape(n);
            request["types"] = json!([{ "kind": "data", "name": "t", "constructors": (0..n).map(|i| json!({ "name": format!("C{i}") })).collect::<Vec<_>>() }]);
            decided(&server.post("/check", &request).ok()).0
        });
        assert!(
            large <= if name.starts_with("few") { small } else { 12 * small },
            "{name}: {small} steps, then {large}"
        );
    }
}

#[test]
fn arms_that_test_something_new_take_steps_in_proportion() {
    let server = Server::start();
    let is = |class: String| json!({ "kind": "is", "type": class });
    let interfaces = |n: usize| {
        let mut request = one_match(named("I0", &[]), &(0..n).rev().map(|i| is(format!("I{i}"))).collect::<Vec<_>>());
        request["types"] =
            (0..n).map(|i| json!({ "kind": "class", "name": format!("I{i}"), "abstract": true })).collect();
        request
    };
    let columns = |n: usize| {
        let arm = |i| json!({ "kind": "record", "fields": { format!("c{i}"): ctor("true", &[]) } });
        let mut request = one_match(named("Row", &[]), &(0..n).map(arm).chain([any()]).collect::<Vec<_>>());
        let fields: Value = (0..n).map(|i| json!({ "name": format!("c{i}"), "type": named("bool", &[]) })).collect();
        request["types"] = json!([{ "kind": "class", "name": "Row", "permits": [], "fields": fields }]);
        request
    };
    for shape in [&interfaces as &dyn Fn(usize) -> Value, &columns] {
        let [small, large] = [100, 1_000].map(|n| {
            let answer = server.post("/check", &shape(n)).ok();
            assert_eq!(answer["ok"], true);
            decided(&answer).0
        });
        assert!(large <= 12 * small, "{small} steps, then {large}");
    }
}

#[test]
fn a_repeated_row_of_or_patterns_is_not_multiplied_out() {
    let either = json!({ "kind": "or", "alternatives": [ctor("None", &[]), ctor("Some", &[ctor("true", &[])])] });
    let row = tuple(&vec![either; 100]);
    let request = one_match(tuple(&vec![named("option", &[named("bool", &[])]); 100]), &[row.clone(), row]);
    let answer = Server::start().post("/check", &request).ok();
    assert_eq!(each(&answer["matches"][0]["arms"], "verdict"), ["useful", "redundant"]);
    assert!(decided(&answer).0 < 50_000, "{}", decided(&answer).0);
}
