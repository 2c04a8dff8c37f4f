//! Finds the parameters that are *indices*: those on which an equation may bear.
//!
//! A GADT constructor constrains an index, or the parameter is passed on to an index or to an abstract type.
//! Those of a family are indices, and so are those of a class, unless they are `out`.
//! Any other parameter only says what type some parts of a value have.

use rustc_hash::{FxHashMap, FxHashSet};

use super::decl::Kind;
use super::env::Env;
use super::table::{DeclId, Functor, Shape, TypeId};
use crate::syntax::Variance;

/// How many nodes of types may be visited. Many constructors may share one huge type.
pub const MAX_VISITS: usize = 1_000_000;

type Parameter = (Functor, usize);

/// A type as it stands in a constructor, which is given by its position in [`Graph::ctors`].
type Use = (usize, TypeId);

#[derive(Default)]
struct Graph {
    /// For each constructor, the parameter that each of its variables is.
    ctors: Vec<FxHashMap<u32, Parameter>>,
    /// What is passed for each parameter.
    arguments: FxHashMap<Parameter, Vec<Use>>,
    /// The indices whose arguments have yet to be followed.
    found: Vec<Parameter>,
    visits: usize,
}

/// Gives false if that takes too long, and then calls every parameter an index that might be one.
pub fn mark(env: &mut Env<'_>) -> bool {
    let candidates: Vec<DeclId> = env.ids().filter(|&decl| env[decl].refines || env[decl].hides).collect();
    let mut graph = Graph::default();
    graph.found.extend([(Functor::Application, 0), (Functor::Application, 1)]);
    for &decl in &candidates {
        let params = (0..env[decl].arity).map(|position| (Functor::Declared(decl), position));
        match &env[decl].kind {
            Kind::Abstract(_) | Kind::Family(_) => graph.found.extend(params),
            Kind::Class(class) => graph.found.extend(params.filter(|(_, at)| class.variance[*at] != Variance::Out)),
            Kind::Recursive(body) => graph.add(env, decl, None, vec![*body]),
            _ => env[decl].ctors().iter().for_each(|ctor| {
                graph.add(env, decl, ctor.result.as_deref(), ctor.fields.iter().map(|field| field.ty).collect());
            }),
        }
    }
    let is_complete = graph.visits <= MAX_VISITS;
    let indices = if is_complete { graph.spread(env) } else { FxHashSet::default() };
    for decl in candidates {
        let flags =
            (0..env[decl].arity).map(|position| !is_complete || indices.contains(&(Functor::Declared(decl), position)));
        env.decls[decl.0 as usize].indices = flags.collect();
    }
    is_complete
}

impl Graph {
    /// Adds a constructor of `decl`, with this result and the types of its fields.
    fn add(&mut self, env: &Env<'_>, decl: DeclId, result: Option<&[TypeId]>, mut pending: Vec<TypeId>) {
        let (arity, decl) = (env[decl].arity, Functor::Declared(decl));
        let mut params: FxHashMap<u32, Parameter> = FxHashMap::default();
        for (position, &ty) in result.into_iter().flatten().enumerate() {
            match *env.types.shape(ty) {
                Shape::Var(var) => {
                    let earlier = params.insert(var, (decl, position));
                    self.found.extend(earlier.into_iter().flat_map(|earlier| [earlier, (decl, position)]));
                }
                _ => self.found.push((decl, position)),
            }
        }
        let mut seen = FxHashSet::default();
        while let Some(ty) = pending.pop().filter(|_| self.visits <= MAX_VISITS) {
            self.visits += 1;
            match env.types.shape(ty) {
                _ if env.types.is_closed(ty) || !seen.insert(ty) => {}
                &Shape::Var(var) if result.is_none() && (var as usize) < arity => {
                    params.insert(var, (decl, var as usize));
                }
                Shape::App(functor, args) => {
                    pending.extend(args);
                    let callee @ (Functor::Declared(_) | Functor::Application) = *functor else { continue };
                    for (position, &arg) in args.iter().enumerate() {
                        self.arguments.entry((callee, position)).or_default().push((self.ctors.len(), arg));
                    }
                }
                _ => {}
            }
        }
        self.ctors.push(params);
    }

    /// Each parameter that stands anywhere inside the argument for an index is an index too.
    fn spread(mut self, env: &Env<'_>) -> FxHashSet<Parameter> {
        let (mut indices, mut seen) = (FxHashSet::default(), FxHashSet::default());
        while let Some(index) = self.found.pop() {
            indices.insert(index);
            let mut pending = self.arguments.remove(&index).unwrap_or_default();
            while let Some((ctor, ty)) = pending.pop() {
                match env.types.shape(ty) {
                    _ if env.types.is_closed(ty) || !seen.insert((ctor, ty)) => {}
                    Shape::Var(var) => self.found.extend(self.ctors[ctor].get(var)),
                    Shape::App(_, args) => pending.extend(args.iter().map(|&arg| (ctor, arg))),
                    _ => {}
                }
            }
        }
        indices
    }
}
