//! Works out families and applications.
//!
//! Each use of one is a hidden type: a variable, with the call that it stands for. Reducing the call binds that
//! variable, so it is undone with the equations that made it possible. A call is reduced only when its value is
//! looked at or equated with something.
//!
//! A type that lacks arguments has [`Functor::Hole`] for them. Applying it fills the first hole.

use rustc_hash::{FxHashMap, FxHashSet};

use super::decl::Rewrite;
use super::table::{DeclId, Functor, Shape, TypeId};
use super::term::{Args, Form, Hidden, Revision, Term};
use super::terms::Terms;
use super::typed::TypedSet;
use super::unify::Checkpoint;
use crate::stack;

/// How many reductions may be in force at once. More are taken for a family that never ends.
const MAX_REDUCTIONS: usize = 4_000;

/// How many nodes one step may visit, with those that it takes on its arguments.
const MAX_WORK: u64 = 20_000_000;

/// How a type relates to a pattern of types. The later ones outrank the earlier.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    Instance,
    /// It is no instance, but more equations might make it one.
    Open,
    Apart,
}

/// The terms that the variables of a pattern of types stand for.
struct Applicability {
    vars: Vec<Option<Term>>,
    seen: FxHashSet<(TypeId, Term)>,
}

impl Applicability {
    fn new(vars: usize) -> Self {
        Self { vars: vec![None; vars], seen: FxHashSet::default() }
    }
}

