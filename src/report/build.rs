//! From the findings for one match to its report.

use std::cell::Cell;

use rustc_hash::FxHashMap;
use serde_json::value::RawValue;

use super::answer::{
    ArmReport, ArmVerdict, CaseStatus, Explanation, Lint, MatchReport, MissingCase, ProblemItem, Stats,
    UnusedAlternative, Verdict, Witness,
};
use super::limits::LimitsInForce;
use super::phrasing::Phrasing;
use super::wire::{self, Audience};
use super::{doubts, lints};
use crate::coverage::{ArmFate, ArmFinding, CaseList, Findings, ListedCase, Remark, Task};
use crate::inhabitation::Example;
use crate::syntax::{Faults, Location, Match, MatchSite, Path, Pattern, SourceMap};
use crate::typing::{Env, Sketch, TypedMatch};

/// The least that the report on an arm takes as JSON.
const ARM_BYTES: usize = 40;

/// A match, with its place in the request and, for source, in the text.
#[derive(Clone, Copy)]
pub struct PlacedMatch<'a> {
    pub index: usize,
    pub source: &'a Match,
    pub site: Option<&'a MatchSite>,
    /// For the notation: where the parts of the whole request stand.
    pub source_map: Option<&'a SourceMap>,
}

impl PlacedMatch<'_> {
    pub fn path(&self) -> Path<'static> {
        Path::Root.item("matches", self.index)
    }
}

pub struct Reporter<'a> {
    phrasing: Phrasing<'a>,
    placed: PlacedMatch<'a>,
    limits: &'a LimitsInForce,
    bytes: Cell<usize>,
}

impl<'a> Reporter<'a> {
    pub fn new(env: &'a Env<'a>, placed: PlacedMatch<'a>, limits: &'a LimitsInForce) -> Self {
        let phrasing = Phrasing { env, site: placed.site };
        Self { phrasing, placed, limits, bytes: Cell::new(0) }
    }

    /// A lower bound on the size of the report. If it passes the limit on answers, the report is not whole.
    pub fn bytes(&self) -> usize {
        self.bytes.get()
    }

    fn count(&self, bytes: usize) {
        self.bytes.set(self.bytes.get() + bytes);
    }

    fn has_room(&self) -> bool {
        self.bytes.get() <= self.limits.answer_bytes
    }

    /// `typed` is absent for a match that was not looked at.
    pub fn report(&self, typed: Option<&TypedMatch<'_>>, findings: Findings) -> MatchReport {
        let mut report = self.heading();
        if let Some(site) = self.placed.site {
            report.assumes = doubts::assumptions(site, &findings);
            report.silenced = site.silenced.clone();
            report.location = findings.missing.is_some().then(|| site.span.into());
            self.count(report.assumes.iter().map(String::len).sum());
        }
        if let Some(arms) = findings.arms {
            report.arms = Some(arms.into_iter().enumerate().map(|(index, arm)| self.arm(typed, index, arm)).collect());
        }
        if let Some(missing) = findings.missing {
            self.add_exhaustiveness(&mut report, missing);
            report.stats = Some(Stats { steps: findings.steps, goals: findings.goals });
            if let Some(classification) = findings.classification {
                let explanation = Explanation::new(classification, &self.phrasing);
                self.count(serde_json::to_vec(&explanation).map_or(0, |json| json.len()));
                report.explanation = Some(explanation);
            }
        }
        report
    }

    /// The report on a match that is ill formed or ill typed. It has every field that `task` calls for, but empty.
    pub fn report_faults(&self, faults: Faults, task: &Task) -> MatchReport {
        self.count(faults.bytes());
        let faults = SourceMap::locate_all(self.placed.source_map, faults);
        MatchReport {
            verdict: Some(Verdict::Unknown),
            errors: faults.into_iter().map(ProblemItem::new).collect(),
            missing: task.wants_missing.then(Vec::new),
            missing_complete: task.wants_missing.then_some(false),
            stats: task.wants_missing.then_some(Stats { steps: 0, goals: 0 }),
            arms: task.wants_arms.then(Vec::new),
            lints: task.wants_lints.then(Vec::new),
            ..self.heading()
        }
    }

    /// `remarks` are by the patterns that they point at.
    pub fn lints(&self, remarks: &[(&Pattern, Remark)]) -> Vec<Lint> {
        let mut by_source: FxHashMap<_, Vec<_>> = FxHashMap::default();
        remarks
            .iter()
            .for_each(|(source, remark)| by_source.entry(std::ptr::from_ref(*source)).or_default().push(remark));
        let mut found = Vec::new();
        for arm in (0..self.placed.source.arms.len()).filter(|_| !remarks.is_empty()) {
            self.for_each_pattern(arm, &mut |pattern, _, path| {
                for remark in
                    by_source.get(&std::ptr::from_ref(pattern)).into_iter().flatten().filter(|_| self.has_room())
                {
                    let (code, message) = lints::wording(remark, &self.phrasing);
                    let location =
                        self.placed.site.map_or_else(|| self.location(path), |site| site.arms[arm].span.into());
                    self.count(message.len());
                    found.push(Lint { code: code.into(), message, location });
                }
            });
        }
        found
    }

    /// What the request itself says of the match.
    fn heading(&self) -> MatchReport {
        let Match { id, span, .. } = self.placed.source;
        let id = id.clone().unwrap_or_default();
        self.count(id.len());
        let is_located = span.is_some() || self.placed.source_map.is_some();
        let location = is_located.then(|| self.location(&self.placed.path().at(span.as_deref())));
        MatchReport { id, location, ..MatchReport::default() }
    }

