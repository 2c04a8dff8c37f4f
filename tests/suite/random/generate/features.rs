//! What a program may use. Each draws a few features, since a fault shows soonest where little else goes on.

use fastrand::Rng;

use crate::random::model::{Semantics, Topic};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Abstract,
    Aliases,
    Alternatives,
    Arrays,
    /// Constructors at an index that they cannot have, and equations that only cyclic types solve.
    Clashes,
    Classes,
    /// `and`, `not`, and `is` for other declarations than classes.
    Connectives,
    EmptyMatches,
    /// Those that a match states beforehand.
    Equations,
    Families,
    Forall,
    Functions,
    /// Classes with parameters, and variance.
    Generics,
    Given,
    /// Indices without a bound on their size.
    Growth,
    GuardsRetry,
    HigherKinds,
    Indirect,
    /// Fields that are not strict, in a strict language.
    LazyFields,
    Lints,
    Lists,
    /// Several types of integers, strings and floats.
    Literals,
    Lookalikes,
    Mirrored,
    Newtypes,
    Open,
    /// Prefixes of strings, and ranges of floats.
    Prefixes,
    /// Complete sets.
    Promises,
    Ranges,
    /// Records, and constructors with named fields.
    Records,
    RecursiveAliases,
    Refutations,
    /// Arrays of a fixed length, and patterns with `..`.
    Slices,
    /// Abstract types with parameters.
    TypeFunctions,
    /// Unions, intersections and literal types.
    Unions,
    Unknown,
    Views,
}

use Feature::*;

/// Each feature, with the percentage of programs that draw it: of those about ML, about sets, and about views.
const SHARES: [(Feature, [u8; 3]); 37] = [
    (Abstract, [50, 12, 25]),
    (Aliases, [30, 20, 20]),
    (Alternatives, [80, 70, 70]),
    (Arrays, [60, 40, 30]),
    (Clashes, [70, 50, 50]),
    (Classes, [0, 80, 10]),
    (Connectives, [0, 70, 75]),
    (EmptyMatches, [100, 100, 100]),
    (Equations, [0, 4, 30]),
    (Families, [0, 0, 25]),
    (Forall, [25, 0, 10]),
    (Functions, [15, 10, 10]),
    (Generics, [0, 55, 50]),
    (Given, [0, 5, 40]),
    (Growth, [15, 8, 8]),
    (GuardsRetry, [20, 15, 15]),
    (HigherKinds, [0, 0, 15]),
    (Indirect, [20, 0, 20]),
    (LazyFields, [40, 15, 30]),
    (Lints, [0, 5, 30]),
    (Lists, [25, 20, 25]),
    (Literals, [35, 35, 35]),
    (Lookalikes, [20, 0, 8]),
    (Mirrored, [30, 20, 30]),
    (Newtypes, [70, 70, 70]),
    (Open, [20, 12, 15]),
    (Prefixes, [0, 5, 25]),
    (Promises, [0, 30, 55]),
    (Ranges, [70, 70, 70]),
    (Records, [35, 25, 30]),
    (RecursiveAliases, [0, 25, 25]),
    (Refutations, [30, 20, 20]),
    (Slices, [70, 70, 70]),
    (TypeFunctions, [12, 0, 4]),
    (Unions, [0, 70, 10]),
    (Unknown, [30, 25, 15]),
    (Views, [0, 8, 65]),
];

/// A feature is drawn only beside another.
const NEEDS: [(Feature, Feature); 3] = [(Generics, Classes), (RecursiveAliases, Unions), (Promises, Views)];

/// Any of the first features rules out the others, since what they mean together is not defined.
const EXCLUSIONS: [(&[Feature], &[Feature]); 3] = [
    (&[Classes, Unions], &[Forall, Lookalikes, Indirect, TypeFunctions, Families, HigherKinds]),
    (&[Families, HigherKinds], &[Forall, Lookalikes, TypeFunctions, Unknown]),
    (&[Views], &[Forall, Indirect, LazyFields, Mirrored]),
];

#[derive(Clone)]
pub struct Features {
    list: Vec<Feature>,
    /// The topic of every program, unless each draws its own.
    topic: Option<Topic>,
}

impl Features {
    /// All but those that `INHABIT_RANDOM_WITHOUT` lists, as in `Forall,Unknown`, on `INHABIT_RANDOM_TOPIC` if it is set.
    pub fn everything() -> Self {
        let mut list: Vec<Feature> = SHARES.iter().map(|(feature, _)| *feature).collect();
        for name in std::env::var("INHABIT_RANDOM_WITHOUT").unwrap_or_default().split_terminator(',') {
            let position = list.iter().position(|feature| format!("{feature:?}") == name);
            list.remove(position.unwrap_or_else(|| panic!("{name} is not among {list:?}")));
        }
        let topic = std::env::var("INHABIT_RANDOM_TOPIC").ok().map(|name| {
            let topic = Topic::ALL.into_iter().find(|topic| format!("{topic:?}").eq_ignore_ascii_case(&name));
            topic.unwrap_or_else(|| panic!("{name} is not among {:?}", Topic::ALL))
        });
        Self { list, topic }
    }

    pub fn ocaml() -> Self {
        Self { list: vec![Abstract, Alternatives, Arrays, Growth], topic: Some(Topic::Ml) }
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.list.contains(&feature)
    }

    pub fn has_any(&self, features: &[Feature]) -> bool {
        features.iter().any(|feature| self.has(*feature))
    }

    /// Under `lazy` there are no set types, so that few programs are about what is left of that topic.
    pub fn draw_topic(&self, rng: &mut Rng, semantics: Semantics) -> Topic {
        let weights = if semantics == Semantics::Lazy { [4, 1, 5] } else { [3, 3, 2] };
        let lots: Vec<Topic> =
            Topic::ALL.into_iter().zip(weights).flat_map(|(topic, count)| vec![topic; count]).collect();
        self.topic.unwrap_or_else(|| rng.choice(lots).unwrap())
    }

    pub fn draw(&self, rng: &mut Rng, topic: Topic, semantics: Semantics) -> Self {
        let is_refused = |feature| semantics == Semantics::Lazy && [Classes, Unions].contains(feature);
        let drawn = SHARES
            .iter()
            .filter(|(it, shares)| rng.u8(..100) < shares[topic as usize] && self.has(*it) && !is_refused(it));
        let mut drawn = Self { list: drawn.map(|(feature, _)| *feature).collect(), topic: Some(topic) };
        for (feature, need) in NEEDS {
            if !drawn.has(need) {
                drawn.list.retain(|it| *it != feature);
            }
        }
        for (features, excluded) in EXCLUSIONS {
            if drawn.has_any(features) {
                drawn.list.retain(|it| !excluded.contains(it));
            }
        }
        drawn
    }
}
