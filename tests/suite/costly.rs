//! Small requests that would cost much, if any stage went unpaid.

use std::io::Read;

use serde_json::{Value, json};

use crate::support::{Server, any, ctor, items, joined, named, one_match, read, read_all, tuple};

const MB: usize = 1_000_000;

/// Checks that the server has stayed under `limit` bytes, and still answers.
#[track_caller]
fn survives_within(server: &Server, limit: usize) {
    assert_eq!(server.source("/check", &read("examples/harder.ml")).ok()["ok"], true);
    if cfg!(target_os = "linux") {
        let status = std::fs::read_to_string(format!("/proc/{}/status", server.child.id())).unwrap();
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB")).unwrap();
        let peak = peak.trim().parse::<usize>().unwrap() << 10;
        assert!(peak < limit, "the peak is {} MB", peak / MB);
    }
}

/// A hundred faults under a field of this name.
fn faults_under(name: &str) -> Value {
    one_match(named("int", &[]), &[json!({ "kind": "record", "fields": { name: tuple(&vec![json!(0); 100]) } })])
}

#[test]
fn a_refusal_is_short_however_long_the_names() {
    let server = Server::start();
    let reply = server.post("/check", &faults_under(&"/".repeat(8 * MB)));
    assert_eq!(reply.refused(422, "invalid_value")["location"]["pointer"], "/matches/0/arms/0/pattern/fields");
    let reply = server.post("/check", &faults_under("a/b"));
    assert_eq!(reply.json()["errors"][99]["location"]["pointer"], "/matches/0/arms/0/pattern/fields/a~1b/items/99");

    // JSON spells this character with six bytes.
    for length in [600, 32_000, 65_000, MB] {
        let request = faults_under(&"\u{1}".repeat(length)).to_string();
        for accept in ["application/json", "text/plain"] {
            let reply = server.send("/check", &[("accept", accept)], request.as_bytes());
            assert!(reply.status == 422 && reply.text.len() < MB, "{length}: {} bytes", reply.text.len());
        }
    }
    survives_within(&server, 200 * MB);
}

fn data(name: &str, constructors: impl Iterator<Item = String>) -> Value {
    let constructors: Vec<Value> = constructors.map(|name| json!({ "name": name })).collect();
    json!({ "kind": "data", "name": name, "constructors": constructors })
}

#[test]
fn long_names_that_are_all_alike_still_get_their_suggestions() {
    let long = |initial: char, index: usize| format!("{:x<60}", format!("{initial}{index}"));
    let arms: Vec<Value> = (0..50).map(|index| ctor(&long('B', index), &[])).collect();
    let one = one_match(named("t", &[]), &arms)["matches"][0].take();
    let request = json!({ "types": [data("t", (0..2_000).map(|index| long('A', index)))], "matches": vec![one; 40] });
    let refusal = Server::start().post("/check", &request).json();
    assert_eq!(items(&refusal["errors"]).len(), 100);
    assert!(
        refusal["errors"][99]["message"].as_str().unwrap().ends_with(&format!("did you mean `{}`?", long('A', 49)))
    );
}

