//! Polymorphic variants.
//!
//! A closed one is structural. So there is one declaration for each set of tags, with a parameter for
//! each tag that has an argument, and two variants are equal exactly when the model's types are.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::catalog::{Body, Con, Ctor, Nature, Standing, Ty, VarRef, Variable};
use super::patterns::At;
use super::reader::Reader;
use super::scope::Scope;
use super::tree::Node;
use super::typer::{Refusal, Typed, Typer};
use crate::syntax::{Pattern, Span};

/// Each tag with the type of its argument.
pub type Tags<'s> = BTreeMap<String, Option<Ty<'s>>>;

impl<'s> Reader<'s> {
    /// Reads `[ ... ]`, unless it inherits tags that the file does not show.
    pub fn closed_variant(&mut self, node: Node<'s>, scope: &mut Scope<'s>) -> Option<Ty<'s>> {
        let mut tags = Tags::new();
        for part in node.parts() {
            if part.kind() == "tag_specification" {
                let mut parts = part.parts();
                tags.insert(tag_name(parts.next()?), parts.next().map(|argument| self.ty(argument, scope)));
                continue;
            }
            let inherited = self.ty(part, scope);
            let Ty::App(Con::Named(named), args) = self.catalog.top(&inherited, &mut self.work) else { return None };
            let definition = Some(&self.catalog.types[named]).filter(|it| it.nature == Nature::Tags)?;
            let mut args = args.iter();
            for ctor in definition.body.ctors() {
                self.work += 4 + ctor.name.len() as u64 / 16;
                let argument = ctor.fields.first().and_then(|_| args.next());
                tags.insert(ctor.name.clone(), argument.map(|it| it.substitute(&|_| None, false, &mut self.work)));
            }
        }
        Some(self.variant_of(tags, false, self.span_of(node)))
    }

    fn variant_of(&mut self, tags: Tags<'s>, is_open: bool, span: Option<Span>) -> Ty<'s> {
        let shape: Vec<(String, bool)> =
            tags.iter().map(|(name, argument)| (name.clone(), argument.is_some())).collect();
        let catalog = &mut self.catalog;
        let named = *self.variants.entry((shape, is_open)).or_insert_with(|| {
            let mut params = Vec::new();
            let mut ctor = |(name, argument): (&String, &Option<Ty<'s>>)| {
                let param = argument.as_ref().map(|_| catalog.variable(Variable::default()));
                params.extend(param);
                Ctor { name: name.clone(), fields: param.map(Ty::Var).into_iter().collect(), ..Ctor::default() }
            };
            let body = Body::variant(tags.iter().map(&mut ctor).collect(), is_open);
            let named = catalog.define(format!("[{}]", listed(&tags)), params, body, span);
            catalog.types[named].nature = Nature::Tags;
            named
        });
        Ty::app(Con::Named(named), tags.into_values().flatten())
    }
}

impl<'s> Typer<'_, 's> {
    pub fn tag(&mut self, node: Node<'s>, argument: Option<Node<'s>>, at: At<'_, 's>) -> Typed<Pattern> {
        let name = tag_name(node.parts_of_kind("tag").next().unwrap_or(node));
        let var = match self.top(at.ty) {
            Ty::Var(var) if self.seen.tags.contains_key(&var) || self.can_bind(var) => var,
            top @ Ty::App(Con::Named(owner), _) => {
                return match self.reader.catalog.types[owner].body.find(&name) {
                    Some(position) => self.applied(owner, position, node, argument, at),
                    None => self.mismatch(&top, node),
                };
            }
            _ => return Err(Refusal::Skip("the tags of its polymorphic variant are not stated in this file".into())),
        };
        self.is_guessing |= self.standing(var) != Standing::Fresh;
        let (part, tags) = (self.part_of(var), self.seen.tags.entry(var).or_default());
        let args = match (argument, tags.entry(name.clone()).or_insert(argument.map(|_| part)).clone()) {
            (Some(argument), Some(ty)) => vec![self.pattern(argument, at.below(&ty))?],
            (None, None) => Vec::new(),
            _ => return Err(Refusal::Skip("one tag stands both with and without an argument".into())),
        };
        Ok(Pattern::Constructor { name, args, fields: None, ty: None })
    }

    /// OCaml closes a fresh variant to the tags of its patterns, unless a wildcard stands for more. For any
    /// other variant that is an assumption.
    pub fn define_variants(&mut self) {
        if self.seen.tags.is_empty() {
            return;
        }
        let under_wildcards = self.under_wildcards();
        for (var, tags) in std::mem::take(&mut self.seen.tags) {
            let standing = self.standing(var);
            // An annotation that the reader could not follow may well name more tags.
            let is_open = under_wildcards.contains(&var) || matches!(standing, Standing::Unread | Standing::Rigid);
            if standing != Standing::Fresh {
                let extent = if is_open { "and more" } else { "and no more" };
                self.assume(format!("its polymorphic variant has the tags {} {extent}", listed(&tags)));
            }
            let variant = self.reader.variant_of(tags, is_open, None);
            self.bindings.insert(var, variant);
        }
    }

    fn under_wildcards(&mut self) -> FxHashSet<VarRef> {
        let (mut found, mut pending) = (FxHashSet::default(), self.seen.wildcards.clone());
        while let Some(ty) = pending.pop().filter(|_| self.reader.may_go_on()) {
            match ty {
                Ty::Var(var) if found.insert(var) => {
                    pending.extend(self.bindings.get(&var).cloned());
                    pending.extend(self.seen.tags.get(&var).into_iter().flat_map(Tags::values).flatten().cloned());
                }
                Ty::App(_, args) => pending.extend(args.iter().cloned()),
                _ => {}
            }
        }
        found
    }
}

/// The first few tags.
fn listed(tags: &Tags<'_>) -> String {
    const SHOWN: usize = 4;
    const LONGEST: usize = 80;
    let shown = tags.keys().take(SHOWN).map(String::as_str).chain((tags.len() > SHOWN).then_some("..."));
    shown.map(|tag| tag.chars().take(LONGEST).collect()).collect::<Vec<String>>().join(" | ")
}

/// A tag without the space that may follow its backquote.
fn tag_name(tag: Node<'_>) -> String {
    tag.text().split_whitespace().collect()
}
