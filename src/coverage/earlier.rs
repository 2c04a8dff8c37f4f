//! Asks what gets past the lines before a given one.

use rustc_hash::FxHashSet;

use super::cost;
use super::matrix::{Index, Lines, NodeId, NodeKind};
use super::search::{Outcome, Query, Rival, Searcher};
use super::value::Typing;
use crate::inhabitation::Limit;
use crate::typing::TypedArm;

/// Where in the match a query stands.
#[derive(Clone, Copy)]
pub struct Standpoint<'s> {
    pub arm: usize,
    /// The lines before this one are its rivals.
    pub line: usize,
    /// So are these alternatives of its own arm.
    pub alternatives: &'s [NodeId],
}

pub struct EarlierLines<'a> {
    arms: &'a [TypedArm],
    lines: &'a Lines,
    guards_retry: bool,
    /// The first `filed` lines, less some that can cover nothing.
    index: Index,
    filed: usize,
    /// For each line, the number of a later one that matches all it does. After that it is no rival worth having.
    subsumed_by: Vec<Option<u32>>,
}

impl<'a> EarlierLines<'a> {
    pub fn new(arms: &'a [TypedArm], lines: &'a Lines, guards_retry: bool) -> Self {
        Self { arms, lines, guards_retry, index: Index::new(), filed: 0, subsumed_by: vec![None; lines.count()] }
    }

    /// Just before the first line of `arm`.
    pub fn before_arm(&self, arm: usize) -> Standpoint<'static> {
        Standpoint { arm, line: self.lines.of(arm).start, alternatives: &[] }
    }

    pub fn ask(&self, searcher: &mut Searcher<'_>, query: &Query<'_>, from: Standpoint<'_>) -> Outcome {
        debug_assert!(from.line <= self.filed, "the lines are asked about in order");
        // A guard lets later arms through, and later alternatives too if it is tried again for each.
        let blocks = |owner: usize| !self.arms[owner].guard || (owner == from.arm && !self.guards_retry);
        let is_superseded = |number: usize| self.subsumed_by[number].is_some_and(|later| (later as usize) < from.line);
        searcher.value().charge(cost::GATHER_RIVAL * from.alternatives.len());
        searcher.ask(query, |domains, rivals| {
            if blocks(from.arm) {
                rivals.extend(from.alternatives.iter().map(|&root| Rival::new(root, None)));
            }
            self.index.overlapping(domains, |number| {
                let line = self.lines.get(number as usize);
                if (number as usize) < from.line && !is_superseded(number as usize) && blocks(line.arm as usize) {
                    rivals.push(Rival::new(line.root, Some(number)));
                }
            });
        })
    }

    /// Makes line `number` a rival of later ones, unless it is already. A whole arm that is guarded, or that
    /// earlier ones cover, can cover nothing more.
    pub fn file(&mut self, searcher: &Searcher<'_>, number: usize, is_covered: bool) {
        let line = self.lines.get(number);
        let (arm, is_new) = (line.arm as usize, number == self.filed);
        let is_idle = self.lines.of(arm).len() == 1 && (is_covered || self.arms[arm].guard);
        self.filed += usize::from(is_new);
        if is_new && !is_idle {
            self.index.insert(searcher.matrix(), line.root, number as u32);
        }
    }

    /// Maranget's first safeguard: the rivals of the last query that the unguarded line `number` subsumes are
    /// needless after it.
    pub fn retire_subsumed(&mut self, searcher: &Searcher<'_>, number: usize) {
        let (matrix, root, mut visited) = (searcher.matrix(), self.lines.get(number).root, 0);
        for rival in searcher.rivals().iter().filter(|rival| matrix.node(rival.root).weight > matrix.node(root).weight)
        {
            if let Some(line) = rival.line.filter(|_| matrix.subsumes(root, rival.root, &mut visited)) {
                self.subsumed_by[line as usize] = Some(number as u32);
            }
        }
        searcher.value().charge(visited / cost::SUBSUMED_NODES_PER_TICK);
    }

    /// The arms other than `arm` that the last query needed as rivals.
    pub fn blamed_arms(&self, searcher: &Searcher<'_>, arm: usize) -> impl Iterator<Item = u32> {
        let blamed = searcher.rivals().iter().filter(|rival| rival.is_blamed()).filter_map(|rival| rival.line);
        blamed.map(|line| self.lines.get(line as usize).arm).filter(move |&other| other as usize != arm)
    }

    /// Whether, under `lazy`, a value that gets as far as `part` of the arm can diverge in it.
    pub fn may_diverge(&self, searcher: &mut Searcher<'_>, arm: usize, part: NodeId) -> Result<bool, Limit> {
        if searcher.value().env().is_strict() {
            return Ok(false);
        }
        let matrix = searcher.matrix();
        let forces =
            |&id: &NodeId| matrix.node(id).kind == NodeKind::Test && matrix.place(matrix.node(id).place).is_lazy;
        let tests: Vec<NodeId> = matrix.descendants(part).filter(forces).collect();
        let mut undecided = None;
        for test in tests {
            let outcome = searcher.with_scratch_patterns(|searcher| {
                let wanted = &[searcher.value_mut().matrix_mut().before(test)];
                let query = Query { wanted, evaluated: arm + 1, diverges_at: Some(test), ..Query::default() };
                self.ask(searcher, &query, self.before_arm(arm))
            });
            match outcome {
                Outcome::Found(_) => return Ok(true),
                Outcome::Unknown(limit @ (Limit::Steps | Limit::Cancelled)) => return Err(limit),
                Outcome::Unknown(limit) => undecided = undecided.max(Some(limit)),
                Outcome::Refuted { .. } => {}
            }
        }
        undecided.map_or(Ok(false), Err)
    }

    /// Drops from `cover` each arm that covers no value of `arm` alone. Later arms go first.
    pub fn minimise_cover(&self, searcher: &mut Searcher<'_>, arm: usize, cover: &mut Vec<u32>) {
        let mut kept: FxHashSet<u32> = cover.iter().copied().collect();
        let root = searcher.matrix().arms()[arm];
        for &candidate in cover.iter().rev() {
            if kept.len() == 1 || searcher.value_mut().budget().is_over() {
                break;
            }
            kept.remove(&candidate);
            let is_needed = self.lines.of(candidate as usize).any(|number| {
                let wanted = &[root, self.lines.get(number).root];
                let query = Query { wanted, typing: Typing::ColumnsOnly, ..Query::default() };
                let outcome = searcher.ask(&query, |domains, rivals| {
                    self.index.overlapping(domains, |number| {
                        let line = self.lines.get(number as usize);
                        rivals.extend(kept.contains(&line.arm).then(|| Rival::new(line.root, None)));
                    });
                });
                !matches!(outcome, Outcome::Refuted { .. })
            });
            kept.extend(is_needed.then_some(candidate));
        }
        cover.retain(|arm| kept.contains(arm));
    }
}
