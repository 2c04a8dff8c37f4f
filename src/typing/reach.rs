//! Marks the declarations whose values may hold GADT constructors or hidden types.

use super::{Decl, Env, Functor, Kind, Shape};

pub fn mark(env: &mut Env<'_>) {
    let refining = spread(env, |decl| decl.data().is_some_and(|data| data.is_gadt));
    let hiding = spread(env, |decl| matches!(decl.kind, Kind::Abstract(_)) || decl.lookalike.is_some());
    for (index, decl) in env.decls.iter_mut().enumerate() {
        (decl.refines, decl.hides) = (refining[index], hiding[index]);
    }
}

/// For each declaration, whether it mentions a `source`, directly or through others.
fn spread(env: &Env<'_>, source: impl Fn(&Decl<'_>) -> bool) -> Vec<bool> {
    // The graph's vertices are the declarations and then the types, so that shared types are walked once.
    let types_from = env.decls.len();
    let mut reached = vec![false; types_from + env.types.all().len()];
    let mut pending: Vec<usize> = (0..types_from).filter(|&index| source(&env.decls[index])).collect();
    if pending.is_empty() {
        return reached;
    }
    let mut used_by: Vec<(usize, usize)> = Vec::new();
    for (index, decl) in env.decls.iter().enumerate() {
        used_by.extend(decl.ctors().iter().flat_map(|ctor| ctor.types()).map(|ty| (types_from + ty.index(), index)));
    }
    for (ty, shape) in env.types.all() {
        let Shape::App(functor, args) = shape else { continue };
        let user = types_from + ty.index();
        used_by.extend(args.iter().map(|arg| (types_from + arg.index(), user)));
        if let Functor::Declared(decl) = functor {
            used_by.push((decl.0 as usize, user));
        }
    }
    used_by.sort_unstable();
    while let Some(vertex) = pending.pop() {
        if !std::mem::replace(&mut reached[vertex], true) {
            let first = used_by.partition_point(|edge| edge.0 < vertex);
            pending.extend(used_by[first..].iter().take_while(|edge| edge.0 == vertex).map(|edge| edge.1));
        }
    }
    reached
}
