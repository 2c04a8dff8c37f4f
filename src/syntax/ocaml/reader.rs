//! The state of one reading, and its bounds.

use rustc_hash::FxHashMap;

use super::catalog::{Catalog, Ty, TypeRef, VarRef};
use super::scope::Scope;
use super::tree::{File, Node, expression_too_deep, max_expression_depth, too_much_work};
use super::warnings::Warnings;
use crate::stack;
use crate::syntax::{Arm, Bounds, Fault, Faults, MatchSite, Skipped, Span, suggestion};

const BYTES_PER_STEP: usize = 32;

/// The steps for the memory that a type or a module type keeps until the request is answered.
pub const DEFINITION_STEPS: u64 = 32;

/// A match that will be in the request.
pub struct Found<'s> {
    pub id: Option<&'s str>,
    pub scrutinee: Ty<'s>,
    /// What its patterns tell of the scrutinee's variables.
    pub bindings: FxHashMap<VarRef, Ty<'s>>,
    pub arms: Vec<Arm>,
    pub site: MatchSite,
}

pub struct Reader<'s> {
    pub catalog: Catalog<'s>,
    pub found: Vec<Found<'s>>,
    pub skipped: Vec<Skipped>,
    pub faults: Faults,
    pub bounds: Bounds<'s>,
    pub warnings: Warnings,
    pub speller: Speller,
    /// The scope in which the types of the prelude's functions are read.
    pub prelude: Scope<'s>,
    /// The declaration for each set of tags: their names, which have an argument, and whether more may exist.
    pub variants: FxHashMap<(Vec<(String, bool)>, bool), TypeRef>,
    /// For a predefined type, the alias that stands for it where it may have been redefined.
    pub presumed: FxHashMap<TypeRef, TypeRef>,
    /// By its path, the position in `exn` of an exception from another file.
    pub foreign_exceptions: FxHashMap<String, usize>,
    /// Whether the file has a `()` of its own, whose type has other constructors too.
    pub redefines_unit: bool,
    pub is_latin1: bool,
    pub is_in_prelude: bool,
    /// Signatures that are read again, and types that are copied, can cost more than the text's length.
    pub work: u64,
    /// Set once a limit is passed. Nothing more is read after that.
    is_stopped: bool,
    is_quiet: bool,
    depth: usize,
    type_depth: usize,
}

impl<'s> Reader<'s> {
    pub fn new(file: &File, bounds: Bounds<'s>) -> Self {
        Self {
            catalog: Catalog::default(),
            found: Vec::new(),
            skipped: Vec::new(),
            faults: Faults::default(),
            bounds,
            warnings: Warnings::of(file.root()),
            speller: Speller { steps_left: bounds.max_source_steps / 4 },
            prelude: Scope::default(),
            variants: FxHashMap::default(),
            presumed: FxHashMap::default(),
            foreign_exceptions: FxHashMap::default(),
            redefines_unit: false,
            is_latin1: file.is_latin1,
            is_in_prelude: false,
            work: 0,
            is_stopped: false,
            is_quiet: false,
            depth: 0,
            type_depth: 0,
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

    /// Counts the copying of a text. One long name may be copied for each of many short patterns.
    pub fn charge_text(&mut self, bytes: usize) {
        self.work += (bytes / BYTES_PER_STEP) as u64;
    }

    /// Reads something that only adds to what is known, so that a fault in it is no ground for a refusal.
    pub fn quietly<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let was_quiet = std::mem::replace(&mut self.is_quiet, true);
        let value = read(self);
        self.is_quiet = was_quiet;
        value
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
        (!self.is_in_prelude && !self.is_quiet).then(|| node.span())
    }

    pub fn fault(&mut self, fault: Fault) {
        // A signature that is used twice is read twice.
        if !self.is_quiet && !self.faults.contains(&fault) {
            self.faults.extend([fault]);
        }
    }
}

/// Suggests names. It has steps of its own, so that a valid file never pays for them with a refusal.
pub struct Speller {
    steps_left: u64,
}

impl Speller {
    /// The suggestion for a name that is likely misspelt. Short names are all near each other.
    pub fn near<'n>(&mut self, name: &str, candidates: impl Iterator<Item = &'n str>) -> Option<String> {
        const COMPARED: usize = 2_000;
        // Edit distance is quadratic.
        let cost = 1 + (name.len() as u64).saturating_pow(2) / 64;
        let candidates = candidates.take(if name.len() < 3 { 0 } else { COMPARED }).take_while(|_| {
            self.steps_left = self.steps_left.saturating_sub(cost);
            self.steps_left > 0
        });
        Some(suggestion(name, candidates)).filter(|hint| !hint.is_empty())
    }
}
