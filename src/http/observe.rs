//! Gives each request an id, a log line and a place in the metrics. Bodies are never logged.

use std::sync::Arc;
use std::time::Instant;

use axum::extract::{MatchedPath, Request, State};
use axum::http::{HeaderValue, header};
use axum::middleware::Next;
use axum::response::Response;

use super::request_id::REQUEST_ID;
use super::service::Service;

/// The status that nginx logs for a client that hung up.
pub const HUNG_UP: u16 = 499;

/// Records its request when dropped, which also happens if the client hangs up.
struct Record<'s> {
    service: &'s Service,
    id: String,
    route: Option<MatchedPath>,
    start: Instant,
    status: u16,
}

impl Drop for Record<'_> {
    fn drop(&mut self) {
        let (route, seconds) =
            (self.route.as_ref().map_or("other", MatchedPath::as_str), self.start.elapsed().as_secs_f64());
        self.service.metrics.count_request(route, self.status, seconds);
        if matches!(route, "/healthz" | "/metrics") && self.status == 200 {
            tracing::debug!(request_id = self.id, route, status = self.status, seconds, "request");
        } else {
            tracing::info!(request_id = self.id, route, status = self.status, seconds, "request");
        }
    }
}

pub async fn observe(State(service): State<Arc<Service>>, request: Request, next: Next) -> Response {
    let (id, route) = (service.request_ids.id_for(&request), request.extensions().get().cloned());
    let mut record = Record { service: &service, id, route, start: Instant::now(), status: HUNG_UP };
    let mut response = next.run(request).await;
    record.status = response.status().as_u16();
    // Answers hold users' text, which a browser must never take for HTML.
    response.headers_mut().insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    response.headers_mut().extend(HeaderValue::from_str(&record.id).map(|id| (REQUEST_ID, id)));
    response
}
