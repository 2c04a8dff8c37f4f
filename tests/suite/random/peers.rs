//! Whatever `ocamlc` proves, inhabit proves. Where it proves more, enumeration agrees.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

use super::compare::{self, Tally};
use super::generate::{self, Features};
use super::languages::Listing;
use super::model::{Program, Semantics};
use crate::support::{Server, each, items, run, setting};

/// What the compiler proved of one match.
#[derive(Clone, Default)]
struct Proved {
    has_warning: bool,
    dead_arms: Vec<usize>,
}

/// `findings` are the compiler's messages, each with its line.
fn proved(listing: &Listing, count: usize, findings: &[(usize, &str)]) -> Vec<Proved> {
    let mut proved = vec![Proved::default(); count];
    for (line, message) in findings {
        let Some(&(index, arm)) = listing.lines.get(line) else { continue };
        proved[index].has_warning |= message.contains("Warning 8");
        proved[index]
            .dead_arms
            .extend(arm.filter(|_| message.contains("Warning 11") || message.contains("Warning 56")));
    }
    proved
}

fn falls_short(proved: &Proved, report: &Value) -> bool {
    let arms = each(&report["arms"], "verdict");
    let keeps_dead_arm = proved.dead_arms.iter().any(|&arm| matches!(arms[arm], "useful" | "unknown"));
    keeps_dead_arm || (!proved.has_warning && report["verdict"] != "exhaustive")
}

fn judged(server: &Server, program: &Program, tally: &mut Tally) -> Value {
    compare::program(server, program, tally).unwrap_or_else(|fault| panic!("{fault}"))
}

fn leading_number(text: &str) -> usize {
    text.split(|c: char| !c.is_ascii_digit()).find(|digits| !digits.is_empty()).unwrap().parse().unwrap()
}

fn ocaml_proves(directory: &Path, listing: &Listing, count: usize) -> Result<Vec<Proved>, String> {
    std::fs::write(directory.join("random.ml"), &listing.text).unwrap();
    // On a few recursive equations OCaml 4.13 never ends.
    let output = run(
        Command::new("timeout").current_dir(directory).args(["5", "ocamlc", "-i", "-w", "-a+8+11+56", "random.ml"]),
        b"",
    );
    let messages = String::from_utf8(output.stderr).unwrap();
    let findings: Vec<_> =
        messages.split("File \"random.ml\", ").skip(1).map(|message| (leading_number(message), message)).collect();
    if output.status.success() { Ok(proved(listing, count, &findings)) } else { Err(messages) }
}

#[test]
#[ignore = "needs ocamlc; .ci/run runs it"]
fn ocaml_proves_nothing_more() {
    let (server, directory) = (Server::start(), tempfile::tempdir().unwrap());
    let (mut tally, mut rejected, mut stronger, programs) =
        (Tally::default(), 0, 0, setting("INHABIT_PEER_PROGRAMS", 200));
    for seed in 0..programs {
        let program = generate::program(seed, Semantics::Cyclic, &Features::ocaml());
        let listing = program.ocaml(|_| Vec::new());
        // OCaml rejects some patterns that the model allows, such as those that need an existential's type.
        let Ok(proved) = ocaml_proves(directory.path(), &listing, program.matches.len()) else {
            rejected += 1;
            continue;
        };
        let (from_json, from_source) =
            (judged(&server, &program, &mut tally), server.source("/check", &listing.text).ok());
        assert_eq!(from_source["skipped"], serde_json::json!([]), "seed {seed}:\n{}", listing.text);
        for (index, proved) in proved.iter().enumerate() {
            let (report, twin) = (&from_source["matches"][index], &from_json["matches"][index]);
            assert!(!falls_short(proved, report), "seed {seed}, f{index}: {report}\n{}", listing.text);
            let verdicts = |report: &Value| (report["verdict"].clone(), each(&report["arms"], "verdict").join(" "));
            assert_eq!(
                verdicts(report),
                verdicts(twin),
                "seed {seed}, f{index}: source and JSON differ\n{}",
                listing.text
            );
            stronger += u64::from(proved.has_warning && report["verdict"] == "exhaustive");
        }

        let pasted = program.ocaml(|index| {
            each(&from_source["matches"][index]["missing"], "text").into_iter().map(String::from).collect()
        });
        let again = ocaml_proves(directory.path(), &pasted, program.matches.len());
        assert!(
            !again.as_ref().is_err_and(|messages| messages.contains("Syntax error") || messages.contains("Unbound")),
            "seed {seed}:\n{}",
            pasted.text
        );
        for ((proved, source), report) in
            again.iter().flatten().zip(&program.matches).zip(items(&from_source["matches"]))
        {
            let is_inhabited = |arm: usize| {
                arm.checked_sub(source.arms.len()).is_some_and(|case| report["missing"][case]["status"] == "inhabited")
            };
            assert!(
                !proved.dead_arms.iter().any(|&arm| is_inhabited(arm)),
                "seed {seed}: a pasted case is dead\n{}",
                pasted.text
            );
        }
    }
    println!("{tally:?}; OCaml rejected {rejected} programs, and warns falsely of {stronger} matches");
    assert!(rejected * 4 < programs && stronger > 0);
}
