//! From the findings for one match to its report.

use std::cell::Cell;

use rustc_hash::FxHashMap;
use serde_json::value::RawValue;

use super::explanation::Explanation;
use super::ml::Notation;
use super::response::{
    ArmReport, ArmVerdict, CaseStatus, LimitReached, MatchReport, MissingCase, Stats, UnusedAlternative, Verdict,
    Witness,
};
use crate::coverage::{ArmFate, ArmFinding, CaseList, Findings, ListedCase};
use crate::inhabitation::{Example, Limit};
use crate::syntax::{Location, Match, MatchSite, Path, Pattern};
use crate::typing::{Env, Sketch, TypedMatch};

/// The limits in force, each with the most that the server allows.
#[derive(Clone, Copy, Debug)]
pub struct LimitValues {
    pub depth: (u64, u64),
    pub steps: (u64, u64),
    pub request_steps: u64,
    /// Whether earlier matches have used those up.
    pub is_request_spent: bool,
}

pub struct Reporter<'a> {
    notation: Notation<'a>,
    source: &'a Match,
    path: &'a Path<'a>,
    site: Option<&'a MatchSite>,
    limits: &'a LimitValues,
    /// A lower bound on the size of the report so far, and the size at which it is abandoned.
    bytes: Cell<usize>,
    max_bytes: usize,
}

impl<'a> Reporter<'a> {
    pub fn new(
        env: &'a Env<'a>,
        source: &'a Match,
        path: &'a Path<'a>,
        site: Option<&'a MatchSite>,
        limits: &'a LimitValues,
        max_bytes: usize,
    ) -> Self {
        let notation = Notation { env, is_ocaml: site.is_some(), qualifiers: site.map(|site| &site.qualifiers) };
        Self { notation, source, path, site, limits, bytes: Cell::new(0), max_bytes }
    }

    /// A lower bound on the size of the report. If it passes `max_bytes`, the report is not whole.
    pub fn bytes(&self) -> usize {
        self.bytes.get()
    }

    /// Counts `bytes`, and tells whether there is still room.
    fn spend(&self, bytes: usize) -> bool {
        self.bytes.set(self.bytes.get() + bytes);
        self.bytes.get() <= self.max_bytes
    }

