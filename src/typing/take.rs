//! Takes one way for a value to be in a type: applies its equations, and finds the types of the value's parts.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::head::Head;
use super::hierarchy::Facet;
use super::memo::{ObjectInstance, Owner};
use super::recipe::PartSource;
use super::table::{DeclId, Functor};
use super::term::{Args, Instance, Part, Term};
use super::terms::Terms;
use super::trust::Trust;
use super::way::{AtomSet, Core, Taken, Way};
use super::ways::Ways;
use crate::syntax::Variance;

/// What becomes of an equation that cannot hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clashes {
    RuleOut,
    AreIgnored,
}

/// One way while it is taken.
struct Taking<'t, 'e> {
    terms: &'t mut Terms<'e>,
    owner: Owner,
    clashes: Clashes,
    /// A part stands here once for each type that it must be in.
    parts: SmallVec<[(u32, Part); 2]>,
    equated: Args,
}

impl Ways {
    /// Takes `way`, which must be one of these. Changes nothing if its equations cannot hold.
    pub fn take(&self, terms: &mut Terms<'_>, way: Way, owner: Owner, clashes: Clashes) -> Option<Taken> {
        let (sieve, part_sieves) = self.sieve();
        let mut taken = terms.take(way, &sieve.has, owner, clashes)?;
        terms.charge(sieve.keys.len() * taken.parts.len());
        for (key, &goal) in sieve.keys.iter().zip(part_sieves) {
            let found = taken.parts.iter_mut().find(|(own, _)| own == key).zip(terms.functor(goal));
            if let Some(((_, part), functor)) = found {
                let mut args = Args::from_slice(terms.args(goal));
                args[0] = part.ty;
                *part = Part { ty: terms.apply(functor, args), strict: true, indirect: false };
            }
        }
        Some(taken)
    }
}

impl Terms<'_> {
    /// The object that the recipe of the class type `ty` builds, if it has one.
    pub fn take_recipe(&mut self, ty: Term) -> Option<Taken> {
        let (env, class) = (self.env, self.env.as_class(self.functor(ty)?)?);
        let PartSource::Class(own) = env[class].recipe.as_ref()?.source else { return None };
        let core =
            if env.class_of(own).is_abstract { Core::Unseen([own].into_iter().collect()) } else { Core::Object(own) };
        let atoms = AtomSet { types: Args::from_slice(&[ty]), ..AtomSet::default() };
        self.take(Way { core, atoms, paths: [(ty, own)].into(), is_snug: false }, &[], None, Clashes::RuleOut)
    }

    fn take(&mut self, way: Way, facets: &[Facet], owner: Owner, clashes: Clashes) -> Option<Taken> {
        let (before, inclusions_made) = (self.checkpoint(), self.inclusions.len());
        let mut taking = Taking { terms: self, owner, clashes, parts: SmallVec::new(), equated: Args::new() };
        let holds = match &way.core {
            Core::Object(_) | Core::Unseen(_) => taking.object(&way),
            Core::Built(head) => {
                taking.one_declaration(&way.atoms.types, facets) && taking.built(head, &way.atoms.types)
            }
            Core::Unnamed(_) => taking.one_declaration(&way.atoms.types, facets),
            Core::Anything => true,
        };
        let Taking { parts, mut equated, .. } = taking;
        if !holds {
            self.undo(before);
            return None;
        }
        equated.truncate(if self.checkpoint() == before { 0 } else { equated.len() });
        let AtomSet { variables, abstracts, types: mut known } = way.atoms;
        for &class in way.core.classes().iter().filter(|_| !variables.is_empty()) {
            known.extend((self.env[class].arity == 0).then(|| self.apply(Functor::Declared(class), Args::new())));
        }
        let trust = Trust { variables, known, inclusions_made };
        Some(Taken { core: way.core, parts: self.merge(parts), abstracts, trust, equated })
    }

    /// Each part once, with the intersection of its types.
    fn merge(&mut self, mut parts: SmallVec<[(u32, Part); 2]>) -> SmallVec<[(u32, Part); 2]> {
        self.charge(2 * parts.len());
        if !parts.is_sorted_by(|a, b| a.0 < b.0) {
            let mut by_key: IndexMap<u32, SmallVec<[Part; 2]>, FxBuildHasher> = IndexMap::default();
            parts.drain(..).for_each(|(key, part)| by_key.entry(key).or_default().push(part));
            for (key, same) in by_key {
                let ty = self.intersection_of(same.iter().map(|part| part.ty));
                let (strict, indirect) = (same.iter().any(|it| it.strict), same.iter().any(|it| it.indirect));
                parts.push((key, Part { ty, strict, indirect }));
            }
        }
        parts.iter_mut().for_each(|(_, part)| part.ty = self.open(part.ty));
        parts
    }

    fn object_instance(&mut self, class: DeclId, owner: Owner) -> Rc<ObjectInstance> {
        let is_ground = self.env.hierarchy.of(class).is_ground;
        let key = (owner.filter(|_| !is_ground), class);
        if let Some(known) = self.learnt.objects.get(&key) {
            return Rc::clone(known);
        }
        let args = self.fresh_variables(self.env[class].arity as u32);
        let mut object = self.object_of_type(class, &args);
        object.vars.extend(args);
        self.hold(64 + 16 * (object.types.len() + object.fields.len()));
        let object = Rc::new(object);
        self.learnt.objects.extend((is_ground || owner.is_some()).then(|| (key, Rc::clone(&object))));
        object
    }

    /// An object of `class` that has the type arguments `args`.
    pub(super) fn object_of_type(&mut self, class: DeclId, args: &[Term]) -> ObjectInstance {
        let (env, mut object) = (self.env, ObjectInstance::default());
        object.types.push(self.apply(Functor::Declared(class), Args::from_slice(args)));
        let (mut next, mut seen) = (0, FxHashSet::default());
        while let Some(&ty) = object.types.get(next).filter(|_| !self.is_full()) {
            next += 1;
            let Some(own) = self.functor(ty).and_then(|functor| env.as_class(functor)) else { continue };
            let (class, mut vars, done) =
                (env.class_of(own), Args::from_slice(self.args(ty)), &mut FxHashMap::default());
            let existentials = self.fresh_variables(class.vars - vars.len() as u32);
            vars.extend_from_slice(&existentials);
            object.vars.extend(existentials);
            for (field, &id) in class.fields.iter().zip(&class.field_ids) {
                let ty = self.instantiate(field.ty, &vars, done);
                object.fields.push((id, Part { ty, strict: field.strict, indirect: field.indirect }));
            }
            for &written in &class.extends {
                self.work += 2;
                let parent = env.types.functor(written).and_then(|functor| env.as_class(functor));
                if parent
                    .is_some_and(|it| !env.hierarchy.of(it).is_bare && env.hierarchy.is_below(own, it) && it != own)
                {
                    let above = self.instantiate(written, &vars, done);
                    if seen.insert(above) {
                        object.types.push(self.name_unknowns(above, &mut FxHashMap::default()));
                    }
                }
            }
        }
        object
    }
}

