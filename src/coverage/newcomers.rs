//! Shows many arms to be useful with one query.
//!
//! Take a value that gets past the first k arms. If one of them fails on it only at places which no arm before that one
//! looks at, it is a *newcomer*: changing just those places gives a value that still gets past the earlier arms, and
//! matches it. Without this, n arms that each test a column of their own would take n values of n columns.

use rustc_hash::FxHashSet;

use super::cost;
use super::matrix::{Matrix, NodeId, NodeKind, Place, PlaceId, Role, Status, YES};
use super::search::{Evidence, Outcome, Query, Rival, Searcher};
use super::value::PartialValue;
use crate::typing::TypedArm;

/// With fewer arms the query would cost more than it saves.
const MIN_ARMS: usize = 6;

/// For each arm, whether it is shown to be useful. It is empty if few arms look at a new place.
pub fn find(searcher: &mut Searcher<'_>, arms: &[TypedArm]) -> Vec<bool> {
    let (value, matrix) = (searcher.value(), searcher.matrix());
    if arms.len() < MIN_ARMS || 2 * matrix.places().len() < arms.len() {
        return Vec::new();
    }
    let (mut watched_from, candidates) = first_looks(value, arms);
    let Some(&last) = candidates.last().filter(|_| 2 * candidates.len() >= arms.len()) else { return Vec::new() };
    let rivals: Vec<NodeId> = (0..last).filter(|&arm| !arms[arm].guard).map(|arm| matrix.arms()[arm]).collect();
    let outcome = searcher.ask(&Query { evaluated: last, ..Query::default() }, |_, all| {
        all.extend(rivals.iter().map(|&root| Rival::new(root, None)))
    });
    searcher.value_mut().dismissals().forget_recent();
    if !matches!(outcome, Outcome::Found(Evidence::Proved)) {
        return Vec::new();
    }
    searcher.value().impossible_patterns().for_each(|root| watch_failure(searcher.value(), root, &mut watched_from));
    let (mut are_useful, value) = (vec![false; arms.len()], searcher.value_mut());
    let is_set =
        |(place, id): (&Place, PlaceId)| matches!(place.role, Role::Flag) && value.domains().decided(id) == Some(YES);
    let may_gain = !value.matrix().places().iter().zip(0..).any(is_set);
    for arm in candidates {
        let root = value.matrix().arms()[arm];
        are_useful[arm] =
            Alteration { value, watched_from: &watched_from, may_gain, arm, changed: FxHashSet::default() }
                .satisfies(root);
    }
    are_useful
}

/// For each place, the first arm before which some arm looks at it. And the arms that look at some place before then, unless
/// their findings need more than to know that they are reached.
fn first_looks(value: &PartialValue<'_>, arms: &[TypedArm]) -> (Vec<usize>, Vec<usize>) {
    let matrix = value.matrix();
    let (mut watched_from, mut candidates) = (vec![usize::MAX; matrix.places().len()], Vec::new());
    let places = |root| {
        matrix.descendants(root).inspect(|_| value.charge(cost::GLANCE)).map(|id| matrix.node(id).place as usize)
    };
    value.ruled_out().into_iter().flat_map(places).for_each(|place| watched_from[place] = 0);
    for (number, (arm, &root)) in arms.iter().zip(matrix.arms()).enumerate() {
        let mut is_first = false;
        for place in places(root) {
            is_first |= watched_from[place] > number;
            if !arm.guard || matrix.has_delicate_places() {
                watched_from[place] = watched_from[place].min(number + 1);
            }
        }
        candidates.extend((is_first && arm.alternatives.is_empty() && !arm.refutation).then_some(number));
    }
    (watched_from, candidates)
}

/// `id` is a pattern that no value may match. It goes on failing while the places that make it fail stay as they are.
fn watch_failure(value: &PartialValue<'_>, id: NodeId, watched_from: &mut [usize]) {
    let (node, children) = (value.matrix().node(id), value.matrix().children(id));
    watched_from[node.place as usize] = 0;
    if node.is_or() || value.domains().test(&node) != Status::Fails {
        let failing = children.iter().filter(|&&child| value.status(child) == Status::Fails);
        let needed = if node.is_or() { children.len() } else { 1 };
        failing.take(needed).for_each(|&child| watch_failure(value, child, watched_from));
    }
}

/// A change to the residual, to make it match one arm.
struct Alteration<'c, 'e> {
    value: &'c mut PartialValue<'e>,
    watched_from: &'c [usize],
    /// Whether an object may be replaced by one of another unseen class. No flag that is set must be lost by that.
    may_gain: bool,
    arm: usize,
    /// Each is changed once, since a second change might undo the first.
    changed: FxHashSet<PlaceId>,
}

impl Alteration<'_, '_> {
    fn satisfies(&mut self, id: NodeId) -> bool {
        let (node, watched_from, arm) = (self.value.matrix().node(id), self.watched_from, self.arm);
        let is_new = |place: PlaceId| watched_from[place as usize] > arm;
        self.value.charge(cost::WIDEN_NODE);
        if is_new(node.place) && !node.is_unconditional() {
            // The type of a part is known only while its parent stays as it is.
            let place = self.value.matrix().place(node.place);
            let has_same_parent = matches!(place.role, Role::View(_)) || !place.parent.is_some_and(is_new);
            return node.edge_count == 0
                && has_same_parent
                && self.changed.insert(node.place)
                && self.value.can_be_replaced(node.place, node.low);
        }
        // Only below a split place does the residual say what the types are.
        let domains = self.value.domains();
        if !node.is_unconditional() && (domains.test(&node) != Status::Matches || !domains.is_split(node.place)) {
            return false;
        }
        // Where it matters what is forced, the arm might diverge on a bang, or in an alternative before the one that matches.
        let may_diverge = (node.is_or() && node.edge_count > 1)
            || (node.kind == NodeKind::Test && domains.may_be_undefined(node.place));
        if may_diverge && self.value.matrix().has_delicate_places() {
            return false;
        }
        if let Some(flag) = wanted_flag(self.value.matrix(), id).filter(|&flag| is_new(flag)) {
            return self.may_gain && self.changed.insert(node.place) && self.value.can_gain(node.place, flag, is_new);
        }
        let satisfies = |edge| self.satisfies(self.value.matrix().child(edge));
        if node.is_or() { node.edges().any(satisfies) } else { node.edges().all(satisfies) }
    }
}

/// The flag that `id` asks to be set, if that is all it asks of an object of an unseen class.
fn wanted_flag(matrix: &Matrix, id: NodeId) -> Option<PlaceId> {
    let (node, &[child]) = (matrix.node(id), matrix.children(id)) else { return None };
    let (child, tested) = (matrix.node(child), matrix.place(node.place).tested.as_ref()?);
    let is_flag = matches!(matrix.place(child.place).role, Role::Flag);
    (is_flag && !node.is_unconditional() && tested.hidden_flags.is_empty() && (child.low, child.high) == (YES, YES))
        .then_some(child.place)
}
