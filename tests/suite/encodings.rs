//! Input as people send it.

use serde_json::Value;

use crate::support::{Server, named, one_match, read};

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn each_way_of_saving_gives_the_clean_answer() {
    let server = Server::start();
    let source = format!("(* Caf\u{e9} *) {}", read("examples/shapes.ml").replace("-> 0", "-> \"\u{fc}\""));
    let [json, notation] =
        ["json", "inhabit"].map(|it| read(&format!("examples/shapes.{it}")).replace("size", "gr\u{f6}\u{df}e"));
    for (text, own_type) in [(json, "application/json"), (notation, "text/x-inhabit"), (source, "text/plain")] {
        let clean = server.send("/check", &[("content-type", own_type)], text.as_bytes()).ok();
        let (marked, latin1): (_, Vec<u8>) = (format!("\u{feff}{text}"), text.chars().map(|c| c as u8).collect());
        let variants = [
            ("curl's default type", "application/x-www-form-urlencoded".into(), text.clone().into_bytes()),
            ("a charset", format!("{own_type}; charset=\"UTF-8\""), text.clone().into_bytes()),
            ("capitals", own_type.to_uppercase(), text.clone().into_bytes()),
            ("a byte order mark", "application/octet-stream".into(), marked.clone().into_bytes()),
            ("CRLF", own_type.into(), text.replace('\n', "\r\n").into_bytes()),
            ("CR", own_type.into(), text.replace('\n', "\r").into_bytes()),
            ("UTF-16 from PowerShell", "application/x-www-form-urlencoded".into(), utf16(&marked, u16::to_le_bytes)),
            ("UTF-16 under another label", format!("{own_type}; charset=utf-8"), utf16(&marked, u16::to_be_bytes)),
            ("UTF-16 without a mark", own_type.into(), utf16(&text, u16::to_le_bytes)),
            ("Latin-1 by name", format!("{own_type}; charset=iso-8859-1"), latin1.clone()),
        ];
        for (name, content_type, body) in variants {
            assert_eq!(server.send("/check", &[("content-type", &content_type)], &body).ok(), clean, "{name}");
        }
        let unnamed = server.send("/check", &[("content-type", own_type)], &latin1);
        if own_type == "text/plain" {
            assert_eq!(unnamed.ok(), clean);
        } else {
            let line = 1 + text.lines().position(|line| !line.is_ascii()).unwrap();
            assert_eq!(unnamed.refused(400, "encoding")["location"]["line"], line);
        }
    }
}

#[test]
fn a_comment_in_the_notation_may_be_in_any_code_page() {
    let answer = Server::start().send("/check", &[], b"// Caf\xe9 \x93\x85\x94\r\nmatch bool { true /* \xfc */ }").ok();
    assert_eq!(answer["matches"][0]["missing"][0]["text"], "false");
}

#[test]
fn a_latin1_character_is_its_byte() {
    let answer = Server::start()
        .send(
            "/check",
            &[],
            b"let f = function '\xe9', _ -> 0 | '\\233', _ -> 1 | _, \"\xe9\" -> 2 | _, \"\\233\" -> 3",
        )
        .ok();
    assert_eq!(
        crate::support::each(&answer["matches"][0]["arms"], "verdict"),
        ["useful", "redundant", "useful", "redundant"]
    );
}

#[test]
fn a_no_break_space_is_named() {
    let error = Server::start().source("/check", "let f =\u{a0}function _ -> ()").refused(400, "syntax");
    assert!(error["message"].as_str().unwrap().contains("U+00A0"), "{error}");
}

#[test]
fn null_is_absent() {
    let server = Server::start();
    let with_nulls = r#"{"semantics":null,"guards_retry":null,"explain":null,"limits":{"depth":null},"types":[
        {"kind":"data","name":"t","params":null,"open":null,"constructors":[{"name":"A","fields":null,"result":null}]}],
        "matches":[{"id":null,"scrutinee":{"kind":"named","name":"t","args":null},
        "arms":[{"guard":null,"pattern":{"kind":"constructor","name":"A","args":null,"fields":null,"type":null}}]}]}"#;
    assert_eq!(server.post_json("/check", with_nulls).ok()["ok"], Value::Bool(true));
    server.post_json("/check", r#"{"matches":null}"#).refused(422, "missing_field");
}

