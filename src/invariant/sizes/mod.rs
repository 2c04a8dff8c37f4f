//! Looks for linear relations between the sizes of indices, by abstract interpretation over convex polyhedra.

mod cone;
mod norms;
mod relations;

pub use norms::norm_sets;
pub use relations::{Precision, find_bounds};