    /// For source, why the findings cannot be trusted, if they hang on what the file does not state.
    pub fn doubt(&self, findings: &Findings) -> Option<&'static str> {
        let site = self.site?;
        let is_guess = |witness: &Example| witness.binds_unstated || (site.is_refined && witness.assumes_equation);
        let missing = findings.missing.iter().flat_map(|missing| &missing.cases);
        let mut witnesses = missing.filter_map(ListedCase::example).peekable();
        let is_unproved_refutation = |arm: &ArmFinding| matches!(&arm.fate, ArmFate::NotRefuted(witness) if is_guess(witness) || witness.inhabits_unstated || site.has_inferred_tags);
        if findings.arms.iter().flatten().any(is_unproved_refutation) {
            Some("whether its refutation holds depends on a type that the file does not state; annotate the scrutinee")
        } else if witnesses.peek().is_none() {
            None
        } else if site.has_inferred_tags {
            Some(
                "whether it is exhaustive depends on the tags of a polymorphic variant that only type inference knows; annotate the scrutinee",
            )
        } else {
            witnesses.all(is_guess).then_some(
                "whether it is exhaustive depends on a GADT index that only type inference, an enclosing match or another file knows",
            )
        }
    }

    /// For source, what the findings take for granted.
    fn assumptions(&self, findings: &Findings) -> Vec<String> {
        let Some(site) = self.site else { return Vec::new() };
        let missing = findings.missing.iter().flat_map(|missing| &missing.cases);
        let mut witnesses = missing.filter_map(ListedCase::example).peekable();
        let may_not_exist = |witness: &Example| {
            let needs_unstated = site.holds_unstated && (witness.inhabits_unstated || witness.binds_unstated);
            (needs_unstated || site.holds_disguised) && has_wildcard(&witness.value)
        };
        let needs_values = witnesses.peek().is_some() && witnesses.all(may_not_exist);
        let own =
            needs_values.then(|| "the types in the missing cases that the file does not state have values".into());
        site.assumes.iter().cloned().chain(own).collect()
    }

    /// `typed` is absent for a match that was not looked at.
    pub fn report(&self, typed: Option<&TypedMatch<'_>>, findings: Findings) -> MatchReport {
        let assumes = self.assumptions(&findings);
        let silenced = self.site.map(|site| site.silenced.clone()).unwrap_or_default();
        let arms = findings
            .arms
            .map(|arms| arms.into_iter().enumerate().map(|(index, arm)| self.arm(typed, index, arm)).collect());
        let mut report = MatchReport {
            id: self.source.id.clone().unwrap_or_default(),
            arms,
            assumes,
            silenced,
            ..MatchReport::default()
        };
        self.spend(report.id.len() + report.assumes.iter().map(String::len).sum::<usize>());
        if let Some(CaseList { cases, is_complete, limit }) = findings.missing {
            report.location = self.site.map(|site| site.span.into());
            report.verdict = Some(match (limit, cases.is_empty()) {
                (Some(_), _) => Verdict::Unknown,
                (None, true) => Verdict::Exhaustive,
                (None, false) => Verdict::NonExhaustive,
            });
            report.limit = limit.map(|limit| self.limit(limit));
            let case = |case: ListedCase| {
                let ((pattern, text), witness) = (self.both(&case.pattern), case.example().map(|it| self.witness(it)));
                let status = if witness.is_some() { CaseStatus::Inhabited } else { CaseStatus::Unknown };
                self.spend(case.guarded_by.len()).then_some(MissingCase {
                    pattern,
                    text,
                    status,
                    witness,
                    guarded_by: case.guarded_by,
                })
            };
            report.missing = Some(cases.into_iter().map_while(case).collect());
            report.missing_complete = Some(is_complete);
            report.stats = Some(Stats { steps: findings.steps, goals: findings.goals });
            report.explanation =
                findings.classification.map(|explanation| Explanation::new(explanation, &self.notation));
            self.spend(
                report.explanation.as_ref().and_then(|it| serde_json::to_vec(it).ok()).map_or(0, |json| json.len()),
            );
        }
        report
    }

    fn both(&self, sketch: &Sketch) -> (Box<RawValue>, String) {
        // Long names may repeat, so the size is known before anything is written.
        if !self.spend(self.notation.name_bytes(sketch)) {
            return Default::default();
        }
        let pattern = serde_json::value::to_raw_value(&self.notation.pattern(sketch)).unwrap_or_default();
        self.spend(pattern.get().len());
        (pattern, self.notation.text(sketch))
    }

    fn witness(&self, witness: &Example) -> Witness {
        let (pattern, text) = self.both(&witness.value);
        self.spend(witness.assumes.iter().map(String::len).sum());
        Witness { pattern, text, assumes: witness.assumes.clone() }
    }

    fn arm(&self, typed: Option<&TypedMatch<'_>>, index: usize, found: ArmFinding) -> ArmReport {
        let (mut covered_by, mut witness, limit) = (None, None, found.limit.map(|limit| Box::new(self.limit(limit))));
        let verdict = match found.fate {
            ArmFate::Useful => ArmVerdict::Useful,
            ArmFate::Unreachable => ArmVerdict::Unreachable,
            ArmFate::Inaccessible => ArmVerdict::Inaccessible,
            ArmFate::Refuted => ArmVerdict::Refuted,
            ArmFate::Redundant(cover) => {
                covered_by = Some(cover);
                ArmVerdict::Redundant
            }
            ArmFate::NotRefuted(value) => {
                witness = Some(Box::new(self.witness(&value)));
                ArmVerdict::NotRefuted
            }
            ArmFate::Unknown(_) => ArmVerdict::Unknown,
        };
        self.spend(40 + covered_by.as_ref().map_or(0, Vec::len));
        let unused_alternatives = typed
            .filter(|_| !found.unused.is_empty())
            .map_or_else(Vec::new, |typed| self.unused(typed, index, &found.unused));
        ArmReport {
            verdict,
            location: self.site.map(|site| site.arms[index].span.into()),
            covered_by,
            witness,
            limit,
            unused_alternatives,
        }
    }

    /// `ids` is sorted.
    fn unused(&self, typed: &TypedMatch<'_>, arm: usize, ids: &[u32]) -> Vec<UnusedAlternative> {
        let mut by_source = FxHashMap::default();
        typed.arms[arm].pattern.for_each_alternative(&mut |id, pattern| {
            if ids.binary_search(&id).is_ok() {
                by_source.insert(std::ptr::from_ref(typed.alternatives[id as usize].source), pattern);
            }
        });
        let (mut unused, mut number) = (Vec::new(), 0);
        for_each_alternative(
            &self.source.arms[arm].pattern,
            &self.path.item("arms", arm).key("pattern"),
            &mut |source, path| {
                if let Some(pattern) = by_source.get(&std::ptr::from_ref(source)).filter(|_| self.spend(0)) {
                    let (location, text) = match self.site.and_then(|site| site.arms[arm].alternatives.get(number)) {
                        Some((span, text)) => (Location::from(*span), text.clone()),
                        None => (path.into(), self.notation.text(&pattern.sketch(self.notation.env))),
                    };
                    self.spend(text.len() + if let Location::Pointer(to) = &location { to.pointer.len() } else { 0 });
                    unused.push(UnusedAlternative { location, text });
                }
                number += 1;
            },
        );
        unused
    }

    fn limit(&self, limit: Limit) -> LimitReached {
        let raise = |name: &str, (value, ceiling): (u64, u64)| match value < ceiling {
            true => format!("raise `limits.{name}`, or `{name}` in the query, up to {ceiling}"),
            false => format!("that is the server's ceiling, which `--max-{name}` raises"),
        };
        let LimitValues { depth, steps, request_steps, is_request_spent } = *self.limits;
        let (name, message) = match limit {
            Limit::Depth => ("depth", format!("the search reached a depth of {}; {}", depth.0, raise("depth", depth))),
            Limit::Steps if is_request_spent => (
                "request_steps",
                format!(
                    "earlier matches used the request's {request_steps} steps; split the request, or raise `--max-request-steps`"
                ),
            ),
            Limit::Steps | Limit::Cancelled => {
                ("steps", format!("the search used its {} steps; {}", steps.0, raise("steps", steps)))
            }
            Limit::Size => {
                ("size", "a goal or the matrix is too large to hold; simplify the match or its types".into())
            }
            Limit::Forall => ("forall", "a polymorphic value was neither found nor refuted; no limit helps".into()),
            Limit::Engine => ("engine", "the Prolog engine failed on this goal; try again".into()),
        };
        LimitReached { name: name.into(), message }
    }
}

fn has_wildcard(sketch: &Sketch) -> bool {
    match sketch {
        Sketch::Any => true,
        Sketch::Force(inner) => has_wildcard(inner),
        Sketch::Or(parts) | Sketch::Built(_, parts) => parts.iter().any(has_wildcard),
    }
}

/// Calls `visit` on each or-alternative in preorder, with its path.
fn for_each_alternative(pattern: &Pattern, path: &Path<'_>, visit: &mut impl FnMut(&Pattern, &Path<'_>)) {
    for (slot, part) in pattern.parts() {
        let path = path.slot(slot);
        if matches!(pattern, Pattern::Or { .. }) {
            visit(part, &path);
        }
        for_each_alternative(part, &path, visit);
    }
}
