//! The command line.

mod check;
mod limits;
mod remote;
mod serve;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

/// The exit status for bad input, and for any other failure to give a verdict.
const FAILURE: u8 = 2;

/// Checks pattern matches: whether each is exhaustive, what is missing, and which arms are dead.
#[derive(Parser)]
#[command(name = "inhabit", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Answer over HTTP
    Serve(serve::Args),
    /// Check OCaml or JSON files. Exits 0 if all is well, 1 on findings, 2 on bad input
    Check(check::Args),
    /// Print the OpenAPI document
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
        Command::Openapi => print(crate::http::document().as_bytes()).map(|()| 0),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "inhabit", &mut script);
            print(&script).map(|()| 0)
        }
    };
    ExitCode::from(outcome.unwrap_or_else(|message| {
        complain(&message);
        FAILURE
    }))
}

/// Writes to standard output. A reader that has gone, as `head` does, is no failure.
fn print(bytes: &[u8]) -> Result<(), String> {
    let mut out = anstream::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output: {error}"))
        }
        _ => Ok(()),
    }
}

fn complain(message: &str) {
    let _ = writeln!(std::io::stderr(), "error: {}", crate::report::one_line(message));
}
