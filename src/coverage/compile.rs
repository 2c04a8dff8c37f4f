//! Builds the matrix from typed patterns, one place at a time.

use std::collections::VecDeque;

use smallvec::SmallVec;

use super::family::Family;
use super::matrix::{Case, Kind, Matrix, Node, NodeId, Origin, Place, PlaceId, Split};
use crate::inhabitation::{Budget, Limit};
use crate::typing::{Ease, Env, Functor, Head, Pat, Term, Terms, TypedMatch};

/// Slices within slices multiply, so the matrix can outgrow its request.
const MAX_NODES: usize = 2_000_000;

/// A pattern that waits for its place to be built, and the node that it will be.
type Occurrence<'p> = (&'p Pat, NodeId);

struct Test<'p> {
    node: NodeId,
    head: &'p Head,
    parts: &'p [(u32, Pat)],
}

struct Compiler<'c, 'p, 'e> {
    matrix: Matrix,
    terms: &'c mut Terms<'e>,
    /// The occurrences at each place that is not built yet. A parent comes before its children.
    waiting: VecDeque<Vec<Occurrence<'p>>>,
    built: PlaceId,
}

pub fn compile(typed: &TypedMatch<'_>, terms: &mut Terms<'_>, budget: &mut Budget) -> Result<Matrix, Limit> {
    let mut compiler = Compiler { matrix: Matrix::default(), terms, waiting: VecDeque::new(), built: 0 };
    compiler.matrix.splits.push(Split::default());
    compiler.new_place(typed.scrutinee, None, !compiler.terms.env.is_strict());
    for arm in &typed.arms {
        let root = compiler.new_node(Origin::default());
        compiler.matrix.arms.push(root);
        compiler.waiting[0].push((&arm.pattern, root));
    }
    let mut tests = Vec::new();
    while let Some(occurrences) = compiler.waiting.pop_front() {
        let place = compiler.built;
        compiler.built += 1;
        occurrences.into_iter().for_each(|(pattern, node)| compiler.unfold(pattern, node, place, &mut tests));
        compiler.describe(place, &tests);
        for test in tests.drain(..) {
            compiler.test(place, &test, budget)?;
        }
    }
    let mut matrix = compiler.matrix;
    (0..matrix.nodes.len() as NodeId).rev().for_each(|node| matrix.weigh(node));
    Ok(matrix)
}

/// What patterns must agree on to be in one family. Open look-alikes list different constructors.
fn family_key(env: &Env<'_>, functor: Functor) -> Functor {
    let is_open = matches!(functor, Functor::Declared(decl) if env[decl].data().is_some_and(|data| data.open));
    if is_open { functor } else { env.class(functor) }
}

impl<'p> Compiler<'_, 'p, '_> {
    fn new_place(&mut self, ty: Term, parent: Option<PlaceId>, is_lazy: bool) -> PlaceId {
        let ty = self.terms.settled(ty);
        let is_delicate = is_lazy && self.terms.ease(ty) != Ease::Always;
        let families = SmallVec::new();
        let place = Place {
            ty,
            parent,
            families,
            cases: 0,
            other: None,
            has_known_type: false,
            has_equations: true,
            is_lazy,
            is_delicate,
        };
        self.matrix.has_delicate_places |= is_delicate;
        self.matrix.places.push(place);
        self.waiting.push_back(Vec::new());
        self.matrix.places.len() as PlaceId - 1
    }

    fn new_node(&mut self, origin: Origin) -> NodeId {
        self.matrix.origins.push(origin);
        self.matrix.nodes.push(Node::unconditional(Kind::Peek, 0));
        self.matrix.nodes.len() as NodeId - 1
    }

    /// Fills in `id`, with a new child for each item of `alternatives`. Gives the first child.
    fn fill(&mut self, id: NodeId, node: Node, alternatives: impl Iterator<Item = Option<u32>>) -> NodeId {
        let (first_edge, first_child) = (self.matrix.edges.len() as u32, self.matrix.nodes.len() as NodeId);
        for alternative in alternatives {
            let child = self.new_node(Origin { parent: Some(id), alternative });
            self.matrix.edges.push(child);
        }
        self.matrix.nodes[id as usize] =
            Node { first_edge, edge_count: self.matrix.edges.len() as u32 - first_edge, ..node };
        first_child
    }

