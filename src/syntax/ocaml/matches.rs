//! Turns a `match`, a `function`, a handler or a refutable binding into a match of the request, or a
//! skipped one.

use super::catalog::{Con, Ty};
use super::expressions::is_rewritten;
use super::patterns::{Side, TypedArm};
use super::reader::{Found, Reader};
use super::scope::{Block, BlockKind, Entry, Known, Namespace, Scope, value_name};
use super::tree::Node;
use super::typer::{Bound, Finished, Refusal, Typer};
use crate::syntax::{Arm, ArmSite, MatchKind, MatchSite, Skipped, quoted};

const EXTENSION: &str = "a preprocessor extension or a binding operator decides what its patterns match";

#[derive(Clone, Copy)]
struct Case<'s> {
    pattern: Node<'s>,
    guard: Option<Node<'s>>,
    is_refutation: bool,
}

/// Arms to type against one scrutinee.
struct Matching<'a, 's> {
    node: Node<'s>,
    cases: &'a [Case<'s>],
    kind: MatchKind,
    side: Side,
    /// Without this it is typed only for what it binds.
    is_reported: bool,
}

impl<'s> Reader<'s> {
    /// Gives each case with the scope of its body.
    pub fn read_match(
        &mut self,
        node: Node<'s>,
        scrutinee: Known<'s>,
        scope: &Scope<'s>,
    ) -> Vec<(Node<'s>, Scope<'s>)> {
        let (nodes, cases) = cases_of(node);
        if is_rewritten(node) {
            self.settle(&scrutinee.ty);
            self.skip(node, EXTENSION.into());
            return self.scopes(nodes, &cases, Vec::new(), scope);
        }
        let matching = Matching { node, cases: &cases, kind: MatchKind::Values, side: Side::Plain, is_reported: true };
        let mut bound = self.record_match(&matching, scrutinee, scope);
        for (index, caught) in self.read_handler(node, &cases, Side::Exceptions, scope).into_iter().enumerate() {
            if Side::Plain.ignores(cases[index].pattern) {
                bound[index] = caught;
            }
        }
        self.scopes(nodes, &cases, bound, scope)
    }

    /// The same for the arms of a `try`.
    pub fn read_try(&mut self, node: Node<'s>, scope: &Scope<'s>) -> Vec<(Node<'s>, Scope<'s>)> {
        let (nodes, cases) = cases_of(node);
        let bound = if is_rewritten(node) { Vec::new() } else { self.read_handler(node, &cases, Side::Plain, scope) };
        self.scopes(nodes, &cases, bound, scope)
    }

    fn read_handler(
        &mut self,
        node: Node<'s>,
        cases: &[Case<'s>],
        side: Side,
        scope: &Scope<'s>,
    ) -> Vec<Option<Bound<'s>>> {
        let patterns: Vec<Node<'s>> = cases.iter().map(|case| case.pattern).filter(|&it| !side.ignores(it)).collect();
        let (Some(first), Some(exn)) = (patterns.first(), self.catalog.predefined("exn")) else { return Vec::new() };
        // One plain arm has nothing before it that could make it dead.
        let is_reported = patterns.len() > 1 || first.descendants(holds_patterns).any(|it| it.kind() == "or_pattern");
        let matching = Matching { node, cases, kind: MatchKind::Handler, side, is_reported };
        self.record_match(&matching, Known::proved(Ty::app(Con::Named(exn), [])), scope)
    }

    fn scopes(
        &mut self,
        nodes: Vec<Node<'s>>,
        cases: &[Case<'s>],
        bound: Vec<Option<Bound<'s>>>,
        scope: &Scope<'s>,
    ) -> Vec<(Node<'s>, Scope<'s>)> {
        let mut bound = bound.into_iter();
        let scope_of = |case: &Case<'s>| {
            let mut block = Block::new(scope, "", BlockKind::Local);
            self.bind_variables(case.pattern, bound.next().flatten(), &mut block);
            block.scope
        };
        nodes.into_iter().zip(cases.iter().map(scope_of)).collect()
    }

