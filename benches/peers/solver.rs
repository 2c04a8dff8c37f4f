//! The solver beside SWI-Prolog's plain search and cvc5's finite models, and what a plainly empty type costs.
//!
//! The goals are those of `tests/cases/hard_proofs.ml`. `solver.pl` hands the service's own clauses to the peers.

use std::path::Path;
use std::process::Command;

use crate::measure::{median, milliseconds, timed};
use crate::support::{BINARY, Server, project_file, read, run as run_program};

/// Goals that depth-first Prolog settles as they are written, in at most 13,000 inferences.
const PLAIN: [&str; 12] = [
    "sum_to_500",
    "sum_wrong",
    "root_of_144",
    "root_of_400",
    "fact_5",
    "fib_12",
    "ack_2_9",
    "dyck_word",
    "queens_3",
    "queens_5",
    "queens_6",
    "zebra_owner",
];

/// The goals above this line are put to cvc5.
const END_OF_CONTEST: &str = "(* ---- more of the same families ---- *)";
const CONTEST_SECONDS: f64 = 2.0;

struct HardGoal {
    name: String,
    verdict: String,
    /// The match, with only the declarations that it needs.
    source: String,
    /// Those declarations, and a type `goal` that has a value if the match lacks a case.
    declarations: String,
    is_in_contest: bool,
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '\'')
}

fn goals() -> Vec<HardGoal> {
    let text = read("tests/cases/hard_proofs.ml");
    let mut types: Vec<String> = Vec::new();
    for line in text.lines() {
        match line.strip_prefix("type ").or(line.strip_prefix("and ")) {
            Some(start) => types.push(start.into()),
            None if line.starts_with("  |") => *types.last_mut().unwrap() += line,
            None => {}
        }
    }
    let goal = |(start, _): (usize, &str)| {
        let mut lines = text[start..].lines();
        let (verdict, line) = (lines.next().unwrap().split(' ').nth(2).unwrap(), lines.next().unwrap());
        let ty = line.split_once(" : ").unwrap().1.split_once(" option ->").unwrap().0;
        let (variables, ty) = ty.strip_prefix("type ").and_then(|rest| rest.split_once(". ")).unwrap_or(("", ty));
        let quote = |piece: &str| {
            if words(variables).any(|it| Some(it) == words(piece).next() && !it.is_empty()) {
                format!("'{piece}")
            } else {
                piece.into()
            }
        };
        let quoted: String = ty.split_inclusive(['(', ')', ',', ' ']).map(quote).collect();
        let (gadts, others): (Vec<&str>, Vec<&str>) = needed(&types, ty).iter().partition(|it| it.contains(" : "));
        let declarations = format!("type {}\ntype {}\n", others.join("\ntype "), gadts.join("\nand "));
        HardGoal {
            name: line.split(' ').nth(1).unwrap().into(),
            verdict: verdict.into(),
            source: format!("{declarations}{line}"),
            declarations: format!("{declarations}type goal = Goal : {} -> goal", without_brackets(&quoted)),
            is_in_contest: start < text.find(END_OF_CONTEST).unwrap(),
        }
    };
    text.match_indices("(* expect: ").map(goal).collect()
}

fn without_brackets(ty: &str) -> &str {
    ty.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(ty)
}

/// The declarations that `text` mentions, directly or through others.
fn needed<'t>(types: &'t [String], text: &str) -> Vec<&'t str> {
    let name = |declaration: &'t str| declaration.split_once(" =").unwrap().0.rsplit(' ').next().unwrap();
    let mut found: Vec<&str> = Vec::new();
    loop {
        let is_mentioned =
            |own: &&'t str| found.iter().chain([&text]).any(|text| words(text).any(|word| word == name(own)));
        let more: Vec<&str> = types.iter().map(String::as_str).filter(is_mentioned).collect();
        if more == found {
            return found;
        }
        found = more;
    }
}

