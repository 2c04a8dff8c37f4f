//! Where the members of one JSON array or object stand.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;
use std::ops::Range;

use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

/// The offsets are small, since a list may have a member for every two bytes. No JSON over 4 GiB is read.
pub enum Members<'a> {
    Items(Vec<Range<u32>>),
    Fields(HashMap<Cow<'a, str>, Range<u32>>),
}

impl<'a> Members<'a> {
    /// Any other value has none.
    pub fn of(json: &'a str) -> Self {
        serde_json::Deserializer::from_str(json).deserialize_any(Indexer(json)).unwrap_or(Self::Items(Vec::new()))
    }

    pub fn get(&self, key: &str) -> Option<Range<usize>> {
        let range = match self {
            Self::Items(items) => items.get(key.parse::<usize>().ok()?)?,
            Self::Fields(fields) => fields.get(key)?,
        };
        Some(range.start as usize..range.end as usize)
    }
}

#[derive(Deserialize)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

struct Indexer<'a>(&'a str);

impl Indexer<'_> {
    fn range(&self, value: &RawValue) -> Range<u32> {
        let start = value.get().as_ptr().addr() - self.0.as_ptr().addr();
        start as u32..(start + value.get().len()) as u32
    }
}

impl<'a> Visitor<'a> for Indexer<'a> {
    type Value = Members<'a>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("an array or an object")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut list: A) -> Result<Members<'a>, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = list.next_element()? {
            items.push(self.range(item));
        }
        Ok(Members::Items(items))
    }

    fn visit_map<A: MapAccess<'a>>(self, mut entries: A) -> Result<Members<'a>, A::Error> {
        let mut fields = HashMap::new();
        while let Some((Key(key), value)) = entries.next_entry()? {
            fields.insert(key, self.range(value));
        }
        Ok(Members::Fields(fields))
    }
}
