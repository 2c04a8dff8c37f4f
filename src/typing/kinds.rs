//! How many arguments a type must lack where it stands.
//!
//! A field's type lacks none, and the `f` of a field `f a` lacks one. Only a use in a field or an alias settles this for a
//! parameter, so a phantom or a GADT's index takes types of any kind, as it may in Haskell.

use rustc_hash::FxHashMap;

use super::table::DeclId;
use crate::stack;
use crate::syntax::{Declaration, Field, Type};

/// `None` where it may lack any number.
pub type Lacking = Option<usize>;

/// The type of some values.
pub const WHOLE: Lacking = Some(0);

/// What is asked of the arguments of each declaration, found when it is first used.
#[derive(Default)]
pub struct Kinds {
    known: FxHashMap<DeclId, Vec<Lacking>>,
}

/// The declarations of a request.
#[derive(Clone, Copy)]
pub struct Sources<'s, 'r> {
    pub all: &'s [&'r Declaration],
    pub by_name: &'s FxHashMap<&'r str, DeclId>,
}

impl Kinds {
    pub fn of_argument(&mut self, sources: Sources<'_, '_>, decl: DeclId, position: usize) -> Lacking {
        if let Some(known) = self.known.get(&decl) {
            return *known.get(position)?;
        }
        // While its fields are looked at, a recursive use asks nothing.
        self.known.insert(decl, Vec::new());
        let (source, mut uses) = (sources.all[decl.0 as usize], FxHashMap::default());
        let (mut fields, mut body): (Vec<&Field>, _) = (Vec::new(), None);
        match source {
            _ if source.params().is_empty() => {}
            Declaration::Data { constructors, .. } => {
                fields.extend(constructors.iter().filter(|it| it.result.is_none()).flat_map(|it| &it.fields));
            }
            Declaration::Record { fields: own, .. } | Declaration::Class { fields: own, .. } => fields.extend(own),
            Declaration::Alias { ty, .. } => body = Some(ty),
            _ => {}
        }
        for ty in fields.into_iter().map(|field| &field.ty).chain(body) {
            stack::grow(|| self.note_uses(sources, ty, WHOLE, &mut uses));
        }
        let params: Vec<Lacking> = source.params().iter().map(|name| uses.get(name.as_str()).copied()).collect();
        *self.known.entry(decl).insert_entry(params).get().get(position)?
    }

    fn note_uses<'t>(
        &mut self,
        sources: Sources<'_, '_>,
        ty: &'t Type,
        lacking: Lacking,
        uses: &mut FxHashMap<&'t str, usize>,
    ) {
        match (ty, lacking) {
            (Type::Var { name }, Some(count)) => _ = uses.entry(name).or_insert(count),
            (Type::Apply { head, args }, Some(count)) => self.note_uses(sources, head, Some(count + args.len()), uses),
            (Type::Named { name, args }, _) => {
                let decl = sources.by_name.get(name.as_str());
                for (position, arg) in args.iter().enumerate() {
                    let lacking = decl.and_then(|&decl| self.of_argument(sources, decl, position));
                    self.note_uses(sources, arg, lacking, uses);
                }
            }
            (Type::Tuple { items } | Type::Union { items } | Type::Intersection { items }, _) => {
                items.iter().for_each(|item| self.note_uses(sources, item, WHOLE, uses));
            }
            (Type::Array { item, .. }, _) => self.note_uses(sources, item, WHOLE, uses),
            (Type::Function { from, to }, _) => {
                [from, to].iter().for_each(|it| self.note_uses(sources, it, WHOLE, uses))
            }
            _ => {}
        }
    }
}
