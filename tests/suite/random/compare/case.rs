//! One match, with its values.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::random::meaning::{self, Behaviour, Lister, Matcher, Outcome, Standing, TooMany, Value, World};
use crate::random::model::{Arm, Match, Pat, Program, Ty};

pub struct Case<'a> {
    pub program: &'a Program,
    pub source: &'a Match,
    pub scrutinee: Ty,
    pub reachable: BTreeSet<usize>,
    pub worlds: Vec<World<'a>>,
    /// Those of all worlds together.
    pub values: BTreeSet<Value>,
    /// Whether `values` misses none, so that it also refutes a `useful` or a `non_exhaustive`.
    pub is_exact: bool,
}

impl<'a> Case<'a> {
    /// The values go as deep as the arms and `others` look.
    pub fn new(program: &'a Program, source: &'a Match, others: &[Pat]) -> Result<Self, TooMany> {
        let reachable = program.reachable(std::slice::from_ref(source));
        let has_type_function =
            reachable.iter().map(|&decl| &program.decls[decl]).any(|it| it.is_abstract() && it.params() > 0);
        let mut case = Self {
            program,
            source,
            scrutinee: meaning::fixed_scrutinee(program, source),
            worlds: World::all(program, &reachable),
            reachable,
            values: BTreeSet::new(),
            is_exact: program.growth.is_none() && !has_type_function && !meaning::may_vary_with_a_tag(program, source),
        };
        case.is_exact &= !case.allows_another_reading();
        let values =
            if case.has_families() { case.sampled_values(others)? } else { case.values_in(&case.worlds, others)? };
        for value in values {
            match case.standing(&value) {
                Standing::Possible => case.values.extend([value]),
                Standing::Doubtful => case.is_exact = false,
                Standing::IllTyped => {}
            }
        }
        Ok(case)
    }

    fn values_in(&self, worlds: &[World<'_>], others: &[Pat]) -> Result<BTreeSet<Value>, TooMany> {
        let lists = worlds.iter().map(|world| Lister::new(world, self.source).list(&self.scrutinee, others, &Pat::Any));
        Ok(lists.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
    }

    /// Only some meanings of a stuck family are tried. They miss nothing once they do all that the loosest does.
    fn sampled_values(&mut self, others: &[Pat]) -> Result<BTreeSet<Value>, TooMany> {
        let patterns: Vec<&Pat> = self.source.patterns().chain(others).collect();
        let behaviour = |value: &Value| Behaviour::of(self.program, &patterns, value);
        let loosest = self.values_in(&World::loosest(self.program, &self.reachable), others)?;
        let (mut unseen, mut values) = (FxHashSet::from_iter(loosest.iter().map(behaviour)), BTreeSet::new());
        for world in self.worlds.chunks(1) {
            if unseen.is_empty() {
                break;
            }
            values.extend(self.values_in(world, others)?.into_iter().filter(|value| unseen.remove(&behaviour(value))));
        }
        self.is_exact &= unseen.is_empty();
        Ok(values)
    }

    pub fn has_families(&self) -> bool {
        self.reachable.iter().any(|&decl| self.program.decls[decl].is_family())
    }

    /// Whether the match has nothing that ML lacks, bangs aside.
    pub fn is_ml(&self) -> bool {
        let knows_more = self.source.given.is_some() || !self.program.promises.is_empty();
        !knows_more && !self.program.has_sets && self.source.patterns().all(Pat::is_ml)
    }

    pub fn standing(&self, value: &Value) -> Standing {
        match self.source.tells_types {
            true => meaning::standing(self.program, &self.source.arms, value),
            false => Standing::Possible,
        }
    }

    pub fn run(&self, pattern: &Pat, value: &Value) -> Outcome {
        Matcher::new(self.program).run(pattern, value)
    }

    /// Whether `value` gets past these arms when every guard fails.
    pub fn passes<'b>(&self, arms: impl IntoIterator<Item = &'b Arm>, value: &Value) -> bool {
        arms.into_iter().all(|arm| match self.run(&arm.pattern, value) {
            Outcome::Fails => true,
            Outcome::Matches => arm.is_guarded(),
            Outcome::Diverges => false,
        })
    }

    /// Whether `value` matches `arm` after the guards before it failed, or with `None` gets past all arms.
    pub fn reaches(&self, arm: Option<usize>, value: &Value) -> bool {
        let arms = &self.source.arms;
        self.passes(&arms[..arm.unwrap_or(arms.len())], value)
            && arm.is_none_or(|arm| self.run(&arms[arm].pattern, value) == Outcome::Matches)
    }

    pub fn escaping(&self) -> impl Iterator<Item = &Value> {
        self.values.iter().filter(|value| self.reaches(None, value))
    }

    pub fn open_types(&self) -> impl Iterator<Item = usize> {
        self.reachable.iter().copied().filter(|&decl| self.program.decls[decl].is_open())
    }

    /// Whether a pattern can say "none of the arms" at every place. Else a `_` may overlap one.
    pub fn has_complements(&self) -> bool {
        !self.source.has_dependent_column && self.open_types().all(|decl| self.program.decls[decl].class().is_some())
    }

    /// Whether no value matches both. They are patterns of ML, and `plain` has no or-pattern.
    pub fn are_disjoint(&self, pattern: &Pat, plain: &Pat) -> bool {
        let differ_at = |arity| (0..arity).any(|at| self.are_disjoint(pattern.part(at, arity), plain.part(at, arity)));
        match (pattern, plain) {
            (Pat::Any, _) | (_, Pat::Any | Pat::Force(_)) => false,
            (Pat::Or(_) | Pat::Force(_), _) => pattern.children().iter().all(|inner| self.are_disjoint(inner, plain)),
            (Pat::Ctor(_, index, parts), Pat::Ctor(_, other, _)) => index != other || differ_at(parts.len()),
            (Pat::Tuple(items), Pat::Tuple(_)) => differ_at(items.len()),
            (Pat::Range(a, b), Pat::Range(c, d)) => {
                a.zip(*d).is_some_and(|(a, d)| a > d) || c.zip(*b).is_some_and(|(c, b)| c > b)
            }
            (Pat::Array(xs, _), Pat::Array(ys, _)) => (0..=xs.len() + ys.len())
                .filter(|&length| pattern.allows_arity(length) && plain.allows_arity(length))
                .all(differ_at),
            _ => pattern != plain,
        }
    }
}
