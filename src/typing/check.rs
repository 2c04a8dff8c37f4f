//! Types the patterns of one match, from left to right, with the equations of their constructors.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::resolve::{self, Misfit};
use super::typed::{Alternative, Pat, TypedArm, TypedMatch};
use super::{Checkpoint, Env, Form, Functor, Head, Instance, Origin, Scheme, Term, Terms};
use crate::syntax::{Code, Fault, Faults, Match, NamedPatterns, Path, Pattern, Slot, quoted, suggestion};

/// How many nodes of types the patterns of one match may visit.
const MAX_WORK: u64 = 20_000_000;

/// How many newtypes a bang is pushed through. A recursive one would never end.
const MAX_NEWTYPES: usize = 64;

/// Types `source`, which stands at `path`. `unstated` is as for [`Terms::scheme`].
pub fn check_match<'e>(
    env: &'e Env<'e>,
    source: &'e Match,
    scheme: &Scheme<'e>,
    unstated: &[String],
    path: &Path<'_>,
) -> (Terms<'e>, Result<TypedMatch<'e>, Faults>) {
    let path = &path.at(source.span.as_deref());
    let mut typer = PatternTyper::new(env, Inference::ForAllValues);
    let mut typed = typer.whole_match(source, scheme, unstated, path);
    if typer.met_gadt && typer.terms.has_unstated {
        typer = PatternTyper::new(env, Inference::None);
        typed = typer.whole_match(source, scheme, unstated, path);
    }
    if typer.terms.work_so_far() > MAX_WORK {
        typer
            .faults
            .add(Code::TooDeep, path, || format!("typing this match passes the limit of {MAX_WORK} type nodes"));
    }
    (typer.terms, typer.faults.or(typed))
}

/// What a pattern tells of a variable of the scrutinee that is no index.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Inference {
    /// A program is taken to be well typed, so the variable is the pattern's type.
    ForAllValues,
    /// A type that is not stated may be, or hold, the index of a GADT. Any variable may then vary with its tag.
    None,
}

struct PatternTyper<'e> {
    terms: Terms<'e>,
    faults: Faults,
    inference: Inference,
    alternatives: Vec<Alternative<'e>>,
    within: Option<u32>,
    met_gadt: bool,
    looks_into_forall: bool,
    arm: ArmSoFar,
}

/// What the patterns to the left have shown.
#[derive(Default)]
struct ArmSoFar {
    /// Whether a constructor had an equation.
    is_refined: bool,
    has_gadt: bool,
    /// The fault of a pattern at an abstract type, which a GADT constructor further on may excuse.
    unless_gadt: Option<Fault>,
    /// Whether the bindings are doubtful: an equation failed, or held for one alternative only.
    is_doubtful: bool,
    has_clash: bool,
    /// Whether a pattern stood at a type that only equations tell, and whether one such was a literal whose
    /// type they had not told for sure.
    tests_variable: bool,
    has_loose_literal: bool,
    /// The types that equations gave to variables, in any alternative.
    index_types: IndexSet<Functor, FxBuildHasher>,
}

impl<'e> PatternTyper<'e> {
    fn new(env: &'e Env<'e>, inference: Inference) -> Self {
        Self {
            terms: Terms::new(env),
            faults: Faults::default(),
            inference,
            alternatives: Vec::new(),
            within: None,
            met_gadt: false,
            looks_into_forall: false,
            arm: ArmSoFar::default(),
        }
    }

