//! Builds the matrix from typed patterns, one place at a time.

use std::collections::VecDeque;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::{SmallVec, smallvec};

use super::node::{Case, Node, NodeId, NodeKind, PlaceId};
use super::place::Place;
use super::signature::Signature;
use super::store::Matrix;
use super::told::{Telling, Told};
use crate::coverage::cost;
use crate::inhabitation::{Budget, Limit};
use crate::typing::{Ease, Form, Functor, Head, Origin, Part, Pat, Terms, TypedArm, TypedMatch};

/// A pattern that waits for its place to be built, the node that it will be, and its arm.
type Occurrence<'p> = (&'p Pat, NodeId, &'p TypedArm);

struct Test<'p> {
    node: NodeId,
    head: &'p Head,
    parts: &'p [(u32, Pat)],
    arm: &'p TypedArm,
    /// The signatures whose values it may accept, by their positions at its place.
    signatures: SmallVec<[usize; 1]>,
}

struct Compiler<'c, 'p, 'e> {
    matrix: Matrix,
    terms: &'c mut Terms<'e>,
    budget: &'c mut Budget,
    /// The occurrences at each place that is not built yet. A parent comes before its children.
    waiting: VecDeque<Vec<Occurrence<'p>>>,
    built: PlaceId,
    tellings: Vec<Telling>,
}

pub fn compile(typed: &TypedMatch<'_>, terms: &mut Terms<'_>, budget: &mut Budget) -> Result<(Matrix, Told), Limit> {
    if typed.looks_into_forall {
        return Err(Limit::Forall);
    }
    budget.charge_terms(terms)?;
    let scrutinee = Part { ty: typed.scrutinee, strict: terms.env.is_strict(), indirect: false };
    let (matrix, waiting, tellings) = (Matrix::new(), VecDeque::new(), Vec::new());
    let mut compiler = Compiler { matrix, terms, budget, waiting, built: 0, tellings };
    compiler.new_place(scrutinee, None);
    for arm in &typed.arms {
        let root = compiler.matrix.add_arm();
        compiler.waiting[0].push((&arm.pattern, root, arm));
    }
    let mut tests = Vec::new();
    while let Some(occurrences) = compiler.waiting.pop_front() {
        let place = compiler.built;
        compiler.built += 1;
        for occurrence in occurrences {
            compiler.unfold(occurrence, place, &mut tests);
            compiler.check()?;
        }
        compiler.describe(place, &mut tests)?;
        for test in tests.drain(..) {
            compiler.test(place, &test)?;
        }
    }
    let Compiler { mut matrix, tellings, .. } = compiler;
    matrix.weigh_arms();
    let told = Told::new(&mut matrix, tellings, budget)?;
    Ok((matrix, told))
}

impl<'p> Compiler<'_, 'p, '_> {
    fn new_place(&mut self, part: Part, parent: Option<PlaceId>) -> PlaceId {
        let (ty, above) = (self.terms.settled(part.ty), parent.map(|parent| self.matrix.place(parent)));
        let is_indirect = part.indirect || above.is_some_and(|above| above.is_indirect);
        // A variable of the scrutinee that is no index, and that typing has not inferred, may vary in the same way.
        let varies = matches!(self.terms.node(ty), Form::Var(Origin::Free(_))) && !self.terms.traits(ty).indexed;
        let is_unstated = varies || self.terms.is_unstated(ty) || above.is_some_and(|above| above.is_unstated);
        let is_delicate = !part.strict && !is_indirect && self.terms.ease(ty) != Ease::Always;
        self.waiting.push_back(Vec::new());
        self.matrix.add_place(Place {
            ty,
            parent,
            signatures: SmallVec::new(),
            cases: 0,
            foreign: None,
            undefined: None,
            has_known_type: false,
            has_equations: true,
            is_lazy: !part.strict,
            is_delicate,
            is_indirect,
            is_unstated,
        })
    }

