//! The limits of the service, and the memory that they add up to.

use std::time::Duration;

use super::outgoing::SMALL_ANSWER;
use crate::checker::Settings;

/// The most that a connection reads ahead, which is also the limit on a request's headers.
pub const READ_BUFFER: usize = 32 << 10;

/// Its task, its headers as read and as kept, and an answer that it does not read.
const PER_CONNECTION: usize = (16 << 10) + 2 * READ_BUFFER + SMALL_ANSWER;

/// The program, its log and its metrics.
const FIXED: usize = 64 << 20;

#[derive(Clone, Copy, Debug)]
pub struct ServiceSettings {
    pub workers: usize,
    pub queue: usize,
    pub max_connections: usize,
    /// The bytes that all bodies in memory may take together.
    pub max_buffered: usize,
    /// The same for the answers that wait for their clients.
    pub max_unsent: usize,
    /// The same for the work on large bodies.
    pub max_working: usize,
    /// How long a client may take to send its headers or its body, or pause in reading the answer.
    pub client_timeout: Duration,
}

impl ServiceSettings {
    /// The most memory that a service with these settings takes.
    pub fn memory_bound(&self, checker: &Settings) -> usize {
        let parts = [
            FIXED,
            self.max_connections.saturating_mul(PER_CONNECTION),
            // A body's buffer doubles as it fills.
            self.max_buffered.saturating_mul(2),
            self.max_unsent,
            self.max_working,
            // The figure is for any machine, so it counts as many cores as the workers can use.
            Settings { threads: self.workers, ..*checker }.memory_for_requests(self.workers),
        ];
        parts.into_iter().fold(0, usize::saturating_add)
    }
}
