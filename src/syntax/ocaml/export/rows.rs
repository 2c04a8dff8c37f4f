//! How the request writes polymorphic variants and objects.

use rustc_hash::FxHashMap;

use super::compared::compared_rows;
use super::families::{RowFamily, RowSharing, share};
use super::holdings::Holdings;
use crate::syntax::Pattern;
use crate::syntax::ocaml::matches::FoundMatch;
use crate::syntax::ocaml::meter::Meter;
use crate::syntax::ocaml::types::{Catalog, Con, RowLabel, RowSort, Ty, TypeBody, TypeRef, VarRef};

/// How many nodes of a scrutinee's type are gone through to write its aliases out.
const MAX_WRITTEN_OUT: usize = 200;

/// Whether rows are written so that they can be compared.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum RowStyle {
    #[default]
    Comparable,
    /// Each has the declaration of its shape, which gives plainer findings.
    Apart,
}

pub struct RowEncoding<'s> {
    sharings: Vec<RowSharing<'s>>,
    /// The definition of each shape, by its name.
    shapes: FxHashMap<String, TypeRef>,
}

impl<'s> RowEncoding<'s> {
    pub fn of(catalog: &mut Catalog<'s>, holdings: &Holdings, meter: &Meter<'_>, found: &[FoundMatch<'s>]) -> Self {
        let shapes = (0..catalog.count()).filter(|&named| catalog[named].shape.is_some());
        let shapes = shapes.map(|named| (catalog[named].name.clone(), named)).collect();
        let mut sharings = Vec::new();
        if catalog.has_any_row_variable() {
            let compared = compared_rows(catalog, holdings, meter, found.iter().map(|found| &found.scrutinee));
            sharings.extend([RowSort::Variant, RowSort::Object].map(|sort| share(catalog, meter, &compared, sort)));
        }
        Self { sharings, shapes }
    }

    /// What to write in place of `ty`, if it is a row that cannot keep the declaration of its shape.
    pub fn replace(&mut self, catalog: &mut Catalog<'s>, ty: &Ty<'s>) -> Option<Ty<'s>> {
        let Ty::App(Con::Named(shape), args) = ty else { return None };
        self.sharings.iter_mut().find_map(|sharing| match sharing {
            RowSharing::Needless => None,
            RowSharing::Family(family) => family.encode(catalog, *shape, args),
            RowSharing::TooMany(shapes) => shapes.contains(shape).then_some(Ty::Unknown),
        })
    }

    /// The type `root` in a form whose rows can be written [apart](RowStyle::Apart): with none inside a declaration.
    pub fn apart(
        &self,
        (catalog, holdings): (&Catalog<'s>, &Holdings),
        root: &Ty<'s>,
        bindings: &FxHashMap<VarRef, Ty<'s>>,
    ) -> Option<Ty<'s>> {
        if self.sharings.iter().all(|sharing| matches!(sharing, RowSharing::Needless)) {
            return None;
        }
        AliasWriter { catalog, holdings, bindings, room: MAX_WRITTEN_OUT }.write_out(root)
    }

    fn family_of(&self, shape: TypeRef) -> Option<&RowFamily<'s>> {
        self.sharings.iter().find_map(|sharing| match sharing {
            RowSharing::Family(family) if family.has_member(shape) => Some(&**family),
            _ => None,
        })
    }

    /// Makes each tag in `pattern` name its declaration, and gives those. `variants` has what placeholders stand for.
    pub fn name_tags(
        &self,
        catalog: &Catalog<'s>,
        pattern: &mut Pattern,
        variants: &FxHashMap<String, TypeRef>,
        style: RowStyle,
    ) -> Vec<TypeRef> {
        let (mut owners, mut pending) = (Vec::new(), vec![pattern]);
        while let Some(pattern) = pending.pop().filter(|_| !self.shapes.is_empty()) {
            if let Pattern::Constructor { name, args, ty: Some(owner), .. } = pattern
                && let Some(&shape) = variants.get(&**owner).or_else(|| self.shapes.get(&**owner))
            {
                let family = self.family_of(shape).filter(|_| style == RowStyle::Comparable);
                if let Some(family) = family {
                    *name = family.constructor_name(&RowLabel { name: name.clone(), has_argument: !args.is_empty() });
                }
                let named = family.map_or(shape, RowFamily::named);
                *owner = catalog[named].name.as_str().into();
                owners.push(named);
            }
            add_parts(pattern, &mut pending);
        }
        owners
    }
}

struct AliasWriter<'w, 's> {
    catalog: &'w Catalog<'s>,
    holdings: &'w Holdings,
    bindings: &'w FxHashMap<VarRef, Ty<'s>>,
    room: usize,
}

impl<'s> AliasWriter<'_, 's> {
    /// Expands the aliases that hold rows. Gives `None` if a GADT may compare a row, or another declaration holds one.
    fn write_out(&mut self, ty: &Ty<'s>) -> Option<Ty<'s>> {
        self.room = self.room.checked_sub(1)?;
        let (con, args) = match ty {
            Ty::Var(var) => return self.bindings.get(var).map_or(Some(ty.clone()), |bound| self.write_out(bound)),
            Ty::App(con, args) => (*con, args),
            Ty::Forall(..) => return None,
            Ty::Unknown => return Some(Ty::Unknown),
        };
        if let Con::Named(named) = con {
            let (definition, holds) = (&self.catalog[named], self.holdings.of_type(named));
            match &definition.body {
                _ if holds.gadt => return None,
                _ if !holds.row || definition.shape.is_some() => {}
                TypeBody::Alias(body) => return self.write_out(&self.catalog.at_arguments(body, named, args)),
                _ => return None,
            }
        }
        Some(Ty::app(con, args.iter().map(|arg| self.write_out(arg)).collect::<Option<Vec<_>>>()?))
    }
}

/// Adds the parts of a pattern of a kind that the reader makes.
fn add_parts<'p>(pattern: &'p mut Pattern, parts: &mut Vec<&'p mut Pattern>) {
    match pattern {
        Pattern::Or { alternatives: items, .. } | Pattern::Tuple { items, .. } | Pattern::Array { items, .. } => {
            parts.extend(items);
        }
        Pattern::Record { fields, .. } | Pattern::Constructor { fields: Some(fields), .. } => {
            parts.extend(fields.patterns_mut());
        }
        Pattern::Constructor { args, .. } => parts.extend(args),
        Pattern::Not { pattern, .. } => parts.push(pattern),
        _ => {}
    }
}
