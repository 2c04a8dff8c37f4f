//! Changes to a function-free program that steer a search differently: how deep its proofs lie, which goal has the
//! fewest clauses, and which goals share variables. The fixed point is taken afterwards, so none has to keep the meaning.

use fastrand::Rng;

use super::program::{Atom, Clause, Program, Term, variables};

const LONGEST_DETOUR: usize = 16;

/// More variables in a clause would make the fixed point slow.
const MOST_VARS: usize = 4;

/// How many constants the clauses of a table are told apart by.
const TABLE_KEYS: usize = 4;

/// Applies each mutation to about `percent` of the clauses that it suits.
pub fn mutate(program: &mut Program, rng: &mut Rng, percent: u8) {
    let mut mutator = Mutator { rng, program };
    for at in 0..mutator.program.clauses.len() {
        for mutation in [Mutator::dispatch, Mutator::link, Mutator::delay] {
            if mutator.rng.u8(..100) < percent {
                mutation(&mut mutator, at);
            }
        }
    }
    rng.shuffle(&mut program.clauses);
}

struct Mutator<'a> {
    rng: &'a mut Rng,
    program: &'a mut Program,
}

impl Mutator<'_> {
    /// A goal of a new predicate. Most get one more argument, a constant, so that only unification can prove them.
    fn helper(&mut self, mut args: Vec<Term>) -> Atom {
        args.extend((self.rng.u8(..8) > 0).then_some(Term::Constant(0)));
        self.program.declare(args)
    }

    /// Puts a long, thin derivation under a fact, and often a short one beside it.
    fn delay(&mut self, at: usize) {
        if !self.program.clauses[at].body.is_empty() {
            return;
        }
        for length in [self.rng.usize(..=LONGEST_DETOUR), self.rng.usize(..=3)] {
            let mut last = at;
            for _ in 0..length {
                let step = self.helper(Vec::new());
                self.program.clauses[last].body.push(step.clone());
                last = self.program.clauses.len();
                self.program.clauses.push(Clause { head: step, body: Vec::new() });
            }
        }
    }

    /// Moves a constant of the head, and a goal of the body, into a table whose other clauses lead nowhere.
    fn dispatch(&mut self, at: usize) {
        let mut clause = self.program.clauses[at].clone();
        let Some(position) = clause.head.args.iter().position(|arg| matches!(arg, Term::Constant(_))) else { return };
        if clause.body.is_empty() || variables(clause.atoms()).len() >= MOST_VARS {
            return;
        }
        let (key, moved) = (Term::Var(clause.unused_var()), self.rng.usize(..clause.body.len()));
        let passed: Vec<Term> = variables([&clause.body[moved]]).into_iter().map(Term::Var).collect();
        let call = self.program.declare([vec![key.clone()], passed.clone()].concat());
        let row = |key: Term, goal: Atom| Clause {
            head: Atom { predicate: call.predicate, args: [vec![key], passed.clone()].concat() },
            body: vec![goal],
        };
        let own_key = std::mem::replace(&mut clause.head.args[position], key);
        let goal = std::mem::replace(&mut clause.body[moved], call.clone());
        self.program.clauses[at] = clause;
        self.program.clauses.push(row(own_key.clone(), goal));

        let unprovable = self.program.declare(Vec::new());
        self.program.constants = self.program.constants.max(TABLE_KEYS);
        let other_keys = (0..TABLE_KEYS).map(Term::Constant).filter(|key| *key != own_key);
        let dead = other_keys.take(self.rng.usize(1..=TABLE_KEYS)).map(|key| row(key, unprovable.clone()));
        self.program.clauses.extend(dead);
    }

    /// Adds a goal on a variable that the head has and the body lacks. One proof leaves it free, and others bind it.
    fn link(&mut self, at: usize) {
        let Clause { head, body } = &self.program.clauses[at];
        let Some(var) = variables([head]).into_iter().find(|var| !variables(body).contains(var)) else { return };
        let goal = self.helper(vec![Term::Var(var)]);
        self.program.clauses.push(Clause { head: goal.clone(), body: Vec::new() });
        for _ in 0..self.rng.usize(1..=2) {
            let constant = Term::Constant(self.rng.usize(..self.program.constants));
            self.program.clauses.push(Clause { head: goal.substituted(&|_| constant.clone()), body: Vec::new() });
        }
        self.program.clauses[at].body.push(goal);
    }
}
