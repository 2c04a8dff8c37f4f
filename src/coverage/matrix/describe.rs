//! Finds the cases of a place, from its type and the tests that are made there.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use smallvec::{SmallVec, smallvec};

use super::compiler::{Compiler, Demand, Duty, Occurrence, Test};
use super::node::{Case, PlaceId};
use super::place::{Place, Role, Tested};
use super::signature::Signature;
use crate::coverage::cost;
use crate::inhabitation::Limit;
use crate::typing::{Ease, Env, Facet, Functor, Head, Outline, Runs, Term, Terms};

/// The heads that tell apart the values of each sort.
type HeadsBySort<'p> = IndexMap<Functor, Vec<&'p Head>, FxBuildHasher>;

fn head_of<'p>(test: &Test<'p>) -> Option<&'p Head> {
    if let Demand::Head(head, _) = test.asked { Some(head) } else { None }
}

fn functor_of(test: &Test<'_>) -> Option<Functor> {
    if let Demand::Whole(decl) = test.asked { Some(Functor::Declared(decl)) } else { head_of(test).map(Head::functor) }
}

impl<'p> Compiler<'_, 'p, '_> {
    /// Whether the type surely has a value is not enough where a promise bears on the place. An undefined value may keep
    /// one that every defined value breaks.
    pub fn settle_delicacy(&mut self, id: PlaceId, is_promised: bool, occurrences: &[Occurrence<'_>]) {
        let place = self.matrix.place(id);
        if !place.is_lazy || place.is_indirect {
            return;
        }
        let is_in_promise =
            !self.terms.env.is_strict() && occurrences.iter().any(|it| it.context.purpose == Duty::Promising);
        if is_promised || is_in_promise || self.is_below_tested(id) || self.terms.ease(place.ty) != Ease::Always {
            self.matrix.make_delicate(id);
        }
    }

    fn is_below_tested(&self, id: PlaceId) -> bool {
        let place = self.matrix.place(id);
        !matches!(place.role, Role::View(_))
            && place.parent.is_some_and(|parent| self.matrix.place(parent).tested.is_some())
    }

    /// Finds the signatures of a place, and those of each of its tests.
    pub fn describe(&mut self, id: PlaceId, tests: &mut [Test<'p>]) -> Result<(), Limit> {
        let ty = self.matrix.place(id).ty;
        let tests_type = |test: &Test<'_>| matches!(test.asked, Demand::Whole(_) | Demand::Facet(_));
        let is_asked = self.terms.functor(ty).is_none() && self.terms.env.is_strict() && tests.iter().any(tests_type);
        if is_asked || self.is_below_tested(id) || self.terms.is_tested(ty) {
            return self.describe_tested(id, tests);
        }
        self.fields.clear();
        let (env, own) = (self.terms.env, self.terms.functor(ty));
        let functors = match own {
            Some(own) if !tests.is_empty() && tests.iter().all(|test| functor_of(test) == Some(own)) => {
                tests.iter_mut().for_each(|test| test.signatures.push(0));
                smallvec![own]
            }
            _ => self.find_signatures(id, tests)?,
        };
        // Each signature goes over all tests. What a test is charged covers the first.
        self.budget.charge(cost::GLANCE * tests.len() * functors.len().saturating_sub(1));
        self.budget.check()?;
        let place = self.matrix.place_mut(id);
        for (position, &functor) in functors.iter().enumerate() {
            let heads = tests.iter().filter(|test| test.signatures.contains(&position)).filter_map(head_of);
            add_signature(place, Signature::new(env, functor, place.cases, heads));
        }
        place.has_known_type =
            place.cases > 0 && matches!(place.signatures.as_slice(), [only] if Some(only.functor()) == own);
        place.has_equations = !place.has_known_type || place.signatures[0].is_gadt(env);
        add_last_cases(place, !place.has_known_type);
        Ok(())
    }

    /// Where equations decide the type, a pattern accepts its like in each type that it may turn out to be
    /// of: a literal in the types that its arm's tags give, and a constructor in the twins of its own type.
    fn find_signatures(&mut self, id: PlaceId, tests: &mut [Test<'_>]) -> Result<SmallVec<[Functor; 1]>, Limit> {
        let (env, ty) = (self.terms.env, self.matrix.place(id).ty);
        let own = self.terms.functor(ty);
        let mut functors: IndexSet<Functor, FxBuildHasher> = IndexSet::default();
        // Each will be a node.
        let mut meanings = 0;
        for test in tests.iter_mut() {
            let Some(written) = functor_of(test) else { continue };
            let functor = own.filter(|&own| env.are_twins(own, written)).unwrap_or(written);
            test.signatures.push(functors.insert_full(functor).0);
            if own.is_none() && !self.terms.is_unknown(ty) {
                let (head, literal_types) = (head_of(test), &test.context.arm.literal_types);
                let is_other = |&&it: &&Functor| it != written && head.is_some_and(|head| head.is_literal_of(env, it));
                let others = literal_types.iter().filter(is_other);
                test.signatures.extend(others.map(|&other| functors.insert_full(other).0));
                self.budget.charge(cost::GLANCE * literal_types.len());
            }
            meanings += test.signatures.len();
            self.check_with(meanings)?;
        }
        for test in tests.iter_mut().filter(|test| !test.signatures.is_empty()) {
            let functor = functors[test.signatures[0]];
            meanings -= test.signatures.len();
            test.signatures.extend((0..functors.len()).filter(|&other| env.are_twins(functor, functors[other])));
            meanings += test.signatures.len();
            self.budget.charge(cost::COMPARE_SIGNATURES * functors.len());
            self.check_with(meanings)?;
        }
        Ok(functors.into_iter().collect())
    }

    fn describe_tested(&mut self, id: PlaceId, tests: &mut [Test<'p>]) -> Result<(), Limit> {
        let (env, ty) = (self.terms.env, self.matrix.place(id).ty);
        let outline = self.terms.outline(ty);
        let atoms = outline.sorts.values().flatten().filter_map(|&atom| self.terms.functor(atom));
        let literals: Vec<Head> = atoms
            .filter_map(|it| if let Functor::Literal(it) = it { Some(Head::of_literal(env, it)) } else { None })
            .collect();
        self.budget.charge(cost::TYPE_IN_OUTLINE * outline.sorts.values().map(Vec::len).sum::<usize>());

        let mut sorts: HeadsBySort<'_> =
            outline.sorts.keys().filter(|&&it| it != Functor::Function).map(|&it| (it, Vec::new())).collect();
        let has_functions = outline.sorts.contains_key(&Functor::Function);
        if outline.is_open {
            self.add_tested_sorts(ty, tests, &mut sorts);
        }
        let integers: Vec<usize> = (0..sorts.len()).filter(|&at| is_integers(env, sorts.keys()[at])).collect();
        for test in tests.iter_mut() {
            match test.asked {
                Demand::Head(head @ Head::Integers(..), _) => {
                    test.signatures
                        .extend(integers.iter().copied().filter(|&at| head.is_literal_of(env, sorts.keys()[at])));
                }
                _ => {
                    test.signatures.extend(functor_of(test).and_then(|functor| sorts.get_index_of(&env.sort(functor))))
                }
            }
            test.signatures.iter().for_each(|&at| sorts[at].extend(head_of(test)));
            self.budget.charge(cost::COMPARE_SIGNATURES * (1 + integers.len()));
            self.check()?;
        }
        literals.iter().for_each(|head| sorts.entry(env.sort(head.functor())).or_default().push(head));

        let classes = if outline.is_open { env.hierarchy.with(Facet::Object) } else { &outline.classes };
        let place = self.matrix.place_mut(id);
        for (&sort, heads) in &sorts {
            let signature = match sort {
                Functor::Object => Signature::of_objects(env, place.cases, classes),
                _ => Signature::new(env, sort, place.cases, heads.iter().copied()),
            };
            add_signature(place, signature);
        }
        let possible =
            place.signatures.iter().flat_map(|it| possible_cases(self.terms, &outline, it)).collect::<Vec<_>>();
        let first_other = place.cases;
        add_last_cases(place, outline.is_open || has_functions || possible.is_empty());
        let others = (first_other < place.cases).then(|| (first_other, place.cases - 1));
        let facet = |test: &Test<'_>| if let Demand::Facet(facet) = test.asked { Some(facet) } else { None };
        place.is_watched = true;
        place.tested = Some(Box::new(Tested {
            sorts: sorts.keys().copied().collect(),
            by_sort: sorts.keys().copied().zip(0..).collect(),
            possible: possible.into_iter().chain(others).collect(),
            fields: std::mem::take(&mut self.fields),
            facets: tests.iter().filter_map(facet).collect(),
            unseen_flags: IndexMap::default(),
            hidden_flags: IndexMap::default(),
            outline,
        }));
        // Its fields and views were made before it was known to be tested.
        let below: Vec<PlaceId> = place.tested.iter().flat_map(|tested| tested.fields.values()).copied().collect();
        below.into_iter().for_each(|field| self.matrix.place_mut(field).is_watched = true);
        self.terms.hold(256 + 64 * sorts.len() + 48 * literals.len());
        self.check()
    }

    /// Where any value may stand, each sort that is tested gets cases. An integer may there be of any type that an equation
    /// could make the place's.
    fn add_tested_sorts(&mut self, ty: Term, tests: &[Test<'p>], sorts: &mut HeadsBySort<'_>) {
        let (env, mut has_integers) = (self.terms.env, false);
        for test in tests {
            let of_objects = matches!(test.asked, Demand::Facet(facet) if !matches!(facet, Facet::Hidden(_)));
            let own = functor_of(test).map(|functor| env.sort(functor)).or(of_objects.then_some(Functor::Object));
            if let Some(sort) = own {
                sorts.entry(sort).or_default();
            }
            if matches!(head_of(test), Some(Head::Integers(..))) {
                has_integers = true;
                self.budget.charge(cost::GLANCE * test.context.arm.literal_types.len());
                let told = test.context.arm.literal_types.iter().filter(|&&it| is_integers(env, it));
                for &sort in told {
                    sorts.entry(sort).or_default();
                }
            }
        }
        if has_integers && !self.terms.is_unstated(ty) {
            self.budget.charge(cost::GLANCE * env.own_decls);
            let declared = env.ids().take(env.own_decls).map(Functor::Declared).filter(|&it| is_integers(env, it));
            for sort in declared {
                sorts.entry(sort).or_default();
            }
        }
    }
}

fn is_integers(env: &Env<'_>, functor: Functor) -> bool {
    matches!(functor, Functor::Declared(decl) if env[decl].integers().is_some())
}

fn add_signature(place: &mut Place, signature: Signature) {
    place.cases = signature.cases().end;
    place.signatures.push(signature);
}

fn add_last_cases(place: &mut Place, has_foreign: bool) {
    let mut extra_case = |is_needed: bool| {
        place.cases += Case::from(is_needed);
        is_needed.then(|| place.cases - 1)
    };
    (place.foreign, place.undefined) = (extra_case(has_foreign), extra_case(place.is_delicate));
}

/// The cases of `signature` that `outline` allows.
fn possible_cases(terms: &Terms<'_>, outline: &Outline, signature: &Signature) -> Vec<(Case, Case)> {
    let env = terms.env;
    let literal = |&atom| match terms.functor(atom) {
        Some(Functor::Literal(number)) => Some(signature.accepted_by(&Head::of_literal(env, number))),
        _ => None,
    };
    let only_literals: Option<Vec<_>> = outline.of_sort(signature.functor()).iter().map(literal).collect();
    match (signature.functor(), only_literals) {
        _ if outline.is_open => signature.whole().into_iter().collect(),
        (Functor::Object, _) => {
            let declared: Runs = signature.cases_of(env, &outline.classes);
            declared.iter().chain(signature.unseen().map(|case| (case, case))).collect()
        }
        (_, Some(literals)) => literals,
        (_, None) => signature.whole().into_iter().collect(),
    }
}
