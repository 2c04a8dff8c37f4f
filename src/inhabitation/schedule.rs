//! Which method tries a question next, and with how many steps.
//!
//! The interpreter goes first, and settles nearly all. After it the methods take turns, and each round of turns is
//! longer than the last. So a question costs a few times what the best method for it needs.

use crate::invariant::InvariantKind;
use crate::prolog::Manner;

const GROWTH: u64 = 6;

/// To this depth there is nothing that the interpreter is slow at, so it works alone.
pub const SHALLOW: u64 = 2;

/// Once resolution has reached its depth, a search for invariants gets this many steps for each level. So a low depth
/// still makes a quick answer.
const STEPS_PER_LEVEL: u64 = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Interpreter,
    Native(Manner),
    Invariant(InvariantKind),
}

/// Each method with the steps of its first turn.
const TURNS: [(Method, u64); 6] = [
    (Method::Native(Manner::DepthFirst), 24_000),
    (Method::Native(Manner::AsWritten), 12_000),
    (Method::Invariant(InvariantKind::Sizes), 16_000),
    (Method::Invariant(InvariantKind::Classes), 6_000),
    (Method::Interpreter, 16_000),
    (Method::Native(Manner::BySize), 20_000),
];

/// The interpreter's opening turn. Its strategies for cyclic values start later than the others.
const OPENING_FINITE: u64 = 1_500;
const OPENING_CYCLIC: u64 = 6_000;

/// The turns between the opening and the first round. Most invariants cost less than compiling the clauses would.
const GLANCES: [(Method, u64); 2] =
    [(Method::Invariant(InvariantKind::Sizes), 400), (Method::Invariant(InvariantKind::Classes), 400)];

#[derive(Clone, Copy, Debug)]
pub struct MethodTurn {
    pub method: Method,
    pub steps: u64,
}

/// The turn with this many before it, not counting the opening.
fn turn(number: usize) -> MethodTurn {
    let Some(later) = number.checked_sub(GLANCES.len()) else {
        return MethodTurn { method: GLANCES[number].0, steps: GLANCES[number].1 };
    };
    let (method, first) = TURNS[later % TURNS.len()];
    MethodTurn { method, steps: first.saturating_mul(GROWTH.saturating_pow((later / TURNS.len()) as u32)) }
}

#[derive(Debug)]
pub struct Schedule {
    /// The steps of the opening turn, until it has been taken.
    opening: Option<u64>,
    /// How many later turns have passed.
    passed: usize,
    retired: Vec<Method>,
    depth: u64,
}

impl Schedule {
    pub fn new(has_cycles: bool, depth: u64) -> Self {
        let opening = Some(if has_cycles { OPENING_CYCLIC } else { OPENING_FINITE });
        let mut schedule = Self { opening, passed: 0, retired: Vec::new(), depth };
        // An invariant is an argument by induction. It cannot speak of cyclic values.
        schedule.retire_all(|method| match method {
            Method::Interpreter => false,
            Method::Native(_) => depth <= SHALLOW,
            Method::Invariant(_) => depth <= SHALLOW || has_cycles,
        });
        schedule
    }

    pub fn is_opening(&self) -> bool {
        self.opening.is_some()
    }

    pub fn has_reached_depth(&self) -> bool {
        self.retired.contains(&Method::Interpreter)
    }

    /// Whether no method is left to take turns with the interpreter.
    pub fn has_interpreter_alone(&self) -> bool {
        TURNS.iter().all(|(method, _)| self.retired.contains(method) != (*method == Method::Interpreter))
    }

    /// The turn that is due, unless all methods have retired.
    pub fn due(&mut self) -> Option<MethodTurn> {
        if let Some(steps) = self.opening {
            return Some(MethodTurn { method: Method::Interpreter, steps });
        }
        self.passed = (self.passed..self.passed + GLANCES.len() + TURNS.len())
            .find(|&number| self.is_ready(turn(number).method))?;
        let MethodTurn { method, steps } = turn(self.passed);
        Some(MethodTurn { method, steps: steps.min(self.ceiling()) })
    }

    fn is_ready(&self, method: Method) -> bool {
        let waits = method == Method::Native(Manner::AsWritten) && self.is_ready(Method::Native(Manner::DepthFirst));
        !waits && !self.retired.contains(&method)
    }

    fn ceiling(&self) -> u64 {
        if self.has_reached_depth() { STEPS_PER_LEVEL * self.depth } else { u64::MAX }
    }

    /// Ends a turn whose steps were too few.
    pub fn pass(&mut self, turn: MethodTurn) {
        if turn.steps >= self.ceiling() {
            self.retired.push(turn.method);
        }
        if self.opening.take().is_none() {
            self.passed += 1;
        }
    }

    /// Ends a turn after which more steps cannot help its method.
    pub fn retire(&mut self, turn: MethodTurn) {
        self.pass(turn);
        // A native run goes no deeper than the interpreter.
        let ends_resolution = turn.method == Method::Interpreter;
        self.retire_all(|method| method == turn.method || (ends_resolution && matches!(method, Method::Native(_))));
    }

    fn retire_all(&mut self, is_done: impl Fn(Method) -> bool) {
        self.retired.extend(TURNS.iter().map(|(method, _)| *method).filter(|&method| is_done(method)));
    }
}
