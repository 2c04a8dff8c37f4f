//! Callers' spans, in answers, refusals and text reports.

use serde_json::{Value, json};

use crate::support::{Server, any, ctor, named, one_match, project_file};

fn span(line: u32) -> Value {
    json!({ "file": "a.toy", "line": line, "column": 3 })
}

fn at(line: u32, mut node: Value) -> Value {
    node["span"] = span(line);
    node
}

fn text(server: &Server, request: &Value) -> String {
    server.send("/check", &[("accept", "text/plain")], request.to_string().as_bytes()).text
}

#[test]
fn every_route_locates_matches_and_arms() {
    let server = Server::start();
    let arms = [at(2, json!({ "pattern": any() })), json!({ "pattern": at(3, any()) }), json!({ "pattern": any() })];
    let request = json!({ "matches": [at(1, json!({ "scrutinee": named("bool", &[]), "arms": arms }))] });
    for route in ["/check", "/exhaustiveness", "/redundancy"] {
        let report = &server.post(route, &request).ok()["matches"][0];
        assert_eq!(report["location"], json!({ "pointer": "/matches/0", "span": span(1) }), "{route}");
        if route != "/exhaustiveness" {
            assert_eq!(report["arms"][0]["location"], json!({ "pointer": "/matches/0/arms/0", "span": span(2) }));
            assert_eq!(report["arms"][1]["location"]["span"], span(3));
            assert_eq!(report["arms"][2]["location"], Value::Null);
        }
    }
}

#[test]
fn a_fault_has_the_nearest_span_that_can_be_read() {
    let server = Server::start();
    for (pattern, code, below, line) in [
        (at(2, ctor("ture", &[])), "unknown_constructor", "", 2),
        (ctor("ture", &[]), "unknown_constructor", "", 1),
        (at(2, json!({ "kind": "wild" })), "invalid_value", "/kind", 2),
        (at(2, json!({ "nmae": "x", "kind": "any" })), "unknown_field", "/nmae", 2),
        (at(2, json!({ "kind": "tuple", "items": [7] })), "invalid_value", "/items/0", 2),
        (json!({ "kind": "any", "span": { "line": 2 } }), "missing_field", "/span", 1),
        (json!({ "kind": "any", "span": { "line": 1u64 << 32, "column": 1 } }), "invalid_value", "/span/line", 1),
        (json!({ "kind": "any", "span": "here" }), "invalid_value", "/span", 1),
    ] {
        let mut request = one_match(named("bool", &[]), &[pattern]);
        request["matches"][0]["span"] = span(1);
        let expected = json!({ "pointer": format!("/matches/0/arms/0/pattern{below}"), "span": span(line) });
        assert_eq!(server.post("/check", &request).refused(422, code)["location"], expected);
    }
}

#[test]
fn a_field_may_be_called_span() {
    let fields = ["span", "line"].map(|name| json!({ "name": name, "type": named("bool", &[]) }));
    let pattern = json!({ "kind": "record", "fields": { "span": ctor("true", &[]), "line": at(2, any()) } });
    let mut request = one_match(named("token", &[]), &[pattern]);
    request["types"] = json!([{ "kind": "record", "name": "token", "fields": fields }]);
    let case = &Server::start().post("/check", &request).ok()["matches"][0]["missing"][0];
    let falsehood = json!({ "kind": "constructor", "name": "false", "type": "bool" });
    assert_eq!(case["pattern"], json!({ "kind": "record", "fields": { "span": falsehood }, "type": "token" }));
}

#[test]
fn a_file_is_named_harmlessly_and_never_quoted() {
    let (server, mut request) = (Server::start(), one_match(named("bool", &[]), &[]));
    let manifest = project_file("Cargo.toml");
    request["matches"][0]["span"] = json!({ "file": manifest, "line": 1, "column": 1 });
    let report = text(&server, &request);
    assert!(report.contains(&format!("--> {}:1:1", manifest.display())) && !report.contains("[package]"), "{report}");

    for position in [0, u32::MAX] {
        request["matches"][0]["span"] = json!({ "file": "a\n\u{1b}[2J\u{202e}", "line": position, "column": position });
        let report = text(&server, &request);
        assert!(report.contains(&format!(r"--> a\n?[2J???:{position}:{position}")), "{report}");
    }
}

#[test]
fn file_names_are_bounded_and_count_against_the_answer() {
    let server = Server::with(&["--max-answer", "100000"]);
    let request = |name_length: usize, alternatives: usize| {
        let or = json!({ "kind": "or", "alternatives": vec![any(); alternatives] });
        let mut request = one_match(named("bool", &[]), &[or]);
        request["matches"][0]["span"] = json!({ "file": "f".repeat(name_length), "line": 1, "column": 1 });
        request
    };
    server.post("/check", &request(4096, 10)).ok();
    server.post("/check", &request(10, 100)).ok();
    server.post("/check", &request(4096, 100)).refused(413, "answer_too_large");
    let error = server.post("/check", &request(4097, 1)).refused(422, "invalid_value");
    assert_eq!(error["location"], json!({ "pointer": "/matches/0/span/file" }));
}
