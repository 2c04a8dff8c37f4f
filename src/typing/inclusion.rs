//! Whether one type lies within another, which is what a class's variance asks of its arguments.
//!
//! An inclusion is taken apart as far as the forms of its types allow, and fails only where it surely cannot hold.
//! What is left waits, and is taken apart again when one of its variables is bound. If it is a bound on a variable, it
//! has been compared with the opposite bounds, so some type meets them all. Anything else is *doubtful*, and a witness
//! says that it assumes it.
//!
//! As an argument each declaration counts as having a value of its own. So it lies within a union only if it lies
//! within one member, and an empty one differs from the empty union.

use super::hierarchy::Facet;
use super::table::{Constant, DeclId, Functor};
use super::term::{Args, Form, Inclusion, Revision, Term};
use super::terms::Terms;
use crate::stack;
use crate::syntax::Variance;

/// How deep one inclusion may lead, and how many nodes it may visit. Only an alias that grows as it recurs gets there.
const MAX_DEPTH: usize = 2_000;
const MAX_WORK: u64 = 20_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Containment {
    Surely,
    Perhaps,
    Never,
}

impl Terms<'_> {
    /// Makes `sub` lie within `sup`, or changes nothing if it cannot.
    pub(super) fn include(&mut self, sub: Term, sup: Term) -> bool {
        self.assume(|terms| terms.post_inclusion(sub, sup))
    }

    /// Whether `sub` lies within `sup` whatever else is assumed.
    pub(super) fn surely_includes(&mut self, sub: Term, sup: Term) -> bool {
        self.probe(sub, sup) == Containment::Surely
    }

    /// The inclusions that wait.
    pub fn inclusions(&self) -> impl Iterator<Item = &Inclusion> {
        self.inclusions.iter().filter(|inclusion| inclusion.is_live)
    }

    /// The types that `term` is known to lie within.
    pub(super) fn upper_bounds(&mut self, term: Term) -> Args {
        self.work += self.inclusions.len() as u64;
        self.inclusions().filter(|it| self.resolve(it.sub) == term).map(|it| it.sup).collect()
    }

    /// Takes apart again each inclusion that has a newly bound variable. Gives false if one fails.
    pub(super) fn revisit_inclusions(&mut self) -> bool {
        (0..self.inclusions.len()).all(|index| {
            let Inclusion { sub, sup, is_live, ref watched, .. } = self.inclusions[index];
            self.work += 1;
            if !is_live || watched.iter().all(|&var| self.binding(var).is_none()) {
                return true;
            }
            self.inclusions[index].is_live = false;
            self.revise(Revision::RetiredInclusion(index));
            self.post_inclusion(sub, sup)
        })
    }

    pub(super) fn post_inclusion(&mut self, sub: Term, sup: Term) -> bool {
        if self.including.is_empty() {
            self.inclusion_stop = self.work + MAX_WORK;
        }
        let pair = (self.normal(sub), self.normal(sup));
        self.work += 2 + self.including.len() as u64 / 8;
        if self.including.len() > MAX_DEPTH || self.work > self.inclusion_stop {
            self.give_up();
        }
        // A pair that is met again inside itself holds if the rest does, as recursive types need.
        if pair.0 == pair.1 || self.is_full() || self.including.contains(&pair) {
            return true;
        }
        self.including.push(pair);
        let holds = stack::grow(|| self.take_apart(pair.0, pair.1));
        self.including.pop();
        holds
    }

    fn probe(&mut self, sub: Term, sup: Term) -> Containment {
        let before = self.checkpoint();
        let holds = match self.post_inclusion(sub, sup) {
            true if self.checkpoint() == before => Containment::Surely,
            true => Containment::Perhaps,
            false => Containment::Never,
        };
        self.undo(before);
        holds
    }

    fn take_apart(&mut self, sub: Term, sup: Term) -> bool {
        let [subs, sups] = [sub, sup].map(|term| Args::from_slice(self.args(term)));
        match (self.functor(sub), self.functor(sup)) {
            _ if self.is_unknown(sub) || self.is_unknown(sup) => true,
            (Some(Functor::Union(_)), _) => subs.iter().all(|&member| self.post_inclusion(member, sup)),
            (_, Some(Functor::Intersection(_))) => sups.iter().all(|&member| self.post_inclusion(sub, member)),
            (_, Some(Functor::Union(_))) if self.members(sup).all.contains(&sub) => true,
            (Some(Functor::Intersection(_)), _) if subs.iter().any(|&it| self.resolve(it) == sup) => true,
            (None, _) | (_, None) => self.bound_variable(sub, sup),
            (Some(Functor::Intersection(_)), _) => self.include_intersection(sub, &subs, sup),
            (Some(functor), Some(Functor::Union(_))) => self.include_in_union(sub, functor, sup),
            (Some(f), Some(g)) => self.include_alike(sub, f, sup, g) || self.has_empty_item(sub),
        }
    }

    /// Lets an inclusion wait. Tells whether it is new.
    fn suspend(&mut self, sub: Term, sup: Term, is_doubtful: bool) -> bool {
        self.work += self.inclusions.len() as u64;
        let is_known = |it: &Inclusion| {
            (it.sub, it.sup) == (sub, sup) && it.watched.iter().all(|&var| self.binding(var).is_none())
        };
        if self.inclusions().any(is_known) {
            return false;
        }
        let mut watched = Args::new();
        self.visit_deeply(&[sub, sup], |term, node| watched.extend(matches!(node, Form::Var(_)).then_some(term)));
        self.inclusions.push(Inclusion { sub, sup, watched, is_live: true, is_doubtful });
        self.revise(Revision::AddedInclusion);
        true
    }

    fn doubt(&mut self, sub: Term, sup: Term) -> bool {
        self.suspend(sub, sup, true);
        true
    }

    /// One of the two is a variable. Each of its lower bounds must lie within each of its upper ones.
    fn bound_variable(&mut self, sub: Term, sup: Term) -> bool {
        if !self.suspend(sub, sup, false) {
            return true;
        }
        let mut follows = Vec::new();
        for other in self.inclusions() {
            if self.functor(sub).is_none() && self.resolve(other.sup) == sub {
                follows.push((other.sub, sup));
            }
            if self.functor(sup).is_none() && self.resolve(other.sub) == sup {
                follows.push((sub, other.sup));
            }
        }
        follows.into_iter().all(|(sub, sup)| self.post_inclusion(sub, sup))
    }

    /// At least one of `pairs` must hold, for the whole `sub` to lie within `sup`. If only one can, it must.
    fn include_any(&mut self, pairs: &[(Term, Term)], sub: Term, sup: Term) -> bool {
        if let [(sub, sup)] = *pairs {
            return self.post_inclusion(sub, sup);
        }
        let mut possible = Vec::new();
        for &pair in pairs {
            match self.probe(pair.0, pair.1) {
                Containment::Surely => return true,
                Containment::Perhaps => possible.push(pair),
                Containment::Never => {}
            }
        }
        match possible[..] {
            [] => false,
            [(sub, sup)] => self.post_inclusion(sub, sup),
            _ => self.doubt(sub, sup),
        }
    }

    fn include_in_union(&mut self, sub: Term, functor: Functor, sup: Term) -> bool {
        let (env, members) = (self.env, self.members(sup));
        let mut candidates = self.members_for(&members, functor);
        // `bool` is `true | false`.
        if let Some(both) = self.as_literals(functor)
            && self.is_among(&members, functor)
        {
            return both.into_iter().all(|literal| self.post_inclusion(literal, sup));
        }
        candidates.retain(|&mut it| {
            self.functor(it).is_none_or(|own| {
                own.is_connective()
                    || env.recursive_body(own).is_some()
                    || env.class(env.sort(own)) == env.class(env.sort(functor))
            })
        });
        let pairs: Vec<_> = candidates.iter().map(|&member| (sub, member)).collect();
        let may_be_split = match env.as_class(functor) {
            Some(class) => self.is_covered_by_children(class, &members.classes.keys().copied().collect::<Vec<_>>()),
            None if matches!(functor, Functor::Declared(it) if env[it].integers().is_some()) => {
                self.is_finite_within(functor, members.literals.len())
            }
            None => candidates.len() > 1 && self.has_choices(sub),
        };
        if may_be_split {
            return pairs.iter().any(|&(sub, member)| self.probe(sub, member) == Containment::Surely)
                || self.doubt(sub, sup);
        }
        self.include_any(&pairs, sub, sup) || self.has_empty_item(sub)
    }

    /// The literal types of all values of `functor`, if it is `bool` and the request has them.
    fn as_literals(&mut self, functor: Functor) -> Option<[Term; 2]> {
        let (env, Functor::Declared(decl)) = (self.env, functor) else { return None };
        let literal = |index| env.types.find_literal(decl, Constant::Constructor(index));
        let both = [literal(0)?, literal(1)?];
        (env[decl].ctors().len() == 2).then(|| both.map(|number| self.apply(Functor::Literal(number), Args::new())))
    }

    fn is_among(&self, members: &super::memo::UnionMembers, functor: Functor) -> bool {
        members.literals.keys().any(|&number| Functor::Declared(self.env.types.literal(number).0) == functor)
    }

    /// Whether so many literals could be all the values of an integer type.
    fn is_finite_within(&self, functor: Functor, literals: usize) -> bool {
        let Functor::Declared(decl) = functor else { return false };
        let ranges = self.env[decl].integers().into_iter().flat_map(|integers| &integers.ranges);
        let size = ranges.fold(ethnum::I256::ZERO, |size, range| size + (range.1 - range.0 + 1));
        self.env.by_name.get("int") == Some(&decl) && size <= literals as i128
    }

    /// Whether every object of `class` is in one of several `others`. As sets of objects it then lies within their
    /// union, though as a declaration it does not.
    fn is_covered_by_children(&mut self, class: DeclId, others: &[DeclId]) -> bool {
        let hierarchy = &self.env.hierarchy;
        self.work += others.len() as u64;
        let covered: super::Runs = others.iter().flat_map(|&other| hierarchy.of(other).below.iter()).collect();
        let own = &hierarchy.of(class).below;
        let left = own.intersection(&covered.complement(u32::MAX));
        let is_shared = others.iter().filter(|&&other| hierarchy.of(other).below.overlaps(own)).count() > 1;
        is_shared && !left.is_empty() && hierarchy.ranks(&left).is_empty() && !hierarchy.has_open(&left)
    }

    /// Whether the values of `ty` may be spread over several types of its own form, as those of `(A | B, C)` are.
    fn has_choices(&mut self, ty: Term) -> bool {
        let (env, mut found) = (self.env, false);
        self.visit(&Args::from_slice(self.args(ty)), Self::resolve, |_, node| {
            found |= match *node {
                Form::Var(_) => true,
                Form::App(Functor::Declared(decl), _) => match env[decl].class() {
                    Some(class) => class.is_abstract && !class.is_open,
                    None => env[decl].name == "bool" || env[decl].computes,
                },
                Form::App(functor, _) => functor.is_connective(),
            };
        });
        found
    }

    /// Whether `ty` is a tuple with the empty union for an item, and so lies within everything.
    fn has_empty_item(&self, ty: Term) -> bool {
        let is_empty = |&item: &Term| self.functor(self.resolve(item)) == Some(Functor::Union(0));
        matches!(self.functor(ty), Some(Functor::Tuple(_))) && self.args(ty).iter().any(is_empty)
    }

    fn include_intersection(&mut self, sub: Term, members: &[Term], sup: Term) -> bool {
        let (env, members): (_, Args) = (self.env, members.iter().map(|&member| self.normal(member)).collect());
        if members.iter().any(|&member| self.probe(member, sup) == Containment::Surely) {
            return true;
        }
        if let Some(at) = members.iter().position(|&it| self.functor(it).is_some_and(Functor::is_connective)) {
            let (inner, others) =
                (Args::from_slice(self.args(members[at])), [&members[..at], &members[at + 1..]].concat());
            let beside = |terms: &mut Self, items: &[Term]| {
                let narrowed = terms.intersection_of(items.iter().chain(&others).copied());
                terms.post_inclusion(narrowed, sup)
            };
            return match self.functor(members[at]) {
                Some(Functor::Union(_)) => inner.iter().all(|&item| beside(self, &[item])),
                _ => beside(self, &inner),
            };
        }
        let functors: Vec<Functor> = members.iter().filter_map(|&member| self.functor(member)).collect();
        if (0..functors.len()).any(|at| functors[..at].iter().any(|&other| self.are_disjoint(functors[at], other))) {
            return true;
        }
        let is_least =
            |terms: &mut Self, own| members.iter().all(|&other| terms.probe(own, other) == Containment::Surely);
        if let Some(least) = members.iter().copied().find(|&member| is_least(self, member)) {
            return self.post_inclusion(least, sup);
        }
        // One object of all these classes that is surely outside `sup` refutes it.
        let classes: Vec<DeclId> = functors.iter().filter_map(|&functor| env.as_class(functor)).collect();
        let is_plain = classes.len() == members.len() && classes.iter().all(|&class| env[class].arity == 0);
        let common =
            classes.iter().map(|&it| env.hierarchy.with(Facet::Class(it)).clone()).reduce(|a, b| a.intersection(&b));
        let ranks = common.filter(|_| is_plain).map(|common| env.hierarchy.ranks(&common)).unwrap_or_default();
        let mut shared = ranks.iter().flat_map(|(first, last)| first..=last).map(|rank| env.hierarchy.concrete(rank));
        let is_outside = |class: DeclId| {
            env[class].arity == 0 && {
                let own = self.apply(Functor::Declared(class), Args::new());
                self.probe(own, sup) == Containment::Never
            }
        };
        !shared.any(is_outside) && self.doubt(sub, sup)
    }

    /// Whether two types with these functors plainly share no value.
    fn are_disjoint(&self, a: Functor, b: Functor) -> bool {
        let (env, hierarchy) = (self.env, &self.env.hierarchy);
        match (a, b, env.as_class(a).zip(env.as_class(b))) {
            (Functor::Literal(a), Functor::Literal(b), _) => a != b,
            (.., Some((a, b))) => {
                let (own, other) = (&hierarchy.of(a).below, &hierarchy.of(b).below);
                let may_be_unseen =
                    hierarchy.has_open(own) && hierarchy.has_open(other) && hierarchy.may_share_objects(a, b);
                !own.overlaps(other) && !may_be_unseen
            }
            _ => env.class(env.sort(a)) != env.class(env.sort(b)),
        }
    }

    /// Neither is a variable, a union or an intersection.
    fn include_alike(&mut self, sub: Term, f: Functor, sup: Term, g: Functor) -> bool {
        let env = self.env;
        let [subs, sups] = [sub, sup].map(|term| Args::from_slice(self.args(term)));
        let by_variance = |terms: &mut Self, variance: &dyn Fn(usize) -> Variance| {
            subs.iter().zip(&sups).enumerate().all(|(position, (&own, &other))| match variance(position) {
                Variance::Out => terms.post_inclusion(own, other),
                Variance::In => terms.post_inclusion(other, own),
                Variance::Exact => terms.equate(own, other),
            })
        };
        match (f, g, env.as_class(f).zip(env.as_class(g))) {
            (.., Some((own, other))) if own == other => by_variance(self, &|at| env.class_of(own).variance[at]),
            (.., Some((own, other))) => {
                env.hierarchy.is_below(own, other)
                    && (sups.is_empty() || {
                        let above = self.object_of_type(own, &subs);
                        self.include_by_any_path(&above.types, sub, sup)
                    })
            }
            (Functor::Literal(number), Functor::Declared(decl), _) => env.types.literal(number).0 == decl,
            (Functor::Array(own), Functor::Array(other), _) => {
                (own == other || other.is_none()) && (own == Some(0) || by_variance(self, &|_| Variance::Out))
            }
            _ if env.is_forall(f) || env.is_forall(g) => self.doubt(sub, sup),
            _ if env.class(f) != env.class(g) => false,
            _ => by_variance(self, &|position| env.variance(f, position)),
        }
    }

    /// Makes one of `types`, which are all the types of one object, lie within the class type `sup`. `whole` stands for
    /// them in a doubt.
    pub(super) fn include_by_any_path(&mut self, types: &[Term], whole: Term, sup: Term) -> bool {
        self.work += types.len() as u64;
        let paths: Vec<_> =
            types.iter().filter(|&&it| self.functor(it) == self.functor(sup)).map(|&it| (it, sup)).collect();
        self.include_any(&paths, whole, sup)
    }
}
