//! `/docs`: Swagger UI from the binary, with no request to any other host.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock};

use axum::Router;
use axum::body::Bytes;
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

/// The page's files by name, with their types. All clients share one copy, however slowly they read.
static ASSETS: LazyLock<HashMap<&str, (String, Bytes)>> = LazyLock::new(|| {
    let load = |name| {
        let file = utoipa_swagger_ui::serve(name, Arc::default()).ok()??;
        Some((name, (file.content_type, Bytes::from_owner(file.bytes))))
    };
    ["swagger-ui.css", "swagger-ui-bundle.js"].into_iter().filter_map(load).collect()
});

async fn asset(file: Result<Path<String>, axum::extract::rejection::PathRejection>) -> Result<Response, Problem> {
    let found = file.ok().and_then(|file| ASSETS.get(file.as_str()).cloned());
    let (content_type, bytes) = found.ok_or_else(|| Fault::whole(Code::NotFound, "no such file; see /docs"))?;
    Ok(([(header::CONTENT_TYPE, content_type)], bytes).into_response())
}
