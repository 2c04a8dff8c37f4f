//! What is wrong with an input, and where.

mod code;
mod faults;
mod location;
mod names;
mod path;
mod set_aside;

pub use code::Code;
pub(crate) use faults::{Fault, Faults};
pub use location::{Location, Pointer, Span};
pub use names::{quoted, suggestion};
pub(crate) use path::{Locate, Path};
pub use set_aside::SetAside;
