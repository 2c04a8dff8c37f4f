//! From a type as it is written to the type of one value.
//!
//! An `unknown` may differ between values, so the variable that stands for it as written
//! ([`Origin::Unknown`]) is bound by no pattern. In an index it is one type for one value, so there each
//! value gets a variable of its own. A `forall` or a recursive alias gives way to its body.

use rustc_hash::{FxHashMap, FxHashSet};

use super::table::Functor;
use super::term::{Args, Form, Origin, Term};
use super::terms::Terms;
use crate::stack;

impl Terms<'_> {
    /// The type of one value of `ty`.
    pub fn open(&mut self, ty: Term) -> Term {
        let ty = self.name_indices(ty);
        match self.functor(ty) {
            Some(functor @ Functor::Declared(decl)) if self.env.is_forall(functor) && !self.is_full() => {
                let args = Args::from_slice(self.args(ty));
                let body = self.instantiate(self.env.ctor(decl, 0).fields[0].ty, &args, &mut FxHashMap::default());
                self.open(body)
            }
            Some(functor) if self.env.recursive_body(functor).is_some() && !self.is_full() => {
                let body = self.unroll(ty);
                stack::grow(|| self.open(body))
            }
            _ => ty,
        }
    }

    /// The body of the recursive alias `ty`, at its arguments. Any other type stays as it is.
    pub(super) fn unroll(&mut self, ty: Term) -> Term {
        let Some(body) = self.functor(ty).and_then(|functor| self.env.recursive_body(functor)) else { return ty };
        if let Some(&known) = self.learnt.unrolled.get(&ty) {
            return known;
        }
        let unrolled = self.term_of(body, &Args::from_slice(self.args(ty)));
        self.learnt.unrolled.insert(ty, unrolled);
        unrolled
    }

    /// `ty` written so that it is one term with every equal type: what patterns have inferred is filled in, and all
    /// its `unknown`s are one.
    pub fn canonical(&mut self, ty: Term) -> Term {
        self.canonical_below(ty, &mut FxHashMap::default())
    }

    fn canonical_below(&mut self, ty: Term, done: &mut FxHashMap<Term, Term>) -> Term {
        let ty = self.settled(ty);
        // A request has no other word for a constructor's own variable.
        if matches!(self.node(ty), Form::Var(Origin::Unknown | Origin::Local)) {
            return self.anything();
        }
        let Some((functor, args)) = self.as_written(ty).filter(|_| self.traits(ty).has_vars) else { return ty };
        if let Some(&known) = done.get(&ty) {
            return known;
        }
        // A type that is inside itself stays as it is there.
        done.insert(ty, ty);
        let args = stack::grow(|| args.into_iter().map(|arg| self.canonical_below(arg, done)).collect());
        let canonical = self.apply(functor, args);
        done.insert(ty, canonical);
        self.settled(canonical)
    }

    /// `ty` with a new variable for each `unknown` in its indices.
    pub(super) fn name_indices(&mut self, ty: Term) -> Term {
        if !self.traits(ty).has_unknown {
            return ty;
        }
        let Some((functor @ Functor::Declared(decl), args)) = self.as_written(ty) else { return ty };
        let (env, done) = (self.env, &mut FxHashMap::default());
        let name = |(position, arg)| if env[decl].is_index(position) { self.name_unknowns(arg, done) } else { arg };
        let args = args.into_iter().enumerate().map(name).collect();
        self.apply(functor, args)
    }

    /// `ty` with a new variable for each `unknown`.
    pub(super) fn name_unknowns(&mut self, ty: Term, done: &mut FxHashMap<Term, Term>) -> Term {
        if !self.traits(ty).has_unknown {
            return ty;
        }
        if let Some(&named) = done.get(&ty) {
            return named;
        }
        let named = match self.as_written(ty) {
            Some((functor, args)) => {
                let args = stack::grow(|| args.into_iter().map(|arg| self.name_unknowns(arg, done)).collect());
                self.apply(functor, args)
            }
            None => self.var(Origin::Unstated("")),
        };
        done.insert(ty, named);
        named
    }

    /// What [`Self::apply`] made `ty` from.
    pub(super) fn as_written(&self, ty: Term) -> Option<(Functor, Args)> {
        match self.node(ty) {
            Form::App(functor @ Functor::Declared(decl), args) => {
                Some((*functor, Args::from_slice(&args[..self.env[*decl].arity])))
            }
            Form::App(functor, args) => Some((*functor, args.clone())),
            Form::Var(Origin::Hidden(index)) => {
                let fact = &self.hidden[*index as usize];
                Some((fact.functor, fact.args.clone()))
            }
            Form::Var(_) => None,
        }
    }

    /// Whether the bindings make a type from outside a `forall` equal to one that holds its variable. It is
    /// also true if finding out takes too long.
    pub fn lets_skolem_escape(&mut self) -> bool {
        if !self.env.has_foralls {
            return false;
        }
        const MAX_WORK: u64 = 1_000_000;
        let (bound, stop) = (self.trail.clone(), self.work + MAX_WORK);
        let is_in_own_arguments = |terms: &mut Self, skolem: Term| {
            let args = Args::from_slice(terms.args(skolem));
            terms.work > stop || terms.skolems_in(&args).contains(&skolem)
        };
        let is_behind_hidden_type = |terms: &mut Self, var: Term| {
            let Some(args) = terms.as_hidden(var).map(|fact| fact.args.clone()) else { return false };
            terms.work > stop || !terms.skolems_in(&[var]).is_subset(&terms.skolems_in(&args))
        };
        // Where types are finite, the occurs check has already refused a skolem among its own arguments.
        (self.env.has_cycles() && self.skolems_in(&bound).into_iter().any(|skolem| is_in_own_arguments(self, skolem)))
            || bound.into_iter().any(|var| is_behind_hidden_type(self, var))
    }

    fn skolems_in(&mut self, types: &[Term]) -> FxHashSet<Term> {
        let mut skolems = FxHashSet::default();
        self.visit(types, Self::resolve, |term, node| {
            skolems.extend(matches!(node, Form::App(Functor::Skolem(_), _)).then_some(term));
        });
        skolems
    }
}
