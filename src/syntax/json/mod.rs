//! Reads a JSON request.

mod declarations;
mod patterns;
mod reader;
mod request;
mod tape;

pub use patterns::read_pattern;
pub use request::read;
