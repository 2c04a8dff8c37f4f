//! Runs the fixtures of `tests/cases` and `tests/reports`. docs/architecture.md says how to add one.

use serde_json::{Value, json};

use crate::support::{Reply, Server, each, items, named, one_match, project_file};

fn files(directory: &str, extensions: &[&str]) -> Vec<std::path::PathBuf> {
    let paths = std::fs::read_dir(project_file(directory)).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = paths
        .filter(|path| extensions.iter().any(|wanted| path.extension().is_some_and(|own| own == *wanted)))
        .collect();
    paths.sort();
    assert!(!paths.is_empty());
    paths
}

fn joined<'v>(values: impl IntoIterator<Item = &'v Value>, between: &str) -> String {
    values
        .into_iter()
        .map(|value| value.as_str().map_or_else(|| value.to_string(), String::from))
        .collect::<Vec<_>>()
        .join(between)
}

/// The verdicts of all matches in source order, with `skipped` for those that have none, and a `?` after
/// those that rest on an assumption.
fn verdicts(answer: &Value) -> String {
    let position = |item: &Value| (item["location"]["line"].as_u64(), item["location"]["column"].as_u64());
    let mut all: Vec<&Value> = items(&answer["matches"]).iter().chain(items(&answer["skipped"])).collect();
    all.sort_by_key(|item| position(item));
    let verdict = |item: &&Value| {
        let mark = if item["assumes"].is_array() { "?" } else { "" };
        format!("{}{mark}", item["verdict"].as_str().unwrap_or("skipped"))
    };
    let verdicts: Vec<String> = all.iter().map(verdict).collect();
    if answer["errors"].is_array() {
        "refused".into()
    } else if all.is_empty() {
        "nothing".into()
    } else {
        verdicts.join(", ")
    }
}

fn fault(answer: &Value, key: &str, expected: &str) -> Option<String> {
    let (report, error) = (&answer["matches"][0], &answer["errors"][0]);
    let (arms, witness) = (items(&report["arms"]), &report["missing"][0]["witness"]);
    let unused = || arms.iter().flat_map(|arm| items(&arm["unused_alternatives"]));
    let found = match key {
        "options" | "escapes" => return None,
        "expect" => verdicts(answer),
        "ids" => each(&answer["matches"], "id").join(" "),
        "arms" => each(&report["arms"], "verdict").join(" "),
        "covered" => joined(arms.iter().flat_map(|arm| items(&arm["covered_by"])), " "),
        "missing" | "cases" | "ml" => each(&report["missing"], "text").join("; "),
        "first" => joined([&report["missing"][0]["text"]], ""),
        "witness" => joined([&witness["text"]], ""),
        "assumes" => joined(items(&witness["assumes"]), "; "),
        "assumed" => {
            let reports = items(&answer["matches"]).iter().chain(items(&answer["handlers"]));
            joined(reports.flat_map(|report| items(&report["assumes"])), "; ")
        }
        "handlers" => {
            let arms = |handler: &Value| each(&handler["arms"], "verdict").join(" ");
            items(&answer["handlers"]).iter().map(arms).collect::<Vec<_>>().join(", ")
        }
        "ok" => answer["ok"].to_string(),
        "unused" => unused().count().to_string(),
        "alternatives" => joined(unused().map(|unused| &unused["text"]), "; "),
        "limit" => joined([&report["limit"]["name"]], ""),
        "prolog" => if report["stats"]["goals"] == 0 { "spared" } else { "asked" }.into(),
        "sets" => {
            let sets = |arm: &Value| {
                ["takes", "leaves"].map(|set| joined(items(&arm[set]["patterns"]), ", ")).join(" / ").trim().to_owned()
            };
            items(&report["explanation"]["arms"]).iter().map(sets).collect::<Vec<_>>().join("; ")
        }
        "reason" => joined([&answer["skipped"][0]["reason"]], ""),
        "code" | "message" => joined([&error[key]], ""),
        "pointer" => joined([&error["location"]["pointer"]], ""),
        "lints" => {
            let lint = |lint: &Value| joined([&lint["code"], &lint["location"]["pointer"]], " ");
            report["lints"].as_array().unwrap().iter().map(lint).collect::<Vec<_>>().join("; ")
        }
        "column" => error["location"]["column"].to_string(),
        _ => panic!("unknown key {key}"),
    };
    let holds = match key {
        "reason" | "message" | "assumed" => found.contains(expected),
        "expect" => {
            expected.split(" or ").any(|allowed| allowed == found) && (found != "non_exhaustive" || witness.is_object())
        }
        // The semantics leaves open which of the two verdicts a `dead` arm gets.
        "arms" => {
            let agree =
                |(own, wanted)| own == wanted || (wanted == "dead" && ["redundant", "unreachable"].contains(&own));
            found.split(' ').count() == expected.split(' ').count()
                && found.split(' ').zip(expected.split(' ')).all(agree)
        }
        _ => found == expected || (found.is_empty() && expected == "none"),
    };
    (!holds).then(|| format!("{key} is `{found}`, not `{expected}`"))
}

