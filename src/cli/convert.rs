//! `inhabit convert`.

use std::io::Write;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::files::InputFile;
use super::limits::LimitArgs;
use super::output::{FAILURE, harmless_json, print};
use crate::checker::{Checker, Input};
use crate::prolog::Cancel;
use crate::report::{Diagnostics, Problem};
use crate::syntax::{Options, Target};

#[derive(clap::Args)]
pub struct ConvertArgs {
    /// What to print
    #[arg(long, value_name = "FORMAT", value_parser = PossibleValuesParser::new(["notation", "json"])
        .map(|name| if name == "json" { Target::Json } else { Target::Notation }))]
    to: Target,
    /// A request in JSON or in the notation; `-` is standard input
    #[arg(default_value = "-", value_hint = clap::ValueHint::FilePath)]
    file: PathBuf,
    #[command(flatten)]
    limits: LimitArgs,
}

/// Gives the exit status.
pub fn run(args: &ConvertArgs) -> Result<u8, String> {
    let (checker, file) = (Checker::with(args.limits.settings()), InputFile::named(&args.file));
    let bytes = file.read(checker.settings.max_body)?;
    // Standard output is likely to go to a file, where nobody would look for a refusal.
    let refuse = |problem: &Problem, content: &str| {
        let _ = write!(anstream::stderr(), "{}", Diagnostics::new(&file.name(), content, true).problem(problem));
        Ok(FAILURE)
    };
    let text = match checker.decode(&bytes, None) {
        Ok(text) => text,
        Err(fault) => return refuse(&fault.into(), ""),
    };
    match checker.convert_input(&Input::new(&text, file.format(), Options::default(), Cancel::default()), args.to) {
        Ok(json) if args.to == Target::Json => print(&harmless_json(json)).map(|()| 0),
        Ok(notation) => print(&notation).map(|()| 0),
        Err(problem) => refuse(&problem, &text.content),
    }
}
