//! The places and nodes of one match.
//!
//! Invariants, which debug builds assert:
//!
//! 1. A place comes after its parent.
//! 2. A node's children are at its own place, or directly below it.
//! 3. The children of an arm's node have consecutive ids.
//! 4. The arms' nodes come first, and are never removed. Later ones are patterns that queries have made.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::node::{Case, Node, NodeId, PlaceId, Position};
use super::place::{Place, Role};
use crate::typing::{Facet, FieldId, Functor, Instance, Part, Terms};

/// Slices within slices multiply, so the matrix can outgrow its request.
const MAX_NODES: usize = 1_500_000;
const NODES_PER_PLACE: usize = 4;
const EDGES_PER_NODE: usize = 8;

/// What lies below one case of one place.
#[derive(Debug, Default)]
pub struct Split {
    pub instance: Instance,
    /// For each of the instance's parts, its place if a pattern tests it.
    pub places: SmallVec<[Option<PlaceId>; 2]>,
}

pub type SplitId = usize;

/// The split of every case that has neither parts nor an equation.
const EMPTY_SPLIT: SplitId = 0;

/// How many nodes and edges there were, for [`Matrix::truncate`] to go back to.
#[derive(Clone, Copy)]
pub struct Extent {
    nodes: usize,
    edges: usize,
}

#[derive(Debug)]
pub struct Matrix {
    places: Vec<Place>,
    nodes: Vec<Node>,
    edges: Vec<NodeId>,
    /// One for each node of the arms.
    positions: Vec<Position>,
    arms: Vec<NodeId>,
    /// The nodes that stand for the test of a facet, each with whether the value must have it.
    facet_tests: FxHashMap<NodeId, (Facet, bool)>,
    splits: Vec<Split>,
    split_ids: FxHashMap<(PlaceId, Case), SplitId>,
    has_delicate_places: bool,
}

impl Matrix {
    #[inline]
    pub fn place(&self, place: PlaceId) -> &Place {
        &self.places[place as usize]
    }

    pub fn places(&self) -> &[Place] {
        &self.places
    }

    pub fn has_delicate_places(&self) -> bool {
        self.has_delicate_places
    }

    /// The root of each arm.
    pub fn arms(&self) -> &[NodeId] {
        &self.arms
    }

    pub fn has_facet_tests(&self) -> bool {
        !self.facet_tests.is_empty()
    }

    pub fn facet_test(&self, node: NodeId) -> Option<(Facet, bool)> {
        if self.facet_tests.is_empty() { None } else { self.facet_tests.get(&node).copied() }
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// How many nodes the arms have.
    pub fn size(&self) -> usize {
        self.positions.len()
    }

    #[inline]
    pub fn node(&self, node: NodeId) -> Node {
        self.nodes[node as usize]
    }

    #[inline]
    pub fn children(&self, node: NodeId) -> &[NodeId] {
        &self.edges[self.node(node).edges()]
    }

    /// The child at one of [`Node::edges`].
    #[inline]
    pub fn child(&self, edge: usize) -> NodeId {
        self.edges[edge]
    }

    pub fn position(&self, node: NodeId) -> Position {
        self.positions.get(node as usize).copied().unwrap_or_default()
    }

    /// `node` and the nodes of its arm above it.
    pub fn ancestry(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |&node| self.position(node).parent)
    }

