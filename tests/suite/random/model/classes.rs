//! Classes, and their hierarchy.

use super::{Field, Kind, Program, Ty};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variance {
    Exact,
    Out,
    In,
}

#[derive(Clone, Debug, Default)]
pub struct Class {
    pub variance: Vec<Variance>,
    /// Classes that were declared before it.
    pub extends: Vec<Ty>,
    pub is_open: bool,
    pub is_abstract: bool,
    pub is_exclusive: bool,
    pub fields: Vec<Field>,
}

/// A field of an object, as the first declaration of its name. A field without a name is its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label {
    pub class: usize,
    pub position: usize,
}

/// Some classes, with all that are above them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ancestry(u64);

impl Ancestry {
    pub fn has(self, class: usize) -> bool {
        self.0 >> class & 1 == 1
    }

    pub fn with(self, class: usize) -> Self {
        Self(self.0 | 1 << class)
    }

    pub fn joined(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Program {
    #[track_caller]
    pub fn class(&self, decl: usize) -> &Class {
        self.decls[decl].class().expect("it is a class")
    }

    pub fn classes(&self) -> impl Iterator<Item = usize> {
        (0..self.decls.len()).filter(|&decl| matches!(self.decls[decl].kind, Kind::Class(_)))
    }

    pub fn is_class(&self, ty: &Ty) -> bool {
        ty.declaration().is_some_and(|decl| self.decls[decl].class().is_some())
    }

    pub fn parents(&self, class: usize) -> impl Iterator<Item = usize> {
        self.class(class).extends.iter().filter_map(Ty::declaration)
    }

    pub fn subclasses(&self, class: usize) -> impl Iterator<Item = usize> {
        self.classes().filter(move |&other| self.parents(other).any(|parent| parent == class))
    }

    pub fn ancestry(&self, class: usize) -> Ancestry {
        self.parents(class).map(|parent| self.ancestry(parent)).fold(Ancestry::default().with(class), Ancestry::joined)
    }

    /// Whether of any two exclusive classes among these, one is above the other.
    pub fn has_single_inheritance(&self, classes: Ancestry) -> bool {
        let exclusive: Vec<usize> =
            self.classes().filter(|&it| classes.has(it) && self.class(it).is_exclusive).collect();
        exclusive.windows(2).all(|pair| self.ancestry(pair[1]).has(pair[0]))
    }

    /// The class type `ty` and those above it, once for each path.
    pub fn lineage(&self, ty: &Ty) -> Vec<Ty> {
        let parents = self.class(ty.declaration().unwrap()).extends.iter();
        [ty.clone()]
            .into_iter()
            .chain(parents.flat_map(|parent| self.lineage(&parent.substituted(ty.args()))))
            .collect()
    }

    pub fn label(&self, class: usize, position: usize) -> Label {
        let name = self.class(class).fields[position].name.as_deref();
        name.and_then(|name| self.label_named(name)).unwrap_or(Label { class, position })
    }

    pub fn label_named(&self, name: &str) -> Option<Label> {
        self.classes().find_map(|class| {
            let position = self.class(class).fields.iter().position(|field| field.name.as_deref() == Some(name))?;
            Some(Label { class, position })
        })
    }

    pub fn label_name(&self, label: Label) -> Option<&str> {
        self.class(label.class).fields[label.position].name.as_deref()
    }

    /// The fields that the class of `ty` itself declares, with their types at its arguments.
    pub fn own_fields(&self, ty: &Ty) -> impl Iterator<Item = (Label, Ty)> {
        let class = ty.declaration().unwrap();
        let fields = self.class(class).fields.iter().enumerate();
        fields.map(move |(position, field)| (self.label(class, position), field.ty.substituted(ty.args())))
    }
}
