//! Functions, their parameters, and `let`.

use super::catalog::{Con, Standing, Ty};
use super::expressions::is_rewritten;
use super::reader::Reader;
use super::scope::{Block, BlockKind, Entry, Known, Namespace, Scope, value_name};
use super::tree::Node;

impl<'s> Reader<'s> {
    /// The types of a parameter with this label, and of the rest of the function.
    pub fn split_arrow(&mut self, expected: &Ty<'s>, label: &'s str, scope: &Scope<'s>) -> (Ty<'s>, Ty<'s>) {
        if let Some(var) = self.fresh_variable(expected, scope) {
            let [from, to] = [(); 2].map(|()| self.catalog.unstated(Standing::Fresh));
            self.catalog.learnt.insert(var, Ty::app(Con::Arrow(label), [from.clone(), to.clone()]));
            return (from, to);
        }
        match self.catalog.top(expected, &mut self.work) {
            Ty::App(Con::Arrow(own), sides) if own == label => (sides[0].clone(), sides[1].clone()),
            _ => {
                self.settle(expected);
                (self.catalog.unstated(Standing::Inferred), Ty::Unknown)
            }
        }
    }

    /// Anything with parameters, an optional annotation and a body.
    pub fn function(&mut self, node: Node<'s>, mut scope: Scope<'s>, mut expected: Ty<'s>) {
        for part in node.parts() {
            match part.kind() {
                "abstract_type" => drop(self.quantify(part, &mut scope)),
                "parameter" => expected = self.parameter(part, &mut scope, &expected),
                _ => {}
            }
        }
        let stated = node.field("type").map(|ty| self.annotation(ty, &mut scope));
        let coerced = node.field("coercion").map(|ty| self.ty(ty, &mut scope));
        if let Some(result) = coerced.or(stated.clone()) {
            self.learn(&expected, &Known::proved(result), &scope);
            expected = stated.unwrap_or(Ty::Unknown);
        }
        node.field("body").into_iter().for_each(|body| self.expression(body, &scope, &expected));
    }

    /// Gives the type of the rest of the function.
    fn parameter(&mut self, node: Node<'s>, scope: &mut Scope<'s>, expected: &Ty<'s>) -> Ty<'s> {
        let (Some(pattern), default) = (node.field("pattern"), node.field("default")) else { return Ty::Unknown };
        let label = match node.tokens().next().map_or("", Node::kind) {
            "~" => node.parts_of_kind("label_name").next().unwrap_or(pattern).text(),
            "?" => "?",
            _ => "",
        };
        let (from, to) = self.split_arrow(expected, label, scope);
        // The type of an optional parameter is kept without its `option`.
        let mut ty = match self.catalog.predefined("option").filter(|_| label == "?" && default.is_none()) {
            Some(option) => Ty::app(Con::Named(option), [from]),
            None => from,
        };
        if let Some(annotation) = node.field("type") {
            let stated = Known::proved(self.ty(annotation, scope));
            self.learn(&ty, &stated, scope);
            ty = stated.ty;
        }
        if let Some(default) = default {
            // Compilers differ on whether the default or the pattern is typed first.
            self.settle(&ty);
            self.walk(default, scope);
        }
        let mut block = Block::new(scope, "", BlockKind::Local);
        self.read_binder(pattern, Known::proved(ty), scope, &mut block, false);
        *scope = block.scope;
        to
    }

    pub fn value_definition(&mut self, node: Node<'s>, block: &mut Block<'s>) {
        let (is_recursive, is_plain, is_extension) = (node.has_token("rec"), !is_rewritten(node), node.has_token("%"));
        let mut outer = block.scope.clone();
        let mut bindings = Vec::new();
        for binding in node.parts_of_kind("let_binding") {
            let Some(pattern) = binding.field("pattern") else { continue };
            // OCaml expects nothing of the right side of a plain name. An operator has uses that do not spell it.
            let is_name = matches!(pattern.kind(), "value_name" | "any_pattern")
                || (pattern.kind() == "parenthesized_operator" && !is_recursive);
            let ty = self.catalog.unstated(if is_plain && is_name { Standing::Fresh } else { Standing::Inferred });
            if is_recursive && pattern.kind() == "value_name" {
                outer.bind(Namespace::Value, pattern.text(), Entry::Value(Known::proved(ty.clone())));
            } else if is_recursive {
                outer = self.hide_variables(Some(pattern), &outer);
            }
            bindings.push((binding, pattern, ty));
        }
        for (binding, pattern, ty) in bindings {
            let mut known = self.right_side(binding, pattern, ty, &outer, is_recursive);
            // Under `let*` or `let%ext` the pattern matches something other than the right side.
            if !is_plain {
                self.settle(&known.ty);
                known = Known::proved(self.catalog.unstated(Standing::Inferred));
            }
            // A signature or a functor may constrain what a structure holds.
            if block.kind != BlockKind::Local {
                self.settle(&known.ty);
            }
            self.read_binder(pattern, known, &outer, block, is_extension);
        }
    }

    /// Walks the right side of a binding, of which OCaml expects `ty`, and gives its type.
    fn right_side(
        &mut self,
        binding: Node<'s>,
        pattern: Node<'s>,
        ty: Ty<'s>,
        outer: &Scope<'s>,
        is_recursive: bool,
    ) -> Known<'s> {
        let Some(body) = binding.field("body") else {
            // `let* x in` stands for `let* x = x in`.
            self.note_use(pattern.text(), outer);
            return Known::proved(Ty::Unknown);
        };
        let has_parameters = binding.parts().any(|part| matches!(part.kind(), "parameter" | "abstract_type"));
        let is_function = has_parameters || body.bare().kind().starts_with("fun");
        let name = pattern
            .descendants(|node| node.kind() == "typed_pattern")
            .find(|node| matches!(node.kind(), "value_name" | "parenthesized_operator"));
        let mut scope = outer.clone();
        scope.binding = name.filter(|_| is_function || outer.binding.is_none()).map(Node::text).or(outer.binding);

        let annotation = binding.field("coercion").or(binding.field("type")).filter(|_| !has_parameters);
        if let Some(annotation) = annotation {
            let stated = self.ty(annotation, &mut scope.clone());
            self.function(binding, scope, ty);
            return Known::proved(stated);
        }
        if let Some(annotation) = pattern.field("type").filter(|_| pattern.kind() == "typed_pattern") {
            let stated = self.ty(annotation, &mut scope);
            self.function(binding, scope, stated.clone());
            return Known::proved(stated);
        }
        if is_function || is_recursive {
            self.function(binding, scope, ty.clone());
            return Known::proved(ty);
        }
        let is_free = self.fresh_variable(&ty, &scope).is_some();
        let known = self.infer(body, &scope, is_free);
        // `let b = (a, a)` doubles a type, so one that grows too large is forgotten.
        let ty = known.ty.substitute(&|_| None, false, &mut self.work);
        if matches!(ty, Ty::Unknown) {
            self.settle(&known.ty);
        }
        Known { ty, ..known }
    }

    /// A `val` or an `external`.
    pub fn value_specification(&mut self, node: Node<'s>, block: &mut Block<'s>) {
        let (Some(name), Some(ty)) = (node.parts().next(), node.field("type")) else { return };
        let entry = match self.is_in_prelude {
            true => Entry::Primitive(ty),
            false => Entry::Value(Known::proved(self.quietly(|reader| reader.ty(ty, &mut block.scope.clone())))),
        };
        block.bind(Namespace::Value, value_name(name.text()), entry);
    }
}
