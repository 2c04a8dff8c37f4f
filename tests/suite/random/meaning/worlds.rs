//! The ways to settle what a program hides: its abstract types, and which look-alikes are one type.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use fastrand::Rng;

use super::inhabitation::Memo;
use super::product;
use crate::random::model::{Con, Kind, Passing, Program, Ty};

/// Of the many type functions, and of the worlds that have one, only so many are tried.
const FUNCTIONS: usize = 8;
const SAMPLED_WORLDS: usize = 24;

/// How many types that are built with the program's growth a variable may be.
const GROWN_TYPES: usize = 4;

#[derive(Clone, Debug)]
enum Meaning {
    Constant(Ty),
    /// A result for each type of the universe as the argument at this position.
    Table(usize, Vec<Ty>),
    /// A new type for all arguments.
    Opaque,
    /// Any type at each use, which allows more than every function does.
    Anything,
}

#[derive(Clone)]
pub struct World<'p> {
    pub program: &'p Program,
    /// What a variable may be.
    universe: Vec<Ty>,
    /// The declaration that a `may_alias` type is.
    originals: BTreeMap<usize, usize>,
    hidden: BTreeMap<usize, Meaning>,
    /// The open types that have only their declared constructors.
    unextended: BTreeSet<usize>,
    pub(super) memo: Rc<Memo>,
}

impl<'p> World<'p> {
    /// Those that differ in the declarations `reachable`. Without type functions these are all that matter.
    pub fn all(program: &'p Program, reachable: &BTreeSet<usize>) -> Vec<Self> {
        let rng = &mut Rng::with_seed(program.seed);
        let mut worlds = Self::with_meanings(program, reachable, |world, decl| world.meanings(decl, rng));
        if reachable.iter().map(|&decl| &program.decls[decl]).any(|it| it.may_be_hidden() && it.params() > 0) {
            rng.shuffle(&mut worlds);
            worlds.truncate(SAMPLED_WORLDS);
        }
        worlds
    }

    /// Between them these have the values of every world, and more: a stuck family may differ at each use.
    pub fn loosest(program: &'p Program, reachable: &BTreeSet<usize>) -> Vec<Self> {
        let rng = &mut Rng::with_seed(program.seed);
        Self::with_meanings(program, reachable, |world, decl| match program.decls[decl].is_family() {
            true => vec![Meaning::Anything],
            false => world.meanings(decl, rng),
        })
    }

    fn with_meanings(
        program: &'p Program,
        reachable: &BTreeSet<usize>,
        mut meanings_of: impl FnMut(&Self, usize) -> Vec<Meaning>,
    ) -> Vec<Self> {
        let abstracts: Vec<usize> =
            reachable.iter().copied().filter(|&decl| program.decls[decl].may_be_hidden()).collect();
        let mut worlds = Vec::new();
        for originals in identifications(program, reachable) {
            let bare = Self::new(program, originals);
            let meanings = product(abstracts.iter().map(|&decl| meanings_of(&bare, decl)));
            let settled = |meanings| Self {
                hidden: abstracts.iter().copied().zip(meanings).collect(),
                memo: Rc::default(),
                ..bare.clone()
            };
            worlds.extend(meanings.into_iter().map(settled).filter(Self::is_consistent));
        }
        worlds
    }

    fn new(program: &'p Program, originals: BTreeMap<usize, usize>) -> Self {
        let (universe, hidden, unextended, memo) = Default::default();
        let mut world = Self { program, universe, originals, hidden, unextended, memo };
        let mut types = program.indices.clone();
        if let Some(growth) = &program.growth {
            (0..GROWN_TYPES).for_each(|step| {
                types.push(growth.substituted(&types[if step < 2 { step } else { types.len() - 2 }..]))
            });
        }
        // Before the tag that gives it a length, an array pattern is also one of the type without a length.
        types.extend(program.indices.iter().filter_map(|ty| match ty {
            Ty::App(Con::Array(Some(_)), item) => Some(Ty::App(Con::Array(None), item.clone())),
            _ => None,
        }));
        // No equation says that two types differ, so one type can stand for all that are not named.
        // Among sets the largest does, since it has the most values.
        let unnamed = if program.has_sets { Ty::EVERYTHING } else { Ty::atom(Con::Fresh(0)) };
        // Kinds are ignored: a functor in a type's place, or the reverse, is like a type that is not named.
        for ty in [unnamed].iter().chain(&types).chain(&program.functors) {
            let ty = world.ground(ty, &[]);
            if !world.universe.contains(&ty) {
                world.universe.push(ty);
            }
        }
        world
    }

