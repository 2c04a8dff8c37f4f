//! Finds the text behind a location, and makes users' text safe for a terminal.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;

use serde_json::value::RawValue;

use crate::syntax::Location;

/// `text` with `?` for each byte of a character that could steer a terminal, so offsets stay true.
pub fn harmless(text: &str) -> Cow<'_, str> {
    let steers = |c: char| {
        (c.is_control() && !matches!(c, '\n' | '\t')) || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    if !text.contains(steers) {
        return text.into();
    }
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\r' => safe.push(' '),
            _ if steers(c) => safe.extend(std::iter::repeat_n('?', c.len_utf8())),
            _ => safe.push(c),
        }
    }
    safe.into()
}

/// The same for a name or message, which must also stay on its line.
pub fn one_line(text: &str) -> String {
    harmless(text).replace('\n', "\\n")
}

pub struct Source<'a> {
    pub text: &'a str,
    line_starts: Vec<usize>,
    /// The members of each JSON array or object opened so far, by its offset.
    members: RefCell<HashMap<usize, HashMap<String, Range<usize>>>>,
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str) -> Self {
        let line_starts =
            [0].into_iter().chain(memchr::memchr_iter(b'\n', text.as_bytes()).map(|newline| newline + 1)).collect();
        Self { text, line_starts, members: RefCell::default() }
    }

    /// The bytes that `location` stands for. The request as a whole has none.
    pub fn range(&self, location: &Location) -> Option<Range<usize>> {
        match location {
            Location::Span(span) => {
                Some(self.offset(span.line, span.column)?..self.offset(span.end_line, span.end_column)?)
            }
            Location::Pointer(to) if to.pointer.is_empty() => None,
            Location::Pointer(to) => {
                // Each level reads its whole value again, so a deep pointer is followed only part of the way.
                const LEVELS: usize = 24;
                to.pointer.split('/').skip(1).take(LEVELS).try_fold(0..self.text.len(), |outer, key| {
                    self.member(outer, &key.replace("~1", "/").replace("~0", "~"))
                })
            }
        }
    }

    fn offset(&self, line: u32, column: u32) -> Option<usize> {
        let start = *self.line_starts.get((line as usize).checked_sub(1)?)?;
        Some(
            self.text[start..]
                .char_indices()
                .nth((column as usize).checked_sub(1)?)
                .map_or(self.text.len(), |(offset, _)| start + offset),
        )
    }

    fn member(&self, outer: Range<usize>, key: &str) -> Option<Range<usize>> {
        let json = &self.text[outer.clone()];
        let range = |value: &RawValue| {
            let start = value.get().as_ptr().addr() - self.text.as_ptr().addr();
            start..start + value.get().len()
        };
        let mut members = self.members.borrow_mut();
        let members =
            members.entry(outer.start).or_insert_with(|| match serde_json::from_str::<Vec<&RawValue>>(json) {
                Ok(items) => {
                    items.into_iter().enumerate().map(|(index, item)| (index.to_string(), range(item))).collect()
                }
                Err(_) => {
                    let fields: HashMap<String, &RawValue> = serde_json::from_str(json).unwrap_or_default();
                    fields.into_iter().map(|(key, value)| (key, range(value))).collect()
                }
            });
        members.get(key).cloned()
    }

    /// The line of `offset`, counted from 1, and its bytes without the line break.
    pub fn line(&self, offset: usize) -> (usize, Range<usize>) {
        let number = self.line_starts.partition_point(|&start| start <= offset);
        (number, self.line_starts[number - 1]..self.line_starts.get(number).map_or(self.text.len(), |next| next - 1))
    }
}
