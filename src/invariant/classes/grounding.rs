//! States "these obligations have a model with this many classes" as a propositional formula.
//!
//! There is a variable for each entry of each table. An obligation is stated once for each choice of classes for its
//! variables. A nested term gets variables of its own for its class, which all choices share that agree on its variables.

use std::collections::BTreeMap;

use batsat::Lit;
use rustc_hash::FxHashMap;

use super::sat::{Cnf, TICKS_PER_CLAUSE};
use crate::horn::{SymbolId, Tree, TreeId};
use crate::invariant::claim::ClassModel;
use crate::invariant::fuel::{Fuel, OutOfFuel};
use crate::invariant::system::{Obligation, System};

/// A choice of classes holds this many bits for each variable.
const BITS: usize = 4;
const MOST_CLASSES: usize = 1 << BITS;
const MOST_VARIABLES: usize = u64::BITS as usize / BITS;

/// A formula with more clauses would take too much memory.
const MOST_CLAUSES: usize = 500_000;

/// How many ground terms are numbered in order of appearance, so that no renaming of a model is tried again.
const ORDERED_TERMS: usize = 16;

const TICKS_PER_LOOKUP: usize = 8;

/// The most classes that are worth trying.
pub fn most_classes(system: &System) -> usize {
    if system.obligations.iter().any(|obligation| obligation.variables > MOST_VARIABLES) {
        return 0;
    }
    // Without nested terms, a class for each constant tells apart all that can be.
    let is_flat = system.functors.iter().all(|&functor| system.forest[functor].arity == 0);
    let useful = if is_flat { system.functors.len().clamp(1, MOST_CLASSES) } else { MOST_CLASSES };
    let masks = variable_masks(system);
    (1..=useful).take_while(|&classes| clause_count(system, &masks, classes) <= MOST_CLAUSES).count()
}

/// `classes` is at most [`most_classes`].
pub fn find_model(system: &System, classes: usize, fuel: &mut Fuel<'_>) -> Result<Option<ClassModel>, OutOfFuel> {
    let masks = variable_masks(system);
    fuel.afford(clause_count(system, &masks, classes) * TICKS_PER_CLAUSE)?;
    let mut grounding = Grounding::new(system, masks, classes);
    for obligation in &system.obligations {
        grounding.state(obligation, fuel)?;
    }
    grounding.order_classes();
    Ok(grounding.formula.is_satisfiable(fuel)?.then(|| grounding.model()))
}

/// For each term and atom, the bits of a choice that belong to its variables.
fn variable_masks(system: &System) -> FxHashMap<TreeId, u64> {
    let mut masks = FxHashMap::default();
    for id in system.obligations.iter().flat_map(|it| it.terms.iter().copied().chain(it.atoms())) {
        let mask = match &system.forest[id] {
            Tree::Var(var) => (MOST_CLASSES as u64 - 1) << (var * BITS),
            Tree::App(_, args) => args.iter().fold(0, |mask, arg| mask | masks[arg]),
        };
        masks.insert(id, mask);
    }
    masks
}

/// About how many clauses the formula has.
fn clause_count(system: &System, masks: &FxHashMap<TreeId, u64>, classes: usize) -> usize {
    let forest = &system.forest;
    let power = |exponent: usize| classes.saturating_pow(exponent.try_into().unwrap_or(u32::MAX));
    let tables = system.functors.iter().chain(&system.predicates).map(|&symbol| power(forest[symbol].arity + 1));
    let nested =
        masks.iter().map(|(&id, mask)| match forest.args(id).iter().filter_map(|&arg| forest.symbol(arg)).count() {
            0 => 0,
            open => power(mask.count_ones() as usize / BITS + open + 1),
        });
    let choices = system.obligations.iter().map(|obligation| power(obligation.variables));
    tables.chain(nested).chain(choices).fold(0, usize::saturating_add)
}

/// The class of a term under some choice.
#[derive(Clone, Copy)]
enum ClassOf {
    Chosen(usize),
    /// Where its literals start in [`Grounding::literals`]: one for each class.
    Open(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Stance {
    Premise,
    Conclusion,
}

struct Grounding<'s> {
    system: &'s System,
    masks: FxHashMap<TreeId, u64>,
    classes: usize,
    formula: Cnf,
    literals: Vec<Lit>,
    /// Where the literals of each functor's table start.
    functors: BTreeMap<SymbolId, usize>,
    predicates: BTreeMap<SymbolId, Vec<Lit>>,
    terms: FxHashMap<(TreeId, u64), ClassOf>,
    atoms: FxHashMap<(TreeId, u64, Stance), Lit>,
}

impl<'s> Grounding<'s> {
    fn new(system: &'s System, masks: FxHashMap<TreeId, u64>, classes: usize) -> Self {
        let mut grounding = Self {
            system,
            masks,
            classes,
            formula: Cnf::new(),
            literals: Vec::new(),
            functors: BTreeMap::new(),
            predicates: BTreeMap::new(),
            terms: FxHashMap::default(),
            atoms: FxHashMap::default(),
        };
        for &functor in &system.functors {
            grounding.functors.insert(functor, grounding.literals.len());
            for _ in 0..grounding.entries(functor) {
                grounding.one_class();
            }
        }
        for &predicate in &system.predicates {
            let table = grounding.formula.variables(grounding.entries(predicate));
            grounding.predicates.insert(predicate, table);
        }
        grounding
    }

    fn entries(&self, symbol: SymbolId) -> usize {
        self.classes.pow(self.system.forest[symbol].arity as u32)
    }

