//! Types patterns, from left to right, with the equations of their constructors.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::resolve::{self, Misfit};
use super::typed::{Alternative, Pat, TypedArm, TypedView};
use super::{Args, Env, Form, Functor, Head, Instance, Origin, Scheme, Term, Terms, View};
use crate::syntax::{Code, Fault, Faults, NamedPatterns, Path, Pattern, Slot, Type, quoted, suggestion};

/// How many nodes of types the patterns of one match may visit.
pub const MAX_WORK: u64 = 20_000_000;

/// How many newtypes a bang is pushed through. A recursive one would never end.
pub const MAX_NEWTYPES: usize = 64;

/// What a pattern tells of a variable of the scrutinee that is no index.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Inference {
    /// A program is taken to be well typed, so the variable is the pattern's type.
    ForAllValues,
    /// A type that is not stated may be, or hold, the index of a GADT. Any variable may then vary with its tag.
    None,
}

pub struct PatternTyper<'t, 'e> {
    pub terms: Terms<'e>,
    pub faults: Faults,
    scheme: &'t Scheme<'e>,
    /// The terms of its variables.
    pub vars: Args,
    inference: Inference,
    pub alternatives: Vec<Alternative<'e>>,
    within: Option<u32>,
    /// Whether an or-alternative here may be reported as unused.
    pub reports_alternatives: bool,
    /// The patterns that lints may point at, if those are wanted.
    pub noted: Option<Vec<&'e Pattern>>,
    /// Whether a pattern has shown that no variable may be inferred.
    pub doubts_inference: bool,
    pub looks_into_forall: bool,
    /// Whether the place at hand is at or below a set type.
    pub is_tested: bool,
    /// Whether the patterns are a `complete` set's, which must fit whatever its variables stand for.
    pub is_set: bool,
    /// Whether some view stands where equations are in force.
    pub has_refined_views: bool,
    pub arm: ArmSoFar,
}

/// What the patterns to the left have shown.
#[derive(Clone, Default)]
pub struct ArmSoFar {
    /// Whether a constructor had an equation.
    is_refined: bool,
    has_gadt: bool,
    /// The fault of a pattern at an abstract type, which a GADT constructor further on may excuse.
    unless_gadt: Option<Fault>,
    /// Whether the bindings are doubtful: an equation failed, or held for one alternative only.
    pub is_doubtful: bool,
    has_clash: bool,
    /// Whether a pattern stood at a type that only equations tell, and whether one such was a literal whose
    /// type they had not told for sure.
    tests_variable: bool,
    has_loose_literal: bool,
    /// The types that equations gave to variables, in any alternative.
    index_types: IndexSet<Functor, FxBuildHasher>,
}

impl<'t, 'e> PatternTyper<'t, 'e> {
    /// `unstated` names the variables of `scheme` that are not free to be any type.
    pub fn new(env: &'e Env<'e>, scheme: &'t Scheme<'e>, unstated: &[String], inference: Inference) -> Self {
        let mut terms = Terms::new(env);
        Self {
            vars: terms.variables_of(scheme, unstated),
            terms,
            faults: Faults::default(),
            scheme,
            inference,
            alternatives: Vec::new(),
            within: None,
            reports_alternatives: true,
            noted: None,
            doubts_inference: false,
            looks_into_forall: false,
            is_tested: false,
            is_set: false,
            has_refined_views: false,
            arm: ArmSoFar::default(),
        }
    }

    /// Types a pattern for the whole value, as an unguarded arm. Its equations stay.
    pub fn root(&mut self, source: &'e Pattern, ty: Term, path: &Path<'_>) -> TypedArm {
        let first = self.alternatives.len() as u32;
        let pattern = self.pattern(source, ty, path);
        let shown = &mut self.arm;
        self.doubts_inference |= shown.has_gadt && self.terms.has_unstated;
        self.faults.extend(shown.unless_gadt.take().filter(|_| !shown.has_gadt));
        TypedArm {
            pattern,
            guard: false,
            refutation: false,
            alternatives: first..self.alternatives.len() as u32,
            literal_types: shown.index_types.iter().copied().filter(|_| shown.has_loose_literal).collect(),
            has_clash: shown.has_clash,
        }
    }

