//! Whether a guard could write to the value that is being matched.

use super::lookup::{primitive_type, value_entry};
use crate::syntax::ocaml::cost;
use crate::syntax::ocaml::reading::Reading;
use crate::syntax::ocaml::scopes::{Entry, Scope};
use crate::syntax::ocaml::tree::SyntaxNode;
use crate::syntax::ocaml::types::{Con, Ty};

/// Forms that run no code of their own.
const INERT: [&str; 10] = [
    "guard",
    "parenthesized_expression",
    "tuple_expression",
    "list_expression",
    "cons_expression",
    "field_get_expression",
    "if_expression",
    "then_clause",
    "else_clause",
    "sign_expression",
];

const CALLS: [&str; 3] = ["application_expression", "infix_expression", "prefix_expression"];

const LEAVES: [&str; 11] = [
    "value_path",
    "field_path",
    "constructor_path",
    "tag",
    "boolean",
    "unit",
    "empty_list",
    "number",
    "character",
    "string",
    "quoted_string",
];

pub fn may_write<'s>(reading: &mut Reading<'s>, guard: SyntaxNode<'s>, scope: &Scope<'s>) -> bool {
    let is_inert = |kind: &str| INERT.contains(&kind);
    guard.descendants(|node| is_inert(node.kind()) || CALLS.contains(&node.kind())).any(|node| {
        reading.meter.charge(cost::VISIT_NODE);
        match node.field("function").or(node.field("operator")).filter(|_| CALLS.contains(&node.kind())) {
            Some(callee) => !only_reads(reading, callee, scope),
            None => !(is_inert(node.kind()) || LEAVES.contains(&node.kind()) || node.kind().ends_with("_operator")),
        }
    })
}

/// No function of the prelude writes, unless through a function that it is given.
fn only_reads<'s>(reading: &mut Reading<'s>, callee: SyntaxNode<'s>, scope: &Scope<'s>) -> bool {
    if callee.kind() != "value_path" && !callee.kind().ends_with("_operator") {
        return matches!(callee.kind(), "constructor_path" | "tag");
    }
    let Some(Entry::Primitive(ty)) = value_entry(reading, callee, scope) else { return false };
    let mut ty = primitive_type(reading, ty);
    while let Ty::App(Con::Arrow(_), sides) = ty {
        if matches!(sides[0], Ty::App(Con::Arrow(_), _)) {
            return false;
        }
        ty = sides[1].clone();
    }
    // `fst pair ()` would call what it returns.
    !matches!(ty, Ty::Var(_)) || callee.kind().ends_with("_operator")
}
