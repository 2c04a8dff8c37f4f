//! Patterns, from the syntax tree to the model.

use super::catalog::{Body, Con, Ty};
use super::literals;
use super::scope::{Known, Scope};
use super::tree::Node;
use super::typer::{Bound, Refusal, Typed, Typer};
use crate::syntax::{Fault, Pattern, Span, quoted};

/// How much of an or-alternative's text is kept for a report.
const SHOWN_CHARS: usize = 200;

/// Which parts of a pattern are read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    /// Those without `exception` or `effect`.
    Plain,
    /// Those under `exception`.
    Exceptions,
}

impl Side {
    /// Whether no alternative of `pattern` is on this side.
    pub fn ignores(self, pattern: Node<'_>) -> bool {
        let groups = |node: Node<'_>| matches!(node.kind(), "or_pattern" | "parenthesized_pattern");
        pattern.descendants(groups).filter(|&node| !groups(node)).all(|node| match self {
            Self::Plain => matches!(node.kind(), "exception_pattern" | "effect_pattern"),
            Self::Exceptions => node.kind() != "exception_pattern",
        })
    }
}

/// Where a pattern stands: the type expected there, the scope, and how deep it is.
#[derive(Clone, Copy)]
pub struct At<'a, 's> {
    pub ty: &'a Ty<'s>,
    pub scope: &'a Scope<'s>,
    pub depth: usize,
    side: Side,
}

impl<'a, 's> At<'a, 's> {
    pub fn below(self, ty: &'a Ty<'s>) -> Self {
        Self { ty, depth: self.depth + 1, ..self }
    }

    pub fn moved(self, ty: &'a Ty<'s>, depth: usize) -> Self {
        Self { ty, depth, ..self }
    }

    pub fn within(self, scope: &'a Scope<'s>) -> Self {
        Self { scope, ..self }
    }
}

pub struct TypedArm<'s> {
    pub pattern: Pattern,
    pub alternatives: Vec<(Span, String)>,
    pub bound: Bound<'s>,
}

pub fn skip<T>(reason: &str) -> Typed<T> {
    Err(Refusal::Skip(reason.into()))
}

