//! Lazy matching: what an arm forces, from left to right, before the value gets its answer.
//!
//! The traversal treats an undefined value as one that fails every test. Where that can matter, each arm is run
//! here on the residual. A place that it reaches must be defined, or the match would have diverged, and so its
//! type must have a value.

use crate::coverage::cost;
use crate::coverage::matrix::{NodeId, NodeKind, Status};
use crate::coverage::value::PartialValue;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Evaluation {
    Matches,
    Fails,
    DivergesAt(NodeId),
    /// The residual does not say how this test ends.
    StuckAt(NodeId),
}

/// Runs `arm` on the value, and assumes that what it forces is defined.
pub fn evaluate(value: &mut PartialValue<'_>, arm: NodeId) -> Evaluation {
    evaluate_part(value, arm, arm)
}

fn evaluate_part(value: &mut PartialValue<'_>, id: NodeId, arm: NodeId) -> Evaluation {
    let node = value.matrix().node(id);
    value.charge(cost::RUN_NODE);
    // A newtype's constructor forces nothing, but it does settle the head: the field stays lazy.
    if node.kind == NodeKind::Test || !node.is_unconditional() {
        let undefined = value.matrix().place(node.place).undefined;
        if value.domains().is_undefined(node.place) || undefined == Some(value.domains().bounds(node.place).0) {
            return Evaluation::DivergesAt(id);
        }
        if value.matrix().place(node.place).is_delicate {
            value.force(node.place, arm);
        }
    }
    let goes_on_after = if node.is_or() { Evaluation::Fails } else { Evaluation::Matches };
    match value.domains().test(&node) {
        Status::Fails => Evaluation::Fails,
        Status::Open => Evaluation::StuckAt(id),
        Status::Matches => node
            .edges()
            .map(|edge| evaluate_part(value, value.matrix().child(edge), arm))
            .find(|evaluation| *evaluation != goes_on_after)
            .unwrap_or(goes_on_after),
    }
}
