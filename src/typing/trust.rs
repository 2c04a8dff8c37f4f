//! An unbound variable is taken to hold whatever value stands there. That must be checked again once more is known of it.

use super::table::Functor;
use super::term::{Args, Origin, Term};
use super::terms::Terms;

/// How often checking some variables may narrow others before it is given up.
const MAX_ROUNDS: usize = 4;

/// What one value takes on trust.
#[derive(Clone, Debug, Default)]
pub struct Trust {
    pub variables: Args,
    /// The types that the value is known to be in.
    pub(super) known: Args,
    /// How many inclusions had been made when it was taken.
    pub(super) inclusions_made: usize,
}

impl Terms<'_> {
    /// Whether each variable can still hold its value. What that takes is assumed, for the caller to undo.
    pub fn justifies<'t>(&mut self, trusts: impl Iterator<Item = &'t Trust> + Clone) -> bool {
        for _ in 0..MAX_ROUNDS {
            let before = self.checkpoint();
            if !trusts.clone().all(|trust| trust.variables.iter().all(|&var| self.can_hold(var, trust))) {
                return false;
            }
            if self.checkpoint() == before {
                return true;
            }
        }
        false
    }

    /// Keeps each variable of `trust` large enough for the value, whose types have `functors`, or gives false. That only
    /// steers a search: [`Self::justifies`] still has the last word.
    pub fn demand(&mut self, trust: &Trust, functors: impl Iterator<Item = Functor>) -> bool {
        if trust.variables.is_empty() {
            return true;
        }
        let mut types = trust.known.clone();
        if types.is_empty() {
            types.extend(functors.map(|functor| self.general(functor, Origin::Local)));
        }
        types.is_empty() || {
            let least = self.intersection_of(types);
            trust.variables.iter().all(|&var| self.include(least, var))
        }
    }

    fn can_hold(&mut self, var: Term, trust: &Trust) -> bool {
        !self.is_narrowed_since(var, trust.inclusions_made)
            || (!trust.known.is_empty() && {
                let known = self.intersection_of(trust.known.iter().copied());
                self.include(known, var)
            })
    }

    /// Whether `var` has become a type, or has got one for an upper bound beyond the first `made` inclusions. A bound that is
    /// a variable takes nothing away, since its own bounds are passed on.
    fn is_narrowed_since(&mut self, var: Term, made: usize) -> bool {
        let now = self.normal(var);
        let later = self.inclusions.iter().skip(if now == var { made } else { 0 });
        let narrows = |sup: Term| self.functor(self.resolve(sup)).is_some();
        let bounded: Vec<Term> = later.filter(|it| it.is_live && narrows(it.sup)).map(|it| it.sub).collect();
        let mut is_bounded = false;
        self.charge(self.inclusions.len());
        self.visit(&bounded, Self::resolve, |term, _| is_bounded |= term == now);
        is_bounded || self.functor(now).is_some()
    }
}
