//! Lists a set of values as patterns: find a value, widen it, add that as a rival, and ask again.

use super::analysis::Analysis;
use super::domains::Status;
use super::matrix::NodeId;
use super::search::{Answer, Question, Rival};
use super::widen::widen;
use crate::inhabitation::{Limit, Witness};
use crate::typing::Sketch;

/// The verdict is known by the time further cases are listed, so they get fewer rounds.
const LISTING_ROUNDS: usize = 3;

/// How many nodes the cases of one list and their witnesses may have, beyond the first case.
const MAX_LISTED_NODES: usize = 200_000;

/// How many nodes of guarded arms may be compared with the cases of one list. Later cases are left out.
const MAX_GUARD_NODES: usize = 4_000_000;

/// The values that get past the first `arms` arms, and that the next one matches if `within` is its root.
#[derive(Clone, Copy)]
pub struct Region {
    pub within: Option<NodeId>,
    pub arms: usize,
    /// Whether these are the missing cases, which have witnesses and may be pasted as arms.
    pub is_missing: bool,
}

#[derive(Debug)]
pub struct Case {
    pub pattern: Sketch,
    /// `None` if none was wanted. An error if the case could not be decided.
    pub witness: Option<Result<Witness, Limit>>,
    pub guarded_by: Vec<usize>,
    root: NodeId,
}

#[derive(Debug)]
pub struct Cases {
    /// The decided ones come first.
    pub cases: Vec<Case>,
    pub is_complete: bool,
    /// Why it is not known whether there is any value.
    pub limit: Option<Limit>,
}

impl Cases {
    pub fn undecided(limit: Limit) -> Self {
        Self { cases: Vec::new(), is_complete: false, limit: Some(limit) }
    }
}

impl Analysis<'_, '_> {
    pub fn first_case(&mut self, region: Region) -> Cases {
        match self.next_case(region, &[], false) {
            Ok(case) => Cases { is_complete: case.is_none(), cases: case.into_iter().collect(), limit: None },
            Err(limit) => Cases::undecided(limit),
        }
    }

    /// Goes on from [`Self::first_case`], up to `max` cases.
    pub fn more_cases(&mut self, region: Region, found: &mut Cases, max: usize) {
        self.restart_rounds();
        let mut rounds_left = if found.limit.is_some() { 0 } else { LISTING_ROUNDS };
        let mut nodes = 0;
        while !found.is_complete {
            match self.next_case(region, &found.cases, rounds_left == 0) {
                Ok(None) => found.is_complete = true,
                Ok(Some(_)) if found.cases.len() >= max || nodes > MAX_LISTED_NODES => break,
                Ok(Some(case)) => {
                    nodes += case.pattern.size()
                        + case.witness.iter().flatten().map(|witness| witness.value.size()).sum::<usize>();
                    found.cases.push(case);
                }
                Err(_) if rounds_left == 0 => break,
                Err(Limit::Steps) if rounds_left > 1 && self.next_round() => rounds_left -= 1,
                Err(_) => rounds_left = 0,
            }
        }
        self.merge_twins(&mut found.cases);
        // The reserve may have settled what the rounds could not.
        found.cases.sort_by_key(|case| matches!(case.witness, Some(Err(_))));
        if found.cases.first().map_or(found.is_complete, |case| !matches!(case.witness, Some(Err(_)))) {
            found.limit = None;
        }
    }

    /// A case is found once for each twin of a type. The one whose witness assumes least stays.
    fn merge_twins(&mut self, cases: &mut Vec<Case>) {
        let state = &mut self.search.state;
        if state.matrix.places.iter().all(|place| place.families.len() < 2) {
            return;
        }
        let assumed = |case: &Case| match &case.witness {
            Some(Ok(witness)) => witness.assumes.len(),
            _ => usize::MAX,
        };
        for case in std::mem::take(cases) {
            state.budget.charge(cases.len() * case.pattern.size());
            match cases.iter_mut().find(|known| known.pattern.is_like(&case.pattern, state.terms.env)) {
                Some(known) if assumed(&case) < assumed(known) => *known = case,
                Some(_) => {}
                None => cases.push(case),
            }
        }
    }

    /// A case with a value that none of `known` has, or `None` if they are all.
    fn next_case(&mut self, region: Region, known: &[Case], accepts_undecided: bool) -> Result<Option<Case>, Limit> {
        let evaluated = region.arms + usize::from(region.within.is_some());
        let question =
            Question { evaluated, wants_witness: region.is_missing, accepts_undecided, ..Question::default() };
        let lines =
            self.lines[..self.first_lines[region.arms]].iter().filter(|line| !self.typed.arms[line.arm as usize].guard);
        let arms: Vec<NodeId> = lines.map(|line| line.root).collect();
        let Some((case, is_exact)) = self.find(question, region, &arms, known)? else { return Ok(None) };
        // A wildcard for "any other string" would hide the cases that can be named, so those go first.
        let named = (!is_exact).then(|| self.find(Question { named_first: true, ..question }, region, &arms, known));
        Ok(Some(if let Some(Ok(Some((named, true)))) = named { named } else { case }))
    }

    fn find(
        &mut self,
        question: Question,
        region: Region,
        arms: &[NodeId],
        known: &[Case],
    ) -> Result<Option<(Case, bool)>, Limit> {
        let known = known.iter().map(|case| case.root);
        self.search.pasted.extend(known.clone().filter(|_| region.is_missing));
        self.searches_goals = !question.accepts_undecided;
        self.allow();
        let answer = self.search.ask(question, region.within.as_slice(), |_, rivals| {
            rivals.extend(arms.iter().copied().chain(known).map(|root| Rival::new(root, None)));
            rivals.len()
        });
        self.search.pasted.clear();
        self.record_dismissed(None, region.is_missing);
        match answer {
            Answer::Refuted { .. } => Ok(None),
            Answer::Unknown(limit) => Err(limit),
            Answer::Found => {
                let widened = widen(&mut self.search.state, region.within, arms);
                let case = Case {
                    pattern: widened.sketch,
                    witness: self.search.witness.take(),
                    guarded_by: Vec::new(),
                    root: widened.root,
                };
                Ok(Some((case, widened.is_exact)))
            }
        }
    }

    /// Names, for each case, the guarded arms that might catch some of it.
    pub fn note_guards(&mut self, found: &mut Cases) {
        let guarded: Vec<usize> = (0..self.typed.arms.len()).filter(|&arm| self.typed.arms[arm].guard).collect();
        if guarded.is_empty() {
            return;
        }
        let matrix = &self.search.state.matrix;
        let nodes: usize = guarded.iter().map(|&arm| matrix.descendants(matrix.arms[arm]).count()).sum();
        let affordable = (MAX_GUARD_NODES / nodes).max(1);
        found.is_complete &= found.cases.len() <= affordable;
        found.cases.truncate(affordable);
        for case in &mut found.cases {
            self.search.reset();
            let state = &mut self.search.state;
            state.is_typed = false;
            state.require(case.root);
            let in_case = state.mark();
            let may_match = |&&arm: &&usize| {
                let root = state.matrix.arms[arm];
                let overlaps = state.require(root) && state.domains.pattern(&state.matrix, root) != Status::Fails;
                state.undo(in_case);
                overlaps
            };
            case.guarded_by = guarded.iter().filter(may_match).copied().collect();
        }
    }
}