    /// Opens or-patterns and bangs, down to the tests at this place.
    fn unfold(&mut self, (pattern, node, arm): Occurrence<'p>, place: PlaceId, tests: &mut Vec<Test<'p>>) {
        match pattern {
            Pat::Any => {
                self.matrix.fill(node, Node::wildcard(place), std::iter::empty());
            }
            Pat::Test(head, parts) => {
                if let Head::String(_, text) = head {
                    self.budget.charge(text.len() / cost::STRING_BYTES_PER_TICK);
                }
                tests.push(Test { node, head, parts, arm, signatures: SmallVec::new() });
            }
            Pat::Force(inner) => {
                let child = self.matrix.fill(node, Node::unconditional(NodeKind::Test, place), [None].into_iter());
                self.unfold((inner, child, arm), place, tests);
            }
            Pat::Or(alternatives) => {
                let first = self.matrix.fill(
                    node,
                    Node::unconditional(NodeKind::Or, place),
                    alternatives.iter().map(|(id, _)| Some(*id)),
                );
                alternatives
                    .iter()
                    .zip(first..)
                    .for_each(|((_, inner), child)| self.unfold((inner, child, arm), place, tests));
            }
        }
    }

    /// Finds the signatures of a place, and those of each of its tests.
    fn describe(&mut self, id: PlaceId, tests: &mut [Test<'_>]) -> Result<(), Limit> {
        let (env, own) = (self.terms.env, self.terms.functor(self.matrix.place(id).ty));
        let functors = match own {
            Some(own) if !tests.is_empty() && tests.iter().all(|test| test.head.functor() == own) => {
                tests.iter_mut().for_each(|test| test.signatures.push(0));
                smallvec![own]
            }
            _ => self.find_signatures(id, tests)?,
        };
        // Each signature goes over all tests. What a test is charged covers the first.
        self.budget.charge(cost::GLANCE * tests.len() * functors.len().saturating_sub(1));
        self.budget.check()?;
        let place = self.matrix.place_mut(id);
        for (position, &functor) in functors.iter().enumerate() {
            let heads = tests.iter().filter(|test| test.signatures.contains(&position)).map(|test| test.head);
            let signature = Signature::new(env, functor, place.cases, heads);
            place.cases = signature.cases().end;
            place.signatures.push(signature);
        }
        place.has_known_type = matches!(place.signatures.as_slice(), [only] if Some(only.functor()) == own);
        place.has_equations = !place.has_known_type || place.signatures[0].is_gadt(env);
        let mut extra_case = |is_needed: bool| {
            place.cases += Case::from(is_needed);
            is_needed.then(|| place.cases - 1)
        };
        (place.foreign, place.undefined) = (extra_case(!place.has_known_type), extra_case(place.is_delicate));
        Ok(())
    }

    /// Where equations decide the type, a pattern accepts its like in each type that it may turn out to be
    /// of: a literal in the types that its arm's tags give, and a constructor in the twins of its own type.
    fn find_signatures(&mut self, id: PlaceId, tests: &mut [Test<'_>]) -> Result<SmallVec<[Functor; 1]>, Limit> {
        let (env, ty) = (self.terms.env, self.matrix.place(id).ty);
        let own = self.terms.functor(ty);
        let mut functors: IndexSet<Functor, FxBuildHasher> = IndexSet::default();
        // Each will be a node.
        let mut meanings = 0;
        for test in tests.iter_mut() {
            let written = test.head.functor();
            let functor = own.filter(|&own| env.are_twins(own, written)).unwrap_or(written);
            test.signatures.push(functors.insert_full(functor).0);
            if own.is_none() && !self.terms.is_unknown(ty) {
                let others =
                    test.arm.literal_types.iter().filter(|&&it| it != written && test.head.is_literal_of(env, it));
                test.signatures.extend(others.map(|&other| functors.insert_full(other).0));
                self.budget.charge(cost::GLANCE * test.arm.literal_types.len());
            }
            meanings += test.signatures.len();
            self.check_with(meanings)?;
        }
        for test in tests {
            let functor = functors[test.signatures[0]];
            meanings -= test.signatures.len();
            test.signatures.extend((0..functors.len()).filter(|&other| env.are_twins(functor, functors[other])));
            meanings += test.signatures.len();
            self.budget.charge(cost::COMPARE_SIGNATURES * functors.len());
            self.check_with(meanings)?;
        }
        Ok(functors.into_iter().collect())
    }

    fn test(&mut self, id: PlaceId, test: &Test<'p>) -> Result<(), Limit> {
        let place = self.matrix.place(id);
        // An arm that contradicts an equation on the type is ill typed, and its word counts for nothing.
        let is_trusted = !test.arm.has_clash || !self.terms.traits(place.ty).indexed;
        if place.is_unstated && self.terms.functor(place.ty).is_none() && is_trusted {
            self.tellings.push(Telling { node: test.node, signatures: test.signatures.clone() });
        }
        if let [only] = test.signatures[..] {
            return self.test_signature(id, only, test.node, test);
        }
        let first =
            self.matrix.fill(test.node, Node::unconditional(NodeKind::Or, id), test.signatures.iter().map(|_| None));
        test.signatures
            .iter()
            .zip(first..)
            .try_for_each(|(&signature, node)| self.test_signature(id, signature, node, test))
    }

    /// Makes `id` accept what `test` does of one signature of `place`.
    fn test_signature(&mut self, place: PlaceId, signature: usize, id: NodeId, test: &Test<'p>) -> Result<(), Limit> {
        let signature = &self.matrix.place(place).signatures[signature];
        let (low, high) = signature.accepted_by(test.head);
        let kind = if signature.is_newtype(self.terms.env) { NodeKind::Peek } else { NodeKind::Test };
        let node = Node::new(kind, place, (low, high));
        if low == high || test.parts.is_empty() {
            return self.attach(id, node, test);
        }
        // Where the items of a slice pattern lie depends on the length, so it has a test for each.
        let first = self.matrix.fill(id, Node::unconditional(NodeKind::Or, place), (low..=high).map(|_| None));
        (low..=high)
            .zip(first..)
            .try_for_each(|(case, id)| self.attach(id, Node { low: case, high: case, ..node }, test))
    }

    /// Makes `id` the test `node`, and queues its parts at their places.
    fn attach(&mut self, id: NodeId, node: Node, test: &Test<'p>) -> Result<(), Limit> {
        let first = self.matrix.fill(id, node, test.parts.iter().map(|_| None));
        for ((position, part), child) in test.parts.iter().zip(first..) {
            let place = self.place_of_part(node.place, node.low, test.head, *position);
            self.waiting[(place - self.built) as usize].push((part, child, test.arm));
            if self.terms.work_so_far() > 0 {
                self.check()?;
            }
        }
        self.budget.charge(cost::COMPILE_TEST);
        self.check()
    }

    fn check(&mut self) -> Result<(), Limit> {
        self.check_with(0)
    }

    #[inline]
    fn check_with(&mut self, further_nodes: usize) -> Result<(), Limit> {
        self.budget.charge(self.terms.take_work());
        if self.matrix.overflows_with(further_nodes) || self.terms.is_full() {
            Err(Limit::Size)
        } else {
            self.budget.check()
        }
    }

    fn place_of_part(&mut self, parent: PlaceId, case: Case, head: &Head, position: u32) -> PlaceId {
        let id = self.matrix.split_of(self.terms, parent, case);
        let split = self.matrix.split(id);
        let position = match *head {
            Head::Array { items, rest: Some(rest), .. } if position >= rest => {
                split.places.len() - (items - position) as usize
            }
            _ => position as usize,
        };
        if let Some(place) = split.places[position] {
            return place;
        }
        let place = self.new_place(split.instance.parts[position], Some(parent));
        self.matrix.set_place_of_part(id, position, place);
        place
    }
}
