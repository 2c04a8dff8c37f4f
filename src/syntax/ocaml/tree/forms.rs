//! Small facts that a node tells by its form alone.

use super::node::SyntaxNode;

/// The name of a constructor, without the spaces that `[ ]` and `( )` may hold.
pub fn constructor_name(node: SyntaxNode<'_>) -> &str {
    match node.kind() {
        "empty_list" => "[]",
        "unit" => "()",
        _ => node.text(),
    }
}

/// The name of a value or an operator, without the parentheses that an operator may have.
pub fn value_name(text: &str) -> &str {
    text.trim_matches(|c: char| c == '(' || c == ')' || c.is_whitespace())
}

/// A tag without the space that may follow its backquote.
pub fn tag_name(tag: SyntaxNode<'_>) -> String {
    tag.text().split_whitespace().collect()
}

/// Whether a preprocessor extension or a binding operator decides what this form means.
pub fn is_rewritten(node: SyntaxNode<'_>) -> bool {
    let has_mark =
        |node: SyntaxNode<'_>| node.tokens().any(|it| matches!(it.kind(), "%" | "let_operator" | "match_operator"));
    has_mark(node) || (node.kind() == "let_expression" && node.parts_of_kind("value_definition").any(has_mark))
}

/// Whether the parts of this node may be patterns.
pub fn holds_patterns(node: SyntaxNode<'_>) -> bool {
    node.kind().ends_with("_pattern") && node.kind() != "package_pattern"
}

/// Whether this `match_case` ends in `-> .`.
pub fn is_refutation(case: SyntaxNode<'_>) -> bool {
    case.field("body").is_some_and(|body| body.kind() == "refutation_case")
}
