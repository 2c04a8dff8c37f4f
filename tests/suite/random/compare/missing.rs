//! The verdict of a match, and its missing cases.

use serde_json::Value as Json;

use super::case::Case;
use crate::random::model::{Arm, Body, Match, Pat};
use crate::support::{Checked, ensure, items};

/// How many witnesses of one match are judged.
const WITNESSES: usize = 6;

impl Case<'_> {
    pub fn verdict(&self, report: &Json) -> Checked {
        let escaping = self.escaping().next();
        match report["verdict"].as_str().unwrap() {
            "exhaustive" | "empty" => ensure(escaping.is_none(), || format!("{:?} escapes", escaping.unwrap())),
            "non_exhaustive" | "inhabited" => {
                ensure(escaping.is_some() || !self.is_exact, || "no value escapes".into())
            }
            _ => Ok(()),
        }
    }

    /// `cases` are the patterns of the report's missing cases.
    pub fn missing_cases(&self, report: &Json, cases: &[Pat]) -> Checked {
        let listed = items(&report["missing"]);
        let most = self.program.limits.missing.map_or(usize::MAX, |most| most.max(1));
        ensure(listed.len() <= most, || format!("more than {most} missing cases"))?;
        ensure((report["verdict"] == "non_exhaustive") == (report["missing"][0]["status"] == "inhabited"), || {
            "the first missing case does not bear out the verdict".into()
        })?;
        // Most of the work goes into witnesses, and those of one match are much alike.
        let witnessed: Vec<&Json> = listed.iter().filter(|case| case["status"] == "inhabited").collect();
        for case in witnessed.iter().step_by(witnessed.len() / WITNESSES + 1) {
            self.witness(&case["witness"], None)?;
        }

        let pasted: Vec<Arm> = cases.iter().map(|case| Arm { pattern: case.clone(), body: Body::Plain }).collect();
        let left = self.escaping().find(|value| self.passes(&pasted, value));
        ensure(left.is_none() || report["missing_complete"] == false, || format!("{left:?} is in no missing case"))?;

        let mut patterns = self.source.arms.iter().flat_map(|arm| arm.pattern.nodes());
        if self.has_complements() && !patterns.any(|node| matches!(node, Pat::Str(_) | Pat::Float(_))) {
            cases.iter().zip(listed).try_for_each(|(case, json)| self.overlaps(case, json))?;
        }
        Ok(())
    }

    fn overlaps(&self, case: &Pat, json: &Json) -> Checked {
        let arms = &self.source.arms;
        let overlapping: Vec<usize> =
            (0..arms.len()).filter(|&arm| !self.are_disjoint(&arms[arm].pattern, case)).collect();
        ensure(overlapping.iter().all(|&arm| arms[arm].is_guarded()), || format!("{} overlaps an arm", json["text"]))?;
        ensure(items(&json["guarded_by"]).iter().eq(&overlapping), || {
            format!("{} is guarded by {overlapping:?}", json["text"])
        })
    }
}

/// `again` is the report on the match with its missing cases as further arms.
pub fn pasting(source: &Match, report: &Json, again: &Json) -> Checked {
    ensure(again["verdict"] != "non_exhaustive" || report["missing_complete"] == false, || {
        format!("pasting leaves {}", again["missing"])
    })?;
    // Each pasted case tells types for more values, which may leave nothing to a later one.
    if source.tells_types {
        return Ok(());
    }
    let pasted = &items(&again["arms"])[items(&report["arms"]).len()..];
    items(&report["missing"]).iter().zip(pasted).try_for_each(|(case, arm)| {
        let is_useful = arm["verdict"] == "useful" || arm["verdict"] == "unknown";
        ensure(case["status"] != "inhabited" || is_useful, || format!("pasted, {} is {arm}", case["text"]))
    })
}
