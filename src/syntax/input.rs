//! Reads a body in whichever format it has.

use std::borrow::Cow;

use super::{Bounds, Faults, Options, Parsed, SetAside, SourceMap, Subject, Text, json, mishap, notation, ocaml, vet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Json,
    Notation,
    Ocaml,
    /// Taken for OCaml only because it is nothing else. Much that is no program parses as an expression.
    PresumedOcaml,
}

impl Format {
    /// The formats that a body can be said to have, each with its media type and the extension of its files.
    const STATED: [(Self, &str, &str); 3] = [
        (Self::Json, "application/json", "json"),
        (Self::Notation, "text/x-inhabit", "inhabit"),
        (Self::Ocaml, "text/plain", "ml"),
    ];

    pub fn with_media_type(media_type: &str) -> Option<Self> {
        Self::STATED.into_iter().find(|stated| stated.1 == media_type).map(|stated| stated.0)
    }

    pub fn with_extension(extension: &str) -> Option<Self> {
        Self::STATED.into_iter().find(|stated| stated.2 == extension).map(|stated| stated.0)
    }

    pub fn media_type(self) -> Option<&'static str> {
        Self::STATED.into_iter().find(|stated| stated.0 == self).map(|stated| stated.1)
    }

    /// The format of a body whose media type does not tell.
    pub fn of(text: &Text<'_>, bounds: Bounds<'_>) -> Self {
        if text.content.trim_start().starts_with('{') {
            Self::Json
        } else if notation::is_notation(text, bounds) {
            Self::Notation
        } else {
            Self::PresumedOcaml
        }
    }
}

pub fn read(
    text: &Text<'_>,
    format: Format,
    subject: Subject,
    options: &Options,
    bounds: Bounds<'_>,
) -> Result<Parsed<'static>, Faults> {
    let explained = |faults| mishap::explain(faults, text, format == Format::Notation);
    let (mut request, sites, source_map, set_aside) = match format {
        Format::Json => {
            let (request, set_aside) = json::read(text, subject, bounds).map_err(explained)?;
            (request, None, None, set_aside)
        }
        Format::Notation => {
            let (request, source_map) = notation::read(text, subject, bounds).map_err(|it| explained(it.into()))?;
            let vetted = vet(&request, subject, bounds.max_nesting)
                .map_err(|faults| SourceMap::locate_all(Some(&source_map), faults))?;
            let set_aside = vetted.set_aside;
            (request, None, Some(source_map), set_aside)
        }
        Format::Ocaml | Format::PresumedOcaml => {
            let (request, sites) = ocaml::read(text, subject, bounds).map_err(explained)?;
            if format == Format::PresumedOcaml && !sites.is_program {
                return Err(mishap::nothing_to_check(text).into());
            }
            (request, Some(sites), None, SetAside::default())
        }
    };
    options.apply_to(&mut request);
    Ok(Parsed { request: Cow::Owned(request), subject, sites, source_map, set_aside, length: text.content.len() })
}
