//! From a partial value that no rival matches to a value, in four steps that each may have to choose:
//!
//! 1. An alternative for each or-pattern that the value must match.
//! 2. Under `lazy`, what the arms force on the way.
//! 3. One case for each place that a pattern has looked at, and at a tested place, one reading of it.
//! 4. Values for the wildcards that remain, as one conjunctive goal.

use rustc_hash::FxHashMap;

use super::forcing::{Evaluation, evaluate};
use super::query::{Evidence, Flow, Halt, NO_VALUE, Query, pay};
use crate::coverage::cost;
use crate::coverage::matrix::{Case, NodeId, PatternSyntax, PlaceId, ROOT};
use crate::coverage::value::{Inhabitation, PartialValue, Typing};
use crate::inhabitation::{Limit, Oracle};
use crate::stack;

/// What completions keep from one query to the next.
#[derive(Default)]
pub struct Room {
    /// The places that the value has, each after its parent.
    places: Vec<PlaceId>,
    /// The case that was last tried at each tested place. Where a field tells the classes apart, the arms tend to take them
    /// in order, so the next query had best go on from there.
    last_tried: FxHashMap<PlaceId, Case>,
}

/// Completes the residuals of one query.
pub struct Completion<'c, 'e> {
    query: &'c Query<'c>,
    oracle: &'c mut Oracle<'e>,
    syntax: PatternSyntax,
    places: &'c mut Vec<PlaceId>,
    last_tried: &'c mut FxHashMap<PlaceId, Case>,
    found: Option<Evidence>,
    /// The greatest limit that has left a residual undecided.
    undecided: Option<Limit>,
}

impl<'c, 'e> Completion<'c, 'e> {
    pub fn new(query: &'c Query<'c>, oracle: &'c mut Oracle<'e>, syntax: PatternSyntax, room: &'c mut Room) -> Self {
        let Room { places, last_tried } = room;
        Self { query, oracle, syntax, places, last_tried, found: None, undecided: None }
    }

    /// What came with the residual at which the search halted.
    pub fn evidence(self) -> Evidence {
        debug_assert!(self.found.is_some(), "only `complete` finds a value");
        self.found.unwrap_or(Evidence::Undecided)
    }

    pub fn undecided(&self) -> Option<Limit> {
        self.undecided
    }

    pub fn complete(&mut self, value: &mut PartialValue<'e>) -> Flow {
        self.choose_alternatives(value, 0)
    }

    /// The same for a residual that the search will come to again, so that a limit here decides nothing.
    pub fn try_to_complete(&mut self, value: &mut PartialValue<'e>) -> Flow {
        let undecided = self.undecided;
        self.complete(value)?;
        self.undecided = undecided;
        NO_VALUE
    }

    fn choose_alternatives(&mut self, value: &mut PartialValue<'e>, next: usize) -> Flow {
        let Some(&choice) = value.choices().get(next) else { return self.evaluate_arms(value, 0) };
        let node = value.matrix().node(choice);
        if node.is_never() {
            value.blame_pattern(choice);
        }
        // Those not yet seen in use come first, so that one value shows many to be useful.
        for wants_taken in [false, true] {
            for edge in node.edges() {
                let id = value.matrix().child(edge);
                let alternative = value.matrix().position(id).alternative;
                if alternative.is_some_and(|it| self.query.taken.get(it as usize) == Some(&true)) != wants_taken {
                    continue;
                }
                let (mark, since) = (value.mark(), value.tick());
                pay(value, cost::TRY_CHOICE)?;
                if value.require(id) {
                    stack::grow(|| self.choose_alternatives(value, next + 1))?;
                }
                value.undo(mark);
                if !value.is_blamed(node.place, since) {
                    return NO_VALUE;
                }
            }
        }
        NO_VALUE
    }

    /// Runs the arms from `first` on.
    fn evaluate_arms(&mut self, value: &mut PartialValue<'e>, first: usize) -> Flow {
        let Query { evaluated, pasted, diverges_at, typing, .. } = *self.query;
        let matters = diverges_at.is_some() || (value.matrix().has_delicate_places() && typing == Typing::Full);
        let before = usize::from(value.ruled_out().is_some());
        let count = if matters { before + evaluated + pasted.len() } else { 0 };
        for index in first..count {
            let arm = match index.checked_sub(before) {
                Some(arm) if arm < evaluated => value.matrix().arms()[arm],
                Some(arm) => pasted[arm - evaluated],
                None => value.ruled_out().unwrap_or_default(),
            };
            let must_diverge_at = diverges_at.filter(|_| index + 1 == count);
            match evaluate(value, arm) {
                Evaluation::StuckAt(test) => return self.decide_test(value, test, index),
                Evaluation::DivergesAt(test) if must_diverge_at == Some(test) => {}
                Evaluation::Matches | Evaluation::Fails if must_diverge_at.is_none() => {}
                _ => {
                    value.blame_evaluation(arm);
                    return NO_VALUE;
                }
            }
        }
        self.places.clear();
        self.places.push(ROOT);
        let mark = value.mark();
        self.choose_cases(value, 0)?;
        value.undo(mark);
        NO_VALUE
    }

