//! A partial value: what is assumed of each place, the equations that follow, and whom to blame
//! when the assumptions turn out impossible.
//!
//! Blame is what keeps the search from repeating itself. When a branch has no value and its own
//! choice gets no blame, the other branches would fail the same way, so they are skipped. With the
//! default branch first this is Maranget's rule for absent constructors, in a form that stays true
//! under GADTs: a constructor that is impossible by its type does blame its place.

use rustc_hash::FxHashSet;

use super::domains::{Domains, UNDEFINED};
use super::matrix::{Case, Kind, Matrix, NodeId, PlaceId, SplitId};
use super::told::Told;
use crate::inhabitation::{Budget, Limit, Reason};
use crate::typing::{Checkpoint, Node, Sketch, Term, Terms};

/// How many dismissed residuals one question records.
const MAX_DISMISSED: usize = 24;

/// How many nodes the reasons of one match may take to write.
const MAX_REASON_WORK: usize = 2_000_000;

/// A reading of the blame clock.
pub type Time = u64;

#[derive(Clone, Copy)]
pub struct Mark {
    domains: usize,
    terms: Checkpoint,
    equations: usize,
    forced: usize,
    choices: usize,
}

pub struct State<'e> {
    pub matrix: Matrix,
    pub told: Told,
    pub terms: Terms<'e>,
    pub domains: Domains,
    pub budget: Budget,
    /// When false, any constructor of a column's type counts as possible.
    pub is_typed: bool,
    /// The or-patterns that the value must match.
    pub choices: Vec<NodeId>,
    /// How many branches types have ruled out.
    pub type_conflicts: u64,
    /// The residuals that types ruled out, if an explanation is wanted.
    pub dismissed: Option<Vec<(Sketch, Reason)>>,
    /// The work on their reasons. It is kept apart, since an explanation must not change what the budget allows.
    pub reason_work: usize,
    equations: Vec<(PlaceId, SplitId)>,
    has_equation: Vec<bool>,
    forced: Vec<PlaceId>,
    /// For a place that must be defined, the arm that forces it.
    forced_by: Vec<Option<NodeId>>,
    now: Time,
    blamed_at: Vec<Time>,
}

impl<'e> State<'e> {
    pub fn new(matrix: Matrix, told: Told, terms: Terms<'e>, budget: Budget, explains: bool) -> Self {
        let places = matrix.places.len();
        Self {
            domains: Domains::new(&matrix),
            matrix,
            told,
            terms,
            budget,
            is_typed: true,
            choices: Vec::new(),
            type_conflicts: 0,
            dismissed: explains.then(Vec::new),
            reason_work: 0,
            equations: Vec::new(),
            has_equation: vec![false; places],
            forced: Vec::new(),
            forced_by: vec![None; places],
            now: 0,
            blamed_at: vec![0; places],
        }
    }

    /// Charges `ticks` and the work done in the domains and the types, and checks the budget.
    #[inline]
    pub fn spend(&mut self, ticks: usize) -> Result<(), Limit> {
        self.budget.charge(ticks + self.domains.work.take());
        self.budget.charge_terms(&mut self.terms)?;
        self.budget.check()
    }

    pub fn mark(&self) -> Mark {
        let (domains, terms) = (self.domains.checkpoint(), self.terms.checkpoint());
        Mark { domains, terms, equations: self.equations.len(), forced: self.forced.len(), choices: self.choices.len() }
    }

    pub fn undo(&mut self, mark: Mark) {
        self.domains.undo(mark.domains);
        self.terms.undo(mark.terms);
        self.equations.drain(mark.equations..).for_each(|(place, _)| self.has_equation[place as usize] = false);
        self.forced.drain(mark.forced..).for_each(|place| self.forced_by[place as usize] = None);
        self.choices.truncate(mark.choices);
    }

    // Each of the assumptions below gives false, after laying blame, if it is impossible.