#[test]
fn a_report_on_millions_of_members_is_small() {
    let server = Server::start();
    let request = format!(r#"{{"matches":[0{}]}}"#, ",0".repeat(8 * MB));
    let reply = server.send("/check", &[("accept", "text/plain")], request.as_bytes());
    assert!(
        reply.status == 422 && reply.text.len() < MB && reply.text.contains("request:1:211"),
        "{:.500}",
        reply.text
    );
    survives_within(&server, 350 * MB);
}

fn literal_arms(count: usize) -> String {
    let arms = joined(0..count, ",", |value| format!(r#"{{"pattern":{{"kind":"integer","value":{value}}}}}"#));
    format!(r#"{{"matches":[{{"scrutinee":{},"arms":[{arms}]}}]}}"#, named("int", &[]))
}

#[test]
fn a_table_of_literals_is_ordinary() {
    let report = Server::start().post_json("/check", &literal_arms(65_536)).ok()["matches"][0].take();
    assert_eq!(report["verdict"], "non_exhaustive");
    assert_eq!(items(&report["arms"]).iter().filter(|arm| arm["verdict"] == "useful").count(), 65_536);
}

/// 46 kB whose answer is 60 MB: a thousand missing cases each spell a long name four times.
fn large_answer() -> String {
    let name = "W".repeat(15_000);
    let mut request = one_match(named("w", &[]), &[ctor(&name, &[ctor("C0", &[])])]);
    let wrapper = json!({ "name": name, "fields": [{ "type": named("t", &[]) }] });
    request["types"] = json!([
        data("t", (0..=1_000).map(|index| format!("C{index}"))),
        { "kind": "data", "name": "w", "constructors": [wrapper] },
    ]);
    request["limits"] = json!({ "missing": 1_000 });
    request.to_string()
}

#[test]
fn clients_that_never_read_hold_bounded_memory() {
    let (server, request) = (Server::with(&["--workers", "4", "--client-timeout", "600"]), large_answer());
    let mut deaf: Vec<_> = (0..20).map(|_| server.begin("/check", &request)).collect();
    let mut refused = 0;
    for stream in &mut deaf {
        let mut status = [0; 12];
        stream.read_exact(&mut status).unwrap();
        assert!(matches!(&status, b"HTTP/1.1 200" | b"HTTP/1.1 503"));
        refused += usize::from(status.ends_with(b"503"));
    }
    assert!((17..20).contains(&refused), "{refused} were refused");
    assert!(server.post_json("/check", &request).refused(503, "overloaded").to_string().contains("--max-unsent"));
    assert_eq!(server.get("/healthz").status, 200);
    survives_within(&server, 700 * MB);

    drop(deaf);
    server.wait_for("inhabit_unsent_bytes", 0);
    assert!(read_all(server.begin("/check", &request)).len() > 60 * MB);
}

#[test]
fn large_bodies_wait_their_turn_for_memory_and_small_ones_pass_them() {
    let no_ceiling = ["--max-steps", "1000000000000", "--max-request-steps", "1000000000000"];
    let memory = ["--workers", "3", "--max-body", "1000000", "--max-working", "0"];
    let server = Server::with(&[&no_ceiling[..], &memory].concat());
    let padded = |source: &str| format!("{source}{}", " ".repeat(900_000));
    let running = server.begin("/check?steps=1000000000000", &padded(crate::support::ENDLESS));
    server.wait_for("inhabit_workers_busy", 1);
    let waiting = server.begin("/check", &padded("type t"));
    server.wait_for("inhabit_queue_length", 1);
    server.source("/check", &read("examples/harder.ml")).ok();
    assert_eq!(server.metric("inhabit_queue_length"), 1);

    drop(running);
    assert!(read_all(waiting).starts_with("HTTP/1.1 200"));
    server.wait_for("inhabit_working_bytes", 0);
}

/// Of all bodies known, a list of goals takes the most memory for its length.
#[test]
fn the_densest_bodies_stay_within_the_memory_set_aside_for_them() {
    let limits = ["--workers", "4", "--max-body", "4000000", "--max-source-steps", "100000", "--max-working", "0"];
    let server = Server::with(&limits);
    let request = format!(r#"{{"goals":[{}]}}"#, [r#"{"type":{"kind":"unknown"}}"#; 142_000].join(","));
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(server.post_json("/inhabited", &request).status, 200));
        }
    });
    // There is room for one at a time, at 48 bytes a byte. The rest is for the idle process, the bodies, the answers, and
    // what the allocator has yet to give back. All four at once would take twice the sum.
    survives_within(&server, 48 * request.len() + 210 * MB);
}

#[test]
fn a_search_through_large_clauses_holds_little() {
    let (server, big, height) = (Server::start(), ["int"; 30_000].join(" * "), " option".repeat(30));
    let source = format!(
        "type big = {big}
         type (_, _, _) tree =
           | Leaf : (unit, 'p, 'c) tree
           | Node : ('n, 'p list, big) tree * ('n, 'p array, big) tree -> ('n option, 'p, 'c) tree
         let f : (unit{height}, unit, unit) tree option -> unit = function None -> ()"
    );
    assert_ne!(server.source("/check", &source).ok()["matches"][0]["verdict"], "exhaustive");
    survives_within(&server, 200 * MB);
}

/// The proof has a billion nodes and no choice, so only its room stops a native run.
#[test]
fn a_native_run_that_never_backtracks_holds_little() {
    let (server, height) = (Server::start(), " option".repeat(30));
    let source = format!(
        "type (_, _) tree = Leaf : (unit, 'p) tree | Node : ('n, 'p list) tree * ('n, 'p array) tree -> ('n option, 'p) tree
         let f : (unit{height}, unit) tree option -> unit = function None -> ()"
    );
    assert_ne!(server.source("/check?semantics=finite", &source).ok()["matches"][0]["verdict"], "exhaustive");
    survives_within(&server, 150 * MB);
}

#[test]
fn the_search_for_the_type_of_a_record_is_charged() {
    let record = |name: String, last: &str| {
        let fields = ["a", last].map(|name| json!({ "name": name, "type": named("int", &[]) }));
        json!({ "kind": "record", "name": name, "fields": fields })
    };
    let mut types: Vec<Value> = (0..2_000).map(|index| record(format!("r{index}"), "c")).collect();
    types.push(record("wanted".into(), "b"));
    let pattern = json!({ "kind": "record", "fields": { "a": any(), "b": any() } });
    let one = one_match(json!({ "kind": "unknown" }), &[pattern])["matches"][0].take();
    let request = json!({ "types": types, "matches": vec![one; 200] });
    let answer = Server::with(&["--max-request-steps", "50000"]).post("/check", &request).ok();
    assert_eq!(answer["matches"][0]["verdict"], "exhaustive");
    assert_eq!(answer["matches"][199]["limit"]["name"], "request_steps");
}
