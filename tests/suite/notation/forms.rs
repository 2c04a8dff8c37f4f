//! Each form beside its JSON, so that the reader and the writer cannot share a mistake.

use std::sync::LazyLock;

use inhabit::Checker;
use serde_json::{Value, json};

use crate::support::{any, tuple};

static CHECKER: LazyLock<Checker> = LazyLock::new(Checker::new);

fn to_json(notation: &str) -> Value {
    let json = CHECKER.notation_to_json(notation).unwrap_or_else(|problem| panic!("{notation}: {problem}"));
    serde_json::from_str(&json).unwrap()
}

#[track_caller]
fn mirrors(notation: &str, json: &Value) {
    assert_eq!(&to_json(notation), json, "{notation}");
    assert_eq!(CHECKER.json_to_notation(&json.to_string()).unwrap().trim_end(), notation);
}

fn ty(name: &str) -> Value {
    json!({ "kind": "named", "name": name })
}

fn var(name: &str) -> Value {
    json!({ "kind": "var", "name": name })
}

fn ctor(name: &str) -> Value {
    json!({ "kind": "constructor", "name": name })
}

#[test]
fn types() {
    let [a, b, c] = ["A", "B", "C"].map(ty);
    let of = |kind: &str, items: &[&Value]| json!({ "kind": kind, "items": items });
    let function = |from: &Value, to: &Value| json!({ "kind": "function", "from": from, "to": to });
    let forall = json!({ "kind": "forall", "vars": ["T", "U"], "body": function(&a, &b) });
    for (notation, json) in [
        ("M.t<A, 'T>", json!({ "kind": "named", "name": "M.t", "args": [a, var("T")] })),
        ("`never`", ty("never")),
        ("'`'a`", var("'a")),
        ("()", tuple(&[])),
        ("(A,)", of("tuple", &[&a])),
        ("(A, B)", of("tuple", &[&a, &b])),
        ("[A]", json!({ "kind": "array", "item": a })),
        ("[A; 0]", json!({ "kind": "array", "item": a, "length": 0 })),
        ("\"up\"", json!({ "kind": "literal", "value": "up" })),
        ("-1", json!({ "kind": "literal", "value": -1 })),
        ("false", json!({ "kind": "literal", "value": false })),
        ("'F<A>", json!({ "kind": "apply", "head": var("F"), "args": [a] })),
        ("(A)<>", json!({ "kind": "apply", "head": a, "args": [] })),
        ("unknown", json!({ "kind": "unknown" })),
        ("never", of("union", &[])),
        ("union(A)", of("union", &[&a])),
        ("intersection(A)", of("intersection", &[&a])),
        ("A | B & C", of("union", &[&a, &of("intersection", &[&b, &c])])),
        ("(A | B) & C", of("intersection", &[&of("union", &[&a, &b]), &c])),
        ("(A | B) | C", of("union", &[&of("union", &[&a, &b]), &c])),
        ("A | B -> B -> C", function(&of("union", &[&a, &b]), &function(&b, &c))),
        ("(A -> B) -> C", function(&function(&a, &b), &c)),
        ("forall<'T, 'U> A -> B", forall.clone()),
        ("(forall<'T, 'U> A -> B) -> C", function(&forall, &c)),
    ] {
        mirrors(&format!("goal {notation};"), &json!({ "goals": [{ "type": json }] }));
    }
}

