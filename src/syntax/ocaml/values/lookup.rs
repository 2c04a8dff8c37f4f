//! What the names in an expression mean, and their types.

use crate::syntax::ocaml::cost;
use crate::syntax::ocaml::declare::read_type;
use crate::syntax::ocaml::reading::Reading;
use crate::syntax::ocaml::scopes::{Entry, Namespace, Scope};
use crate::syntax::ocaml::tree::{SyntaxNode, constructor_name, value_name};
use crate::syntax::ocaml::types::{Con, Standing, Ty};

/// What a `value_path` or an operator surely means.
pub fn value_entry<'s>(reading: &mut Reading<'s>, node: SyntaxNode<'s>, scope: &Scope<'s>) -> Option<Entry<'s>> {
    let (modules, name) = node.path();
    reading.meter.charge(scope.lookup_cost());
    let entry = scope.within(&modules).find(Namespace::Value, value_name(name)).cloned();
    if entry.is_none() && modules.is_empty() {
        note_use(reading, name, scope);
    }
    entry
}

/// Settles the type of the value called `name`, for a use that the reader does not follow.
pub fn note_use<'s>(reading: &mut Reading<'s>, name: &'s str, scope: &Scope<'s>) {
    reading.meter.charge(scope.lookup_cost());
    match scope.meanings(Namespace::Value, name).next().map(|meaning| meaning.entry) {
        Some(Entry::Value(known)) => reading.catalog.variables.settle(&known.ty),
        None if scope.has_forgotten() => reading.catalog.variables.settle_all(),
        _ => {}
    }
}

/// The type that the latest constructor or field at `path` belongs to.
pub fn latest_owner<'s>(
    reading: &mut Reading<'s>,
    namespace: Namespace,
    path: SyntaxNode<'s>,
    scope: &Scope<'s>,
) -> Option<Ty<'s>> {
    let (modules, name) =
        if path.kind().ends_with("_path") { path.path() } else { (Vec::new(), constructor_name(path)) };
    reading.meter.charge(scope.lookup_cost());
    let owner = match scope.within(&modules).find(namespace, name)? {
        Entry::Member(member) => member.owner,
        _ => return None,
    };
    let arity = reading.catalog[owner].params.len();
    reading.meter.charge(arity * cost::TYPE_ARGUMENT);
    let args: Vec<Ty<'s>> = (0..arity).map(|_| reading.catalog.variables.unstated(Standing::Inferred)).collect();
    Some(Ty::app(Con::Named(owner), args))
}

/// The type of one use of a function of the prelude. OCaml knows nothing yet of its variables.
pub fn primitive_type<'s>(reading: &mut Reading<'s>, ty: SyntaxNode<'s>) -> Ty<'s> {
    let first = reading.catalog.variables.count();
    let ty = read_type(reading, ty, &mut reading.prelude.clone());
    reading.catalog.variables.freshen_from(first);
    ty
}
