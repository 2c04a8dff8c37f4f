//! Finds the types that plainly have a value, such as `int` and `'a list`, so that Prolog need not be asked.
//!
//! This is no search: it never unifies, and it never concludes that a type is empty.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{CtorField, DeclId, Ease, Env, Functor, Kind, PartSource, Recipe, Shape, TypeId};
use crate::syntax::Variance;

impl Env<'_> {
    /// The ease of a type with this functor, given that the arguments at the returned positions have values.
    pub fn ease_of(&self, functor: Functor) -> (Ease, impl Iterator<Item = usize>) {
        let (ease, listed, leading): (_, &[u32], _) = match functor {
            Functor::Declared(decl) => match &self[decl].recipe {
                Some(recipe) => (recipe.ease, &recipe.needs, 0),
                None => (Ease::Unsure, &[], 0),
            },
            Functor::Tuple(arity) if self.is_strict() => (Ease::Always, &[], arity),
            Functor::Array(Some(1..)) if self.is_strict() => (Ease::Always, &[], 1),
            Functor::Skolem(_) | Functor::Union(_) | Functor::Intersection(_) => (Ease::Unsure, &[], 0),
            Functor::Application | Functor::Sieve(_) | Functor::Goals(_) => (Ease::Unsure, &[], 0),
            _ => (Ease::Always, &[], 0),
        };
        (ease, listed.iter().copied().chain(0..leading).map(|position| position as usize))
    }
}

/// One way in which a declaration might get its recipe.
#[derive(Clone, Copy)]
enum Plan {
    Constructor(u32),
    /// A recursive alias, by its body.
    Body(TypeId),
    /// A class, by an object of its own or of an unseen class directly below it.
    Itself,
    /// A class, by an object of this one, which is directly below it.
    Child(DeclId),
}

pub fn find_recipes(env: &mut Env<'_>) {
    // An unseen class is a last resort, since a witness must then assume it.
    let (mut candidates, mut last_resorts) = (Vec::new(), Vec::new());
    for id in env.ids() {
        let given = |source, ease| Some(Recipe { source, needs: Vec::new(), ease, rank: 0 });
        env.decls[id.0 as usize].recipe = match &env[id].kind {
            Kind::Data(data) => {
                let free = || data.ctors.iter().zip(0..).filter(|(ctor, _)| ctor.result.is_none());
                match free().find(|(ctor, _)| ctor.fields.iter().all(|field| !field.needs_value())) {
                    Some((_, index)) => given(PartSource::Constructor(index), Ease::Always),
                    // A declared constructor spares a witness the assumption that there is another.
                    None if data.open => {
                        let plain =
                            free().find(|(ctor, _)| ctor.fields.iter().all(|field| is_primitive(env, field.ty)));
                        given(
                            plain.map_or(PartSource::Unlisted, |(_, index)| PartSource::Constructor(index)),
                            Ease::Always,
                        )
                    }
                    None => {
                        candidates.extend(free().map(|(_, index)| (id, Plan::Constructor(index))));
                        None
                    }
                }
            }
            Kind::Class(class) => {
                candidates.extend((!class.is_abstract).then_some((id, Plan::Itself)));
                candidates.extend(env.hierarchy.of(id).children.iter().map(|&child| (id, Plan::Child(child))));
                last_resorts.extend((class.is_abstract && class.is_open).then_some((id, Plan::Itself)));
                None
            }
            Kind::Recursive(body) => {
                candidates.push((id, Plan::Body(*body)));
                None
            }
            Kind::Family(_) => None,
            Kind::Abstract(_) => given(PartSource::Unlisted, Ease::IfUnconstrained),
            Kind::Alias(_) | Kind::Opaque | Kind::Integer(_) => given(PartSource::Unlisted, Ease::Always),
        };
    }

    let has_cycles = env.has_cycles();
    let mut ready: VecDeque<usize> = (0..candidates.len()).collect();
    let mut last_resorts = (candidates.len()..).take(last_resorts.len()).zip(last_resorts).peekable();
    // For each candidate, how many declarations it still waits for, and for each of those, who waits.
    let mut lacks = vec![0; candidates.len()];
    let mut waiting: Vec<Vec<usize>> = vec![Vec::new(); env.decls.len()];
    // Many constructors may share one huge type. A recipe that is not found only costs a question.
    let (mut visits_left, mut rank): (usize, u32) = (4_000_000, 0);
    while visits_left > 0 {
        if let Some((number, candidate)) = last_resorts.next_if(|_| ready.is_empty()) {
            candidates.push(candidate);
            lacks.push(0);
            ready.push_back(number);
        }
        let Some(number) = ready.pop_front() else { break };
        let (decl, candidate) = candidates[number];
        if env[decl].recipe.is_some() {
            continue;
        }
        match try_candidate(env, decl, candidate, &mut visits_left) {
            Ok(recipe) => {
                rank += 1;
                env.decls[decl.0 as usize].recipe = Some(Recipe { rank, ..recipe });
                for woken in std::mem::take(&mut waiting[decl.0 as usize]) {
                    lacks[woken] -= 1;
                    ready.extend((lacks[woken] == 0).then_some(woken));
                }
            }
            Err(lacking) => {
                lacks[number] = lacking.len();
                lacking.iter().for_each(|decl| waiting[decl.0 as usize].push(number));
            }
        }
    }
    for (decl, candidate) in candidates.into_iter().filter(|_| has_cycles) {
        if env[decl].computes && env[decl].recipe.is_none() && visits_left > 0 {
            try_as_cycle(env, decl, candidate, &mut visits_left);
        }
    }
}