#[test]
fn patterns() {
    let [p, q, r] = ["P", "Q", "R"].map(ctor);
    let (or, and) = (json!({ "kind": "or", "alternatives": [p, q] }), json!({ "kind": "and", "patterns": [q, r] }));
    let span = json!({ "line": 3, "column": 1, "end_column": 9 });
    for (notation, json) in [
        ("_", any()),
        ("var x", json!({ "kind": "any", "name": "x" })),
        ("red", ctor("red")),
        ("`_`", ctor("_")),
        ("`::`(P, _)", json!({ "kind": "constructor", "name": "::", "args": [p, any()] })),
        ("T::C { x: P }", json!({ "kind": "constructor", "name": "C", "type": "T", "fields": { "x": p } })),
        ("C {}", json!({ "kind": "constructor", "name": "C", "fields": {} })),
        ("{ x: P, `a/b`: Q }", json!({ "kind": "record", "fields": { "x": p, "a/b": q } })),
        ("T::{}", json!({ "kind": "record", "type": "T", "fields": {} })),
        ("is C(P) { x: Q }", json!({ "kind": "is", "type": "C", "args": [p], "fields": { "x": q } })),
        ("(P,)", json!({ "kind": "tuple", "items": [p] })),
        ("[]", json!({ "kind": "array", "items": [] })),
        ("[P, .., Q]", json!({ "kind": "array", "items": [p, q], "rest": 1 })),
        ("[.., ..=5]", json!({ "kind": "array", "items": [{ "kind": "range", "max": 5 }], "rest": 0 })),
        ("-7", json!({ "kind": "integer", "value": -7 })),
        (&u128::MAX.to_string(), json!({ "kind": "integer", "value": u128::MAX.to_string() })),
        ("-2..=9", json!({ "kind": "range", "min": -2, "max": 9 })),
        ("1..", json!({ "kind": "range", "min": 1 })),
        ("range()", json!({ "kind": "range" })),
        ("5e-324", json!({ "kind": "float", "value": 5e-324 })),
        ("1.0..=1e21", json!({ "kind": "float_range", "min": 1.0, "max": 1e21 })),
        ("float_range()", json!({ "kind": "float_range" })),
        (r#""é\"'\\\n\u{1b}\u{202e}""#, json!({ "kind": "string", "value": "é\"'\\\n\u{1b}\u{202e}" })),
        ("\"http\" + _", json!({ "kind": "prefix", "value": "http" })),
        ("not force P", json!({ "kind": "not", "pattern": { "kind": "force", "pattern": p } })),
        ("view `n > 0`: A = (P | Q)", json!({ "kind": "view", "name": "n > 0", "type": ty("A"), "pattern": or })),
        ("not P & Q", json!({ "kind": "and", "patterns": [{ "kind": "not", "pattern": p }, q] })),
        ("(P | Q) | Q & R", json!({ "kind": "or", "alternatives": [or, and] })),
        ("or(P)", json!({ "kind": "or", "alternatives": [p] })),
        ("and()", json!({ "kind": "and", "patterns": [] })),
        ("(not P) @3:1-_:9", json!({ "kind": "not", "pattern": p, "span": span })),
        ("not _ @3:1-_:9", json!({ "kind": "not", "pattern": { "kind": "any", "span": span } })),
    ] {
        let request = json!({ "matches": [{ "scrutinee": ty("A"), "arms": [{ "pattern": json }] }] });
        mirrors(&format!("match A {{\n  {notation},\n}}"), &request);
    }
}

#[test]
fn declarations() {
    let (a, t) = (ty("A"), var("T"));
    let fields = json!([{ "type": a, "strict": true }, { "name": "x", "type": t, "strict": false, "indirect": true }]);
    let constructors = json!([{ "name": "B", "fields": fields }, { "name": "C", "result": [a] }]);
    for (notation, mut json) in [
        ("enum D {}", json!({ "kind": "data", "constructors": [] })),
        (
            "open enum D<'T> { B(strict A, x: lazy indirect 'T), C -> D<A> }",
            json!({ "kind": "data", "params": ["T"], "constructors": constructors, "open": true }),
        ),
        (
            "newtype may_alias enum D { B { x: A } -> D }",
            json!({ "kind": "data", "newtype": true, "may_alias": true,
                    "constructors": [{ "name": "B", "fields": [{ "name": "x", "type": a }], "result": [] }] }),
        ),
        ("may_alias struct D {}", json!({ "kind": "record", "fields": [], "may_alias": true })),
        ("class D;", json!({ "kind": "class" })),
        ("final class D(A);", json!({ "kind": "class", "permits": [], "fields": [{ "type": a }] })),
        (
            "abstract exclusive class D<out 'T, 'U, in 'V> extends A, B permits E, F;",
            json!({ "kind": "class", "params": ["T", "U", "V"], "variance": ["out", "exact", "in"], "abstract": true,
                    "exclusive": true, "extends": [a, ty("B")], "permits": ["E", "F"] }),
        ),
        ("type D<'T> = 'T;", json!({ "kind": "alias", "params": ["T"], "type": t })),
        (
            "open family D<'T> { D<A> = 'T }",
            json!({ "kind": "family", "params": ["T"], "equations": [{ "args": [a], "type": t }], "open": true }),
        ),
        ("family D { D = A }", json!({ "kind": "family", "params": [], "equations": [{ "args": [], "type": a }] })),
        ("opaque D<'T>;", json!({ "kind": "opaque", "params": ["T"] })),
        ("abstract type D<'T, injective 'U>;", json!({ "kind": "abstract", "params": ["T", "U"], "injective": ["U"] })),
        ("integer D;", json!({ "kind": "integer" })),
        (
            "chars D = ..=5 | 7.. | ..;",
            json!({ "kind": "integer", "chars": true, "ranges": [{ "max": 5 }, { "min": 7 }, {}] }),
        ),
    ] {
        json["name"] = "D".into();
        mirrors(notation, &json!({ "types": [json], "matches": [] }));
    }
}

#[test]
fn options_and_matches() {
    let notation = r#"semantics = lazy;
syntax = ml;
guards_retry = true;
explain = true;
keep_going = true;
lints = true;
depth = 1;
steps = 2;
missing = 3;

complete A { P, Q }

@"a.toy":1:2-3:4 match `f x`: A where 'T = A, A = 'T {
  given P;
  @5:6 -1 if guard,
  Q => unreachable,
}"#;
    let arms = json!([
        { "pattern": { "kind": "integer", "value": -1 }, "guard": true, "span": { "line": 5, "column": 6 } },
        { "pattern": ctor("Q"), "refutation": true },
    ]);
    let json = json!({
        "semantics": "lazy", "syntax": "ml", "guards_retry": true, "explain": true, "keep_going": true, "lints": true,
        "limits": { "depth": 1, "steps": 2, "missing": 3 },
        "complete": [{ "type": ty("A"), "patterns": [ctor("P"), ctor("Q")] }],
        "matches": [{
            "id": "f x", "scrutinee": ty("A"), "given": ctor("P"), "arms": arms,
            "equations": [{ "left": var("T"), "right": ty("A") }, { "left": ty("A"), "right": var("T") }],
            "span": { "file": "a.toy", "line": 1, "column": 2, "end_line": 3, "end_column": 4 },
        }],
    });
    mirrors(notation, &json);
    mirrors("// This request asks nothing.", &json!({ "matches": [] }));
}

#[test]
fn other_spellings_mean_the_same() {
    for (other, plain) in [
        ("match/**/A{((P)),// }\n'a'..='\\u{1F600}',-0xf_F,1_0,C(),}", "match A { P, 97..=128512, -255, 10, C }"),
        (
            "match A { _ } enum `A`<'T,> { B(x: A,), } lints = true;",
            "lints = true; enum A<'T> { B { x: A } } match A { _ }",
        ),
        ("integer D = 5 | 'a';", "integer D = 5..=5 | 97..=97;"),
        ("final\u{a0}abstract\tclass\u{feff}\rD;", "abstract final class D;"),
    ] {
        assert_eq!(to_json(other), to_json(plain), "{other}");
    }
}

#[test]
fn an_integer_of_128_bits_keeps_its_digits_as_a_type() {
    let notation = format!("goal {} | {};\n", u128::MAX, i128::MIN);
    assert_eq!(CHECKER.json_to_notation(&CHECKER.notation_to_json(&notation).unwrap()).unwrap(), notation);
}

#[test]
fn any_name_comes_back_wherever_it_stands() {
    let mut rng = fastrand::Rng::with_seed(1);
    let words = "_ var is not force view or and range float_range given if guard where unknown never forall union \
        intersection true false strict lazy indirect match goal enum in out injective extends permits unreachable";
    let letters: Vec<char> = "aZ_$09.:`'\"\\/* \n\r\0<>@-é\u{301}\u{a0}\u{feff}²😀".chars().collect();
    let random = (0..1_500).map(|_| (0..rng.usize(1..5)).map(|_| letters[rng.usize(..letters.len())]).collect());
    for name in words.split(' ').map(String::from).chain(random) {
        let (n, named, variable) = (&name, ty(&name), var(&name));
        let fields = json!([{ "type": named }, { "name": n, "type": variable }]);
        let inner = json!([ctor(n), { "kind": "any", "name": n }, { "kind": "is", "type": n }, { "kind": "prefix", "value": n }]);
        let pattern = json!({ "kind": "constructor", "name": n, "type": n, "args": inner, "fields": { n: ctor(n) } });
        let request = json!({
            "types": [
                { "kind": "data", "name": n, "params": [n], "constructors": [{ "name": n, "fields": fields, "result": [named] }] },
                { "kind": "class", "name": n, "params": [n], "variance": ["in"], "extends": [named], "permits": [n] },
            ],
            "matches": [{ "id": n, "scrutinee": named, "span": { "file": n, "line": 0, "column": 0 }, "arms": [
                { "pattern": ctor(n), "guard": true },
                { "pattern": { "kind": "view", "name": n, "type": named, "pattern": pattern } },
            ] }],
        });
        let notation = CHECKER.json_to_notation(&request.to_string()).unwrap();
        assert_eq!(to_json(&notation), request, "{notation}");
        assert!(!notation.contains(['\r', '\0', '\u{a0}', '\u{feff}']), "{notation:?}");
    }
}
