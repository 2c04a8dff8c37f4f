//! What a match assumes of a GADT's index that the file does not state.

use super::scrutinee::Scrutinee;
use crate::syntax::ocaml::types::{Con, Ty, TypeRef};
use crate::syntax::quoted;

/// A wildcard for the other constructors of a GADT is of use only if the index admits one.
pub fn assume_wide_index<'s>(scrutinee: &mut Scrutinee<'_, 's>, wildcards: &[Ty<'s>]) {
    let Some(gadt) = scrutinee.gadt() else { return };
    let root = scrutinee.filled_in(scrutinee.root());
    if !has_doubtful_index(scrutinee, &root, gadt) && !scrutinee.catalog()[gadt].has_unread_index {
        return;
    }
    if wildcards.iter().any(|ty| matches!(scrutinee.top(ty), Ty::App(_, args) if !args.is_empty())) {
        let name = quoted(&scrutinee.catalog()[gadt].name);
        scrutinee.assume(format!("what the file does not state of the index of {name} rules out no constructor"));
    }
}

/// Whether an unstated variable is an argument of `gadt`, or of a type of the file that may pass it on.
fn has_doubtful_index<'s>(scrutinee: &Scrutinee<'_, 's>, ty: &Ty<'s>, gadt: TypeRef) -> bool {
    match ty {
        Ty::App(Con::Named(named), _) if *named == gadt || scrutinee.catalog()[*named].span.is_some() => {
            has_unstated_variable(scrutinee, ty)
        }
        Ty::App(_, args) => args.iter().any(|arg| has_doubtful_index(scrutinee, arg, gadt)),
        Ty::Var(_) | Ty::Forall(..) | Ty::Unknown => false,
    }
}

fn has_unstated_variable<'s>(scrutinee: &Scrutinee<'_, 's>, ty: &Ty<'s>) -> bool {
    match ty {
        Ty::Var(var) => scrutinee.is_unstated(*var),
        Ty::App(_, args) => args.iter().any(|arg| has_unstated_variable(scrutinee, arg)),
        Ty::Forall(..) | Ty::Unknown => false,
    }
}
