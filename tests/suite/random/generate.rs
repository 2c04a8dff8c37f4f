//! Seeded random programs.

use fastrand::Rng;

use super::model::{
    Arm, BOOL, Con, Ctor, Decl, Match, OPTION, Pat, Program, SCRUTINEE_VARS, Semantics, Ty, Unifier, VOID,
};

/// What the program may use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Profile {
    Everything,
    Ocaml,
    Haskell,
}

const MATCHES: usize = 8;
const FIRST_OWN: usize = 3;

struct Generator {
    rng: Rng,
    profile: Profile,
    program: Program,
    arities: Vec<usize>,
    has_dependent_column: bool,
}

pub fn program(seed: u64, semantics: Semantics, profile: Profile) -> Program {
    let mut rng = Rng::with_seed(seed);
    let guards_retry = profile == Profile::Everything && semantics != Semantics::Lazy && rng.u8(..5) == 0;
    let program =
        Program { seed, semantics, guards_retry, has_succ: rng.u8(..4) == 0, decls: Vec::new(), matches: Vec::new() };
    let arities = (0..rng.usize(1..=3)).map(|_| rng.usize(0..=2)).collect();
    let mut generator = Generator { rng, profile, program, arities, has_dependent_column: false };
    generator.declarations();
    generator.program.matches = (0..MATCHES).map(|_| generator.one_match()).collect();
    generator.program
}

impl Generator {
    fn one_in(&mut self, n: u32) -> bool {
        self.rng.u32(..n) == 0
    }

    fn is_lazy(&self) -> bool {
        self.program.semantics == Semantics::Lazy
    }

    fn declarations(&mut self) {
        let plain = |name: &str, vars, fields| Ctor {
            name: name.into(),
            vars,
            result: (0..vars).map(Ty::Var).collect(),
            is_gadt: false,
            fields,
        };
        let decl = |name: &str, params, ctors| Decl { name: name.into(), params, ctors, newtype: false };
        self.program.decls = vec![
            decl("flag", 0, vec![plain("No", 0, vec![]), plain("Yes", 0, vec![])]),
            decl("void", 0, vec![]),
            decl("maybe", 1, vec![plain("Nil", 1, vec![]), plain("One", 1, vec![(Ty::Var(0), !self.is_lazy())])]),
        ];
        for (index, params) in self.arities.clone().into_iter().enumerate() {
            let name = format!("t{index}");
            if self.is_lazy() && self.one_in(6) {
                let field = self.ty(params, 0, index);
                self.program.decls.push(Decl {
                    newtype: true,
                    ..decl(&name, params, vec![plain(&format!("N{index}"), params, vec![(field, true)])])
                });
                continue;
            }
            let ctors = (0..self.rng.usize(1..=4))
                .map(|position| self.constructor(format!("C{index}{position}"), params))
                .collect();
            self.program.decls.push(decl(&name, params, ctors));
        }
    }

    fn constructor(&mut self, name: String, params: usize) -> Ctor {
        let is_gadt = !self.one_in(4);
        let vars = if is_gadt { self.rng.usize(0..=2) } else { params };
        let result = (0..params).map(|param| if is_gadt { self.index(vars) } else { Ty::Var(param) }).collect();
        let fields = (0..self.rng.usize(0..=2)).map(|_| {
            let may_be_lazy = self.profile == Profile::Everything && !self.program.guards_retry;
            let strict = if self.is_lazy() { !self.one_in(3) } else { !(may_be_lazy && self.one_in(8)) };
            (self.ty(vars, 1, self.arities.len()), strict)
        });
        Ctor { name, vars, result, is_gadt, fields: fields.collect() }
    }

    fn index(&mut self, vars: usize) -> Ty {
        match self.rng.u8(..20) {
            0..=5 if self.program.has_succ => Ty::App(Con::Succ, vec![self.index(vars)]),
            0..=11 if vars > 0 => Ty::Var(self.rng.usize(..vars)),
            12 if self.profile != Profile::Haskell => Ty::Abstract,
            13 => Ty::atom(Con::Data(VOID)),
            n if n % 2 == 0 => Ty::atom(Con::Data(BOOL)),
            _ => Ty::atom(Con::Int),
        }
    }

    /// A type that mentions only the first `decls` of the program's own declarations.
    fn ty(&mut self, vars: usize, depth: usize, decls: usize) -> Ty {
        match self.rng.u8(..20) {
            0..=2 if depth > 0 => {
                Ty::App(Con::Tuple, (0..self.rng.usize(2..=3)).map(|_| self.ty(vars, depth - 1, decls)).collect())
            }
            3..=4 if depth > 0 => Ty::App(Con::Data(OPTION), vec![self.ty(vars, depth - 1, decls)]),
            5 if depth > 0 && self.profile != Profile::Haskell => {
                let length = (self.profile == Profile::Everything && self.one_in(3)).then(|| self.rng.usize(0..=3));
                Ty::App(Con::Array(length), vec![self.ty(vars, 0, decls)])
            }
            6 if self.profile == Profile::Everything => Ty::atom(if self.rng.bool() { Con::Small } else { Con::Str }),
            0..=13 if decls > 0 => self.own_type(vars, decls),
            _ => self.index(vars),
        }
    }

