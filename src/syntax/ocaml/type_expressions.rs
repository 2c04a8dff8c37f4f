//! Type expressions.

use std::rc::Rc;

use super::catalog::{Con, Standing, Ty, VarRef, Variable};
use super::reader::Reader;
use super::scope::{Entry, Namespace, Scope};
use super::tree::Node;
use crate::syntax::{Code, Fault, quoted};

impl<'s> Reader<'s> {
    /// Reads a type. A variable that is new to `scope` joins it.
    pub fn ty(&mut self, node: Node<'s>, scope: &mut Scope<'s>) -> Ty<'s> {
        let node = node.bare();
        self.nested_type(node, |reader| match node.kind() {
            "type_variable" | "any_type" => reader.type_variable(node.text(), scope),
            "type_constructor_path" => reader.named_type(node, node, Vec::new(), scope),
            "constructed_type" => {
                let mut parts: Vec<Node<'s>> = node.parts().collect();
                parts.pop().map_or(Ty::Unknown, |path| reader.named_type(node, path, parts, scope))
            }
            "tuple_type" if node.parts_of_kind("labeled_tuple_element_type").next().is_none() => {
                Ty::app(Con::Tuple, node.parts().map(|item| reader.ty(item, scope)))
            }
            "function_type" => reader.function_type(node, scope),
            "aliased_type" => reader.aliased_type(node, scope),
            "polymorphic_type" => {
                let mut inner = scope.clone();
                let vars = reader.quantify(node, &mut inner);
                Ty::Forall(vars.into(), Rc::new(reader.field_type(node, "type", &mut inner)))
            }
            "polymorphic_variant_type" if node.has_token("[") => {
                reader.closed_variant(node, scope).unwrap_or_else(|| reader.unread(node, scope))
            }
            _ => reader.unread(node, scope),
        })
    }

    /// A form that is not modelled. It may still tie down variables that stand elsewhere too: with `as`,
    /// or by making a quantified one a row variable.
    fn unread(&mut self, node: Node<'s>, scope: &mut Scope<'s>) -> Ty<'s> {
        for part in node.descendants(|_| true) {
            self.work += 1;
            match part.kind() {
                "aliased_type" => self.constrain_variables(part.field("alias").unwrap_or(part), scope),
                "type_variable" => {
                    if let Some(Entry::TypeVariable(Ty::Var(var))) = scope.find(Namespace::TypeVariable, part.text()) {
                        let variable = &mut self.catalog.variables[*var];
                        variable.is_constrained |= variable.standing == Standing::Rigid;
                    }
                }
                _ => {}
            }
        }
        Ty::Unknown
    }

    /// Marks the variables in `node` as subject to an equation that the reader does not follow.
    pub fn constrain_variables(&mut self, node: Node<'s>, scope: &mut Scope<'s>) {
        for name in node.descendants(|_| true).filter(|part| part.kind() == "type_variable") {
            let ty = self.type_variable(name.text(), scope);
            self.constrain(&ty);
        }
    }

    fn constrain(&mut self, ty: &Ty<'s>) {
        ty.for_each_var(&mut |var| {
            self.work += 1;
            self.catalog.variables[var].is_constrained = true;
        });
    }

    /// In `t as 'a`, an `'a` that is new is a name for `t`, unless `t` is large enough to blow up by that.
    fn aliased_type(&mut self, node: Node<'s>, scope: &mut Scope<'s>) -> Ty<'s> {
        const MAX_NAMED: usize = 32;
        let (ty, Some(alias)) = (self.field_type(node, "type", scope), node.field("alias")) else { return Ty::Unknown };
        let mut size = 0;
        let is_large = ty.any(&mut |_| {
            size += 1;
            size > MAX_NAMED
        });
        if is_large || scope.find(Namespace::TypeVariable, alias.text()).is_some() {
            self.constrain_variables(alias, scope);
            self.constrain(&ty);
        } else {
            scope.bind(Namespace::TypeVariable, alias.text(), Entry::TypeVariable(ty.clone()));
        }
        ty
    }

    /// `ty` as a definition may hold it. A variable is `Unknown` there if a constraint ties it down, or if
    /// it belongs to an enclosing function: those were made before `first`. `params` are exact anyway.
    pub fn for_definition(&mut self, ty: Ty<'s>, first: VarRef, params: &[VarRef]) -> Ty<'s> {
        let variables = &self.catalog.variables;
        let is_lost = |var: VarRef| {
            let is_outer = var < first && variables[var].standing == Standing::Rigid;
            (is_outer || variables[var].is_constrained) && params.binary_search(&var).is_err()
        };
        if !ty.any(&mut |part| matches!(part, Ty::Var(var) if is_lost(*var))) {
            return ty;
        }
        ty.substitute(&|var| is_lost(var).then_some(Ty::Unknown), false, &mut self.work)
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
            let var = self.catalog.variable(Variable {
                name: binder.text(),
                standing: Standing::Rigid,
                ..Variable::default()
            });
            match binder.kind() {
                "type_variable" => {
                    scope.bind(Namespace::TypeVariable, binder.text(), Entry::TypeVariable(Ty::Var(var)))
                }
                _ => scope.bind(Namespace::Type, binder.text(), Entry::Type(Ty::Var(var))),
            }
            var
        };
        binders.filter(|binder| matches!(binder.kind(), "type_variable" | "type_constructor")).map(bind).collect()
    }

    fn type_variable(&mut self, name: &'s str, scope: &mut Scope<'s>) -> Ty<'s> {
        self.work += scope.lookup_cost();
        if let Some(Entry::TypeVariable(ty)) = scope.find(Namespace::TypeVariable, name) {
            return ty.clone();
        }
        let var = Ty::Var(self.catalog.variable(Variable { name, ..Variable::default() }));
        if name != "_" {
            scope.bind(Namespace::TypeVariable, name, Entry::TypeVariable(var.clone()));
        }
        var
    }

    fn named_type(&mut self, whole: Node<'s>, path: Node<'s>, args: Vec<Node<'s>>, scope: &mut Scope<'s>) -> Ty<'s> {
        let (modules, name) = path.path();
        let within = scope.within(&modules);
        self.work += scope.lookup_cost();
        let named =
            match within.meanings(Namespace::Type, name).next().map(|meaning| (meaning.entry, meaning.may_be_hidden)) {
                Some((Entry::Type(Ty::App(Con::Named(named), _)), false)) => *named,
                Some((Entry::Type(Ty::App(Con::Named(named), _)), true)) if self.is_fixed(*named) => {
                    self.presume(*named)
                }
                Some((Entry::Type(Ty::Var(var)), false)) => return Ty::Var(*var),
                None if !within.has_foreign_names() && !self.is_in_prelude && modules.is_empty() => {
                    if let Some(hint) = self.speller.near(name, within.names(Namespace::Type)) {
                        self.fault(Fault::new(
                            Code::UnknownType,
                            path.span(),
                            format!("unknown type {}{hint}", quoted(name)),
                        ));
                    }
                    return self.unread(whole, scope);
                }
                _ => return self.unread(whole, scope),
            };
        let arity = self.catalog.types[named].params.len();
        // One `_` may stand for all arguments.
        let args = if matches!(args.as_slice(), [only] if only.kind() == "any_type") && arity > 1 {
            vec![args[0]; arity]
        } else {
            args
        };
        if args.len() == arity {
            let ty = Ty::app(Con::Named(named), args.into_iter().map(|arg| self.ty(arg, scope)));
            if self.catalog.types[named].has_constraints {
                self.constrain(&ty);
            }
            return ty;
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
            Some(domain) => ("?", self.field_type(domain, "type", scope)),
            None => return Ty::Unknown,
        };
        Ty::app(Con::Arrow(label), [from, self.field_type(node, "codomain", scope)])
    }
}
