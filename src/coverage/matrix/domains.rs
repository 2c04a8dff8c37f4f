//! The cases that are still possible at each place, with backtracking.
//!
//! Invariant, which debug builds assert: a domain is never empty, and its first and last case are no holes.

use std::cell::Cell;

use super::node::{Case, Node, NodeId, NodeKind, PlaceId};
use super::store::Matrix;
use crate::coverage::cost;

/// The case of a place that is known to be undefined. No test accepts it.
const UNDEFINED: Case = Case::MAX;

/// Whether all, none or only some of the values that are still possible match a pattern.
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
    /// Whether anything is assumed of the head here. If not, the place is a wildcard of the residual.
    is_split: bool,
}

enum Change {
    Domain(PlaceId, Domain),
    Holes(PlaceId, u32, u64),
    Forced(PlaceId),
}

pub struct Domains {
    domains: Vec<Domain>,
    /// A bit for each case, as far as the last hole.
    holes: Vec<Vec<u64>>,
    /// For each place: its case of the undefined value, and the pattern that forces it to be defined.
    undefined: Vec<Option<Case>>,
    forced_by: Vec<Option<NodeId>>,
    allows_undefined: bool,
    trail: Vec<Change>,
    /// The ticks of the work on these domains that have not been paid for. Merely reading them is work too.
    work: Cell<usize>,
}

impl Domains {
    pub fn new(matrix: &Matrix) -> Self {
        let count = matrix.places().len();
        let mut domains = Self {
            domains: Vec::with_capacity(count),
            holes: Vec::with_capacity(count),
            undefined: Vec::with_capacity(count),
            forced_by: Vec::with_capacity(count),
            allows_undefined: true,
            trail: Vec::new(),
            work: Cell::new(0),
        };
        domains.catch_up(matrix);
        domains
    }

    /// Adds the places that `matrix` has gained, with all the cases that their types allow.
    pub fn catch_up(&mut self, matrix: &Matrix) {
        for (place, id) in matrix.places().iter().zip(0..).skip(self.domains.len()) {
            let is_split = place.cases == 1 && place.has_known_type && !place.is_watched;
            self.domains.push(Domain { low: 0, high: place.cases - 1, has_holes: false, is_split });
            self.holes.push(Vec::new());
            self.undefined.push(place.undefined);
            self.forced_by.push(None);
            if let Some(tested) = &place.tested {
                let checkpoint = self.checkpoint();
                for (low, high) in tested.possible.complement(place.cases).iter() {
                    self.remove(id, low, high);
                }
                self.trail.truncate(checkpoint);
                self.domains[id as usize].is_split = false;
            }
        }
    }

    /// Makes `place` count as split, since something is assumed below it.
    pub fn touch(&mut self, place: PlaceId) {
        let (low, high) = self.bounds(place);
        self.set(place, low, high, false);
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

    /// Whether anything is assumed of the head at `place`.
    pub fn is_split(&self, place: PlaceId) -> bool {
        self.domains[place as usize].is_split
    }

    pub fn is_undefined(&self, place: PlaceId) -> bool {
        self.bounds(place).1 == UNDEFINED
    }

    /// Whether an undefined value at `place` fits all that is assumed.
    pub fn may_be_undefined(&self, place: PlaceId) -> bool {
        let has_case = self.undefined[place as usize] == Some(self.bounds(place).1);
        self.is_undefined(place) || (self.allows_undefined && has_case && self.forced_by(place).is_none())
    }

    /// Without it, only [`Self::make_undefined`] makes a value undefined.
    pub fn allow_undefined(&mut self, allows: bool) {
        self.allows_undefined = allows;
    }

    /// Assumes that `place` is defined, since the pattern `by` evaluates it.
    pub fn force(&mut self, place: PlaceId, by: NodeId) {
        if self.forced_by(place).is_none() {
            self.forced_by[place as usize] = Some(by);
            self.trail.push(Change::Forced(place));
        }
    }

    pub fn forced_by(&self, place: PlaceId) -> Option<NodeId> {
        self.forced_by[place as usize]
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
                Change::Forced(place) => self.forced_by[place as usize] = None,
            }
        }
    }

    #[inline]
    pub fn charge(&self, ticks: usize) {
        self.work.set(self.work.get() + ticks);
    }

    #[inline]
    pub fn take_work(&self) -> usize {
        self.work.take()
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
            self.charge(cost::GLANCE);
        }
        (case <= to).then_some(case)
    }

    /// The greatest possible case up to `to`, given that there is one.
    fn last_up_to(&self, place: PlaceId, to: Case) -> Case {
        let (mut case, holes) = (to.min(self.bounds(place).1), self.holes(place));
        while let Some(run @ 1..) = holes.get(case as usize / 64).map(|word| (word << (63 - case % 64)).leading_ones())
        {
            case -= run;
            self.charge(cost::GLANCE);
        }
        case
    }

    fn set(&mut self, place: PlaceId, low: Case, high: Case, adds_holes: bool) {
        let old = self.domains[place as usize];
        self.trail.push(Change::Domain(place, old));
        self.domains[place as usize] = Domain { low, high, has_holes: old.has_holes || adds_holes, is_split: true };
        debug_assert!(low <= high && !self.is_hole(place, low) && !self.is_hole(place, high));
    }

    fn is_hole(&self, place: PlaceId, case: Case) -> bool {
        self.holes(place).get(case as usize / 64).is_some_and(|word| word >> (case % 64) & 1 == 1)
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
        self.charge(cost::PUNCH_WORD * (last - first) as usize + cost::NEW_WORD * grown);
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
        self.charge(cost::PATTERN_STATUS);
        let (mut status, decisive) = match (node.kind, self.test(&node)) {
            (NodeKind::Or, _) => (Status::Fails, Status::Matches),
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
        if node.is_or() { self.pattern(matrix, id) } else { self.test(node) }
    }

    /// Pushes the outermost parts of `patterns` that are open, and gives their weight, unless one fails.
    pub fn push_open(&self, matrix: &Matrix, patterns: &[NodeId], out: &mut Vec<NodeId>) -> Option<u32> {
        let mut weight = 0;
        for (index, &id) in patterns.iter().enumerate() {
            let node = matrix.node(id);
            match self.head(matrix, id, &node) {
                Status::Matches if node.edge_count == 0 || node.is_or() => {}
                Status::Matches => weight += self.push_open(matrix, matrix.children(id), out)?,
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
