//! Finds the types that plainly have a value, such as `int` and `'a list`, so that Prolog need not be asked.
//!
//! This is no search: it never unifies, and it never concludes that a type is empty.

use rustc_hash::FxHashSet;

use super::{Ctor, DeclId, Ease, Env, Functor, Kind, Recipe, Shape, TypeId};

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
            Functor::Skolem(_) => (Ease::Unsure, &[], 0),
            _ => (Ease::Always, &[], 0),
        };
        (ease, listed.iter().copied().chain(0..leading).map(|position| position as usize))
    }
}

pub fn find_recipes(env: &mut Env<'_>) {
    // A candidate is a constructor, with the number of declarations that it still waits for.
    let mut candidates: Vec<(DeclId, u32, usize)> = Vec::new();
    for id in env.ids() {
        let given = |ctor, ease| Some(Recipe { ctor, needs: Vec::new(), ease });
        env.decls[id.0 as usize].recipe = match &env[id].kind {
            Kind::Data(data) => {
                let free = || data.ctors.iter().zip(0..).filter(|(ctor, _)| ctor.result.is_none());
                match free().find(|(ctor, _)| ctor.fields.iter().all(|field| !field.needs_value())) {
                    Some((_, index)) => given(Some(index), Ease::Always),
                    // A declared constructor spares a witness the assumption that there is another.
                    None if data.open => {
                        let plain =
                            free().find(|(ctor, _)| ctor.fields.iter().all(|field| is_primitive(env, field.ty)));
                        given(plain.map(|(_, index)| index), Ease::Always)
                    }
                    None => {
                        candidates.extend(free().map(|(_, index)| (id, index, 0)));
                        None
                    }
                }
            }
            Kind::Abstract(_) => given(None, Ease::IfUnconstrained),
            _ => given(None, Ease::Always),
        };
    }

    let mut waiting: Vec<Vec<usize>> = vec![Vec::new(); env.decls.len()];
    let mut ready: std::collections::VecDeque<usize> = (0..candidates.len()).collect();
    // Many constructors may share one huge type. A recipe that is not found only costs a question.
    let mut visits_left: usize = 4_000_000;
    while let Some(candidate) = ready.pop_front().filter(|_| visits_left > 0) {
        let (decl, index, _) = candidates[candidate];
        if env[decl].recipe.is_some() {
            continue;
        }
        match attempt(env, env.ctor(decl, index), env[decl].arity, &mut visits_left) {
            Ok((needs, ease)) => {
                env.decls[decl.0 as usize].recipe = Some(Recipe { ctor: Some(index), needs, ease });
                for woken in std::mem::take(&mut waiting[decl.0 as usize]) {
                    candidates[woken].2 -= 1;
                    ready.extend((candidates[woken].2 == 0).then_some(woken));
                }
            }
            Err(lacking) => {
                candidates[candidate].2 = lacking.len();
                lacking.iter().for_each(|decl| waiting[decl.0 as usize].push(candidate));
            }
        }
    }
}

/// Whether `ty` has values that are built from no others.
fn is_primitive(env: &Env<'_>, ty: TypeId) -> bool {
    match env.types.shape(ty) {
        Shape::App(Functor::Declared(decl), _) => matches!(env[*decl].kind, Kind::Opaque | Kind::Integer(_)),
        Shape::App(functor, _) => matches!(functor, Functor::Function | Functor::Array(None)),
        _ => false,
    }
}

/// What `ctor` needs, or else the declarations that must first get a recipe: none, if it is hopeless.
fn attempt(
    env: &Env<'_>,
    ctor: &Ctor<'_>,
    params: usize,
    visits_left: &mut usize,
) -> Result<(Vec<u32>, Ease), Vec<DeclId>> {
    let mut pending: Vec<TypeId> =
        ctor.fields.iter().filter(|field| field.needs_value()).map(|field| field.ty).collect();
    let (mut seen, mut needs, mut lacking, mut ease) = (FxHashSet::default(), Vec::new(), Vec::new(), Ease::Always);
    while let Some(ty) = pending.pop() {
        *visits_left = visits_left.saturating_sub(1);
        match env.types.shape(ty) {
            _ if !seen.insert(ty) => {}
            Shape::Var(index) if (*index as usize) < params => needs.push(*index),
            // Nothing here constrains an existential variable, so it may be an inhabited type.
            Shape::Var(_) | Shape::Unknown(_) | Shape::Bound(_) => {}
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
    if lacking.is_empty() { Ok((needs, ease)) } else { Err(lacking) }
}
