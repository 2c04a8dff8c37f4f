//! Lazy matching: what the arms force, from left to right, before the value gets its answer.
//!
//! The search treats an undefined value as one that fails every test. Where that can matter, each
//! arm is run here on the residual. A place that it reaches must be defined, or the match would have
//! diverged, and so its type must have a value.

use super::domains::{Status, UNDEFINED};
use super::matrix::{Kind, NodeId};
use super::search::{Flow, Search};
use crate::stack;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Run {
    Matches,
    Fails,
    DivergesAt(NodeId),
    /// The residual does not say how this test ends.
    StuckAt(NodeId),
}

impl Search<'_> {
    /// Runs the arms from `first` on, and then types the residual.
    pub(super) fn evaluate_arms(&mut self, first: usize) -> Flow {
        let question = self.question;
        let matters = question.diverges_at.is_some() || (self.state.matrix.has_delicate_places && !question.untyped);
        let count = if matters { question.evaluated + self.pasted.len() } else { 0 };
        for index in first..count {
            let arm = index
                .checked_sub(question.evaluated)
                .map_or_else(|| self.state.matrix.arms[index], |pasted| self.pasted[pasted]);
            let wanted = question.diverges_at.filter(|_| index + 1 == count);
            match self.run_pattern(arm, arm) {
                Run::StuckAt(test) => return self.decide_test(test, index),
                Run::DivergesAt(test) if wanted == Some(test) => {}
                Run::Matches | Run::Fails if wanted.is_none() => {}
                _ => {
                    // Like a clash of types, this depends on more than the rows of a matrix show.
                    self.state.type_conflicts += 1;
                    self.state.blame_pattern(arm);
                    return Ok(());
                }
            }
        }
        self.type_residual()
    }

    fn decide_test(&mut self, test: NodeId, arm: usize) -> Flow {
        let test = self.state.matrix.node(test);
        for assume in [super::state::State::remove, super::state::State::keep] {
            let (mark, since) = (self.state.mark(), self.state.tick());
            self.state.spend(16)?;
            if assume(&mut self.state, test.place, test.low, test.high) {
                stack::grow(|| self.evaluate_arms(arm))?;
            }
            self.state.undo(mark);
            if !self.state.is_blamed(test.place, since) {
                break;
            }
        }
        Ok(())
    }

    fn run_pattern(&mut self, id: NodeId, arm: NodeId) -> Run {
        let node = self.state.matrix.node(id);
        self.state.budget.charge(2);
        let go_on_after = if node.kind == Kind::Or { Run::Fails } else { Run::Matches };
        let looks = node.kind == Kind::Test || !node.is_unconditional();
        if looks && self.state.domains.decided(node.place) == Some(UNDEFINED) {
            return Run::DivergesAt(id);
        }
        // A newtype's constructor forces nothing, but it does settle the head: the field stays lazy.
        if looks && self.state.matrix.place(node.place).is_delicate {
            self.state.force(node.place, arm);
        }
        match self.state.domains.test(&node) {
            Status::Fails => Run::Fails,
            Status::Open => Run::StuckAt(id),
            Status::Matches => node
                .edges()
                .map(|edge| self.run_pattern(self.state.matrix.edges[edge], arm))
                .find(|run| *run != go_on_after)
                .unwrap_or(go_on_after),
        }
    }
}
