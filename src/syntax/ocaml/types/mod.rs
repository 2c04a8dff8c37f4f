//! Types, their variables and their definitions. It charges the meter, and sees neither syntax nor scopes.

mod catalog;
mod definition;
mod tags;
mod ty;
mod variables;

pub use catalog::{Catalog, Expansion};
pub use definition::{CtorDefinition, Nature, Openness, TypeBody};
pub use tags::{Tags, list_tags};
pub use ty::{Con, Ty, TypeRef, VarRef};
pub use variables::Standing;
