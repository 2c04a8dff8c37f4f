//! A JSON document as one flat list of tokens.
//!
//! serde's tagged enums would buffer every node, stop at the first fault and forget where it was.
//! The tape is filled by serde_json in one pass, and then read in any order.

use std::fmt;

use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::syntax::{Bounds, Code, Fault, Text};

/// How many tokens are read between two looks at whether the answer is still wanted.
const TOKENS_PER_LOOK: usize = 1 << 14;

#[derive(Clone, Copy, Debug)]
enum Token {
    Null,
    Bool(bool),
    /// A number in a place where the contract has none.
    StrayNumber,
    /// A number as written, by its bytes in the source.
    Digits(u32, u32),
    Borrowed(u32, u32),
    /// A string with escapes, by its bytes in `unescaped`.
    Unescaped(u32, u32),
    /// Its contents run up to the token at this index.
    Array(u32),
    Object(u32),
}

pub struct Tape<'a> {
    source: &'a str,
    tokens: Vec<Token>,
    unescaped: String,
    /// Whether any object has a `span`. If none does, none is searched for one.
    has_spans: bool,
    is_cancelled: &'a dyn Fn() -> bool,
    stop: Option<Stop>,
}

/// What serde_json's error cannot tell.
enum Stop {
    TooDeep,
    Cancelled,
    /// The string at this offset has a bad escape.
    BadString(usize),
}

/// A value on the tape.
#[derive(Clone, Copy)]
pub struct Json<'t> {
    tape: &'t Tape<'t>,
    at: usize,
}

impl<'a> Tape<'a> {
    pub fn parse(text: &'a Text<'_>, bounds: Bounds<'a>) -> Result<Self, Fault> {
        let source = &*text.content;
        if u32::try_from(source.len()).is_err() {
            return Err(Fault::whole(Code::BodyTooLarge, "the body is larger than 4 GiB"));
        }
        // A token and what follows it take two bytes at least, so the tape is never moved.
        let tokens = Vec::with_capacity(source.len() / 2 + 1);
        let Bounds { max_nesting, is_cancelled, .. } = bounds;
        let mut tape = Self { source, tokens, unescaped: String::new(), has_spans: false, is_cancelled, stop: None };
        let mut reader = serde_json::Deserializer::from_str(source);
        reader.disable_recursion_limit();
        // A nested pattern takes an object and an array; the request around it takes a few more.
        let seed = Seed { tape: &mut tape, room: 2 * max_nesting + 12, field_names: false };
        let Err(error) = seed.deserialize(&mut reader).and_then(|()| reader.end()) else {
            return Ok(tape);
        };
        Err(match tape.stop {
            Some(Stop::TooDeep) => Fault::too_deep(text.span_at(offset_of(&error, source)), max_nesting),
            Some(Stop::Cancelled) => Fault::cancelled(),
            Some(Stop::BadString(start)) => {
                let own = String::deserialize(&mut serde_json::Deserializer::from_str(&source[start..])).err();
                not_json(text, start, &own.unwrap_or(error))
            }
            None => not_json(text, 0, &error),
        })
    }

    pub fn root(&self) -> Json<'_> {
        Json { tape: self, at: 0 }
    }

    fn bounds_of(&self, part: &str) -> (u32, u32) {
        let start = part.as_ptr().addr() - self.source.as_ptr().addr();
        (start as u32, (start + part.len()) as u32)
    }

    #[inline]
    fn text_at(&self, at: usize) -> Option<&str> {
        match self.tokens[at] {
            Token::Borrowed(start, end) => Some(&self.source[start as usize..end as usize]),
            Token::Unescaped(start, end) => Some(&self.unescaped[start as usize..end as usize]),
            _ => None,
        }
    }
}

fn offset_of(error: &serde_json::Error, source: &str) -> usize {
    let line_start: usize = source.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    line_start + error.column().saturating_sub(1)
}

