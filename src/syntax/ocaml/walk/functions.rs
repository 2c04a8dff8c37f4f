//! Functions, their parameters, and `let`.

use super::walker::Walker;
use crate::syntax::ocaml::declare::{quantify, read_annotation, read_type};
use crate::syntax::ocaml::matches::{BinderKind, hide_variables};
use crate::syntax::ocaml::reading::Passage;
use crate::syntax::ocaml::scopes::{Block, BlockKind, Entry, Known, Namespace, Scope};
use crate::syntax::ocaml::tree::{SyntaxNode, is_rewritten, value_name};
use crate::syntax::ocaml::types::{Con, Standing, Ty};
use crate::syntax::ocaml::values::{learn, note_use, split_arrow};

/// Whether a `let` has `rec`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Recursion {
    Plain,
    Recursive,
}

impl<'s> Walker<'_, 's> {
    /// Anything with parameters, an optional annotation and a body.
    pub(super) fn function(&mut self, node: SyntaxNode<'s>, mut scope: Scope<'s>, mut expected: Ty<'s>) {
        for part in node.parts() {
            match part.kind() {
                "abstract_type" => drop(quantify(self.reading, part, &mut scope)),
                "parameter" => expected = self.parameter(part, &mut scope, &expected),
                _ => {}
            }
        }
        let stated = node.field("type").map(|ty| read_annotation(self.reading, ty, &mut scope));
        let coerced = node.field("coercion").map(|ty| read_type(self.reading, ty, &mut scope));
        if let Some(result) = coerced.or(stated.clone()) {
            learn(self.reading, &expected, &Known::proved(result), &scope);
            expected = stated.unwrap_or(Ty::Unknown);
        }
        node.field("body").into_iter().for_each(|body| self.expression(body, &scope, &expected));
    }

    /// Gives the type of the rest of the function.
    fn parameter(&mut self, node: SyntaxNode<'s>, scope: &mut Scope<'s>, expected: &Ty<'s>) -> Ty<'s> {
        let (Some(pattern), default) = (node.field("pattern"), node.field("default")) else { return Ty::Unknown };
        let label = match node.tokens().next().map_or("", SyntaxNode::kind) {
            "~" => node.parts_of_kind("label_name").next().unwrap_or(pattern).text(),
            "?" => "?",
            _ => "",
        };
        let (from, to) = split_arrow(self.reading, expected, label, scope);
        // The type of an optional parameter is kept without its `option`.
        let mut ty = match self.reading.catalog.predefined("option").filter(|_| label == "?" && default.is_none()) {
            Some(option) => Ty::app(Con::Named(option), [from]),
            None => from,
        };
        if let Some(annotation) = node.field("type") {
            let stated = Known::proved(read_type(self.reading, annotation, scope));
            learn(self.reading, &ty, &stated, scope);
            ty = stated.ty;
        }
        if let Some(default) = default {
            // Compilers differ on whether the default or the pattern is typed first.
            self.settle(&ty);
            self.walk(default, scope);
        }
        let mut block = Block::local(scope);
        self.matches.read_binder(self.reading, pattern, Known::proved(ty), scope, &mut block, BinderKind::Plain);
        *scope = block.scope;
        to
    }

    pub(super) fn value_definition(&mut self, node: SyntaxNode<'s>, block: &mut Block<'s>) {
        let is_recursive = node.has_token("rec");
        let is_plain = !is_rewritten(node);
        let binder = if node.has_token("%") { BinderKind::Extension } else { BinderKind::Plain };
        let mut outer = block.scope.clone();
        let mut bindings = Vec::new();
        for binding in node.parts_of_kind("let_binding") {
            let Some(pattern) = binding.field("pattern") else { continue };
            // OCaml expects nothing of the right side of a plain name. An operator has uses that do not spell it.
            let is_name = matches!(pattern.kind(), "value_name" | "any_pattern")
                || (pattern.kind() == "parenthesized_operator" && !is_recursive);
            let ty = self.unstated(if is_plain && is_name { Standing::Fresh } else { Standing::Inferred });
            if is_recursive && pattern.kind() == "value_name" {
                outer.bind(Namespace::Value, pattern.text(), Entry::Value(Known::proved(ty.clone())));
            } else if is_recursive {
                outer = hide_variables(self.reading, Some(pattern), &outer);
            }
            bindings.push((binding, pattern, ty));
        }
        let recursion = if is_recursive { Recursion::Recursive } else { Recursion::Plain };
        for (binding, pattern, ty) in bindings {
            let mut known = self.right_side(binding, pattern, ty, &outer, recursion);
            // Under `let*` or `let%ext` the pattern matches something other than the right side.
            if !is_plain {
                self.settle(&known.ty);
                known = Known::proved(self.unstated(Standing::Inferred));
            }
            // A signature or a functor may constrain what a structure holds.
            if block.kind != BlockKind::Local {
                self.settle(&known.ty);
            }
            self.matches.read_binder(self.reading, pattern, known, &outer, block, binder);
        }
    }

    /// Walks the right side of a binding, of which OCaml expects `ty`, and gives its type.
    fn right_side(
        &mut self,
        binding: SyntaxNode<'s>,
        pattern: SyntaxNode<'s>,
        ty: Ty<'s>,
        outer: &Scope<'s>,
        recursion: Recursion,
    ) -> Known<'s> {
        let Some(body) = binding.field("body") else {
            // `let* x in` stands for `let* x = x in`.
            note_use(self.reading, pattern.text(), outer);
            return Known::proved(Ty::Unknown);
        };
        let has_parameters = binding.parts().any(|part| matches!(part.kind(), "parameter" | "abstract_type"));
        let is_function = has_parameters || body.bare().kind().starts_with("fun");
        let name = pattern
            .descendants(|node| node.kind() == "typed_pattern")
            .find(|node| matches!(node.kind(), "value_name" | "parenthesized_operator"));
        let mut scope = outer.clone();
        scope.binding = name.filter(|_| is_function || outer.binding.is_none()).map(SyntaxNode::text).or(outer.binding);

        let annotation = binding.field("coercion").or(binding.field("type")).filter(|_| !has_parameters);
        if let Some(annotation) = annotation {
            let stated = read_type(self.reading, annotation, &mut scope.clone());
            self.function(binding, scope, ty);
            return Known::proved(stated);
        }
        if let Some(annotation) = pattern.field("type").filter(|_| pattern.kind() == "typed_pattern") {
            let stated = read_type(self.reading, annotation, &mut scope);
            self.function(binding, scope, stated.clone());
            return Known::proved(stated);
        }
        if is_function || recursion == Recursion::Recursive {
            self.function(binding, scope, ty.clone());
            return Known::proved(ty);
        }
        let expects = self.expects(&ty, &scope);
        let known = self.infer(body, &scope, expects);
        // `let b = (a, a)` doubles a type, so one that grows too large is forgotten.
        let ty = known.ty.unless_too_large(self.reading.meter);
        if matches!(ty, Ty::Unknown) {
            self.settle(&known.ty);
        }
        Known { ty, ..known }
    }

    /// A `val` or an `external`.
    pub(super) fn value_specification(&mut self, node: SyntaxNode<'s>, block: &mut Block<'s>) {
        let (Some(name), Some(ty)) = (node.parts().next(), node.field("type")) else { return };
        let entry = if self.reading.is_in_prelude() {
            Entry::Primitive(ty)
        } else {
            let stated =
                self.reading.within(Passage::Aside, |reading| read_type(reading, ty, &mut block.scope.clone()));
            Entry::Value(Known::proved(stated))
        };
        block.bind(Namespace::Value, value_name(name.text()), entry);
    }
}
