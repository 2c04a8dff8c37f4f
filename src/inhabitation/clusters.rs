//! Splits a conjunction into the independent clusters that need a search.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Budget, Limit};
use crate::horn::Conjunct;
use crate::typing::{Ease, Form, Former, Frozen, Functor, Leaders, Sieve, Term, Terms, Want};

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
    /// If it must be unfolded: its goals frozen, and each as a goal of its own with its position among those.
    pub frozen: Option<(Frozen, Vec<(Term, usize)>)>,
    needs_search: bool,
}

/// For each type that needs a value, the conjunct that it came from, and what it must be unlike.
type Premises = IndexMap<Term, (usize, Vec<Former>), FxBuildHasher>;

pub fn split(terms: &mut Terms<'_>, conjuncts: &[Conjunct], budget: &mut Budget) -> Result<Vec<Cluster>, Limit> {
    let mut hidden_is_bound = terms.hidden().iter().any(|fact| terms.binding(fact.value).is_some());
    terms.charge(terms.hidden().len());
    // This also reduces the goals, which must not happen once the replay knows them by their terms.
    let are_plain = terms.plainly_have_values(conjuncts.iter().map(|goal| goal.ty));
    if are_plain && !hidden_is_bound {
        return Ok(Vec::new());
    }
    let mut goals = Premises::default();
    for (source, goal) in conjuncts.iter().enumerate() {
        for premise in terms.premises([goal.ty], Terms::resolve) {
            goals.entry(premise).or_insert((source, Vec::new())).1.extend(&goal.unlike);
        }
        budget.pay_for(terms)?;
    }

    let mut unfolded = Vec::new();
    if terms.meets_unfolding() {
        // That takes every goal on which a bound hidden type bears.
        (unfolded, hidden_is_bound) = (take_those_to_unfold(terms, &mut goals), false);
        budget.pay_for(terms)?;
    }

    // The members are the goals, and after them one that stands for all hidden types.
    let hidden = goals.len();
    let mut groups = Groups { leaders: Leaders::new(hidden + 1), first_user: FxHashMap::default() };
    let mut clauses_hide = false;
    for (member, &ty) in goals.keys().enumerate() {
        if groups.join_by_variables(terms, member, &[ty]) {
            groups.leaders.join(member, hidden);
            clauses_hide = true;
        }
        budget.pay_for(terms)?;
    }
    // Without arguments a hidden type is a plain variable, unless a clause may mention it too. The laws of one
    // with arguments may turn a goal into any type that it holds, and so bring in such clauses.
    let has_arguments = |terms: &Terms<'_>, index: u32| !terms.hidden()[index as usize].args.is_empty();
    let is_for_prolog = |terms: &Terms<'_>, index: u32| {
        let fact = &terms.hidden()[index as usize];
        !terms.meets_unfolding() || (!terms.is_computed(fact.functor) && terms.binding(fact.value).is_none())
    };
    let all_facts: Vec<u32> = (0..terms.hidden().len() as u32).filter(|&index| is_for_prolog(terms, index)).collect();
    let mut facts: Vec<u32> = all_facts.iter().copied().filter(|&index| has_arguments(terms, index)).collect();
    clauses_hide |= groups.join_by_variables(terms, hidden, &types_of(terms, &facts));
    if clauses_hide {
        facts = all_facts;
        groups.join_by_variables(terms, hidden, &types_of(terms, &facts));
    }

    let mut clusters: IndexMap<usize, Cluster, FxBuildHasher> = IndexMap::default();
    for (member, (ty, (source, unlike))) in goals.into_iter().enumerate() {
        let cluster = clusters.entry(groups.leaders.of(member)).or_default();
        cluster.is_entangled = groups.leaders.of(member) == groups.leaders.of(hidden);
        cluster.needs_search |=
            terms.ease(ty) == Ease::Unsure || (cluster.is_entangled && clauses_hide && hidden_is_bound);
        cluster.goals.push(Conjunct { ty, unlike });
        cluster.sources.push(source);
        if cluster.is_entangled {
            cluster.facts.append(&mut facts);
        }
    }
    Ok(clusters.into_values().filter(|cluster| cluster.needs_search).chain(unfolded).collect())
}

/// Takes out of `premises` those that Prolog cannot take as they are, and gives the clusters of them that need a search.
fn take_those_to_unfold(terms: &mut Terms<'_>, premises: &mut Premises) -> Vec<Cluster> {
    let as_goal = |(&ty, (_, unlike)): (&Term, &(usize, Vec<Former>))| {
        // A look-alike is left to the replay.
        let sorts: Arc<[Functor]> =
            unlike.iter().filter(|it| it.identity.is_none()).map(|it| terms.env.sort(it.functor)).collect();
        let sieve = (!sorts.is_empty()).then(|| Sieve { want: Want::Unlike(sorts), ..Sieve::default() });
        sieve.map_or(ty, |sieve| terms.sieved(Some(ty), Arc::new(sieve), &[]))
    };
    let goals: Vec<Term> = premises.iter().map(as_goal).collect();
    let types: Vec<Term> = premises.keys().copied().collect();
    let (mut clusters, mut is_taken) = (Vec::new(), vec![false; goals.len()]);
    for group in terms.groups(&types).into_iter().filter(|group| group.needs_unfolding) {
        group.goals.iter().for_each(|&goal| is_taken[goal] = true);
        if group.has_bound_hidden_types() || !terms.plainly_have_values(group.goals.iter().map(|&goal| types[goal])) {
            let (frozen, slots) = terms.freeze(&goals, &group);
            clusters.push(Cluster {
                goals: group.goals.iter().map(|&goal| Conjunct { ty: types[goal], unlike: Vec::new() }).collect(),
                sources: group.goals.iter().map(|&goal| premises[goal].0).collect(),
                is_entangled: group.is_entangled(),
                frozen: Some((frozen, group.goals.iter().map(|&goal| goals[goal]).zip(slots).collect())),
                ..Cluster::default()
            });
        }
    }
    let mut is_taken = is_taken.into_iter();
    premises.retain(|_, _| is_taken.next() == Some(false));
    clusters
}

/// The arguments and the values of these hidden types.
fn types_of(terms: &Terms<'_>, facts: &[u32]) -> Vec<Term> {
    let facts = facts.iter().map(|&index| &terms.hidden()[index as usize]);
    facts.flat_map(|fact| fact.args.iter().chain([&fact.value])).copied().collect()
}

/// The goals that are known to belong together.
struct Groups {
    leaders: Leaders,
    first_user: FxHashMap<Term, usize>,
}

impl Groups {
    /// Joins `member` to all that use a variable of `types`. Tells whether the clauses of those types
    /// may mention hidden types.
    fn join_by_variables(&mut self, terms: &mut Terms<'_>, member: usize, types: &[Term]) -> bool {
        let (env, mut hides) = (terms.env, false);
        terms.visit(types, Terms::resolve, |term, node| match node {
            Form::Var(_) => {
                let first = *self.first_user.entry(term).or_insert(member);
                self.leaders.join(first, member);
            }
            Form::App(Functor::Declared(decl), _) => hides |= env[*decl].hides,
            Form::App(..) => {}
        });
        hides
    }
}
