//! Walks expressions to find their matches, carrying down what annotations say.

use super::catalog::{Con, Ty, Variable};
use super::reader::Reader;
use super::scope::{Block, Entry, Namespace, Scope};
use super::tree::Node;

/// What is known of the type of an expression or a scrutinee.
#[derive(Clone)]
pub struct Known<'s> {
    pub ty: Ty<'s>,
    /// Whether any of it rests on inference by names, and not on annotations.
    pub is_inferred: bool,
}

impl<'s> Known<'s> {
    pub fn stated(ty: Ty<'s>) -> Self {
        Self { ty, is_inferred: false }
    }
}

impl<'s> Reader<'s> {
    /// A type that the file does not state. `is_fresh` is as for [`Variable`].
    pub fn unstated(&mut self, is_fresh: bool) -> Ty<'s> {
        Ty::Var(self.catalog.variable(Variable { is_column: true, is_fresh, ..Variable::default() }))
    }

    pub fn expression(&mut self, node: Node<'s>, scope: &Scope<'s>, expected: Option<Ty<'s>>) {
        let node = node.bare();
        self.nested(node, |reader| match node.kind() {
            "value_name" | "label_name" | "field_name" => reader.note_use(node.text(), scope),
            "match_expression" => {
                let Some(scrutinee) = node.field("expression") else { return };
                let known = reader.type_of(scrutinee, scope, 0);
                let arms = reader.read_match(node, known, scope);
                reader.expression(scrutinee, scope, None);
                reader.arm_bodies(arms, expected);
            }
            "function_expression" => {
                let (from, to) = reader.split_arrow(expected, "");
                let arms = reader.read_match(node, Known::stated(from), scope);
                reader.arm_bodies(arms, to);
            }
            "try_expression" => {
                node.field("expression").into_iter().for_each(|body| reader.expression(body, scope, expected.clone()));
                let handlers = node
                    .parts_of_kind("match_case")
                    .map(|case| (case, reader.hide_variables(case.field("pattern"), scope)))
                    .collect();
                reader.arm_bodies(handlers, expected);
            }
            "fun_expression" | "method_definition" | "class_binding" | "class_function" => {
                reader.function(node, scope.clone(), expected)
            }
            "typed_expression" => {
                let mut scope = scope.clone();
                let ty = node.field("type").map(|ty| reader.ty(ty, &mut scope));
                node.field("expression").into_iter().for_each(|inner| reader.expression(inner, &scope, ty.clone()));
            }
            "local_open_expression" => {
                let mut scope = scope.clone();
                node.parts().take(1).for_each(|path| scope.open(scope.module_at(path)));
                node.field("expression")
                    .into_iter()
                    .for_each(|inner| reader.expression(inner, &scope, expected.clone()));
            }
            "package_expression" => drop(reader.module(node.field("module"), scope, "")),
            // What an extension node holds means whatever its preprocessor says.
            kind if kind.contains("extension")
                || kind.ends_with("_type")
                || matches!(kind, "string" | "quoted_string") => {}
            _ => reader.parts_in_order(node, scope, expected),
        });
    }

    /// Any other form: each part sees what the parts before it bind.
    fn parts_in_order(&mut self, node: Node<'s>, scope: &Scope<'s>, expected: Option<Ty<'s>>) {
        let mut block = Block::new(scope, "", false);
        let body = node.field("body").filter(|_| node.kind() == "let_expression");
        let binder = match node.kind() {
            "for_expression" => node.field("name"),
            "object_expression" => node.field("self"),
            _ => None,
        };
        for part in node.parts() {
            if Some(part) == binder {
                block.scope = self.hide_variables(binder, &block.scope);
            } else if !self.definition(part, &mut block, &[]) {
                self.expression(part, &block.scope, expected.clone().filter(|_| Some(part) == body));
            }
            if part.kind() == "instance_variable_definition" {
                part.parts().take(1).for_each(|name| block.scope.bind(Namespace::Value, name.text(), Entry::Foreign));
            }
        }
    }

    fn arm_bodies(&mut self, arms: Vec<(Node<'s>, Scope<'s>)>, expected: Option<Ty<'s>>) {
        // One arm's body may tell OCaml the type of the next.
        let expected = expected.filter(|ty| !matches!(ty, Ty::Var(_)));
        for (case, scope) in arms {
            case.parts_of_kind("guard").for_each(|guard| self.expression(guard, &scope, None));
            case.field("body").into_iter().for_each(|body| self.expression(body, &scope, expected.clone()));
        }
    }

    /// After a variable's first use, OCaml may know more of its type than the file shows.
    fn note_use(&mut self, name: &'s str, scope: &Scope<'s>) {
        if let Some(Entry::Value(Ty::Var(var), _)) = scope.find(Namespace::Value, name) {
            self.catalog.variables[*var].is_fresh = false;
        }
    }

    fn type_of(&mut self, node: Node<'s>, scope: &Scope<'s>, depth: usize) -> Known<'s> {
        const MAX_DEPTH: usize = 32;
        let node = node.bare();
        match node.kind() {
            "value_path" => {
                if let Some(Entry::Value(ty, is_inferred)) = scope.find(Namespace::Value, node.text()) {
                    return Known { ty: ty.clone(), is_inferred: *is_inferred };
                }
            }
            "typed_expression" => {
                if let Some(ty) = node.field("coercion").or(node.field("type")) {
                    return Known::stated(self.ty(ty, &mut scope.clone()));
                }
            }
            "tuple_expression" if depth < MAX_DEPTH && node.parts_of_kind("labeled_tuple_element").next().is_none() => {
                let items: Vec<Known<'s>> = node.parts().map(|item| self.type_of(item, scope, depth + 1)).collect();
                return Known {
                    is_inferred: items.iter().any(|item| item.is_inferred),
                    ty: Ty::app(Con::Tuple, items.into_iter().map(|item| item.ty)),
                };
            }
            _ => {}
        }
        Known::stated(self.unstated(false))
    }

    /// The types of a parameter with this label, and of the rest of the function.
    fn split_arrow(&mut self, expected: Option<Ty<'s>>, label: &str) -> (Ty<'s>, Option<Ty<'s>>) {
        match expected.map(|ty| self.catalog.unalias(ty, &mut self.work)) {
            Some(Ty::App(Con::Arrow(own), sides)) if own == label => (sides[0].clone(), Some(sides[1].clone())),
            Some(Ty::Var(var)) if self.catalog.variables[var].is_fresh => (self.unstated(true), Some(Ty::Var(var))),
            _ => (self.unstated(false), None),
        }
    }

    /// Anything with parameters, an optional annotation and a body.
    fn function(&mut self, node: Node<'s>, mut scope: Scope<'s>, mut expected: Option<Ty<'s>>) {
        for part in node.parts() {
            match part.kind() {
                "abstract_type" => drop(self.quantify(part, &mut scope)),
                "parameter" => expected = self.parameter(part, &mut scope, expected),
                _ => {}
            }
        }
        let result = node.field("type").map(|ty| self.annotation(ty, &mut scope)).or(expected);
        node.field("body").into_iter().for_each(|body| self.expression(body, &scope, result.clone()));
    }

    fn parameter(&mut self, node: Node<'s>, scope: &mut Scope<'s>, expected: Option<Ty<'s>>) -> Option<Ty<'s>> {
        let (pattern, default) = (node.field("pattern")?, node.field("default"));
        let label = match node.tokens().next()?.kind() {
            "~" => node.parts_of_kind("label_name").next().unwrap_or(pattern).text(),
            "?" => "?",
            _ => "",
        };
        let (from, to) = self.split_arrow(expected, label);
        let from = match node.field("type") {
            Some(annotation) => self.ty(annotation, scope),
            None if label == "?" => self.unstated(false),
            None => from,
        };
        default.into_iter().for_each(|default| self.expression(default, scope, None));
        let mut block = Block::new(scope, "", false);
        self.read_binder(pattern, Known::stated(from), scope, &mut block, None);
        *scope = block.scope;
        to
    }

    pub fn value_definition(&mut self, node: Node<'s>, block: &mut Block<'s>) {
        let is_recursive = node.has_token("rec");
        // Under `let*` or `let%ext` the pattern matches something other than the right side.
        let is_plain = node.has_token("let") && !node.has_token("%");
        let mut outer = block.scope.clone();
        if is_recursive {
            node.parts_of_kind("let_binding")
                .for_each(|binding| outer = self.hide_variables(binding.field("pattern"), &outer));
        }
        for (index, binding) in node.parts_of_kind("let_binding").enumerate() {
            let Some(pattern) = binding.field("pattern") else { continue };
            let mut scope = outer.clone();
            let has_parameters = binding.parts().any(|part| matches!(part.kind(), "parameter" | "abstract_type"));
            let is_function =
                has_parameters || binding.field("body").is_some_and(|body| body.bare().kind().starts_with("fun"));
            let name = pattern
                .descendants(|node| node.kind() == "typed_pattern")
                .find(|node| matches!(node.kind(), "value_name" | "parenthesized_operator"));
            scope.binding = name.filter(|_| is_function || outer.binding.is_none()).map(Node::text).or(outer.binding);

            let known = match (binding.field("coercion").or(binding.field("type")), binding.field("body")) {
                _ if has_parameters || !is_plain => Known::stated(self.unstated(false)),
                (Some(annotation), _) => Known::stated(self.annotation(annotation, &mut scope.clone())),
                (None, Some(body)) => self.type_of(body, &outer, 0),
                (None, None) => Known::stated(self.unstated(false)),
            };
            self.read_binder(pattern, known, &outer, block, node.has_token("%").then_some(node));
            // The earlier functions of a recursive group may have told OCaml this one's type.
            let expected = match pattern.field("type").filter(|_| pattern.kind() == "typed_pattern") {
                Some(annotation) => self.ty(annotation, &mut scope),
                None => self.unstated(is_plain && (!is_recursive || index == 0)),
            };
            self.function(binding, scope, Some(expected));
        }
    }
}
