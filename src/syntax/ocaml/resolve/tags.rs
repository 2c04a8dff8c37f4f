//! The patterns of polymorphic variants.

use super::refusal::{Resolution, skip};
use super::scrutinee::Scrutinee;
use super::variants::placeholder;
use crate::syntax::Pattern;
use crate::syntax::ocaml::cost;
use crate::syntax::ocaml::scopes::{Entry, Namespace, Scope};
use crate::syntax::ocaml::tree::SyntaxNode;
use crate::syntax::ocaml::types::{Con, RowSort, Standing, Ty, TypeRef, VarRef};

const NOT_STATED: &str = "the tags of its polymorphic variant are not stated in this file";

/// A tag as a pattern writes it.
pub struct WrittenTag<'s> {
    pub name: String,
    pub has_argument: bool,
    pub node: SyntaxNode<'s>,
}

/// A tag at its place.
pub struct TypedTag<'s> {
    /// The name of its variant, or a placeholder for it.
    pub owner: String,
    pub argument: Option<Ty<'s>>,
}

pub fn tag_pattern(tag: WrittenTag<'_>, owner: String, args: Vec<Pattern>) -> Pattern {
    Pattern::Constructor { name: tag.name, args, fields: None, ty: Some(owner.into()), span: None }
}

/// The tags that the pattern `#t` stands for.
pub fn abbreviated_tags<'s>(
    scrutinee: &Scrutinee<'_, 's>,
    node: SyntaxNode<'s>,
    scope: &Scope<'s>,
) -> Resolution<Vec<WrittenTag<'s>>> {
    let (modules, name) = node.parts().next().unwrap_or(node).path();
    scrutinee.meter().charge(scope.lookup_cost());
    let Some(Entry::Type(named)) = scope.within(&modules).find(Namespace::Type, name).cloned() else {
        return skip(NOT_STATED);
    };
    let top = scrutinee.catalog().top(&named);
    let row = scrutinee.catalog().as_row(&top);
    let Some((shape, _)) = row.filter(|(shape, _)| shape.sort == RowSort::Variant && shape.is_exact()) else {
        return skip(NOT_STATED);
    };
    let tags = shape.listed().map(|label| {
        scrutinee.meter().charge(cost::COPY_LABEL + label.name.len() / cost::LABEL_BYTES_PER_STEP);
        WrittenTag { name: label.name.clone(), has_argument: label.has_argument, node }
    });
    Ok(tags.collect())
}

pub fn type_tag<'s>(
    scrutinee: &mut Scrutinee<'_, 's>,
    tag: &WrittenTag<'s>,
    expected: &Ty<'s>,
) -> Resolution<TypedTag<'s>> {
    let top = scrutinee.top(expected);
    let owner = match top {
        Ty::Var(var) if scrutinee.tested().contains(var) || scrutinee.can_bind(var) => {
            let standing = scrutinee.standing(var);
            scrutinee.tested().add_unstated(var, standing);
            return at_variable(scrutinee, tag, var, &top);
        }
        Ty::App(Con::Named(owner), _) => owner,
        _ => return skip(NOT_STATED),
    };
    if !scrutinee.catalog().as_row(&top).is_some_and(|(shape, _)| shape.sort == RowSort::Variant) {
        return scrutinee.mismatch(&top, tag.node);
    }
    match scrutinee.catalog().row_variable(&top).cloned().map(|variable| scrutinee.top(&variable)) {
        // The row is exact, private or quantified, and so is just as it is stated.
        None | Some(Ty::App(..)) => {}
        Some(Ty::Var(var)) if scrutinee.standing(var) == Standing::Rigid => {}
        Some(Ty::Var(var)) if may_narrow(scrutinee, var, &top) => return at_variable(scrutinee, tag, var, &top),
        Some(_) => {
            scrutinee.tested().add_mere_bounds();
            if scrutinee.catalog()[owner].body.find(&tag.name).is_none() {
                return skip(NOT_STATED);
            }
        }
    }
    as_stated(scrutinee, tag, owner, &top)
}

/// Whether the patterns may narrow `bounds`, whose row variable is `var`. A declaration is the same for all matches.
fn may_narrow<'s>(scrutinee: &mut Scrutinee<'_, 's>, var: VarRef, bounds: &Ty<'s>) -> bool {
    if !scrutinee.tested().contains(var)
        && scrutinee.is_in_root(var)
        && let Some((shape, args)) = scrutinee.catalog().as_row(bounds)
    {
        scrutinee.meter().charge(shape.listed().len() * cost::COPY_LABEL);
        let row = shape.at(args);
        scrutinee.tested().add_bounded(var, row);
    }
    scrutinee.tested().contains(var)
}

fn as_stated<'s>(
    scrutinee: &mut Scrutinee<'_, 's>,
    tag: &WrittenTag<'s>,
    owner: TypeRef,
    top: &Ty<'s>,
) -> Resolution<TypedTag<'s>> {
    let Some(position) = scrutinee.catalog()[owner].body.find(&tag.name) else {
        return scrutinee.mismatch(top, tag.node);
    };
    let catalog = scrutinee.catalog();
    let (definition, args) = (&catalog[owner], catalog.as_row(top).map_or(&[][..], |(_, args)| args));
    scrutinee.meter().charge_text(cost::NAME_COPIES * (tag.name.len() + definition.name.len()));
    let argument = definition.body.ctors()[position].fields.first();
    Ok(TypedTag { owner: definition.name.clone(), argument: argument.map(|ty| catalog.at_arguments(ty, owner, args)) })
}

fn at_variable<'s>(
    scrutinee: &mut Scrutinee<'_, 's>,
    tag: &WrittenTag<'s>,
    var: VarRef,
    top: &Ty<'s>,
) -> Resolution<TypedTag<'s>> {
    if scrutinee.standing(var) != Standing::Fresh {
        scrutinee.guess();
    }
    if scrutinee.refinement().has_gadt {
        scrutinee.tested().refine(var);
    }
    let argument = tag.has_argument.then(|| scrutinee.part_of(var));
    match scrutinee.tested().test(var, &tag.name, argument) {
        None => scrutinee.mismatch(top, tag.node),
        Some(field) if field.argument.is_some() != tag.has_argument => {
            skip("one tag stands both with and without an argument")
        }
        Some(field) => Ok(TypedTag { owner: placeholder(var), argument: field.argument }),
    }
}
