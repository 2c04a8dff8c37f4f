//! Types the patterns of one match, from left to right, with the equations of their constructors.

use super::resolve::{self, Misfit};
use super::{Checkpoint, Env, Functor, Head, Node, Origin, Scheme, Sketch, Term, Terms};
use crate::syntax::{Code, Faults, Match, NamedPatterns, Path, Pattern, Slot, quoted, suggestion};

/// How many nodes of types the patterns of one match may visit.
const MAX_WORK: u64 = 20_000_000;

/// How many newtypes a bang is pushed through. A recursive one would never end.
const MAX_NEWTYPES: usize = 64;

/// A typed pattern.
#[derive(Debug)]
pub enum Pat {
    Any,
    /// The parts that are not wildcards, each with its position, in order.
    Test(Head, Vec<(u32, Pat)>),
    /// The alternatives, each with its index in [`TypedMatch::alternatives`].
    Or(Vec<(u32, Pat)>),
    Force(Box<Pat>),
}

impl Pat {
    pub fn sketch(&self, env: &Env<'_>) -> Sketch {
        match self {
            Self::Any => Sketch::Any,
            Self::Or(alternatives) => Sketch::Or(alternatives.iter().map(|(_, pattern)| pattern.sketch(env)).collect()),
            Self::Force(inner) => Sketch::Force(Box::new(inner.sketch(env))),
            Self::Test(head, tested) => {
                let mut parts = vec![Sketch::Any; head.arity(env)];
                tested.iter().for_each(|(position, part)| parts[*position as usize] = part.sketch(env));
                Sketch::Built(head.clone(), parts)
            }
        }
    }

    /// Calls `visit` on each or-alternative, with its index.
    pub fn for_each_alternative<'p>(&'p self, visit: &mut impl FnMut(u32, &'p Self)) {
        match self {
            Self::Any => {}
            Self::Force(inner) => inner.for_each_alternative(visit),
            Self::Test(_, parts) => parts.iter().for_each(|(_, part)| part.for_each_alternative(visit)),
            Self::Or(alternatives) => alternatives.iter().for_each(|(id, alternative)| {
                visit(*id, alternative);
                alternative.for_each_alternative(visit);
            }),
        }
    }
}

#[derive(Debug)]
pub struct TypedArm {
    pub pattern: Pat,
    pub guard: bool,
    pub refutation: bool,
    /// Its part of [`TypedMatch::alternatives`].
    pub alternatives: std::ops::Range<u32>,
}

#[derive(Debug)]
pub struct Alternative<'e> {
    pub source: &'e Pattern,
    /// The alternative that this one is inside.
    pub within: Option<u32>,
}

pub struct TypedMatch<'e> {
    pub scrutinee: Term,
    pub arms: Vec<TypedArm>,
    pub alternatives: Vec<Alternative<'e>>,
}

/// Types `source`, which stands at `path`. `unstated` is as for [`Terms::scheme`].
pub fn check_match<'e>(
    env: &'e Env<'e>,
    source: &'e Match,
    scheme: &Scheme<'e>,
    unstated: &[String],
    path: &Path<'_>,
) -> (Terms<'e>, Result<TypedMatch<'e>, Faults>) {
    let mut infers_unstated = true;
    loop {
        let mut terms = Terms::new(env);
        let scrutinee = terms.scheme(scheme, unstated);
        let mut checker = Checker { terms, infers_unstated, ..Checker::new(env) };
        let arms = source
            .arms
            .iter()
            .enumerate()
            .map(|(index, arm)| checker.arm(arm, scrutinee, &path.item("arms", index)))
            .collect();
        if checker.inference_failed && std::mem::replace(&mut infers_unstated, false) {
            continue;
        }
        if checker.terms.work > MAX_WORK {
            checker
                .faults
                .add(Code::TooDeep, path, || format!("typing this match passes the limit of {MAX_WORK} type nodes"));
        }
        return (checker.terms, checker.faults.or(TypedMatch { scrutinee, arms, alternatives: checker.alternatives }));
    }
}

struct Checker<'e> {
    terms: Terms<'e>,
    faults: Faults,
    alternatives: Vec<Alternative<'e>>,
    within: Option<u32>,
    /// Whether a constructor to the left had an equation.
    refined: bool,
    /// Whether the bindings so far are doubtful: an equation failed, or held for one alternative only.
    doubtful: bool,
    /// Whether a pattern at an `unknown` tells its type for all arms. That is wrong for a column whose
    /// type varies with a GADT tag, which shows as a clash between arms.
    infers_unstated: bool,
    inference_failed: bool,
}

