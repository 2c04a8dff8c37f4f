//! Brute force: every value of a type, as deep as patterns look, and what each arm does with it.

use std::collections::HashSet;

use super::model::{BOOL, Con, Ctor, Pat, Program, SCRUTINEE_VARS, Semantics, Ty, VOID};

/// A match with more values than this is not compared.
const MAX_VALUES: usize = 4_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Undefined,
    /// Some value that no pattern looks into.
    Unseen,
    Ctor(usize, usize, Vec<Value>),
    Tuple(Vec<Value>),
    Array(Vec<Value>),
    Int(i64),
    Str(&'static str),
}

/// The program with its abstract type fixed.
pub struct World<'p> {
    program: &'p Program,
    hidden: Ty,
    /// What a variable may be.
    universe: Vec<Ty>,
    inhabited: HashSet<Ty>,
    /// Whether indices and emptiness count.
    is_typed: bool,
}

fn product<T: Clone>(lists: impl IntoIterator<Item = Vec<T>>) -> Option<Vec<Vec<T>>> {
    lists.into_iter().try_fold(vec![Vec::new()], |rows, list| {
        (rows.len() * list.len() <= MAX_VALUES).then(|| {
            rows.iter()
                .flat_map(|row| list.iter().map(|item| [row.as_slice(), std::slice::from_ref(item)].concat()))
                .collect()
        })
    })
}

impl<'p> World<'p> {
    pub fn all(program: &'p Program) -> Vec<Self> {
        let mut universe = [Con::Other, Con::Data(BOOL), Con::Int, Con::Data(VOID)].map(Ty::atom).to_vec();
        if program.has_succ {
            (1..6).for_each(|index| universe.push(Ty::App(Con::Succ, vec![universe[index].clone()])));
        }
        let in_ctors = program
            .decls
            .iter()
            .flat_map(|decl| &decl.ctors)
            .flat_map(|ctor| ctor.fields.iter().map(|field| &field.0).chain(&ctor.result));
        let is_abstract = in_ctors
            .chain(program.matches.iter().map(|it| &it.scrutinee))
            .any(|ty| ty.mentions(&|ty| *ty == Ty::Abstract));
        let world = |hidden: &Ty| Self {
            program,
            hidden: hidden.clone(),
            universe: universe.clone(),
            inhabited: HashSet::new(),
            is_typed: true,
        };
        universe.iter().take(if is_abstract { usize::MAX } else { 1 }).map(world).map(Self::with_fixed_point).collect()
    }

    pub fn untyped(program: &'p Program) -> Self {
        let other = Ty::atom(Con::Other);
        Self { program, hidden: other.clone(), universe: vec![other], inhabited: HashSet::new(), is_typed: false }
    }

    /// The greatest fixed point for cyclic values, and the least for the others.
    fn with_fixed_point(mut self) -> Self {
        let own = self.program.decls.iter().enumerate();
        let all: Vec<Ty> = own
            .flat_map(|(index, decl)| {
                self.assignments(decl.params).into_iter().map(move |args| Ty::App(Con::Data(index), args))
            })
            .collect();
        if self.program.semantics == Semantics::Cyclic {
            self.inhabited = all.iter().cloned().collect();
        }
        loop {
            let next: HashSet<Ty> = all.iter().filter(|ty| self.can_build(ty)).cloned().collect();
            if next == self.inhabited {
                return self;
            }
            self.inhabited = next;
        }
    }

    fn assignments(&self, vars: usize) -> Vec<Vec<Ty>> {
        product(vec![self.universe.clone(); vars]).unwrap()
    }

    fn ground(&self, ty: &Ty, vars: &[Ty]) -> Ty {
        ty.map(&|leaf| if let Ty::Var(var) = leaf { vars[*var].clone() } else { self.hidden.clone() })
    }

    /// The types that the fields of `ctor` can have in a value at these arguments.
    fn field_types(&self, ctor: &Ctor, args: &[Ty]) -> HashSet<Vec<Ty>> {
        let fits = |vars: &Vec<Ty>| {
            !self.is_typed || ctor.result.iter().zip(args).all(|(result, arg)| self.ground(result, vars) == *arg)
        };
        let assignments = if ctor.is_gadt { self.assignments(ctor.vars) } else { vec![args.to_vec()] };
        assignments
            .into_iter()
            .filter(fits)
            .map(|vars| ctor.fields.iter().map(|(ty, _)| self.ground(ty, &vars)).collect())
            .collect()
    }

