//! The id that ties a request to its log line.

use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::{AtomicU64, Ordering};

use axum::extract::Request;
use axum::http::HeaderName;

pub const REQUEST_ID: HeaderName = HeaderName::from_static("x-request-id");

pub struct RequestIds {
    /// Tells replicas and restarts apart.
    process: u32,
    next: AtomicU64,
}

impl RequestIds {
    pub fn new() -> Self {
        Self { process: RandomState::new().hash_one(0) as u32, next: AtomicU64::new(0) }
    }

    /// The caller's own id is kept if it is plain.
    pub fn id_for(&self, request: &Request) -> String {
        let is_plain = |id: &&str| {
            (1..=64).contains(&id.len()) && id.bytes().all(|c| c.is_ascii_alphanumeric() || b"-_.".contains(&c))
        };
        let own = request.headers().get(REQUEST_ID).and_then(|id| id.to_str().ok()).filter(is_plain);
        own.map_or_else(|| format!("{:08x}-{}", self.process, self.next.fetch_add(1, Ordering::Relaxed)), String::from)
    }
}
