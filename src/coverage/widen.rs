//! Widens a residual into a case: a pattern for as many values around it as match no rival.
//!
//! The case starts as a wildcard. For each rival it keeps one test that tells the residual from that rival.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::cost;
use super::matrix::{Case, Node, NodeId, NodeKind, PatternSyntax, PlaceId, ROOT, Status};
use super::value::PartialValue;
use crate::typing::{Head, Sketch};

/// Trying to drop each kept place again costs places times rivals, so it is done only below this.
const MAX_SECOND_LOOK: usize = 200_000;

const ANY_CASE: (Case, Case) = (0, Case::MAX);

pub struct Widened {
    pub sketch: Sketch,
    /// The same as a pattern of the matrix.
    pub root: NodeId,
    /// False if it has a wildcard where no pattern can say "any other".
    pub is_exact: bool,
}

struct Widening<'w, 'e> {
    value: &'w mut PartialValue<'e>,
    syntax: PatternSyntax,
    /// The places that the case mentions, with the cases that it allows there.
    kept: IndexMap<PlaceId, (Case, Case), FxBuildHasher>,
    is_exact: bool,
}

/// `value` must hold a residual that matches `within` and none of `rivals`.
pub fn widen(
    value: &mut PartialValue<'_>,
    syntax: PatternSyntax,
    within: Option<NodeId>,
    rivals: &[NodeId],
) -> Widened {
    // Light rivals leave the least choice, so what they need is kept first.
    let mut rivals = rivals.to_vec();
    rivals.sort_by_key(|&rival| value.matrix().node(rival).weight);
    let mut widening = Widening { value, syntax, kept: IndexMap::default(), is_exact: true };
    rivals.iter().for_each(|&rival| widening.exclude(rival));
    widening.drop_needless(&rivals);
    within.into_iter().for_each(|pattern| widening.stay_within(pattern));
    widening.keep_contexts();
    widening.keep_equations();
    widening.drop_untold();
    let (sketch, root) = widening.build(ROOT);
    let root = root.unwrap_or_else(|| widening.value.matrix_mut().add(Node::wildcard(ROOT), &[]));
    Widened { sketch, root, is_exact: widening.is_exact }
}

impl Widening<'_, '_> {
    /// Whether no value of the case so far matches `id`.
    fn excludes(&self, id: NodeId) -> bool {
        let node = self.value.matrix().node(id);
        let mut children = self.value.matrix().children(id).iter();
        self.value.charge(cost::WIDEN_NODE);
        match self.kept.get(&node.place) {
            _ if node.is_or() => children.all(|&child| self.excludes(child)),
            Some(&(low, high)) => high < node.low || node.high < low || children.any(|&child| self.excludes(child)),
            None => false,
        }
    }

    /// Keeps the leftmost test that the residual fails, in each alternative.
    fn exclude(&mut self, id: NodeId) {
        if self.excludes(id) {
            return;
        }
        let (matrix, domains) = (self.value.matrix(), self.value.domains());
        let node = matrix.node(id);
        if node.is_or() {
            node.edges().for_each(|edge| self.exclude(self.value.matrix().child(edge)));
        } else if domains.test(&node) == Status::Fails {
            let is_above = node.high < domains.bounds(node.place).0;
            self.keep(node.place, if is_above { (node.high + 1, Case::MAX) } else { (0, node.low.saturating_sub(1)) });
        } else {
            let mut failing = matrix.children(id).iter().copied().filter(|&it| self.value.status(it) == Status::Fails);
            // A test at a type that others decide says less, and cannot be pasted without them.
            let is_plain = |&child: &NodeId| matrix.place(matrix.node(child).place).has_known_type;
            let Some(first) = failing.next() else { return };
            let is_better = |child: &NodeId| is_plain(child) && !self.may_diverge(*child);
            self.exclude(if is_plain(&first) { first } else { failing.find(is_better).unwrap_or(first) });
        }
    }

    /// Whether `id` tests a place that the residual may leave undefined. The witness would then not be of a case
    /// that keeps this test. The leftmost failing test is forced, and so is never such a one.
    fn may_diverge(&self, id: NodeId) -> bool {
        let (matrix, domains) = (self.value.matrix(), self.value.domains());
        let mut tests = matrix.descendants(id).inspect(|_| self.value.charge(cost::GLANCE));
        matrix.has_delicate_places() && tests.any(|test| domains.may_be_undefined(matrix.node(test).place))
    }

    /// Mentions `id` and the places above it. A range there is cut down to `bounds`.
    fn keep(&mut self, id: PlaceId, bounds: (Case, Case)) {
        let (place, (case, _)) = (self.value.matrix().place(id), self.value.domains().bounds(id));
        let ranged = place.signature(case).filter(|signature| signature.has_ranges(self.value.env(), self.syntax));
        let widest = ranged.map(|signature| (signature.cases().start, signature.cases().end - 1));
        if let Some(parent) = place.parent.filter(|parent| !self.kept.contains_key(parent)) {
            self.keep(parent, ANY_CASE);
        }
        let kept = self.kept.entry(id).or_insert(widest.unwrap_or((case, case)));
        if widest.is_some() {
            *kept = (kept.0.max(bounds.0), kept.1.min(bounds.1));
        }
    }

