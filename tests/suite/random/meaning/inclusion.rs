//! When one ground type is inside another as a type argument, which goes by name and not by values.

use super::World;
use crate::random::model::{Con, Kind, Literal, Program, Ty, Variance};

/// `ty` as a union of intersections of types that are neither. An `unknown` may be everything.
pub fn disjuncts(ty: &Ty) -> Vec<Vec<&Ty>> {
    match ty {
        Ty::App(Con::Union, items) => items.iter().flat_map(disjuncts).collect(),
        Ty::App(Con::Intersection, items) => {
            super::product(items.iter().map(disjuncts)).into_iter().map(|row| row.concat()).collect()
        }
        Ty::Unknown => vec![Vec::new()],
        _ => vec![vec![ty]],
    }
}

pub fn count_disjuncts(ty: &Ty) -> usize {
    match ty {
        Ty::App(Con::Union, items) => items.iter().map(count_disjuncts).fold(0, usize::saturating_add),
        Ty::App(Con::Intersection, items) => items.iter().map(count_disjuncts).fold(1, usize::saturating_mul),
        _ => 1,
    }
}

/// The declaration that has the value of a literal type.
fn base(program: &Program, literal: Literal) -> Option<usize> {
    program.type_of(&program.literal_pattern(literal), || Ty::Unknown)?.declaration()
}

impl World<'_> {
    /// Only a stuck family of the loosest world is `unknown` here, and that equals anything.
    pub fn are_equal(&self, a: &Ty, b: &Ty) -> bool {
        match self.program.has_sets {
            true => self.is_inside(a, b) && self.is_inside(b, a),
            false => a == b || *a == Ty::Unknown || *b == Ty::Unknown,
        }
    }

    pub fn fits(&self, variance: Variance, own: &Ty, wanted: &Ty) -> bool {
        match variance {
            Variance::Out => self.is_inside(own, wanted),
            Variance::In => self.is_inside(wanted, own),
            Variance::Exact => self.are_equal(own, wanted),
        }
    }

    pub fn is_inside(&self, inner: &Ty, outer: &Ty) -> bool {
        if inner == outer {
            return true;
        }
        let (inner, outer) = (self.with_bool_split(inner), self.with_bool_split(outer));
        let outers = disjuncts(&outer);
        let has = |own: &[&Ty], wanted: &&Ty| own.iter().any(|atom| self.atom_is_inside(atom, wanted));
        disjuncts(&inner)
            .iter()
            .all(|own| outers.iter().any(|all| all.iter().all(|wanted| has(own, wanted))) || self.are_disjoint(own))
    }

    fn with_bool_split(&self, ty: &Ty) -> Ty {
        match ty {
            Ty::App(con @ (Con::Union | Con::Intersection), items) => {
                Ty::App(*con, items.iter().map(|item| self.with_bool_split(item)).collect())
            }
            Ty::App(Con::Named(decl), _) if self.program.decls[*decl].name == "bool" => {
                Ty::union([false, true].map(|value| Ty::literal(Literal::Bool(value))))
            }
            _ => ty.clone(),
        }
    }

    /// Whether two of them plainly share nothing: neither is inside the other, and one is a plain name or a literal.
    fn are_disjoint(&self, atoms: &[&Ty]) -> bool {
        let kind = |ty: &Ty| ty.declaration().map(|decl| &self.program.decls[decl].kind);
        let is_plain = |ty: &Ty| ty.args().is_empty() && !self.program.is_class(ty);
        let is_apart = |a: &Ty, b: &Ty| is_plain(a) && !self.atom_is_inside(a, b) && !self.atom_is_inside(b, a);
        !atoms.iter().any(|atom| matches!(kind(atom), Some(Kind::Recursive(_))))
            && atoms.iter().any(|a| atoms.iter().any(|b| is_apart(a, b)))
    }

    fn atom_is_inside(&self, inner: &Ty, outer: &Ty) -> bool {
        let (program, Ty::App(f, own), Ty::App(g, wanted)) = (self.program, inner, outer) else { return false };
        let all = |variance: &dyn Fn(usize) -> Variance, own: &[Ty]| {
            own.len() == wanted.len() && (0..own.len()).all(|at| self.fits(variance(at), &own[at], &wanted[at]))
        };
        match (*f, *g) {
            _ if inner == outer => true,
            (Con::Literal(literal), Con::Named(decl)) => base(program, literal) == Some(decl),
            (_, Con::Named(class)) if program.is_class(inner) && program.is_class(outer) => {
                let mut paths = program.lineage(inner).into_iter().filter(|it| it.declaration() == Some(class));
                paths.any(|it| all(&|at| program.class(class).variance[at], self.ground(&it, &[]).args()))
            }
            (Con::Named(decl), _) if f == g => {
                let is_exact = |at: usize| program.decls[decl].data().is_none() || program.decls[decl].is_index[at];
                all(&|at| if is_exact(at) { Variance::Exact } else { Variance::Out }, own)
            }
            (Con::Tuple, Con::Tuple) => all(&|_| Variance::Out, own),
            (Con::Array(length), Con::Array(fixed)) => {
                fixed.is_none_or(|_| fixed == length) && all(&|_| Variance::Out, own)
            }
            (Con::Function, Con::Function) => all(&|at| [Variance::In, Variance::Out][at], own),
            _ => false,
        }
    }
}
