//! Stage 1: from the bytes of a body, JSON or OCaml source, to a [`Request`].

mod fault;
mod input;
mod integer;
mod json;
mod mishap;
mod ocaml;
mod pattern;
mod prelude;
mod request;
mod site;
mod text;
mod types;

pub use fault::{Code, Fault, Faults, Location, Path, Span, quoted, suggestion};
pub use input::{Bounds, Format, Options, Parsed, read};
pub use integer::Integer;
pub use pattern::{NamedPatterns, Pattern, Slot};
pub use prelude::PRELUDE;
pub use request::{Arm, Constructor, Declaration, Field, Goal, Limits, Match, Range, Request, Semantics, Subject};
pub use site::{ArmSite, Finding, MatchKind, MatchSite, Sites, Skipped};
pub use text::{RAW_BYTES, Text};
pub use types::Type;
