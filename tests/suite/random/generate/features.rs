//! What a program may use. Each draws a few features, since a fault shows soonest where little else goes on.

use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Abstract,
    Aliases,
    Alternatives,
    Arrays,
    /// Constructors at an index that they cannot have, and equations that only cyclic types solve.
    Clashes,
    EmptyMatches,
    Forall,
    Functions,
    /// Indices without a bound on their size.
    Growth,
    GuardsRetry,
    Indirect,
    /// Fields that are not strict, in a strict language.
    LazyFields,
    Lists,
    /// Several types of integers, strings and floats.
    Literals,
    Lookalikes,
    Mirrored,
    Newtypes,
    Open,
    Ranges,
    /// Records, and constructors with named fields.
    Records,
    Refutations,
    /// Arrays of a fixed length, and patterns with `..`.
    Slices,
    /// Abstract types with parameters.
    TypeFunctions,
    Unknown,
}

use Feature::*;

/// Each feature, with the percentage of programs that draw it.
const SHARES: [(Feature, u8); 24] = [
    (Abstract, 50),
    (Aliases, 30),
    (Alternatives, 80),
    (Arrays, 60),
    (Clashes, 70),
    (EmptyMatches, 100),
    (Forall, 25),
    (Functions, 15),
    (Growth, 15),
    (GuardsRetry, 20),
    (Indirect, 20),
    (LazyFields, 40),
    (Lists, 25),
    (Literals, 35),
    (Lookalikes, 20),
    (Mirrored, 30),
    (Newtypes, 70),
    (Open, 20),
    (Ranges, 70),
    (Records, 35),
    (Refutations, 30),
    (Slices, 70),
    (TypeFunctions, 12),
    (Unknown, 30),
];

#[derive(Clone)]
pub struct Features(Vec<Feature>);

impl Features {
    /// All but those that `INHABIT_RANDOM_WITHOUT` lists, as in `Forall,Unknown`.
    pub fn everything() -> Self {
        let mut features: Vec<Feature> = SHARES.iter().map(|(feature, _)| *feature).collect();
        for name in std::env::var("INHABIT_RANDOM_WITHOUT").unwrap_or_default().split_terminator(',') {
            let position = features.iter().position(|feature| format!("{feature:?}") == name);
            features.remove(position.unwrap_or_else(|| panic!("{name} is not among {features:?}")));
        }
        Self(features)
    }

    pub fn ocaml() -> Self {
        Self(vec![Abstract, Alternatives, Arrays, Growth])
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.0.contains(&feature)
    }

    pub fn draw(&self, rng: &mut Rng) -> Self {
        let drawn = SHARES.iter().filter(|(feature, share)| rng.u8(..100) < *share && self.has(*feature));
        Self(drawn.map(|(feature, _)| *feature).collect())
    }
}
