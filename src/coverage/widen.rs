//! Widens a value that the search found into a case: as much around it as no rival matches.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::domains::Status;
use super::matrix::{Case, Kind, Node, NodeId, PlaceId, ROOT};
use super::state::State;
use crate::typing::{Checkpoint, Head, Sketch};

/// Trying to drop each kept place again costs places times rivals, so it is done only below this.
const MAX_SECOND_LOOK: usize = 200_000;

pub struct Widened {
    pub sketch: Sketch,
    /// The same as a pattern of the matrix.
    pub root: NodeId,
    /// False if it has a wildcard where no pattern can say "any other".
    pub is_exact: bool,
}

struct Widening<'s, 'e> {
    state: &'s mut State<'e>,
    /// The places that the case mentions, with the cases that it allows there.
    kept: IndexMap<PlaceId, (Case, Case), FxBuildHasher>,
    is_exact: bool,
}

/// `state` must hold a value that matches `within` and none of `rivals`.
pub fn widen(state: &mut State<'_>, within: Option<NodeId>, rivals: &[NodeId]) -> Widened {
    let mut widening = Widening { state, kept: IndexMap::default(), is_exact: true };
    // Light rivals leave the least choice, so what they need is kept first.
    let mut rivals = rivals.to_vec();
    rivals.sort_by_key(|&rival| widening.state.matrix.node(rival).weight);
    rivals.iter().for_each(|&rival| widening.exclude(rival));
    widening.drop_needless(&rivals);
    within.into_iter().for_each(|pattern| widening.stay_within(pattern));
    widening.keep_contexts();
    widening.keep_equations();
    widening.drop_untold_literals();
    let (sketch, root) = widening.build(ROOT);
    let root = root.unwrap_or_else(|| widening.state.matrix.add(Node::unconditional(Kind::Peek, ROOT), &[]));
    Widened { sketch, root, is_exact: widening.is_exact }
}

impl Widening<'_, '_> {
    /// Whether no value of the case so far matches `id`.
    fn excludes(&self, id: NodeId) -> bool {
        let node = self.state.matrix.node(id);
        let mut children = self.state.matrix.children(id).iter();
        self.state.domains.work.update(|work| work + 4);
        match (node.kind, self.kept.get(&node.place)) {
            (Kind::Or, _) => children.all(|&child| self.excludes(child)),
            (_, Some(&(low, high))) => {
                high < node.low || node.high < low || children.any(|&child| self.excludes(child))
            }
            (_, None) => false,
        }
    }

    /// Keeps the leftmost test that the value fails, in each alternative.
    fn exclude(&mut self, id: NodeId) {
        let (state, node) = (&*self.state, self.state.matrix.node(id));
        if self.excludes(id) {
            return;
        }
        if node.kind == Kind::Or {
            node.edges().for_each(|edge| self.exclude(self.state.matrix.edges[edge]));
        } else if state.domains.test(&node) == Status::Fails {
            let is_above = node.high < state.domains.bounds(node.place).0;
            self.keep(node.place, if is_above { (node.high + 1, Case::MAX) } else { (0, node.low.saturating_sub(1)) });
        } else {
            let children = state.matrix.children(id).iter().copied();
            let mut failing = children.filter(|&child| state.domains.pattern(&state.matrix, child) == Status::Fails);
            // A test at a type that others decide says less, and cannot be pasted without them.
            let is_plain = |&child: &NodeId| state.matrix.place(state.matrix.node(child).place).has_known_type;
            let Some(first) = failing.next() else { return };
            self.exclude(if is_plain(&first) { first } else { failing.find(is_plain).unwrap_or(first) });
        }
    }

    /// Mentions `place` and those above it. A range there is cut down to `bounds`.
    fn keep(&mut self, id: PlaceId, bounds: (Case, Case)) {
        let (place, (case, _)) = (self.state.matrix.place(id), self.state.domains.bounds(id));
        let ranged = place.family(case).filter(|family| family.has_ranges(self.state.terms.env));
        let widest = ranged.map_or((case, case), |family| (family.cases().start, family.cases().end - 1));
        let is_ranged = ranged.is_some();
        if let Some(parent) = place.parent.filter(|parent| !self.kept.contains_key(parent)) {
            self.keep(parent, (0, Case::MAX));
        }
        let kept = self.kept.entry(id).or_insert(widest);
        if is_ranged {
            *kept = (kept.0.max(bounds.0), kept.1.min(bounds.1));
        }
    }

