//! From the solver's proofs to a value.
//!
//! A proof names only clauses. Replaying it with Rust's own unifier checks it, and leaves the
//! bindings from which the witness's assumptions are read.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Limit;
use super::oracle::Solved;
use crate::horn::Clause;
use crate::prolog::{Answer, Proof};
use crate::stack;
use crate::typing::{Ease, Functor, Head, Instance, Kind, Node, Origin, Sketch, Term, Terms};

/// How many nodes a witness may spend below its wildcards. Beyond that it says `_`.
const MAX_NODES: usize = 2_000;

#[derive(Clone, Debug)]
pub struct Witness {
    pub value: Sketch,
    pub assumes: Vec<String>,
    /// Whether `assumes` holds an equation, and not only undeclared constructors.
    pub assumes_equation: bool,
    /// Whether it needs an equation on a type that the request does not state.
    pub binds_unstated: bool,
    /// Whether it needs such a type to have a value.
    pub inhabits_unstated: bool,
}

type Derivations = FxHashMap<Term, Derivation>;

enum Derivation {
    Unconstrained,
    Cycle,
    Built(Head, Instance, Derivations),
}

/// Checked proofs, from which a value of each goal can be drawn.
pub struct Evidence {
    derivations: Derivations,
    drawing: Drawing,
    /// Set when the value must be of a type other than the one that its patterns test for.
    pub contradicts_patterns: bool,
}

struct Drawing {
    room: usize,
    inhabits_unstated: bool,
}

impl Evidence {
    /// Binds what the proofs bind. The caller undoes that.
    pub fn replay(terms: &mut Terms<'_>, proofs: &[(Vec<Term>, Arc<Solved>)]) -> Result<Self, Limit> {
        let mut derivations = Derivations::default();
        for (goals, solved) in proofs {
            let Answer::Inhabited(proofs) = &solved.reply.answer else { return Err(Limit::Engine) };
            derivations.extend(replay_all(terms, goals, proofs, solved, &mut Vec::new()).ok_or(Limit::Engine)?);
        }
        let drawing = Drawing { room: MAX_NODES, inhabits_unstated: false };
        if skolem_escapes(terms) {
            Err(Limit::Forall)
        } else {
            Ok(Self { derivations, drawing, contradicts_patterns: false })
        }
    }

    /// A value of `ty`, which must be one of the conjuncts that were decided.
    pub fn value(&mut self, terms: &mut Terms<'_>, ty: Term) -> Sketch {
        draw(terms, ty, &self.derivations, &mut self.drawing)
    }

    /// `value`, with what the current bindings assume.
    pub fn witness(self, terms: &mut Terms<'_>, value: Sketch) -> Witness {
        let binds_unstated = self.contradicts_patterns || terms.binds_unstated();
        let assumes = terms.assumptions();
        Witness {
            value,
            assumes_equation: !assumes.is_empty(),
            assumes,
            binds_unstated,
            inhabits_unstated: self.drawing.inhabits_unstated,
        }
    }
}

fn replay_all(
    terms: &mut Terms<'_>,
    goals: &[Term],
    proofs: &[Proof],
    solved: &Solved,
    above: &mut Vec<Term>,
) -> Option<Derivations> {
    let replayed =
        goals.iter().zip(proofs).map(|(&goal, proof)| Some((goal, replay(terms, goal, proof, solved, above)?)));
    replayed.collect::<Option<_>>().filter(|_| goals.len() == proofs.len())
}

fn replay(
    terms: &mut Terms<'_>,
    goal: Term,
    proof: &Proof,
    solved: &Solved,
    above: &mut Vec<Term>,
) -> Option<Derivation> {
    match proof {
        Proof::Any => Some(Derivation::Unconstrained),
        Proof::Cycle(distance) => {
            terms.unify(goal, *above.get(above.len().checked_sub(*distance)?)?).then_some(Derivation::Cycle)
        }
        Proof::Clause(number, proofs) => {
            let head = solved.clauses.get(*number)?.first()?;
            let clause = Clause::new(terms, head);
            let premises = clause.premises(terms);
            terms.unify(goal, clause.conclusion).then_some(())?;
            above.push(goal);
            let below = stack::grow(|| replay_all(terms, &premises, proofs, solved, above));
            above.pop();
            Some(Derivation::Built(head.clone(), clause.instance, below?))
        }
    }
}

/// Whether a type from outside a `forall` was made equal to one of its variables.
fn skolem_escapes(terms: &mut Terms<'_>) -> bool {
    let outer: Vec<Term> =
        terms.bound().iter().copied().filter(|&var| !matches!(terms.node(var), Node::Var(Origin::Local))).collect();
    let mut escapes = false;
    terms.visit(&outer, Terms::resolve, |_, node| escapes |= matches!(node, Node::App(Functor::Skolem(_), _)));
    escapes
}

fn draw(terms: &mut Terms<'_>, ty: Term, derivations: &Derivations, drawing: &mut Drawing) -> Sketch {
    if drawing.room == 0 {
        return Sketch::Any;
    }
    // A goal may have been bound further since it was posed, so each link of the chain is tried.
    let derivation =
        std::iter::successors(Some(ty), |&link| terms.binding(link)).find_map(|link| derivations.get(&link));
    let ty = terms.resolve(ty);
    drawing.inhabits_unstated |= matches!(terms.node(ty), Node::Var(Origin::Unstated(_)));
    let (head, instance, derivations) = match derivation {
        Some(Derivation::Cycle) => return Sketch::Any,
        Some(Derivation::Built(head, instance, below)) => (head.clone(), instance.clone(), below),
        _ => match plain_head(terms, ty) {
            Some(head) => (head.clone(), terms.instance(&head, ty), derivations),
            None => return Sketch::Any,
        },
    };
    let parts = &instance.parts[..head.arity(terms.env)];
    drawing.room = drawing.room.saturating_sub(parts.len().max(1));
    let part =
        |part: &crate::typing::Part| if part.strict { draw(terms, part.ty, derivations, drawing) } else { Sketch::Any };
    Sketch::Built(head, stack::grow(|| parts.iter().map(part).collect()))
}

/// The head of a value that no search was needed for, where a pattern can show one.
fn plain_head(terms: &mut Terms<'_>, ty: Term) -> Option<Head> {
    let env = terms.env;
    match terms.functor(ty)? {
        Functor::Tuple(arity) => Some(Head::Tuple(arity)),
        Functor::Array(fixed) => Some(Head::smallest_array(fixed)),
        Functor::Declared(decl) => match (&env[decl].kind, env[decl].name) {
            (Kind::Data(_), _) if terms.ease(ty) != Ease::Unsure => {
                Some(Head::Constructor(decl, env[decl].recipe.as_ref()?.ctor?))
            }
            (Kind::Integer(integers), _) => {
                let example = integers.example(crate::typing::Integers::UNBOUNDED);
                Some(Head::Integers(decl, Box::new((example, example))))
            }
            (Kind::Opaque, "string") => Some(Head::String(decl, "".into())),
            (Kind::Opaque, "float") => Some(Head::Float(decl, 0.0)),
            _ => None,
        },
        _ => None,
    }
}
