//! Rows: polymorphic variants and objects. The labels of a row are its tags or its methods.
//!
//! Rows are structural. So there is one definition for each [shape](RowShape), with a parameter for the type of each
//! label. A shape that is not exact has a last parameter for the row variable. Its argument is one of these:
//!
//! - A variable. Only a rigid one says that the row is no narrower than its shape.
//! - An abstract type, in a private row.
//! - Another row, which this one has turned out to be.
//! - `Unknown`.

use std::collections::BTreeMap;

use super::ty::Ty;

/// Whether a type may have more constructors or labels than the reader knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Openness {
    Closed,
    Open,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RowSort {
    Variant,
    Object,
}

/// ``[< `A | `B > `A ]`` has `` `A `` for certain, and possibly `` `B ``.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Presence {
    Certain,
    Possible,
}

/// Of how many instances of a shape something holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Frequency {
    Always,
    Sometimes,
    Never,
}

/// `` `A `` and `` `A of t `` are two labels, of which a row has at most one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RowLabel {
    pub name: String,
    pub has_argument: bool,
}

#[derive(Clone)]
pub struct RowField<'s> {
    pub presence: Presence,
    pub argument: Option<Ty<'s>>,
}

/// A row without its variable.
#[derive(Clone)]
pub struct RowType<'s> {
    pub sort: RowSort,
    pub fields: BTreeMap<String, RowField<'s>>,
    pub openness: Openness,
}

impl RowType<'_> {
    pub fn new(sort: RowSort, openness: Openness) -> Self {
        Self { sort, fields: BTreeMap::new(), openness }
    }

    /// No variant is empty, so one that can have only one tag has it.
    pub fn shape(&self) -> RowShape {
        let has_one_tag = self.openness == Openness::Closed && self.fields.len() == 1;
        let labels = self.fields.iter().map(|(name, field)| {
            let label = RowLabel { name: name.clone(), has_argument: field.argument.is_some() };
            (label, if has_one_tag { Presence::Certain } else { field.presence })
        });
        let labels: Vec<_> = labels.collect();
        let is_exact = self.openness == Openness::Closed && labels.iter().all(|(_, it)| *it == Presence::Certain);
        RowShape { sort: self.sort, labels, openness: self.openness, is_exact }
    }
}

/// A row without the types in it.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct RowShape {
    pub sort: RowSort,
    /// In order.
    labels: Vec<(RowLabel, Presence)>,
    pub openness: Openness,
    is_exact: bool,
}

impl RowShape {
    /// Whether it has no row variable, and so is the shape of its instances too.
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }

    pub fn listed(&self) -> impl ExactSizeIterator<Item = &RowLabel> {
        self.labels.iter().map(|(label, _)| label)
    }

    pub fn certain(&self) -> impl Iterator<Item = &RowLabel> {
        self.labels.iter().filter(|(_, presence)| *presence == Presence::Certain).map(|(label, _)| label)
    }

    /// The labels that have a type, each with its own among `args`.
    pub fn arguments<'t, 's>(&self, args: &'t [Ty<'s>]) -> impl Iterator<Item = (&RowLabel, &'t Ty<'s>)> {
        self.listed().filter(|label| label.has_argument).zip(args)
    }

    /// The row of this shape at `args`.
    pub fn at<'s>(&self, args: &[Ty<'s>]) -> RowType<'s> {
        let mut args = args.iter().cloned();
        let fields = self.labels.iter().map(|(label, presence)| {
            let argument = label.has_argument.then(|| args.next().unwrap_or(Ty::Unknown));
            (label.name.clone(), RowField { presence: *presence, argument })
        });
        RowType { sort: self.sort, fields: fields.collect(), openness: self.openness }
    }

    pub fn lists(&self, label: &RowLabel) -> bool {
        self.labels.binary_search_by(|(own, _)| own.cmp(label)).is_ok()
    }

    pub fn has(&self, label: &RowLabel) -> Frequency {
        match self.labels.binary_search_by(|(own, _)| own.name.cmp(&label.name)).map(|found| &self.labels[found]) {
            Ok((own, _)) if own != label => Frequency::Never,
            Ok((_, Presence::Certain)) => Frequency::Always,
            Err(_) if self.openness == Openness::Closed => Frequency::Never,
            Ok((_, Presence::Possible)) | Err(_) => Frequency::Sometimes,
        }
    }

    /// Whether its instances are instances of `bound` too, as far as labels go.
    pub fn fits(&self, bound: &Self) -> Frequency {
        let admits = |shape: &Self, label: &RowLabel| shape.has(label) != Frequency::Never;
        let may_be_empty = self.sort == RowSort::Object || self.openness == Openness::Open;
        let may_meet = self.sort == bound.sort
            && self.certain().all(|label| admits(bound, label))
            && bound.certain().all(|label| admits(self, label))
            && (may_be_empty || self.listed().any(|label| admits(bound, label)));
        match may_meet {
            false => Frequency::Never,
            true if self.is_exact || self == bound => Frequency::Always,
            true => Frequency::Sometimes,
        }
    }

    /// Roughly as OCaml writes it.
    pub fn name(&self) -> String {
        let names = self.listed().map(|label| label.name.as_str());
        match (self.sort, self.openness) {
            (RowSort::Object, Openness::Closed) => format!("<{}>", list_labels(names, "; ")),
            (RowSort::Object, Openness::Open) => format!("<{}>", list_labels(names.chain([".."]), "; ")),
            (RowSort::Variant, _) if self.is_exact => format!("[{}]", list_labels(names, " | ")),
            (RowSort::Variant, Openness::Closed) => format!("[< {}]", list_labels(names, " | ")),
            (RowSort::Variant, Openness::Open) => format!("[> {}]", list_labels(names, " | ")),
        }
    }
}

/// The first few labels.
pub fn list_labels<'l>(mut names: impl Iterator<Item = &'l str>, between: &str) -> String {
    const SHOWN: usize = 4;
    const LONGEST: usize = 80;
    let mut shown: Vec<String> = names.by_ref().take(SHOWN).map(|name| name.chars().take(LONGEST).collect()).collect();
    shown.extend(names.next().map(|_| "...".into()));
    shown.join(between)
}
