//! The types of variables, calls and other operands, as far as the file proves them.
//!
//! A valid program has one type for each of these, so any sound way to find it will do. What needs
//! care is [`Standing::Fresh`]: a type that goes anywhere that is not followed here must be settled.

use super::catalog::{Body, Con, Standing, Ty, TypeRef, VarRef};
use super::declarations::constructor_name;
use super::reader::Reader;
use super::scope::{Entry, Known, Namespace, Scope, value_name};
use super::tree::Node;

/// How deep two types are compared to learn from them.
const LEARNT_DEPTH: usize = 4;

impl<'s> Reader<'s> {
    /// `is_free` tells that OCaml expects no type here.
    pub fn operand(&mut self, node: Node<'s>, scope: &Scope<'s>, is_free: bool) -> Known<'s> {
        let known = match node.kind() {
            "value_path" => self.value(node, scope),
            "typed_expression" => self.annotated_expression(node, scope),
            "tuple_expression" if !node.has_token("labeled_tuple_element") => Some(self.tuple(node, scope, is_free)),
            "application_expression" | "infix_expression" | "prefix_expression" => self.call(node, scope, is_free),
            "field_get_expression" => self.field_access(node, scope),
            "constructor_path" | "boolean" | "unit" | "empty_list" => self.constructed(node, scope, is_free),
            _ => {
                self.other_form(node, scope);
                None
            }
        };
        known.unwrap_or_else(|| Known::proved(self.catalog.unstated(Standing::Inferred)))
    }

    fn other_form(&mut self, node: Node<'s>, scope: &Scope<'s>) {
        match node.kind() {
            "label_name" | "field_name" | "instance_variable_name" => self.note_use(node.text(), scope),
            "method_definition" | "class_binding" | "class_function" => self.function(node, scope.clone(), Ty::Unknown),
            "package_expression" => drop(self.module(node.field("module"), scope, "")),
            // What an extension node holds means whatever its preprocessor says, and may use any variable.
            kind if kind.contains("extension") => self.catalog.settle_all(),
            kind if kind.ends_with("_type") || matches!(kind, "string" | "quoted_string") => {}
            "record_expression" | "object_expression" | "class_application" => {
                self.parts_in_order(node, &self.out_of_order(scope), &Ty::Unknown);
            }
            _ => self.parts_in_order(node, scope, &Ty::Unknown),
        }
    }

    /// The scope for parts that OCaml may type in another order than they are written in. There a use
    /// further on may come first, so nothing from outside is fresh.
    fn out_of_order(&self, scope: &Scope<'s>) -> Scope<'s> {
        let mut scope = scope.clone();
        scope.fresh_from = self.catalog.variables.len();
        scope
    }

    /// The variable that `ty` is, if OCaml knows nothing of it yet.
    pub fn fresh_variable(&mut self, ty: &Ty<'s>, scope: &Scope<'s>) -> Option<VarRef> {
        let Ty::Var(var) = self.catalog.top(ty, &mut self.work) else { return None };
        (var >= scope.fresh_from && self.catalog.variables[var].standing == Standing::Fresh).then_some(var)
    }

    pub fn settle(&mut self, ty: &Ty<'s>) {
        self.catalog.settle(ty, &mut self.work);
    }

    pub fn note_use(&mut self, name: &'s str, scope: &Scope<'s>) {
        self.work += scope.lookup_cost();
        match scope.meanings(Namespace::Value, name).next().map(|meaning| meaning.entry) {
            Some(Entry::Value(known)) => self.settle(&known.ty),
            None if scope.has_forgotten() => self.catalog.settle_all(),
            _ => {}
        }
    }

    /// Records that a value of type `found` stands where `expected` is wanted.
    pub fn learn(&mut self, expected: &Ty<'s>, found: &Known<'s>, scope: &Scope<'s>) {
        // Under a GADT's equation the two may be equal here and nowhere else.
        if found.assumes.is_empty() && !scope.is_refined {
            self.learn_parts(expected, &found.ty, scope, LEARNT_DEPTH);
        }
        self.settle(expected);
    }

    fn learn_parts(&mut self, expected: &Ty<'s>, found: &Ty<'s>, scope: &Scope<'s>, depth: usize) {
        if matches!(expected, Ty::Unknown) || depth == 0 || !self.may_go_on() {
            return;
        }
        if let Some(var) = self.fresh_variable(expected, scope) {
            let found = self.catalog.any_instance(found, &mut self.work);
            return self.catalog.learnt.extend((!matches!(found, Ty::Unknown)).then_some((var, found)));
        }
        let [expected, found] = [expected, found].map(|ty| self.catalog.top(ty, &mut self.work));
        if let (Ty::App(own, wanted), Ty::App(other, given)) = (expected, found)
            && own == other
            && self.catalog.is_injective(own)
        {
            wanted.iter().zip(given.iter()).for_each(|(ty, found)| self.learn_parts(ty, found, scope, depth - 1));
        }
    }

    /// What a `value_path` or an operator surely means.
    pub fn value_entry(&mut self, node: Node<'s>, scope: &Scope<'s>) -> Option<Entry<'s>> {
        let (modules, name) = node.path();
        self.work += scope.lookup_cost();
        let entry = scope.within(&modules).find(Namespace::Value, value_name(name)).cloned();
        if entry.is_none() && modules.is_empty() {
            self.note_use(name, scope);
        }
        entry
    }

    fn value(&mut self, node: Node<'s>, scope: &Scope<'s>) -> Option<Known<'s>> {
        let Entry::Value(known) = self.value_entry(node, scope)? else { return None };
        Some(known)
    }

    fn annotated_expression(&mut self, node: Node<'s>, scope: &Scope<'s>) -> Option<Known<'s>> {
        let mut scope = scope.clone();
        let [stated, coerced] = ["type", "coercion"].map(|field| node.field(field).map(|ty| self.ty(ty, &mut scope)));
        self.expression(node.field("expression")?, &scope, stated.as_ref().unwrap_or(&Ty::Unknown));
        coerced.or(stated).map(Known::proved)
    }

    fn tuple(&mut self, node: Node<'s>, scope: &Scope<'s>, is_free: bool) -> Known<'s> {
        let items: Vec<Known<'s>> = node.parts().map(|item| self.infer(item, scope, is_free)).collect();
        let mut tuple = Known::proved(Ty::app(Con::Tuple, items.iter().map(|item| item.ty.clone())));
        items.iter().for_each(|item| tuple.assumes.join(&item.assumes));
        tuple
    }

    /// The type that the latest constructor or field at `path` belongs to.
    fn latest_owner(&mut self, namespace: Namespace, path: Node<'s>, scope: &Scope<'s>) -> Option<(TypeRef, Ty<'s>)> {
        let (modules, name) =
            if path.kind().ends_with("_path") { path.path() } else { (Vec::new(), constructor_name(path)) };
        self.work += scope.lookup_cost();
        let owner = match scope.within(&modules).find(namespace, name)? {
            Entry::Member(member) => member.owner,
            _ => return None,
        };
        let arity = self.catalog.types[owner].params.len();
        self.work += arity as u64;
        let args: Vec<Ty<'s>> = (0..arity).map(|_| self.catalog.unstated(Standing::Inferred)).collect();
        Some((owner, Ty::app(Con::Named(owner), args)))
    }

    fn constructed(&mut self, name: Node<'s>, scope: &Scope<'s>, is_free: bool) -> Option<Known<'s>> {
        is_free.then(|| self.latest_owner(Namespace::Constructor, name, scope))?.map(|(_, ty)| Known::proved(ty))
    }

    fn field_access(&mut self, node: Node<'s>, scope: &Scope<'s>) -> Option<Known<'s>> {
        let (record, path) = (self.infer(node.field("record")?, scope, true), node.field("field")?);
        if let Some(var) = self.fresh_variable(&record.ty, scope) {
            let latest = self.latest_owner(Namespace::Field, path, scope);
            self.catalog.learnt.extend(latest.map(|(_, ty)| (var, ty)));
        }
        self.settle(&record.ty);
        let Ty::App(Con::Named(owner), args) = self.catalog.top(&record.ty, &mut self.work) else { return None };
        let Body::Record(fields) = &self.catalog.types[owner].body else { return None };
        let field = &fields.fields[*fields.labels.get(path.path().1)?];
        Some(Known { ty: self.catalog.at_arguments(field, owner, &args, &mut self.work), ..record })
    }

    fn call(&mut self, node: Node<'s>, scope: &Scope<'s>, is_free: bool) -> Option<Known<'s>> {
        let callee = node.field("function").or(node.field("operator"))?;
        let arguments: Vec<Node<'s>> = node.parts().filter(|&part| part != callee).collect();
        if matches!(callee.kind(), "constructor_path" | "tag") {
            let constructed = self.constructed(callee, scope, is_free && callee.kind() != "tag");
            arguments.into_iter().for_each(|argument| self.walk(argument, scope));
            return constructed;
        }
        let mut known = self.callee(callee, scope);
        // OCaml types labelled arguments in the order of the parameters, and `x |> f` as `f x`.
        if arguments.iter().any(|argument| argument.kind() == "labeled_argument") {
            let scope = self.out_of_order(scope);
            arguments.into_iter().for_each(|argument| self.walk(argument, &scope));
            return None;
        }
        if let ("|>", &[argument, function]) = (callee.text(), arguments.as_slice()) {
            self.walk(argument, &self.out_of_order(scope));
            self.walk(function, scope);
            return None;
        }
        for argument in arguments {
            let (parameter, rest) = self.positional_parameter(&known.ty);
            self.expression(argument, scope, if known.assumes.is_empty() { &parameter } else { &Ty::Unknown });
            known.ty = rest;
        }
        self.settle(&known.ty);
        Some(known).filter(|known| !matches!(known.ty, Ty::Unknown))
    }

    /// The type of a function at one call.
    fn callee(&mut self, node: Node<'s>, scope: &Scope<'s>) -> Known<'s> {
        let is_name = node.kind() == "value_path" || node.kind().ends_with("_operator");
        let known = match is_name.then(|| self.value_entry(node, scope)) {
            Some(Some(Entry::Primitive(ty))) => return Known::proved(self.primitive_type(ty)),
            Some(Some(Entry::Value(known))) => known,
            Some(_) => Known::proved(Ty::Unknown),
            // OCaml types a function before its arguments.
            None => self.infer(node, scope, true),
        };
        self.settle(&known.ty);
        Known { ty: self.catalog.any_instance(&known.ty, &mut self.work), ..known }
    }

    /// The types of the parameter that the next unlabelled argument goes to, and of the rest.
    fn positional_parameter(&mut self, function: &Ty<'s>) -> (Ty<'s>, Ty<'s>) {
        let mut function = function.clone();
        while self.may_go_on() {
            match self.catalog.top(&function, &mut self.work) {
                Ty::App(Con::Arrow(""), sides) => return (sides[0].clone(), sides[1].clone()),
                Ty::App(Con::Arrow("?"), sides) => function = sides[1].clone(),
                _ => break,
            }
        }
        (Ty::Unknown, Ty::Unknown)
    }
}
