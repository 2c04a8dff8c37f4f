//! Walks expressions to find their matches, carrying down the type that OCaml expects.

use super::catalog::{Standing, Ty};
use super::reader::Reader;
use super::scope::{Block, BlockKind, Entry, Known, Module, Namespace, Scope, Unread};
use super::tree::Node;

impl<'s> Reader<'s> {
    /// Walks an expression. `expected` is `Unknown` where the reader cannot tell what OCaml expects.
    pub fn expression(&mut self, node: Node<'s>, scope: &Scope<'s>, expected: &Ty<'s>) {
        let node = node.bare();
        self.nested(node, |reader| {
            if passes_type_on(node) {
                return reader.compound(node, scope, expected);
            }
            let is_free = reader.fresh_variable(expected, scope).is_some();
            let found = reader.operand(node, scope, is_free);
            reader.settle(&found.ty);
            reader.learn(expected, &found, scope);
        });
    }

    /// Walks an expression whose type goes where the reader does not follow it.
    pub fn walk(&mut self, node: Node<'s>, scope: &Scope<'s>) {
        self.expression(node, scope, &Ty::Unknown);
    }

    /// Walks an expression and gives its type, which the caller must keep track of or settle. `is_free`
    /// tells that OCaml expects no type here.
    pub fn infer(&mut self, node: Node<'s>, scope: &Scope<'s>, is_free: bool) -> Known<'s> {
        let node = node.bare();
        if !passes_type_on(node) {
            let found = self.nested(node, |reader| reader.operand(node, scope, is_free));
            return found.unwrap_or(Known::proved(Ty::Unknown));
        }
        let ty = self.catalog.unstated(if is_free { Standing::Fresh } else { Standing::Inferred });
        self.expression(node, scope, &ty);
        Known::proved(ty)
    }

    fn compound(&mut self, node: Node<'s>, scope: &Scope<'s>, expected: &Ty<'s>) {
        let expected = if is_rewritten(node) {
            self.settle(expected);
            &Ty::Unknown
        } else {
            expected
        };
        match (node.kind(), node.field("expression")) {
            ("match_expression", Some(scrutinee)) => {
                let known = self.infer(scrutinee, scope, !is_rewritten(node));
                let arms = self.read_match(node, known, scope);
                self.arm_bodies(arms, expected);
            }
            ("function_expression", _) => {
                let (from, to) = self.split_arrow(expected, "", scope);
                let arms = self.read_match(node, Known::proved(from), scope);
                self.arm_bodies(arms, &to);
            }
            ("try_expression", Some(body)) => {
                self.expression(body, scope, expected);
                let arms = self.read_try(node, scope);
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
    pub fn parts_in_order(&mut self, node: Node<'s>, scope: &Scope<'s>, expected: &Ty<'s>) {
        let mut block = Block::new(scope, "", BlockKind::Local);
        let binder = match node.kind() {
            "for_expression" => node.field("name"),
            "object_expression" => node.field("self"),
            _ => None,
        };
        let mut parts = node.parts().filter(|&part| Some(part) != binder).peekable();
        let mut binder = binder;
        while let Some(part) = parts.next() {
            if binder.is_some() && (node.kind() == "object_expression" || part.kind() == "do_clause") {
                block.scope = self.hide_variables(binder.take(), &block.scope);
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

    fn arm_bodies(&mut self, arms: Vec<(Node<'s>, Scope<'s>)>, expected: &Ty<'s>) {
        for (case, scope) in arms {
            case.parts_of_kind("guard").for_each(|guard| self.walk(guard, &scope));
            let body = case.field("body").filter(|body| body.kind() != "refutation_case");
            body.into_iter().for_each(|body| self.expression(body, &scope, expected));
        }
    }
}

/// Whether OCaml hands the type that it expects of this form on to some of its parts.
fn passes_type_on(node: Node<'_>) -> bool {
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

/// Whether a preprocessor extension or a binding operator decides what this form means.
pub fn is_rewritten(node: Node<'_>) -> bool {
    let has_mark =
        |node: Node<'_>| node.tokens().any(|it| matches!(it.kind(), "%" | "let_operator" | "match_operator"));
    has_mark(node) || (node.kind() == "let_expression" && node.parts_of_kind("value_definition").any(has_mark))
}
