//! The subcommands.

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use super::output::{FAILURE, complain, print};
use super::{check, convert, serve};

/// Checks pattern matches: whether each is exhaustive, what is missing, and which arms are dead.
#[derive(Parser)]
#[command(name = "inhabit", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Answer over HTTP, or over standard input and output
    Serve(serve::ServeArgs),
    /// Check requests or OCaml files, or directories of them. Exits 0 if all is well, 1 on findings, 2 on bad input
    Check(check::CheckArgs),
    /// Print a JSON request in the notation, or the other way round
    Convert(convert::ConvertArgs),
    /// Print the OpenAPI document
    #[cfg(feature = "server")]
    Openapi,
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Runs the `inhabit` command with this process's arguments.
pub fn run() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Serve(args) => serve::run(&args).map(|()| 0),
        Command::Check(args) => check::run(&args),
        Command::Convert(args) => convert::run(&args),
        #[cfg(feature = "server")]
        Command::Openapi => print(crate::http::document()).map(|()| 0),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "inhabit", &mut script);
            print(&String::from_utf8_lossy(&script)).map(|()| 0)
        }
    };
    ExitCode::from(outcome.unwrap_or_else(|message| {
        complain(&message);
        FAILURE
    }))
}
