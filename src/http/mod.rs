//! The service: routes, a bounded queue ahead of the checker, and the listener.

mod accept;
mod allowance;
mod body;
mod docs;
mod metrics;
mod observe;
mod openapi;
mod outgoing;
mod question;
mod refusal;
mod routes;
mod server;
mod settings;
mod socket;
mod workers;

pub use openapi::document;
pub use server::serve;
pub use settings::ServiceSettings;

use crate::checker::Checker;

const JSON: &str = "application/json";
const TEXT: &str = "text/plain; charset=utf-8";

/// What all requests share.
struct Service {
    checker: Checker,
    settings: ServiceSettings,
    workers: workers::Workers,
    /// The memory for bodies that have come in, and for answers that have not gone out.
    buffered: allowance::Allowance,
    unsent: allowance::Allowance,
    metrics: metrics::Metrics,
    request_ids: observe::RequestIds,
}
