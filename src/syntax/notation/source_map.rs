//! Where each part of a request stands in its text.
//!
//! Later stages name a part by its JSON Pointer, whatever the request was read from. The map has the same keys as
//! the JSON, so a pointer leads to a stretch of text.

use crate::syntax::{Fault, Faults, Location, Span};

/// A part of a request, with the parts inside it.
#[derive(Debug)]
pub struct SourceMap {
    /// The key that holds it in the JSON, and where it is under that key.
    pub(super) label: (&'static str, Subkey),
    span: Span,
    /// In the order of their labels.
    parts: Box<[SourceMap]>,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subkey {
    Only,
    Index(usize),
    Name(Box<str>),
}

impl SourceMap {
    pub(super) fn new(span: Span, mut parts: Vec<Self>) -> Self {
        parts.sort_by(|a, b| a.label.cmp(&b.label));
        Self { label: ("", Subkey::Only), span, parts: parts.into() }
    }

    /// The text of the part that `location` points at, or of the nearest one around it. A span that the caller gave
    /// must come back, so such a location stays as it is.
    pub fn locate(&self, location: Location) -> Location {
        let Some(pointer) = location.pointer().filter(|_| location.caller_span().is_none()) else { return location };
        let mut keys = pointer.split('/').skip(1);
        let outermost = self.part(&mut keys);
        let innermost = std::iter::successors(outermost, |outer| outer.part(&mut keys)).last();
        innermost.map_or(location, |part| part.span.into())
    }

    /// Without a `source_map`, the faults stay where they are.
    pub(crate) fn locate_all(source_map: Option<&Self>, faults: Faults) -> Faults {
        let Some(source_map) = source_map else { return faults };
        let mut located = Faults::default();
        located.extend(faults.into_iter().map(|fault| Fault { location: source_map.locate(fault.location), ..fault }));
        located
    }

    /// Follows as many `keys` as lead to a part directly inside. A whole list is found at its first item.
    fn part<'k>(&self, keys: &mut impl Iterator<Item = &'k str>) -> Option<&Self> {
        let key = keys.next()?;
        let from = &self.parts[self.parts.partition_point(|part| part.label.0 < key)..];
        let first = from.first().filter(|part| part.label.0 == key)?;
        let position = match first.label.1 {
            Subkey::Only => None,
            Subkey::Index(_) => keys.next().and_then(|index| index.parse().ok()).map(Subkey::Index),
            Subkey::Name(_) => keys.next().map(|name| Subkey::Name(name.replace("~1", "/").replace("~0", "~").into())),
        };
        let Some(position) = position else { return Some(first) };
        // Of two fields with one name, the later is at fault.
        let label = (first.label.0, position);
        from[..from.partition_point(|part| part.label <= label)].last().filter(|part| part.label == label)
    }
}
