//! The limits and resources of a checker.

use crate::prolog::{Drill, PoolSettings};

/// What a request gets when it states no limits.
pub const DEFAULT_DEPTH: u64 = 200;
pub const DEFAULT_STEPS: u64 = 2_000_000;
pub const DEFAULT_MISSING: u64 = 10;

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub max_body: usize,
    pub max_nesting: usize,
    pub max_source_steps: u64,
    pub max_depth: u64,
    pub max_steps: u64,
    pub max_missing: u64,
    pub max_request_steps: u64,
    pub max_answer: usize,
    /// How many threads the matches of one large request may use.
    pub threads: usize,
    pub engines: usize,
    pub engine_lifetime: usize,
    pub cache_size: usize,
    pub drill: Option<Drill>,
}

impl Default for Settings {
    fn default() -> Self {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Self {
            max_body: 16 << 20,
            max_nesting: 2_500,
            max_source_steps: 4_000_000,
            max_depth: 2_000,
            max_steps: 10_000_000,
            max_missing: 1_000,
            max_request_steps: 10_000_000,
            max_answer: 64 << 20,
            threads: cores,
            engines: cores,
            engine_lifetime: 16 << 20,
            cache_size: 16 << 20,
            drill: None,
        }
    }
}

impl Settings {
    pub(super) fn pool(&self) -> PoolSettings {
        PoolSettings {
            engines: self.engines,
            lifetime: self.engine_lifetime,
            cache_bytes: self.cache_size,
            drill: self.drill,
        }
    }
}
