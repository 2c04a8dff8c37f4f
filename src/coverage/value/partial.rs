//! The assumptions of the current branch of the search.
//!
//! Each method that assumes something gives false, after laying blame, if that is impossible. Its caller then
//! goes back to a [`Mark`].

use super::blame::{Blame, Time};
use super::dismissals::Dismissals;
use super::equations::Equations;
use super::needs::Needs;
use super::sketch::Sketcher;
use crate::coverage::cost;
use crate::coverage::matrix::{Case, Domains, Matrix, NodeId, PlaceId, Status, Told};
use crate::inhabitation::{Budget, Decision, Example, Limit, Obstacle, Oracle, Reason, Search, replay};
use crate::typing::{Checkpoint, Env, Form, Origin, Term, Terms};

/// A state to go back to.
#[derive(Clone, Copy)]
pub struct Mark {
    domains: usize,
    terms: Checkpoint,
    equations: usize,
    choices: usize,
}

/// What types may rule out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Typing {
    /// Any value that is ill typed, or that has a part of an empty type.
    #[default]
    Full,
    /// Only a value of another type than its column's. Any constructor of that type counts as possible.
    ColumnsOnly,
}

/// Whether a residual has a value.
pub enum Inhabitation {
    /// With one, if that was wanted.
    Inhabited(Option<Example>),
    Empty,
    Undecided(Limit),
}

pub struct PartialValue<'e> {
    matrix: Matrix,
    told: Told,
    domains: Domains,
    terms: Terms<'e>,
    equations: Equations,
    /// The or-patterns that the value must match.
    choices: Vec<NodeId>,
    typing: Typing,
    blame: Blame,
    /// How many branches have been ruled out by more than the rows of a matrix show.
    type_conflicts: u64,
    dismissals: Dismissals,
    budget: Budget,
}

impl<'e> PartialValue<'e> {
    pub fn new(matrix: Matrix, told: Told, terms: Terms<'e>, budget: Budget, explains: bool) -> Self {
        Self {
            domains: Domains::new(&matrix),
            equations: Equations::new(&matrix),
            blame: Blame::new(&matrix),
            choices: Vec::new(),
            typing: Typing::Full,
            type_conflicts: 0,
            dismissals: Dismissals::new(explains),
            matrix,
            told,
            terms,
            budget,
        }
    }

    // What it is made of.

    pub fn env(&self) -> &'e Env<'e> {
        self.terms.env
    }

    #[inline]
    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// For making patterns from the arms.
    pub fn matrix_mut(&mut self) -> &mut Matrix {
        &mut self.matrix
    }

    #[inline]
    pub fn domains(&self) -> &Domains {
        &self.domains
    }

    pub fn choices(&self) -> &[NodeId] {
        &self.choices
    }

    pub fn dismissals(&mut self) -> &mut Dismissals {
        &mut self.dismissals
    }

    /// Whether all, none or only some of the values that are left match `pattern`.
    #[inline]
    pub fn status(&self, pattern: NodeId) -> Status {
        self.domains.pattern(&self.matrix, pattern)
    }

    /// For each part of `case` at `place`, its own place if a pattern tests it.
    pub fn places_below(&mut self, place: PlaceId, case: Case) -> &[Option<PlaceId>] {
        let split = self.matrix.split_of(&mut self.terms, place, case);
        &self.matrix.split(split).places
    }

    // Work.

    pub fn budget(&mut self) -> &mut Budget {
        &mut self.budget
    }

    /// Counts work, to be paid for at the next [`Self::spend`].
    #[inline]
    pub fn charge(&self, ticks: usize) {
        self.domains.charge(ticks);
    }

    /// Pays for `ticks` and all work counted so far, and checks the query's allowance.
    #[inline]
    pub fn spend(&mut self, ticks: usize) -> Result<(), Limit> {
        self.budget.charge(ticks + self.domains.take_work());
        self.budget.charge_terms(&mut self.terms)?;
        self.budget.check()
    }

    /// Pays for all work counted so far.
    pub fn settle(&mut self) {
        self.budget.charge(self.domains.take_work());
    }

    /// Whether the types have outgrown their bound, so that nothing may be concluded from them.
    pub fn is_too_large(&self) -> bool {
        self.terms.is_full()
    }

