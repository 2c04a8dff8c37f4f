//! A *signature* numbers the values of one type at one place, so that every pattern there accepts a run of cases.

use std::ops::Range;
use std::sync::Arc;

use ethnum::I256;

use super::node::Case;
use crate::typing::{DeclId, Env, Floats, Functor, Head, Integers, Interval, Runs, Sketch, Strings, Want};

/// What the patterns of a missing case may say, so that it can be pasted into the user's program.
#[derive(Clone, Copy, Debug)]
pub struct PatternSyntax {
    /// Whether it has ranges of integers. Ranges of characters are always there.
    pub integer_ranges: bool,
    /// Whether an array pattern may stand for all greater lengths.
    pub slices: bool,
    /// Whether each declared constructor of an open type can be named at the match.
    pub open_constructors: bool,
}

impl PatternSyntax {
    pub const FULL: Self = Self { integer_ranges: true, slices: true, open_constructors: true };
}

#[derive(Debug)]
pub struct Signature {
    functor: Functor,
    first: Case,
    count: Case,
    values: Values,
}

#[derive(Debug)]
enum Values {
    /// One case for each constructor, and for an open type one more.
    Constructors(DeclId, u32),
    /// A tuple, or an array of fixed length.
    Only(Head),
    /// The type's values, cut wherever a pattern starts or ends.
    Integers(DeclId, Vec<Interval>),
    Opaque(DeclId, Box<Literals>),
    /// The classes that have instances, from this rank on, and last perhaps the unseen ones.
    Objects {
        first_rank: u32,
        has_unseen: bool,
    },
    /// Each length below the last case, which stands for all greater ones. No pattern looks at more
    /// than `suffix` items from the end.
    Lengths {
        suffix: u32,
    },
}

/// The cases of an opaque type: those of strings, and then those of floats. With neither, it has one.
#[derive(Debug)]
struct Literals {
    strings: Option<Arc<Strings>>,
    /// Cut wherever a pattern starts or ends. NaN is the last.
    floats: Vec<Floats>,
    has_float_ranges: bool,
}

impl Literals {
    fn new<'h>(decl: DeclId, heads: impl Iterator<Item = &'h Head> + Clone) -> Self {
        let runs =
            heads.clone().filter_map(|head| if let Head::Floats(_, floats) = head { Some(*floats) } else { None });
        let mut cuts: Vec<i64> = runs.clone().flat_map(|floats| [floats.first, floats.last + 1]).collect();
        if !cuts.is_empty() {
            cuts.extend([Floats::NUMBERS.first, Floats::NAN.first, Floats::NAN.last + 1]);
            cuts.sort_unstable();
            cuts.dedup();
        }
        Self {
            strings: Strings::new(decl, heads).map(Arc::new),
            floats: cuts.windows(2).map(|cut| Floats { first: cut[0], last: cut[1] - 1 }).collect(),
            has_float_ranges: runs.into_iter().any(|floats| !floats.is_single()),
        }
    }

    fn first_float(&self) -> Case {
        self.strings.as_ref().map_or(0, |strings| strings.count())
    }

    fn floats_at(&self, index: Case) -> Option<Floats> {
        self.floats.get(index.checked_sub(self.first_float())? as usize).copied()
    }

    fn case_of(&self, rank: i64) -> Case {
        self.first_float() + self.floats.partition_point(|floats| floats.last < rank) as Case
    }
}

