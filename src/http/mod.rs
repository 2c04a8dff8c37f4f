//! The service: routes, a bounded queue ahead of the checker, and the listener.

mod body;
mod docs;
mod metrics;
mod observe;
mod openapi;
mod refusal;
mod routes;
mod server;
mod stall;
mod workers;

use std::time::Duration;

pub use openapi::document;
pub use server::serve;

use crate::checker::Checker;

#[derive(Clone, Copy, Debug)]
pub struct ServiceSettings {
    pub workers: usize,
    pub queue: usize,
    pub max_connections: usize,
    /// The bytes that all bodies in memory may take together.
    pub max_buffered: usize,
    /// How long a client may take to send its headers or its body, or pause in reading the answer.
    pub client_timeout: Duration,
}

/// What all requests share.
struct Service {
    checker: Checker,
    settings: ServiceSettings,
    workers: workers::Workers,
    buffered: std::sync::Arc<tokio::sync::Semaphore>,
    metrics: metrics::Metrics,
    request_ids: observe::RequestIds,
}
