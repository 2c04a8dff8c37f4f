//! What each arm takes and leaves, as patterns.

use serde_json::Value as Json;

use super::case::Case;
use crate::random::meaning::{Outcome, Value};
use crate::random::model::{Match, Pat, Program};
use crate::support::{Checked, ensure, items};

pub fn are_exact(program: &Program, source: &Match, explanation: &Json) -> Checked {
    for (index, arm) in items(&explanation["arms"]).iter().enumerate() {
        for side in ["takes", "leaves"] {
            let listed = arm[side]["cases"].as_array().ok_or("an explanation has no cases")?;
            let cases: Vec<Pat> = listed.iter().map(|case| program.read_pattern(case)).collect();
            let Ok(case) = Case::new(program, source, &cases) else { continue };
            if cases.iter().any(|it| program.tests_for_hidden_type(it)) {
                continue;
            }
            let is_in_set = |value: &Value| match side {
                "takes" => case.reaches(Some(index), value),
                _ => case.passes(&source.arms[..=index], value),
            };
            case.is_described(&cases, arm[side]["complete"] == true, is_in_set)
                .map_err(|complaint| format!("of what arm {index} {side}, {complaint}"))?;
        }
    }
    Ok(())
}

impl Case<'_> {
    fn is_described(&self, cases: &[Pat], is_complete: bool, is_in_set: impl Fn(&Value) -> bool) -> Checked {
        for value in &self.values {
            let outcomes: Vec<Outcome> = cases.iter().map(|case| self.run(case, value)).collect();
            if is_in_set(value) {
                let is_listed = outcomes.iter().any(|outcome| *outcome != Outcome::Fails);
                ensure(is_listed || !is_complete, || format!("{value:?} is in no case"))?;
            } else if self.has_complements() && !self.has_endless_literals() && outcomes.contains(&Outcome::Matches) {
                // No pattern can say that a part is defined, or that a result exists, without testing it.
                let diverges = self.source.arms.iter().any(|arm| self.run(&arm.pattern, value) == Outcome::Diverges);
                ensure(diverges, || format!("a case wrongly holds {value:?}"))?;
            }
        }
        Ok(())
    }
}
