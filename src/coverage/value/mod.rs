//! A partial value: what is assumed of each place, the equations that follow, and whom to blame when the
//! assumptions turn out impossible. This is the one seam between the matrix and the types.

mod blame;
mod dismissals;
mod equations;
mod needs;
mod partial;
mod sketch;

pub use blame::Time;
pub use dismissals::Dismissed;
pub use partial::{Inhabitation, PartialValue, Typing};
