//! The tests. They run the real binary, over HTTP and as a command, with the real Scryer.

mod cases;
mod command;
mod costly;
mod encodings;
mod horn;
mod limits;
mod operations;
mod protocol;
mod random;
mod routes;
mod steps;
mod support;
