//! `inhabit check`.

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use indicatif::{ProgressBar, ProgressStyle};

use super::limits::LimitArgs;
use super::remote::Remote;
use super::{FAILURE, complain, print};
use crate::checker::{Checker, Input, Wanted};
use crate::prolog::Cancel;
use crate::report::{Diagnostics, Problem, Response};
use crate::syntax::{Format, Options, Semantics};

/// With fewer files than this a progress bar would only flicker.
const MANY_FILES: usize = 5;

#[derive(clap::Args)]
pub struct Args {
    /// OCaml source or JSON requests; `-` is standard input
    #[arg(required = true, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// Print what POST /check would return, one line for each file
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
    /// Which values the language has [default: cyclic]
    #[arg(long, value_parser = PossibleValuesParser::new(Semantics::NAMES).map(|name| Semantics::named(&name).unwrap_or_default()))]
    semantics: Option<Semantics>,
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

struct Run<'a> {
    args: &'a Args,
    checker: Checker,
    remote: Option<Remote>,
    options: Options,
}

/// Gives the worst status of any file.
pub fn run(args: &Args) -> Result<u8, String> {
    let Args { semantics, depth, steps, missing, .. } = *args;
    let options =
        Options { semantics, depth, steps, missing, explain: args.explain.then_some(true), guards_retry: None };
    let remote = args.server.as_deref().map(|url| Remote::new(url, options));
    let run = Run { args, checker: Checker::with(args.limits.settings()), remote, options };

    // The bar draws only on a terminal.
    let progress =
        if args.files.len() < MANY_FILES { ProgressBar::hidden() } else { ProgressBar::new(args.files.len() as u64) };
    progress.set_style(
        ProgressStyle::with_template("checking [{bar:30}] {pos}/{len}")
            .map_err(|error| error.to_string())?
            .progress_chars("=> "),
    );
    let mut worst = 0;
    for path in &args.files {
        let outcome = run.file(path);
        let status = progress.suspend(|| match outcome {
            Ok((status, output)) => print(&output).map(|()| status),
            Err(message) => {
                complain(&message);
                Ok(FAILURE)
            }
        });
        worst = worst.max(status?);
        progress.inc(1);
    }
    progress.finish_and_clear();
    Ok(worst)
}

impl Run<'_> {
    /// The exit status for one file, and what to print.
    fn file(&self, path: &Path) -> Result<(u8, Vec<u8>), String> {
        let is_stdin = path.as_os_str() == "-";
        let name = if is_stdin { "<stdin>".into() } else { path.display().to_string() };
        // One byte past the limit is enough to be refused.
        let (mut bytes, enough) = (Vec::new(), self.checker.settings.max_body as u64 + 1);
        let source: std::io::Result<Box<dyn Read>> = if is_stdin {
            Ok(Box::new(std::io::stdin()))
        } else {
            std::fs::File::open(path).map(|file| Box::new(file) as _)
        };
        source
            .and_then(|source| source.take(enough).read_to_end(&mut bytes))
            .map_err(|error| format!("cannot read {name}: {error}"))?;

        let format = match path.extension().and_then(|extension| extension.to_str()) {
            Some("json") => Some(Format::Json),
            Some("ml") => Some(Format::Ocaml),
            _ => None,
        };
        let text = self.checker.decode(&bytes, None);
        let answer = match (&text, &self.remote) {
            (Err(fault), _) => Err(fault.clone().into()),
            (Ok(_), Some(remote)) => remote.check(&bytes, format)?,
            (Ok(text), None) => {
                self.checker.check_input(&Input::new(text, format, self.options, Cancel::default()), Wanted::Everything)
            }
        };
        let passes = |response: &Response| response.is_ok() && (!self.args.strict || response.is_certain());
        let status = answer.as_ref().map_or(FAILURE, |response| u8::from(!passes(response)));
        Ok((status, self.render(&name, text.as_ref().map_or("", |text| &text.content), &answer)?))
    }

    fn render(&self, name: &str, text: &str, answer: &Result<Response, Problem>) -> Result<Vec<u8>, String> {
        if self.args.json {
            let json = answer.as_ref().map_or_else(serde_json::to_string, serde_json::to_string);
            return json.map(|json| (escape_for_terminal(json) + "\n").into()).map_err(|error| error.to_string());
        }
        // `print` takes the colour out again unless a terminal wants it.
        let diagnostics = Diagnostics::new(name, text, true);
        Ok(match answer {
            Ok(response) => diagnostics.response(response),
            Err(problem) => diagnostics.problem(problem),
        }
        .into())
    }
}

/// The same JSON, without the characters that steer a terminal or break a line. They can stand only in
/// strings, where an escape means the same.
fn escape_for_terminal(json: String) -> String {
    if json.is_ascii() && !json.contains('\u{7F}') {
        return json;
    }
    let mut escaped = String::with_capacity(json.len());
    for c in json.chars() {
        match c {
            '\u{7F}'..='\u{9F}'
            | '\u{61C}'
            | '\u{200E}'
            | '\u{200F}'
            | '\u{2028}'..='\u{202E}'
            | '\u{2066}'..='\u{2069}' => {
                escaped += &format!("\\u{:04x}", u32::from(c));
            }
            _ => escaped.push(c),
        }
    }
    escaped
}
