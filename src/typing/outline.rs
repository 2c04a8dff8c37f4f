//! What a set type's values may be before any equation, and the same for their parts.
//!
//! The matrix takes its cases from this. An outline may allow too much, since every value that the search finds is
//! then checked against the type itself. It must never allow too little.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::head::Head;
use super::hierarchy::{Facet, FieldId};
use super::memo::Outline;
use super::table::{DeclId, Functor};
use super::term::{Args, Form, Instance, Origin, Part, Term};
use super::terms::Terms;
use crate::stack;
use crate::syntax::Variance;

impl Terms<'_> {
    /// Whether a pattern at type `ty` first tests that the value is of its own kind. That is so at a set type, and at a
    /// variable that an equation may make one.
    pub fn is_tested(&self, ty: Term) -> bool {
        let ty = self.settled(ty);
        match self.node(ty) {
            _ if !self.meets_sets => false,
            Form::App(functor, _) => self.env.is_set(*functor),
            Form::Var(origin) => matches!(origin, Origin::Hidden(_)) || self.traits(ty).indexed,
        }
    }

    pub fn outline(&mut self, ty: Term) -> Rc<Outline> {
        if let Some(known) = self.learnt.outlines.get(&ty) {
            return Rc::clone(known);
        }
        let (env, mut outline) = (self.env, Outline::default());
        let (mut pending, mut seen) = (vec![ty], FxHashSet::default());
        while let Some(written) = pending.pop().filter(|_| !self.is_full()) {
            self.work += 4;
            let ty = self.settled(written);
            match self.functor(ty) {
                _ if !seen.insert(ty) => {}
                None | Some(Functor::Skolem(_) | Functor::Hole) => outline.is_open = true,
                Some(Functor::Union(_)) => pending.extend(self.args(ty).iter().rev()),
                Some(Functor::Intersection(_)) => pending.push(stack::grow(|| self.narrowest_member(ty))),
                Some(functor) if env.is_forall(functor) || env.recursive_body(functor).is_some() => {
                    pending.push(self.open(ty))
                }
                Some(functor) => outline.sorts.entry(env.sort(functor)).or_default().push(ty),
            }
        }
        let classes = outline.of_sort(Functor::Object).iter().filter_map(|&atom| env.as_class(self.functor(atom)?));
        outline.classes = classes.flat_map(|class| env.hierarchy.of(class).below.iter()).collect();
        self.charge(outline.classes.iter().len());
        self.hold(128 + 16 * seen.len() + 64 * outline.sorts.len());
        Rc::clone(self.learnt.outlines.entry(ty).or_insert(Rc::new(outline)))
    }

    /// Any member of an intersection has all its values. This is the one that seems to have fewest others.
    fn narrowest_member(&mut self, intersection: Term) -> Term {
        let members = Args::from_slice(self.args(intersection));
        let mut width = |member: Term| {
            let outline = self.outline(member);
            let is_literal = |&&atom: &&Term| matches!(self.functor(atom), Some(Functor::Literal(_)));
            let (literals, others): (Vec<&Term>, Vec<_>) = outline.sorts.values().flatten().partition(is_literal);
            self.work += (literals.len() + others.len()) as u64;
            (outline.is_open, others.len().min(1), outline.classes.count(), others.len(), literals.len())
        };
        members.into_iter().min_by_key(|&member| width(member)).unwrap_or(intersection)
    }

    /// Types that hold all that the parts of a value of `ty` with `head` may be.
    pub fn part_bounds(&mut self, ty: Term, head: &Head) -> Instance {
        let arity = head.arity(self.env);
        if arity == 0 {
            return Instance::default();
        }
        let key = (ty, head.clone());
        if let Some(known) = self.learnt.part_bounds.get(&key) {
            return known.clone();
        }
        let (outline, anything) = (self.outline(ty), self.anything());
        let atoms = outline.of_sort(self.env.sort(head.functor()));
        let mut typed: Vec<(Head, Term)> =
            atoms.iter().filter_map(|&atom| Some((self.head_in(head, atom)?, atom))).collect();
        typed.extend((outline.is_open || typed.is_empty()).then(|| (head.clone(), anything)));
        let instances: Vec<Instance> = typed.into_iter().map(|(head, atom)| self.instance(&head, atom)).collect();
        self.charge(atoms.len());
        let mut bound =
            |position| self.widest(instances.iter().filter_map(|it| it.parts.get(position).copied()).collect());
        let bounds = Instance { equation: None, parts: (0..arity).map(&mut bound).collect() };
        self.hold(128 + 8 * bounds.parts.len());
        self.learnt.part_bounds.insert(key, bounds.clone());
        bounds
    }

    fn widest(&mut self, parts: Vec<Part>) -> Part {
        let (strict, indirect) = (parts.iter().all(|it| it.strict), parts.iter().any(|it| it.indirect));
        Part { ty: self.union_of(parts.into_iter().map(|part| part.ty)), strict, indirect }
    }

    /// Whether every object of `outline` has `facet`.
    pub fn implies(&mut self, outline: &Outline, facet: Facet) -> bool {
        let having = self.env.hierarchy.with(facet);
        let mut runs = outline.classes.iter().inspect(|_| self.work += 1);
        !outline.is_open && runs.all(|run| having.within(run).next() == Some(run))
    }

    /// A type that holds all that `field` of an object of `ty` may be.
    pub fn field_bound(&mut self, ty: Term, field: FieldId) -> Part {
        if let Some(&known) = self.learnt.field_bounds.get(&(ty, field)) {
            return known;
        }
        let (hierarchy, outline) = (&self.env.hierarchy, self.outline(ty));
        // An unseen class may have a further parent that brings the field.
        let may_mix =
            outline.is_open || (hierarchy.has_open(&outline.classes) && !self.implies(&outline, Facet::Field(field)));
        let mut parts = Vec::new();
        for &(owner, position) in &hierarchy.field(field).owners {
            let below = &hierarchy.of(owner).below;
            self.work += 4;
            if outline.is_open || below.overlaps(&outline.classes) || (may_mix && hierarchy.has_open(below)) {
                let written = &self.env.class_of(owner).fields[position as usize];
                let is_generic = self.env.types.measure(written.ty).has_variables;
                let is_told = is_generic && !outline.is_open && !(may_mix && hierarchy.has_open(below));
                for vars in self.argument_bounds(owner, if is_told { outline.of_sort(Functor::Object) } else { &[] }) {
                    let ty = self.term_of(written.ty, &vars);
                    parts.push(Part { ty, strict: written.strict, indirect: written.indirect });
                }
            }
        }
        let bound = self.widest(parts);
        *self.learnt.field_bounds.entry((ty, field)).or_insert(bound)
    }

    /// Whether some class below `lower` also reaches `upper` without it. Its arguments may then fit by that path alone.
    fn has_path_beside(&mut self, lower: DeclId, upper: DeclId) -> bool {
        let (hierarchy, mut seen) = (&self.env.hierarchy, FxHashSet::default());
        let mut pending = if lower == upper { Vec::new() } else { hierarchy.of(lower).children.to_vec() };
        while let Some(class) = pending.pop() {
            let lineage = hierarchy.of(class);
            self.charge(2 + lineage.parents.len());
            if lineage.parents.iter().any(|&it| hierarchy.is_below(it, upper) && !hierarchy.is_below(it, lower)) {
                return true;
            }
            pending.extend(lineage.children.iter().filter(|&&child| seen.insert(child)));
        }
        false
    }

    /// For an object of `owner` that is in one of `atoms`: lists of types, one of which holds its variables. A variable
    /// is known only where it is passed on whole to a parameter that is not `in`.
    fn argument_bounds(&mut self, owner: DeclId, atoms: &[Term]) -> Vec<Args> {
        let (env, hierarchy) = (self.env, &self.env.hierarchy);
        let unknowns = Args::from_elem(self.anything(), env.class_of(owner).vars as usize);
        let mut lists = Vec::new();
        self.charge(atoms.len() + unknowns.len());
        for &atom in atoms {
            let Some(class) = self.functor(atom).and_then(|functor| env.as_class(functor)) else { continue };
            if !hierarchy.of(class).below.overlaps(&hierarchy.of(owner).below) {
                continue;
            }
            let is_above = hierarchy.is_below(owner, class);
            if is_above && self.has_path_beside(owner, class) {
                return vec![unknowns];
            }
            let (lower, upper) = if is_above { (owner, class) } else { (class, owner) };
            let vars = self.fresh_variables(env[lower].arity as u32);
            let paths = self.object_of_type(lower, &vars).types;
            let paths: Vec<Term> =
                paths.into_iter().filter(|&it| self.functor(it) == Some(Functor::Declared(upper))).collect();
            let is_bound = |at: usize| env.class_of(class).variance[at] != Variance::In;
            lists.extend(paths.is_empty().then(|| unknowns.clone()));
            for path in paths {
                let mut list = unknowns.clone();
                let positions: FxHashMap<Term, usize> = vars.iter().copied().zip(0..).collect();
                for (at, passed) in self.args(path).iter().enumerate() {
                    match positions.get(passed) {
                        Some(&own) if is_above && is_bound(at) => list[own] = self.args(atom)[at],
                        Some(&own) if !is_above && is_bound(own) => list[at] = self.args(atom)[own],
                        _ => {}
                    }
                }
                lists.push(list);
            }
        }
        if lists.is_empty() { vec![unknowns] } else { lists }
    }
}
