//! `inhabit check`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;

use super::files::{self, InputFile};
use super::limits::LimitArgs;
use super::output::{FAILURE, complain, json_line, print};
use super::remote::Remote;
use super::reply::Verdicts;
use crate::checker::{Checker, Input};
use crate::prolog::Cancel;
use crate::report::{Diagnostics, GoalVerdict};
use crate::syntax::{Format, Options, Semantics, Subject, TextSyntax, is_other_json};

/// With fewer files than this a progress bar would only flicker.
const MANY_FILES: usize = 5;

#[derive(clap::Args)]
pub struct CheckArgs {
    /// Requests in the notation or in JSON, OCaml source, or directories of them; `-` is standard input
    #[arg(required = true, value_name = "FILE", value_hint = clap::ValueHint::AnyPath)]
    files: Vec<PathBuf>,
    /// Print what the service would answer, one line for each file
    #[arg(long)]
    json: bool,
    /// Exit with 1 also when a match is skipped, or its verdicts rest on an assumption
    #[arg(long)]
    strict: bool,
    /// Ask a running service, and not this process
    #[arg(long, value_name = "URL", value_hint = clap::ValueHint::Url)]
    server: Option<String>,
    /// Say what each arm takes, and why each dismissed case is impossible
    #[arg(long)]
    explain: bool,
    /// Remark on ranges that overlap or leave a gap by one value, and on wildcards that would hide a new constructor
    #[arg(long)]
    lints: bool,
    /// Which values the language has [default: cyclic]
    #[arg(long, value_parser = PossibleValuesParser::new(Semantics::NAMES).map(|name| Semantics::named(&name).unwrap_or_default()))]
    semantics: Option<Semantics>,
    /// How to write patterns and types [default: notation for a file in it, and else ml]
    #[arg(long, value_parser = PossibleValuesParser::new(TextSyntax::NAMES).map(|name| TextSyntax::named(&name).unwrap_or_default()))]
    syntax: Option<TextSyntax>,
    /// How many constructors deep a wildcard is split
    #[arg(long, value_name = "N")]
    depth: Option<u64>,
    /// The work on one match
    #[arg(long, value_name = "N")]
    steps: Option<u64>,
    /// The most missing cases to list
    #[arg(long, value_name = "N")]
    missing: Option<u64>,
    #[command(flatten)]
    limits: LimitArgs,
}

struct Session<'a> {
    args: &'a CheckArgs,
    checker: Checker,
    remote: Option<Remote>,
    options: Options,
}

/// What is printed for one file, and its exit status.
struct Printout {
    text: String,
    status: u8,
}

/// The answer for a file that was found in a directory, which says which one it is.
#[derive(Serialize)]
struct Labelled<'a> {
    file: &'a str,
    #[serde(flatten)]
    verdicts: &'a Verdicts,
}

/// Gives the worst status of any file.
pub fn run(args: &CheckArgs) -> Result<u8, String> {
    let CheckArgs { semantics, syntax, depth, steps, missing, .. } = *args;
    let options = Options {
        semantics,
        syntax,
        depth,
        steps,
        missing,
        explain: args.explain.then_some(true),
        lints: args.lints.then_some(true),
        ..Options::default()
    };
    let remote = args.server.as_deref().map(|url| Remote::new(url, options));
    let session = Session { args, checker: Checker::with(args.limits.settings()), remote, options };
    let arguments: Vec<_> = args.files.iter().map(|argument| (argument, files::expand(argument))).collect();
    let progress = progress_bar(arguments.iter().map(|(_, files)| files.len()).sum())?;

    let mut worst = 0;
    for (argument, files) in arguments {
        let mut has_input = false;
        for file in files {
            let printout = file.and_then(|file| session.check(&file)).transpose();
            has_input |= printout.is_some();
            if let Some(printout) = printout {
                worst = worst.max(progress.suspend(|| show(printout))?);
            }
            progress.inc(1);
        }
        if !has_input {
            let message = format!("{} holds no .ml file and no JSON request or .inhabit file", argument.display());
            worst = worst.max(progress.suspend(|| show(Err(message)))?);
        }
    }
    progress.finish_and_clear();
    Ok(worst)
}

/// It draws only on a terminal.
fn progress_bar(files: usize) -> Result<ProgressBar, String> {
    let style = ProgressStyle::with_template("checking [{bar:30}] {pos}/{len}").map_err(|error| error.to_string())?;
    let bar = if files < MANY_FILES { ProgressBar::hidden() } else { ProgressBar::new(files as u64) };
    Ok(bar.with_style(style.progress_chars("=> ")))
}

/// Gives the exit status.
fn show(printout: Result<Printout, String>) -> Result<u8, String> {
    match printout {
        Ok(Printout { text, status }) => print(&text).map(|()| status),
        Err(message) => {
            complain(&message);
            Ok(FAILURE)
        }
    }
}

impl Session<'_> {
    /// `None` for a file in a directory that is JSON, but plainly no request, such as a `package.json`.
    fn check(&self, file: &InputFile) -> Result<Option<Printout>, String> {
        let (bytes, format) = (file.read(self.checker.settings.max_body)?, file.format());
        let text = match self.checker.decode(&bytes, None) {
            Ok(text) => text,
            Err(fault) => return self.printout(file, "", &Verdicts::Refused(fault.into())).map(Some),
        };
        if file.is_found && format == Some(Format::Json) && is_other_json(&text.content) {
            return Ok(None);
        }
        let input = Input::new(&text, format, self.options, Cancel::default());
        let verdicts = match &self.remote {
            Some(remote) if self.checker.subject_of(&input) == Subject::Goals => {
                remote.ask("inhabited", &bytes, format, Verdicts::Goals)?
            }
            Some(remote) => remote.ask("check", &bytes, format, Verdicts::Matches)?,
            None => Verdicts::of(&self.checker, &input),
        };
        self.printout(file, &text.content, &verdicts).map(Some)
    }

    fn printout(&self, file: &InputFile, content: &str, verdicts: &Verdicts) -> Result<Printout, String> {
        let name = file.name();
        // `print` takes the colour out again unless a terminal wants it.
        let diagnostics = || Diagnostics::new(&name, content, true);
        let text = match verdicts {
            _ if self.args.json && file.is_found => json_line(&Labelled { file: &name, verdicts })?,
            _ if self.args.json => json_line(verdicts)?,
            Verdicts::Matches(response) => diagnostics().response(response),
            Verdicts::Goals(response) => diagnostics().goals(response),
            Verdicts::Refused(problem) => diagnostics().problem(problem),
        };
        let status = match verdicts {
            Verdicts::Matches(response) => u8::from(!response.is_ok() || (self.args.strict && !response.is_certain())),
            Verdicts::Goals(response) => {
                u8::from(response.goals.iter().any(|goal| goal.verdict == GoalVerdict::Unknown))
            }
            Verdicts::Refused(_) => FAILURE,
        };
        Ok(Printout { text, status })
    }
}