impl Signature {
    /// The cases of type `functor`, numbered from `first`, as finely as `heads` tell them apart.
    pub fn new<'h>(
        env: &Env<'_>,
        functor: Functor,
        first: Case,
        heads: impl Iterator<Item = &'h Head> + Clone,
    ) -> Self {
        let (count, values) = match functor {
            Functor::Declared(decl) => match (env[decl].data(), env[decl].integers()) {
                (Some(data), _) => {
                    (data.ctors.len() + usize::from(data.open), Values::Constructors(decl, data.ctors.len() as u32))
                }
                (_, Some(integers)) => {
                    let segments = segments(integers, heads);
                    (segments.len(), Values::Integers(decl, segments))
                }
                _ => {
                    let literals = Box::new(Literals::new(decl, heads));
                    ((literals.first_float() as usize + literals.floats.len()).max(1), Values::Opaque(decl, literals))
                }
            },
            Functor::Array(fixed) => arrays(fixed, heads),
            Functor::Tuple(arity) => (1, Values::Only(Head::Tuple(arity))),
            _ => (0, Values::Only(Head::Tuple(0))),
        };
        Self { functor, first, count: count as Case, values }
    }

    /// The cases of the objects of `classes`, numbered from `first`. Other classes may lie among them.
    pub fn of_objects(env: &Env<'_>, first: Case, classes: &Runs) -> Self {
        let (ranks, has_unseen) = (env.hierarchy.ranks(classes).hull(), env.hierarchy.has_open(classes));
        let count = ranks.map_or(0, |(first, last)| last - first + 1) + Case::from(has_unseen);
        let values = Values::Objects { first_rank: ranks.map_or(0, |(first, _)| first), has_unseen };
        Self { functor: Functor::Object, first, count, values }
    }

    /// The case of the objects of unseen classes.
    pub fn unseen(&self) -> Option<Case> {
        matches!(self.values, Values::Objects { has_unseen: true, .. }).then(|| self.cases().end - 1)
    }

    /// The cases of those of `classes` that have instances.
    pub fn cases_of(&self, env: &Env<'_>, classes: &Runs) -> Runs {
        let Values::Objects { first_rank, has_unseen } = self.values else { return Runs::EMPTY };
        let Some(last) = (self.count - Case::from(has_unseen)).checked_sub(1) else { return Runs::EMPTY };
        let case = |rank| self.first + rank - first_rank;
        env.hierarchy
            .ranks(classes)
            .within((first_rank, first_rank + last))
            .map(|run| (case(run.0), case(run.1)))
            .collect()
    }

    /// Its first and last case, if it has any.
    pub fn whole(&self) -> Option<(Case, Case)> {
        (self.count > 0).then(|| (self.first, self.first + self.count - 1))
    }

    /// The pattern for all its values, unless they are objects.
    pub fn whole_pattern(&self, env: &Env<'_>) -> Option<Sketch> {
        let head = match self.functor {
            Functor::Declared(decl) => return Some(Sketch::Is(decl, Vec::new())),
            Functor::Tuple(arity) => Head::Tuple(arity),
            Functor::Array(fixed) => Head::Array { fixed, items: 0, rest: Some(0) },
            _ => return None,
        };
        Some(Sketch::Built(head.clone(), vec![Sketch::Any; head.arity(env)]))
    }

    pub fn functor(&self) -> Functor {
        self.functor
    }

    pub fn cases(&self) -> Range<Case> {
        self.first..self.first + self.count
    }

    /// The first and last case that `head` accepts.
    pub fn accepted_by(&self, head: &Head) -> (Case, Case) {
        let (low, high) = match (&self.values, head) {
            (_, Head::Constructor(_, index)) => (*index, *index),
            (Values::Integers(_, segments), Head::Integers(_, interval)) => {
                let past = segments.partition_point(|segment| segment.1 <= interval.1);
                (segments.partition_point(|segment| segment.0 < interval.0) as Case, past as Case - 1)
            }
            (Values::Opaque(_, literals), Head::Floats(_, floats)) => {
                (literals.case_of(floats.first), literals.case_of(floats.last))
            }
            (Values::Opaque(_, literals), _) => {
                literals.strings.as_ref().map_or((0, 0), |strings| strings.accepted_by(head))
            }
            (Values::Lengths { .. }, Head::Array { items, rest, .. }) => {
                (*items, if rest.is_some() { self.count - 1 } else { *items })
            }
            _ => (0, 0),
        };
        (self.first + low, self.first + high)
    }

    /// `None` for objects, and for values that no pattern can name.
    pub fn head(&self, case: Case) -> Option<Head> {
        let index = case - self.first;
        Some(match &self.values {
            Values::Constructors(decl, listed) => return (index < *listed).then_some(Head::Constructor(*decl, index)),
            Values::Only(head) => head.clone(),
            Values::Integers(decl, segments) => Head::Integers(*decl, Box::new(segments[index as usize])),
            Values::Opaque(decl, literals) => match literals.floats_at(index) {
                Some(floats) => Head::Floats(*decl, if literals.has_float_ranges { floats } else { floats.example() }),
                None => literals.strings.as_ref()?.example(index),
            },
            Values::Objects { .. } => return None,
            Values::Lengths { suffix } => {
                Head::Array { fixed: None, items: index, rest: (index + 1 == self.count).then(|| index - suffix) }
            }
        })
    }

    pub fn want(&self, env: &Env<'_>, case: Case) -> Want {
        let index = case - self.first;
        match (&self.values, self.functor) {
            (Values::Objects { .. }, _) if self.unseen() == Some(case) => Want::Unseen,
            (Values::Objects { first_rank, .. }, _) => Want::Object(env.hierarchy.concrete(first_rank + index)),
            (Values::Opaque(decl, literals), _) if index < literals.first_float() => match &literals.strings {
                Some(strings) if matches!(strings.pattern(index), Head::Prefix(..)) => {
                    Want::String(*decl, Arc::clone(strings), index)
                }
                _ => self.head(case).map_or(Want::Unnamed(*decl), Want::Built),
            },
            (_, Functor::Declared(decl)) => self.head(case).map_or(Want::Unnamed(decl), Want::Built),
            _ => self.head(case).map_or(Want::Anything, Want::Built),
        }
    }

    pub fn has_parts(&self, env: &Env<'_>, case: Case) -> bool {
        match self.values {
            Values::Constructors(decl, _) => {
                env[decl].ctors().get((case - self.first) as usize).is_some_and(|ctor| !ctor.fields.is_empty())
            }
            Values::Only(_) | Values::Lengths { .. } => true,
            Values::Integers(..) | Values::Opaque(..) | Values::Objects { .. } => false,
        }
    }

    pub fn is_newtype(&self, env: &Env<'_>) -> bool {
        matches!(self.values, Values::Constructors(decl, _) if env[decl].data().is_some_and(|data| data.newtype))
    }

    pub fn is_gadt(&self, env: &Env<'_>) -> bool {
        env.data_of(self.functor).is_some_and(|data| data.is_gadt)
    }

    /// The case to try first, which gives the plainest witness.
    pub fn plainest(&self, env: &Env<'_>, syntax: PatternSyntax) -> Case {
        match &self.values {
            Values::Integers(decl, segments) => {
                let example =
                    env[*decl].integers().map_or(I256::ZERO, |integers| integers.example(Integers::UNBOUNDED));
                self.first + segments.partition_point(|segment| segment.1 < example) as Case
            }
            Values::Opaque(_, literals) if literals.strings.is_none() => self.first + literals.case_of(0),
            Values::Constructors(_, listed) if !syntax.open_constructors && *listed < self.count => self.first + listed,
            _ => self.first,
        }
    }

    /// The case of NaN.
    pub fn not_a_number(&self) -> Option<Case> {
        matches!(&self.values, Values::Opaque(_, literals) if !literals.floats.is_empty()).then(|| self.cases().end - 1)
    }

    /// The cases around `case` that can be written as one range, if any can.
    pub fn range_around(&self, env: &Env<'_>, syntax: PatternSyntax, case: Case) -> Option<(Case, Case)> {
        match &self.values {
            Values::Integers(decl, _) if syntax.integer_ranges || env[*decl].integers().is_some_and(|it| it.chars) => {
                self.whole()
            }
            Values::Opaque(_, literals) if literals.has_float_ranges => {
                let numbers = (self.first + literals.first_float(), self.cases().end - 2);
                (numbers.0 <= case && case <= numbers.1).then_some(numbers)
            }
            _ => None,
        }
    }

    /// The pattern for the cases from `low` to `high`, if there is one. Only a prefix takes others too.
    pub fn pattern(&self, env: &Env<'_>, syntax: PatternSyntax, (low, high): (Case, Case)) -> Option<Head> {
        match (&self.values, self.head(low)?) {
            (Values::Opaque(decl, literals), Head::Floats(..)) => {
                let (first, last) =
                    (literals.floats_at(low - self.first)?.first, literals.floats_at(high - self.first)?.last);
                let floats = Floats { first, last };
                (floats != Floats::NAN && (floats.is_single() || literals.has_float_ranges))
                    .then_some(Head::Floats(*decl, floats))
            }
            (Values::Opaque(_, literals), _) => {
                let is_all = |head: &Head| matches!(head, Head::Prefix(_, text) if text.is_empty());
                Some(literals.strings.as_ref()?.pattern(low - self.first)).filter(|head| !is_all(head))
            }
            (_, Head::Array { rest: Some(_), .. }) if !syntax.slices => None,
            (Values::Integers(decl, segments), Head::Integers(_, first)) => {
                let interval = (first.0, segments[(high - self.first) as usize].1);
                (interval.0 == interval.1 || self.range_around(env, syntax, low).is_some())
                    .then(|| Head::Integers(*decl, Box::new(interval)))
            }
            (_, head) => Some(head),
        }
    }
}

