//! The way of a request through the service: read on an I/O thread, and then answered or refused on a worker.

use std::io::Write;
use std::sync::Arc;

use axum::body::Body;
use axum::extract::Request;
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::Serialize;

use super::body::{self, Upload};
use super::media::{JSON, PROBLEM_JSON, TEXT};
use super::observe::HUNG_UP;
use super::outgoing::{self, AnswerWriter};
use super::service::Service;
use super::socket::Socket;
use super::{accept, refusal};
use crate::checker::{Input, Wanted};
use crate::prolog::Cancel;
use crate::report::{Diagnostics, Problem};
use crate::syntax::{Fault, Options};

/// What diagnostics call the body.
const BODY_NAME: &str = "request";

#[derive(Clone, Copy)]
pub enum Route {
    Matches(Wanted),
    Inhabited,
    Clauses,
}

pub async fn answer(service: Arc<Service>, route: Route, socket: Socket, request: Request) -> Response {
    let has_two_forms = !matches!(route, Route::Clauses);
    let as_text = has_two_forms && accept::prefers(request.headers(), "text/plain", JSON);
    let (head, body) = request.into_parts();
    let outcome = async {
        let upload = body::read(&service, &head.headers, body).await?;
        let memory = service.checker.settings.memory_for_body(upload.bytes.len(), upload.plain_format());
        let query = head.uri.query().unwrap_or_default().to_owned();
        let job = Submission { service: Arc::clone(&service), route, as_text, query };
        tokio::select! {
            biased;
            response = service.workers.run(memory, move |cancel| job.run(&upload, cancel)) => response?,
            () = socket.departure() => Ok(StatusCode::from_u16(HUNG_UP).unwrap_or_default().into_response()),
        }
    };
    let mut response = outcome.await.unwrap_or_else(|fault: Fault| Problem::from(fault).into_response());
    if has_two_forms {
        response.headers_mut().insert(header::VARY, HeaderValue::from_static("accept"));
    }
    response
}

struct Submission {
    service: Arc<Service>,
    route: Route,
    as_text: bool,
    query: String,
}

impl Submission {
    /// A fault is left to the I/O thread, which may render one but not a hundred.
    fn run(self, upload: &Upload, cancel: Cancel) -> Result<Response, Fault> {
        let options = match Options::from_query(&self.query) {
            Ok(options) => options,
            Err(faults) => return self.refuse_in_json(&faults.into()),
        };
        let text = self.service.checker.decode(&upload.bytes, upload.charset.as_deref())?;
        let input = Input::new(&text, upload.format, options, cancel);
        match self.compute(&input) {
            Ok((content_type, body)) => {
                let [read, check] = input.times.get().map(|time| time.as_secs_f64() * 1e3);
                let timing = format!("read;dur={read:.3}, check;dur={check:.3}");
                Ok(([(header::CONTENT_TYPE, content_type)], [("server-timing", timing)], body).into_response())
            }
            Err(_) if input.cancel.is_set() => Err(Fault::cancelled()),
            Err(problem) if self.as_text => {
                let report = Diagnostics::new(BODY_NAME, &text.content, false).problem(&problem);
                Ok(refusal::respond(&problem, TEXT, self.refusal(|out| out.write_all(report.as_bytes()))?))
            }
            Err(problem) => self.refuse_in_json(&problem),
        }
    }

    fn compute(&self, input: &Input<'_>) -> Result<(&'static str, Body), Problem> {
        let checker = &self.service.checker;
        Ok(match self.route {
            Route::Clauses => self.text(&checker.clauses_input(input)?)?,
            Route::Inhabited => {
                let response = checker.inhabited_input(input)?;
                match self.as_text {
                    true => self.text(&Diagnostics::new(BODY_NAME, &input.text.content, false).goals(&response))?,
                    false => self.json(&response)?,
                }
            }
            Route::Matches(wanted) => {
                let response = checker.check_input(input, wanted)?;
                self.service.metrics.count_verdicts(&response);
                match self.as_text {
                    true => self.text(&Diagnostics::new(BODY_NAME, &input.text.content, false).response(&response))?,
                    false => self.json(&response)?,
                }
            }
        })
    }

    fn text(&self, text: &str) -> Result<(&'static str, Body), Fault> {
        Ok((TEXT, self.body(self.service.checker.settings.max_answer, |out| out.write_all(text.as_bytes()))?))
    }

    fn json(&self, answer: &impl Serialize) -> Result<(&'static str, Body), Fault> {
        Ok((JSON, self.body(self.service.checker.settings.max_answer, |out| Ok(serde_json::to_writer(out, answer)?))?))
    }

    fn refuse_in_json(&self, problem: &Problem) -> Result<Response, Fault> {
        Ok(refusal::respond(problem, PROBLEM_JSON, self.refusal(|out| Ok(serde_json::to_writer(out, problem)?))?))
    }

    /// A refusal has a bound of its own, and must get out however low `--max-answer` is.
    fn refusal(&self, fill: impl FnOnce(&mut AnswerWriter<'_>) -> std::io::Result<()>) -> Result<Body, Fault> {
        self.body(usize::MAX, fill)
    }

    fn body(
        &self,
        limit: usize,
        fill: impl FnOnce(&mut AnswerWriter<'_>) -> std::io::Result<()>,
    ) -> Result<Body, Fault> {
        outgoing::write(&self.service.unsent, limit, || self.service.checker.answer_too_large(), fill)
    }
}
