//! The cases that are still possible at each place, with backtracking.

use super::matrix::{Case, Kind, Matrix, Node, NodeId, PlaceId};

/// The case of a place that is known to be undefined. No test accepts it.
pub const UNDEFINED: Case = Case::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Matches,
    Fails,
    Open,
}

/// The cases from `low` to `high`, which are both possible, less the holes between them.
#[derive(Clone, Copy, Debug)]
struct Domain {
    low: Case,
    high: Case,
    has_holes: bool,
    /// Whether it was narrowed at all.
    is_narrowed: bool,
}

enum Change {
    Domain(PlaceId, Domain),
    Holes(PlaceId, u32, u64),
}

pub struct Domains {
    domains: Vec<Domain>,
    /// A bit for each case, as far as the last hole.
    holes: Vec<Vec<u64>>,
    trail: Vec<Change>,
    /// The work done since the search last took it.
    pub work: std::cell::Cell<usize>,
}

impl Domains {
    pub fn new(matrix: &Matrix) -> Self {
        let whole = |place: &super::matrix::Place| Domain {
            low: 0,
            high: place.cases - 1,
            has_holes: false,
            is_narrowed: false,
        };
        let domains: Vec<_> = matrix.places.iter().map(whole).collect();
        Self { holes: vec![Vec::new(); domains.len()], domains, trail: Vec::new(), work: 0.into() }
    }

    #[inline]
    pub fn bounds(&self, place: PlaceId) -> (Case, Case) {
        let domain = self.domains[place as usize];
        (domain.low, domain.high)
    }

    /// The one case left, if there is only one.
    #[inline]
    pub fn decided(&self, place: PlaceId) -> Option<Case> {
        let (low, high) = self.bounds(place);
        (low == high).then_some(low)
    }

    pub fn is_narrowed(&self, place: PlaceId) -> bool {
        self.domains[place as usize].is_narrowed
    }

    /// The bits of its holes, if it has any.
    pub fn holes(&self, place: PlaceId) -> &[u64] {
        if self.domains[place as usize].has_holes { &self.holes[place as usize] } else { &[] }
    }

    pub fn checkpoint(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, checkpoint: usize) {
        for change in self.trail.drain(checkpoint..).rev() {
            match change {
                Change::Domain(place, domain) => self.domains[place as usize] = domain,
                Change::Holes(place, word, bits) => self.holes[place as usize][word as usize] = bits,
            }
        }
    }

    fn charge(&self, work: usize) {
        self.work.set(self.work.get() + work);
    }

    /// The least possible case from `from` to `to`.
    pub fn first_in(&self, place: PlaceId, from: Case, to: Case) -> Option<Case> {
        let (low, high) = self.bounds(place);
        let (mut case, to, holes) = (from.max(low), to.min(high), self.holes(place));
        while let Some(word) = holes.get(case as usize / 64).filter(|_| case <= to) {
            let run = (word >> (case % 64)).trailing_ones();
            if run == 0 {
                break;
            }
            case += run;
            self.charge(1);
        }
        (case <= to).then_some(case)
    }

    /// The greatest possible case up to `to`, given that there is one.
    fn last_up_to(&self, place: PlaceId, to: Case) -> Case {
        let (mut case, holes) = (to.min(self.bounds(place).1), self.holes(place));
        while let Some(run @ 1..) = holes.get(case as usize / 64).map(|word| (word << (63 - case % 64)).leading_ones())
        {
            case -= run;
            self.charge(1);
        }
        case
    }

    fn set(&mut self, place: PlaceId, low: Case, high: Case, adds_holes: bool) {
        let old = self.domains[place as usize];
        self.trail.push(Change::Domain(place, old));
        self.domains[place as usize] = Domain { low, high, has_holes: old.has_holes || adds_holes, is_narrowed: true };
    }

    /// Keeps only the cases from `from` to `to`, unless none of them is possible.
    pub fn keep(&mut self, place: PlaceId, from: Case, to: Case) -> bool {
        let Some(low) = self.first_in(place, from, to) else { return false };
        self.set(place, low, self.last_up_to(place, to), false);
        true
    }

