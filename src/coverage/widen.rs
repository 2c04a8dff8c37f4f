//! Widens a residual into a case: a pattern for as many values around it as match no rival.
//!
//! The case starts as a wildcard. For each rival it keeps one test that tells the residual from that rival.

use std::iter::successors;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cost;
use super::kept::{ANY_CASE, Kept};
use super::matrix::{Case, Node, NodeId, PatternSyntax, PlaceId, Role, Status};
use super::spell::{Spelling, Widened};
use super::value::PartialValue;
use crate::typing::{Facet, Functor, Head};

/// Trying to drop each kept place again costs places times rivals, so it is done only below this.
const MAX_SECOND_LOOK: usize = 200_000;

/// What a case is for.
#[derive(Clone, Copy)]
pub struct Aim<'a> {
    pub syntax: PatternSyntax,
    /// A pattern that all its values must match.
    pub within: Option<NodeId>,
    /// Members of `complete` sets that it is to be shown as, each with the number of its promise.
    pub members: &'a [(usize, NodeId)],
    /// Whether it will follow the rivals as an arm, and so need not say what they have taken already.
    pub is_pasted: bool,
}

struct Widening<'w, 'e> {
    value: &'w mut PartialValue<'e>,
    syntax: PatternSyntax,
    kept: Kept,
    is_exact: bool,
}

/// `value` must hold a residual that matches what `aim` says, and none of `rivals`.
pub fn widen(value: &mut PartialValue<'_>, aim: Aim<'_>, rivals: &[NodeId]) -> Widened {
    // Light rivals leave the least choice, so what they need is kept first.
    let mut rivals: Vec<NodeId> = rivals.iter().copied().chain(value.ruled_out()).collect();
    rivals.sort_by_key(|&rival| value.matrix().node(rival).weight);
    let mut widening = Widening { value, syntax: aim.syntax, kept: Kept::default(), is_exact: true };
    rivals.iter().for_each(|&rival| widening.exclude(rival));
    widening.drop_needless(&rivals);
    aim.members.iter().for_each(|&(promise, member)| widening.drop_other_members(promise, member));
    if aim.is_pasted {
        widening.drop_failed_views(&rivals);
    }
    aim.members.iter().map(|(_, member)| *member).chain(aim.within).for_each(|pattern| widening.stay_within(pattern));
    widening.keep_contexts();
    widening.keep_equations();
    widening.drop_untold();
    let Widening { value, kept, is_exact, .. } = widening;
    Spelling { value, syntax: aim.syntax, kept: &kept, is_pasted: aim.is_pasted, is_exact, classes: Vec::new() }.whole()
}

impl Widening<'_, '_> {
    /// Whether no value of the case so far matches `id`.
    fn excludes(&self, id: NodeId) -> bool {
        let (matrix, node) = (self.value.matrix(), self.value.matrix().node(id));
        let mut children = matrix.children(id).iter();
        self.value.charge(cost::WIDEN_NODE);
        if matrix.facet_test(id).is_some_and(|(facet, is_had)| self.kept.says(node.place, facet, !is_had)) {
            return true;
        }
        match self.kept.cases.get(&node.place) {
            _ if node.is_or() => children.all(|&child| self.excludes(child)),
            Some(&(low, high)) => high < node.low || node.high < low || children.any(|&child| self.excludes(child)),
            None => children.any(|&child| self.is_never(child)),
        }
    }

    /// Whether no value at all matches `id`.
    fn is_never(&self, id: NodeId) -> bool {
        let (node, mut children) = (self.value.matrix().node(id), self.value.matrix().children(id).iter());
        self.value.charge(cost::GLANCE);
        if node.is_or() {
            children.all(|&child| self.is_never(child))
        } else {
            children.any(|&child| self.is_never(child))
        }
    }

