//! `/docs`: Swagger UI from the binary, with no request to any other host.

use std::sync::Arc;

use axum::Router;
use axum::extract::Path;
use axum::http::header;
use axum::response::{Html, IntoResponse, Redirect, Response};
use axum::routing::get;

use crate::report::Problem;
use crate::syntax::{Code, Fault};

/// Its links are relative, so that it also works under a proxy's prefix.
const PAGE: &str = include_str!("docs.html");

pub fn router<S: Clone + Send + Sync + 'static>() -> Router<S> {
    Router::new()
        .route("/docs", get(Html(PAGE)))
        .route("/docs/", get(Redirect::permanent("../docs")))
        .route("/docs/{file}", get(asset))
}

async fn asset(file: Result<Path<String>, axum::extract::rejection::PathRejection>) -> Result<Response, Problem> {
    let config = Arc::new(utoipa_swagger_ui::Config::default());
    let file = file.ok().filter(|file| matches!(file.as_str(), "swagger-ui.css" | "swagger-ui-bundle.js"));
    let found = file.and_then(|file| utoipa_swagger_ui::serve(&file, config).ok().flatten());
    let found = found.ok_or_else(|| Fault::whole(Code::NotFound, "no such file; see /docs"))?;
    Ok(([(header::CONTENT_TYPE, found.content_type)], found.bytes.into_owned()).into_response())
}
