//! Checks the equations of families: each must say what it matches, and those of an open family must agree.

use rustc_hash::{FxHashMap, FxHashSet};

use super::decl::{Family, Rewrite};
use super::env::Env;
use super::table::{DeclId, Functor, Shape, TypeId};
use super::terms::Terms;
use crate::syntax::{Code, Faults, Path, quoted};

/// How many nodes of types the checks of one request may visit.
const MAX_WORK: u64 = 20_000_000;

pub fn check(env: &Env<'_>, faults: &mut Faults) {
    let (mut plain, mut work) = (FxHashSet::default(), 0);
    for decl in env.ids() {
        let Some(family) = env[decl].family() else { continue };
        let owner = Path::Root.item("types", decl.0 as usize);
        // An `unknown` may stand for a type that could not be read, and that has its fault already.
        let (is_whole, known) = (faults.is_empty(), faults.count());
        for (number, rewrite) in family.rewrites.iter().enumerate().filter(|_| is_whole) {
            for (index, _) in rewrite.args.iter().enumerate().filter(|(_, arg)| !is_plain(env, **arg, &mut plain)) {
                faults.add(Code::InvalidValue, &owner.item("equations", number).item("args", index), || {
                    "an equation cannot match on a family, a union, an intersection, a recursive alias or `unknown`"
                        .into()
                });
            }
        }
        if family.is_open && is_whole && faults.count() == known {
            check_agreement(env, decl, family, &owner, &mut work, faults);
        }
    }
}

/// Whether its form alone tells which types are instances of `ty`. `plain` holds those that were looked at.
fn is_plain(env: &Env<'_>, ty: TypeId, plain: &mut FxHashSet<TypeId>) -> bool {
    let own = match env.types.shape(ty) {
        _ if plain.contains(&ty) => return true,
        Shape::Var(_) => true,
        Shape::Unknown(_) | Shape::Bound(_) => false,
        Shape::App(functor @ Functor::Declared(decl), _) => {
            env[*decl].family().is_none() && env.recursive_body(*functor).is_none()
        }
        Shape::App(functor, _) => !functor.is_connective(),
    };
    own && env.types.args(ty).iter().all(|&arg| is_plain(env, arg, plain)) && plain.insert(ty)
}

fn check_agreement(
    env: &Env<'_>,
    decl: DeclId,
    family: &Family,
    owner: &Path<'_>,
    work: &mut u64,
    faults: &mut Faults,
) {
    // Equations whose first arguments have different heads cannot both match.
    let key = |rewrite: &Rewrite| {
        let functor = env.types.functor(*rewrite.args.first()?)?;
        (functor != Functor::Application).then_some(functor)
    };
    let mut by_key: FxHashMap<Option<Functor>, Vec<usize>> = FxHashMap::default();
    for (later, rewrite) in family.rewrites.iter().enumerate() {
        let path = &owner.item("equations", later);
        let earlier: Vec<usize> = match key(rewrite) {
            None => (0..later).collect(),
            own => [own, None].iter().filter_map(|key| by_key.get(key)).flatten().copied().collect(),
        };
        by_key.entry(key(rewrite)).or_default().push(later);
        for earlier in earlier {
            let mut terms = Terms::new(env);
            let conflicts = terms.conflict(&family.rewrites[earlier], rewrite);
            *work += 64 + terms.work_so_far();
            if *work > MAX_WORK {
                let message = || format!("comparing the equations passes the limit of {MAX_WORK} type nodes");
                return faults.add(Code::TooDeep, path, message);
            }
            if conflicts {
                faults.add(Code::InvalidValue, path, || {
                    format!(
                        "this equation of the open family {} conflicts with equation {earlier}",
                        quoted(env[decl].name)
                    )
                });
                break;
            }
        }
    }
}
