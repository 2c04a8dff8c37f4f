//! Seeded random problems.

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::fixed_point::Model;
use super::mutate::mutate;
use super::program::{Atom, Clause, Problem, Program, Query, Semantics, Term};

/// Few variables, so that most of them are shared.
const VARS: usize = 3;

struct Generator {
    rng: Rng,
    program: Program,
    /// The predicates that random atoms are of. Mutations add others.
    predicates: usize,
    /// The conjunction that the program is about. Clauses repeat it.
    theme: Vec<Atom>,
}

/// Mutually recursive predicates over a few constants.
pub fn function_free(seed: u64) -> Problem {
    let mut generator = Generator::new(seed, 0);
    generator.draw_predicates(2..=5, &[0, 1, 1, 2, 2, 3]);
    generator.draw_clauses(1..=4);
    mutate(&mut generator.program, &mut generator.rng, 15);
    generator.problem(6)
}

/// The same over successors, so that the atoms are infinitely many.
pub fn with_functors(seed: u64) -> Problem {
    let mut generator = Generator::new(seed, if seed.is_multiple_of(3) { 2 } else { 1 });
    generator.draw_predicates(1..=3, &[1, 1, 2, 2]);
    generator.draw_clauses(1..=3);
    generator.problem(6)
}

/// A tiny program in which every clause matters, disguised. Pruning rules that are each sound can together
/// lose all of its few proofs, whereas in a loose program another proof would hide the loss.
pub fn knot(seed: u64) -> Problem {
    let mut generator = Generator::new(seed, 0);
    let arities: &[usize] = if generator.one_in(4) { &[1, 2] } else { &[1] };
    while !generator.is_knotted() {
        generator.draw_predicates(2..=2, arities);
        generator.draw_inductions();
    }
    mutate(&mut generator.program, &mut generator.rng, 75);
    generator.problem(1)
}

/// Counters that move by fixed amounts. Their goals are often empty for a reason of parity or of size, which resolution
/// never finds at any depth.
pub fn counters(seed: u64) -> Problem {
    let mut generator = Generator::new(seed, if seed.is_multiple_of(4) { 2 } else { 1 });
    generator.draw_predicates(1..=3, &[1, 2, 2, 3]);
    generator.program.constants = 1;
    for predicate in 0..generator.predicates {
        generator.draw_counter(predicate);
    }
    let mut problem = generator.problem(6);
    problem.semantics = if seed.is_multiple_of(5) { Semantics::Lazy } else { Semantics::Finite };
    Problem { shallow_depth: 4 + seed % 9, explain: true, ..problem }
}

/// The queries of another problem, at the end of a chain of clauses that outlasts the interpreter's opening turn.
/// So the methods that come after it get to see goals of every kind.
pub fn far_away(seed: u64) -> Problem {
    const CHAIN: usize = 24;
    let mut problem = [function_free, with_functors, counters][(seed % 3) as usize](seed / 3);
    let program = &mut problem.program;
    let first = program.declare(vec![Term::Var(0)]);
    let mut last = first.clone();
    for _ in 0..CHAIN {
        let next = program.declare(vec![Term::Var(0)]);
        program.clauses.push(Clause { head: std::mem::replace(&mut last, next.clone()), body: vec![next] });
    }
    program.constants = program.constants.max(3);
    problem.queries = problem.queries.split_off(problem.queries.len() - 3);
    for (key, query) in problem.queries.iter_mut().enumerate() {
        let [start, head] = [&first, &last].map(|atom| atom.substituted(&|_| Term::Constant(key)));
        program.clauses.push(Clause { head, body: std::mem::replace(&mut query.atoms, vec![start]) });
        query.arms.clear();
    }
    Problem { explain: true, ..problem }
}

impl Generator {
    fn new(seed: u64, functors: usize) -> Self {
        let program = Program { functors, ..Program::default() };
        Self { rng: Rng::with_seed(seed), program, predicates: 0, theme: Vec::new() }
    }

    fn one_in(&mut self, n: u32) -> bool {
        self.rng.u32(..n) == 0
    }

    fn draw_predicates(&mut self, predicates: RangeInclusive<usize>, arities: &[usize]) {
        self.predicates = self.rng.usize(predicates);
        self.program.constants = self.rng.usize(2..=self.predicates.clamp(2, 3));
        self.program.arities = (0..self.predicates).map(|_| arities[self.rng.usize(..arities.len())]).collect();
        self.theme = (0..self.predicates.min(2))
            .map(|predicate| Atom { predicate, args: (0..self.program.arities[predicate]).map(Term::Var).collect() })
            .collect();
        self.program.clauses.clear();
    }

    /// A base case and a step for each predicate.
    fn draw_inductions(&mut self) {
        for predicate in 0..self.predicates {
            let args =
                (0..self.program.arities[predicate]).map(|_| Term::Constant(self.rng.usize(..self.program.constants)));
            let base = Clause { head: Atom { predicate, args: args.collect() }, body: Vec::new() };
            let body = if self.rng.bool() { self.atoms(1, VARS) } else { self.renamed_theme() };
            let step = Clause { head: self.atom(predicate, VARS), body };
            self.program.clauses.extend([base, step]);
        }
    }

