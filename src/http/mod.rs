//! The service: routes, a bounded queue ahead of the checker, and the listener.

mod accept;
mod allowance;
mod body;
mod docs;
mod media;
mod metrics;
mod observe;
mod openapi;
mod outgoing;
mod playground;
mod refusal;
mod request_id;
mod routes;
mod server;
mod service;
mod settings;
mod socket;
mod submission;
mod workers;

pub use openapi::document;
pub use server::serve;
pub use settings::ServiceSettings;
