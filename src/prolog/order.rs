//! The order in which a native run calls the goals of each clause.
//!
//! Any order finds the same proofs, but one may end where another does not. So a goal goes first if it takes apart an
//! argument that is already known, as a programmer would have written it.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::horn::{HornRule, SymbolId, Theory, Tree, TreeId};

/// Choosing takes time quadratic in a body's length, so a longer one stays as it is written.
const LONGEST_REORDERED: usize = 24;

/// Each order lists positions in a body.
#[derive(Debug, PartialEq, Eq)]
pub struct GoalOrder {
    question: Vec<usize>,
    rules: FxHashMap<usize, Vec<usize>>,
    /// For each predicate that calls itself, the arguments that shrink in all such calls.
    shrinking: FxHashMap<SymbolId, Vec<usize>>,
}

impl GoalOrder {
    pub fn as_written(theory: &Theory) -> Self {
        let all = theory.predicates.values().flatten();
        let shrinking = |(&symbol, rules): (_, &Vec<_>)| Some((symbol, shrinking_arguments(theory, symbol, rules)?));
        Self {
            question: (0..theory.goals.len()).collect(),
            rules: all.map(|rule| (rule.number, (0..rule.body.len()).collect())).collect(),
            shrinking: theory.predicates.iter().filter_map(shrinking).collect(),
        }
    }

    /// Each predicate is ordered for the first call of it that is met.
    pub fn by_flow(theory: &Theory) -> Self {
        let (forest, mut order) = (&theory.forest, Self::as_written(theory));
        let (mut calls, mut planned) = (VecDeque::new(), FxHashSet::default());
        order.question = order.arrange(theory, &theory.goals, FxHashSet::default(), &mut calls);
        while let Some((symbol, is_known)) = calls.pop_front() {
            for rule in theory.predicates.get(&symbol).filter(|_| planned.insert(symbol)).into_iter().flatten() {
                let inputs = forest.args(rule.head).iter().zip(&is_known).filter(|(_, is_known)| **is_known);
                let known = forest.below(inputs.map(|(&arg, _)| arg)).into_iter().collect();
                order.rules.insert(rule.number, order.arrange(theory, &rule.body, known, &mut calls));
            }
        }
        order
    }

    pub fn of_question(&self) -> &[usize] {
        &self.question
    }

    pub fn of_rule(&self, rule: &HornRule) -> &[usize] {
        &self.rules[&rule.number]
    }

    /// Whether the clauses of `goal` call themselves on smaller arguments only.
    pub fn descends(&self, theory: &Theory, goal: TreeId) -> bool {
        let shrinking = theory.forest.symbol(goal).and_then(|symbol| self.shrinking.get(&symbol));
        shrinking.is_none_or(|positions| !positions.is_empty())
    }

    /// Orders `goals`, given the `known` terms, and adds each call to `calls` with which arguments it knows.
    /// A goal is taken to make all its parts known.
    fn arrange(
        &self,
        theory: &Theory,
        goals: &[TreeId],
        mut known: FxHashSet<TreeId>,
        calls: &mut VecDeque<(SymbolId, Vec<bool>)>,
    ) -> Vec<usize> {
        let forest = &theory.forest;
        let terms = forest.below(goals.iter().copied());
        let (mut left, mut order) = (VecDeque::from_iter(0..goals.len()), Vec::new());
        loop {
            let learns = goals.len() <= LONGEST_REORDERED;
            for &term in terms.iter().filter(|_| learns) {
                if forest.symbol(term).is_some() && forest.args(term).iter().all(|arg| known.contains(arg)) {
                    known.insert(term);
                }
            }
            let inputs =
                |position: usize| Vec::from_iter(forest.args(goals[position]).iter().map(|arg| known.contains(arg)));
            let choices = if learns { left.len() } else { left.len().min(1) };
            let best = (0..choices).rev().max_by_key(|&at| self.promise(theory, goals[left[at]], &inputs(left[at])));
            let Some(position) = best.and_then(|at| left.remove(at)) else { return order };
            calls.extend(forest.symbol(goals[position]).map(|symbol| (symbol, inputs(position))));
            known.extend(forest.below(learns.then_some(goals[position])));
            order.push(position);
        }
    }

    /// The greatest goes first: a goal that will end, or else the one of which most is given.
    fn promise(&self, theory: &Theory, goal: TreeId, is_known: &[bool]) -> usize {
        let Tree::App(symbol, args) = &theory.forest[goal] else { return 0 };
        if self.shrinking.get(symbol).is_none_or(|positions| positions.iter().any(|&position| is_known[position])) {
            return usize::MAX;
        }
        let given = |(&arg, &is_known)| if is_known { 2 } else { usize::from(theory.forest.symbol(arg).is_some()) };
        args.iter().zip(is_known).map(given).sum()
    }
}

/// `None` if no rule of the predicate calls it.
fn shrinking_arguments(theory: &Theory, symbol: SymbolId, rules: &[HornRule]) -> Option<Vec<usize>> {
    let (forest, mut positions) = (&theory.forest, None);
    for rule in rules {
        let calls: Vec<TreeId> =
            rule.body.iter().copied().filter(|&goal| forest.symbol(goal) == Some(symbol)).collect();
        if calls.is_empty() {
            continue;
        }
        positions.get_or_insert_with(|| Vec::from_iter(0..forest[symbol].arity)).retain(|&position| {
            let parts = forest.below(forest.args(forest.args(rule.head)[position]).to_vec());
            calls.iter().all(|&call| parts.binary_search(&forest.args(call)[position]).is_ok())
        });
    }
    positions
}
