//! Type expressions.

use std::rc::Rc;

use super::rows::{read_row, recursive_row};
use crate::syntax::ocaml::cost;
use crate::syntax::ocaml::reading::Reading;
use crate::syntax::ocaml::scopes::{Entry, Meaning, Namespace, Scope};
use crate::syntax::ocaml::tree::SyntaxNode;
use crate::syntax::ocaml::types::{Con, Standing, Ty, VarRef};
use crate::syntax::{Code, Fault, quoted};

/// Reads a type. A variable that is new to `scope` joins it.
pub fn read_type<'s>(reading: &mut Reading<'s>, node: SyntaxNode<'s>, scope: &mut Scope<'s>) -> Ty<'s> {
    let node = node.bare();
    let ty = reading.meter.nested_type(node, || match node.kind() {
        "type_variable" | "any_type" => type_variable(reading, node.text(), scope),
        "type_constructor_path" => named_type(reading, node, node, Vec::new(), scope),
        "constructed_type" => {
            let mut parts: Vec<SyntaxNode<'s>> = node.parts().collect();
            parts.pop().map_or(Ty::Unknown, |path| named_type(reading, node, path, parts, scope))
        }
        "tuple_type" if node.parts_of_kind("labeled_tuple_element_type").next().is_none() => {
            Ty::app(Con::Tuple, node.parts().map(|item| read_type(reading, item, scope)))
        }
        "function_type" => function_type(reading, node, scope),
        "aliased_type" => aliased_type(reading, node, scope),
        "polymorphic_type" => {
            let mut inner = scope.clone();
            let mut vars = quantify(reading, node, &mut inner);
            let first = reading.catalog.variables.count();
            let body = field_type(reading, node, "type", &mut inner);
            let variables = &reading.catalog.variables;
            let rows = reading.catalog.row_variables_in(&body).into_iter();
            vars.extend(rows.filter(|&var| var >= first && variables.standing(var) == Standing::Rigid));
            vars.sort_unstable();
            vars.dedup();
            Ty::Forall(vars.into(), Rc::new(body))
        }
        "polymorphic_variant_type" | "object_type" => {
            let row = read_row(reading, node, &mut |reading, part| read_type(reading, part, scope));
            row.unwrap_or_else(|| unread(reading, node, scope))
        }
        _ => unread(reading, node, scope),
    });
    ty.unwrap_or(Ty::Unknown)
}

pub fn field_type<'s>(reading: &mut Reading<'s>, node: SyntaxNode<'s>, field: &str, scope: &mut Scope<'s>) -> Ty<'s> {
    node.field(field).map_or(Ty::Unknown, |ty| read_type(reading, ty, scope))
}

/// The annotation of a binding. Its quantified variables join `scope`, for the body to use.
pub fn read_annotation<'s>(reading: &mut Reading<'s>, node: SyntaxNode<'s>, scope: &mut Scope<'s>) -> Ty<'s> {
    if node.kind() != "polymorphic_type" {
        return read_type(reading, node, scope);
    }
    let mut inner = scope.clone();
    quantify(reading, node, &mut inner);
    let ty = field_type(reading, node, "type", &mut inner);
    // `'a.` ends with the annotation, and `type a.` goes on.
    if node.parts_of_kind("abstract_type").next().is_some() {
        *scope = inner;
    }
    ty
}

/// Binds the variables of `'a 'b.`, `type a b.` or `(type a b)`.
pub fn quantify<'s>(reading: &mut Reading<'s>, node: SyntaxNode<'s>, scope: &mut Scope<'s>) -> Vec<VarRef> {
    let body = node.field("type");
    let binders = node.parts().filter(|&part| Some(part) != body).flat_map(|part| part.parts().chain([part]));
    let bind = |binder: SyntaxNode<'s>| {
        let var = reading.catalog.variables.add(binder.text(), Standing::Rigid);
        match binder.kind() {
            "type_variable" => scope.bind(Namespace::TypeVariable, binder.text(), Entry::TypeVariable(Ty::Var(var))),
            _ => scope.bind(Namespace::Type, binder.text(), Entry::Type(Ty::Var(var))),
        }
        var
    };
    binders.filter(|binder| matches!(binder.kind(), "type_variable" | "type_constructor")).map(bind).collect()
}