    fn drop_needless(&mut self, rivals: &[NodeId]) {
        let size: usize = rivals.iter().map(|&rival| self.value.matrix().node(rival).weight as usize).sum();
        if size * self.kept.len() > MAX_SECOND_LOOK {
            return;
        }
        // Children come after their parents, so they go first. Removing from the end moves no earlier entry.
        for index in (0..self.kept.len()).rev() {
            let Some((place, cases)) = self.kept.swap_remove_index(index) else { continue };
            if !rivals.iter().all(|&rival| self.excludes(rival)) {
                self.kept.insert(place, cases);
            }
        }
    }

    fn stay_within(&mut self, id: NodeId) {
        let node = self.value.matrix().node(id);
        if node.is_or() {
            let mut alternatives = self.value.matrix().children(id).iter().copied();
            if let Some(taken) = alternatives.find(|&child| self.value.status(child) == Status::Matches) {
                self.stay_within(taken);
            }
            return;
        }
        if !node.is_unconditional() {
            self.keep(node.place, (node.low, node.high));
        }
        node.edges().for_each(|edge| self.stay_within(self.value.matrix().child(edge)));
    }

    /// A pattern at a type that only patterns tell can be pasted only with the tests under which they do.
    fn keep_contexts(&mut self) {
        let mut next = 0;
        while let Some((&place, _)) = self.kept.get_index(next) {
            if let Some(context) = self.value.told_context(place) {
                self.stay_within(context);
            }
            next += 1;
        }
    }

    /// A pattern at a type that equations decide can be pasted only with the constructors that bring them.
    fn keep_equations(&mut self) {
        let places = self.kept.keys().map(|&id| (id, self.value.matrix().place(id)));
        let dependent: Vec<_> =
            places.filter(|(_, place)| !place.has_known_type).map(|(id, place)| (id, place.ty)).collect();
        if dependent.is_empty() {
            return;
        }
        for place in self.value.equations_on(&dependent) {
            if self.value.matrix().place(place).has_known_type {
                self.keep(place, ANY_CASE);
            }
        }
    }

    /// Where no kept constructor tells its type, a pasted literal would be read as one of the default type, and a
    /// pattern at an abstract type would be refused.
    fn drop_untold(&mut self) {
        let is_in_doubt = |&(id, case): &(PlaceId, Case)| {
            let place = self.value.matrix().place(id);
            let is_loose = |head: Head| head.is_literal() && !head.has_default_type(self.value.env());
            !place.has_known_type && (self.value.has_hidden_type(id) || place.head(case).is_some_and(is_loose))
        };
        let kept = self.kept.iter().map(|(&id, &(case, _))| (id, case));
        let (in_doubt, others): (Vec<_>, Vec<_>) = kept.partition(is_in_doubt);
        if in_doubt.is_empty() {
            return;
        }
        for id in self.value.untyped_by(&others, in_doubt.into_iter().map(|(id, _)| id).collect()) {
            self.kept.swap_remove(&id);
            self.is_exact = false;
        }
    }

    /// The case at `id` and below, and its node unless it is a wildcard.
    fn build(&mut self, id: PlaceId) -> (Sketch, Option<NodeId>) {
        const WILDCARD: (Sketch, Option<NodeId>) = (Sketch::Any, None);
        let Some(&cases) = self.kept.get(&id) else { return WILDCARD };
        let (place, env) = (self.value.matrix().place(id), self.value.env());
        let signature = place.signature(cases.0);
        let Some(head) = signature.and_then(|signature| signature.pattern(env, self.syntax, cases)) else {
            self.is_exact = false;
            return WILDCARD;
        };
        let kind = if signature.is_some_and(|it| it.is_newtype(env)) { NodeKind::Peek } else { NodeKind::Test };
        let is_sure = matches!(head, Head::Tuple(_)) && place.has_known_type;
        let below = self.value.places_below(id, cases.0)[..head.arity(env)].to_vec();
        let (parts, children): (Vec<_>, Vec<_>) =
            below.into_iter().map(|place| place.map_or(WILDCARD, |place| self.build(place))).unzip();
        self.value.charge(cost::WIDEN_NODE * parts.len());
        let children: Vec<NodeId> = children.into_iter().flatten().collect();
        if is_sure && children.is_empty() {
            return WILDCARD;
        }
        (Sketch::Built(head, parts), Some(self.value.matrix_mut().add(Node::new(kind, id, cases), &children)))
    }
}
