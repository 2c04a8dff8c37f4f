//! Brings the variables of a pattern into scope.

use crate::syntax::ocaml::cost;
use crate::syntax::ocaml::reading::Reading;
use crate::syntax::ocaml::resolve::ArmBindings;
use crate::syntax::ocaml::scopes::{Block, BlockKind, Entry, Namespace, Scope};
use crate::syntax::ocaml::tree::{SyntaxNode, holds_patterns, value_name};
use crate::syntax::ocaml::values::tests_anything;

/// `scope` with the variables of `pattern` bound to values of unknown type.
pub fn hide_variables<'s>(reading: &mut Reading<'s>, pattern: Option<SyntaxNode<'s>>, scope: &Scope<'s>) -> Scope<'s> {
    let mut block = Block::local(scope);
    pattern.into_iter().for_each(|pattern| bind_variables(reading, pattern, None, &mut block));
    block.scope
}

/// `resolved` has their types, if the pattern could be resolved.
pub fn bind_variables<'s>(
    reading: &mut Reading<'s>,
    pattern: SyntaxNode<'s>,
    resolved: Option<ArmBindings<'s>>,
    block: &mut Block<'s>,
) {
    for node in pattern.descendants(holds_patterns) {
        reading.meter.charge(cost::VISIT_NODE);
        let (namespace, name) = match node.kind() {
            "value_name" | "value_pattern" | "parenthesized_operator" | "label_name" => (Namespace::Value, node),
            "package_pattern" => (Namespace::Module, node.parts_of_kind("module_name").next().unwrap_or(node)),
            "field_pattern" if node.field("pattern").is_none() => {
                (Namespace::Value, node.parts().next().and_then(|path| path.parts().last()).unwrap_or(node))
            }
            "abstract_type" => {
                node.parts().for_each(|name| block.bind(Namespace::Type, name.text(), Entry::Foreign));
                continue;
            }
            _ => continue,
        };
        block.bind(namespace, value_name(name.text()), Entry::Foreign);
    }
    let Some(bound) = resolved else {
        block.scope.is_refined |= tests_anything(reading, pattern);
        return;
    };
    if bound.refinement.has_gadt {
        block.scope.is_refined = true;
        block.scope.equations = bound.refinement.equations;
    }
    for (name, known) in bound.values {
        if block.kind != BlockKind::Local {
            reading.catalog.variables.settle(&known.ty);
        }
        block.bind(Namespace::Value, name, Entry::Value(known));
    }
}