    fn meanings(&self, decl: usize, rng: &mut Rng) -> Vec<Meaning> {
        let (decl, universe) = (&self.program.decls[decl], &self.universe);
        let constants = universe.iter().cloned().map(Meaning::Constant);
        if decl.params() == 0 {
            return constants.collect();
        }
        let is_injective = matches!(decl.kind, Kind::Abstract { is_injective: true });
        let tables = (0..FUNCTIONS).map(|_| {
            let mut results = universe.clone();
            if is_injective {
                rng.shuffle(&mut results);
                return Meaning::Table(0, results);
            }
            results.fill_with(|| rng.choice(universe).unwrap().clone());
            Meaning::Table(rng.usize(..decl.params()), results)
        });
        let simple =
            [Meaning::Table(0, universe.clone())].into_iter().chain(decl.is_abstract().then_some(Meaning::Opaque));
        tables.chain(simple).chain(constants.filter(|_| !is_injective)).collect()
    }

    /// Whether the look-alikes that are one type have equal fields.
    fn is_consistent(&self) -> bool {
        let params = [1, 2].map(|number| Ty::atom(Con::Fresh(number)));
        let types = |decl: usize| self.program.decls[decl].types().into_iter().map(|ty| self.ground(ty, &params));
        self.originals.iter().all(|(&alias, &original)| types(alias).eq(types(original)))
    }

    /// The same world, in which `unextended` have only the constructors that they declare.
    pub fn with_unextended(&self, unextended: BTreeSet<usize>) -> Self {
        let memo = if unextended == self.unextended { self.memo.clone() } else { Rc::default() };
        Self { unextended, memo, ..self.clone() }
    }

    pub fn has_undeclared_constructor(&self, decl: usize) -> bool {
        self.program.decls[decl].is_open() && !self.unextended.contains(&decl)
    }

    pub fn abstract_types_have_values(&self) -> bool {
        self.hidden.values().all(|meaning| match meaning {
            Meaning::Constant(ty) => self.has_value(ty),
            Meaning::Table(_, results) => results.iter().all(|ty| self.has_value(ty)),
            Meaning::Opaque | Meaning::Anything => true,
        })
    }

    /// Whether abstract types give only types that variables range over, so that no value is missed.
    pub fn is_closed(&self) -> bool {
        !self.hidden.values().any(|meaning| matches!(meaning, Meaning::Opaque))
    }

    /// What a variable may be inside a value of a type with these arguments. A skolem is in scope only there.
    pub fn choices(&self, args: &[Ty]) -> Vec<Ty> {
        let mut choices = self.universe.clone();
        for skolem in args.iter().flat_map(Ty::nodes).filter(|ty| matches!(ty, Ty::App(Con::Skolem(_), _))) {
            if !choices.contains(skolem) {
                choices.push(skolem.clone());
            }
        }
        choices
    }

