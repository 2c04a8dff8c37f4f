//! Sets of small numbers, as sorted runs.

/// Each run has its first and its last number. No two overlap or touch.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Runs(Vec<(u32, u32)>);

impl FromIterator<(u32, u32)> for Runs {
    fn from_iter<Items: IntoIterator<Item = (u32, u32)>>(runs: Items) -> Self {
        let mut runs: Vec<(u32, u32)> = runs.into_iter().collect();
        runs.sort_unstable();
        runs.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1.saturating_add(1);
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self(runs)
    }
}

impl Runs {
    pub const EMPTY: Self = Self(Vec::new());

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (u32, u32)> + Clone {
        self.0.iter().copied()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// How many numbers it has.
    pub fn count(&self) -> u32 {
        self.iter().map(|(first, last)| last - first + 1).sum()
    }

    /// Its least and its greatest number.
    pub fn hull(&self) -> Option<(u32, u32)> {
        Some((self.0.first()?.0, self.0.last()?.1))
    }

    pub fn contains(&self, number: u32) -> bool {
        self.within((number, number)).next().is_some()
    }

    /// Its parts from `first` to `last`.
    pub fn within(&self, (first, last): (u32, u32)) -> impl Iterator<Item = (u32, u32)> {
        let runs = self.0[self.0.partition_point(|run| run.1 < first)..].iter();
        runs.take_while(move |run| run.0 <= last).map(move |run| (run.0.max(first), run.1.min(last)))
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        let (few, many) = if self.0.len() <= other.0.len() { (self, other) } else { (other, self) };
        few.iter().any(|run| many.within(run).next().is_some())
    }

    pub fn intersection(&self, other: &Self) -> Self {
        Self(self.iter().flat_map(|run| other.within(run)).collect())
    }

    /// The numbers below `end` that it lacks.
    pub fn complement(&self, end: u32) -> Self {
        let starts = [0].into_iter().chain(self.iter().map(|run| run.1 + 1));
        let ends = self.iter().map(|run| run.0.min(end)).chain([end]);
        Self(starts.zip(ends).filter(|(start, end)| start < end).map(|(start, end)| (start, end - 1)).collect())
    }
}