    pub fn pattern(&mut self, pattern: &'e Pattern, ty: Term, path: &Path<'_>) -> Pat {
        let path = &path.at(pattern.span());
        let typed = match pattern {
            Pattern::Any { .. } => Pat::Any,
            _ if self.terms.work_so_far() > MAX_WORK || self.terms.is_full() || self.faults.is_full() => Pat::Any,
            Pattern::Or { alternatives, .. } => self.alternatives(alternatives, ty, path),
            Pattern::And { patterns, .. } => self.conjunction(patterns, ty, path),
            Pattern::Not { pattern, .. } => self.negation(pattern, ty, &path.key("pattern")),
            Pattern::View { name, ty, pattern, .. } => self.view(name, ty, pattern, &path.key("pattern")),
            Pattern::Force { pattern, .. } => {
                let inner = self.pattern(pattern, ty, &path.key("pattern"));
                self.force(inner, ty, MAX_NEWTYPES)
            }
            Pattern::Is { .. } => self.type_test(pattern, ty, path),
            _ if self.is_tested || self.terms.is_tested(ty) => self.at_tested_place(pattern, ty, path),
            _ => self.head(pattern, ty, path).map_or(Pat::Any, |head| {
                let instance = self.enter(&head, ty);
                self.test(pattern, head, &instance, path)
            }),
        };
        match (&mut self.noted, pattern) {
            (Some(noted), Pattern::Any { .. } | Pattern::Range { .. } | Pattern::FloatRange { .. })
                if self.reports_alternatives =>
            {
                noted.push(pattern);
                Pat::Noted(noted.len() as u32 - 1, Box::new(typed))
            }
            _ => typed,
        }
    }

    fn conjunction(&mut self, patterns: &'e [Pattern], mut ty: Term, path: &Path<'_>) -> Pat {
        let (was_tested, mut parts) = (self.is_tested, Vec::with_capacity(patterns.len()));
        for (index, source) in patterns.iter().enumerate() {
            parts.push(self.pattern(source, ty, &path.item("patterns", index)));
            if let Some(narrowed) = self.narrowed_by(source, ty) {
                (ty, self.is_tested) = (narrowed, true);
            }
        }
        self.is_tested = was_tested;
        Pat::And(parts)
    }

    /// The values that pass a `not` need not meet the equations inside it.
    fn negation(&mut self, pattern: &'e Pattern, ty: Term, path: &Path<'_>) -> Pat {
        let (before, doubts) = (self.terms.checkpoint(), (self.arm.has_clash, self.arm.is_doubtful));
        let reports = std::mem::replace(&mut self.reports_alternatives, false);
        let inner = self.pattern(pattern, ty, path);
        self.terms.undo(before);
        (self.reports_alternatives, (self.arm.has_clash, self.arm.is_doubtful)) = (reports, doubts);
        Pat::Not(Box::new(inner))
    }

    fn view(&mut self, name: &str, written: &Type, pattern: &'e Pattern, path: &Path<'_>) -> Pat {
        // A match that is set aside has no types of its own.
        let Some(&result) = self.scheme.views.get(written) else { return Pat::Any };
        let ty = self.terms.term_of(result, &self.vars);
        let equations = if self.arm.is_doubtful || self.is_set { Vec::new() } else { self.terms.latest_bindings() };
        self.has_refined_views |= !equations.is_empty();
        let (ty, was_tested) = (self.terms.open(ty), std::mem::replace(&mut self.is_tested, false));
        let inner = self.pattern(pattern, ty, path);
        self.is_tested = was_tested;
        let view = Arc::new(View { name: name.into(), result: written.clone() });
        Pat::View(Box::new(TypedView { view, result, equations }), Box::new(inner))
    }

