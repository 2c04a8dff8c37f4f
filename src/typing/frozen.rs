//! Goals with all that is assumed of them, apart from any terms. Goals that differ only in the names of their
//! variables are frozen alike.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::leaders::Leaders;
use super::recipe::Ease;
use super::sieve::Sieve;
use super::table::Functor;
use super::term::{Args, Form, Origin, Term};
use super::terms::Terms;
use crate::stack;

/// How many tuples, arrays, unions and intersections around one another an erased goal keeps.
const ERASED_LEVELS: usize = 2;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum FrozenTerm {
    /// With a number that keeps it apart from the others.
    Var(usize),
    Unknown(usize),
    App(Functor, Box<[usize]>),
    Sieve(Arc<Sieve>, Box<[usize]>),
}

/// Terms are given by their positions in `terms`, where each comes after its arguments.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Frozen {
    terms: Vec<FrozenTerm>,
    goals: Vec<usize>,
    equations: Vec<(usize, usize)>,
    inclusions: Vec<(usize, usize)>,
}

/// Goals that must be solved together, and what ties them.
#[derive(Debug, Default)]
pub struct Group {
    /// By their positions among all goals.
    pub goals: Vec<usize>,
    /// Whether Prolog cannot take them as they are.
    pub needs_unfolding: bool,
    /// The hidden types that are bound and not reduced, and the inclusions that wait.
    hidden: Vec<Term>,
    inclusions: Vec<(Term, Term)>,
}

impl Group {
    /// The only goal, of which nothing is assumed.
    pub fn alone(needs_unfolding: bool) -> Self {
        Self { goals: vec![0], needs_unfolding, ..Self::default() }
    }

    /// Whether some hidden type is known to be another, which may make a type empty that plainly had values.
    pub fn has_bound_hidden_types(&self) -> bool {
        !self.hidden.is_empty()
    }

    /// Whether more than the goals' own variables may bear on them.
    pub fn is_entangled(&self) -> bool {
        self.has_bound_hidden_types() || !self.inclusions.is_empty()
    }
}

impl Frozen {
    pub fn size(&self) -> usize {
        self.terms.len()
    }

    /// The goals as new terms, unless what is assumed of them cannot hold.
    pub fn thaw(&self, terms: &mut Terms<'_>) -> Option<Args> {
        let mut made: Vec<Term> = Vec::with_capacity(self.terms.len());
        for frozen in &self.terms {
            let each = |args: &[usize]| args.iter().map(|&arg| made[arg]).collect::<Args>();
            made.push(match frozen {
                FrozenTerm::Var(_) => terms.var(Origin::Local),
                FrozenTerm::Unknown(_) => terms.var(Origin::Unknown),
                FrozenTerm::App(functor, args) => terms.apply(*functor, each(args)),
                FrozenTerm::Sieve(sieve, args) => {
                    terms.sieved(Some(made[args[0]]), Arc::clone(sieve), &each(&args[1..]))
                }
            });
        }
        let holds = self.equations.iter().all(|&(a, b)| terms.unify(made[a], made[b]))
            && self.inclusions.iter().all(|&(sub, sup)| terms.include(made[sub], made[sup]));
        holds.then(|| self.goals.iter().map(|&goal| made[goal]).collect())
    }
}

struct Freezer<'f, 'e> {
    terms: &'f Terms<'e>,
    frozen: IndexSet<FrozenTerm, FxBuildHasher>,
    /// It is `None` for a term whose arguments are being frozen.
    done: FxHashMap<Term, Option<usize>>,
    /// The variable that stands for each term which was met inside itself.
    knots: FxHashMap<Term, usize>,
    equations: Vec<(usize, usize)>,
}

impl Freezer<'_, '_> {
    fn add(&mut self, term: FrozenTerm) -> usize {
        self.frozen.insert_full(term).0
    }

    fn variable(&mut self) -> usize {
        self.add(FrozenTerm::Var(self.frozen.len()))
    }

