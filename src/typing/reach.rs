//! Marks the declarations by what their values may hold: GADT constructors, hidden types, sets or families.

use super::{Decl, Env, Functor, Kind, Shape};

pub fn mark(env: &mut Env<'_>) {
    let mut graph = Uses { env, edges: None };
    let is_gadt = |decl: &Decl<'_>| decl.data().is_some_and(|data| data.is_gadt);
    let refining = graph.spread(|decl| is_gadt(decl) || (decl.class().is_some() && decl.arity > 0), |_| false);
    let hiding = graph.spread(|decl| decl.is_hidden() || decl.family().is_some(), |it| it == Functor::Application);
    let with_sets = graph.spread(|decl| decl.class().is_some(), |functor| env.is_set(functor));
    let computing =
        graph.spread(|decl| matches!(decl.kind, Kind::Family(_) | Kind::Recursive(_)), |it| it == Functor::Application);
    for (index, decl) in env.decls.iter_mut().enumerate() {
        let is_in = |reached: &[bool]| reached.get(index) == Some(&true);
        (decl.refines, decl.hides) = (is_in(&refining), is_in(&hiding));
        (decl.has_sets, decl.computes) = (is_in(&with_sets), is_in(&computing));
    }
}

/// What mentions what. The vertices are the declarations and then the types, so that shared types are walked once.
struct Uses<'u, 'r> {
    env: &'u Env<'r>,
    /// From each vertex to those that use it, sorted. Most requests never need them.
    edges: Option<Vec<(usize, usize)>>,
}

impl Uses<'_, '_> {
    /// For each declaration, whether it mentions such a declaration or functor, directly or through others. It is
    /// empty if there are none.
    fn spread(&mut self, declares: impl Fn(&Decl<'_>) -> bool, forms: impl Fn(Functor) -> bool) -> Vec<bool> {
        let (env, types_from) = (self.env, self.env.decls.len());
        let types = env.types.all().filter(|(_, shape)| matches!(shape, Shape::App(functor, _) if forms(*functor)));
        let decls = (0..types_from).filter(|&index| declares(&env.decls[index]));
        let mut pending: Vec<usize> = decls.chain(types.map(|(ty, _)| types_from + ty.index())).collect();
        if pending.is_empty() {
            return Vec::new();
        }
        let edges = self.edges.get_or_insert_with(|| edges(env));
        let mut reached = vec![false; types_from + env.types.all().len()];
        while let Some(vertex) = pending.pop() {
            if !std::mem::replace(&mut reached[vertex], true) {
                let first = edges.partition_point(|edge| edge.0 < vertex);
                pending.extend(edges[first..].iter().take_while(|edge| edge.0 == vertex).map(|edge| edge.1));
            }
        }
        reached
    }
}

fn edges(env: &Env<'_>) -> Vec<(usize, usize)> {
    let (types_from, mut used_by) = (env.decls.len(), Vec::new());
    for id in env.ids() {
        let index = id.0 as usize;
        used_by.extend(env[id].types().into_iter().map(|ty| (types_from + ty.index(), index)));
        // A class holds the objects of those below it.
        if env[id].class().is_some() {
            used_by.extend(env.hierarchy.of(id).children.iter().map(|child| (child.0 as usize, index)));
        }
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
    used_by
}
