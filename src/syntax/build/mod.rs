//! The constructors with which Rust code writes a request.

mod declarations;
mod patterns;
mod requests;
mod types;
