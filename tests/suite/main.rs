//! The tests. They run the real binary, over HTTP and as a command, with the real Scryer.

mod random;
mod support;
