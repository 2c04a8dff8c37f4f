//! Lays out a diagnostic: over the text of the body, or at a position in the caller's own source.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::diagnostic::Diagnostic;
use super::source::Source;
use super::terminal::{harmless, one_line};
use crate::syntax::{CallerSpan, Location};

/// Source that takes more bytes than this is named but not quoted, and a longer message is cut.
const MAX_QUOTED: usize = 64 << 10;

/// What stands for a file of the caller's that has no name.
const UNNAMED: &str = "<source>";

pub struct Layout<'a> {
    /// What the body is called.
    name: String,
    source: Source<'a>,
    renderer: Renderer,
}

impl<'a> Layout<'a> {
    pub fn new(name: &str, text: &'a str, colour: bool) -> Self {
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        Self { name: one_line(name), source: Source::new(text), renderer }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// `file` is the one meant by a caller's span that names none.
    pub fn render(&self, diagnostic: Diagnostic, file: Option<&str>) -> String {
        let Diagnostic { level, title, labels, notes } = diagnostic;
        let group = Group::with_title(level.primary_title(one_line(&shortened(&title))));
        let group = match labels.first().and_then(|(location, _)| location.caller_span()) {
            Some(span) => in_callers_source(group, span, &labels, file),
            None => self.in_body(group, &labels),
        };
        let group = group.elements(notes.into_iter().map(|(level, note)| level.message(shortened(&note))));
        self.renderer.render(&[group])
    }

    fn in_body<'g>(&'g self, group: Group<'g>, labels: &[(Location, String)]) -> Group<'g> {
        // Only the first line of a location is marked: a match may run on for pages.
        let first_line = |(location, label): &(Location, String)| {
            let range = self.source.range(location)?;
            let (_, line) = self.source.line(range.start);
            Some((range.start..range.end.min(line.end).max(range.start), one_line(&shortened(label))))
        };
        let marks: Vec<(Range<usize>, String)> = labels.iter().map_while(first_line).collect();
        let Some((primary, _)) = marks.first() else { return group.element(Origin::path(&self.name)) };
        let start = marks.iter().map(|(range, _)| range.start).fold(primary.start, usize::min);
        let end = marks.iter().map(|(range, _)| range.end).fold(primary.end, usize::max);
        let ((first_number, first), (_, last)) = (self.source.line(start), self.source.line(end));
        let window = first.start..last.end;
        if window.len() > MAX_QUOTED {
            let (number, line) = self.source.line(primary.start);
            let column = 1 + self.source.text[line.start..primary.start].chars().count();
            return group.element(Origin::path(&self.name).line(number).char_column(column));
        }
        let annotations = marks.into_iter().enumerate().map(|(index, (range, label))| {
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            kind.span(range.start - window.start..range.end - window.start)
                .label(Some(label).filter(|label| !label.is_empty()))
        });
        let quoted = harmless(&self.source.text[window.clone()]);
        group.element(Snippet::source(quoted).line_start(first_number).path(&self.name).annotations(annotations))
    }
}

/// The caller's file is named and never opened, so each label becomes a note.
fn in_callers_source<'g>(
    group: Group<'g>,
    primary: &CallerSpan,
    labels: &[(Location, String)],
    file: Option<&str>,
) -> Group<'g> {
    let file = primary.file.as_deref().or(file).unwrap_or(UNNAMED);
    let origin = Origin::path(one_line(file)).line(primary.line as usize).char_column(primary.column as usize);
    let note = |index: usize, location: &Location, label: &str| match location.caller_span() {
        _ if index == 0 => label.to_owned(),
        Some(span) if span != primary => {
            format!("{}:{}:{}: {label}", span.file.as_deref().unwrap_or(file), span.line, span.column)
        }
        _ => match location {
            Location::Pointer(to) => format!("{}: {label}", to.pointer),
            Location::Span(span) => format!("line {} of the request: {label}", span.line),
        },
    };
    let labels = labels.iter().enumerate().filter(|(_, (_, label))| !label.is_empty());
    let notes = labels.map(|(index, (location, label))| one_line(&shortened(&note(index, location, label))));
    group.element(origin).elements(notes.map(|note| Level::NOTE.message(note)))
}

/// The renderer takes many bytes for each character.
fn shortened(text: &str) -> String {
    match text.char_indices().nth(MAX_QUOTED) {
        Some((end, _)) => format!("{}… (the JSON answer has the rest)", &text[..end]),
        None => text.into(),
    }
}
