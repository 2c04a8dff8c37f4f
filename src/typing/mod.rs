//! Stage 2: names resolved, aliases expanded, patterns typed.
//!
//! [`declare`] builds the [`Env`] that all matches of a request share. Each match then has its own
//! [`Terms`], in which [`check_match`] and the later stages bind and unbind type variables.

mod assumptions;
mod check;
mod declare;
mod ease;
mod env;
mod forall;
mod head;
mod indices;
mod lookalike;
mod lower;
mod open;
mod reach;
mod resolve;
mod show;
mod table;
mod terms;
mod unify;
mod walk;

pub use check::{Pat, TypedArm, TypedMatch, check_match};
pub use declare::{Declared, Scheme, declare};
pub use ease::{Ease, Recipe};
pub use env::{Ctor, CtorField, Data, Decl, Env, Integers, Interval, Kind, Names};
pub use head::{Head, Instance, Part, Sketch};
pub use show::{shortened, variable_name};
pub use table::{DeclId, Functor, Shape, TypeId, TypeTable};
pub use terms::{Args, Former, Node, Origin, Term, Terms};
pub use unify::Checkpoint;
