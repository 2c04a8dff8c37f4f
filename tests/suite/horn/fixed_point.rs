//! The atoms that a program proves, bottom up over a finite set of ground terms.
//!
//! Without functors that is exact. With them, the terms are cut off at a height, so every atom
//! found is true, and others may be.

use super::program::{Atom, Program, Semantics, Term, variables};

/// Terms are added level by level until there are this many.
const ENOUGH_TERMS: usize = 10;

/// The ground terms, numbered. The constants come first.
struct Domain {
    /// For each term and functor: their application, if it is in the domain.
    applications: Vec<Vec<Option<usize>>>,
}

impl Domain {
    fn new(program: &Program, semantics: Semantics) -> Self {
        let leaf = vec![None; program.functors];
        if program.functors == 0 {
            // One more constant stands for every type that the program does not name.
            return Self { applications: vec![leaf; program.constants + 1] };
        }
        let mut applications = vec![leaf.clone(); program.constants];
        let mut next = 0;
        while applications.len() < ENOUGH_TERMS {
            for functor in 0..program.functors {
                applications[next][functor] = Some(applications.len());
                applications.push(leaf.clone());
            }
            next += 1;
        }
        if semantics == Semantics::Cyclic {
            // The infinite term that equals the first functor applied to itself.
            let mut infinite = leaf;
            infinite[0] = Some(applications.len());
            applications.push(infinite);
        }
        Self { applications }
    }

    fn size(&self) -> usize {
        self.applications.len()
    }

    fn term(&self, term: &Term, values: &[usize]) -> Option<usize> {
        match term {
            Term::Var(var) => Some(values[*var]),
            Term::Constant(constant) => Some(*constant),
            Term::Apply(functor, inner) => self.applications[self.term(inner, values)?][*functor],
        }
    }
}

/// A ground instance of a clause, over numbered atoms.
struct Rule {
    clause: usize,
    head: usize,
    body: Vec<usize>,
}

pub struct Model {
    domain: Domain,
    /// For each predicate, the number of its first ground atom.
    offsets: Vec<usize>,
    /// The rules whose bodies are true.
    rules: Vec<Rule>,
    is_true: Vec<bool>,
}

impl Model {
    /// The greatest fixed point for cyclic values, and the least for the others.
    pub fn new(program: &Program, semantics: Semantics) -> Self {
        let domain = Domain::new(program, semantics);
        let (mut offsets, mut count) = (Vec::new(), 0);
        for &arity in &program.arities {
            offsets.push(count);
            count += domain.size().pow(arity as u32);
        }
        let is_true = vec![semantics == Semantics::Cyclic; count];
        let mut model = Self { domain, offsets, rules: Vec::new(), is_true };

        let mut rules = Vec::new();
        for (clause, source) in program.clauses.iter().enumerate() {
            let atoms: Vec<Atom> = source.atoms().cloned().collect();
            rules.extend(model.instances(&atoms).map(|mut body| Rule { clause, head: body.remove(0), body }));
        }
        loop {
            let mut next = vec![false; count];
            rules.iter().filter(|rule| model.all_true(&rule.body)).for_each(|rule| next[rule.head] = true);
            if next == model.is_true {
                rules.retain(|rule| model.all_true(&rule.body));
                return Self { rules, ..model };
            }
            model.is_true = next;
        }
    }

    fn all_true(&self, atoms: &[usize]) -> bool {
        atoms.iter().all(|&atom| self.is_true[atom])
    }

    fn instances(&self, atoms: &[Atom]) -> impl Iterator<Item = Vec<usize>> {
        let (vars, size) = (variables(atoms), self.domain.size());
        let mut values = vec![0; vars.last().map_or(0, |last| last + 1)];
        (0..size.pow(vars.len() as u32)).filter_map(move |mut digits| {
            for &var in &vars {
                values[var] = digits % size;
                digits /= size;
            }
            atoms.iter().map(|atom| self.number(atom, &values)).collect()
        })
    }

    fn number(&self, atom: &Atom, values: &[usize]) -> Option<usize> {
        let digit = |number, arg| Some(number * self.domain.size() + self.domain.term(arg, values)?);
        Some(self.offsets[atom.predicate] + atom.args.iter().try_fold(0, digit)?)
    }

    fn solutions(&self, atoms: &[Atom]) -> impl Iterator<Item = Vec<usize>> {
        self.instances(atoms).filter(|instance| self.all_true(instance))
    }

    pub fn proves(&self, atoms: &[Atom]) -> bool {
        self.solutions(atoms).next().is_some()
    }

    /// Whether some proof of `atoms` uses `clause` for the first of them.
    pub fn proves_by(&self, clause: usize, atoms: &[Atom]) -> bool {
        self.solutions(atoms).any(|it| self.rules.iter().any(|rule| rule.clause == clause && rule.head == it[0]))
    }

    /// How many clauses take part in some proof of `atoms`, other than by proving what they need.
    pub fn clauses_in_proofs(&self, atoms: &[Atom]) -> usize {
        let mut pending: Vec<usize> = self.solutions(atoms).flatten().collect();
        let (mut is_seen, mut clauses) = (vec![false; self.is_true.len()], std::collections::BTreeSet::new());
        while let Some(atom) = pending.pop() {
            if !std::mem::replace(&mut is_seen[atom], true) {
                for rule in self.rules.iter().filter(|rule| rule.head == atom && !rule.body.contains(&atom)) {
                    clauses.insert(rule.clause);
                    pending.extend(&rule.body);
                }
            }
        }
        clauses.len()
    }
}
