//! Sends a program, and checks the properties that each answer must have.

mod arms;
mod case;
mod doubts;
mod explanations;
mod keep_going;
mod lints;
mod locations;
mod missing;
mod readings;
mod shrinking;
mod typing;
mod witnesses;

use std::collections::BTreeMap;

use case::Case;
use serde_json::{Value as Json, json};

use super::model::{Decl, Match, Pat, Program, Topic};
use crate::support::{Checked, Server, each, ensure, items, setting};

#[derive(Debug, Default)]
pub struct Tally {
    pub matches: u64,
    /// Those of which enumeration misses no value, so that it also confirms each `useful`.
    pub exact: u64,
    pub exhaustive: u64,
    /// Those where the match, an arm or an alternative is undecided, by the limit.
    pub unknown: BTreeMap<String, u64>,
    /// Those with a finding that is wrong, but rests on an inclusion that its witness assumes.
    pub excused: u64,
    pub asked_prolog: u64,
    pub with_dead_arms: u64,
    pub goals: u64,
    /// Further matches, which were not compared.
    pub too_many_values: u64,
}

/// Checks every match of `program`, and gives the answer. A fault comes with a small request that shows it.
pub fn program(server: &Server, program: &Program, tally: &mut Tally) -> Result<Json, String> {
    judge(server, program, tally).map_err(|complaint| {
        let (small, complaint) = shrink(server, program.clone(), complaint);
        let request = small.request(&small.matches, small.limits);
        format!(
            "{:?}, seed {}: {complaint}\n{request}\n{}",
            program.semantics,
            program.seed,
            server.post("/check", &request).text
        )
    })
}

/// Drops one thing after another, while some fault remains that is a refusal only if the first was.
fn shrink(server: &Server, program: Program, complaint: String) -> (Program, String) {
    let is_refusal = |complaint: &str| complaint.starts_with("/check refuses");
    let fault = |it: &Program| judge(server, it, &mut Tally::default()).err();
    let is_alike = |own: &String| if is_refusal(&complaint) { *own == complaint } else { !is_refusal(own) };
    match shrinking::smaller(&program).into_iter().find_map(|it| Some((fault(&it).filter(is_alike)?, it))) {
        Some((complaint, program)) => shrink(server, program, complaint),
        None => (program, complaint),
    }
}

fn ask(server: &Server, route: &str, request: &Json) -> Result<Json, String> {
    let reply = server.post(route, request);
    if reply.status == 200 { Ok(reply.json()) } else { Err(format!("{route} refuses: {}", reply.json()["detail"])) }
}

fn judge(server: &Server, program: &Program, tally: &mut Tally) -> Result<Json, String> {
    let request = program.request(&program.matches, program.limits);
    let answer = ask(server, "/check", &request)?;
    let reports = items(&answer["matches"]);
    ensure(reports.len() == program.matches.len(), || "some match has no verdict".into())?;
    ensure(answer["ok"] == reports.iter().all(is_ok), || "`ok` is wrong".into())?;
    for (source, report) in program.matches.iter().zip(reports) {
        one_match(server, program, source, report, tally)?;
    }
    locations::have_their_spans(&request, &answer)?;
    if program.keeps_going() {
        keep_going::spares_the_others(server, request.clone(), &answer, program.seed)?;
    }

    let lower = ask(server, "/check", &program.request(&program.matches, program.lower_limits))?;
    reports
        .iter()
        .zip(items(&lower["matches"]))
        .try_for_each(|(report, lower)| never_reversed(program, report, lower))?;
    let pasted = ask(server, "/check", &with_missing_cases(request, reports)).map_err(|it| format!("pasted, {it}"))?;
    for ((source, report), again) in program.matches.iter().zip(reports).zip(items(&pasted["matches"])) {
        missing::pasting(source, report, again)?;
    }
    if program.has_goals {
        goals(server, program, tally)?;
    }
    Ok(answer)
}

