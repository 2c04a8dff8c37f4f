//! Stage 1: from JSON, OCaml source or Rust values to a [`Request`] whose form is right.

mod bounds;
mod build;
mod caller_span;
mod declaration;
mod fault;
mod input;
mod integer;
mod json;
mod mishap;
mod ocaml;
mod options;
mod parsed;
mod pattern;
mod prelude;
mod request;
mod rules;
mod site;
mod text;
mod types;
mod vet;

pub use bounds::Bounds;
pub use caller_span::CallerSpan;
pub use declaration::{Constructor, Declaration, Field, Range};
pub use fault::{Code, Fault, Faults, Location, Path, Pointer, SetAside, Span, quoted, suggestion};
pub use input::{Format, read};
pub use integer::Integer;
pub use json::read_pattern;
pub use options::Options;
pub use parsed::Parsed;
pub use pattern::{NamedPatterns, Pattern, Slot};
pub use prelude::PRELUDE;
pub use request::{Arm, Goal, Limits, Match, Request, Semantics, Subject};
pub use site::{ArmSite, Finding, MatchKind, MatchSite, Sites, Skipped};
pub use text::{RAW_BYTES, Text};
pub use types::Type;
pub use vet::vet;
