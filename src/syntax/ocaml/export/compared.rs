//! Finds the rows that a GADT's equation may compare. Finding too many loses no proof.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::holdings::Holdings;
use crate::syntax::ocaml::meter::Meter;
use crate::syntax::ocaml::resolve::ScrutineeType;
use crate::syntax::ocaml::types::{Catalog, Con, Frequency, RowLabel, Ty, TypeRef, VarRef};

#[derive(Default)]
pub struct ComparedRows<'s> {
    /// The definitions of their shapes.
    pub shapes: IndexSet<TypeRef, FxBuildHasher>,
    /// For a label that a row may lack, the first of its types that has no variables.
    pub usual_arguments: FxHashMap<RowLabel, Ty<'s>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Exposure {
    Plain,
    /// In the result of a GADT constructor, or in an argument of a type that may pass it on to a GADT.
    Compared,
}

struct RowSearch<'r, 's> {
    catalog: &'r Catalog<'s>,
    holdings: &'r Holdings,
    meter: &'r Meter<'r>,
    /// The types whose definitions have been searched as compared.
    entered: FxHashSet<TypeRef>,
    found: ComparedRows<'s>,
}

pub fn compared_rows<'t, 's: 't>(
    catalog: &Catalog<'s>,
    holdings: &Holdings,
    meter: &Meter<'_>,
    scrutinees: impl Iterator<Item = &'t ScrutineeType<'s>>,
) -> ComparedRows<'s> {
    let mut search = RowSearch { catalog, holdings, meter, entered: FxHashSet::default(), found: Default::default() };
    let unbound = FxHashMap::default();
    for body in (0..catalog.count()).map(|named| &catalog[named].body) {
        body.types().for_each(|ty| search.run(ty, Exposure::Plain, &unbound));
        let results = body.ctors().iter().flat_map(|ctor| ctor.result.iter().flatten());
        results.for_each(|ty| search.run(ty, Exposure::Compared, &unbound));
    }
    scrutinees.for_each(|scrutinee| search.run(&scrutinee.root, Exposure::Plain, &scrutinee.bindings));
    search.found
}

impl<'s> RowSearch<'_, 's> {
    fn run(&mut self, root: &Ty<'s>, exposure: Exposure, bindings: &FxHashMap<VarRef, Ty<'s>>) {
        let (mut pending, mut seen) = (vec![(root.clone(), exposure)], FxHashSet::default());
        while let Some((ty, exposure)) = pending.pop().filter(|_| self.meter.may_go_on()) {
            let ty = self.catalog.row_instance(&ty, &|var| bindings.get(&var).cloned()).unwrap_or(ty);
            match &ty {
                Ty::Var(var) if seen.insert((*var, exposure)) => {
                    pending.extend(bindings.get(var).map(|bound| (bound.clone(), exposure)));
                }
                Ty::App(con, args) => {
                    let named = if let Con::Named(named) = *con { Some(named) } else { None };
                    let passes_on = named.is_some_and(|named| self.holdings.of_type(named).gadt);
                    let below = if passes_on { Exposure::Compared } else { exposure };
                    pending.extend(args.iter().map(|arg| (arg.clone(), below)));
                    let Some(named) = named.filter(|_| exposure == Exposure::Compared) else { continue };
                    self.note(named, args);
                    // An alias is compared by its body, and a type that may be a re-export by its fields.
                    if self.entered.insert(named) {
                        pending.extend(self.catalog[named].body.types().map(|part| (part.clone(), exposure)));
                    }
                }
                Ty::Forall(_, body) => pending.push((Ty::clone(body), exposure)),
                Ty::Var(_) | Ty::Unknown => {}
            }
        }
    }

    fn note(&mut self, named: TypeRef, args: &[Ty<'s>]) {
        let Some(shape) = &self.catalog[named].shape else { return };
        self.found.shapes.insert(named);
        for (label, argument) in shape.arguments(args).filter(|(label, _)| shape.has(label) == Frequency::Sometimes) {
            let argument = argument.unless_too_large(self.meter);
            if !argument.any(&mut |part| !matches!(part, Ty::App(..))) {
                self.found.usual_arguments.entry(label.clone()).or_insert(argument);
            }
        }
    }
}
