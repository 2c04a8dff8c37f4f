//! Stage 8: a request in, an answer out. The library, the service and the command line all call this.

mod analyst;
mod assembly;
mod batch;
mod body;
mod helpers;
mod library;
mod memory;
mod pipeline;
mod resources;
mod settings;

pub use body::Input;
pub use pipeline::Wanted;
pub use resources::Checker;
pub use settings::Settings;
