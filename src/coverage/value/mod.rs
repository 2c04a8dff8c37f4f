//! A partial value: what is assumed of each place, the equations that follow, and whom to blame when the
//! assumptions turn out impossible. This is the one seam between the matrix and the types.

mod blame;
mod dismissals;
mod equations;
mod inhabit;
mod known;
mod needs;
mod partial;
mod readings;
mod replace;
mod sketch;
mod tested;

pub use blame::Time;
pub use dismissals::Dismissed;
pub use inhabit::Inhabitation;
pub use partial::{PartialValue, Typing};
