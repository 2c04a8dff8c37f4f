//! What patterns tell of the types that the request does not state.
//!
//! A program is taken to be well typed. So where a pattern stands at such a type, every value that passes
//! the arm's other tests has the pattern's type there. Of any other value it tells nothing, since the type
//! may vary with what those tests look at. Each such pattern gives one row of the matrix that no value matches.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::domains::{Domains, Status};
use super::node::{Case, Node, NodeId, NodeKind, PlaceId};
use super::store::Matrix;
use crate::coverage::cost;
use crate::inhabitation::{Budget, Limit};

/// A pattern at a type that is not stated, with the signatures that it may be of, by their positions at its place.
pub struct Telling {
    pub node: NodeId,
    pub signatures: SmallVec<[usize; 1]>,
}

struct Rule {
    /// The arm's other tests.
    context: NodeId,
    signatures: SmallVec<[usize; 1]>,
    /// The values that pass them, and yet are of another type.
    ill_typed: NodeId,
}

#[derive(Default)]
pub struct Told {
    rules: FxHashMap<PlaceId, Vec<Rule>>,
}

impl Told {
    pub fn new(matrix: &mut Matrix, tellings: Vec<Telling>, budget: &mut Budget) -> Result<Self, Limit> {
        let (mut told, mut seen, mut held) = (Self::default(), FxHashSet::default(), 0);
        for Telling { node, signatures } in tellings {
            let (place, extent) = (matrix.node(node).place, matrix.extent());
            let wildcard = matrix.add(Node::wildcard(place), &[]);
            let context = matrix.replacing(node, wildcard);
            let tests = matrix.descendants(context).map(|id| matrix.node(id));
            let key: Vec<_> = tests.map(|test| (test.place, test.low, test.high, test.edge_count)).collect();
            budget.charge(cost::COPY_CONTEXT_NODE * key.len());
            budget.check()?;
            held += key.len();
            if matrix.overflows_with(held / 4) {
                return Err(Limit::Size);
            }
            if seen.insert((place, key, signatures.clone())) {
                let others = other_types(matrix, place, &signatures);
                let ill_typed = matrix.replacing(node, others);
                told.rules.entry(place).or_default().push(Rule { context, signatures, ill_typed });
            } else {
                matrix.truncate(extent);
            }
        }
        told.rules.retain(|&place, rules| matrix.place(place).signatures.len() == 1 || agree(matrix, rules, budget));
        budget.check().map(|()| told)
    }

    /// The patterns that no well-typed value matches.
    pub fn ill_typed(&self) -> impl Iterator<Item = NodeId> {
        self.rules.values().flatten().map(|rule| rule.ill_typed)
    }

    /// The tests by which the type at `place` is told, for all values within `domains`.
    pub fn context(&self, matrix: &Matrix, domains: &Domains, place: PlaceId) -> Option<NodeId> {
        let mut contexts = self.rules.get(&place)?.iter().map(|rule| rule.context);
        contexts.find(|&context| domains.pattern(matrix, context) == Status::Matches)
    }
}

/// A pattern for the defined values at `id` that are in none of `signatures`.
fn other_types(matrix: &mut Matrix, id: PlaceId, signatures: &[usize]) -> NodeId {
    let place = matrix.place(id);
    let others = place.signatures.iter().enumerate().filter(|(position, _)| !signatures.contains(position));
    let others = others.filter_map(|(_, signature)| signature.whole());
    let runs: Vec<(Case, Case)> = others.chain(place.foreign.map(|case| (case, case))).collect();
    let test = |run| matrix.add(Node::new(NodeKind::Test, id, run), &[]);
    let tests: Vec<NodeId> = runs.into_iter().map(test).collect();
    if let [only] = tests[..] { only } else { matrix.add(Node::unconditional(NodeKind::Or, id), &tests) }
}

/// Whether no value is told two types. If one is, the language tests types as it matches, and tells nothing.
fn agree(matrix: &Matrix, rules: &[Rule], budget: &mut Budget) -> bool {
    let mut pairs = (0..rules.len()).flat_map(|first| rules[..first].iter().map(move |other| (&rules[first], other)));
    pairs.all(|(a, b)| {
        budget.charge(cost::GLANCE);
        let is_one_type = a.signatures.iter().any(|signature| b.signatures.contains(signature));
        budget.check().is_ok() && (is_one_type || are_disjoint(matrix, a.context, b.context, budget))
    })
}

/// Whether plainly no value matches both `a` and `b`.
pub fn are_disjoint(matrix: &Matrix, a: NodeId, b: NodeId, budget: &mut Budget) -> bool {
    let (x, y) = (matrix.node(a), matrix.node(b));
    budget.charge(cost::COMPARE_NODES);
    if budget.check().is_err() {
        return false;
    }
    match (x.kind, y.kind) {
        _ if x.place != y.place => false,
        (NodeKind::Or, _) => matrix.children(a).iter().all(|&choice| are_disjoint(matrix, choice, b, budget)),
        (_, NodeKind::Or) => matrix.children(b).iter().all(|&choice| are_disjoint(matrix, a, choice, budget)),
        _ if x.high < y.low || y.high < x.low => true,
        // The child of a bang is at the bang's own place.
        _ if x.is_unconditional() && y.is_unconditional() && are_parts_disjoint(matrix, a, b, budget) => true,
        _ if x.is_unconditional() => matrix.children(a).iter().any(|&inner| are_disjoint(matrix, inner, b, budget)),
        _ if y.is_unconditional() => matrix.children(b).iter().any(|&inner| are_disjoint(matrix, a, inner, budget)),
        _ => are_parts_disjoint(matrix, a, b, budget),
    }
}

fn are_parts_disjoint(matrix: &Matrix, a: NodeId, b: NodeId, budget: &mut Budget) -> bool {
    let others = matrix.children(b);
    matrix.children(a).iter().any(|&part| others.iter().any(|&other| are_disjoint(matrix, part, other, budget)))
}
