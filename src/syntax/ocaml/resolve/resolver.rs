//! The state of resolving one match, and its conclusion.

use rustc_hash::FxHashMap;

use super::indices::assume_wide_index;
use super::members::NameChoices;
use super::refusal::Resolution;
use super::scrutinee::{ArmBindings, Scrutinee, ScrutineeType};
use crate::syntax::ocaml::reading::Reading;
use crate::syntax::ocaml::scopes::{Assumptions, Known, Scope};
use crate::syntax::ocaml::types::Ty;
use crate::syntax::{MatchKind, Span};

/// A place that a pattern tests and that can be written.
#[derive(Clone, Copy)]
pub enum MutablePlace<'s> {
    Field(&'s str),
    ArrayItem,
}

pub struct ResolvedMatch<'s> {
    pub scrutinee: ScrutineeType<'s>,
    pub qualifiers: FxHashMap<String, String>,
    pub assumes: Assumptions,
    pub has_inferred_tags: bool,
    pub holds_unstated: bool,
    pub mutable_test: Option<MutablePlace<'s>>,
    /// Whether it has a `lazy` pattern.
    pub forces: bool,
}

/// What the patterns so far hold.
#[derive(Default)]
pub(super) struct Seen<'s> {
    /// The variables of this arm.
    pub values: Vec<(&'s str, Known<'s>)>,
    /// The alternatives of this arm's or-patterns.
    pub alternatives: Vec<(Span, String)>,
    /// The types at which a wildcard stands.
    pub wildcards: Vec<Ty<'s>>,
    /// The types of values that `as` names, whose uses the reader does not follow.
    pub aliased: Vec<Ty<'s>>,
    pub mutable_test: Option<MutablePlace<'s>>,
    pub forces: bool,
}

/// Goes down the patterns of one match. Patterns and constructors hold each other, so both files add to it.
pub struct Resolver<'r, 's> {
    pub(super) scrutinee: Scrutinee<'r, 's>,
    pub(super) names: NameChoices<'s>,
    pub(super) seen: Seen<'s>,
    kind: MatchKind,
    /// The scope around the match.
    outer: &'r Scope<'s>,
}

impl<'r, 's> Resolver<'r, 's> {
    pub fn new(
        reading: &'r mut Reading<'s>,
        span: Span,
        kind: MatchKind,
        known: &Known<'s>,
        outer: &'r Scope<'s>,
    ) -> Self {
        let mut scrutinee = Scrutinee::new(reading, span, known, outer);
        // Most exceptions are from other files, where the reader cannot see their types.
        if kind == MatchKind::Handler {
            scrutinee.guess();
        }
        Self { scrutinee, names: NameChoices::default(), seen: Seen::default(), kind, outer }
    }

    /// Whether a path in `scope` may be taken for an exception from another file, the same one in every arm.
    pub(super) fn admits_foreign_exceptions(&self, scope: &Scope<'s>) -> bool {
        self.kind == MatchKind::Handler && scope.has_same_opens(self.outer)
    }

    /// Settles what needed all arms, and completes the types of what they bind.
    pub fn finish(self, bound: &mut [Option<ArmBindings<'s>>]) -> Resolution<ResolvedMatch<'s>> {
        let Self { mut scrutinee, names, seen, .. } = self;
        names.refuse_rivals(scrutinee.catalog())?;
        let holds_unstated = scrutinee.holds_unstated();
        let is_proved = scrutinee.is_proved();
        scrutinee.end_arms();
        bound.iter_mut().flatten().for_each(|arm| scrutinee.complete(arm));

        // These assumptions bear on the verdict alone, and not on the types of the variables.
        names.assume_distinct_extensions(&mut scrutinee);
        assume_wide_index(&mut scrutinee, &seen.wildcards);
        let has_inferred_tags = scrutinee.define_variants(&seen.wildcards);

        if is_proved {
            seen.aliased.iter().for_each(|ty| scrutinee.settle(ty));
        } else {
            scrutinee.settle_whole();
        }
        let (scrutinee, assumes) = scrutinee.finish();
        Ok(ResolvedMatch {
            scrutinee,
            qualifiers: names.into_qualifiers(),
            assumes,
            has_inferred_tags,
            holds_unstated,
            mutable_test: seen.mutable_test,
            forces: seen.forces,
        })
    }
}
