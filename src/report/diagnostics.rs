//! A response or a refusal as compiler diagnostics.

use std::fmt::Write;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::Problem;
use super::explanation::{Explanation, ValueSet};
use super::response::{ArmReport, ArmVerdict, MatchReport, Response, Verdict, Witness};
use super::snippet::{Source, harmless, one_line};
use crate::syntax::{Finding, Location, Path};

/// How many diagnostics one report shows, and how many covering arms one diagnostic points at.
const MAX_SHOWN: usize = 200;
const MAX_COVERING: usize = 8;

/// Source that takes more bytes than this is named but not quoted, and a longer message is cut.
const MAX_QUOTED: usize = 64 << 10;

/// Renders the diagnostics of one file.
pub struct Diagnostics<'a> {
    name: String,
    source: Source<'a>,
    renderer: Renderer,
    out: String,
    shown: usize,
    hidden: usize,
    /// How many matches so far have assumptions.
    assuming: usize,
}

struct Diagnostic {
    level: Level<'static>,
    title: String,
    /// The first is the primary one.
    labels: Vec<(Location, String)>,
    notes: Vec<(Level<'static>, String)>,
}

impl Diagnostic {
    fn new(level: Level<'static>, title: impl Into<String>, location: &Location, label: impl Into<String>) -> Self {
        Self { level, title: title.into(), labels: vec![(location.clone(), label.into())], notes: Vec::new() }
    }

    fn witness(&mut self, witness: &Witness, fate: &str) {
        self.notes.push((Level::NOTE, format!("the value `{}` {fate}", one_line(&witness.text))));
        if !witness.assumes.is_empty() {
            self.notes
                .push((Level::NOTE, format!("that value exists if {}", one_line(&witness.assumes.join(" and ")))));
        }
    }
}

impl<'a> Diagnostics<'a> {
    pub fn new(name: &str, text: &'a str, colour: bool) -> Self {
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        Self {
            name: one_line(name),
            source: Source::new(text),
            renderer,
            out: String::new(),
            shown: 0,
            hidden: 0,
            assuming: 0,
        }
    }

    pub fn problem(mut self, problem: &Problem) -> String {
        for error in &problem.errors {
            let mut diagnostic = Diagnostic::new(Level::ERROR, &error.message, &error.location, "");
            if let Location::Pointer(to) = &error.location
                && !to.pointer.is_empty()
            {
                diagnostic.notes.push((Level::NOTE, format!("at {}", one_line(&to.pointer))));
            }
            self.emit(diagnostic);
        }
        self.out
    }

    pub fn response(mut self, response: &Response) -> String {
        for (index, report) in response.matches.iter().enumerate() {
            let path = Path::Root.item("matches", index);
            let whole = report.location.clone().unwrap_or_else(|| (&path.key("scrutinee")).into());
            let arm_at = |arm: usize| {
                let stated = report.arms().get(arm).and_then(|arm| arm.location.clone());
                stated.unwrap_or_else(|| (&path.item("arms", arm).key("pattern")).into())
            };
            if !report.is_verdict_ok() {
                exhaustiveness(report, &whole, &arm_at).into_iter().for_each(|diagnostic| self.emit(diagnostic));
            }
            self.arms(report.arms(), &report.silenced, &arm_at);
            self.assumptions(&format!("match `{}`", report.id), &report.assumes, &whole);
            if let Some(explanation) = &report.explanation {
                self.emit(explained(&report.id, explanation, &whole));
            }
        }
        for report in &response.handlers {
            let arm_at = |arm: usize| {
                report.arms.get(arm).and_then(|arm| arm.location.clone()).unwrap_or_else(|| report.location.clone())
            };
            self.arms(&report.arms, &report.silenced, &arm_at);
            self.assumptions(&format!("handler `{}`", report.id), &report.assumes, &report.location);
        }
        for skipped in response.skipped.iter().flatten() {
            let mut diagnostic = Diagnostic::new(Level::NOTE, "match skipped", &skipped.location, "");
            diagnostic.notes.push((Level::NOTE, one_line(&skipped.reason)));
            self.emit(diagnostic);
        }
        if self.hidden > 0 {
            let _ = writeln!(self.out, "{} more not shown; the JSON answer has them all", self.hidden);
        }
        let _ = writeln!(self.out, "{}: {}", self.name, summary(response));
        self.out
    }

