//! Which ground types have values: a fixed point over the types that a question leads to.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::objects::Object;
use super::shapes::Reading;
use super::{World, product};
use crate::random::model::{Con, Ctor, Semantics, Ty};

/// Intersections of recursive classes can lead to more types than anyone could list.
const MAX_WORK_ON_SETS: usize = 30_000;

const MAX_SIZE: usize = 16;
const MAX_NESTED_ABSTRACT: usize = 3;

/// A constructor, with the types that its fields have in some value.
pub struct Instance {
    pub ctor: usize,
    pub fields: Vec<Ty>,
}

#[derive(Default)]
pub struct Memo {
    instances: RefCell<FxHashMap<Ty, Rc<[Instance]>>>,
    pub(super) objects: RefCell<FxHashMap<Vec<Ty>, Rc<[Object]>>>,
    has_value: RefCell<FxHashMap<Ty, bool>>,
    work: Cell<usize>,
}

impl World<'_> {
    /// Counts the ways to take one of each of these numbers of things. Once it says no, values are left out.
    pub(super) fn can_afford(&self, counts: impl IntoIterator<Item = usize>) -> bool {
        let ways = counts.into_iter().fold(1, usize::saturating_mul);
        self.memo.work.set(self.memo.work.get().saturating_add(ways));
        !self.has_given_up()
    }

    pub(super) fn has_given_up(&self) -> bool {
        self.memo.work.get() > MAX_WORK_ON_SETS
    }

    /// The ways to build a value of the data type `ty`.
    pub fn instances(&self, ty: &Ty) -> Rc<[Instance]> {
        if let Some(known) = self.memo.instances.borrow().get(ty) {
            return known.clone();
        }
        let (decl, choices) = (ty.declaration().unwrap(), self.choices(ty.args()));
        // An `unknown` index is one type for the whole value. Any other `unknown` is passed on to the fields.
        let args = ty.args().iter().zip(&self.program.decls[decl].is_index);
        let args = args
            .map(|(arg, &is_index)| if is_index && *arg == Ty::Unknown { choices.clone() } else { vec![arg.clone()] });
        let all_args = product(args);

        let mut instances = Vec::new();
        for (index, ctor) in self.program.data(decl).ctors.iter().enumerate() {
            let mut seen = FxHashSet::default();
            for vars in all_args.iter().flat_map(|args| self.solutions(ctor, args, &choices)) {
                let fields: Vec<Ty> = ctor.fields.iter().map(|field| self.ground(&field.ty, &vars)).collect();
                if seen.insert(fields.clone()) {
                    instances.push(Instance { ctor: index, fields });
                }
            }
        }
        self.memo.instances.borrow_mut().entry(ty.clone()).or_insert(instances.into()).clone()
    }

    /// The values of the variables of `ctor` that make its result `args`.
    fn solutions(&self, ctor: &Ctor, args: &[Ty], choices: &[Ty]) -> Vec<Vec<Ty>> {
        let mut candidates = vec![choices.to_vec(); ctor.vars];
        for (result, arg) in ctor.result.iter().zip(args) {
            self.narrow(result, arg, &mut candidates);
        }
        let mut solutions = product(candidates);
        let fits = |vars: &[Ty], (result, arg): (&Ty, &Ty)| self.are_equal(&self.ground(result, vars), arg);
        solutions.retain(|vars| ctor.result.iter().zip(args).all(|pair| fits(vars, pair)));
        solutions
    }

    /// A variable that plainly stands where `arg` has some part can only be that part.
    fn narrow(&self, result: &Ty, arg: &Ty, candidates: &mut [Vec<Ty>]) {
        let is_hidden = result.declaration().is_some_and(|decl| self.program.decls[decl].may_be_hidden());
        let has_many_spellings = matches!(result, Ty::App(Con::Union | Con::Intersection, _));
        match (result, arg) {
            (Ty::Var(var), _) if !arg.has_loose_bound() => candidates[*var] = vec![arg.clone()],
            (Ty::App(f, results), Ty::App(g, args)) if f == g && !is_hidden && !has_many_spellings => {
                results.iter().zip(args).for_each(|(result, arg)| self.narrow(result, arg, candidates));
            }
            _ => {}
        }
    }

    /// Where types grow, or abstract types make new ones, a large type counts as empty. That only loses values.
    fn is_too_large(&self, ty: &Ty) -> bool {
        let is_abstract = |ty: &&Ty| ty.declaration().is_some_and(|decl| self.program.decls[decl].is_abstract());
        let is_nested = |ty: &Ty| ty.nodes().filter(is_abstract).count() > MAX_NESTED_ABSTRACT;
        let is_grown = self.program.growth.is_some() && ty.nodes().count() > MAX_SIZE;
        ty.declaration().is_some() && (is_grown || ty.args().iter().any(is_nested))
    }

    /// For each way to build a value of `ty`, the types that must have values.
    fn needs(&self, ty: &Ty) -> Vec<Vec<Ty>> {
        match ty {
            _ if self.is_too_large(ty) => Vec::new(),
            _ if self.program.lacks_arguments(ty) => vec![Vec::new()],
            _ if self.program.is_set(ty) => {
                self.shapes(ty, Reading::Typed, &[]).iter().map(|shape| shape.needs().cloned().collect()).collect()
            }
            Ty::App(Con::Skolem(_), _) => Vec::new(),
            Ty::App(Con::Forall { .. }, _) => vec![self.opened(ty).into_iter().collect()],
            Ty::App(Con::Tuple | Con::Array(Some(1..)), items) if !self.program.is_lazy() => vec![items.clone()],
            Ty::App(Con::Named(decl), _) if self.program.decls[*decl].data().is_some() => {
                let needs = |instance: &Instance| {
                    let fields = self.program.ctor(*decl, instance.ctor).fields.iter().zip(&instance.fields);
                    fields
                        .filter(|(field, _)| field.is_strict && !field.is_indirect)
                        .map(|(_, ty)| ty.clone())
                        .collect()
                };
                let mut ways: Vec<Vec<Ty>> = self.instances(ty).iter().map(needs).collect();
                if self.has_undeclared_constructor(*decl) || ways.iter().any(Vec::is_empty) {
                    ways = vec![Vec::new()];
                }
                ways
            }
            _ => vec![Vec::new()],
        }
    }

    /// The greatest fixed point for cyclic values, and the least for the others.
    pub fn has_value(&self, ty: &Ty) -> bool {
        let mut known = self.memo.has_value.borrow_mut();
        if let Some(&answer) = known.get(ty) {
            return answer;
        }
        let (mut pending, mut unsettled) = (vec![ty.clone()], Vec::new());
        while let Some(ty) = pending.pop() {
            if !known.contains_key(&ty) {
                let ways = self.needs(&ty);
                pending.extend(ways.iter().flatten().cloned());
                known.insert(ty.clone(), self.program.semantics == Semantics::Cyclic);
                unsettled.push((ty, ways));
            }
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (ty, ways) in unsettled.iter().rev() {
                let answer = ways.iter().any(|way| way.iter().all(|need| known[need]));
                has_changed |= std::mem::replace(known.get_mut(ty).unwrap(), answer) != answer;
            }
        }
        known[ty]
    }
}
