//! Reads OCaml source into a request.
//!
//! This is a reader and not a type checker. It follows declarations, modules and signatures in scope
//! order, and keeps one rule: a verdict is proved from what the file states, or lists what it assumes,
//! or the match is skipped.
//!
//! OCaml picks a constructor by the type that it expects, even one that is not in scope. So a name
//! proves something in three cases only:
//!
//! - The type at its place is known. In a valid program the name then belongs to that type.
//! - OCaml surely expects no type there, and so takes the latest of the name. The reader marks such a
//!   type [`Fresh`](catalog::Standing::Fresh), and takes the mark away as soon as OCaml could learn
//!   anything of it that the reader does not.
//! - It is qualified by a module that the file shows whole, and that has only one of the name.
//!
//! Any other choice is an [assumption](assumptions), which follows the types that were drawn from it.
//! A form of type that is not modelled is `Unknown`, never a simpler type. A file is refused only for a
//! clash among things that are proved.

mod assumptions;
mod catalog;
mod constructors;
mod declarations;
mod export;
mod expressions;
mod functions;
mod guards;
mod literals;
mod matches;
mod members;
mod modules;
mod operands;
mod patterns;
mod prelude;
mod reach;
mod reader;
mod scope;
mod tags;
mod tree;
mod type_expressions;
mod typer;
mod warnings;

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
