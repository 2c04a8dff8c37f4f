//! What is wrong with an input, and where.

use std::fmt::Write;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Slot;

/// A stretch of text. Lines and columns count from 1, columns in characters, and the end is the
/// position just after the last character.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Span {
    /// The first line.
    pub line: u32,
    /// The column of the first character.
    pub column: u32,
    /// The last line.
    pub end_line: u32,
    /// The column just after the last character.
    pub end_column: u32,
}

/// A part of a JSON request.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Pointer {
    /// A JSON Pointer (RFC 6901). The empty one is the whole request.
    pub pointer: String,
}

/// A place in the input.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Location {
    /// A part of a JSON request.
    Pointer(Pointer),
    /// A stretch of source, or of text that is not JSON.
    Span(Span),
}

impl From<Span> for Location {
    fn from(span: Span) -> Self {
        Self::Span(span)
    }
}

impl From<&Path<'_>> for Location {
    fn from(path: &Path<'_>) -> Self {
        let mut pointer = String::new();
        path.write(&mut pointer);
        Self::Pointer(Pointer { pointer })
    }
}

/// The way from the top of a request to one of its parts. It lives on the stack, and costs nothing
/// until a fault needs it spelt out.
#[derive(Clone, Copy, Debug)]
pub enum Path<'a> {
    Root,
    Key(&'a Path<'a>, &'a str),
    Index(&'a Path<'a>, usize),
    Slot(&'a Path<'a>, Slot<'a>),
}

impl<'a> Path<'a> {
    pub fn key(&'a self, key: &'a str) -> Self {
        Self::Key(self, key)
    }

    pub fn index(&'a self, index: usize) -> Self {
        Self::Index(self, index)
    }

    pub fn slot(&'a self, slot: Slot<'a>) -> Self {
        Self::Slot(self, slot)
    }

    /// `key`, then the item at `index` in the array under it.
    pub fn item(&'a self, key: &'static str, index: usize) -> Self {
        self.slot(Slot::Item(key, index))
    }

    fn write(&self, out: &mut String) {
        match *self {
            Self::Root => {}
            Self::Key(parent, key) | Self::Slot(parent, Slot::Only(key)) => {
                parent.write(out);
                out.push('/');
                out.push_str(&key.replace('~', "~0").replace('/', "~1"));
            }
            Self::Index(parent, index) => {
                parent.write(out);
                let _ = write!(out, "/{index}");
            }
            Self::Slot(parent, Slot::Item(key, index)) => parent.key(key).index(index).write(out),
            Self::Slot(parent, Slot::Field(name)) => parent.key("fields").key(name).write(out),
        }
    }
}

/// The kinds of fault. Each has one stable name and one HTTP status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    Encoding,
    Syntax,
    InvalidQuery,
    UnknownField,
    MissingField,
    DuplicateField,
    InvalidValue,
    DuplicateName,
    UnknownType,
    UnknownVariable,
    UnknownConstructor,
    AmbiguousName,
    WrongArity,
    TypeMismatch,
    AliasCycle,
    TooDeep,
    BodyTooLarge,
    AnswerTooLarge,
    NotFound,
    MethodNotAllowed,
    Timeout,
    Overloaded,
    EngineDown,
    Internal,
}

