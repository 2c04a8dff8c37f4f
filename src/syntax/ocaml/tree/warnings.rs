//! Where `[@warning]` attributes switch findings off, as ocamlc scopes them.

use std::cmp::Reverse;
use std::ops::{Range, RangeInclusive};

use super::forms::is_refutation;
use super::node::SyntaxNode;
use crate::syntax::Finding;

/// Each finding with the number, the names and the letter of its warning. `a` stands for all.
const WARNINGS: [(Finding, u32, &[&str], char); 4] = [
    (Finding::NonExhaustive, 8, &["partial-match"], 'p'),
    (Finding::Redundant, 11, &["redundant-case", "unused-match"], 'u'),
    (Finding::UnusedAlternatives, 12, &["redundant-subpat", "unused-pat"], 'u'),
    (Finding::Unreachable, 56, &["unreachable-case"], 'a'),
];

/// For each of [`WARNINGS`], whether it was switched on or off.
type Switches = [Option<bool>; 4];

pub struct Warnings {
    /// The switches in force from each offset on, in order.
    changes: Vec<(usize, Switches)>,
}

impl Warnings {
    pub fn of(root: SyntaxNode<'_>) -> Self {
        let mut regions = Vec::new();
        let mut pending = if root.text().contains("warning") { vec![(root, root)] } else { Vec::new() };
        while let Some((node, outer)) = pending.pop() {
            add_regions(node, outer, &mut regions);
            pending.extend(node.parts().map(|part| (part, node)));
        }
        // Outer ones come first. Of two attributes on one node, ocamlc applies the later one first.
        regions.reverse();
        regions.sort_by_key(|(range, _)| (range.start, Reverse(range.end)));

        let (mut changes, mut open) = (Vec::new(), Vec::<(usize, Switches)>::new());
        let in_force = |open: &[(usize, Switches)]| open.last().map_or(Switches::default(), |(_, switches)| *switches);
        for (range, own) in regions.into_iter().chain([(usize::MAX..usize::MAX, Switches::default())]) {
            while let Some((end, _)) = open.pop_if(|(end, _)| *end <= range.start) {
                changes.push((end, in_force(&open)));
            }
            let outer = in_force(&open);
            open.push((range.end, std::array::from_fn(|index| own[index].or(outer[index]))));
            changes.push((range.start, in_force(&open)));
        }
        Self { changes }
    }

    pub fn silenced_at(&self, node: SyntaxNode<'_>) -> Vec<Finding> {
        let passed = self.changes.partition_point(|(offset, _)| *offset <= node.bytes().start);
        let switches = self.changes[..passed].last().map_or(Switches::default(), |(_, switches)| *switches);
        let [partial, redundant, alternatives, unreachable] = switches.map(|switch| switch == Some(false));
        // Without warning 11 or a refutation, ocamlc does not look for dead arms at all.
        let is_unchecked = redundant && !node.parts_of_kind("match_case").any(is_refutation);
        let is_off = [partial, redundant, alternatives || is_unchecked, unreachable || is_unchecked];
        WARNINGS.iter().zip(is_off).filter(|(_, is_off)| *is_off).map(|((finding, ..), _)| *finding).collect()
    }
}

/// Adds what each attribute among the children of `parent` governs. The grammar lets `[@...]` stand
/// anywhere, like a comment, so its place in the tree does not tell.
fn add_regions(parent: SyntaxNode<'_>, outer: SyntaxNode<'_>, regions: &mut Vec<(Range<usize>, Switches)>) {
    let children: Vec<SyntaxNode<'_>> = parent.tokens().collect();
    // The last child that is no attribute or comment, and what an attribute after it governs.
    let (mut previous, mut governed) = (None, None);
    for (index, &child) in children.iter().enumerate() {
        if !child.is_extra() {
            (previous, governed) = (Some(child), None);
        }
        let Some(switches) = switches_of(child) else { continue };
        let range = match child.kind() {
            "floating_attribute" => Some(child.bytes().end..parent.bytes().end),
            "item_attribute" => Some(parent.bytes()),
            _ => governed.get_or_insert_with(|| governed_after(previous?, parent, outer, &children[index..])).clone(),
        };
        regions.extend(range.map(|range| (range, switches)));
    }
}

