//! The objects that are in some class types at once: each declared class, and each set of open ones as the parents
//! of an unseen class, at all type arguments.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::{World, product};
use crate::random::model::{Ancestry, Con, Label, Ty};

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Object {
    pub classes: Ancestry,
    /// For each field, the types that its value is in.
    pub fields: BTreeMap<Label, BTreeSet<Ty>>,
}

/// What one class, at some type arguments, makes of an object.
struct Heritage {
    /// For each wanted type, whether it puts the object in it.
    is_in: Vec<bool>,
    fields: Vec<(Label, Ty)>,
}

impl World<'_> {
    pub fn objects(&self, wanted: &[Ty]) -> Rc<[Object]> {
        if let Some(known) = self.memo.objects.borrow().get(wanted) {
            return known.clone();
        }
        let (program, arguments) = (self.program, self.arguments_for(wanted));
        let (mut heritages, mut objects) = (BTreeMap::new(), BTreeSet::new());
        for parents in self.parent_sets() {
            let classes = parents.iter().map(|&it| program.ancestry(it)).fold(Ancestry::default(), Ancestry::joined);
            if !wanted.iter().all(|ty| classes.has(ty.declaration().unwrap()))
                || !program.has_single_inheritance(classes)
            {
                continue;
            }
            for &parent in &parents {
                heritages.entry(parent).or_insert_with(|| self.heritages(parent, wanted, &arguments));
            }
            if !self.can_afford(parents.iter().map(|parent| heritages[parent].len())) {
                break;
            }
            for chosen in product(parents.iter().map(|parent| heritages[parent].iter().collect())) {
                if (0..wanted.len()).all(|at| chosen.iter().any(|it| it.is_in[at])) {
                    let mut object = Object { classes, ..Object::default() };
                    for (label, ty) in chosen.iter().flat_map(|it| &it.fields) {
                        object.fields.entry(*label).or_default().insert(ty.clone());
                    }
                    objects.insert(object);
                }
            }
        }
        self.memo.objects.borrow_mut().entry(wanted.to_vec()).or_insert(objects.into_iter().collect()).clone()
    }

    /// Each class with instances alone, and each non-empty set of open ones.
    fn parent_sets(&self) -> Vec<Vec<usize>> {
        let program = self.program;
        let open = program.classes().filter(|&class| self.has_undeclared_constructor(class));
        let subsets = product(open.map(|class| vec![None, Some(class)])).into_iter().skip(1);
        let declared = program.classes().filter(|&class| !program.class(class).is_abstract).map(|class| vec![class]);
        declared.chain(subsets.map(|subset| subset.into_iter().flatten().collect())).collect()
    }

    /// What an object's type arguments may be.
    fn arguments_for(&self, wanted: &[Ty]) -> Vec<Ty> {
        let mut arguments = self.choices(&[]);
        for arg in wanted.iter().flat_map(Ty::args).map(|arg| arg.with_unknown(&Ty::EVERYTHING)) {
            for part in arg.nodes() {
                if !arguments.iter().any(|known| self.are_equal(known, part)) {
                    arguments.push(part.clone());
                }
            }
        }
        // An object that is in one covariant class twice has an argument that lies within both.
        for ty in wanted.iter().filter(|ty| ty.args().len() == 1) {
            let same = wanted.iter().filter(|other| other.declaration() == ty.declaration());
            let common =
                Ty::App(Con::Intersection, same.map(|it| it.args()[0].with_unknown(&Ty::EVERYTHING)).collect());
            if !arguments.iter().any(|known| self.are_equal(known, &common)) {
                arguments.push(common);
            }
        }
        arguments
    }

    fn heritages(&self, class: usize, wanted: &[Ty], arguments: &[Ty]) -> Vec<Heritage> {
        let (program, mut heritages) = (self.program, Vec::<Heritage>::new());
        for args in product(vec![arguments.to_vec(); program.decls[class].params()]) {
            if !self.can_afford([1 + heritages.len()]) {
                break;
            }
            let lineage: Vec<Ty> =
                program.lineage(&Ty::named(class, args)).iter().map(|ty| self.ground(ty, &[])).collect();
            let fields = lineage.iter().flat_map(|ty| program.own_fields(ty));
            let heritage = Heritage {
                is_in: wanted.iter().map(|ty| lineage.iter().any(|own| self.is_class_at(own, ty))).collect(),
                fields: fields.map(|(label, ty)| (label, self.ground(&ty, &[]))).collect(),
            };
            if !heritages.iter().any(|other| self.offers_no_more(&heritage, other)) {
                heritages.retain(|other| !self.offers_no_more(other, &heritage));
                heritages.push(heritage);
            }
        }
        heritages
    }

    /// No pattern sees type arguments, so of two choices the one with smaller fields and fewer types adds no value.
    fn offers_no_more(&self, a: &Heritage, b: &Heritage) -> bool {
        a.is_in.iter().zip(&b.is_in).all(|(a, b)| a <= b)
            && a.fields.iter().zip(&b.fields).all(|((_, a), (_, b))| self.is_inside(a, b))
    }

    /// Whether `own` is the class of `wanted` with arguments that fit, for some choice of each `unknown`.
    fn is_class_at(&self, own: &Ty, wanted: &Ty) -> bool {
        let class = wanted.declaration().unwrap();
        let fits = |(&variance, (own, wanted)): (_, (&Ty, &Ty))| match wanted.contains(&Ty::Unknown) {
            true => self.choices(&[]).iter().chain([own]).any(|ty| self.fits(variance, own, &wanted.with_unknown(ty))),
            false => self.fits(variance, own, wanted),
        };
        own.declaration() == Some(class)
            && self.program.class(class).variance.iter().zip(own.args().iter().zip(wanted.args())).all(fits)
    }
}
