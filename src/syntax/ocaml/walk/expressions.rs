//! Walks expressions to find their matches, carrying down the type that OCaml expects.

use super::walker::{Expects, Walker};
use crate::syntax::ocaml::matches::{ScopedArm, hide_variables};
use crate::syntax::ocaml::scopes::{Block, Entry, Known, Module, Namespace, Scope, Unread};
use crate::syntax::ocaml::tree::{SyntaxNode, is_rewritten};
use crate::syntax::ocaml::types::{Standing, Ty};
use crate::syntax::ocaml::values::{learn, split_arrow};

impl<'s> Walker<'_, 's> {
    /// Walks an expression. `expected` is `Unknown` where the reader cannot tell what OCaml expects.
    pub(super) fn expression(&mut self, node: SyntaxNode<'s>, scope: &Scope<'s>, expected: &Ty<'s>) {
        let node = node.bare();
        self.reading.meter.nested(node, || {
            if passes_type_on(node) {
                return self.compound(node, scope, expected);
            }
            let expects = self.expects(expected, scope);
            let found = self.operand(node, scope, expects);
            self.settle(&found.ty);
            learn(self.reading, expected, &found, scope);
        });
    }

    /// Walks an expression whose type goes where the reader does not follow it.
    pub(super) fn walk(&mut self, node: SyntaxNode<'s>, scope: &Scope<'s>) {
        self.expression(node, scope, &Ty::Unknown);
    }

    /// Walks an expression and gives its type, which the caller must keep track of or settle.
    pub(super) fn infer(&mut self, node: SyntaxNode<'s>, scope: &Scope<'s>, expects: Expects) -> Known<'s> {
        let node = node.bare();
        if !passes_type_on(node) {
            let found = self.reading.meter.nested(node, || self.operand(node, scope, expects));
            return found.unwrap_or(Known::proved(Ty::Unknown));
        }
        let ty = self.unstated(if expects == Expects::Nothing { Standing::Fresh } else { Standing::Inferred });
        self.expression(node, scope, &ty);
        Known::proved(ty)
    }

    fn compound(&mut self, node: SyntaxNode<'s>, scope: &Scope<'s>, expected: &Ty<'s>) {
        let expected = if is_rewritten(node) {
            self.settle(expected);
            &Ty::Unknown
        } else {
            expected
        };
        match (node.kind(), node.field("expression")) {
            ("match_expression", Some(scrutinee)) => {
                let expects = if is_rewritten(node) { Expects::Unseen } else { Expects::Nothing };
                let known = self.infer(scrutinee, scope, expects);
                let arms = self.matches.read_match(self.reading, node, known, scope);
                self.arm_bodies(arms, expected);
            }
            ("function_expression", _) => {
                let (from, to) = split_arrow(self.reading, expected, "", scope);
                let arms = self.matches.read_match(self.reading, node, Known::proved(from), scope);
                self.arm_bodies(arms, &to);
            }
            ("try_expression", Some(body)) => {
                self.expression(body, scope, expected);
                let arms = self.matches.read_try(self.reading, node, scope);
                self.arm_bodies(arms, expected);
            }
            ("fun_expression", _) => self.function(node, scope.clone(), expected.clone()),
            ("local_open_expression", Some(inner)) => {
                let mut scope = scope.clone();
                node.parts().take(1).for_each(|path| scope.open(scope.module_at(path)));
                self.expression(inner, &scope, expected);
            }
            ("if_expression", _) => {
                // Without an `else`, OCaml expects `unit` of the one branch.
                if !node.has_token("else_clause") {
                    self.settle(expected);
                }
                for part in node.parts() {
                    match part.field("expression").filter(|_| part.kind().ends_with("_clause")) {
                        Some(branch) => self.expression(branch, scope, expected),
                        None => self.walk(part, scope),
                    }
                }
            }
            _ => self.parts_in_order(node, scope, expected),
        }
    }

    /// Each part sees what the parts before it bind, and the last is expected to have the type.
    pub(super) fn parts_in_order(&mut self, node: SyntaxNode<'s>, scope: &Scope<'s>, expected: &Ty<'s>) {
        let mut block = Block::local(scope);
        let binder = match node.kind() {
            "for_expression" => node.field("name"),
            "object_expression" => node.field("self"),
            _ => None,
        };
        let mut parts = node.parts().filter(|&part| Some(part) != binder).peekable();
        let mut binder = binder;
        while let Some(part) = parts.next() {
            if binder.is_some() && (node.kind() == "object_expression" || part.kind() == "do_clause") {
                block.scope = hide_variables(self.reading, binder.take(), &block.scope);
            }
            if !self.definition(part, &mut block) {
                self.expression(part, &block.scope, if parts.peek().is_none() { expected } else { &Ty::Unknown });
            }
            match part.kind() {
                "instance_variable_definition" => part
                    .parts_of_kind("instance_variable_name")
                    .for_each(|name| block.scope.bind(Namespace::Value, name.text(), Entry::Foreign)),
                // The parent's instance variables come into scope, whatever they are called.
                "inheritance_definition" => block.scope.open(Module::with_unread(Unread::Values)),
                _ => {}
            }
        }
    }

    fn arm_bodies(&mut self, arms: Vec<ScopedArm<'s>>, expected: &Ty<'s>) {
        for ScopedArm { written, scope } in arms {
            if let Some(guard) = written.guard {
                self.walk(guard, &scope);
            }
            if let Some(body) = written.body {
                self.expression(body, &scope, expected);
            }
        }
    }
}

/// Whether OCaml hands the type that it expects of this form on to some of its parts.
fn passes_type_on(node: SyntaxNode<'_>) -> bool {
    matches!(
        node.kind(),
        "match_expression"
            | "function_expression"
            | "try_expression"
            | "fun_expression"
            | "local_open_expression"
            | "if_expression"
            | "let_expression"
            | "sequence_expression"
    )
}
