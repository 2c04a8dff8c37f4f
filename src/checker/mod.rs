//! Stage 8: a body in, an answer out. The library, the service and the command line all call this.

mod batch;
mod memory;
mod pipeline;
mod settings;

use std::cell::Cell;
use std::time::{Duration, Instant};

use pipeline::Wanted;
pub use settings::Settings;

use crate::prolog::{Cancel, Pool};
use crate::report::{GoalsResponse, Problem, Response};
use crate::syntax::{self, Bounds, Code, Fault, Format, Match, Options, Parsed, Subject, Text};
use crate::{horn, stack};

/// Checks pattern matches. It starts a Prolog engine when a request first needs one and keeps it warm,
/// so make one checker and share it.
pub struct Checker {
    pub(crate) settings: Settings,
    pub(crate) pool: Pool,
}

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

/// Which part of the analysis a caller wants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Everything,
    Exhaustiveness,
    Redundancy,
}

impl Checker {
    /// A checker with the default limits.
    pub fn new() -> Self {
        Self::with(Settings::default())
    }

    /// Checks a JSON request, as `POST /check` does.
    ///
    /// # Errors
    ///
    /// If the request cannot be read, is ill formed or ill typed, or is past a limit on input.
    pub fn check_json(&self, request: &str) -> Result<Response, Problem> {
        self.check_str(request, Format::Json)
    }

    /// Checks the matches of an OCaml implementation file, as `POST /check` does.
    ///
    /// # Errors
    ///
    /// If the source cannot be parsed, is surely ill typed, or is past a limit on input.
    pub fn check_ocaml(&self, source: &str) -> Result<Response, Problem> {
        self.check_str(source, Format::Ocaml)
    }

    fn check_str(&self, body: &str, format: Format) -> Result<Response, Problem> {
        let text = self.decode(body.as_bytes(), None)?;
        self.check(&Input::new(&text, Some(format), Options::default(), Cancel::default()), Scope::Everything)
    }

    pub(crate) fn with(settings: Settings) -> Self {
        Self { pool: Pool::new(settings.pool()), settings }
    }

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
        pipeline::answer_too_large(self.settings.max_answer)
    }

    pub(crate) fn check(&self, input: &Input<'_>, scope: Scope) -> Result<Response, Problem> {
        let wanted = Wanted { missing: scope != Scope::Redundancy, arms: scope != Scope::Exhaustiveness };
        self.with_request(input, Subject::Matches, |parsed| self.run(parsed, &parsed.request.matches, wanted, input))
    }

    pub(crate) fn inhabited(&self, input: &Input<'_>) -> Result<GoalsResponse, Problem> {
        self.with_request(input, Subject::Goals, |parsed| {
            // A type is empty exactly when a match with no arms is exhaustive. Its scheme has the type.
            let without_arms =
                |goal: &syntax::Goal| Match { id: goal.id.clone(), scrutinee: syntax::Type::Unknown, arms: Vec::new() };
            let matches: Vec<Match> = parsed.request.goals.iter().map(without_arms).collect();
            let response = self.run(parsed, &matches, Wanted { missing: true, arms: false }, input)?;
            Ok(GoalsResponse { goals: response.matches.into_iter().map(Into::into).collect() })
        })
    }

    pub(crate) fn clauses(&self, input: &Input<'_>) -> Result<String, Problem> {
        self.with_request(input, Subject::Declarations, |parsed| {
            let declared = pipeline::declare(parsed, &self.settings);
            declared.faults.or(())?;
            Ok(horn::readable(&declared.env, self.settings.max_answer).ok_or_else(|| self.answer_too_large())?)
        })
    }

    fn run(&self, parsed: &Parsed, matches: &[Match], wanted: Wanted, input: &Input<'_>) -> Result<Response, Problem> {
        let length = input.text.content.len();
        Ok(pipeline::check(parsed, length, matches, wanted, &self.settings, &self.pool, &input.cancel)?)
    }

    /// The request is a deep tree, so it lives and dies on a stack with room for it.
    fn with_request<T>(
        &self,
        input: &Input<'_>,
        subject: Subject,
        work: impl FnOnce(&Parsed) -> Result<T, Problem>,
    ) -> Result<T, Problem> {
        let Settings { max_nesting, max_source_steps, .. } = self.settings;
        let bounds = Bounds { max_nesting, max_source_steps, is_cancelled: &|| input.cancel.is_set() };
        let format = input.format.unwrap_or_else(|| Format::of(input.text));
        stack::grow(|| {
            let start = Instant::now();
            let parsed = syntax::read(input.text, format, subject, &input.options, bounds)?;
            let read = start.elapsed();
            let answer = work(&parsed);
            input.times.set([read, start.elapsed() - read]);
            // What is left of cancelled work is not worth a report.
            if input.cancel.is_set() { Err(Fault::cancelled().into()) } else { answer }
        })
    }
}

impl Default for Checker {
    fn default() -> Self {
        Self::new()
    }
}

impl std::fmt::Debug for Checker {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Checker").finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::Ordering::Relaxed;

    use super::Checker;

    #[test]
    fn an_engine_starts_only_for_a_goal_that_needs_one() {
        let checker = Checker::new();
        checker.check_ocaml(include_str!("../../examples/shapes.ml")).unwrap();
        assert_eq!(checker.pool.counters().questions.load(Relaxed), 0);
        checker.check_ocaml(include_str!("../../examples/harder.ml")).unwrap();
        assert_eq!(checker.pool.counters().running.load(Relaxed), 1);
    }
}
