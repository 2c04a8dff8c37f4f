//! Every route and command takes the notation, and answers in it.

use serde_json::json;

use crate::command::{command, outcome};
use crate::support::{Server, each, read};

#[test]
fn every_route_takes_it_with_or_without_its_media_type() {
    let server = Server::start();
    for (route, example, key) in [
        ("/check", "shapes", "verdict"),
        ("/exhaustiveness", "shapes", "missing"),
        ("/redundancy", "shapes", "arms"),
        ("/inhabited", "goals", "witness"),
        ("/clauses", "shapes", "inhabited("),
    ] {
        let text = read(&format!("examples/{example}.inhabit"));
        let stated = server.notation(route, &text);
        assert!(stated.status == 200 && stated.text.contains(key), "{route}: {}", stated.text);
        assert_eq!(server.send(route, &[], text.as_bytes()).text, stated.text, "{route}");
    }
    let shallow = server.notation("/inhabited?depth=0", &read("examples/goals.inhabit")).text;
    assert!(shallow.contains("as far as `depth = 2000;`"), "{shallow}");
    server.notation("/inhabited", &read("examples/shapes.inhabit")).refused(422, "unknown_field");
}

#[test]
fn it_is_told_from_ocaml_by_its_first_item() {
    let server = Server::start();
    let syntax = |text: &str| server.send("/check", &[], text.as_bytes()).ok()["syntax"] == "notation";
    for text in [
        "type t = bool; match t { true }",
        "match bool { true }",
        "// a\nclass c;",
        "open enum e {}",
        "@1:1 match int {}",
    ] {
        assert!(syntax(text), "{text}");
    }
    for text in
        ["type t = bool;; let f true = 0", "match f { x } with A -> 0", "class c = object end", "open List let x = 0"]
    {
        assert!(!syntax(text), "{text}");
    }
    for (headers, text) in
        [(&[][..], "match bool { true false }"), (&[("content-type", "text/plain")], "match m: bool { true }")]
    {
        let error = server.send("/check", headers, text.as_bytes()).refused(400, "syntax");
        assert!(error["message"].as_str().unwrap().contains("text/x-inhabit"), "{error}");
    }
}

#[test]
fn texts_are_in_the_notation_for_it_and_on_request() {
    let server = Server::start();
    let text = "enum E { A(char), B { x: bool, y: int }, None } struct P { p: [bool] }
        match E { A('b'..), A(..='`'), B { x: true } } match P { { p: [] | [_, .., true] } }";
    let missing = |reply: crate::support::Reply| {
        let answer = reply.ok();
        [0, 1].map(|index| each(&answer["matches"][index]["missing"], "text").join(", ")).join("; ")
    };
    let notation = "E::None, A('a'), B { x: false }; P::{ p: [_] }, P::{ p: [_, .., false] }";
    let ml = "None, A 'a', B { x = false; _ }; { p = [|_|] }, { p = [|_; ..; false|] }";
    let json = outcome(&mut command(&["convert", "--to", "json"]), text).1;
    assert_eq!(missing(server.notation("/check", text)), notation);
    assert_eq!(missing(server.notation("/check?syntax=ml", text)), ml);
    assert_eq!(missing(server.post_json("/check", &json)), ml);
    assert_eq!(missing(server.post_json("/check?syntax=notation", &json)), notation);
    assert_eq!(missing(server.post_json("/check", &json.replacen('{', r#"{"syntax":"notation","#, 1))), notation);
    server.post_json("/check?syntax=rust", &json).refused(400, "invalid_query");
    for place in [vec![], vec!["--server", &server.address]] {
        let report = outcome(command(&["check", "--syntax", "notation", "-"]).args(place), &json).1;
        assert!(report.contains(" B { x: false },\n") && !report.contains("assert false"), "{report}");
    }
}

#[test]
fn the_command_checks_its_files_wherever_they_are() {
    let (server, folder) = (Server::start(), tempfile::tempdir().unwrap());
    std::fs::write(folder.path().join("a.inhabit"), read("examples/shapes.inhabit")).unwrap();
    std::fs::write(folder.path().join("b.inhabit"), read("examples/goals.inhabit")).unwrap();
    let check = |place: &[&str]| outcome(command(&["check"]).arg(folder.path()).args(place), "");
    let (status, report, _) = check(&[]);
    assert!(status == 1 && report.contains("a.inhabit: 1 match checked") && report.contains("| goal "), "{report}");
    assert_eq!(check(&["--server", &server.address]).1, report);
}

#[test]
fn the_examples_are_the_same_in_both_forms() {
    for example in ["shapes", "goals"] {
        let as_json = |extension| {
            outcome(&mut command(&["convert", "--to", "json", &format!("examples/{example}.{extension}")]), "")
        };
        assert_eq!((as_json("inhabit"), as_json("json").0), (as_json("json"), 0));
    }
}

#[test]
fn what_cannot_be_converted_is_refused_and_nothing_is_printed() {
    let declared = |declaration| json!({ "types": [declaration], "matches": [] }).to_string();
    let one_arm = |pattern| json!({ "keep_going": true, "matches": [{ "scrutinee": { "kind": "unknown" }, "arms": [{ "pattern": pattern }] }] });
    for (input, words) in [
        (declared(json!({ "kind": "class", "name": "A", "variance": ["in"] })), "at /types/0/variance"),
        (declared(json!({ "kind": "abstract", "name": "A", "injective": ["a"] })), "at /types/0/injective/0"),
        (one_arm(json!({ "kind": "array", "items": [], "rest": 1 })).to_string(), "`rest` is 1"),
        (one_arm(json!({ "kind": "anything" })).to_string(), "at /matches/0/arms/0/pattern/kind"),
        ("keep_going = true; match int { `` }".into(), "<stdin>:1:32"),
        ("let f = function _ -> 0".into(), "found `let`"),
    ] {
        let (status, out, error) = outcome(&mut command(&["convert", "--to", "notation"]), &input);
        assert!(status == 2 && out.is_empty() && error.contains(words), "{input}: {error}");
    }
    let (status, _, error) = outcome(&mut command(&["convert", "--to", "json", "examples/harder.ml"]), "");
    assert!(status == 2 && error.contains("OCaml source is not converted"), "{error}");
}
