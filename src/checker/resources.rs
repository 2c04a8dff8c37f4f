//! What lasts from one request to the next.

use super::Settings;
use super::helpers::Helpers;
use crate::prolog::Pool;

/// Checks pattern matches. It starts a Prolog engine when a request first needs one and keeps it warm,
/// so make one checker and share it.
pub struct Checker {
    pub(crate) settings: Settings,
    pub(crate) pool: Pool,
    pub(super) helpers: Helpers,
}

impl Checker {
    /// A checker with the default limits.
    pub fn new() -> Self {
        Self::with(Settings::default())
    }

    /// A checker with limits of your own. A value out of its range counts as the nearest one in it.
    pub fn with(settings: Settings) -> Self {
        let settings = settings.within_range();
        Self { pool: Pool::new(settings.pool()), helpers: Helpers::new(settings.threads - 1), settings }
    }
}

impl Default for Checker {
    fn default() -> Self {
        Self::new()
    }
}

impl std::fmt::Debug for Checker {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Checker").finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::Ordering::Relaxed;

    use super::Checker;

    #[test]
    fn an_engine_starts_only_for_a_goal_that_needs_one() {
        let checker = Checker::new();
        checker.check_ocaml(include_str!("../../examples/shapes.ml")).unwrap();
        let plainly_empty = "type never = | let f : (int, never) result -> int = function Ok n -> n";
        assert!(checker.check_ocaml(plainly_empty).unwrap().ok);
        assert_eq!(checker.pool.counters().questions.load(Relaxed), 0);
        checker.check_ocaml(include_str!("../../examples/harder.ml")).unwrap();
        assert_eq!(checker.pool.counters().running.load(Relaxed), 1);
    }
}
