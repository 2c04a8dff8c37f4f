//! Types, their variables and their definitions. It charges the meter, and sees neither syntax nor scopes.

mod catalog;
mod definition;
mod rows;
mod ty;
mod variables;

pub use catalog::{Catalog, Expansion};
pub use definition::{CtorDefinition, Nature, TypeBody};
pub use rows::{Frequency, Openness, Presence, RowField, RowLabel, RowShape, RowSort, RowType, list_labels};
pub use ty::{Con, Ty, TypeRef, VarRef};
pub use variables::Standing;
