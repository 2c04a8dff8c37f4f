//! What is wrong with an input, and where.

mod location;
mod names;

pub use location::{Location, Path, Place, Span};
pub use names::{quoted, suggestion};

/// The bytes of a message, beyond which it is cut.
const MAX_MESSAGE: usize = 2_000;

/// The kinds of fault. Each has one stable name and one HTTP status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    Encoding,
    ContentEncoding,
    Syntax,
    InvalidQuery,
    UnknownField,
    MissingField,
    DuplicateField,
    InvalidValue,
    DuplicateName,
    UnknownType,
    UnknownVariable,
    UnknownConstructor,
    AmbiguousName,
    WrongArity,
    TypeMismatch,
    AliasCycle,
    TooDeep,
    BodyTooLarge,
    AnswerTooLarge,
    NotFound,
    MethodNotAllowed,
    Timeout,
    Overloaded,
    EngineDown,
    Internal,
}

impl Code {
    pub fn name_and_status(self) -> (&'static str, u16) {
        match self {
            Self::Encoding => ("encoding", 400),
            Self::ContentEncoding => ("content_encoding", 415),
            Self::Syntax => ("syntax", 400),
            Self::InvalidQuery => ("invalid_query", 400),
            Self::UnknownField => ("unknown_field", 422),
            Self::MissingField => ("missing_field", 422),
            Self::DuplicateField => ("duplicate_field", 422),
            Self::InvalidValue => ("invalid_value", 422),
            Self::DuplicateName => ("duplicate_name", 422),
            Self::UnknownType => ("unknown_type", 422),
            Self::UnknownVariable => ("unknown_variable", 422),
            Self::UnknownConstructor => ("unknown_constructor", 422),
            Self::AmbiguousName => ("ambiguous_name", 422),
            Self::WrongArity => ("wrong_arity", 422),
            Self::TypeMismatch => ("type_mismatch", 422),
            Self::AliasCycle => ("alias_cycle", 422),
            Self::TooDeep => ("too_deep", 422),
            Self::BodyTooLarge => ("body_too_large", 413),
            Self::AnswerTooLarge => ("answer_too_large", 413),
            Self::NotFound => ("not_found", 404),
            Self::MethodNotAllowed => ("method_not_allowed", 405),
            Self::Timeout => ("timeout", 408),
            Self::Overloaded => ("overloaded", 503),
            Self::EngineDown => ("engine_down", 503),
            Self::Internal => ("internal", 500),
        }
    }
}

/// One thing that is wrong with an input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub code: Code,
    pub message: String,
    pub location: Location,
}

impl Fault {
    pub fn new(code: Code, place: impl Place, message: impl Into<String>) -> Self {
        let mut message = message.into();
        if message.len() > MAX_MESSAGE {
            let kept = message.char_indices().take_while(|(offset, _)| *offset < MAX_MESSAGE);
            message = kept.map(|(_, c)| c).chain(['…']).collect();
        }
        Self { code, message, location: place.locate() }
    }

    fn bytes(&self) -> usize {
        self.message.len() + if let Location::Pointer(to) = &self.location { to.pointer.len() } else { 0 }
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
    pub fn too_deep(place: impl Place, limit: usize) -> Self {
        Self::new(Code::TooDeep, place, format!("nested deeper than the limit of {limit} (--max-nesting)"))
    }
}

/// The faults found so far. Only the first few are kept, so that junk costs little and its refusal is short.
#[derive(Clone, Debug, Default)]
pub struct Faults {
    kept: Vec<Fault>,
    bytes: usize,
}

impl Faults {
    const KEPT: usize = 100;

    /// No fault is kept after those that reach this size. The last may be as long again, and JSON may take
    /// six bytes for one, so a refusal stays under a megabyte.
    const KEPT_BYTES: usize = 64 << 10;

    /// Records a fault. `message` runs only if the fault is kept, since suggestions are costly.
    pub fn add(&mut self, code: Code, place: impl Place, message: impl FnOnce() -> String) {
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
