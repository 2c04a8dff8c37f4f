//! Stage 3: declarations as Horn clauses, and residuals as goals.
//!
//! A constructor is a clause. Its result type is the head, its strict fields are the body, and a
//! proof of a type is a value of it. [`Question`] writes this for the solver and [`readable`] for people.
//! Goals with set types or families get their clauses from [`unfold`].

mod clause;
mod question;
mod readable;
mod theory;
mod unfold;
mod writer;

pub use clause::Clause;
pub use question::{Conjunct, Conjunction, Question, Reach, Unfolded};
pub use readable::readable;
pub use theory::{Forest, HornRule, Symbol, SymbolId, Theory, Tree, TreeId};
pub use unfold::{Callee, GoalState, Horizon, Tactic, Unfolding, left};
