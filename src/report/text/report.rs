//! Which diagnostics an answer gets, in which order, and how many.

use std::fmt::Write;

use annotate_snippets::Level;

use super::diagnostic::Diagnostic;
use super::render::Layout;
use super::terminal::one_line;
use super::{summary, wording};
use crate::report::answer::{ArmReport, GoalsResponse, HandlerReport, MatchReport, Problem, Response};
use crate::syntax::{Finding, Location, Path, TextSyntax};

/// How many diagnostics one report shows.
const MAX_SHOWN: usize = 200;

/// The report on one body.
pub struct Diagnostics<'a> {
    layout: Layout<'a>,
    out: String,
    shown: usize,
    hidden: usize,
    /// How many matches so far have assumptions.
    assuming: usize,
    /// The caller's file of the match at hand, which the spans inside it need not repeat.
    file: Option<String>,
}

impl<'a> Diagnostics<'a> {
    pub fn new(name: &str, text: &'a str, colour: bool) -> Self {
        let layout = Layout::new(name, text, colour);
        Self { layout, out: String::new(), shown: 0, hidden: 0, assuming: 0, file: None }
    }

    pub fn problem(mut self, problem: &Problem) -> String {
        for error in problem.errors() {
            self.emit(wording::error(error));
        }
        self.out
    }

    pub fn response(mut self, response: &Response) -> String {
        for (index, report) in response.matches().iter().enumerate() {
            self.one_match(index, report, response.syntax.unwrap_or_default());
        }
        for report in response.handlers() {
            self.handler(report);
        }
        for skipped in response.skipped() {
            let mut diagnostic = Diagnostic::new(Level::NOTE, "match skipped", &skipped.location, "");
            diagnostic.note(one_line(&skipped.reason));
            self.emit(diagnostic);
        }
        self.finish(&summary::of_matches(response))
    }

    pub fn goals(mut self, response: &GoalsResponse) -> String {
        for (index, report) in response.goals.iter().enumerate() {
            let location =
                report.location.clone().unwrap_or_else(|| (&Path::Root.item("goals", index).key("type")).into());
            for error in &report.errors {
                self.emit(wording::error(error));
            }
            if report.errors.is_empty() {
                self.emit(wording::goal(report, &location));
            }
            if let Some(explanation) = report.explanation.as_ref().filter(|it| !it.dismissed.is_empty()) {
                let title = format!("what cannot be a value of goal `{}`", report.id);
                self.emit(wording::explained(title, explanation, &location));
            }
        }
        self.finish(&summary::of_goals(response))
    }

    fn one_match(&mut self, index: usize, report: &MatchReport, syntax: TextSyntax) {
        let span = report.location().and_then(Location::caller_span);
        self.file = span.and_then(|span| span.file.clone());
        for error in report.errors() {
            self.emit(wording::error(error));
        }
        if !report.errors().is_empty() {
            return;
        }
        let path = Path::Root.item("matches", index);
        let path = path.at(span);
        let whole = report.location().cloned().unwrap_or_else(|| (&path.key("scrutinee")).into());
        let arm_at = |arm: usize| {
            let stated = report.arms().get(arm).and_then(ArmReport::location);
            stated.cloned().unwrap_or_else(|| (&path.item("arms", arm).key("pattern")).into())
        };
        if !report.is_verdict_ok()
            && let Some(diagnostic) = wording::exhaustiveness(report, syntax, &whole, &arm_at)
        {
            self.emit(diagnostic);
        }
        self.arms(report.arms(), report.silenced(), &arm_at);
        for lint in report.lints() {
            self.emit(Diagnostic::new(Level::NOTE, &lint.message, &lint.location, &lint.code));
        }
        self.assumptions(&format!("match `{}`", report.id), &report.assumes, &whole);
        if let Some(explanation) = report.explanation() {
            self.emit(wording::explained(format!("how match `{}` divides its values", report.id), explanation, &whole));
        }
    }

    fn handler(&mut self, report: &HandlerReport) {
        let arm_at =
            |arm: usize| report.arms.get(arm).and_then(ArmReport::location).unwrap_or(&report.location).clone();
        self.arms(&report.arms, &report.silenced, &arm_at);
        self.assumptions(&format!("handler `{}`", report.id), &report.assumes, &report.location);
    }

    fn arms(&mut self, arms: &[ArmReport], silenced: &[Finding], arm_at: &dyn Fn(usize) -> Location) {
        for (number, arm) in arms.iter().enumerate() {
            // Each diagnostic copies the name of its file, so none is made only to be counted.
            if self.shown == MAX_SHOWN {
                self.hidden += usize::from(!arm.is_verdict_ok(silenced)) + arm.unused(silenced).len();
                continue;
            }
            if !arm.is_verdict_ok(silenced)
                && let Some(diagnostic) = wording::dead_arm(arm, number, arm_at)
            {
                self.emit(diagnostic);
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
        let _ = writeln!(self.out, "{}\n", self.layout.render(diagnostic, self.file.as_deref()));
    }

    fn finish(mut self, summary: &str) -> String {
        if self.hidden > 0 {
            let _ = writeln!(self.out, "{} more not shown; the JSON answer has them all", self.hidden);
        }
        let _ = writeln!(self.out, "{}: {summary}", self.layout.name());
        self.out
    }
}
