//! The entry for Rust callers.

use super::pipeline::{Pipeline, Wanted};
use super::{Checker, Input};
use crate::prolog::Cancel;
use crate::report::{GoalsResponse, Problem, Response};
use crate::stack;
use crate::syntax::{self, Faults, Format, Options, Parsed, Request, Subject, Target};

impl Checker {
    /// Checks the request's matches: whether each is exhaustive, what is missing, and which arms are dead.
    ///
    /// # Errors
    ///
    /// If the request is ill formed or ill typed, or is past a limit on input. Each error's pointer names a part of
    /// the request as its JSON form would have it.
    pub fn check(&self, request: &Request) -> Result<Response, Problem> {
        self.with_request(request, Subject::Matches, |pipeline, parsed| pipeline.matches(parsed, Wanted::Everything))
    }

    /// Checks the request's matches for exhaustiveness alone. Their reports have no arms.
    ///
    /// # Errors
    ///
    /// As for [`Self::check`].
    pub fn check_exhaustiveness(&self, request: &Request) -> Result<Response, Problem> {
        self.with_request(request, Subject::Matches, |pipeline, parsed| {
            pipeline.matches(parsed, Wanted::Exhaustiveness)
        })
    }

    /// Checks the arms of the request's matches alone. The verdict of each match is left unknown.
    ///
    /// # Errors
    ///
    /// As for [`Self::check`].
    pub fn check_redundancy(&self, request: &Request) -> Result<Response, Problem> {
        self.with_request(request, Subject::Matches, |pipeline, parsed| pipeline.matches(parsed, Wanted::Redundancy))
    }

    /// Finds a value for each of the request's goals, or proves that there is none.
    ///
    /// # Errors
    ///
    /// As for [`Self::check`].
    pub fn inhabited(&self, request: &Request) -> Result<GoalsResponse, Problem> {
        self.with_request(request, Subject::Goals, |pipeline, parsed| pipeline.goals(parsed))
    }

    /// The request's declarations as Horn clauses, in ISO Prolog.
    ///
    /// # Errors
    ///
    /// As for [`Self::check`].
    pub fn clauses(&self, request: &Request) -> Result<String, Problem> {
        self.with_request(request, Subject::Declarations, |pipeline, parsed| pipeline.clauses(parsed))
    }

    /// Checks a JSON request, as `POST /check` does.
    ///
    /// # Errors
    ///
    /// If the request cannot be read, is ill formed or ill typed, or is past a limit on input.
    pub fn check_json(&self, request: &str) -> Result<Response, Problem> {
        self.check_str(request, Format::Json)
    }

    /// Checks a request in the notation, as `POST /check` does.
    ///
    /// # Errors
    ///
    /// As for [`Self::check_json`].
    pub fn check_notation(&self, request: &str) -> Result<Response, Problem> {
        self.check_str(request, Format::Notation)
    }

    /// Checks the matches of an OCaml implementation file, as `POST /check` does.
    ///
    /// # Errors
    ///
    /// If the source cannot be parsed, is surely ill typed, or is past a limit on input.
    pub fn check_ocaml(&self, source: &str) -> Result<Response, Problem> {
        self.check_str(source, Format::Ocaml)
    }

    /// A JSON request in the notation.
    ///
    /// # Errors
    ///
    /// If the request cannot be read, is ill formed, or is past a limit on input. It may be ill typed.
    pub fn json_to_notation(&self, request: &str) -> Result<String, Problem> {
        self.with_str(request, Format::Json, |input| self.convert_input(input, Target::Notation))
    }

    /// A request in the notation as JSON.
    ///
    /// # Errors
    ///
    /// As for [`Self::json_to_notation`].
    pub fn notation_to_json(&self, request: &str) -> Result<String, Problem> {
        self.with_str(request, Format::Notation, |input| self.convert_input(input, Target::Json))
    }

    fn check_str(&self, body: &str, format: Format) -> Result<Response, Problem> {
        self.with_str(body, format, |input| self.check_input(input, Wanted::Everything))
    }

    fn with_str<T>(
        &self,
        body: &str,
        format: Format,
        work: impl FnOnce(&Input<'_>) -> Result<T, Problem>,
    ) -> Result<T, Problem> {
        let text = self.decode(body.as_bytes(), None)?;
        work(&Input::new(&text, Some(format), Options::default(), Cancel::default()))
    }

    fn with_request<T>(
        &self,
        request: &Request,
        subject: Subject,
        work: impl FnOnce(&Pipeline<'_>, &Parsed<'_>) -> Result<T, Faults>,
    ) -> Result<T, Problem> {
        stack::grow(|| {
            let parsed = syntax::vet(request, subject, self.settings.max_nesting)?;
            Ok(work(&Pipeline::new(self, &Cancel::default()), &parsed)?)
        })
    }
}