    fn location(&self, path: &Path<'_>) -> Location {
        let location = Location::from(path);
        self.count(location.bytes());
        match self.placed.source_map {
            Some(source_map) => source_map.locate(location),
            None => location,
        }
    }

    fn add_exhaustiveness(&self, report: &mut MatchReport, CaseList { cases, is_complete, limit }: CaseList) {
        report.verdict = Some(match limit {
            Some(_) => Verdict::Unknown,
            None if cases.is_empty() => Verdict::Exhaustive,
            None => Verdict::NonExhaustive,
        });
        report.limit = limit.map(|limit| self.limits.reached(limit, self.phrasing.env.syntax));
        // Most lists have one case, for which `collect` would reserve four.
        let mut missing = Vec::with_capacity(cases.len());
        missing.extend(cases.into_iter().map(|case| self.case(case)).take_while(|_| self.has_room()));
        report.missing = Some(missing);
        report.missing_complete = Some(is_complete);
    }

    fn case(&self, case: ListedCase) -> MissingCase {
        let (pattern, text) = self.json_and_text(&case.pattern);
        let witness = case.example().map(|example| self.witness(example));
        let status = if witness.is_some() { CaseStatus::Inhabited } else { CaseStatus::Unknown };
        self.count(case.guarded_by.len());
        MissingCase { pattern, text, status, witness, guarded_by: case.guarded_by }
    }

    fn json_and_text(&self, sketch: &Sketch) -> (Box<RawValue>, String) {
        // Long names may repeat, so their size is counted before anything is written.
        let (env, before) = (self.phrasing.env, self.bytes());
        let names = self.phrasing.name_bytes(sketch);
        self.count(names + wire::type_name_bytes(env, sketch));
        if !self.has_room() {
            return Default::default();
        }
        let json = serde_json::value::to_raw_value(&wire::pattern(env, sketch, Audience::Program)).unwrap_or_default();
        self.bytes.set(before + names + json.get().len());
        (json, self.phrasing.text(sketch))
    }

    fn witness(&self, witness: &Example) -> Witness {
        let (pattern, text) = self.json_and_text(&witness.value);
        self.count(witness.assumes.iter().map(String::len).sum());
        Witness { pattern, text, assumes: witness.assumes.clone() }
    }

    fn arm(&self, typed: Option<&TypedMatch<'_>>, index: usize, found: ArmFinding) -> ArmReport {
        let (mut covered_by, mut witness) = (None, None);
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
        self.count(ARM_BYTES + covered_by.as_ref().map_or(0, Vec::len));
        let unused_alternatives = match typed {
            Some(typed) if !found.unused.is_empty() => self.unused(typed, index, &found.unused),
            _ => Vec::new(),
        };
        let limit = found.limit.map(|limit| Box::new(self.limits.reached(limit, self.phrasing.env.syntax)));
        ArmReport { verdict, location: self.arm_location(index), covered_by, witness, limit, unused_alternatives }
    }

    fn arm_location(&self, index: usize) -> Option<Location> {
        if let Some(site) = self.placed.site {
            return Some(site.arms[index].span.into());
        }
        let (arm, match_path) = (&self.placed.source.arms[index], self.placed.path());
        let path = match_path.item("arms", index);
        match (arm.span.as_deref(), arm.pattern.span()) {
            (None, None) => self.placed.source_map.map(|_| self.location(&path)),
            (None, span) => Some(self.location(&path.key("pattern").at(span))),
            (span, _) => Some(self.location(&path.at(span))),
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
        let (site, mut unused, mut number) = (self.placed.site, Vec::new(), 0);
        let mut visit = |alternative: &Pattern, parent: Option<&Pattern>, path: &Path<'_>| {
            if !matches!(parent, Some(Pattern::Or { .. })) {
                return;
            }
            let written = site.and_then(|site| site.arms[arm].alternatives.get(number));
            number += 1;
            let Some(pattern) = by_source.get(&std::ptr::from_ref(alternative)) else { return };
            if !self.has_room() {
                return;
            }
            let (location, text) = match written {
                Some((span, text)) => (Location::from(*span), text.clone()),
                None => (self.location(path), self.phrasing.text(&pattern.sketch(self.phrasing.env))),
            };
            self.count(text.len());
            unused.push(UnusedAlternative { location, text });
        };
        self.for_each_pattern(arm, &mut visit);
        unused
    }

    /// Calls `visit` on each pattern of `arm` in preorder, with the one around it and its path.
    fn for_each_pattern(&self, arm: usize, visit: &mut impl FnMut(&Pattern, Option<&Pattern>, &Path<'_>)) {
        let (source, path) = (self.placed.source, self.placed.path());
        let path = path.at(source.span.as_deref());
        let path = path.item("arms", arm);
        let path = path.at(source.arms[arm].span.as_deref());
        walk(&source.arms[arm].pattern, None, &path.key("pattern"), visit);
    }
}

fn walk(
    pattern: &Pattern,
    parent: Option<&Pattern>,
    path: &Path<'_>,
    visit: &mut impl FnMut(&Pattern, Option<&Pattern>, &Path<'_>),
) {
    let path = &path.at(pattern.span());
    visit(pattern, parent, path);
    pattern.parts().for_each(|(slot, part)| walk(part, Some(pattern), &path.slot(slot), visit));
}
