//! The playground's files and examples. `tests/system/test_playground.py` uses the page in a browser.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::{Server, each, items, joined, project_file, read};

fn files_in(folder: &str) -> BTreeSet<String> {
    let entries = std::fs::read_dir(project_file(folder)).unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn every_file_of_the_page_is_served_under_a_strict_policy() {
    let server = Server::start();
    for file in files_in("src/http/playground/page") {
        let (path, content_type) = match file.split_once('.').unwrap().1 {
            "html" => ("/".into(), "text/html; charset=utf-8"),
            "css" => (format!("/playground/{file}"), "text/css; charset=utf-8"),
            "js" => (format!("/playground/{file}"), "text/javascript; charset=utf-8"),
            "svg" => (format!("/playground/{file}"), "image/svg+xml"),
            "d.ts" => continue,
            _ => panic!("{file} is of no known kind"),
        };
        let reply = server.get(&path);
        assert!(reply.text == read(&format!("src/http/playground/page/{file}")), "{file}: {:.200}", reply.text);
        assert_eq!(reply.headers["content-type"], content_type);
        assert_eq!(reply.headers["x-content-type-options"], "nosniff");
        let policy = reply.headers["content-security-policy"].to_str().unwrap();
        assert!(policy.starts_with("default-src 'none';") && !policy.contains("unsafe"), "{policy}");
    }
}

#[test]
fn other_files_are_refused_and_add_no_labels_to_the_metrics() {
    let server = Server::start();
    for file in ["absent.js", "absent.css", "%ff", "..%2Fmod.rs", "wire.d.ts"] {
        server.get(&format!("/playground/{file}")).refused(404, "not_found");
    }
    server.wait_for(r#"inhabit_requests_total{route="/playground/{file}",status="404"}"#, 5);
    server.source("/", "").refused(405, "method_not_allowed");
}

/// The verdict, then those of the arms, then the missing cases.
fn verdicts(report: &Value) -> String {
    assert!(report["assumes"].is_null(), "{report}");
    let parts = [each(&report["arms"], "verdict").join(" "), each(&report["missing"], "text").join("; ")];
    let details: String = parts.iter().filter(|part| !part.is_empty()).map(|part| format!(", {part}")).collect();
    format!("{}{details}", report["verdict"].as_str().unwrap())
}

#[test]
fn each_example_is_offered_and_has_its_verdicts() {
    let expected = [
        ("ocaml-even.ml", "non_exhaustive, useful unreachable useful, (Two, Some _)"),
        (
            "ocaml-shapes.ml",
            "non_exhaustive, useful useful useful redundant useful, Circle _; Group (Circle _ :: _ :: _); Group (Group _ :: _ :: _)",
        ),
        ("ocaml-zip.ml", "exhaustive, useful useful"),
        ("haskell-lazy.inhabit", "exhaustive, useful inaccessible useful"),
        ("haskell-guards.inhabit", "exhaustive, useful useful redundant"),
        ("haskell-family.inhabit", "exhaustive, useful"),
        ("rust-ranges.inhabit", "non_exhaustive, useful useful useful redundant, 127; 192..=193; 245..=255"),
        ("rust-slices.inhabit", "non_exhaustive, useful useful useful redundant, [false]; [false, .., false]"),
        ("rust-empty.inhabit", "exhaustive, useful / non_exhaustive, useful, Ref(Error(_))"),
        ("java-unsound.inhabit", "non_exhaustive, useful, is User"),
        ("java-generics.inhabit", "exhaustive, useful useful useful"),
        (
            "typescript-events.inhabit",
            r#"non_exhaustive, useful useful, { kind: "wheel" }; { kind: "key", phase: "up" }"#,
        ),
        ("typescript-pairs.inhabit", "exhaustive, useful useful useful useful"),
        ("paper-sums.ml", "exhaustive, useful"),
        ("paper-hidden.ml", "non_exhaustive, useful, Same / exhaustive, useful"),
        ("paper-machine.inhabit", "inhabited / empty"),
        ("paper-useless.ml", "exhaustive, useful useful useful useful useful redundant"),
    ];
    let server = Server::start();
    let examples = server.get("/playground/examples.json").ok();
    let actual = items(&examples).iter().map(|example| {
        let (file, text) = (example["file"].as_str().unwrap(), example["text"].as_str().unwrap());
        assert_eq!(text, read(&format!("examples/playground/{file}")));
        let media_type = if file.ends_with(".ml") { "text/plain" } else { "text/x-inhabit" };
        let (route, list) = if text.contains("\ngoal ") { ("/inhabited", "goals") } else { ("/check", "matches") };
        let answer = server.send(route, &[("content-type", media_type)], text.as_bytes()).ok();
        assert!(items(&answer["skipped"]).is_empty(), "{file}");
        (file, joined(items(&answer[list]), " / ", verdicts))
    });
    assert_eq!(actual.collect::<Vec<_>>(), expected.map(|(file, verdicts)| (file, verdicts.to_owned())));
    assert_eq!(files_in("examples/playground"), expected.map(|(file, _)| file.to_owned()).into());
}
