//! Interned types. Equal types share one id, so aliases that double cost one node each.

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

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
    /// A variable of a `forall`. It stands for a fresh empty type: what has a value even then has
    /// one at every type.
    Skolem(u32),
    /// Which of several look-alike declarations a type is; see [`super::lookalike`].
    Identity(DeclId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// A variable of the enclosing constructor, alias or scrutinee, by its index there.
    Var(u32),
    /// One occurrence of `unknown`. No two are known to be equal.
    Unknown(u32),
    App(Functor, SmallVec<[TypeId; 4]>),
}

#[derive(Debug, Default)]
pub struct TypeTable {
    shapes: IndexSet<Shape, FxBuildHasher>,
    /// For each shape: its depth, and whether it has neither variables nor unknowns.
    measures: Vec<(u32, bool)>,
    unknowns: u32,
}

impl TypeTable {
    pub fn intern(&mut self, shape: Shape) -> TypeId {
        let measure = match &shape {
            Shape::App(_, args) => args.iter().fold((1, true), |(depth, closed), &arg| {
                (depth.max(self.depth(arg) + 1), closed && self.is_closed(arg))
            }),
            _ => (1, false),
        };
        let (index, is_new) = self.shapes.insert_full(shape);
        if is_new {
            self.measures.push(measure);
        }
        TypeId(index as u32)
    }

    pub fn fresh_unknown(&mut self) -> TypeId {
        self.unknowns += 1;
        self.intern(Shape::Unknown(self.unknowns))
    }

    pub fn shape(&self, ty: TypeId) -> &Shape {
        &self.shapes[ty.0 as usize]
    }

    pub fn depth(&self, ty: TypeId) -> u32 {
        self.measures[ty.0 as usize].0
    }

    pub fn is_closed(&self, ty: TypeId) -> bool {
        self.measures[ty.0 as usize].1
    }

    /// Every type, each after its arguments.
    pub fn all(&self) -> impl ExactSizeIterator<Item = (TypeId, &Shape)> {
        self.shapes.iter().enumerate().map(|(index, shape)| (TypeId(index as u32), shape))
    }
}

impl TypeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
