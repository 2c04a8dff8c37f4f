//! Runs of doubles.

/// The doubles from `first` to `last`, by their ranks. Adjacent doubles have adjacent ranks, both zeros have the rank
/// 0, and NaN comes after infinity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Floats {
    pub first: i64,
    pub last: i64,
}

const INFINITY: i64 = f64::INFINITY.to_bits() as i64;

fn rank(value: f64) -> i64 {
    let magnitude = value.abs().to_bits() as i64;
    if value < 0.0 { -magnitude } else { magnitude }
}

fn value(rank: i64) -> f64 {
    f64::from_bits(rank.unsigned_abs()).copysign(rank as f64)
}

impl Floats {
    /// All but NaN.
    pub const NUMBERS: Self = Self { first: -INFINITY, last: INFINITY };
    pub const NAN: Self = Self { first: INFINITY + 1, last: INFINITY + 1 };

    pub fn only(value: f64) -> Self {
        Self { first: rank(value), last: rank(value) }
    }

    /// The doubles between two optional ends, unless there are none.
    pub fn between(min: Option<f64>, max: Option<f64>) -> Option<Self> {
        let floats = Self { first: min.map_or(-INFINITY, rank), last: max.map_or(INFINITY, rank) };
        (floats.first <= floats.last).then_some(floats)
    }

    pub fn ends(self) -> (f64, f64) {
        (value(self.first), value(self.last))
    }

    pub fn is_single(self) -> bool {
        self.first == self.last
    }

    /// The one that makes the plainest example: the whole number nearest to zero, if there is one.
    pub fn example(self) -> Self {
        let (min, max) = self.ends();
        let nearest = if self.first > 0 { min } else { max.min(0.0) };
        let whole = Self::only(if self.first > 0 { nearest.ceil() } else { nearest.floor() });
        let middle = min / 2.0 + max / 2.0;
        let rounded = (0..17).filter_map(|digits| format!("{middle:.digits$e}").parse().ok()).map(Self::only);
        let is_inside = |it: &Self| self.first <= it.first && it.first <= self.last;
        [whole].into_iter().chain(rounded).find(is_inside).unwrap_or(Self { last: self.first, ..self })
    }
}
