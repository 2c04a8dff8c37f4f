//! Random matches.

use super::patterns::{Known, Patterns, Place};
use super::types::Scope;
use super::{Feature, Generator};
use crate::random::model::{
    Arm, Body, Con, FLAG, Form, INDEX_VARS, INT, MAYBE, Match, Pat, Semantics, TOLD_VAR, Ty, Unifier,
};

/// What patterns tell of an unstated type is defined only for those of ML.
const SILENCE_PATTERNS: [Feature; 6] =
    [Feature::Classes, Feature::Unions, Feature::Connectives, Feature::Views, Feature::Given, Feature::Equations];

impl Generator {
    pub fn one_match(&mut self, index: usize) -> Match {
        let may_tell = !self.features.has_any(&SILENCE_PATTERNS);
        let mut scope = Scope { allows_told_var: may_tell, ..self.scope(INDEX_VARS) };
        if self.uses(Feature::HigherKinds, 2) {
            scope.head = scope.vars.pop();
        }
        let mut columns = self.columns(&scope);
        let is_mirrored = self.uses(Feature::Mirrored, 2);
        if is_mirrored {
            columns.reverse();
        }
        let varies = may_tell && columns.len() > 1 && self.uses(Feature::Unknown, 2);
        let scrutinee = if columns.len() == 1 { columns.remove(0) } else { Ty::App(Con::Tuple, columns) };

        let least = usize::from(!self.uses(Feature::EmptyMatches, 20));
        let most = if self.one_in(8) { 14 } else { 5 };
        let bodies: Vec<Body> = (0..self.rng.usize(least..=least * most)).map(|_| self.body()).collect();
        let (told, secrets) = (self.plain_secret(), [(); 3].map(|()| self.secret()));
        let id = self.rng.bool().then(|| format!("match {index}"));
        let (has_given, mut equations) = (self.uses(Feature::Given, 2), self.equations(&scrutinee, scope));

        let Self { rng, features, program, .. } = self;
        let mut patterns = Patterns {
            scrutinee: program.without_aliases(&scrutinee),
            is_mirrored,
            needs_type_names: is_mirrored,
            ..Patterns::new(rng, features, program)
        };
        let mut unifier =
            Unifier::new(program, program.semantics == Semantics::Cyclic && features.has(Feature::Clashes));
        unifier.unify(&Ty::Var(TOLD_VAR), &told);
        let ty = unifier.import(&scrutinee);
        let mut refined = unifier.clone();
        let is_consistent = refined.assume(&equations);
        if is_consistent {
            unifier = refined;
        }
        let mut draw = || {
            let known = &mut Known { unifier: unifier.clone(), secret: (may_tell && !varies).then_some(&secrets[0]) };
            match varies {
                true => patterns.tagged_row(ty.args(), &secrets, known),
                false => patterns.pattern(&ty, Place::ROOT, known),
            }
        };
        // A pattern that takes everything settles the match and all later arms, so most are drawn again.
        let mut pattern =
            || (0..2).map(|_| draw()).find(|pattern| !takes_everything(pattern)).unwrap_or_else(&mut draw);
        let arms = bodies.into_iter().map(|body| Arm { pattern: pattern(), body }).collect();
        let given = has_given.then(pattern);
        // Enclosing matches mostly tell what the scrutinee is not.
        // The arms were drawn without its equations. A pattern that they make ill typed is excused only by a tag to its left.
        let may_mistype_arms = |given: &Pat| {
            let refines = given.constructors().any(|(decl, index)| program.ctor(decl, index).brings_equation());
            is_mirrored && patterns.has_dependent_column && refines
        };
        let must_be_negated = given.as_ref().is_some_and(may_mistype_arms);
        let given = given.map(|it| if patterns.rng.bool() || must_be_negated { Pat::Not(Box::new(it)) } else { it });
        let Patterns { has_dependent_column, tells_types, needs_type_names, .. } = patterns;
        // Which types a variable has under contradictory equations is not defined.
        if has_dependent_column && !is_consistent {
            equations.clear();
        }
        Match { id, scrutinee, arms, given, equations, has_dependent_column, tells_types, needs_type_names }
    }

