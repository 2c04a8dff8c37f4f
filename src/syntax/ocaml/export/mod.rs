//! Turns the catalog and the matches that were found into a request. It sees no syntax.

mod exporter;
mod holdings;

pub use exporter::export;
