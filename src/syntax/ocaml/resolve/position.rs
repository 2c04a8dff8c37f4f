//! Where in an arm a pattern stands.

use crate::syntax::ocaml::scopes::Scope;
use crate::syntax::ocaml::tree::SyntaxNode;
use crate::syntax::ocaml::types::Ty;

/// Which parts of a pattern are read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    /// Those without `exception` or `effect`.
    Plain,
    /// Those under `exception`.
    Exceptions,
}

impl Side {
    /// Whether no alternative of `pattern` is on this side.
    pub fn ignores(self, pattern: SyntaxNode<'_>) -> bool {
        let groups = |node: SyntaxNode<'_>| matches!(node.kind(), "or_pattern" | "parenthesized_pattern");
        pattern.descendants(groups).filter(|&node| !groups(node)).all(|node| match self {
            Self::Plain => matches!(node.kind(), "exception_pattern" | "effect_pattern"),
            Self::Exceptions => node.kind() != "exception_pattern",
        })
    }
}

/// Where a pattern stands: the type expected there, the scope, and how deep it is.
#[derive(Clone, Copy)]
pub struct At<'a, 's> {
    pub ty: &'a Ty<'s>,
    pub scope: &'a Scope<'s>,
    pub depth: usize,
    pub side: Side,
}

impl<'a, 's> At<'a, 's> {
    pub fn below(self, ty: &'a Ty<'s>) -> Self {
        Self { ty, depth: self.depth + 1, ..self }
    }

    pub fn moved(self, ty: &'a Ty<'s>, depth: usize) -> Self {
        Self { ty, depth, ..self }
    }

    pub fn within(self, scope: &'a Scope<'s>) -> Self {
        Self { scope, ..self }
    }
}
