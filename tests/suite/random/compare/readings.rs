//! Where the semantics allows more values than enumeration lists. A proof must hold all the same.

use super::case::Case;
use crate::random::model::{INT, Kind, Pat, Promise, Ty};

impl Case<'_> {
    pub fn allows_another_reading(&self) -> bool {
        self.has_uncertain_promise()
            || self.may_hold_other_integers()
            || self.may_hold_other_strings()
            || self.has_lazy_sets()
    }

    /// Whether it tests strings or floats, where `_` stands for any other.
    pub fn has_endless_literals(&self) -> bool {
        let mut nodes = self.source.patterns().flat_map(Pat::nodes);
        nodes.any(|node| matches!(node, Pat::Str(_) | Pat::Prefix(_) | Pat::Float(_) | Pat::FloatRange(..)))
    }

    /// Whether such a test may take an opaque member of a union for the language's strings or floats.
    fn may_hold_other_strings(&self) -> bool {
        let is_opaque = |&decl: &usize| matches!(self.program.decls[decl].kind, Kind::Opaque(None));
        self.program.has_sets && self.has_endless_literals() && self.reachable.iter().any(is_opaque)
    }

    /// Whether a place may become an instance of a promise's type only through equations, or within a union.
    /// Enumeration then keeps the promise there, and the product need not.
    pub fn has_uncertain_promise(&self) -> bool {
        let promises = &self.program.promises;
        let is_dependent = self.source.has_dependent_column || promises.iter().any(|it| it.has_dependent_column);
        let is_special = |promise: &Promise| promise.subject.args().iter().any(|arg| !matches!(arg, Ty::Var(_)));
        promises.iter().any(|it| {
            self.program.has_sets || is_special(it) || (is_dependent && it.subject.declaration() == Some(INT))
        })
    }

    /// Whether a range may take, from a place that could hold anything, an integer that `is int` does not.
    fn may_hold_other_integers(&self) -> bool {
        let has = |wanted: fn(&Pat) -> bool| self.source.patterns().flat_map(Pat::nodes).any(wanted);
        let integers = self.program.decls.iter().filter(|decl| matches!(decl.kind, Kind::Integer { .. }));
        (self.program.has_sets && self.source.has_dependent_column && integers.count() > 1)
            && (has(|it| *it == Pat::Is(INT)) && has(|it| matches!(it, Pat::Range(..))))
    }

    /// Whether a field that is not strict may be of a set type. A test that its type alone refutes need not look into it.
    fn has_lazy_sets(&self) -> bool {
        let data = self.reachable.iter().filter_map(|&decl| self.program.decls[decl].data());
        self.program.has_sets && data.flat_map(|it| &it.ctors).flat_map(|it| &it.fields).any(|field| !field.is_strict)
    }
}
