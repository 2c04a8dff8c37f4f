//! Interned types. Equal types share one id, so aliases that double cost one node each.

use std::hash::Hash;
use std::sync::Arc;

use ethnum::I256;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::stack;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DeclId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId(u32);

/// The outermost part of a type that is not a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Functor {
    Declared(DeclId),
    Tuple(u32),
    Function,
    Array(Option<u64>),
    /// A variable of a `forall`, as a new empty type; see [`super::forall`].
    Skolem(u32),
    /// Which of several look-alike declarations a type is; see [`super::lookalike`].
    Identity(DeclId),
    Union(u32),
    Intersection(u32),
    /// The type of one value, by its number in [`TypeTable::literal`].
    Literal(u32),
    /// A type applied to one more argument; see [`super::reduce`].
    Application,
    /// Stands for each argument that a type lacks.
    Hole,
    /// The values of one form, by its number in the terms that hold it; see [`super::sieve`].
    Sieve(u32),
    /// No type's functor, but what all classes have in common; see [`super::Env::sort`].
    Object,
    /// No type's functor, but the predicate of some goals that were unfolded together.
    Goals(u32),
}

impl Functor {
    /// Whether two types with it may be the same set of values though they are written differently.
    pub fn is_connective(self) -> bool {
        matches!(self, Self::Union(_) | Self::Intersection(_))
    }
}

/// The value of a literal type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    String(Arc<str>),
    Integer(I256),
    Constructor(u32),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// A variable of the enclosing constructor, alias or scrutinee, by its index there.
    Var(u32),
    /// One occurrence of `unknown`. No two are known to be equal.
    Unknown(u32),
    /// A variable of a `forall` whose body is still being read.
    Bound(Binder),
    App(Functor, SmallVec<[TypeId; 4]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Binder {
    /// How many `forall`s enclose the variable, its own included.
    pub depth: u32,
    pub index: u32,
}

/// What is known of a type without walking it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Measure {
    pub depth: u32,
    pub has_variables: bool,
    /// How many `unknown`s it has as a tree.
    pub unknowns: u32,
    /// The greatest depth of a [`Binder`] in it.
    pub binder_depth: u32,
    /// Whether it has a `forall` that may equal one of another form, so that comparing forms proves nothing.
    pub is_vague: bool,
}

#[derive(Debug, Default)]
pub struct TypeTable {
    shapes: IndexSet<Shape, FxBuildHasher>,
    measures: Vec<Measure>,
    unknowns: u32,
    vague: FxHashSet<DeclId>,
    literals: IndexSet<(DeclId, Constant), FxBuildHasher>,
}

impl TypeTable {
    pub fn intern(&mut self, shape: Shape) -> TypeId {
        let leaf = Measure { depth: 1, ..Measure::default() };
        let measure = match &shape {
            Shape::Var(_) => Measure { has_variables: true, ..leaf },
            Shape::Unknown(_) => Measure { unknowns: 1, ..leaf },
            Shape::Bound(binder) => Measure { has_variables: true, binder_depth: binder.depth, ..leaf },
            Shape::App(functor, args) => {
                let is_vague = matches!(functor, Functor::Declared(decl) if self.vague.contains(decl));
                args.iter().map(|&arg| self.measure(arg)).fold(Measure { is_vague, ..leaf }, Measure::with_argument)
            }
        };
        let (index, is_new) = self.shapes.insert_full(shape);
        if is_new {
            self.measures.push(measure);
        }
        TypeId(index as u32)
    }

    /// Says that the types of the `forall` declaration `decl`, which are yet to be made, are vague.
    pub fn mark_vague(&mut self, decl: DeclId) {
        self.vague.insert(decl);
    }

    /// The type of the one value `constant` of `decl`.
    pub fn intern_literal(&mut self, decl: DeclId, constant: Constant) -> TypeId {
        let number = self.literals.insert_full((decl, constant)).0 as u32;
        self.intern(Shape::App(Functor::Literal(number), SmallVec::new()))
    }

    pub fn literal(&self, number: u32) -> &(DeclId, Constant) {
        &self.literals[number as usize]
    }

    /// The number of this value's literal type, if the request has it.
    pub fn find_literal(&self, decl: DeclId, constant: Constant) -> Option<u32> {
        self.literals.get_index_of(&(decl, constant)).map(|number| number as u32)
    }

    pub fn has_unknowns(&self) -> bool {
        self.unknowns > 0
    }

    pub fn fresh_unknown(&mut self) -> TypeId {
        self.unknowns += 1;
        self.intern(Shape::Unknown(self.unknowns))
    }

    pub fn shape(&self, ty: TypeId) -> &Shape {
        &self.shapes[ty.0 as usize]
    }

    pub fn measure(&self, ty: TypeId) -> Measure {
        self.measures[ty.0 as usize]
    }

    /// Whether it has neither variables nor unknowns.
    pub fn is_closed(&self, ty: TypeId) -> bool {
        let measure = self.measure(ty);
        !measure.has_variables && measure.unknowns == 0
    }

    /// `ty` with `args` for its variables, `bound` for those of its `forall`, and new unknowns. Each node
    /// visited is taken from `room`, and the result is good for nothing once that is zero.
    pub fn substitute(&mut self, ty: TypeId, args: &[TypeId], bound: &[TypeId], room: &mut usize) -> TypeId {
        Substitution { types: self, args, bound, room, done: FxHashMap::default() }.apply(ty)
    }

    /// The arguments of `ty`, if it has any.
    pub fn args(&self, ty: TypeId) -> &[TypeId] {
        if let Shape::App(_, args) = self.shape(ty) { args } else { &[] }
    }

    pub fn functor(&self, ty: TypeId) -> Option<Functor> {
        if let Shape::App(functor, _) = self.shape(ty) { Some(*functor) } else { None }
    }

    /// Every type, each after its arguments.
    pub fn all(&self) -> impl ExactSizeIterator<Item = (TypeId, &Shape)> {
        self.shapes.iter().enumerate().map(|(index, shape)| (TypeId(index as u32), shape))
    }
}

impl Measure {
    fn with_argument(self, arg: Self) -> Self {
        Self {
            depth: self.depth.max(arg.depth + 1),
            has_variables: self.has_variables || arg.has_variables,
            unknowns: self.unknowns.saturating_add(arg.unknowns),
            binder_depth: self.binder_depth.max(arg.binder_depth),
            is_vague: self.is_vague || arg.is_vague,
        }
    }
}

struct Substitution<'s> {
    types: &'s mut TypeTable,
    args: &'s [TypeId],
    bound: &'s [TypeId],
    room: &'s mut usize,
    done: FxHashMap<TypeId, TypeId>,
}

impl Substitution<'_> {
    fn apply(&mut self, ty: TypeId) -> TypeId {
        *self.room = self.room.saturating_sub(1);
        if self.types.is_closed(ty) || *self.room == 0 {
            return ty;
        }
        if let Some(&known) = self.done.get(&ty) {
            return known;
        }
        let result = match self.types.shape(ty).clone() {
            Shape::Var(index) => self.args[index as usize],
            Shape::Bound(binder) => self.bound[binder.index as usize],
            Shape::Unknown(_) => self.types.fresh_unknown(),
            Shape::App(functor, parts) => {
                let parts = parts.iter().map(|&part| stack::grow(|| self.apply(part))).collect();
                self.types.intern(Shape::App(functor, parts))
            }
        };
        self.done.insert(ty, result);
        result
    }
}

impl TypeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
