//! The state of one reading, and its bounds.

use super::catalog::{Catalog, Ty, VarRef};
use super::tree::{File, Node, expression_too_deep, max_expression_depth, too_much_work};
use crate::stack;
use crate::syntax::{Arm, Bounds, Fault, Faults, MatchSite, Skipped, Span, suggestion};

/// A match that will be in the request.
pub struct Found<'s> {
    pub id: Option<&'s str>,
    pub scrutinee: Ty<'s>,
    /// What its patterns tell of the scrutinee's variables.
    pub bindings: rustc_hash::FxHashMap<VarRef, Ty<'s>>,
    pub arms: Vec<Arm>,
    pub site: MatchSite,
}

pub struct Reader<'s> {
    pub catalog: Catalog<'s>,
    pub found: Vec<Found<'s>>,
    pub skipped: Vec<Skipped>,
    pub faults: Faults,
    pub bounds: Bounds<'s>,
    pub is_latin1: bool,
    pub is_in_prelude: bool,
    /// Signatures that are read again, and types that are copied, can cost more than the text's length.
    pub work: u64,
    /// Set once a limit is passed. Nothing more is read after that.
    is_stopped: bool,
    depth: usize,
    type_depth: usize,
}

impl<'s> Reader<'s> {
    pub fn new(file: &File, bounds: Bounds<'s>) -> Self {
        let (catalog, found, skipped, faults, work, is_stopped, depth, type_depth) = Default::default();
        Self {
            catalog,
            found,
            skipped,
            faults,
            bounds,
            is_latin1: file.is_latin1,
            is_in_prelude: false,
            work,
            is_stopped,
            depth,
            type_depth,
        }
    }

    pub fn stop(&mut self, fault: Fault) {
        if !std::mem::replace(&mut self.is_stopped, true) {
            self.faults.extend([fault]);
        }
    }

    /// Counts a step, and tells whether reading may go on.
    pub fn may_go_on(&mut self) -> bool {
        self.work += 1;
        if !self.is_in_prelude && (self.work > self.bounds.max_source_steps || (self.bounds.is_cancelled)()) {
            self.stop(too_much_work(self.bounds));
        }
        !self.is_stopped
    }

    /// Reads one level of an expression or a module.
    pub fn nested<T>(&mut self, node: Node<'s>, read: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.depth >= max_expression_depth(self.bounds) && !self.is_in_prelude {
            self.stop(expression_too_deep(node.span(), self.bounds));
        }
        self.depth += 1;
        let value = self.may_go_on().then(|| stack::grow(|| read(self)));
        self.depth -= 1;
        value
    }

    /// Reads one level of a type.
    pub fn nested_type(&mut self, node: Node<'s>, read: impl FnOnce(&mut Self) -> Ty<'s>) -> Ty<'s> {
        if self.type_depth >= self.bounds.max_nesting && !self.is_in_prelude {
            self.stop(Fault::too_deep(node.span(), self.bounds.max_nesting));
        }
        self.type_depth += 1;
        let ty = if self.may_go_on() { read(self) } else { Ty::Unknown };
        self.type_depth -= 1;
        ty
    }

    /// Where a definition stands, unless it is the prelude's.
    pub fn span_of(&self, node: Node<'s>) -> Option<Span> {
        (!self.is_in_prelude).then(|| node.span())
    }

    pub fn fault(&mut self, fault: Fault) {
        // A signature that is used twice is read twice.
        if !self.faults.contains(&fault) {
            self.faults.extend([fault]);
        }
    }

    /// The suggestion for a name that is likely misspelt. Short names are all near each other.
    pub fn near<'n>(&mut self, name: &str, candidates: impl Iterator<Item = &'n str>) -> Option<String> {
        const COMPARED: usize = 1_000;
        let candidates = candidates.take(if name.len() < 3 { 0 } else { COMPARED }).inspect(|_| self.work += 1);
        Some(suggestion(name, candidates)).filter(|hint| !hint.is_empty())
    }
}
