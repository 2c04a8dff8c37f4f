//! Values, and what a pattern does with one.

use std::rc::Rc;

use crate::random::model::{Ancestry, Form, Label, Pat, Program};

/// What a test can see of a value. Most start with their declaration.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Head {
    /// The first of the type's look-alikes, and the constructor unless it is an undeclared one.
    Ctor(usize, Option<usize>),
    Tuple,
    Array,
    Int(usize, i64),
    Str(usize, String),
    /// The bits, with one zero only.
    Float(usize, u64),
    Opaque(usize),
    /// Its classes, and the label of each part.
    Object(Ancestry, Rc<[Label]>),
    /// Of a type that no pattern here is of.
    Foreign,
}

impl Head {
    /// Whether a value with this head and `arity` parts has a type of the kind that `test` is for.
    pub fn is_of_kind(&self, program: &Program, test: &Pat, arity: usize) -> bool {
        match (test, self) {
            (Pat::Ctor(decl, ..), Self::Ctor(family, _)) => program.data(*decl).family == *family,
            (Pat::Tuple(items), Self::Tuple) => items.len() == arity,
            (Pat::Array(..), Self::Array) | (Pat::Range(..), Self::Int(..)) | (Pat::Object(..), Self::Object(..)) => {
                true
            }
            (Pat::Str(_) | Pat::Prefix(_), Self::Str(..)) | (Pat::Float(_) | Pat::FloatRange(..), Self::Float(..)) => {
                true
            }
            (Pat::Is(decl), Self::Ctor(own, _) | Self::Int(own, _) | Self::Str(own, _)) => decl == own,
            (Pat::Is(decl), Self::Float(own, _) | Self::Opaque(own)) => decl == own,
            _ => false,
        }
    }

    pub fn passes(&self, program: &Program, test: &Pat, arity: usize) -> bool {
        self.is_of_kind(program, test, arity)
            && match (test, self) {
                (Pat::Is(_), _) => true,
                (Pat::Ctor(_, index, _), Self::Ctor(_, own)) => Some(*index) == *own,
                (Pat::Range(min, max), Self::Int(_, n)) => min.unwrap_or(*n) <= *n && *n <= max.unwrap_or(*n),
                (Pat::Str(text), Self::Str(_, own)) => text == own,
                (Pat::Prefix(start), Self::Str(_, own)) => own.starts_with(start),
                (Pat::Float(value), Self::Float(_, bits)) => *value == f64::from_bits(*bits),
                (Pat::FloatRange(min, max), Self::Float(_, bits)) => {
                    (min.unwrap_or(f64::NEG_INFINITY)..=max.unwrap_or(f64::INFINITY)).contains(&f64::from_bits(*bits))
                }
                (Pat::Object(class, labels, _), Self::Object(classes, own)) => {
                    class.is_none_or(|class| classes.has(class)) && labels.iter().all(|label| own.contains(label))
                }
                _ => test.allows_arity(arity),
            }
    }

    /// What `test`, which this head passes, asks of part `at`.
    pub fn asked<'t>(&self, test: &'t Pat, at: usize, arity: usize) -> &'t Pat {
        match (test, self) {
            (Pat::Object(_, labels, parts), Self::Object(_, own)) => {
                labels.iter().position(|label| *label == own[at]).map_or(&Pat::Any, |position| &parts[position])
            }
            _ => test.part(at, arity),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Undefined,
    /// An undefined value of a newtype. Its field is undefined too, but has views of its own.
    Wrapped(Rc<Value>),
    /// Some value that no pattern looks into.
    Unseen,
    Built(Head, Rc<[Value]>),
    /// A value, and what some functions give for it. Under strict semantics, an undefined result does not exist.
    Viewed(Rc<Value>, Rc<[(usize, Value)]>),
}

impl Value {
    pub fn without_views(&self) -> &Self {
        if let Self::Viewed(value, _) = self { value } else { self }
    }

    pub fn is_undefined(&self) -> bool {
        matches!(self.without_views(), Self::Undefined | Self::Wrapped(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Outcome {
    Matches,
    Fails,
    /// Under strict semantics: there is no such value, for a match that gets this far.
    Diverges,
}

/// All that some patterns can tell of a value: for each, its outcome and the alternatives that led to it.
#[derive(PartialEq, Eq, Hash)]
pub struct Behaviour(Vec<(Outcome, Vec<*const Pat>)>);

impl Behaviour {
    pub fn of(program: &Program, patterns: &[&Pat], value: &Value) -> Self {
        let run = |pattern: &&Pat| {
            let mut matcher = Matcher { tries_all: program.guards_retry, ..Matcher::new(program) };
            (matcher.run(pattern, value), matcher.path)
        };
        Self(patterns.iter().map(run).collect())
    }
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
        let is_newtype = |decl: &usize| self.program.data(*decl).form == Form::Newtype;
        match (pattern, value.without_views()) {
            (Pat::Any, _) => Outcome::Matches,
            (Pat::Or(alternatives), _) => self.first_of(alternatives, value),
            (Pat::And(patterns), _) => self.all_of(patterns.iter().map(|pattern| (pattern, value))),
            (Pat::Not(inner), _) => match Self::new(self.program).run(inner, value) {
                Outcome::Matches => Outcome::Fails,
                Outcome::Fails => Outcome::Matches,
                Outcome::Diverges => Outcome::Diverges,
            },
            (Pat::View(function, _, inner), _) => self.view(*function, inner, value),
            (Pat::Ctor(decl, _, args), Value::Undefined) if is_newtype(decl) => self.run(&args[0], &Value::Undefined),
            (Pat::Ctor(decl, _, args), Value::Wrapped(field)) if is_newtype(decl) => self.run(&args[0], field),
            _ if value.is_undefined() => Outcome::Diverges,
            (Pat::Force(inner), _) => self.run(inner, value),
            (test, Value::Built(head, parts)) if head.passes(self.program, test, parts.len()) => {
                self.all_of(parts.iter().enumerate().map(|(at, part)| (head.asked(test, at, parts.len()), part)))
            }
            _ => Outcome::Fails,
        }
    }

    fn view(&mut self, function: usize, pattern: &Pat, value: &Value) -> Outcome {
        let Value::Viewed(_, results) = value else { panic!("{value:?} was not listed for this view") };
        let (_, result) = results.iter().find(|(own, _)| *own == function).expect("it was listed for this view");
        if result.is_undefined() && !self.program.is_lazy() { Outcome::Diverges } else { self.run(pattern, result) }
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

    fn all_of<'a>(&mut self, pairs: impl Iterator<Item = (&'a Pat, &'a Value)>) -> Outcome {
        let before = self.path.len();
        for (pattern, value) in pairs {
            let start = self.path.len();
            let outcome = self.run(pattern, value);
            if outcome != Outcome::Matches {
                self.path.drain(before..start);
                return outcome;
            }
        }
        Outcome::Matches
    }
}
