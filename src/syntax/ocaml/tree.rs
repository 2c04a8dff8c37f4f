//! The syntax tree, from tree-sitter, within bounds on its work.

use std::cell::Cell;
use std::ops::{ControlFlow, Range};

use tree_sitter::{ParseOptions, ParseState, Parser, Tree};

use crate::syntax::{Bounds, Code, Fault, Span, Text, quoted};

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

/// Long chains of `let` and `else if` nest too, so expressions may go this many times deeper than patterns.
const EXPRESSION_DEPTH: usize = 20;

pub struct File {
    /// The text and one more line break, which only a comment that never closes can reach.
    source: String,
    tree: Tree,
    /// The offsets of the bytes that continue a character, for counting columns.
    continuations: Vec<usize>,
    pub is_latin1: bool,
}

impl File {
    pub fn parse(text: &Text<'_>, bounds: Bounds<'_>) -> Result<Self, Fault> {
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
        let continuations =
            source.bytes().enumerate().filter(|(_, byte)| byte & 0xC0 == 0x80).map(|(offset, _)| offset).collect();
        let file = Self { source, tree, continuations, is_latin1: text.latin1_from.is_some() };
        file.first_error().map_or(Ok(file), Err)
    }

    pub fn root(&self) -> Node<'_> {
        Node { node: self.tree.root_node(), file: self }
    }

    fn first_error(&self) -> Option<Fault> {
        let mut node = self.root();
        if !node.node.has_error() {
            let last = node.node.descendant_for_byte_range(self.source.len() - 1, self.source.len())?;
            return (last.kind() == "comment")
                .then(|| Fault::new(Code::Syntax, node.at(last).start(), "this comment is never closed"));
        }
        // The innermost error is the nearest to where the parser lost its way.
        while let Some(child) = node.tokens().find(|child| child.node.has_error()) {
            node = child;
        }
        let odd_space = node.text().chars().find(|c| c.is_whitespace() && !c.is_ascii());
        let message = match (odd_space, node.text().split_whitespace().next()) {
            _ if node.node.is_missing() => format!("not OCaml: expected {}", quoted(node.kind())),
            (Some(space), _) => format!("not OCaml: U+{:04X} stands here in place of a plain space", u32::from(space)),
            (None, Some(word)) => format!("not OCaml: syntax error at or after {}", quoted(word)),
            (None, None) => "not OCaml: syntax error".into(),
        };
        let is_json = self.source.trim_start().starts_with('{') && self.source.contains("\":");
        Some(Fault::new(
            Code::Syntax,
            node.span(),
            message + if is_json { "; send JSON as application/json" } else { "" },
        ))
    }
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
        return Err(too_much_work(bounds));
    }
    tree.ok_or_else(|| match error {
        Some((_, offset)) => {
            Fault::new(Code::Syntax, text.span_at(offset), "not OCaml: syntax error here or shortly before")
        }
        None => too_much_work(bounds),
    })
}

pub fn too_much_work(bounds: Bounds<'_>) -> Fault {
    let limit = bounds.max_source_steps;
    Fault::whole(
        Code::BodyTooLarge,
        format!("reading the source takes more than the limit of {limit} steps (--max-source-steps)"),
    )
}

#[derive(Clone, Copy)]
pub struct Node<'s> {
    node: tree_sitter::Node<'s>,
    file: &'s File,
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.node == other.node
    }
}

impl<'s> Node<'s> {
    fn at(self, node: tree_sitter::Node<'s>) -> Self {
        Self { node, ..self }
    }

    pub fn kind(self) -> &'s str {
        self.node.kind()
    }

    pub fn text(self) -> &'s str {
        self.file.source.get(self.node.byte_range()).unwrap_or_default()
    }

    pub fn bytes(self) -> Range<usize> {
        self.node.byte_range()
    }

    /// Whether it is other than a keyword or punctuation.
    pub fn is_named(self) -> bool {
        self.node.is_named()
    }

    /// Whether it is a comment or an attribute, which may stand anywhere.
    pub fn is_extra(self) -> bool {
        self.node.is_extra()
    }

    pub fn field(self, name: &str) -> Option<Self> {
        self.node.child_by_field_name(name).map(|node| self.at(node))
    }

    /// All children, keywords and punctuation too.
    pub fn tokens(self) -> impl Iterator<Item = Self> {
        let mut cursor = self.node.walk();
        let mut has_next = cursor.goto_first_child();
        std::iter::from_fn(move || {
            let child = has_next.then(|| self.at(cursor.node()))?;
            has_next = cursor.goto_next_sibling();
            Some(child)
        })
    }

    /// The named children, without comments and attributes.
    pub fn parts(self) -> impl Iterator<Item = Self> {
        let is_part =
            |child: &Self| child.node.is_named() && !child.node.is_extra() && !child.kind().contains("attribute");
        self.tokens().filter(is_part)
    }

    pub fn parts_of_kind(self, kind: &'static str) -> impl Iterator<Item = Self> {
        self.parts().filter(move |part| part.kind() == kind)
    }

    pub fn has_token(self, kind: &str) -> bool {
        self.tokens().any(|token| token.kind() == kind)
    }

    /// What is inside any parentheses.
    pub fn bare(mut self) -> Self {
        while self.kind().starts_with("parenthesized_")
            && self.kind() != "parenthesized_operator"
            && !self.has_token("%")
        {
            let Some(inner) = self.parts().next() else { break };
            self = inner;
        }
        self
    }

    /// This node and all below it, for as long as `enters` agrees, without recursion.
    pub fn descendants(self, enters: impl Fn(Self) -> bool) -> impl Iterator<Item = Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(enters(node).then(|| node.parts()).into_iter().flatten());
            Some(node)
        })
    }

    /// For `A.B.name`: the names of the modules, and the last name. A functor's application has no name.
    pub fn path(self) -> (Vec<&'s str>, &'s str) {
        let (mut names, mut next) = (Vec::new(), Some(self));
        while let Some(node) = next.take() {
            let parts: Vec<Self> = node.parts().collect();
            match parts.as_slice() {
                [] => names.push(node.text()),
                [.., last] if last.kind().ends_with("module_path") => names.push(""),
                [only] => names.push(only.text()),
                [prefix, .., last] => {
                    names.push(last.text());
                    next = Some(*prefix);
                }
            }
        }
        let last = names.remove(0);
        names.reverse();
        (names, last)
    }

    pub fn span(self) -> Span {
        let position = |offset: usize, point: tree_sitter::Point| {
            let before = |offset| self.file.continuations.partition_point(|&byte| byte < offset);
            (point.row as u32 + 1, (point.column - (before(offset) - before(offset - point.column))) as u32 + 1)
        };
        let (line, column) = position(self.node.start_byte(), self.node.start_position());
        let (end_line, end_column) = position(self.node.end_byte(), self.node.end_position());
        Span { line, column, end_line, end_column }
    }

    /// Its first character.
    fn start(self) -> Span {
        let span = self.span();
        Span { end_line: span.line, end_column: span.column + 1, ..span }
    }
}