/// The fault for an `error` in reading `text` from the offset `start`.
fn not_json(text: &Text<'_>, start: usize, error: &serde_json::Error) -> Fault {
    let offset = start + offset_of(error, &text.content[start..]);
    let message = error.to_string();
    let reason = message.rsplit_once(" at line ").map_or(&*message, |(reason, _)| reason);
    // serde_json has two messages for a lone surrogate, and gives them once it has read past the escape.
    let before = text.content.as_bytes().get(..offset).filter(|_| reason.ends_with("hex escape"));
    match before.and_then(|before| before.windows(3).rposition(|bytes| bytes.eq_ignore_ascii_case(br"\ud"))) {
        Some(escape) => Fault::new(Code::Syntax, text.span_at(escape), "not JSON: this escape is a lone surrogate"),
        None => Fault::new(Code::Syntax, text.span_at(offset), format!("not JSON: {reason}")),
    }
}

impl<'t> Json<'t> {
    fn token(self) -> Token {
        self.tape.tokens[self.at]
    }

    fn end(self) -> usize {
        match self.token() {
            Token::Array(end) | Token::Object(end) => end as usize,
            _ => self.at + 1,
        }
    }

    #[inline]
    fn contents(self) -> impl Iterator<Item = Json<'t>> + Clone {
        let (mut next, end) = (Json { at: self.at + 1, ..self }, self.end());
        std::iter::from_fn(move || {
            let value = (next.at < end).then_some(next)?;
            next.at = value.end();
            Some(value)
        })
    }

    /// How many tokens it takes.
    pub fn size(self) -> usize {
        self.end() - self.at
    }

    pub fn is_null(self) -> bool {
        matches!(self.token(), Token::Null)
    }

    pub fn as_bool(self) -> Option<bool> {
        if let Token::Bool(value) = self.token() { Some(value) } else { None }
    }

    /// The exact text of a number.
    pub fn as_digits(self) -> Option<&'t str> {
        let Token::Digits(start, end) = self.token() else { return None };
        Some(&self.tape.source[start as usize..end as usize])
    }

    pub fn as_str(self) -> Option<&'t str> {
        self.tape.text_at(self.at)
    }

    pub fn as_array(self) -> Option<impl Iterator<Item = Json<'t>> + Clone> {
        matches!(self.token(), Token::Array(_)).then(|| self.contents())
    }

    pub fn as_object(self) -> Option<impl Iterator<Item = (&'t str, Json<'t>)>> {
        let mut contents = matches!(self.token(), Token::Object(_)).then(|| self.contents())?;
        Some(std::iter::from_fn(move || Some((contents.next()?.as_str()?, contents.next()?))))
    }

    /// The `span` of an object, unless that is absent or null.
    pub fn span(self) -> Option<Self> {
        if !self.tape.has_spans {
            return None;
        }
        let (_, span) = self.as_object()?.find(|(key, _)| *key == "span")?;
        Some(span).filter(|span| !span.is_null())
    }

    /// What kind of value this is, for a message.
    pub fn kind(self) -> &'static str {
        match self.token() {
            Token::Null => "null",
            Token::Bool(_) => "a boolean",
            Token::StrayNumber | Token::Digits(..) => "a number",
            Token::Borrowed(..) | Token::Unescaped(..) => "a string",
            Token::Array(_) => "an array",
            Token::Object(_) => "an object",
        }
    }
}

struct Seed<'s, 'a> {
    tape: &'s mut Tape<'a>,
    /// How many more levels may open.
    room: usize,
    /// Whether this value, if an object, is keyed by users' field names and not by the contract's.
    field_names: bool,
}