/// What `solver.pl` prints for `task`.
fn translated(server: &Server, goal: &HardGoal, task: &str, scratch: &Path) -> String {
    let clauses = scratch.join("clauses.txt");
    std::fs::write(&clauses, server.source("/clauses?semantics=finite", &goal.declarations).text).unwrap();
    let output =
        run_program(Command::new("swipl").arg(project_file("benches/peers/solver.pl")).arg(task).arg(clauses), b"");
    assert!(output.status.success(), "{}: {}", goal.name, String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The seconds of one round trip, and the verdict.
fn ask(server: &Server, goal: &HardGoal) -> (f64, String) {
    let (seconds, reply) = timed(|| server.source("/check?semantics=finite", &goal.source));
    let verdict = reply.ok()["matches"][0]["verdict"].as_str().unwrap().to_owned();
    assert!(verdict == goal.verdict || verdict == "unknown", "{} is not {verdict}", goal.name);
    (seconds, verdict)
}

pub fn run() {
    // Without a cache, each round trip searches again.
    let server = Server::spawn(Command::new(BINARY).args(["serve", "--cache-size", "0"]));
    let (goals, scratch) = (goals(), tempfile::tempdir().unwrap());
    beside_swi_prolog(&server, &goals, scratch.path());
    beside_cvc5(&server, &goals, scratch.path());
    plainly_empty(scratch.path());
}

fn beside_swi_prolog(server: &Server, goals: &[HardGoal], scratch: &Path) {
    println!("| Goal | Inferences | SWI-Prolog | Round trip | Ratio |\n|---|--:|--:|--:|--:|");
    let row = |name: &str, inferences: &str, peer: f64, own: f64| {
        println!("| {name} | {inferences} | {:.3} ms | {} | {:.0} |", peer * 1e3, milliseconds(own), own / peer);
    };
    let (mut peer_total, mut own_total) = (0.0, 0.0);
    for goal in PLAIN.map(|name| goals.iter().find(|goal| goal.name == name).unwrap()) {
        let printed = translated(server, goal, "search", scratch);
        let [verdict, inferences, seconds] = printed.split_whitespace().collect::<Vec<_>>()[..] else {
            panic!("{printed}")
        };
        assert!(verdict == goal.verdict && ask(server, goal).1 == verdict, "{}", goal.name);
        let (peer, own) = (seconds.parse().unwrap(), median(|| ask(server, goal).0));
        row(&format!("`{}`", goal.name), inferences, peer, own);
        peer_total += peer;
        own_total += own;
    }
    row("Total", "", peer_total, own_total);
}

fn beside_cvc5(server: &Server, goals: &[HardGoal], scratch: &Path) {
    let (mut asked, mut own, mut peer) = (0, 0, 0);
    for goal in goals.iter().filter(|goal| goal.is_in_contest) {
        let (seconds, verdict) = ask(server, goal);
        let mut cvc5 = Command::new("timeout");
        cvc5.args(["-s", "KILL", &CONTEST_SECONDS.to_string(), "cvc5", "--lang=smt2", "--finite-model-find"]);
        let output = run_program(&mut cvc5, translated(server, goal, "smt", scratch).as_bytes());
        assert_ne!(output.status.code(), Some(127), "cvc5 is not installed");
        let peers_verdict = match String::from_utf8_lossy(&output.stdout).trim() {
            "sat" => Some("exhaustive"),
            "unsat" => Some("non_exhaustive"),
            "" | "unknown" => None,
            other => panic!("cvc5 says {other} of {}", goal.name),
        };
        assert!(peers_verdict.is_none_or(|verdict| verdict == goal.verdict), "cvc5 disagrees on {}", goal.name);
        asked += 1;
        own += usize::from(verdict != "unknown" && seconds <= CONTEST_SECONDS);
        peer += usize::from(peers_verdict.is_some());
    }
    println!(
        "\n| Hard goals | Decided in {CONTEST_SECONDS} s by inhabit | By cvc5 |\n|--:|--:|--:|\n| {asked} | {own} | {peer} |"
    );
}

fn plainly_empty(scratch: &Path) {
    let seconds = |error: &str, arms: &str| {
        let file = scratch.join("result.ml");
        std::fs::write(&file, format!("type never = |\nlet f : (int, {error}) result -> int = function {arms}"))
            .unwrap();
        median(|| {
            let (seconds, output) = timed(|| run_program(Command::new(BINARY).arg("check").arg(&file), b""));
            assert!(output.status.success());
            seconds
        })
    };
    let (empty, no_goal) = (seconds("never", "Ok n -> n"), seconds("int", "Ok n -> n | Error n -> n"));
    println!("\n| `inhabit check` of `(int, never) result` | Of a file with no goal | Ratio |\n|--:|--:|--:|");
    println!("| {} | {} | {:.2} |", milliseconds(empty), milliseconds(no_goal), empty / no_goal);
}
