//! What can be told of a value, a guard or a pattern without walking into it. It learns and settles type
//! variables, and binds no name.

mod expectations;
mod guards;
mod lookup;
mod refutable;

pub use expectations::{fresh_variable, learn, out_of_order, positional_parameter, split_arrow};
pub use guards::may_write;
pub use lookup::{latest_owner, note_use, primitive_type, value_entry};
pub use refutable::tests_anything;
