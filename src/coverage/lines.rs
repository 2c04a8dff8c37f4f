//! Parts of an arm as patterns of their own.
//!
//! An arm whose bulk is one or-pattern is cut into lines, one for each alternative, so that the index
//! can find them one by one. Or-patterns side by side are never multiplied out.

use super::matrix::{Kind, Matrix, Node, NodeId};

/// An or-pattern is cut up only if what surrounds it, which each line repeats, is at most this heavy.
const MAX_CONTEXT: u32 = 32;

#[derive(Clone, Copy, Debug)]
pub struct Line {
    pub root: NodeId,
    pub arm: u32,
    /// The node of the arm that it was cut for.
    pub focus: NodeId,
    /// The number of a later line that matches all it does. After that one it is no rival worth having.
    pub subsumed_by: u32,
}

impl Matrix {
    pub fn lines(&mut self, arm: u32, out: &mut Vec<Line>) {
        self.cut(self.arms[arm as usize], 0, arm, out);
    }

    fn cut(&mut self, focus: NodeId, context: u32, arm: u32, out: &mut Vec<Line>) {
        let has_room = |&(choice, context): &(NodeId, u32)| {
            !self.overflows_with(self.node(choice).edge_count as usize * context as usize)
        };
        match self.main_choice(focus, context).filter(has_room) {
            Some((choice, context)) => {
                for edge in self.node(choice).edges() {
                    self.cut(self.edges[edge], context, arm, out);
                }
            }
            None => out.push(Line { root: self.through(focus), arm, focus, subsumed_by: u32::MAX }),
        }
    }

    /// The heaviest or-pattern in `id` that is in no other, with the weight of its context, if that is light.
    fn main_choice(&self, id: NodeId, context: u32) -> Option<(NodeId, u32)> {
        let node = self.node(id);
        if context > MAX_CONTEXT {
            return None;
        }
        if node.kind == Kind::Or {
            return Some((id, context + 1));
        }
        let below = |&child: &NodeId| {
            // Bangs weigh nothing, but each line repeats them too.
            let around = (node.weight - self.node(child).weight).max(node.edge_count);
            self.main_choice(child, context.saturating_add(around))
        };
        self.children(id).iter().filter_map(below).min_by_key(|(_, context)| *context)
    }

    /// The arm that holds `focus`, with each or-pattern around it replaced by the way to it.
    pub fn through(&mut self, focus: NodeId) -> NodeId {
        self.graft(focus, focus, true)
    }

    /// The same, with `new` in the place of `focus`.
    pub fn replacing(&mut self, focus: NodeId, new: NodeId) -> NodeId {
        self.graft(focus, new, true)
    }

    /// What must match, from left to right, before `focus` is looked at.
    pub fn before(&mut self, focus: NodeId) -> NodeId {
        let wildcard = self.add(Node::unconditional(Kind::Peek, self.node(focus).place), &[]);
        self.graft(focus, wildcard, false)
    }

    fn graft(&mut self, mut old: NodeId, mut new: NodeId, keeps_later: bool) -> NodeId {
        while let Some(parent) = self.origin(old).parent {
            if self.node(parent).kind != Kind::Or {
                let mut children = self.children(parent).to_vec();
                // The children of an arm's node have consecutive ids.
                let position = (old - children[0]) as usize;
                children[position] = new;
                children.truncate(if keeps_later { children.len() } else { position + 1 });
                new = self.add(self.node(parent), &children);
            }
            old = parent;
        }
        new
    }

    /// Whether `general` plainly matches all that `specific` does. Counts the nodes visited in `work`.
    pub fn subsumes(&self, general: NodeId, specific: NodeId, work: &mut usize) -> bool {
        let (outer, inner) = (self.node(general), self.node(specific));
        if outer.kind == Kind::Or || inner.kind == Kind::Or || outer.weight > inner.weight {
            return false;
        }
        let mut parts = self.children(specific).iter();
        let has_match = |&part: &NodeId| {
            let before = parts.len();
            let own = parts.find(|&&own| self.node(own).place == self.node(part).place);
            *work += before - parts.len();
            own.is_some_and(|&own| self.subsumes(part, own, work))
        };
        outer.low <= inner.low && inner.high <= outer.high && self.children(general).iter().all(has_match)
    }

    /// `node` and the nodes of its arm above it.
    pub fn ancestry(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |&node| self.origin(node).parent)
    }

    /// The alternatives that are tried before the way to `focus`.
    pub fn earlier_alternatives(&self, focus: NodeId) -> impl Iterator<Item = NodeId> {
        self.ancestry(focus).flat_map(|node| {
            let choice = self.origin(node).parent.filter(|&parent| self.node(parent).kind == Kind::Or);
            choice.map_or(node, |choice| self.children(choice)[0])..node
        })
    }

    /// `root` and all below it, in preorder.
    pub fn descendants(&self, root: NodeId) -> impl Iterator<Item = NodeId> {
        let mut pending: smallvec::SmallVec<[NodeId; 16]> = smallvec::smallvec![root];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(self.children(node).iter().rev().copied());
            Some(node)
        })
    }
}
