//! The properties that each answer must have.

use std::collections::HashSet;

use serde_json::{Value as Json, json};

use super::model::{Arm, Con, Match, Pat, Program, Semantics, Ty, Unifier};
use super::values::{Matcher, Outcome, Value, World};
use crate::support::{Server, each, items};

#[derive(Debug, Default)]
pub struct Tally {
    pub matches: u64,
    /// Those whose types are finitely many, so that enumeration also confirms each `useful`.
    pub exact: u64,
    pub exhaustive: u64,
    /// Those where the match, an arm or an alternative is undecided.
    pub unknown: u64,
    pub asked_prolog: u64,
    pub with_dead_arms: u64,
    pub too_many_values: u64,
}

type Checked = Result<(), String>;

macro_rules! ensure {
    ($holds:expr, $($message:tt)*) => {
        if !$holds {
            return Err(format!($($message)*));
        }
    };
}

struct Case<'a> {
    server: &'a Server,
    program: &'a Program,
    source: &'a Match,
    report: &'a Json,
    missing: Vec<Pat>,
    values: HashSet<Value>,
}

/// Checks every match of `program`, and gives the answer.
pub fn program(server: &Server, program: &Program, tally: &mut Tally) -> Json {
    let (answer, worlds) = (server.post("/check", &program.request(&program.matches)).ok(), World::all(program));
    for (source, report) in program.matches.iter().zip(items(&answer["matches"])) {
        let missing: Vec<Pat> =
            items(&report["missing"]).iter().map(|case| program.read_pattern(&case["pattern"])).collect();
        let patterns: Vec<&Pat> = source.arms.iter().map(|arm| &arm.pattern).chain(&missing).collect();
        let values: Option<Vec<_>> =
            worlds.iter().map(|world| world.values_of(&source.scrutinee, &patterns, source.arms.is_empty())).collect();
        let Some(values) = values else {
            tally.too_many_values += 1;
            continue;
        };
        let case = Case { server, program, source, report, values: values.into_iter().flatten().collect(), missing };
        let checks = [
            Case::verdict,
            Case::witnesses,
            Case::missing_cases,
            Case::arms,
            Case::covers,
            Case::pasting,
            Case::lower_limits,
        ];
        if let Err(complaint) = checks.iter().try_for_each(|check| check(&case)) {
            panic!("seed {}: {complaint}\n{}\n{report}", program.seed, program.request(std::slice::from_ref(source)));
        }
        let arms = each(&report["arms"], "verdict");
        tally.matches += 1;
        tally.exact += u64::from(!program.has_succ);
        tally.exhaustive += u64::from(report["verdict"] == "exhaustive");
        tally.unknown += u64::from([report].into_iter().chain(items(&report["arms"])).any(|it| !it["limit"].is_null()));
        tally.asked_prolog += u64::from(report["stats"]["goals"] != 0);
        tally.with_dead_arms += u64::from(arms.iter().any(|&verdict| verdict != "useful"));
    }
    answer
}

/// The alternatives of `pattern` that `is_used` leaves out, outermost only, as JSON Pointers.
fn unused(pattern: &Pat, pointer: &str, is_used: &HashSet<*const Pat>, out: &mut Vec<String>) {
    let (key, parts) = match pattern {
        Pat::Force(inner) => return unused(inner, &format!("{pointer}/pattern"), is_used, out),
        Pat::Ctor(_, _, parts) => ("args", parts),
        Pat::Tuple(parts) | Pat::Array(parts, _) => ("items", parts),
        Pat::Or(parts) => ("alternatives", parts),
        _ => return,
    };
    for (index, part) in parts.iter().enumerate() {
        let pointer = format!("{pointer}/{key}/{index}");
        if key == "alternatives" && !is_used.contains(&std::ptr::from_ref(part)) {
            out.push(pointer)
        } else {
            unused(part, &pointer, is_used, out)
        }
    }
}

