//! The outermost layers that the values of a ground type can have. Of infinitely many, there is one for each way in
//! which the tests at a place can go.

use std::collections::{BTreeMap, BTreeSet};

use super::inclusion::{count_disjuncts, disjuncts};
use super::matcher::Head;
use super::objects::Object;
use super::{World, product};
use crate::random::model::{Ancestry, Con, Field, Kind, Label, Literals, Pat, Ty};

/// The integers between and beside the literals of patterns.
const INTEGERS: std::ops::RangeInclusive<i64> = -1..=4;

/// A set type with more nodes comes of a class whose arguments grow without end.
const MAX_SET_SIZE: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Reading {
    Typed,
    /// Nothing needs a value, and every constructor is possible.
    Indirect,
    /// Likewise, and nothing is undefined. A set type may hold anything, and no class tells of another.
    Untyped,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Place {
    pub ty: Ty,
    pub is_strict: bool,
    pub reading: Reading,
}

#[derive(Clone)]
pub struct Shape {
    pub head: Head,
    pub parts: Vec<Place>,
}

impl Shape {
    fn leaf(head: Head) -> Self {
        Self { head, parts: Vec::new() }
    }

    /// The types that must have values.
    pub fn needs(&self) -> impl Iterator<Item = &Ty> {
        self.parts.iter().filter(|part| part.is_strict && part.reading == Reading::Typed).map(|part| &part.ty)
    }

    /// The values that have both shapes.
    fn meet(&self, other: &Self) -> Option<Self> {
        let both = |(a, b): (&Place, &Place)| Place { ty: meet([&a.ty, &b.ty]), ..a.clone() };
        let parts = self.parts.iter().zip(&other.parts).map(both);
        let is_alike = self.head == other.head && self.parts.len() == other.parts.len();
        is_alike.then(|| Self { head: self.head.clone(), parts: parts.collect() })
    }
}

/// An intersection without repeats, so that recursive types lead to finitely many.
fn meet<'t>(types: impl IntoIterator<Item = &'t Ty>) -> Ty {
    let items = |ty: &'t Ty| if let Ty::App(Con::Intersection, items) = ty { items } else { std::slice::from_ref(ty) };
    let mut items = Vec::from_iter(types.into_iter().flat_map(items).cloned().collect::<BTreeSet<Ty>>());
    if items.len() == 1 { items.remove(0) } else { Ty::intersection(items) }
}