    fn arms(&mut self, arms: &[ArmReport], silenced: &[Finding], arm_at: &dyn Fn(usize) -> Location) {
        for (number, arm) in arms.iter().enumerate() {
            if !arm.is_verdict_ok(silenced) {
                dead_arm(arm, number, arm_at).into_iter().for_each(|diagnostic| self.emit(diagnostic));
            }
            for unused in arm.unused(silenced) {
                let title = format!("unused alternative `{}`", unused.text);
                self.emit(Diagnostic::new(Level::WARNING, title, &unused.location, "no value takes this alternative"));
            }
        }
    }

    /// These notes are many in a large file, and must not crowd out its findings.
    fn assumptions(&mut self, subject: &str, assumes: &[String], whole: &Location) {
        if assumes.is_empty() {
            return;
        }
        self.assuming += 1;
        if self.assuming > MAX_SHOWN / 4 {
            self.hidden += 1;
            return;
        }
        let title = format!("the verdicts on {subject} rest on what the file does not state");
        let mut diagnostic = Diagnostic::new(Level::NOTE, title, whole, "");
        diagnostic.notes.extend(assumes.iter().map(|text| (Level::NOTE, format!("assumed: {}", one_line(text)))));
        self.emit(diagnostic);
    }

    fn emit(&mut self, diagnostic: Diagnostic) {
        if self.shown == MAX_SHOWN {
            self.hidden += 1;
            return;
        }
        self.shown += 1;
        // Only the first line of a location is marked: a match may run on for pages.
        let first_line = |(location, label): &(Location, String)| {
            let range = self.source.range(location)?;
            let (_, line) = self.source.line(range.start);
            Some((range.start..range.end.min(line.end).max(range.start), one_line(&shortened(label))))
        };
        let marks: Vec<(Range<usize>, String)> = diagnostic.labels.iter().map_while(first_line).collect();
        let (first_number, first) = self.source.line(marks.iter().map(|(range, _)| range.start).min().unwrap_or(0));
        let window = first.start..self.source.line(marks.iter().map(|(range, _)| range.end).max().unwrap_or(0)).1.end;

        let mut group = Group::with_title(diagnostic.level.primary_title(one_line(&shortened(&diagnostic.title))));
        group = match marks.first() {
            None => group.element(Origin::path(&self.name)),
            Some((primary, _)) if window.len() > MAX_QUOTED => {
                let (number, line) = self.source.line(primary.start);
                let column = 1 + self.source.text[line.start..primary.start].chars().count();
                group.element(Origin::path(&self.name).line(number).char_column(column))
            }
            Some(_) => {
                let annotations = marks.into_iter().enumerate().map(|(index, (range, label))| {
                    let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
                    kind.span(range.start - window.start..range.end - window.start)
                        .label(Some(label).filter(|label| !label.is_empty()))
                });
                let quoted = harmless(&self.source.text[window.clone()]);
                group
                    .element(Snippet::source(quoted).line_start(first_number).path(&self.name).annotations(annotations))
            }
        };
        let group = group.elements(diagnostic.notes.into_iter().map(|(level, note)| level.message(shortened(&note))));
        let _ = writeln!(self.out, "{}\n", self.renderer.render(&[group]));
    }
}

/// The renderer takes many bytes for each character.
fn shortened(text: &str) -> String {
    match text.char_indices().nth(MAX_QUOTED) {
        Some((end, _)) => format!("{}… (the JSON answer has the rest)", &text[..end]),
        None => text.into(),
    }
}

/// Says "all ok" only when everything was read and proved.
fn summary(response: &Response) -> String {
    let counted = |count: usize, one: &str, many: &str| format!("{count} {}", if count == 1 { one } else { many });
    let mut summary = counted(response.matches.len(), "match", "matches");
    if !response.handlers.is_empty() {
        let _ = write!(summary, " and {}", counted(response.handlers.len(), "handler", "handlers"));
    }
    let faulty = response.matches.iter().filter(|report| !report.is_ok()).count()
        + response.handlers.iter().filter(|report| !report.is_ok()).count();
    let _ = match faulty {
        0 if response.is_certain() => write!(summary, " checked, all ok"),
        0 => write!(summary, " checked, no findings"),
        _ => write!(summary, " checked, {faulty} with findings"),
    };
    let skipped = response.skipped.as_ref().map_or(0, Vec::len);
    for (count, what) in [(response.count_assuming(), "with assumptions"), (skipped, "skipped")] {
        if count > 0 {
            let _ = write!(summary, ", {count} {what}");
        }
    }
    summary
}

fn exhaustiveness(report: &MatchReport, whole: &Location, arm_at: &dyn Fn(usize) -> Location) -> Option<Diagnostic> {
    let cases = report.missing.as_deref()?;
    let mut diagnostic = match (report.verdict?, cases) {
        (Verdict::Exhaustive, _) => return None,
        (Verdict::NonExhaustive, [first, others @ ..]) => {
            let more =
                if others.is_empty() && report.missing_complete == Some(true) { "is" } else { "and other cases are" };
            Diagnostic::new(
                Level::ERROR,
                format!("match `{}` is not exhaustive", report.id),
                whole,
                format!("`{}` {more} not covered", first.text),
            )
        }
        _ => Diagnostic::new(
            Level::WARNING,
            format!("cannot tell whether match `{}` is exhaustive", report.id),
            whole,
            "",
        ),
    };
    diagnostic.notes.extend(report.limit.iter().map(|limit| (Level::NOTE, limit.message.clone())));
    if let Some(first) = cases.first() {
        first.witness.iter().for_each(|witness| diagnostic.witness(witness, "matches no unguarded arm"));
        let guarded = first
            .guarded_by
            .iter()
            .take(MAX_COVERING)
            .map(|&arm| (arm_at(arm), "this arm has a guard, so it covers nothing".into()));
        diagnostic.labels.extend(guarded);
        let arms: String = cases.iter().map(|case| format!("\n| {} -> assert false", one_line(&case.text))).collect();
        let which = if report.missing_complete == Some(true) {
            "these arms complete the match"
        } else {
            "add these arms, and check again for more"
        };
        diagnostic.notes.push((Level::HELP, format!("{which}:{arms}")));
    }
    Some(diagnostic)
}

fn dead_arm(arm: &ArmReport, number: usize, arm_at: &dyn Fn(usize) -> Location) -> Option<Diagnostic> {
    let (level, title, label) = match arm.verdict {
        ArmVerdict::Useful | ArmVerdict::Refuted => return None,
        ArmVerdict::Redundant => (Level::WARNING, "redundant arm", "earlier arms match all of this"),
        ArmVerdict::Unreachable => (Level::WARNING, "unreachable arm", "no well-typed value gets here"),
        ArmVerdict::Inaccessible => {
            (Level::WARNING, "inaccessible arm", "never chosen, but deleting it would change what is forced")
        }
        ArmVerdict::NotRefuted => (Level::ERROR, "refutation does not hold", "a value gets here"),
        ArmVerdict::Unknown => (Level::WARNING, "cannot tell whether a value reaches this arm", ""),
    };
    let mut diagnostic = Diagnostic::new(level, title, &arm_at(number), label);
    let cover = arm.covered_by.as_deref().unwrap_or_default();
    let share = if cover.len() == 1 { "this arm covers it" } else { "this arm covers part of it" };
    diagnostic.labels.extend(cover.iter().take(MAX_COVERING).map(|&arm| (arm_at(arm as usize), share.into())));
    if cover.len() > MAX_COVERING {
        diagnostic.notes.push((Level::NOTE, format!("and {} more arms", cover.len() - MAX_COVERING)));
    }
    arm.witness.iter().for_each(|witness| diagnostic.witness(witness, "reaches it"));
    diagnostic.notes.extend(arm.limit.iter().map(|limit| (Level::NOTE, limit.message.clone())));
    Some(diagnostic)
}

fn explained(id: &str, explanation: &Explanation, whole: &Location) -> Diagnostic {
    let set = |set: &ValueSet| match (set.patterns.join(" | "), set.complete) {
        (patterns, true) if patterns.is_empty() => "nothing".into(),
        (patterns, complete) => format!("`{}{}`", one_line(&patterns), if complete { "" } else { " | ..." }),
    };
    let mut diagnostic = Diagnostic::new(Level::INFO, format!("how match `{id}` divides its values"), whole, "");
    for (index, arm) in explanation.arms.iter().enumerate() {
        diagnostic.notes.push((
            Level::NOTE,
            format!("arm {} takes {} and leaves {}", index + 1, set(&arm.takes), set(&arm.leaves)),
        ));
    }
    for dismissal in &explanation.dismissed {
        let fate = dismissal.arm.map_or("is impossible".into(), |arm| format!("cannot reach arm {}", arm + 1));
        let mut note = one_line(&format!("`{}` {fate}: it needs a value of {}", dismissal.residual, dismissal.goal));
        for step in &dismissal.steps {
            let _ = write!(note, "\n{:indent$}- {}", "", one_line(&step.text), indent = 2 * step.depth.min(20));
        }
        diagnostic.notes.push((Level::NOTE, note));
    }
    diagnostic
}
