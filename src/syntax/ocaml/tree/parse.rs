//! Runs tree-sitter within bounds on its work.

use std::cell::Cell;
use std::ops::ControlFlow;

use tree_sitter::{ParseOptions, ParseState, Parser, Tree};

use super::limits::{expression_too_deep, max_expression_depth};
use super::node::{Encoding, SyntaxTree};
use crate::syntax::{Bounds, Code, Fault, Text};

/// tree-sitter reports its progress after this many operations.
const STEPS_PER_REPORT: u64 = 100;

/// The scanner goes back to the start of the line at each `#`, which is no operation by tree-sitter's
/// count. It gets the text in pieces, so that what it reads again can be counted.
const PIECE: usize = 256;
const BYTES_PER_STEP: u64 = 64;

/// Recovery from an error is slow on junk. It gets this many reports to finish and place the error.
const REPORTS_AFTER_ERROR: u64 = 600;

/// The grammar's scanner recurses in C on nested comments, by less than this many bytes each.
const STACK_PER_COMMENT: usize = 256;
const MAX_COMMENTS: usize = 400_000;

pub fn parse(text: &Text<'_>, bounds: Bounds<'_>) -> Result<SyntaxTree, Fault> {
    let source = format!("{}\n", text.content);
    let comments = memchr::memmem::find_iter(source.as_bytes(), "(*").count();
    if comments > MAX_COMMENTS {
        return Err(Fault::whole(
            Code::BodyTooLarge,
            format!("the source opens more than the limit of {MAX_COMMENTS} comments"),
        ));
    }
    refuse_deep_brackets(text, bounds)?;
    let stack = (1 << 20) + comments * STACK_PER_COMMENT;
    let tree = stacker::maybe_grow(stack, stack, || parse_within(&source, text, bounds))?;
    let encoding = if text.latin1_from.is_some() { Encoding::Latin1 } else { Encoding::Utf8 };
    SyntaxTree::new(source, tree, encoding)
}

/// The parser takes a second and hundreds of megabytes over brackets that the reader would refuse anyway.
fn refuse_deep_brackets(text: &Text<'_>, bounds: Bounds<'_>) -> Result<(), Fault> {
    let (mut depth, limit) = (0_usize, max_expression_depth(bounds));
    let too_deep = text.content.bytes().position(|byte| {
        depth =
            if b"([{".contains(&byte) { depth + 1 } else { depth.saturating_sub(usize::from(b")]}".contains(&byte))) };
        depth > limit
    });
    too_deep.map_or(Ok(()), |offset| Err(expression_too_deep(text.span_at(offset), bounds)))
}

fn parse_within(source: &str, text: &Text<'_>, bounds: Bounds<'_>) -> Result<Tree, Fault> {
    let mut parser = Parser::new();
    parser
        .set_language(&tree_sitter_ocaml::LANGUAGE_OCAML.into())
        .map_err(|error| Fault::whole(Code::Internal, error.to_string()))?;
    let (mut reports, mut error, length) = (0, None, source.trim_end().len() as u128);
    let scanned = Cell::new(0);
    let has_scanned_too_much = || scanned.get() / BYTES_PER_STEP > bounds.max_source_steps;
    let mut progress = |state: &ParseState| {
        reports += 1;
        if state.has_error() {
            error.get_or_insert((reports, state.current_byte_offset()));
        }
        let gives_up = error.is_some_and(|(since, _)| reports > since + REPORTS_AFTER_ERROR);
        // A text that is on course to pass the limit several times over need not get there first.
        let (steps, limit) = (u128::from(reports * STEPS_PER_REPORT), u128::from(bounds.max_source_steps));
        let is_hopeless = 16 * steps > limit && steps * length > 3 * limit * state.current_byte_offset() as u128;
        let stops = gives_up || steps > limit || is_hopeless || has_scanned_too_much() || (bounds.is_cancelled)();
        if stops { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let mut read = |offset: usize, _| {
        let rest = source.as_bytes().get(offset..).filter(|_| !has_scanned_too_much()).unwrap_or_default();
        let piece = &rest[..rest.len().min(PIECE)];
        scanned.set(scanned.get() + piece.len() as u64);
        piece
    };
    let tree = parser.parse_with_options(&mut read, None, Some(ParseOptions::new().progress_callback(&mut progress)));
    if has_scanned_too_much() {
        return Err(bounds.too_much_work());
    }
    tree.ok_or_else(|| match error {
        Some((_, offset)) => {
            Fault::new(Code::Syntax, text.span_at(offset), "not OCaml: syntax error here or shortly before")
        }
        None => bounds.too_much_work(),
    })
}
