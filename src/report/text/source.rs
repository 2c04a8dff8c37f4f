//! Finds the text behind a location.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;

use super::members::Members;
use crate::syntax::Location;

/// How many bytes of text one entry of the index of characters stands for.
const BLOCK: usize = 1 << 10;

/// A body, with indexes that make each look-up cheap however long its lines and lists are.
pub struct Source<'a> {
    pub text: &'a str,
    /// For each block, and for the end, what comes before it.
    before: Vec<TextCount>,
    /// The members of each JSON array or object opened so far, by its offset.
    members: RefCell<HashMap<usize, Members<'a>>>,
}

#[derive(Clone, Copy, Default)]
struct TextCount {
    newlines: usize,
    chars: usize,
}

impl TextCount {
    fn and(self, bytes: &[u8]) -> Self {
        Self {
            newlines: self.newlines + memchr::memchr_iter(b'\n', bytes).count(),
            chars: self.chars + bytes.iter().filter(|&&byte| starts_char(byte)).count(),
        }
    }
}

fn starts_char(byte: u8) -> bool {
    byte & 0xC0 != 0x80
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut before = vec![TextCount::default()];
        for (index, block) in text.as_bytes().chunks(BLOCK).enumerate() {
            before.push(before[index].and(block));
        }
        Self { text, before, members: RefCell::default() }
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
        let start = self.line_start((line as usize).checked_sub(1)?)?;
        let index = self.tally(start).chars + (column as usize).checked_sub(1)?;
        Some(self.nth(index, |tally| tally.chars, starts_char).unwrap_or(self.text.len()))
    }

    fn member(&self, outer: Range<usize>, key: &str) -> Option<Range<usize>> {
        let mut members = self.members.borrow_mut();
        let inner = members.entry(outer.start).or_insert_with(|| Members::of(&self.text[outer.clone()])).get(key)?;
        Some(outer.start + inner.start..outer.start + inner.end)
    }

    /// The line of `offset`, counted from 1, and its bytes without the line break.
    pub fn line(&self, offset: usize) -> (usize, Range<usize>) {
        let index = self.tally(offset).newlines;
        let end = self.line_start(index + 1).map_or(self.text.len(), |next| next - 1);
        (index + 1, self.line_start(index).unwrap_or(0)..end)
    }

    /// Where the line after this many newlines starts.
    fn line_start(&self, newlines: usize) -> Option<usize> {
        let Some(last) = newlines.checked_sub(1) else { return Some(0) };
        Some(self.nth(last, |tally| tally.newlines, |byte| byte == b'\n')? + 1)
    }

    fn tally(&self, offset: usize) -> TextCount {
        self.before[offset / BLOCK].and(&self.text.as_bytes()[offset - offset % BLOCK..offset])
    }

    /// The offset of the byte with this `index` among those that are `counted`, of which `count` is the tally.
    fn nth(&self, index: usize, count: fn(&TextCount) -> usize, counted: fn(u8) -> bool) -> Option<usize> {
        let block = self.before.partition_point(|tally| count(tally) <= index) - 1;
        let mut offsets = (block * BLOCK..self.text.len()).filter(|&offset| counted(self.text.as_bytes()[offset]));
        offsets.nth(index - count(&self.before[block]))
    }
}

#[cfg(test)]
mod tests {
    use super::{BLOCK, Source};

    #[test]
    fn lines_and_columns_agree_with_counting() {
        let mut rng = fastrand::Rng::with_seed(1);
        for alphabet in ["a\n", "aaaaaaaé€😀\n", "é€"] {
            let alphabet: Vec<char> = alphabet.chars().collect();
            let text: String = (0..2 * BLOCK).map(|_| alphabet[rng.usize(..alphabet.len())]).collect();
            let source = Source::new(&text);
            let mut start = 0;
            for (line, number) in text.split('\n').zip(1..) {
                for ((offset, _), column) in format!("{line}\n").char_indices().zip(1..) {
                    assert_eq!(source.offset(number, column), Some(start + offset));
                    assert_eq!(source.line(start + offset), (number as usize, start..start + line.len()));
                }
                start += line.len() + 1;
            }
        }
    }
}
