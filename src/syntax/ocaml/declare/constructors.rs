//! The constructors and records of a type definition.

use super::type_expressions::{field_type, for_definition, read_type};
use crate::syntax::ocaml::cost;
use crate::syntax::ocaml::reading::Reading;
use crate::syntax::ocaml::scopes::Scope;
use crate::syntax::ocaml::tree::{SyntaxNode, constructor_name};
use crate::syntax::ocaml::types::{CtorDefinition, Ty, VarRef};

pub fn read_constructor<'s>(
    reading: &mut Reading<'s>,
    node: SyntaxNode<'s>,
    params: &[VarRef],
    scope: &Scope<'s>,
) -> CtorDefinition<'s> {
    let is_gadt = node.has_token(":");
    let first = reading.catalog.variables.count();
    let mut scope = scope.clone();
    let mut parts: Vec<SyntaxNode<'s>> = node.parts().collect();
    let mut ctor = CtorDefinition {
        name: parts.first().map_or("", |&name| constructor_name(name)).into(),
        ..CtorDefinition::default()
    };
    let quantified =
        node.tokens().take_while(|token| token.kind() != ".").filter(|token| token.kind() == "type_variable").count();
    parts.drain(..(1 + if node.has_token(".") { quantified } else { 0 }).min(parts.len()));
    let result = is_gadt.then(|| parts.pop());
    // `t as 'a` is followed only if it comes before the other uses of `'a`.
    let mut inside = result.flatten().into_iter().flat_map(|result| result.descendants(|_| true));
    let is_result_first = inside.any(|part| {
        reading.meter.charge(cost::VISIT_NODE);
        part.kind() == "aliased_type"
    });
    if is_result_first {
        ctor.result = result.map(|result| read_result(reading, result, &mut scope));
    }
    let mut ctor = match parts.as_slice() {
        [fields] if fields.kind() == "record_declaration" => add_fields(reading, *fields, ctor, &mut scope),
        _ => CtorDefinition {
            fields: parts.into_iter().map(|field| read_type(reading, field, &mut scope)).collect(),
            ..ctor
        },
    };
    if !is_result_first {
        ctor.result = result.map(|result| read_result(reading, result, &mut scope));
    }
    finish_constructor(reading, ctor, first, if is_gadt { &[] } else { params })
}

/// The arguments of a GADT constructor's result.
fn read_result<'s>(reading: &mut Reading<'s>, node: Option<SyntaxNode<'s>>, scope: &mut Scope<'s>) -> Vec<Ty<'s>> {
    let result = node.map_or(Ty::Unknown, |result| read_type(reading, result, scope));
    match reading.catalog.top(&result) {
        Ty::App(_, args) => args.to_vec(),
        _ => Vec::new(),
    }
}

pub fn read_record<'s>(
    reading: &mut Reading<'s>,
    node: SyntaxNode<'s>,
    params: &[VarRef],
    scope: &Scope<'s>,
) -> CtorDefinition<'s> {
    let first = reading.catalog.variables.count();
    let record = add_fields(reading, node, CtorDefinition::default(), &mut scope.clone());
    finish_constructor(reading, record, first, params)
}

/// A later field may constrain a variable of an earlier one, so this comes after all are read.
fn finish_constructor<'s>(
    reading: &mut Reading<'s>,
    mut ctor: CtorDefinition<'s>,
    first: VarRef,
    params: &[VarRef],
) -> CtorDefinition<'s> {
    for ty in ctor.fields.iter_mut().chain(ctor.result.iter_mut().flatten()) {
        *ty = for_definition(reading, ty.clone(), first, params);
    }
    ctor
}

fn add_fields<'s>(
    reading: &mut Reading<'s>,
    node: SyntaxNode<'s>,
    mut ctor: CtorDefinition<'s>,
    scope: &mut Scope<'s>,
) -> CtorDefinition<'s> {
    for field in node.parts() {
        ctor.mutable.extend(field.has_token("mutable").then_some(ctor.fields.len()));
        ctor.labels.insert(field.parts().next().map_or("", SyntaxNode::text), ctor.fields.len());
        ctor.fields.push(field_type(reading, field, "type", scope));
    }
    ctor
}
