//! The limits and resources of a checker.

use crate::prolog::{Drill, PoolSettings};
use crate::stack;
use crate::syntax::{Code, Fault};

/// What a request gets when it states no limits.
pub const DEFAULT_DEPTH: u64 = 1_000;
pub const DEFAULT_STEPS: u64 = 2_000_000;
pub const DEFAULT_MISSING: u64 = 10;

/// A checker's limits and resources. Start from the default, and set the fields that you need.
///
/// ```
/// let mut settings = inhabit::Settings::default();
/// settings.threads = 1;
/// let checker = inhabit::Checker::with(settings);
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The most bytes of JSON or source.
    pub max_body: usize,
    /// How deep patterns and types may nest, from 2 to 5,000.
    pub max_nesting: usize,
    /// The work of reading one file of OCaml or of the notation.
    pub max_source_steps: u64,
    /// The ceiling on a request's `depth`, up to 10,000.
    pub max_depth: u64,
    /// The ceiling on a request's `steps`, up to 2^40.
    pub max_steps: u64,
    /// The ceiling on a request's `missing`.
    pub max_missing: u64,
    /// The steps after which a request's remaining matches get very few, up to 2^40.
    pub max_request_steps: u64,
    /// The most bytes that an answer may take as JSON.
    pub max_answer: usize,
    /// How many threads the matches of one large request may use, from 1.
    pub threads: usize,
    /// The most Prolog engines to run at once, from 1.
    pub engines: usize,
    /// How many bytes of questions an engine takes before it is replaced.
    pub engine_lifetime: usize,
    /// How many bytes of Prolog's answers are kept.
    pub cache_size: usize,
    pub(crate) drill: Option<Drill>,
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
    pub(super) fn within_range(self) -> Self {
        const MAX_DEPTH: u64 = 10_000;
        const MAX_STEPS: u64 = 1 << 40;
        Self {
            max_nesting: self.max_nesting.clamp(2, stack::MAX_NESTING),
            max_depth: self.max_depth.min(MAX_DEPTH),
            max_steps: self.max_steps.min(MAX_STEPS),
            max_request_steps: self.max_request_steps.min(MAX_STEPS),
            threads: self.threads.max(1),
            engines: self.engines.max(1),
            ..self
        }
    }

    pub(super) fn answer_too_large(&self) -> Fault {
        let limit = self.max_answer;
        let message = format!("the answer would pass the limit of {limit} bytes (--max-answer); split the request");
        Fault::whole(Code::AnswerTooLarge, message)
    }

    pub(super) fn pool(&self) -> PoolSettings {
        PoolSettings {
            engines: self.engines,
            lifetime: self.engine_lifetime,
            cache_bytes: self.cache_size,
            drill: self.drill,
        }
    }
}
