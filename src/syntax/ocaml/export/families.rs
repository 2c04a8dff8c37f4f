//! One declaration for the rows that may be equal in spite of their shapes.
//!
//! With a declaration for each shape, two rows are equal if they have one shape and equal arguments. That is too strict
//! where a GADT compares a row that has a variable: ``[> `A ]`` may equal ``[ `A | `B ]``. So all such shapes share one
//! declaration, their *family*. It has the labels of all, and further parameters, the *flags*, which say whether a row
//! has a label: `present`, `absent` or a variable. The constructor for a tag needs its flag to be `present`.

use std::collections::BTreeSet;
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::compared::ComparedRows;
use crate::syntax::ocaml::cost;
use crate::syntax::ocaml::meter::Meter;
use crate::syntax::ocaml::types::{
    Catalog, Con, CtorDefinition, Frequency, Openness, RowLabel, RowShape, RowSort, Standing, Ty, TypeBody, TypeRef,
    VarRef, list_labels,
};

/// A family grows with the square of its shapes and labels. Past this many, a row with a variable is `Unknown` instead.
const MAX_SHAPES_AND_LABELS: usize = 200;

/// The constructor for the tags that no member lists. It reads as the pattern for them.
const OTHER_TAGS: &str = "_";

/// For each member, how often a flag is `present`.
type FlagColumn = Vec<Frequency>;

pub struct RowFamily<'s> {
    named: TypeRef,
    members: IndexMap<TypeRef, Rc<RowShape>, FxBuildHasher>,
    /// The labels that have a type, in the order of their parameters, each with its usual argument.
    arguments: IndexMap<RowLabel, Option<Ty<'s>>, FxBuildHasher>,
    /// Each with the labels that it stands for.
    flags: IndexMap<FlagColumn, Vec<String>, FxBuildHasher>,
    present: Ty<'s>,
    absent: Ty<'s>,
    /// The arguments that shapes leave open, by row variable, member and parameter.
    variables: FxHashMap<(VarRef, TypeRef, usize), VarRef>,
    /// The same for private rows, by their abstract type.
    hidden: FxHashMap<(TypeRef, TypeRef, usize), TypeRef>,
}

/// How the compared rows of one sort are written.
pub enum RowSharing<'s> {
    /// All are exact, so each shape keeps its own declaration.
    Needless,
    Family(Box<RowFamily<'s>>),
    /// These shapes have a variable, and are too many for a family.
    TooMany(IndexSet<TypeRef, FxBuildHasher>),
}

pub fn share<'s>(
    catalog: &mut Catalog<'s>,
    meter: &Meter<'_>,
    rows: &ComparedRows<'s>,
    sort: RowSort,
) -> RowSharing<'s> {
    let shapes = rows.shapes.iter().filter_map(|&named| Some((named, catalog[named].shape.clone()?)));
    let mut members: IndexMap<_, _, _> = shapes.filter(|(_, shape)| shape.sort == sort).collect();
    let mut loose: IndexMap<_, _, FxBuildHasher> = members.clone();
    loose.retain(|_, shape| !shape.is_exact());
    if loose.is_empty() {
        return RowSharing::Needless;
    }
    let too_many = RowSharing::TooMany(loose.keys().copied().collect());
    if loose.len() > MAX_SHAPES_AND_LABELS {
        return too_many;
    }
    members.retain(|_, shape| {
        meter.charge(loose.len() * (1 + shape.listed().len()) / cost::COMPARED_LABELS_PER_STEP);
        loose.values().any(|bound| shape.fits(bound) != Frequency::Never)
    });
    let labels: BTreeSet<RowLabel> = members.values().flat_map(|shape| shape.listed().cloned()).collect();
    if members.len() + labels.len() > MAX_SHAPES_AND_LABELS {
        return too_many;
    }
    meter.charge(
        (members.len() + labels.len()).pow(2) + members.len().pow(2) * labels.len() / cost::COMPARED_LABELS_PER_STEP,
    );
    RowSharing::Family(Box::new(RowFamily::declare(catalog, sort, members, labels, rows)))
}

fn marker<'s>(catalog: &mut Catalog<'s>, name: &str) -> Ty<'s> {
    Ty::app(Con::Named(catalog.define(name.into(), Vec::new(), TypeBody::Opaque, None)), [])
}

impl<'s> RowFamily<'s> {
    fn declare(
        catalog: &mut Catalog<'s>,
        sort: RowSort,
        members: IndexMap<TypeRef, Rc<RowShape>, FxBuildHasher>,
        labels: BTreeSet<RowLabel>,
        rows: &ComparedRows<'s>,
    ) -> Self {
        let has_others = sort == RowSort::Variant && members.values().any(|shape| shape.openness == Openness::Open);
        let others = has_others.then(|| RowLabel { name: OTHER_TAGS.into(), has_argument: false });
        let labels: Vec<RowLabel> = labels.into_iter().chain(others).collect();
        let arguments = labels.iter().filter(|label| label.has_argument);
        let name = if sort == RowSort::Variant { "[..]" } else { "<_>" };
        let mut family = Self {
            named: catalog.define(name.into(), Vec::new(), TypeBody::Opaque, None),
            members,
            arguments: arguments.map(|label| (label.clone(), rows.usual_arguments.get(label).cloned())).collect(),
            flags: IndexMap::default(),
            present: marker(catalog, "present"),
            absent: marker(catalog, "absent"),
            variables: FxHashMap::default(),
            hidden: FxHashMap::default(),
        };
        let label_flags: Vec<usize> =
            labels.iter().map(|it| family.add_flag(&it.name, |shape| shape.has(it))).collect();
        family.add_bound_flags();

        let arity = family.arguments.len() + family.flags.len();
        let params: Vec<VarRef> = (0..arity).map(|_| catalog.variables.add("", Standing::Unread)).collect();
        if sort == RowSort::Variant {
            let ctors = labels.iter().zip(label_flags).map(|(label, flag)| family.constructor(label, flag, &params));
            catalog[family.named].body = TypeBody::variant(ctors.collect(), Openness::Closed);
        }
        catalog[family.named].params = params;
        family
    }

