//! Reads OCaml source into a request.
//!
//! This is a reader and not a type checker. It follows declarations, modules and signatures in scope
//! order, and takes a scrutinee's type from annotations and from its patterns. A match whose verdict
//! would hang on anything else is skipped, with the reason.

mod catalog;
mod declarations;
mod export;
mod expressions;
mod literals;
mod matches;
mod modules;
mod patterns;
mod prelude;
mod reader;
mod scope;
mod tree;
mod type_expressions;
mod typer;

use super::{Bounds, Faults, Request, Sites, Subject, Text};

pub fn read(text: &Text<'_>, subject: Subject, bounds: Bounds<'_>) -> Result<(Request, Sites), Faults> {
    let file = tree::File::parse(text, bounds)?;
    let mut reader = reader::Reader::new(&file, bounds);
    let scope = reader.read_prelude();
    reader.read_items(file.root(), &scope, "");
    let is_definition =
        |item: tree::Node<'_>| !matches!(item.kind(), "expression_item" | "toplevel_directive" | "shebang");
    let is_program = file.root().parts().any(is_definition) || !reader.found.is_empty() || !reader.skipped.is_empty();
    let (request, sites) = reader.finish(subject)?;
    Ok((request, Sites { is_program, ..sites }))
}