    /// The pattern of a `let` or a parameter, which is a match of one arm if it tests anything.
    pub fn read_binder(
        &mut self,
        pattern: Node<'s>,
        scrutinee: Known<'s>,
        scope: &Scope<'s>,
        block: &mut Block<'s>,
        is_extension: bool,
    ) {
        match pattern.kind() {
            "value_name" | "value_pattern" => {
                return block.bind(Namespace::Value, pattern.text(), Entry::Value(scrutinee));
            }
            "parenthesized_operator" => {
                self.settle(&scrutinee.ty);
                return block.bind(Namespace::Value, value_name(pattern.text()), Entry::Value(scrutinee));
            }
            _ => {}
        }
        let is_reported = self.tests_anything(pattern);
        if is_extension && is_reported {
            self.skip(pattern, EXTENSION.into());
        }
        let cases = &[Case { pattern, guard: None, is_refutation: false }];
        let matching = Matching { node: pattern, cases, kind: MatchKind::Values, side: Side::Plain, is_reported };
        let bound = if is_extension { None } else { self.record_match(&matching, scrutinee, scope).pop().flatten() };
        self.bind_variables(pattern, bound, block);
    }

    /// `scope` with the variables of `pattern` bound to values of unknown type.
    pub fn hide_variables(&mut self, pattern: Option<Node<'s>>, scope: &Scope<'s>) -> Scope<'s> {
        let mut block = Block::new(scope, "", BlockKind::Local);
        pattern.into_iter().for_each(|pattern| self.bind_variables(pattern, None, &mut block));
        block.scope
    }

    fn bind_variables(&mut self, pattern: Node<'s>, typed: Option<Bound<'s>>, block: &mut Block<'s>) {
        for node in pattern.descendants(holds_patterns) {
            self.work += 1;
            let (namespace, name) = match node.kind() {
                "value_name" | "value_pattern" | "parenthesized_operator" | "label_name" => (Namespace::Value, node),
                "package_pattern" => (Namespace::Module, node.parts_of_kind("module_name").next().unwrap_or(node)),
                "field_pattern" if node.field("pattern").is_none() => {
                    (Namespace::Value, node.parts().next().and_then(|path| path.parts().last()).unwrap_or(node))
                }
                "abstract_type" => {
                    node.parts().for_each(|name| block.bind(Namespace::Type, name.text(), Entry::Foreign));
                    continue;
                }
                _ => continue,
            };
            block.bind(namespace, value_name(name.text()), Entry::Foreign);
        }
        let Some(bound) = typed else {
            block.scope.is_refined |= self.tests_anything(pattern);
            return;
        };
        if bound.refines {
            (block.scope.is_refined, block.scope.equations) = (true, bound.equations);
        }
        for (name, known) in bound.values {
            if block.kind != BlockKind::Local {
                self.settle(&known.ty);
            }
            block.bind(Namespace::Value, name, Entry::Value(known));
        }
    }

    fn skip(&mut self, node: Node<'s>, reason: String) {
        self.skipped.push(Skipped { location: node.span().into(), reason });
    }

    /// Types the cases, and gives what each binds, if that is known.
    fn record_match(
        &mut self,
        matching: &Matching<'_, 's>,
        scrutinee: Known<'s>,
        scope: &Scope<'s>,
    ) -> Vec<Option<Bound<'s>>> {
        let &Matching { node, cases, kind, side, is_reported } = matching;
        let mut typer = Typer::new(self, node.span(), kind, &scrutinee, scope);
        let (mut arms, mut sites, mut bound, mut refusals) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for case in cases {
            match (!side.ignores(case.pattern)).then(|| typer.arm(case.pattern, side, scope)) {
                None => bound.push(None),
                Some(Err(refusal)) => refusals.push(refusal),
                Some(Ok(TypedArm { pattern, alternatives, bound: variables })) => {
                    sites.push(ArmSite { span: case.pattern.span(), alternatives });
                    arms.push(Arm { pattern, guard: case.guard.is_some(), refutation: case.is_refutation });
                    bound.push(Some(variables));
                }
            }
            // Once an arm is beyond the reader, later faults may be of its own making.
            if matches!(refusals.last(), Some(Refusal::Skip(_))) || refusals.len() > MAX_FAULTS {
                break;
            }
        }
        let finished =
            if refusals.is_empty() { typer.finish(&mut bound).map_err(|it| vec![it]) } else { Err(refusals) };
        match finished {
            Ok(finished) if is_reported => self.report(matching, finished, (arms, sites), scope),
            Ok(_) => {}
            Err(refusals) => {
                self.settle(&scrutinee.ty);
                if is_reported {
                    self.refuse(node, refusals);
                }
                return cases.iter().map(|_| None).collect();
            }
        }
        bound
    }

    fn refuse(&mut self, node: Node<'s>, refusals: Vec<Refusal>) {
        for refusal in refusals {
            match refusal {
                Refusal::Fault(fault) => self.fault(fault),
                Refusal::Skip(reason) => self.skip(node, reason),
            }
        }
    }

    fn report(
        &mut self,
        &Matching { node, cases, kind, .. }: &Matching<'_, 's>,
        finished: Finished<'s>,
        (arms, sites): (Vec<Arm>, Vec<ArmSite>),
        scope: &Scope<'s>,
    ) {
        let mut assumes = finished.assumes.texts(node.span());
        // No test follows the last arm's guard.
        if let Some(field) = finished.mutable_test
            && (finished.forces || cases.iter().rev().skip(1).any(|case| self.guard_may_write(case, scope)))
        {
            let place = field.map_or("an array".into(), |name| format!("the mutable field {}", quoted(name)));
            assumes.push(format!("no guard or `lazy` pattern changes {place} while it is matched"));
        }
        self.charge_text(assumes.iter().map(String::len).sum::<usize>() + scope.binding.map_or(0, str::len));
        let site = MatchSite {
            kind,
            span: node.span(),
            arms: sites,
            qualifiers: finished.qualifiers,
            unstated_vars: Vec::new(),
            is_refined: scope.is_refined,
            has_inferred_tags: finished.has_inferred_tags,
            holds_unstated: finished.holds_unstated,
            holds_disguised: scope.is_refined && finished.holds_unstated,
            assumes,
            silenced: self.warnings.silenced_at(node, cases.iter().any(|case| case.is_refutation)),
        };
        self.found.push(Found { id: scope.binding, scrutinee: finished.root, bindings: finished.bindings, arms, site });
    }

    fn guard_may_write(&mut self, case: &Case<'s>, scope: &Scope<'s>) -> bool {
        case.guard.is_some_and(|guard| {
            let scope = self.hide_variables(Some(case.pattern), scope);
            self.may_write(guard, &scope)
        })
    }

    /// Whether a pattern has an alternative, or names a constructor or a constant other than the standard `()`.
    pub fn tests_anything(&mut self, pattern: Node<'s>) -> bool {
        let is_test = |kind: &str| TESTS.contains(&kind) || (kind == "unit" && self.redefines_unit);
        pattern.descendants(holds_patterns).inspect(|_| self.work += 1).any(|node| is_test(node.kind()))
    }
}

/// How many ill-typed arms of one match are reported.
const MAX_FAULTS: usize = 100;

const TESTS: [&str; 17] = [
    "constructor_path",
    "boolean",
    "empty_list",
    "list_pattern",
    "cons_pattern",
    "array_pattern",
    "iarray_pattern",
    "or_pattern",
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

fn cases_of(node: Node<'_>) -> (Vec<Node<'_>>, Vec<Case<'_>>) {
    let cases = node.parts_of_kind("match_case").filter_map(|case| {
        let is_refutation = case.field("body").is_some_and(|body| body.kind() == "refutation_case");
        Some((case, Case { pattern: case.field("pattern")?, guard: case.parts_of_kind("guard").next(), is_refutation }))
    });
    cases.unzip()
}

fn holds_patterns(node: Node<'_>) -> bool {
    node.kind().ends_with("_pattern") && node.kind() != "package_pattern"
}
