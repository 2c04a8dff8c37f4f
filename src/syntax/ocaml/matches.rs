//! Turns a `match`, a `function` or a refutable binding into a match of the request, or a skipped one.

use super::catalog::Ty;
use super::expressions::Known;
use super::patterns::TypedArm;
use super::reader::{Found, Reader};
use super::scope::{Block, Entry, Namespace, Scope};
use super::tree::Node;
use super::typer::{Refusal, Typer};
use crate::syntax::{Arm, ArmSite, MatchSite, Skipped};

const EXTENSION: &str = "a preprocessor extension or a binding operator decides what its patterns match";

/// A pattern, with whether it has a guard and whether it is a refutation.
type Case<'s> = (Node<'s>, bool, bool);

/// What the patterns of one arm bind, and whether they may bring type equations.
pub struct Bound<'s> {
    pub values: Vec<(&'s str, Ty<'s>)>,
    pub refines: bool,
}

impl<'s> Reader<'s> {
    /// Gives each case with the scope of its body.
    pub fn read_match(
        &mut self,
        node: Node<'s>,
        scrutinee: Known<'s>,
        scope: &Scope<'s>,
    ) -> Vec<(Node<'s>, Scope<'s>)> {
        let cases: Vec<Node<'s>> = node.parts_of_kind("match_case").collect();
        let read = |case: &Node<'s>| {
            let is_refutation = case.field("body").is_some_and(|body| body.kind() == "refutation_case");
            Some((case.field("pattern")?, case.has_token("guard"), is_refutation))
        };
        let patterns: Vec<Case<'s>> = cases.iter().filter_map(read).collect();
        let is_extended = node.has_token("%") || node.has_token("match_operator");
        let typed = if is_extended {
            self.skip(node, EXTENSION.into())
        } else {
            self.record_match(node, &patterns, scrutinee, scope, true)
        };
        let mut bound = typed.into_iter().flatten();
        let scope_of = |(case, (pattern, ..)): (Node<'s>, Case<'s>)| {
            let mut block = Block::new(scope, "", false);
            self.bind_variables(pattern, bound.next(), &mut block);
            (case, block.scope)
        };
        cases.into_iter().zip(patterns).map(scope_of).collect()
    }

    /// The pattern of a `let` or a parameter, which is a match of one arm if it can fail.
    pub fn read_binder(
        &mut self,
        pattern: Node<'s>,
        scrutinee: Known<'s>,
        scope: &Scope<'s>,
        block: &mut Block<'s>,
        extension: Option<Node<'s>>,
    ) {
        if matches!(pattern.kind(), "value_name" | "value_pattern") {
            return block.bind(Namespace::Value, pattern.text(), Entry::Value(scrutinee.ty, scrutinee.is_inferred));
        }
        let bound = match (extension, is_refutable(pattern)) {
            (Some(_), true) => self.skip(pattern, EXTENSION.into()),
            (Some(_), false) => None,
            (None, is_refutable) => {
                self.record_match(pattern, &[(pattern, false, false)], scrutinee, scope, is_refutable)
            }
        };
        self.bind_variables(pattern, bound.and_then(|mut arms| arms.pop()), block);
    }

    /// `scope` with the variables of `pattern` bound to values of unknown type.
    pub fn hide_variables(&mut self, pattern: Option<Node<'s>>, scope: &Scope<'s>) -> Scope<'s> {
        let mut block = Block::new(scope, "", false);
        pattern.into_iter().for_each(|pattern| self.bind_variables(pattern, None, &mut block));
        block.scope
    }

    /// `typed` has the types of some variables, and whether those rest on inference.
    fn bind_variables(&mut self, pattern: Node<'s>, typed: Option<(Bound<'s>, bool)>, block: &mut Block<'s>) {
        for node in pattern.descendants(holds_patterns) {
            self.work += 1;
            let (namespace, name) = match node.kind() {
                "value_name" | "value_pattern" => (Namespace::Value, node),
                "package_pattern" => (Namespace::Module, node.parts().next().unwrap_or(node)),
                "field_pattern" if node.field("pattern").is_none() => {
                    (Namespace::Value, node.parts().next().and_then(|path| path.parts().last()).unwrap_or(node))
                }
                "abstract_type" => {
                    node.parts().for_each(|name| block.bind(Namespace::Type, name.text(), Entry::Foreign));
                    continue;
                }
                _ => continue,
            };
            block.bind(namespace, name.text(), Entry::Foreign);
        }
        match typed {
            None => block.scope.is_refined |= is_refutable(pattern),
            Some((bound, is_inferred)) => {
                block.scope.is_refined |= bound.refines;
                bound
                    .values
                    .into_iter()
                    .for_each(|(name, ty)| block.bind(Namespace::Value, name, Entry::Value(ty, is_inferred)));
            }
        }
    }

    fn skip<T>(&mut self, node: Node<'s>, reason: String) -> Option<T> {
        self.skipped.push(Skipped { location: node.span().into(), reason });
        None
    }

    /// Types the cases, and gives what each binds. Only with `is_reported` do they become a match.
    fn record_match(
        &mut self,
        node: Node<'s>,
        cases: &[Case<'s>],
        scrutinee: Known<'s>,
        scope: &Scope<'s>,
        is_reported: bool,
    ) -> Option<Vec<(Bound<'s>, bool)>> {
        let mut typer = Typer::new(self, scrutinee.is_inferred || scope.is_refined);
        let root = typer.with_variables_for_unknowns(&scrutinee.ty);
        let (mut arms, mut sites, mut bound, mut refusals) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for &(pattern, guard, refutation) in cases {
            match typer.arm(pattern, &root, scope) {
                Err(refusal) => refusals.push(refusal),
                Ok(TypedArm { pattern: typed, alternatives, bound: variables }) => {
                    sites.extend(typed.is_some().then(|| ArmSite { span: pattern.span(), alternatives }));
                    arms.extend(typed.map(|pattern| Arm { pattern, guard, refutation }));
                    bound.push(variables);
                }
            }
            // Once an arm is beyond the reader, later faults may be of its own making.
            if matches!(refusals.last(), Some(Refusal::Skip(_))) || typer.reader.faults.is_full() {
                break;
            }
        }
        let finished = refusals
            .is_empty()
            .then(|| typer.finish(node, &mut bound))
            .and_then(|finished| finished.map_err(|it| refusals.push(it)).ok());
        let Some(finished) = finished else {
            for refusal in refusals.into_iter().filter(|_| is_reported) {
                match refusal {
                    Refusal::Fault(fault) => self.fault(fault),
                    Refusal::Skip(reason) => return self.skip(node, reason),
                }
            }
            return None;
        };
        if is_reported {
            let (qualifiers, has_inferred_tags) = (finished.qualifiers, finished.has_inferred_tags);
            let site = MatchSite {
                span: node.span(),
                arms: sites,
                qualifiers,
                unstated_vars: Vec::new(),
                is_refined: scope.is_refined,
                has_inferred_tags,
                kind: crate::syntax::MatchKind::Values,
                holds_unstated: false,
                assumes: Vec::new(),
                silenced: Vec::new(),
            };
            self.found.push(Found { id: scope.binding, scrutinee: root, bindings: finished.bindings, arms, site });
        }
        Some(bound.into_iter().map(|variables| (variables, finished.is_inferred || scrutinee.is_inferred)).collect())
    }
}

fn holds_patterns(node: Node<'_>) -> bool {
    node.kind().ends_with("_pattern") && node.kind() != "package_pattern"
}

/// Whether a pattern names a constructor or a constant, other than `()`.
pub fn is_refutable(pattern: Node<'_>) -> bool {
    const TESTS: [&str; 16] = [
        "constructor_path",
        "boolean",
        "empty_list",
        "list_pattern",
        "cons_pattern",
        "array_pattern",
        "iarray_pattern",
        "tag",
        "polymorphic_variant_pattern",
        "number",
        "signed_number",
        "character",
        "string",
        "quoted_string",
        "range_pattern",
        "extension",
    ];
    pattern.descendants(holds_patterns).any(|node| TESTS.contains(&node.kind()))
}
