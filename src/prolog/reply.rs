//! What the solver says, read from Scryer's terms.

use scryer_prolog::Term;

use crate::invariant::Argument;
use crate::stack;

#[derive(Debug, PartialEq, Eq)]
pub struct Reply {
    pub answer: Answer,
    pub steps: u64,
    /// How the goals were found empty, oldest event first. It is empty unless asked for.
    pub trace: Vec<Event>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Answer {
    /// One proof for each goal.
    Inhabited(Vec<Proof>),
    Empty,
    OutOfDepth,
    OutOfSteps,
    Cancelled,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Proof {
    /// The goal needs no clause.
    Any,
    /// The goal is its own ancestor, this many goals up.
    Cycle(usize),
    /// The clause of this number, with a proof for each goal of its body.
    Clause(usize, Vec<Proof>),
    /// A proof of the goal's type at any arguments. Within it, `Any` is a type that it is already proving.
    Generic(Box<Proof>),
    /// A proof that equal goals use too, by this label.
    Labelled(usize, Box<Proof>),
    /// The proof with this label.
    Same(usize),
}

/// One step of a failed search.
#[derive(Debug, PartialEq, Eq)]
pub struct Event {
    pub depth: usize,
    pub kind: EventKind,
    pub types: Vec<TracedType>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum EventKind {
    /// The goal was split, and only the heads of these clauses fit it.
    Split(Vec<usize>),
    /// This clause failed on the occurs check or on a constraint.
    Clash(usize),
    /// The goal is its own ancestor.
    Loop,
    /// The goals hold an instance of earlier ones.
    Repeat,
    /// The fixed point has no answer for these goals.
    Tables,
    /// A native run tried every clause for every goal.
    Exhausted,
    /// Every clause keeps an invariant that the goals break. This event comes from Rust.
    Invariant(Box<Argument>),
    /// Later events were left out.
    More,
}

/// The top of a type in a trace.
#[derive(Debug, PartialEq, Eq)]
pub enum TracedType {
    Var(usize),
    /// The functor `tN`, by its number.
    App(usize, Vec<TracedType>),
}

impl Reply {
    /// Gives `None` for a crash inside the solver, or a term that it should never build.
    pub fn read(term: &Term) -> Option<Self> {
        let ("reply", [answer, steps, trace]) = parts(term)? else { return None };
        let answer = match parts(answer)? {
            ("inhabited", [proofs]) => Answer::Inhabited(list(proofs, proof)?),
            ("empty", []) => Answer::Empty,
            ("depth", []) => Answer::OutOfDepth,
            ("steps", []) => Answer::OutOfSteps,
            ("cancelled", []) => Answer::Cancelled,
            _ => return None,
        };
        let mut trace = list(trace, event)?;
        trace.reverse();
        Some(Self { answer, steps: number(steps)? as u64, trace })
    }

    pub fn proof_nodes(&self) -> usize {
        let Answer::Inhabited(proofs) = &self.answer else { return 0 };
        let (mut pending, mut count) = (Vec::from_iter(proofs), 0);
        while let Some(proof) = pending.pop() {
            count += 1;
            match proof {
                Proof::Clause(_, below) => pending.extend(below),
                Proof::Generic(inner) | Proof::Labelled(_, inner) => pending.push(inner),
                Proof::Any | Proof::Cycle(_) | Proof::Same(_) => {}
            }
        }
        count
    }
}

fn parts(term: &Term) -> Option<(&str, &[Term])> {
    match term {
        Term::Atom(name) => Some((name, &[])),
        Term::Compound(name, args) => Some((name, args)),
        _ => None,
    }
}

fn number(term: &Term) -> Option<usize> {
    if let Term::Integer(value) = term { usize::try_from(value).ok() } else { None }
}

fn list<T>(term: &Term, item: fn(&Term) -> Option<T>) -> Option<Vec<T>> {
    if let Term::List(items) = term { stack::grow(|| items.iter().map(item).collect()) } else { None }
}

fn proof(term: &Term) -> Option<Proof> {
    match parts(term)? {
        ("any", []) => Some(Proof::Any),
        ("up", [distance]) => Some(Proof::Cycle(number(distance)?)),
        ("generic", [inner]) => Some(Proof::Generic(Box::new(proof(inner)?))),
        ("label", [label, inner]) => Some(Proof::Labelled(number(label)?, Box::new(proof(inner)?))),
        ("same", [label]) => Some(Proof::Same(number(label)?)),
        ("-", [clause, body]) => Some(Proof::Clause(number(clause)?, list(body, proof)?)),
        _ => None,
    }
}

fn event(term: &Term) -> Option<Event> {
    let ("event", [depth, kind, types]) = parts(term)? else { return None };
    let kind = match parts(kind)? {
        ("split", [clauses]) => EventKind::Split(list(clauses, number)?),
        ("clash", [clause]) => EventKind::Clash(number(clause)?),
        ("loop", []) => EventKind::Loop,
        ("repeat", []) => EventKind::Repeat,
        ("tables", []) => EventKind::Tables,
        ("exhausted", []) => EventKind::Exhausted,
        ("more", []) => EventKind::More,
        _ => return None,
    };
    Some(Event { depth: number(depth)?, kind, types: list(types, shown)? })
}

fn shown(term: &Term) -> Option<TracedType> {
    match parts(term)? {
        ("var", [index]) => Some(TracedType::Var(number(index)?)),
        (name, args) => {
            // The arguments of a very wide type travel as one list, which is not worth showing.
            Some(TracedType::App(name.strip_prefix('t')?.parse().ok()?, args.iter().filter_map(shown).collect()))
        }
    }
}
