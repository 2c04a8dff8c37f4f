//! Counts the work and the depth of one reading, and stops it at a limit.

use std::cell::{Cell, OnceCell};

use super::cost;
use super::tree::{SyntaxNode, expression_too_deep, max_expression_depth};
use crate::stack;
use crate::syntax::{Bounds, Fault, Span};

/// Signatures that are read again, and types that are copied, can cost more than the text's length. So every
/// part charges one meter, which they share by reference.
pub struct Meter<'s> {
    bounds: Bounds<'s>,
    steps: Cell<u64>,
    expression_depth: Cell<usize>,
    type_depth: Cell<usize>,
    is_enforced: Cell<bool>,
    /// The first limit that was passed. Nothing more is read after that.
    passed: OnceCell<Fault>,
}

impl<'s> Meter<'s> {
    pub fn new(bounds: Bounds<'s>) -> Self {
        Self {
            bounds,
            steps: Cell::new(0),
            expression_depth: Cell::new(0),
            type_depth: Cell::new(0),
            is_enforced: Cell::new(true),
            passed: OnceCell::new(),
        }
    }

    pub fn charge(&self, steps: usize) {
        self.steps.set(self.steps.get() + steps as u64);
    }

    /// Counts the copying of a text. One long name may be copied for each of many short patterns.
    pub fn charge_text(&self, bytes: usize) {
        self.charge(bytes / cost::TEXT_BYTES_PER_STEP);
    }

    /// Counts a step, and tells whether reading may go on.
    pub fn may_go_on(&self) -> bool {
        self.charge(cost::VISIT_NODE);
        if self.steps.get() > self.bounds.max_source_steps || (self.bounds.is_cancelled)() {
            self.stop(|| self.bounds.too_much_work());
        }
        self.passed.get().is_none()
    }

    /// How deep a pattern or a type may be.
    pub fn max_nesting(&self) -> usize {
        self.bounds.max_nesting
    }

    /// Stops at a pattern or a type that is deeper than that.
    pub fn stop_too_deep(&self, span: Span) {
        self.stop(|| Fault::too_deep(span, self.bounds.max_nesting));
    }

    fn stop(&self, fault: impl FnOnce() -> Fault) {
        if self.is_enforced.get() {
            self.passed.get_or_init(fault);
        }
    }

    pub fn passed_limit(&self) -> Option<Fault> {
        self.passed.get().cloned()
    }

    /// Reads what is not the caller's text, and so counts against none of the caller's limits.
    pub fn free_of_charge<T>(&self, read: impl FnOnce() -> T) -> T {
        let (steps, was_enforced) = (self.steps.get(), self.is_enforced.replace(false));
        let value = read();
        self.steps.set(steps);
        self.is_enforced.set(was_enforced);
        value
    }

    /// Reads one level of an expression or a module, unless a limit is passed.
    pub fn nested<T>(&self, node: SyntaxNode<'_>, read: impl FnOnce() -> T) -> Option<T> {
        if self.expression_depth.get() >= max_expression_depth(self.bounds) {
            self.stop(|| expression_too_deep(node.span(), self.bounds));
        }
        self.one_deeper(&self.expression_depth, || stack::grow(read))
    }

    /// The same for one level of a type.
    pub fn nested_type<T>(&self, node: SyntaxNode<'_>, read: impl FnOnce() -> T) -> Option<T> {
        if self.type_depth.get() >= self.bounds.max_nesting {
            self.stop_too_deep(node.span());
        }
        self.one_deeper(&self.type_depth, read)
    }

    fn one_deeper<T>(&self, depth: &Cell<usize>, read: impl FnOnce() -> T) -> Option<T> {
        depth.set(depth.get() + 1);
        let value = self.may_go_on().then(read);
        depth.set(depth.get() - 1);
        value
    }
}
