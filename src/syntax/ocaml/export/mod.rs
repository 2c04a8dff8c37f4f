//! Turns the catalog and the matches that were found into a request. It sees no syntax.
//!
//! [`rows`] decides how polymorphic variants and objects are written, from what [`compared`] finds.

mod compared;
mod exporter;
mod families;
mod holdings;
mod rows;

pub use exporter::export;
