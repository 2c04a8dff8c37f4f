//! With `keep_going`, a faulty match has errors of its own.

use serde_json::{Value, json};

use crate::support::{Server, any, ctor, each, items, named};

fn on_bool(pattern: Value) -> Value {
    json!({ "scrutinee": named("bool", &[]), "arms": [{ "pattern": pattern }] })
}

fn going(matches: &[Value]) -> Value {
    json!({ "keep_going": true, "matches": matches })
}

#[test]
fn every_route_answers_the_other_matches() {
    let server = Server::start();
    let request = going(&[
        on_bool(ctor("ture", &[])),
        json!({ "id": "unread", "scrutinee": named("list", &[json!(7)]), "arms": [] }),
        json!({ "scrutinee": named("boool", &[]), "arms": [{ "pattern": any() }] }),
        json!(null),
        on_bool(any()),
    ]);
    for route in ["/check", "/exhaustiveness", "/redundancy"] {
        let answer = server.post(route, &request).ok();
        assert_eq!(answer["ok"], false);
        assert_eq!(each(&answer["matches"], "id"), ["0", "unread", "2", "3", "4"]);
        let codes = ["unknown_constructor", "invalid_value", "unknown_type", "invalid_value"];
        for (report, code) in items(&answer["matches"]).iter().zip(codes) {
            assert_eq!(each(&report["errors"], "code"), [code], "{route}");
            assert_eq!(report["verdict"], "unknown", "{route}");
            assert!(items(&report["arms"]).is_empty() && items(&report["missing"]).is_empty(), "{report}");
        }
        let sound = &answer["matches"][4];
        assert!(sound["errors"].is_null() && (sound["verdict"] == "exhaustive" || route == "/redundancy"));
        assert_eq!(items(&sound["arms"]).len(), usize::from(route != "/exhaustiveness"));
    }
}

#[test]
fn a_goal_has_errors_of_its_own() {
    let goals = [named("boool", &[]), json!({}), named("bool", &[])].map(|ty| json!({ "type": ty }));
    let (server, request) = (Server::start(), json!({ "keep_going": true, "goals": goals }));
    let answer = server.post("/inhabited", &request).ok();
    assert_eq!(each(&answer["goals"], "verdict"), ["unknown", "unknown", "inhabited"]);
    assert_eq!(answer["goals"][0]["errors"][0]["location"]["pointer"], "/goals/0/type");
    let report = server.send("/inhabited", &[("accept", "text/plain")], request.to_string().as_bytes()).text;
    assert!(report.contains("error: unknown type `boool`") && report.contains("goal `2` has a value"), "{report}");
    assert!(report.ends_with("request: 3 goals checked, 1 inhabited, 2 unknown\n"), "{report}");
}

#[test]
fn faults_outside_the_matches_still_refuse() {
    let server = Server::start();
    for (key, value, code) in [
        ("types", json!([{ "kind": "alias", "name": "t", "type": named("boool", &[]) }]), "unknown_type"),
        ("types", json!([{ "kind": "alias", "name": "t" }]), "missing_field"),
        ("explain", json!("yes"), "invalid_value"),
        ("matches", json!({}), "invalid_value"),
    ] {
        let mut request = going(&[on_bool(ctor("ture", &[])), on_bool(any())]);
        request[key] = value;
        server.post("/check", &request).refused(422, code);
    }
}

/// A type past the limit is replaced by `unknown`, which must never be what a match is checked on.
#[test]
fn each_type_that_expands_too_deep_has_its_fault() {
    let list = |item: Value| named("list", &[item]);
    let twice = list(list(json!({ "kind": "var", "name": "a" })));
    let scrutinee = (0..3).fold(named("int", &[]), |inner, _| named("twice", &[inner]));
    let deep = json!({ "scrutinee": scrutinee, "arms": [] });
    let mut request = going(&[deep.clone(), deep, on_bool(any())]);
    request["types"] = json!([{ "kind": "alias", "name": "twice", "params": ["a"], "type": twice }]);
    let answer = Server::with(&["--max-nesting", "5"]).post("/check", &request).ok();
    assert_eq!(each(&answer["matches"], "verdict"), ["unknown", "unknown", "exhaustive"]);
    assert_eq!(each(&answer["matches"][1]["errors"], "code"), ["too_deep"]);
}

#[test]
fn errors_are_bounded() {
    let server = Server::start();
    for junk in [json!(7), ctor("ture", &[])] {
        let many = on_bool(json!({ "kind": "or", "alternatives": vec![junk; 500] }));
        let answer = server.post("/check", &going(&[many, on_bool(any())])).ok();
        assert_eq!(items(&answer["matches"][0]["errors"]).len(), 100);
        assert_eq!(answer["matches"][1]["verdict"], "exhaustive");
    }
    assert_eq!(items(&server.post("/check", &going(&vec![json!(7); 4_000])).ok()["matches"]).len(), 4_000);
    server.post("/check", &going(&vec![json!(7); 4_001])).refused(413, "answer_too_large");
    let ill_typed = going(&vec![on_bool(ctor("ture", &[])); 100]);
    Server::with(&["--max-answer", "2000"]).post("/check", &ill_typed).refused(413, "answer_too_large");
}
