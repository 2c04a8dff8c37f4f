//! One fault, and the bounded list of them.

use super::{Code, Locate, Location, Path, names};

/// The bytes of a message, beyond which it is cut.
const MAX_MESSAGE: usize = 2_000;

/// One thing that is wrong with an input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub code: Code,
    pub message: String,
    pub location: Location,
}

impl Fault {
    pub fn new(code: Code, place: impl Locate, message: impl Into<String>) -> Self {
        let mut message = message.into();
        if message.len() > MAX_MESSAGE {
            let kept = message.char_indices().take_while(|(offset, _)| *offset < MAX_MESSAGE);
            message = kept.map(|(_, c)| c).chain(['…']).collect();
        }
        Self { code, message, location: place.locate() }
    }

    fn bytes(&self) -> usize {
        self.message.len() + self.location.bytes()
    }

    /// A fault of the request as a whole.
    pub fn whole(code: Code, message: impl Into<String>) -> Self {
        Self::new(code, &Path::Root, message)
    }

    /// Ends the work on a request whose client has left. Nobody reads it.
    pub fn cancelled() -> Self {
        Self::whole(Code::Timeout, "the client left before the answer was ready")
    }

    /// The refusal of patterns, types or expressions nested more than `limit` deep.
    pub fn too_deep(place: impl Locate, limit: usize) -> Self {
        Self::new(Code::TooDeep, place, format!("nested deeper than the limit of {limit} (--max-nesting)"))
    }
}

/// The faults found so far. Only the first few are kept, so that junk costs little and its refusal is short.
#[derive(Clone, Debug, Default)]
pub(crate) struct Faults {
    kept: Vec<Fault>,
    bytes: usize,
}

impl Faults {
    const KEPT: usize = 100;

    /// No fault is kept after those that reach this size. The last may be as long again, and JSON may take
    /// six bytes for one, so a refusal stays under a megabyte.
    const KEPT_BYTES: usize = 64 << 10;

    /// Records a fault. `message` runs only if the fault is kept, since suggestions are costly.
    pub fn add(&mut self, code: Code, place: impl Locate, message: impl FnOnce() -> String) {
        if !self.is_full() {
            self.extend([Fault::new(code, place, message())]);
        }
    }

    pub fn extend(&mut self, faults: impl IntoIterator<Item = Fault>) {
        for fault in faults {
            if self.is_full() {
                break;
            }
            self.bytes += fault.bytes();
            self.kept.push(fault);
        }
    }

    pub fn contains(&self, fault: &Fault) -> bool {
        self.kept.contains(fault)
    }

    pub fn is_empty(&self) -> bool {
        self.kept.is_empty()
    }

    pub fn count(&self) -> usize {
        self.kept.len()
    }

    /// A lower bound on their size as JSON.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn is_full(&self) -> bool {
        self.kept.len() >= Self::KEPT || self.bytes >= Self::KEPT_BYTES
    }

    /// What finding these faults cost at most.
    pub fn steps(&self) -> u64 {
        self.kept.len() as u64 * names::SUGGESTION_STEPS
    }

    /// What these faults are charged out of a request's `steps`. A refusal that is full uses them all up, since
    /// further work could add nothing to it.
    pub fn share_of(&self, steps: u64) -> u64 {
        self.steps().max(self.kept.len() as u64 * steps.div_ceil(Self::KEPT as u64))
    }

    /// `value`, unless there are faults.
    pub fn or<T>(self, value: T) -> Result<T, Self> {
        if self.is_empty() { Ok(value) } else { Err(self) }
    }
}

impl From<Fault> for Faults {
    fn from(fault: Fault) -> Self {
        Self { bytes: fault.bytes(), kept: vec![fault] }
    }
}

impl IntoIterator for Faults {
    type Item = Fault;
    type IntoIter = std::vec::IntoIter<Fault>;

    fn into_iter(self) -> Self::IntoIter {
        self.kept.into_iter()
    }
}
