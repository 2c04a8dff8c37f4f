//! What the values of a type may hold, through any number of declarations.

use crate::syntax::ocaml::types::{Catalog, Con, Nature, Ty, TypeBody, TypeRef};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Holds {
    pub unknown: bool,
    pub abstract_type: bool,
    pub gadt: bool,
    /// A polymorphic variant or an object.
    pub row: bool,
    /// A predefined type that an opened module may have redefined.
    pub presumed: Option<TypeRef>,
}

impl Holds {
    fn join(self, other: Self) -> Self {
        Self {
            unknown: self.unknown || other.unknown,
            abstract_type: self.abstract_type || other.abstract_type,
            gadt: self.gadt || other.gadt,
            row: self.row || other.row,
            presumed: self.presumed.or(other.presumed),
        }
    }
}

/// For each type of a catalog.
pub struct Holdings(Vec<Holds>);

impl Holdings {
    pub fn of(catalog: &Catalog<'_>) -> Self {
        let mut holds = vec![Holds::default(); catalog.count()];
        let mut holders: Vec<Vec<TypeRef>> = vec![Vec::new(); catalog.count()];
        for (holder, own) in holds.iter_mut().enumerate() {
            let definition = &catalog[holder];
            own.abstract_type = matches!(definition.body, TypeBody::Abstract(_));
            own.row = definition.shape.is_some();
            own.gadt = definition.body.ctors().iter().any(|ctor| ctor.result.is_some());
            for ty in definition.body.types() {
                for_each_held(ty, &mut |part| match part {
                    Ty::Unknown => own.unknown = true,
                    Ty::App(Con::Named(held), _) => {
                        holders[*held].push(holder);
                        own.presumed = own.presumed.or((definition.nature == Nature::Presumed).then_some(*held));
                    }
                    _ => {}
                });
            }
        }
        // Each of a type's five facts changes at most once, so this is linear.
        let mut changed: Vec<TypeRef> = (0..holds.len()).filter(|&named| holds[named] != Holds::default()).collect();
        while let Some(held) = changed.pop() {
            for &holder in &holders[held] {
                let joined = holds[holder].join(holds[held]);
                if std::mem::replace(&mut holds[holder], joined) != joined {
                    changed.push(holder);
                }
            }
        }
        Self(holds)
    }

    pub fn of_type(&self, named: TypeRef) -> Holds {
        self.0[named]
    }

    /// What any of `types` holds.
    pub fn within<'t, 's: 't>(&self, types: impl Iterator<Item = &'t Ty<'s>>) -> Holds {
        let mut holds = Holds::default();
        for ty in types {
            for_each_held(ty, &mut |part| match part {
                Ty::Unknown => holds.unknown = true,
                Ty::App(Con::Named(named), _) => holds = holds.join(self.0[*named]),
                _ => {}
            });
        }
        holds
    }
}

/// A function holds no value of the types that it mentions.
fn for_each_held<'s>(ty: &Ty<'s>, visit: &mut impl FnMut(&Ty<'s>)) {
    visit(ty);
    match ty {
        Ty::App(Con::Arrow(_), _) | Ty::Var(_) | Ty::Unknown => {}
        Ty::App(_, args) => args.iter().for_each(|arg| for_each_held(arg, visit)),
        Ty::Forall(_, body) => for_each_held(body, visit),
    }
}
