//! Programs as JSON requests, and patterns back from answers.

mod answer;
mod patterns;
mod request;
mod spans;
