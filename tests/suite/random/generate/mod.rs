//! Seeded random programs.

mod declarations;
mod features;
mod library;
mod matches;
mod types;

use fastrand::Rng;
use features::Feature;
pub use features::Features;

use super::model::{Limits, Program, Semantics};

const MATCHES: usize = 8;

/// An undecidable goal takes all the steps that it may.
const STEPS: u64 = 300_000;

/// The declarations that random types are built from, by their use.
#[derive(Default)]
struct Palette {
    /// The random declarations, most of which are GADTs.
    own: Vec<usize>,
    /// Ordinary types of one parameter.
    containers: Vec<usize>,
    /// Types with literals.
    scalars: Vec<usize>,
    abstracts: Vec<usize>,
    /// Aliases that expand to an index.
    index_aliases: Vec<usize>,
    /// An alias of its own argument.
    identity: Option<usize>,
    /// Aliases that expand to any type.
    aliases: Vec<usize>,
}

struct Generator {
    rng: Rng,
    features: Features,
    program: Program,
    palette: Palette,
    next_bound: usize,
}

pub fn program(seed: u64, semantics: Semantics, allowed: &Features) -> Program {
    let mut rng = Rng::with_seed(seed.wrapping_mul(3) + semantics as u64);
    let features = allowed.draw(&mut rng);
    let limits =
        Limits { depth: None, steps: Some(STEPS), missing: Some(if rng.u8(..8) == 0 { rng.usize(..3) } else { 40 }) };
    let program = Program {
        seed,
        semantics,
        guards_retry: features.has(Feature::GuardsRetry) && semantics != Semantics::Lazy,
        explain: rng.u8(..10) == 0,
        limits,
        lower_limits: match rng.bool() {
            true => Limits { depth: Some(rng.u64(..3)), ..limits },
            false => Limits { steps: Some(rng.u64(..300)), ..limits },
        },
        has_goals: rng.u8(..4) == 0,
        decls: Vec::new(),
        indices: Vec::new(),
        growth: None,
        matches: Vec::new(),
    };
    let mut generator =
        Generator { rng, features, program, palette: Palette::default(), next_bound: library::FIXED_BOUNDS };
    generator.declare_library();
    generator.declare_own();
    generator.program.matches = (0..MATCHES).map(|index| generator.one_match(index)).collect();
    generator.program
}

impl Generator {
    fn one_in(&mut self, n: u32) -> bool {
        self.rng.u32(..n) == 0
    }

    fn has(&self, feature: Feature) -> bool {
        self.features.has(feature)
    }

    /// Whether to use `feature` here: one time in `n`, if the program has it.
    fn uses(&mut self, feature: Feature, n: u32) -> bool {
        self.has(feature) && self.one_in(n)
    }
}
