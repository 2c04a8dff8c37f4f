//! Lists the ways in which a value that passes a sieve can be in a type.
//!
//! A member is chosen for each union, which leaves some *atoms*: types that the one value must all be in. Those decide
//! what its head can be. Nothing is bound here; [`super::take`] applies a way's equations. Both the search over the
//! matrix and the unfolding of goals go through this, so it alone says what a set type means.

use std::sync::Arc;

use smallvec::SmallVec;

use super::head::Head;
use super::hierarchy::Facet;
use super::runs::Runs;
use super::sieve::{Sieve, Want};
use super::table::{Constant, DeclId, Functor};
use super::term::{Args, Term};
use super::terms::Terms;
use super::unseen::Parents;
use super::way::{AtomSet, Core, Way};
use crate::syntax::Variance;

/// A union with no more members than this is not worth an index.
const FEW_MEMBERS: usize = 8;

/// Some atoms, and the unions of which a member must yet be chosen.
#[derive(Clone, Default)]
struct Partial {
    atoms: AtomSet,
    unions: Args,
    seen: Args,
}

/// The ways that are left. The bindings must be the same at each call of [`Self::next`].
pub struct Ways {
    sieve: Arc<Sieve>,
    /// The sieves of its parts.
    part_sieves: Args,
    /// Each level has the types that are left to add to its atoms, last first.
    stack: Vec<(Partial, Args)>,
    /// For the atoms at hand: the cores that are left, last first, and then the unseen classes.
    atoms: AtomSet,
    cores: SmallVec<[Core; 1]>,
    parents: Option<Parents>,
    /// The classes that an unseen one must not be below, and those of them that were in the way.
    forbidden: Runs,
    blocked: Vec<(u32, u32)>,
    /// Whether a way under variance comes first as a snug one, and the way that is then due.
    tries_snug: bool,
    due: Option<Way>,
}

impl Ways {
    pub fn new(terms: &mut Terms<'_>, ty: Term, sieve: Arc<Sieve>) -> Self {
        let (env, mut types) = (terms.env, Args::from_slice(&[ty]));
        // An abstract type may be known to be some other, which then says what its values are.
        for &facet in &sieve.has {
            if let Facet::Hidden(decl) = facet
                && env[decl].arity == 0
                && env[decl].data().is_none()
            {
                types.push(terms.apply(Functor::Declared(decl), Args::new()));
            }
        }
        terms.charge(2 * sieve.lacks.len());
        let forbidden = sieve.lacks.iter().flat_map(|&facet| env.hierarchy.with(facet).iter()).collect();
        let whole = terms.intersection_of(types);
        Self {
            sieve,
            part_sieves: Args::new(),
            stack: vec![(Partial::default(), Args::from_slice(&[whole]))],
            atoms: AtomSet::default(),
            cores: SmallVec::new(),
            parents: None,
            forbidden,
            blocked: Vec::new(),
            tries_snug: false,
            due: None,
        }
    }

    /// The ways of a goal, which is a type or a sieve.
    ///
    /// Variance gives each object a new variable, so a goal may never repeat, and no cycle close. A snug way is a special case
    /// of the one after it, which brings none.
    pub fn of_goal(terms: &mut Terms<'_>, goal: Term) -> Self {
        let ways = match (terms.functor(goal), Args::from_slice(terms.args(goal))) {
            (Some(Functor::Sieve(number)), args) => {
                let sieve = Arc::clone(&terms.sieves[number as usize]);
                Self { part_sieves: Args::from_slice(&args[1..]), ..Self::new(terms, args[0], sieve) }
            }
            _ => Self::new(terms, goal, Arc::default()),
        };
        Self { tries_snug: terms.env.has_cycles(), ..ways }
    }

    pub(super) fn sieve(&self) -> (&Sieve, &[Term]) {
        (&self.sieve, &self.part_sieves)
    }

