//! Stage 3: declarations as Horn clauses, and residuals as goals.
//!
//! A constructor is a clause. Its result type is the head, its strict fields are the body, and a
//! proof of a type is a value of it. [`Question`] writes this for the solver and [`readable`] for people.

mod clause;
mod question;
mod readable;
mod writer;

pub use clause::Clause;
pub use question::{Conjunct, Conjunction, Question, Reach};
pub use readable::readable;
