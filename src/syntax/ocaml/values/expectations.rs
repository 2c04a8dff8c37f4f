//! What OCaml expects of an expression, and what the reader learns when a value meets that.

use crate::syntax::ocaml::reading::Reading;
use crate::syntax::ocaml::scopes::{Known, Scope};
use crate::syntax::ocaml::types::{Con, Standing, Ty, VarRef};

/// How deep two types are compared to learn from them.
const LEARNT_DEPTH: usize = 4;

/// The variable that `ty` is, if OCaml knows nothing of it yet.
pub fn fresh_variable<'s>(reading: &Reading<'s>, ty: &Ty<'s>, scope: &Scope<'s>) -> Option<VarRef> {
    let Ty::Var(var) = reading.catalog.top(ty) else { return None };
    (var >= scope.fresh_from && reading.catalog.variables.standing(var) == Standing::Fresh).then_some(var)
}

/// The scope for parts that OCaml may type in another order than they are written in. There a use
/// further on may come first, so nothing from outside is fresh.
pub fn out_of_order<'s>(reading: &Reading<'s>, scope: &Scope<'s>) -> Scope<'s> {
    let mut scope = scope.clone();
    scope.fresh_from = reading.catalog.variables.count();
    scope
}

/// Records that a value of type `found` stands where `expected` is wanted.
pub fn learn<'s>(reading: &mut Reading<'s>, expected: &Ty<'s>, found: &Known<'s>, scope: &Scope<'s>) {
    // Under a GADT's equation the two may be equal here and nowhere else.
    if found.assumes.is_empty() && !scope.is_refined {
        learn_parts(reading, expected, &found.ty, scope, LEARNT_DEPTH);
    }
    reading.catalog.variables.settle(expected);
}

fn learn_parts<'s>(reading: &mut Reading<'s>, expected: &Ty<'s>, found: &Ty<'s>, scope: &Scope<'s>, depth: usize) {
    if matches!(expected, Ty::Unknown) || depth == 0 || !reading.meter.may_go_on() {
        return;
    }
    if let Some(var) = fresh_variable(reading, expected, scope) {
        let found = reading.catalog.variables.any_instance(found);
        if !matches!(found, Ty::Unknown) {
            reading.catalog.variables.learn(var, found);
        }
        return;
    }
    let [expected, found] = [expected, found].map(|ty| reading.catalog.top(ty));
    if let (Ty::App(own, wanted), Ty::App(other, given)) = (expected, found)
        && own == other
        && reading.catalog.is_injective(own)
    {
        wanted.iter().zip(given.iter()).for_each(|(ty, found)| learn_parts(reading, ty, found, scope, depth - 1));
    }
}

/// The types of a parameter with this label, and of the rest of the function.
pub fn split_arrow<'s>(
    reading: &mut Reading<'s>,
    expected: &Ty<'s>,
    label: &'s str,
    scope: &Scope<'s>,
) -> (Ty<'s>, Ty<'s>) {
    if let Some(var) = fresh_variable(reading, expected, scope) {
        let [from, to] = [(); 2].map(|()| reading.catalog.variables.unstated(Standing::Fresh));
        reading.catalog.variables.learn(var, Ty::app(Con::Arrow(label), [from.clone(), to.clone()]));
        return (from, to);
    }
    match reading.catalog.top(expected) {
        Ty::App(Con::Arrow(own), sides) if own == label => (sides[0].clone(), sides[1].clone()),
        _ => {
            reading.catalog.variables.settle(expected);
            (reading.catalog.variables.unstated(Standing::Inferred), Ty::Unknown)
        }
    }
}

/// The types of the parameter that the next unlabelled argument goes to, and of the rest.
pub fn positional_parameter<'s>(reading: &Reading<'s>, function: &Ty<'s>) -> (Ty<'s>, Ty<'s>) {
    let mut function = function.clone();
    while reading.meter.may_go_on() {
        match reading.catalog.top(&function) {
            Ty::App(Con::Arrow(""), sides) => return (sides[0].clone(), sides[1].clone()),
            Ty::App(Con::Arrow("?"), sides) => function = sides[1].clone(),
            _ => break,
        }
    }
    (Ty::Unknown, Ty::Unknown)
}