impl Taking<'_, '_> {
    fn forgives(&self, holds: bool) -> bool {
        holds || self.clashes == Clashes::AreIgnored
    }

    /// Look-alikes share a value only if they are one type.
    fn one_declaration(&mut self, atoms: &[Term], facets: &[Facet]) -> bool {
        let env = self.terms.env;
        let Some(own @ Functor::Declared(decl)) = atoms.first().and_then(|&atom| self.terms.functor(atom)) else {
            return true;
        };
        if env[decl].lookalike.is_none() {
            return true;
        }
        let tested = facets
            .iter()
            .filter_map(|facet| if let Facet::Hidden(decl) = facet { Some(Functor::Declared(*decl)) } else { None });
        let all: Vec<Functor> = atoms.iter().filter_map(|&atom| self.terms.functor(atom)).chain(tested).collect();
        let identities: Args = all
            .into_iter()
            .filter(|&it| env.class(it) == env.class(own))
            .filter_map(|it| self.terms.former(it).identity)
            .collect();
        self.equated.extend_from_slice(&identities);
        identities.iter().all(|&other| {
            let holds = self.terms.unify(identities[0], other);
            self.forgives(holds)
        })
    }

    fn built(&mut self, head: &Head, atoms: &[Term]) -> bool {
        if head.is_literal() && !matches!(head, Head::Array { .. }) {
            return true;
        }
        let mut typed: SmallVec<[(Head, Term); 1]> =
            atoms.iter().filter_map(|&atom| Some((self.terms.head_in(head, atom)?, atom))).collect();
        if typed.is_empty() {
            typed.push((head.clone(), self.terms.anything()));
        }
        typed.into_iter().all(|(head, atom)| {
            let (ty, instance) = self.instance(head, atom);
            self.parts.extend((0..).zip(instance.parts));
            let Some(equation) = instance.equation else { return true };
            self.equated.extend([ty, equation]);
            let holds = self.terms.unify(ty, equation);
            self.forgives(holds)
        })
    }

    /// The type of one value of `atom`, and `head` there.
    fn instance(&mut self, head: Head, atom: Term) -> (Term, Instance) {
        let key = self.owner.map(|owner| (owner, head.clone(), atom));
        if let Some(known) = key.as_ref().and_then(|key| self.terms.learnt.instances.get(key)) {
            return known.clone();
        }
        let ty = self.terms.name_indices(atom);
        let found = (ty, self.terms.instance(&head, ty));
        self.terms.hold(key.as_ref().map_or(0, |_| 128 + 8 * found.1.parts.len()));
        self.terms.learnt.instances.extend(key.map(|key| (key, found.clone())));
        found
    }