    fn whole_match(
        &mut self,
        source: &'e Match,
        scheme: &Scheme<'e>,
        unstated: &[String],
        path: &Path<'_>,
    ) -> TypedMatch<'e> {
        let mut scrutinee = self.terms.scheme(scheme, unstated);
        if self.inference == Inference::ForAllValues {
            scrutinee = self.terms.name_unknowns(scrutinee, &mut FxHashMap::default());
        }
        let scrutinee = self.terms.open(scrutinee);
        let arms = source.arms.iter().enumerate();
        let arms = arms.map(|(index, arm)| self.arm(arm, scrutinee, &path.item("arms", index))).collect();
        let alternatives = std::mem::take(&mut self.alternatives);
        TypedMatch { scrutinee, arms, alternatives, looks_into_forall: self.looks_into_forall }
    }

    fn arm(&mut self, arm: &'e crate::syntax::Arm, scrutinee: Term, path: &Path<'_>) -> TypedArm {
        let path = &path.at(arm.span.as_deref());
        if arm.guard && arm.refutation {
            self.faults.add(Code::InvalidValue, &path.key("guard"), || "a refutation arm cannot have a guard".into());
        }
        let first = self.alternatives.len() as u32;
        let pattern = self.pattern(&arm.pattern, scrutinee, &path.key("pattern"));
        self.terms.undo(Checkpoint::START);
        let shown = std::mem::take(&mut self.arm);
        self.met_gadt |= shown.has_gadt;
        self.faults.extend(shown.unless_gadt.filter(|_| !shown.has_gadt));
        TypedArm {
            pattern,
            guard: arm.guard,
            refutation: arm.refutation,
            alternatives: first..self.alternatives.len() as u32,
            literal_types: shown.index_types.into_iter().filter(|_| shown.has_loose_literal).collect(),
            has_clash: shown.has_clash,
        }
    }

    fn pattern(&mut self, pattern: &'e Pattern, ty: Term, path: &Path<'_>) -> Pat {
        let path = &path.at(pattern.span());
        match pattern {
            Pattern::Any { .. } => Pat::Any,
            _ if self.terms.work_so_far() > MAX_WORK || self.terms.is_full() || self.faults.is_full() => Pat::Any,
            Pattern::Or { alternatives, .. } => self.alternatives(alternatives, ty, path),
            Pattern::Force { pattern, .. } => {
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
        let (before, within, doubtful) = (self.terms.checkpoint(), self.within, self.arm.is_doubtful);
        let typed = alternatives.iter().enumerate().map(|(index, source)| {
            self.terms.undo(before);
            let id = self.alternatives.len() as u32;
            self.alternatives.push(Alternative { source, within });
            (self.within, self.arm.is_doubtful) = (Some(id), doubtful);
            (id, self.pattern(source, ty, &path.item("alternatives", index)))
        });
        let typed = typed.collect();
        self.within = within;
        // The last alternative's equations stay, as a hint for the patterns to the right.
        self.arm.is_doubtful |= self.terms.checkpoint() != before;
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
        if matches!(self.terms.node(resolved), Form::Var(Origin::Hidden(_))) && !self.arm.is_refined {
            self.arm.unless_gadt.get_or_insert_with(|| mismatch(&self.terms, pattern, ty, path));
        }
        let own = self.terms.functor(resolved);
        self.looks_into_forall |= own.is_some_and(|own| env.is_forall(own));
        let expected = own.filter(|&own| !matches!(own, Functor::Skolem(_)) && !env.is_forall(own));
        let mut head = self.resolve(pattern, expected)?;
        if head.is_err() && self.arm.is_doubtful && self.terms.settled(ty) != resolved {
            head = self.resolve(pattern, None)?.or(head);
        }
        match head {
            Ok(head) => return Some(head),
            Err(Misfit::Fault(code, message)) => self.faults.add(code, path, || message),
            Err(Misfit::OtherType) => self.faults.extend([mismatch(&self.terms, pattern, ty, path)]),
        }
        None
    }

    /// Gives `None` if the search would pass the limit on work.
    fn resolve(&mut self, pattern: &Pattern, expected: Option<Functor>) -> Option<Result<Head, Misfit>> {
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
        let (env, ty) = (self.terms.env, self.terms.resolve(written));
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
        if env.has_foralls && self.arm.tests_variable {
            self.terms.visit(&[ty, equation], Terms::resolve, |_, node| {
                self.looks_into_forall |= matches!(node, Form::App(functor, _) if env.is_forall(*functor));
            });
        }
    }

    fn test(&mut self, pattern: &'e Pattern, head: Head, ty: Term, path: &Path<'_>) -> Pat {
        let instance = self.enter(&head, ty);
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
    let expected = terms.printer().show(ty).to_string();
    Fault::new(
        Code::TypeMismatch,
        path,
        format!("{} does not fit type {}", resolve::describe(pattern), quoted(&expected)),
    )
}
