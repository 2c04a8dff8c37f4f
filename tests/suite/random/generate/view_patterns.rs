//! Random views, and the members of complete sets as arms would use them.

use super::patterns::{Known, Patterns, Place};
use crate::random::model::{Function, INDEX_VARS, Pat, Ty};

/// The functions from this one on may have results that are empty, or bring equations.
const FIRST_PARTIAL: usize = 3;

impl Patterns<'_> {
    pub fn view(&mut self, stated: &Ty, place: Place, known: &mut Known<'_>) -> Option<Pat> {
        let count = if place.is_in_object { FIRST_PARTIAL } else { usize::MAX };
        let functions = self.program.functions.iter().take(count).enumerate();
        let fitting: Vec<(usize, Ty)> =
            functions.filter_map(|(at, it)| Some((at, self.result(it, stated, place)?))).collect();
        let (function, result) = self.rng.choice(fitting)?;
        self.has_dependent_column |= !matches!(stated, Ty::App(..));
        let ty = known.unifier.import(&result);
        let inner = self.pattern(&ty, Place { is_tested: false, ..place.deeper(1) }, known);
        Some(Pat::View(function, result, Box::new(inner)))
    }

    /// The type of what `function` gives here, if a request can state it.
    fn result(&self, function: &Function, stated: &Ty, place: Place) -> Option<Ty> {
        let result = match function.subject {
            None if !self.shunned.is_empty() && function.result.contains(&Ty::Var(0)) => return None,
            None => function.result.clone(),
            subject if subject == stated.declaration() && !place.is_tested => {
                function.result.substituted(stated.args())
            }
            Some(_) => return None,
        };
        let can_be_named = |ty: &Ty| match ty {
            Ty::Var(var) => *var < INDEX_VARS && (!self.shunned.is_empty() || self.scrutinee.contains(ty)),
            _ => *ty != Ty::Unknown,
        };
        let can_be_stated = result.nodes().all(can_be_named);
        can_be_stated.then_some(result)
    }

    /// One of the patterns of a set that holds here, taken as it is.
    pub fn member(&mut self, stated: &Ty, place: Place) -> Option<Pat> {
        let promises = self.program.promises.iter().filter(|promise| stated.is_instance_of(&promise.subject));
        let members: Vec<&Pat> = promises.flat_map(|promise| &promise.patterns).collect();
        let mut member = self.rng.choice(members)?.clone();
        // The type of a polymorphic view must be stated anew, which is done only at the top.
        let is_portable = |pattern: &Pat| match pattern {
            Pat::View(function, ..) => {
                self.program.functions[*function].subject.is_none()
                    && (*function < FIRST_PARTIAL || !place.is_in_object)
            }
            _ => true,
        };
        if let Pat::View(function, ty, inner) = &mut member
            && self.program.functions[*function].subject.is_some()
            && inner.nodes().all(is_portable)
        {
            *ty = self.result(&self.program.functions[*function], stated, place)?;
        } else if !member.nodes().all(is_portable) {
            return None;
        }
        self.has_dependent_column |= self.program.promises.iter().any(|promise| promise.has_dependent_column);
        self.needs_type_names = true;
        Some(member)
    }
}
