//! A generated request keeps its answer on the way to the notation and back.
//!
//! `INHABIT_NOTATION_REQUESTS` sets the length of the run.

use inhabit::Checker;
use serde_json::{Value, json};

use super::generate::{self, Features};
use super::model::Semantics;
use crate::support::{Server, each, items, setting};

/// `answer` without the members that have one of `keys`.
fn without(mut answer: Value, keys: &[&str]) -> Value {
    match &mut answer {
        Value::Array(items) => items.iter_mut().for_each(|item| *item = without(item.take(), keys)),
        Value::Object(members) => {
            members.retain(|key, _| !keys.contains(&key.as_str()));
            members.values_mut().for_each(|member| *member = without(member.take(), keys));
        }
        _ => {}
    }
    answer
}

/// `notation`, as `convert` lays it out, with each missing case's text as a further arm.
fn with_texts_pasted(notation: &str, reports: &[Value]) -> String {
    let mut reports = reports.iter();
    let (mut pasted, mut is_in_match) = (String::new(), false);
    for line in notation.lines() {
        is_in_match |= line.starts_with("match ") || line.starts_with('@');
        match line.strip_suffix('}').filter(|_| is_in_match) {
            Some(start) => {
                pasted += &format!("{start}{}}}\n", each(&reports.next().unwrap()["missing"], "text").join(", "))
            }
            None => pasted += &format!("{line}\n"),
        }
    }
    pasted
}

fn with_patterns_pasted(mut request: Value, reports: &[Value]) -> Value {
    for (one, report) in request["matches"].as_array_mut().unwrap().iter_mut().zip(reports) {
        let arms = items(&report["missing"]).iter().map(|case| json!({ "pattern": case["pattern"] }));
        one["arms"].as_array_mut().unwrap().extend(arms);
    }
    request
}

#[test]
fn a_request_keeps_its_answer_in_the_notation_and_back() {
    let (server, checker, features) = (Server::start(), Checker::new(), Features::everything());
    let (wanted, mut done, mut json_bytes, mut notation_bytes) = (setting("INHABIT_NOTATION_REQUESTS", 150), 0, 0, 0);
    for seed in setting("INHABIT_RANDOM_SEED", 0).. {
        let semantics = [Semantics::Cyclic, Semantics::Finite, Semantics::Lazy][seed as usize % 3];
        let program = generate::program(seed, semantics, &features);
        if program.matches.is_empty() {
            continue;
        }
        let (route, mut request) = match program.has_goals && seed % 2 == 0 {
            true => ("/inhabited", program.goals_request(&program.matches, program.limits)),
            false => ("/check", program.request(&program.matches, program.limits)),
        };
        request["syntax"] = "notation".into();
        let notation = checker.json_to_notation(&request.to_string()).unwrap();
        let back = checker.notation_to_json(&notation).unwrap();
        let context = format!("seed {seed}\n{notation}");
        assert_eq!(checker.json_to_notation(&back).unwrap(), notation, "{context}");

        let answer = server.post(route, &request).ok();
        assert_eq!(server.post_json(route, &back).ok(), answer, "{context}");
        let in_notation = server.notation(route, &notation).ok();
        assert_eq!(without(in_notation, &["location"]), without(answer.clone(), &["location"]), "{context}");

        if route == "/check" {
            // A text leaves out the types and the wildcards that need no saying, and a lint may point at such a wildcard.
            let (reports, ignored) = (items(&answer["matches"]), ["location", "stats", "lints"]);
            let by_text = server.notation(route, &with_texts_pasted(&notation, reports)).json();
            let by_pattern = server.post(route, &with_patterns_pasted(request, reports)).ok();
            assert_eq!(without(by_text, &ignored), without(by_pattern, &ignored), "{context}");
        }

        json_bytes += serde_json::from_str::<Value>(&back).unwrap().to_string().len();
        notation_bytes += notation.len();
        done += 1;
        if done == wanted {
            break;
        }
    }
    println!("{done} requests: {notation_bytes} bytes of notation, {json_bytes} of compact JSON");
    assert!(3 * notation_bytes <= json_bytes);
}