impl<'a> Seed<'_, 'a> {
    #[inline]
    fn push<E: Error>(&mut self, token: Token) -> Result<(), E> {
        self.tape.tokens.push(token);
        if self.tape.tokens.len().is_multiple_of(TOKENS_PER_LOOK) && (self.tape.is_cancelled)() {
            return Err(self.stop(Stop::Cancelled));
        }
        Ok(())
    }

    #[cold]
    fn stop<E: Error>(&mut self, stop: Stop) -> E {
        self.tape.stop.get_or_insert(stop);
        E::custom("stopped")
    }

    fn open<E: Error>(&mut self) -> Result<usize, E> {
        if self.room == 0 {
            return Err(self.stop(Stop::TooDeep));
        }
        self.push(Token::Null)?;
        Ok(self.tape.tokens.len() - 1)
    }

    fn inner(&mut self, field_names: bool) -> Seed<'_, 'a> {
        Seed { tape: self.tape, room: self.room - 1, field_names }
    }

    /// Keeps a number's own digits, which serde_json may round.
    fn exact<E: Error>(&mut self, raw: &'a RawValue) -> Result<(), E> {
        let (start, end) = self.tape.bounds_of(raw.get());
        let next = self.tape.tokens.len() as u32 + 1;
        match raw.get().as_bytes().first() {
            Some(b'-' | b'0'..=b'9') => self.push(Token::Digits(start, end)),
            Some(b'[') => self.push(Token::Array(next)),
            Some(b'{') => self.push(Token::Object(next)),
            _ => self.inner(false).deserialize(raw).map_err(|_| self.stop(Stop::BadString(start as usize))),
        }
    }
}

impl<'a> DeserializeSeed<'a> for Seed<'_, 'a> {
    type Value = ();

    fn deserialize<D: Deserializer<'a>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'a> Visitor<'a> for Seed<'_, 'a> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("JSON")
    }

    fn visit_unit<E: Error>(mut self) -> Result<(), E> {
        self.push(Token::Null)
    }

    fn visit_bool<E: Error>(mut self, value: bool) -> Result<(), E> {
        self.push(Token::Bool(value))
    }

    fn visit_u64<E: Error>(mut self, _: u64) -> Result<(), E> {
        self.push(Token::StrayNumber)
    }

    fn visit_i64<E: Error>(mut self, _: i64) -> Result<(), E> {
        self.push(Token::StrayNumber)
    }

    fn visit_f64<E: Error>(mut self, _: f64) -> Result<(), E> {
        self.push(Token::StrayNumber)
    }

    fn visit_borrowed_str<E: Error>(mut self, value: &'a str) -> Result<(), E> {
        let (start, end) = self.tape.bounds_of(value);
        self.push(Token::Borrowed(start, end))
    }

    fn visit_str<E: Error>(mut self, value: &str) -> Result<(), E> {
        let start = self.tape.unescaped.len();
        self.tape.unescaped.push_str(value);
        self.push(Token::Unescaped(start as u32, (start + value.len()) as u32))
    }

    fn visit_seq<A: SeqAccess<'a>>(mut self, mut items: A) -> Result<(), A::Error> {
        let start = self.open()?;
        while items.next_element_seed(self.inner(false))?.is_some() {}
        self.tape.tokens[start] = Token::Array(self.tape.tokens.len() as u32);
        Ok(())
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut entries: A) -> Result<(), A::Error> {
        let start = self.open()?;
        while entries.next_key_seed(self.inner(false))?.is_some() {
            match self.tape.text_at(self.tape.tokens.len() - 1).filter(|_| !self.field_names) {
                Some(
                    "value" | "min" | "max" | "length" | "rest" | "depth" | "steps" | "missing" | "line" | "column"
                    | "end_line" | "end_column",
                ) => {
                    self.exact(entries.next_value()?)?;
                }
                key => {
                    let (field_names, is_span) = (key == Some("fields"), key == Some("span"));
                    self.tape.has_spans |= is_span;
                    entries.next_value_seed(self.inner(field_names))?;
                }
            }
        }
        self.tape.tokens[start] = Token::Object(self.tape.tokens.len() as u32);
        Ok(())
    }
}
