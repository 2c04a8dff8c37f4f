//! The classes of a request, numbered so that "is this class below that one?" is a look-up.
//!
//! The numbers are in depth-first order. So in a tree the classes at or below one are a single run of numbers, and
//! diamonds add a few more.

use rustc_hash::FxHashMap;

use super::runs::Runs;
use super::table::DeclId;

/// The name of a field of classes. A field without a name has one of these to itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FieldId(pub u32);

/// Something that a value has or lacks, whatever else is known of its head.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Facet {
    /// It is an object.
    Object,
    /// It is an object of this class, or of one below it.
    Class(DeclId),
    /// It is an object with this field.
    Field(FieldId),
    /// It is a value of this abstract type or look-alike, which may share values with other declarations.
    Hidden(DeclId),
}

/// Where one class stands among the others.
#[derive(Debug, Default)]
pub struct Lineage {
    pub number: u32,
    pub parents: Vec<DeclId>,
    pub children: Vec<DeclId>,
    /// The numbers of the classes at or below it.
    pub below: Runs,
    /// The lowest exclusive class at or above it. All the others are above that one.
    pub exclusive: Option<DeclId>,
    /// Whether it and all above it lack both type variables and fields.
    pub is_bare: bool,
    /// Whether it and all above it lack type variables.
    pub is_ground: bool,
}

#[derive(Debug, Default)]
pub struct SharedField<'r> {
    pub name: Option<&'r str>,
    /// The classes that declare it, each with its position there.
    pub owners: Vec<(DeclId, u32)>,
    /// The numbers of the classes that have it.
    pub classes: Runs,
}

#[derive(Debug, Default)]
pub struct Hierarchy<'r> {
    /// By declaration. It is empty for a request without classes.
    pub(super) lineages: Vec<Lineage>,
    /// By number.
    pub(super) classes: Vec<DeclId>,
    /// The numbers of all classes.
    pub(super) all: Runs,
    /// The numbers of the classes that have instances of their own, and of the open ones, in order.
    pub(super) concrete: Vec<u32>,
    pub(super) open: Vec<u32>,
    pub(super) fields: Vec<SharedField<'r>>,
    pub(super) field_names: FxHashMap<&'r str, FieldId>,
}

static NO_CLASSES: Runs = Runs::EMPTY;

impl<'r> Hierarchy<'r> {
    pub fn of(&self, class: DeclId) -> &Lineage {
        &self.lineages[class.0 as usize]
    }

    pub fn field(&self, field: FieldId) -> &SharedField<'r> {
        &self.fields[field.0 as usize]
    }

    pub fn field_named(&self, name: &str) -> Option<FieldId> {
        self.field_names.get(name).copied()
    }

    pub fn field_names(&self) -> impl Iterator<Item = &'r str> {
        self.field_names.keys().copied()
    }

    /// The numbers of the classes whose objects have `facet`.
    pub fn with(&self, facet: Facet) -> &Runs {
        match facet {
            Facet::Object => &self.all,
            Facet::Class(class) => &self.of(class).below,
            Facet::Field(field) => &self.field(field).classes,
            Facet::Hidden(_) => &NO_CLASSES,
        }
    }

    pub fn has(&self, class: DeclId, facet: Facet) -> bool {
        self.with(facet).contains(self.of(class).number)
    }

    /// Whether `class` is `other` or a descendant of it.
    pub fn is_below(&self, class: DeclId, other: DeclId) -> bool {
        self.has(class, Facet::Class(other))
    }

    /// Whether single inheritance lets an object be in both classes.
    pub fn may_share_objects(&self, a: DeclId, b: DeclId) -> bool {
        let exclusives = self.of(a).exclusive.zip(self.of(b).exclusive);
        exclusives.is_none_or(|(a, b)| self.is_below(a, b) || self.is_below(b, a))
    }

    /// The class with instances of its own that has `rank` others of that kind before it.
    pub fn concrete(&self, rank: u32) -> DeclId {
        self.classes[self.concrete[rank as usize] as usize]
    }

    /// The ranks of those of `classes` that have instances of their own.
    pub fn ranks(&self, classes: &Runs) -> Runs {
        let ranges = classes.iter().map(|run| positions(&self.concrete, run)).filter(|range| !range.is_empty());
        ranges.map(|range| (range.start as u32, range.end as u32 - 1)).collect()
    }

    /// Those of `classes` that are open.
    pub fn open_among<'h>(&'h self, classes: &'h Runs) -> impl Iterator<Item = DeclId> + 'h {
        let numbers = classes.iter().flat_map(|run| &self.open[positions(&self.open, run)]);
        numbers.map(|&number| self.classes[number as usize])
    }

    /// Whether an unseen class may be below one of `classes`, which must hold the descendants of each.
    pub fn has_open(&self, classes: &Runs) -> bool {
        self.open_among(classes).next().is_some()
    }

    /// `classes` and all above them, each once, nearest first. It leaves out the parents that do not pass.
    pub fn ancestors(&self, classes: &[DeclId], mut passes: impl FnMut(DeclId) -> bool) -> Vec<DeclId> {
        let mut found: indexmap::IndexSet<DeclId, rustc_hash::FxBuildHasher> = classes.iter().copied().collect();
        let mut next = 0;
        while let Some(&class) = found.get_index(next) {
            found.extend(self.of(class).parents.iter().copied().filter(|&parent| passes(parent)));
            next += 1;
        }
        found.into_iter().collect()
    }
}

/// Where the numbers of `run` are in the sorted `numbers`.
fn positions(numbers: &[u32], (first, last): (u32, u32)) -> std::ops::Range<usize> {
    numbers.partition_point(|&number| number < first)..numbers.partition_point(|&number| number <= last)
}
