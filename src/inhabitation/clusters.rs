//! Splits a conjunction into the independent clusters that need a search.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Budget, Limit};
use crate::horn::Conjunct;
use crate::typing::{Ease, Form, Former, Functor, Term, Terms};

/// Conjunction that share variables, or may come to through hidden types.
#[derive(Debug, Default)]
pub struct Cluster {
    pub goals: Vec<Conjunct>,
    /// For each goal, the index of the conjunct that it came from.
    pub sources: Vec<usize>,
    /// The hidden types that may bear on it.
    pub facts: Vec<u32>,
    /// Whether it may depend on equations that its own variables do not lead to.
    pub is_entangled: bool,
    needs_search: bool,
}

pub fn split(terms: &mut Terms<'_>, conjuncts: &[Conjunct], budget: &mut Budget) -> Result<Vec<Cluster>, Limit> {
    let hidden_is_bound = terms.hidden().iter().any(|fact| terms.binding(fact.value).is_some());
    terms.charge(terms.hidden().len());
    if !hidden_is_bound && terms.plainly_have_values(conjuncts.iter().map(|goal| goal.ty)) {
        return Ok(Vec::new());
    }
    let mut goals: IndexMap<Term, (usize, Vec<Former>), FxBuildHasher> = IndexMap::default();
    for (source, goal) in conjuncts.iter().enumerate() {
        for premise in terms.premises([goal.ty], Terms::resolve) {
            goals.entry(premise).or_insert((source, Vec::new())).1.extend(&goal.unlike);
        }
        budget.pay_for(terms)?;
    }

    // The members are the goals, and after them one that stands for all hidden types.
    let hidden = goals.len();
    let mut groups = Groups { leaders: (0..=hidden).collect(), first_user: FxHashMap::default() };
    let mut clauses_hide = false;
    for (member, &ty) in goals.keys().enumerate() {
        if groups.join_by_variables(terms, member, &[ty]) {
            groups.join(member, hidden);
            clauses_hide = true;
        }
        budget.pay_for(terms)?;
    }
    // Without arguments a hidden type is a plain variable, unless a clause may mention it too. The laws of one
    // with arguments may turn a goal into any type that it holds, and so bring in such clauses.
    let has_arguments = |terms: &Terms<'_>, index: u32| !terms.hidden()[index as usize].args.is_empty();
    let mut facts: Vec<u32> = (0..terms.hidden().len() as u32).filter(|&index| has_arguments(terms, index)).collect();
    clauses_hide |= groups.join_by_variables(terms, hidden, &types_of(terms, &facts));
    if clauses_hide {
        facts = (0..terms.hidden().len() as u32).collect();
        groups.join_by_variables(terms, hidden, &types_of(terms, &facts));
    }

    let mut clusters: IndexMap<usize, Cluster, FxBuildHasher> = IndexMap::default();
    for (member, (ty, (source, unlike))) in goals.into_iter().enumerate() {
        let cluster = clusters.entry(groups.leader(member)).or_default();
        cluster.is_entangled = groups.leader(member) == groups.leader(hidden);
        cluster.needs_search |=
            terms.ease(ty) == Ease::Unsure || (cluster.is_entangled && clauses_hide && hidden_is_bound);
        cluster.goals.push(Conjunct { ty, unlike });
        cluster.sources.push(source);
        if cluster.is_entangled {
            cluster.facts.append(&mut facts);
        }
    }
    Ok(clusters.into_values().filter(|cluster| cluster.needs_search).collect())
}

/// The arguments and the values of these hidden types.
fn types_of(terms: &Terms<'_>, facts: &[u32]) -> Vec<Term> {
    let facts = facts.iter().map(|&index| &terms.hidden()[index as usize]);
    facts.flat_map(|fact| fact.args.iter().chain([&fact.value])).copied().collect()
}

/// Union-find over goals.
struct Groups {
    leaders: Vec<usize>,
    first_user: FxHashMap<Term, usize>,
}

impl Groups {
    fn leader(&mut self, mut member: usize) -> usize {
        while self.leaders[member] != member {
            self.leaders[member] = self.leaders[self.leaders[member]];
            member = self.leaders[member];
        }
        member
    }

    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.leader(a), self.leader(b));
        self.leaders[a.max(b)] = a.min(b);
    }

    /// Joins `member` to all that use a variable of `types`. Tells whether the clauses of those types
    /// may mention hidden types.
    fn join_by_variables(&mut self, terms: &mut Terms<'_>, member: usize, types: &[Term]) -> bool {
        let (env, mut hides) = (terms.env, false);
        terms.visit(types, Terms::resolve, |term, node| match node {
            Form::Var(_) => {
                let first = *self.first_user.entry(term).or_insert(member);
                self.join(first, member);
            }
            Form::App(Functor::Declared(decl), _) => hides |= env[*decl].hides,
            Form::App(..) => {}
        });
        hides
    }
}