    fn drop_needless(&mut self, rivals: &[NodeId]) {
        let size: usize = rivals.iter().map(|&rival| self.state.matrix.node(rival).weight as usize).sum();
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
        let (state, node) = (&*self.state, self.state.matrix.node(id));
        if node.kind == Kind::Or {
            let taken = state
                .matrix
                .children(id)
                .iter()
                .find(|&&child| state.domains.pattern(&state.matrix, child) == Status::Matches);
            return taken.copied().into_iter().for_each(|child| self.stay_within(child));
        }
        if !node.is_unconditional() {
            self.keep(node.place, (node.low, node.high));
        }
        node.edges().for_each(|edge| self.stay_within(self.state.matrix.edges[edge]));
    }

    /// A pattern at a type that only patterns tell can be pasted only with the tests under which they do.
    fn keep_contexts(&mut self) {
        let mut next = 0;
        while let Some((&place, _)) = self.kept.get_index(next) {
            if let Some(context) = self.state.told.context(&self.state.matrix, &self.state.domains, place) {
                self.stay_within(context);
            }
            next += 1;
        }
    }

    /// A pattern at a type that equations decide can be pasted only with the constructors that bring them.
    fn keep_equations(&mut self) {
        let places = self.kept.keys().map(|&id| (id, self.state.matrix.place(id)));
        let dependent: Vec<_> =
            places.filter(|(_, place)| !place.has_known_type).map(|(id, place)| (id, place.ty)).collect();
        if !dependent.is_empty() {
            for place in self.state.related_equations(&dependent, false) {
                if self.state.matrix.place(place).has_known_type {
                    self.keep(place, (0, Case::MAX));
                }
            }
        }
    }

    /// Where no kept constructor tells its type, a pasted literal would be read as one of the default type.
    /// Nothing needs the value's bindings any more, so those of the kept constructors replace them.
    fn drop_untold_literals(&mut self) {
        let (env, state) = (self.state.terms.env, &mut *self.state);
        let is_in_doubt = |(&id, &(case, _)): (&PlaceId, &(Case, Case))| {
            let place = state.matrix.place(id);
            let head = place.head(case).filter(|head| !place.has_known_type && head.is_literal())?;
            (!head.has_default_type(env)).then_some(id)
        };
        let doubtful: FxHashSet<PlaceId> = self.kept.iter().filter_map(is_in_doubt).collect();
        if doubtful.is_empty() {
            return;
        }
        state.terms.undo(Checkpoint::START);
        for (&id, &(case, _)) in self.kept.iter().filter(|(id, _)| !doubtful.contains(*id)) {
            let split = state.matrix.split(&mut state.terms, id, case);
            if let Some(equation) = state.matrix.splits[split].instance.equation {
                state.terms.unify(state.matrix.place(id).ty, equation);
            }
        }
        for id in doubtful {
            if state.terms.functor(state.terms.resolve(state.matrix.place(id).ty)).is_none() {
                self.kept.swap_remove(&id);
                self.is_exact = false;
            }
        }
    }

    fn build(&mut self, id: PlaceId) -> (Sketch, Option<NodeId>) {
        let (place, env) = (self.state.matrix.place(id), self.state.terms.env);
        let Some(&(low, high)) = self.kept.get(&id) else { return (Sketch::Any, None) };
        let Some((family, head)) =
            place.family(low).and_then(|family| Some((family, family.pattern(env, (low, high))?)))
        else {
            self.is_exact = false;
            return (Sketch::Any, None);
        };
        let kind = if family.is_newtype(env) { Kind::Peek } else { Kind::Test };
        let split = self.state.matrix.split(&mut self.state.terms, id, low);
        let part = |position: usize| {
            self.state.matrix.splits[split].places[position].map_or((Sketch::Any, None), |place| self.build(place))
        };
        let (parts, children): (Vec<_>, Vec<_>) = (0..head.arity(env)).map(part).unzip();
        self.state.budget.charge(4 * parts.len());
        let children: Vec<NodeId> = children.into_iter().flatten().collect();
        if children.is_empty() && matches!(head, Head::Tuple(_)) && self.state.matrix.place(id).has_known_type {
            return (Sketch::Any, None);
        }
        (
            Sketch::Built(head, parts),
            Some(self.state.matrix.add(Node { low, high, ..Node::unconditional(kind, id) }, &children)),
        )
    }
}
