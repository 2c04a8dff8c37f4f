//! Turns a `match`, a `function`, a handler or a refutable binding into a match of the request, or a
//! skipped one.

use super::bind::bind_variables;
use super::written::{ScopedArm, WrittenArm, with_scopes};
use crate::syntax::ocaml::reading::Reading;
use crate::syntax::ocaml::resolve::{
    ArmBindings, MutablePlace, Refusal, ResolvedArm, ResolvedMatch, Resolver, ScrutineeType, Side,
};
use crate::syntax::ocaml::scopes::{Block, Entry, Known, Namespace, Scope};
use crate::syntax::ocaml::tree::{SyntaxNode, Warnings, holds_patterns, is_rewritten, value_name};
use crate::syntax::ocaml::types::{Con, Ty};
use crate::syntax::ocaml::values::tests_anything;
use crate::syntax::{Arm, ArmSite, MatchKind, MatchSite, Skipped, quoted};

const EXTENSION: &str = "a preprocessor extension or a binding operator decides what its patterns match";

/// How many ill-typed arms of one match are reported.
const MAX_FAULTS: usize = 100;

/// A match that will be in the request.
pub struct FoundMatch<'s> {
    pub id: Option<&'s str>,
    pub scrutinee: ScrutineeType<'s>,
    pub arms: Vec<Arm>,
    pub site: MatchSite,
}

/// Who decides what the pattern of a `let` or a parameter matches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BinderKind {
    Plain,
    /// A preprocessor, as in `let%ext`.
    Extension,
}

/// Why arms are resolved.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    /// They become a match of the request, or a skipped one.
    Verdict,
    /// There is nothing to say of them, but they bind variables.
    Bindings,
}

/// Arms to resolve against one scrutinee.
struct Matching<'a, 's> {
    node: SyntaxNode<'s>,
    cases: &'a [WrittenArm<'s>],
    kind: MatchKind,
    side: Side,
    purpose: Purpose,
}

/// Collects the matches of a file.
pub struct MatchReader<'s> {
    found: Vec<FoundMatch<'s>>,
    skipped: Vec<Skipped>,
    warnings: Warnings,
}

impl<'s> MatchReader<'s> {
    pub fn new(warnings: Warnings) -> Self {
        Self { found: Vec::new(), skipped: Vec::new(), warnings }
    }

    /// The matches for the request, in source order, and those that were skipped.
    pub fn finish(mut self) -> (Vec<FoundMatch<'s>>, Vec<Skipped>) {
        self.found.sort_by_key(|found| found.site.span);
        (self.found, self.skipped)
    }