    fn can_build(&self, ty: &Ty) -> bool {
        let Ty::App(Con::Data(decl), args) = ty else { unreachable!() };
        self.program.decls[*decl].ctors.iter().any(|ctor| {
            let is_filled =
                |types: &Vec<Ty>| types.iter().zip(&ctor.fields).all(|(ty, (_, strict))| !strict || self.has_value(ty));
            self.field_types(ctor, args).iter().any(is_filled)
        })
    }

    fn has_value(&self, ty: &Ty) -> bool {
        match ty {
            _ if !self.is_typed => true,
            Ty::App(Con::Data(super::model::OPTION), _) => true,
            Ty::App(Con::Data(_), _) => self.inhabited.contains(ty),
            Ty::App(Con::Tuple | Con::Array(Some(1..)), items) => {
                self.is_lazy() || items.iter().all(|item| self.has_value(item))
            }
            _ => true,
        }
    }

    fn is_lazy(&self) -> bool {
        self.program.semantics == Semantics::Lazy
    }

    /// The values of a scrutinee, as deep as `patterns` look.
    pub fn values_of(&self, scrutinee: &Ty, patterns: &[&Pat], is_forced: bool) -> Option<HashSet<Value>> {
        let types: HashSet<Ty> =
            self.assignments(SCRUTINEE_VARS).iter().map(|vars| self.ground(scrutinee, vars)).collect();
        let lists: Option<Vec<_>> =
            types.iter().map(|ty| self.values(ty, is_forced || !self.is_lazy(), patterns)).collect();
        Some(lists?.into_iter().flatten().collect())
    }

    fn values(&self, ty: &Ty, strict: bool, patterns: &[&Pat]) -> Option<Vec<Value>> {
        let mut tests = Vec::new();
        patterns.iter().for_each(|pattern| heads(pattern, &mut tests));
        let may_be_undefined = !strict && self.is_typed;
        let mut values: Vec<Value> = may_be_undefined.then_some(Value::Undefined).into_iter().collect();
        let Ty::App(con, args) = ty else { unreachable!() };
        let items = |length: usize| {
            self.rows((0..length).map(|at| (&args[at % args.len()], !self.is_lazy(), parts(&tests, None, at, length))))
        };
        match con {
            _ if tests.is_empty() => values.extend(self.has_value(ty).then_some(Value::Unseen)),
            Con::Data(decl) => {
                for (index, ctor) in self.program.decls[*decl].ctors.iter().enumerate() {
                    for types in self.field_types(ctor, args) {
                        let fields = types.iter().zip(&ctor.fields).enumerate();
                        let rows = self.rows(fields.map(|(at, (ty, field))| {
                            (ty, field.1, parts(&tests, Some((*decl, index)), at, types.len()))
                        }))?;
                        values.extend(rows.into_iter().map(|row| Value::Ctor(*decl, index, row)));
                    }
                }
            }
            Con::Tuple => values.extend(items(args.len())?.into_iter().map(Value::Tuple)),
            Con::Array(fixed) => {
                let longest = tests
                    .iter()
                    .map(|test| if let Pat::Array(items, _) = test { items.len() } else { 0 })
                    .max()
                    .unwrap();
                for length in fixed.map_or(0..=(2 * longest).clamp(1, longest + 2), |fixed| fixed..=fixed) {
                    values.extend(items(length)?.into_iter().map(Value::Array));
                }
            }
            Con::Int => values.extend((-1..=4).map(Value::Int)),
            Con::Small => values.extend([0, 1, 3, 4].map(Value::Int)),
            Con::Str => values.extend(["", "a", "b"].map(Value::Str)),
            Con::Other | Con::Succ => values.push(Value::Unseen),
        }
        let distinct: HashSet<Value> = values.into_iter().collect();
        (distinct.len() <= MAX_VALUES).then(|| distinct.into_iter().collect())
    }

    fn rows<'a>(&self, fields: impl Iterator<Item = (&'a Ty, bool, Vec<&'a Pat>)>) -> Option<Vec<Vec<Value>>> {
        // Where nothing looks, one value is as good as another.
        let values = |(ty, strict, patterns): (&Ty, bool, Vec<&Pat>)| match strict
            || patterns.iter().any(|it| **it != Pat::Any)
        {
            true => self.values(ty, strict, &patterns),
            false => Some(vec![Value::Unseen]),
        };
        product(fields.map(values).collect::<Option<Vec<_>>>()?)
    }
}