    /// The facets of the sieve that may have cost it a way so far.
    pub fn obstacles(&self, terms: &Terms<'_>) -> Vec<Facet> {
        let (hierarchy, blocked): (_, Runs) = (&terms.env.hierarchy, self.blocked.iter().copied().collect());
        let has_blocked =
            |facet: &&Facet| matches!(facet, Facet::Hidden(_)) || hierarchy.with(**facet).overlaps(&blocked);
        self.sieve.lacks.iter().filter(has_blocked).chain(&self.sieve.has).copied().collect()
    }

    /// Gives `None` also when the terms are full, and so good for nothing.
    pub fn next(&mut self, terms: &mut Terms<'_>) -> Option<Way> {
        if self.due.is_some() {
            return self.due.take();
        }
        let (env, way) = (terms.env, self.find(terms)?);
        let mut classes = way.atoms.types.iter().filter_map(|&atom| env.as_class(terms.functor(atom)?));
        let is_snug =
            self.tries_snug && classes.any(|it| env.class_of(it).variance.iter().any(|&it| it != Variance::Exact));
        self.due = is_snug.then(|| way.clone());
        Some(Way { is_snug, ..way })
    }

    fn find(&mut self, terms: &mut Terms<'_>) -> Option<Way> {
        const MAX_WORK: u64 = 50_000_000;
        let stop = terms.work_so_far() + MAX_WORK;
        while !terms.is_full() {
            if let Some(core) = self.cores.pop() {
                return Some(Way { core, atoms: self.atoms.clone(), paths: SmallVec::new(), is_snug: false });
            }
            let parents = self.parents.as_mut();
            if let Some((core, paths)) = parents.and_then(|it| it.next(terms, &self.forbidden, &mut self.blocked)) {
                return Some(Way { core, atoms: self.atoms.clone(), paths, is_snug: false });
            }
            self.parents = None;
            let (partial, choices) = self.stack.last_mut()?;
            let Some(choice) = choices.pop() else {
                self.stack.pop();
                continue;
            };
            let mut partial = partial.clone();
            terms.charge(8 + partial.seen.len());
            if self.absorb(terms, &mut partial, choice) {
                self.branch(terms, partial);
            }
            if terms.work_so_far() > stop {
                terms.give_up();
            }
        }
        None
    }

    /// Adds `ty` to what the value must be in. Gives false if that is plainly impossible.
    fn absorb(&mut self, terms: &mut Terms<'_>, partial: &mut Partial, ty: Term) -> bool {
        let (env, mut pending) = (terms.env, Args::from_slice(&[ty]));
        while let Some(written) = pending.pop() {
            terms.charge(4 + partial.seen.len() / 4);
            for link in std::iter::successors(Some(written), |&link| terms.binding(link)) {
                let functor = terms.functor(link).or(terms.as_hidden(link).map(|fact| fact.functor));
                if let Some(Functor::Declared(decl)) =
                    functor.filter(|it| matches!(it, Functor::Declared(it) if env[*it].is_hidden()))
                {
                    if self.sieve.lacks.contains(&Facet::Hidden(decl)) {
                        return false;
                    }
                    partial.atoms.abstracts.extend(env[decl].data().is_none().then_some(decl));
                }
            }
            let ty = terms.normal(written);
            if terms.is_unknown(ty) || partial.seen.contains(&ty) {
                continue;
            }
            partial.seen.push(ty);
            pending.extend(terms.upper_bounds(ty));
            match terms.functor(ty) {
                None => partial.atoms.variables.push(ty),
                Some(Functor::Union(_)) => partial.unions.push(ty),
                Some(Functor::Intersection(_)) => pending.extend(terms.args(ty).iter().rev().copied()),
                Some(functor) if env.is_forall(functor) => pending.push(terms.open(ty)),
                Some(functor) if self.admits(terms, &partial.atoms, functor) => partial.atoms.types.push(ty),
                Some(_) => return false,
            }
        }
        true
    }

