//! Suggestions for names that are not in scope.

use crate::syntax::suggestion;

/// Suggests names. It has steps of its own, so that a valid file never pays for them with a refusal.
pub struct Speller {
    steps_left: u64,
}

impl Speller {
    pub fn new(max_source_steps: u64) -> Self {
        Self { steps_left: max_source_steps / 4 }
    }

    /// The suggestion for a name that is likely misspelt. Short names are all near each other.
    pub fn near<'n>(&mut self, name: &str, candidates: impl Iterator<Item = &'n str>) -> Option<String> {
        const COMPARED: usize = 2_000;
        // Edit distance is quadratic.
        let cost = 1 + (name.len() as u64).saturating_pow(2) / 64;
        let candidates = candidates.take(if name.len() < 3 { 0 } else { COMPARED }).take_while(|_| {
            self.steps_left = self.steps_left.saturating_sub(cost);
            self.steps_left > 0
        });
        Some(suggestion(name, candidates)).filter(|hint| !hint.is_empty())
    }
}
