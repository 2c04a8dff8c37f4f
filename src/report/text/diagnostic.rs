//! One finding, in words, before it is laid out.

use annotate_snippets::Level;

use crate::syntax::Location;

pub struct Diagnostic {
    pub level: Level<'static>,
    pub title: String,
    /// The first is the primary one.
    pub labels: Vec<(Location, String)>,
    pub notes: Vec<(Level<'static>, String)>,
}

impl Diagnostic {
    pub fn new(level: Level<'static>, title: impl Into<String>, location: &Location, label: impl Into<String>) -> Self {
        Self { level, title: title.into(), labels: vec![(location.clone(), label.into())], notes: Vec::new() }
    }

    pub fn note(&mut self, text: impl Into<String>) {
        self.notes.push((Level::NOTE, text.into()));
    }
}
