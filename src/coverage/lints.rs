//! Remarks on patterns that are right, but likely not meant.

use rustc_hash::FxHashMap;

use super::analysis::Task;
use super::cost;
use super::earlier::{EarlierLines, Standpoint};
use super::matrix::{Case, Lines, Matrix, Node, NodeId, NodeKind, PlaceId, Role, are_disjoint, compile};
use super::search::{Outcome, Query, Searcher};
use super::value::PartialValue;
use crate::inhabitation::{Budget, Oracle, Solver};
use crate::prolog::Cancel;
use crate::syntax::Pattern;
use crate::typing::{Env, Functor, Head, Runs, Sketch, Terms, TypedMatch, TypedSet, Want, shortened};

/// Lints get one part in this many of the steps that the verdicts got.
const SHARE: u64 = 4;

/// How many constructors one lint lists.
const MAX_LISTED: usize = 20;

#[derive(Debug)]
pub enum Remark {
    /// With the value that the two share, or leave out.
    RangeOverlap(Sketch),
    RangeGap(Sketch),
    FragileWildcard {
        taken: Vec<String>,
        has_more: bool,
    },
}

/// The remarks on `typed`, whose patterns must be noted, and the steps taken. At a limit, the rest are left out.
pub fn lint<'e>(
    typed: &TypedMatch<'e>,
    sets: &'e [TypedSet],
    mut terms: Terms<'e>,
    solver: &'e Solver<'e>,
    task: Task,
    cancel: Cancel,
) -> (Vec<(&'e Pattern, Remark)>, u64) {
    let mut budget = Budget::new(task.steps / SHARE, cancel);
    let Ok(mut compiled) = compile(typed, sets, &mut terms, &mut budget) else {
        return (Vec::new(), budget.steps_spent());
    };
    let is_wildcard = |&(number, _): &(u32, NodeId)| matches!(typed.noted[number as usize], Pattern::Any { .. });
    let (wildcards, ranges): (Vec<_>, Vec<_>) = std::mem::take(&mut compiled.noted).into_iter().partition(is_wildcard);
    let tested = tested_cases(&compiled.matrix);
    let mut remarks = on_ranges(&mut compiled.matrix, terms.env, &ranges, &tested, &mut budget);

    let lines = Lines::new(&mut compiled.matrix);
    let value = PartialValue::new(compiled, sets, terms, budget, false);
    let searcher = &mut Searcher::new(value, Oracle::new(solver), task.syntax, task.steps);
    let mut earlier = EarlierLines::new(&typed.arms, &lines, task.guards_retry);
    (0..lines.count()).for_each(|line| earlier.file(searcher, line, false));
    let mut fragility = Fragility { typed, earlier, tested, taken: indexmap::IndexMap::new() };
    wildcards.into_iter().for_each(|(number, node)| fragility.look_at(searcher, number, node));
    for (number, mut taken) in fragility.taken.into_iter().filter(|(_, taken)| !taken.is_empty()) {
        let has_more = taken.len() > MAX_LISTED;
        taken.truncate(MAX_LISTED);
        remarks.push((number, Remark::FragileWildcard { taken: taken.into_iter().collect(), has_more }));
    }
    let remarks = remarks.into_iter().map(|(number, remark)| (typed.noted[number as usize], remark)).collect();
    (remarks, searcher.value_mut().budget().steps_spent())
}

/// For each place that the arms test, the cases that some test accepts.
fn tested_cases(matrix: &Matrix) -> FxHashMap<PlaceId, Runs> {
    let mut runs: FxHashMap<PlaceId, Vec<(Case, Case)>> = FxHashMap::default();
    let tests = matrix.arms().iter().flat_map(|&arm| matrix.descendants(arm)).map(|id| matrix.node(id));
    tests
        .filter(|node| !node.is_unconditional())
        .for_each(|node| runs.entry(node.place).or_default().push((node.low, node.high)));
    runs.into_iter().map(|(place, runs)| (place, runs.into_iter().collect())).collect()
}

/// The value of `case` at `place`, if it has just one.
fn only_value(matrix: &Matrix, place: PlaceId, case: Case) -> Option<Head> {
    matrix.place(place).head(case).filter(|head| match head {
        Head::Integers(_, interval) => interval.0 == interval.1,
        Head::Floats(_, floats) => floats.is_single(),
        _ => false,
    })
}

/// Each remark is on the later of two ranges, which gets at most one of each kind.
fn on_ranges(
    matrix: &mut Matrix,
    env: &Env<'_>,
    noted: &[(u32, NodeId)],
    tested: &FxHashMap<PlaceId, Runs>,
    budget: &mut Budget,
) -> Vec<(u32, Remark)> {
    let is_range = |&(_, id): &(u32, NodeId)| {
        let node = matrix.node(id);
        !node.is_unconditional() && (node.low < node.high || only_value(matrix, node.place, node.low).is_none())
    };
    let ranges: Vec<(u32, NodeId)> = noted.iter().copied().filter(is_range).collect();
    let mut by_start: FxHashMap<(PlaceId, Case), Vec<(u32, NodeId)>> = FxHashMap::default();
    ranges.iter().for_each(|&range| {
        by_start.entry((matrix.node(range.1).place, matrix.node(range.1).low)).or_default().push(range)
    });
    let mut found: indexmap::IndexMap<(u32, bool), Remark> = indexmap::IndexMap::new();
    for (number, id) in ranges {
        let Node { place, high, .. } = matrix.node(id);
        for (value, next, is_gap) in [(high, high, false), (high + 1, high + 2, true)] {
            let is_left_out = |_: &Head| !is_gap || !tested[&place].contains(value);
            let (Some(head), Some(others)) =
                (only_value(matrix, place, value).filter(is_left_out), by_start.get(&(place, next)))
            else {
                continue;
            };
            for &(other, other_id) in others {
                let key = (number.max(other), is_gap);
                budget.charge(cost::COMPARE_NODES);
                if budget.check().is_ok() && !found.contains_key(&key) && may_meet(matrix, id, other_id, budget) {
                    let value = Sketch::Built(head.example(env), Vec::new());
                    found.insert(key, if is_gap { Remark::RangeGap(value) } else { Remark::RangeOverlap(value) });
                }
            }
        }
    }
    found.into_iter().map(|((number, _), remark)| (number, remark)).collect()
}

/// Whether some value may pass the other tests of both arms.
fn may_meet(matrix: &mut Matrix, a: NodeId, b: NodeId, budget: &mut Budget) -> bool {
    let extent = matrix.extent();
    let [a, b] = [a, b].map(|id| {
        let wildcard = matrix.add(Node::wildcard(matrix.node(id).place), &[]);
        matrix.replacing(id, wildcard)
    });
    budget.charge(cost::COPY_CONTEXT_NODE * matrix.children(a).len());
    let are_apart = are_disjoint(matrix, a, b, budget);
    matrix.truncate(extent);
    !are_apart
}

struct Fragility<'f, 'e> {
    typed: &'f TypedMatch<'e>,
    earlier: EarlierLines<'f>,
    tested: FxHashMap<PlaceId, Runs>,
    /// The names of what each wildcard takes.
    taken: indexmap::IndexMap<u32, indexmap::IndexSet<String>>,
}

impl Fragility<'_, '_> {
    /// Asks, for each constructor at or below the wildcard `node` that could get a sibling, whether a value with it gets there.
    fn look_at(&mut self, searcher: &mut Searcher<'_>, number: u32, node: NodeId) {
        let matrix = searcher.matrix();
        let root = matrix.ancestry(node).last().unwrap_or(node);
        let Ok(arm) = matrix.arms().binary_search(&root) else { return };
        if self.typed.arms[arm].guard || self.typed.arms[arm].refutation {
            return;
        }
        let (top, alternatives) = (matrix.node(node).place, matrix.earlier_alternatives(node).collect::<Vec<_>>());
        for place in top..matrix.places().len() as PlaceId {
            searcher.value().charge(cost::GLANCE);
            if searcher.value_mut().budget().is_over() {
                return;
            }
            if !self.tested.contains_key(&place) || !is_within(searcher.matrix(), place, top) {
                continue;
            }
            for case in 0..searcher.matrix().place(place).cases {
                let taken = self.taken.entry(number).or_default();
                let name = extensible_name(searcher.value(), place, case)
                    .filter(|name| taken.len() <= MAX_LISTED && !taken.contains(name));
                let Some(name) = name.filter(|_| !searcher.value_mut().budget().is_over()) else { continue };
                let outcome = searcher.with_scratch_patterns(|searcher| {
                    let value = searcher.value_mut();
                    let test = value.matrix_mut().add(Node::new(NodeKind::Test, place, (case, case)), &[]);
                    let wanted = &[value.matrix_mut().through(node), value.way_down_to(test)];
                    let from = Standpoint { alternatives: &alternatives, ..self.earlier.before_arm(arm) };
                    self.earlier.ask(searcher, &Query { wanted, evaluated: arm + 1, ..Query::default() }, from)
                });
                taken.extend(matches!(outcome, Outcome::Found(_)).then_some(name));
            }
        }
    }
}

/// Whether `place` is `top`, or a part of its value.
fn is_within(matrix: &Matrix, place: PlaceId, top: PlaceId) -> bool {
    let parent = |&id: &PlaceId| {
        matrix.place(id).parent.filter(|_| matches!(matrix.place(id).role, Role::Part(_) | Role::Field(_)))
    };
    std::iter::successors(Some(place), parent).take_while(|&id| id >= top).any(|id| id == top)
}

/// The name of `case`, if it is a constructor of a closed type that the request declares, or a class below a sealed one. Any
/// other type either cannot grow, or needs a wildcard anyway.
fn extensible_name(value: &PartialValue<'_>, id: PlaceId, case: Case) -> Option<String> {
    let (env, place) = (value.env(), value.matrix().place(id));
    value.charge(cost::WIDEN_NODE);
    match place.signature(case)?.want(env, case) {
        Want::Built(Head::Constructor(decl, index)) if (decl.0 as usize) < env.own_decls => {
            let data = env.data_of(Functor::Declared(decl))?;
            let is_reference = matches!(&data.ctors[..], [only] if only.fields.iter().any(|field| field.indirect));
            (!data.open && !data.is_record && !data.newtype && !is_reference)
                .then(|| shortened(env.ctor(decl, index).name))
        }
        Want::Object(class)
            if place.signature(case)?.unseen().is_none() && !env.hierarchy.of(class).parents.is_empty() =>
        {
            Some(shortened(env[class].name))
        }
        _ => None,
    }
}
