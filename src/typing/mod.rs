//! Stage 2: names resolved, aliases expanded, patterns typed.
//!
//! [`declare`] builds the [`Env`] that all matches of a request share. Each match then has its own
//! [`Terms`], in which [`check_match`] and the later stages bind and unbind type variables.
//!
//! | Part | Files |
//! |---|---|
//! | Reading declarations | [`declare`], [`lower`] and its three helpers, [`kinds`], [`forall`], [`scheme`] |
//! | What is known of them | [`hierarchy`], [`inheritance`], [`families`], [`recursion`], [`indices`], [`lookalike`], [`ease`] |
//! | Equal types | [`terms`], [`unify`], [`reduce`] for families, [`inclusion`] for variance, [`frozen`] |
//! | The values of a set type | [`ways`] and [`take`] say what they are; [`outline`] bounds them; [`unseen`], [`trust`] |
//! | Patterns | [`check`], [`typer`], [`tested`], [`resolve`], and the result in [`typed`] |
//! | For people | [`sketch`], [`show`], [`assumptions`] |

mod assumptions;
mod check;
mod decl;
mod declare;
mod ease;
mod env;
mod families;
mod floats;
mod forall;
mod frozen;
mod goal;
mod head;
mod hierarchy;
mod inclusion;
mod indices;
mod inheritance;
mod instance;
mod kinds;
mod leaders;
mod lookalike;
mod lower;
mod lower_aliases;
mod lower_applications;
mod lower_sets;
mod marks;
mod members;
mod memo;
mod open;
mod outline;
mod reach;
mod recipe;
mod recursion;
mod reduce;
mod resolve;
mod runs;
mod scheme;
mod show;
mod sieve;
mod sketch;
mod strings;
mod table;
mod take;
mod term;
mod terms;
mod tested;
mod trust;
mod typed;
mod typer;
mod unify;
mod unseen;
mod walk;
mod way;
mod ways;

pub use check::{Untyped, check_match};
pub use decl::{Class, Ctor, CtorField, Data, Decl, Family, Integers, Interval, Kind, Names, Rewrite};
pub use declare::{Declared, declare};
pub use env::Env;
pub use floats::Floats;
pub use frozen::{Frozen, Group};
pub use head::Head;
pub use hierarchy::{Facet, FieldId, Hierarchy};
pub use leaders::Leaders;
pub use memo::Outline;
pub use recipe::{Ease, PartSource, Recipe};
pub use reduce::Likeness;
pub use runs::Runs;
pub use scheme::Scheme;
pub use show::{shortened, variable_name};
pub use sieve::{Sieve, Want};
pub use sketch::{Sketch, View};
pub use strings::Strings;
pub use table::{Constant, DeclId, Functor, Shape, TypeId, TypeTable};
pub use take::Clashes;
pub use term::{Args, Form, Former, Inclusion, Instance, Origin, Part, Term};
pub use terms::Terms;
pub use trust::Trust;
pub use typed::{Pat, TypedArm, TypedMatch, TypedSet, TypedView};
pub use unify::Checkpoint;
pub use way::{Core, Taken, Way};
pub use ways::Ways;
