//! Structures, signatures and the modules that they make.

use std::rc::Rc;

use super::walker::Walker;
use crate::syntax::ocaml::cost;
use crate::syntax::ocaml::declare::{constrain_type, exception_definition, type_definition};
use crate::syntax::ocaml::scopes::{Block, BlockKind, Entry, Module, Namespace, Scope, Unread};
use crate::syntax::ocaml::tree::SyntaxNode;
use crate::syntax::ocaml::types::{Con, Ty, TypeRef};

impl<'s> Walker<'_, 's> {
    /// Reads the items of a file or a structure, and gives what they export.
    pub fn read_items(&mut self, node: SyntaxNode<'s>, scope: &Scope<'s>, prefix: &str) -> Module<'s> {
        self.block(node.parts(), Block::new(scope, prefix, BlockKind::Structure))
    }

    pub(super) fn block(&mut self, items: impl Iterator<Item = SyntaxNode<'s>>, mut block: Block<'s>) -> Module<'s> {
        for item in items {
            if self.reading.meter.may_go_on() && !self.definition(item, &mut block) {
                self.walk(item, &block.scope);
            }
        }
        if self.reading.is_in_prelude() {
            block.exports.unread = Unread::Values;
        }
        block.exports
    }

    /// Reads `item` if it binds names for what follows it.
    pub(super) fn definition(&mut self, item: SyntaxNode<'s>, block: &mut Block<'s>) -> bool {
        match item.kind() {
            "type_definition" => type_definition(self.reading, item, block),
            "exception_definition" => exception_definition(self.reading, item, block),
            "value_definition" => self.value_definition(item, block),
            "module_definition" => self.module_definition(item, block),
            "module_type_definition" => {
                self.reading.meter.charge(cost::DEFINITION);
                let entry = item
                    .field("body")
                    .map_or(Entry::Foreign, |body| Entry::Signature(body, Rc::new(block.scope.clone())));
                let name = item.parts_of_kind("module_type_name").next().map_or("", SyntaxNode::text);
                bind_unless_substituted(item, Namespace::Signature, name, entry, block);
            }
            "open_module" | "open_module_signature" => {
                let module = self.module(item.field("module"), &block.scope, &block.prefix);
                block.open(module);
            }
            "include_module" => {
                let module = self.module(item.field("module"), &block.scope, &block.prefix);
                self.reading.meter.charge(block.include(&module) * cost::INCLUDE_NAME);
            }
            "include_module_type" => {
                let module = self.signature(item.field("module_type"), &block.scope, &block.prefix);
                self.reading.meter.charge(block.include(&module) * cost::INCLUDE_NAME);
            }
            "external" | "value_specification" => self.value_specification(item, block),
            "class_definition" | "class_type_definition" => {
                let names = item
                    .parts()
                    .flat_map(SyntaxNode::parts)
                    .filter(|name| matches!(name.kind(), "class_name" | "class_type_name"));
                names.for_each(|name| block.bind(Namespace::Type, name.text(), Entry::Foreign));
                item.parts_of_kind("class_binding").for_each(|class| self.walk(class, &block.scope));
            }
            _ => return false,
        }
        true
    }

    fn module_definition(&mut self, node: SyntaxNode<'s>, block: &mut Block<'s>) {
        let name_of =
            |binding: SyntaxNode<'s>| binding.parts_of_kind("module_name").next().map_or("_", SyntaxNode::text);
        let mut before = block.scope.clone();
        if node.has_token("rec") {
            node.parts().for_each(|binding| before.bind(Namespace::Module, name_of(binding), Entry::Foreign));
        }
        for binding in node.parts_of_kind("module_binding") {
            let name = name_of(binding);
            let prefix = qualified(&block.prefix, name);
            let is_functor = binding.has_token("module_parameter");
            let scope = self.functor_parameters(binding, &before);
            let module = self.constrained(
                binding.field("body"),
                binding.field("module_type").filter(|_| !is_functor),
                &scope,
                &prefix,
            );
            let entry = if is_functor { Entry::Foreign } else { Entry::Module(module) };
            bind_unless_substituted(binding, Namespace::Module, name, entry, block);
        }
    }

    /// The scope of a functor's body.
    fn functor_parameters(&mut self, node: SyntaxNode<'s>, scope: &Scope<'s>) -> Scope<'s> {
        let mut scope = scope.clone();
        for parameter in node.parts_of_kind("module_parameter") {
            if let Some(name) = parameter.parts_of_kind("module_name").next() {
                let module = self.signature(parameter.field("module_type"), &scope, &qualified("", name.text()));
                scope.bind(Namespace::Module, name.text(), Entry::Module(module));
            }
        }
        scope
    }

    /// Under a signature only the signature shows, but the body's matches are still read.
    fn constrained(
        &mut self,
        body: Option<SyntaxNode<'s>>,
        signature: Option<SyntaxNode<'s>>,
        scope: &Scope<'s>,
        prefix: &str,
    ) -> Module<'s> {
        // The signature goes first, so that its types get the plain names.
        let outside = signature.map(|_| self.signature(signature, scope, prefix));
        let inside = self.module(body, scope, prefix);
        outside.unwrap_or(inside)
    }

    pub(super) fn module(&mut self, node: Option<SyntaxNode<'s>>, scope: &Scope<'s>, prefix: &str) -> Module<'s> {
        let Some(node) = node.map(SyntaxNode::bare) else { return Module::unknown() };
        let meter = self.reading.meter;
        let read = || {
            match node.kind() {
                "module_path" | "extended_module_path" => return scope.module_at(node),
                "structure" => return self.read_items(node, scope, prefix),
                "typed_module_expression" => {
                    return self.constrained(node.field("module"), node.field("module_type"), scope, prefix);
                }
                // What an application makes depends on its argument, which a reader does not follow.
                "functor" | "module_application" => {
                    let scope = self.functor_parameters(node, scope);
                    node.parts()
                        .filter(|part| part.kind() != "module_parameter")
                        .for_each(|part| drop(self.module(Some(part), &scope, prefix)));
                }
                _ => node.field("value").into_iter().for_each(|value| self.walk(value, scope)),
            }
            Module::unknown()
        };
        meter.nested(node, read).unwrap_or_default()
    }

    fn signature(&mut self, node: Option<SyntaxNode<'s>>, scope: &Scope<'s>, prefix: &str) -> Module<'s> {
        let Some(node) = node.map(SyntaxNode::bare) else { return Module::unknown() };
        self.reading.meter.charge(cost::USE_SIGNATURE);
        let meter = self.reading.meter;
        let read = || match node.kind() {
            "signature" => {
                meter.charge(node.text().len() / cost::SIGNATURE_BYTES_PER_STEP);
                self.block(node.parts(), Block::new(scope, prefix, BlockKind::Signature))
            }
            "module_type_path" => {
                let (modules, name) = node.path();
                match scope.within(&modules).find(Namespace::Signature, name) {
                    Some(Entry::Signature(body, scope)) => self.signature(Some(*body), scope, prefix),
                    _ => Module::unknown(),
                }
            }
            "module_type_constraint" if node.parts().skip(1).all(|part| part.kind() == "constrain_type") => {
                let first = self.reading.catalog.count();
                let mut module = self.signature(node.field("module_type"), scope, prefix);
                for constraint in node.parts_of_kind("constrain_type") {
                    module = self.with_type(module, constraint, first, scope).unwrap_or_else(Module::unknown);
                }
                module
            }
            _ => Module::unknown(),
        };
        meter.nested(node, read).unwrap_or_default()
    }

    /// Applies one `with type` to a signature whose types were defined from `first` on.
    fn with_type(
        &mut self,
        module: Module<'s>,
        constraint: SyntaxNode<'s>,
        first: TypeRef,
        scope: &Scope<'s>,
    ) -> Option<Module<'s>> {
        let (path, name) = constraint.parts_of_kind("type_constructor_path").next()?.path();
        let mut modules = vec![module];
        for step in &path {
            let Entry::Module(inner) = modules.last()?.get(Namespace::Module, step)? else { return None };
            modules.push(inner.clone());
        }
        let mut innermost = modules.pop()?;
        if let Entry::Type(Ty::App(Con::Named(named), _)) = innermost.get(Namespace::Type, name)?
            && *named >= first
        {
            constrain_type(self.reading, constraint, *named, scope);
        }
        if constraint.has_token(":=") {
            innermost.remove(Namespace::Type, name);
        }
        let rebuild = |inner, (mut outer, step): (Module<'s>, &'s str)| {
            outer.bind(Namespace::Module, step, Entry::Module(inner));
            outer
        };
        Some(modules.into_iter().zip(path).rev().fold(innermost, rebuild))
    }
}

/// `:=` in a signature gives a name for the rest of it, and exports nothing.
fn bind_unless_substituted<'s>(
    node: SyntaxNode<'s>,
    namespace: Namespace,
    name: &'s str,
    entry: Entry<'s>,
    block: &mut Block<'s>,
) {
    if node.has_token(":=") { block.scope.bind(namespace, name, entry) } else { block.bind(namespace, name, entry) }
}

/// The prefix for the types of module `name`. It only makes names readable, so a long one is cut.
fn qualified(prefix: &str, name: &str) -> String {
    const MAX_LENGTH: usize = 100;
    let full = format!("{prefix}{name}.");
    if full.len() > MAX_LENGTH { "_.".into() } else { full }
}
