//! What has been worked out about the types of one match, and holds whatever their variables are bound to.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::head::Head;
use super::hierarchy::FieldId;
use super::runs::Runs;
use super::table::{DeclId, Functor};
use super::term::{Args, Instance, Part, Term};

/// Who a value's fresh variables are for. One owner has one value at a time, so it can use the same ones again.
pub type Owner = Option<u32>;

#[derive(Default)]
pub struct Learnt {
    /// An `unknown`, for wherever one is needed.
    pub anything: Option<Term>,
    pub unrolled: FxHashMap<Term, Term>,
    /// The arguments of a family's equation, with variables that nothing keeps bound.
    pub left_sides: FxHashMap<(DeclId, usize), Args>,
    /// Whether two equations of a family agree.
    pub agreements: FxHashMap<(DeclId, usize, usize), bool>,
    pub unions: FxHashMap<Term, Rc<UnionMembers>>,
    pub objects: FxHashMap<(Owner, DeclId), Rc<ObjectInstance>>,
    pub instances: FxHashMap<(u32, Head, Term), (Term, Instance)>,
    pub outlines: FxHashMap<Term, Rc<Outline>>,
    pub part_bounds: FxHashMap<(Term, Head), Instance>,
    pub field_bounds: FxHashMap<(Term, FieldId), Part>,
}

/// The steps of reduction that are under way, one inside another.
#[derive(Default)]
pub struct Reducing {
    pub depth: usize,
    /// The work at which they are given up.
    pub stop: u64,
    /// The calls that were found stuck since the last binding. Each equation would otherwise try its arguments again.
    pub stuck: FxHashSet<Term>,
}

/// The members of a union, so that those which bear on one value are found without a look at the others.
#[derive(Debug, Default)]
pub struct UnionMembers {
    pub all: FxHashSet<Term>,
    pub literals: FxHashMap<u32, Term>,
    pub classes: FxHashMap<DeclId, Args>,
    pub others: Vec<Term>,
}

/// An object of one class, with fresh type arguments.
#[derive(Debug, Default)]
pub struct ObjectInstance {
    pub vars: Args,
    /// Its own type and those above it, by every path, but for the classes that have neither variables nor fields.
    pub types: Vec<Term>,
    /// A field stands here once for each type that these give it.
    pub fields: Vec<(FieldId, Part)>,
}

/// What a type's values may be before any equation is applied. It may allow more than the type does.
#[derive(Debug, Default)]
pub struct Outline {
    /// The types that are neither unions nor intersections, by their sort. Each value is in one of them, unless the
    /// outline is open.
    pub sorts: IndexMap<Functor, Vec<Term>, FxBuildHasher>,
    /// Whether a variable or a hidden type allows values of any sort.
    pub is_open: bool,
    /// The numbers of the classes at or below those among `sorts`.
    pub classes: Runs,
}

impl Outline {
    pub fn of_sort(&self, sort: Functor) -> &[Term] {
        self.sorts.get(&sort).map_or(&[], Vec::as_slice)
    }
}
