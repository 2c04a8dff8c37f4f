//! Spaces, symbols and words. Each token takes the spaces and comments after it.

use winnow::Parser;
use winnow::combinator::{alt, not, opt, repeat, terminated};
use winnow::stream::Stream as _;
use winnow::token::{literal, one_of, take_till, take_until, take_while};

use super::scanner::{Scanned, Stream, Stumble, fault_between, offset};
use crate::syntax::notation::words::{continues_word, starts_word};
use crate::syntax::{Code, quoted};

/// A byte order mark is left inside where files were joined.
pub fn blanks(input: &mut Stream<'_>) -> Scanned<()> {
    // Most tokens touch the next one.
    if input.starts_with(|c: char| c.is_ascii_graphic() && c != '/') {
        return Ok(());
    }
    let spaces = take_while(1.., |c: char| c.is_whitespace() || c == '\u{FEFF}').void();
    let line_comment = ("//", take_till(0.., ['\n', '\r'])).void();
    repeat(0.., alt((spaces, line_comment, block_comment))).parse_next(input)
}

fn block_comment(input: &mut Stream<'_>) -> Scanned<()> {
    let start = offset(input);
    literal("/*").parse_next(input).map_err(|_: Stumble| Stumble::Absent)?;
    let rest: Scanned<_> = (take_until(0.., "*/"), "*/").void().parse_next(input);
    rest.map_err(|_| fault_between(input, start, start + 2, Code::Syntax, "this comment does not end"))
}

pub fn token<'t, T>(mut parser: impl Parser<Stream<'t>, T, Stumble>) -> impl Parser<Stream<'t>, T, Stumble> {
    move |input: &mut Stream<'t>| {
        let start = offset(input);
        let value = parser.parse_next(input)?;
        input.state.token_end = offset(input);
        check_encoding(input, start, offset(input))?;
        blanks(input).map(|()| value)
    }
}

/// In a comment, it does not matter what a byte that is not UTF-8 stands for.
fn check_encoding(input: &Stream<'_>, start: usize, end: usize) -> Scanned<()> {
    let text = input.state.text;
    match text.latin1_from.and_then(|_| text.content[start..end].find(|c: char| !c.is_ascii())) {
        Some(at) => {
            let message = "this byte is not UTF-8; save the file as UTF-8 or name its charset";
            Err(fault_between(input, start + at, start + at, Code::Encoding, message))
        }
        None => Ok(()),
    }
}

pub fn symbol<'t>(text: &'static str) -> impl Parser<Stream<'t>, (), Stumble> {
    token(literal(text).void())
}

/// Takes the symbol `text`, if it is next.
pub fn takes(input: &mut Stream<'_>, text: &'static str) -> Scanned<bool> {
    if input.starts_with(text) { symbol(text).parse_next(input).map(|()| true) } else { Ok(false) }
}

/// Takes the keyword `text`, if it is the next word.
pub fn takes_word(input: &mut Stream<'_>, text: &'static str) -> Scanned<bool> {
    Ok(input.starts_with(text) && next_word(input) == text && takes(input, text)?)
}

/// The colon after a name, which is not half of a `::`.
pub fn colon(input: &mut Stream<'_>) -> Scanned<()> {
    token(terminated(':', not(':')).void()).parse_next(input)
}

fn letters<'t>(input: &mut Stream<'t>) -> Scanned<&'t str> {
    let further = repeat::<_, _, (), _, _>(0.., ('.', take_while(1.., continues_word)));
    (one_of(starts_word), take_while(0.., continues_word), further).take().parse_next(input)
}

pub fn word<'t>(input: &mut Stream<'t>) -> Scanned<&'t str> {
    token(letters).parse_next(input)
}

/// It takes nothing, and is empty if no word is next.
pub fn next_word<'t>(input: &mut Stream<'t>) -> &'t str {
    let start = input.checkpoint();
    let word = letters(input).unwrap_or_default();
    input.reset(&start);
    word
}

/// Makes it a fault if `parser` does not find `what`.
pub fn expect<'t, T>(input: &mut Stream<'t>, what: &str, parser: impl Parser<Stream<'t>, T, Stumble>) -> Scanned<T> {
    opt(parser).parse_next(input)?.ok_or_else(|| unexpected(input, what, ""))
}

pub fn expect_symbol(input: &mut Stream<'_>, text: &'static str) -> Scanned<()> {
    if takes(input, text)? { Ok(()) } else { Err(unexpected(input, &format!("`{text}`"), "")) }
}

/// The fault of finding the next token in place of `what`.
pub fn unexpected(input: &mut Stream<'_>, what: &str, hint: &str) -> Stumble {
    let (start, word) = (offset(input), next_word(input));
    let (found, length) = match input.input.chars().next() {
        None => {
            // The end itself may be lines below, after comments.
            let end = input.state.token_end;
            return fault_between(input, end, end, Code::Syntax, format!("expected {what} after this{hint}"));
        }
        Some(_) if !word.is_empty() => (quoted(word), word.len()),
        Some(c) if c.is_ascii_graphic() => (format!("`{c}`"), 1),
        Some(c @ ('‘' | '’' | '“' | '”')) => {
            (format!("the curly quote `{c}`, where only straight ones do"), c.len_utf8())
        }
        Some(c) => (format!("the character U+{:04X}", u32::from(c)), c.len_utf8()),
    };
    let message = format!("expected {what}, found {found}{hint}");
    let encoding = check_encoding(input, start, start + length).err();
    encoding.unwrap_or_else(|| fault_between(input, start, start + length, Code::Syntax, message))
}
