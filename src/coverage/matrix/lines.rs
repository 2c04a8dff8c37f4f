//! Parts of an arm as patterns of their own.
//!
//! An arm whose bulk is one or-pattern is cut into *lines*, one for each alternative, so that the index can
//! find them one by one. Any other arm is one line. Or-patterns side by side are never multiplied out.

use std::ops::Range;

use super::node::NodeId;
use super::store::Matrix;

/// An or-pattern is cut up only if what surrounds it, which each line repeats, is at most this heavy.
const MAX_CONTEXT: u32 = 32;

#[derive(Clone, Copy, Debug)]
pub struct Line {
    pub root: NodeId,
    pub arm: u32,
    /// The node of the arm that it was cut for.
    pub focus: NodeId,
}

/// The lines of all arms, in order.
pub struct Lines {
    lines: Vec<Line>,
    /// For each arm the number of its first line, and then the count of lines.
    firsts: Vec<usize>,
}

impl Lines {
    pub fn new(matrix: &mut Matrix) -> Self {
        let arms = matrix.arms().len();
        let mut lines = Self { lines: Vec::with_capacity(arms), firsts: vec![0] };
        for arm in 0..arms {
            lines.cut(matrix, matrix.arms()[arm], 0, arm as u32);
            lines.firsts.push(lines.lines.len());
        }
        lines
    }

    #[inline]
    pub fn get(&self, number: usize) -> Line {
        self.lines[number]
    }

    pub fn count(&self) -> usize {
        self.lines.len()
    }

    /// The numbers of the lines of `arm`.
    pub fn of(&self, arm: usize) -> Range<usize> {
        self.firsts[arm]..self.firsts[arm + 1]
    }

    /// The lines of the first `arms` arms.
    pub fn of_first(&self, arms: usize) -> &[Line] {
        &self.lines[..self.firsts[arms]]
    }

    fn cut(&mut self, matrix: &mut Matrix, focus: NodeId, context: u32, arm: u32) {
        let has_room = |&(choice, context): &(NodeId, u32)| {
            !matrix.overflows_with(matrix.node(choice).edge_count as usize * context as usize)
        };
        match main_choice(matrix, focus, context).filter(has_room) {
            Some((choice, context)) => {
                matrix.node(choice).edges().for_each(|edge| self.cut(matrix, matrix.child(edge), context, arm));
            }
            None => self.lines.push(Line { root: matrix.through(focus), arm, focus }),
        }
    }
}

/// The heaviest or-pattern in `id` that is in no other, with the weight of its context, if that is light.
fn main_choice(matrix: &Matrix, id: NodeId, context: u32) -> Option<(NodeId, u32)> {
    let node = matrix.node(id);
    if context > MAX_CONTEXT {
        return None;
    }
    if node.is_or() {
        return Some((id, context + 1));
    }
    let below = |&child: &NodeId| {
        // Bangs weigh nothing, but each line repeats them too.
        let around = (node.weight - matrix.node(child).weight).max(node.edge_count);
        main_choice(matrix, child, context.saturating_add(around))
    };
    matrix.children(id).iter().filter_map(below).min_by_key(|(_, context)| *context)
}
