//! The verdicts of the arms, and of their alternatives.

use std::collections::BTreeSet;

use serde_json::Value as Json;

use super::case::Case;
use crate::random::meaning::{Lister, Matcher, Outcome, Value};
use crate::random::model::{Body, Pat};
use crate::support::{Checked, ensure, items};

type Alternatives = BTreeSet<*const Pat>;

/// What the values that get as far as an arm do there.
#[derive(Default)]
struct Traffic {
    is_chosen: bool,
    diverges: bool,
    taken: Alternatives,
    /// The alternatives in which some value diverges.
    forcing: Alternatives,
}

/// The outermost alternatives of `pattern` that are not among `used`, nor under a `not`.
fn unused<'p>(pattern: &'p Pat, used: &Alternatives) -> Vec<&'p Pat> {
    let is_unused = |part: &Pat| matches!(pattern, Pat::Or(_)) && !used.contains(&std::ptr::from_ref(part));
    let parts = pattern.children().iter().filter(|_| !matches!(pattern, Pat::Not(_)));
    parts.flat_map(|part| if is_unused(part) { vec![part] } else { unused(part, used) }).collect()
}

fn addresses<'p>(patterns: impl IntoIterator<Item = &'p Pat>) -> Alternatives {
    patterns.into_iter().map(std::ptr::from_ref).collect()
}

impl Case<'_> {
    pub fn arms(&self, reports: &[Json]) -> Checked {
        ensure(reports.len() == self.source.arms.len(), || "some arm has no verdict".into())?;
        let needs_untyped = reports.iter().any(|it| it["verdict"] == "redundant" || it["verdict"] == "unreachable");
        let untyped = (needs_untyped && !self.source.has_dependent_column)
            .then(|| Lister::untyped(&self.worlds[0], self.source).list(&self.scrutinee, &[], &Pat::Any).ok())
            .flatten();
        for (index, report) in reports.iter().enumerate() {
            let traffic = self.traffic(index);
            (self.arm(index, report, &traffic))
                .and_then(|()| self.alternatives(index, report, &traffic))
                .and_then(|()| self.cover(index, report, untyped.as_ref()))
                .map_err(|complaint| format!("arm {index}: {complaint}"))?;
        }
        Ok(())
    }

    fn traffic(&self, index: usize) -> Traffic {
        let (arm, mut traffic) = (&self.source.arms[index], Traffic::default());
        for value in self.values.iter().filter(|value| self.passes(&self.source.arms[..index], value)) {
            let mut matcher =
                Matcher { tries_all: arm.is_guarded() && self.program.guards_retry, ..Matcher::new(self.program) };
            match matcher.run(&arm.pattern, value) {
                Outcome::Matches => {
                    traffic.is_chosen = true;
                    traffic.taken.extend(matcher.path);
                }
                Outcome::Diverges if self.program.is_lazy() => {
                    traffic.diverges = true;
                    traffic.forcing.extend(matcher.path);
                }
                _ => {}
            }
        }
        traffic
    }

    fn arm(&self, index: usize, report: &Json, Traffic { is_chosen, diverges, .. }: &Traffic) -> Checked {
        let verdict = report["verdict"].as_str().unwrap();
        let is_right = match (verdict, self.source.arms[index].body == Body::Refutation) {
            ("unknown", _) => true,
            ("useful", false) | ("not_refuted", true) => *is_chosen || !self.is_exact,
            ("refuted", true) => !is_chosen,
            ("inaccessible", false) => !is_chosen && (*diverges || !self.is_exact),
            // No value changes its arm, or starts or stops diverging, when all of these are deleted.
            ("redundant" | "unreachable", false) => !is_chosen && !diverges,
            _ => false,
        };
        ensure(is_right, || format!("it is not {verdict}"))?;
        if verdict == "not_refuted" { self.witness(&report["witness"], Some(index)) } else { Ok(()) }
    }

    fn alternatives(&self, index: usize, report: &Json, traffic: &Traffic) -> Checked {
        let pattern = &self.source.arms[index].pattern;
        let pointers =
            items(&report["unused_alternatives"]).iter().map(|it| it["location"]["pointer"].as_str().unwrap());
        let reported: Option<Vec<&Pat>> = pointers.map(|pointer| self.program.follow(pattern, pointer)).collect();
        let reported = addresses(reported.ok_or("a pointer leads nowhere")?);
        let harmless = unused(pattern, &(&traffic.taken | &traffic.forcing));
        ensure(reported.is_subset(&addresses(harmless.iter().flat_map(|it| it.nodes()))), || {
            "an alternative that is reported as unused matters".into()
        })?;
        let expected = &addresses(unused(pattern, &traffic.taken)) & &addresses(harmless);
        let must_be_all = self.is_exact && report["verdict"] == "useful" && report["limit"].is_null();
        ensure(reported == expected || !must_be_all, || format!("{} alternatives are unused", expected.len()))
    }

    /// `redundant` and `covered_by` speak of all values of the columns' types, whatever the indices.
    fn cover(&self, index: usize, report: &Json, untyped: Option<&BTreeSet<Value>>) -> Checked {
        let arms = &self.source.arms;
        let covers = |cover: &[usize], values: &BTreeSet<Value>| {
            let mut own = values.iter().filter(|value| self.run(&arms[index].pattern, value) == Outcome::Matches);
            let diverges = |value| arms[..index].iter().any(|arm| self.run(&arm.pattern, value) == Outcome::Diverges);
            own.all(|value| !self.passes(cover.iter().map(|&arm| &arms[arm]), value) || diverges(value))
        };
        // An arm that is dead through a set, `not` or what is known beforehand may have either verdict.
        let is_open_to_choice = self.program.has_sets
            || self.source.given.is_some()
            || !self.program.promises.is_empty()
            || (!self.source.equations.is_empty() && self.values.is_empty());
        let values = untyped.filter(|_| !is_open_to_choice).unwrap_or(&self.values);
        let matches_nothing = (is_open_to_choice || !arms[index].pattern.is_ml()) && covers(&[], values);
        let cover: Vec<usize> = items(&report["covered_by"]).iter().map(|arm| arm.as_u64().unwrap() as usize).collect();
        match (report["verdict"].as_str().unwrap(), untyped.filter(|_| !matches_nothing)) {
            ("redundant", untyped) => {
                let is_cover = cover.iter().all(|&arm| arm < index) && covers(&cover, values);
                ensure(is_cover, || format!("{cover:?} do not cover it"))?;
                let without = |arm: &usize| cover.iter().copied().filter(|other| other != arm).collect::<Vec<_>>();
                let is_minimal = untyped.is_none_or(|values| !cover.iter().any(|arm| covers(&without(arm), values)));
                ensure(is_minimal, || format!("{cover:?} is not minimal"))
            }
            ("unreachable", Some(values)) => {
                ensure(!covers(&Vec::from_iter(0..index), values), || "it is redundant".into())
            }
            _ => Ok(()),
        }
    }
}
