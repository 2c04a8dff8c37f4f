//! The routes, and the wire contract beyond verdicts.

use std::process::Command;

use serde_json::{Value, json};

use crate::support::{BINARY, Server, any, ctor, each, items, named, one_match, read, run, without_stats};

fn keys(object: &Value) -> Vec<&str> {
    object.as_object().unwrap().keys().map(String::as_str).collect()
}

#[test]
fn the_narrow_routes_give_their_part() {
    let (server, request) = (Server::start(), read("examples/shapes.json"));
    let [whole, exhaustiveness, redundancy] =
        ["/check", "/exhaustiveness", "/redundancy"].map(|route| server.post_json(route, &request).ok());
    assert_eq!(keys(&exhaustiveness["matches"][0]), ["id", "verdict", "missing", "missing_complete", "stats"]);
    assert_eq!(keys(&redundancy["matches"][0]), ["id", "arms"]);
    assert_eq!(exhaustiveness["matches"][0]["missing"], whole["matches"][0]["missing"]);
    assert_eq!(redundancy["matches"][0]["arms"], whole["matches"][0]["arms"]);
    assert!(exhaustiveness["matches"][0]["stats"]["steps"].as_u64() < whole["matches"][0]["stats"]["steps"].as_u64());

    let only_dead = one_match(named("bool", &[]), &[any(), any()]);
    assert_eq!(
        ["/check", "/exhaustiveness", "/redundancy"].map(|route| server.post(route, &only_dead).ok()["ok"] == true),
        [false, true, false]
    );
}

#[test]
fn inhabited_answers_json_and_source() {
    let server = Server::start();
    let answer = server.post_json("/inhabited", &read("examples/goals.json")).ok();
    assert_eq!(each(&answer["goals"], "verdict"), ["empty", "inhabited"]);
    assert_eq!(answer["goals"][1]["witness"]["text"], "PlusS Plus0");
    assert_eq!(
        server.post_json("/inhabited?depth=1", &read("examples/goals.json")).ok()["goals"][0]["limit"]["name"],
        "depth"
    );

    let answer = server.source("/inhabited?semantics=finite", "type ring = Next of ring  type 'a box = Box of 'a").ok();
    assert_eq!(
        (each(&answer["goals"], "id"), each(&answer["goals"], "verdict")),
        (vec!["ring", "box"], vec!["empty", "inhabited"])
    );
    server.post("/inhabited", &json!({ "matches": [] })).refused(422, "unknown_field");
}

#[test]
fn big_numbers_keep_every_digit() {
    let request = r#"{"types":[{"kind":"integer","name":"u","ranges":[{"min":0,"max":340282366920938463463374607431768211455}]}],
        "matches":[{"scrutinee":{"kind":"named","name":"u"},"arms":[{"pattern":{"kind":"range","max":340282366920938463463374607431768211454}}]}]}"#;
    let answer = Server::start().post_json("/check", request).ok();
    assert_eq!(
        answer["matches"][0]["missing"][0]["pattern"],
        json!({ "kind": "integer", "value": u128::MAX.to_string() })
    );
}

#[test]
fn an_unused_alternative_has_a_pointer() {
    let or = json!({ "kind": "or", "alternatives": [any(), ctor("true", &[])] });
    let answer =
        Server::start().post("/check", &one_match(named("option", &[named("bool", &[])]), &[ctor("Some", &[or])])).ok();
    let expected =
        json!([{ "location": { "pointer": "/matches/0/arms/0/pattern/args/0/alternatives/1" }, "text": "true" }]);
    assert_eq!(answer["matches"][0]["arms"][0]["unused_alternatives"], expected);
}

#[test]
fn explain_changes_no_verdict() {
    let (server, source) = (Server::start(), read("tests/reports/findings.ml"));
    let mut explained = server.source("/check?explain=true", &source).ok();
    for report in explained["matches"].as_array_mut().unwrap() {
        assert!(report.as_object_mut().unwrap().shift_remove("explanation").is_some());
    }
    assert_eq!(without_stats(explained), without_stats(server.source("/check", &source).ok()));
}