    fn object(&mut self, way: &Way) -> bool {
        let env = self.terms.env;
        let classes = way.core.classes().iter().filter(|&&class| !env.hierarchy.of(class).is_bare);
        let objects: SmallVec<[(DeclId, Rc<ObjectInstance>); 1]> =
            classes.map(|&class| (class, self.terms.object_instance(class, self.owner))).collect();
        let mut atoms = Args::new();
        for &written in &way.atoms.types {
            let path = way.paths.iter().find(|(atom, _)| *atom == written).map(|(_, parent)| *parent);
            let object = objects.iter().find(|(class, _)| path.is_none_or(|parent| parent == *class));
            let Some((_, object)) = object.filter(|_| !self.terms.args(written).is_empty()) else { continue };
            let atom = self.terms.name_unknowns(written, &mut FxHashMap::default());
            let holds = (way.is_snug && object.types.iter().any(|&own| self.terms.unify(own, atom)))
                || self.terms.assume(|terms| terms.include_by_any_path(&object.types, object.types[0], atom));
            if !self.forgives(holds) {
                return false;
            }
            self.equated.extend([written, atom, object.types[0]]);
            atoms.push(atom);
        }
        self.parts.extend(objects.iter().flat_map(|(_, object)| &object.fields).map(|(field, part)| (field.0, *part)));
        let is_bounded = self.terms.inclusions().next().is_some();
        let mut vars = objects.iter().flat_map(|(_, object)| &object.vars).filter(|_| is_bounded);
        vars.all(|&var| {
            let holds = self.best_argument(var, &atoms).is_none_or(|best| self.terms.unify(var, best));
            self.forgives(holds)
        })
    }

    /// Variance leaves an object's own argument between bounds. If its fields only gain values as the argument grows,
    /// the greatest one allows all that any does, and likewise the least. Choosing it here keeps goals ground.
    fn best_argument(&mut self, var: Term, atoms: &[Term]) -> Option<Term> {
        let terms = &mut *self.terms;
        let (mut upper, mut lower) = (Args::new(), Args::new());
        terms.charge(terms.inclusions.len());
        for inclusion in terms.inclusions().filter(|inclusion| inclusion.watched.contains(&var)) {
            match (terms.resolve(inclusion.sub) == var, terms.resolve(inclusion.sup) == var) {
                (true, _) => upper.push(inclusion.sup),
                (_, true) => lower.push(inclusion.sub),
                _ => return None,
            }
        }
        // It must be the object's alone to choose.
        let mut is_shared = upper.is_empty() && lower.is_empty();
        terms.visit_deeply(&[atoms, &upper, &lower].concat(), |term, _| is_shared |= term == var);
        if is_shared {
            return None;
        }
        let (mut pending, mut seen): (Vec<_>, _) =
            (self.parts.iter().map(|(_, it)| (it.ty, Variance::Out)).collect(), FxHashSet::default());
        let (mut gains_as_it_grows, mut gains_as_it_shrinks) = (false, false);
        while let Some((ty, variance)) = pending.pop() {
            let ty = terms.resolve(ty);
            terms.work += 1;
            gains_as_it_grows |= ty == var && variance != Variance::In;
            gains_as_it_shrinks |= ty == var && variance != Variance::Out;
            if let Some((functor, args)) =
                terms.as_written(ty).filter(|_| terms.traits(ty).has_vars && seen.insert((ty, variance as u8)))
            {
                pending.extend(
                    args.into_iter()
                        .enumerate()
                        .map(|(at, arg)| (arg, compose(variance, terms.env.variance(functor, at)))),
                );
            }
        }
        match (gains_as_it_grows, gains_as_it_shrinks) {
            (_, false) if !upper.is_empty() => Some(terms.intersection_of(upper)),
            (false, _) => Some(terms.union_of(lower)),
            _ => None,
        }
    }
}

/// The variance of a position at `inner` within one at `outer`.
fn compose(outer: Variance, inner: Variance) -> Variance {
    match (outer, inner) {
        (Variance::Exact, _) | (_, Variance::Exact) => Variance::Exact,
        _ if outer == inner => Variance::Out,
        _ => Variance::In,
    }
}

impl Terms<'_> {
    /// `head` as the type `atom` has it, if that gives types to its parts.
    pub(super) fn head_in(&self, head: &Head, atom: Term) -> Option<Head> {
        match (head, self.functor(atom)?) {
            (&Head::Array { items, rest, .. }, Functor::Array(fixed)) => Some(Head::Array { fixed, items, rest }),
            (&Head::Constructor(own, index), functor @ Functor::Declared(decl)) => (self.env.sort(functor)
                == self.env.sort(Functor::Declared(own)))
            .then_some(Head::Constructor(decl, index)),
            (_, functor) => (functor == head.functor()).then(|| head.clone()),
        }
    }
}
