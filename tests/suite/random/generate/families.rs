//! Random type families, and types of a higher kind.

use super::types::Scope;
use super::{Feature, Generator};
use crate::random::model::{Ctor, Equation, Family, Form, Kind, MAYBE, Ty};

impl Generator {
    /// A family calls only those before it, and itself at a smaller argument.
    pub fn declare_families(&mut self) {
        for index in 0..self.rng.choice([1, 1, 2]).unwrap() {
            let (params, is_open) = (1 + usize::from(self.one_in(3)), self.one_in(3));
            let decl = self.declare(&format!("Fam{index}"), params, Kind::Opaque(None));
            let mut equations: Vec<Equation> = Vec::new();
            for _ in 0..self.rng.usize(1..=4) {
                let equation = self.family_equation(decl, is_open);
                let is_conflict = |other: &Equation| !are_apart(&other.args, &equation.args);
                if !is_open || !equations.iter().any(is_conflict) {
                    equations.push(equation);
                }
            }
            self.program.decls[decl].kind = Kind::Family(Family { equations, is_open });
            self.program.decls[decl].is_index.fill(true);
            self.palette.families.push(decl);
        }
    }

    fn family_equation(&mut self, decl: usize, is_open: bool) -> Equation {
        let params = self.program.decls[decl].params();
        let growth = self.program.growth.clone().filter(|_| self.one_in(3));
        let mut args: Vec<Ty> = (0..params)
            .map(|at| match self.one_in(if is_open { 6 } else { 3 }) {
                true => Ty::Var(self.rng.usize(..=at)),
                false => self.rng.choice(&self.program.indices).unwrap().clone(),
            })
            .collect();
        if let Some(growth) = &growth {
            args[0] = growth.clone();
        }
        let vars = (0..params).map(Ty::Var).filter(|var| args.iter().any(|arg| arg.contains(var))).collect();
        let result = match growth.is_some() && self.rng.bool() {
            true => Ty::named(decl, [&[Ty::Var(0)], &args[1..]].concat()),
            false => self.index(&Scope { vars, ..self.scope(0) }),
        };
        Equation { args, result }
    }

    /// Two functors, a tag that tells them apart, and types that apply one.
    pub fn declare_higher_kinds(&mut self) {
        let (head, item) = (|| Ty::Var(0), || Ty::Var(1));
        let mut functors = vec![self.functor(), self.functor()];
        functors.dedup();
        let tags = functors.iter().enumerate().map(|(at, functor)| self.tag(&format!("Is{at}"), functor));
        let which = self.declare_data("which", 1, Form::Closed, tags.collect());
        self.program.functors = functors;

        let (fix, free) = (self.program.decls.len(), self.program.decls.len() + 1);
        let form = if self.program.is_lazy() && self.uses(Feature::Newtypes, 2) { Form::Newtype } else { Form::Closed };
        self.declare_data("fix", 1, form, vec![self.strict("In", 1, &[Ty::applied(head(), Ty::named(fix, [head()]))])]);
        let more = Ty::applied(head(), Ty::named(free, [head(), item()]));
        self.declare_data(
            "free",
            2,
            Form::Closed,
            vec![self.strict("Pure", 2, &[item()]), self.strict("Op", 2, &[more])],
        );
        let packed = self.strict("Pack", 2, &[Ty::named(which, [Ty::Var(1)]), Ty::applied(Ty::Var(1), Ty::Var(0))]);
        let packed = Ctor { result: vec![Ty::Var(0)], is_gadt: true, ..packed };
        let some = self.declare_data("packed", 1, Form::Closed, vec![packed]);
        self.palette.containers.push(some);
        self.palette.of_functors = vec![which, fix, free];
    }

    fn functor(&mut self) -> Ty {
        let (number, indices) = (self.program.decls.len(), self.program.indices.clone());
        let name = |stem: &str| format!("{stem}{number}");
        let (params, ctors) = match self.rng.u8(..5) {
            0 => return Ty::named(MAYBE, []),
            1 => (1, Vec::new()),
            2 => (1, vec![self.strict(&name("Step"), 1, &[Ty::Var(0)])]),
            3 => (1, vec![self.tag(&name("First"), &indices[0]), self.tag(&name("Second"), &indices[1])]),
            _ => (2, vec![self.strict(&name("Left"), 2, &[Ty::Var(0)]), self.strict(&name("Right"), 2, &[Ty::Var(1)])]),
        };
        let decl = self.declare_data(&name("functor"), params, Form::Closed, ctors);
        Ty::named(decl, (1..params).map(|_| self.rng.choice(&indices).unwrap().clone()).collect::<Vec<_>>())
    }

    fn tag(&self, name: &str, index: &Ty) -> Ctor {
        Ctor { result: vec![index.clone()], is_gadt: true, ..self.plain(name, 0, &[]) }
    }

    fn strict(&self, name: &str, params: usize, types: &[Ty]) -> Ctor {
        let mut ctor = self.plain(name, params, types);
        ctor.fields.iter_mut().for_each(|field| field.is_strict = true);
        ctor
    }

    pub fn head(&mut self, scope: &Scope) -> Ty {
        let functor = self.rng.choice(&self.program.functors).unwrap().clone();
        scope.head.clone().filter(|_| !self.one_in(3)).unwrap_or(functor)
    }

    /// A type that applies a functor, or takes one.
    pub fn higher_kinded(&mut self, scope: &Scope) -> Ty {
        let (head, item) = (self.head(scope), self.index(scope));
        match self.rng.choice(self.palette.of_functors.clone()).filter(|_| !self.one_in(3)) {
            Some(decl) => Ty::named(decl, &[head, item][..self.program.decls[decl].params()]),
            None => Ty::applied(head, item),
        }
    }
}

/// Whether two left sides plainly differ somewhere.
fn are_apart(own: &[Ty], other: &[Ty]) -> bool {
    own.iter().zip(other).any(|pair| match pair {
        (Ty::App(f, xs), Ty::App(g, ys)) => f != g || are_apart(xs, ys),
        _ => false,
    })
}
