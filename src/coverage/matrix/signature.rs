//! A *signature* numbers the values of one type at one place, so that every pattern there accepts a run of cases.

use std::ops::Range;
use std::sync::Arc;

use ethnum::I256;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::node::Case;
use crate::typing::{DeclId, Env, Functor, Head, Integers, Interval};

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
    /// The literals that patterns mention, and last one that stands for all others.
    Literals(DeclId, Box<IndexSet<Literal, FxBuildHasher>>),
    /// Each length below the last case, which stands for all greater ones. No pattern looks at more
    /// than `suffix` items from the end.
    Lengths { suffix: u32 },
}

#[derive(Debug, PartialEq, Eq, Hash)]
enum Literal {
    String(Arc<str>),
    Float(u64),
}

impl Literal {
    fn of(head: &Head) -> Option<Self> {
        match head {
            Head::String(_, text) => Some(Self::String(text.clone())),
            Head::Float(_, value) => Some(Self::Float(value.to_bits())),
            _ => None,
        }
    }

    /// The `number`th example of this kind of literal.
    fn example(&self, number: usize) -> Self {
        match self {
            Self::String(_) if number == 0 => Self::String("".into()),
            Self::String(_) => Self::String(crate::typing::variable_name(number - 1).into()),
            Self::Float(_) => Self::Float((number as f64).to_bits()),
        }
    }
}

impl Signature {
    /// The cases of type `functor`, numbered from `first`, as finely as `heads` tell them apart.
    pub fn new<'h>(env: &Env<'_>, functor: Functor, first: Case, heads: impl Iterator<Item = &'h Head>) -> Self {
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
                    let mut literals: IndexSet<Literal, FxBuildHasher> = heads.filter_map(Literal::of).collect();
                    let fresh = literals
                        .first()
                        .and_then(|kind| (0..).map(|number| kind.example(number)).find(|it| !literals.contains(it)));
                    literals.extend(fresh);
                    (literals.len(), Values::Literals(decl, Box::new(literals)))
                }
            },
            Functor::Array(fixed) => arrays(fixed, heads),
            Functor::Tuple(arity) => (1, Values::Only(Head::Tuple(arity))),
            Functor::Function | Functor::Skolem(_) | Functor::Identity(_) => (0, Values::Only(Head::Tuple(0))),
        };
        Self { functor, first, count: count as Case, values }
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
            (Values::Literals(_, literals), _) => {
                let index = Literal::of(head).and_then(|literal| literals.get_index_of(&literal)).unwrap_or(0) as Case;
                (index, index)
            }
            (Values::Lengths { .. }, Head::Array { items, rest, .. }) => {
                (*items, if rest.is_some() { self.count - 1 } else { *items })
            }
            _ => (0, 0),
        };
        (self.first + low, self.first + high)
    }

    /// `None` for the constructors that an open type does not list.
    pub fn head(&self, case: Case) -> Option<Head> {
        let index = case - self.first;
        Some(match &self.values {
            Values::Constructors(decl, listed) => return (index < *listed).then_some(Head::Constructor(*decl, index)),
            Values::Only(head) => head.clone(),
            Values::Integers(decl, segments) => Head::Integers(*decl, Box::new(segments[index as usize])),
            Values::Literals(decl, literals) => match &literals[index as usize] {
                Literal::String(text) => Head::String(*decl, text.clone()),
                Literal::Float(bits) => Head::Float(*decl, f64::from_bits(*bits)),
            },
            Values::Lengths { suffix } => {
                Head::Array { fixed: None, items: index, rest: (index + 1 == self.count).then(|| index - suffix) }
            }
        })
    }

    pub fn has_parts(&self, env: &Env<'_>, case: Case) -> bool {
        match self.values {
            Values::Constructors(decl, _) => {
                env[decl].ctors().get((case - self.first) as usize).is_some_and(|ctor| !ctor.fields.is_empty())
            }
            Values::Only(_) | Values::Lengths { .. } => true,
            Values::Integers(..) | Values::Literals(..) => false,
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
            Values::Constructors(_, listed) if !syntax.open_constructors && *listed < self.count => self.first + listed,
            _ => self.first,
        }
    }

    /// Whether neighbouring cases can be written as one range.
    pub fn has_ranges(&self, env: &Env<'_>, syntax: PatternSyntax) -> bool {
        let Values::Integers(decl, _) = self.values else { return false };
        syntax.integer_ranges || env[decl].integers().is_some_and(|integers| integers.chars)
    }

    /// The pattern for exactly the cases from `low` to `high`, if there is one.
    pub fn pattern(&self, env: &Env<'_>, syntax: PatternSyntax, (low, high): (Case, Case)) -> Option<Head> {
        match (&self.values, self.head(low)?) {
            (Values::Literals(..), _) if low + 1 == self.cases().end => None,
            (_, Head::Array { rest: Some(_), .. }) if !syntax.slices => None,
            (Values::Integers(decl, segments), Head::Integers(_, first)) => {
                let interval = (first.0, segments[(high - self.first) as usize].1);
                (interval.0 == interval.1 || self.has_ranges(env, syntax))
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