impl World<'_> {
    pub(super) fn shapes(&self, ty: &Ty, reading: Reading, tests: &[&Pat]) -> Vec<Shape> {
        let program = self.program;
        let item = |ty: &Ty| Place { ty: ty.clone(), is_strict: !program.is_lazy(), reading };
        let leaves = |heads: Vec<Head>| heads.into_iter().map(Shape::leaf).collect();
        match ty {
            Ty::Unknown => self.shapes_of_anything(reading, tests),
            _ if program.is_set(ty) && reading != Reading::Typed => self.shapes_of_anything(reading, tests),
            _ if program.is_set(ty) => {
                let unfolded = self.unfolded(ty);
                let cost = if ty.nodes().nth(MAX_SET_SIZE).is_some() { usize::MAX } else { count_disjuncts(&unfolded) };
                if !self.can_afford([cost]) {
                    return Vec::new();
                }
                disjuncts(&unfolded).iter().flat_map(|atoms| self.common_shapes(atoms, tests)).collect()
            }
            _ if program.lacks_arguments(ty) => leaves(vec![Head::Foreign]),
            Ty::App(Con::Forall { .. }, _) => self.shapes(&self.opened(ty).unwrap(), reading, tests),
            Ty::App(Con::Skolem(_), _) if reading == Reading::Typed => Vec::new(),
            Ty::App(Con::Tuple, items) => vec![Shape { head: Head::Tuple, parts: items.iter().map(item).collect() }],
            Ty::App(Con::Array(fixed), items) => {
                let arrays = tests.iter().filter(|test| matches!(test, Pat::Array(..)));
                let longest = arrays.map(|test| test.children().len()).max().unwrap_or(0);
                let lengths = fixed.map_or(0..=(2 * longest).clamp(1, longest + 2), |fixed| fixed..=fixed);
                lengths.map(|length| Shape { head: Head::Array, parts: vec![item(&items[0]); length] }).collect()
            }
            Ty::App(Con::Named(decl), _) => match &program.decls[*decl].kind {
                Kind::Data(_) => self.constructed(*decl, ty, reading),
                Kind::Integer { .. } => {
                    let integers = integers(tests).into_iter().filter(|&n| program.decls[*decl].has_integer(n));
                    leaves(integers.map(|n| Head::Int(*decl, n)).collect())
                }
                Kind::Opaque(Some(Literals::Strings)) => {
                    leaves(strings(tests).into_iter().map(|text| Head::Str(*decl, text)).collect())
                }
                Kind::Opaque(Some(Literals::Floats)) => {
                    leaves(floats(tests).into_iter().map(|bits| Head::Float(*decl, bits)).collect())
                }
                _ => leaves(vec![Head::Opaque(*decl)]),
            },
            _ => leaves(vec![Head::Foreign]),
        }
    }

    /// Those of each type that a test is for, and one of another type.
    fn shapes_of_anything(&self, reading: Reading, tests: &[&Pat]) -> Vec<Shape> {
        let plain =
            tests.iter().filter(|test| !matches!(test, Pat::Is(_)) || !self.program.tests_for_hidden_type(test));
        let types: BTreeSet<Ty> = plain.filter_map(|test| self.program.type_of(test, || Ty::Unknown)).collect();
        let mut shapes = vec![Shape::leaf(Head::Foreign)];
        shapes.extend(types.iter().flat_map(|ty| self.shapes(&self.ground(ty, &[]), reading, tests)));
        if tests.iter().any(|test| matches!(test, Pat::Object(..))) {
            match reading {
                Reading::Typed => shapes.extend(self.objects(&[]).iter().map(object_shape)),
                _ => shapes.extend(unrelated_objects(reading, tests)),
            }
        }
        shapes
    }

    /// With the body of each recursive alias that stands at its top.
    fn unfolded(&self, ty: &Ty) -> Ty {
        match (ty, ty.declaration().map(|decl| &self.program.decls[decl].kind)) {
            (_, Some(Kind::Recursive(body))) => self.unfolded(&self.ground(body, &[])),
            (Ty::App(con @ (Con::Union | Con::Intersection), items), _) => {
                Ty::App(*con, items.iter().map(|item| self.unfolded(item)).collect())
            }
            _ => ty.clone(),
        }
    }

    /// The shapes of the values that are in all of `atoms`.
    fn common_shapes(&self, atoms: &[&Ty], tests: &[&Pat]) -> Vec<Shape> {
        let program = self.program;
        match atoms.iter().filter(|atom| program.is_class(atom)).count() {
            0 if atoms.is_empty() => return self.shapes_of_anything(Reading::Typed, tests),
            0 => {}
            count if count < atoms.len() => return Vec::new(),
            _ => {
                return self
                    .objects(&Vec::from_iter(atoms.iter().copied().cloned()))
                    .iter()
                    .map(object_shape)
                    .collect();
            }
        }
        // What one atom singles out must be among the shapes of the others.
        let singled_out = |atom: &Ty| match atom {
            Ty::App(Con::Literal(literal), _) => Some(program.literal_pattern(*literal)),
            Ty::App(Con::Array(Some(length)), _) if atoms.len() > 1 => Some(Pat::Array(vec![Pat::Any; *length], None)),
            _ => None,
        };
        let further: Vec<Option<Pat>> = atoms.iter().map(|atom| singled_out(atom)).collect();
        let tests: Vec<&Pat> = tests.iter().copied().chain(further.iter().flatten()).collect();
        let each = atoms.iter().zip(&further).map(|(atom, own)| match (atom, own) {
            (Ty::App(Con::Literal(_), _), Some(own)) => {
                let mut shapes = self.shapes(&program.type_of(own, || Ty::Unknown).unwrap(), Reading::Typed, &[own]);
                shapes.retain(|shape| shape.head.passes(program, own, 0));
                shapes
            }
            _ => self.shapes(atom, Reading::Typed, &tests),
        });
        let both = |all: Vec<Shape>, more: Vec<Shape>| match self.can_afford([all.len(), more.len()]) {
            true => all.iter().flat_map(|a| more.iter().filter_map(|b| a.meet(b))).collect(),
            false => Vec::new(),
        };
        each.reduce(both).unwrap()
    }

    fn constructed(&self, decl: usize, ty: &Ty, reading: Reading) -> Vec<Shape> {
        let data = self.program.data(decl);
        let shape = |index: usize, types: &[Ty]| {
            let place = |(field, ty): (&Field, &Ty)| Place {
                ty: ty.clone(),
                is_strict: field.is_strict,
                reading: if field.is_indirect && reading == Reading::Typed { Reading::Indirect } else { reading },
            };
            Shape {
                head: Head::Ctor(data.family, Some(index)),
                parts: data.ctors[index].fields.iter().zip(types).map(place).collect(),
            }
        };
        let unrefined = data.ctors.iter().enumerate().map(|(index, ctor)| {
            let vars = ctor.vars_without_equations(ty.args(), || Ty::Unknown);
            shape(index, &ctor.fields.iter().map(|field| self.ground(&field.ty, &vars)).collect::<Vec<_>>())
        });
        let mut shapes: Vec<Shape> = match reading {
            Reading::Typed => self.instances(ty).iter().map(|it| shape(it.ctor, &it.fields)).collect(),
            _ => unrefined.collect(),
        };
        // Behind a reference, even a type without constructors may hold something.
        if self.has_undeclared_constructor(decl) || (reading != Reading::Typed && data.ctors.is_empty()) {
            shapes.push(Shape::leaf(Head::Ctor(data.family, None)));
        }
        shapes
    }
}

