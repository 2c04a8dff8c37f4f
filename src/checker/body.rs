//! The entry for bodies of text, which the service and the command line use.

use std::cell::Cell;
use std::time::{Duration, Instant};

use super::Checker;
use super::pipeline::{Pipeline, Wanted};
use crate::prolog::Cancel;
use crate::report::{GoalsResponse, Problem, Response};
use crate::stack;
use crate::syntax::{self, Bounds, Code, Fault, Faults, Format, Options, Parsed, SourceMap, Subject, Target, Text};

/// A decoded body, with what came beside it.
pub struct Input<'a> {
    pub text: &'a Text<'a>,
    /// `None` leaves it to the text.
    pub format: Option<Format>,
    pub options: Options,
    pub cancel: Cancel,
    /// How long reading it took, and then checking it.
    pub times: Cell<[Duration; 2]>,
}

impl<'a> Input<'a> {
    pub fn new(text: &'a Text<'a>, format: Option<Format>, options: Options, cancel: Cancel) -> Self {
        Self { text, format, options, cancel, times: Cell::default() }
    }
}

impl Checker {
    pub(crate) fn body_too_large(&self) -> Fault {
        Fault::whole(
            Code::BodyTooLarge,
            format!("the body is larger than the limit of {} bytes (--max-body)", self.settings.max_body),
        )
    }

    pub(crate) fn decode<'b>(&self, body: &'b [u8], charset: Option<&str>) -> Result<Text<'b>, Fault> {
        if body.len() > self.settings.max_body { Err(self.body_too_large()) } else { Text::decode(body, charset) }
    }

    pub(crate) fn answer_too_large(&self) -> Fault {
        self.settings.answer_too_large()
    }

    pub(crate) fn check_input(&self, input: &Input<'_>, wanted: Wanted) -> Result<Response, Problem> {
        self.with_input(input, Subject::Matches, |pipeline, parsed| pipeline.matches(parsed, wanted))
    }

    pub(crate) fn inhabited_input(&self, input: &Input<'_>) -> Result<GoalsResponse, Problem> {
        self.with_input(input, Subject::Goals, |pipeline, parsed| pipeline.goals(parsed))
    }

    pub(crate) fn clauses_input(&self, input: &Input<'_>) -> Result<String, Problem> {
        self.with_input(input, Subject::Declarations, |pipeline, parsed| pipeline.clauses(parsed))
    }

    /// Whether `input` asks about matches or goals.
    pub(crate) fn subject_of(&self, input: &Input<'_>) -> Subject {
        self.reading(input, |format, bounds| syntax::subject_of(input.text, format, bounds))
    }

    pub(crate) fn convert_input(&self, input: &Input<'_>, target: Target) -> Result<String, Problem> {
        Ok(self.reading(input, |format, bounds| syntax::convert(input.text, format, target, bounds))?)
    }

    fn with_input<T>(
        &self,
        input: &Input<'_>,
        subject: Subject,
        work: impl FnOnce(&Pipeline<'_>, &Parsed<'_>) -> Result<T, Faults>,
    ) -> Result<T, Problem> {
        self.reading(input, |format, bounds| {
            let start = Instant::now();
            let parsed = syntax::read(input.text, format, subject, &input.options, bounds)?;
            let read = start.elapsed();
            let answer = work(&Pipeline::new(self, &input.cancel), &parsed);
            input.times.set([read, start.elapsed() - read]);
            // What is left of cancelled work is not worth a report.
            if input.cancel.is_set() {
                return Err(Fault::cancelled().into());
            }
            Ok(answer.map_err(|faults| SourceMap::locate_all(parsed.source_map.as_ref(), faults))?)
        })
    }

    /// The request is a deep tree, so it lives and dies on a stack with room for it.
    fn reading<T>(&self, input: &Input<'_>, work: impl FnOnce(Format, Bounds<'_>) -> T) -> T {
        let bounds = Bounds {
            max_nesting: self.settings.max_nesting,
            max_source_steps: self.settings.max_source_steps,
            is_cancelled: &|| input.cancel.is_set(),
        };
        stack::grow(|| work(input.format.unwrap_or_else(|| Format::of(input.text, bounds)), bounds))
    }
}
