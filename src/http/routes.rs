//! What each route does.

use std::sync::Arc;

use axum::Router;
use axum::extract::{Request, State};
use axum::http::{HeaderMap, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodRouter, get, post};

use super::{Service, body, docs, observe, openapi, refusal};
use crate::checker::{Input, Scope};
use crate::report::{Diagnostics, Problem};
use crate::syntax::{Code, Fault, Options};

const JSON: &str = "application/json";
const TEXT: &str = "text/plain; charset=utf-8";

/// What diagnostics call the body.
const BODY_NAME: &str = "request";

#[derive(Clone, Copy)]
enum Question {
    Matches(Scope),
    Inhabited,
    Clauses,
}

pub fn router(service: Arc<Service>) -> Router {
    let refuse = |code, message| move || async move { Problem::from(Fault::whole(code, message)) };
    Router::new()
        .route("/check", asks(Question::Matches(Scope::Everything)))
        .route("/exhaustiveness", asks(Question::Matches(Scope::Exhaustiveness)))
        .route("/redundancy", asks(Question::Matches(Scope::Redundancy)))
        .route("/inhabited", asks(Question::Inhabited))
        .route("/clauses", asks(Question::Clauses))
        .route("/healthz", get(health))
        .route("/metrics", get(metrics))
        .route("/openapi.json", get(|| async { ([(header::CONTENT_TYPE, JSON)], openapi::document()) }))
        .merge(docs::router())
        .method_not_allowed_fallback(refuse(Code::MethodNotAllowed, "this route does not take that method; see /docs"))
        .fallback(refuse(Code::NotFound, "no such route; see /docs"))
        .layer(axum::middleware::from_fn_with_state(Arc::clone(&service), observe::observe))
        .with_state(service)
}

fn asks(question: Question) -> MethodRouter<Arc<Service>> {
    post(move |State(service), request| answer(service, question, request))
}

async fn answer(service: Arc<Service>, question: Question, request: Request) -> Result<Response, Problem> {
    let (head, body) = request.into_parts();
    let upload = body::read(&service, &head.headers, body).await?;
    let options = Options::from_query(head.uri.query().unwrap_or_default())?;
    let as_text = matches!(question, Question::Matches(_)) && prefers_text(&head.headers);
    let shared = Arc::clone(&service);
    let work = move |cancel| {
        let upload = upload;
        let text = shared.checker.decode(&upload.bytes, upload.charset.as_deref())?;
        let input = Input::new(&text, upload.format, options, cancel);
        match compute(&shared, question, &input, as_text) {
            Ok((content_type, body)) => {
                let [read, check] = input.times.get().map(|time| time.as_secs_f64() * 1e3);
                let timing = format!("read;dur={read:.3}, check;dur={check:.3}");
                Ok(([(header::CONTENT_TYPE, content_type)], [("server-timing", timing)], body).into_response())
            }
            Err(problem) if as_text => Ok(refusal::respond(
                &problem,
                TEXT,
                Diagnostics::new(BODY_NAME, &text.content, false).problem(&problem).into(),
            )),
            Err(problem) => Err(problem),
        }
    };
    service.workers.run(work).await?
}

fn compute(
    service: &Service,
    question: Question,
    input: &Input<'_>,
    as_text: bool,
) -> Result<(&'static str, Vec<u8>), Problem> {
    let checker = &service.checker;
    Ok(match question {
        Question::Clauses => (TEXT, checker.clauses(input)?.into()),
        Question::Inhabited => (JSON, checker.to_json(&checker.inhabited(input)?)?),
        Question::Matches(scope) => {
            let response = checker.check(input, scope)?;
            service.metrics.count_verdicts(&response);
            match as_text {
                true => (TEXT, Diagnostics::new(BODY_NAME, &input.text.content, false).response(&response).into()),
                false => (JSON, checker.to_json(&response)?),
            }
        }
    })
}

/// Whether `Accept` ranks plain text above JSON. Clients that take both get JSON.
fn prefers_text(headers: &HeaderMap) -> bool {
    let ranges = headers
        .get_all(header::ACCEPT)
        .iter()
        .filter_map(|value| value.to_str().ok())
        .flat_map(|value| value.split(','));
    let ranges: Vec<mime::Mime> = ranges.filter_map(|range| range.trim().parse().ok()).collect();
    let quality = |essence: &str| {
        let range = ranges.iter().find(|range| range.essence_str() == essence);
        range.map_or(0.0, |range| range.get_param("q").and_then(|q| q.as_str().parse().ok()).unwrap_or(1.0_f32))
    };
    quality("text/plain") > quality(JSON)
}

async fn health(State(service): State<Arc<Service>>) -> Result<impl IntoResponse, Problem> {
    match service.checker.pool.is_healthy() {
        true => Ok(([(header::CONTENT_TYPE, TEXT)], "ok\n")),
        false => Err(Fault::whole(Code::EngineDown, "no Prolog engine can answer").into()),
    }
}

async fn metrics(State(service): State<Arc<Service>>, headers: HeaderMap) -> impl IntoResponse {
    // The text is OpenMetrics, which readers of the older format can read too.
    let is_asked = headers
        .get(header::ACCEPT)
        .and_then(|value| value.to_str().ok())
        .is_some_and(|value| value.contains("openmetrics"));
    let content_type = if is_asked {
        "application/openmetrics-text; version=1.0.0; charset=utf-8"
    } else {
        "text/plain; version=0.0.4; charset=utf-8"
    };
    ([(header::CONTENT_TYPE, content_type)], service.metrics.encode(&service))
}
