//! The checker rejects what is no invariant.

use std::collections::BTreeMap;

use super::accepts;
use crate::horn::{SymbolId, Theory};
use crate::invariant::claim::{ClassModel, Inequality, Invariant, Norm, SizeBounds};
use crate::invariant::{Finder, Fuel, InvariantKind, System};

const PROGRAM: &str = "[\
    add-[c(0,add(z,N,N),[],[],0),c(1,add(s(M),N,s(K)),[add(M,N,K)],[],0)],\
    odd-[c(2,odd(s(z)),[],[],0),c(3,odd(s(s(N))),[odd(N)],[],0)],\
    neq-[c(4,neq(z,s(N)),[],[],0),c(5,neq(s(N),z),[],[],0),c(6,neq(s(M),s(N)),[neq(M,N)],[],0)],\
    lt-[c(7,lt(N,s(N)),[],[],0),c(8,lt(A,C),[lt(A,B),lt(B,C)],[],0)],\
    box-[c(9,box(A),[A],[],0)]]";

/// Symbols are numbered as they are met, so the first goals give every system the same ids. They have no entry, and
/// are dropped.
fn system(goals: &str) -> System {
    let text = format!("{PROGRAM},[all(z,s(z),add(z,z,z),odd(z),neq(z,z),lt(z,z)),{goals}],[],apart");
    System::new(&Theory::read(&text).unwrap(), &mut Fuel::new(u64::MAX, &|| false)).unwrap()
}

fn symbol(system: &System, name: &str) -> SymbolId {
    system.forest.symbols().find(|&symbol| *system.forest[symbol].name == *name).unwrap()
}

fn is_accepted(system: &System, invariant: &Invariant) -> bool {
    accepts(system, invariant, &mut Fuel::new(u64::MAX, &|| false)).unwrap()
}

fn found(system: &System, kind: InvariantKind) -> Option<Invariant> {
    let mut fuel = Fuel::new(20_000, &|| false);
    let checked = Finder::new(kind).search(system, &mut fuel).ok()??;
    Some(checked.simplified(system, &mut Fuel::new(0, &|| false)).invariant)
}

/// All that differ from `invariant` in one entry or one number, or that lack one part.
fn corruptions(invariant: &Invariant) -> Vec<Invariant> {
    match invariant {
        Invariant::Classes(model) => corrupt_models(model).into_iter().map(Invariant::Classes).collect(),
        Invariant::Sizes(bounds) => corrupt_bounds(bounds).into_iter().map(Invariant::Sizes).collect(),
    }
}

fn changed<T: Clone, Ignored>(original: &T, change: impl FnOnce(&mut T) -> Ignored) -> T {
    let mut copy = original.clone();
    change(&mut copy);
    copy
}

fn corrupt_models(model: &ClassModel) -> Vec<ClassModel> {
    let mut all =
        Vec::from([0, model.classes - 1, model.classes + 1].map(|classes| ClassModel { classes, ..model.clone() }));
    for (functor, table) in &model.functors {
        all.push(changed(model, |it| it.functors.get_mut(functor).unwrap().pop()));
        for (entry, &class) in table.iter().enumerate() {
            for other in (0..=model.classes).filter(|&other| other != class) {
                all.push(changed(model, |it| it.functors.get_mut(functor).unwrap()[entry] = other));
            }
        }
    }
    for (predicate, table) in &model.predicates {
        all.push(changed(model, |it| it.predicates.remove(predicate)));
        all.push(changed(model, |it| it.predicates.get_mut(predicate).unwrap().pop()));
        all.extend(
            (0..table.len()).map(|entry| changed(model, |it| it.predicates.get_mut(predicate).unwrap()[entry] ^= true)),
        );
    }
    all
}

fn corrupt_bounds(bounds: &SizeBounds) -> Vec<SizeBounds> {
    let mut all = vec![changed(bounds, |it| it.norms.pop()), changed(bounds, |it| it.norms[0].counted.pop())];
    for (predicate, cases) in &bounds.predicates {
        let mut corrupt = |change: &dyn Fn(&mut Vec<Vec<Inequality>>)| {
            all.push(changed(bounds, |it| change(it.predicates.get_mut(predicate).unwrap())))
        };
        for (case, claims) in cases.iter().enumerate() {
            corrupt(&|cases| drop(cases.remove(case)));
            for (claim, inequality) in claims.iter().enumerate() {
                corrupt(&|cases| drop(cases[case].remove(claim)));
                corrupt(&|cases| cases[case][claim].factors.push(0));
                for by in [-1, 1, i64::MAX / 2] {
                    corrupt(&|cases| cases[case][claim].constant += by);
                    (0..inequality.factors.len()).for_each(|at| corrupt(&|cases| cases[case][claim].factors[at] += by));
                }
            }
        }
    }
    all
}

#[test]
fn any_change_to_a_tight_model_is_rejected() {
    let system = system("add(N,N,M),odd(M)");
    let [z, s, add, odd] = ["z", "s", "add", "odd"].map(|name| symbol(&system, name));
    let sums = (0..8).map(|entry: u32| entry.count_ones().is_multiple_of(2)).collect();
    let parity = Invariant::Classes(ClassModel {
        classes: 2,
        functors: BTreeMap::from([(z, vec![0]), (s, vec![1, 0])]),
        predicates: BTreeMap::from([(add, sums), (odd, vec![false, true])]),
    });
    assert!(is_accepted(&system, &parity));
    for corrupted in corruptions(&parity) {
        assert!(!is_accepted(&system, &corrupted), "{corrupted:?}");
    }
}

#[test]
fn any_change_to_tight_bounds_is_rejected() {
    let system = system("lt(N,N)");
    let [s, lt] = ["s", "lt"].map(|name| symbol(&system, name));
    let order = Invariant::Sizes(SizeBounds {
        norms: vec![Norm { counted: vec![s], entered: vec![(s, 0)] }],
        predicates: BTreeMap::from([(lt, vec![vec![Inequality { constant: -1, factors: vec![-1, 1] }]])]),
    });
    assert!(is_accepted(&system, &order));
    for corrupted in corruptions(&order) {
        assert!(!is_accepted(&system, &corrupted), "{corrupted:?}");
    }
}

/// A goal that has a value has no invariant, so here the checker must reject whatever it is given.
#[test]
fn nothing_near_a_true_invariant_passes_for_a_goal_with_a_value() {
    for (kind, empty, inhabited) in [
        (InvariantKind::Classes, "add(N,N,M),odd(M)", "add(N,s(N),M),odd(M)"),
        (InvariantKind::Classes, "box(odd(s(s(z))))", "box(odd(s(s(s(z)))))"),
        (InvariantKind::Sizes, "add(A,B,C),add(B,A,D),neq(C,D)", "add(A,B,C),add(B,B,D),neq(C,D)"),
        (InvariantKind::Sizes, "add(A,B,C),lt(C,B)", "add(A,B,C),lt(B,C)"),
    ] {
        let (invariant, inhabited) = (found(&system(empty), kind).unwrap(), system(inhabited));
        assert!(!is_accepted(&inhabited, &invariant) && found(&inhabited, kind).is_none());
        for twice_corrupted in
            corruptions(&invariant).iter().step_by(3).filter(|it| is_well_formed(it)).flat_map(corruptions)
        {
            assert!(!is_accepted(&inhabited, &twice_corrupted), "{twice_corrupted:?}");
        }
    }
}

fn is_well_formed(invariant: &Invariant) -> bool {
    match invariant {
        Invariant::Classes(model) => model.classes > 0,
        Invariant::Sizes(bounds) => !bounds.norms.is_empty(),
    }
}
