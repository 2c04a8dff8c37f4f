//! Resolves the names in the patterns of one match, and finds the types of the variables that they bind. It may
//! learn and settle type variables, and add polymorphic variants and foreign exceptions to the catalog.
//!
//! `typing::check` types the patterns of every request, these too. This much cannot be left to it:
//!
//! - OCaml picks a constructor by the type at its place, and reads `C (a, b)` by that constructor's arity. So
//!   a pattern of the request cannot be written without following types down the source's.
//! - The variables of one arm are the scrutinees of the matches in its body, and a scrutinee's type is often
//!   told by the patterns alone. Both are needed before there is a request.
//! - Where a name does not fit, only this pass knows whether the file is wrong or its own guess was, and so
//!   whether to refuse the file or to skip the match.
//!
//! It follows a GADT's equations only to find more types. Whether they can hold is for `typing::check` to say.

mod constructors;
mod indices;
mod instance;
mod members;
mod patterns;
mod position;
mod refusal;
mod resolver;
mod scrutinee;
mod tags;
mod variants;

pub use patterns::ResolvedArm;
pub use position::Side;
pub use refusal::Refusal;
pub use resolver::{MutablePlace, ResolvedMatch, Resolver};
pub use scrutinee::{ArmBindings, ScrutineeType};