    /// Adds a literal for each class, of which exactly one is true, and tells where they start.
    fn one_class(&mut self) -> usize {
        let literals = self.formula.variables(self.classes);
        self.formula.require(literals.iter().copied());
        for (index, &one) in literals.iter().enumerate() {
            literals[..index].iter().for_each(|&other| self.formula.require([!one, !other]));
        }
        self.literals.extend(literals);
        self.literals.len() - self.classes
    }

    fn state(&mut self, obligation: &Obligation, fuel: &mut Fuel<'_>) -> Result<(), OutOfFuel> {
        for number in 0..self.classes.pow(obligation.variables as u32) {
            let digit = |var: usize| (number / self.classes.pow(var as u32) % self.classes) as u64;
            let choice = (0..obligation.variables).fold(0, |choice, var| choice | digit(var) << (var * BITS));
            for &term in &obligation.terms {
                self.define(term, choice);
            }
            let mut clause: Vec<Lit> =
                obligation.premises.iter().map(|&it| !self.atom(it, choice, Stance::Premise)).collect();
            clause.extend(obligation.conclusion.map(|conclusion| self.atom(conclusion, choice, Stance::Conclusion)));
            fuel.burn(TICKS_PER_LOOKUP * (obligation.terms.len() + 4 * clause.len()))?;
            self.formula.require(clause);
            self.formula.pay(fuel)?;
        }
        Ok(())
    }

    /// Gives `term` a class under `choice`. Its parts have theirs.
    fn define(&mut self, term: TreeId, choice: u64) {
        let key = (term, choice & self.masks[&term]);
        if self.terms.contains_key(&key) {
            return;
        }
        let class = match &self.system.forest[term] {
            Tree::Var(var) => ClassOf::Chosen((key.1 >> (var * BITS)) as usize),
            Tree::App(functor, _) => {
                let (table, classes) = (self.functors[functor], self.classes);
                match &self.possible_entries(term, choice)[..] {
                    [(entry, _)] => ClassOf::Open(table + entry * classes),
                    entries => {
                        let own = self.one_class();
                        for ((entry, unless), class) in
                            entries.iter().flat_map(|it| (0..classes).map(move |class| (it, class)))
                        {
                            let (listed, own) =
                                (self.literals[table + entry * classes + class], self.literals[own + class]);
                            self.formula.require(unless.iter().copied().chain([!listed, own]));
                        }
                        ClassOf::Open(own)
                    }
                }
            }
        };
        self.terms.insert(key, class);
    }

    /// A literal that a true premise makes true, or that makes a conclusion true.
    fn atom(&mut self, atom: TreeId, choice: u64, stance: Stance) -> Lit {
        let key = (atom, choice & self.masks[&atom], stance);
        if let Some(&known) = self.atoms.get(&key) {
            return known;
        }
        let table = &self.predicates[&self.system.predicate(atom)];
        let literal = match &self.possible_entries(atom, choice)[..] {
            [(entry, _)] => table[*entry],
            entries => {
                let own = self.formula.variables(1)[0];
                for (entry, unless) in entries {
                    let link = if stance == Stance::Premise { [!table[*entry], own] } else { [!own, table[*entry]] };
                    self.formula.require(unless.iter().copied().chain(link));
                }
                own
            }
        };
        self.atoms.insert(key, literal);
        literal
    }

    /// The entries of its table that the arguments of `id` may select, each with the literals that say they do not.
    fn possible_entries(&self, id: TreeId, choice: u64) -> Vec<(usize, Vec<Lit>)> {
        let mut entries = vec![(0, Vec::new())];
        for arg in self.system.forest.args(id) {
            match self.terms[&(*arg, choice & self.masks[arg])] {
                ClassOf::Chosen(class) => {
                    entries.iter_mut().for_each(|(entry, _)| *entry = *entry * self.classes + class)
                }
                ClassOf::Open(start) => {
                    let extended = |(entry, unless): &(usize, Vec<Lit>), class: usize| {
                        (entry * self.classes + class, [unless, &[!self.literals[start + class]][..]].concat())
                    };
                    entries =
                        entries.iter().flat_map(|it| (0..self.classes).map(move |class| extended(it, class))).collect();
                }
            }
        }
        entries
    }

    /// A ground term is in a class only if an earlier one is in the class before. Any model can be renamed to that end.
    fn order_classes(&mut self) {
        let mut ground: Vec<TreeId> = self.terms.keys().map(|key| key.0).filter(|term| self.masks[term] == 0).collect();
        ground.sort_unstable();
        let mut earlier: Vec<usize> = Vec::new();
        for term in ground.into_iter().take(ORDERED_TERMS) {
            let ClassOf::Open(own) = self.terms[&(term, 0)] else { continue };
            for class in 1..self.classes {
                let before = earlier.iter().map(|start| self.literals[start + class - 1]);
                self.formula.require(before.chain([!self.literals[own + class]]));
            }
            earlier.push(own);
        }
    }

    fn model(&self) -> ClassModel {
        let is_true = |&literal: &Lit| self.formula.is_true(literal);
        let table = |(&functor, &start): (&SymbolId, &usize)| {
            let entries = self.literals[start..].chunks(self.classes).take(self.entries(functor));
            (functor, entries.map(|entry| entry.iter().position(is_true).unwrap_or(0)).collect())
        };
        ClassModel {
            classes: self.classes,
            functors: self.functors.iter().map(table).collect(),
            predicates: self
                .predicates
                .iter()
                .map(|(&symbol, table)| (symbol, table.iter().map(is_true).collect()))
                .collect(),
        }
    }
}