    /// `root` and all below it, in preorder.
    pub fn descendants(&self, root: NodeId) -> impl Iterator<Item = NodeId> {
        let mut pending: SmallVec<[NodeId; 16]> = smallvec::smallvec![root];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(self.children(node).iter().rev().copied());
            Some(node)
        })
    }

    /// The alternatives that are tried before the way to `focus`.
    pub fn earlier_alternatives(&self, focus: NodeId) -> impl Iterator<Item = NodeId> {
        self.ancestry(focus).flat_map(|node| {
            let choice = self.position(node).parent.filter(|&parent| self.node(parent).is_or());
            choice.map_or(node, |choice| self.children(choice)[0])..node
        })
    }

    /// Whether `general` plainly matches all that `specific` does. Counts the nodes visited in `visited`.
    pub fn subsumes(&self, general: NodeId, specific: NodeId, visited: &mut usize) -> bool {
        let (outer, inner) = (self.node(general), self.node(specific));
        if outer.is_or() || inner.is_or() || outer.weight > inner.weight {
            return false;
        }
        let mut parts = self.children(specific).iter();
        let has_match = |&part: &NodeId| {
            let before = parts.len();
            let own = parts.find(|&&own| self.node(own).place == self.node(part).place);
            *visited += before - parts.len();
            own.is_some_and(|&own| self.subsumes(part, own, visited))
        };
        outer.low <= inner.low && inner.high <= outer.high && self.children(general).iter().all(has_match)
    }

    // Patterns that are made from the arms.

    /// Adds `node` with these children.
    pub fn add(&mut self, node: Node, children: &[NodeId]) -> NodeId {
        let (first_edge, edge_count) = (self.edges.len() as u32, children.len() as u32);
        self.edges.extend_from_slice(children);
        self.nodes.push(Node { first_edge, edge_count, ..node });
        let id = self.nodes.len() as NodeId - 1;
        self.weigh(id);
        id
    }

    fn weigh(&mut self, id: NodeId) {
        let node = self.node(id);
        let mut weight = u32::from(!node.is_unconditional() || node.is_never());
        for child in self.children(id).iter().map(|&child| self.node(child)) {
            debug_assert!(
                child.place == node.place || self.place(child.place).parent == Some(node.place),
                "invariant 2"
            );
            weight = weight.saturating_add(child.weight);
        }
        self.nodes[id as usize].weight = weight;
    }

    /// The arm that holds `focus`, with each or-pattern around it replaced by the way to it.
    pub fn through(&mut self, focus: NodeId) -> NodeId {
        self.replacing(focus, focus)
    }

    /// The same, with `new` in the place of `focus`.
    pub fn replacing(&mut self, focus: NodeId, new: NodeId) -> NodeId {
        self.graft(focus, new, |_, count| count)
    }

    /// What must match, from left to right, before `focus` is looked at.
    pub fn before(&mut self, focus: NodeId) -> NodeId {
        let wildcard = self.add(Node::wildcard(self.node(focus).place), &[]);
        self.graft(focus, wildcard, |position, _| position + 1)
    }

    /// `kept` says how many children stay, given the position of the replaced one and their count.
    fn graft(&mut self, mut old: NodeId, mut new: NodeId, kept: fn(usize, usize) -> usize) -> NodeId {
        while let Some(parent) = self.position(old).parent {
            if !self.node(parent).is_or() {
                let mut children = self.children(parent).to_vec();
                let position = (old - children[0]) as usize;
                debug_assert_eq!(children[position], old, "invariant 3");
                children[position] = new;
                children.truncate(kept(position, children.len()));
                new = self.add(self.node(parent), &children);
            }
            old = parent;
        }
        new
    }

    /// Whether `more` nodes would make it too large to hold.
    pub fn overflows_with(&self, more: usize) -> bool {
        self.nodes.len().max(self.edges.len() / EDGES_PER_NODE) + NODES_PER_PLACE * self.places.len() + more > MAX_NODES
    }

    pub fn extent(&self) -> Extent {
        Extent { nodes: self.nodes.len(), edges: self.edges.len() }
    }

    pub fn truncate(&mut self, extent: Extent) {
        debug_assert!(extent.nodes >= self.size(), "invariant 4");
        self.nodes.truncate(extent.nodes);
        self.edges.truncate(extent.edges);
    }

    // What lies below the cases.

    pub fn split(&self, id: SplitId) -> &Split {
        &self.splits[id]
    }

    /// Splits are made on demand, so that constructors which no query reaches cost nothing.
    pub fn split_of(&mut self, terms: &mut Terms<'_>, id: PlaceId, case: Case) -> SplitId {
        let (place, env) = (&self.places[id as usize], terms.env);
        let signature = place.signature(case).filter(|it| place.has_equations || it.has_parts(env, case));
        let Some(signature) = signature else { return EMPTY_SPLIT };
        *self.split_ids.entry((id, case)).or_insert_with(|| {
            let head = signature.head(case);
            let mut instance = match &head {
                Some(head) if place.tested.is_some() => terms.part_bounds(place.ty, head),
                Some(head) => terms.instance(head, place.ty),
                None => Instance::default(),
            };
            // Such a case tells which type it is of, and no index.
            if place.has_equations && (head.is_none() || (place.is_indirect && signature.is_gadt(env))) {
                instance.equation = terms.equation_for(signature.functor(), place.ty);
            }
            // A newtype and its field are one thunk.
            if place.is_lazy && signature.is_newtype(env) {
                instance.parts[0].strict = false;
            }
            terms.hold(size_of::<Split>() + instance.parts.len() * size_of::<(Part, Option<PlaceId>)>());
            self.splits.push(Split { places: SmallVec::from_elem(None, instance.parts.len()), instance });
            self.splits.len() - 1
        })
    }

    /// The place of the part of `case` at `id` that has this position, or for an object, this field.
    pub fn place_of_part(&self, id: PlaceId, case: Case, key: u32) -> Option<PlaceId> {
        match (self.split_ids.get(&(id, case)), &self.place(id).tested) {
            (Some(&split), _) => *self.splits[split].places.get(key as usize)?,
            (None, Some(tested)) if self.place(id).signature(case)?.functor() == Functor::Object => {
                tested.fields.get(&FieldId(key)).copied()
            }
            _ => None,
        }
    }

    /// A new column that says whether something holds of the value at `parent`.
    pub fn add_flag(&mut self, parent: PlaceId) -> PlaceId {
        let part = Part { ty: self.place(parent).ty, strict: true, indirect: false };
        self.add_place(Place { cases: 2, ..Place::new(part, Some(parent), Role::Flag) })
    }
}

