//! The properties that each answer must have.

use serde_json::Value;

use super::derivation::{self, Derivation};
use super::fixed_point::Model;
use super::program::{Atom, Problem, Query, Semantics, variables};
use super::wire;
use crate::support::{Checked, Server, ensure, items};

/// The fixed point is not asked about the wildcards of a witness that share more variables than this.
const MAX_SHARED_VARS: usize = 5;

/// The first five count the verdicts at the default depth.
#[derive(Debug, Default)]
pub struct Tally {
    pub goals: u64,
    pub empty: u64,
    pub inhabited: u64,
    pub unknown: u64,
    /// Decided goals whose verdict is proved right, by the fixed point or by a whole derivation.
    pub confirmed: u64,
    pub unknown_when_shallow: u64,
    /// The goals that an explanation shows to be empty by each method, at either depth.
    pub by_classes: u64,
    pub by_sizes: u64,
    pub by_native_run: u64,
}

struct Judge<'a> {
    problem: &'a Problem,
    model: Model,
}

/// Puts each query as a goal at two depths, and as a match at one of them.
pub fn problem(server: &Server, problem: &Problem, tally: &mut Tally) -> Checked {
    let judge = Judge { problem, model: Model::new(&problem.program, problem.semantics) };
    let (queries, shallow) = (&problem.queries, Some(problem.shallow_depth));
    let goals_at = |depth| server.post("/inhabited", &problem.goals(queries, depth)).ok()["goals"].take();
    let (deep_goals, shallow_goals) = (goals_at(None), goals_at(shallow));
    let match_depth = shallow.filter(|depth| *depth > 0);
    let matches = server.post("/check", &problem.matches(queries, match_depth)).ok()["matches"].take();

    for (index, query) in queries.iter().enumerate() {
        let alone = std::slice::from_ref(query);
        for (report, depth) in [(&deep_goals[index], None), (&shallow_goals[index], shallow)] {
            judge.goal(query, report).map_err(|fault| format!("{fault}\n{}\n{report}", problem.goals(alone, depth)))?;
        }
        let report = &matches[index];
        (judge.one_match(query, report))
            .map_err(|fault| format!("{fault}\n{}\n{report}", problem.matches(alone, match_depth)))?;

        let [deep, low] = [&deep_goals, &shallow_goals].map(|goals| goals[index]["verdict"].as_str().unwrap());
        ensure(deep == low || [deep, low].contains(&"unknown"), || {
            format!("{deep}, but {low} at a lower depth\n{}", problem.goals(alone, shallow))
        })?;
        tally.goals += 1;
        tally.empty += u64::from(deep == "empty");
        tally.inhabited += u64::from(deep == "inhabited");
        tally.unknown += u64::from(deep == "unknown");
        tally.confirmed += u64::from(judge.confirms(query, &deep_goals[index]));
        tally.unknown_when_shallow += u64::from(low == "unknown");
        let told = format!("{} {}", deep_goals[index], shallow_goals[index]);
        tally.by_classes += u64::from(told.contains("sort all types into classes"));
        tally.by_sizes += u64::from(told.contains("of a type counts each"));
        tally.by_native_run += u64::from(told.contains(r#""outcome":"exhausted""#));
    }
    Ok(())
}

impl Judge<'_> {
    fn is_exact(&self) -> bool {
        self.problem.program.functors == 0
    }

    fn goal(&self, query: &Query, report: &Value) -> Checked {
        match report["verdict"].as_str().unwrap() {
            "empty" => ensure(!self.model.proves(&query.atoms), || "the goal has a proof".into()),
            "inhabited" => self.witness(query, &report["witness"]),
            _ => gave_up(report),
        }
    }

    fn confirms(&self, query: &Query, report: &Value) -> bool {
        match report["verdict"].as_str().unwrap() {
            "empty" => self.is_exact(),
            "inhabited" => {
                self.model.proves(&query.atoms)
                    || self.replay(query, &report["witness"]).is_some_and(|it| it.is_empty())
            }
            _ => false,
        }
    }

    fn one_match(&self, query: &Query, report: &Value) -> Checked {
        let is_live = |clause: usize| self.model.proves_by(clause, &query.atoms);
        for (&clause, arm) in query.arms.iter().zip(items(&report["arms"])) {
            match arm["verdict"].as_str().unwrap() {
                "useful" => ensure(is_live(clause) || !self.is_exact(), || format!("no proof starts with C{clause}"))?,
                "unknown" => gave_up(arm)?,
                _ => ensure(!is_live(clause), || format!("a proof starts with C{clause}"))?,
            }
        }
        for case in items(&report["missing"]).iter().filter(|case| case["status"] == "inhabited") {
            self.witness(query, &case["witness"])?;
            let first = wire::derivations(query, &case["witness"]["pattern"]).remove(0);
            let is_matched = matches!(first, Derivation::By(clause, _) if query.arms.contains(&clause));
            ensure(!is_matched, || "an arm matches the witness".into())?;
        }
        let mut clauses = self.problem.program.clauses_of(query.atoms[0].predicate);
        let escaping = clauses.find(|clause| !query.arms.contains(clause) && is_live(*clause));
        match report["verdict"].as_str().unwrap() {
            "exhaustive" => ensure(escaping.is_none(), || format!("a proof by clause {escaping:?} escapes")),
            "non_exhaustive" => ensure(escaping.is_some() || !self.is_exact(), || "no proof escapes".into()),
            _ => gave_up(report),
        }
    }

    fn replay(&self, query: &Query, witness: &Value) -> Option<Vec<Atom>> {
        let proofs = wire::derivations(query, &witness["pattern"]);
        let assumes_cyclic_type = !items(&witness["assumes"]).is_empty();
        derivation::replay(&self.problem.program, assumes_cyclic_type, &query.atoms, &proofs)
    }

    fn witness(&self, query: &Query, witness: &Value) -> Checked {
        let assumes = items(&witness["assumes"]);
        let may_need_cyclic_type = self.problem.semantics == Semantics::Cyclic && !self.is_exact();
        ensure(assumes.is_empty() || may_need_cyclic_type, || "there is nothing to assume".into())?;
        let omitted = self.replay(query, witness).ok_or("the witness is no derivation, or hides a cyclic type")?;
        if !self.is_exact() {
            return Ok(());
        }
        ensure(self.model.proves(&query.atoms), || "the goal has no proof".into())?;
        let is_provable = if variables(&omitted).len() <= MAX_SHARED_VARS {
            self.model.proves(&omitted)
        } else {
            omitted.chunks(1).all(|atom| self.model.proves(atom))
        };
        ensure(is_provable, || format!("the wildcards of the witness have no values: {omitted:?}"))
    }
}

/// A proof that fails the product's own replay shows as a failure of the engine.
fn gave_up(report: &Value) -> Checked {
    let limit = &report["limit"]["name"];
    ensure(limit == "depth" || limit == "steps" || limit == "size", || format!("unknown at the limit {limit}"))
}
