//! One match, with its values.

use std::collections::BTreeSet;

use crate::random::meaning::{self, Lister, Matcher, Outcome, Standing, TooMany, Value, World};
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
        let mut values = BTreeSet::new();
        for world in &case.worlds {
            values.extend(case.list(Lister::new(world), others, &Pat::Any)?);
        }
        for value in values {
            match case.standing(&value) {
                Standing::Possible => case.values.extend([value]),
                Standing::Doubtful => case.is_exact = false,
                Standing::IllTyped => {}
            }
        }
        Ok(case)
    }

    pub fn list(&self, lister: Lister<'_>, others: &[Pat], guide: &Pat) -> Result<BTreeSet<Value>, TooMany> {
        let patterns: Vec<&Pat> = self.source.arms.iter().map(|arm| &arm.pattern).chain(others).collect();
        lister.list(&self.scrutinee, self.source.arms.is_empty(), &patterns, guide)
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
        !self.source.has_dependent_column && self.open_types().next().is_none()
    }

    /// Whether no value matches both. `plain` has no or-pattern.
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
