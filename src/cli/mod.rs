//! The command line: a thin shell over [`crate::Checker`].

mod check;
mod command;
mod convert;
mod files;
mod limits;
#[cfg(feature = "server")]
mod listen;
mod output;
mod remote;
mod reply;
mod serve;
mod stdio;

pub use command::run;
