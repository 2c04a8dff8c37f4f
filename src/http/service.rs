//! What all requests share.

use super::allowance::Allowance;
use super::metrics::{Metrics, Readings};
use super::request_id::RequestIds;
use super::settings::ServiceSettings;
use super::workers::Workers;
use crate::checker::Checker;

pub struct Service {
    pub checker: Checker,
    pub settings: ServiceSettings,
    pub workers: Workers,
    /// The memory for bodies that have come in, and for answers that have not gone out.
    pub buffered: Allowance,
    pub unsent: Allowance,
    pub metrics: Metrics,
    pub request_ids: RequestIds,
}

impl Service {
    pub fn readings(&self) -> Readings<'_> {
        let (busy, waiting) = self.workers.load();
        Readings {
            engines: self.checker.pool.counters(),
            busy,
            waiting,
            buffered: self.buffered.taken(),
            unsent: self.unsent.taken(),
            working: self.workers.memory_taken(),
            memory_bound: self.settings.memory_bound(&self.checker.settings),
        }
    }
}