impl<'e> Checker<'e> {
    fn new(env: &'e Env<'e>) -> Self {
        let (faults, alternatives, within, refined, doubtful, infers_unstated, inference_failed) = Default::default();
        Self {
            terms: Terms::new(env),
            faults,
            alternatives,
            within,
            refined,
            doubtful,
            infers_unstated,
            inference_failed,
        }
    }

    fn arm(&mut self, arm: &'e crate::syntax::Arm, scrutinee: Term, path: &Path<'_>) -> TypedArm {
        if arm.guard && arm.refutation {
            self.faults.add(Code::InvalidValue, &path.key("guard"), || "a refutation arm cannot have a guard".into());
        }
        (self.refined, self.doubtful) = (false, false);
        let first = self.alternatives.len() as u32;
        let pattern = self.pattern(&arm.pattern, scrutinee, &path.key("pattern"));
        self.terms.undo(Checkpoint::START);
        TypedArm {
            pattern,
            guard: arm.guard,
            refutation: arm.refutation,
            alternatives: first..self.alternatives.len() as u32,
        }
    }

    fn pattern(&mut self, pattern: &'e Pattern, ty: Term, path: &Path<'_>) -> Pat {
        match pattern {
            Pattern::Any { .. } => Pat::Any,
            _ if self.terms.work > MAX_WORK || self.faults.is_full() => Pat::Any,
            Pattern::Or { alternatives } => self.alternatives(alternatives, ty, path),
            Pattern::Force { pattern } => {
                let inner = self.pattern(pattern, ty, &path.key("pattern"));
                self.force(inner, ty, MAX_NEWTYPES)
            }
            _ => self.head(pattern, ty, path).map_or(Pat::Any, |head| self.test(pattern, head, ty, path)),
        }
    }

    fn alternatives(&mut self, alternatives: &'e [Pattern], ty: Term, path: &Path<'_>) -> Pat {
        if alternatives.is_empty() {
            self.faults
                .add(Code::InvalidValue, &path.key("alternatives"), || "an or-pattern needs an alternative".into());
        }
        let (before, within, doubtful) = (self.terms.checkpoint(), self.within, self.doubtful);
        let typed = alternatives.iter().enumerate().map(|(index, source)| {
            self.terms.undo(before);
            let id = self.alternatives.len() as u32;
            self.alternatives.push(Alternative { source, within });
            (self.within, self.doubtful) = (Some(id), doubtful);
            (id, self.pattern(source, ty, &path.item("alternatives", index)))
        });
        let typed = typed.collect();
        self.within = within;
        // The last alternative's equations stay, as a hint for the patterns to the right.
        self.doubtful |= self.terms.checkpoint() != before;
        Pat::Or(typed)
    }

    /// Forcing a newtype forces its field.
    fn force(&mut self, inner: Pat, ty: Term, newtypes_left: usize) -> Pat {
        let (env, ty) = (self.terms.env, self.terms.resolve(ty));
        let newtype = match self.terms.functor(ty) {
            Some(Functor::Declared(decl)) if env[decl].data().is_some_and(|data| data.newtype) => decl,
            _ => return Pat::Force(Box::new(inner)),
        };
        let field = match inner {
            Pat::Or(alternatives) => {
                return Pat::Or(
                    alternatives.into_iter().map(|(id, pat)| (id, self.force(pat, ty, newtypes_left))).collect(),
                );
            }
            Pat::Any if newtypes_left > 0 => Pat::Any,
            Pat::Test(_, mut parts) if newtypes_left > 0 => parts.pop().map_or(Pat::Any, |(_, field)| field),
            other => return Pat::Force(Box::new(other)),
        };
        let head = Head::Constructor(newtype, 0);
        let field_type = self.terms.instance(&head, ty).parts[0].ty;
        Pat::Test(head, vec![(0, self.force(field, field_type, newtypes_left - 1))])
    }

