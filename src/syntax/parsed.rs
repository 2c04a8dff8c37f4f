//! What this stage hands to the next.

use std::borrow::Cow;

use super::{Request, SetAside, Sites, SourceMap, Subject, TextSyntax};

/// A request whose form is right, but for the matches that are set aside.
pub struct Parsed<'a> {
    pub request: Cow<'a, Request>,
    pub subject: Subject,
    /// For OCaml source, where the request's parts stand.
    pub sites: Option<Sites>,
    /// The same for the notation.
    pub source_map: Option<SourceMap>,
    pub set_aside: SetAside,
    /// How many bytes it was read from.
    pub length: usize,
}

impl Parsed<'_> {
    pub fn syntax(&self) -> TextSyntax {
        self.request.syntax.unwrap_or(if self.source_map.is_some() { TextSyntax::Notation } else { TextSyntax::Ml })
    }
}
