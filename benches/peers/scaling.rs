//! What ten times the arms, constructors, declarations or matches costs, on ordinary shapes.

use serde_json::{Value, json};

use crate::measure::{first_requests, milliseconds};
use crate::support::{any, ctor, named, one_match, tuple};

const SIZES: [usize; 2] = [2_000, 20_000];

fn with_types(mut request: Value, types: impl Iterator<Item = Value>) -> Value {
    request["types"] = types.collect();
    request
}

fn enumeration(n: usize) -> impl Iterator<Item = Value> {
    let constructors: Vec<Value> =
        (0..n).map(|i| json!({ "name": format!("C{i}"), "fields": [{ "type": named("bool", &[]) }] })).collect();
    [json!({ "kind": "data", "name": "t", "constructors": constructors })].into_iter()
}

fn arms(n: usize) -> Value {
    let patterns: Vec<Value> = (0..n)
        .map(|i| tuple(&[json!({ "kind": "integer", "value": i / 2 }), ctor(["false", "true"][i % 2], &[])]))
        .collect();
    one_match(tuple(&[named("int", &[]), named("bool", &[])]), &patterns)
}

fn constructors(n: usize) -> Value {
    let patterns: Vec<Value> = (0..n).map(|i| ctor(&format!("C{i}"), &[any()])).collect();
    with_types(one_match(named("t", &[]), &patterns), enumeration(n))
}

fn declarations(n: usize) -> Value {
    let link = |i: usize| {
        let next = if i + 1 < n { named(&format!("t{}", i + 1), &[]) } else { named("int", &[]) };
        json!({ "kind": "data", "name": format!("t{i}"), "constructors": [{ "name": "Next", "fields": [{ "type": next }] }] })
    };
    with_types(one_match(named("t0", &[]), &[ctor("Next", &[any()])]), (0..n).map(link))
}

fn matches(n: usize) -> Value {
    let one = |i: usize| {
        one_match(named("t", &[]), &[ctor(&format!("C{i}"), &[ctor("true", &[])]), any()])["matches"][0].take()
    };
    with_types(json!({ "matches": (0..n).map(one).collect::<Vec<_>>() }), enumeration(n))
}

pub fn run() {
    println!("| More | {} | {} | Time | Added memory |\n|---|--:|--:|--:|--:|", SIZES[0], SIZES[1]);
    for (name, shape) in
        ["arms", "constructors", "declarations", "matches"].into_iter().zip([arms, constructors, declarations, matches])
    {
        let [small, large] = SIZES.map(|n| first_requests(&shape(n).to_string()));
        let (time, memory) = (large.round_trip / small.round_trip, large.added_memory / small.added_memory);
        println!(
            "| {name} | {} | {} | {time:.1} times | {memory:.1} times |",
            milliseconds(small.round_trip),
            milliseconds(large.round_trip)
        );
    }
}
