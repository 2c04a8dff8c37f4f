//! The polymorphic variants whose types the patterns of a match help to decide.
//!
//! OCaml narrows a variant to the tags of its patterns, unless a wildcard stands for more or its row is fixed. Only
//! the last arm shows what the type is. So until then a tag's pattern has a [`placeholder`] for the name of its type.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::syntax::ocaml::meter::Meter;
use crate::syntax::ocaml::types::{Openness, Presence, RowField, RowSort, RowType, Standing, Ty, VarRef, list_labels};

pub fn placeholder(var: VarRef) -> String {
    format!("#{var}")
}

/// What the file says of a variant before its patterns.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Statement {
    /// Nothing: its type is a variable of this standing.
    None(Standing),
    /// Bounds, as in ``[< `A | `B ]``.
    Bounds,
    /// The same, and a GADT's equation may give it tags that no pattern names.
    RefinedBounds,
}

struct TestedVariant<'s> {
    statement: Statement,
    /// The stated tags, and those that patterns have added.
    row: RowType<'s>,
    tested: FxHashSet<String>,
}

/// The type of one variant once all arms have told their part.
pub struct DecidedVariant<'s> {
    pub row: RowType<'s>,
    pub assumption: Option<String>,
    /// Whether the real type may lack values that this one has, so that a witness proves nothing.
    pub may_be_narrower: bool,
}

#[derive(Default)]
pub struct TestedVariants<'s> {
    /// By the variable that stands for the variant, or else by its row variable.
    by_variable: IndexMap<VarRef, TestedVariant<'s>, FxBuildHasher>,
    has_mere_bounds: bool,
}

impl<'s> TestedVariants<'s> {
    pub fn contains(&self, var: VarRef) -> bool {
        self.by_variable.contains_key(&var)
    }

    /// Whether the patterns are all that is known of some variant.
    pub fn has_unstated(&self) -> bool {
        self.by_variable.values().any(|variant| matches!(variant.statement, Statement::None(_)))
    }

    /// Takes note of a tag at a variant that the reader cannot narrow, though OCaml may.
    pub fn add_mere_bounds(&mut self) {
        self.has_mere_bounds = true;
    }

    pub fn has_mere_bounds(&self) -> bool {
        self.has_mere_bounds
    }

    pub fn add_unstated(&mut self, var: VarRef, standing: Standing) {
        self.add(var, Statement::None(standing), RowType::new(RowSort::Variant, Openness::Open));
    }

    pub fn add_bounded(&mut self, var: VarRef, bounds: RowType<'s>) {
        self.add(var, Statement::Bounds, bounds);
    }

    fn add(&mut self, var: VarRef, statement: Statement, row: RowType<'s>) {
        self.by_variable.entry(var).or_insert(TestedVariant { statement, row, tested: FxHashSet::default() });
    }

    /// Takes note that a GADT constructor stands before a tag of `var`.
    pub fn refine(&mut self, var: VarRef) {
        if let Some(variant) = self.by_variable.get_mut(&var).filter(|it| it.statement == Statement::Bounds) {
            variant.statement = Statement::RefinedBounds;
        }
    }

    /// Gives the tag as it is stated, or as its first use has it. Gives `None` if the bounds rule it out.
    pub fn test(&mut self, var: VarRef, name: &str, argument: Option<Ty<'s>>) -> Option<RowField<'s>> {
        let TestedVariant { row, tested, .. } = self.by_variable.get_mut(&var)?;
        if row.openness == Openness::Open {
            row.fields.entry(name.into()).or_insert(RowField { presence: Presence::Possible, argument });
        }
        tested.insert(name.into());
        row.fields.get(name).cloned()
    }

    /// `wildcards` has the types at which one stands, and `bindings` tells what variables are.
    pub fn decide(
        self,
        wildcards: &[Ty<'s>],
        bindings: &FxHashMap<VarRef, Ty<'s>>,
        meter: &Meter<'_>,
    ) -> Vec<(VarRef, DecidedVariant<'s>)> {
        if self.by_variable.is_empty() {
            return Vec::new();
        }
        let (mut under_wildcards, mut pending) = (FxHashSet::default(), wildcards.to_vec());
        while let Some(ty) = pending.pop().filter(|_| meter.may_go_on()) {
            match ty {
                Ty::Var(var) if under_wildcards.insert(var) => {
                    let tags = self.by_variable.get(&var).into_iter().flat_map(|variant| variant.row.fields.values());
                    pending.extend(tags.filter_map(|tag| tag.argument.clone()).chain(bindings.get(&var).cloned()));
                }
                Ty::App(_, args) => pending.extend(args.iter().cloned()),
                _ => {}
            }
        }
        let variants = self.by_variable.into_iter();
        variants.map(|(var, variant)| (var, variant.decide(under_wildcards.contains(&var)))).collect()
    }
}

impl<'s> TestedVariant<'s> {
    fn decide(self, is_under_wildcard: bool) -> DecidedVariant<'s> {
        let Self { statement, mut row, tested } = self;
        let is_needed =
            |name: &String, field: &RowField<'_>| field.presence == Presence::Certain || tested.contains(name);
        let has_spare = row.openness == Openness::Open || !row.fields.iter().all(|(name, it)| is_needed(name, it));
        // An annotation that the reader could not follow may well name more tags.
        let stays_wide = is_under_wildcard
            || matches!(statement, Statement::RefinedBounds | Statement::None(Standing::Unread | Standing::Rigid));
        if !stays_wide {
            row.fields.retain(|name, field| is_needed(name, field));
            row.openness = Openness::Closed;
        }
        // Where OCaml knew nothing before, it has done just this. Elsewhere other uses may have added tags.
        let (is_proved, may_be_narrower) = match statement {
            Statement::None(standing) => (standing == Standing::Fresh, true),
            Statement::Bounds | Statement::RefinedBounds => (stays_wide || !has_spare, stays_wide && has_spare),
        };
        let assumption = (!is_proved).then(|| {
            let tags = list_labels(row.fields.keys().map(String::as_str), " | ");
            format!(
                "its polymorphic variant has the tags {tags} {}",
                if stays_wide { "and more" } else { "and no more" }
            )
        });
        DecidedVariant { row, assumption, may_be_narrower }
    }
}
