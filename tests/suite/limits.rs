//! Each limit on both sides, and inputs that are built to be costly.

use std::io::Write;
use std::net::TcpStream;
use std::process::Command;

use serde_json::{Value, json};

use crate::support::{BINARY, ENDLESS, Reply, Server, each, items, named, one_match, read, read_all};

#[track_caller]
fn names_its_flag(reply: Reply, status: u16, code: &str, flag: &str) {
    assert!(reply.refused(status, code)["message"].as_str().unwrap().contains(flag), "{}", reply.text);
}

/// A match whose one pattern, and its type, nest `depth` deep.
fn nested_json(depth: usize) -> String {
    let nest = |open: &str, leaf: &str| format!("{}{leaf}{}", open.repeat(depth - 1), "]}".repeat(depth - 1));
    let ty = nest(r#"{"kind":"named","name":"option","args":["#, r#"{"kind":"named","name":"int"}"#);
    let pattern = nest(r#"{"kind":"constructor","name":"Some","args":["#, r#"{"kind":"any"}"#);
    format!(r#"{{"matches":[{{"scrutinee":{ty},"arms":[{{"pattern":{pattern}}}]}}]}}"#)
}

#[test]
fn body_size() {
    let server = Server::start();
    let padded = |length: usize| format!("{}{{\"matches\":[]}}", " ".repeat(length - 14));
    server.post_json("/check", &padded(16 << 20)).ok();
    names_its_flag(server.post_json("/check", &padded((16 << 20) + 1)), 413, "body_too_large", "--max-body");
}

#[test]
fn body_size_without_a_length_and_from_the_environment() {
    let server = Server::spawn(Command::new(BINARY).args(["serve", "--workers", "1"]).env("INHABIT_MAX_BODY", "10"));
    for (size, status) in [(10, "200"), (11, "413")] {
        let mut stream = TcpStream::connect(&server.address).unwrap();
        let head = "POST /check HTTP/1.1\r\nhost: test\r\nconnection: close\r\ntransfer-encoding: chunked";
        write!(stream, "{head}\r\n\r\n{size:x}\r\n{:size$}\r\n0\r\n\r\n", "type t").unwrap();
        assert!(read_all(stream).starts_with(&format!("HTTP/1.1 {status}")));
    }
}

#[test]
fn nesting() {
    for (server, limit) in [(Server::start(), 2_500), (Server::with(&["--max-nesting", "5000"]), 5_000)] {
        assert_eq!(
            server.post_json("/check?explain=true", &nested_json(limit)).ok()["matches"][0]["verdict"],
            "non_exhaustive"
        );
        names_its_flag(server.post_json("/check", &nested_json(limit + 1)), 422, "too_deep", "--max-nesting");
        let list = |length: usize| format!("let f = function [{}] -> ()", "0;".repeat(length));
        assert_eq!(server.source("/check", &list(limit - 2)).ok()["matches"][0]["verdict"], "non_exhaustive");
        names_its_flag(server.source("/check", &list(limit + 1)), 422, "too_deep", "--max-nesting");
    }
}

#[test]
fn source_work() {
    let (server, line) = (Server::with(&["--max-source-steps", "20000"]), "let f x = match x with 0 -> 1 | _ -> 2\n");
    assert_eq!(items(&server.source("/check", &line.repeat(100)).ok()["matches"]).len(), 100);
    names_its_flag(server.source("/check", &line.repeat(2_000)), 413, "body_too_large", "--max-source-steps");
}

#[test]
fn ceilings_cap_what_a_request_asks_for() {
    let harder = read("examples/harder.ml");
    let verdict = |flags: &[&str], query: &str| {
        Server::with(flags).source(&format!("/check?{query}"), &harder).ok()["matches"][0].take()
    };
    assert_eq!(verdict(&["--max-depth", "2"], "depth=99999999999999999999999")["verdict"], "exhaustive");
    assert!(verdict(&["--max-depth", "1"], "depth=2")["limit"]["message"].as_str().unwrap().contains("--max-depth"));
    assert_eq!(verdict(&["--max-steps", "1000"], "steps=5000")["verdict"], "exhaustive");
    assert!(
        verdict(&["--max-steps", "20"], "steps=5000")["limit"]["message"].as_str().unwrap().contains("--max-steps")
    );

    let server = Server::with(&["--max-missing", "3"]);
    for (declaration, is_complete) in [("A | B | C | D", true), ("A | B | C | D | E", false)] {
        let report = server
            .source("/check?missing=9", &format!("type t = {declaration} let f = function A -> ()"))
            .ok()["matches"][0]
            .take();
        assert_eq!(
            (each(&report["missing"], "text"), &report["missing_complete"]),
            (vec!["B", "C", "D"], &json!(is_complete))
        );
    }
}

#[test]
fn the_work_of_a_request() {
    let server = Server::with(&["--max-request-steps", "50000"]);
    let again = "let again : (z * int) walk option -> unit = function None -> ()\n".repeat(3);
    let answer = server.source("/check?steps=30000", &format!("{ENDLESS}{again}let easy = function true -> ()")).ok();
    let limits: Vec<&Value> = items(&answer["matches"]).iter().map(|report| &report["limit"]["name"]).collect();
    assert_eq!(json!(limits), json!(["steps", "steps", "request_steps", "request_steps", null]));
    assert_eq!(answer["matches"][4]["verdict"], "non_exhaustive");
}

#[test]
fn an_endless_goal_leaves_the_other_questions_their_answers() {
    let source =
        format!("{ENDLESS}let f : bool * (z * int) walk option -> unit = function true, None -> () | true, None -> ()");
    let report = Server::start().source("/check?steps=100000", &source).ok()["matches"][1].take();
    assert_eq!(
        (&report["verdict"], each(&report["arms"], "verdict")),
        (&json!("non_exhaustive"), vec!["useful", "redundant"])
    );
    assert_eq!(each(&report["missing"], "status"), ["inhabited", "unknown"]);
    assert!(report["stats"]["steps"].as_u64().unwrap() <= 100_000);
}

#[test]
fn answer_size() {
    let request = read("examples/shapes.json");
    let length = Server::start().post_json("/check", &request).text.len();
    Server::with(&["--max-answer", &length.to_string()]).post_json("/check", &request).ok();
    let server = Server::with(&["--max-answer", &(length - 1).to_string()]);
    for route in ["/check", "/clauses"] {
        names_its_flag(server.post_json(route, &request), 413, "answer_too_large", "--max-answer");
    }
}

#[test]
fn types_that_double_cost_little() {
    let server = Server::start();
    let doubled = |base: &str| {
        (1..=60).fold(format!("type _ t = A : int t type d0 = {base}\n"), |text, n| {
            format!("{text}type d{n} = d{0} * d{0}\n", n - 1)
        })
    };
    for (base, verdict) in [("int", "non_exhaustive"), ("int t", "non_exhaustive"), ("bool t", "exhaustive")] {
        let source =
            format!("{}type 'a box = Box of 'a let f : d60 box option -> unit = function None -> ()", doubled(base));
        let report = server.source("/check?explain=true", &source).ok()["matches"][0].take();
        assert_eq!(report["verdict"], verdict);
        assert!(report["stats"]["steps"].as_u64().unwrap() < 200_000, "{}", report["stats"]);
        assert!(server.source("/clauses", &source).text.len() < 20_000);
    }
    let squared = (1..=60)
        .fold("type 'a d0 = 'a * 'a\n".to_owned(), |text, n| format!("{text}type 'a d{n} = 'a d{0} d{0}\n", n - 1));
    server.source("/check", &squared).refused(422, "too_deep");

    let growing =
        "type _ g = End : int g | Grow : ('a * 'a) g -> 'a g  let f : bool g option -> unit = function None -> ()";
    assert_eq!(server.source("/check?semantics=finite", growing).ok()["matches"][0]["verdict"], "exhaustive");
}

#[test]
fn hostile_input_is_refused_or_answered() {
    let server = Server::start();
    let deep =
        |open: &str, middle: &str, close: &str| format!("{}{middle}{}", open.repeat(200_000), close.repeat(200_000));
    server.post_json("/check", &nested_json(100_000)).refused(422, "too_deep");
    server.post_json("/check", &"[".repeat(100_000)).refused(422, "too_deep");
    server.source("/check", &format!("let f = function {} -> ()", deep("Some (", "_", ")"))).refused(422, "too_deep");
    server.source("/check", &format!("type t = {}", deep("", "int", " list"))).refused(422, "too_deep");
    server.source("/check", &format!("let x = {}", deep("[", "", "]"))).refused(422, "too_deep");
    server.source("/check", &format!("let x = {}", deep("if c then 0 else ", "1", ""))).refused(413, "body_too_large");
    // The strings hide the depth of these comments from a count of brackets.
    server.source("/check", &deep("(* \")\" ", "", "*)")).ok();
    server.source("/check", &"(*".repeat(8 << 20)).refused(413, "body_too_large");
    let mut rng = fastrand::Rng::with_seed(1);
    server
        .send("/check", &[("content-type", "text/plain")], &(0..16 << 20).map(|_| rng.u8(32..127)).collect::<Vec<_>>())
        .refused(400, "syntax");
    let signatures = (1..60).fold("module type S0 = sig type t end\n".to_owned(), |text, n| {
        format!("{text}module type S{n} = sig module A : S{0} module B : S{0} end\n", n - 1)
    });
    server.source("/check", &format!("{signatures}module F (X : S59) = struct end")).refused(413, "body_too_large");

    let mut cycle = one_match(named("a", &[]), &[]);
    cycle["types"] = json!([{ "kind": "alias", "name": "a", "type": named("b", &[]) }, { "kind": "alias", "name": "b", "type": named("a", &[]) }]);
    server.post("/check", &cycle).refused(422, "alias_cycle");
    assert_eq!(server.source("/check", &read("examples/harder.ml")).ok()["ok"], true);
}

/// Scryer aborts the process if a term overflows its stack.
#[test]
fn the_longest_and_deepest_questions_reach_prolog_safely() {
    let server = Server::start();
    let tag = json!({ "kind": "data", "name": "tag", "params": ["a"], "constructors": [{ "name": "A", "result": [named("int", &[])] }] });
    let wide = |width: usize| {
        let mut request =
            one_match(named("tag", &[json!({ "kind": "tuple", "items": vec![named("int", &[]); width] })]), &[]);
        request["types"] = json!([tag]);
        server.post("/check", &request).ok()["matches"][0].take()
    };
    assert_eq!(wide(340_000)["verdict"], "exhaustive");
    assert_eq!(wide(360_000)["limit"]["name"], "size");

    // Each `Refl` ties one type of 2,000 levels to the bottom of the next.
    let vars: String = (0..=100).map(|n| format!(" a{n}")).collect();
    let links: String = (0..100).map(|n| format!("(a{n}, a{} tall) eq * ", n + 1)).collect();
    let source = format!(
        "type (_, _) eq = Refl : ('a, 'a) eq type _ tag = A : int tag type 'a tall = 'a{}
         let f : type{vars}. {links}a0 tag -> unit = function {}_ -> .",
        " list".repeat(2_000),
        "Refl, ".repeat(100)
    );
    assert_eq!(server.source("/redundancy", &source).ok()["matches"][0]["arms"][0]["verdict"], "refuted");
}
