//! What the search is asked, and what it answers.

use std::ops::ControlFlow;

use crate::coverage::matrix::NodeId;
use crate::coverage::value::{PartialValue, Time, Typing};
use crate::inhabitation::{Example, Limit};

#[derive(Clone, Copy, Debug, Default)]
pub struct Query<'q> {
    /// The patterns that the value must match.
    pub wanted: &'q [NodeId],
    pub typing: Typing,
    /// How many arms the value meets, from the first, and the patterns that it meets after them. None of these
    /// may diverge on it.
    pub evaluated: usize,
    pub pasted: &'q [NodeId],
    /// The exception: the test at which the last of them must diverge.
    pub diverges_at: Option<NodeId>,
    pub wants_example: bool,
    /// Whether the residual will be shown, so that the plainest is wanted.
    pub is_shown: bool,
    /// Whether a residual that cannot be decided counts as found. Prolog is then asked nothing new.
    pub accepts_undecided: bool,
    /// Whether to try the cases that patterns name before the rest.
    pub named_first: bool,
    /// For each or-alternative, whether a value is known to take it. The others are tried first.
    pub taken: &'q [bool],
}

/// A pattern that the value must not match.
#[derive(Clone, Copy, Debug)]
pub struct Rival {
    pub root: NodeId,
    /// The line that it is, where that matters to the caller.
    pub line: Option<u32>,
    pub(super) blamed_at: Time,
}

impl Rival {
    pub fn new(root: NodeId, line: Option<u32>) -> Self {
        Self { root, line, blamed_at: 0 }
    }

    /// Whether the search needed it to rule something out.
    pub fn is_blamed(&self) -> bool {
        self.blamed_at > 0
    }
}

/// What comes with a residual that was found.
#[derive(Debug)]
pub enum Evidence {
    /// It has a value, and none was wanted.
    Proved,
    Example(Box<Example>),
    /// The query accepted it though a limit came first.
    Undecided,
}

#[derive(Debug)]
pub enum Outcome {
    /// The partial value holds the residual until the next query.
    Found(Evidence),
    /// It is proved that there is no value, with or without the help of types.
    Refuted {
        by_types: bool,
    },
    Unknown(Limit),
}

/// Why the search ends before it has tried everything.
#[derive(Clone, Copy, Debug)]
pub(super) enum Halt {
    Found,
    Limit(Limit),
}

/// How a branch of the search ends.
pub(super) type Flow<T = ()> = ControlFlow<Halt, T>;

/// The branch has no value that could be shown, so the search goes on.
pub(super) const NO_VALUE: Flow = Flow::Continue(());

/// Pays for `ticks`, and halts the search once the query's allowance is used.
#[inline]
pub(super) fn pay(value: &mut PartialValue<'_>, ticks: usize) -> Flow {
    match value.spend(ticks) {
        Ok(()) => Flow::Continue(()),
        Err(limit) => Flow::Break(Halt::Limit(limit)),
    }
}