    /// A flag clashes only where one row says always and another never. So one serves all that are answered alike.
    fn add_flag(&mut self, name: &str, answer: impl Fn(&RowShape) -> Frequency) -> usize {
        let entry = self.flags.entry(self.members.values().map(|shape| answer(shape)).collect());
        let flag = entry.index();
        entry.or_default().push(name.into());
        flag
    }

    /// ``[< `A | `B ]`` and ``[< `C | `D ]`` could agree on having no tag, but no variant is empty. So each gets a flag
    /// for being within it.
    fn add_bound_flags(&mut self) {
        let is_bound = |shape: &&Rc<RowShape>| {
            shape.sort == RowSort::Variant && shape.openness == Openness::Closed && shape.certain().next().is_none()
        };
        let bounds: Vec<Rc<RowShape>> = self.members.values().filter(is_bound).cloned().collect();
        for bound in bounds.iter().filter(|bound| bounds.iter().any(|other| other.fits(bound) == Frequency::Never)) {
            self.add_flag(&bound.name(), |shape| shape.fits(bound));
        }
    }

    fn constructor(&self, label: &RowLabel, flag: usize, params: &[VarRef]) -> CtorDefinition<'s> {
        let mut result: Vec<Ty<'s>> = params.iter().copied().map(Ty::Var).collect();
        result[self.arguments.len() + flag] = self.present.clone();
        CtorDefinition {
            name: self.constructor_name(label),
            fields: self.arguments.get_index_of(label).map(|position| result[position].clone()).into_iter().collect(),
            result: Some(result),
            ..CtorDefinition::default()
        }
    }

    /// Two members may have a tag with and without an argument. The parentheses tell them apart, and are still OCaml.
    pub fn constructor_name(&self, label: &RowLabel) -> String {
        let has_twin =
            !label.has_argument && self.arguments.contains_key(&RowLabel { has_argument: true, ..label.clone() });
        if has_twin { format!("({})", label.name) } else { label.name.clone() }
    }

    pub fn named(&self) -> TypeRef {
        self.named
    }

    pub fn has_member(&self, shape: TypeRef) -> bool {
        self.members.contains_key(&shape)
    }

    /// The row that applies the definition `member` to `args`, as an instance of the family.
    pub fn encode(&mut self, catalog: &mut Catalog<'s>, member: TypeRef, args: &[Ty<'s>]) -> Option<Ty<'s>> {
        let (position, _, shape) = self.members.get_full(&member)?;
        let own: FxHashMap<&RowLabel, &Ty<'s>> = shape.arguments(args).collect();
        // Equal rows need agree only on the arguments of the labels that they have. So all rows that may lack a
        // label give it the same argument, the usual one, or else leave it undecided.
        let arguments = self.arguments.iter().map(|(label, usual)| match shape.has(label) {
            Frequency::Always => own.get(label).copied().cloned(),
            Frequency::Sometimes => usual.clone().filter(|usual| own.get(label) == Some(&usual)),
            Frequency::Never => Some(usual.as_ref().unwrap_or(&self.absent).clone()),
        });
        let flags = self.flags.keys().map(|column| match column[position] {
            Frequency::Always => Some(self.present.clone()),
            Frequency::Sometimes => None,
            Frequency::Never => Some(self.absent.clone()),
        });
        let decided: Vec<Option<Ty<'s>>> = arguments.chain(flags).collect();
        let variable = args.last().unwrap_or(&Ty::Unknown);
        let parts = decided.into_iter().enumerate();
        let parts = parts.map(|(param, ty)| ty.unwrap_or_else(|| self.leave_open(catalog, member, variable, param)));
        let parts: Vec<Ty<'s>> = parts.collect();
        Some(Ty::app(Con::Named(self.named), parts))
    }

    /// The argument for `param` that depends on what `variable` stands for.
    fn leave_open(&mut self, catalog: &mut Catalog<'s>, member: TypeRef, variable: &Ty<'s>, param: usize) -> Ty<'s> {
        let label = self.arguments.get_index(param).map(|(label, _)| label);
        match variable {
            &Ty::Var(var) => {
                let standing = if label.is_none() { catalog.variables.standing(var) } else { Standing::Unread };
                Ty::Var(
                    *self.variables.entry((var, member, param)).or_insert_with(|| catalog.variables.add("", standing)),
                )
            }
            // Patterns may look into the argument of a tag that a private row lists, so that must not be abstract.
            Ty::App(Con::Named(row), args) if !label.is_some_and(|label| self.members[&member].lists(label)) => {
                let hidden = self.hidden.entry((*row, member, param)).or_insert_with(|| {
                    let part = match label {
                        Some(label) => format!("the type of {}", label.name),
                        None => list_labels(self.flags[param - self.arguments.len()].iter().map(String::as_str), " | "),
                    };
                    let name = format!("{part} in {}", catalog[*row].name);
                    catalog.define(name, catalog[*row].params.clone(), TypeBody::Abstract(Vec::new()), None)
                });
                Ty::App(Con::Named(*hidden), Rc::clone(args))
            }
            _ => Ty::Unknown,
        }
    }
}
