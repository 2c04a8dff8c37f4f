//! Builds the matrix from typed patterns, one place at a time.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::compiler::{Compiler, Context, Duty, Unbuilt, VariableScope};
use super::node::{NodeId, ROOT};
use super::place::Role;
use super::promises::{Promiser, Promises};
use super::store::Matrix;
use super::told::Told;
use crate::inhabitation::{Budget, Limit};
use crate::typing::{Part, Terms, TypedMatch, TypedSet};

/// The matrix, and the values that are known not to occur.
pub struct Compiled {
    pub matrix: Matrix,
    pub told: Told,
    pub promises: Promises,
    /// The arm before the first, for what `given` and `equations` rule out.
    pub ruled_out: Option<NodeId>,
    /// The nodes of each pattern that lints may point at, with its number.
    pub noted: Vec<(u32, NodeId)>,
}

pub fn compile(
    typed: &TypedMatch<'_>,
    sets: &[TypedSet],
    terms: &mut Terms<'_>,
    budget: &mut Budget,
) -> Result<Compiled, Limit> {
    if typed.looks_into_forall {
        return Err(Limit::Forall);
    }
    budget.charge_terms(terms)?;
    let scrutinee = Part { ty: typed.scrutinee, strict: terms.env.is_strict(), indirect: false };
    let mut compiler = Compiler {
        matrix: Matrix::new(),
        terms,
        budget,
        waiting: VecDeque::new(),
        built: 0,
        scopes: vec![VariableScope { vars: typed.vars.clone(), generation: 0 }],
        views: FxHashMap::default(),
        fields: FxHashMap::default(),
        tellings: Vec::new(),
        noted: Vec::new(),
    };
    compiler.new_place(scrutinee, None, Role::Root, 0);
    let mut add = |arm, add_root: fn(&mut Matrix) -> NodeId| {
        let root = add_root(&mut compiler.matrix);
        let context = Context { arm, scope: 0, is_negated: false, purpose: Duty::Telling };
        compiler.put_off(ROOT, context.at(&arm.pattern, root));
        root
    };
    for arm in &typed.arms {
        add(arm, Matrix::add_arm);
    }
    let ruled_out = typed.ruled_out.as_ref().map(|arm| add(arm, Matrix::add_root));

    let (mut tests, mut promiser) = (Vec::new(), Promiser::new(sets));
    while let Some(Unbuilt { mut occurrences, unevaluated, generation }) = compiler.waiting.pop_front() {
        let place = compiler.built;
        compiler.built += 1;
        if matches!(compiler.matrix.place(place).role, Role::Flag) {
            continue;
        }
        let is_promised = promiser.apply(&mut compiler, place, generation, &mut occurrences)?;
        compiler.settle_delicacy(place, is_promised, &occurrences);
        compiler.views.clear();
        for occurrence in occurrences.iter().take_while(|_| typed.has_refined_views) {
            compiler.place_plain_views(place, occurrence.pattern, occurrence.context);
            compiler.check()?;
        }
        for occurrence in occurrences {
            compiler.unfold(occurrence, place, &mut tests);
            compiler.check()?;
        }
        compiler.describe(place, &mut tests)?;
        compiler.test_all(place, &mut tests)?;
        compiler.test_unevaluated(place, &unevaluated);
        promiser.reach_untested_parts(&mut compiler, place, generation)?;
        compiler.catch_up();
    }
    let Compiler { mut matrix, tellings, noted, .. } = compiler;
    matrix.weigh_arms();
    let promises = promiser.finish(&mut matrix, terms, budget)?;
    let told = Told::new(&mut matrix, tellings, budget)?;
    // What a type reduces to is worked out again when a query needs it.
    terms.undo(terms.start());
    Ok(Compiled { matrix, told, promises, ruled_out, noted })
}