/// What only [`super::compile`] does.
impl Matrix {
    pub(super) fn new() -> Self {
        Self {
            places: Vec::new(),
            nodes: Vec::new(),
            edges: Vec::new(),
            positions: Vec::new(),
            arms: Vec::new(),
            facet_tests: FxHashMap::default(),
            splits: vec![Split::default()],
            split_ids: FxHashMap::default(),
            has_delicate_places: false,
        }
    }

    pub(super) fn add_place(&mut self, place: Place) -> PlaceId {
        debug_assert!(place.parent.is_none_or(|parent| (parent as usize) < self.places.len()), "invariant 1");
        self.places.push(place);
        self.places.len() as PlaceId - 1
    }

    pub(super) fn place_mut(&mut self, place: PlaceId) -> &mut Place {
        &mut self.places[place as usize]
    }

    pub(super) fn make_delicate(&mut self, place: PlaceId) {
        (self.places[place as usize].is_delicate, self.has_delicate_places) = (true, true);
    }

    pub(super) fn note_facet_test(&mut self, node: NodeId, facet: Facet, is_had: bool) {
        self.facet_tests.insert(node, (facet, is_had));
    }

    pub(super) fn set_place_of_part(&mut self, split: SplitId, position: usize, place: PlaceId) {
        self.splits[split].places[position] = Some(place);
    }

    /// The root of one more arm, which is yet to be filled in.
    pub(super) fn add_arm(&mut self) -> NodeId {
        let root = self.reserve(Position::default());
        self.arms.push(root);
        root
    }

    /// The root of a pattern that is compiled as the arms are, but is none.
    pub(super) fn add_root(&mut self) -> NodeId {
        self.reserve(Position::default())
    }

    fn reserve(&mut self, position: Position) -> NodeId {
        debug_assert_eq!(self.positions.len(), self.nodes.len(), "invariant 4");
        self.positions.push(position);
        self.nodes.push(Node::wildcard(0));
        self.nodes.len() as NodeId - 1
    }

    /// Fills in `id`, with a new child for each item of `alternatives`. Gives the first child.
    pub(super) fn fill(&mut self, id: NodeId, node: Node, alternatives: impl Iterator<Item = Option<u32>>) -> NodeId {
        let (first_edge, first_child) = (self.edges.len() as u32, self.nodes.len() as NodeId);
        for alternative in alternatives {
            let child = self.reserve(Position { parent: Some(id), alternative });
            self.edges.push(child);
        }
        self.nodes[id as usize] = Node { first_edge, edge_count: self.edges.len() as u32 - first_edge, ..node };
        first_child
    }

    /// Weighs the arms' nodes, once all are filled in.
    pub(super) fn weigh_arms(&mut self) {
        (0..self.nodes.len() as NodeId).rev().for_each(|node| self.weigh(node));
    }
}