    /// Makes `test` fail, and then pass, and each time goes on with the arm at `index`.
    fn decide_test(&mut self, value: &mut PartialValue<'e>, test: NodeId, index: usize) -> Flow {
        let test = value.matrix().node(test);
        for assume in [PartialValue::remove, PartialValue::keep] {
            let (mark, since) = (value.mark(), value.tick());
            pay(value, cost::DECIDE_TEST)?;
            if assume(value, test.place, test.low, test.high) {
                stack::grow(|| self.evaluate_arms(value, index))?;
            }
            value.undo(mark);
            if !value.is_blamed(test.place, since) {
                break;
            }
        }
        NO_VALUE
    }

    /// The places before `next` are settled.
    fn choose_cases(&mut self, value: &mut PartialValue<'e>, mut next: usize) -> Flow {
        while let Some(&place) = self.places.get(next) {
            next += 1;
            self.places.extend(&value.matrix().place(place).views);
            if !value.domains().is_split(place) || value.domains().may_be_undefined(place) {
                continue;
            }
            let Some(case) = value.domains().decided(place) else { return self.try_each_case(value, place, next) };
            if value.matrix().place(place).tested.is_some() {
                return self.try_each_reading(value, place, next);
            }
            if !value.apply_equation(place) {
                return NO_VALUE;
            }
            self.places.extend(value.places_below(place, case).iter().flatten());
        }
        pay(value, cost::PLACE_OF_RESIDUAL * self.places.len())?;
        self.fill_wildcards(value)
    }

    fn try_each_case(&mut self, value: &mut PartialValue<'e>, place: PlaceId, next: usize) -> Flow {
        let (settled, is_tested) = (self.places.len(), value.matrix().place(place).tested.is_some());
        let runs = match self.last_tried.get(&place).filter(|_| !self.query.is_shown && !self.query.wants_example) {
            Some(&last) => [Some((last, Case::MAX)), last.checked_sub(1).map(|before| (0, before)), None],
            None => value.matrix().place(place).plainest_first(value.env(), self.syntax),
        };
        for (mut from, to) in runs.into_iter().flatten() {
            while let Some(case) = value.domains().first_in(place, from, to) {
                from = case + 1;
                let (mark, since) = (value.mark(), value.tick());
                pay(value, cost::TRY_CHOICE)?;
                let is_possible = value.keep(place, case, case);
                if is_possible && is_tested {
                    self.last_tried.insert(place, case);
                    self.try_each_reading(value, place, next)?;
                } else if is_possible {
                    self.places.extend(value.places_below(place, case).iter().flatten());
                    stack::grow(|| self.choose_cases(value, next))?;
                    self.places.truncate(settled);
                }
                value.undo(mark);
                if !value.is_blamed(place, since) {
                    return NO_VALUE;
                }
            }
        }
        NO_VALUE
    }

    fn try_each_reading(&mut self, value: &mut PartialValue<'e>, place: PlaceId, next: usize) -> Flow {
        // Such a case has no value to read, which `inhabit` will find.
        if value.domains().decided(place) == value.matrix().place(place).undefined {
            return stack::grow(|| self.choose_cases(value, next));
        }
        let (settled, mut left) = (self.places.len(), value.readings_of(place));
        while let Some(way) = value.next_reading(&mut left) {
            let (mark, since) = (value.mark(), value.tick());
            pay(value, cost::TAKE_WAY)?;
            if let Some(below) = value.read(&mut left, way) {
                self.places.extend(below);
                stack::grow(|| self.choose_cases(value, next))?;
                self.places.truncate(settled);
            }
            value.undo(mark);
            if !value.is_blamed(place, since) {
                return NO_VALUE;
            }
        }
        value.blame_readings(&left);
        pay(value, 0)
    }

    fn fill_wildcards(&mut self, value: &mut PartialValue<'e>) -> Flow {
        match value.inhabit(self.places, self.oracle, self.query.wants_example) {
            Inhabitation::Inhabited(example) => {
                self.halt(example.map_or(Evidence::Proved, |example| Evidence::Example(Box::new(example))))
            }
            Inhabitation::Undecided(limit) if self.query.accepts_undecided && limit != Limit::Cancelled => {
                self.halt(Evidence::Undecided)
            }
            Inhabitation::Undecided(limit) => {
                self.undecided = self.undecided.max(Some(limit));
                pay(value, 0)
            }
            Inhabitation::Empty => pay(value, 0),
        }
    }

    fn halt(&mut self, evidence: Evidence) -> Flow {
        self.found = Some(evidence);
        Flow::Break(Halt::Found)
    }
}