    /// Whether a wanted value in `atoms` may be of a type with `functor`.
    fn admits(&mut self, terms: &mut Terms<'_>, atoms: &AtomSet, functor: Functor) -> bool {
        let (env, hierarchy) = (terms.env, &terms.env.hierarchy);
        let fits = |other: Functor| match (functor, other) {
            (Functor::Literal(own), Functor::Literal(other)) => own == other,
            (Functor::Array(Some(own)), Functor::Array(Some(other))) => own == other,
            _ => env.class(env.sort(other)) == env.class(env.sort(functor)),
        };
        if !atoms.types.iter().filter_map(|&atom| terms.functor(atom)).chain(self.sieve.want.functor()).all(fits) {
            return false;
        }
        match (&self.sieve.want, functor, env.as_class(functor)) {
            (_, Functor::Skolem(_), _) => false,
            (Want::Unlike(sorts), ..) => {
                terms.charge(sorts.len() / 4);
                !sorts.contains(&env.sort(functor))
            }
            (Want::Object(own), _, Some(class)) => hierarchy.is_below(*own, class),
            (Want::Unseen, _, Some(class)) => {
                let lineage = hierarchy.of(class);
                let is_forbidden = self.forbidden.contains(lineage.number);
                self.blocked.extend(is_forbidden.then_some((lineage.number, lineage.number)));
                !is_forbidden && hierarchy.has_open(&lineage.below)
            }
            (want, Functor::Literal(number), _) => match (want, &env.types.literal(number).1) {
                (Want::Anything, _) | (Want::Unnamed(_), Constant::String(_)) => true,
                (Want::Built(Head::Integers(_, run)), Constant::Integer(value)) => run.0 <= *value && *value <= run.1,
                (Want::Built(Head::Constructor(_, own)), Constant::Constructor(index)) => own == index,
                (Want::Built(Head::String(_, own)), Constant::String(text)) => own == text,
                (Want::String(_, strings, case), Constant::String(text)) => {
                    let (holds, work) = strings.holds(*case, text);
                    terms.charge(work);
                    holds
                }
                _ => false,
            },
            (&Want::Built(Head::Array { items, rest, .. }), Functor::Array(Some(length)), _) => {
                length == u64::from(items) || (rest.is_some() && length > u64::from(items))
            }
            _ => true,
        }
    }

    /// Goes on to the next union of `partial`, or else to its cores.
    fn branch(&mut self, terms: &mut Terms<'_>, mut partial: Partial) {
        while let Some(union) = partial.unions.pop() {
            let mut choices = self.choices(terms, &partial, union);
            // Choosing a member that holds the value anyway adds nothing, and any other could only take away.
            if !choices.iter().any(|&member| self.is_implied(terms, &partial, member)) {
                choices.reverse();
                return self.stack.push((partial, choices));
            }
        }
        self.atoms = partial.atoms;
        self.find_cores(terms);
    }

    fn is_implied(&self, terms: &Terms<'_>, partial: &Partial, member: Term) -> bool {
        let (env, member) = (terms.env, terms.resolve(member));
        let class = terms.functor(member).and_then(|functor| env.as_class(functor)).filter(|&it| env[it].arity == 0);
        let is_below = |class| match &self.sieve.want {
            Want::Object(own) => env.hierarchy.is_below(*own, class),
            Want::Unseen => {
                self.sieve.has.iter().any(|it| matches!(it, Facet::Class(own) if env.hierarchy.is_below(*own, class)))
            }
            _ => false,
        };
        terms.is_unknown(member) || class.is_some_and(is_below) || partial.atoms.types.contains(&member)
    }

