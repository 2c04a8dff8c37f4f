//! Seeded random programs.

mod classes;
mod declarations;
mod families;
mod features;
mod library;
mod matches;
mod patterns;
mod set_patterns;
mod sets;
mod types;
mod view_patterns;
mod views;

use fastrand::Rng;
use features::Feature;
pub use features::Features;

use super::meaning::has_values;
use super::model::{Limits, Program, Semantics, Topic};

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
    /// The random classes.
    classes: Vec<usize>,
    recursive: Option<usize>,
    families: Vec<usize>,
    /// Types whose first argument is a functor. The first of them is a tag.
    of_functors: Vec<usize>,
    /// An opaque container, into which only views look.
    queue: Option<usize>,
}

struct Generator {
    rng: Rng,
    features: Features,
    program: Program,
    palette: Palette,
    next_bound: usize,
}

/// Its matches are all about one topic. If it drew nothing of that, it has none.
pub fn program(seed: u64, semantics: Semantics, allowed: &Features) -> Program {
    let mut rng = Rng::with_seed(seed.wrapping_mul(3) + semantics as u64);
    let topic = allowed.draw_topic(&mut rng, semantics);
    let features = allowed.draw(&mut rng, topic, semantics);
    let limits =
        Limits { depth: None, steps: Some(STEPS), missing: Some(if rng.u8(..8) == 0 { rng.usize(..3) } else { 40 }) };
    let program = Program {
        seed,
        semantics,
        topic,
        lints: features.has(Feature::Lints),
        has_sets: features.has_any(&[Feature::Classes, Feature::Unions]),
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
        functors: Vec::new(),
        growth: None,
        functions: Vec::new(),
        promises: Vec::new(),
        matches: Vec::new(),
    };
    let mut generator =
        Generator { rng, features, program, palette: Palette::default(), next_bound: library::FIXED_BOUNDS };
    generator.declare_library();
    generator.declare_own();
    if generator.has(Feature::Promises) {
        generator.make_promises();
    }
    for index in 0..3 * MATCHES {
        let source = generator.one_match(index);
        // Sets and what is known beforehand often leave no value, and then every arm is dead.
        let may_be_empty = topic == Topic::Ml || generator.one_in(4);
        if generator.program.is_about(&source, topic) && (may_be_empty || has_values(&generator.program, &source)) {
            generator.program.matches.push(source);
        }
        if generator.program.matches.len() == MATCHES {
            break;
        }
    }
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
