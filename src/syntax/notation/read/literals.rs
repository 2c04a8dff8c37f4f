//! Names, strings, numbers, ranges and spans.

use winnow::Parser;
use winnow::ascii::digit1;
use winnow::combinator::{alt, delimited, opt, preceded, repeat, separated_pair, terminated};
use winnow::stream::AsChar;
use winnow::token::{any, one_of, take_till, take_while};

use super::scanner::{Scanned, Stream, Stumble, fault_between, fault_since, offset};
use super::tokens::{colon, expect, takes, token, word};
use crate::syntax::{CallerSpan, Code, Integer};

pub fn name(input: &mut Stream<'_>) -> Scanned<String> {
    alt((word.map(String::from), token(between('`')))).parse_next(input)
}

/// A name with a colon after it, if one is next.
pub fn label(input: &mut Stream<'_>) -> Scanned<Option<String>> {
    opt(terminated(name, colon)).parse_next(input)
}

pub fn variable(input: &mut Stream<'_>) -> Scanned<String> {
    let quote: Scanned<char> = '\''.parse_next(input);
    quote.and_then(|_| expect(input, "the name of a type variable", name))
}

pub fn string(input: &mut Stream<'_>) -> Scanned<String> {
    token(between('"')).parse_next(input)
}

/// The text between two `mark`s. It stays on one line, so that it is the same however the file's lines end.
fn between<'t>(mark: char) -> impl Parser<Stream<'t>, String, Stumble> {
    move |input: &mut Stream<'t>| {
        let start = offset(input);
        let piece = alt((take_till(1.., [mark, '\\', '\n', '\r']).map(String::from), escape.map(String::from)));
        let pieces = repeat(0.., piece).fold(String::new, |text, piece: String| text + &piece);
        let (text, end) = preceded(mark, (pieces, opt(mark))).parse_next(input)?;
        let unclosed = || format!("this {mark} is not closed on its line");
        end.map(|_| text).ok_or_else(|| fault_between(input, start, offset(input), Code::Syntax, unclosed()))
    }
}

fn escape(input: &mut Stream<'_>) -> Scanned<char> {
    let start = offset(input);
    let code_point = delimited("u{", take_while(1..=6, AsChar::is_hex_digit), '}')
        .verify_map(|digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?));
    let letter = any.verify_map(|c| match c {
        'n' => Some('\n'),
        'r' => Some('\r'),
        't' => Some('\t'),
        '0' => Some('\0'),
        '\\' | '"' | '\'' | '`' => Some(c),
        _ => None,
    });
    preceded('\\', opt(alt((code_point, letter)))).parse_next(input).and_then(|found: Option<char>| {
        let message = r"unknown escape; write \n, \r, \t, \0, \u{1F600}, or a backslash before itself or a quote";
        found.ok_or_else(|| fault_between(input, start, start, Code::Syntax, message))
    })
}

pub enum Number {
    Integer(Integer),
    Float(f64),
}

pub fn number(input: &mut Stream<'_>) -> Scanned<Number> {
    let start = offset(input);
    let digits = || (one_of(AsChar::is_dec_digit), take_while(0.., ('0'..='9', '_')));
    let hexadecimal = ("0x", take_while(1.., (AsChar::is_hex_digit, '_'))).void();
    let decimal = (digits(), opt(('.', digits())), opt((one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1))).void();
    let text = token((opt('-'), alt((hexadecimal, decimal))).take()).parse_next(input)?.replace('_', "");
    let (number, what) = match text.split_once("0x") {
        Some((sign, digits)) => {
            let magnitude = u128::from_str_radix(digits, 16).ok();
            (magnitude.and_then(|it| Integer::parse(&format!("{sign}{it}"))).map(Number::Integer), "an integer")
        }
        None if text.contains(['.', 'e', 'E']) => {
            (text.parse().ok().filter(|value: &f64| value.is_finite()).map(Number::Float), "a float")
        }
        None => (Integer::parse(&text).map(Number::Integer), "an integer"),
    };
    let end = input.state.token_end;
    number.ok_or_else(|| fault_between(input, start, end, Code::InvalidValue, format!("this is too large for {what}")))
}

pub fn integer(input: &mut Stream<'_>) -> Scanned<Integer> {
    number.verify_map(|number| if let Number::Integer(value) = number { Some(value) } else { None }).parse_next(input)
}

pub fn count(input: &mut Stream<'_>) -> Scanned<u64> {
    // A count too large to hold is above every ceiling anyway.
    let whole = integer.verify_map(|value| Some(u64::try_from(value.to_u128()?).unwrap_or(u64::MAX)));
    expect(input, "a whole number from 0", whole)
}

fn character(input: &mut Stream<'_>) -> Scanned<Number> {
    let start = offset(input);
    let text = token(between('\'')).parse_next(input)?;
    let only = text.parse::<char>().map_err(|_| fault_since(input, start, "a string needs double quotes"))?;
    Ok(Number::Integer(only.into()))
}

pub enum Numbers {
    One(Number),
    Range(Option<Number>, Option<Number>),
}

/// A number or a character, or a range of them.
pub fn numbers(input: &mut Stream<'_>) -> Scanned<Numbers> {
    let (start, end) = (offset(input), || alt((number, character)));
    let min = opt(end()).parse_next(input)?;
    if takes(input, "..=")? {
        return Ok(Numbers::Range(min, Some(expect(input, "the end of the range", end())?)));
    }
    if !takes(input, "..")? {
        return min.map(Numbers::One).ok_or(Stumble::Absent);
    }
    match opt(end()).parse_next(input)? {
        Some(_) => Err(fault_since(input, start, "a range includes its end, and says so with `..=`")),
        None => Ok(Numbers::Range(min, None)),
    }
}

/// `@"file":line:column-line:column`. It has no spaces, so that a negative number may follow it.
pub fn caller_span(input: &mut Stream<'_>) -> Scanned<Option<Box<CallerSpan>>> {
    if !takes(input, "@")? {
        return Ok(None);
    }
    let position = || digit1.verify_map(|digits: &str| digits.parse::<u32>().ok());
    let half = || alt((position().map(Some), '_'.value(None)));
    let file = opt(terminated(between('"'), ':'));
    let end = opt(preceded('-', separated_pair(half(), ':', half())));
    let span = token((file, separated_pair(position(), ':', position()), end));
    let (file, (line, column), end) = expect(input, r#"a span such as 3:1 or "file":3:1-4:9"#, span)?;
    let (end_line, end_column) = end.unwrap_or_default();
    Ok(Some(Box::new(CallerSpan { file, line, column, end_line, end_column })))
}
