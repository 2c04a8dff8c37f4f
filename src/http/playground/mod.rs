//! `/`: the playground, from the binary, with no request to any other host.

mod files;

use std::sync::LazyLock;

use axum::Router;
use axum::extract::Path;
use axum::extract::rejection::PathRejection;
use axum::http::header;
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use serde_json::{Value, json};

use super::media::JSON;
use crate::report::Problem;
use crate::syntax::{Code, Fault};

/// The page may load its own files and ask this service. No string of it may become markup or code.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
    base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

static EXAMPLES: LazyLock<String> = LazyLock::new(|| {
    Value::from_iter(files::EXAMPLES.iter().map(|(file, text)| json!({ "file": file, "text": text }))).to_string()
});

pub fn router<S: Clone + Send + Sync + 'static>() -> Router<S> {
    Router::new()
        .route("/", get(|| async { respond("text/html; charset=utf-8", files::PAGE) }))
        .route("/playground/{file}", get(asset))
}

async fn asset(file: Result<Path<String>, PathRejection>) -> Result<Response, Problem> {
    let found = file.ok().and_then(|file| find(&file));
    let (content_type, text) = found.ok_or_else(|| Fault::whole(Code::NotFound, "the playground has no such file"))?;
    Ok(respond(content_type, text))
}

/// A file's content type and text.
fn find(name: &str) -> Option<(&'static str, &'static str)> {
    let among = |files: &[(&str, &'static str)]| files.iter().find(|(file, _)| *file == name).map(|(_, text)| *text);
    Some(match name {
        "examples.json" => (JSON, &EXAMPLES),
        "icon.svg" => ("image/svg+xml", files::ICON),
        _ if name.ends_with(".css") => ("text/css; charset=utf-8", among(files::STYLES)?),
        _ => ("text/javascript; charset=utf-8", among(files::SCRIPTS)?),
    })
}

/// With `no-cache`, a browser never mixes the files of two releases from its cache.
fn respond(content_type: &'static str, text: &'static str) -> Response {
    let headers = [
        (header::CONTENT_TYPE, content_type),
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::CACHE_CONTROL, "no-cache"),
    ];
    (headers, text).into_response()
}
