//! What the parsers share: the text, how far they are in it, and how they fail.

use std::fmt;

use winnow::Stateful;
use winnow::error::ParserError;

use crate::syntax::notation::SourceMap;
use crate::syntax::{Bounds, Code, Fault, Span, Text};

pub type Stream<'t> = Stateful<&'t str, Scanner<'t>>;
pub type Scanned<T> = Result<T, Stumble>;

#[derive(Debug)]
pub enum Stumble {
    /// The thing is not here, and another may be.
    Absent,
    Fault(Box<Fault>),
}

impl ParserError<Stream<'_>> for Stumble {
    type Inner = Self;

    fn from_input(_: &Stream<'_>) -> Self {
        Self::Absent
    }

    fn is_backtrack(&self) -> bool {
        matches!(self, Self::Absent)
    }

    fn into_inner(self) -> Result<Self, Self> {
        Ok(self)
    }
}

impl From<Fault> for Stumble {
    fn from(fault: Fault) -> Self {
        Self::Fault(Box::new(fault))
    }
}

pub struct Scanner<'t> {
    pub text: &'t Text<'t>,
    pub bounds: Bounds<'t>,
    /// The offset after the latest token, before any space or comment.
    pub token_end: usize,
    /// The parts that have been read, and whose owners have not.
    pub parts: Vec<SourceMap>,
    pub steps: u64,
    pub depth: usize,
    /// The latest offset whose line and column were asked for, with those.
    counted: (usize, u32, u32),
}

impl fmt::Debug for Scanner<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Scanner").field("token_end", &self.token_end).finish_non_exhaustive()
    }
}

impl<'t> Scanner<'t> {
    pub fn start(text: &'t Text<'t>, bounds: Bounds<'t>) -> Stream<'t> {
        let state = Self { text, bounds, token_end: 0, parts: Vec::new(), steps: 0, depth: 0, counted: (0, 1, 1) };
        Stateful { input: &text.content, state }
    }

    /// Parts start and end in the order of the text, so all the calls together count it once.
    pub fn line_and_column(&mut self, offset: usize) -> (u32, u32) {
        let (from, mut line, mut column) = self.counted;
        for c in self.text.content[from..offset.max(from)].chars() {
            (line, column) = if c == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        self.counted = (offset.max(from), line, column);
        (line, column)
    }
}

pub fn offset(input: &Stream<'_>) -> usize {
    input.state.text.content.len() - input.input.len()
}

/// A fault in the text from `start` to `end`.
pub fn fault_between(input: &Stream<'_>, start: usize, end: usize, code: Code, message: impl Into<String>) -> Stumble {
    let (first, last) = (input.state.text.span_at(start), input.state.text.span_at(end));
    let span = if end > start { Span { end_line: last.line, end_column: last.column, ..first } } else { first };
    Fault::new(code, span, message).into()
}

/// A fault of syntax in the tokens that were read since `start`.
pub fn fault_since(input: &Stream<'_>, start: usize, message: impl Into<String>) -> Stumble {
    fault_between(input, start, input.state.token_end, Code::Syntax, message)
}
