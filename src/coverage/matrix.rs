//! The pattern matrix, stored sparsely.
//!
//! A column is a [`Place`]: a path into the value, such as "the tail of the second item". The values
//! at a place fall into numbered cases, and a pattern becomes a tree of tests, each of which says
//! "the case at this place lies between these two numbers". Wildcards are not stored.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::family::Family;
use crate::typing::{Head, Instance, Part, Term, Terms};

pub type PlaceId = u32;
pub type NodeId = u32;
pub type Case = u32;

pub const ROOT: PlaceId = 0;

/// Slices within slices multiply, so the matrix can outgrow its request. A place takes the memory of several nodes.
const MAX_NODES: usize = 1_500_000;
const NODES_PER_PLACE: usize = 4;

#[derive(Debug)]
pub struct Place {
    /// Its type before any equation.
    pub ty: Term,
    pub parent: Option<PlaceId>,
    /// The types that patterns test for here. There are several only under GADT equations.
    pub families: SmallVec<[Family; 1]>,
    /// How many cases it has: those of the families, and then these two.
    pub cases: Case,
    /// The case of the values of all other types, unless the type is known.
    pub foreign: Option<Case>,
    /// The case of the undefined value, if the place is delicate.
    pub undefined: Option<Case>,
    /// Whether `ty` itself is that of the one family.
    pub has_known_type: bool,
    /// Whether choosing a case may bring an equation.
    pub has_equations: bool,
    /// Whether its value may be undefined.
    pub is_lazy: bool,
    /// Whether that matters. If the type surely has a value, an undefined one can be replaced by it
    /// without changing which arm is chosen (Maranget, section 4), and the place counts as strict.
    pub is_delicate: bool,
    /// Whether it is at or below an `indirect` field, where every case counts as possible.
    pub is_indirect: bool,
    /// Whether it is at or below a type that the request does not state.
    pub is_unstated: bool,
}

impl Place {
    pub fn family(&self, case: Case) -> Option<&Family> {
        self.families.iter().find(|family| family.cases().contains(&case))
    }

    /// `None` for a case that no pattern can name.
    pub fn head(&self, case: Case) -> Option<Head> {
        self.family(case)?.head(case)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Forces the place, tests its case, and then needs all children.
    Test,
    /// The same without forcing: a wildcard or a newtype's constructor.
    Peek,
    /// Needs one child.
    Or,
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub kind: Kind,
    pub place: PlaceId,
    pub low: Case,
    pub high: Case,
    /// How many tests it holds.
    pub weight: u32,
    pub first_edge: u32,
    pub edge_count: u32,
}

impl Node {
    /// A node that accepts every case, even an undefined value.
    pub fn unconditional(kind: Kind, place: PlaceId) -> Self {
        Self { kind, place, low: 0, high: Case::MAX, weight: 0, first_edge: 0, edge_count: 0 }
    }

    pub fn is_unconditional(&self) -> bool {
        self.high == Case::MAX
    }

    pub fn edges(&self) -> std::ops::Range<usize> {
        self.first_edge as usize..(self.first_edge + self.edge_count) as usize
    }
}

/// Where a node of an arm stands in it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Origin {
    pub parent: Option<NodeId>,
    /// The or-alternative of the request that it is.
    pub alternative: Option<u32>,
}

/// What lies below one case of one place.
#[derive(Debug, Default)]
pub struct Split {
    pub instance: Instance,
    /// For each of the instance's parts, its place if a pattern tests it.
    pub places: SmallVec<[Option<PlaceId>; 2]>,
    /// The variables that its equation can bind, once they are needed.
    pub variables: Option<Vec<Term>>,
}

pub type SplitId = usize;

#[derive(Debug, Default)]
pub struct Matrix {
    pub places: Vec<Place>,
    pub nodes: Vec<Node>,
    pub edges: Vec<NodeId>,
    /// One for each node of the arms. Nodes added later have none.
    pub origins: Vec<Origin>,
    /// The root of each arm.
    pub arms: Vec<NodeId>,
    /// The first is the split of every case that has neither parts nor an equation.
    pub splits: Vec<Split>,
    split_ids: FxHashMap<(PlaceId, Case), SplitId>,
    pub has_delicate_places: bool,
}

impl Matrix {
    #[inline]
    pub fn place(&self, place: PlaceId) -> &Place {
        &self.places[place as usize]
    }

    #[inline]
    pub fn node(&self, node: NodeId) -> Node {
        self.nodes[node as usize]
    }

    #[inline]
    pub fn children(&self, node: NodeId) -> &[NodeId] {
        &self.edges[self.node(node).edges()]
    }

    pub fn origin(&self, node: NodeId) -> Origin {
        self.origins.get(node as usize).copied().unwrap_or_default()
    }

    /// Adds `node` with these children.
    pub fn add(&mut self, node: Node, children: &[NodeId]) -> NodeId {
        let (first_edge, edge_count) = (self.edges.len() as u32, children.len() as u32);
        self.edges.extend_from_slice(children);
        self.nodes.push(Node { first_edge, edge_count, ..node });
        let id = self.nodes.len() as NodeId - 1;
        self.weigh(id);
        id
    }

    pub fn weigh(&mut self, node: NodeId) {
        let own = u32::from(!self.node(node).is_unconditional());
        self.nodes[node as usize].weight =
            self.children(node).iter().fold(own, |sum, &child| sum.saturating_add(self.node(child).weight));
    }

    /// Whether `more` nodes would make it too large to hold.
    pub fn overflows_with(&self, more: usize) -> bool {
        self.nodes.len().max(self.edges.len() / 8) + NODES_PER_PLACE * self.places.len() + more > MAX_NODES
    }

    /// How many nodes and edges there are, for [`Self::truncate`] to go back to.
    pub fn extent(&self) -> (usize, usize) {
        (self.nodes.len(), self.edges.len())
    }

    pub fn truncate(&mut self, (nodes, edges): (usize, usize)) {
        self.nodes.truncate(nodes);
        self.edges.truncate(edges);
    }

    /// Splits are made on demand, so that constructors which no question reaches cost nothing.
    pub fn split(&mut self, terms: &mut Terms<'_>, id: PlaceId, case: Case) -> SplitId {
        let (place, env) = (&self.places[id as usize], terms.env);
        let Some(family) = place.family(case).filter(|family| place.has_equations || family.has_parts(env, case))
        else {
            return 0;
        };
        *self.split_ids.entry((id, case)).or_insert_with(|| {
            let head = family.head(case);
            let mut instance = head.as_ref().map_or_else(Instance::default, |head| terms.instance(head, place.ty));
            // Such a case tells its family, and no index.
            if head.is_none() || (place.is_indirect && family.is_gadt(env)) {
                instance.equation = terms.equation_for(family.functor, place.ty);
            }
            // A newtype and its field are one thunk.
            if place.is_lazy && family.is_newtype(env) {
                instance.parts[0].strict = false;
            }
            terms.hold(size_of::<Split>() + instance.parts.len() * size_of::<(Part, Option<PlaceId>)>());
            self.splits.push(Split {
                places: SmallVec::from_elem(None, instance.parts.len()),
                instance,
                variables: None,
            });
            self.splits.len() - 1
        })
    }
}