    /// Gives each case with the scope of its body.
    pub fn read_match(
        &mut self,
        reading: &mut Reading<'s>,
        node: SyntaxNode<'s>,
        scrutinee: Known<'s>,
        scope: &Scope<'s>,
    ) -> Vec<ScopedArm<'s>> {
        let cases = WrittenArm::all_of(node);
        if is_rewritten(node) {
            reading.catalog.variables.settle(&scrutinee.ty);
            self.skip(node, EXTENSION.into());
            return with_scopes(reading, cases, Vec::new(), scope);
        }
        let matching =
            Matching { node, cases: &cases, kind: MatchKind::Values, side: Side::Plain, purpose: Purpose::Verdict };
        let mut bound = self.record_match(reading, &matching, scrutinee, scope);
        let caught = self.read_handler(reading, node, &cases, Side::Exceptions, scope);
        for (index, caught) in caught.into_iter().enumerate() {
            if Side::Plain.ignores(cases[index].pattern) {
                bound[index] = caught;
            }
        }
        with_scopes(reading, cases, bound, scope)
    }

    /// The same for the arms of a `try`.
    pub fn read_try(
        &mut self,
        reading: &mut Reading<'s>,
        node: SyntaxNode<'s>,
        scope: &Scope<'s>,
    ) -> Vec<ScopedArm<'s>> {
        let cases = WrittenArm::all_of(node);
        let bound =
            if is_rewritten(node) { Vec::new() } else { self.read_handler(reading, node, &cases, Side::Plain, scope) };
        with_scopes(reading, cases, bound, scope)
    }

    fn read_handler(
        &mut self,
        reading: &mut Reading<'s>,
        node: SyntaxNode<'s>,
        cases: &[WrittenArm<'s>],
        side: Side,
        scope: &Scope<'s>,
    ) -> Vec<Option<ArmBindings<'s>>> {
        let patterns: Vec<SyntaxNode<'s>> =
            cases.iter().map(|case| case.pattern).filter(|&it| !side.ignores(it)).collect();
        let (Some(first), Some(exn)) = (patterns.first(), reading.catalog.predefined("exn")) else { return Vec::new() };
        // One plain arm has nothing before it that could make it dead.
        let has_choice = patterns.len() > 1 || first.descendants(holds_patterns).any(|it| it.kind() == "or_pattern");
        let purpose = if has_choice { Purpose::Verdict } else { Purpose::Bindings };
        let matching = Matching { node, cases, kind: MatchKind::Handler, side, purpose };
        self.record_match(reading, &matching, Known::proved(Ty::app(Con::Named(exn), [])), scope)
    }

    /// The pattern of a `let` or a parameter, which is a match of one arm if it tests anything.
    pub fn read_binder(
        &mut self,
        reading: &mut Reading<'s>,
        pattern: SyntaxNode<'s>,
        scrutinee: Known<'s>,
        scope: &Scope<'s>,
        block: &mut Block<'s>,
        binder: BinderKind,
    ) {
        match pattern.kind() {
            "value_name" | "value_pattern" => {
                return block.bind(Namespace::Value, pattern.text(), Entry::Value(scrutinee));
            }
            "parenthesized_operator" => {
                reading.catalog.variables.settle(&scrutinee.ty);
                return block.bind(Namespace::Value, value_name(pattern.text()), Entry::Value(scrutinee));
            }
            _ => {}
        }
        let is_extension = binder == BinderKind::Extension;
        let purpose = if tests_anything(reading, pattern) { Purpose::Verdict } else { Purpose::Bindings };
        if is_extension && purpose == Purpose::Verdict {
            self.skip(pattern, EXTENSION.into());
        }
        let cases = &[WrittenArm::of_binder(pattern)];
        let matching = Matching { node: pattern, cases, kind: MatchKind::Values, side: Side::Plain, purpose };
        let bound =
            if is_extension { None } else { self.record_match(reading, &matching, scrutinee, scope).pop().flatten() };
        bind_variables(reading, pattern, bound, block);
    }

    fn skip(&mut self, node: SyntaxNode<'s>, reason: String) {
        self.skipped.push(Skipped { location: node.span().into(), reason });
    }

    /// Resolves the cases, and gives what each binds, if that is known.
    fn record_match(
        &mut self,
        reading: &mut Reading<'s>,
        matching: &Matching<'_, 's>,
        scrutinee: Known<'s>,
        scope: &Scope<'s>,
    ) -> Vec<Option<ArmBindings<'s>>> {
        let &Matching { node, cases, kind, side, purpose } = matching;
        let mut resolver = Resolver::new(reading, node.span(), kind, &scrutinee, scope);
        let (mut arms, mut sites) = (Vec::new(), Vec::new());
        let mut bound = Vec::new();
        let mut refusals = Vec::new();
        for case in cases {
            match (!side.ignores(case.pattern)).then(|| resolver.arm(case.pattern, side, scope)) {
                None => bound.push(None),
                Some(Err(refusal)) => refusals.push(refusal),
                Some(Ok(ResolvedArm { pattern, alternatives, bound: variables })) => {
                    sites.push(ArmSite { span: case.pattern.span(), alternatives });
                    arms.push(Arm { pattern, guard: case.guard.is_some(), refutation: case.is_refutation, span: None });
                    bound.push(Some(variables));
                }
            }
            // Once an arm is beyond the reader, later faults may be of its own making.
            if matches!(refusals.last(), Some(Refusal::Skip(_))) || refusals.len() > MAX_FAULTS {
                break;
            }
        }
        let resolved =
            if refusals.is_empty() { resolver.finish(&mut bound).map_err(|it| vec![it]) } else { Err(refusals) };
        match resolved {
            Ok(resolved) if purpose == Purpose::Verdict => {
                self.report(reading, matching, resolved, (arms, sites), scope)
            }
            Ok(_) => {}
            Err(refusals) => {
                reading.catalog.variables.settle(&scrutinee.ty);
                if purpose == Purpose::Verdict {
                    self.refuse(reading, node, refusals);
                }
                return cases.iter().map(|_| None).collect();
            }
        }
        bound
    }

    fn refuse(&mut self, reading: &mut Reading<'s>, node: SyntaxNode<'s>, refusals: Vec<Refusal>) {
        for refusal in refusals {
            match refusal {
                Refusal::Fault(fault) => reading.fault(fault),
                Refusal::Skip(reason) => self.skip(node, reason),
            }
        }
    }

    fn report(
        &mut self,
        reading: &mut Reading<'s>,
        &Matching { node, cases, kind, .. }: &Matching<'_, 's>,
        resolved: ResolvedMatch<'s>,
        (arms, sites): (Vec<Arm>, Vec<ArmSite>),
        scope: &Scope<'s>,
    ) {
        let mut assumes = resolved.assumes.texts(node.span());
        // No test follows the last arm's guard.
        if let Some(place) = resolved.mutable_test
            && (resolved.forces || cases.iter().rev().skip(1).any(|case| case.guard_may_write(reading, scope)))
        {
            let place = match place {
                MutablePlace::ArrayItem => "an array".into(),
                MutablePlace::Field(name) => format!("the mutable field {}", quoted(name)),
            };
            assumes.push(format!("no guard or `lazy` pattern changes {place} while it is matched"));
        }
        reading.meter.charge_text(assumes.iter().map(String::len).sum::<usize>() + scope.binding.map_or(0, str::len));
        let site = MatchSite {
            kind,
            span: node.span(),
            arms: sites,
            qualifiers: resolved.qualifiers,
            unstated_vars: Vec::new(),
            is_refined: scope.is_refined,
            has_inferred_tags: resolved.has_inferred_tags,
            holds_unstated: resolved.holds_unstated,
            holds_disguised: scope.is_refined && resolved.holds_unstated,
            assumes,
            silenced: self.warnings.silenced_at(node),
        };
        self.found.push(FoundMatch { id: scope.binding, scrutinee: resolved.scrutinee, arms, site });
    }
}
