//! Shortens an invariant for its reader. Each change stays only if the checker still accepts the whole.

use super::check;
use super::claim::{Inequality, Invariant};
use super::fuel::Fuel;
use super::system::System;
use crate::horn::SymbolId;

/// `invariant` is accepted, and so is the result. Without fuel it is only longer.
pub fn simplify(system: &System, mut invariant: Invariant, fuel: &mut Fuel<'_>) -> Invariant {
    let mut try_change = |invariant: &mut Invariant, change: &dyn Fn(&mut Invariant)| {
        if fuel.afford(1).is_ok() {
            let mut changed = invariant.clone();
            change(&mut changed);
            if check::accepts(system, &changed, fuel) == Ok(true) {
                *invariant = changed;
            }
        }
    };
    for predicate in &system.predicates {
        try_change(&mut invariant, &|invariant| match invariant {
            Invariant::Classes(model) => drop(model.predicates.remove(predicate)),
            Invariant::Sizes(bounds) => drop(bounds.predicates.remove(predicate)),
        });
    }
    for functor in &system.functors {
        try_change(&mut invariant, &|invariant| {
            if let Invariant::Classes(model) = invariant {
                model.functors.remove(functor);
            }
        });
    }
    for &predicate in &system.predicates {
        let lengths: Vec<usize> =
            cases_of(&mut invariant, predicate).into_iter().flatten().map(|case| case.len()).collect();
        for (case, &length) in lengths.iter().enumerate().rev() {
            for position in (0..length).rev() {
                try_change(&mut invariant, &|it| {
                    drop(cases_of(it, predicate).map(|cases| cases[case].remove(position)))
                });
            }
        }
        for case in (0..lengths.len()).rev() {
            try_change(&mut invariant, &|it| drop(cases_of(it, predicate).map(|cases| cases.remove(case))));
        }
    }
    invariant
}

fn cases_of(invariant: &mut Invariant, predicate: SymbolId) -> Option<&mut Vec<Vec<Inequality>>> {
    if let Invariant::Sizes(bounds) = invariant { bounds.predicates.get_mut(&predicate) } else { None }
}