    fn term(&mut self, term: Term) -> usize {
        let term = self.terms.resolve(term);
        match self.done.get(&term) {
            Some(&Some(known)) => return known,
            Some(None) => {
                let knot = self.knots.get(&term).copied().unwrap_or_else(|| self.variable());
                return *self.knots.entry(term).or_insert(knot);
            }
            None => self.done.insert(term, None),
        };
        let is_reduced = self.terms.as_hidden(term).is_some_and(|fact| fact.calls.is_some());
        let mut frozen = match self.terms.node(term) {
            Form::Var(Origin::Unknown) => self.add(FrozenTerm::Unknown(self.frozen.len())),
            Form::Var(_) if is_reduced || self.terms.as_hidden(term).is_none() => self.variable(),
            _ => self.as_written(term),
        };
        if let Some(&knot) = self.knots.get(&term) {
            self.equations.push((knot, std::mem::replace(&mut frozen, knot)));
        }
        self.done.insert(term, Some(frozen));
        frozen
    }

    fn as_written(&mut self, term: Term) -> usize {
        let Some((functor, args)) = self.terms.as_written(term) else { return self.variable() };
        let args = stack::grow(|| args.into_iter().map(|arg| self.term(arg)).collect());
        self.add(match functor {
            Functor::Sieve(number) => FrozenTerm::Sieve(Arc::clone(&self.terms.sieves[number as usize]), args),
            _ => FrozenTerm::App(functor, args),
        })
    }
}

