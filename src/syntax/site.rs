//! What OCaml source knows about a request beyond the model: where things stand, and how to spell them.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Location, Span};

/// The source behind a request.
#[derive(Clone, Debug, Default)]
pub struct Sites {
    /// One for each of the request's matches.
    pub matches: Vec<MatchSite>,
    /// The matches that are not in the request, in source order.
    pub skipped: Vec<Skipped>,
    /// One for each of the request's declarations.
    pub types: Vec<Span>,
    /// Whether the text has a definition or a match.
    pub is_program: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatchKind {
    Values,
    /// The arms of a `try`, or the `exception` arms of a `match`. What they leave is raised again.
    Handler,
}

/// A kind of finding that `[@warning]` can switch off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Finding {
    /// A match that is not exhaustive.
    NonExhaustive,
    /// An arm that earlier ones cover.
    Redundant,
    /// An or-alternative that no value takes.
    UnusedAlternatives,
    /// An arm that no well-typed value reaches.
    Unreachable,
}

#[derive(Clone, Debug)]
pub struct MatchSite {
    pub kind: MatchKind,
    pub span: Span,
    /// One for each of the match's arms.
    pub arms: Vec<ArmSite>,
    /// By declaration name, what must precede its constructors and fields here, such as `M.`.
    pub qualifiers: FxHashMap<String, String>,
    /// Variables of the scrutinee that inference or an enclosing match may pin down. Like `unknown`,
    /// they are no ground for a complaint: a match whose witnesses all bind one is skipped.
    pub unstated_vars: Vec<String>,
    /// Whether an enclosing pattern may have brought equations on abstract types too.
    pub is_refined: bool,
    /// Whether the tags of a polymorphic variant were inferred, so that its type may have fewer.
    pub has_inferred_tags: bool,
    /// Whether its values may hold a type that the compiler knows and the file does not state.
    pub holds_unstated: bool,
    /// Whether they may hold a type that is other than it seems, by an enclosing equation or an `open`.
    pub holds_disguised: bool,
    /// What its verdicts take for granted.
    pub assumes: Vec<String>,
    /// The findings that are switched off where it stands.
    pub silenced: Vec<Finding>,
}

#[derive(Clone, Debug)]
pub struct ArmSite {
    /// The arm's pattern.
    pub span: Span,
    /// Every alternative of every or-pattern in the arm, in the preorder of [`super::Pattern::parts`],
    /// with its text as written.
    pub alternatives: Vec<(Span, String)>,
}

/// A match in the source that could not be analysed.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Skipped {
    /// Where it stands.
    pub location: Location,
    /// What its verdict would hang on.
    pub reason: String,
}
