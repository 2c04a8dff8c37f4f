//! One reading, from the text to the request.

use super::export::export;
use super::matches::MatchReader;
use super::meter::Meter;
use super::reading::Reading;
use super::scopes::Speller;
use super::tree::{SyntaxNode, Warnings, parse};
use super::walk::{Walker, read_prelude};
use crate::syntax::{Bounds, Faults, Request, Sites, Subject, Text};

pub fn read(text: &Text<'_>, subject: Subject, bounds: Bounds<'_>) -> Result<(Request, Sites), Faults> {
    let tree = parse(text, bounds)?;
    let meter = Meter::new(bounds);
    let mut reading = Reading::new(&meter, Speller::new(bounds.max_source_steps));
    let mut matches = MatchReader::new(Warnings::of(tree.root()));

    read_prelude(&mut reading, &mut matches, &text.content);
    let scope = reading.prelude.clone();
    Walker::new(&mut reading, &mut matches).read_items(tree.root(), &scope, "");

    let (found, skipped) = matches.finish();
    let is_program = tree.root().parts().any(is_definition) || !found.is_empty() || !skipped.is_empty();
    let (request, sites) = export(&mut reading.catalog, &meter, found, subject);
    let skipped = if subject == Subject::Matches { skipped } else { Vec::new() };
    reading.finish((request, Sites { skipped, is_program, ..sites }))
}

fn is_definition(item: SyntaxNode<'_>) -> bool {
    !matches!(item.kind(), "expression_item" | "toplevel_directive" | "shebang")
}