    /// A start, and steps that add to or take from each argument. Some also need another goal.
    fn draw_counter(&mut self, predicate: usize) {
        let arity = self.program.arities[predicate];
        let start = self.atom(predicate, 1);
        self.program.clauses.push(Clause { head: start, body: Vec::new() });
        for _ in 0..self.rng.usize(1..=2) {
            let [head, call] =
                [2, 1].map(|most| Atom { predicate, args: (0..arity).map(|var| self.raised(var, most)).collect() });
            let others = usize::from(self.one_in(4));
            let body = [vec![call], self.atoms(others, VARS)].concat();
            self.program.clauses.push(Clause { head, body });
        }
    }

    /// A variable under up to `most` functors.
    fn raised(&mut self, var: usize, most: usize) -> Term {
        let apply =
            |term, generator: &mut Self| Term::Apply(generator.rng.usize(..generator.program.functors), Box::new(term));
        (0..self.rng.usize(..=most)).fold(Term::Var(var), |term, _| apply(term, self))
    }

    fn renamed_theme(&mut self) -> Vec<Atom> {
        let renamed = [(); VARS].map(|()| Term::Var(self.rng.usize(..VARS)));
        self.theme.iter().map(|atom| atom.substituted(&|var| renamed[var].clone())).collect()
    }

    fn draw_clauses(&mut self, clauses: RangeInclusive<usize>) {
        for predicate in 0..self.predicates {
            for _ in 0..self.rng.usize(clauses.clone()) {
                let clause = self.clause(predicate);
                self.program.clauses.push(clause);
            }
        }
    }

    fn clause(&mut self, predicate: usize) -> Clause {
        let vars = self.rng.usize(1..=VARS);
        let body = match self.rng.u8(..10) {
            0..=2 => Vec::new(),
            3..=5 => self.atoms(1, vars),
            6..=7 => self.renamed_theme(),
            _ => {
                let count = self.rng.usize(2..=3);
                self.atoms(count, vars)
            }
        };
        Clause { head: self.atom(predicate, vars), body }
    }

    fn atoms(&mut self, count: usize, vars: usize) -> Vec<Atom> {
        let mut atoms: Vec<Atom> = Vec::new();
        while atoms.len() < count {
            let predicate = self.rng.usize(..self.predicates);
            let repeated = atoms.first().cloned().filter(|_| self.one_in(8));
            atoms.push(repeated.unwrap_or_else(|| self.atom(predicate, vars)));
        }
        atoms
    }

    fn atom(&mut self, predicate: usize, vars: usize) -> Atom {
        Atom { predicate, args: (0..self.program.arities[predicate]).map(|_| self.term(vars)).collect() }
    }

    fn term(&mut self, vars: usize) -> Term {
        if self.program.functors > 0 && self.one_in(3) {
            Term::Apply(self.rng.usize(..self.program.functors), Box::new(self.term(vars)))
        } else if self.rng.u8(..5) < 2 {
            Term::Constant(self.rng.usize(..self.program.constants))
        } else {
            Term::Var(self.rng.usize(..vars))
        }
    }

    /// Whether each clause is in some proof of the theme, and facts alone do not prove it.
    fn is_knotted(&self) -> bool {
        let clauses = &self.program.clauses;
        let facts: Vec<Clause> = clauses.iter().filter(|clause| clause.body.is_empty()).cloned().collect();
        let model = |program: &Program| Model::new(program, Semantics::Finite);
        !facts.is_empty()
            && !model(&Program { clauses: facts, ..self.program.clone() }).proves(&self.theme)
            && model(&self.program).clauses_in_proofs(&self.theme) == clauses.len()
    }

    /// The theme in both orders, and `others` more queries.
    fn problem(mut self, others: usize) -> Problem {
        let mut conjunctions = vec![self.theme.clone(), self.theme.iter().rev().cloned().collect()];
        conjunctions.dedup();
        for _ in 0..others {
            let (count, vars) = (self.rng.usize(1..=3), self.rng.usize(1..=VARS));
            conjunctions.push(self.atoms(count, vars));
        }
        let queries = conjunctions.into_iter().map(|atoms| {
            let arms = self.program.clauses_of(atoms[0].predicate).filter(|_| self.rng.u8(..3) == 0).collect();
            Query { atoms, arms }
        });
        Problem {
            queries: queries.collect(),
            semantics: [Semantics::Cyclic, Semantics::Finite, Semantics::Lazy][self.rng.usize(..3)],
            shallow_depth: self.rng.choice([0, 1, 2, 3, 4, 5, 7, 10, 16]).unwrap(),
            explain: self.one_in(8),
            program: self.program,
        }
    }
}
