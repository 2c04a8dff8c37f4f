//! Groups the declarations that may be re-exports of one another: the last rule of Figure 1 in
//! Garrigue and Le Normand, "GADTs and Exhaustiveness: Looking for the Impossible".
//!
//! The types of a group share one functor and carry one more argument, their identity. That is a
//! constant for an original and a variable for a `may_alias` type. So a re-export unifies with any
//! one original, and two originals never unify.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Data, DeclId, Env, Functor, Kind, Shape, TypeId};

/// How many pairs of types a request may compare. Beyond it, equal names are enough, which can
/// only lose proofs.
const MAX_COMPARISONS: usize = 200_000;

/// What two look-alikes have in common before the types of their fields are compared.
#[derive(PartialEq, Eq, Hash)]
struct Silhouette<'r> {
    params: usize,
    open: bool,
    ctors: Vec<(&'r str, Vec<Option<&'r str>>)>,
}

pub fn group(env: &mut Env<'_>) {
    if !env.decls.iter().any(|decl| decl.data().is_some_and(|data| data.may_alias)) {
        return;
    }
    let mut outlines: FxHashMap<Silhouette<'_>, usize> = FxHashMap::default();
    let mut buckets: Vec<Vec<DeclId>> = Vec::new();
    let mut bucket_of = vec![None; env.decls.len()];
    for decl in env.ids() {
        let Some(data) = env[decl].data() else { continue };
        let bucket = *outlines.entry(outline(data, env[decl].arity)).or_insert(buckets.len());
        buckets.resize_with(buckets.len().max(bucket + 1), Vec::new);
        buckets[bucket].push(decl);
        bucket_of[decl.0 as usize] = Some(bucket);
    }

    let mut comparison = Comparison { env, bucket_of, left: MAX_COMPARISONS };
    let groups: Vec<Vec<DeclId>> = buckets.iter().flat_map(|bucket| comparison.split(bucket)).collect();
    for group in groups.iter().filter(|group| group.len() > 1) {
        group.iter().for_each(|member| env.decls[member.0 as usize].lookalike = Some(group[0]));
    }
}

fn outline<'r>(data: &Data<'r>, params: usize) -> Silhouette<'r> {
    // Two open types need not list the same constructors.
    let listed = if data.open { &[] } else { data.ctors.as_slice() };
    let ctors = listed.iter().map(|ctor| (ctor.name, ctor.fields.iter().map(|field| field.name).collect()));
    Silhouette { params, open: data.open, ctors: ctors.collect() }
}

struct Comparison<'e, 'r> {
    env: &'e Env<'r>,
    bucket_of: Vec<Option<usize>>,
    left: usize,
}

impl Comparison<'_, '_> {
    fn may_alias(&self, decl: DeclId) -> bool {
        self.env[decl].data().is_some_and(|data| data.may_alias)
    }

    /// The connected parts of a bucket under compatibility.
    fn split(&mut self, bucket: &[DeclId]) -> Vec<Vec<DeclId>> {
        if !bucket.iter().any(|&decl| self.may_alias(decl)) {
            return Vec::new();
        }
        let mut groups: Vec<Vec<DeclId>> = Vec::new();
        for &decl in bucket {
            if self.left == 0 {
                return vec![bucket.to_vec()];
            }
            let joins = |group: &mut Vec<DeclId>| group.iter().any(|&member| self.compatible(member, decl));
            let joined = groups.extract_if(.., joins).reduce(|mut all, group| {
                all.extend(group);
                all
            });
            groups.push(joined.unwrap_or_default());
            groups.last_mut().into_iter().for_each(|group| group.push(decl));
        }
        groups
    }

    fn compatible(&mut self, a: DeclId, b: DeclId) -> bool {
        let (env, mut assumed) = (self.env, FxHashSet::default());
        let mut pending: Vec<(TypeId, TypeId)> = Vec::new();
        self.left = self.left.saturating_sub(1);
        if !self.push_members(a, b, &mut pending) {
            return false;
        }
        while let Some((a, b)) = pending.pop().filter(|_| self.left > 0) {
            self.left -= 1;
            let (Shape::App(f, xs), Shape::App(g, ys)) = (env.types.shape(a), env.types.shape(b)) else { continue };
            // A `forall` may be vague, and counts as abstract. So does all else whose form does not tell what it is.
            let is_abstract = |functor| match functor {
                Functor::Declared(decl) => {
                    matches!(env[decl].kind, Kind::Abstract(_) | Kind::Family(_) | Kind::Recursive(_))
                        || env.is_forall(functor)
                }
                _ => functor.is_connective() || functor == Functor::Application,
            };
            if a == b || is_abstract(*f) || is_abstract(*g) || !assumed.insert((a, b)) {
                continue;
            }
            match (*f, *g) {
                _ if f == g => {}
                (Functor::Declared(a), Functor::Declared(b)) if self.push_members(a, b, &mut pending) => {}
                _ => return false,
            }
            pending.extend(xs.iter().copied().zip(ys.iter().copied()));
        }
        true
    }

    /// Adds the pairs of types that must be compatible for `a` and `b` to be, unless they cannot be.
    fn push_members(&mut self, a: DeclId, b: DeclId, pending: &mut Vec<(TypeId, TypeId)>) -> bool {
        let bucket = self.bucket_of[a.0 as usize];
        if bucket.is_none() || bucket != self.bucket_of[b.0 as usize] || !(self.may_alias(a) || self.may_alias(b)) {
            return false;
        }
        if self.env[a].data().is_some_and(|data| !data.open) {
            for (x, y) in self.env[a].ctors().iter().zip(self.env[b].ctors()) {
                self.left = self.left.saturating_sub(1 + x.fields.len());
                pending.extend(x.fields.iter().zip(&y.fields).map(|(x, y)| (x.ty, y.ty)));
                pending.extend(x.result.iter().flatten().copied().zip(y.result.iter().flatten().copied()));
            }
        }
        true
    }
}