    /// Assumes that the case at `place` is one from `low` to `high`.
    pub fn keep(&mut self, place: PlaceId, low: Case, high: Case) -> bool {
        let possible = self.domains.keep(place, low, high);
        self.follow_up(place, possible)
    }

    /// Assumes that it is none of them.
    pub fn remove(&mut self, place: PlaceId, low: Case, high: Case) -> bool {
        let possible = self.domains.remove(place, low, high);
        self.follow_up(place, possible)
    }

    /// Assumes that the value matches `id`. Its or-patterns are left in `choices`.
    pub fn require(&mut self, id: NodeId) -> bool {
        let node = self.matrix.node(id);
        self.budget.charge(3);
        if node.kind == Kind::Or {
            self.choices.push(id);
            return true;
        }
        (node.is_unconditional() || self.keep(node.place, node.low, node.high))
            && node.edges().all(|edge| self.require(self.matrix.edges[edge]))
    }

    #[inline]
    fn follow_up(&mut self, place: PlaceId, possible: bool) -> bool {
        if !possible {
            self.blame(place);
        }
        possible && self.unify_head(place)
    }

    /// Applies the equation of the case at `place`, once it is the only one left.
    #[inline]
    pub fn unify_head(&mut self, place: PlaceId) -> bool {
        match self.domains.decided(place) {
            Some(case) if self.matrix.place(place).has_equations && !self.has_equation[place as usize] => {
                self.equate(place, case)
            }
            _ => true,
        }
    }

    fn equate(&mut self, place: PlaceId, case: Case) -> bool {
        let split = self.matrix.split(&mut self.terms, place, case);
        let Some(equation) = self.matrix.splits[split].instance.equation else { return true };
        let ty = self.matrix.place(place).ty;
        self.has_equation[place as usize] = true;
        self.equations.push((place, split));
        // Past the budget an equation is taken to hold, and the next check ends the question.
        if self.budget.pay_for(&mut self.terms).is_err() || self.terms.unify(ty, equation) {
            return true;
        }
        // Without types an index may clash, but a pattern of another type is still not in this column.
        let class = |term| self.terms.functor(self.terms.resolve(term)).map(|functor| self.terms.env.class(functor));
        if !self.is_typed && class(ty).is_none_or(|own| Some(own) == class(equation)) {
            return true;
        }
        if let Some(head) = self
            .matrix
            .place(place)
            .head(case)
            .filter(|_| self.wants_reasons() && self.matrix.place(place).has_known_type)
        {
            self.dismiss(|terms| Reason::from_equation(terms, &head, ty, equation));
        }
        self.blame_types(&[(place, ty)], false);
        false
    }

    /// Assumes that `place` is defined, since the arm `by` evaluates it.
    pub fn force(&mut self, place: PlaceId, by: NodeId) {
        if self.forced_by[place as usize].is_none() {
            self.forced_by[place as usize] = Some(by);
            self.forced.push(place);
        }
    }

    /// Whether an undefined value at `id` fits all that is assumed.
    pub fn may_be_undefined(&self, id: PlaceId) -> bool {
        let (place, (_, high)) = (self.matrix.place(id), self.domains.bounds(id));
        high == UNDEFINED || (self.is_typed && Some(high) == place.undefined && self.forced_by[id as usize].is_none())
    }

    /// Whether anything is assumed of the head at `id`. If not, it is a wildcard of the residual.
    pub fn is_split(&self, id: PlaceId) -> bool {
        let place = self.matrix.place(id);
        self.domains.is_narrowed(id) || (place.cases == 1 && place.has_known_type)
    }

    fn wants_reasons(&self) -> bool {
        self.is_typed
            && self.reason_work < MAX_REASON_WORK
            && self.dismissed.as_ref().is_some_and(|dismissed| dismissed.len() < MAX_DISMISSED)
    }

