//! The media types of answers.

pub const JSON: &str = "application/json";
pub const TEXT: &str = "text/plain; charset=utf-8";
pub const PROBLEM_JSON: &str = "application/problem+json";
