//! The verdict of a match, and its missing cases.

use serde_json::Value as Json;

use super::case::Case;
use crate::random::meaning::{Outcome, Value};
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

        if cases.iter().any(|case| self.program.tests_for_hidden_type(case)) {
            return Ok(());
        }
        let pasted: Vec<Arm> = cases.iter().map(|case| Arm { pattern: case.clone(), body: Body::Plain }).collect();
        let left = self.escaping().find(|value| self.passes(&pasted, value));
        ensure(left.is_none() || report["missing_complete"] == false, || format!("{left:?} is in no missing case"))?;

        if self.is_ml() && self.has_complements() && !self.has_endless_literals() {
            cases.iter().zip(listed).try_for_each(|(case, json)| self.overlaps(case, json))?;
        }
        if report["missing_complete"] == true {
            self.guards_are_named(cases, listed)?;
        }
        self.are_members(cases)?;
        self.are_coarse(cases)
    }

    /// If the arms are plain members of the scrutinee's only complete set, so is what they lack.
    fn are_members(&self, cases: &[Pat]) -> Checked {
        let [promise] = self.program.promises.as_slice() else { return Ok(()) };
        let is_plain = |member: &Pat| !member.nodes().any(Pat::is_connective);
        let is_member = |arm: &Arm| !arm.is_guarded() && promise.patterns.contains(&arm.pattern);
        let applies = self.scrutinee.is_instance_of(&promise.subject) && promise.patterns.iter().all(is_plain);
        if !applies
            || self.source.arms.is_empty()
            || !self.source.arms.iter().all(is_member)
            || self.source.given.is_some()
        {
            return Ok(());
        }
        let is_inside = |case: &Pat, member: &Pat| {
            let mut matched = self.values.iter().filter(|value| self.run(case, value) == Outcome::Matches);
            matched.all(|value| self.run(member, value) != Outcome::Fails)
        };
        let is_shown =
            |case: &&Pat| !case.is_connective() && promise.patterns.iter().any(|member| is_inside(case, member));
        let other = cases.iter().find(|case| !is_shown(case));
        ensure(other.is_none(), || format!("{other:?} is no member of the complete set"))
    }

    /// Where a guarded arm may catch a missing value, some case with that value says so.
    fn guards_are_named(&self, cases: &[Pat], listed: &[Json]) -> Checked {
        for (index, arm) in self.source.arms.iter().enumerate().filter(|(_, arm)| arm.is_guarded()) {
            let naming =
                cases.iter().zip(listed).filter(|(_, json)| items(&json["guarded_by"]).contains(&index.into()));
            let is_named = |value: &Value| naming.clone().any(|(case, _)| self.run(case, value) != Outcome::Fails);
            let unnamed =
                self.escaping().find(|value| self.run(&arm.pattern, value) == Outcome::Matches && !is_named(value));
            ensure(unnamed.is_none(), || format!("no case says that arm {index} guards {unnamed:?}"))?;
        }
        Ok(())
    }

    /// The cases do not list all subclasses of a sealed abstract class that is inside the scrutinee's.
    fn are_coarse(&self, cases: &[Pat]) -> Checked {
        let program = self.program;
        let Some(top) = self.scrutinee.declaration().filter(|_| program.is_class(&self.scrutinee)) else {
            return Ok(());
        };
        let is_whole = |class: usize| {
            let is_plain = |parts: &[Pat]| parts.iter().all(|part| *part == Pat::Any);
            cases
                .iter()
                .any(|case| matches!(case, Pat::Object(own, _, parts) if *own == Some(class) && is_plain(parts)))
        };
        let is_spelt_out = |&parent: &usize| {
            let (class, children) = (program.class(parent), Vec::from_iter(program.subclasses(parent)));
            let is_their_union = class.is_abstract && !class.is_open && program.ancestry(parent).has(top);
            is_their_union && children.len() > 1 && children.into_iter().all(is_whole)
        };
        let parent = program.classes().find(is_spelt_out).filter(|_| !self.source.arms.iter().any(Arm::is_guarded));
        ensure(parent.is_none(), || format!("{} would be a coarser case", program.decls[parent.unwrap()].name))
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