impl Case<'_> {
    fn run(&self, pattern: &Pat, value: &Value) -> Outcome {
        Matcher::new(self.program).run(pattern, value)
    }

    /// Whether `value` gets past these arms when every guard fails.
    fn passes<'a>(&self, mut arms: impl Iterator<Item = &'a Arm>, value: &Value) -> bool {
        arms.all(|arm| {
            matches!((self.run(&arm.pattern, value), arm.guard), (Outcome::Fails, _) | (Outcome::Matches, true))
        })
    }

    fn escaping(&self) -> impl Iterator<Item = &Value> {
        self.values.iter().filter(|value| self.passes(self.source.arms.iter(), value))
    }

    fn ask(&self, arms: Vec<Arm>, limits: Json) -> Json {
        let mut request = self.program.request(&[Match { arms, ..self.source.clone() }]);
        request["limits"] = limits;
        self.server.post("/check", &request).ok()["matches"][0].take()
    }

    fn verdict(&self) -> Checked {
        match (self.report["verdict"].as_str().unwrap(), self.escaping().next()) {
            ("exhaustive", Some(value)) => Err(format!("{value:?} escapes")),
            ("non_exhaustive", None) if !self.program.has_succ => Err("no value escapes".into()),
            ("non_exhaustive", _) if self.report["missing"][0]["witness"].is_null() => Err("no witness".into()),
            _ => Ok(()),
        }
    }

    fn witnesses(&self) -> Checked {
        for case in items(&self.report["missing"]).iter().filter(|case| case["status"] == "inhabited") {
            let witness = self.program.read_pattern(&case["witness"]["pattern"]);
            let unifier = &mut Unifier::new(self.program.semantics == Semantics::Cyclic);
            ensure!(self.is_well_typed(&witness, &self.source.scrutinee, unifier), "ill-typed witness {witness:?}");
            let matched = self.source.arms.iter().position(|arm| !arm.guard && !are_disjoint(&arm.pattern, &witness));
            ensure!(
                matched.is_none() || self.source.has_dependent_column,
                "arm {matched:?} may match witness {witness:?}"
            );
        }
        Ok(())
    }

    fn is_well_typed(&self, witness: &Pat, ty: &Ty, unifier: &mut Unifier) -> bool {
        let (con, arity, parts): (_, _, &[Pat]) = match (witness, unifier.top(ty)) {
            (Pat::Ctor(decl, _, parts), _) => (Con::Data(*decl), self.program.decls[*decl].params, parts),
            (Pat::Tuple(parts), _) => (Con::Tuple, parts.len(), parts),
            (Pat::Array(parts, _), Ty::App(con @ Con::Array(_), _)) => (con, 1, parts),
            (Pat::Range(Some(n), _), Ty::App(Con::Small, _)) => return [0, 1, 3, 4].contains(n),
            (Pat::Range(min, max), _) => return min == max && unifier.unify(ty, &Ty::atom(Con::Int)),
            (Pat::Str(_), _) => (Con::Str, 0, &[]),
            (other, _) => return *other == Pat::Any,
        };
        let args: Vec<Ty> = (0..arity).map(|_| unifier.fresh()).collect();
        let fits = unifier.unify(ty, &Ty::App(con, args.clone()));
        let (types, has_index) = match witness {
            Pat::Ctor(decl, index, _) => unifier.apply(&self.program.decls[*decl].ctors[*index], &args),
            _ => (args.iter().cycle().take(parts.len()).cloned().collect(), true),
        };
        fits && has_index
            && types.len() == parts.len()
            && parts.iter().zip(&types).all(|(part, ty)| self.is_well_typed(part, ty, unifier))
    }

    fn missing_cases(&self) -> Checked {
        let pasted: Vec<Arm> =
            self.missing.iter().map(|pattern| Arm { pattern: pattern.clone(), guard: false }).collect();
        let left = self.escaping().find(|value| self.passes(pasted.iter(), value));
        ensure!(left.is_none() || self.report["missing_complete"] == false, "{left:?} is in no missing case");
        let can_be_exact = !self.source.has_dependent_column
            && !self.program.request(std::slice::from_ref(self.source)).to_string().contains("\"kind\":\"string\"");
        for (case, json) in self.missing.iter().zip(items(&self.report["missing"])).filter(|_| can_be_exact) {
            let overlapping = |guard| {
                self.source
                    .arms
                    .iter()
                    .enumerate()
                    .filter(move |(_, arm)| arm.guard == guard && !are_disjoint(&arm.pattern, case))
            };
            ensure!(overlapping(false).next().is_none(), "{case:?} overlaps an arm");
            let guards: Vec<usize> = overlapping(true).map(|(index, _)| index).collect();
            ensure!(items(&json["guarded_by"]).iter().eq(&guards), "{case:?} is guarded by {guards:?}");
        }
        Ok(())
    }

    fn arms(&self) -> Checked {
        let is_lazy = self.program.semantics == Semantics::Lazy;
        for (index, (arm, report)) in self.source.arms.iter().zip(items(&self.report["arms"])).enumerate() {
            let (mut is_chosen, mut diverges, mut used) = (false, false, HashSet::new());
            let mut forcing = HashSet::new();
            for value in self.values.iter().filter(|value| self.passes(self.source.arms[..index].iter(), value)) {
                let mut matcher =
                    Matcher { tries_all: arm.guard && self.program.guards_retry, ..Matcher::new(self.program) };
                let outcome = matcher.run(&arm.pattern, value);
                is_chosen |= outcome == Outcome::Matches;
                diverges |= outcome == Outcome::Diverges && is_lazy;
                if outcome == Outcome::Matches { &mut used } else { &mut forcing }.extend(matcher.path);
            }
            let verdict = report["verdict"].as_str().unwrap();
            let is_right = match verdict {
                "useful" => is_chosen || self.program.has_succ,
                "inaccessible" => !is_chosen && (diverges || self.program.has_succ),
                "unknown" => true,
                // No value changes its arm, or starts or stops diverging, when all of these are deleted.
                _ => !is_chosen && !diverges,
            };
            ensure!(is_right, "arm {index} is not {verdict}");

            let reported: Vec<&str> = items(&report["unused_alternatives"])
                .iter()
                .map(|it| it["location"]["pointer"].as_str().unwrap())
                .collect();
            let reported: Vec<&str> =
                reported.iter().map(|pointer| pointer.split_once("/pattern").unwrap().1).collect();
            let (mut never_taken, mut harmless) = (Vec::new(), Vec::new());
            unused(&arm.pattern, "", &used, &mut never_taken);
            used.extend(forcing.into_iter().filter(|_| is_lazy));
            unused(&arm.pattern, "", &used, &mut harmless);
            let is_right = match self.program.has_succ || verdict != "useful" || !report["limit"].is_null() {
                true => reported.iter().all(|pointer| harmless.iter().any(|outer| pointer.starts_with(outer))),
                false => reported.iter().eq(never_taken.iter().filter(|pointer| harmless.contains(pointer))),
            };
            ensure!(
                is_right,
                "arm {index} has unused alternatives {never_taken:?}, of which {harmless:?} force nothing"
            );
        }
        Ok(())
    }

    /// `redundant` and `covered_by` speak of all values of the columns' types, whatever the indices.
    fn covers(&self) -> Checked {
        let patterns: Vec<&Pat> = self.source.arms.iter().map(|arm| &arm.pattern).collect();
        let untyped = (!self.source.has_dependent_column)
            .then(|| World::untyped(self.program).values_of(&self.source.scrutinee, &patterns, true))
            .flatten();
        for (index, report) in items(&self.report["arms"]).iter().enumerate() {
            let covers = |cover: &[usize], values: &HashSet<Value>| {
                let mut own = values.iter().filter(|value| self.run(patterns[index], value) == Outcome::Matches);
                own.all(|value| !self.passes(cover.iter().map(|&arm| &self.source.arms[arm]), value))
            };
            let cover: Vec<usize> =
                items(&report["covered_by"]).iter().map(|arm| arm.as_u64().unwrap() as usize).collect();
            match (report["verdict"].as_str().unwrap(), &untyped) {
                ("redundant", _) => {
                    ensure!(
                        cover.iter().all(|&arm| arm < index)
                            && covers(&cover, untyped.as_ref().unwrap_or(&self.values)),
                        "{cover:?} do not cover arm {index}"
                    );
                    let without = |arm: &usize| cover.iter().copied().filter(|other| other != arm).collect::<Vec<_>>();
                    ensure!(
                        !untyped.iter().any(|values| cover.iter().any(|arm| covers(&without(arm), values))),
                        "{cover:?} is not minimal"
                    );
                }
                ("unreachable", Some(values)) => {
                    ensure!(!covers(&(0..index).collect::<Vec<_>>(), values), "arm {index} is redundant")
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn pasting(&self) -> Checked {
        if self.report["verdict"] != "non_exhaustive" {
            return Ok(());
        }
        let pasted = self.missing.iter().map(|pattern| Arm { pattern: pattern.clone(), guard: false });
        let again = self.ask(self.source.arms.iter().cloned().chain(pasted).collect(), Json::Null);
        ensure!(
            again["verdict"] != "non_exhaustive" || self.report["missing_complete"] == false,
            "pasting leaves {}",
            again["missing"]
        );
        for (case, arm) in items(&self.report["missing"]).iter().zip(&items(&again["arms"])[self.source.arms.len()..]) {
            ensure!(case["status"] != "inhabited" || arm["verdict"] == "useful", "pasted, {} is {arm}", case["text"]);
        }
        Ok(())
    }

    fn lower_limits(&self) -> Checked {
        let seed = self.program.seed + self.values.len() as u64;
        let lower = self.ask(
            self.source.arms.clone(),
            if seed.is_multiple_of(2) { json!({ "depth": seed / 2 % 3 }) } else { json!({ "steps": seed % 300 }) },
        );
        let verdicts = |report: &'_ Json| {
            [report].into_iter().chain(items(&report["arms"])).map(|it| it["verdict"].to_string()).collect::<Vec<_>>()
        };
        let pairs = verdicts(&lower).into_iter().zip(verdicts(self.report));
        ensure!(
            pairs.into_iter().all(|(low, high)| low == high || [low, high].contains(&"\"unknown\"".into())),
            "with lower limits: {lower}"
        );
        Ok(())
    }
}

/// Whether no value matches both. `plain` has no or-pattern.
fn are_disjoint(pattern: &Pat, plain: &Pat) -> bool {
    let any_pair = |xs: &[Pat], ys: &[Pat]| xs.iter().zip(ys).any(|(x, y)| are_disjoint(x, y));
    match (pattern, plain) {
        (Pat::Any, _) | (_, Pat::Any) => false,
        (Pat::Or(alternatives), _) => alternatives.iter().all(|alternative| are_disjoint(alternative, plain)),
        (Pat::Force(inner), _) => are_disjoint(inner, plain),
        (Pat::Ctor(a, i, xs), Pat::Ctor(b, j, ys)) => (a, i) != (b, j) || any_pair(xs, ys),
        (Pat::Tuple(xs), Pat::Tuple(ys)) => any_pair(xs, ys),
        (Pat::Range(a, b), Pat::Range(c, d)) => {
            a.zip(*d).is_some_and(|(a, d)| a > d) || c.zip(*b).is_some_and(|(c, b)| c > b)
        }
        (Pat::Array(xs, x_rest), Pat::Array(ys, y_rest)) => (0..=xs.len() + ys.len()).all(|length| {
            let spread = |items: &[Pat], rest: &Option<usize>| {
                let gap = vec![Pat::Any; length.checked_sub(items.len()).filter(|&gap| gap == 0 || rest.is_some())?];
                let (prefix, suffix) = items.split_at(rest.unwrap_or(0));
                Some([prefix, &gap, suffix].concat())
            };
            spread(xs, x_rest).zip(spread(ys, y_rest)).is_none_or(|(xs, ys)| any_pair(&xs, &ys))
        }),
        _ => pattern != plain,
    }
}
