//! The types of one match, as terms whose variables can be bound and unbound.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{DeclId, Ease, Env, Functor, Kind, Scheme, Shape, TypeId};
use crate::stack;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(pub(super) u32);

pub type Args = SmallVec<[Term; 4]>;

/// What a variable stands for. When two meet, the one listed first is bound, so that the more
/// telling one stays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin<'e> {
    /// A constructor's own variable.
    Local,
    /// A variable of the scrutinee, which may stand for any type.
    Free(&'e str),
    /// Some one type that the request does not state.
    Unstated(&'e str),
    /// An abstract type or the identity of a re-export, by its index in [`Terms::hidden`].
    Hidden(u32),
}

#[derive(Clone, Debug)]
pub enum Node<'e> {
    Var(Origin<'e>),
    App(Functor, Args),
}

/// What is known of a term whatever its variables are bound to.
#[derive(Clone, Copy, Debug)]
pub struct Traits {
    pub ease: Ease,
    pub has_vars: bool,
    /// Its size as a tree, up to 255.
    pub size: u8,
    /// Whether it is an argument, or part of one, of a type whose constructors can refine it.
    pub indexed: bool,
    /// Whether it is a variable that pattern inference has bound for good.
    pub inferred: bool,
}

/// `decl(args) = value`, for a type whose definition is hidden. It is a variable and not a functor,
/// because it may equal any type.
#[derive(Clone, Debug)]
pub struct Hidden {
    pub decl: DeclId,
    pub args: Args,
    pub value: Term,
}

pub struct Terms<'e> {
    pub env: &'e Env<'e>,
    pub hidden: Vec<Hidden>,
    /// The nodes visited so far, which callers charge to their budget.
    pub work: u64,
    pub(super) nodes: Vec<Node<'e>>,
    pub(super) traits: Vec<Traits>,
    /// What each variable is bound to. An unbound one points at itself.
    pub(super) links: Vec<Term>,
    /// The bound variables, oldest first.
    pub(super) trail: Vec<Term>,
    /// Whether some hidden type has arguments, which can tie any two equations together.
    pub has_hidden_arguments: bool,
    shared: FxHashMap<(Functor, Args), Term>,
    closed: FxHashMap<TypeId, Term>,
    pub(super) unknown_fields: FxHashMap<(TypeId, Args), Term>,
    pub(super) marks: super::walk::Marks,
}

impl<'e> Terms<'e> {
    pub fn new(env: &'e Env<'e>) -> Self {
        let (hidden, nodes, traits, links, trail, shared, closed, unknown_fields, marks) = Default::default();
        Self {
            env,
            hidden,
            work: 0,
            nodes,
            traits,
            links,
            trail,
            has_hidden_arguments: false,
            shared,
            closed,
            unknown_fields,
            marks,
        }
    }

    pub fn node(&self, term: Term) -> &Node<'e> {
        &self.nodes[term.0 as usize]
    }

    pub fn traits(&self, term: Term) -> Traits {
        self.traits[term.0 as usize]
    }

    /// Follows bindings, to an application or an unbound variable.
    pub fn resolve(&self, mut term: Term) -> Term {
        while self.links[term.0 as usize] != term {
            term = self.links[term.0 as usize];
        }
        term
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
        if let Node::App(functor, _) = self.node(term) { Some(*functor) } else { None }
    }

    pub fn args(&self, term: Term) -> &[Term] {
        if let Node::App(_, args) = self.node(term) { args } else { &[] }
    }

    fn push(&mut self, node: Node<'e>, traits: Traits) -> Term {
        let term = Term(self.nodes.len() as u32);
        self.nodes.push(node);
        self.traits.push(traits);
        self.links.push(term);
        self.work += 4;
        term
    }

    pub fn var(&mut self, origin: Origin<'e>) -> Term {
        let traits = Traits { ease: Ease::IfUnconstrained, has_vars: true, size: 1, indexed: false, inferred: false };
        self.push(Node::Var(origin), traits)
    }

    /// `functor(args)`. Equal applications are one term.
    pub fn apply(&mut self, functor: Functor, args: Args) -> Term {
        let key = (functor, args);
        self.work += 1 + key.1.len() as u64;
        if let Some(&known) = self.shared.get(&key) {
            return known;
        }
        let mut args = key.1.clone();
        let term = match functor {
            Functor::Declared(decl) if matches!(self.env[decl].kind, Kind::Abstract(_)) => self.hide(decl, args),
            Functor::Identity(decl) if self.env[decl].data().is_some_and(|data| data.may_alias) => {
                self.hide(decl, args)
            }
            Functor::Declared(decl) => {
                if self.env[decl].refines {
                    self.mark_indexed(&args);
                }
                if self.env[decl].lookalike.is_some() {
                    args.push(self.apply(Functor::Identity(decl), Args::new()));
                }
                self.application(functor, args)
            }
            _ => self.application(functor, args),
        };
        self.shared.insert(key, term);
        term
    }

    fn application(&mut self, functor: Functor, args: Args) -> Term {
        let (own, needed) = self.env.ease_of(functor);
        let traits = Traits {
            ease: needed.map(|position| self.traits(args[position]).ease).fold(own, Ease::max),
            has_vars: args.iter().any(|&arg| self.traits(arg).has_vars),
            size: args.iter().map(|&arg| self.traits(arg).size).fold(1, u8::saturating_add),
            indexed: false,
            inferred: false,
        };
        self.push(Node::App(functor, args), traits)
    }

    fn hide(&mut self, decl: DeclId, args: Args) -> Term {
        let value = self.var(Origin::Hidden(self.hidden.len() as u32));
        self.has_hidden_arguments |= !args.is_empty();
        self.mark_indexed(&args);
        self.hidden.push(Hidden { decl, args, value });
        value
    }

    pub(super) fn mark_indexed(&mut self, terms: &[Term]) {
        let mut pending = Args::from_slice(terms);
        while let Some(term) = pending.pop() {
            let traits = &mut self.traits[term.0 as usize];
            if traits.has_vars && !std::mem::replace(&mut traits.indexed, true) {
                pending.extend_from_slice(self.args(term));
            }
        }
    }

    /// The type of a scrutinee or goal. `unstated` names the variables that are not free to be any type.
    pub fn scheme(&mut self, scheme: &Scheme<'e>, unstated: &[String]) -> Term {
        let unstated: rustc_hash::FxHashSet<&str> = unstated.iter().map(String::as_str).collect();
        let origin = |name| if unstated.contains(name) { Origin::Unstated(name) } else { Origin::Free(name) };
        let vars: Args = scheme.vars.iter().map(|&name| self.var(origin(name))).collect();
        self.instantiate(scheme.ty, &vars, &mut FxHashMap::default())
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
            Shape::App(functor, args) => {
                let args = stack::grow(|| args.iter().map(|&arg| self.instantiate(arg, vars, done)).collect());
                self.apply(*functor, args)
            }
            _ => self.var(Origin::Unstated("")),
        };
        if is_closed { &mut self.closed } else { done }.insert(ty, term);
        term
    }
}
