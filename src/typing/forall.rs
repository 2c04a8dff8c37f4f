//! Polymorphic types, as declarations of their own.
//!
//! `forall a. a -> int list` is cut into a skeleton, `a -> _`, and the largest parts that do not mention
//! `a`, here `int list`. Each skeleton becomes a declaration, and those parts its arguments. No type from
//! outside can mention `a`, so two polymorphic types are equal exactly when their skeletons are the same and
//! their arguments equal. Plain unification therefore compares them, in Rust and in Prolog.
//!
//! The declaration has one constructor, whose field is the skeleton with a *skolem* for `a`: a new empty
//! type. What has a value even then has one at every type. A skolem carries the declaration's arguments,
//! so that making one of them equal to it forms a cycle, which is how an escape from its scope shows.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::table::{Binder, DeclId, Functor, Shape, TypeId, TypeTable};
use crate::stack;

/// The `depth` of a skeleton's own variables.
const IN_SKELETON: u32 = 0;

#[derive(Clone, Copy, Debug)]
pub struct Forall {
    pub arity: u32,
    /// The skeleton, with skolems for its variables.
    pub body: TypeId,
    variables: u32,
}

/// The skeletons of a request. The first has the id that follows those of its named declarations.
pub struct Foralls {
    by_skeleton: IndexMap<TypeId, Forall, FxBuildHasher>,
    first: u32,
    skolems: u32,
}

/// One polymorphic type while it is cut.
struct Cut<'c> {
    types: &'c mut TypeTable,
    depth: u32,
    /// The variables, numbered in order of first use, so that their names and their order do not matter.
    variables: FxHashMap<Binder, u32>,
    arguments: SmallVec<[TypeId; 4]>,
    may_be_any: &'c dyn Fn(DeclId) -> bool,
    is_vague: bool,
    room: &'c mut usize,
}

impl Foralls {
    pub fn new(named_declarations: usize) -> Self {
        Self { by_skeleton: IndexMap::default(), first: named_declarations as u32, skolems: 0 }
    }

    pub fn into_declarations(self) -> impl Iterator<Item = Forall> {
        self.by_skeleton.into_values()
    }

    /// `body`, for all values of the variables of the `forall` at `depth`, whose indexes are below `count`.
    /// `may_be_any` tells the declarations that may equal others. Each node visited is taken from `room`,
    /// and the result is good for nothing once that is zero.
    pub fn quantify(
        &mut self,
        types: &mut TypeTable,
        body: TypeId,
        (depth, count): (u32, u32),
        may_be_any: &dyn Fn(DeclId) -> bool,
        room: &mut usize,
    ) -> TypeId {
        if types.measure(body).binder_depth < depth {
            return body;
        }
        let body = self.merge_inner(types, body, (depth, count), room);
        let (variables, arguments) = (FxHashMap::default(), SmallVec::new());
        let mut cut = Cut { types, depth, variables, arguments, may_be_any, is_vague: false, room };
        let skeleton = cut.skeleton(body);
        let Cut { variables, arguments, is_vague, .. } = cut;
        let (arity, variables) = (arguments.len() as u32, variables.len() as u32);
        if !self.by_skeleton.contains_key(&skeleton) {
            let body = self.skolemise(types, skeleton, arity, variables, room);
            self.by_skeleton.insert(skeleton, Forall { arity, body, variables });
        }
        let decl = DeclId(self.first + self.by_skeleton.get_index_of(&skeleton).unwrap_or_default() as u32);
        if is_vague || types.measure(skeleton).is_vague {
            types.mark_vague(decl);
        }
        types.intern(Shape::App(Functor::Declared(decl), arguments))
    }

    /// `forall a. forall b. T` is `forall a b. T`, also where an alias stands between them.
    fn merge_inner(&self, types: &mut TypeTable, body: TypeId, (depth, count): (u32, u32), room: &mut usize) -> TypeId {
        let Shape::App(Functor::Declared(decl), arguments) = types.shape(body).clone() else { return body };
        let inner = decl.0.checked_sub(self.first).and_then(|index| self.by_skeleton.get_index(index as usize));
        let Some((&skeleton, inner)) = inner else { return body };
        let own = |index| types.intern(Shape::Bound(Binder { depth, index: count + index }));
        let variables: Vec<TypeId> = (0..inner.variables).map(own).collect();
        types.substitute(skeleton, &arguments, &variables, room)
    }

    fn skolemise(
        &mut self,
        types: &mut TypeTable,
        skeleton: TypeId,
        arity: u32,
        count: u32,
        room: &mut usize,
    ) -> TypeId {
        let Some(left) = room.checked_sub(arity as usize * count as usize) else {
            *room = 0;
            return skeleton;
        };
        *room = left;
        let params: SmallVec<[TypeId; 4]> = (0..arity).map(|index| types.intern(Shape::Var(index))).collect();
        let numbers = self.skolems..self.skolems + count;
        self.skolems = numbers.end;
        let skolems: Vec<TypeId> =
            numbers.map(|number| types.intern(Shape::App(Functor::Skolem(number), params.clone()))).collect();
        types.substitute(skeleton, &params, &skolems, room)
    }
}

impl Cut<'_> {
    fn skeleton(&mut self, ty: TypeId) -> TypeId {
        *self.room = self.room.saturating_sub(1);
        let measure = self.types.measure(ty);
        // An `unknown` may mention the variables, so it stays inside.
        if (measure.binder_depth < self.depth && measure.unknowns == 0) || *self.room == 0 {
            self.arguments.push(ty);
            return self.types.intern(Shape::Var(self.arguments.len() as u32 - 1));
        }
        match self.types.shape(ty).clone() {
            Shape::Bound(binder) => {
                let next = self.variables.len() as u32;
                let index = *self.variables.entry(binder).or_insert(next);
                self.types.intern(Shape::Bound(Binder { depth: IN_SKELETON, index }))
            }
            Shape::App(functor, args) => {
                self.is_vague |= match functor {
                    Functor::Declared(decl) => (self.may_be_any)(decl),
                    _ => functor.is_connective() || functor == Functor::Application,
                };
                let args = args.iter().map(|&arg| stack::grow(|| self.skeleton(arg))).collect();
                self.types.intern(Shape::App(functor, args))
            }
            Shape::Unknown(_) | Shape::Var(_) => {
                self.is_vague = true;
                ty
            }
        }
    }
}
