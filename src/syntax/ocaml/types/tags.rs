//! Polymorphic variants.
//!
//! A closed one is structural. So there is one declaration for each set of tags, with a parameter for
//! each tag that has an argument, and two variants are equal exactly when the model's types are.

use std::collections::BTreeMap;

use super::definition::{CtorDefinition, Openness, TypeBody};
use super::ty::{Ty, VarRef};
use super::variables::{Standing, TypeVariables};

/// Each tag with the type of its argument.
pub type Tags<'s> = BTreeMap<String, Option<Ty<'s>>>;

/// What tells one declaration from another.
#[derive(PartialEq, Eq, Hash)]
pub struct TagSet {
    /// Each tag with the number of its arguments.
    arities: Vec<(String, usize)>,
    openness: Openness,
}

impl TagSet {
    pub fn of(tags: &Tags<'_>, openness: Openness) -> Self {
        let arities = tags.iter().map(|(name, argument)| (name.clone(), usize::from(argument.is_some()))).collect();
        Self { arities, openness }
    }

    /// The parameters and the body of its declaration.
    pub fn declare<'s>(&self, variables: &mut TypeVariables<'s>) -> (Vec<VarRef>, TypeBody<'s>) {
        let (mut params, mut ctors) = (Vec::new(), Vec::new());
        for (name, arity) in &self.arities {
            let own: Vec<VarRef> = (0..*arity).map(|_| variables.add("", Standing::Unread)).collect();
            ctors.push(CtorDefinition {
                name: name.clone(),
                fields: own.iter().copied().map(Ty::Var).collect(),
                ..CtorDefinition::default()
            });
            params.extend(own);
        }
        (params, TypeBody::variant(ctors, self.openness))
    }
}

/// The first few tags.
pub fn list_tags(tags: &Tags<'_>) -> String {
    const SHOWN: usize = 4;
    const LONGEST: usize = 80;
    let shown = tags.keys().take(SHOWN).map(String::as_str).chain((tags.len() > SHOWN).then_some("..."));
    shown.map(|tag| tag.chars().take(LONGEST).collect()).collect::<Vec<String>>().join(" | ")
}
