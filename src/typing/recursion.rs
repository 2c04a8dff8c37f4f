//! Refuses a recursive alias whose cycle builds no value, such as `t = t | int`. Unfolding one would never end.

use rustc_hash::{FxHashMap, FxHashSet};

use super::decl::Kind;
use super::env::Env;
use super::table::{DeclId, Functor, Shape, TypeId};
use crate::stack;
use crate::syntax::{Code, Faults, Path, quoted};

/// Each alias at fault becomes an abstract type, so that more faults can be looked for.
pub fn check(env: &mut Env<'_>, faults: &mut Faults) {
    let mut guard = Guard { env, exposed: FxHashMap::default(), unguarded: Vec::new() };
    for decl in env.ids() {
        if let Kind::Recursive(body) = env[decl].kind {
            guard.alias(decl, body);
        }
    }
    for decl in guard.unguarded {
        let decl_path = Path::Root.item("types", decl.0 as usize);
        faults.add(Code::AliasCycle, &decl_path.key("type"), || {
            let rule = "outside any tuple, array or declared type's argument";
            format!("alias {} is defined in terms of itself, {rule}", quoted(env[decl].name))
        });
        env.decls[decl.0 as usize].kind = Kind::Abstract(vec![false; env[decl].arity]);
    }
}

struct Guard<'g, 'r> {
    env: &'g Env<'r>,
    /// For each type, the variables that stand in it under no guard. It is `None` while the type is walked.
    exposed: FxHashMap<TypeId, Option<FxHashSet<u32>>>,
    unguarded: Vec<DeclId>,
}

impl Guard<'_, '_> {
    fn alias(&mut self, decl: DeclId, body: TypeId) -> FxHashSet<u32> {
        self.walk(body).unwrap_or_else(|| {
            self.unguarded.extend((self.unguarded.last() != Some(&decl)).then_some(decl));
            FxHashSet::default()
        })
    }

    /// Gives `None` on meeting a type that it is inside.
    fn walk(&mut self, ty: TypeId) -> Option<FxHashSet<u32>> {
        if let Some(known) = self.exposed.get(&ty) {
            return known.clone();
        }
        self.exposed.insert(ty, None);
        let (env, mut exposed, mut is_cyclic) = (self.env, FxHashSet::default(), false);
        let inside: Vec<TypeId> = match *env.types.shape(ty) {
            Shape::Var(index) => {
                exposed.insert(index);
                Vec::new()
            }
            Shape::App(Functor::Declared(decl), ref args) => match env[decl].kind {
                Kind::Recursive(body) => {
                    stack::grow(|| self.alias(decl, body)).into_iter().map(|param| args[param as usize]).collect()
                }
                Kind::Family(_) => args.to_vec(),
                _ if env.is_forall(Functor::Declared(decl)) => args.to_vec(),
                _ => Vec::new(),
            },
            Shape::App(Functor::Tuple(_) | Functor::Array(_), _) | Shape::Unknown(_) | Shape::Bound(_) => Vec::new(),
            Shape::App(_, ref args) => args.to_vec(),
        };
        for part in inside {
            match stack::grow(|| self.walk(part)) {
                Some(more) => exposed.extend(more),
                None => is_cyclic = true,
            }
        }
        self.exposed.insert(ty, Some(exposed.clone()));
        (!is_cyclic).then_some(exposed)
    }
}
