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
//!   type [`Fresh`](types::Standing::Fresh), and takes the mark away as soon as OCaml could learn
//!   anything of it that the reader does not.
//! - It is qualified by a module that the file shows whole, and that has only one of the name.
//!
//! Any other choice is an assumption, which follows the types that were drawn from it.
//! A form of type that is not modelled is `Unknown`, never a simpler type. A file is refused only for a
//! clash among things that are proved.
//!
//! From the bottom up, each part uses only those before it:
//!
//! - [`tree`] parses. [`meter`] counts the work, at the prices in [`cost`].
//! - [`types`] and [`scopes`] hold what is known, and [`reading`] is what the later parts share of that.
//! - [`declare`] reads types, [`values`] looks values up, and [`resolve`] reads patterns.
//! - [`matches`](mod@matches) collects the matches that [`walk`] meets, and [`export`] writes the request.

mod cost;
mod declare;
mod export;
mod matches;
mod meter;
mod read;
mod reading;
mod resolve;
mod scopes;
mod tree;
mod types;
mod values;
mod walk;

pub use read::read;
