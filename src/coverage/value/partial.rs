//! The assumptions of the current branch of the search.
//!
//! Each method that assumes something gives false, after laying blame, if that is impossible. Its caller then
//! goes back to a [`Mark`].

use super::blame::{Blame, Time};
use super::dismissals::Dismissals;
use super::equations::{Equations, Sides};
use super::known::Foreknowledge;
use super::readings::ReadingStack;
use super::sketch::Sketcher;
use crate::coverage::cost;
use crate::coverage::matrix::{Case, Compiled, Domains, Formula, Matrix, NodeId, PlaceId, Polarity, Promise, Status};
use crate::inhabitation::{Budget, Limit, Reason};
use crate::typing::{Checkpoint, Env, Facet, Term, Terms, TypedSet};

/// A state to go back to.
#[derive(Clone, Copy)]
pub struct Mark {
    domains: usize,
    terms: Checkpoint,
    equations: usize,
    choices: usize,
    readings: usize,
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

pub struct PartialValue<'e> {
    pub(super) matrix: Matrix,
    pub(super) known: Foreknowledge<'e>,
    pub(super) domains: Domains,
    pub(super) terms: Terms<'e>,
    pub(super) equations: Equations,
    pub(super) readings: ReadingStack,
    /// The or-patterns that the value must match.
    choices: Vec<NodeId>,
    pub(super) typing: Typing,
    pub(super) blame: Blame,
    /// How many branches have been ruled out by more than the rows of a matrix show.
    type_conflicts: u64,
    dismissals: Dismissals,
    pub(super) budget: Budget,
}

impl<'e> PartialValue<'e> {
    pub fn new(compiled: Compiled, sets: &'e [TypedSet], terms: Terms<'e>, budget: Budget, explains: bool) -> Self {
        let Compiled { matrix, told, promises, ruled_out, .. } = compiled;
        Self {
            known: Foreknowledge { told, sets, promises, ruled_out },
            domains: Domains::new(&matrix),
            equations: Equations::new(&matrix),
            readings: ReadingStack::default(),
            blame: Blame::new(&matrix),
            choices: Vec::new(),
            typing: Typing::Full,
            type_conflicts: 0,
            dismissals: Dismissals::new(explains),
            matrix,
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

    /// A pattern for the values at `place` that have `facet`, or for the others.
    pub fn facet_test(&mut self, place: PlaceId, facet: Facet, side: Polarity) -> NodeId {
        let formula: Formula = self.matrix.facet_formula(&mut self.terms, place, facet, side);
        self.catch_up();
        self.matrix.add_formula(&formula)
    }

    /// The pattern for the values that have the place of `inner`, and match it there.
    pub fn way_down_to(&mut self, inner: NodeId) -> NodeId {
        let root = self.matrix.way_down_to(&mut self.terms, inner);
        self.catch_up();
        root
    }

    /// Takes in the flags that the matrix has gained.
    fn catch_up(&mut self) {
        self.domains.catch_up(&self.matrix);
        self.blame.catch_up(&self.matrix);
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
            readings: self.readings.count(),
        }
    }

    #[inline]
    pub fn undo(&mut self, mark: Mark) {
        self.domains.undo(mark.domains);
        self.terms.undo(mark.terms);
        self.equations.truncate(mark.equations);
        self.choices.truncate(mark.choices);
        self.readings.truncate(mark.readings);
    }

    /// Forgets all assumptions.
    pub fn reset(&mut self, typing: Typing) {
        self.undo(Mark { domains: 0, terms: self.terms.start(), equations: 0, choices: 0, readings: 0 });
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
        self.touch_above(place);
    }

    pub fn make_undefined(&mut self, place: PlaceId) {
        self.domains.make_undefined(place);
    }

    /// Something is assumed of `place`, so those above it are no wildcards.
    #[inline]
    fn touch_above(&mut self, mut place: PlaceId) {
        while let Some(parent) = self.matrix.place(place).parent {
            if self.domains.is_split(parent) || !self.matrix.place(parent).is_watched {
                return;
            }
            self.domains.touch(parent);
            place = parent;
        }
    }

    #[inline]
    fn follow_up(&mut self, place: PlaceId, is_possible: bool) -> bool {
        if !is_possible {
            self.blame.place(&self.matrix, place, &mut self.budget);
        }
        self.touch_above(place);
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
        self.equations.push(id, Sides::Split(split));
        // Past the budget an equation is taken to hold, and the next check ends the query.
        if self.budget.pay_for(&mut self.terms).is_err() || self.terms.unify(ty, equation) {
            return true;
        }
        let own = self.terms.normal(ty);
        let class = |term| self.terms.functor(self.terms.resolve(term)).map(|functor| self.terms.env.class(functor));
        if self.typing == Typing::ColumnsOnly && class(own).is_none_or(|own| Some(own) == class(equation)) {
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
    pub(super) fn blame_types(&mut self, culprits: &[(PlaceId, Term)], is_entangled: bool) {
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
        self.terms.as_hidden(self.matrix.place(place).ty).is_some()
    }

    /// The places whose equations bear on these types.
    pub fn equations_on(&mut self, subjects: &[(PlaceId, Term)]) -> Vec<PlaceId> {
        self.equations.bearing_on(subjects, &self.matrix, &mut self.terms, &mut self.budget)
    }

    /// The patterns that no value matches, by its type or by what is known of it.
    pub fn impossible_patterns(&self) -> impl Iterator<Item = NodeId> {
        self.known.impossible()
    }

    /// The arm before the first, for what `given` and `equations` rule out.
    pub fn ruled_out(&self) -> Option<NodeId> {
        self.known.ruled_out
    }

    pub fn promises(&self) -> &[Promise] {
        &self.known.promises
    }

    /// The tests by which patterns tell the type at `place`, if they do for this value.
    pub fn told_context(&self, place: PlaceId) -> Option<NodeId> {
        self.known.told.context(&self.matrix, &self.domains, place)
    }

    /// Those of `places` whose type the equations of `cases` leave open. The value's own equations are lost, so
    /// only [`Self::reset`] and questions about its cases may follow.
    pub fn untyped_by(&mut self, cases: &[(PlaceId, Case)], mut places: Vec<PlaceId>) -> Vec<PlaceId> {
        self.terms.undo(self.terms.start());
        for &(place, case) in cases {
            let split = self.matrix.split_of(&mut self.terms, place, case);
            if let Some(equation) = self.matrix.split(split).instance.equation {
                self.terms.unify(self.matrix.place(place).ty, equation);
            }
        }
        places.retain(|&place| {
            let ty = self.terms.normal(self.matrix.place(place).ty);
            self.terms.functor(ty).is_none()
        });
        places
    }

    pub(super) fn sketcher(&mut self) -> Sketcher<'_, 'e> {
        Sketcher::new(&mut self.matrix, &self.domains, &self.known, &self.readings, &mut self.terms)
    }

    /// Records that the residual so far is impossible, if an explanation wants that.
    pub(super) fn dismiss(&mut self, reason: impl FnOnce(&mut Terms<'e>) -> Reason) {
        if self.typing == Typing::Full && self.dismissals.has_room() {
            let (in_terms, in_domains) = (self.terms.take_work(), self.domains.take_work());
            let (residual, reason) = (self.sketcher().residual(), reason(&mut self.terms));
            self.dismissals.record(residual, reason, self.terms.take_work() + self.domains.take_work());
            self.terms.charge(in_terms);
            self.domains.charge(in_domains);
        }
    }
}
