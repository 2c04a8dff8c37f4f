//! Reads type expressions and declarations. It adds to the catalog and binds names, and meets no expression.

mod constructors;
mod definitions;
mod rows;
mod type_expressions;

pub use definitions::{constrain_type, exception_definition, type_definition};
pub use type_expressions::{quantify, read_annotation, read_type};
