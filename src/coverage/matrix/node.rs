//! One test of a pattern.

use std::ops::Range;

pub type PlaceId = u32;
pub type NodeId = u32;

/// A set of the values at a place that no pattern tells apart, by its number there.
pub type Case = u32;

/// The place of the scrutinee itself.
pub const ROOT: PlaceId = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    /// Forces the place, tests its case, and then needs all children.
    Test,
    /// The same without forcing: a wildcard, a conjunction, a view or a newtype's constructor.
    Peek,
    /// Needs one child. With none it matches nothing.
    Or,
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub kind: NodeKind,
    pub place: PlaceId,
    /// The first and the last case that it accepts.
    pub low: Case,
    pub high: Case,
    /// How many tests it holds that can fail, itself included.
    pub weight: u32,
    pub(super) first_edge: u32,
    pub edge_count: u32,
}

impl Node {
    pub fn new(kind: NodeKind, place: PlaceId, (low, high): (Case, Case)) -> Self {
        debug_assert!(low <= high, "a node accepts some case");
        Self { kind, place, low, high, weight: 0, first_edge: 0, edge_count: 0 }
    }

    /// A node that accepts every case, even an undefined value.
    pub fn unconditional(kind: NodeKind, place: PlaceId) -> Self {
        Self::new(kind, place, (0, Case::MAX))
    }

    pub fn wildcard(place: PlaceId) -> Self {
        Self::unconditional(NodeKind::Peek, place)
    }

    pub fn is_unconditional(&self) -> bool {
        self.high == Case::MAX
    }

    pub fn is_or(&self) -> bool {
        self.kind == NodeKind::Or
    }

    pub fn is_never(&self) -> bool {
        self.is_or() && self.edge_count == 0
    }

    /// Where the matrix keeps its children, for a loop that changes the matrix's owner as it goes.
    pub fn edges(&self) -> Range<usize> {
        self.first_edge as usize..(self.first_edge + self.edge_count) as usize
    }
}

/// Where a node of an arm stands in it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Position {
    pub parent: Option<NodeId>,
    /// The or-alternative of the request that it is.
    pub alternative: Option<u32>,
}
