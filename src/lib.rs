//! Checks pattern matches: whether each is exhaustive, what is missing, and which arms are dead.
//!
//! Declarations become Horn clauses, and an embedded Prolog decides whether what a match leaves over
//! has any value. Nothing is called exhaustive or dead without a proof, nor non-exhaustive without a
//! witness. At a limit the verdict is [`Verdict::Unknown`].
//!
//! ```
//! use inhabit::{Checker, Verdict};
//!
//! let checker = Checker::new();
//! let response = checker.check_json(
//!     r#"{ "matches": [{
//!         "scrutinee": { "kind": "named", "name": "bool" },
//!         "arms": [{ "pattern": { "kind": "constructor", "name": "true" } }]
//!     }] }"#,
//! )?;
//! assert_eq!(response.matches()[0].verdict(), Verdict::NonExhaustive);
//! assert!(response.matches()[0].missing().eq(["false"]));
//!
//! let source = "type _ t = Int : int t  let f : char t option -> unit = function None -> ()";
//! assert!(checker.check_ocaml(source)?.is_ok());
//! # Ok::<(), inhabit::Problem>(())
//! ```
//!
//! [`Response`] and [`Problem`] serialize with serde to exactly what `POST /check` answers, which has
//! more than their methods show.

// The stages, in the order of a request. Each imports only those above it.
mod stack;

mod syntax;

mod typing;

mod horn;

mod prolog;

mod inhabitation;

mod coverage;

mod report;

mod checker;

mod http;

mod cli;

pub use checker::Checker;
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use report::{ArmReport, ArmVerdict, MatchReport, Problem, Response, Verdict};
