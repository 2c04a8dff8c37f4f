//! What each route does.

use std::sync::Arc;

use axum::extract::State;
use axum::http::{HeaderMap, header};
use axum::response::IntoResponse;
use axum::routing::{MethodRouter, get, post};
use axum::{Extension, Router};

use super::media::{JSON, TEXT};
use super::service::Service;
use super::submission::{self, Route};
use super::{accept, docs, metrics, observe, openapi, playground};
use crate::checker::Wanted;
use crate::report::Problem;
use crate::syntax::{Code, Fault};

pub fn router(service: Arc<Service>) -> Router {
    let refuse = |code, message| move || async move { Problem::from(Fault::whole(code, message)) };
    Router::new()
        .route("/check", asks(Route::Matches(Wanted::Everything)))
        .route("/exhaustiveness", asks(Route::Matches(Wanted::Exhaustiveness)))
        .route("/redundancy", asks(Route::Matches(Wanted::Redundancy)))
        .route("/inhabited", asks(Route::Inhabited))
        .route("/clauses", asks(Route::Clauses))
        .route("/healthz", get(health))
        .route("/metrics", get(metrics))
        .route("/openapi.json", get(|| async { ([(header::CONTENT_TYPE, JSON)], openapi::document()) }))
        .merge(docs::router())
        .merge(playground::router())
        .method_not_allowed_fallback(refuse(Code::MethodNotAllowed, "this route does not take that method; see /docs"))
        .fallback(refuse(Code::NotFound, "no such route; see /docs"))
        .layer(axum::middleware::from_fn_with_state(Arc::clone(&service), observe::observe))
        .with_state(service)
}

fn asks(route: Route) -> MethodRouter<Arc<Service>> {
    post(move |State(service), Extension(socket), request| submission::answer(service, route, socket, request))
}

async fn health(State(service): State<Arc<Service>>) -> Result<impl IntoResponse, Problem> {
    match service.checker.pool.is_healthy() {
        true => Ok(([(header::CONTENT_TYPE, TEXT)], "ok\n")),
        false => Err(Fault::whole(Code::EngineDown, "no Prolog engine can answer").into()),
    }
}

async fn metrics(State(service): State<Arc<Service>>, headers: HeaderMap) -> impl IntoResponse {
    let text = service.metrics.encode(service.readings());
    let (content_type, text) = match accept::prefers(&headers, "application/openmetrics-text", "text/plain") {
        true => ("application/openmetrics-text; version=1.0.0; charset=utf-8", text),
        false => ("text/plain; version=0.0.4; charset=utf-8", metrics::in_older_format(&text)),
    };
    ([(header::CONTENT_TYPE, content_type), (header::VARY, "accept")], text)
}
