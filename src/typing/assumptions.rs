//! What the current bindings take for granted, for a witness to say.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::term::{Args, Form, Inclusion, Origin, Term};
use super::terms::Terms;
use crate::stack;

/// How many equations are listed, and how many nodes may be visited to find those that form cycles.
const MAX_LISTED: usize = 100;
const MAX_WORK: u64 = 200_000;

impl Terms<'_> {
    /// The equations and inclusions on hidden, unstated and recursive types that the current bindings amount to.
    pub fn assumptions(&mut self) -> Vec<String> {
        let is_reduced = |var: Term| self.as_hidden(var).is_some_and(|fact| fact.calls.is_some());
        let mut bound: Vec<Term> = self.trail[self.given..].iter().copied().filter(|&var| !is_reduced(var)).collect();
        // A cycle is named after a variable of the request, if one is on it.
        bound.sort_by_key(|&var| matches!(self.node(var), Form::Var(Origin::Local)));
        let mut is_finished = FxHashMap::default();
        let has_cycle = (self.env.has_cycles() || self.has_hidden_arguments)
            && bound.iter().any(|&var| self.leads_to_cycle(var, &mut is_finished));
        let (mut assumed, stop) = (Vec::new(), self.work + MAX_WORK);
        let mut is_cut = false;
        for var in bound {
            let is_hidden = self.is_unstated(var) || matches!(self.node(var), Form::Var(Origin::Hidden(_)));
            if !is_hidden && has_cycle && self.work > stop {
                is_cut = true;
            } else if is_hidden || (has_cycle && self.closes_cycle(var, &assumed)) {
                is_cut |= assumed.len() == MAX_LISTED;
                assumed.extend((assumed.len() < MAX_LISTED).then_some(var));
            }
        }
        let mut printer = self.printer();
        let mut equations: IndexSet<String> = assumed.into_iter().map(|var| printer.binding(var)).collect();
        let is_assumed = |term: Term| self.is_unstated(term) || self.as_hidden(term).is_some();
        let listed = |it: &&Inclusion| it.is_doubtful || is_assumed(it.sub) || is_assumed(it.sup);
        for inclusion in self.inclusions().filter(listed) {
            is_cut |= equations.len() >= MAX_LISTED;
            if !is_cut {
                equations.insert(format!(
                    "{} is a subtype of {}",
                    printer.text(inclusion.sub),
                    printer.text(inclusion.sup)
                ));
            }
        }
        equations.extend(is_cut.then(|| "further equations, which are left out, hold".into()));
        equations.into_iter().collect()
    }

    /// Whether an equation binds a type that the request does not state.
    pub fn binds_unstated(&self) -> bool {
        self.trail[self.given..].iter().any(|&var| self.is_unstated(var))
    }

    /// What is written inside `term`. A hidden type's arguments count: `'a = 'a box` is an assumption
    /// on `box`, though it binds only `'a`.
    fn insides(&mut self, term: Term) -> Args {
        self.work += 1;
        match (self.binding(term), self.node(term)) {
            _ if !self.traits(term).has_vars => Args::new(),
            (Some(value), _) => Args::from_slice(&[value]),
            (None, Form::Var(Origin::Hidden(index))) => self.hidden[*index as usize].args.clone(),
            (None, _) => Args::from_slice(self.args(term)),
        }
    }

    fn leads_to_cycle(&mut self, term: Term, is_finished: &mut FxHashMap<Term, bool>) -> bool {
        if let Some(&is_finished) = is_finished.get(&term) {
            return !is_finished;
        }
        is_finished.insert(term, false);
        let found = stack::grow(|| self.insides(term).into_iter().any(|part| self.leads_to_cycle(part, is_finished)));
        is_finished.insert(term, true);
        found
    }

    /// Whether `var` occurs in its own value, on a cycle that passes none of `named`.
    fn closes_cycle(&mut self, var: Term, named: &[Term]) -> bool {
        let mut seen: FxHashSet<Term> = named.iter().copied().collect();
        let mut pending = self.insides(var);
        while let Some(term) = pending.pop() {
            if term == var {
                return true;
            }
            if seen.insert(term) {
                pending.extend(self.insides(term));
            }
        }
        false
    }
}