fn type_variable<'s>(reading: &mut Reading<'s>, name: &'s str, scope: &mut Scope<'s>) -> Ty<'s> {
    reading.meter.charge(scope.lookup_cost());
    if let Some(Entry::TypeVariable(ty)) = scope.find(Namespace::TypeVariable, name) {
        return ty.clone();
    }
    let var = Ty::Var(reading.catalog.variables.add(name, Standing::Unread));
    if name != "_" {
        scope.bind(Namespace::TypeVariable, name, Entry::TypeVariable(var.clone()));
    }
    var
}

fn named_type<'s>(
    reading: &mut Reading<'s>,
    whole: SyntaxNode<'s>,
    path: SyntaxNode<'s>,
    args: Vec<SyntaxNode<'s>>,
    scope: &mut Scope<'s>,
) -> Ty<'s> {
    let (modules, name) = path.path();
    let within = scope.within(&modules);
    reading.meter.charge(scope.lookup_cost());
    let named = match within.meanings(Namespace::Type, name).next() {
        Some(Meaning { entry: Entry::Type(Ty::App(Con::Named(named), _)), may_be_hidden: false }) => *named,
        Some(Meaning { entry: Entry::Type(Ty::App(Con::Named(named), _)), .. }) if reading.catalog.is_fixed(*named) => {
            reading.catalog.presume(*named)
        }
        Some(Meaning { entry: Entry::Type(Ty::Var(var)), may_be_hidden: false }) => return Ty::Var(*var),
        None if !within.has_foreign_names() && !reading.is_in_prelude() && modules.is_empty() => {
            if let Some(hint) = reading.speller.near(name, within.names(Namespace::Type)) {
                reading.fault(Fault::new(
                    Code::UnknownType,
                    path.span(),
                    format!("unknown type {}{hint}", quoted(name)),
                ));
            }
            return unread(reading, whole, scope);
        }
        _ => return unread(reading, whole, scope),
    };
    let arity = reading.catalog[named].params.len();
    // One `_` may stand for all arguments.
    let args = if matches!(args.as_slice(), [only] if only.kind() == "any_type") && arity > 1 {
        vec![args[0]; arity]
    } else {
        args
    };
    if args.len() == arity {
        let ty = Ty::app(Con::Named(named), args.into_iter().map(|arg| read_type(reading, arg, scope)));
        if reading.catalog[named].has_constraints {
            constrain(reading, &ty);
        }
        return ty;
    }
    if reading.catalog[named].span.is_some() || (modules.is_empty() && !scope.has_foreign_names()) {
        let message = format!("type {} takes {arity} argument(s), but has {} here", quoted(name), args.len());
        reading.fault(Fault::new(Code::WrongArity, whole.span(), message));
    }
    Ty::Unknown
}

fn function_type<'s>(reading: &mut Reading<'s>, node: SyntaxNode<'s>, scope: &mut Scope<'s>) -> Ty<'s> {
    let (label, from) = match node.field("domain") {
        Some(domain) if domain.kind() != "labeled_argument_type" => ("", read_type(reading, domain, scope)),
        Some(domain) if !domain.has_token("?") => {
            (domain.parts().next().map_or("", SyntaxNode::text), field_type(reading, domain, "type", scope))
        }
        Some(domain) => ("?", field_type(reading, domain, "type", scope)),
        None => return Ty::Unknown,
    };
    Ty::app(Con::Arrow(label), [from, field_type(reading, node, "codomain", scope)])
}

