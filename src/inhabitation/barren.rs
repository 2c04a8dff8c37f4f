//! Finds the goals that are plainly empty, such as a type with no constructors or a record that holds one, so that no
//! engine need start for them.
//!
//! This is no search: it never unifies. A type is empty if each of its constructors needs a value of an empty type,
//! and that argument ends at types with no constructors, so it holds of cyclic values too.

use super::Budget;
use super::inquiry::STUDIED_BYTES_PER_STEP;
use crate::horn::{Theory, Tree, TreeId};
use crate::prolog::{Answer, Event, EventKind, Reply, TracedType};

/// A longer question is not plain.
const LONGEST_QUESTION: usize = 4_000;
const MOST_CLAUSES_TRIED: usize = 32;
const DEEPEST: u64 = 8;

/// How many nodes of a type the trace shows.
const SHOWN_NODES: usize = 120;

/// The reply that Prolog would give to the question with this text, if one of its goals is plainly empty.
pub fn plainly_empty(question: &str, depth: u64, budget: &mut Budget) -> Option<Reply> {
    let lists_barren_type = question.len() <= LONGEST_QUESTION && question.contains("-[]");
    let theory = lists_barren_type.then(|| Theory::read(question))??;
    let goals = theory.goals.clone();
    let (variables, bound) = (theory.goal_variables, depth.min(DEEPEST) as usize);
    let mut survey = Survey { theory, variables, bound, tried: 0, trace: Vec::new() };
    let is_empty = goals.iter().any(|&goal| survey.is_empty(goal, 0));
    let steps = (1 + survey.tried as u64 / 4) * question.len() as u64 / STUDIED_BYTES_PER_STEP;
    budget.charge_steps(steps);
    is_empty.then_some(Reply { answer: Answer::Empty, steps, trace: survey.trace })
}

struct Survey {
    theory: Theory,
    variables: usize,
    bound: usize,
    tried: usize,
    trace: Vec<Event>,
}

impl Survey {
    fn is_empty(&mut self, goal: TreeId, depth: usize) -> bool {
        let Some(rules) = self.theory.rules_of(goal).filter(|_| depth < self.bound) else { return false };
        let is_plain = |rule: &_| self.theory.fits_any_goal(rule) && !rule.body.is_empty();
        if self.tried + rules.len() > MOST_CLAUSES_TRIED || !rules.iter().all(is_plain) {
            return false;
        }
        self.tried += rules.len();
        let (rules, events_before) = (rules.to_vec(), self.trace.len());
        let kind = EventKind::Split(rules.iter().map(|rule| rule.number).collect());
        let shown = self.traced(goal, &mut Vec::new(), &mut { SHOWN_NODES });
        self.trace.push(Event { depth, kind, types: vec![shown] });
        let is_empty = rules.iter().all(|rule| {
            let parts = self.theory.unfold(goal, rule, &mut self.variables);
            parts.into_iter().any(|part| self.is_empty(part, depth + 1))
        });
        if !is_empty {
            self.trace.truncate(events_before);
        }
        is_empty
    }

    /// `unknowns` lists the terms that are shown as variables.
    fn traced(&self, id: TreeId, unknowns: &mut Vec<TreeId>, room: &mut usize) -> TracedType {
        if let Tree::App(symbol, args) = &self.theory.forest[id]
            && let Some(number) = self.theory.forest[*symbol].number().filter(|_| *room > args.len())
        {
            *room -= args.len();
            return TracedType::App(number, args.iter().map(|&arg| self.traced(arg, unknowns, room)).collect());
        }
        TracedType::Var(unknowns.iter().position(|&known| known == id).unwrap_or_else(|| {
            unknowns.push(id);
            unknowns.len() - 1
        }))
    }
}
