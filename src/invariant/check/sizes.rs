//! Checks linear relations, by showing that no sizes of the variables satisfy the premises and break the conclusion.

use rustc_hash::FxHashMap;

use super::elimination::{Sum, add_multiple, has_no_solution};
use crate::horn::{Tree, TreeId};
use crate::invariant::claim::{Inequality, SizeBounds};
use crate::invariant::fuel::{Fuel, OutOfFuel};
use crate::invariant::system::{Obligation, System};
use crate::stack;

/// In at least one of these lists, no sum is negative.
type OneOf = Vec<Vec<Sum>>;

pub fn is_met(
    system: &System,
    bounds: &SizeBounds,
    obligation: &Obligation,
    fuel: &mut Fuel<'_>,
) -> Result<bool, OutOfFuel> {
    let width = 1 + obligation.variables * bounds.norms.len();
    let nodes: usize = obligation.terms.iter().map(|&term| 1 + system.forest.args(term).len()).sum();
    let claims =
        obligation.atoms().filter_map(|atom| bounds.predicates.get(&system.predicate(atom))).flatten().flatten();
    let factors: usize = claims.map(|claim| 1 + claim.factors.len()).sum();
    let ticks = (nodes * bounds.norms.len() + factors + width).saturating_mul(8 + width);
    fuel.afford(ticks)?;
    fuel.burn(ticks)?;

    let Some(conditions) = counterexample(system, bounds, obligation, width) else { return Ok(false) };
    let mut no_size_is_negative = (1..width).map(|unknown| unit(width, unknown)).collect();
    is_impossible(&conditions, &mut no_size_is_negative, fuel)
}

fn unit(width: usize, position: usize) -> Sum {
    (0..width).map(|own| i128::from(own == position)).collect()
}

/// What a counterexample would satisfy. Gives `None` if an inequality is malformed, or a number too large.
fn counterexample(system: &System, bounds: &SizeBounds, obligation: &Obligation, width: usize) -> Option<Vec<OneOf>> {
    let mut sizes: FxHashMap<TreeId, Vec<Sum>> = FxHashMap::default();
    for &term in &obligation.terms {
        let mut by_norm = Vec::new();
        for (index, norm) in bounds.norms.iter().enumerate() {
            by_norm.push(match &system.forest[term] {
                Tree::Var(var) => unit(width, 1 + var * bounds.norms.len() + index),
                Tree::App(functor, args) => {
                    let mut size = if norm.counted.contains(functor) { unit(width, 0) } else { vec![0; width] };
                    for (_, arg) in args.iter().enumerate().filter(|(at, _)| norm.entered.contains(&(*functor, *at))) {
                        add_multiple(&mut size, 1, &sizes[arg][index])?;
                    }
                    size
                }
            });
        }
        sizes.insert(term, by_norm);
    }

    let claim_on = |atom: TreeId| -> Option<OneOf> {
        let Some(cases) = bounds.predicates.get(&system.predicate(atom)) else { return Some(vec![Vec::new()]) };
        let unknowns: Vec<&Sum> = system.forest.args(atom).iter().flat_map(|arg| &sizes[arg]).collect();
        let instance = |claim: &Inequality| {
            let mut sum = vec![0; width];
            sum[0] = claim.constant.into();
            for (&factor, size) in claim.factors.iter().zip(&unknowns) {
                add_multiple(&mut sum, factor.into(), size)?;
            }
            (claim.factors.len() == unknowns.len()).then_some(sum)
        };
        cases.iter().map(|case| case.iter().map(instance).collect()).collect()
    };
    let mut conditions: Vec<OneOf> =
        obligation.premises.iter().map(|&premise| claim_on(premise)).collect::<Option<_>>()?;
    for case in obligation.conclusion.map_or(Some(Vec::new()), claim_on)? {
        // Sizes are whole numbers, so a sum that is negative is at most -1.
        let broken = |sum: &Sum| {
            let mut opposite = vec![0; width];
            opposite[0] = -1;
            add_multiple(&mut opposite, -1, sum).map(|()| vec![opposite])
        };
        conditions.push(case.iter().map(broken).collect::<Option<_>>()?);
    }
    Some(conditions)
}

/// Whether `assumed` contradicts every way to satisfy `conditions`.
fn is_impossible(conditions: &[OneOf], assumed: &mut Vec<Sum>, fuel: &mut Fuel<'_>) -> Result<bool, OutOfFuel> {
    let Some((first, rest)) = conditions.split_first() else { return has_no_solution(assumed.clone(), fuel) };
    for case in first {
        let before = assumed.len();
        fuel.burn(8 + case.iter().map(|sum| 8 + sum.len()).sum::<usize>())?;
        assumed.extend_from_slice(case);
        let is_refuted = stack::grow(|| is_impossible(rest, assumed, fuel))?;
        assumed.truncate(before);
        if !is_refuted {
            return Ok(false);
        }
    }
    Ok(true)
}
