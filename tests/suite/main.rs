//! The tests. They run the real binary, over HTTP and as a command, with the real Scryer.

mod cases;
mod command;
mod costly;
mod encodings;
mod horn;
mod keep_going;
mod library;
mod limits;
mod notation;
mod operations;
mod playground;
mod protocol;
mod random;
mod reader_and_schema;
mod routes;
mod spans;
mod stdio;
mod steps;
mod structure;
mod support;