fn object_shape(object: &Object) -> Shape {
    let parts = object.fields.values().map(|types| Place { ty: meet(types), is_strict: true, reading: Reading::Typed });
    Shape { head: Head::Object(object.classes, object.fields.keys().copied().collect()), parts: parts.collect() }
}

/// Objects in any of the classes that are tested, with or without each field that is tested with no class.
fn unrelated_objects(reading: Reading, tests: &[&Pat]) -> Vec<Shape> {
    let (mut classes, mut has_label) = (BTreeSet::new(), BTreeMap::<Label, bool>::new());
    for test in tests {
        if let Pat::Object(class, labels, _) = test {
            classes.extend(*class);
            labels.iter().for_each(|label| *has_label.entry(*label).or_insert(true) &= class.is_some());
        }
    }
    let choices = |(label, is_sure)| if is_sure { vec![Some(label)] } else { vec![None, Some(label)] };
    let (label_sets, mut shapes) = (product(has_label.into_iter().map(choices)), Vec::new());
    for classes in product(classes.into_iter().map(|class| vec![None, Some(class)])) {
        let classes = classes.into_iter().flatten().fold(Ancestry::default(), Ancestry::with);
        shapes.extend(label_sets.iter().map(|labels| Shape {
            head: Head::Object(classes, labels.iter().flatten().copied().collect()),
            parts: labels.iter().flatten().map(|_| Place { ty: Ty::Unknown, is_strict: true, reading }).collect(),
        }));
    }
    shapes
}

fn integers(tests: &[&Pat]) -> BTreeSet<i64> {
    let ends = tests.iter().flat_map(|test| if let Pat::Range(min, max) = test { [*min, *max] } else { [None; 2] });
    INTEGERS.chain(ends.flatten()).collect()
}

/// Those that `tests` name, a longer one for each prefix, and one more.
fn strings(tests: &[&Pat]) -> BTreeSet<String> {
    let named = tests.iter().flat_map(|test| match test {
        Pat::Str(text) => vec![text.clone()],
        Pat::Prefix(start) => vec![start.clone(), format!("{start}~ and more")],
        _ => Vec::new(),
    });
    named.chain(["~ named by no pattern".into()]).collect()
}

/// The bits of those that `tests` name, of their neighbours, and of NaN. There is one zero only.
fn floats(tests: &[&Pat]) -> BTreeSet<u64> {
    let named = tests.iter().flat_map(|test| match test {
        Pat::Float(value) => [Some(*value), None],
        Pat::FloatRange(min, max) => [*min, *max],
        _ => [None; 2],
    });
    let near = named.flatten().flat_map(|value| [value.next_down(), value, value.next_up()]);
    near.chain([f64::NAN, f64::INFINITY]).map(|value| (value + 0.0).to_bits()).collect()
}
