//! The types of a constructor's fields at one place of a pattern.

use rustc_hash::{FxHashMap, FxHashSet};

use super::refusal::Resolution;
use super::scrutinee::Scrutinee;
use crate::syntax::ocaml::cost;
use crate::syntax::ocaml::tree::SyntaxNode;
use crate::syntax::ocaml::types::{Con, CtorDefinition, Standing, Ty, TypeRef, VarRef};

/// The constructor at `position` of `owner`, and the types of its fields where `expected` is wanted.
pub fn instantiate<'s>(
    scrutinee: &mut Scrutinee<'_, 's>,
    (owner, position): (TypeRef, usize),
    node: SyntaxNode<'s>,
    expected: &Ty<'s>,
) -> Resolution<(CtorDefinition<'s>, Vec<Ty<'s>>)> {
    let arity = scrutinee.catalog()[owner].params.len();
    let args = scrutinee.expect(expected, Con::Named(owner), arity, node)?;
    let meter = scrutinee.meter();
    let catalog = &mut scrutinee.reading().catalog;
    let ctor = catalog[owner].body.ctors()[position].clone();
    meter.charge(ctor.fields.len() * cost::COPY_FIELD);
    meter.charge_text(cost::NAME_COPIES * (ctor.name.len() + catalog[owner].name.len()));
    let Some(result) = &ctor.result else {
        let fields = ctor.fields.iter().map(|field| catalog.at_arguments(field, owner, &args)).collect();
        return Ok((ctor, fields));
    };
    // A GADT constructor's variables are its own, and its result tells what they are.
    let (mut own, first_own) = (FxHashMap::default(), catalog.variables.count());
    for ty in ctor.fields.iter().chain(result) {
        for var in catalog.variables.unbound(ty, &FxHashMap::default()) {
            own.entry(var).or_insert_with(|| catalog.variables.unstated(Standing::Unread));
        }
    }
    let rename = |ty: &Ty<'s>| ty.substitute(&|var| own.get(&var).cloned(), meter);
    let fields: Vec<Ty<'s>> = ctor.fields.iter().map(rename).collect();
    let result: Vec<Ty<'s>> = result.iter().map(rename).collect();
    // No use of a value can narrow an existential row.
    let in_result: FxHashSet<VarRef> = result.iter().flat_map(|ty| catalog.row_variables_in(ty)).collect();
    let in_fields: Vec<VarRef> = fields.iter().flat_map(|ty| catalog.row_variables_in(ty)).collect();
    in_fields.into_iter().filter(|var| !in_result.contains(var)).for_each(|var| catalog.variables.make_rigid(var));
    scrutinee.refine(owner, &result, &args, first_own);
    Ok((ctor, fields))
}