    pub fn dismiss(&mut self, reason: impl FnOnce(&mut Terms<'e>) -> Reason) {
        if self.wants_reasons() {
            let work = self.terms.take_work();
            let entry = (self.residual(), reason(&mut self.terms));
            self.reason_work += self.terms.take_work() + entry.0.size() + entry.1.size();
            self.terms.work = work as u64;
            self.dismissed
                .iter_mut()
                .filter(|dismissed| !dismissed.contains(&entry))
                .for_each(|dismissed| dismissed.push(entry.clone()));
        }
    }

    /// Starts a stretch of the search whose blame can be told from earlier blame.
    pub fn tick(&mut self) -> Time {
        self.now += 1;
        self.now
    }

    pub fn now(&self) -> Time {
        self.now
    }

    pub fn is_blamed(&self, place: PlaceId, since: Time) -> bool {
        self.blamed_at[place as usize] >= since
    }

    /// A place exists only by the choices above it, so they share its blame.
    pub fn blame(&mut self, place: PlaceId) {
        let mut next = Some(place);
        while let Some(place) = next.filter(|&place| self.blamed_at[place as usize] != self.now) {
            self.blamed_at[place as usize] = self.now;
            self.budget.charge(1);
            next = self.matrix.place(place).parent;
        }
    }

    pub fn blame_pattern(&mut self, id: NodeId) {
        let node = self.matrix.node(id);
        self.blame(node.place);
        self.budget.charge(1);
        node.edges().for_each(|edge| self.blame_pattern(self.matrix.edges[edge]));
    }

    /// Blames the places whose types have no values, what forced them, and the equations that bear on them.
    pub fn blame_types(&mut self, culprits: &[(PlaceId, Term)], is_entangled: bool) {
        self.type_conflicts += 1;
        for &(place, _) in culprits {
            self.blame(place);
            self.forced_by[place as usize].into_iter().for_each(|arm| self.blame_pattern(arm));
        }
        for place in self.related_equations(culprits, is_entangled) {
            self.blame(place);
        }
    }

    /// The places whose equations share variables with `culprits`, directly or through each other.
    pub fn related_equations(&mut self, culprits: &[(PlaceId, Term)], is_entangled: bool) -> Vec<PlaceId> {
        let mut unrelated = self.equations.clone();
        self.budget.charge(unrelated.len());
        if is_entangled || self.terms.has_hidden_arguments {
            return unrelated.into_iter().map(|(place, _)| place).collect();
        }
        let types: Vec<Term> = culprits.iter().map(|(_, ty)| *ty).collect();
        let mut variables: FxHashSet<Term> = variables_of(&mut self.terms, &types).into_iter().collect();
        let owners: FxHashSet<PlaceId> = culprits.iter().map(|(place, _)| *place).collect();
        let (mut related, mut is_cut_short) = (Vec::new(), false);
        loop {
            let known = related.len();
            // Newest first and then oldest first, in turn, so that a chain takes few rounds either way.
            unrelated.reverse();
            unrelated.retain(|&(place, split)| {
                is_cut_short |= self.budget.check().is_err();
                if is_cut_short {
                    return true;
                }
                let (ty, split) = (self.matrix.places[place as usize].ty, &mut self.matrix.splits[split]);
                let equation = split.instance.equation.unwrap_or(ty);
                let own = split.variables.get_or_insert_with(|| variables_of(&mut self.terms, &[ty, equation]));
                self.budget.charge(2 + own.len() + self.terms.take_work());
                let is_related = owners.contains(&place) || own.iter().any(|var| variables.contains(var));
                if is_related {
                    variables.extend(own.iter());
                    related.push(place);
                }
                !is_related
            });
            if related.len() == known || is_cut_short {
                related.extend(unrelated.iter().filter(|_| is_cut_short).map(|(place, _)| *place));
                return related;
            }
        }
    }
}

/// The variables of `types` as they were before any equation.
fn variables_of(terms: &mut Terms<'_>, types: &[Term]) -> Vec<Term> {
    let mut variables = Vec::new();
    terms.visit(types, Terms::settled, |term, node| variables.extend(matches!(node, Node::Var(_)).then_some(term)));
    variables
}
