//! Which or-alternatives some value takes.

use rustc_hash::FxHashSet;

use super::earlier::{EarlierLines, Standpoint};
use super::matrix::{NodeId, Status};
use super::search::{Outcome, Query, Searcher};
use super::value::PartialValue;
use crate::inhabitation::Limit;
use crate::typing::TypedMatch;

pub struct Alternatives<'a, 'e> {
    typed: &'a TypedMatch<'e>,
    /// For each, whether a value is known to take it.
    taken: Vec<bool>,
}

/// What was found for the alternatives of one useful arm.
#[derive(Default)]
pub struct Unused {
    /// The outermost ones that no value takes.
    pub alternatives: Vec<u32>,
    /// What left another undecided.
    pub limit: Option<Limit>,
}

impl<'a, 'e> Alternatives<'a, 'e> {
    pub fn new(typed: &'a TypedMatch<'e>) -> Self {
        Self { typed, taken: vec![false; typed.alternatives.len()] }
    }

    pub fn taken(&self) -> &[bool] {
        &self.taken
    }

    fn is_taken(&self, alternative: u32) -> bool {
        self.taken[alternative as usize]
    }

    /// Marks the alternatives on the way to `focus`, and those in `pattern` that `value` takes.
    pub fn note_taken(&mut self, value: &PartialValue<'_>, arm: usize, focus: NodeId, pattern: NodeId) {
        if self.typed.arms[arm].alternatives.is_empty() {
            return;
        }
        let (matrix, mut pending) = (value.matrix(), vec![pattern]);
        let mut take = |id| matrix.position(id).alternative.into_iter().for_each(|it| self.taken[it as usize] = true);
        matrix.ancestry(focus).for_each(&mut take);
        while let Some(id) = pending.pop() {
            if !matrix.node(id).is_or() {
                pending.extend(matrix.children(id));
                continue;
            }
            let mut statuses = matrix.children(id).iter().map(|&child| (child, value.status(child)));
            if let Some((child, Status::Matches)) = statuses.find(|(_, status)| *status != Status::Fails) {
                take(child);
                pending.push(child);
            }
        }
    }

    /// `dead` holds the nodes of `arm` through which it is already known that no value goes.
    pub fn find_unused(
        &mut self,
        searcher: &mut Searcher<'_>,
        earlier: &EarlierLines<'_>,
        arm: usize,
        dead: &FxHashSet<NodeId>,
    ) -> Unused {
        let own = self.typed.arms[arm].alternatives.clone();
        if own.clone().all(|id| self.is_taken(id)) {
            return Unused::default();
        }
        // In a slice pattern one alternative has a node for each length, and must be dead in all.
        let (mut spared, mut limit) = (FxHashSet::default(), None);
        let mut pending = vec![searcher.matrix().arms()[arm]];
        while let Some(node) = pending.pop() {
            if let Some(id) = searcher.matrix().position(node).alternative.filter(|&id| !self.is_taken(id)) {
                match self.can_be_deleted(searcher, earlier, arm, node, dead.contains(&node)) {
                    Ok(true) => continue,
                    outcome => limit = limit.max(outcome.err()),
                }
                if !self.is_taken(id) {
                    let matrix = searcher.matrix();
                    spared.extend(matrix.descendants(node).filter_map(|inner| matrix.position(inner).alternative));
                    continue;
                }
            }
            pending.extend(searcher.matrix().children(node).iter().rev());
        }
        let is_outermost = |id: u32| self.typed.alternatives[id as usize].within.is_none_or(|it| self.is_taken(it));
        Unused {
            alternatives: own.filter(|&id| !self.is_taken(id) && !spared.contains(&id) && is_outermost(id)).collect(),
            limit: limit.filter(|_| !spared.iter().all(|&id| self.is_taken(id))),
        }
    }

    /// Whether no value takes the alternative `node`, or diverges in it.
    fn can_be_deleted(
        &mut self,
        searcher: &mut Searcher<'_>,
        earlier: &EarlierLines<'_>,
        arm: usize,
        node: NodeId,
        is_known_dead: bool,
    ) -> Result<bool, Limit> {
        let is_dead = is_known_dead || self.is_never_taken(searcher, earlier, arm, node)?;
        Ok(is_dead && !earlier.may_diverge(searcher, arm, node)?)
    }

    fn is_never_taken(
        &mut self,
        searcher: &mut Searcher<'_>,
        earlier: &EarlierLines<'_>,
        arm: usize,
        node: NodeId,
    ) -> Result<bool, Limit> {
        // Making the query takes time too, and there may be many more.
        searcher.value_mut().budget().check_match()?;
        searcher.with_scratch_patterns(|searcher| {
            let alternatives: Vec<NodeId> = searcher.matrix().earlier_alternatives(node).collect();
            let pattern = searcher.value_mut().matrix_mut().through(node);
            let query = Query { wanted: &[pattern], evaluated: arm + 1, taken: &self.taken, ..Query::default() };
            match earlier.ask(searcher, &query, Standpoint { alternatives: &alternatives, ..earlier.before_arm(arm) }) {
                Outcome::Found(_) => {
                    self.note_taken(searcher.value(), arm, node, pattern);
                    Ok(false)
                }
                Outcome::Refuted { .. } => Ok(true),
                Outcome::Unknown(limit) => Err(limit),
            }
        })
    }
}
