//! Between stages 3 and 4: proves goals empty by an invariant, which every clause keeps and the goals break.
//!
//! By induction on its proof, every finite value then satisfies the invariant, so the goals have none. That says nothing
//! of cyclic values or cyclic types. `classes` and `sizes` search, and are not trusted: only `check` accepts.

mod check;
mod claim;
mod classes;
mod finder;
mod fuel;
mod simplify;
mod sizes;
mod system;

pub use claim::{ClassModel, Inequality, Invariant, Norm, SizeBounds};
pub use finder::{Argument, Finder, InvariantKind};
pub use fuel::{Fuel, OutOfFuel};
pub use system::System;
