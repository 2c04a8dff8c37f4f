//! Problems as HTTP responses.

use axum::body::Body;
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};

use super::media::PROBLEM_JSON;
use crate::report::Problem;

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        respond(&self, PROBLEM_JSON, serde_json::to_vec(&self).unwrap_or_default().into())
    }
}

/// The status and headers of `problem`, with this body.
pub fn respond(problem: &Problem, content_type: &'static str, body: Body) -> Response {
    let status = StatusCode::from_u16(problem.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
    let mut response = (status, [(header::CONTENT_TYPE, content_type)], body).into_response();
    if status == StatusCode::SERVICE_UNAVAILABLE {
        response.headers_mut().insert(header::RETRY_AFTER, HeaderValue::from_static("1"));
    } else if status == StatusCode::UNSUPPORTED_MEDIA_TYPE {
        response.headers_mut().insert(header::ACCEPT_ENCODING, HeaderValue::from_static("identity"));
    }
    response
}
