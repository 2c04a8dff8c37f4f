//! Whatever `ocamlc` and `ghc` prove, inhabit proves. Where it proves more, enumeration agrees.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

use super::compare::{self, Tally};
use super::generate::{self, Features};
use super::languages::Listing;
use super::model::{Body, Program, Semantics};
use crate::support::{Server, each, items, run, setting};

/// What a compiler proved of one match.
#[derive(Clone, Default)]
struct Proved {
    has_warning: bool,
    dead_arms: Vec<usize>,
    deletable_arms: Vec<usize>,
}

/// `findings` are the compiler's messages, each with its line.
fn proved(
    listing: &Listing,
    count: usize,
    findings: &[(usize, &str)],
    [partial, deletable, dead]: [&str; 3],
) -> Vec<Proved> {
    let mut proved = vec![Proved::default(); count];
    for (line, message) in findings {
        let Some(&(index, arm)) = listing.lines.get(line) else { continue };
        proved[index].has_warning |= message.contains(partial);
        proved[index].dead_arms.extend(arm.filter(|_| message.contains(dead) || message.contains(deletable)));
        proved[index].deletable_arms.extend(arm.filter(|_| message.contains(deletable)));
    }
    proved
}

/// The arm on which `report` falls short of `proved`, or `None` for the match itself.
fn shortfall(proved: &Proved, report: &Value) -> Option<Option<usize>> {
    let arms = each(&report["arms"], "verdict");
    let alive = proved.dead_arms.iter().find(|&&arm| matches!(arms[arm], "useful" | "unknown"));
    let kept = proved.deletable_arms.iter().find(|&&arm| arms[arm] == "inaccessible");
    (!proved.has_warning && report["verdict"] != "exhaustive").then_some(None).or(alive.or(kept).map(|&arm| Some(arm)))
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
    if output.status.success() {
        Ok(proved(listing, count, &findings, ["Warning 8", "Warning 11", "Warning 56"]))
    } else {
        Err(messages)
    }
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
            assert_eq!(shortfall(proved, report), None, "seed {seed}, f{index}: {report}\n{}", listing.text);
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

/// GHC 9.0 has faults of its own. Runs inhabit's witness, and tells whether it gets where inhabit says.
fn witness_holds(server: &Server, directory: &Path, program: &Program, index: usize, arm: Option<usize>) -> bool {
    let mut request = program.request(&program.matches[index..=index], program.limits);
    if let Some(arm) = arm {
        request["matches"][0]["arms"][arm]["refutation"] = true.into();
        request["matches"][0]["arms"][arm]["guard"] = false.into();
    }
    let report = server.post("/check", &request).ok()["matches"][0].take();
    let witness = &arm.map_or(&report["missing"][0], |arm| &report["arms"][arm])["witness"]["pattern"];
    if witness.is_null() {
        return false;
    }
    let mut unguarded = program.clone();
    arm.into_iter().for_each(|arm| unguarded.matches[index].arms[arm].body = Body::Plain);
    std::fs::write(directory.join("Disputed.hs"), unguarded.haskell("Disputed").text).unwrap();
    let call =
        format!("f{index} {}", program.hs_pattern(&program.read_pattern(witness), "(Unsafe.Coerce.unsafeCoerce ())"));
    let output = run(Command::new("ghc").current_dir(directory).args(["-w", "-e", &call, "Disputed.hs"]), b"");
    match arm {
        Some(arm) => String::from_utf8_lossy(&output.stdout).trim() == arm.to_string(),
        None => String::from_utf8_lossy(&output.stderr).contains("Non-exhaustive patterns"),
    }
}

#[test]
#[ignore = "needs ghc; .ci/run runs it"]
fn ghc_proves_nothing_more() {
    let (server, directory) = (Server::start(), tempfile::tempdir().unwrap());
    let programs: Vec<Program> = (0..setting("INHABIT_PEER_PROGRAMS", 200))
        .map(|seed| generate::program(seed, Semantics::Lazy, &Features::haskell()))
        .collect();
    let mut ghc = Command::new("ghc");
    ghc.current_dir(directory.path()).args([
        "-fno-code",
        "-fkeep-going",
        "-fno-diagnostics-show-caret",
        "-w",
        "-Wincomplete-patterns",
        "-Woverlapping-patterns",
    ]);
    for program in &programs {
        let module = format!("M{}", program.seed);
        std::fs::write(directory.path().join(format!("{module}.hs")), program.haskell(&module).text).unwrap();
        ghc.arg(format!("{module}.hs"));
    }
    let messages = String::from_utf8(run(&mut ghc, b"").stderr).unwrap();

    let (mut tally, mut rejected, mut stronger, mut overruled) = (Tally::default(), 0, 0, 0);
    for program in &programs {
        let (seed, listing) = (program.seed, program.haskell("M"));
        let own =
            messages.split("\n\n").filter_map(|message| message.trim_start().strip_prefix(&format!("M{seed}.hs:")));
        let findings: Vec<_> = own.map(|message| (leading_number(message), message)).collect();
        if findings.iter().any(|(_, message)| message.contains(": error")) {
            rejected += 1;
            continue;
        }
        let answer = judged(&server, program, &mut tally);
        let kinds = ["are non-exhaustive", "is redundant", "inaccessible right hand side"];
        for (index, proved) in proved(&listing, program.matches.len(), &findings, kinds).iter().enumerate() {
            let report = &answer["matches"][index];
            stronger += u64::from(proved.has_warning && report["verdict"] == "exhaustive");
            if let Some(arm) = shortfall(proved, report) {
                assert!(
                    witness_holds(&server, directory.path(), program, index, arm),
                    "seed {seed}, f{index}, arm {arm:?}: {report}\n{}",
                    listing.text
                );
                overruled += 1;
            }
        }
    }
    println!(
        "{tally:?}; GHC rejected {rejected} programs, warns falsely of {stronger} matches, and running overruled it {overruled} times"
    );
    assert!(rejected * 4 < programs.len() && stronger > 0);
}