    fn head(&mut self, pattern: &Pattern, ty: Term, path: &Path<'_>) -> Option<Head> {
        let (env, resolved) = (self.terms.env, self.terms.resolve(ty));
        let is_abstract = matches!(self.terms.node(resolved), Node::Var(Origin::Hidden(_))) && !self.refined;
        let expected = self.terms.functor(resolved).filter(|functor| !matches!(functor, Functor::Skolem(_)));
        let mut head = if is_abstract { Err(Misfit::OtherType) } else { resolve::head(env, pattern, expected) };
        if head.is_err() && self.doubtful && self.terms.settled(ty) != resolved {
            head = resolve::head(env, pattern, None).or(head);
        }
        match head {
            Ok(head) => return Some(head),
            Err(Misfit::Fault(code, message)) => self.faults.add(code, path, || message),
            Err(Misfit::OtherType) => self.faults.add(Code::TypeMismatch, path, || {
                let expected = self.terms.printer().show(ty).to_string();
                format!("{} does not fit type {}", resolve::describe(pattern), quoted(&expected))
            }),
        }
        self.inference_failed |= self.refined && self.terms.traits(ty).inferred;
        None
    }

    /// A program is taken to be well typed, so a pattern at a type that nothing can refine tells that type.
    fn infer(&mut self, ty: Term, functor: Functor) {
        let origin = match *self.terms.node(ty) {
            _ if self.terms.traits(ty).indexed => return,
            Node::Var(Origin::Free(_)) => Origin::Free(""),
            Node::Var(Origin::Unstated(_)) if self.infers_unstated => Origin::Unstated(""),
            _ => return,
        };
        let general = self.terms.general(functor, origin);
        self.terms.infer(ty, general);
    }

    fn test(&mut self, pattern: &'e Pattern, head: Head, ty: Term, path: &Path<'_>) -> Pat {
        self.infer(self.terms.resolve(ty), head.functor());
        let ty = self.terms.resolve(ty);
        let instance = self.terms.instance(&head, ty);
        if let Some(equation) = instance.equation {
            self.refined = true;
            // An impossible index is no fault: coverage will find the arm unreachable.
            self.doubtful |= !self.terms.unify(ty, equation);
        }
        let mut parts = Vec::new();
        let mut check = |checker: &mut Self, position: usize, slot, part| match checker.pattern(
            part,
            instance.parts[position].ty,
            &path.slot(slot),
        ) {
            Pat::Any => {}
            typed => parts.push((position as u32, typed)),
        };
        match pattern {
            Pattern::Constructor { args, fields: Some(_), .. } if !args.is_empty() => {
                self.faults.add(Code::InvalidValue, path, || "give `args` or `fields`, not both".into());
            }
            Pattern::Record { fields, .. } | Pattern::Constructor { fields: Some(fields), .. } => {
                for (position, name, part) in self.in_declared_order(fields, &head, path) {
                    check(self, position, Slot::Field(name), part);
                }
            }
            Pattern::Constructor { name, args, .. } if args.len() != instance.parts.len() => {
                self.faults.add(Code::WrongArity, path, || {
                    format!(
                        "constructor {} takes {} argument(s), but has {} here",
                        quoted(name),
                        instance.parts.len(),
                        args.len()
                    )
                });
            }
            _ => pattern.parts().enumerate().for_each(|(position, (slot, part))| check(self, position, slot, part)),
        }
        Pat::Test(head, parts)
    }

    /// JSON gives an object's keys no order, so the declaration's order is the one that counts.
    fn in_declared_order(
        &mut self,
        fields: &'e NamedPatterns,
        head: &Head,
        path: &Path<'_>,
    ) -> Vec<(usize, &'e str, &'e Pattern)> {
        let Head::Constructor(decl, index) = *head else { return Vec::new() };
        let (env, mut found) = (self.terms.env, Vec::with_capacity(fields.len()));
        let ctor = env.ctor(decl, index);
        for (name, part) in fields {
            match ctor.field_names.get(name.as_str()) {
                Some(&position) => found.push((position as usize, name.as_str(), part)),
                None => self.faults.add(Code::UnknownField, &path.slot(Slot::Field(name)), || {
                    let owner = if ctor.name.is_empty() { env[decl].name } else { ctor.name };
                    format!(
                        "{} has no field {}{}",
                        quoted(owner),
                        quoted(name),
                        suggestion(name, ctor.field_names.keys().copied())
                    )
                }),
            }
        }
        found.sort_unstable_by_key(|(position, ..)| *position);
        found
    }
}
