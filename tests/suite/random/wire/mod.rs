//! Programs as JSON requests, and patterns back from answers.

mod answer;
mod request;
mod spans;