    /// Removes the cases from `from` to `to`, unless no other is possible.
    pub fn remove(&mut self, place: PlaceId, from: Case, to: Case) -> bool {
        let (low, high) = self.bounds(place);
        match (from <= low, high <= to) {
            _ if to < low || high < from => true,
            (true, true) => false,
            (true, false) => self.keep(place, to + 1, high),
            (false, true) => self.keep(place, low, from - 1),
            (false, false) => {
                self.punch(place, from, to);
                self.set(place, low, high, true);
                true
            }
        }
    }

    fn punch(&mut self, place: PlaceId, from: Case, to: Case) {
        let (first, last) = (from / 64, to / 64);
        let holes = &mut self.holes[place as usize];
        let grown = (last as usize + 1).saturating_sub(holes.len());
        holes.resize(holes.len() + grown, 0);
        for word in first..=last {
            let from_bit = if word == first { u64::MAX << (from % 64) } else { u64::MAX };
            let to_bit = if word == last { u64::MAX >> (63 - to % 64) } else { u64::MAX };
            let old = holes[word as usize];
            holes[word as usize] |= from_bit & to_bit;
            self.trail.extend((holes[word as usize] != old).then_some(Change::Holes(place, word, old)));
        }
        // Memory is charged dearly, so that the limit on steps bounds it too.
        self.charge(16 * (last - first) as usize + 256 * grown);
    }

    pub fn make_undefined(&mut self, place: PlaceId) {
        self.set(place, UNDEFINED, UNDEFINED, false);
    }

    /// The status of a test, without its children.
    #[inline]
    pub fn test(&self, node: &Node) -> Status {
        let domain = self.domains[node.place as usize];
        if domain.high < node.low || node.high < domain.low {
            Status::Fails
        } else if node.low <= domain.low && domain.high <= node.high {
            Status::Matches
        } else if domain.has_holes && self.first_in(node.place, node.low, node.high).is_none() {
            Status::Fails
        } else {
            Status::Open
        }
    }

    /// The status of a whole pattern.
    pub fn pattern(&self, matrix: &Matrix, id: NodeId) -> Status {
        let node = matrix.node(id);
        self.charge(2);
        let (mut status, decisive) = match (node.kind, self.test(&node)) {
            (Kind::Or, _) => (Status::Fails, Status::Matches),
            (_, Status::Matches) => (Status::Matches, Status::Fails),
            (_, status) => return status,
        };
        for &child in matrix.children(id) {
            match self.pattern(matrix, child) {
                found if found == decisive => return decisive,
                Status::Open => status = Status::Open,
                _ => {}
            }
        }
        status
    }

    /// The status of an or-pattern, or of a test without its children.
    #[inline]
    pub fn head(&self, matrix: &Matrix, id: NodeId, node: &Node) -> Status {
        if node.kind == Kind::Or { self.pattern(matrix, id) } else { self.test(node) }
    }

    /// Pushes the outermost parts of `patterns` that are open, and gives their weight, unless one fails.
    pub fn push_open(&self, matrix: &Matrix, patterns: &[NodeId], out: &mut Vec<NodeId>) -> Option<u32> {
        let mut weight = 0;
        for (index, &id) in patterns.iter().enumerate() {
            let node = &matrix.nodes[id as usize];
            match self.head(matrix, id, node) {
                Status::Matches if node.edge_count == 0 || node.kind == Kind::Or => {}
                Status::Matches => weight += self.push_open(matrix, &matrix.edges[node.edges()], out)?,
                Status::Open => {
                    weight += node.weight;
                    out.push(id);
                }
                Status::Fails => {
                    self.charge(index);
                    return None;
                }
            }
        }
        self.charge(patterns.len());
        Some(weight)
    }

    /// The leftmost test of an open pattern that is itself open.
    #[inline]
    pub fn first_open(&self, matrix: &Matrix, id: NodeId) -> Option<Node> {
        let node = matrix.node(id);
        if self.test(&node) == Status::Open {
            return Some(node);
        }
        let child = matrix.children(id).iter().find(|&&child| self.pattern(matrix, child) == Status::Open)?;
        self.first_open(matrix, *child)
    }
}
