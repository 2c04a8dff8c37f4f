//! What all parts of one reading share.

use super::meter::Meter;
use super::scopes::{Scope, Speller};
use super::tree::SyntaxNode;
use super::types::Catalog;
use crate::syntax::{Fault, Faults, Span};

/// What kind of text is being read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passage {
    File,
    Prelude,
    /// A part of the file that only adds to what is known, so that a fault in it is no ground for a refusal.
    Aside,
}

/// Its parts keep their own state. The faults are private, since the passage decides whether one counts.
pub struct Reading<'s> {
    pub meter: &'s Meter<'s>,
    pub catalog: Catalog<'s>,
    pub speller: Speller,
    /// The scope in which the file starts.
    pub prelude: Scope<'s>,
    faults: Faults,
    passage: Passage,
}

impl<'s> Reading<'s> {
    pub fn new(meter: &'s Meter<'s>, speller: Speller) -> Self {
        Self {
            meter,
            catalog: Catalog::new(meter),
            speller,
            prelude: Scope::default(),
            faults: Faults::default(),
            passage: Passage::File,
        }
    }

    pub fn within<T>(&mut self, passage: Passage, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.passage, passage);
        let value = read(self);
        self.passage = outer;
        value
    }

    pub fn is_in_prelude(&self) -> bool {
        self.passage == Passage::Prelude
    }

    /// Where a definition stands, if it is one of the file's own.
    pub fn span_of(&self, node: SyntaxNode<'s>) -> Option<Span> {
        (self.passage == Passage::File).then(|| node.span())
    }

    pub fn fault(&mut self, fault: Fault) {
        // A signature that is used twice is read twice.
        if self.passage != Passage::Aside && !self.faults.contains(&fault) {
            self.faults.extend([fault]);
        }
    }

    /// Gives `value`, unless the file has a fault or passed a limit.
    pub fn finish<T>(mut self, value: T) -> Result<T, Faults> {
        self.faults.extend(self.meter.passed_limit());
        self.faults.or(value)
    }
}
