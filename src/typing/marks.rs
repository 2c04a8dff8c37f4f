//! Where a walk over terms has been.

use super::term::Term;

/// A small value for each term, all forgotten at once.
#[derive(Default)]
pub struct Marks {
    epoch: u64,
    marks: Vec<(u64, u8)>,
}

impl Marks {
    pub fn forget(&mut self, terms: usize) {
        self.epoch += 1;
        self.marks.resize(terms, (0, 0));
    }

    pub fn get(&self, term: Term) -> Option<u8> {
        let (epoch, value) = self.marks[term.0 as usize];
        (epoch == self.epoch).then_some(value)
    }

    /// Sets a mark, and tells whether it is the first on this term.
    pub fn set(&mut self, term: Term, value: u8) -> bool {
        std::mem::replace(&mut self.marks[term.0 as usize], (self.epoch, value)).0 != self.epoch
    }
}