    fn columns(&mut self, scope: &Scope) -> Vec<Ty> {
        let mut columns: Vec<Ty> = (0..self.rng.usize(1..=3)).map(|_| self.ty(scope, 1)).collect();
        // A column of a bare variable has patterns only beside a GADT column.
        let has_own = columns[0].nodes().filter_map(Ty::declaration).any(|decl| self.palette.own.contains(&decl));
        if self.program.has_sets && !self.one_in(4) {
            columns[0] = self.set_type(scope, 1);
        } else if let Some(head) = scope.head.clone().filter(|_| self.rng.bool()) {
            columns[0] = Ty::named(self.palette.of_functors[0], [head]);
        } else if !has_own && !self.uses(Feature::Unknown, 2) {
            columns[0] = self.own_type(scope);
        }
        if columns.len() > 1 && self.one_in(4) {
            let index = columns[0].args().first().filter(|arg| scope.vars.contains(arg));
            columns[1] = index.unwrap_or(&columns[1]).clone();
        }
        if let Some(subject) =
            self.rng.choice(&self.program.promises).map(|it| it.subject.clone()).filter(|_| self.rng.bool())
        {
            let at = self.rng.usize(..columns.len());
            columns[at] = subject.substituted(&[self.index(scope), self.index(scope)]);
        }
        columns
    }

    /// They mention only the variables of `scrutinee`.
    fn equations(&mut self, scrutinee: &Ty, mut scope: Scope) -> Vec<(Ty, Ty)> {
        let stated = self.program.without_aliases(scrutinee);
        scope.vars.retain(|var| stated.contains(var));
        scope.head = scope.head.filter(|head| stated.contains(head));
        let count = if self.has(Feature::Equations) { self.rng.choice([0, 1, 1, 2]).unwrap() } else { 0 };
        let equation = |_| match (scope.head.clone(), self.rng.choice(&scope.vars)) {
            (Some(head), _) if self.rng.bool() => Some((head, self.rng.choice(&self.program.functors)?.clone())),
            (_, Some(var)) if !self.one_in(3) => Some((var.clone(), self.index(&scope))),
            (_, None) if !self.one_in(6) => None,
            _ => Some((self.index(&scope), self.index(&scope))),
        };
        (0..count).filter_map(equation).collect()
    }

    fn body(&mut self) -> Body {
        if self.uses(Feature::Refutations, 6) {
            Body::Refutation
        } else if self.one_in(8) {
            Body::Guarded
        } else {
            Body::Plain
        }
    }

    /// A type that the program has where the request does not state it. Its patterns alone must tell it.
    fn plain_secret(&mut self) -> Ty {
        let flag = || Ty::named(FLAG, []);
        match self.rng.u8(..7) {
            0 => Ty::named(INT, []),
            1 => Ty::named(MAYBE, [flag()]),
            2 => Ty::App(Con::Tuple, vec![flag(), flag()]),
            3 if self.has(Feature::Arrays) => Ty::App(Con::Array(None), vec![flag()]),
            4 if self.has(Feature::Literals) => self.program.type_of(&Pat::Str(String::new()), flag).unwrap(),
            _ => flag(),
        }
    }

    /// The same, or a random declaration at arguments that are not known.
    fn secret(&mut self) -> Ty {
        let decl = *self.rng.choice(&self.palette.own).unwrap();
        match self.rng.bool() && self.program.data(decl).form != Form::Newtype {
            true => Ty::named(decl, (0..self.program.decls[decl].params()).map(Ty::Var).collect::<Vec<_>>()),
            false => self.plain_secret(),
        }
    }
}

fn takes_everything(pattern: &Pat) -> bool {
    match pattern {
        Pat::Any | Pat::Tuple(_) | Pat::Force(_) | Pat::And(_) => pattern.children().iter().all(takes_everything),
        Pat::Or(alternatives) => alternatives.iter().any(takes_everything),
        _ => false,
    }
}