/// In `t as 'a`, an `'a` that is new is a name for `t`, unless `t` is large enough to blow up by that.
fn aliased_type<'s>(reading: &mut Reading<'s>, node: SyntaxNode<'s>, scope: &mut Scope<'s>) -> Ty<'s> {
    const MAX_NAMED: usize = 32;
    let first = reading.catalog.variables.count();
    let (ty, Some(alias)) = (field_type(reading, node, "type", scope), node.field("alias")) else { return Ty::Unknown };
    if let Some(&Entry::TypeVariable(Ty::Var(var))) = scope.find(Namespace::TypeVariable, alias.text())
        && var >= first
        && let Some(recursive) = recursive_row(reading, &ty, var)
    {
        scope.bind(Namespace::TypeVariable, alias.text(), Entry::TypeVariable(recursive.clone()));
        return recursive;
    }
    let mut size = 0;
    let is_large = ty.any(&mut |_| {
        size += 1;
        size > MAX_NAMED
    });
    let earlier = scope.find(Namespace::TypeVariable, alias.text());
    let is_quantified = matches!(earlier, Some(&Entry::TypeVariable(Ty::Var(var)))
        if reading.catalog.variables.standing(var) == Standing::Rigid);
    let is_new = earlier.is_none();
    if is_large || !is_new {
        constrain_variables(reading, alias, scope);
        constrain(reading, &ty);
    }
    // In `'a. [< ... ] as 'a`, it is the row variable that is quantified.
    let quantified_row = reading.catalog.row_variable(&ty).filter(|_| is_quantified);
    if let Some(&Ty::Var(var)) = quantified_row {
        reading.catalog.variables.make_rigid(var);
    }
    if !is_large && (is_new || quantified_row.is_some()) {
        scope.bind(Namespace::TypeVariable, alias.text(), Entry::TypeVariable(ty.clone()));
    }
    ty
}

/// A form that is not modelled. It may still tie down variables that stand elsewhere too: with `as`,
/// or by making a quantified one a row variable.
fn unread<'s>(reading: &mut Reading<'s>, node: SyntaxNode<'s>, scope: &mut Scope<'s>) -> Ty<'s> {
    for part in node.descendants(|_| true) {
        reading.meter.charge(cost::VISIT_NODE);
        match part.kind() {
            "aliased_type" => constrain_variables(reading, part.field("alias").unwrap_or(part), scope),
            "type_variable" => {
                if let Some(Entry::TypeVariable(Ty::Var(var))) = scope.find(Namespace::TypeVariable, part.text())
                    && reading.catalog.variables.standing(*var) == Standing::Rigid
                {
                    reading.catalog.variables.constrain(*var);
                }
            }
            _ => {}
        }
    }
    Ty::Unknown
}

/// Marks the variables in `node` as subject to an equation that the reader does not follow.
pub fn constrain_variables<'s>(reading: &mut Reading<'s>, node: SyntaxNode<'s>, scope: &mut Scope<'s>) {
    for name in node.descendants(|_| true).filter(|part| part.kind() == "type_variable") {
        let ty = type_variable(reading, name.text(), scope);
        constrain(reading, &ty);
    }
}

fn constrain<'s>(reading: &mut Reading<'s>, ty: &Ty<'s>) {
    ty.for_each_var(&mut |var| {
        reading.meter.charge(cost::VISIT_NODE);
        reading.catalog.variables.constrain(var);
    });
}

/// `ty` as a definition may hold it. A variable is `Unknown` there if a constraint ties it down, or if
/// it belongs to an enclosing function: those were made before `first`. `params` are exact anyway.
pub fn for_definition<'s>(reading: &mut Reading<'s>, ty: Ty<'s>, first: VarRef, params: &[VarRef]) -> Ty<'s> {
    let variables = &reading.catalog.variables;
    let is_lost = |var: VarRef| {
        let is_outer = var < first && variables.standing(var) == Standing::Rigid;
        (is_outer || variables.is_constrained(var)) && params.binary_search(&var).is_err()
    };
    if !ty.any(&mut |part| matches!(part, Ty::Var(var) if is_lost(*var))) {
        return ty;
    }
    ty.substitute(&|var| is_lost(var).then_some(Ty::Unknown), reading.meter)
}
