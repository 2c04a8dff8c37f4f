//! The types of one match, as terms whose variables can be bound and unbound.

use std::cell::Cell;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::marks::Marks;
use super::memo::{Learnt, Reducing};
use super::sieve::Sieve;
use super::term::{Args, Form, Former, Hidden, Inclusion, Origin, Revision, Term, Traits};
use super::{Ease, Env, Functor, Kind, Scheme, Shape, TypeId};
use crate::stack;

/// About how much memory the terms of one match may take, and what a term and each of its arguments do.
const MAX_BYTES: usize = 64 << 20;
const TERM_BYTES: usize = 128;
const ARGUMENT_BYTES: usize = 8;

/// Room for the terms of an ordinary match, so that its tables need not grow.
const USUAL_TERMS: usize = 14;

pub struct Terms<'e> {
    pub env: &'e Env<'e>,
    pub(super) hidden: Vec<Hidden>,
    /// The nodes visited so far, which callers charge to their budget.
    pub(super) work: u64,
    /// More such work: the links that [`Self::resolve`] has followed in long chains.
    hops: Cell<u64>,
    bytes: usize,
    pub(super) nodes: Vec<Form<'e>>,
    pub(super) traits: Vec<Traits>,
    /// What each variable is bound to. An unbound one points at itself.
    pub(super) links: Vec<Term>,
    /// The bound variables, oldest first.
    pub(super) trail: Vec<Term>,
    /// How much of the trail holds throughout the match.
    pub(super) given: usize,
    /// The other changes, each with its position on the trail, where a variable that stays unbound stands for it.
    pub(super) revisions: Vec<(usize, Revision)>,
    pub(super) stand_in: Option<Term>,
    pub(super) inclusions: Vec<Inclusion>,
    /// The inclusions that are being taken apart, outermost first, and the work at which that is given up.
    pub(super) including: Vec<(Term, Term)>,
    pub(super) inclusion_stop: u64,
    /// How many of the hidden types are reduced.
    pub(super) reductions: usize,
    pub(super) reducing: Reducing,
    pub(super) is_endless: bool,
    pub(super) sieves: Vec<Arc<Sieve>>,
    pub(super) learnt: Learnt,
    /// Whether some term's values may hold a set type, and whether some goal may need unfolding.
    pub(super) meets_sets: bool,
    pub(super) meets_unfolding: bool,
    /// Whether some hidden type has arguments, which can tie any two equations together.
    pub(super) has_hidden_arguments: bool,
    /// Whether some variable stands for a type that the request does not state.
    pub(super) has_unstated: bool,
    shared: FxHashMap<(Functor, Args), Term>,
    closed: FxHashMap<TypeId, Term>,
    pub(super) marks: Marks,
}

impl<'e> Terms<'e> {
    pub fn new(env: &'e Env<'e>) -> Self {
        Self {
            env,
            hidden: Vec::new(),
            work: 0,
            hops: Cell::new(0),
            bytes: 0,
            nodes: Vec::with_capacity(USUAL_TERMS),
            traits: Vec::with_capacity(USUAL_TERMS),
            links: Vec::with_capacity(USUAL_TERMS),
            trail: Vec::new(),
            given: 0,
            revisions: Vec::new(),
            stand_in: None,
            inclusions: Vec::new(),
            including: Vec::new(),
            inclusion_stop: 0,
            reductions: 0,
            reducing: Reducing::default(),
            is_endless: false,
            sieves: Vec::new(),
            learnt: Learnt::default(),
            meets_sets: false,
            meets_unfolding: false,
            has_hidden_arguments: false,
            has_unstated: false,
            shared: FxHashMap::with_capacity_and_hasher(USUAL_TERMS, FxBuildHasher),
            closed: FxHashMap::default(),
            marks: Marks::default(),
        }
    }

    /// The hidden types met so far, oldest first.
    pub fn hidden(&self) -> &[Hidden] {
        &self.hidden
    }

    pub fn has_hidden_arguments(&self) -> bool {
        self.has_hidden_arguments
    }

    pub fn meets_sets(&self) -> bool {
        self.meets_sets
    }

    pub fn meets_unfolding(&self) -> bool {
        self.meets_unfolding
    }

    /// The hidden type that `term` itself is.
    pub fn as_hidden(&self, term: Term) -> Option<&Hidden> {
        if let Form::Var(Origin::Hidden(index)) = self.node(term) { Some(&self.hidden[*index as usize]) } else { None }
    }

