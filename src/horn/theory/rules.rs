//! The clauses and goals of a question.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::forest::{Forest, SymbolId, Tree, TreeId};

#[derive(Clone, Debug)]
pub struct Theory {
    pub forest: Forest,
    /// The clauses of each predicate. Any other type has values.
    pub predicates: IndexMap<SymbolId, Vec<HornRule>, FxBuildHasher>,
    pub goals: Vec<TreeId>,
    pub goal_variables: usize,
    /// False if a constraint or a cyclic type was left out. The theory then proves all that the question does, and
    /// perhaps more: its failure still shows a goal to be empty, but its proofs show nothing.
    pub is_exact: bool,
}

#[derive(Clone, Debug)]
pub struct HornRule {
    /// What a proof calls it.
    pub number: usize,
    pub head: TreeId,
    pub body: Vec<TreeId>,
    pub variables: usize,
}

impl Theory {
    /// `None` if `goal` is a variable or needs no clause.
    pub fn rules_of(&self, goal: TreeId) -> Option<&[HornRule]> {
        self.predicates.get(&self.forest.symbol(goal)?).map(Vec::as_slice)
    }

    /// Whether the head of `rule` has only variables, each once, as that of an ordinary constructor does.
    pub fn fits_any_goal(&self, rule: &HornRule) -> bool {
        let args = self.forest.args(rule.head);
        args.iter().all(|&arg| self.forest.symbol(arg).is_none())
            && self.forest.below(args.to_vec()).len() == args.len()
    }

    /// What is left of `goal` by a `rule` that fits any. `variables` counts the goal's, and grows by the new ones.
    pub fn unfold(&mut self, goal: TreeId, rule: &HornRule, variables: &mut usize) -> Vec<TreeId> {
        debug_assert!(self.fits_any_goal(rule));
        let mut given = vec![None; rule.variables];
        for (&own, &arg) in self.forest.args(rule.head).iter().zip(self.forest.args(goal)) {
            if let Tree::Var(var) = self.forest[own] {
                given[var] = Some(arg);
            }
        }
        let mut fresh = || {
            *variables += 1;
            self.forest.add(Tree::Var(*variables - 1))
        };
        let values: Vec<TreeId> = given.into_iter().map(|value| value.unwrap_or_else(&mut fresh)).collect();
        self.forest.substitute(&rule.body, &values)
    }
}
