//! The way to a part of a request, from which its location is made.

use super::{Location, Pointer, Span};
use crate::syntax::{CallerSpan, Slot};

/// The bytes of a fault's pointer. A longer one stops at the nearest part around the fault that fits.
const MAX_POINTER: usize = 64 << 10;

impl From<&Path<'_>> for Location {
    fn from(path: &Path<'_>) -> Self {
        path.within(usize::MAX)
    }
}

/// What can tell where a fault is.
pub(crate) trait Locate {
    fn locate(self) -> Location;
}

impl Locate for Location {
    fn locate(self) -> Location {
        self
    }
}

impl Locate for Span {
    fn locate(self) -> Location {
        self.into()
    }
}

impl Locate for &Path<'_> {
    fn locate(self) -> Location {
        self.within(MAX_POINTER)
    }
}

/// The way from the top of a request to one of its parts. It lives on the stack, and costs nothing
/// until a fault needs it spelt out.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Path<'a> {
    Root,
    Key(&'a Path<'a>, &'a str),
    Index(&'a Path<'a>, usize),
    Slot(&'a Path<'a>, Slot<'a>),
    /// The same part, to which the caller gave a span.
    Spanned(&'a Path<'a>, &'a CallerSpan),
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

    /// The same part, with its span if it has one.
    pub fn at(&'a self, span: Option<&'a CallerSpan>) -> Self {
        span.map_or(*self, |span| Self::Spanned(self, span))
    }

    fn nearest_span(&self) -> Option<&'a CallerSpan> {
        let mut path = self;
        loop {
            path = match *path {
                Self::Root => return None,
                Self::Spanned(_, span) => return Some(span),
                Self::Key(parent, _) | Self::Index(parent, _) | Self::Slot(parent, _) => parent,
            };
        }
    }

    /// The pointer, with as many of its keys as fit in `limit` bytes.
    fn within(&self, limit: usize) -> Location {
        let mut pointer = String::new();
        self.write(&mut pointer, limit);
        Location::Pointer(Pointer { pointer, span: self.nearest_span().cloned().map(Box::new) })
    }

    /// Gives `None` if a key was left out.
    fn write(&self, out: &mut String, limit: usize) -> Option<()> {
        match *self {
            Self::Root => Some(()),
            Self::Spanned(part, _) => part.write(out, limit),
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
