//! Every value of a type in one world, as deep as patterns look.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::matcher::{Behaviour, Matcher, Outcome, Value};
use super::shapes::{Place, Reading, Shape};
use super::{World, product};
use crate::random::model::{Form, Match, Pat, Promise, TOLD_VAR, Ty};

/// How many values, and parts of values, one listing may make.
const MAX_WORK: usize = 20_000;

pub struct TooMany;

type Values = Result<Vec<Value>, TooMany>;

pub struct Lister<'w> {
    world: &'w World<'w>,
    source: &'w Match,
    reading: Reading,
    /// The scrutinee's variables.
    vars: Vec<Ty>,
    work: usize,
    /// Whether a part of the guide, by address, has an instance at a place.
    possible: FxHashMap<(*const Pat, Place), bool>,
    /// The values at a place, by the addresses of the patterns there and of the guide.
    listed: FxHashMap<(Vec<*const Pat>, Place), Vec<Value>>,
}

impl<'w> Lister<'w> {
    pub fn new(world: &'w World<'w>, source: &'w Match) -> Self {
        let (vars, possible, listed) = Default::default();
        Self { world, source, reading: Reading::Typed, vars, work: 0, possible, listed }
    }

    /// It ignores indices, emptiness, hierarchies and all that is known beforehand.
    pub fn untyped(world: &'w World<'w>, source: &'w Match) -> Self {
        Self { reading: Reading::Untyped, ..Self::new(world, source) }
    }

    /// The values that `guide` matches, as deep as the match and `others` look. The guide is a pattern of ML
    /// without alternatives. Of values that none of these patterns tells apart, most are left out.
    pub fn list(mut self, scrutinee: &Ty, others: &[Pat], guide: &Pat) -> Result<BTreeSet<Value>, TooMany> {
        let (world, source, is_typed) = (self.world, self.source, self.reading == Reading::Typed);
        let patterns: Vec<&Pat> = source.patterns().chain(others).collect();
        let views_need_vars = patterns
            .iter()
            .flat_map(|it| it.nodes())
            .any(|node| matches!(node, Pat::View(_, ty, _) if ty.nodes().any(|part| matches!(part, Ty::Var(_)))));
        let choices = world.choices(&[]);
        let is_chosen = |var| is_typed && var != TOLD_VAR && scrutinee.contains(&Ty::Var(var));
        let candidates = (0..=TOLD_VAR).map(|var| choices[..if is_chosen(var) { choices.len() } else { 1 }].to_vec());
        let mut values = Vec::new();
        for vars in product(candidates) {
            let holds = |(a, b): &(Ty, Ty)| world.are_equal(&world.ground(a, &vars), &world.ground(b, &vars));
            if is_typed && !source.equations.iter().all(holds) {
                continue;
            }
            let is_strict = source.arms.is_empty() || !world.program.is_lazy();
            let place = Place { ty: world.ground(scrutinee, &vars), is_strict, reading: self.reading };
            self.vars = vars;
            if views_need_vars {
                self.listed.clear();
            }
            values.extend(self.values(&place, &patterns, guide)?);
        }
        if world.has_given_up() {
            return Err(TooMany);
        }
        if let Some(given) = source.given.as_ref().filter(|_| is_typed) {
            values.retain(|value| Matcher::new(world.program).run(given, value) == Outcome::Matches);
        }
        Ok(self.thinned(values, &patterns).into_iter().collect())
    }

    fn values(&mut self, place: &Place, patterns: &[&Pat], guide: &Pat) -> Values {
        let mut patterns: Vec<&Pat> = patterns.iter().copied().filter(|pattern| **pattern != Pat::Any).collect();
        // The generator makes no promise that empties a type, so they matter only where patterns look.
        if patterns.is_empty() {
            return Ok(Vec::from_iter(self.is_possible(place, guide).then_some(Value::Unseen)));
        }
        let key = (patterns.iter().copied().chain([guide]).map(std::ptr::from_ref).collect(), place.clone());
        if let Some(known) = self.listed.get(&key) {
            return Ok(known.clone());
        }
        let (own, promises) = (patterns.len(), self.promises_at(place));
        patterns.extend(promises.iter().flat_map(|promise| &promise.patterns));
        let bare = self.values_without_views(place, &patterns, guide)?;
        let mut values = self.with_views(bare, place, &patterns)?;
        values.retain(|value| promises.iter().all(|promise| self.keeps(promise, value)));
        let values = self.thinned(values, &patterns[..own]);
        self.listed.insert(key, values.clone());
        Ok(values)
    }

    /// One value for each behaviour. Where patterns tell types, more of a value matters.
    fn thinned(&self, mut values: Vec<Value>, patterns: &[&Pat]) -> Vec<Value> {
        if self.source.tells_types {
            return Vec::from_iter(BTreeSet::from_iter(values));
        }
        let mut seen = FxHashSet::default();
        values.retain(|value| seen.insert(Behaviour::of(self.world.program, patterns, value)));
        values
    }