impl Code {
    pub fn name_and_status(self) -> (&'static str, u16) {
        match self {
            Self::Encoding => ("encoding", 400),
            Self::Syntax => ("syntax", 400),
            Self::InvalidQuery => ("invalid_query", 400),
            Self::UnknownField => ("unknown_field", 422),
            Self::MissingField => ("missing_field", 422),
            Self::DuplicateField => ("duplicate_field", 422),
            Self::InvalidValue => ("invalid_value", 422),
            Self::DuplicateName => ("duplicate_name", 422),
            Self::UnknownType => ("unknown_type", 422),
            Self::UnknownVariable => ("unknown_variable", 422),
            Self::UnknownConstructor => ("unknown_constructor", 422),
            Self::AmbiguousName => ("ambiguous_name", 422),
            Self::WrongArity => ("wrong_arity", 422),
            Self::TypeMismatch => ("type_mismatch", 422),
            Self::AliasCycle => ("alias_cycle", 422),
            Self::TooDeep => ("too_deep", 422),
            Self::BodyTooLarge => ("body_too_large", 413),
            Self::AnswerTooLarge => ("answer_too_large", 413),
            Self::NotFound => ("not_found", 404),
            Self::MethodNotAllowed => ("method_not_allowed", 405),
            Self::Timeout => ("timeout", 408),
            Self::Overloaded => ("overloaded", 503),
            Self::EngineDown => ("engine_down", 503),
            Self::Internal => ("internal", 500),
        }
    }
}

/// One thing that is wrong with an input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub code: Code,
    pub message: String,
    pub location: Location,
}

impl Fault {
    pub fn new(code: Code, location: impl Into<Location>, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), location: location.into() }
    }

    /// A fault of the request as a whole.
    pub fn whole(code: Code, message: impl Into<String>) -> Self {
        Self::new(code, &Path::Root, message)
    }

    /// The refusal of patterns, types or expressions nested more than `limit` deep.
    pub fn too_deep(location: impl Into<Location>, limit: usize) -> Self {
        Self::new(Code::TooDeep, location, format!("nested deeper than the limit of {limit} (--max-nesting)"))
    }
}

/// The faults found so far. Only the first few are kept, so that junk costs little.
#[derive(Clone, Debug, Default)]
pub struct Faults(Vec<Fault>);

impl Faults {
    const KEPT: usize = 100;

    /// Records a fault. `message` runs only if the fault is kept, since suggestions are costly.
    pub fn add(&mut self, code: Code, location: impl Into<Location>, message: impl FnOnce() -> String) {
        if !self.is_full() {
            self.0.push(Fault::new(code, location, message()));
        }
    }

    pub fn extend(&mut self, faults: impl IntoIterator<Item = Fault>) {
        let room = Self::KEPT - self.0.len();
        self.0.extend(faults.into_iter().take(room));
    }

    pub fn contains(&self, fault: &Fault) -> bool {
        self.0.contains(fault)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.0.len() >= Self::KEPT
    }

    /// `value`, unless there are faults.
    pub fn or<T>(self, value: T) -> Result<T, Self> {
        if self.is_empty() { Ok(value) } else { Err(self) }
    }
}

impl From<Fault> for Faults {
    fn from(fault: Fault) -> Self {
        Self(vec![fault])
    }
}

impl IntoIterator for Faults {
    type Item = Fault;
    type IntoIter = std::vec::IntoIter<Fault>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

/// A user's name as a message shows it: in backquotes, shortened, with control characters escaped.
pub fn quoted(name: &str) -> String {
    const SHOWN: usize = 80;
    let mut out = String::from("`");
    for c in name.chars().take(SHOWN) {
        if c.is_control() { out.extend(c.escape_default()) } else { out.push(c) }
    }
    if name.chars().nth(SHOWN).is_some() {
        out.push('…');
    }
    out + "`"
}

/// "; did you mean `x`?" for the candidate nearest to a misspelt `name`, or nothing.
pub fn suggestion<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    // Edit distance is quadratic, so both the names and their number are bounded.
    const LONGEST: usize = 64;
    const COMPARED: usize = 20_000;
    if name.len() > LONGEST {
        return String::new();
    }
    let tolerance = (name.chars().count() / 3).max(1);
    let lowered = name.to_lowercase();
    candidates
        .into_iter()
        .take(COMPARED)
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= tolerance)
        .map(|candidate| (strsim::osa_distance(&lowered, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= tolerance)
        .min()
        .map_or_else(String::new, |(_, nearest)| format!("; did you mean {}?", quoted(nearest)))
}