fn one_match(server: &Server, program: &Program, source: &Match, report: &Json, tally: &mut Tally) -> Checked {
    echoes(program, source, report)?;
    let limits: Vec<&str> = with_arms(report).filter_map(|it| it["limit"]["name"].as_str()).collect();
    // A proof that fails the product's own replay shows as a failure of the engine. One kind may: only the replay
    // knows that look-alikes which are one type have equal fields.
    let has_lookalikes = program.decls.iter().filter_map(Decl::data).any(|data| data.may_alias);
    ensure(has_lookalikes || !limits.contains(&"engine"), || "the engine failed".into())?;

    let missing: Vec<Pat> =
        items(&report["missing"]).iter().map(|case| program.read_pattern(&case["pattern"])).collect();
    let members = program
        .promises
        .iter()
        .filter(|it| source.scrutinee.is_instance_of(&it.subject))
        .flat_map(|it| it.patterns.clone());
    let Ok(mut case) = Case::new(program, source, &Vec::from_iter(missing.iter().cloned().chain(members))) else {
        tally.too_many_values += 1;
        return Ok(());
    };
    let judge = |case: &Case<'_>| {
        case.verdict(report)?;
        case.arms(items(&report["arms"]))?;
        case.missing_cases(report, &missing)?;
        case.lints(report)
    };
    if let Err(complaint) = judge(&case) {
        ensure(program.has_sets && doubts::are_in_match(server, program, source, report), || complaint)?;
        case.is_exact = false;
        judge(&case)?;
        tally.excused += 1;
    }
    explanations::are_exact(program, source, &report["explanation"])?;

    tally.matches += 1;
    tally.exact += u64::from(case.is_exact);
    tally.exhaustive += u64::from(report["verdict"] == "exhaustive");
    tally.asked_prolog += u64::from(report["stats"]["goals"] != 0);
    tally.with_dead_arms += u64::from(each(&report["arms"], "verdict").iter().any(|&verdict| verdict != "useful"));
    if let Some(&limit) = limits.first() {
        *tally.unknown.entry(limit.into()).or_default() += 1;
        if setting("INHABIT_RANDOM_SHOW_UNKNOWN", 0) > 0 {
            println!("unknown for {limit}: {}", program.request(std::slice::from_ref(source), program.limits));
        }
    }
    Ok(())
}

/// A goal has a value exactly if a match without arms on it is not exhaustive.
fn goals(server: &Server, program: &Program, tally: &mut Tally) -> Checked {
    let answer = ask(server, "/inhabited", &program.goals_request(&program.matches, program.limits))?;
    for (source, report) in program.matches.iter().zip(items(&answer["goals"])) {
        let source = Match {
            arms: Vec::new(),
            has_dependent_column: false,
            tells_types: false,
            given: None,
            equations: Vec::new(),
            ..source.clone()
        };
        let Ok(mut case) = Case::new(program, &source, &[]) else { continue };
        case.is_exact &= !doubts::is_doubtful(&report["witness"]);
        let witness = || if report["verdict"] == "inhabited" { case.witness(&report["witness"], None) } else { Ok(()) };
        (has_its_id(&source, report).and_then(|()| case.verdict(report)).and_then(|()| witness()))
            .map_err(|complaint| format!("as a goal, {complaint}: {report}"))?;
        tally.goals += 1;
    }
    Ok(())
}

fn with_arms(report: &Json) -> impl Iterator<Item = &Json> {
    [report].into_iter().chain(items(&report["arms"]))
}

fn is_ok(report: &Json) -> bool {
    let is_good = |it: &Json| ["exhaustive", "useful", "refuted"].iter().any(|good| it["verdict"] == *good);
    with_arms(report).all(|it| is_good(it) && items(&it["unused_alternatives"]).is_empty())
}

fn has_its_id(source: &Match, report: &Json) -> Checked {
    ensure(source.id.as_ref().is_none_or(|id| report["id"] == **id), || "the id is lost".into())
}

fn echoes(program: &Program, source: &Match, report: &Json) -> Checked {
    has_its_id(source, report)?;
    let explained = report["explanation"]["arms"].as_array().map(Vec::len);
    let gave_up = explained.is_none() && report["verdict"] == "unknown";
    ensure(gave_up || explained == program.explain.then_some(source.arms.len()), || {
        format!("{explained:?} arms are explained")
    })
}

fn never_reversed(program: &Program, report: &Json, lower: &Json) -> Checked {
    // Beyond ML, some dead arms may have either verdict.
    let is_dead = |it: &Json| {
        program.topic != Topic::Ml && ["redundant", "unreachable"].iter().any(|dead| it["verdict"] == *dead)
    };
    let agree = |(high, low): (&Json, &Json)| {
        let is_undecided = high["verdict"] == "unknown" || low["verdict"] == "unknown";
        high["verdict"] == low["verdict"] || is_undecided || (is_dead(high) && is_dead(low))
    };
    ensure(with_arms(report).zip(with_arms(lower)).all(agree), || format!("with lower limits: {lower}"))
}

fn with_missing_cases(mut request: Json, reports: &[Json]) -> Json {
    for (json, report) in request["matches"].as_array_mut().unwrap().iter_mut().zip(reports) {
        let pasted = items(&report["missing"]).iter().map(|case| json!({ "pattern": case["pattern"] }));
        json["arms"].as_array_mut().unwrap().extend(pasted);
    }
    request["explain"] = false.into();
    request["keep_going"] = false.into();
    request
}