#[test]
fn what_cannot_be_read_is_named() {
    let (server, json) = (Server::start(), read("examples/shapes.json"));
    let message = |headers: &[(&str, &str)], body: &[u8], code| {
        server.send("/check", headers, body).refused(400, code)["message"].to_string()
    };
    assert!(message(&[("content-type", "text/plain; charset=klingon")], b"", "encoding").contains("klingon"));
    assert!(message(&[], b"\x1f\x8b", "encoding").contains("gzip"));
    let compressed = server.send("/check", &[("content-encoding", "gzip")], b"\x1f\x8b");
    compressed.refused(415, "content_encoding");
    assert_eq!(compressed.headers["accept-encoding"], "identity");
    assert!(message(&[], b"\xff\xfe\0\0{\0\0\0", "encoding").contains("UTF-32"));
    assert!(message(&[("content-type", "text/plain")], json.as_bytes(), "syntax").contains("application/json"));
}

/// A match on `int` whose first arm is `first` and whose second is the number `second`, each as JSON text.
fn two_integers(first: &str, second: &str) -> String {
    let arm = |value| format!(r#"{{"pattern":{{"kind":"integer","value":{value}}}}}"#);
    let types = r#"[{"kind":"integer","name":"n"}]"#;
    let arms = [first, second].map(arm).join(",");
    format!(r#"{{"types":{types},"matches":[{{"scrutinee":{{"kind":"named","name":"n"}},"arms":[{arms}]}}]}}"#)
}

#[test]
fn a_whole_number_is_read_exactly_however_it_is_written() {
    let server = Server::start();
    for (written, value) in [
        ("1e2", "100"),
        ("100.00", "100"),
        ("-1.25E+2", "-125"),
        ("1000e-1", "100"),
        ("0.001e3", "1"),
        ("-0.0", "0"),
        ("0e99999999999999999999", "0"),
        ("9.007199254740993e15", "9007199254740993"),
        ("3.40282366920938463463374607431768211455e38", "340282366920938463463374607431768211455"),
    ] {
        let answer = server.post_json("/check", &two_integers(written, value)).ok();
        assert_eq!(answer["matches"][0]["arms"][1]["verdict"], "redundant", "{written}");
    }
    for written in ["1e-1", "1.5", "1.0000000000000000000001", "1e39", "1e99999999999999999999", "1e-999", "\"1e2\""] {
        server.post_json("/check", &two_integers(written, "0")).refused(422, "invalid_value");
    }
    let with_depth = |depth| server.post_json("/check", &format!(r#"{{"limits":{{"depth":{depth}}},"matches":[]}}"#));
    assert_eq!(
        ["1e2", "5.0", "1e400", "-1", "1.0000000000000000000001"].map(|depth| with_depth(depth).status),
        [200, 200, 200, 422, 422]
    );
}

#[test]
fn a_lone_surrogate_is_located() {
    let server = Server::start();
    for (key, escape) in [("name", r"\ud800"), ("value", r"\uD800"), ("value", r"\udc00"), ("value", r"\ud800\u0041")] {
        let error =
            server.post_json("/check", &format!("{{\n\n\"{key}\":\n  \"é{escape}\"\n}}")).refused(400, "syntax");
        assert!(error["message"].as_str().unwrap().contains("lone surrogate"), "{error}");
        assert_eq!([&error["location"]["line"], &error["location"]["column"]], [4, 5], "{key}: {escape}");
    }
}

#[test]
fn a_report_holds_nothing_that_steers_a_terminal() {
    let server = Server::start();
    let steering = "\u{1b}\u{85}\u{9b}\u{61c}\u{200b}\u{200e}\u{200f}\u{2028}\u{2029}\u{202e}\u{2066}\u{feff}";
    let mut request = one_match(named("bool", &[]), &[]);
    request["matches"][0]["id"] = steering.into();
    for request in [request, one_match(named(steering, &[]), &[])] {
        let report = server.send("/check", &[("accept", "text/plain")], request.to_string().as_bytes()).text;
        assert!(report.starts_with("error") && !report.contains(|c| steering.contains(c)), "{report:?}");
    }
}