    // Assumptions.

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark {
            domains: self.domains.checkpoint(),
            terms: self.terms.checkpoint(),
            equations: self.equations.count(),
            choices: self.choices.len(),
        }
    }

    #[inline]
    pub fn undo(&mut self, mark: Mark) {
        self.domains.undo(mark.domains);
        self.terms.undo(mark.terms);
        self.equations.truncate(mark.equations);
        self.choices.truncate(mark.choices);
    }

    /// Forgets all assumptions.
    pub fn reset(&mut self, typing: Typing) {
        self.undo(Mark { domains: 0, terms: Checkpoint::START, equations: 0, choices: 0 });
        self.typing = typing;
        self.domains.allow_undefined(typing == Typing::Full);
    }

    /// Assumes that the case at `place` is one from `low` to `high`.
    pub fn keep(&mut self, place: PlaceId, low: Case, high: Case) -> bool {
        let is_possible = self.domains.keep(place, low, high);
        self.follow_up(place, is_possible)
    }

    /// Assumes that it is none of them.
    pub fn remove(&mut self, place: PlaceId, low: Case, high: Case) -> bool {
        let is_possible = self.domains.remove(place, low, high);
        self.follow_up(place, is_possible)
    }

    /// Assumes that the value matches `pattern`. Its or-patterns are left in [`Self::choices`].
    pub fn require(&mut self, pattern: NodeId) -> bool {
        let node = self.matrix.node(pattern);
        self.budget.charge(cost::REQUIRE_NODE);
        if node.is_or() {
            self.choices.push(pattern);
            return true;
        }
        (node.is_unconditional() || self.keep(node.place, node.low, node.high))
            && node.edges().all(|edge| self.require(self.matrix.child(edge)))
    }

    /// Assumes that `place` is defined, since the pattern `by` evaluates it.
    pub fn force(&mut self, place: PlaceId, by: NodeId) {
        self.domains.force(place, by);
    }

    pub fn make_undefined(&mut self, place: PlaceId) {
        self.domains.make_undefined(place);
    }

    #[inline]
    fn follow_up(&mut self, place: PlaceId, is_possible: bool) -> bool {
        if !is_possible {
            self.blame.place(&self.matrix, place, &mut self.budget);
        }
        is_possible && self.apply_equation(place)
    }

    /// Applies the equation of the case at `place`, once it is the only one left.
    #[inline]
    pub fn apply_equation(&mut self, place: PlaceId) -> bool {
        match self.domains.decided(place) {
            Some(case) if self.matrix.place(place).has_equations && !self.equations.has(place) => {
                self.equate(place, case)
            }
            _ => true,
        }
    }

    fn equate(&mut self, id: PlaceId, case: Case) -> bool {
        let split = self.matrix.split_of(&mut self.terms, id, case);
        let Some(equation) = self.matrix.split(split).instance.equation else { return true };
        let place = self.matrix.place(id);
        let ty = place.ty;
        self.equations.push(id, split);
        // Past the budget an equation is taken to hold, and the next check ends the query.
        if self.budget.pay_for(&mut self.terms).is_err() || self.terms.unify(ty, equation) {
            return true;
        }
        let class = |term| self.terms.functor(self.terms.resolve(term)).map(|functor| self.terms.env.class(functor));
        if self.typing == Typing::ColumnsOnly && class(ty).is_none_or(|own| Some(own) == class(equation)) {
            return true;
        }
        if let Some(head) = place.head(case).filter(|_| place.has_known_type) {
            self.dismiss(|terms| Reason::from_equation(terms, &head, ty, equation));
        }
        self.blame_types(&[(id, ty)], false);
        false
    }

    // Blame.

    pub fn tick(&mut self) -> Time {
        self.blame.tick()
    }

    pub fn now(&self) -> Time {
        self.blame.now()
    }

    pub fn is_blamed(&self, place: PlaceId, since: Time) -> bool {
        self.blame.is_on(place, since)
    }

    pub fn blame_pattern(&mut self, pattern: NodeId) {
        self.blame.pattern(&self.matrix, pattern, &mut self.budget);
    }

    /// Blames an arm that diverges where it must not, or the reverse. Like a clash of types, that depends on more
    /// than the rows of a matrix show.
    pub fn blame_evaluation(&mut self, arm: NodeId) {
        self.type_conflicts += 1;
        self.blame_pattern(arm);
    }

    pub fn type_conflicts(&self) -> u64 {
        self.type_conflicts
    }

    /// Blames the places whose types have no values, what forced them, and the equations that bear on them.
    fn blame_types(&mut self, culprits: &[(PlaceId, Term)], is_entangled: bool) {
        self.type_conflicts += 1;
        for &(place, _) in culprits {
            self.blame.place(&self.matrix, place, &mut self.budget);
            if let Some(arm) = self.domains.forced_by(place) {
                self.blame_pattern(arm);
            }
        }
        let related = if is_entangled { self.equations.places(&mut self.budget) } else { self.equations_on(culprits) };
        related.into_iter().for_each(|place| self.blame.place(&self.matrix, place, &mut self.budget));
    }

    // Types.

    /// Whether the type at `place` is written as an abstract one.
    pub fn has_hidden_type(&self, place: PlaceId) -> bool {
        matches!(self.terms.node(self.matrix.place(place).ty), Form::Var(Origin::Hidden(_)))
    }

    /// The places whose equations bear on these types.
    pub fn equations_on(&mut self, subjects: &[(PlaceId, Term)]) -> Vec<PlaceId> {
        self.equations.bearing_on(subjects, &self.matrix, &mut self.terms, &mut self.budget)
    }

    /// The patterns that no well-typed value matches.
    pub fn ill_typed_patterns(&self) -> impl Iterator<Item = NodeId> {
        self.told.ill_typed()
    }

    /// The tests by which patterns tell the type at `place`, if they do for this value.
    pub fn told_context(&self, place: PlaceId) -> Option<NodeId> {
        self.told.context(&self.matrix, &self.domains, place)
    }

    /// Those of `places` whose type the equations of `cases` leave open. The value's own equations are lost, so
    /// only [`Self::reset`] and questions about its cases may follow.
    pub fn untyped_by(&mut self, cases: &[(PlaceId, Case)], mut places: Vec<PlaceId>) -> Vec<PlaceId> {
        self.terms.undo(Checkpoint::START);
        for &(place, case) in cases {
            let split = self.matrix.split_of(&mut self.terms, place, case);
            if let Some(equation) = self.matrix.split(split).instance.equation {
                self.terms.unify(self.matrix.place(place).ty, equation);
            }
        }
        places.retain(|&place| self.terms.functor(self.terms.resolve(self.matrix.place(place).ty)).is_none());
        places
    }

    /// Whether the residual has a value. It has `places`, and each that is split has one case left.
    pub fn inhabit(&mut self, places: &[PlaceId], oracle: &mut Oracle<'e>, wants_example: bool) -> Inhabitation {
        let needs = match Needs::of(places, &mut self.matrix, &self.domains, &mut self.terms, &mut self.budget) {
            Ok(_) if self.typing == Typing::ColumnsOnly => return Inhabitation::Inhabited(None),
            Ok(needs) => needs,
            Err(place) => {
                self.blame_types(&[(place, self.matrix.place(place).ty)], false);
                return Inhabitation::Empty;
            }
        };
        let (obstacle, outcome) = match oracle.decide(&mut self.terms, &needs.conjuncts, &mut self.budget) {
            Decision::Inhabited(searches) => match self.check(&needs, &searches, wants_example) {
                Ok(example) => return Inhabitation::Inhabited(example),
                Err(limit) => (Obstacle::all(&needs.conjuncts), Inhabitation::Undecided(limit)),
            },
            Decision::Empty(obstacle, search) => {
                self.dismiss(|terms| Reason::from_trace(terms, &search));
                (obstacle, Inhabitation::Empty)
            }
            Decision::Unknown(obstacle, limit) => (obstacle, Inhabitation::Undecided(limit)),
        };
        let culprit = |&index: &usize| (needs.owners[index], needs.conjuncts[index].ty);
        let culprits: Vec<_> = obstacle.conjuncts.iter().map(culprit).collect();
        self.blame_types(&culprits, obstacle.is_entangled);
        outcome
    }

    fn check(&mut self, needs: &Needs, searches: &[Search], wants_example: bool) -> Result<Option<Example>, Limit> {
        let before = self.terms.checkpoint();
        let example = replay(&mut self.terms, &needs.conjuncts, searches, &mut self.budget)
            .map(|derivations| wants_example.then(|| self.sketcher().example(&derivations)).flatten());
        self.terms.undo(before);
        example
    }

    fn sketcher(&mut self) -> Sketcher<'_, 'e> {
        Sketcher::new(&mut self.matrix, &self.domains, &self.told, &mut self.terms)
    }

    /// Records that the residual so far is impossible, if an explanation wants that.
    fn dismiss(&mut self, reason: impl FnOnce(&mut Terms<'e>) -> Reason) {
        if self.typing == Typing::Full && self.dismissals.has_room() {
            let (in_terms, in_domains) = (self.terms.take_work(), self.domains.take_work());
            let (residual, reason) = (self.sketcher().residual(), reason(&mut self.terms));
            self.dismissals.record(residual, reason, self.terms.take_work() + self.domains.take_work());
            self.terms.charge(in_terms);
            self.domains.charge(in_domains);
        }
    }
}
