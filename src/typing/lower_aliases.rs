//! Lowers each alias once, and expands its uses. One that meets itself stays a name.

use smallvec::SmallVec;

use super::lower::{Alias, Lowering, Variables};
use super::{DeclId, TypeId};
use crate::stack;
use crate::syntax::{Declaration, Path};

/// Each use of an alias gets unknowns of its own, so aliases that double them would explode. One with more
/// than this many is `unknown` as a whole, which can only lose proofs.
const MAX_UNKNOWNS: u32 = 1_000;

impl Lowering<'_> {
    /// What the alias `decl` stands for in terms of its parameters, and whether that mentions it.
    pub fn alias_body(&mut self, decl: DeclId) -> Option<(TypeId, bool)> {
        match self.alias(decl)? {
            Alias::Expanded(body) => Some((body, false)),
            Alias::Recursive(body) => Some((body, true)),
            Alias::Unseen | Alias::InProgress | Alias::Recurring => None,
        }
    }

    pub(super) fn alias(&mut self, decl: DeclId) -> Option<Alias> {
        let index = decl.0 as usize;
        let Declaration::Alias { params, ty, .. } = self.sources[index] else { return None };
        self.aliases[index] = match self.aliases[index] {
            Alias::InProgress => Alias::Recurring,
            Alias::Unseen => {
                self.aliases[index] = Alias::InProgress;
                let mut scope = Variables::of_params(params);
                scope.closed = Some("a parameter of this alias");
                let path = Path::Root.item("types", index);
                let mut body = stack::grow(|| self.lower(ty, &mut scope, &path.key("type")));
                if self.types.measure(body).unknowns > MAX_UNKNOWNS {
                    body = self.types.fresh_unknown();
                }
                if matches!(self.aliases[index], Alias::Recurring) {
                    Alias::Recursive(body)
                } else {
                    Alias::Expanded(body)
                }
            }
            known => known,
        };
        Some(self.aliases[index])
    }

    pub(super) fn expand(&mut self, alias: DeclId, body: TypeId, args: SmallVec<[TypeId; 4]>) -> TypeId {
        let key = (alias, args);
        if let Some(&known) = self.expansions.get(&key) {
            return known;
        }
        let expansion = self.types.substitute(body, &key.1, &[], &mut self.room);
        if self.types.measure(body).unknowns == 0 {
            self.expansions.insert(key, expansion);
        }
        expansion
    }
}
