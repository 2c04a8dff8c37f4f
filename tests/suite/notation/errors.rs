//! Bad notation gets a located error.

use serde_json::Value;

use crate::support::{Server, items, read};

/// The text at `location`.
fn text_at(text: &str, location: &Value) -> String {
    let offset = |line: &str, column: &str| {
        let [line, column] = [line, column].map(|key| location[key].as_u64().expect("it is located") as usize - 1);
        text.split_inclusive('\n').take(line).map(|line| line.chars().count()).sum::<usize>() + column
    };
    text.chars().take(offset("end_line", "end_column")).skip(offset("line", "column")).collect()
}

#[test]
fn each_fault_marks_its_own_text() {
    let server = Server::start();
    for (text, code, marked, words) in [
        (" \n", "syntax", " ", "the input is empty"),
        ("enmu A {}", "syntax", "enmu", "did you mean `enum`?"),
        ("sealed interface A {}", "syntax", "sealed", "`permits`"),
        ("trait A {}", "syntax", "trait", "`abstract class`"),
        ("record A(int x) {}", "syntax", "record", "`final class`"),
        ("switch (a) {}", "syntax", "switch", "`match`"),
        ("enum A<T> {}", "syntax", "T", "starts with a quote"),
        ("enum A { B C }", "syntax", "C", "expected `,` or `}`"),
        ("enum A { B -> Z }", "syntax", "Z", "expected `A`"),
        ("open class A;", "syntax", "open class", "cannot stand before"),
        ("final class A permits B;", "syntax", "permits", "permits no others"),
        ("opaque A\n\n// end", "syntax", "\n", "expected `;` after this"),
        ("integer A = 0.5..;", "syntax", "0.5..", "needs integers"),
        ("/* é", "syntax", "/*", "does not end"),
        ("match string { \"é\n\" }", "syntax", "\"é", "not closed on its line"),
        ("match string { \"\\u{D800}\" }", "syntax", "\\", "unknown escape"),
        ("match string { “a” }", "syntax", "“", "curly quote"),
        ("match string { \u{1b} }", "syntax", "\u{1b}", "U+001B"),
        ("match string { 'ab' }", "syntax", "'ab'", "double quotes"),
        ("match int { 1..5 }", "syntax", "1..5", "`..=`"),
        ("match int { 1..=5.0 }", "syntax", "1..=5.0", "the other a float"),
        ("match int { _ => 0 }", "syntax", "0", "has no body"),
        ("match int { _ if n > 0 }", "syntax", "n", "`guard`"),
        ("match A { B(..) }", "syntax", "..", "write `_`"),
        ("match A { B { x: _, .. } }", "syntax", ".", "without `..`"),
        ("match A { [.., _, ..] }", "syntax", "..", "only one"),
        ("match A { is B<int> }", "syntax", "<", "ignores them"),
        ("match A { _, given _; }", "syntax", "given", "before the first arm"),
        ("match A { (_ @1:1) @2:2 }", "syntax", "@2:2", "a span already"),
        ("match A { _ @4294967296:1 }", "syntax", "4", "a span such as"),
        ("match int { 1e999 }", "invalid_value", "1e999", "too large"),
        (
            "match int { 0x1_0000_0000_0000_0000_0000_0000_0000_0000, }",
            "invalid_value",
            "0x1_0000_0000_0000_0000_0000_0000_0000_0000",
            "too large",
        ),
        ("depth = -1;", "syntax", "-", "a whole number"),
        ("lints = true; lints = false;", "duplicate_field", "lints", "twice"),
        ("goal int;", "unknown_field", "g", "/inhabited"),
        // These are found by later stages, which know only pointers.
        ("enum A { `` }", "invalid_value", "``", "cannot be empty"),
        ("/* é */ opaque A; opaque `A`;", "duplicate_name", "`A`", "`A`"),
        ("enum A { B(int, x: (boool, int) -> int) }", "unknown_type", "boool", "did you mean `bool`?"),
        ("enum A<'T> { B -> A<[list]> }", "wrong_arity", "list", "`list`"),
        ("class A permits B, C; class B extends A;", "unknown_type", "C", "`C`"),
        ("type A = int | 'T<int>;", "unknown_variable", "'T", "`T`"),
        ("match int where int = Int {}", "unknown_type", "Int", "`Int`"),
        ("match (int, option<bool>) {\n  (1, None | not Some(true & 2)),\n}", "type_mismatch", "2", "type `bool`"),
        ("match list<[int]> { given 1; }", "type_mismatch", "1", "type `list<[int]>`"),
        ("match option<int> { Some(x) }", "type_mismatch", "x", "`var x`"),
        ("enum A { B } match A { A.B }", "unknown_constructor", "A.B", "`A::B`"),
        ("class A(x: int); match A { A(_) }", "unknown_constructor", "A(_)", "`is A`"),
        ("match bool { other }", "unknown_constructor", "other", "`var other`"),
        ("struct P { `a/b`: int } match P { { `a/b`: \"s\" } }", "type_mismatch", "\"s\"", "type `int`"),
        ("struct P { x: int } match P { { x: 1, x: 2 } }", "duplicate_field", "2", "twice"),
        ("complete bool { true, view f: Nope = _ }", "unknown_type", "Nope", "`Nope`"),
    ] {
        let answer = server.notation("/check", text).json();
        let error = &answer["errors"][0];
        assert_eq!(
            (error["code"].as_str(), &*text_at(text, &error["location"])),
            (Some(code), marked),
            "{text}: {error}"
        );
        assert!(error["message"].as_str().unwrap().contains(words), "{text}: {error}");
    }
}