    /// The type that `ty` is in this world. Equal types come out identical.
    pub fn ground(&self, ty: &Ty, vars: &[Ty]) -> Ty {
        let (con, args): (_, Vec<Ty>) = match ty {
            Ty::Var(var) => return vars[*var].clone(),
            Ty::Bound(_) | Ty::Unknown => return ty.clone(),
            Ty::App(con, args) => (*con, args.iter().map(|arg| self.ground(arg, vars)).collect()),
        };
        let decl = match (con, args.as_slice()) {
            (Con::Named(decl), _) => decl,
            (Con::Apply, [Ty::Unknown, _]) => return Ty::Unknown,
            (Con::Apply, [head @ Ty::App(con, own), last]) if self.program.lacks_arguments(head) => {
                return Ty::App(*con, [own, std::slice::from_ref(last)].concat());
            }
            _ => return Ty::App(con, args),
        };
        if let Some(result) = self.reduced(decl, &args) {
            return result;
        }
        match (&self.program.decls[decl].kind, self.hidden.get(&decl)) {
            (Kind::Alias(body), _) => self.ground(body, &args),
            // It is applied once the `forall` around it is opened.
            (_, Some(_)) if args.iter().any(Ty::has_loose_bound) => Ty::App(con, args),
            (_, Some(Meaning::Constant(result))) => result.clone(),
            (_, Some(Meaning::Anything)) => Ty::Unknown,
            (kind, Some(Meaning::Table(read, results))) => {
                match self.universe.iter().position(|ty| *ty == args[*read]) {
                    None if matches!(kind, Kind::Abstract { is_injective: true }) => Ty::App(con, args),
                    position => results[position.unwrap_or(0)].clone(),
                }
            }
            _ => Ty::named(*self.originals.get(&decl).unwrap_or(&decl), args),
        }
    }

    /// The type that is not named stands for a variable that nothing binds, on which a family is stuck.
    /// In the loosest world it may be another variable at each use.
    fn reduced(&self, decl: usize, args: &[Ty]) -> Option<Ty> {
        fn with_variables(ty: &Ty, variable: &mut impl FnMut(&Ty) -> usize) -> Ty {
            match ty {
                Ty::App(Con::Fresh(_), _) | Ty::Unknown => Ty::Var(variable(ty)),
                Ty::App(con, args) => Ty::App(*con, args.iter().map(|arg| with_variables(arg, variable)).collect()),
                _ => ty.clone(),
            }
        }
        if !self.program.decls[decl].is_family() {
            return None;
        }
        let (is_loosest, mut vars) = (matches!(self.hidden.get(&decl), Some(Meaning::Anything)), Vec::new());
        let mut variable = |ty: &Ty| {
            let same = vars.iter().position(|other| other == ty && *ty != Ty::Unknown && !is_loosest);
            vars.push(ty.clone());
            same.unwrap_or(vars.len() - 1)
        };
        let args: Vec<Ty> = args.iter().map(|arg| with_variables(arg, &mut variable)).collect();
        let passing = if is_loosest { Passing::IfApart } else { Passing::IfCompatible };
        Some(self.ground(&self.program.reduced(decl, &args, passing)?, &vars))
    }

    /// The body of a `forall`, at skolems that occur nowhere in it.
    pub fn opened(&self, ty: &Ty) -> Option<Ty> {
        let unused = (0..).filter(|&number| !ty.contains(&Ty::atom(Con::Skolem(number))));
        Some(self.ground(&ty.skolemized(unused)?, &[]))
    }
}

/// Each `may_alias` type is itself, or a look-alike that is itself.
fn identifications(program: &Program, reachable: &BTreeSet<usize>) -> Vec<BTreeMap<usize, usize>> {
    let flagged = reachable.iter().filter(|&&decl| program.decls[decl].data().is_some_and(|data| data.may_alias));
    let pairs = flagged.map(|&alias| program.lookalikes(alias).map(|original| (alias, original)).collect());
    let mut all: Vec<BTreeMap<usize, usize>> = product(pairs).into_iter().map(BTreeMap::from_iter).collect();
    all.retain(|originals| originals.values().all(|it| originals.get(it).is_none_or(|further| further == it)));
    all
}

impl std::fmt::Display for World<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let name = |decl: &usize| &self.program.decls[*decl].name;
        let originals = self.originals.iter().map(|(alias, original)| format!("{} is {}", name(alias), name(original)));
        let hidden = self.hidden.iter().map(|(decl, meaning)| format!("{} is {meaning:?}", name(decl)));
        let unextended = self.unextended.iter().map(|decl| format!("{} is not extended", name(decl)));
        write!(formatter, "{:?}", originals.chain(hidden).chain(unextended).collect::<Vec<_>>())
    }
}