    fn promises_at(&self, place: &Place) -> Vec<&'w Promise> {
        let promises = self.world.program.promises.iter();
        let holds = |it: &&Promise| place.ty.is_instance_of(&self.world.ground(&it.subject, &[Ty::Var(0), Ty::Var(1)]));
        promises.filter(|_| place.reading == Reading::Typed).filter(holds).collect()
    }

    fn keeps(&self, promise: &Promise, value: &Value) -> bool {
        let program = self.world.program;
        promise.patterns.iter().any(|pattern| match Matcher::new(program).run(pattern, value) {
            Outcome::Matches => true,
            Outcome::Diverges => program.is_lazy(),
            Outcome::Fails => false,
        })
    }

    fn charge(&mut self, lists: &[Vec<Value>]) -> Result<(), TooMany> {
        self.work =
            self.work.saturating_add(lists.iter().map(Vec::len).fold(1, usize::saturating_mul).saturating_add(1));
        if self.work > MAX_WORK { Err(TooMany) } else { Ok(()) }
    }

    /// Each of `values`, with each result of each function that `patterns` apply here.
    fn with_views(&mut self, values: Vec<Value>, place: &Place, patterns: &[&Pat]) -> Values {
        let mut asked: BTreeMap<usize, Vec<&Pat>> = BTreeMap::new();
        for (function, inner) in patterns.iter().flat_map(|pattern| pattern.views()) {
            asked.entry(function).or_default().push(inner);
        }
        if asked.is_empty() {
            return Ok(values);
        }
        let mut lists = vec![values];
        for (&function, patterns) in &asked {
            lists.push(self.results(function, place, patterns)?);
        }
        self.charge(&lists)?;
        let viewed =
            |mut row: Vec<Value>| Value::Viewed(row.remove(0).into(), asked.keys().copied().zip(row).collect());
        Ok(product(lists).into_iter().map(viewed).collect())
    }

    fn results(&mut self, function: usize, argument: &Place, patterns: &[&Pat]) -> Values {
        let (world, function) = (self.world, &self.world.program.functions[function]);
        let ty = match function.subject {
            None => world.ground(&function.result, &self.vars),
            subject if subject == argument.ty.declaration() => world.ground(&function.result, argument.ty.args()),
            Some(_) => Ty::Unknown,
        };
        let place = Place { ty, is_strict: !world.program.is_lazy(), reading: self.reading };
        let results = self.values(&place, patterns, &Pat::Any)?;
        // A value on which the view is never evaluated needs no result.
        Ok(if results.is_empty() { vec![Value::Undefined] } else { results })
    }

    fn values_without_views(&mut self, place: &Place, patterns: &[&Pat], guide: &Pat) -> Values {
        let tests: Vec<&Pat> = patterns.iter().flat_map(|pattern| pattern.tests()).collect();
        let mut values = Vec::new();
        if place.reading != Reading::Untyped && self.may_be_undefined(place, guide) {
            values = self.undefined(place, &tests)?;
        }
        if tests.is_empty() {
            let defined = Place { is_strict: true, ..place.clone() };
            values.extend(self.is_possible(&defined, guide).then_some(Value::Unseen));
            return Ok(values);
        }
        let program = self.world.program;
        for Shape { head, parts } in self.shapes(place, &tests, guide) {
            let passed: Vec<&&Pat> = tests.iter().filter(|test| head.passes(program, test, parts.len())).collect();
            let mut lists = Vec::new();
            for (at, part) in parts.iter().enumerate() {
                let below: Vec<&Pat> = passed.iter().map(|test| head.asked(test, at, parts.len())).collect();
                lists.push(self.values(part, &below, guide_part(guide, at, parts.len()))?);
            }
            self.charge(&lists)?;
            values.extend(product(lists).into_iter().map(|row| Value::Built(head.clone(), row.into())));
        }
        Ok(values)
    }

    /// A newtype's pattern goes into an undefined value, and may find views there.
    fn undefined(&mut self, place: &Place, tests: &[&Pat]) -> Values {
        let program = self.world.program;
        let is_newtype = |decl: usize| program.decls[decl].data().is_some_and(|data| data.form == Form::Newtype);
        let unwrapping = tests.iter().filter(|test| matches!(test, Pat::Ctor(decl, ..) if is_newtype(*decl)));
        let below: Vec<&Pat> = unwrapping.map(|test| &test.children()[0]).collect();
        if program.functions.is_empty() || below.iter().all(|pattern| **pattern == Pat::Any) {
            return Ok(vec![Value::Undefined]);
        }
        let ty = match place.ty.declaration().is_some_and(is_newtype) {
            true => self.world.instances(&place.ty)[0].fields[0].clone(),
            false => Ty::Unknown,
        };
        let fields = self.values(&Place { ty, ..place.clone() }, &below, &Pat::Any)?;
        Ok(fields.into_iter().filter(Value::is_undefined).map(|field| Value::Wrapped(Rc::new(field))).collect())
    }

    fn may_be_undefined(&self, place: &Place, guide: &Pat) -> bool {
        !place.is_strict && Matcher::new(self.world.program).run(guide, &Value::Undefined) == Outcome::Matches
    }

    fn is_possible(&mut self, place: &Place, guide: &Pat) -> bool {
        if self.may_be_undefined(place, guide) {
            return true;
        }
        if guide.tests().is_empty() {
            return place.reading != Reading::Typed || self.world.has_value(&place.ty);
        }
        let key = (std::ptr::from_ref(guide), place.clone());
        if let Some(&known) = self.possible.get(&key) {
            return known;
        }
        let is_possible = self.shapes(place, &[], guide).iter().any(|Shape { parts, .. }| {
            parts.iter().enumerate().all(|(at, part)| self.is_possible(part, guide.part(at, parts.len())))
        });
        *self.possible.entry(key).or_insert(is_possible)
    }

    /// Those that `guide` allows.
    fn shapes(&self, place: &Place, tests: &[&Pat], guide: &Pat) -> Vec<Shape> {
        let guides = guide.tests();
        let mut shapes = self.world.shapes(&place.ty, place.reading, &[tests, &guides].concat());
        shapes.retain(|it| guides.iter().all(|guide| it.head.passes(self.world.program, guide, it.parts.len())));
        shapes
    }
}

fn guide_part(guide: &Pat, at: usize, arity: usize) -> &Pat {
    if guide.tests().is_empty() { &Pat::Any } else { guide.part(at, arity) }
}
