//! Patterns, from the syntax tree to the model.

use super::position::{At, Side};
use super::refusal::{Refusal, Resolution, skip};
use super::resolver::{MutablePlace, Resolver};
use super::scrutinee::ArmBindings;
use crate::syntax::ocaml::declare::read_type;
use crate::syntax::ocaml::scopes::{Known, Scope};
use crate::syntax::ocaml::tree::{SyntaxNode, read_constant};
use crate::syntax::ocaml::types::{Con, Ty, TypeBody};
use crate::syntax::{Pattern, Span, quoted};

/// How much of an or-alternative's text is kept for a report.
const SHOWN_CHARS: usize = 200;

pub struct ResolvedArm<'s> {
    pub pattern: Pattern,
    pub alternatives: Vec<(Span, String)>,
    pub bound: ArmBindings<'s>,
}

impl<'s> Resolver<'_, 's> {
    pub fn arm(&mut self, node: SyntaxNode<'s>, side: Side, scope: &Scope<'s>) -> Resolution<ResolvedArm<'s>> {
        self.scrutinee.start_arm();
        let pattern = self.pattern(node, At { ty: &self.scrutinee.root().clone(), scope, depth: 0, side });
        let alternatives = std::mem::take(&mut self.seen.alternatives);
        let values = std::mem::take(&mut self.seen.values);
        let bound = ArmBindings { values, refinement: self.scrutinee.refinement().clone() };
        Ok(ResolvedArm { pattern: pattern?, alternatives, bound })
    }

    pub(super) fn enter(&self, node: SyntaxNode<'s>, depth: usize) -> Resolution<()> {
        let meter = self.scrutinee.meter();
        if depth >= meter.max_nesting() {
            meter.stop_too_deep(node.span());
        }
        if meter.may_go_on() { Ok(()) } else { skip("a limit was reached") }
    }

    pub(super) fn pattern(&mut self, node: SyntaxNode<'s>, at: At<'_, 's>) -> Resolution<Pattern> {
        let node = node.bare();
        self.enter(node, at.depth)?;
        let inner = node.field("pattern");
        match (node.kind(), inner) {
            ("value_pattern" | "value_name", _) => Ok(self.variable(node.text(), at.ty)),
            ("any_pattern", _) => Ok(self.wildcard(at.ty)),
            ("package_pattern" | "parenthesized_operator", _) => Ok(self.untracked(at.ty)),
            // OCaml gives the name a type of its own, which may be more general.
            ("alias_pattern", Some(inner)) => {
                self.seen.aliased.push(at.ty.clone());
                self.pattern(inner, at.below(at.ty))
            }
            ("exception_pattern", Some(inner)) if at.side == Side::Exceptions => {
                self.pattern(inner, At { side: Side::Plain, ..at.below(at.ty) })
            }
            ("typed_pattern", Some(inner)) => self.annotated(inner, node.field("type"), at),
            ("local_open_pattern", Some(inner)) => {
                let mut scope = at.scope.clone();
                node.parts().take(1).for_each(|path| scope.open(scope.module_at(path)));
                self.pattern(inner, At { scope: &scope, ..at.below(at.ty) })
            }
            ("or_pattern", _) => self.alternatives_of(node, at),
            ("tuple_pattern", _) if !node.has_token("labeled_tuple_element_pattern") && !node.has_token("..") => {
                let types = self.scrutinee.expect(at.ty, Con::Tuple, node.parts().count(), node)?;
                Ok(Pattern::tuple(self.each(node.parts(), types.iter(), at)?))
            }
            ("array_pattern", _) => {
                let item = self.scrutinee.expect(at.ty, Con::Array, 1, node)?;
                let items = self.each(node.parts(), item.iter().cycle(), at)?;
                if items.iter().any(|item| *item != Pattern::ANY) {
                    self.seen.mutable_test.get_or_insert(MutablePlace::ArrayItem);
                }
                Ok(Pattern::array(items))
            }
            ("record_pattern", _) => self.record(node, at),
            ("constructor_path" | "boolean" | "unit" | "empty_list", _) => self.constructor(node, node, None, at),
            ("constructor_pattern", _) => self.constructor(node, node.parts().next().unwrap_or(node), inner, at),
            ("cons_pattern" | "list_pattern", _) => self.list(node, at),
            ("tag" | "tag_pattern", _) => self.tag(node, inner, at),
            ("polymorphic_variant_pattern", _) => self.all_tags(node, at),
            ("lazy_pattern", Some(inner)) => self.lazy(node, inner, at),
            ("number" | "signed_number" | "character" | "string" | "quoted_string" | "range_pattern", _) => {
                self.literal(node, at.ty)
            }
            _ => Err(Refusal::Skip(format!("pattern {} is of a kind that is not modelled", quoted(node.text())))),
        }
    }

    pub(super) fn wildcard(&mut self, ty: &Ty<'s>) -> Pattern {
        self.seen.wildcards.push(ty.clone());
        Pattern::ANY
    }

    pub(super) fn variable(&mut self, name: &'s str, ty: &Ty<'s>) -> Pattern {
        self.seen.values.push((name, Known::proved(ty.clone())));
        self.wildcard(ty)
    }

    /// A wildcard that tells OCaml something of its type, or names its value, unseen by the reader.
    pub(super) fn untracked(&mut self, ty: &Ty<'s>) -> Pattern {
        self.scrutinee.settle(ty);
        self.wildcard(ty)
    }

    pub(super) fn each<'t>(
        &mut self,
        nodes: impl Iterator<Item = SyntaxNode<'s>>,
        types: impl Iterator<Item = &'t Ty<'s>>,
        at: At<'_, 's>,
    ) -> Resolution<Vec<Pattern>>
    where
        's: 't,
    {
        nodes.zip(types).map(|(node, ty)| self.pattern(node, at.below(ty))).collect()
    }

    pub(super) fn annotated(
        &mut self,
        node: SyntaxNode<'s>,
        annotation: Option<SyntaxNode<'s>>,
        at: At<'_, 's>,
    ) -> Resolution<Pattern> {
        let Some(annotation) = annotation else { return self.pattern(node, at.below(at.ty)) };
        let stated = read_type(self.scrutinee.reading(), annotation, &mut at.scope.clone());
        self.scrutinee.annotate(at.ty, &stated);
        let is_known =
            matches!(self.scrutinee.top(at.ty), Ty::App(..)) || matches!(self.scrutinee.top(&stated), Ty::Unknown);
        self.pattern(node, at.below(if is_known { at.ty } else { &stated }))
    }

    fn alternatives_of(&mut self, node: SyntaxNode<'s>, at: At<'_, 's>) -> Resolution<Pattern> {
        let chain = node.descendants(|node| node.kind() == "or_pattern").filter(|node| node.kind() != "or_pattern");
        let mut nodes: Vec<SyntaxNode<'s>> = chain.filter(|&node| !at.side.ignores(node)).collect();
        nodes.reverse();
        if let [only] = nodes[..] {
            return self.pattern(only, at.below(at.ty));
        }
        let (values, aliased) = (self.seen.values.len(), self.seen.aliased.len());
        let equations = self.scrutinee.refinement().equations.clone();
        let alternatives = nodes.into_iter().map(|alternative| {
            let text: String = alternative.text().chars().take(SHOWN_CHARS).collect();
            self.scrutinee.meter().charge_text(text.len());
            self.seen.alternatives.push((alternative.span(), text));
            self.seen.values.truncate(values);
            let pattern = self.pattern(alternative, at.below(at.ty));
            // OCaml unifies the types that a name has in each alternative. The reader keeps only the last.
            let named = self.seen.values[values..].iter().map(|(_, known)| known.ty.clone());
            let named: Vec<Ty<'s>> = named.chain(self.seen.aliased.drain(aliased..)).collect();
            named.iter().for_each(|ty| self.scrutinee.settle(ty));
            self.scrutinee.restore(equations.clone());
            pattern
        });
        Ok(Pattern::or(alternatives.collect::<Resolution<Vec<_>>>()?))
    }

    fn literal(&mut self, node: SyntaxNode<'s>, expected: &Ty<'s>) -> Resolution<Pattern> {
        let literal = read_constant(node)
            .and_then(|(name, pattern)| Some((self.scrutinee.catalog().predefined(name)?, name, pattern)));
        let Some((named, name, pattern)) = literal else {
            return Err(Refusal::Skip(format!("constant {} is of a kind that is not modelled", quoted(node.text()))));
        };
        self.scrutinee.expect(expected, Con::Named(named), 0, node)?;
        // The model takes an integer at an unknown type for an `int`.
        let is_other_integer =
            name != "int" && matches!(self.scrutinee.catalog()[named].body, TypeBody::Integer | TypeBody::Char);
        if is_other_integer && matches!(self.scrutinee.top(expected), Ty::Unknown | Ty::Var(_)) {
            return skip("a constant stands at a type that the file does not state");
        }
        Ok(pattern)
    }
}
