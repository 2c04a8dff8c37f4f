//! Finds the lines that may overlap a pattern without looking at the others.
//!
//! It is a trie over the tests of each line that are in no or-pattern, which branches only where more than a few
//! lines would share a leaf. A match of n disjoint arms thus costs n lookups, and not n squared.

use rustc_hash::FxHashMap;

use super::domains::Domains;
use super::node::{Case, NodeId, PlaceId};
use super::store::Matrix;
use crate::coverage::cost;

const LEAF_SIZE: usize = 8;

/// A line, and the tests of it that the path to its branch has not used.
#[derive(Clone, Copy)]
struct Filed {
    line: u32,
    next_key: u32,
    end_key: u32,
}

#[derive(Default)]
struct Branch {
    lines: Vec<Filed>,
    is_open: bool,
    forks: Vec<Fork>,
}

/// The lines that test one place next.
struct Fork {
    place: PlaceId,
    /// The branch for each least case that a test accepts.
    cases: Vec<(Case, usize)>,
    /// How far above that any test goes.
    reach: Case,
}

pub struct Index {
    branches: Vec<Branch>,
    keys: Vec<(PlaceId, Case, Case)>,
    forks: FxHashMap<(usize, PlaceId), usize>,
    children: FxHashMap<(usize, PlaceId, Case), usize>,
}

impl Index {
    pub fn new() -> Self {
        Self {
            branches: vec![Branch::default()],
            keys: Vec::new(),
            forks: FxHashMap::default(),
            children: FxHashMap::default(),
        }
    }

    pub fn insert(&mut self, matrix: &Matrix, root: NodeId, line: u32) {
        let next_key = self.keys.len() as u32;
        self.push_keys(matrix, root);
        self.file(0, Filed { line, next_key, end_key: self.keys.len() as u32 });
    }

    fn push_keys(&mut self, matrix: &Matrix, id: NodeId) {
        let node = matrix.node(id);
        if !node.is_unconditional() && matrix.place(node.place).cases > 1 {
            self.keys.push((node.place, node.low, node.high));
        }
        if !node.is_or() && node.weight > 0 {
            matrix.children(id).iter().for_each(|&child| self.push_keys(matrix, child));
        }
    }

    fn file(&mut self, mut branch: usize, mut filed: Filed) {
        loop {
            if !self.branches[branch].is_open && self.branches[branch].lines.len() == LEAF_SIZE {
                self.branches[branch].is_open = true;
                std::mem::take(&mut self.branches[branch].lines).into_iter().for_each(|moved| self.file(branch, moved));
            }
            if !self.branches[branch].is_open || filed.next_key == filed.end_key {
                return self.branches[branch].lines.push(filed);
            }
            branch = self.child(branch, self.keys[filed.next_key as usize]);
            filed.next_key += 1;
        }
    }

    fn child(&mut self, parent: usize, (place, low, high): (PlaceId, Case, Case)) -> usize {
        let (next, forks) = (self.branches.len(), &mut self.branches[parent].forks);
        let fork = *self.forks.entry((parent, place)).or_insert_with(|| {
            forks.push(Fork { place, cases: Vec::new(), reach: 0 });
            forks.len() - 1
        });
        forks[fork].reach = forks[fork].reach.max(high - low);
        let child = *self.children.entry((parent, place, low)).or_insert(next);
        if child == next {
            forks[fork].cases.push((low, child));
            self.branches.push(Branch::default());
        }
        child
    }

    /// Calls `found` on each line that may match a value within `domains`. The work is charged to them.
    pub fn overlapping(&self, domains: &Domains, mut found: impl FnMut(u32)) {
        let mut pending: smallvec::SmallVec<[usize; 32]> = smallvec::smallvec![0];
        let mut work = 0;
        while let Some(id) = pending.pop() {
            let branch = &self.branches[id];
            branch.lines.iter().for_each(|filed| found(filed.line));
            work += cost::VISIT_INDEX_BRANCH + branch.lines.len() + branch.forks.len();
            for Fork { place, cases, reach } in branch.forks.iter().rev() {
                let (low, high) = domains.bounds(*place);
                let low = low.saturating_sub(*reach);
                if ((high - low) as usize) < cases.len() / 4 {
                    pending.extend((low..=high).filter_map(|case| self.children.get(&(id, *place, case)).copied()));
                    work += (high - low) as usize;
                } else {
                    pending.extend(
                        cases.iter().rev().filter(|(case, _)| (low..=high).contains(case)).map(|(_, child)| *child),
                    );
                    work += cases.len();
                }
            }
        }
        domains.charge(work);
    }
}