    /// Keeps the leftmost test that the residual fails, in each alternative.
    fn exclude(&mut self, id: NodeId) {
        if self.excludes(id) {
            return;
        }
        let (matrix, domains) = (self.value.matrix(), self.value.domains());
        let node = matrix.node(id);
        if let Some((facet, is_had)) = matrix.facet_test(id) {
            self.keep_facet(node.place, facet, !is_had);
        } else if node.is_or() {
            node.edges().for_each(|edge| self.exclude(self.value.matrix().child(edge)));
        } else if domains.test(&node) == Status::Fails {
            let is_above = node.high < domains.bounds(node.place).0;
            self.keep(node.place, if is_above { (node.high + 1, Case::MAX) } else { (0, node.low.saturating_sub(1)) });
        } else {
            let mut failing = matrix.children(id).iter().copied().filter(|&it| self.value.status(it) == Status::Fails);
            // A test at a type that others decide says less, and cannot be pasted without them.
            let is_plain = |&child: &NodeId| {
                let place = matrix.place(matrix.node(child).place);
                place.has_known_type || place.signatures.is_empty()
            };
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

    /// Mentions `id`, with the cases above it that it needs to exist, and gives the cases that it allows.
    fn mention(&mut self, id: PlaceId) -> &mut (Case, Case) {
        let place = self.value.matrix().place(id);
        if let Some(parent) = place.parent.filter(|_| !self.kept.cases.contains_key(&id)) {
            match place.role {
                Role::Part(case) => *self.mention(parent) = (case, case),
                Role::Field(_) => self.keep(parent, ANY_CASE),
                Role::Root | Role::View(_) | Role::Flag => drop(self.mention(parent)),
            }
        }
        self.kept.cases.entry(id).or_insert(ANY_CASE)
    }

    /// Keeps the head at `id`, as widely as a pattern can say it within `bounds`.
    fn keep(&mut self, id: PlaceId, bounds: (Case, Case)) {
        let (place, (case, _)) = (self.value.matrix().place(id), self.value.domains().bounds(id));
        let signature = place.signature(case);
        let whole = signature.and_then(|it| it.whole()).filter(|_| place.tested.is_some());
        let is_object = signature.is_some_and(|it| it.functor() == Functor::Object);
        let range = signature.and_then(|it| it.range_around(self.value.env(), self.syntax, case));
        // Among literal types a range would name values that there are not.
        let is_dense = |run| place.tested.as_ref().is_none_or(|tested| tested.possible.within(run).next() == Some(run));
        let widest = match (whole, range.filter(|&run| is_dense(run))) {
            (Some(whole), _) if is_object || (bounds.0 <= whole.0 && whole.1 <= bounds.1) => whole,
            (_, Some(range)) => (range.0.max(bounds.0), range.1.min(bounds.1)),
            _ => (case, case),
        };
        let kept = self.mention(id);
        *kept = (kept.0.max(widest.0), kept.1.min(widest.1));
    }

    fn keep_facet(&mut self, id: PlaceId, facet: Facet, is_had: bool) {
        match facet {
            _ if !self.value.domains().is_split(id) => return,
            Facet::Hidden(_) => drop(self.mention(id)),
            _ => self.keep(id, ANY_CASE),
        }
        let facets = self.kept.facets.entry(id).or_default();
        if is_had { &mut facets.has } else { &mut facets.lacks }.insert(facet);
    }

    /// A case that is shown as `member` need not also say that the set's other members fail.
    fn drop_other_members(&mut self, promise: usize, member: NodeId) {
        let (matrix, promise) = (self.value.matrix(), &self.value.promises()[promise]);
        let tests =
            |root| matrix.descendants(root).inspect(|_| self.value.charge(cost::GLANCE)).map(|id| matrix.node(id));
        let own: FxHashSet<PlaceId> =
            tests(member).filter(|it| it.place != promise.place || !it.is_unconditional()).map(|it| it.place).collect();
        let others = promise.members.iter().flat_map(|&other| tests(other)).filter(|it| !own.contains(&it.place));
        let others: Vec<Node> = others.collect();
        let of_others: FxHashSet<PlaceId> = others.iter().map(|it| it.place).collect();
        let is_part = |&id: &PlaceId| {
            matrix.place(id).parent == Some(promise.place) && !matches!(matrix.place(id).role, Role::View(_))
        };
        // What the arms test beyond the members is worth saying, and needs the head above it.
        let is_in_part = |&id: &PlaceId| successors(Some(id), |&it| matrix.place(it).parent).any(|it| is_part(&it));
        let keeps_parts = self.kept.cases.keys().any(|id| !of_others.contains(id) && is_in_part(id));
        let mut dropped = FxHashSet::default();
        for node in others {
            let place = matrix.place(node.place);
            if place.parent == Some(promise.place) && matches!(place.role, Role::View(_)) {
                dropped.insert(node.place);
            } else if node.place == promise.place && !node.is_unconditional() && !keeps_parts {
                self.kept.cases.entry(node.place).and_modify(|cases| *cases = ANY_CASE);
                self.kept.facets.remove(&node.place);
            } else if is_part(&node.place) && !keeps_parts && !own.contains(&promise.place) {
                dropped.insert(node.place);
            }
        }
        self.kept.drop_places(matrix, &dropped);
    }

    /// Nobody writes an arm that lists the views which have failed. One such view tells what is missing, and so do a few
    /// with results that the arms ask for. More than that give way to a wildcard.
    fn drop_failed_views(&mut self, rivals: &[NodeId]) {
        const MAX_VIEWS: usize = 3;
        let matrix = self.value.matrix();
        let mut by_parent: FxHashMap<Option<PlaceId>, Vec<PlaceId>> = FxHashMap::default();
        for &id in self.kept.cases.keys().filter(|&&id| matches!(matrix.place(id).role, Role::View(_))) {
            by_parent.entry(matrix.place(id).parent).or_default().push(id);
        }
        by_parent.retain(|_, views| views.len() > 1);
        if by_parent.is_empty() {
            return;
        }
        let tests = rivals.iter().flat_map(|&rival| matrix.descendants(rival)).map(|id| matrix.node(id));
        let passed = tests.inspect(|_| self.value.charge(cost::GLANCE)).filter(|test| !test.is_unconditional());
        let asked_for: FxHashSet<PlaceId> =
            passed.filter(|test| self.value.domains().test(test) == Status::Matches).map(|test| test.place).collect();
        let mut dropped = FxHashSet::default();
        for views in by_parent.values() {
            let failed: Vec<PlaceId> = views.iter().copied().filter(|view| !asked_for.contains(view)).collect();
            match failed.len() {
                count if views.len() - count > MAX_VIEWS => dropped.extend(views),
                0 | 1 => {}
                _ => dropped.extend(failed),
            }
        }
        self.kept.drop_places(matrix, &dropped);
    }

    fn drop_needless(&mut self, rivals: &[NodeId]) {
        let size: usize = rivals.iter().map(|&rival| self.value.matrix().node(rival).weight as usize).sum();
        if size * self.kept.cases.len() > MAX_SECOND_LOOK {
            return;
        }
        // Children come after their parents, so they go first. Removing from the end moves no earlier entry.
        for index in (0..self.kept.cases.len()).rev() {
            let Some((place, cases)) = self.kept.cases.swap_remove_index(index) else { continue };
            if !rivals.iter().all(|&rival| self.excludes(rival)) {
                self.kept.cases.insert(place, cases);
            }
        }
    }

    fn stay_within(&mut self, id: NodeId) {
        let node = self.value.matrix().node(id);
        if let Some((facet, is_had)) = self.value.matrix().facet_test(id) {
            return self.keep_facet(node.place, facet, is_had);
        }
        if node.is_or() {
            let mut alternatives = self.value.matrix().children(id).iter().copied();
            if let Some(taken) = alternatives.find(|&child| self.value.status(child) == Status::Matches) {
                self.stay_within(taken);
            }
            return;
        }
        let place = self.value.matrix().place(node.place);
        let is_assumed = !place.is_watched || self.value.domains().is_split(node.place);
        if !node.is_unconditional() && is_assumed && !matches!(place.role, Role::Flag) {
            self.keep(node.place, (node.low, node.high));
        }
        node.edges().for_each(|edge| self.stay_within(self.value.matrix().child(edge)));
    }

    /// A pattern at a type that only patterns tell can be pasted only with the tests under which they do.
    fn keep_contexts(&mut self) {
        let mut next = 0;
        while let Some((&place, _)) = self.kept.cases.get_index(next) {
            if let Some(context) = self.value.told_context(place) {
                self.stay_within(context);
            }
            next += 1;
        }
    }

    /// A pattern at a type that equations decide can be pasted only with the constructors that bring them.
    fn keep_equations(&mut self) {
        let heads = self.kept.cases.iter().filter(|(_, cases)| **cases != ANY_CASE);
        let places = heads.map(|(&id, _)| (id, self.value.matrix().place(id)));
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
        let kept = self.kept.cases.iter().filter(|(_, cases)| **cases != ANY_CASE).map(|(&id, &(case, _))| (id, case));
        let (in_doubt, others): (Vec<_>, Vec<_>) = kept.partition(is_in_doubt);
        if in_doubt.is_empty() {
            return;
        }
        for id in self.value.untyped_by(&others, in_doubt.into_iter().map(|(id, _)| id).collect()) {
            self.kept.cases.swap_remove(&id);
            self.is_exact = false;
        }
    }
}