impl<'s> Typer<'_, 's> {
    pub fn arm(&mut self, node: Node<'s>, side: Side, scope: &Scope<'s>) -> Typed<TypedArm<'s>> {
        let pattern = self.pattern(node, At { ty: &self.root.clone(), scope, depth: 0, side });
        let next = Bound { equations: scope.equations.clone(), ..Bound::default() };
        let (bound, alternatives) = (std::mem::replace(&mut self.arm, next), std::mem::take(&mut self.alternatives));
        Ok(TypedArm { pattern: pattern?, alternatives, bound })
    }

    pub fn enter(&mut self, node: Node<'s>, depth: usize) -> Typed<()> {
        if depth >= self.reader.bounds.max_nesting {
            self.reader.stop(Fault::too_deep(node.span(), self.reader.bounds.max_nesting));
        }
        if self.reader.may_go_on() { Ok(()) } else { skip("a limit was reached") }
    }

    pub fn pattern(&mut self, node: Node<'s>, at: At<'_, 's>) -> Typed<Pattern> {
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
                let types = self.expect(at.ty, Con::Tuple, node.parts().count(), node)?;
                Ok(Pattern::Tuple { items: self.each(node.parts(), types.iter(), at)? })
            }
            ("array_pattern", _) => {
                let item = self.expect(at.ty, Con::Array, 1, node)?;
                let items = self.each(node.parts(), item.iter().cycle(), at)?;
                if items.iter().any(|item| *item != Pattern::ANY) {
                    self.seen.mutable_test.get_or_insert(None);
                }
                Ok(Pattern::Array { items, rest: None })
            }
            ("record_pattern", _) => self.record(node, at),
            ("constructor_path" | "boolean" | "unit" | "empty_list", _) => self.constructor(node, node, None, at),
            ("constructor_pattern", _) => self.constructor(node, node.parts().next().unwrap_or(node), inner, at),
            ("cons_pattern" | "list_pattern", _) => self.list(node, at),
            ("tag" | "tag_pattern", _) => self.tag(node, inner, at),
            ("lazy_pattern", Some(inner)) => self.lazy(node, inner, at),
            ("number" | "signed_number" | "character" | "string" | "quoted_string" | "range_pattern", _) => {
                self.literal(node, at.ty)
            }
            _ => Err(Refusal::Skip(format!("pattern {} is of a kind that is not modelled", quoted(node.text())))),
        }
    }

    pub fn wildcard(&mut self, ty: &Ty<'s>) -> Pattern {
        self.seen.wildcards.push(ty.clone());
        Pattern::ANY
    }

    pub fn variable(&mut self, name: &'s str, ty: &Ty<'s>) -> Pattern {
        self.arm.values.push((name, Known::proved(ty.clone())));
        self.wildcard(ty)
    }

    /// A wildcard that tells OCaml something of its type, or names its value, unseen by the reader.
    pub fn untracked(&mut self, ty: &Ty<'s>) -> Pattern {
        self.settle(ty);
        self.wildcard(ty)
    }

    pub fn each<'t>(
        &mut self,
        nodes: impl Iterator<Item = Node<'s>>,
        types: impl Iterator<Item = &'t Ty<'s>>,
        at: At<'_, 's>,
    ) -> Typed<Vec<Pattern>>
    where
        's: 't,
    {
        nodes.zip(types).map(|(node, ty)| self.pattern(node, at.below(ty))).collect()
    }

    pub fn annotated(&mut self, node: Node<'s>, annotation: Option<Node<'s>>, at: At<'_, 's>) -> Typed<Pattern> {
        let Some(annotation) = annotation else { return self.pattern(node, at.below(at.ty)) };
        let stated = self.reader.ty(annotation, &mut at.scope.clone());
        self.annotate(at.ty, &stated);
        let is_known = matches!(self.top(at.ty), Ty::App(..)) || matches!(self.top(&stated), Ty::Unknown);
        self.pattern(node, at.below(if is_known { at.ty } else { &stated }))
    }

    fn alternatives_of(&mut self, node: Node<'s>, at: At<'_, 's>) -> Typed<Pattern> {
        let chain = node.descendants(|node| node.kind() == "or_pattern").filter(|node| node.kind() != "or_pattern");
        let mut nodes: Vec<Node<'s>> = chain.filter(|&node| !at.side.ignores(node)).collect();
        nodes.reverse();
        if let [only] = nodes[..] {
            return self.pattern(only, at.below(at.ty));
        }
        let (values, aliased, equations) = (self.arm.values.len(), self.seen.aliased.len(), self.arm.equations.clone());
        let alternatives = nodes.into_iter().map(|alternative| {
            let text: String = alternative.text().chars().take(SHOWN_CHARS).collect();
            self.reader.charge_text(text.len());
            self.alternatives.push((alternative.span(), text));
            self.arm.values.truncate(values);
            let pattern = self.pattern(alternative, at.below(at.ty));
            // OCaml unifies the types that a name has in each alternative. The reader keeps only the last.
            let named = self.arm.values[values..].iter().map(|(_, known)| known.ty.clone());
            let named: Vec<Ty<'s>> = named.chain(self.seen.aliased.drain(aliased..)).collect();
            named.iter().for_each(|ty| self.settle(ty));
            self.arm.equations = equations.clone();
            pattern
        });
        Ok(Pattern::Or { alternatives: alternatives.collect::<Typed<_>>()? })
    }

    fn literal(&mut self, node: Node<'s>, expected: &Ty<'s>) -> Typed<Pattern> {
        let literal = literals::read(node, self.reader.is_latin1)
            .and_then(|(name, pattern)| Some((self.reader.catalog.predefined(name)?, name, pattern)));
        let Some((named, name, pattern)) = literal else {
            return Err(Refusal::Skip(format!("constant {} is of a kind that is not modelled", quoted(node.text()))));
        };
        self.expect(expected, Con::Named(named), 0, node)?;
        // The model takes an integer at an unknown type for an `int`.
        let is_other_integer =
            name != "int" && matches!(self.reader.catalog.types[named].body, Body::Integer | Body::Char);
        if is_other_integer && matches!(self.top(expected), Ty::Unknown | Ty::Var(_)) {
            return skip("a constant stands at a type that the file does not state");
        }
        Ok(pattern)
    }
}
