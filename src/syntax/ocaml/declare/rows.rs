//! The types of polymorphic variants and objects.

use std::collections::{BTreeMap, BTreeSet};

use crate::syntax::ocaml::cost;
use crate::syntax::ocaml::reading::Reading;
use crate::syntax::ocaml::tree::{SyntaxNode, tag_name};
use crate::syntax::ocaml::types::{
    Con, Openness, Presence, RowField, RowSort, RowType, Standing, Ty, TypeBody, VarRef,
};

/// Reads a type that stands inside a row.
type PartReader<'a, 's> = &'a mut dyn FnMut(&mut Reading<'s>, SyntaxNode<'s>) -> Ty<'s>;

/// Gives `None` if the row inherits labels that the file does not show, or a tag has several types.
pub fn read_row<'s>(reading: &mut Reading<'s>, node: SyntaxNode<'s>, read_part: PartReader<'_, 's>) -> Option<Ty<'s>> {
    let sort = if node.kind() == "object_type" { RowSort::Object } else { RowSort::Variant };
    let openness = if node.has_token("[>") || node.has_token("..") { Openness::Open } else { Openness::Closed };
    let presence = if node.has_token("[<") { Presence::Possible } else { Presence::Certain };
    let mut row = RowType::new(sort, openness);
    for part in node.parts() {
        match part.kind() {
            "tag_specification" if part.has_token("&") => return None,
            "tag_specification" | "method_type" => {
                let mut parts = part.parts();
                let name = tag_name(parts.next()?);
                // The variables of a polymorphic method would be taken for those of the object.
                let argument = parts.next().map(|argument| match read_part(reading, argument) {
                    Ty::Forall(..) => Ty::Unknown,
                    plain => plain,
                });
                row.fields.insert(name, RowField { presence, argument });
            }
            // After the `>` of `[< ... > ...]`.
            "tag" => row.fields.get_mut(&tag_name(part))?.presence = Presence::Certain,
            _ => {
                let inherited = read_part(reading, part);
                inherit(reading, &inherited, presence, &mut row)?;
            }
        }
    }
    let span = reading.span_of(node);
    Some(reading.catalog.row(row, span))
}

fn inherit<'s>(reading: &Reading<'s>, inherited: &Ty<'s>, presence: Presence, row: &mut RowType<'s>) -> Option<()> {
    let top = reading.catalog.top(inherited);
    let (shape, args) = reading.catalog.as_row(&top).filter(|(shape, _)| shape.is_exact() && shape.sort == row.sort)?;
    for (name, field) in shape.at(args).fields {
        reading.meter.charge(cost::COPY_LABEL + name.len() / cost::LABEL_BYTES_PER_STEP);
        let argument = field.argument.map(|argument| argument.unless_too_large(reading.meter));
        row.fields.insert(name, RowField { presence, argument });
    }
    Some(())
}

/// `row as 'itself`, as a recursive alias whose parameters are the other variables. Gives `None` if one of those is a
/// row variable or is quantified, since neither can be a parameter.
pub fn recursive_row<'s>(reading: &mut Reading<'s>, row: &Ty<'s>, itself: VarRef) -> Option<Ty<'s>> {
    let catalog = &mut reading.catalog;
    let name = format!("{} as {}", catalog.as_row(row)?.0.name(), catalog.variables.name(itself));
    let mut is_unfit = |part: &Ty<'s>| {
        reading.meter.charge(cost::VISIT_NODE);
        matches!(part, Ty::Forall(..)) || catalog.row_variable(part).is_some()
    };
    if catalog.variables.is_constrained(itself) || row.any(&mut is_unfit) {
        return None;
    }
    let mut others = BTreeSet::new();
    row.for_each_var(&mut |var| others.extend((var != itself).then_some(var)));
    let params: BTreeMap<VarRef, VarRef> =
        others.into_iter().map(|var| (var, catalog.variables.add("", Standing::Unread))).collect();
    reading.meter.charge(cost::DEFINITION);
    let named = catalog.define(name, params.values().copied().collect(), TypeBody::Opaque, None);
    let inside = Ty::app(Con::Named(named), params.values().copied().map(Ty::Var));
    let rename = |var| Some(params.get(&var).map_or_else(|| inside.clone(), |&param| Ty::Var(param)));
    catalog[named].body = TypeBody::Alias(row.substitute(&rename, reading.meter));
    Some(Ty::app(Con::Named(named), params.into_keys().map(Ty::Var)))
}

/// Whether a type is a polymorphic variant or an object that may have a row variable.
pub fn has_row_variable(ty: SyntaxNode<'_>) -> bool {
    let ty = ty.bare();
    let inner = if ty.kind() == "aliased_type" { ty.field("type").map_or(ty, SyntaxNode::bare) } else { ty };
    match inner.kind() {
        "polymorphic_variant_type" => !inner.has_token("["),
        "object_type" => inner.has_token(".."),
        other => other == "hash_type",
    }
}
