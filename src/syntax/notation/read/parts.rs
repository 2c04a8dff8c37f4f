//! Reads parts and lists of them, and keeps the source map and the limits while it does.

use super::scanner::{Scanned, Stream, offset};
use super::tokens::{takes, unexpected};
use crate::stack;
use crate::syntax::notation::source_map::{SourceMap, Subkey};
use crate::syntax::{Fault, Span};

/// A part may take two bytes of text, and far more of memory in the stages after this one. So it is paid for in the
/// steps that bound the memory of source.
const STEPS_PER_PART: u64 = 4;

pub type Production<T> = fn(&mut Stream<'_>) -> Scanned<T>;

/// Where a part may start.
#[derive(Clone, Copy)]
pub struct Opening {
    line: u32,
    column: u32,
    parts: usize,
}

pub fn open(input: &mut Stream<'_>) -> Opening {
    let start = offset(input);
    let (line, column) = input.state.line_and_column(start);
    Opening { line, column, parts: input.state.parts.len() }
}

/// Makes all that was read since `opening` one part, which is `value`.
pub fn close<T>(input: &mut Stream<'_>, opening: Opening, value: T) -> Scanned<T> {
    let (scanner, Opening { line, column, parts }) = (&mut input.state, opening);
    scanner.steps += STEPS_PER_PART;
    if scanner.steps > scanner.bounds.max_source_steps || (scanner.bounds.is_cancelled)() {
        return Err(scanner.bounds.too_much_work().into());
    }
    let (end_line, end_column) = scanner.line_and_column(scanner.token_end);
    let inner = scanner.parts.drain(parts..).collect();
    scanner.parts.push(SourceMap::new(Span { line, column, end_line, end_column }, inner));
    Ok(value)
}

pub fn part<'t, T>(input: &mut Stream<'t>, read: impl FnOnce(&mut Stream<'t>) -> Scanned<T>) -> Scanned<T> {
    let opening = open(input);
    let value = read(input)?;
    close(input, opening, value)
}

/// Says where the JSON has the part that was just read.
pub fn file_under(input: &mut Stream<'_>, key: &'static str, position: Subkey) {
    if let Some(latest) = input.state.parts.last_mut() {
        latest.label = (key, position);
    }
}

/// The one part under `key`.
pub fn only<T>(input: &mut Stream<'_>, key: &'static str, read: Production<T>) -> Scanned<T> {
    read(input).inspect(|_| file_under(input, key, Subkey::Only))
}

/// Adds the part that was just read to the list under `key`.
pub fn add<T>(input: &mut Stream<'_>, key: &'static str, items: &mut Vec<T>, item: T) {
    file_under(input, key, Subkey::Index(items.len()));
    items.push(item);
}

/// Calls `read` for each item of a list, up to and with its `end`.
pub fn each_until<'t>(
    input: &mut Stream<'t>,
    end: &'static str,
    mut read: impl FnMut(&mut Stream<'t>) -> Scanned<()>,
) -> Scanned<()> {
    while !takes(input, end)? {
        read(input)?;
        if !takes(input, ",")? && !input.input.starts_with(end) {
            return Err(unexpected(input, &format!("`,` or `{end}`"), ""));
        }
    }
    Ok(())
}

/// The parts under `key`, up to and with the `end` of their list.
pub fn list<'t, T>(
    input: &mut Stream<'t>,
    key: &'static str,
    end: &'static str,
    mut read: impl FnMut(&mut Stream<'t>) -> Scanned<T>,
) -> Scanned<Vec<T>> {
    let mut items = Vec::with_capacity(1);
    each_until(input, end, |input| read(input).map(|item| add(input, key, &mut items, item)))?;
    items.shrink_to_fit();
    Ok(items)
}

/// One or more parts under `key`, with `operator` between them.
pub fn series<T>(
    input: &mut Stream<'_>,
    key: &'static str,
    operator: &'static str,
    read: Production<T>,
) -> Scanned<Vec<T>> {
    let mut items = Vec::with_capacity(2);
    while items.is_empty() || takes(input, operator)? {
        read(input).map(|item| add(input, key, &mut items, item))?;
    }
    Ok(items)
}

/// An operand alone, or several that `operator` stands between and `join` makes one part.
pub fn joined<T>(
    input: &mut Stream<'_>,
    key: &'static str,
    operator: &'static str,
    operand: Production<T>,
    join: fn(Vec<T>) -> T,
) -> Scanned<T> {
    let opening = open(input);
    let mut operands = series(input, key, operator, operand)?;
    if operands.len() == 1 { Ok(operands.remove(0)) } else { close(input, opening, join(operands)) }
}

/// What follows a `(`: one part that it only groups, or the items of a tuple.
pub fn group_or_tuple<T>(
    input: &mut Stream<'_>,
    opening: Opening,
    read: Production<T>,
    tuple: fn(Vec<T>) -> T,
) -> Scanned<T> {
    let mut has_comma = false;
    let mut items = list(input, "items", ")", |input| read(input).inspect(|_| has_comma |= input.starts_with(',')))?;
    if items.len() == 1 && !has_comma { Ok(items.remove(0)) } else { close(input, opening, tuple(items)) }
}

/// Reads one level of a pattern or a type. Parentheses are levels here, and none in the request, whose own depth is
/// checked once it is read.
pub fn nested<T>(input: &mut Stream<'_>, read: Production<T>) -> Scanned<T> {
    let limit = input.state.bounds.max_nesting;
    if input.state.depth > 2 * limit {
        return Err(Fault::too_deep(input.state.text.span_at(offset(input)), limit).into());
    }
    input.state.depth += 1;
    let value = stack::grow(|| read(input));
    input.state.depth -= 1;
    value
}
