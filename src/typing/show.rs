//! Terms as types that a person can read.

use super::{Env, Functor, Kind, Node, Origin, Term, Terms};
use crate::syntax::Type;

/// How many nodes of one type are shown. The rest is `...`.
const SHOWN_NODES: usize = 60;

impl Env<'_> {
    /// `functor(args)` as the request would write it.
    pub fn type_of(&self, functor: Functor, mut args: Vec<Type>) -> Type {
        let mut last = || Box::new(args.pop().unwrap_or(Type::Unknown));
        match functor {
            Functor::Function => {
                let to = last();
                Type::Function { from: last(), to }
            }
            Functor::Array(length) => Type::Array { item: last(), length },
            Functor::Tuple(_) => Type::Tuple { items: args },
            Functor::Skolem(number) => Type::var(format!("any{}", number + 1)),
            Functor::Identity(decl) => Type::named(self[decl].name, Vec::new()),
            Functor::Declared(decl) => {
                args.truncate(self[decl].params.len());
                Type::named(self[decl].name, args)
            }
        }
    }
}

/// The `number`th of a, b, ..., z, a1, b1, ...
pub fn variable_name(number: usize) -> String {
    let letter = char::from(b'a' + (number % 26) as u8);
    if number < 26 { letter.into() } else { format!("{letter}{}", number / 26) }
}

/// Shows several terms with one naming of their variables.
pub struct Printer<'t, 'e> {
    terms: &'t Terms<'e>,
    unnamed: Vec<Term>,
    /// The bound variables on the way down. Meeting one again closes a cycle.
    open: Vec<Term>,
    room: usize,
}

impl<'e> Terms<'e> {
    pub fn printer(&self) -> Printer<'_, 'e> {
        Printer { terms: self, unnamed: Vec::new(), open: Vec::new(), room: 0 }
    }

    /// The equations on hidden, unstated and recursive types that the current bindings amount to.
    pub fn assumptions(&mut self) -> Vec<String> {
        const LISTED: usize = 100;
        let mut assumed: Vec<Term> = Vec::new();
        // A cycle is named after a variable of the request, if one is on it.
        let mut bound = self.trail.clone();
        bound.sort_by_key(|&var| matches!(self.node(var), Node::Var(Origin::Local)));
        for var in bound {
            let counts = match self.node(var) {
                Node::Var(Origin::Hidden(_) | Origin::Unstated(_)) => true,
                _ => self.closes_cycle(var, &assumed),
            };
            assumed.extend(counts.then_some(var));
            if assumed.len() == LISTED {
                break;
            }
        }
        let mut printer = self.printer();
        let mut equations: Vec<String> = assumed.into_iter().map(|var| printer.binding(var)).collect();
        equations.dedup();
        equations
    }

    /// Whether `var` occurs in its own value, on a cycle that passes none of `named`.
    fn closes_cycle(&mut self, var: Term, named: &[Term]) -> bool {
        if self.env.semantics != crate::syntax::Semantics::Cyclic {
            return false;
        }
        let mut seen: rustc_hash::FxHashSet<Term> = named.iter().copied().collect();
        let mut pending = vec![self.links[var.0 as usize]];
        while let Some(term) = pending.pop() {
            self.work += 1;
            if term == var {
                return true;
            }
            if self.traits(term).has_vars && seen.insert(term) {
                pending.extend(self.args(term).iter().copied().chain([self.links[term.0 as usize]]));
            }
        }
        false
    }

    /// Whether an equation binds a type that the request does not state.
    pub fn binds_unstated(&self) -> bool {
        self.trail.iter().any(|&var| matches!(self.node(var), Node::Var(Origin::Unstated(_))))
    }
}

impl Printer<'_, '_> {
    pub fn show(&mut self, term: Term) -> Type {
        self.room = SHOWN_NODES;
        self.term(term)
    }

    fn binding(&mut self, var: Term) -> String {
        self.room = SHOWN_NODES;
        let name = self.variable(var);
        self.open.push(var);
        let value = self.show(self.terms.links[var.0 as usize]);
        self.open.clear();
        format!("{name} = {value}")
    }

    fn term(&mut self, mut term: Term) -> Type {
        let (terms, depth) = (self.terms, self.open.len());
        if self.room == 0 {
            return Type::named("...", Vec::new());
        }
        self.room -= 1;
        while terms.links[term.0 as usize] != term && !self.open.contains(&term) {
            self.open.push(term);
            term = terms.links[term.0 as usize];
        }
        let shown = match terms.node(term) {
            Node::Var(_) => self.variable(term),
            Node::App(functor, args) => terms.env.type_of(*functor, self.each(args)),
        };
        self.open.truncate(depth);
        shown
    }

    fn each(&mut self, terms: &[Term]) -> Vec<Type> {
        terms.iter().take(SHOWN_NODES).map(|&term| self.term(term)).collect()
    }

    fn variable(&mut self, var: Term) -> Type {
        let terms = self.terms;
        match *terms.node(var) {
            Node::Var(Origin::Hidden(index)) => {
                let fact = &terms.hidden[index as usize];
                let decl = &terms.env[fact.decl];
                Type::named(
                    decl.name,
                    if matches!(decl.kind, Kind::Abstract(_)) { self.each(&fact.args) } else { Vec::new() },
                )
            }
            Node::Var(Origin::Unstated("")) => Type::named("unknown", Vec::new()),
            Node::Var(Origin::Free(name) | Origin::Unstated(name)) if !name.is_empty() => Type::var(name),
            _ => {
                let number = self.unnamed.iter().position(|&known| known == var).unwrap_or_else(|| {
                    self.unnamed.push(var);
                    self.unnamed.len() - 1
                });
                Type::var(format!("_{}", variable_name(number)))
            }
        }
    }
}
