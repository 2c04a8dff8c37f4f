//! The strings, cut into the cases that some literals and prefixes tell apart.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::head::Head;
use super::table::DeclId;

/// A literal, or the strings that start with a prefix and are in no other case.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct StringCase {
    text: Arc<str>,
    is_prefix: bool,
}

/// The last case is the empty prefix. If there are other prefixes, the cases before it are sorted, so that each
/// prefix accepts a run of them.
#[derive(Debug, PartialEq, Eq)]
pub struct Strings {
    decl: DeclId,
    cases: IndexSet<StringCase, FxBuildHasher>,
}

impl Hash for Strings {
    fn hash<State: Hasher>(&self, state: &mut State) {
        (self.decl, self.cases.len()).hash(state);
    }
}

impl StringCase {
    fn of(head: &Head) -> Option<Self> {
        match head {
            Head::String(_, text) => Some(Self { text: text.clone(), is_prefix: false }),
            Head::Prefix(_, text) => Some(Self { text: text.clone(), is_prefix: true }),
            _ => None,
        }
    }

    fn is_all(&self) -> bool {
        self.is_prefix && self.text.is_empty()
    }
}

impl Strings {
    /// Gives `None` if none of `heads` is a string or a prefix.
    pub fn new<'h>(decl: DeclId, heads: impl Iterator<Item = &'h Head>) -> Option<Self> {
        let mut cases = heads.filter_map(StringCase::of).peekable();
        cases.peek()?;
        let mut cases: IndexSet<StringCase, FxBuildHasher> = cases.filter(|case| !case.is_all()).collect();
        if cases.iter().any(|case| case.is_prefix) {
            cases.sort_unstable_by(|a, b| (&a.text, b.is_prefix).cmp(&(&b.text, a.is_prefix)));
        }
        cases.insert(StringCase { text: "".into(), is_prefix: true });
        Some(Self { decl, cases })
    }

    pub fn count(&self) -> u32 {
        self.cases.len() as u32
    }

    /// The first and the last case of `head`, which must be one of those that it was made from.
    pub fn accepted_by(&self, head: &Head) -> (u32, u32) {
        let Some((first, case)) = StringCase::of(head).and_then(|case| self.cases.get_full(&case)) else {
            return (0, 0);
        };
        if case.is_all() {
            return (0, self.count() - 1);
        }
        let later = &self.cases[first + 1..];
        let longer = if case.is_prefix { later.partition_point(|it| it.text.starts_with(&*case.text)) } else { 0 };
        (first as u32, (first + longer) as u32)
    }

    /// The narrowest pattern for all of `case`.
    pub fn pattern(&self, case: u32) -> Head {
        let StringCase { text, is_prefix } = self.cases[case as usize].clone();
        if is_prefix { Head::Prefix(self.decl, text) } else { Head::String(self.decl, text) }
    }

    /// One string of `case`.
    pub fn example(&self, case: u32) -> Head {
        let own = &self.cases[case as usize];
        let is_taken = |text: &Arc<str>, is_prefix| self.cases.contains(&StringCase { text: text.clone(), is_prefix });
        if !own.is_prefix || !is_taken(&own.text, false) {
            return Head::String(self.decl, own.text.clone());
        }
        // A string that is one character longer can be in only two other cases. No request is large enough to take all.
        let mut longer = ('a'..='z').chain('!'..=char::MAX).map(|last| Arc::from(format!("{}{last}", own.text)));
        let free = longer.find(|text| !is_taken(text, false) && !is_taken(text, true));
        Head::String(self.decl, free.unwrap_or_default())
    }

    /// Whether `text` is in `case`, and how many cases were looked at.
    pub fn holds(&self, case: u32, text: &Arc<str>) -> (bool, usize) {
        if let Some(literal) = self.cases.get_index_of(&StringCase { text: text.clone(), is_prefix: false }) {
            return (literal == case as usize, 1);
        }
        let prefixes = self.cases.iter().enumerate().filter(|(_, it)| it.is_prefix && text.starts_with(&*it.text));
        (prefixes.max_by_key(|(_, it)| it.text.len()).is_some_and(|(own, _)| own == case as usize), self.cases.len())
    }
}