fn heads<'a>(pattern: &'a Pat, out: &mut Vec<&'a Pat>) {
    match pattern {
        Pat::Any => {}
        Pat::Or(alternatives) => alternatives.iter().for_each(|alternative| heads(alternative, out)),
        Pat::Force(inner) => heads(inner, out),
        test => out.push(test),
    }
}

/// The item of an array pattern that meets position `at` of an array of `length`.
fn item_at(items: &[Pat], rest: Option<usize>, at: usize, length: usize) -> Option<&Pat> {
    match rest {
        _ if length < items.len() => None,
        Some(rest) if at >= rest => {
            (at + items.len()).checked_sub(length).filter(|&index| index >= rest).map(|index| &items[index])
        }
        _ => items.get(at),
    }
}

fn parts<'a>(tests: &[&'a Pat], ctor: Option<(usize, usize)>, at: usize, length: usize) -> Vec<&'a Pat> {
    let part = |test: &&'a Pat| match test {
        Pat::Ctor(decl, index, args) if ctor == Some((*decl, *index)) => args.get(at),
        Pat::Tuple(items) if ctor.is_none() => items.get(at),
        Pat::Array(items, rest) if ctor.is_none() => item_at(items, *rest, at, length),
        _ => None,
    };
    tests.iter().filter_map(part).collect()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Matches,
    Fails,
    Diverges,
}

/// Runs patterns from left to right.
pub struct Matcher<'p> {
    pub program: &'p Program,
    /// Whether an or-pattern goes on after a match, as it does under a guard that is retried.
    pub tries_all: bool,
    /// The alternatives on the way to a match, or to a divergence, by address.
    pub path: Vec<*const Pat>,
}

impl<'p> Matcher<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self { program, tries_all: false, path: Vec::new() }
    }

    pub fn run(&mut self, pattern: &Pat, value: &Value) -> Outcome {
        let before = self.path.len();
        let outcome = self.step(pattern, value);
        if outcome == Outcome::Fails {
            self.path.truncate(before);
        }
        outcome
    }

    fn all<'a>(&mut self, pairs: impl Iterator<Item = (&'a Pat, &'a Value)>) -> Outcome {
        let before = self.path.len();
        for (pattern, value) in pairs {
            let start = self.path.len();
            match self.run(pattern, value) {
                Outcome::Matches => {}
                other => {
                    self.path.drain(before..start);
                    return other;
                }
            }
        }
        Outcome::Matches
    }

    fn step(&mut self, pattern: &Pat, value: &Value) -> Outcome {
        let test = |holds| if holds { Outcome::Matches } else { Outcome::Fails };
        match (pattern, value) {
            (Pat::Any, _) => Outcome::Matches,
            (Pat::Or(alternatives), _) => {
                let mut outcome = Outcome::Fails;
                for alternative in alternatives {
                    let own = self.run(alternative, value);
                    if own != Outcome::Fails {
                        self.path.push(alternative);
                        outcome = own;
                        if !self.tries_all {
                            break;
                        }
                    }
                }
                outcome
            }
            (Pat::Ctor(decl, _, args), Value::Undefined) if self.program.decls[*decl].newtype => {
                self.run(&args[0], value)
            }
            (_, Value::Undefined) => Outcome::Diverges,
            (Pat::Force(inner), _) => self.run(inner, value),
            (Pat::Ctor(decl, index, args), Value::Ctor(own, which, fields)) if (decl, index) == (own, which) => {
                self.all(args.iter().zip(fields))
            }
            (Pat::Tuple(patterns), Value::Tuple(items)) if patterns.len() == items.len() => {
                self.all(patterns.iter().zip(items))
            }
            (Pat::Array(patterns, rest), Value::Array(items))
                if items.len() == patterns.len() || (rest.is_some() && items.len() > patterns.len()) =>
            {
                self.all(
                    items
                        .iter()
                        .enumerate()
                        .filter_map(|(at, item)| Some((item_at(patterns, *rest, at, items.len())?, item))),
                )
            }
            (Pat::Range(min, max), Value::Int(n)) => {
                test(min.is_none_or(|min| min <= *n) && max.is_none_or(|max| *n <= max))
            }
            (Pat::Str(text), Value::Str(own)) => test(text == own),
            _ => Outcome::Fails,
        }
    }
}
