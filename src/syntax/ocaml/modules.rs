//! Structures, signatures and the modules that they make.

use std::rc::Rc;

use super::declarations::Constraint;
use super::reader::Reader;
use super::scope::{Block, Entry, Module, Namespace, Scope};
use super::tree::Node;

impl<'s> Reader<'s> {
    /// Reads the items of a file or a structure, and gives what they export.
    pub fn read_items(&mut self, node: Node<'s>, scope: &Scope<'s>, prefix: &str) -> Module<'s> {
        self.block(node, Block::new(scope, prefix, false), &[])
    }

    fn block(&mut self, node: Node<'s>, mut block: Block<'s>, constraints: &[Constraint<'s>]) -> Module<'s> {
        for item in node.parts() {
            if self.may_go_on() && !self.definition(item, &mut block, constraints) {
                self.expression(item, &block.scope, None);
            }
        }
        block.exports
    }

    /// Reads `item` if it binds names for what follows it.
    pub fn definition(&mut self, item: Node<'s>, block: &mut Block<'s>, constraints: &[Constraint<'s>]) -> bool {
        match item.kind() {
            "type_definition" => self.type_definition(item, block, constraints),
            "exception_definition" => self.exception_definition(item, block),
            "value_definition" => self.value_definition(item, block),
            "module_definition" => self.module_definition(item, block, constraints),
            "module_type_definition" => {
                let entry = item
                    .field("body")
                    .map_or(Entry::Foreign, |body| Entry::Signature(body, Rc::new(block.scope.clone())));
                block.bind(Namespace::Signature, item.parts().next().map_or("", Node::text), entry);
            }
            "open_module" | "open_module_signature" => {
                let module = self.module(item.field("module"), &block.scope, &block.prefix);
                block.scope.open(module);
            }
            "include_module" => {
                let module = self.module(item.field("module"), &block.scope, &block.prefix);
                self.include(&module, block);
            }
            "include_module_type" => {
                let module = self.signature(item.field("module_type"), &block.scope, &block.prefix, constraints);
                self.include(&module, block);
            }
            "external" | "value_specification" => {
                item.parts_of_kind("value_name")
                    .for_each(|name| block.bind(Namespace::Value, name.text(), Entry::Foreign));
            }
            "class_definition" | "class_type_definition" => {
                let names = item
                    .parts()
                    .flat_map(Node::parts)
                    .filter(|name| matches!(name.kind(), "class_name" | "class_type_name"));
                names.for_each(|name| block.bind(Namespace::Type, name.text(), Entry::Foreign));
                item.parts_of_kind("class_binding").for_each(|class| self.expression(class, &block.scope, None));
            }
            _ => return false,
        }
        true
    }

    fn include(&mut self, module: &Module<'s>, block: &mut Block<'s>) {
        if module.is_partial {
            block.scope.open(Module::unknown());
            block.exports.is_partial = true;
        }
        for (namespace, name, entry) in module.entries() {
            self.work += 4;
            block.bind(namespace, name, entry.clone());
        }
    }

    fn module_definition(&mut self, node: Node<'s>, block: &mut Block<'s>, constraints: &[Constraint<'s>]) {
        let name_of = |binding: Node<'s>| binding.parts_of_kind("module_name").next().map_or("_", Node::text);
        let mut before = block.scope.clone();
        if node.has_token("rec") {
            node.parts().for_each(|binding| before.bind(Namespace::Module, name_of(binding), Entry::Foreign));
        }
        for binding in node.parts_of_kind("module_binding") {
            let name = name_of(binding);
            let prefix = qualified(&block.prefix, name);
            let inner = constraints.iter().filter(|it| it.path.len() > 1 && it.path[0] == name);
            let inner: Vec<_> = inner.map(|it| Constraint { path: it.path[1..].to_vec(), ..it.clone() }).collect();
            let (scope, is_functor) = self.functor_parameters(binding, &before);
            let module = self.constrained(
                binding.field("body"),
                binding.field("module_type").filter(|_| !is_functor),
                &scope,
                &prefix,
                &inner,
            );
            block.bind(Namespace::Module, name, if is_functor { Entry::Foreign } else { Entry::Module(module) });
        }
    }

    /// The scope of a functor's body, and whether `node` has parameters at all.
    fn functor_parameters(&mut self, node: Node<'s>, scope: &Scope<'s>) -> (Scope<'s>, bool) {
        let (mut scope, mut is_functor) = (scope.clone(), false);
        for parameter in node.parts_of_kind("module_parameter") {
            is_functor = true;
            if let Some(name) = parameter.parts_of_kind("module_name").next() {
                let module = self.signature(parameter.field("module_type"), &scope, &qualified("", name.text()), &[]);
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
        constraints: &[Constraint<'s>],
    ) -> Module<'s> {
        // The signature goes first, so that its types get the plain names.
        let outside = signature.map(|_| self.signature(signature, scope, prefix, constraints));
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
                    return reader.constrained(node.field("module"), node.field("module_type"), scope, prefix, &[]);
                }
                // What an application makes depends on its argument, which a reader does not follow.
                "functor" | "module_application" => {
                    let (scope, _) = reader.functor_parameters(node, scope);
                    node.parts()
                        .filter(|part| part.kind() != "module_parameter")
                        .for_each(|part| drop(reader.module(Some(part), &scope, prefix)));
                }
                _ => node.field("value").into_iter().for_each(|value| reader.expression(value, scope, None)),
            }
            Module::unknown()
        };
        self.nested(node, read).unwrap_or_default()
    }

    fn signature(
        &mut self,
        node: Option<Node<'s>>,
        scope: &Scope<'s>,
        prefix: &str,
        constraints: &[Constraint<'s>],
    ) -> Module<'s> {
        let Some(node) = node.map(Node::bare) else { return Module::unknown() };
        self.work += 8 + 2 * constraints.len() as u64;
        let read = |reader: &mut Self| match node.kind() {
            "signature" => {
                reader.work += node.text().len() as u64 / 2;
                reader.block(node, Block::new(scope, prefix, true), constraints)
            }
            "module_type_path" => {
                let (modules, name) = node.path();
                match scope.within(&modules).find(Namespace::Signature, name) {
                    Some(Entry::Signature(body, scope)) => reader.signature(Some(*body), scope, prefix, constraints),
                    _ => Module::unknown(),
                }
            }
            "module_type_constraint" if node.parts().skip(1).all(|part| part.kind() == "constrain_type") => {
                let own = node.parts_of_kind("constrain_type").filter_map(|constraint| {
                    let (mut path, name) = constraint.parts_of_kind("type_constructor_path").next()?.path();
                    path.push(name);
                    Some(Constraint { path, node: constraint, scope: scope.clone() })
                });
                let all: Vec<_> = constraints.iter().cloned().chain(own).collect();
                reader.signature(node.field("module_type"), scope, prefix, &all)
            }
            _ => Module::unknown(),
        };
        self.nested(node, read).unwrap_or_default()
    }
}

/// The prefix for the types of module `name`. It only makes names readable, so a long one is cut.
fn qualified(prefix: &str, name: &str) -> String {
    const MAX_LENGTH: usize = 100;
    let full = format!("{prefix}{name}.");
    if full.len() > MAX_LENGTH { "_.".into() } else { full }
}
