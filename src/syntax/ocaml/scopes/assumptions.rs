//! What a verdict takes for granted.

use std::rc::Rc;

use crate::syntax::{Span, quoted};

/// How many assumptions are spelt out for one match.
const MAX_LISTED: usize = 8;

#[derive(Clone, Debug, Default)]
pub struct Assumptions {
    /// Each with the match or binding that made it.
    listed: Vec<(Rc<str>, Span)>,
    has_more: bool,
}

impl Assumptions {
    pub fn is_empty(&self) -> bool {
        self.listed.is_empty()
    }

    pub fn add(&mut self, text: Rc<str>, origin: Span) {
        let assumption = (text, origin);
        if self.listed.contains(&assumption) {
            return;
        }
        if self.listed.len() < MAX_LISTED { self.listed.push(assumption) } else { self.has_more = true }
    }

    pub fn join(&mut self, other: &Self) {
        other.listed.iter().for_each(|(text, origin)| self.add(Rc::clone(text), *origin));
        self.has_more |= other.has_more;
    }

    /// As the match at `here` reports them.
    pub fn texts(&self, here: Span) -> Vec<String> {
        let text = |(text, origin): &(Rc<str>, Span)| match *origin == here {
            true => text.to_string(),
            false => format!("in the match on line {}, {text}", origin.line),
        };
        let more = self.has_more.then(|| "its other names mean what they seem to".into());
        self.listed.iter().map(text).chain(more).collect()
    }
}

pub fn not_redefined(name: &str) -> String {
    format!("no opened or included module that the file does not show redefines {}", quoted(name))
}
