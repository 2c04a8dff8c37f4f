//! Every value of a type in one world, as deep as patterns look.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::matcher::{Head, Matcher, Outcome, Value};
use super::{World, product};
use crate::random::model::{Con, Field, Kind, Literals, Pat, TOLD_VAR, Ty};

/// How many values, and parts of values, one listing may make.
const MAX_WORK: usize = 20_000;

/// The integers between and beside the literals of patterns.
const INTEGERS: std::ops::RangeInclusive<i64> = -1..=4;

pub struct TooMany;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Place {
    ty: Ty,
    is_strict: bool,
    /// Nothing here needs a value, and every constructor is possible.
    is_indirect: bool,
}

/// The outermost layer of some values.
struct Shape {
    head: Head,
    parts: Vec<Place>,
}

pub struct Lister<'w> {
    world: &'w World<'w>,
    /// Whether indices, emptiness and undefined values count.
    is_typed: bool,
    work: usize,
    /// Whether a part of the guide, by address, has an instance at a place.
    possible: FxHashMap<(*const Pat, Place), bool>,
}

impl<'w> Lister<'w> {
    pub fn new(world: &'w World<'w>) -> Self {
        Self { world, is_typed: true, work: 0, possible: FxHashMap::default() }
    }

    pub fn untyped(world: &'w World<'w>) -> Self {
        Self { is_typed: false, ..Self::new(world) }
    }

    /// The values that `guide` matches, as deep as `patterns` look. The guide has no alternatives.
    pub fn list(
        mut self,
        scrutinee: &Ty,
        is_forced: bool,
        patterns: &[&Pat],
        guide: &Pat,
    ) -> Result<BTreeSet<Value>, TooMany> {
        let choices = self.world.choices(&[]);
        let is_chosen = |var| self.is_typed && var != TOLD_VAR && scrutinee.contains(&Ty::Var(var));
        let candidates = (0..=TOLD_VAR).map(|var| choices[..if is_chosen(var) { choices.len() } else { 1 }].to_vec());
        let mut values = BTreeSet::new();
        for vars in product(candidates) {
            let is_strict = is_forced || !self.world.program.is_lazy();
            let place = Place { ty: self.world.ground(scrutinee, &vars), is_strict, is_indirect: !self.is_typed };
            values.extend(self.values(&place, patterns, guide)?);
        }
        Ok(values)
    }

    fn values(&mut self, place: &Place, patterns: &[&Pat], guide: &Pat) -> Result<BTreeSet<Value>, TooMany> {
        let (program, mut values) = (self.world.program, BTreeSet::new());
        if patterns.iter().all(|pattern| **pattern == Pat::Any) {
            values.extend(self.is_possible(place, guide).then_some(Value::Unseen));
            return Ok(values);
        }
        values.extend((self.is_typed && self.may_be_undefined(place, guide)).then_some(Value::Undefined));
        let tests: Vec<&Pat> = patterns.iter().flat_map(|pattern| pattern.tests()).collect();
        if tests.is_empty() {
            values
                .extend(self.is_possible(&Place { is_strict: true, ..place.clone() }, guide).then_some(Value::Unseen));
            return Ok(values);
        }
        for Shape { head, parts } in self.shapes(place, &tests, guide) {
            let passed: Vec<&&Pat> = tests.iter().filter(|test| head.passes(program, test, parts.len())).collect();
            let mut lists = Vec::new();
            for (at, part) in parts.iter().enumerate() {
                let below: Vec<&Pat> = passed.iter().map(|test| test.part(at, parts.len())).collect();
                lists.push(Vec::from_iter(self.values(part, &below, guide_part(guide, at, parts.len()))?));
            }
            self.work += 1 + lists.iter().map(Vec::len).product::<usize>();
            if self.work > MAX_WORK {
                return Err(TooMany);
            }
            values.extend(product(lists).into_iter().map(|row| Value::Built(head.clone(), row)));
        }
        Ok(values)
    }

    fn may_be_undefined(&self, place: &Place, guide: &Pat) -> bool {
        !place.is_strict && Matcher::new(self.world.program).run(guide, &Value::Undefined) == Outcome::Matches
    }

