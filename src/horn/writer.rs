//! Writes terms as Prolog text whose length is linear in their shared size.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use crate::stack;
use crate::typing::{Checkpoint, Form, Functor, Origin, Term, Terms};

/// Scryer allows no more arguments than this. Longer ones travel as one list.
const MAX_ARITY: usize = 255;

/// A repeated term up to this size is written out each time.
const SMALL: u8 = 16;

/// Chooses the atom for each functor.
pub trait Atoms {
    fn write(&mut self, functor: Functor, out: &mut String);
}

/// Writes the terms of one clause, or of one conjunction of goals.
pub struct Writer<'w, 'e> {
    pub out: String,
    terms: &'w Terms<'e>,
    atoms: &'w mut dyn Atoms,
    /// How often each term is an argument or a root.
    uses: FxHashMap<Term, u32>,
    /// The number of each variable met so far, and how often it was written.
    variables: FxHashMap<Term, (usize, u32)>,
    /// Variables to write as `_`.
    anonymous: Vec<Term>,
    /// Applications that were written as a variable, and whose equation is still owed.
    owed: Vec<Term>,
    /// The hidden types met so far, by their index in [`Terms::hidden`].
    pub hidden: Vec<u32>,
    cells: usize,
}

impl<'w, 'e> Writer<'w, 'e> {
    /// `roots` must reach every term that will be written.
    pub fn new(terms: &'w Terms<'e>, atoms: &'w mut dyn Atoms, roots: impl IntoIterator<Item = Term>) -> Self {
        let mut uses: FxHashMap<Term, u32> = FxHashMap::default();
        let mut pending: Vec<Term> = roots.into_iter().collect();
        while let Some(term) = pending.pop() {
            let term = terms.resolve(term);
            let count = uses.entry(term).or_default();
            *count += 1;
            match terms.node(term) {
                _ if *count > 1 => {}
                Form::Var(Origin::Hidden(index)) => pending.extend(&terms.hidden()[*index as usize].args),
                _ => pending.extend(terms.args(term)),
            }
        }
        Self {
            out: String::new(),
            terms,
            atoms,
            uses,
            variables: FxHashMap::default(),
            anonymous: Vec::new(),
            owed: Vec::new(),
            hidden: Vec::new(),
            cells: 0,
        }
    }

    fn has_named(&self, term: Term) -> bool {
        self.variables.contains_key(&term)
    }

    pub fn variable_count(&self) -> usize {
        self.variables.len()
    }

    /// About how many cells of Scryer's heap the terms written so far take.
    pub fn cells(&self) -> usize {
        self.cells
    }

    /// Starts again, to write the same text with `_` for each variable that stood in it once.
    pub fn rewind_without_singletons(&mut self) {
        self.anonymous = self.variables.drain().filter(|(_, (_, count))| *count == 1).map(|(var, _)| var).collect();
        self.anonymous.sort_unstable();
        self.out.clear();
        self.hidden.clear();
    }

    pub fn atom(&mut self, functor: Functor) {
        self.atoms.write(functor, &mut self.out);
    }

    pub fn term(&mut self, term: Term) {
        let term = self.terms.resolve(term);
        let traits = self.terms.traits(term);
        // Under bindings a small term may stand for a huge or a cyclic one.
        let may_be_large = traits.size > SMALL || (traits.has_vars && self.terms.checkpoint() != Checkpoint::START);
        match self.terms.node(term) {
            Form::App(functor, args) if !may_be_large || self.uses.get(&term) == Some(&1) => {
                self.application(*functor, args)
            }
            node => {
                if !self.has_named(term) {
                    match node {
                        Form::App(..) => self.owed.push(term),
                        Form::Var(Origin::Hidden(index)) => self.hidden.push(*index),
                        Form::Var(_) => {}
                    }
                }
                self.variable(term);
            }
        }
    }

    pub fn application(&mut self, functor: Functor, args: &[Term]) {
        self.atom(functor);
        if !args.is_empty() {
            let (open, close) = if args.len() > MAX_ARITY { ("([", "])") } else { ("(", ")") };
            // A structure takes a cell for its name and one for each argument, and a list two for each item.
            self.cells += 1 + args.len() * if args.len() > MAX_ARITY { 2 } else { 1 };
            stack::grow(|| self.sequence(open, args.iter().copied(), close));
        }
    }

    pub fn sequence(&mut self, open: &str, terms: impl IntoIterator<Item = Term>, close: &str) {
        self.out.push_str(open);
        for (index, term) in terms.into_iter().enumerate() {
            self.out.push_str(if index == 0 { "" } else { "," });
            self.term(term);
        }
        self.out.push_str(close);
    }

    /// Writes `before` and the next equation that is owed, if there is one.
    pub fn equation(&mut self, before: &str) -> bool {
        let Some(term) = self.owed.pop() else { return false };
        if let Form::App(functor, args) = self.terms.node(term) {
            self.out.push_str(before);
            self.variable(term);
            self.out.push('=');
            self.application(*functor, args);
        }
        true
    }

    fn variable(&mut self, term: Term) {
        let next = self.variables.len();
        let (number, count) = self.variables.entry(term).or_insert((next, 0));
        *count += 1;
        if self.anonymous.binary_search(&term).is_ok() {
            return self.out.push('_');
        }
        self.out.push(char::from(b'A' + (*number % 26) as u8));
        if *number >= 26 {
            let _ = write!(self.out, "{}", *number / 26);
        }
    }
}
