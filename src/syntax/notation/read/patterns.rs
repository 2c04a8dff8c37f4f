//! Reads patterns, from the loosest form to the tightest.

use winnow::Parser;
use winnow::combinator::{alt, opt, peek};

use super::literals::{Number, Numbers, caller_span, name, numbers, string};
use super::parts::{Opening, add, close, each_until, file_under, group_or_tuple, joined, list, nested, only, open};
use super::scanner::{Scanned, Stream, fault_since, offset};
use super::tokens::{colon, expect, expect_symbol, next_word, symbol, takes, takes_word, unexpected, word};
use super::types::ty;
use crate::syntax::notation::source_map::Subkey;
use crate::syntax::notation::words::IN_PATTERNS;
use crate::syntax::{NamedPatterns, Pattern};

pub fn pattern(input: &mut Stream<'_>) -> Scanned<Pattern> {
    joined(input, "alternatives", "|", |input| joined(input, "patterns", "&", prefixed, Pattern::and), Pattern::or)
}

fn prefixed(input: &mut Stream<'_>) -> Scanned<Pattern> {
    nested(input, |input| {
        let (opening, inner) = (open(input), |input: &mut Stream<'_>| only(input, "pattern", prefixed));
        let pattern = if takes_word(input, "not")? {
            Pattern::negation(inner(input)?)
        } else if takes_word(input, "force")? {
            Pattern::force(inner(input)?)
        } else if takes_word(input, "view")? {
            let name = expect(input, "the name of the view", name)?;
            expect(input, "`:` and the type of the view's result", colon)?;
            let result = only(input, "type", ty)?;
            expect_symbol(input, "=")?;
            Pattern::view(name, result, inner(input)?)
        } else {
            return with_span(input, opening);
        };
        close(input, opening, pattern)
    })
}

fn with_span(input: &mut Stream<'_>, opening: Opening) -> Scanned<Pattern> {
    let mut pattern = match takes(input, "(")? {
        true => group_or_tuple(input, opening, pattern, Pattern::tuple)?,
        false => atom(input).and_then(|atom| close(input, opening, atom))?,
    };
    let start = offset(input);
    match caller_span(input)?.and_then(|span| pattern.span_mut().replace(span)) {
        Some(_) => Err(fault_since(input, start, "this pattern has a span already")),
        None => Ok(pattern),
    }
}

fn atom(input: &mut Stream<'_>) -> Scanned<Pattern> {
    if IN_PATTERNS.contains(&next_word(input)) {
        keyword(input)
    } else if takes(input, "[")? {
        array(input)
    } else {
        expect(input, "a pattern", alt((constructor, |input: &mut Stream<'_>| record(input, None), text, numeric)))
    }
}

fn keyword(input: &mut Stream<'_>) -> Scanned<Pattern> {
    if next_word(input) == "given" {
        return Err(unexpected(input, "a pattern", "; it must come before the first arm"));
    }
    Ok(match word(input)? {
        "_" => Pattern::ANY,
        "var" => Pattern::variable(expect(input, "the name of a variable", name)?),
        "is" => {
            let ty = expect(input, "the name of a type", name)?.into();
            if input.starts_with('<') {
                return Err(unexpected(input, "no type arguments", "; `is` ignores them"));
            }
            Pattern::Is { ty, args: positional(input)?, fields: opt(by_name).parse_next(input)?, span: None }
        }
        kind => {
            expect_symbol(input, "(")?;
            match kind {
                "or" => Pattern::or(list(input, "alternatives", ")", pattern)?),
                "and" => Pattern::and(list(input, "patterns", ")", pattern)?),
                "range" => expect_symbol(input, ")").map(|()| Pattern::range(None, None))?,
                _ => expect_symbol(input, ")").map(|()| Pattern::float_range(None, None))?,
            }
        }
    })
}

/// Also a record, if it starts with its type.
fn constructor(input: &mut Stream<'_>) -> Scanned<Pattern> {
    let first = name(input)?;
    let (ty, name) = match takes(input, "::")? {
        true if input.starts_with('{') => return record(input, Some(first.into())),
        true => (Some(first.into()), expect(input, "a constructor, or `{` and fields", name)?),
        false => (None, first),
    };
    Ok(Pattern::Constructor { name, args: positional(input)?, fields: opt(by_name).parse_next(input)?, ty, span: None })
}

fn record(input: &mut Stream<'_>, ty: Option<Box<str>>) -> Scanned<Pattern> {
    Ok(Pattern::Record { fields: by_name(input)?, ty, span: None })
}

fn positional(input: &mut Stream<'_>) -> Scanned<Vec<Pattern>> {
    if takes(input, "(")? { list(input, "args", ")", pattern) } else { Ok(Vec::new()) }
}

fn by_name(input: &mut Stream<'_>) -> Scanned<Box<NamedPatterns>> {
    symbol("{").parse_next(input)?;
    let mut fields = NamedPatterns::new();
    each_until(input, "}", |input| {
        if input.starts_with("..") {
            return Err(unexpected(input, "the name of a field", "; those left out are wildcards without `..`"));
        }
        let name = expect(input, "the name of a field", name)?;
        expect(input, "`:` and the field's pattern", colon)?;
        let field = pattern(input)?;
        file_under(input, "fields", Subkey::Name(name.as_str().into()));
        fields.push(name, field);
        Ok(())
    })?;
    Ok(Box::new(fields))
}

fn array(input: &mut Stream<'_>) -> Scanned<Pattern> {
    let (mut items, mut rest) = (Vec::new(), None);
    each_until(input, "]", |input| {
        let start = offset(input);
        if opt((symbol(".."), peek(alt((',', ']'))))).parse_next(input)?.is_none() {
            return pattern(input).map(|item| add(input, "items", &mut items, item));
        }
        rest.replace(items.len()).map_or(Ok(()), |_| Err(fault_since(input, start, "an array has only one `..`")))
    })?;
    items.shrink_to_fit();
    Ok(Pattern::Array { items, rest, span: None })
}

fn text(input: &mut Stream<'_>) -> Scanned<Pattern> {
    let value = string(input)?;
    if !takes(input, "+")? {
        return Ok(Pattern::string(value));
    }
    expect_symbol(input, "_").map(|()| Pattern::prefix(value))
}

fn numeric(input: &mut Stream<'_>) -> Scanned<Pattern> {
    use Number::{Float, Integer};
    let start = offset(input);
    Ok(match numbers(input)? {
        Numbers::One(Integer(value)) => Pattern::integer(value),
        Numbers::One(Float(value)) => Pattern::float(value),
        Numbers::Range(Some(Integer(min)), Some(Integer(max))) => Pattern::range(Some(min), Some(max)),
        Numbers::Range(Some(Integer(min)), None) => Pattern::range(Some(min), None),
        Numbers::Range(None, Some(Integer(max))) => Pattern::range(None, Some(max)),
        Numbers::Range(Some(Float(min)), Some(Float(max))) => Pattern::float_range(Some(min), Some(max)),
        Numbers::Range(Some(Float(min)), None) => Pattern::float_range(Some(min), None),
        Numbers::Range(None, Some(Float(max))) => Pattern::float_range(None, Some(max)),
        Numbers::Range(None, None) => {
            return Err(fault_since(input, start, "`..` stands only among an array's items; write `_` for each field"));
        }
        Numbers::Range(..) => return Err(fault_since(input, start, "one end is an integer, and the other a float")),
    })
}
