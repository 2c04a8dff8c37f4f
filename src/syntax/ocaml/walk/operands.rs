//! The types of variables, calls and other operands, as far as the file proves them.
//!
//! A valid program has one type for each of these, so any sound way to find it will do. What needs
//! care is [`Standing::Fresh`]: a type that goes anywhere that is not followed here must be settled.

use super::walker::{Expects, Walker};
use crate::syntax::ocaml::declare::read_type;
use crate::syntax::ocaml::scopes::{Entry, Known, Namespace, Scope};
use crate::syntax::ocaml::tree::SyntaxNode;
use crate::syntax::ocaml::types::{Con, Standing, Ty, TypeBody};
use crate::syntax::ocaml::values::{
    fresh_variable, latest_owner, note_use, out_of_order, positional_parameter, primitive_type, value_entry,
};

impl<'s> Walker<'_, 's> {
    pub(super) fn operand(&mut self, node: SyntaxNode<'s>, scope: &Scope<'s>, expects: Expects) -> Known<'s> {
        let known = match node.kind() {
            "value_path" => self.value(node, scope),
            "typed_expression" => self.annotated_expression(node, scope),
            "tuple_expression" if !node.has_token("labeled_tuple_element") => Some(self.tuple(node, scope, expects)),
            "application_expression" | "infix_expression" | "prefix_expression" => self.call(node, scope, expects),
            "field_get_expression" => self.field_access(node, scope),
            "constructor_path" | "boolean" | "unit" | "empty_list" => self.constructed(node, scope, expects),
            _ => {
                self.other_form(node, scope);
                None
            }
        };
        known.unwrap_or_else(|| Known::proved(self.unstated(Standing::Inferred)))
    }

    fn other_form(&mut self, node: SyntaxNode<'s>, scope: &Scope<'s>) {
        match node.kind() {
            "label_name" | "field_name" | "instance_variable_name" => note_use(self.reading, node.text(), scope),
            "method_definition" | "class_binding" | "class_function" => self.function(node, scope.clone(), Ty::Unknown),
            "package_expression" => drop(self.module(node.field("module"), scope, "")),
            // What an extension node holds means whatever its preprocessor says, and may use any variable.
            kind if kind.contains("extension") => self.reading.catalog.variables.settle_all(),
            kind if kind.ends_with("_type") || matches!(kind, "string" | "quoted_string") => {}
            "record_expression" | "object_expression" | "class_application" => {
                self.parts_in_order(node, &out_of_order(self.reading, scope), &Ty::Unknown);
            }
            _ => self.parts_in_order(node, scope, &Ty::Unknown),
        }
    }

    fn value(&mut self, node: SyntaxNode<'s>, scope: &Scope<'s>) -> Option<Known<'s>> {
        let Entry::Value(known) = value_entry(self.reading, node, scope)? else { return None };
        Some(known)
    }

    fn annotated_expression(&mut self, node: SyntaxNode<'s>, scope: &Scope<'s>) -> Option<Known<'s>> {
        let mut scope = scope.clone();
        let [stated, coerced] =
            ["type", "coercion"].map(|field| node.field(field).map(|ty| read_type(self.reading, ty, &mut scope)));
        self.expression(node.field("expression")?, &scope, stated.as_ref().unwrap_or(&Ty::Unknown));
        coerced.or(stated).map(Known::proved)
    }

    fn tuple(&mut self, node: SyntaxNode<'s>, scope: &Scope<'s>, expects: Expects) -> Known<'s> {
        let items: Vec<Known<'s>> = node.parts().map(|item| self.infer(item, scope, expects)).collect();
        let mut tuple = Known::proved(Ty::app(Con::Tuple, items.iter().map(|item| item.ty.clone())));
        items.iter().for_each(|item| tuple.assumes.join(&item.assumes));
        tuple
    }

    fn constructed(&mut self, name: SyntaxNode<'s>, scope: &Scope<'s>, expects: Expects) -> Option<Known<'s>> {
        match expects {
            Expects::Nothing => latest_owner(self.reading, Namespace::Constructor, name, scope).map(Known::proved),
            Expects::Unseen => None,
        }
    }

    fn field_access(&mut self, node: SyntaxNode<'s>, scope: &Scope<'s>) -> Option<Known<'s>> {
        let (record, path) = (self.infer(node.field("record")?, scope, Expects::Nothing), node.field("field")?);
        if let Some(var) = fresh_variable(self.reading, &record.ty, scope)
            && let Some(latest) = latest_owner(self.reading, Namespace::Field, path, scope)
        {
            self.reading.catalog.variables.learn(var, latest);
        }
        self.settle(&record.ty);
        let Ty::App(Con::Named(owner), args) = self.reading.catalog.top(&record.ty) else { return None };
        let TypeBody::Record(fields) = &self.reading.catalog[owner].body else { return None };
        let field = &fields.fields[*fields.labels.get(path.path().1)?];
        Some(Known { ty: self.reading.catalog.at_arguments(field, owner, &args), ..record })
    }

    fn call(&mut self, node: SyntaxNode<'s>, scope: &Scope<'s>, expects: Expects) -> Option<Known<'s>> {
        let callee = node.field("function").or(node.field("operator"))?;
        let arguments: Vec<SyntaxNode<'s>> = node.parts().filter(|&part| part != callee).collect();
        if matches!(callee.kind(), "constructor_path" | "tag") {
            let constructed = if callee.kind() == "tag" { None } else { self.constructed(callee, scope, expects) };
            arguments.into_iter().for_each(|argument| self.walk(argument, scope));
            return constructed;
        }
        let mut known = self.callee(callee, scope);
        // OCaml types labelled arguments in the order of the parameters, and `x |> f` as `f x`.
        if arguments.iter().any(|argument| argument.kind() == "labeled_argument") {
            let scope = out_of_order(self.reading, scope);
            arguments.into_iter().for_each(|argument| self.walk(argument, &scope));
            return None;
        }
        if let ("|>", &[argument, function]) = (callee.text(), arguments.as_slice()) {
            self.walk(argument, &out_of_order(self.reading, scope));
            self.walk(function, scope);
            return None;
        }
        for argument in arguments {
            let (parameter, rest) = positional_parameter(self.reading, &known.ty);
            self.expression(argument, scope, if known.assumes.is_empty() { &parameter } else { &Ty::Unknown });
            known.ty = rest;
        }
        self.settle(&known.ty);
        Some(known).filter(|known| !matches!(known.ty, Ty::Unknown))
    }

    /// The type of a function at one call.
    fn callee(&mut self, node: SyntaxNode<'s>, scope: &Scope<'s>) -> Known<'s> {
        let is_name = node.kind() == "value_path" || node.kind().ends_with("_operator");
        let known = match is_name.then(|| value_entry(self.reading, node, scope)) {
            Some(Some(Entry::Primitive(ty))) => return Known::proved(primitive_type(self.reading, ty)),
            Some(Some(Entry::Value(known))) => known,
            Some(_) => Known::proved(Ty::Unknown),
            // OCaml types a function before its arguments.
            None => self.infer(node, scope, Expects::Nothing),
        };
        self.settle(&known.ty);
        Known { ty: self.reading.catalog.variables.any_instance(&known.ty), ..known }
    }
}
