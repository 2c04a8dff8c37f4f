//! Reads a body in whichever format it has.

use std::borrow::Cow;

use super::{Bounds, Faults, Options, Parsed, SetAside, Subject, Text, json, mishap, ocaml};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Json,
    Ocaml,
    /// Taken for OCaml only because it is not JSON. Much that is no program parses as an expression.
    PresumedOcaml,
}

impl Format {
    /// The format of a body whose media type does not tell.
    pub fn of(text: &Text<'_>) -> Self {
        if text.content.trim_start().starts_with('{') { Self::Json } else { Self::PresumedOcaml }
    }
}

pub fn read(
    text: &Text<'_>,
    format: Format,
    subject: Subject,
    options: &Options,
    bounds: Bounds<'_>,
) -> Result<Parsed<'static>, Faults> {
    let explained = |faults| mishap::explain(faults, text);
    let (mut request, sites, set_aside) = if format == Format::Json {
        let (request, set_aside) = json::read(text, subject, bounds).map_err(explained)?;
        (request, None, set_aside)
    } else {
        let (request, sites) = ocaml::read(text, subject, bounds).map_err(explained)?;
        if format == Format::PresumedOcaml && !sites.is_program {
            return Err(mishap::nothing_to_check(text).into());
        }
        (request, Some(sites), SetAside::default())
    };
    options.apply_to(&mut request);
    Ok(Parsed { request: Cow::Owned(request), subject, sites, set_aside, length: text.content.len() })
}
