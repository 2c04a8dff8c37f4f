//! Checks a finite model, by trying every class for every variable.

use rustc_hash::FxHashMap;

use crate::horn::{Tree, TreeId};
use crate::invariant::claim::ClassModel;
use crate::invariant::fuel::{Fuel, OutOfFuel};
use crate::invariant::system::{Obligation, System};

const TICKS_PER_NODE: usize = 6;

pub fn is_met(
    system: &System,
    model: &ClassModel,
    obligation: &Obligation,
    fuel: &mut Fuel<'_>,
) -> Result<bool, OutOfFuel> {
    let (mut of_variables, mut of_terms) = (vec![0; obligation.variables], FxHashMap::default());
    let nodes: usize =
        obligation.terms.iter().copied().chain(obligation.atoms()).map(|id| 1 + system.forest.args(id).len()).sum();
    loop {
        fuel.burn(TICKS_PER_NODE * nodes)?;
        if holds(system, model, obligation, &of_variables, &mut of_terms) != Some(true) {
            return Ok(false);
        }
        let Some(next) = of_variables.iter().position(|class| class + 1 < model.classes) else {
            return Ok(model.classes > 0);
        };
        of_variables[next] += 1;
        of_variables[..next].fill(0);
    }
}

/// Gives `None` if a table is malformed.
fn holds(
    system: &System,
    model: &ClassModel,
    obligation: &Obligation,
    of_variables: &[usize],
    of_terms: &mut FxHashMap<TreeId, usize>,
) -> Option<bool> {
    let entry = |id: TreeId, of_terms: &FxHashMap<TreeId, usize>| {
        let mut args = system.forest.args(id).iter();
        args.try_fold(0usize, |entry, arg| entry.checked_mul(model.classes)?.checked_add(of_terms[arg]))
    };
    for &term in &obligation.terms {
        let class = match &system.forest[term] {
            Tree::Var(var) => of_variables[*var],
            Tree::App(functor, _) => match model.functors.get(functor) {
                Some(table) => *table.get(entry(term, of_terms)?).filter(|&&class| class < model.classes)?,
                None => 0,
            },
        };
        of_terms.insert(term, class);
    }
    let is_allowed = |atom: TreeId| match model.predicates.get(&system.predicate(atom)) {
        Some(table) => table.get(entry(atom, of_terms)?).copied(),
        None => Some(true),
    };
    for &premise in &obligation.premises {
        if !is_allowed(premise)? {
            return Some(true);
        }
    }
    obligation.conclusion.map_or(Some(false), is_allowed)
}
