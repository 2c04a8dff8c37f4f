//! Places in the input.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::syntax::Slot;

/// The bytes of a fault's pointer. A longer one stops at the nearest part around the fault that fits.
const MAX_POINTER: usize = 64 << 10;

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

/// A place in the input: a `pointer` into JSON, or else lines and columns of text. These count from 1, columns in
/// characters.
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
        path.within(usize::MAX)
    }
}

/// What can tell where a fault is.
pub trait Place {
    fn locate(self) -> Location;
}

impl Place for Location {
    fn locate(self) -> Location {
        self
    }
}

impl Place for Span {
    fn locate(self) -> Location {
        self.into()
    }
}

impl Place for &Path<'_> {
    fn locate(self) -> Location {
        self.within(MAX_POINTER)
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

    /// The pointer, with as many of its keys as fit in `limit` bytes.
    fn within(&self, limit: usize) -> Location {
        let mut pointer = String::new();
        self.write(&mut pointer, limit);
        Location::Pointer(Pointer { pointer })
    }

    /// Gives `None` if a key was left out.
    fn write(&self, out: &mut String, limit: usize) -> Option<()> {
        match *self {
            Self::Root => Some(()),
            Self::Key(parent, key) | Self::Slot(parent, Slot::Only(key)) => {
                parent.write(out, limit)?;
                push_key(out, key, limit)
            }
            Self::Index(parent, index) => {
                parent.write(out, limit)?;
                push_key(out, &index.to_string(), limit)
            }
            Self::Slot(parent, Slot::Item(key, index)) => parent.key(key).index(index).write(out, limit),
            Self::Slot(parent, Slot::Field(name)) => parent.key("fields").key(name).write(out, limit),
        }
    }
}

fn push_key(pointer: &mut String, key: &str, limit: usize) -> Option<()> {
    // The first test spares a long key the escaping.
    let room = limit - pointer.len();
    let escaped = (key.len() < room).then(|| key.replace('~', "~0").replace('/', "~1"))?;
    (escaped.len() < room).then(|| pointer.extend(["/", &escaped]))
}
