//! Checks pattern matches: whether each is exhaustive, what is missing, and which arms are dead.
//!
//! Declarations become Horn clauses, and an embedded Prolog decides whether what a match leaves over
//! has any value. Nothing is called exhaustive or dead without a proof, nor non-exhaustive without a
//! witness. At a limit the verdict is [`Verdict::Unknown`].
//!
//! Build a [`Request`] from [`Declaration`]s, [`Type`]s and [`Pattern`]s, and give it to a [`Checker`].
//!
//! ```
//! use inhabit::{Checker, Constructor, Declaration, Match, Pattern, Request, Type, Verdict};
//!
//! let light = Declaration::data("light", [Constructor::new("Red", []), Constructor::new("Green", [])]);
//! let stop = Match::new(Type::named("light", []), [Pattern::constructor("Red", [])]);
//!
//! let checker = Checker::new();
//! let response = checker.check(&Request::new([light]).with_match(stop))?;
//! let report = &response.matches()[0];
//! assert_eq!(report.verdict(), Verdict::NonExhaustive);
//! assert_eq!(report.missing_cases()[0].pattern()?, Pattern::constructor("Green", []).of_type("light"));
//!
//! let source = "type _ t = Int : int t  let f : char t option -> unit = function None -> ()";
//! assert!(checker.check_ocaml(source)?.is_ok());
//! # Ok::<(), inhabit::Problem>(())
//! ```
//!
//! A [`CallerSpan`] on a match, an arm or a pattern comes back in each [`Location`]. [`Limits`] bound the work on one
//! match, and [`Settings`] all that a checker does.
//!
//! [`Response`] and [`Problem`] serialize with serde to exactly what `POST /check` answers. Later releases add kinds
//! and fields, so match with `..` and `_`.

// Parts of the core serve only the shells. The default build has both, and so still finds what is dead.
#![cfg_attr(not(feature = "server"), allow(dead_code, unused_imports))]

// The stages, in the order of a request. Each imports only those above it.
mod stack;

mod queue;

mod syntax;

mod typing;

mod horn;

mod invariant;

mod prolog;

mod inhabitation;

mod coverage;

mod report;

mod checker;

#[cfg(feature = "server")]
mod http;

#[cfg(feature = "cli")]
mod cli;

pub use checker::{Checker, Settings};
pub use report::{
    ArmReport, ArmValues, ArmVerdict, CaseStatus, Dismissal, Explanation, GoalReport, GoalVerdict, GoalsResponse,
    HandlerReport, LimitKind, LimitReached, Lint, LintKind, MatchReport, MissingCase, Problem, ProblemItem, Response,
    SearchStep, Stats, UnusedAlternative, ValueSet, Verdict, Witness,
};
pub use syntax::{
    Arm, CallerSpan, Code, CompleteSet, Constructor, Declaration, FamilyEquation, Field, Finding, Goal, Integer,
    Limits, Literal, Location, Match, NamedPatterns, Pattern, Pointer, Range, Request, Semantics, Skipped, Span,
    TextSyntax, Type, TypeEquation, Variance,
};

/// Runs the `inhabit` command with this process's arguments. Without the `cli` feature it only says so, and fails.
#[doc(hidden)]
pub fn run_command_line() -> std::process::ExitCode {
    #[cfg(feature = "cli")]
    return cli::run();
    #[cfg(not(feature = "cli"))]
    {
        eprintln!("error: inhabit was built without the `cli` feature");
        std::process::ExitCode::from(2)
    }
}
