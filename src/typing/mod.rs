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
mod instance;
mod lookalike;
mod lower;
mod marks;
mod open;
mod reach;
mod recipe;
mod resolve;
mod show;
mod sketch;
mod table;
mod term;
mod terms;
mod typed;
mod unify;
mod walk;

pub use check::check_match;
pub use declare::{Declared, Scheme, declare};
pub use env::{Ctor, CtorField, Data, Decl, Env, Integers, Interval, Kind, Names};
pub use head::Head;
pub use instance::{Instance, Part};
pub use recipe::{Ease, Recipe};
pub use show::{shortened, variable_name};
pub use sketch::Sketch;
pub use table::{DeclId, Functor, Shape, TypeId, TypeTable};
pub use term::{Args, Form, Former, Origin, Term};
pub use terms::Terms;
pub use typed::{Pat, TypedArm, TypedMatch};
pub use unify::Checkpoint;
