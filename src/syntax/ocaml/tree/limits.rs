//! The limits that the parser and the reader share, and the faults for passing them.

use crate::syntax::{Bounds, Code, Fault, Span};

/// Long chains of `let` and `else if` nest too, so expressions may go this many times deeper than patterns.
const EXPRESSION_DEPTH: usize = 20;

pub fn max_expression_depth(bounds: Bounds<'_>) -> usize {
    bounds.max_nesting.saturating_mul(EXPRESSION_DEPTH)
}

pub fn expression_too_deep(span: Span, bounds: Bounds<'_>) -> Fault {
    let limit = max_expression_depth(bounds);
    Fault::new(
        Code::TooDeep,
        span,
        format!("nested deeper than the limit of {limit} ({EXPRESSION_DEPTH} times --max-nesting)"),
    )
}