fn governed_after(
    previous: SyntaxNode<'_>,
    parent: SyntaxNode<'_>,
    outer: SyntaxNode<'_>,
    following: &[SyntaxNode<'_>],
) -> Option<Range<usize>> {
    let is_keyword = !previous.is_named() || previous.kind() == "attribute_id";
    let is_local_item = matches!(parent.kind(), "open_module" | "module_definition" | "exception_definition");
    match is_keyword {
        // After `let open`, `let module` or `let exception` it governs the body too.
        true if is_local_item && outer.kind() == "let_expression" => Some(outer.bytes()),
        // After `let`, `and`, `module` or `class` it governs one binding of the group.
        true => {
            let next = following.iter().find(|it| !it.is_extra() && it.kind() != "rec");
            Some(next.filter(|it| it.kind().ends_with("_binding")).unwrap_or(&parent).bytes())
        }
        false => largest_tight_tail(previous).map(SyntaxNode::bytes),
    }
}

/// The expression at the end of `node` that a following attribute belongs to.
fn largest_tight_tail(node: SyntaxNode<'_>) -> Option<SyntaxNode<'_>> {
    let spine = std::iter::successors(Some(node), |node| node.tokens().filter(|it| !it.is_extra()).last());
    spine.fold(None, |tail, node| match node.kind() {
        "application_expression"
        | "cons_expression"
        | "sign_expression"
        | "prefix_expression"
        | "assert_expression"
        | "lazy_expression"
        | "parenthesized_expression"
        | "typed_expression"
        | "list_expression"
        | "array_expression"
        | "record_expression"
        | "local_open_expression"
        | "field_get_expression"
        | "array_get_expression"
        | "string_get_expression"
        | "method_invocation"
        | "object_expression"
        | "package_expression"
        | "structure"
        | "module_application"
        | "parenthesized_module_expression"
        | "typed_module_expression" => tail.or(Some(node)),
        "infix_expression" => {
            let operator = node.field("operator").map_or("", SyntaxNode::kind);
            matches!(operator, "add_operator" | "mult_operator" | "pow_operator").then(|| tail.unwrap_or(node))
        }
        "match_expression"
        | "function_expression"
        | "fun_expression"
        | "try_expression"
        | "let_expression"
        | "if_expression"
        | "set_expression" => None,
        _ => tail,
    })
}

fn switches_of(attribute: SyntaxNode<'_>) -> Option<Switches> {
    if !attribute.kind().ends_with("attribute") {
        return None;
    }
    let child = |kind| attribute.tokens().find(|token| token.kind() == kind);
    if !matches!(child("attribute_id")?.text(), "warning" | "ocaml.warning") {
        return None;
    }
    let string = child("attribute_payload")?.parts().next()?.parts().next()?.bare();
    let text = string.text();
    parse_switches(match string.kind() {
        "string" => text.trim_matches('"'),
        "quoted_string" => text.get(text.find('|')? + 1..text.rfind('|')?)?,
        _ => return None,
    })
}

/// Reads what `ocamlc -w` takes. Like ocamlc, it ignores the whole of a text with a fault.
fn parse_switches(text: &str) -> Option<Switches> {
    let mut switches = Switches::default();
    let (sign, name) = split_sign(text);
    if let Some(index) = WARNINGS.iter().position(|(_, _, own, _)| own.contains(&name)) {
        switches[index] = Some(sign.unwrap_or(true));
        return Some(switches);
    }
    // The name of another warning would read as a run of letters.
    if name.split('-').count() > 1 && name.split('-').all(|word| word.len() > 1 && word.starts_with(char::is_lowercase))
    {
        return None;
    }
    let mut rest = text;
    while !rest.is_empty() {
        let (sign, item) = split_sign(rest);
        let first = item.chars().next()?;
        let (is_on, numbers, letter);
        if first.is_ascii_alphabetic() {
            (is_on, numbers, letter) = (sign.unwrap_or(first.is_uppercase()), None, first.to_ascii_lowercase());
            rest = &item[1..];
        } else {
            let (range, after) = split_range(item)?;
            (is_on, numbers, letter, rest) = (sign?, Some(range), ' ', after);
        }
        for (switch, (_, number, _, own)) in switches.iter_mut().zip(WARNINGS) {
            if letter == 'a' || letter == own || numbers.as_ref().is_some_and(|range| range.contains(&number)) {
                *switch = Some(is_on);
            }
        }
    }
    Some(switches)
}

/// Whether a leading sign switches on or off, and the text after it.
fn split_sign(text: &str) -> (Option<bool>, &str) {
    match text.strip_prefix(['+', '@', '-']) {
        Some(rest) => (Some(!text.starts_with('-')), rest),
        None => (None, text),
    }
}

fn split_range(text: &str) -> Option<(RangeInclusive<u32>, &str)> {
    fn split_number(text: &str) -> Option<(u32, &str)> {
        let (digits, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
        Some((digits.parse().ok()?, rest))
    }
    let (first, rest) = split_number(text)?;
    let (last, rest) = rest.strip_prefix("..").map_or(Some((first, rest)), split_number)?;
    (first <= last).then_some((first..=last, rest))
}
