//! Writes tokens and lists.

use std::fmt::{Display, Write};

use crate::syntax::notation::words::is_word;
use crate::syntax::{CallerSpan, Integer};

/// A declaration that would pass this column has a line for each member.
const WIDTH: usize = 100;

#[derive(Default)]
pub struct Pen {
    pub text: String,
}

impl Pen {
    pub fn put(&mut self, text: impl Display) -> &mut Self {
        let _ = write!(self.text, "{text}");
        self
    }

    pub fn put_if(&mut self, condition: bool, text: &str) -> &mut Self {
        self.put(if condition { text } else { "" })
    }

    /// `reserved` are the words that would mean something else at its place.
    pub fn name(&mut self, name: &str, reserved: &[&str]) -> &mut Self {
        if is_word(name) && !reserved.contains(&name) { self.put(name) } else { self.quoted('`', name) }
    }

    /// A name and its colon, if there is a name.
    pub fn label(&mut self, name: Option<&str>) -> &mut Self {
        if let Some(name) = name { self.name(name, &[]).put(": ") } else { self }
    }

    pub fn variable(&mut self, name: &str) -> &mut Self {
        self.put('\'').name(name, &[])
    }

    /// Whatever a terminal would act on, or an editor hide or change, is escaped.
    pub fn quoted(&mut self, mark: char, text: &str) -> &mut Self {
        self.put(mark);
        for c in text.chars() {
            match c {
                _ if c == mark => self.put('\\').put(c),
                '"' | '\'' => self.put(c),
                _ => self.put(c.escape_debug()),
            };
        }
        self.put(mark)
    }

    pub fn integer(&mut self, value: &Integer) -> &mut Self {
        if let Some(c) = value.as_char() { self.quoted('\'', c.encode_utf8(&mut [0; 4])) } else { self.put(value) }
    }

    pub fn range<T>(&mut self, min: Option<T>, max: Option<T>, end: impl Fn(&mut Self, T) -> &mut Self) -> &mut Self {
        if let Some(min) = min {
            end(self, min);
        }
        if let Some(max) = max { end(self.put("..="), max) } else { self.put("..") }
    }

    pub fn span(&mut self, span: &CallerSpan) -> &mut Self {
        self.put('@');
        if let Some(file) = &span.file {
            self.quoted('"', file).put(':');
        }
        self.put(span.line).put(':').put(span.column);
        let half = |number: Option<u32>| number.map_or_else(|| "_".into(), |number| number.to_string());
        match (span.end_line, span.end_column) {
            (None, None) => self,
            (line, column) => self.put('-').put(half(line)).put(':').put(half(column)),
        }
    }

    pub fn joined<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        between: &str,
        mut each: impl FnMut(&mut Self, T) -> &mut Self,
    ) -> &mut Self {
        for (index, item) in items.into_iter().enumerate() {
            each(self.put_if(index > 0, between), item);
        }
        self
    }

    /// A list between two `brackets`, or nothing if it is empty.
    pub fn unless_empty<T>(
        &mut self,
        [open, close]: [&str; 2],
        items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
        each: impl FnMut(&mut Self, T) -> &mut Self,
    ) -> &mut Self {
        let items = items.into_iter();
        if items.len() == 0 { self } else { self.put(open).joined(items, ", ", each).put(close) }
    }

    /// A comma tells a tuple of one item from parentheses that group.
    pub fn tuple<T>(&mut self, items: &[T], each: impl for<'p> FnMut(&'p mut Self, &T) -> &'p mut Self) -> &mut Self {
        self.put('(').joined(items, ", ", each).put_if(items.len() == 1, ",").put(')')
    }

    /// Members in braces, on the line at hand if they fit there.
    pub fn block<T>(&mut self, members: &[T], each: impl for<'p> Fn(&'p mut Self, &T) -> &'p mut Self) -> &mut Self {
        let start = self.text.len();
        self.unless_empty([" { ", " }"], members, &each).put_if(members.is_empty(), " {}");
        let line = self.text.rsplit('\n').next().unwrap_or_default();
        if line.len() > WIDTH && members.len() > 1 {
            self.text.truncate(start);
            self.put(" {\n  ").joined(members, ",\n  ", each).put(",\n}");
        }
        self
    }
}
