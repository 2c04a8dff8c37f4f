//! `complete` sets. At each place of a set's type, the values that fail all its members are one row that no value matches.

use super::compiler::{Compiler, Context, Duty, Occurrence, VariableScope};
use super::node::{Node, NodeId, NodeKind, PlaceId};
use super::place::YES;
use super::store::Matrix;
use crate::coverage::cost;
use crate::inhabitation::{Budget, Limit};
use crate::typing::{Likeness, Terms, TypedSet};

/// A set may test places that have sets in turn, without end. Those of a later generation than this are left alone, which
/// can only lose proofs.
const LAST_GENERATION: u8 = 1;

/// One set at one place.
pub struct Promise {
    pub place: PlaceId,
    /// The set, by its position in the request.
    pub set: usize,
    /// The values that break it.
    pub broken: NodeId,
    /// If only equations can make the place's type the set's: the flag that says whether they do.
    pub condition: Option<PlaceId>,
    /// For a place that the arms look at: each member as a pattern for the whole value.
    pub members: Vec<NodeId>,
}

pub type Promises = Vec<Promise>;

/// Makes the promises of one match. Until it has finished, their nodes are at their own places.
pub struct Promiser<'p> {
    sets: &'p [TypedSet],
    promises: Promises,
}

impl<'p> Promiser<'p> {
    pub fn new(sets: &'p [TypedSet]) -> Self {
        Self { sets, promises: Vec::new() }
    }

    /// Adds the members of the sets that bear on `place` to its `occurrences`. Tells whether any does.
    pub fn apply(
        &mut self,
        compiler: &mut Compiler<'_, 'p, '_>,
        place: PlaceId,
        generation: u8,
        occurrences: &mut Vec<Occurrence<'p>>,
    ) -> Result<bool, Limit> {
        let (ty, known) = (compiler.matrix.place(place).ty, self.promises.len());
        for (number, set) in self.sets.iter().enumerate().filter(|_| generation <= LAST_GENERATION) {
            compiler.budget.charge(cost::TRY_COMPLETE_SET);
            let (likeness, vars) = compiler.terms.likeness_to(set, ty);
            compiler.check()?;
            let condition = match likeness {
                Likeness::Instance => None,
                Likeness::Open if generation == 0 && compiler.terms.may_be_refined(ty) => {
                    Some(compiler.matrix.add_flag(place))
                }
                Likeness::Open | Likeness::Apart => continue,
            };
            let scope = compiler.scopes.len() as u32;
            compiler.scopes.push(VariableScope { vars, generation: generation + 1 });
            let broken = compiler.matrix.add_root();
            let first = compiler.matrix.fill(broken, Node::wildcard(place), set.members.iter().map(|_| None));
            let mut members = Vec::new();
            for (arm, node) in set.members.iter().zip(first..) {
                let context = Context { arm, scope, is_negated: true, purpose: Duty::Promising };
                occurrences.push(context.at(&arm.pattern, node));
                if generation == 0 && condition.is_none() {
                    let root = compiler.matrix.add_root();
                    occurrences
                        .push(Context { is_negated: false, purpose: Duty::Testing, ..context }.at(&arm.pattern, root));
                    members.push(root);
                }
            }
            self.promises.push(Promise { place, set: number, broken, condition, members });
        }
        Ok(self.promises.len() > known)
    }

    /// A promise that no value can keep makes its type empty. So where one might, the parts of that type get places though
    /// no pattern tests them.
    pub fn reach_untested_parts(
        &self,
        compiler: &mut Compiler<'_, 'p, '_>,
        place: PlaceId,
        generation: u8,
    ) -> Result<(), Limit> {
        if generation > 0 || self.sets.is_empty() {
            return Ok(());
        }
        compiler.budget.charge(cost::TRY_COMPLETE_SET * self.sets.len());
        let doubtful: Vec<&TypedSet> = self.sets.iter().filter(|set| !set.is_plainly_kept()).collect();
        for case in (0..compiler.matrix.place(place).cases).take_while(|_| !doubtful.is_empty()) {
            let split = compiler.matrix.split_of(compiler.terms, place, case);
            for position in 0..compiler.matrix.split(split).places.len() {
                let split = compiler.matrix.split(split);
                let (ty, has_place) = (split.instance.parts[position].ty, split.places[position].is_some());
                if !has_place && doubtful.iter().any(|set| compiler.terms.likeness_to(set, ty).0 == Likeness::Instance)
                {
                    compiler.new_part(place, case, position, LAST_GENERATION);
                }
            }
            compiler.budget.charge(cost::GLANCE);
            compiler.check()?;
        }
        Ok(())
    }

    /// Makes each node a pattern for the whole value.
    pub fn finish(
        mut self,
        matrix: &mut Matrix,
        terms: &mut Terms<'_>,
        budget: &mut Budget,
    ) -> Result<Promises, Limit> {
        for promise in &mut self.promises {
            let (place, before) = (matrix.place(promise.place), matrix.node_count());
            let mut tests = vec![promise.broken];
            // In a strict language there is no value, and so no promise, where a view has not been evaluated.
            let defined =
                (place.is_delicate && terms.env.is_strict()).then(|| (promise.place, (0, place.defined_cases() - 1)));
            for (place, cases) in defined.into_iter().chain(promise.condition.map(|flag| (flag, (YES, YES)))) {
                tests.insert(0, matrix.add(Node::new(NodeKind::Test, place, cases), &[]));
            }
            promise.broken = matrix.add(Node::wildcard(promise.place), &tests);
            for node in promise.members.iter_mut().chain([&mut promise.broken]) {
                *node = matrix.way_down_to(terms, *node);
                (!matrix.overflows_with(0)).then_some(()).ok_or(Limit::Size)?;
            }
            budget.charge(cost::COPY_CONTEXT_NODE * (matrix.node_count() - before));
            budget.check()?;
        }
        Ok(self.promises)
    }
}
