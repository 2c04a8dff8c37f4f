//! Missing cases that together name all subclasses of a sealed abstract class become one, which names that class.
//!
//! Widening cannot see this. Where no pattern can say just what an arm leaves of a class, a case names the whole class, and
//! only the list shows that its siblings are all there too. Such a parent has no objects but theirs, so no value is gained
//! or lost.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::cases::ListedCase;
use super::cost;
use super::matrix::PlaceId;
use super::value::PartialValue;
use crate::typing::{DeclId, Sketch};

/// How many nodes of cases may be compared. After that the list stays as it is.
const MAX_COMPARED: usize = 1_000_000;

type Classes = IndexSet<DeclId, FxBuildHasher>;

pub fn merge(value: &PartialValue<'_>, cases: &mut Vec<ListedCase>) {
    let mut room = MAX_COMPARED;
    while merge_once(value, cases, &mut room).is_some() {}
}

fn merge_once(value: &PartialValue<'_>, cases: &mut Vec<ListedCase>, room: &mut usize) -> Option<()> {
    let mut by_place: IndexMap<PlaceId, Classes, FxBuildHasher> = IndexMap::default();
    for &(place, class) in cases.iter().flat_map(|case| &case.classes) {
        by_place.entry(place).or_default().insert(class);
    }
    for (place, shown) in by_place.into_iter().filter(|(_, shown)| shown.len() > 1) {
        for parent in parents_made_of(value, place, &shown, room)? {
            let raised = raised_to(value, cases, place, parent, room)?;
            for (first, one) in raised.iter().enumerate() {
                pay(value, room, one.pattern.size() * (raised.len() - first))?;
                let alike = raised[first..].iter().filter(|other| other.pattern == one.pattern);
                let (parts, classes): (Vec<usize>, Classes) = alike.map(|it| (it.case, it.class)).unzip();
                if classes.len() > 1 && parents_made_of(value, place, &classes, room)?.contains(&parent) {
                    return replace(cases, &parts, one.pattern.clone(), place, parent);
                }
            }
        }
    }
    None
}

/// A case with a parent in the place of one of its classes.
struct Raised {
    case: usize,
    class: DeclId,
    pattern: Sketch,
}

fn raised_to(
    value: &PartialValue<'_>,
    cases: &[ListedCase],
    place: PlaceId,
    parent: DeclId,
    room: &mut usize,
) -> Option<Vec<Raised>> {
    let mut raised = Vec::new();
    pay(value, room, cases.len())?;
    for (case, listed) in cases.iter().enumerate() {
        let is_below =
            |&&(own, class): &&(PlaceId, DeclId)| own == place && value.env().hierarchy.is_below(class, parent);
        let Some(&(_, class)) = listed.classes.iter().find(is_below) else { continue };
        // A sketch does not know its places, so each test of the class gets a try.
        for number in 0.. {
            pay(value, room, listed.pattern.size())?;
            let mut pattern = listed.pattern.clone();
            let Some(test) = pattern.bare_tests_of(class).into_iter().nth(number) else { break };
            *test = Sketch::Is(parent, Vec::new());
            raised.push(Raised { case, class, pattern });
        }
    }
    Some(raised)
}

/// The new case stands where the last of its `parts` did, since a case may overlap those before it. It has the first one's
/// witness, which is the plainest.
fn replace(
    cases: &mut Vec<ListedCase>,
    parts: &[usize],
    pattern: Sketch,
    place: PlaceId,
    parent: DeclId,
) -> Option<()> {
    let mut guarded_by: Vec<usize> = parts.iter().flat_map(|&part| &cases[part].guarded_by).copied().collect();
    guarded_by.sort_unstable();
    guarded_by.dedup();
    let (&last, others) = parts.split_last()?;
    cases.swap(parts[0], last);
    let merged = &mut cases[last];
    (merged.pattern, merged.guarded_by) = (pattern, guarded_by);
    merged.classes.iter_mut().filter(|(own, _)| *own == place).for_each(|(_, class)| *class = parent);
    others.iter().rev().for_each(|&part| drop(cases.remove(part)));
    Some(())
}

fn pay(value: &PartialValue<'_>, room: &mut usize, nodes: usize) -> Option<()> {
    value.charge(cost::GLANCE * nodes);
    room.checked_sub(nodes).map(|left| *room = left)
}

/// The further classes that may be shown at `place`, and whose objects are all in one of `shown`. Lower ones come first.
fn parents_made_of(value: &PartialValue<'_>, place: PlaceId, shown: &Classes, room: &mut usize) -> Option<Vec<DeclId>> {
    let (env, mut whole, mut next) = (value.env(), shown.clone(), 0);
    // For each parent, how many of its children are whole.
    let mut counts: IndexMap<DeclId, usize, FxBuildHasher> = IndexMap::default();
    while let Some(&class) = whole.get_index(next) {
        pay(value, room, env.hierarchy.of(class).parents.len())?;
        for &parent in &env.hierarchy.of(class).parents {
            let (count, declared) = (counts.entry(parent).or_default(), env.class_of(parent));
            *count += 1;
            if declared.is_abstract && !declared.is_open && *count == env.hierarchy.of(parent).children.len() {
                whole.insert(parent);
            }
        }
        next += 1;
    }
    Some(whole.into_iter().skip(shown.len()).filter(|&it| value.matrix().place(place).may_show(env, it)).collect())
}