#[test]
fn findings_mark_their_own_text() {
    let text = "lints = true; keep_going = true;
        match int { /* é */ 0..=5 if guard, 5..=9 | (7 | 8), _ => unreachable } match bool { 3 }";
    let answer = Server::start().notation("/check", text).ok();
    let (report, faulty) = (&answer["matches"][0], &answer["matches"][1]);
    let marked = |list: &Value| items(list).iter().map(|it| text_at(text, &it["location"])).collect::<Vec<_>>();
    assert_eq!(marked(&report["arms"]), ["0..=5 if guard", "5..=9 | (7 | 8)", "_ => unreachable"]);
    assert_eq!(marked(&report["arms"][1]["unused_alternatives"]), ["7 | 8"]);
    assert_eq!(marked(&report["lints"]), ["5..=9"]);
    assert_eq!(marked(&faulty["errors"]), ["3"]);
    assert_eq!(text_at(text, &faulty["location"]), "match bool { 3 }");
}

#[test]
fn a_callers_span_comes_back() {
    let error = Server::start().notation("/check", r#"match bool { @"a.toy":7:3 0 }"#).refused(422, "type_mismatch");
    assert_eq!(error["location"]["span"], serde_json::json!({ "file": "a.toy", "line": 7, "column": 3 }));
}

#[test]
fn depth_and_size_are_limited() {
    let (server, small) = (Server::with(&["--max-nesting", "5000"]), Server::with(&["--max-source-steps", "4000"]));
    let nested = |open: &str, inner, close: &str, levels| open.repeat(levels) + inner + &close.repeat(levels);
    let deepest =
        |levels| format!("match {} {{ {} }}", nested("option<", "int", ">", 4_999), nested("Some(", "1", ")", levels));
    assert_eq!(server.notation("/redundancy", &deepest(4_999)).ok()["ok"], true);
    assert_eq!(server.notation("/check", &deepest(5_000)).refused(422, "too_deep")["location"]["line"], 1);
    for open in ["(", "[", "not ", "{ a: ", "_ | _ & (", "view f: int = ", "or("] {
        server.notation("/check", &format!("match int {{ {}", open.repeat(200_000))).refused(422, "too_deep");
    }
    for open in ["(", "[", "a<", "a -> ", "forall<'a> ", "a | a & (", "'f<"] {
        server.notation("/check", &format!("match {}", open.repeat(200_000))).refused(422, "too_deep");
    }
    let arms = |count| format!("match int {{ {} }}", "_,".repeat(count));
    assert_eq!([450, 550].map(|count| small.notation("/exhaustiveness", &arms(count)).status), [200, 413]);
}

/// The fuzzer does this for longer.
#[test]
fn damaged_text_is_answered_or_located() {
    let (checker, mut rng, mut answered) = (inhabit::Checker::new(), fastrand::Rng::with_seed(1), 0);
    let samples = ["shapes", "sealed", "recipes/synonym", "recipes/family", "recipes/float-range"];
    let samples = samples.map(|name| Vec::from_iter(read(&format!("examples/{name}.inhabit")).chars()));
    let junk: Vec<char> = "(){}[]<>,;:|&=.'\"`\\@-_0é\n/*".chars().collect();
    for round in 0..3_000 {
        let mut text = samples[round % samples.len()].clone();
        let (at, from) = (rng.usize(..text.len() - 8), rng.usize(..text.len() - 8));
        let new =
            if rng.bool() { text[from..from + rng.usize(..8)].to_vec() } else { vec![junk[rng.usize(..junk.len())]] };
        text.splice(at..at + rng.usize(..8), new);
        let text = String::from_iter(text);
        match checker.check_notation(&text) {
            Ok(_) => answered += 1,
            Err(problem) => {
                assert!(problem.errors().iter().all(|it| it.location.pointer().is_none()), "{text}: {problem}")
            }
        }
    }
    assert!((50..2_500).contains(&answered), "{answered}");
}