/// Splits at each ` | ` that a key follows.
fn expectations(comment: &str) -> Vec<(&str, &str)> {
    let has_key =
        |rest: &str| rest.split_once(": ").is_some_and(|(key, _)| key.bytes().all(|c| c.is_ascii_lowercase()));
    let Some((key, rest)) = comment.split_once(": ") else { return Vec::new() };
    let end = rest.match_indices(" | ").map(|(at, _)| at).find(|at| has_key(&rest[at + 3..]));
    [vec![(key, &rest[..end.unwrap_or(rest.len())])], end.map_or(Vec::new(), |end| expectations(&rest[end + 3..]))]
        .concat()
}

#[test]
fn source_cases() {
    let (server, mut faults) = (Server::start(), Vec::new());
    for path in files("tests/cases", &["ml"]) {
        let text = std::fs::read_to_string(&path).unwrap();
        let (mut lines, mut declarations, mut cases) = (text.lines(), String::new(), Vec::new());
        while let Some(line) = lines.next() {
            match line.strip_prefix("(* ").filter(|rest| rest.starts_with("expect: ")) {
                Some(comment) => {
                    cases.push((expectations(comment.strip_suffix(" *)").unwrap()), lines.next().unwrap()))
                }
                None => declarations += &format!("{line}\n"),
            }
        }
        assert!(!cases.is_empty(), "{path:?} has no case");
        for (expected, line) in cases {
            let query = expected.iter().find(|(key, _)| *key == "options").map_or("", |(_, query)| query);
            let answer = server.source(&format!("/check?{query}"), &format!("{declarations}{line}\n")).json();
            let context = format!("{line:.70}\n    {} {}", answer["errors"], answer["skipped"]);
            faults.extend(
                expected
                    .iter()
                    .filter_map(|(key, value)| fault(&answer, key, value))
                    .map(|fault| format!("{fault}: {context}")),
            );
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// Whole files, sorted by what is true of them: OCaml rightly warns, is rightly silent, or cannot tell.
#[test]
fn whole_files() {
    let server = Server::start();
    for folder in ["fails", "passes", "doubtful"] {
        for path in files(&format!("tests/cases/ocaml/{folder}"), &["ml"]) {
            let text = std::fs::read_to_string(&path).unwrap();
            let answer = server.source("/check", &text).ok();
            let reports = || items(&answer["matches"]).iter().chain(items(&answer["handlers"]));
            let proved = || reports().filter(|report| report["assumes"].is_null());
            let hedges = !items(&answer["skipped"]).is_empty() || proved().count() < reports().count();
            let lacks_case = |report: &Value| report["verdict"] == "non_exhaustive";
            let has_dead_arm = |report: &Value| {
                items(&report["arms"]).iter().any(|arm| {
                    !matches!(arm["verdict"].as_str(), Some("useful" | "refuted"))
                        || !items(&arm["unused_alternatives"]).is_empty()
                })
            };
            let warns = answer["ok"] == false && proved().any(|report| lacks_case(report) || has_dead_arm(report));
            let is_right = match folder {
                "passes" => !warns,
                "fails" if text.contains("Right: non_exhaustive") => hedges || proved().any(lacks_case),
                "fails" => hedges || warns,
                _ => hedges,
            };
            assert!(is_right, "{path:?}: {answer}");
        }
    }
}

/// Short texts whose reading would take far more than their length, beside a long one that is ordinary.
#[test]
fn reading_is_paid_for() {
    let server = Server::with(&["--max-source-steps", "400000"]);
    let long = "t".repeat(100_000);
    for source in [
        format!("let x = a{}", "#b".repeat(8_000)),
        format!("type {long} = A | B let f = function {} B -> 1", "A -> 0 | ".repeat(1_000)),
        format!("let {long} x = {} 0", "(match x with _ -> 0); ".repeat(1_000)),
        format!("type t = A of int{} let f = function {} _ -> 1", " * int".repeat(1_000), "A _ -> 0 | ".repeat(1_000)),
    ] {
        server.source("/check", &source).refused(413, "body_too_large");
    }
    let report = server.send("/check", &[("accept", "text/plain")], format!("let {long} [] = 0").as_bytes()).text;
    assert!(report.contains("the JSON answer has the rest") && report.len() < long.len());
    let arms: String = (0..65_536).map(|value| format!("| {value} -> 0\n")).collect();
    let answer = Server::start().source("/exhaustiveness", &format!("let f = function {arms} | _ -> 1")).ok();
    assert_eq!(answer["matches"][0]["verdict"], "exhaustive");
}

/// Each is asked in the notation and as JSON. Only JSON has pointers, and `ml` is its missing cases by default.
#[test]
fn notation_cases() {
    let (server, checker, mut faults) = (Server::start(), inhabit::Checker::new(), Vec::new());
    for path in files("tests/cases", &["inhabit"]) {
        for case in std::fs::read_to_string(&path).unwrap().split("\n\n") {
            let comment = case.lines().find(|line| line.starts_with("// expect: ")).expect("a case expects something");
            let json = checker.notation_to_json(case).unwrap_or_else(|problem| panic!("{case}\n{problem}"));
            let (own, as_json) = (server.notation("/check", case), server.post_json("/check?syntax=notation", &json));
            for (key, expected) in expectations(&comment["// ".len()..]) {
                let answers = match key {
                    "ml" => vec![server.post_json("/check", &json).json()],
                    "pointer" | "lints" => vec![as_json.json()],
                    _ => vec![own.json(), as_json.json()],
                };
                let found = answers.iter().find_map(|answer| fault(answer, key, expected));
                faults.extend(found.map(|fault| format!("{fault} {}\n{case}", answers[0]["errors"])));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

/// The notation has no way to make these mistakes.
#[test]
fn mistakes_of_json_alone() {
    let server = Server::start();
    let class = json!({ "kind": "class", "name": "A", "params": ["a"], "variance": ["out", "in"] });
    let error = server.post("/check", &json!({ "types": [class], "matches": [] })).refused(422, "wrong_arity");
    assert_eq!(error["location"]["pointer"], "/types/0/variance");
    let beyond_128_bits = json!({ "kind": "integer", "value": "340282366920938463463374607431768211456" });
    server.post("/check", &one_match(named("int", &[]), &[beyond_128_bits])).refused(422, "invalid_value");
}

/// Each input has its whole JSON answer and its whole text report beside it. `UPDATE=1` rewrites them.
#[test]
fn reports() {
    let server = Server::start();
    for path in files("tests/reports", &["ml", "json", "inhabit"]) {
        let body = std::fs::read(&path).unwrap();
        let query = if path.to_string_lossy().contains("explain") { "?explain=true&semantics=finite" } else { "" };
        let ask = |accept| -> Reply { server.send(&format!("/check{query}"), &[("accept", accept)], &body) };
        let json = format!("{:#}\n", crate::support::without_stats(ask("*/*").json()));
        for (extension, found) in [("answer", json), ("txt", ask("text/plain").text)] {
            let expected = path.with_extension(extension);
            if std::env::var_os("UPDATE").is_some() {
                std::fs::write(&expected, &found).unwrap();
            }
            assert_eq!(found, std::fs::read_to_string(&expected).unwrap(), "{expected:?}");
        }
    }
}
