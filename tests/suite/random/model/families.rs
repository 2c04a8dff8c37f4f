//! Type families, and when one reduces.

use super::{Con, Kind, Program, Ty, Unifier};

/// An equation has at most so many variables.
const VARS: usize = 2;

/// They are kept apart from those of an application by numbers from here on.
const FIRST_OWN_VAR: usize = 1 << 20;

#[derive(Clone, Debug)]
pub struct Equation {
    pub args: Vec<Ty>,
    pub result: Ty,
}

#[derive(Clone, Debug)]
pub struct Family {
    pub equations: Vec<Equation>,
    pub is_open: bool,
}

/// When a closed family passes over an earlier equation.
#[derive(Clone, Copy, PartialEq)]
pub enum Passing {
    IfApart,
    /// Also if the two give one result wherever both match, as in GHC. That is true of every instantiation.
    IfCompatible,
}

impl Equation {
    /// Its arguments and its result, with variables from `first` on.
    fn renamed(&self, first: usize) -> (Ty, Ty) {
        let vars: [Ty; VARS] = std::array::from_fn(|var| Ty::Var(first + var));
        (Ty::App(Con::Tuple, self.args.clone()).substituted(&vars), self.result.substituted(&vars))
    }
}

impl Program {
    /// One step of the family `decl`, unless it is stuck or no family. A variable in `args` may yet be any type.
    pub fn reduced(&self, decl: usize, args: &[Ty], passing: Passing) -> Option<Ty> {
        let Kind::Family(family) = &self.decls[decl].kind else { return None };
        family.equations.iter().enumerate().find_map(|(at, equation)| {
            let mut vars = [const { None }; VARS];
            let is_passed = |earlier: &Equation| {
                !self.may_match(earlier, args) || (passing == Passing::IfCompatible && self.agree(earlier, equation))
            };
            let applies = equation.args.iter().zip(args).all(|(own, arg)| arg.binds(own, &mut vars))
                && (family.is_open || family.equations[..at].iter().all(is_passed));
            applies.then(|| equation.result.substituted(&vars.map(|var| var.unwrap_or(Ty::Unknown))))
        })
    }

    fn may_match(&self, equation: &Equation, args: &[Ty]) -> bool {
        Unifier::new(self, true).unify(&equation.renamed(FIRST_OWN_VAR).0, &Ty::App(Con::Tuple, args.to_vec()))
    }

    fn agree(&self, a: &Equation, b: &Equation) -> bool {
        let (a, b, mut unifier) = (a.renamed(FIRST_OWN_VAR), b.renamed(FIRST_OWN_VAR + VARS), Unifier::new(self, true));
        unifier.unify(&a.0, &b.0) && unifier.are_equal(&self.without_aliases(&a.1), &self.without_aliases(&b.1))
    }
}