    /// Opens or-patterns and bangs, down to the tests at this place.
    fn unfold(&mut self, pattern: &'p Pat, node: NodeId, place: PlaceId, tests: &mut Vec<Test<'p>>) {
        match pattern {
            Pat::Any => self.matrix.nodes[node as usize].place = place,
            Pat::Test(head, parts) => tests.push(Test { node, head, parts }),
            Pat::Force(inner) => {
                let child = self.fill(node, Node::unconditional(Kind::Test, place), [None].into_iter());
                self.unfold(inner, child, place, tests);
            }
            Pat::Or(alternatives) => {
                let first =
                    self.fill(node, Node::unconditional(Kind::Or, place), alternatives.iter().map(|(id, _)| Some(*id)));
                alternatives
                    .iter()
                    .zip(first..)
                    .for_each(|((_, inner), child)| self.unfold(inner, child, place, tests));
            }
        }
    }

    fn describe(&mut self, id: PlaceId, tests: &[Test<'_>]) {
        let (env, place) = (self.terms.env, &mut self.matrix.places[id as usize]);
        let own = self.terms.functor(place.ty);
        let key = |test: &Test<'_>| family_key(env, test.head.functor());
        for test in tests {
            if place.families.iter().all(|family| family_key(env, family.functor) != key(test)) {
                let functor = own.filter(|&own| family_key(env, own) == key(test)).unwrap_or(test.head.functor());
                let heads = tests.iter().filter(|other| key(other) == key(test)).map(|other| other.head);
                let family = Family::new(env, functor, place.cases, heads);
                place.cases = family.cases().end;
                place.families.push(family);
            }
        }
        place.has_known_type = matches!(place.families.as_slice(), [only] if Some(only.functor) == own);
        let is_gadt = matches!(own, Some(Functor::Declared(decl)) if env[decl].data().is_some_and(|data| data.is_gadt));
        place.has_equations = is_gadt || !place.has_known_type;
        if place.is_delicate || !place.has_known_type {
            place.other = Some(place.cases);
            place.cases += 1;
        }
        self.terms.work += (tests.len() * place.families.len()) as u64;
    }

    fn test(&mut self, place: PlaceId, test: &Test<'p>, budget: &mut Budget) -> Result<(), Limit> {
        let (env, families) = (self.terms.env, &self.matrix.place(place).families);
        let key = family_key(env, test.head.functor());
        let Some(family) = families.iter().find(|family| family_key(env, family.functor) == key) else { return Ok(()) };
        let (low, high) = family.accepted_by(test.head);
        let node = Node {
            low,
            high,
            ..Node::unconditional(if family.is_newtype(env) { Kind::Peek } else { Kind::Test }, place)
        };
        if low == high || test.parts.is_empty() {
            return self.attach(test.node, node, test, budget);
        }
        // Where the items of a slice pattern lie depends on the length, so it has a test for each.
        let first = self.fill(test.node, Node::unconditional(Kind::Or, place), (low..=high).map(|_| None));
        (low..=high)
            .zip(first..)
            .try_for_each(|(case, id)| self.attach(id, Node { low: case, high: case, ..node }, test, budget))
    }

    /// Makes `id` the test `node`, and queues its parts at their places.
    fn attach(&mut self, id: NodeId, node: Node, test: &Test<'p>, budget: &mut Budget) -> Result<(), Limit> {
        let first = self.fill(id, node, test.parts.iter().map(|_| None));
        for ((position, part), child) in test.parts.iter().zip(first..) {
            let place = self.place_of_part(node.place, node.low, test.head, *position);
            self.waiting[(place - self.built) as usize].push((part, child));
        }
        budget.charge(8 + std::mem::take(&mut self.terms.work) as usize);
        if self.matrix.nodes.len() > MAX_NODES { Err(Limit::Size) } else { budget.check() }
    }

    fn place_of_part(&mut self, parent: PlaceId, case: Case, head: &Head, position: u32) -> PlaceId {
        let split = self.matrix.split(self.terms, parent, case);
        let position = match *head {
            Head::Array { items, rest: Some(rest), .. } if position >= rest => {
                self.matrix.splits[split].places.len() - (items - position) as usize
            }
            _ => position as usize,
        };
        if let Some(place) = self.matrix.splits[split].places[position] {
            return place;
        }
        let part = self.matrix.splits[split].instance.parts[position];
        let place = self.new_place(part.ty, Some(parent), !part.strict);
        self.matrix.splits[split].places[position] = Some(place);
        place
    }
}
