//! A witness is a value that gets where it is said to, given what it assumes.

use std::collections::BTreeSet;

use serde_json::Value as Json;

use super::case::Case;
use super::typing::is_well_typed;
use crate::random::meaning::{Lister, Standing, World};
use crate::random::model::{Arm, Pat};
use crate::support::{Checked, ensure, items};

impl Case<'_> {
    /// `arm` is the refutation that the witness reaches, or `None` if it escapes the match.
    pub fn witness(&self, json: &Json, arm: Option<usize>) -> Checked {
        ensure(!json.is_null(), || "no witness".into())?;
        let (witness, text) = (self.program.read_pattern(&json["pattern"]), &json["text"]);
        ensure(is_well_typed(self.program, &witness, &self.scrutinee), || format!("the witness {text} is ill typed"))?;

        let earlier = &self.source.arms[..arm.unwrap_or(self.source.arms.len())];
        let may_match = |arm: &Arm| !arm.is_guarded() && !self.are_disjoint(&arm.pattern, &witness);
        ensure(!self.has_complements() || !earlier.iter().any(may_match), || {
            format!("an arm may match the witness {text}")
        })?;

        // Where types grow, the witness may need larger ones than a world has.
        if self.program.growth.is_some() {
            return Ok(());
        }
        let assumes = items(&json["assumes"]);
        let worlds = self.worlds.iter().map(|world| world.with_unextended(self.unnamed_open_types(assumes)));
        if assumes.is_empty() {
            let mut judged = worlds.filter(|world| world.is_closed() && world.abstract_types_have_values());
            let lacking = judged.find(|world| !self.has_instance(world, &witness, arm));
            return ensure(lacking.is_none(), || {
                format!("the witness {text} assumes nothing, but there is none if {}", lacking.unwrap())
            });
        }
        ensure(!self.is_exact || worlds.into_iter().any(|world| self.has_instance(&world, &witness, arm)), || {
            format!("the witness {text} exists in no world, or needs an open type that it does not name")
        })
    }

    fn unnamed_open_types(&self, assumes: &[Json]) -> BTreeSet<usize> {
        let words = || assumes.iter().flat_map(|text| text.as_str().unwrap().split(|c: char| !c.is_alphanumeric()));
        self.open_types().filter(|&decl| !words().any(|word| word == self.program.decls[decl].name)).collect()
    }

    fn has_instance(&self, world: &World<'_>, witness: &Pat, arm: Option<usize>) -> bool {
        // A guide only takes values away, but literals of its own can tip a listing over the limit.
        let Ok(values) = self.list(Lister::new(world), &[], witness) else { return true };
        values.iter().any(|value| self.standing(value) != Standing::IllTyped && self.reaches(arm, value))
    }
}
