//! The OpenAPI document. utoipa derives its schemas from the types that are read and served.

mod document;
mod paths;
mod schemas;

pub use document::document;