/// A value may be its own part at any type arguments, if it needs nothing of them. The unfolding of such a type would never
/// repeat where a family changes them at each level.
fn try_as_cycle(env: &mut Env<'_>, decl: DeclId, candidate: Plan, visits_left: &mut usize) {
    let Plan::Constructor(index) = candidate else { return };
    let assumed = Recipe { source: PartSource::Cycle(index), needs: Vec::new(), ease: Ease::Always, rank: u32::MAX };
    env.decls[decl.0 as usize].recipe = Some(assumed);
    if !try_candidate(env, decl, candidate, visits_left).is_ok_and(|it| it.needs.is_empty() && it.ease == Ease::Always)
    {
        env.decls[decl.0 as usize].recipe = None;
    }
}

/// A recipe, or else the declarations that must first get one: none, if it is hopeless.
type Trial = Result<Recipe, Vec<DeclId>>;

fn try_candidate(env: &Env<'_>, decl: DeclId, candidate: Plan, visits_left: &mut usize) -> Trial {
    let needed = |fields: &[CtorField<'_>]| fields.iter().filter(|it| it.needs_value()).map(|it| it.ty).collect();
    let (source, types) = match candidate {
        Plan::Constructor(index) => (PartSource::Constructor(index), needed(&env.ctor(decl, index).fields)),
        Plan::Body(body) => (PartSource::Unlisted, vec![body]),
        Plan::Itself => (PartSource::Class(decl), all_fields(env, decl, visits_left).ok_or(Vec::new())?),
        Plan::Child(child) => return through_child(env, decl, child, visits_left),
    };
    attempt(env, source, types, env[decl].arity, visits_left)
}

/// The types of the fields of an object of `decl`, unless it inherits one that has variables or two types.
fn all_fields(env: &Env<'_>, decl: DeclId, visits_left: &mut usize) -> Option<Vec<TypeId>> {
    let mut types = FxHashMap::default();
    for owner in env.hierarchy.ancestors(&[decl], |parent| !env.hierarchy.of(parent).is_bare) {
        let class = env.class_of(owner);
        *visits_left = visits_left.saturating_sub(1 + class.extends.len() + class.fields.len());
        for (field, id) in class.fields.iter().zip(&class.field_ids) {
            let is_clear = owner == decl || !env.types.measure(field.ty).has_variables;
            (is_clear && *types.entry(id).or_insert(field.ty) == field.ty).then_some(())?;
        }
    }
    Some(types.into_values().collect())
}

/// The recipe of `child` serves `parent` if it fits any arguments: those that it passes on are distinct variables,
/// or are the empty union where less will do.
fn through_child(env: &Env<'_>, parent: DeclId, child: DeclId, visits_left: &mut usize) -> Trial {
    let mut extends = env.class_of(child).extends.iter().inspect(|_| *visits_left = visits_left.saturating_sub(1));
    let written = extends.find(|&&ty| env.types.functor(ty) == Some(Functor::Declared(parent))).ok_or(Vec::new())?;
    let mut positions = FxHashMap::default();
    for ((&arg, variance), position) in env.types.args(*written).iter().zip(&env.class_of(parent).variance).zip(0..) {
        match env.types.shape(arg) {
            Shape::Var(var) if positions.insert(*var, position).is_none() => {}
            Shape::App(Functor::Union(0), _) if *variance == Variance::Out => {}
            _ => return Err(Vec::new()),
        }
    }
    let own = env[child].recipe.as_ref().ok_or(vec![child])?;
    // A variable beyond the child's parameters is the object's to choose, but here the parent's argument fixes it.
    if positions.keys().any(|&var| var as usize >= env[child].arity) {
        return Err(Vec::new());
    }
    let needs = own.needs.iter().filter_map(|var| positions.get(var).copied()).collect();
    Ok(Recipe { needs, ..*own })
}

/// Whether `ty` has values that are built from no others.
fn is_primitive(env: &Env<'_>, ty: TypeId) -> bool {
    match env.types.shape(ty) {
        Shape::App(Functor::Declared(decl), _) => matches!(env[*decl].kind, Kind::Opaque | Kind::Integer(_)),
        Shape::App(functor, _) => matches!(functor, Functor::Function | Functor::Array(None)),
        _ => false,
    }
}

/// The recipe by `source`, whose parts have the types `pending`.
fn attempt(
    env: &Env<'_>,
    source: PartSource,
    mut pending: Vec<TypeId>,
    params: usize,
    visits_left: &mut usize,
) -> Trial {
    let (mut seen, mut needs, mut lacking, mut ease) = (FxHashSet::default(), Vec::new(), Vec::new(), Ease::Always);
    while let Some(ty) = pending.pop() {
        *visits_left = visits_left.saturating_sub(1);
        match env.types.shape(ty) {
            _ if !seen.insert(ty) => {}
            Shape::Var(index) if (*index as usize) < params => needs.push(*index),
            // Nothing here constrains an existential variable, so it may be an inhabited type.
            Shape::Var(_) | Shape::Unknown(_) | Shape::Bound(_) => {}
            // One member is enough. It is one that needs nothing, if such a one is known by now.
            Shape::App(Functor::Union(_), members) => {
                let is_sure = |&&member: &&TypeId| {
                    *visits_left = visits_left.saturating_sub(1);
                    let found = env.types.functor(member).map(|functor| env.ease_of(functor));
                    found.is_some_and(|(ease, mut needs)| ease == Ease::Always && needs.next().is_none())
                };
                pending.push(*members.iter().find(is_sure).or(members.first()).ok_or(Vec::new())?);
            }
            Shape::App(functor, args) => match (env.ease_of(*functor), functor) {
                ((Ease::Unsure, _), Functor::Declared(decl)) => lacking.push(*decl),
                ((Ease::Unsure, _), _) => return Err(Vec::new()),
                ((own, needed), _) => {
                    ease = ease.max(own);
                    pending.extend(needed.map(|position| args[position]));
                }
            },
        }
    }
    if lacking.is_empty() { Ok(Recipe { source, needs, ease, rank: 0 }) } else { Err(lacking) }
}