    pub fn node(&self, term: Term) -> &Form<'e> {
        &self.nodes[term.0 as usize]
    }

    pub fn traits(&self, term: Term) -> Traits {
        self.traits[term.0 as usize]
    }

    /// Follows bindings, to an application or an unbound variable.
    pub fn resolve(&self, mut term: Term) -> Term {
        let mut hops = 0;
        while self.links[term.0 as usize] != term {
            (term, hops) = (self.links[term.0 as usize], hops + 1);
        }
        if hops > 4 {
            self.hops.set(self.hops.get() + hops / 4);
        }
        term
    }

    /// The work done and not yet taken.
    pub fn work_so_far(&self) -> u64 {
        self.work + self.hops.get()
    }

    /// Counts more nodes as visited.
    pub fn charge(&mut self, nodes: usize) {
        self.work += nodes as u64;
    }

    #[inline]
    pub fn take_work(&mut self) -> usize {
        (std::mem::take(&mut self.work) + self.hops.take()) as usize
    }

    /// Counts memory that is kept for as long as the terms are.
    pub fn hold(&mut self, bytes: usize) {
        self.bytes += bytes;
    }

    pub(super) fn give_up(&mut self) {
        self.hold(MAX_BYTES);
    }

    /// Whether they are full because a family would not stop reducing.
    pub fn is_endless(&self) -> bool {
        self.is_endless
    }

    /// Whether they have grown too large. They may then be wrong, and nothing must be concluded from them.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.bytes >= MAX_BYTES
    }

    /// What `term` is bound to, if it is a bound variable.
    pub fn binding(&self, term: Term) -> Option<Term> {
        Some(self.links[term.0 as usize]).filter(|&target| target != term)
    }

    /// Follows only the bindings that hold throughout the match.
    pub fn settled(&self, mut term: Term) -> Term {
        while self.traits(term).inferred {
            term = self.links[term.0 as usize];
        }
        term
    }

    /// The functor of `term` itself, without following bindings.
    pub fn functor(&self, term: Term) -> Option<Functor> {
        if let Form::App(functor, _) = self.node(term) { Some(*functor) } else { None }
    }

    pub fn args(&self, term: Term) -> &[Term] {
        if let Form::App(_, args) = self.node(term) { args } else { &[] }
    }

    /// Whether `term` itself is `unknown` as written.
    pub fn is_unknown(&self, term: Term) -> bool {
        matches!(self.node(term), Form::Var(Origin::Unknown))
    }

    /// Whether `term` itself is a variable for a type that the request does not state.
    pub fn is_unstated(&self, term: Term) -> bool {
        matches!(self.node(term), Form::Var(Origin::Unknown | Origin::Unstated(_)))
    }

    pub fn former(&mut self, functor: Functor) -> Former {
        let identity = match functor {
            Functor::Declared(decl) if self.env[decl].lookalike.is_some() => {
                Some(self.apply(Functor::Identity(decl), Args::new()))
            }
            _ => None,
        };
        Former { functor, identity }
    }

    /// If `ty` is a look-alike: the same with a new variable for its identity, that variable, and the identity.
    pub fn with_any_identity(&mut self, ty: Term) -> Option<(Term, [Term; 2])> {
        let functor = self.functor(ty)?;
        let identity = self.former(functor).identity?;
        let (mut args, any) = (Args::from_slice(self.args(ty)), self.var(Origin::Local));
        *args.last_mut()? = any;
        Some((self.application(functor, args), [any, identity]))
    }

    /// Whether the current bindings make `ty` an application of `former`, and not of a mere look-alike.
    pub fn is_formed_by(&self, ty: Term, former: Former) -> bool {
        let Form::App(own, args) = self.node(self.resolve(ty)) else { return false };
        let is_same = |identity| args.last().is_some_and(|&own| self.resolve(own) == self.resolve(identity));
        self.env.class(*own) == self.env.class(former.functor) && former.identity.is_none_or(is_same)
    }

    fn push(&mut self, node: Form<'e>, traits: Traits) -> Term {
        let term = Term(self.nodes.len() as u32);
        self.hold(TERM_BYTES + if let Form::App(_, args) = &node { ARGUMENT_BYTES * args.len() } else { 0 });
        self.nodes.push(node);
        self.traits.push(traits);
        self.links.push(term);
        self.work += 4;
        term
    }

    pub fn var(&mut self, origin: Origin<'e>) -> Term {
        self.has_unstated |= matches!(origin, Origin::Unknown | Origin::Unstated(_));
        let traits = Traits {
            ease: Ease::IfUnconstrained,
            has_vars: true,
            has_unknown: origin == Origin::Unknown,
            size: 1,
            indexed: false,
            inferred: false,
        };
        self.push(Form::Var(origin), traits)
    }

    /// `functor(args)`. Equal applications are one term.
    pub fn apply(&mut self, functor: Functor, args: Args) -> Term {
        let key = (functor, args);
        self.work += 1 + key.1.len() as u64;
        if let Some(&known) = self.shared.get(&key) {
            return known;
        }
        let mut args = key.1.clone();
        if self.env.needs_unfolding(functor) {
            self.meets_unfolding = true;
            self.meets_sets |=
                self.env.is_set(functor) || matches!(functor, Functor::Declared(it) if self.env[it].has_sets);
        }
        let term = match functor {
            Functor::Declared(decl) if matches!(self.env[decl].kind, Kind::Abstract(_) | Kind::Family(_)) => {
                self.hide(functor, args)
            }
            Functor::Identity(decl) if self.env[decl].data().is_some_and(|data| data.may_alias) => {
                self.hide(functor, args)
            }
            Functor::Application => self.hide(functor, args),
            Functor::Declared(decl) => {
                if self.env[decl].refines {
                    self.mark_indexed(&args);
                }
                args.extend(self.former(functor).identity);
                self.application(functor, args)
            }
            _ => self.application(functor, args),
        };
        self.shared.insert(key, term);
        term
    }

    fn application(&mut self, functor: Functor, args: Args) -> Term {
        let (own, needed) = self.env.ease_of(functor);
        let ease = match functor {
            Functor::Union(_) => args.iter().map(|&arg| self.traits(arg).ease).fold(own, Ease::min),
            // That depends on which of its members are unbound variables.
            Functor::Intersection(_) if args.iter().any(|&arg| self.functor(arg).is_none()) => Ease::IfUnconstrained,
            _ => needed.map(|position| self.traits(args[position]).ease).fold(own, Ease::max),
        };
        let traits = Traits {
            ease,
            has_vars: args.iter().any(|&arg| self.traits(arg).has_vars),
            has_unknown: args.iter().any(|&arg| self.traits(arg).has_unknown),
            size: args.iter().map(|&arg| self.traits(arg).size).fold(1, u8::saturating_add),
            indexed: false,
            inferred: false,
        };
        self.push(Form::App(functor, args), traits)
    }

    fn hide(&mut self, functor: Functor, args: Args) -> Term {
        let value = self.var(Origin::Hidden(self.hidden.len() as u32));
        self.has_hidden_arguments |= !args.is_empty();
        self.traits[value.0 as usize].has_unknown = args.iter().any(|&arg| self.traits(arg).has_unknown);
        self.mark_indexed(&args);
        self.hidden.push(Hidden { functor, args, value, calls: None });
        value
    }

    pub(super) fn mark_indexed(&mut self, terms: &[Term]) {
        let mut pending = Args::from_slice(terms);
        while let Some(term) = pending.pop() {
            let term = self.settled(term);
            let traits = &mut self.traits[term.0 as usize];
            if traits.has_vars && !std::mem::replace(&mut traits.indexed, true) {
                pending.extend_from_slice(self.args(term));
            }
        }
    }

    /// A term for each variable of `scheme`. `unstated` names those that are not free to be any type.
    pub(super) fn variables_of(&mut self, scheme: &Scheme<'e>, unstated: &[String]) -> Args {
        let unstated: rustc_hash::FxHashSet<&str> = unstated.iter().map(String::as_str).collect();
        let origin = |name| if unstated.contains(name) { Origin::Unstated(name) } else { Origin::Free(name) };
        scheme.vars.iter().map(|&name| self.var(origin(name))).collect()
    }

    pub fn fresh_variables(&mut self, count: u32) -> Args {
        (0..count).map(|_| self.var(Origin::Local)).collect()
    }

    /// An `unknown` as written.
    pub fn anything(&mut self) -> Term {
        let anything = self.learnt.anything.unwrap_or_else(|| self.var(Origin::Unknown));
        *self.learnt.anything.insert(anything)
    }

    /// `ty` with `vars` for its variables.
    pub fn term_of(&mut self, ty: TypeId, vars: &[Term]) -> Term {
        self.instantiate(ty, vars, &mut FxHashMap::default())
    }

    pub(super) fn union_of(&mut self, members: impl IntoIterator<Item = Term>) -> Term {
        self.connect(Functor::Union, members)
    }

    pub(super) fn intersection_of(&mut self, members: impl IntoIterator<Item = Term>) -> Term {
        self.connect(Functor::Intersection, members)
    }

    fn connect(&mut self, functor: fn(u32) -> Functor, members: impl IntoIterator<Item = Term>) -> Term {
        let mut members: Args = members.into_iter().collect();
        if members.len() > 1 {
            let mut seen = rustc_hash::FxHashSet::default();
            members.retain(|member| seen.insert(*member));
        }
        if let [only] = members[..] { only } else { self.apply(functor(members.len() as u32), members) }
    }

    /// `ty` with `vars` for its variables. `done` keeps shared parts shared.
    pub(super) fn instantiate(&mut self, ty: TypeId, vars: &[Term], done: &mut FxHashMap<TypeId, Term>) -> Term {
        let types = &self.env.types;
        self.work += 1;
        let shape = types.shape(ty);
        if let Shape::Var(index) = shape {
            return vars[*index as usize];
        }
        let is_closed = types.is_closed(ty);
        if let Some(&known) = if is_closed { self.closed.get(&ty) } else { done.get(&ty) } {
            return known;
        }
        let term = match shape {
            // Any term will do, since nothing is concluded any more.
            Shape::App(..) if self.is_full() => return Term(0),
            Shape::App(functor, args) => {
                let args = stack::grow(|| args.iter().map(|&arg| self.instantiate(arg, vars, done)).collect());
                self.apply(*functor, args)
            }
            _ => self.var(Origin::Unknown),
        };
        if is_closed { &mut self.closed } else { done }.insert(ty, term);
        term
    }
}
