//! Unification, with backtracking.

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::term::Revision;
use super::{Ctor, DeclId, Form, Functor, Origin, Term, Terms, TypeId};

/// A state of the bindings, to go back to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Checkpoint(usize);

impl Checkpoint {
    pub const START: Self = Self(0);
}

/// Pairs of types that are equal if each includes the other, which their forms do not tell.
type SetPairs = Vec<(Term, Term)>;

/// The work that one unification may spend on the laws of hidden types. Stopping early only loses proofs.
const MAX_CONGRUENCE_WORK: u64 = 100_000;

impl Terms<'_> {
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.trail.len())
    }

    /// The state in which only the match's own equations hold.
    pub fn start(&self) -> Checkpoint {
        Checkpoint(self.given)
    }

    /// Makes all that is assumed so far hold for the rest of the match.
    pub(super) fn keep_for_good(&mut self) {
        let bound: Vec<Term> =
            self.trail[self.given..].iter().copied().filter(|&it| self.binding(it).is_some()).collect();
        bound.iter().for_each(|var| self.traits[var.0 as usize].inferred = true);
        let indices = bound.into_iter().filter(|&var| self.traits(var).indexed);
        let bounded = self.inclusions.iter().flat_map(|inclusion| [inclusion.sub, inclusion.sup]);
        self.mark_indexed(&indices.chain(bounded).collect::<Vec<_>>());
        self.given = self.trail.len();
    }

    /// Notes a change that [`Self::undo`] must take back.
    pub(super) fn revise(&mut self, revision: Revision) {
        let stand_in = self.stand_in.unwrap_or_else(|| self.var(Origin::Local));
        self.revisions.push((self.trail.len(), revision));
        self.trail.push(*self.stand_in.insert(stand_in));
    }

    #[inline]
    pub fn undo(&mut self, checkpoint: Checkpoint) {
        while let Some((_, revision)) = self.revisions.pop_if(|(position, _)| *position >= checkpoint.0) {
            match revision {
                Revision::AddedInclusion => drop(self.inclusions.pop()),
                Revision::RetiredInclusion(index) => self.inclusions[index].is_live = true,
                Revision::Reduced(index) => (self.hidden[index].calls, self.reductions) = (None, self.reductions - 1),
            }
        }
        for var in self.trail.drain(checkpoint.0..) {
            self.links[var.0 as usize] = var;
        }
    }

    /// The variables that equations have bound since `checkpoint`, oldest first.
    pub(super) fn bound_since(&self, checkpoint: Checkpoint) -> &[Term] {
        &self.trail[checkpoint.0..]
    }

    /// The last few bindings that are not for good.
    pub(super) fn latest_bindings(&mut self) -> Vec<(Term, Term)> {
        const MAX: usize = 64;
        let latest = self.trail[self.given..].iter().rev().take(MAX);
        let bindings: Vec<_> = latest.filter_map(|&var| Some((var, self.binding(var)?))).collect();
        self.hold(8 * bindings.len());
        bindings
    }

    /// Whether two types are equal wherever `equations` hold.
    pub fn are_equal_given(&mut self, equations: &[(Term, Term)], a: Term, b: Term) -> bool {
        let before = self.checkpoint();
        let holds = equations.iter().all(|&(var, value)| self.unify(var, value)) && self.reduce_within(&[a, b]) && {
            // Unions may be equal though written in another order, which only equating them finds out.
            let known = self.checkpoint();
            self.equate(a, b) && self.checkpoint() == known
        };
        self.undo(before);
        holds
    }

    /// Makes two types equal, or changes nothing if they cannot be.
    pub fn unify(&mut self, a: Term, b: Term) -> bool {
        self.assume(|terms| terms.equate(a, b))
    }

    /// Makes a `claim` and draws all that follows, or changes nothing if that is impossible.
    pub(super) fn assume(&mut self, claim: impl FnOnce(&mut Self) -> bool) -> bool {
        let before = self.checkpoint();
        let (mut holds, mut lawful) = (claim(self), before);
        while holds && self.checkpoint() != lawful && (!self.hidden.is_empty() || !self.inclusions.is_empty()) {
            let since = std::mem::replace(&mut lawful, self.checkpoint());
            holds = self.equate_reexports(since, lawful)
                && self.reduce_what_is_bound(since)
                && self.apply_hidden_laws()
                && self.revisit_inclusions();
        }
        if !holds {
            self.undo(before);
        }
        holds
    }

    /// Binds the unbound `var` to `ty` for the rest of the match.
    pub(super) fn infer(&mut self, var: Term, ty: Term) {
        self.links[var.0 as usize] = ty;
        self.traits[var.0 as usize].inferred = true;
    }

    pub(super) fn equate(&mut self, a: Term, b: Term) -> bool {
        let (before, mut sets) = (self.checkpoint(), SetPairs::new());
        self.compare(a, b, Some(&mut sets))
            && (self.env.has_cycles() || self.checkpoint() == before || !self.is_cyclic(a))
            && sets.into_iter().all(|(a, b)| self.post_inclusion(a, b) && self.post_inclusion(b, a))
    }

    /// Whether two terms are equal as they stand.
    pub(super) fn are_equal(&mut self, a: Term, b: Term) -> bool {
        self.compare(a, b, None)
    }

    /// Binds what two lists of types need to be equal, if infinite types and all equal sets may help. The caller undoes
    /// that.
    pub(super) fn may_be_equal(&mut self, a: &[Term], b: &[Term]) -> bool {
        a.iter().zip(b).all(|(&a, &b)| self.compare(a, b, Some(&mut SetPairs::new())))
    }

    /// Walks two terms together. With `sets` it binds variables, and leaves there what it cannot decide.
    fn compare(&mut self, a: Term, b: Term, mut sets: Option<&mut SetPairs>) -> bool {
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
            if self.meets_unfolding && a != b {
                let (env, functors) = (self.env, self.functor(a).zip(self.functor(b)));
                let is_alias = |functor| env.recursive_body(functor).is_some();
                match functors {
                    _ if self.is_full() => continue,
                    Some((f, g)) if is_alias(f) || is_alias(g) => {
                        let (alias, other) = if is_alias(f) { (a, b) } else { (b, a) };
                        let body = self.unroll(alias);
                        // The link closes a cycle, but must not lead from the body straight to `other`.
                        if self.functor(body).is_some_and(|functor| !is_alias(functor)) {
                            self.links[alias.0 as usize] = other;
                            linked.push(alias);
                        }
                        pending.push((body, other));
                        continue;
                    }
                    Some((f, g)) if !f.is_connective() && !g.is_connective() => {}
                    None if !self.is_in_a_set_of(a, b) && !self.is_in_a_set_of(b, a) => {}
                    _ => {
                        agree = sets.as_mut().map(|sets| sets.push((a, b))).is_some();
                        continue;
                    }
                }
            }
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
            agree = sets.is_some();
            if agree {
                self.links[var.0 as usize] = ty;
                self.trail.push(var);
            }
        }
        linked.into_iter().for_each(|app| self.links[app.0 as usize] = app);
        agree
    }

    /// Whether `var` is a variable inside `ty`, which holds a union or an intersection. `a = a | int` has solutions,
    /// but binding `a` would make a type that says nothing.
    fn is_in_a_set_of(&mut self, var: Term, ty: Term) -> bool {
        let (mut occurs, mut has_set) = (false, false);
        if self.meets_sets && self.functor(var).is_none() && self.functor(ty).is_some() && self.traits(ty).has_vars {
            self.visit(&[ty], Self::resolve, |term, node| {
                occurs |= term == var;
                has_set |= matches!(node, Form::App(functor, _) if functor.is_connective());
            });
        }
        occurs && has_set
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
        let functor = self.functor(term).or(self.as_hidden(term).map(|fact| fact.functor));
        if let Some(Functor::Identity(decl)) = functor { Some(decl) } else { None }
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
                let vars = self.fresh_variables(count);
                self.term_of(ty, &vars)
            });
            self.equate(x, y)
        })
    }

    /// Two instances of a hidden type are equal if their arguments are, and if they are equal, so
    /// are their injective arguments.
    fn apply_hidden_laws(&mut self) -> bool {
        let stop = self.work + MAX_CONGRUENCE_WORK;
        while self.has_hidden_arguments {
            let before = self.checkpoint();
            // Two that are unbound matter only as arguments of one that is bound.
            let bound = self.hidden.iter().filter(|fact| fact.calls.is_none() && self.binding(fact.value).is_some());
            let arguments = bound.flat_map(|fact| &fact.args).map(|&arg| self.resolve(arg));
            let nested: FxHashSet<Term> = arguments.filter(|&arg| self.as_hidden(arg).is_some()).collect();
            for first in 0..self.hidden.len() {
                self.work += 1;
                let fact = &self.hidden[first];
                let is_idle = self.binding(fact.value).is_none() && !nested.contains(&fact.value);
                if fact.args.is_empty() || fact.calls.is_some() || is_idle {
                    continue;
                }
                for second in (0..self.hidden.len()).filter(|&second| second != first) {
                    self.work += 1;
                    if self.work > stop {
                        return true;
                    }
                    let other = &self.hidden[second];
                    if self.hidden[first].functor == other.functor
                        && other.calls.is_none()
                        && !self.reconcile(first, second)
                    {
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
        let injective: &[bool] = match a.functor {
            Functor::Declared(decl) => self.env[decl].injective(),
            Functor::Application => &[true, true],
            _ => &[],
        };
        let mut args = a.args.iter().copied().zip(b.args.iter().copied());
        if self.are_equal(a.value, b.value) {
            args.zip(injective).all(|((x, y), injective)| !injective || self.equate(x, y))
        } else {
            !args.all(|(x, y)| self.are_equal(x, y)) || self.equate(a.value, b.value)
        }
    }
}
