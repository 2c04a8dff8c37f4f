//! Class hierarchies and unions: a wide record beside javac, and what ten times the size costs.

use std::process::Command;

use serde_json::{Map, Value, json};

use crate::measure::{FirstRequest, first_requests_with, milliseconds, service_with, timed};
use crate::support::{joined, named, one_match, run as run_command};

/// javac's time grows about fourfold with each column.
const JAVAC_COLUMNS: usize = 12;

const RAISED_STEPS: u64 = 1_000_000_000;

fn final_class(name: &str, parent: &str) -> Value {
    json!({ "kind": "class", "name": name, "extends": [named(parent, &[])], "permits": [], "exclusive": true })
}

fn sealed_interface(name: &str, permits: &[String]) -> Value {
    json!({ "kind": "class", "name": name, "abstract": true, "permits": permits })
}

fn is(class: &str) -> Value {
    json!({ "kind": "is", "type": class })
}

fn numbered(prefix: &str, n: usize) -> Vec<String> {
    (0..n).map(|i| format!("{prefix}{i}")).collect()
}

fn request(types: Vec<Value>, scrutinee: Value, patterns: &[Value]) -> Value {
    let mut request = one_match(scrutinee, patterns);
    request["types"] = types.into();
    request
}

/// Arm i takes an `A` in column i, and the last arm takes a `B` in each. An arm names only the columns that it tests.
fn columns(n: usize) -> Value {
    let names = numbered("c", n);
    let fields: Vec<Value> = names.iter().map(|name| json!({ "name": name, "type": named("T", &[]) })).collect();
    let types = vec![
        sealed_interface("T", &["A".into(), "B".into()]),
        final_class("A", "T"),
        final_class("B", "T"),
        json!({ "kind": "class", "name": "Row", "permits": [], "exclusive": true, "fields": fields }),
    ];
    let row = |tested: &[String], class: &str| {
        let fields: Map<String, Value> = tested.iter().map(|name| (name.clone(), is(class))).collect();
        json!({ "kind": "is", "type": "Row", "fields": fields })
    };
    let patterns: Vec<Value> = names.chunks(1).map(|column| row(column, "A")).chain([row(&names, "B")]).collect();
    request(types, named("Row", &[]), &patterns)
}

fn columns_in_java(n: usize) -> String {
    let cell = |arm: usize, column: usize| match arm {
        _ if arm == n => "B _",
        _ if arm == column => "A _",
        _ => "_",
    };
    let components = joined(0..n, ", ", |column| format!("T c{column}"));
    let arms = joined(0..=n, "", |arm| format!("case Row({}) -> {{}}\n", joined(0..n, ", ", |i| cell(arm, i).into())));
    format!(
        "sealed interface T {{}}\nfinal class A implements T {{}}\nfinal class B implements T {{}}\n\
         record Row({components}) {{}}\nclass M {{ void f(Row row) {{ switch (row) {{\n{arms}}} }} }}\n"
    )
}

/// A sealed interface with n children, and an arm for each.
fn children(n: usize, declare: impl Fn(&str) -> Value) -> Value {
    let names = numbered("C", n);
    let types = names.iter().map(|name| declare(name)).chain([sealed_interface("T", &names)]).collect();
    request(types, named("T", &[]), &names.iter().map(|name| is(name)).collect::<Vec<_>>())
}

fn subclasses(n: usize) -> Value {
    children(n, |name| final_class(name, "T"))
}

/// A class that is not declared may implement any set of them.
fn open_interfaces(n: usize) -> Value {
    children(n, |name| json!({ "kind": "class", "name": name, "abstract": true, "extends": [named("T", &[])] }))
}

fn literals(n: usize) -> Value {
    let each = |kind: &str| -> Vec<Value> {
        numbered("word", n).iter().map(|word| json!({ "kind": kind, "value": word })).collect()
    };
    request(Vec::new(), json!({ "kind": "union", "items": each("literal") }), &each("string"))
}

/// Each of these matches is exhaustive and has no dead arm, and a time counts only for that answer.
fn measure(flags: &[&str], request: &Value) -> FirstRequest {
    let answer = service_with(flags).post("/check", request).ok();
    assert_eq!(answer["ok"], true, "{:.500}", answer.to_string());
    first_requests_with(flags, &request.to_string())
}

fn measure_with_raised_limits(mut request: Value) -> FirstRequest {
    request["limits"] = json!({ "steps": RAISED_STEPS });
    let (steps, bytes) = (RAISED_STEPS.to_string(), (64_usize << 20).to_string());
    measure(&["--max-steps", &steps, "--max-request-steps", &steps, "--max-body", &bytes], &request)
}

/// One whole run, without the cutoff of the other peers.
fn javac_seconds(source: &str) -> f64 {
    let javac = std::env::var("INHABIT_JDK25").map_or("javac".into(), |prefix| format!("{prefix}/bin/javac"));
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("M.java"), source).unwrap();
    let (seconds, output) =
        timed(|| run_command(Command::new(javac).args(["--release", "25", "M.java"]).current_dir(&directory), b""));
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "javac 25 must be on the path, or under INHABIT_JDK25: {messages}");
    seconds
}

pub fn run() {
    let (own, javac) =
        (measure(&[], &columns(JAVAC_COLUMNS)).round_trip, javac_seconds(&columns_in_java(JAVAC_COLUMNS)));
    println!("| Columns | Round trip | `javac` | Ratio |\n|--:|--:|--:|--:|");
    println!("| {JAVAC_COLUMNS} | {} | {} | {:.5} |\n", milliseconds(own), milliseconds(javac), own / javac);

    println!("| Shape | Default limits | Ten times as many, limits raised | Time |\n|---|--:|--:|--:|");
    let sizes = [("columns", 200), ("subclasses", 5_000), ("open interfaces", 50), ("literals", 10_000)];
    for ((name, n), shape) in sizes.into_iter().zip([columns, subclasses, open_interfaces, literals]) {
        let (small, large) = (measure(&[], &shape(n)).round_trip, measure_with_raised_limits(shape(10 * n)).round_trip);
        println!("| {n} {name} | {} | {} | {:.1} times |", milliseconds(small), milliseconds(large), large / small);
    }
}
