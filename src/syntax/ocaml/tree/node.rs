//! A parsed text, and the ways to move through its nodes.

use std::ops::Range;

use tree_sitter::Tree;

use crate::syntax::{Code, Fault, Span, quoted};

/// How the file's bytes were turned into characters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Latin1,
}

pub struct SyntaxTree {
    /// The text and one more line break, which only a comment that never closes can reach.
    source: String,
    tree: Tree,
    /// The offsets of the bytes that continue a character, for counting columns.
    continuations: Vec<usize>,
    encoding: Encoding,
}

impl SyntaxTree {
    /// Refuses a tree that has an error.
    pub fn new(source: String, tree: Tree, encoding: Encoding) -> Result<Self, Fault> {
        let continuations =
            source.bytes().enumerate().filter(|(_, byte)| byte & 0xC0 == 0x80).map(|(offset, _)| offset).collect();
        let file = Self { source, tree, continuations, encoding };
        file.first_error().map_or(Ok(file), Err)
    }

    pub fn root(&self) -> SyntaxNode<'_> {
        SyntaxNode { node: self.tree.root_node(), file: self }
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

#[derive(Clone, Copy)]
pub struct SyntaxNode<'s> {
    node: tree_sitter::Node<'s>,
    file: &'s SyntaxTree,
}

impl PartialEq for SyntaxNode<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.node == other.node
    }
}

impl<'s> SyntaxNode<'s> {
    fn at(self, node: tree_sitter::Node<'s>) -> Self {
        Self { node, ..self }
    }

    pub fn kind(self) -> &'s str {
        self.node.kind()
    }

    pub fn text(self) -> &'s str {
        self.file.source.get(self.node.byte_range()).unwrap_or_default()
    }

    pub fn encoding(self) -> Encoding {
        self.file.encoding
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