    fn own_type(&mut self, vars: usize, decls: usize) -> Ty {
        let own = self.rng.usize(..decls);
        Ty::App(Con::Data(FIRST_OWN + own), (0..self.arities[own]).map(|_| self.index(vars)).collect())
    }

    fn one_match(&mut self) -> Match {
        let mut columns: Vec<Ty> =
            (0..self.rng.usize(1..=3)).map(|_| self.ty(SCRUTINEE_VARS, 1, self.arities.len())).collect();
        // A column of a bare variable has patterns only after a GADT column.
        if !columns[0].mentions(&|ty| matches!(ty, Ty::App(Con::Data(FIRST_OWN..), _))) {
            columns[0] = self.own_type(SCRUTINEE_VARS, self.arities.len());
        }
        let scrutinee = if columns.len() == 1 { columns.remove(0) } else { Ty::App(Con::Tuple, columns) };
        self.has_dependent_column = false;
        let least = usize::from(self.profile == Profile::Ocaml || !self.one_in(20));
        let most = if self.one_in(8) { 14 } else { 5 };
        let arms = (0..self.rng.usize(least..=least * most)).map(|_| {
            let pattern = self.pattern(
                &scrutinee,
                0,
                &mut Unifier::new(self.program.semantics == Semantics::Cyclic && self.profile == Profile::Everything),
            );
            Arm { pattern, guard: self.one_in(8) }
        });
        Match { arms: arms.collect(), scrutinee, has_dependent_column: self.has_dependent_column }
    }

    fn each(&mut self, types: &[Ty], depth: u32, unifier: &mut Unifier) -> Vec<Pat> {
        types.iter().map(|ty| self.pattern(ty, depth + 1, unifier)).collect()
    }

    fn pattern(&mut self, ty: &Ty, depth: u32, unifier: &mut Unifier) -> Pat {
        if self.is_lazy() && self.one_in(if depth == 0 { 30 } else { 10 }) {
            return Pat::Force(Box::new(if self.rng.bool() { Pat::Any } else { self.pattern(ty, depth + 1, unifier) }));
        }
        let Ty::App(con, args) = unifier.top(ty) else { return Pat::Any };
        if self.rng.u32(..24) < 1 + 3 * depth * (depth + 1) / 2 + depth {
            return Pat::Any;
        }
        if self.profile != Profile::Haskell && self.one_in(7) {
            return Pat::Or(
                (0..self.rng.usize(2..=3))
                    .map(|_| self.pattern(ty, depth + u32::from(depth > 0), &mut unifier.clone()))
                    .collect(),
            );
        }
        self.has_dependent_column |= !matches!(ty, Ty::App(..));
        let is_rich = self.profile == Profile::Everything;
        match con {
            Con::Tuple => Pat::Tuple(self.each(&args, depth.saturating_sub(1), unifier)),
            Con::Data(decl) => self.constructed(decl, &args, depth, unifier),
            Con::Array(length) => {
                let has_rest = is_rich && self.rng.bool();
                let count =
                    length.filter(|_| !has_rest).unwrap_or_else(|| self.rng.usize(0..=length.unwrap_or(2).min(2)));
                Pat::Array(
                    self.each(&vec![args[0].clone(); count], depth, unifier),
                    has_rest.then(|| self.rng.usize(0..=count)),
                )
            }
            Con::Int | Con::Small => {
                let mut ends = [0, 0].map(|_| [0, 1, 3][self.rng.usize(..3)]);
                ends.sort_unstable();
                match self.rng.u8(..if is_rich { 5 } else { 1 }) {
                    2 => Pat::Range(Some(ends[0]), Some(ends[1])),
                    3 => Pat::Range(None, Some(ends[0])),
                    4 => Pat::Range(Some(ends[1]), None),
                    _ => Pat::Range(Some(ends[0]), Some(ends[0])),
                }
            }
            Con::Str => Pat::Str(if self.rng.bool() { "" } else { "a" }.into()),
            Con::Other | Con::Succ => Pat::Any,
        }
    }

    fn constructed(&mut self, decl: usize, args: &[Ty], depth: u32, unifier: &mut Unifier) -> Pat {
        let ctors = self.program.decls[decl].ctors.clone();
        for _ in 0..2 * ctors.len() {
            let index = self.rng.usize(..ctors.len());
            let (mut fields, fits) = unifier.apply(&ctors[index], args);
            if !ctors[index].is_gadt {
                let at_arguments =
                    |ty: &Ty| ty.map(&|leaf| if let Ty::Var(var) = leaf { args[*var].clone() } else { leaf.clone() });
                fields = ctors[index].fields.iter().map(|(ty, _)| at_arguments(ty)).collect();
            }
            // The compilers reject a constructor whose index is impossible.
            if fits || (self.profile == Profile::Everything && self.one_in(4)) {
                return Pat::Ctor(decl, index, self.each(&fields, depth, unifier));
            }
        }
        Pat::Any
    }
}
