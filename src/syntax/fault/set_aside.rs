//! The faults that `keep_going` leaves to single matches.

use rustc_hash::FxHashMap;

use super::{Code, Fault, Faults};

/// Finding this many faults takes less than a request's default steps, even if each needs the costliest suggestion.
const MAX_FAULTS: usize = 4_000;
const MAX_BYTES: usize = 4 << 20;

/// The matches or goals that are not analysed, by index, each with its own faults.
#[derive(Clone, Debug, Default)]
pub struct SetAside {
    is_open: bool,
    by_index: FxHashMap<usize, Faults>,
    count: usize,
    bytes: usize,
}

impl SetAside {
    /// `so_far` are the faults of the options and the declarations.
    pub fn new(keeps_going: bool, so_far: &Faults) -> Self {
        let mut set_aside = Self { is_open: keeps_going, ..Self::default() };
        set_aside.close_if_refused(so_far);
        set_aside
    }

    /// A request that is refused anyway lists the faults of its matches too.
    pub fn close_if_refused(&mut self, faults: &Faults) {
        self.is_open &= faults.is_empty();
    }

    /// Makes `faults` those of the match at `index` alone, if the request keeps going. Any that it leaves refuse the
    /// request.
    pub fn take(&mut self, index: usize, faults: &mut Faults) {
        if !self.is_open || faults.is_empty() {
            return;
        }
        let own = std::mem::take(faults);
        self.count += own.count();
        self.bytes += own.bytes();
        if self.count <= MAX_FAULTS && self.bytes <= MAX_BYTES {
            self.by_index.insert(index, own);
            return;
        }
        self.is_open = false;
        let message =
            format!("`keep_going` stops at {MAX_FAULTS} faults, or {MAX_BYTES} bytes of them; split the request");
        faults.extend([Fault::whole(Code::AnswerTooLarge, message)]);
        faults.extend(own);
    }

    pub fn get(&self, index: usize) -> Option<&Faults> {
        self.by_index.get(&index)
    }

    /// The first of the faults, in the order of their matches.
    pub fn into_faults(self) -> Faults {
        let (mut all, mut by_index) = (Faults::default(), Vec::from_iter(self.by_index));
        by_index.sort_unstable_by_key(|(index, _)| *index);
        all.extend(by_index.into_iter().flat_map(|(_, own)| own));
        all
    }

    /// What finding the faults cost at most.
    pub fn steps(&self) -> u64 {
        self.by_index.values().map(Faults::steps).sum()
    }
}