#[test]
fn every_refusal_is_a_problem() {
    let server = Server::start();
    assert_eq!(server.post_json("/check", "{\n  \"matches\": [,").refused(400, "syntax")["location"]["line"], 2);
    server.post_json("/check", "").refused(400, "syntax");
    server.post_json("/check", "[]").refused(422, "invalid_value");
    server.post_json("/check", r#"{"matches":[],"matches":[]}"#).refused(422, "duplicate_field");
    assert!(
        server.source("/check?dept=1", "").refused(400, "invalid_query")["message"]
            .as_str()
            .unwrap()
            .ends_with("`depth`?")
    );
    server.source("/check?depth=-1", "").refused(400, "invalid_query");
    server.get("/check").refused(405, "method_not_allowed");
    server.get("/nothing").refused(404, "not_found");
    server.get("/docs/%ff").refused(404, "not_found");
    assert_eq!(server.source("/check", "").ok(), json!({ "ok": true, "matches": [], "skipped": [] }));
}

#[test]
fn the_openapi_copy_is_current() {
    let served = Server::start().get("/openapi.json").text;
    assert!(served == read("openapi/openapi.json"), "run: cargo run -- openapi > openapi/openapi.json");
    assert_eq!(run(Command::new(BINARY).arg("openapi"), b"").stdout, served.as_bytes());
}

#[test]
fn the_openapi_document_is_fit_for_generators() {
    let server = Server::start();
    let document = server.get("/openapi.json").ok();
    for (name, schema) in document["components"]["schemas"].as_object().unwrap() {
        for (field, property) in schema["properties"].as_object().into_iter().flatten() {
            let is_described =
                [property].into_iter().chain(items(&property["oneOf"])).any(|it| it["description"].is_string());
            assert!(is_described, "{name}.{field} has no description");
        }
    }
    for union in ["Declaration", "Type", "Pattern"].map(|name| &document["components"]["schemas"][name]) {
        assert!(
            union["discriminator"]["mapping"]
                .as_object()
                .unwrap()
                .values()
                .eq(items(&union["oneOf"]).iter().map(|it| &it["$ref"]))
        );
    }
    for (path, operation) in
        document["paths"].as_object().unwrap().iter().filter_map(|(path, item)| Some((path, item.get("post")?)))
    {
        for (media_type, content) in operation["requestBody"]["content"].as_object().unwrap() {
            for example in content["examples"].as_object().unwrap().values().map(|example| &example["value"]) {
                let body = example.as_str().map_or_else(|| example.to_string(), String::from);
                assert_eq!(server.send(path, &[("content-type", media_type)], body.as_bytes()).status, 200, "{path}");
            }
        }
    }
}

const AWKWARD_NAMES: [&str; 14] = [
    "a'). halt. %",
    "two\nlines",
    "<b>\"é\"</b>",
    "\\",
    ".",
    "[|]",
    "[]",
    "tuple",
    "array_3",
    "$VAR",
    "_",
    ":-",
    "\u{1b}[31m\0",
    "inhabited",
];

/// A type for each awkward name, with a constructor of that name whose field is the next such type.
fn awkward_request() -> Value {
    let declaration = |(index, name): (usize, &&str)| {
        let fields: Vec<Value> = AWKWARD_NAMES
            .get(index + 1)
            .map(|next| json!({ "type": named(next, &[named("int", &[])]) }))
            .into_iter()
            .collect();
        json!({ "kind": "data", "name": name, "params": [name], "constructors": [{ "name": name, "fields": fields, "result": [named("int", &[])] }] })
    };
    let mut request = one_match(named(AWKWARD_NAMES[0], &[named("int", &[])]), &[]);
    request["types"] = AWKWARD_NAMES.iter().enumerate().map(declaration).collect();
    request["matches"][0]["id"] = "\u{1b}]0;title\u{7}\u{9b}".into();
    request
}

#[test]
fn names_stay_names() {
    let server = Server::start();
    let answer = server.post("/check", &awkward_request()).ok();
    let names = std::iter::successors(Some(&answer["matches"][0]["missing"][0]["witness"]["pattern"]), |pattern| {
        pattern["args"].get(0)
    });
    assert!(names.map(|pattern| pattern["name"].as_str().unwrap()).eq(AWKWARD_NAMES));

    let report = server.send(
        "/check",
        &[("accept", "text/plain"), ("x-request-id", "a b")],
        awkward_request().to_string().as_bytes(),
    );
    assert!(
        report.text.contains("not exhaustive") && !report.text.contains(|c: char| c.is_control() && c != '\n'),
        "{:?}",
        report.text
    );
    assert_ne!(report.headers["x-request-id"], "a b");
    assert!(server.post("/clauses", &awkward_request()).text.is_ascii());
}

#[test]
fn clauses_are_readable() {
    let text = Server::start().post_json("/clauses", &read("examples/gadt.json")).text;
    assert!(text.contains("inhabited(tag(int), 'Int').\ninhabited(tag(bool), 'Bool').\n"), "{text}");
    assert!(text.contains("inhabited(option(A), 'Some'(Value1)) :-\n    inhabited(A, Value1).\n"), "{text}");
}

/// Loads `program` in SWI-Prolog, where any warning is a failure, and gives what `goal` prints.
fn swi_prolog(program: &str, goal: &str) -> String {
    let file = tempfile::NamedTempFile::with_suffix(".pl").unwrap();
    std::fs::write(&file, program).unwrap();
    let output = run(Command::new("swipl").args(["-q", "-g", goal, "-t", "halt"]).arg(file.path()), b"");
    assert_eq!(String::from_utf8_lossy(&output.stderr), "", "{program}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "needs swipl; .ci/run runs it"]
fn swi_prolog_answers_the_clauses_as_the_service_does() {
    let (server, source) = (Server::start(), read("examples/harder.ml"));
    let program = server.source("/clauses", &source).text;
    for sum in (0..27).map(|n| [n % 3, n / 3 % 3, n / 9]) {
        let ml = sum.map(|n| format!("zero{}", " succ".repeat(n))).join(", ");
        let prolog = sum.map(|n| format!("{}zero{}", "succ(".repeat(n), ")".repeat(n))).join(",");
        let answer = server.source("/inhabited", &format!("{source} type asked = ({ml}) plus")).ok();
        let own = items(&answer["goals"]).last().unwrap()["witness"]["text"].as_str().unwrap_or("none");
        let other = swi_prolog(&program, &format!("(inhabited(plus({prolog}), W) -> write(W) ; write(none))"));
        assert_eq!(own.replace([' ', '(', ')'], ""), other.replace(['(', ')'], ""));
        assert_eq!(own != "none", sum[0] + sum[1] == sum[2]);
    }
    for case in ["soundness", "proofs", "garrigue"] {
        let declarations: String = read(&format!("tests/cases/{case}.ml")).split("(* expect").next().unwrap().into();
        assert_eq!(
            swi_prolog(&server.source("/clauses?semantics=finite", &declarations).text, "write(loaded)"),
            "loaded"
        );
    }
    let awkward = server.post("/clauses", &awkward_request()).text;
    assert_eq!(swi_prolog(&awkward, "inhabited('a\\'). halt. %'(int), _), write(found)"), "found");
}

#[test]
#[ignore = "needs ocamlc; .ci/run runs it"]
fn the_standard_library_raises_no_alarm() {
    let directory = String::from_utf8(run(Command::new("ocamlc").arg("-where"), b"").stdout).unwrap();
    let (server, mut files, mut exhaustive, mut proved, mut all) = (Server::start(), 0, 0, 0, 0);
    for path in std::fs::read_dir(directory.trim())
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|it| it == "ml"))
    {
        let source = std::fs::read(&path).unwrap();
        let answer = server.send("/check", &[("content-type", "text/plain")], &source).ok();
        assert_eq!(answer["ok"], true, "{path:?}");
        let source = String::from_utf8_lossy(&source);
        let is_expression = |item: &&Value| {
            let [line, column] = ["line", "column"].map(|key| item["location"][key].as_u64().unwrap() as usize - 1);
            let text = &source.lines().nth(line).unwrap()[column..];
            text.starts_with("match") || text.starts_with("function")
        };
        let [checked, skipped] =
            ["matches", "skipped"].map(|key| items(&answer[key]).iter().filter(is_expression).count());
        proved += items(&answer["matches"]).iter().filter(is_expression).filter(|it| it["assumes"].is_null()).count();
        (files, exhaustive, all) = (files + 1, exhaustive + checked, all + checked + skipped);
    }
    println!("of {all} `match` and `function` expressions in {files} files, {exhaustive} are exhaustive");
    println!("and {proved} of those assume nothing");
    assert!(files >= 60 && exhaustive * 100 >= all * 80 && proved * 100 >= all * 70);
}
