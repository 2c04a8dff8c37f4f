//! A SAT solver whose work is paid for.

use batsat::{Callbacks, ClauseKind, Lit, SolverInterface, SolverOpts, lbool};

use crate::invariant::fuel::{Fuel, OutOfFuel};

pub const TICKS_PER_CLAUSE: usize = 64;
const TICKS_PER_VARIABLE: usize = 48;
const TICKS_PER_CONFLICT: usize = 400;
const TICKS_PER_PROPAGATION: usize = 12;

/// The solver cannot tell its work while it runs, so it runs for this many conflicts at a time.
const CONFLICTS_PER_RUN: usize = 32;

#[derive(Default)]
struct ConflictCount(usize);

impl Callbacks for ConflictCount {
    fn on_new_clause(&mut self, _: &[Lit], _: ClauseKind) {
        self.0 += 1;
    }

    fn stop(&self) -> bool {
        self.0 >= CONFLICTS_PER_RUN
    }
}

pub struct Cnf {
    solver: batsat::Solver<ConflictCount>,
    clause: Vec<Lit>,
    /// The ticks that have yet to be paid.
    owed: usize,
}

impl Cnf {
    pub fn new() -> Self {
        Self {
            solver: batsat::Solver::new(SolverOpts::default(), ConflictCount::default()),
            clause: Vec::new(),
            owed: 0,
        }
    }

    pub fn variables(&mut self, count: usize) -> Vec<Lit> {
        self.owed += count * TICKS_PER_VARIABLE;
        (0..count).map(|_| Lit::new(self.solver.new_var(lbool::UNDEF, true), true)).collect()
    }

    /// Requires one of `literals` to be true.
    pub fn require(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.clause.clear();
        self.clause.extend(literals);
        self.owed += TICKS_PER_CLAUSE;
        self.solver.add_clause_reuse(&mut self.clause);
    }

    pub fn pay(&mut self, fuel: &mut Fuel<'_>) -> Result<(), OutOfFuel> {
        fuel.burn(std::mem::take(&mut self.owed))
    }

    pub fn is_satisfiable(&mut self, fuel: &mut Fuel<'_>) -> Result<bool, OutOfFuel> {
        loop {
            self.pay(fuel)?;
            let before = self.solver.num_propagations();
            self.solver.cb_mut().0 = 0;
            let outcome = self.solver.solve_limited(&[]);
            // A literal that is set visits the clauses which watch it.
            let crowd = 2 * (self.solver.num_clauses() + self.solver.num_conflicts())
                / u64::from(self.solver.num_vars().max(1));
            let propagations = (self.solver.num_propagations() - before) as usize;
            self.owed +=
                self.solver.cb().0 * TICKS_PER_CONFLICT + propagations * (TICKS_PER_PROPAGATION + crowd as usize);
            if outcome != lbool::UNDEF {
                return self.pay(fuel).map(|()| outcome == lbool::TRUE);
            }
        }
    }

    /// After [`Self::is_satisfiable`] has said so.
    pub fn is_true(&self, literal: Lit) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }
}