fn segments<'h>(integers: &Integers, heads: impl Iterator<Item = &'h Head>) -> Vec<Interval> {
    let (least, greatest) = Integers::UNBOUNDED;
    let mut cuts = vec![least, greatest + 1];
    for head in heads {
        if let Head::Integers(_, interval) = head {
            cuts.extend([interval.0, interval.1 + 1]);
        }
    }
    cuts.sort_unstable();
    cuts.dedup();
    // A segment may span a hole in the type, which no pattern can tell.
    let hull = |cut: &[I256]| integers.hull((cut[0], cut[1] - 1));
    cuts.windows(2).filter_map(hull).collect()
}

fn arrays<'h>(fixed: Option<u64>, heads: impl Iterator<Item = &'h Head>) -> (usize, Values) {
    let (mut prefix, mut suffix, mut longest_exact) = (0, 0, None);
    for head in heads {
        match *head {
            Head::Array { items, rest: Some(rest), .. } => {
                (prefix, suffix) = (prefix.max(rest), suffix.max(items - rest))
            }
            Head::Array { items, .. } => longest_exact = longest_exact.max(Some(items)),
            _ => {}
        }
    }
    let items = prefix + suffix;
    match fixed {
        // The empty array stays a case of its own, since the item type may be empty.
        None => (1 + items.max(longest_exact.map_or(1, |longest| longest + 1)) as usize, Values::Lengths { suffix }),
        Some(length) if longest_exact.is_some() || length <= u64::from(items) => {
            (1, Values::Only(Head::Array { fixed, items: length as u32, rest: None }))
        }
        Some(_) => (1, Values::Only(Head::Array { fixed, items, rest: Some(prefix) })),
    }
}
