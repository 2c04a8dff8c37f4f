//! Values, and what a pattern does with one.

use crate::random::model::{Form, Pat, Program};

/// What a test can see of a value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Head {
    /// The first of the type's look-alikes, and the constructor unless it is an undeclared one.
    Ctor(usize, Option<usize>),
    Tuple,
    Array,
    Int(i64),
    Str(String),
    /// The bits, with one zero only.
    Float(u64),
    /// Of a type that no pattern here is of.
    Foreign,
}

impl Head {
    pub fn float(value: f64) -> Self {
        Self::Float((value + 0.0).to_bits())
    }

    /// Whether a value with this head and `arity` parts has a type of the kind that `test` is for.
    pub fn is_of_kind(&self, program: &Program, test: &Pat, arity: usize) -> bool {
        match (test, self) {
            (Pat::Ctor(decl, ..), Self::Ctor(family, _)) => program.data(*decl).family == *family,
            (Pat::Tuple(items), Self::Tuple) => items.len() == arity,
            (Pat::Array(..), Self::Array) | (Pat::Range(..), Self::Int(_)) => true,
            (Pat::Str(_), Self::Str(_)) | (Pat::Float(_), Self::Float(_)) => true,
            _ => false,
        }
    }

    pub fn passes(&self, program: &Program, test: &Pat, arity: usize) -> bool {
        self.is_of_kind(program, test, arity)
            && match (test, self) {
                (Pat::Ctor(_, index, _), Self::Ctor(_, own)) => Some(*index) == *own,
                (Pat::Range(min, max), Self::Int(n)) => min.unwrap_or(*n) <= *n && *n <= max.unwrap_or(*n),
                (Pat::Str(text), Self::Str(own)) => text == own,
                (Pat::Float(value), _) => Self::float(*value) == *self,
                _ => test.allows_arity(arity),
            }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Undefined,
    /// Some value that no pattern looks into.
    Unseen,
    Built(Head, Vec<Value>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Matches,
    Fails,
    Diverges,
}

/// Runs patterns from left to right.
pub struct Matcher<'p> {
    pub program: &'p Program,
    /// Whether an or-pattern goes on after a match, as it does under a guard that is retried.
    pub tries_all: bool,
    /// The alternatives on the way to a match, or to a divergence, by address.
    pub path: Vec<*const Pat>,
}

impl<'p> Matcher<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self { program, tries_all: false, path: Vec::new() }
    }

    pub fn run(&mut self, pattern: &Pat, value: &Value) -> Outcome {
        let before = self.path.len();
        let outcome = self.step(pattern, value);
        if outcome == Outcome::Fails {
            self.path.truncate(before);
        }
        outcome
    }

    fn step(&mut self, pattern: &Pat, value: &Value) -> Outcome {
        match (pattern, value) {
            (Pat::Any, _) => Outcome::Matches,
            (Pat::Or(alternatives), _) => self.first_of(alternatives, value),
            (Pat::Ctor(decl, _, args), Value::Undefined) if self.program.data(*decl).form == Form::Newtype => {
                self.run(&args[0], value)
            }
            (_, Value::Undefined) => Outcome::Diverges,
            (Pat::Force(inner), _) => self.run(inner, value),
            (test, Value::Built(head, parts)) if head.passes(self.program, test, parts.len()) => {
                self.parts(test, parts)
            }
            _ => Outcome::Fails,
        }
    }

    fn first_of(&mut self, alternatives: &[Pat], value: &Value) -> Outcome {
        let mut outcome = Outcome::Fails;
        for alternative in alternatives {
            let own = self.run(alternative, value);
            if own != Outcome::Fails {
                self.path.push(alternative);
                outcome = own;
                if !self.tries_all {
                    break;
                }
            }
        }
        outcome
    }

    fn parts(&mut self, test: &Pat, parts: &[Value]) -> Outcome {
        let before = self.path.len();
        for (at, part) in parts.iter().enumerate() {
            let start = self.path.len();
            let outcome = self.run(test.part(at, parts.len()), part);
            if outcome != Outcome::Matches {
                self.path.drain(before..start);
                return outcome;
            }
        }
        Outcome::Matches
    }
}
