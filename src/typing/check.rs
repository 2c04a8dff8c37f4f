//! Types one match, or the `complete` sets of a request.

use rustc_hash::FxHashMap;

use super::typed::{Pat, TypedArm, TypedMatch, TypedSet};
use super::typer::{Inference, MAX_NEWTYPES, MAX_WORK, PatternTyper};
use super::{Env, Scheme, Term, Terms};
use crate::syntax::{Code, CompleteSet, Faults, Match, Path};

/// A match with what is known of it beforehand.
#[derive(Clone, Copy)]
pub struct Untyped<'u, 'e> {
    pub source: &'e Match,
    pub scheme: &'u Scheme<'e>,
    /// The variables of the scheme that are not free to be any type.
    pub unstated: &'u [String],
    /// Whether to note the patterns that lints may point at.
    pub notes_patterns: bool,
}

/// Types the match that stands at `path`.
pub fn check_match<'e>(
    env: &'e Env<'e>,
    untyped: Untyped<'_, 'e>,
    path: &Path<'_>,
) -> (Terms<'e>, Result<TypedMatch<'e>, Faults>) {
    let path = &path.at(untyped.source.span.as_deref());
    let attempt = |inference| {
        let mut typer = PatternTyper::new(env, untyped.scheme, untyped.unstated, inference);
        let typed = whole_match(&mut typer, untyped, inference, path);
        (typer, typed)
    };
    let (mut typer, mut typed) = attempt(Inference::ForAllValues);
    if typer.doubts_inference {
        (typer, typed) = attempt(Inference::None);
    }
    check_work(&mut typer, path);
    (typer.terms, typer.faults.or(typed))
}

pub fn check_sets<'e>(
    env: &'e Env<'e>,
    sets: &'e [CompleteSet],
    schemes: &[Scheme<'e>],
    faults: &mut Faults,
) -> Vec<TypedSet> {
    let mut work = 0;
    let check = |(index, (set, scheme)): (usize, (&'e CompleteSet, &Scheme<'e>))| {
        let (path, mut typer) =
            (Path::Root.item("complete", index), PatternTyper::new(env, scheme, &[], Inference::None));
        // All sets together get the work of one match.
        typer.terms.work = work;
        (typer.reports_alternatives, typer.is_set) = (false, true);
        let ty = typer.terms.term_of(scheme.ty, &typer.vars);
        let ty = typer.terms.open(ty);
        let members = set.patterns.iter().enumerate().map(|(index, pattern)| {
            let member = typer.root(pattern, ty, &path.item("patterns", index));
            typer.terms.undo(typer.terms.start());
            typer.arm = Default::default();
            member
        });
        let members = members.collect();
        if typer.terms.is_full() {
            typer.terms.work = MAX_WORK + 1;
        }
        check_work(&mut typer, &path);
        work = typer.terms.work_so_far();
        faults.extend(typer.faults);
        TypedSet { ty: scheme.ty, vars: scheme.vars.len(), members }
    };
    sets.iter().zip(schemes).enumerate().map(check).collect()
}

fn check_work(typer: &mut PatternTyper<'_, '_>, path: &Path<'_>) {
    if typer.terms.work_so_far() > MAX_WORK && !typer.terms.is_endless() {
        let message = || format!("typing this match passes the limit of {MAX_WORK} type nodes");
        typer.faults.add(Code::TooDeep, path, message);
    }
}

fn whole_match<'e>(
    typer: &mut PatternTyper<'_, 'e>,
    untyped: Untyped<'_, 'e>,
    inference: Inference,
    path: &Path<'_>,
) -> TypedMatch<'e> {
    let Untyped { source, scheme, .. } = untyped;
    let mut scrutinee = typer.terms.term_of(scheme.ty, &typer.vars);
    if inference == Inference::ForAllValues {
        scrutinee = typer.terms.name_unknowns(scrutinee, &mut FxHashMap::default());
    }
    let scrutinee = typer.terms.open(scrutinee);
    // The types of the views may make indices of variables, which no pattern must have inferred by then.
    let mut views: Vec<_> = scheme.views.values().copied().collect();
    views.sort_unstable_by_key(|ty| ty.index());
    for ty in views {
        typer.terms.term_of(ty, &typer.vars);
    }

    let ruled_out = what_is_known(typer, untyped, scrutinee, path);
    typer.noted = untyped.notes_patterns.then(Vec::new);
    let (known, shown) = (typer.terms.checkpoint(), typer.arm.clone());
    let arms = source.arms.iter().enumerate().map(|(index, arm)| {
        let path = path.item("arms", index);
        let path = &path.at(arm.span.as_deref());
        if arm.guard && arm.refutation {
            typer.faults.add(Code::InvalidValue, &path.key("guard"), || "a refutation arm cannot have a guard".into());
        }
        let typed = typer.root(&arm.pattern, scrutinee, &path.key("pattern"));
        typer.terms.undo(known);
        typer.arm.clone_from(&shown);
        TypedArm { guard: arm.guard, refutation: arm.refutation, ..typed }
    });
    let arms = arms.collect();
    typer.terms.undo(typer.terms.start());
    TypedMatch {
        scrutinee,
        vars: typer.vars.clone(),
        ruled_out,
        arms,
        alternatives: std::mem::take(&mut typer.alternatives),
        noted: typer.noted.take().unwrap_or_default(),
        looks_into_forall: typer.looks_into_forall,
        has_refined_views: typer.has_refined_views,
    }
}

/// Applies the match's `equations` for good, and those of `given` for typing the arms. Gives an arm for the values that
/// they rule out.
fn what_is_known<'e>(
    typer: &mut PatternTyper<'_, 'e>,
    untyped: Untyped<'_, 'e>,
    scrutinee: Term,
    path: &Path<'_>,
) -> Option<TypedArm> {
    let mut is_possible = true;
    for &(left, right) in &untyped.scheme.equations {
        let [left, right] = [left, right].map(|side| {
            let side = typer.terms.term_of(side, &typer.vars);
            typer.terms.name_unknowns(side, &mut FxHashMap::default())
        });
        is_possible &= typer.terms.work_so_far() > MAX_WORK || typer.terms.unify(left, right);
    }
    typer.terms.keep_for_good();
    typer.arm.is_doubtful = !is_possible;

    typer.reports_alternatives = false;
    let given = untyped.source.given.as_ref().map(|given| typer.root(given, scrutinee, &path.key("given")));
    typer.reports_alternatives = true;
    if !is_possible {
        return Some(plain_arm(Pat::Any));
    }
    // A match with no arms forces its scrutinee, and so the field of a newtype that `given` or a `complete` set looks into.
    let forced = untyped.source.arms.is_empty().then(|| typer.force(Pat::Any, scrutinee, MAX_NEWTYPES));
    let known = match (given, forced) {
        (Some(given), Some(forced)) => TypedArm { pattern: Pat::And(vec![given.pattern, forced]), ..given },
        (None, Some(unwrapping @ Pat::Test(..))) => plain_arm(unwrapping),
        (given, _) => given?,
    };
    Some(TypedArm { pattern: Pat::Not(Box::new(known.pattern)), ..known })
}

fn plain_arm(pattern: Pat) -> TypedArm {
    let (alternatives, literal_types) = (0..0, Vec::new());
    TypedArm { pattern, guard: false, refutation: false, alternatives, literal_types, has_clash: false }
}
