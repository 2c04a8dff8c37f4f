//! Structures, signatures and the modules that they make.

use std::rc::Rc;

use super::catalog::{Con, Ty, TypeRef};
use super::reader::{DEFINITION_STEPS, Reader};
use super::scope::{Block, BlockKind, Entry, Module, Namespace, Scope, Unread};
use super::tree::Node;

impl<'s> Reader<'s> {
    /// Reads the items of a file or a structure, and gives what they export.
    pub fn read_items(&mut self, node: Node<'s>, scope: &Scope<'s>, prefix: &str) -> Module<'s> {
        self.block(node, Block::new(scope, prefix, BlockKind::Structure))
    }

    fn block(&mut self, node: Node<'s>, mut block: Block<'s>) -> Module<'s> {
        for item in node.parts() {
            if self.may_go_on() && !self.definition(item, &mut block) {
                self.walk(item, &block.scope);
            }
        }
        if self.is_in_prelude {
            block.exports.unread = Unread::Values;
        }
        block.exports
    }

    /// Reads `item` if it binds names for what follows it.
    pub fn definition(&mut self, item: Node<'s>, block: &mut Block<'s>) -> bool {
        match item.kind() {
            "type_definition" => self.type_definition(item, block),
            "exception_definition" => self.exception_definition(item, block),
            "value_definition" => self.value_definition(item, block),
            "module_definition" => self.module_definition(item, block),
            "module_type_definition" => {
                self.work += DEFINITION_STEPS;
                let entry = item
                    .field("body")
                    .map_or(Entry::Foreign, |body| Entry::Signature(body, Rc::new(block.scope.clone())));
                let name = item.parts_of_kind("module_type_name").next().map_or("", Node::text);
                bind_unless_substituted(item, Namespace::Signature, name, entry, block);
            }
            "open_module" | "open_module_signature" => {
                let module = self.module(item.field("module"), &block.scope, &block.prefix);
                block.open(module);
            }
            "include_module" => {
                let module = self.module(item.field("module"), &block.scope, &block.prefix);
                self.work += 4 * block.include(&module) as u64;
            }
            "include_module_type" => {
                let module = self.signature(item.field("module_type"), &block.scope, &block.prefix);
                self.work += 4 * block.include(&module) as u64;
            }
            "external" | "value_specification" => self.value_specification(item, block),
            "class_definition" | "class_type_definition" => {
                let names = item
                    .parts()
                    .flat_map(Node::parts)
                    .filter(|name| matches!(name.kind(), "class_name" | "class_type_name"));
                names.for_each(|name| block.bind(Namespace::Type, name.text(), Entry::Foreign));
                item.parts_of_kind("class_binding").for_each(|class| self.walk(class, &block.scope));
            }
            _ => return false,
        }
        true
    }

    fn module_definition(&mut self, node: Node<'s>, block: &mut Block<'s>) {
        let name_of = |binding: Node<'s>| binding.parts_of_kind("module_name").next().map_or("_", Node::text);
        let mut before = block.scope.clone();
        if node.has_token("rec") {
            node.parts().for_each(|binding| before.bind(Namespace::Module, name_of(binding), Entry::Foreign));
        }
        for binding in node.parts_of_kind("module_binding") {
            let name = name_of(binding);
            let prefix = qualified(&block.prefix, name);
            let (scope, is_functor) = self.functor_parameters(binding, &before);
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

    /// The scope of a functor's body, and whether `node` has parameters at all.
    fn functor_parameters(&mut self, node: Node<'s>, scope: &Scope<'s>) -> (Scope<'s>, bool) {
        let (mut scope, mut is_functor) = (scope.clone(), false);
        for parameter in node.parts_of_kind("module_parameter") {
            is_functor = true;
            if let Some(name) = parameter.parts_of_kind("module_name").next() {
                let module = self.signature(parameter.field("module_type"), &scope, &qualified("", name.text()));
                scope.bind(Namespace::Module, name.text(), Entry::Module(module));
            }
        }
        (scope, is_functor)
    }

    /// Under a signature only the signature shows, but the body's matches are still read.
    fn constrained(
        &mut self,
        body: Option<Node<'s>>,
        signature: Option<Node<'s>>,
        scope: &Scope<'s>,
        prefix: &str,
    ) -> Module<'s> {
        // The signature goes first, so that its types get the plain names.
        let outside = signature.map(|_| self.signature(signature, scope, prefix));
        let inside = self.module(body, scope, prefix);
        outside.unwrap_or(inside)
    }

    pub fn module(&mut self, node: Option<Node<'s>>, scope: &Scope<'s>, prefix: &str) -> Module<'s> {
        let Some(node) = node.map(Node::bare) else { return Module::unknown() };
        let read = |reader: &mut Self| {
            match node.kind() {
                "module_path" | "extended_module_path" => return scope.module_at(node),
                "structure" => return reader.read_items(node, scope, prefix),
                "typed_module_expression" => {
                    return reader.constrained(node.field("module"), node.field("module_type"), scope, prefix);
                }
                // What an application makes depends on its argument, which a reader does not follow.
                "functor" | "module_application" => {
                    let (scope, _) = reader.functor_parameters(node, scope);
                    node.parts()
                        .filter(|part| part.kind() != "module_parameter")
                        .for_each(|part| drop(reader.module(Some(part), &scope, prefix)));
                }
                _ => node.field("value").into_iter().for_each(|value| reader.walk(value, scope)),
            }
            Module::unknown()
        };
        self.nested(node, read).unwrap_or_default()
    }

    fn signature(&mut self, node: Option<Node<'s>>, scope: &Scope<'s>, prefix: &str) -> Module<'s> {
        let Some(node) = node.map(Node::bare) else { return Module::unknown() };
        self.work += 8;
        let read = |reader: &mut Self| match node.kind() {
            "signature" => {
                reader.work += node.text().len() as u64 / 2;
                reader.block(node, Block::new(scope, prefix, BlockKind::Signature))
            }
            "module_type_path" => {
                let (modules, name) = node.path();
                match scope.within(&modules).find(Namespace::Signature, name) {
                    Some(Entry::Signature(body, scope)) => reader.signature(Some(*body), scope, prefix),
                    _ => Module::unknown(),
                }
            }
            "module_type_constraint" if node.parts().skip(1).all(|part| part.kind() == "constrain_type") => {
                let first = reader.catalog.types.len();
                let mut module = reader.signature(node.field("module_type"), scope, prefix);
                for constraint in node.parts_of_kind("constrain_type") {
                    module = reader.with_type(module, constraint, first, scope).unwrap_or_else(Module::unknown);
                }
                module
            }
            _ => Module::unknown(),
        };
        self.nested(node, read).unwrap_or_default()
    }

    /// Applies one `with type` to a signature whose types were defined from `first` on.
    fn with_type(
        &mut self,
        module: Module<'s>,
        constraint: Node<'s>,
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
            self.constrain_type(constraint, *named, scope);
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
    node: Node<'s>,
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