    /// The members of `union`, less some that cannot hold the value.
    fn choices(&self, terms: &mut Terms<'_>, partial: &Partial, union: Term) -> Args {
        let env = terms.env;
        let literal = |decl: DeclId, constant| {
            env.types.find_literal(decl, constant).map_or(Functor::Declared(decl), Functor::Literal)
        };
        let known = match &self.sieve.want {
            _ if terms.args(union).len() <= FEW_MEMBERS => None,
            Want::Object(class) => Some(Functor::Declared(*class)),
            Want::Built(Head::String(decl, text)) => Some(literal(*decl, Constant::String(text.clone()))),
            Want::Built(Head::Integers(decl, run)) if run.0 == run.1 => Some(literal(*decl, Constant::Integer(run.0))),
            Want::Built(Head::Constructor(decl, index)) => Some(literal(*decl, Constant::Constructor(*index))),
            _ => partial
                .atoms
                .types
                .iter()
                .filter_map(|&it| terms.functor(it))
                .find(|it| matches!(it, Functor::Literal(_))),
        };
        let choices = match known {
            Some(functor) => {
                let members = terms.members(union);
                terms.members_for(&members, functor)
            }
            None => Args::from_slice(terms.args(union)),
        };
        terms.charge(choices.len());
        choices
    }

    fn find_cores(&mut self, terms: &mut Terms<'_>) {
        let env = terms.env;
        let functors = || self.atoms.types.iter().filter_map(|&atom| terms.functor(atom));
        let is_narrow = |functor: &Functor| matches!(functor, Functor::Literal(_) | Functor::Array(Some(_)));
        let own = functors().find(is_narrow).or(functors().next());
        let core = match (&self.sieve.want, own) {
            (_, Some(Functor::Literal(number))) => Core::Built(Head::of_literal(env, number)),
            (&Want::Built(Head::Array { items, rest, .. }), Some(Functor::Array(fixed @ Some(length)))) => {
                Core::Built(Head::Array { fixed, items, rest: rest.filter(|_| length > u64::from(items)) })
            }
            // The constructor of a closed look-alike is named as its own type names it.
            (&Want::Built(Head::Constructor(wanted, index)), Some(Functor::Declared(decl)))
                if env.sort(Functor::Declared(decl)) == Functor::Declared(wanted) =>
            {
                Core::Built(Head::Constructor(decl, index))
            }
            (Want::Built(head), _) => Core::Built(head.clone()),
            (Want::String(_, strings, case), _) => Core::Built(strings.example(*case)),
            (Want::Unnamed(decl), _) => Core::Unnamed(Functor::Declared(*decl)),
            (Want::Object(class), _) => Core::Object(*class),
            (Want::Unseen, _) => return self.parents = Some(Parents::new(terms, &self.atoms.types, &self.sieve.has)),
            (Want::Anything | Want::Unlike(_), None) => Core::Anything,
            (Want::Anything | Want::Unlike(_), Some(functor)) => return self.list_cores(terms, functor),
        };
        self.cores.push(core);
    }

    /// All cores of the atoms at hand, one of which has `functor`.
    fn list_cores(&mut self, terms: &mut Terms<'_>, functor: Functor) {
        let (env, hierarchy) = (terms.env, &terms.env.hierarchy);
        match (functor, env.data_of(functor)) {
            _ if env.as_class(functor).is_some() => {
                let classes = self.atoms.types.iter().filter_map(|&atom| env.as_class(terms.functor(atom)?));
                let common = classes.map(|class| hierarchy.of(class).below.clone()).reduce(|a, b| a.intersection(&b));
                let ranks = hierarchy.ranks(&common.unwrap_or_default());
                let mut classes: Vec<DeclId> =
                    ranks.iter().flat_map(|(first, last)| first..=last).map(|rank| hierarchy.concrete(rank)).collect();
                classes.sort_by_key(|&class| !hierarchy.of(class).is_bare);
                self.cores.extend(classes.into_iter().map(Core::Object));
                self.parents = Some(Parents::new(terms, &self.atoms.types, &[]));
            }
            (Functor::Declared(decl), Some(data)) => {
                self.cores
                    .extend((0..data.ctors.len() as u32).map(|index| Core::Built(Head::Constructor(decl, index))));
                self.cores.extend(data.open.then_some(Core::Unnamed(functor)));
            }
            _ => self.cores.push(Head::plainest(env, functor).map_or(Core::Unnamed(functor), Core::Built)),
        }
        terms.charge(2 * self.cores.len());
        self.cores.reverse();
    }
}
