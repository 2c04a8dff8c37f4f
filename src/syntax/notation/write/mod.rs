//! Writes the notation. What it writes is read back as the same request.

mod declarations;
mod patterns;
mod pen;
mod request;
mod types;

pub use patterns::pattern_text;
pub use request::request_text;
pub use types::type_text;
