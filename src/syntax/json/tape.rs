//! A JSON document as one flat list of tokens.
//!
//! serde's tagged enums would buffer every node, stop at the first fault and forget where it was.
//! The tape is filled by serde_json in one pass, and then read in any order.

use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::syntax::{Code, Fault, Text};

#[derive(Clone, Copy, Debug)]
enum Token {
    Null,
    Bool(bool),
    /// A number that fits `u64`, in two halves so that tokens stay at twelve bytes.
    Count(u32, u32),
    /// Any other number, in a place where only counts are allowed.
    OtherNumber,
    /// A number as written, by its bytes in the source.
    Digits(u32, u32),
    Borrowed(u32, u32),
    /// A string with escapes, by its index in `unescaped`.
    Unescaped(u32),
    /// Its contents run up to the token at this index.
    Array(u32),
    Object(u32),
}

pub struct Tape<'a> {
    source: &'a str,
    tokens: Vec<Token>,
    unescaped: Vec<String>,
    too_deep: bool,
}

/// A value on the tape.
#[derive(Clone, Copy)]
pub struct Json<'t> {
    tape: &'t Tape<'t>,
    at: usize,
}

impl<'a> Tape<'a> {
    pub fn parse(text: &'a Text<'_>, max_nesting: usize) -> Result<Self, Fault> {
        let source = &*text.content;
        if u32::try_from(source.len()).is_err() {
            return Err(Fault::whole(Code::BodyTooLarge, "the body is larger than 4 GiB"));
        }
        let tokens = Vec::with_capacity(source.len() / 5);
        let mut tape = Self { source, tokens, unescaped: Vec::new(), too_deep: false };
        let mut reader = serde_json::Deserializer::from_str(source);
        reader.disable_recursion_limit();
        // A nested pattern takes an object and an array; the request around it takes a few more.
        let seed = Seed { tape: &mut tape, room: 2 * max_nesting + 12, field_names: false };
        let Err(error) = seed.deserialize(&mut reader).and_then(|()| reader.end()) else {
            return Ok(tape);
        };
        let line_start: usize = source.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let span = text.span_at(line_start + error.column().saturating_sub(1));
        if tape.too_deep {
            return Err(Fault::too_deep(span, max_nesting));
        }
        let message = error.to_string();
        let reason = message.rsplit_once(" at line ").map_or(&*message, |(reason, _)| reason);
        Err(Fault::new(Code::Syntax, span, format!("not JSON: {reason}")))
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
            Token::Unescaped(index) => Some(&self.unescaped[index as usize]),
            _ => None,
        }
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

    pub fn is_null(self) -> bool {
        matches!(self.token(), Token::Null)
    }

    pub fn as_bool(self) -> Option<bool> {
        if let Token::Bool(value) = self.token() { Some(value) } else { None }
    }

    pub fn as_count(self) -> Option<u64> {
        if let Token::Count(high, low) = self.token() { Some(u64::from(high) << 32 | u64::from(low)) } else { None }
    }

    /// The exact text of a number under `value`, `min` or `max`.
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

    /// What kind of value this is, for a message.
    pub fn kind(self) -> &'static str {
        match self.token() {
            Token::Null => "null",
            Token::Bool(_) => "a boolean",
            Token::Count(..) | Token::Digits(..) => "a number",
            Token::OtherNumber => "a negative, fractional or huge number",
            Token::Borrowed(..) | Token::Unescaped(_) => "a string",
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
    fn push<E>(self, token: Token) -> Result<(), E> {
        self.tape.tokens.push(token);
        Ok(())
    }

    fn open<E: Error>(&mut self) -> Result<usize, E> {
        if self.room == 0 {
            self.tape.too_deep = true;
            return Err(E::custom("too deep"));
        }
        self.tape.tokens.push(Token::Null);
        Ok(self.tape.tokens.len() - 1)
    }

    fn inner(&mut self, field_names: bool) -> Seed<'_, 'a> {
        Seed { tape: self.tape, room: self.room - 1, field_names }
    }

    /// Keeps a number's own digits, which serde_json would round beyond 64 bits.
    fn exact(mut self, raw: &'a RawValue) -> serde_json::Result<()> {
        let (start, end) = self.tape.bounds_of(raw.get());
        let next = self.tape.tokens.len() as u32 + 1;
        match raw.get().as_bytes().first() {
            Some(b'-' | b'0'..=b'9') => self.push(Token::Digits(start, end)),
            Some(b'[') => self.push(Token::Array(next)),
            Some(b'{') => self.push(Token::Object(next)),
            _ => self.inner(false).deserialize(raw),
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

    fn visit_unit<E>(self) -> Result<(), E> {
        self.push(Token::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<(), E> {
        self.push(Token::Bool(value))
    }

    fn visit_u64<E>(self, value: u64) -> Result<(), E> {
        self.push(Token::Count((value >> 32) as u32, value as u32))
    }

    fn visit_i64<E>(self, _: i64) -> Result<(), E> {
        self.push(Token::OtherNumber)
    }

    /// Languages with one number type may write 5 as 5.0 or 1e6.
    fn visit_f64<E: Error>(self, value: f64) -> Result<(), E> {
        if value >= 0.0 && value.fract() == 0.0 { self.visit_u64(value as u64) } else { self.push(Token::OtherNumber) }
    }

    fn visit_borrowed_str<E>(self, value: &'a str) -> Result<(), E> {
        let (start, end) = self.tape.bounds_of(value);
        self.push(Token::Borrowed(start, end))
    }

    fn visit_str<E>(self, value: &str) -> Result<(), E> {
        let index = self.tape.unescaped.len() as u32;
        self.tape.unescaped.push(value.to_owned());
        self.push(Token::Unescaped(index))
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
                Some("value" | "min" | "max") => {
                    let seed = Seed { tape: self.tape, room: 1, field_names: false };
                    seed.exact(entries.next_value()?).map_err(A::Error::custom)?;
                }
                key => {
                    let field_names = key == Some("fields");
                    entries.next_value_seed(self.inner(field_names))?;
                }
            }
        }
        self.tape.tokens[start] = Token::Object(self.tape.tokens.len() as u32);
        Ok(())
    }
}
