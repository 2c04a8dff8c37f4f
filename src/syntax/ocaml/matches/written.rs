//! The arms of a match as the file writes them.

use super::bind::{bind_variables, hide_variables};
use crate::syntax::ocaml::reading::Reading;
use crate::syntax::ocaml::resolve::ArmBindings;
use crate::syntax::ocaml::scopes::{Block, Scope};
use crate::syntax::ocaml::tree::{SyntaxNode, is_refutation};
use crate::syntax::ocaml::values::may_write;

#[derive(Clone, Copy)]
pub struct WrittenArm<'s> {
    pub pattern: SyntaxNode<'s>,
    pub guard: Option<SyntaxNode<'s>>,
    /// Absent for a refutation, and for the pattern of a `let` or a parameter.
    pub body: Option<SyntaxNode<'s>>,
    pub is_refutation: bool,
}

impl<'s> WrittenArm<'s> {
    pub fn all_of(node: SyntaxNode<'s>) -> Vec<Self> {
        node.parts_of_kind("match_case").filter_map(Self::of_case).collect()
    }

    fn of_case(case: SyntaxNode<'s>) -> Option<Self> {
        let is_refutation = is_refutation(case);
        let body = case.field("body").filter(|_| !is_refutation);
        Some(Self { pattern: case.field("pattern")?, guard: case.parts_of_kind("guard").next(), body, is_refutation })
    }

    pub fn of_binder(pattern: SyntaxNode<'s>) -> Self {
        Self { pattern, guard: None, body: None, is_refutation: false }
    }

    pub fn guard_may_write(&self, reading: &mut Reading<'s>, scope: &Scope<'s>) -> bool {
        self.guard.is_some_and(|guard| {
            let scope = hide_variables(reading, Some(self.pattern), scope);
            may_write(reading, guard, &scope)
        })
    }
}

/// An arm with the scope of its guard and its body.
pub struct ScopedArm<'s> {
    pub written: WrittenArm<'s>,
    pub scope: Scope<'s>,
}

/// Gives each arm its scope. `bound` has what the first few bind, where that is known.
pub fn with_scopes<'s>(
    reading: &mut Reading<'s>,
    arms: Vec<WrittenArm<'s>>,
    bound: Vec<Option<ArmBindings<'s>>>,
    scope: &Scope<'s>,
) -> Vec<ScopedArm<'s>> {
    let mut bound = bound.into_iter();
    let scoped = |written: WrittenArm<'s>| {
        let mut block = Block::local(scope);
        bind_variables(reading, written.pattern, bound.next().flatten(), &mut block);
        ScopedArm { written, scope: block.scope }
    };
    arms.into_iter().map(scoped).collect()
}
