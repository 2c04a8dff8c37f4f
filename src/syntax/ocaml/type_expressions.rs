//! Type expressions.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::catalog::{Body, Con, Ctor, Ty, VarRef, Variable};
use super::reader::Reader;
use super::scope::{Entry, Namespace, Scope};
use super::tree::Node;
use crate::syntax::{Code, Fault, quoted};

impl<'s> Reader<'s> {
    /// Reads a type. A variable that is new to `scope` joins it.
    pub fn ty(&mut self, node: Node<'s>, scope: &mut Scope<'s>) -> Ty<'s> {
        let node = node.bare();
        self.nested_type(node, |reader| match node.kind() {
            "type_variable" | "any_type" => Ty::Var(reader.type_variable(node.text(), scope)),
            "type_constructor_path" => reader.named_type(node, node, Vec::new(), scope),
            "constructed_type" => {
                let mut parts: Vec<Node<'s>> = node.parts().collect();
                parts.pop().map_or(Ty::Unknown, |path| reader.named_type(node, path, parts, scope))
            }
            "tuple_type" if node.parts_of_kind("labeled_tuple_element_type").next().is_none() => {
                Ty::app(Con::Tuple, node.parts().map(|item| reader.ty(item, scope)))
            }
            "function_type" => reader.function_type(node, scope),
            "aliased_type" => reader.field_type(node, "type", scope),
            "polymorphic_type" => {
                let mut inner = scope.clone();
                let vars = reader.quantify(node, &mut inner);
                Ty::Forall(vars.into(), Rc::new(reader.field_type(node, "type", &mut inner)))
            }
            "polymorphic_variant_type" if node.has_token("[") => {
                reader.closed_variant(node, scope).unwrap_or(Ty::Unknown)
            }
            _ => Ty::Unknown,
        })
    }

    pub fn field_type(&mut self, node: Node<'s>, field: &str, scope: &mut Scope<'s>) -> Ty<'s> {
        node.field(field).map_or(Ty::Unknown, |ty| self.ty(ty, scope))
    }

    /// The annotation of a binding. Its quantified variables join `scope`, for the body to use.
    pub fn annotation(&mut self, node: Node<'s>, scope: &mut Scope<'s>) -> Ty<'s> {
        if node.kind() != "polymorphic_type" {
            return self.ty(node, scope);
        }
        let mut inner = scope.clone();
        self.quantify(node, &mut inner);
        let ty = self.field_type(node, "type", &mut inner);
        // `'a.` ends with the annotation, and `type a.` goes on.
        if node.parts_of_kind("abstract_type").next().is_some() {
            *scope = inner;
        }
        ty
    }

    /// Binds the variables of `'a 'b.`, `type a b.` or `(type a b)`.
    pub fn quantify(&mut self, node: Node<'s>, scope: &mut Scope<'s>) -> Vec<VarRef> {
        let body = node.field("type");
        let binders = node.parts().filter(|&part| Some(part) != body).flat_map(|part| part.parts().chain([part]));
        let bind = |binder: Node<'s>| {
            let var = self.catalog.variable(Variable { name: binder.text(), is_stated: true, ..Variable::default() });
            match binder.kind() {
                "type_variable" => scope.bind(Namespace::TypeVariable, binder.text(), Entry::TypeVariable(var)),
                _ => scope.bind(Namespace::Type, binder.text(), Entry::Type(Ty::Var(var))),
            }
            var
        };
        binders.filter(|binder| matches!(binder.kind(), "type_variable" | "type_constructor")).map(bind).collect()
    }

    fn type_variable(&mut self, name: &'s str, scope: &mut Scope<'s>) -> VarRef {
        if let Some(Entry::TypeVariable(var)) =
            scope.meanings(Namespace::TypeVariable, name).next().map(|meaning| meaning.entry)
        {
            return *var;
        }
        let var = self.catalog.variable(Variable { name, ..Variable::default() });
        if name != "_" {
            scope.bind(Namespace::TypeVariable, name, Entry::TypeVariable(var));
        }
        var
    }

    fn named_type(&mut self, whole: Node<'s>, path: Node<'s>, args: Vec<Node<'s>>, scope: &mut Scope<'s>) -> Ty<'s> {
        let (modules, name) = path.path();
        let within = scope.within(&modules);
        let named =
            match within.meanings(Namespace::Type, name).next().map(|meaning| (meaning.entry, meaning.may_be_hidden)) {
                Some((Entry::Type(Ty::App(Con::Named(named), _)), may_be_hidden))
                    if !may_be_hidden || self.is_fixed(*named) =>
                {
                    *named
                }
                Some((Entry::Type(Ty::Var(var)), false)) => return Ty::Var(*var),
                None if !within.has_foreign_names() && !self.is_in_prelude && modules.is_empty() => {
                    if let Some(hint) = self.near(name, within.names(Namespace::Type)) {
                        self.fault(Fault::new(
                            Code::UnknownType,
                            path.span(),
                            format!("unknown type {}{hint}", quoted(name)),
                        ));
                    }
                    return Ty::Unknown;
                }
                _ => return Ty::Unknown,
            };
        let arity = self.catalog.types[named].params.len();
        // One `_` may stand for all arguments.
        let args = if matches!(args.as_slice(), [only] if only.kind() == "any_type") && arity > 1 {
            vec![args[0]; arity]
        } else {
            args
        };
        if args.len() == arity {
            return Ty::app(Con::Named(named), args.into_iter().map(|arg| self.ty(arg, scope)));
        }
        if self.catalog.types[named].span.is_some() || (modules.is_empty() && !scope.has_foreign_names()) {
            let message = format!("type {} takes {arity} argument(s), but has {} here", quoted(name), args.len());
            self.fault(Fault::new(Code::WrongArity, whole.span(), message));
        }
        Ty::Unknown
    }

    fn function_type(&mut self, node: Node<'s>, scope: &mut Scope<'s>) -> Ty<'s> {
        let (label, from) = match node.field("domain") {
            Some(domain) if domain.kind() != "labeled_argument_type" => ("", self.ty(domain, scope)),
            Some(domain) if !domain.has_token("?") => {
                (domain.parts().next().map_or("", Node::text), self.field_type(domain, "type", scope))
            }
            _ => ("?", Ty::Unknown),
        };
        Ty::app(Con::Arrow(label), [from, self.field_type(node, "codomain", scope)])
    }

    /// A closed polymorphic variant is structural: a variant with its tags in order, which may alias
    /// any other of that shape.
    fn closed_variant(&mut self, node: Node<'s>, scope: &mut Scope<'s>) -> Option<Ty<'s>> {
        let mut tags: BTreeMap<String, Vec<Ty<'s>>> = BTreeMap::new();
        for part in node.parts() {
            if part.kind() == "tag_specification" {
                let mut parts = part.parts();
                tags.insert(tag_name(parts.next()?), parts.take(1).map(|argument| self.ty(argument, scope)).collect());
                continue;
            }
            let inherited = self.ty(part, scope);
            let Ty::App(Con::Named(named), args) = self.catalog.unalias(inherited, &mut self.work) else { return None };
            let Body::Variant { ctors, .. } = &self.catalog.types[named].body else { return None };
            for ctor in ctors {
                self.work += 4;
                let fields =
                    ctor.fields.iter().map(|field| self.catalog.at_arguments(field, named, &args, &mut self.work));
                tags.insert(ctor.name.clone(), fields.collect());
            }
        }
        Some(self.define_tags(tags, false, node))
    }

    /// Defines a type for these tags, with their variables as its parameters.
    pub fn define_tags(&mut self, tags: BTreeMap<String, Vec<Ty<'s>>>, is_open: bool, node: Node<'s>) -> Ty<'s> {
        let mut free = indexmap::IndexSet::new();
        tags.values().flatten().for_each(|field| field.for_each_var(&mut |var| free.extend([var])));
        let params: Vec<VarRef> = free.iter().map(|&var| self.catalog.variable(self.catalog.variables[var])).collect();
        let shown: Vec<&str> =
            tags.keys().take(4).map(String::as_str).chain((tags.len() > 4).then_some("...")).collect();
        let name = format!("[{}]", shown.join(" | "));
        let rename = |var| free.get_index_of(&var).map(|index| Ty::Var(params[index]));
        let ctor = |(name, fields): (String, Vec<Ty<'s>>)| Ctor {
            name,
            fields: fields.iter().map(|field| field.substitute(&rename, false, &mut self.work)).collect(),
            ..Ctor::default()
        };
        let body = Body::variant(tags.into_iter().map(ctor).collect(), is_open);
        let named = self.catalog.define(name, params, body, self.span_of(node));
        self.catalog.types[named].may_alias = true;
        Ty::app(Con::Named(named), free.into_iter().map(Ty::Var))
    }
}

/// A tag without the space that may follow its backquote.
pub fn tag_name(tag: Node<'_>) -> String {
    tag.text().split_whitespace().collect()
}