    fn is_possible(&mut self, place: &Place, guide: &Pat) -> bool {
        if self.may_be_undefined(place, guide) {
            return true;
        }
        if guide.tests().is_empty() {
            return place.is_indirect || self.world.has_value(&place.ty);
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

    /// Those that `guide` allows. Of infinitely many, it gives one for each way in which `tests` can go.
    fn shapes(&self, place: &Place, tests: &[&Pat], guide: &Pat) -> Vec<Shape> {
        let guides = guide.tests();
        let mut shapes = self.shapes_of(&place.ty, place.is_indirect, &[tests, &guides].concat());
        shapes.retain(|it| guides.iter().all(|guide| it.head.passes(self.world.program, guide, it.parts.len())));
        shapes
    }

    fn shapes_of(&self, ty: &Ty, is_indirect: bool, tests: &[&Pat]) -> Vec<Shape> {
        let program = self.world.program;
        let item = |ty: &Ty| Place { ty: ty.clone(), is_strict: !program.is_lazy(), is_indirect };
        let leaves = |heads: Vec<Head>| heads.into_iter().map(|head| Shape { head, parts: Vec::new() }).collect();
        match ty {
            Ty::Unknown => {
                let mut types: Vec<Ty> =
                    tests.iter().filter_map(|test| program.type_of(test, || Ty::Unknown)).collect();
                types.dedup();
                types.push(Ty::atom(Con::Fresh(0)));
                types.iter().flat_map(|ty| self.shapes_of(&self.world.ground(ty, &[]), is_indirect, tests)).collect()
            }
            Ty::App(Con::Forall { .. }, _) => self.shapes_of(&self.world.opened(ty).unwrap(), is_indirect, tests),
            Ty::App(Con::Skolem(_), _) if !is_indirect => Vec::new(),
            Ty::App(Con::Tuple, items) => vec![Shape { head: Head::Tuple, parts: items.iter().map(item).collect() }],
            Ty::App(Con::Array(fixed), items) => {
                let arrays = tests.iter().filter(|test| matches!(test, Pat::Array(..)));
                let longest = arrays.map(|test| test.children().len()).max().unwrap_or(0);
                let lengths = fixed.map_or(0..=(2 * longest).clamp(1, longest + 2), |fixed| fixed..=fixed);
                lengths.map(|length| Shape { head: Head::Array, parts: vec![item(&items[0]); length] }).collect()
            }
            Ty::App(Con::Named(decl), _) => match &program.decls[*decl].kind {
                Kind::Data(_) => self.constructed(*decl, ty, is_indirect),
                Kind::Integer { .. } => {
                    let named = tests.iter().filter_map(|test| if let Pat::Range(min, _) = test { *min } else { None });
                    let integers: BTreeSet<i64> = INTEGERS.chain(named).collect();
                    leaves(
                        integers.into_iter().filter(|&n| program.decls[*decl].has_integer(n)).map(Head::Int).collect(),
                    )
                }
                Kind::Opaque(Some(literals)) => leaves(literal_heads(*literals, tests)),
                _ => leaves(vec![Head::Foreign]),
            },
            _ => leaves(vec![Head::Foreign]),
        }
    }

    fn constructed(&self, decl: usize, ty: &Ty, is_indirect: bool) -> Vec<Shape> {
        let data = self.world.program.data(decl);
        let shape = |index: usize, types: &[Ty]| {
            let place = |(field, ty): (&Field, &Ty)| Place {
                ty: ty.clone(),
                is_strict: field.is_strict,
                is_indirect: is_indirect || field.is_indirect,
            };
            Shape {
                head: Head::Ctor(data.family, Some(index)),
                parts: data.ctors[index].fields.iter().zip(types).map(place).collect(),
            }
        };
        let unrefined = data.ctors.iter().enumerate().map(|(index, ctor)| {
            let vars = ctor.vars_without_equations(ty.args(), || Ty::Unknown);
            shape(index, &ctor.fields.iter().map(|field| self.world.ground(&field.ty, &vars)).collect::<Vec<_>>())
        });
        let mut shapes: Vec<Shape> = match is_indirect {
            true => unrefined.collect(),
            false => self.world.instances(ty).iter().map(|it| shape(it.ctor, &it.fields)).collect(),
        };
        // Behind a reference, even a type without constructors may hold something.
        if self.world.has_undeclared_constructor(decl) || (is_indirect && data.ctors.is_empty()) {
            shapes.push(Shape { head: Head::Ctor(data.family, None), parts: Vec::new() });
        }
        shapes
    }
}

fn guide_part(guide: &Pat, at: usize, arity: usize) -> &Pat {
    if guide.tests().is_empty() { &Pat::Any } else { guide.part(at, arity) }
}

/// The literals that `tests` name, and one more.
fn literal_heads(literals: Literals, tests: &[&Pat]) -> Vec<Head> {
    let named = tests.iter().filter_map(|test| match (test, literals) {
        (Pat::Str(text), Literals::Strings) => Some(Head::Str(text.clone())),
        (Pat::Float(value), Literals::Floats) => Some(Head::float(*value)),
        _ => None,
    });
    let other = match literals {
        Literals::Strings => Head::Str("named by no pattern".into()),
        Literals::Floats => Head::float(-0.125),
    };
    Vec::from_iter(named.chain([other]).collect::<BTreeSet<Head>>())
}
