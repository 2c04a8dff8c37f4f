//! Reads types, from the loosest form to the tightest.

use winnow::Parser;
use winnow::combinator::alt;

use super::literals::{count, integer, name, string, variable};
use super::parts::{Opening, close, file_under, group_or_tuple, joined, list, nested, only, open, part};
use super::scanner::{Scanned, Stream};
use super::tokens::{expect, expect_symbol, next_word, takes, takes_word, unexpected, word};
use crate::syntax::Type;
use crate::syntax::notation::source_map::Subkey;
use crate::syntax::notation::words::IN_TYPES;

pub fn ty(input: &mut Stream<'_>) -> Scanned<Type> {
    nested(input, |input| {
        let opening = open(input);
        if takes_word(input, "forall")? {
            expect_symbol(input, "<")?;
            let vars = list(input, "vars", ">", parameter)?;
            let body = only(input, "body", ty)?;
            return close(input, opening, Type::forall(vars, body));
        }
        let from = joined(input, "items", "|", intersection, Type::union)?;
        if !takes(input, "->")? {
            return Ok(from);
        }
        file_under(input, "from", Subkey::Only);
        let to = only(input, "to", ty)?;
        close(input, opening, Type::function(from, to))
    })
}

/// A type variable, where it is bound.
pub fn parameter(input: &mut Stream<'_>) -> Scanned<String> {
    part(input, |input| expect(input, "a type variable, which starts with a quote as `'T` does", variable))
}

/// The types between `<` and `>`, if those are next.
pub fn arguments(input: &mut Stream<'_>, key: &'static str) -> Scanned<Vec<Type>> {
    if takes(input, "<")? { list(input, key, ">", ty) } else { Ok(Vec::new()) }
}

fn intersection(input: &mut Stream<'_>) -> Scanned<Type> {
    joined(input, "items", "&", application, Type::intersection)
}

fn application(input: &mut Stream<'_>) -> Scanned<Type> {
    let (opening, may_be_head) = (open(input), input.starts_with(['\'', '(']));
    let head = atom(input, opening)?;
    if !(may_be_head && input.starts_with('<')) {
        return Ok(head);
    }
    file_under(input, "head", Subkey::Only);
    let args = arguments(input, "args")?;
    close(input, opening, Type::apply(head, args))
}

fn atom(input: &mut Stream<'_>, opening: Opening) -> Scanned<Type> {
    if takes(input, "(")? {
        return group_or_tuple(input, opening, ty, Type::tuple);
    }
    let atom = if takes(input, "[")? {
        array(input)?
    } else if IN_TYPES.contains(&next_word(input)) {
        keyword(input)?
    } else {
        let literal = alt((string.map(Type::literal), integer.map(Type::literal)));
        expect(input, "a type", alt((named, variable.map(Type::var), literal)))?
    };
    close(input, opening, atom)
}

fn named(input: &mut Stream<'_>) -> Scanned<Type> {
    Ok(Type::named(name(input)?, arguments(input, "args")?))
}

fn array(input: &mut Stream<'_>) -> Scanned<Type> {
    let item = Box::new(only(input, "item", ty)?);
    let length = if takes(input, ";")? { Some(count(input)?) } else { None };
    expect_symbol(input, "]").map(|()| Type::Array { item, length })
}

fn keyword(input: &mut Stream<'_>) -> Scanned<Type> {
    let simple = match next_word(input) {
        "unknown" => Type::Unknown,
        "never" => Type::union([]),
        "true" => Type::literal(true),
        "false" => Type::literal(false),
        kind @ ("union" | "intersection") => {
            word(input).and_then(|_| expect_symbol(input, "("))?;
            let items = list(input, "items", ")", ty)?;
            return Ok(if kind == "union" { Type::union(items) } else { Type::intersection(items) });
        }
        "forall" => return Err(unexpected(input, "a type", "; here it needs parentheses")),
        _ => return Err(unexpected(input, "a type", "; a type of that name needs backticks")),
    };
    word(input).map(|_| simple)
}
