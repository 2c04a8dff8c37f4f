//! What an invariant must satisfy: the clauses that the goals can reach, and the goals as clauses without a head.
//!
//! Leaving a premise out only asks more of an invariant. So this drops each goal that is a bare variable, as the theory
//! has dropped the constraints on hidden types.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::fuel::{Fuel, OutOfFuel};
use crate::horn::{Forest, HornRule, SymbolId, Theory, TreeId};

/// How many clauses of containers may be unfolded in one body, over all its variants.
const MOST_UNFOLDINGS: usize = 24;

const TICKS_PER_NODE: usize = 32;

/// If all premises satisfy the invariant, so must the conclusion. Without one, they must not all satisfy it.
#[derive(Clone, Debug)]
pub struct Obligation {
    pub premises: Vec<TreeId>,
    pub conclusion: Option<TreeId>,
    /// The arguments of those, and all their parts, each after its own.
    pub terms: Vec<TreeId>,
    pub variables: usize,
}

impl Obligation {
    pub fn atoms(&self) -> impl Iterator<Item = TreeId> {
        self.premises.iter().copied().chain(self.conclusion)
    }
}

#[derive(Debug)]
pub struct System {
    pub forest: Forest,
    pub obligations: Vec<Obligation>,
    pub predicates: IndexSet<SymbolId, FxBuildHasher>,
    /// The symbols that stand inside an atom.
    pub functors: IndexSet<SymbolId, FxBuildHasher>,
}

impl System {
    pub fn new(theory: &Theory, fuel: &mut Fuel<'_>) -> Result<Self, OutOfFuel> {
        let mut builder =
            SystemBuilder { theory: theory.clone(), obligations: Vec::new(), called: IndexSet::default() };
        builder.add(None, &theory.goals, theory.goal_variables, fuel)?;
        let mut defined = 0;
        while let Some(symbol) = builder.called.get_index(defined) {
            for rule in &theory.predicates[symbol] {
                builder.add(Some(rule.head), &rule.body, rule.variables, fuel)?;
            }
            defined += 1;
        }
        let SystemBuilder { theory: Theory { forest, .. }, obligations, called } = builder;
        let terms = obligations.iter().flat_map(|obligation| &obligation.terms);
        let functors = terms.filter_map(|&term| forest.symbol(term)).collect();
        Ok(Self { forest, obligations, predicates: called, functors })
    }

    /// The predicate of a premise or of a conclusion.
    pub fn predicate(&self, atom: TreeId) -> SymbolId {
        self.forest.symbol(atom).expect("a variable is no atom")
    }
}

struct SystemBuilder {
    theory: Theory,
    obligations: Vec<Obligation>,
    called: IndexSet<SymbolId, FxBuildHasher>,
}

impl SystemBuilder {
    /// Adds a clause. A goal such as `(a, b) pair` would lose all meaning with the variable goals of its clauses, so
    /// it is first replaced by each of their bodies in turn. Every value of it is built by one of them.
    fn add(
        &mut self,
        head: Option<TreeId>,
        body: &[TreeId],
        variables: usize,
        fuel: &mut Fuel<'_>,
    ) -> Result<(), OutOfFuel> {
        let (mut variants, mut room) =
            (std::collections::VecDeque::from([(body.to_vec(), variables)]), MOST_UNFOLDINGS);
        while let Some((mut body, variables)) = variants.pop_front() {
            let container = body.iter().enumerate().find_map(|(at, &goal)| Some((at, self.container(goal, room)?)));
            let Some((position, rules)) = container else {
                self.keep(head, body, variables, fuel)?;
                continue;
            };
            room -= rules.len();
            let goal = body.remove(position);
            for rule in &rules {
                fuel.burn(TICKS_PER_NODE * (body.len() + self.theory.forest.below(rule.body.clone()).len()))?;
                let mut variables = variables;
                let parts = self.theory.unfold(goal, rule, &mut variables);
                variants.push_back(([body.clone(), parts].concat(), variables));
            }
        }
        Ok(())
    }

    /// The clauses of `goal`, if they are few, fit any arguments, and may need a value of a type among them.
    fn container(&self, goal: TreeId, room: usize) -> Option<Vec<HornRule>> {
        let (theory, forest) = (&self.theory, &self.theory.forest);
        let rules = theory.rules_of(goal).filter(|rules| rules.len() <= room)?;
        let holds_goal = forest.args(goal).iter().any(|&arg| theory.rules_of(arg).is_some());
        (holds_goal && rules.iter().all(|rule| theory.fits_any_goal(rule))).then(|| rules.to_vec())
    }

    fn keep(
        &mut self,
        head: Option<TreeId>,
        mut body: Vec<TreeId>,
        variables: usize,
        fuel: &mut Fuel<'_>,
    ) -> Result<(), OutOfFuel> {
        let forest = &self.theory.forest;
        body.retain(|&goal| self.theory.rules_of(goal).is_some());
        self.called.extend(body.iter().filter_map(|&goal| forest.symbol(goal)));
        let terms = forest.below(body.iter().chain(&head).flat_map(|&atom| forest.args(atom)).copied());
        fuel.burn(TICKS_PER_NODE * (1 + body.len() + terms.len()))?;
        self.obligations.push(Obligation { premises: body, conclusion: head, terms, variables });
        Ok(())
    }
}
