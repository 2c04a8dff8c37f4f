//! What a checker's limits allow it to take of memory. The rates are measured on the costliest requests known, and
//! rounded up.

use super::Settings;
use crate::syntax::Format;

const MIB: usize = 1 << 20;

/// For each byte of a body: its text, its model, its types and its reports.
const PER_JSON_BYTE: usize = 48;
const PER_OCAML_BYTE: usize = 256;
const PER_NOTATION_BYTE: usize = 512;

/// The most that reading source keeps for each of its steps.
const PER_SOURCE_STEP: usize = 128;

/// A body that needs no more than this is part of what each request may take anyway.
const SMALL_BODY: usize = 16 * MIB;

/// What one search may hold, or else the report that follows it. The matrix and its tables have fixed bounds.
const PER_SEARCH: usize = 256 * MIB;

/// A Prolog engine and its successor, idle, and the most that a step leaves on its heap.
const PER_ENGINE: usize = 32 * MIB;
const PER_PROLOG_STEP: usize = 16;

impl Settings {
    /// What the work on a body of `length` bytes takes beyond [`Self::memory_for_requests`].
    /// A body whose `format` is not known may have the costliest.
    pub(crate) fn memory_for_body(&self, length: usize, format: Option<Format>) -> usize {
        let per_source_byte = match format {
            Some(Format::Json) => 0,
            Some(Format::Ocaml | Format::PresumedOcaml) => PER_OCAML_BYTE,
            Some(Format::Notation) | None => PER_NOTATION_BYTE,
        };
        let as_source = length.saturating_mul(per_source_byte).min(times(self.max_source_steps, PER_SOURCE_STEP));
        let memory = length.saturating_mul(PER_JSON_BYTE).max(as_source);
        if memory <= SMALL_BODY { 0 } else { memory }
    }

    /// What `count` requests at once may take however small their bodies are, with the engines and their cache.
    pub(crate) fn memory_for_requests(&self, count: usize) -> usize {
        let searches = (count + self.threads - 1).saturating_mul(PER_SEARCH.max(self.max_answer.saturating_mul(2)));
        let request = SMALL_BODY.saturating_add(self.max_answer);
        let engine =
            PER_ENGINE.saturating_add(self.engine_lifetime).saturating_add(times(self.max_steps, PER_PROLOG_STEP));
        [searches, request.saturating_mul(count), engine.saturating_mul(self.engines), self.cache_size]
            .into_iter()
            .fold(0, usize::saturating_add)
    }
}

fn times(steps: u64, bytes: usize) -> usize {
    usize::try_from(steps).unwrap_or(usize::MAX).saturating_mul(bytes)
}
