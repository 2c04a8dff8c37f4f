//! A witness is a value that gets where it is said to, given what it assumes.

use std::collections::BTreeSet;

use serde_json::Value as Json;

use super::case::Case;
use super::typing::is_well_typed;
use crate::random::meaning::{Lister, Outcome, Standing, TooMany, Value, World};
use crate::random::model::{Arm, INT, Pat, Ty};
use crate::support::{Checked, ensure, items};

impl Case<'_> {
    /// `arm` is the refutation that the witness reaches, or `None` if it escapes the match.
    pub fn witness(&self, json: &Json, arm: Option<usize>) -> Checked {
        ensure(!json.is_null(), || "no witness".into())?;
        let (witness, text) = (self.program.read_pattern(&json["pattern"]), &json["text"]);
        if self.program.tests_for_hidden_type(&witness) {
            return Ok(());
        }
        ensure(is_well_typed(self.program, self.source, &witness, &self.scrutinee), || {
            format!("the witness {text} is ill typed")
        })?;
        let earlier = &self.source.arms[..arm.unwrap_or(self.source.arms.len())];
        ensure(!self.has_complements() || !self.may_be_caught(&witness, earlier), || {
            format!("an arm may match the witness {text}")
        })?;

        // Where types grow, the witness may need larger ones than a world has.
        // At a variable it may be of a promise's type, which no world has there.
        let may_borrow_type = self.source.has_dependent_column && !self.program.promises.is_empty();
        if self.program.growth.is_some() || self.has_uncertain_promise() || may_borrow_type {
            return Ok(());
        }
        let assumes = items(&json["assumes"]);
        // With families a program has few indices. A variable may be `int` all the same, as a literal there says.
        let mut program = self.program.clone();
        program.indices.extend(witness.nodes().any(|it| matches!(it, Pat::Range(..))).then(|| Ty::named(INT, [])));
        let loosest = self.has_families().then(|| World::loosest(&program, &self.reachable));
        let worlds = loosest.as_ref().unwrap_or(&self.worlds);
        let mut worlds = worlds.iter().map(|world| world.with_unextended(self.unnamed_open_types(assumes)));
        // Nothing can state that a hidden type differs from a member of a union, or from a family's argument.
        // What the match's own equations say of one needs no stating.
        if assumes.is_empty() && !self.program.has_sets && !self.has_families() && self.source.equations.is_empty() {
            let mut judged = worlds.filter(|world| world.is_closed() && world.abstract_types_have_values());
            let lacking = judged.find(|world| !self.has_instance(world, &witness, arm));
            return ensure(lacking.is_none(), || {
                format!("the witness {text} assumes nothing, but there is none if {}", lacking.unwrap())
            });
        }
        ensure(
            !(self.is_exact || self.has_families()) || worlds.any(|world| self.has_instance(&world, &witness, arm)),
            || format!("the witness {text} exists in no world, or needs an open type that it does not name"),
        )
    }

    /// Whether one of `arms` takes some value of the witness for good.
    fn may_be_caught(&self, witness: &Pat, arms: &[Arm]) -> bool {
        let mut unguarded = arms.iter().filter(|arm| !arm.is_guarded()).map(|arm| &arm.pattern);
        if self.is_ml() && witness.is_ml() {
            return unguarded.any(|pattern| !self.are_disjoint(pattern, witness));
        }
        let values = self.instances(&self.worlds[0], witness).unwrap_or_default();
        unguarded.any(|pattern| values.iter().any(|value| self.run(pattern, value) == Outcome::Matches))
    }

    fn unnamed_open_types(&self, assumes: &[Json]) -> BTreeSet<usize> {
        // A witness has `_` at a place with a promise that no arm looks at, and names nothing for it.
        if self.program.promises.iter().any(|it| self.program.decls[it.subject.declaration().unwrap()].data().is_some())
        {
            return BTreeSet::new();
        }
        let words = || assumes.iter().flat_map(|text| text.as_str().unwrap().split(|c: char| !c.is_alphanumeric()));
        self.open_types().filter(|&decl| !words().any(|word| word == self.program.decls[decl].name)).collect()
    }

    fn has_instance(&self, world: &World<'_>, witness: &Pat, arm: Option<usize>) -> bool {
        // The witness's own tests can tip a listing over the limit.
        let Ok(values) = self.instances(world, witness) else { return true };
        values.iter().any(|value| self.standing(value) != Standing::IllTyped && self.reaches(arm, value))
    }

    /// The values that `witness` matches. As a guide it may be deep at little cost, but meets no promise.
    fn instances(&self, world: &World<'_>, witness: &Pat) -> Result<BTreeSet<Value>, TooMany> {
        let lister = Lister::new(world, self.source);
        if witness.is_ml() && self.program.promises.is_empty() {
            return lister.list(&self.scrutinee, &[], witness);
        }
        let mut values = lister.list(&self.scrutinee, std::slice::from_ref(witness), &Pat::Any)?;
        values.retain(|value| self.run(witness, value) == Outcome::Matches);
        Ok(values)
    }
}
