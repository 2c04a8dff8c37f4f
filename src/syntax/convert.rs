//! Goes between JSON and the notation.

use super::{Bounds, Code, Fault, Faults, Format, Options, SourceMap, Text, json, notation, read, subject_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Json,
    Notation,
}

/// Only the form of the request must be right, so that an ill-typed one can be looked at in either.
pub fn convert(text: &Text<'_>, format: Format, target: Target, bounds: Bounds<'_>) -> Result<String, Faults> {
    let format = match format {
        Format::Ocaml => {
            let message = "OCaml source is not converted, since a request cannot say what its reading assumes or skips";
            return Err(Fault::whole(Code::Syntax, message).into());
        }
        Format::PresumedOcaml => Format::Notation,
        stated => stated,
    };
    let subject = subject_of(text, format, bounds);
    let parsed = read(text, format, subject, &Options::default(), bounds)?;
    // What `keep_going` sets aside has not been read whole.
    SourceMap::locate_all(parsed.source_map.as_ref(), parsed.set_aside.into_faults()).or(())?;
    match target {
        Target::Json => Ok(json::request_json(&parsed.request, subject, bounds)?),
        Target::Notation => notation::request_text(&parsed.request),
    }
}
