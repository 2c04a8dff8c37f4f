//! Reads and writes a JSON request.

mod declarations;
mod patterns;
mod reader;
mod request;
mod tape;
mod write;

pub use patterns::read_pattern;
pub use request::read;
pub use write::request_json;
