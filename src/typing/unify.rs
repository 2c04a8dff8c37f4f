//! Unification, with backtracking.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{Args, Ctor, DeclId, Form, Functor, Kind, Origin, Term, Terms, TypeId};

/// A state of the bindings, to go back to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Checkpoint(usize);

impl Checkpoint {
    pub const START: Self = Self(0);
}

/// The work that one unification may spend on the laws of hidden types. Stopping early only loses proofs.
const MAX_CONGRUENCE_WORK: u64 = 100_000;

impl Terms<'_> {
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.trail.len())
    }

    pub fn undo(&mut self, checkpoint: Checkpoint) {
        for var in self.trail.drain(checkpoint.0..) {
            self.links[var.0 as usize] = var;
        }
    }

    /// The variables that equations have bound since `checkpoint`, oldest first.
    pub(super) fn bound_since(&self, checkpoint: Checkpoint) -> &[Term] {
        &self.trail[checkpoint.0..]
    }

    /// Makes two types equal, or changes nothing if they cannot be.
    pub fn unify(&mut self, a: Term, b: Term) -> bool {
        let before = self.checkpoint();
        let (mut unified, mut lawful) = (self.equate(a, b), before);
        while unified && self.checkpoint() != lawful && !self.hidden.is_empty() {
            let since = std::mem::replace(&mut lawful, self.checkpoint());
            unified = self.equate_reexports(since, lawful) && self.apply_hidden_laws();
        }
        if !unified {
            self.undo(before);
        }
        unified
    }

    /// Binds the unbound `var` to `ty` for the rest of the match.
    pub(super) fn infer(&mut self, var: Term, ty: Term) {
        self.links[var.0 as usize] = ty;
        self.traits[var.0 as usize].inferred = true;
    }

    fn equate(&mut self, a: Term, b: Term) -> bool {
        let before = self.checkpoint();
        self.compare(a, b, true) && (self.env.has_cycles() || self.checkpoint() == before || !self.is_cyclic(a))
    }

    /// Walks two terms together. Without `may_bind` it tells whether they are already equal.
    fn compare(&mut self, a: Term, b: Term, may_bind: bool) -> bool {
        let mut pending: SmallVec<[(Term, Term); 16]> = smallvec![(a, b)];
        // Linking two applications while their arguments are compared ends the walk on cycles, and
        // keeps it linear on shared terms.
        let mut linked: SmallVec<[Term; 16]> = SmallVec::new();
        let mut agree = true;
        while let Some((a, b)) = pending.pop().filter(|_| agree) {
            // A variable is bound to the application as written, which reads best in a witness.
            let written = (self.skip_variables(a), self.skip_variables(b));
            let (a, b) = (self.resolve(written.0), self.resolve(written.1));
            self.work += 1;
            let (var, ty) = match (self.node(a), self.node(b)) {
                _ if a == b => continue,
                (Form::App(f, xs), Form::App(g, ys)) => {
                    agree = self.env.class(*f) == self.env.class(*g);
                    pending.extend(xs.iter().copied().zip(ys.iter().copied()));
                    self.links[a.0 as usize] = b;
                    linked.push(a);
                    continue;
                }
                (Form::Var(x), Form::Var(y)) if (x, b) < (y, a) => (a, b),
                (_, Form::Var(_)) => (b, written.0),
                (Form::Var(_), _) => (a, written.1),
            };
            agree = may_bind;
            if may_bind {
                self.links[var.0 as usize] = ty;
                self.trail.push(var);
            }
        }
        linked.into_iter().for_each(|app| self.links[app.0 as usize] = app);
        agree
    }

    fn skip_variables(&mut self, mut term: Term) -> Term {
        while self.functor(term).is_none() && self.links[term.0 as usize] != term {
            term = self.links[term.0 as usize];
            self.work += 1;
        }
        term
    }

    /// A re-export that turns out to be some other type has that type's fields.
    fn equate_reexports(&mut self, from: Checkpoint, to: Checkpoint) -> bool {
        let env = self.env;
        (from.0..to.0).all(|position| {
            let var = self.trail[position];
            let Some((own, other)) = self.identity(var).zip(self.identity(self.resolve(var))) else { return true };
            env[own].data().is_some_and(|data| data.open)
                || env[own].ctors().iter().zip(env[other].ctors()).all(|(a, b)| self.equate_fields(a, b))
        })
    }

    /// The look-alike that `term` itself is the identity of.
    fn identity(&self, term: Term) -> Option<DeclId> {
        match *self.node(term) {
            Form::App(Functor::Identity(decl), _) => Some(decl),
            Form::Var(Origin::Hidden(index)) => {
                Some(self.hidden[index as usize].decl).filter(|&decl| self.env[decl].data().is_some())
            }
            _ => None,
        }
    }

    /// Each constructor gets new variables, and vague types are passed over. Both can only lose proofs.
    fn equate_fields(&mut self, a: &Ctor<'_>, b: &Ctor<'_>) -> bool {
        let types = &self.env.types;
        let is_clear = |ty: TypeId| types.measure(ty).unknowns == 0 && !types.measure(ty).is_vague;
        let pairs = a.fields.iter().zip(&b.fields).map(|(x, y)| (x.ty, y.ty));
        self.work += 1 + a.fields.len() as u64;
        let stop = self.work + MAX_CONGRUENCE_WORK;
        pairs.filter(|&(x, y)| x != y && is_clear(x) && is_clear(y)).all(|(x, y)| {
            if self.work > stop || self.is_full() {
                return true;
            }
            let [x, y] = [(x, a.vars), (y, b.vars)].map(|(ty, count)| {
                let vars: Args = (0..count).map(|_| self.var(Origin::Local)).collect();
                self.instantiate(ty, &vars, &mut FxHashMap::default())
            });
            self.equate(x, y)
        })
    }

    /// Two instances of an abstract type are equal if their arguments are, and if they are equal, so
    /// are their injective arguments.
    fn apply_hidden_laws(&mut self) -> bool {
        let stop = self.work + MAX_CONGRUENCE_WORK;
        while self.has_hidden_arguments {
            let before = self.checkpoint();
            for first in 0..self.hidden.len() {
                self.work += 1;
                let fact = &self.hidden[first];
                if fact.args.is_empty() || self.resolve(fact.value) == fact.value {
                    continue;
                }
                for second in (0..self.hidden.len()).filter(|&second| second != first) {
                    self.work += 1;
                    if self.work > stop {
                        return true;
                    }
                    if self.hidden[first].decl == self.hidden[second].decl && !self.reconcile(first, second) {
                        return false;
                    }
                }
            }
            if self.checkpoint() == before {
                break;
            }
        }
        true
    }

    fn reconcile(&mut self, first: usize, second: usize) -> bool {
        let (a, b) = (self.hidden[first].clone(), self.hidden[second].clone());
        let Kind::Abstract(injective) = &self.env[a.decl].kind else { return true };
        let mut args = a.args.iter().copied().zip(b.args.iter().copied());
        if self.compare(a.value, b.value, false) {
            args.zip(injective).all(|((x, y), injective)| !injective || self.equate(x, y))
        } else {
            !args.all(|(x, y)| self.compare(x, y, false)) || self.equate(a.value, b.value)
        }
    }
}