impl Terms<'_> {
    /// Follows bindings, reduces calls and unrolls recursive aliases, until the outermost part of `term` shows.
    pub fn normal(&mut self, term: Term) -> Term {
        let mut term = self.resolve(term);
        while self.meets_unfolding && !self.is_full() {
            let before = term;
            // What an equation has touched is reduced at once, so no contradiction is left to be found here.
            self.reduce(term);
            self.recall(term);
            let resolved = self.resolve(term);
            term = self.unroll(resolved);
            term = self.resolve(term);
            if term == before {
                break;
            }
        }
        term
    }

    /// Gives a hidden type what is known of an equal one. The laws see to that at each equation, but this one may have been
    /// made, by a reduction, after the last.
    fn recall(&mut self, term: Term) {
        let is_open = |fact: &&Hidden| fact.calls.is_none() && !fact.args.is_empty() && self.binding(term).is_none();
        let Some(own) = self.as_hidden(term).filter(is_open).cloned() else { return };
        self.work += (self.trail.len() / 8) as u64;
        let bound = self.trail.iter().filter_map(|&var| self.as_hidden(var));
        let alike: Vec<Hidden> = bound.filter(|it| it.functor == own.functor && it.calls.is_none()).cloned().collect();
        let is_equal = |it: &Hidden| own.args.iter().zip(&it.args).all(|(&a, &b)| self.are_equal(a, b));
        let Some(known) = alike.into_iter().find(is_equal) else { return };
        let before = self.checkpoint();
        if !self.equate(term, known.value) {
            self.undo(before);
        }
    }

    /// What `term` reduces to, if it is a call.
    pub fn reduct(&mut self, term: Term) -> Term {
        let is_call = self.as_hidden(term).is_some_and(|fact| self.is_computed(fact.functor));
        if is_call { self.normal(term) } else { term }
    }

    /// Whether `term` itself is the call of a family, or an application, that is not reduced.
    pub fn is_call(&self, term: Term) -> bool {
        self.as_hidden(term).is_some_and(|fact| fact.calls.is_none() && self.is_computed(fact.functor))
    }

    /// Whether `functor` is a family or an application.
    pub fn is_computed(&self, functor: Functor) -> bool {
        functor == Functor::Application || matches!(functor, Functor::Declared(it) if self.env[it].family().is_some())
    }

    /// Reduces the calls in what was bound `since`, and each call that is itself bound. Gives false on a contradiction.
    pub(super) fn reduce_what_is_bound(&mut self, since: Checkpoint) -> bool {
        if !self.meets_unfolding || !self.has_hidden_arguments || self.is_full() {
            return true;
        }
        let (mut touched, values): (_, Vec<Term>) =
            (self.bound_since(since).to_vec(), self.hidden.iter().map(|fact| fact.value).collect());
        self.work += values.len() as u64;
        let bound: Vec<Term> =
            values.into_iter().filter(|&it| self.is_call(it) && self.binding(it).is_some()).collect();
        if !bound.iter().all(|&call| self.reduce(call) && self.take_application_apart(call)) {
            return false;
        }
        // Calls that are stuck are compared by their arguments.
        let stuck = bound.iter().filter(|&&call| self.is_call(call)).filter_map(|&call| self.as_hidden(call));
        touched.extend(stuck.flat_map(|fact| &fact.args));
        self.reduce_within(&touched)
    }

    /// Reduces the calls anywhere in `types`, as far as they go.
    pub fn reduce_within(&mut self, types: &[Term]) -> bool {
        let stop = self.work + MAX_WORK;
        loop {
            let (before, mut variables) = (self.reductions, Vec::new());
            self.visit_deeply(types, |term, node| variables.extend(matches!(node, Form::Var(_)).then_some(term)));
            for var in variables {
                if self.work > stop {
                    self.give_up();
                }
                if !self.reduce(var) {
                    return false;
                }
            }
            if self.reductions == before {
                return true;
            }
        }
    }

    /// Takes one step, if `call` is a call that can. Gives false on a contradiction.
    fn reduce(&mut self, call: Term) -> bool {
        let (&Form::Var(super::Origin::Hidden(index)), true) = (self.node(call), self.is_call(call) && !self.is_full())
        else {
            return true;
        };
        self.work += 1;
        if self.reducing.stuck.contains(&call) {
            return true;
        }
        if self.reducing.depth == 0 {
            self.reducing.stop = self.work + MAX_WORK;
        } else if self.work > self.reducing.stop {
            self.give_up();
        }
        let fact = self.hidden[index as usize].clone();
        self.reducing.depth += 1;
        // A call may be among its own arguments, as in `a = list (F a)`. While they are looked at, it is stuck.
        self.hidden[index as usize].calls = Some(Args::new());
        let reduct = stack::grow(|| match fact.functor {
            Functor::Declared(family) => self.rewrite(family, &fact.args),
            _ => self.fill_hole(fact.args[0], fact.args[1]).map(|applied| (applied, Args::new())),
        });
        self.hidden[index as usize].calls = None;
        self.reducing.depth -= 1;
        if self.reducing.depth == 0 || (reduct.is_some() && self.binding(call).is_some()) {
            self.reducing.stuck.clear();
        } else if reduct.is_none() {
            self.reducing.stuck.insert(call);
        }
        let Some((result, calls)) = reduct else { return true };
        if self.reductions >= MAX_REDUCTIONS || self.leads_back_to(call, &calls) {
            self.is_endless = true;
            self.give_up();
            return true;
        }
        self.hidden[index as usize].calls = Some(calls);
        self.reductions += 1;
        self.revise(Revision::Reduced(index as usize));
        if self.binding(call).is_some() || self.resolve(result) == call {
            return self.equate(call, result);
        }
        self.links[call.0 as usize] = result;
        self.trail.push(call);
        self.env.has_cycles() || !self.is_cyclic(call)
    }

    /// Whether one of `calls` is `call`, or has called it in turn.
    fn leads_back_to(&mut self, call: Term, calls: &[Term]) -> bool {
        let (mut pending, mut seen) = (calls.to_vec(), FxHashSet::default());
        while let Some(next) = pending.pop() {
            self.work += 1;
            if next == call {
                return true;
            }
            if seen.insert(next) {
                pending.extend(self.as_hidden(next).and_then(|fact| fact.calls.as_ref()).into_iter().flatten());
            }
        }
        false
    }

    /// What `family` is at `args`, with the calls that its equation makes.
    fn rewrite(&mut self, decl: DeclId, args: &[Term]) -> Option<(Term, Args)> {
        let family = self.env[decl].family()?;
        let mut in_doubt: Vec<usize> = Vec::new();
        for (number, rewrite) in family.rewrites.iter().enumerate() {
            let mut matching = Applicability::new(rewrite.vars as usize);
            match self.likeness_of_each(&rewrite.args, args, &mut matching) {
                // An earlier equation that may yet match is no obstacle if it would then give the same result.
                Likeness::Instance if in_doubt.iter().all(|&earlier| self.agree(decl, earlier, number)) => {
                    let anything = self.anything();
                    let vars: Args = matching.vars.into_iter().map(|var| var.unwrap_or(anything)).collect();
                    let mut made = FxHashMap::default();
                    let result = self.instantiate(rewrite.result, &vars, &mut made);
                    return Some((result, self.calls_made_by(rewrite.result, &vars, &mut made)));
                }
                Likeness::Open if !family.is_open && self.may_match(decl, number, rewrite, args) => {
                    in_doubt.push(number)
                }
                Likeness::Instance => return None,
                Likeness::Open | Likeness::Apart => {}
            }
        }
        None
    }

    fn calls_made_by(&mut self, result: TypeId, vars: &[Term], made: &mut FxHashMap<TypeId, Term>) -> Args {
        let (env, mut pending, mut seen, mut calls) = (self.env, vec![result], FxHashSet::default(), Args::new());
        while let Some(ty) = pending.pop() {
            self.work += 1;
            if seen.insert(ty) {
                if matches!(env.types.functor(ty), Some(Functor::Declared(decl)) if env[decl].family().is_some()) {
                    calls.push(self.instantiate(ty, vars, made));
                }
                pending.extend(env.types.args(ty));
            }
        }
        calls
    }

    /// Whether some instantiation of `args`, an infinite one too, is an instance of the equation's.
    fn may_match(&mut self, family: DeclId, number: usize, rewrite: &Rewrite, args: &[Term]) -> bool {
        let left = self.learnt.left_sides.get(&(family, number)).cloned().unwrap_or_else(|| self.left_side(rewrite).1);
        self.learnt.left_sides.insert((family, number), left.clone());
        let before = self.checkpoint();
        let may_match = self.may_be_equal(&left, args);
        self.undo(before);
        may_match
    }

    /// Fresh variables for an equation, and its arguments with them.
    fn left_side(&mut self, rewrite: &Rewrite) -> (Args, Args) {
        let vars = self.fresh_variables(rewrite.vars);
        let args = rewrite.args.iter().map(|&arg| self.term_of(arg, &vars)).collect();
        (vars, args)
    }

    /// Whether two equations of `family`, by their numbers, give the same result wherever both match.
    fn agree(&mut self, family: DeclId, a: usize, b: usize) -> bool {
        let rewrites = self.env[family].family().map_or(&[][..], |family| &family.rewrites);
        self.work += 1;
        if let Some(&known) = self.learnt.agreements.get(&(family, a, b)) {
            return known;
        }
        let mut apart = Terms::new(self.env);
        let agree = !apart.conflict(&rewrites[a], &rewrites[b]) && !apart.is_full();
        self.work += 64 + apart.work_so_far();
        self.hold(32);
        *self.learnt.agreements.entry((family, a, b)).or_insert(agree)
    }

    /// Whether two equations of a family give different results for some arguments that both match.
    pub(super) fn conflict(&mut self, a: &Rewrite, b: &Rewrite) -> bool {
        let ((own, left), (other, right)) = (self.left_side(a), self.left_side(b));
        if !self.may_be_equal(&left, &right) {
            return false;
        }
        let mut pending = vec![(self.term_of(a.result, &own), self.term_of(b.result, &other))];
        let mut seen = FxHashSet::default();
        while let Some((a, b)) = pending.pop() {
            let (a, b) = (self.resolve(a), self.resolve(b));
            self.work += 1;
            match (self.as_written(a), self.as_written(b)) {
                _ if a == b || !seen.insert((a, b)) => {}
                (Some((f, xs)), Some((g, ys))) if f == g => pending.extend(xs.into_iter().zip(ys)),
                _ => return true,
            }
        }
        false
    }

    fn likeness_of_each(&mut self, patterns: &[TypeId], terms: &[Term], matching: &mut Applicability) -> Likeness {
        let mut worst = Likeness::Instance;
        for (&pattern, &term) in patterns.iter().zip(terms) {
            worst = worst.max(stack::grow(|| self.likeness(pattern, term, matching)));
            if worst == Likeness::Apart {
                break;
            }
        }
        worst
    }

    /// Binds no variable of `term`, but reduces it as far as `pattern` looks.
    fn likeness(&mut self, pattern: TypeId, term: Term, matching: &mut Applicability) -> Likeness {
        let env = self.env;
        self.work += 1;
        let (functor, patterns) = match env.types.shape(pattern) {
            Shape::Var(index) => {
                let first = *matching.vars[*index as usize].get_or_insert(term);
                let is_same = first == term || (self.reduce_within(&[first, term]) && self.are_equal(first, term));
                return if is_same { Likeness::Instance } else { Likeness::Open };
            }
            // An alias may repeat a part, whose first occurrence has had its say.
            Shape::App(_, args) if !args.is_empty() && !matching.seen.insert((pattern, term)) => {
                return Likeness::Instance;
            }
            Shape::App(functor, args) => (*functor, args),
            Shape::Unknown(_) | Shape::Bound(_) => return Likeness::Instance,
        };
        let is_as_written = self.as_written(self.resolve(term)).is_some_and(|(own, _)| own == functor);
        let term = if is_as_written { self.resolve(term) } else { self.normal(term) };
        let is_rigid = |functor: Functor| match functor {
            Functor::Declared(decl) => !env[decl].is_hidden() && !env[decl].computes || env[decl].data().is_some(),
            _ => !functor.is_connective() && functor != Functor::Application,
        };
        match self.as_written(term) {
            Some((own, args)) if own == functor => {
                let found = self.likeness_of_each(patterns, &args, matching);
                if is_rigid(own) { found } else { found.min(Likeness::Open) }
            }
            Some((own, _)) if functor == Functor::Application && is_rigid(own) => match self.last_argument(term) {
                Some(parts) => self.likeness_of_each(patterns, &parts, matching),
                None => Likeness::Apart,
            },
            Some((own, _)) if is_rigid(own) && is_rigid(functor) && env.class(own) != env.class(functor) => {
                Likeness::Apart
            }
            _ => Likeness::Open,
        }
    }

    /// How `ty` relates to the type of `set`, and for an instance, what the set's variables stand for.
    pub fn likeness_to(&mut self, set: &TypedSet, ty: Term) -> (Likeness, Args) {
        let mut matching = Applicability::new(set.vars);
        let mut likeness = self.likeness(set.ty, ty, &mut matching);
        // What holds of all values of a set type holds of those of a smaller one.
        if likeness != Likeness::Instance && self.meets_sets && self.env.types.is_closed(set.ty) {
            let whole = self.term_of(set.ty, &[]);
            likeness = if self.surely_includes(ty, whole) { Likeness::Instance } else { likeness };
        }
        (likeness, matching.vars.into_iter().map(|var| var.unwrap_or_else(|| self.anything())).collect())
    }

    fn is_hole(&self, term: Term) -> bool {
        self.functor(term) == Some(Functor::Hole)
    }

    fn fill_hole(&mut self, head: Term, arg: Term) -> Option<Term> {
        let head = self.normal(head);
        let (functor, mut args) = self.as_written(head).filter(|_| !self.is_call(head))?;
        *args.iter_mut().find(|arg| self.is_hole(**arg))? = arg;
        Some(self.apply(functor, args))
    }

    /// `ty` without its last argument, and that argument.
    fn last_argument(&mut self, ty: Term) -> Option<[Term; 2]> {
        let (functor, mut args) = self.as_written(ty)?;
        let last = args.iter().rposition(|&arg| !self.is_hole(arg))?;
        let arg = std::mem::replace(&mut args[last], self.apply(Functor::Hole, Args::new()));
        Some([self.apply(functor, args), arg])
    }

    /// `f a = list int` gives `f = list` and `a = int`. Gives false on a contradiction.
    fn take_application_apart(&mut self, call: Term) -> bool {
        let fact = self.as_hidden(call).filter(|fact| fact.functor == Functor::Application && fact.calls.is_none());
        let Some(args) = fact.map(|fact| fact.args.clone()) else { return true };
        let value = self.normal(call);
        match self.functor(value) {
            Some(functor) if functor.is_connective() => true,
            Some(functor) if self.env.is_forall(functor) || matches!(functor, Functor::Skolem(_)) => false,
            Some(_) => self
                .last_argument(value)
                .is_some_and(|[head, arg]| self.equate(args[0], head) && self.equate(args[1], arg)),
            // Whatever `f` is, `f a` is larger than `a`.
            None if !self.env.has_cycles()
                && self.as_hidden(value).is_none_or(|it| it.functor == Functor::Application) =>
            {
                let mut occurs = false;
                self.visit(&args, Self::resolve, |term, _| occurs |= term == value);
                !occurs
            }
            None => true,
        }
    }
}
