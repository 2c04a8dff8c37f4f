//! Stage 2: names resolved, aliases expanded, patterns typed.
//!
//! [`declare`] builds the [`Env`] that all matches of a request share. Each match then has its own
//! [`Terms`], in which [`check_match`] and the later stages bind and unbind type variables.

mod check;
mod declare;
mod ease;
mod env;
mod head;
mod lookalike;
mod lower;
mod reach;
mod resolve;
mod show;
mod table;
mod terms;
mod unify;
mod walk;

pub use check::{Pat, TypedMatch, check_match};
pub use declare::{Declared, Scheme, declare};
pub use ease::{Ease, Recipe};
pub use env::{Ctor, CtorField, Data, Decl, Env, Integers, Interval, Kind, Names};
pub use head::{Head, Instance, Part, Sketch};
pub use show::variable_name;
pub use table::{DeclId, Functor, Shape, TypeId, TypeTable};
pub use terms::{Args, Node, Origin, Term, Terms};
pub use unify::Checkpoint;