impl Terms<'_> {
    /// A type that has all the values of `goal`, with `unknown` for its variables and for the arguments of declared types.
    pub fn erased(&mut self, goal: Term) -> Term {
        self.erased_within(goal, ERASED_LEVELS)
    }

    fn erased_within(&mut self, goal: Term, levels: usize) -> Term {
        let goal = self.resolve(goal);
        let (functor, args) = match self.as_written(goal) {
            Some((Functor::Sieve(_), args)) => return self.erased_within(args[0], levels),
            Some((functor, args)) if self.functor(goal).is_some() && !self.env.is_forall(functor) => (functor, args),
            _ => return self.var(Origin::Unknown),
        };
        let holds_values =
            levels > 0 && (functor.is_connective() || matches!(functor, Functor::Tuple(_) | Functor::Array(_)));
        let erase = |arg| if holds_values { self.erased_within(arg, levels - 1) } else { self.var(Origin::Unknown) };
        let args = args.into_iter().map(erase).collect();
        self.apply(functor, args)
    }

    /// Whether Prolog cannot take `goal`, which must have no hidden types, as it is.
    pub fn needs_unfolding(&mut self, goal: Term) -> bool {
        let (env, mut needs) = (self.env, false);
        self.visit_deeply(&[goal], |_, node| {
            needs |= matches!(node, Form::App(functor, _) if env.needs_unfolding(*functor))
        });
        needs
    }

    /// `group` must be one of the groups of `goals`. With it comes, for each of its goals, the position of that one among
    /// the frozen goals, where equal ones stand once.
    pub fn freeze(&mut self, goals: &[Term], group: &Group) -> (Frozen, Vec<usize>) {
        let (frozen, done, knots) = (IndexSet::default(), FxHashMap::default(), FxHashMap::default());
        let mut freezer = Freezer { terms: self, frozen, done, knots, equations: Vec::new() };
        let mut own: IndexSet<usize, FxBuildHasher> = IndexSet::default();
        let slots = group.goals.iter().map(|&goal| own.insert_full(freezer.term(goals[goal])).0).collect();
        for &fact in &group.hidden {
            let equation = (freezer.as_written(fact), freezer.term(fact));
            freezer.equations.push(equation);
        }
        let mut inclusions: Vec<_> =
            group.inclusions.iter().map(|&(sub, sup)| (freezer.term(sub), freezer.term(sup))).collect();
        let Freezer { frozen, mut equations, done, .. } = freezer;
        for pairs in [&mut equations, &mut inclusions] {
            pairs.sort_unstable();
            pairs.dedup();
        }
        self.charge(8 * done.len());
        (Frozen { terms: frozen.into_iter().collect(), goals: own.into_iter().collect(), equations, inclusions }, slots)
    }

    /// Drops each fact on a hidden type whose arguments have a variable that no goal can bind. Such facts would pile up, and
    /// keep goals from repeating. Without them there can only be more values.
    fn drop_idle(&mut self, facts: &mut Vec<(Term, Args)>, goals: &[Term], inclusions: &[(Term, Term)]) {
        if facts.iter().all(|(_, args)| args.is_empty()) {
            return;
        }
        let roots: Vec<Term> =
            inclusions.iter().flat_map(|&(sub, sup)| [sub, sup]).chain(goals.iter().copied()).collect();
        let mut in_use = FxHashSet::default();
        self.visit_deeply(&roots, |term, _| _ = in_use.insert(term));
        facts.retain(|(_, args)| {
            let mut is_idle = false;
            self.visit_deeply(args, |term, node| {
                is_idle |= matches!(node, Form::Var(Origin::Local)) && !in_use.contains(&term)
            });
            !is_idle
        });
    }

    /// Splits `goals` into groups that share no variable, nor anything that is assumed. Goals keep their order.
    pub fn groups(&mut self, goals: &[Term]) -> Vec<Group> {
        let env = self.env;
        let is_open = |fact: &&super::term::Hidden| fact.calls.is_none() && self.binding(fact.value).is_some();
        let mut facts: Vec<(Term, Args)> =
            self.hidden.iter().filter(is_open).map(|it| (it.value, it.args.clone())).collect();
        let inclusions: Vec<(Term, Term)> = self.inclusions().map(|it| (it.sub, it.sup)).collect();
        self.charge(self.hidden.len() + self.inclusions.len());
        self.drop_idle(&mut facts, goals, &inclusions);

        // The members are the goals, then the inclusions, and last one for all hidden types, whose laws may tie any two.
        let hidden = goals.len() + inclusions.len();
        let mut leaders = Leaders::new(hidden + 1);
        let (mut first_user, mut unfolds) = (FxHashMap::default(), vec![false; hidden + 1]);
        let members = goals.iter().map(|&goal| Args::from_slice(&[goal]));
        let members = members.chain(inclusions.iter().map(|&(sub, sup)| Args::from_slice(&[sub, sup])));
        let all_facts = facts.iter().flat_map(|(value, args)| args.iter().chain([value])).copied().collect();
        for (member, types) in members.chain([all_facts]).enumerate() {
            let (mut hides, mut has_variables, mut variables) = (false, false, Vec::new());
            self.visit_deeply(&types, |term, node| match *node {
                Form::Var(Origin::Unknown) => {}
                Form::Var(_) => variables.push(term),
                Form::App(functor, _) => {
                    unfolds[member] |= env.needs_unfolding(functor);
                    hides |= matches!(functor, Functor::Declared(decl) if env[decl].hides);
                }
            });
            for var in variables {
                let fact = self.as_hidden(var).filter(|fact| fact.calls.is_none());
                unfolds[member] |= fact.is_some_and(|fact| self.is_computed(fact.functor));
                (hides, has_variables) = (hides || fact.is_some(), true);
                leaders.join(member, *first_user.entry(var).or_insert(member));
            }
            // A goal that plainly has a value learns nothing of hidden types, so it may stay apart while none is known.
            let may_learn = types.iter().any(|&ty| self.traits(ty).ease == Ease::Unsure);
            if hides && (has_variables || may_learn || !facts.is_empty()) {
                leaders.join(member, hidden);
            }
        }

        let mut groups: IndexMap<usize, Group, FxBuildHasher> = IndexMap::default();
        for (member, &needs_unfolding) in unfolds.iter().enumerate().take(goals.len()) {
            let group = groups.entry(leaders.of(member)).or_default();
            group.goals.push(member);
            group.needs_unfolding |= needs_unfolding;
        }
        for (member, inclusion) in (goals.len()..).zip(inclusions) {
            if let Some(group) = groups.get_mut(&leaders.of(member)) {
                group.inclusions.push(inclusion);
                group.needs_unfolding = true;
            }
        }
        if let Some(group) = groups.get_mut(&leaders.of(hidden)) {
            group.needs_unfolding |= !facts.is_empty();
            group.hidden = facts.into_iter().map(|(value, _)| value).collect();
        }
        groups.into_values().collect()
    }
}