    fn alternatives(&mut self, alternatives: &'e [Pattern], ty: Term, path: &Path<'_>) -> Pat {
        if alternatives.is_empty() {
            self.faults
                .add(Code::InvalidValue, &path.key("alternatives"), || "an or-pattern needs an alternative".into());
        }
        let (before, within, doubtful) = (self.terms.checkpoint(), self.within, self.arm.is_doubtful);
        let typed = alternatives.iter().enumerate().map(|(index, source)| {
            self.terms.undo(before);
            let id = self.reports_alternatives.then_some(self.alternatives.len() as u32);
            self.alternatives.extend(id.map(|_| Alternative { source, within }));
            (self.within, self.arm.is_doubtful) = (id, doubtful);
            (id, self.pattern(source, ty, &path.item("alternatives", index)))
        });
        let typed = typed.collect();
        self.within = within;
        // The last alternative's equations stay, as a hint for the patterns to the right.
        self.arm.is_doubtful |= self.terms.checkpoint() != before;
        Pat::Or(typed)
    }

    /// Forcing a newtype forces its field.
    pub fn force(&mut self, inner: Pat, ty: Term, newtypes_left: usize) -> Pat {
        let (env, ty) = (self.terms.env, self.terms.normal(ty));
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
            Pat::And(_) | Pat::Not(_) | Pat::View(..) | Pat::Noted(..) => {
                return Pat::And(vec![self.force(Pat::Any, ty, newtypes_left), inner]);
            }
            other => return Pat::Force(Box::new(other)),
        };
        let head = Head::Constructor(newtype, 0);
        let field_type = self.terms.instance(&head, ty).parts[0].ty;
        Pat::Test(head, vec![(0, self.force(field, field_type, newtypes_left - 1))])
    }

    fn head(&mut self, pattern: &Pattern, ty: Term, path: &Path<'_>) -> Option<Head> {
        let (env, resolved) = (self.terms.env, self.terms.normal(ty));
        if self.terms.is_full() {
            return None;
        }
        let hidden = self.terms.as_hidden(resolved).filter(|fact| fact.functor != Functor::Application);
        let is_any = self.is_set && matches!(self.terms.node(resolved), Form::Var(Origin::Free(_)));
        if (hidden.is_some() || is_any) && !self.arm.is_refined {
            self.arm.unless_gadt.get_or_insert_with(|| mismatch(&self.terms, pattern, ty, path));
        }
        let own = self.terms.functor(resolved);
        self.looks_into_forall |= own.is_some_and(|own| env.is_forall(own));
        let expected = own.filter(|&own| !matches!(own, Functor::Skolem(_)) && !env.is_forall(own));
        let mut head = self.resolve(pattern, expected)?;
        if head.is_err() && self.arm.is_doubtful && self.terms.settled(ty) != resolved {
            head = self.resolve(pattern, None)?.or(head);
        }
        self.or_fault(head, pattern, ty, path)
    }

    pub fn or_fault<T>(&mut self, found: Result<T, Misfit>, pattern: &Pattern, ty: Term, path: &Path<'_>) -> Option<T> {
        match found {
            Ok(found) => return Some(found),
            Err(Misfit::Fault(code, message)) => {
                self.faults.add(code, path, || message + &resolve::spelling_hint(self.terms.env, pattern));
            }
            Err(Misfit::OtherType) => self.faults.extend([mismatch(&self.terms, pattern, ty, path)]),
        }
        None
    }

    /// Gives `None` if the search would pass the limit on work.
    pub fn resolve(&mut self, pattern: &Pattern, expected: Option<Functor>) -> Option<Result<Head, Misfit>> {
        let work = resolve::search_work(self.terms.env, pattern, expected);
        self.terms.work += work.min(MAX_WORK + 1);
        (work <= MAX_WORK).then(|| resolve::head(self.terms.env, pattern, expected))
    }

    fn infer(&mut self, ty: Term, functor: Functor) {
        let origin = match *self.terms.node(ty) {
            _ if self.inference == Inference::None || self.terms.traits(ty).indexed => return,
            Form::Var(Origin::Free(_)) => Origin::Free(""),
            Form::Var(Origin::Unstated(_)) => Origin::Unstated(""),
            _ => return,
        };
        let general = self.terms.general(functor, origin);
        self.terms.infer(ty, general);
    }

    /// Gives the types of the parts of `head` at a place of type `written`, and applies its equation.
    fn enter(&mut self, head: &Head, written: Term) -> Instance {
        self.infer(self.terms.resolve(written), head.functor());
        let (env, ty) = (self.terms.env, self.terms.normal(written));
        let is_gadt = matches!(*head, Head::Constructor(decl, index) if env.ctor(decl, index).result.is_some());
        let is_variable = self.terms.functor(self.terms.settled(written)).is_none() && !self.terms.is_unknown(ty);
        let is_untold = self.terms.functor(ty).is_none();
        let is_loose = is_variable && head.is_literal() && (is_untold || self.arm.is_doubtful);
        let instance = self.terms.instance(head, ty);
        self.arm.has_gadt |= is_gadt;
        self.arm.is_refined |= is_gadt || instance.equation.is_some();
        self.arm.tests_variable |= is_variable;
        self.arm.has_loose_literal |= is_loose;
        // The type that a loose literal got is a mere default, which must not contradict a tag further on.
        if let Some(equation) = instance.equation.filter(|_| !is_loose) {
            self.assume(ty, equation);
        }
        instance
    }

    fn assume(&mut self, ty: Term, equation: Term) {
        let (env, before) = (self.terms.env, self.terms.checkpoint());
        if self.terms.unify(ty, equation) {
            let types = self.terms.bound_since(before).iter().map(|&var| self.terms.resolve(var));
            return self.arm.index_types.extend(types.filter_map(|ty| self.terms.functor(ty)));
        }
        // An impossible index is no fault: coverage will find the arm unreachable.
        (self.arm.has_clash, self.arm.is_doubtful) = (true, true);
        // It may have clashed only with the hint of an or-pattern, and then its types are those of later literals.
        let index_types = &mut self.arm.index_types;
        self.terms.visit(&[equation], Terms::resolve, |_, node| {
            index_types.extend(if let Form::App(functor, _) = node { Some(*functor) } else { None });
        });
        if env.has_foralls && self.arm.tests_variable {
            self.terms.visit(&[ty, equation], Terms::resolve, |_, node| {
                self.looks_into_forall |= matches!(node, Form::App(functor, _) if env.is_forall(*functor));
            });
        }
    }

    /// Types the parts of `pattern`, which `instance` gives the types of.
    pub fn test(&mut self, pattern: &'e Pattern, head: Head, instance: &Instance, path: &Path<'_>) -> Pat {
        let mut parts = Vec::new();
        let mut check = |typer: &mut Self, position: usize, slot, part| match typer.pattern(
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
        let (env, mut found) = (self.terms.env, Vec::with_capacity(fields.iter().len()));
        let ctor = env.ctor(decl, index);
        for (name, part) in fields.iter() {
            match ctor.field_names.get(name) {
                Some(&position) => found.push((position as usize, name, part)),
                None => self.faults.add(Code::UnknownField, &path.slot(Slot::Field(name)).at(part.span()), || {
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

fn mismatch(terms: &Terms<'_>, pattern: &Pattern, ty: Term, path: &Path<'_>) -> Fault {
    let (expected, hint) = (terms.printer().text(ty), resolve::spelling_hint(terms.env, pattern));
    Fault::new(
        Code::TypeMismatch,
        path,
        format!("{} does not fit type {}{hint}", resolve::describe(pattern), quoted(&expected)),
    )
}
