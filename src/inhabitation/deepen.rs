//! Unfolds goals further and further, until the solver can decide them.

use std::sync::Arc;

use super::solved::Solved;
use super::{Budget, Limit};
use crate::horn::{Conjunction, Horizon, Question, Reach, Unfolding};
use crate::prolog::{Answer, MAX_QUESTION};
use crate::typing::Env;

const FIRST_SIZE: usize = 12;
const GROWTH: usize = 4;

/// How many nodes of types are visited in the time of one step.
const WORK_PER_STEP: u64 = 24;

/// `goals` must be frozen. `ask` puts one question to the solver.
pub fn search(
    env: &Env<'_>,
    goals: &Conjunction,
    depth: u64,
    budget: &mut Budget,
    mut ask: impl FnMut(Question, &mut Budget) -> Result<Arc<Solved>, Limit>,
) -> Result<Arc<Solved>, Limit> {
    let (frozen, tactic) = goals.frozen().ok_or(Limit::Engine)?;
    let last_step = budget.steps_left() - budget.goal_steps();
    let mut size = FIRST_SIZE;
    loop {
        let work = budget.steps_left().saturating_sub(last_step) * WORK_PER_STEP;
        let (unfolding, work) = Unfolding::new(env, frozen, *tactic, Horizon { size, depth, work });
        budget.charge_steps(work.div_ceil(WORK_PER_STEP));
        let unfolding = Arc::new(unfolding.ok_or(Limit::Size)?);
        let mut ask_within = |reach| {
            budget.check_match()?;
            let (question, work) = Question::unfolded(env, goals, &unfolding, reach, MAX_QUESTION);
            budget.charge_steps(work as u64 / WORK_PER_STEP);
            ask(question.ok_or(Limit::Size)?, budget)
        };
        if unfolding.is_whole() {
            return ask_within(Reach::Everything);
        }
        let mut limit = Limit::Depth;
        for (reach, settles_if_empty) in [(Reach::Facts, false), (Reach::Everything, true)] {
            match ask_within(reach) {
                Ok(solved) if (solved.reply.answer == Answer::Empty) == settles_if_empty => return Ok(solved),
                Ok(_) => {}
                Err(own @ (Limit::Depth | Limit::Steps)) => limit = limit.max(own),
                Err(limit) => return Err(limit),
            }
        }
        if !unfolding.can_grow {
            return Err(limit);
        }
        if budget.steps_left() <= last_step {
            return Err(Limit::Steps);
        }
        size *= GROWTH;
    }
}
