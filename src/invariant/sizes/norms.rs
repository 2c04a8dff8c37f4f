//! The ways of measuring types that are worth a try, plainest first.

use rustc_hash::FxHashMap;

use crate::horn::{SymbolId, Tree, TreeId};
use crate::invariant::claim::Norm;
use crate::invariant::system::System;

/// With more functors than this, they are not counted one by one.
const MOST_COUNTED: usize = 8;

/// A norm lists its functors and positions, and is searched through for each node.
const MOST_POSITIONS: usize = 128;

/// Each set is tried as a whole, so that one relation may speak of several norms.
pub fn norm_sets(system: &System) -> Vec<Vec<Norm>> {
    let arity = |functor: SymbolId| system.forest[functor].arity;
    if system.functors.iter().map(|&functor| 1 + arity(functor)).sum::<usize>() > MOST_POSITIONS {
        return Vec::new();
    }
    let positions = system.functors.iter().flat_map(|&functor| (0..arity(functor)).map(move |at| (functor, at)));
    let all: Vec<(SymbolId, usize)> = positions.collect();
    let entering = |is_entered: &dyn Fn(SymbolId, usize) -> bool| {
        let entered: Vec<_> = all.iter().copied().filter(|&(functor, at)| is_entered(functor, at)).collect();
        let mut counted: Vec<SymbolId> = entered.iter().map(|(functor, _)| *functor).collect();
        counted.dedup();
        Norm { counted, entered }
    };

    let mut sorts = Sorts::of(system);
    let recursive: Vec<_> = all.iter().copied().filter(|&(functor, at)| sorts.is_recursive(functor, at)).collect();
    let is_recursive = |functor, at| recursive.contains(&(functor, at));
    // A pair of two lists has two lengths.
    let is_record = |functor: SymbolId| recursive.iter().all(|(own, _)| *own != functor);
    let fields = all.iter().filter(|(functor, _)| is_record(*functor)).map(|(_, at)| at + 1).max().unwrap_or(0);
    let of_field = |field| entering(&|functor, at| is_recursive(functor, at) || (is_record(functor) && at == field));
    let count_of = |&functor: &SymbolId| Norm { counted: vec![functor], entered: all.clone() };

    let candidates = [
        vec![entering(&|_, _| true)],
        vec![entering(&is_recursive)],
        vec![entering(&|functor, at| at + 1 == arity(functor))],
        vec![entering(&|_, at| at == 0)],
        (0..fields.min(MOST_COUNTED)).map(of_field).collect(),
        system.functors.iter().filter(|_| system.functors.len() <= MOST_COUNTED).map(count_of).collect(),
    ];
    let mut sets: Vec<Vec<Norm>> = Vec::new();
    for set in candidates {
        if set.iter().any(|norm| !norm.entered.is_empty()) && !sets.contains(&set) {
            sets.push(set);
        }
    }
    sets
}

/// Where a type can stand.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Stand {
    Argument(SymbolId, usize),
    Result(SymbolId),
    /// A variable of the obligation with this index.
    Variable(usize, usize),
}

/// Groups the stands between which the clauses move types. The tail of a list is in one group with the list.
#[derive(Default)]
struct Sorts {
    leaders: FxHashMap<Stand, Stand>,
}

impl Sorts {
    fn of(system: &System) -> Self {
        let mut sorts = Self::default();
        for (index, obligation) in system.obligations.iter().enumerate() {
            let stand = |id: TreeId| match system.forest[id] {
                Tree::Var(var) => Stand::Variable(index, var),
                Tree::App(functor, _) => Stand::Result(functor),
            };
            for id in obligation.terms.iter().copied().chain(obligation.atoms()) {
                let Tree::App(symbol, args) = &system.forest[id] else { continue };
                for (position, &arg) in args.iter().enumerate() {
                    let (a, b) = (sorts.leader(Stand::Argument(*symbol, position)), sorts.leader(stand(arg)));
                    if a != b {
                        sorts.leaders.insert(b, a);
                    }
                }
            }
        }
        sorts
    }

    fn leader(&mut self, mut stand: Stand) -> Stand {
        while let Some(&next) = self.leaders.get(&stand) {
            if let Some(&after) = self.leaders.get(&next) {
                self.leaders.insert(stand, after);
            }
            stand = next;
        }
        stand
    }

    fn is_recursive(&mut self, functor: SymbolId, position: usize) -> bool {
        self.leader(Stand::Argument(functor, position)) == self.leader(Stand::Result(functor))
    }
}
