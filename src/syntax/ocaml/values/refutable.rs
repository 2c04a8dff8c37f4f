//! Whether a pattern can fail, as far as its form tells.

use crate::syntax::ocaml::cost;
use crate::syntax::ocaml::reading::Reading;
use crate::syntax::ocaml::tree::{SyntaxNode, holds_patterns};

const TESTS: [&str; 17] = [
    "constructor_path",
    "boolean",
    "empty_list",
    "list_pattern",
    "cons_pattern",
    "array_pattern",
    "iarray_pattern",
    "or_pattern",
    "tag",
    "polymorphic_variant_pattern",
    "number",
    "signed_number",
    "character",
    "string",
    "quoted_string",
    "range_pattern",
    "extension",
];

/// Whether a pattern has an alternative, or names a constructor or a constant other than the standard `()`.
pub fn tests_anything<'s>(reading: &Reading<'s>, pattern: SyntaxNode<'s>) -> bool {
    let is_test = |kind: &str| TESTS.contains(&kind) || (kind == "unit" && reading.catalog.redefines_unit());
    pattern
        .descendants(holds_patterns)
        .inspect(|_| reading.meter.charge(cost::VISIT_NODE))
        .any(|node| is_test(node.kind()))
}
