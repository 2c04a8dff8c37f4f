//! Type definitions, type extensions and exceptions.

use std::rc::Rc;

use super::catalog::{Body, Con, Ctor, Ty, TypeRef, VarRef, Variable};
use super::reader::Reader;
use super::scope::{Block, Entry, Member, Namespace, Scope};
use super::tree::Node;

/// A `with type` constraint on the signature that is being read.
#[derive(Clone)]
pub struct Constraint<'s> {
    /// The modules between the signature and the type, then the type's name.
    pub path: Vec<&'s str>,
    pub node: Node<'s>,
    pub scope: Scope<'s>,
}

impl<'s> Reader<'s> {
    pub fn type_definition(&mut self, node: Node<'s>, block: &mut Block<'s>, constraints: &[Constraint<'s>]) {
        let before = block.scope.clone();
        let mut group = Vec::new();
        for binding in node.parts_of_kind("type_binding") {
            let Some(name) = binding.field("name") else { continue };
            if binding.has_token("+=") {
                self.type_extension(binding, name, block);
                continue;
            }
            let params = binding
                .parts_of_kind("type_variable")
                .filter(|&var| Some(var) != binding.field("body") && Some(var) != binding.field("synonym"));
            let params: Vec<VarRef> = params
                .map(|param| self.catalog.variable(Variable { name: param.text(), ..Variable::default() }))
                .collect();
            let named = self.catalog.define(
                format!("{}{}", block.prefix, name.text()),
                params,
                Body::Opaque,
                self.span_of(binding),
            );
            let (entry, constraint) =
                (Entry::Type(Ty::app(Con::Named(named), [])), constraints.iter().find(|it| it.path == [name.text()]));
            // `:=` takes the type out of the signature.
            match binding.has_token(":=") || constraint.is_some_and(|constraint| constraint.node.has_token(":=")) {
                true => block.scope.bind(Namespace::Type, name.text(), entry),
                false => block.bind(Namespace::Type, name.text(), entry),
            }
            group.push((binding, named, constraint));
        }
        let inside = block.scope.clone();
        for (binding, named, constraint) in group {
            let mut scope =
                if node.has_token("nonrec") || binding.has_token(":=") { before.clone() } else { inside.clone() };
            self.bind_parameters(binding.parts_of_kind("type_variable"), named, &mut scope);
            let manifest = match constraint {
                Some(constraint) => Some(self.constrained_type(constraint, named)),
                None => binding.field("synonym").map(|synonym| self.ty(synonym, &mut scope)),
            };
            let owner = self.define_body(binding, named, manifest, &scope, block.is_signature);
            if binding.field("body").is_some_and(|body| body.kind().ends_with("_declaration")) {
                self.bind_members(binding, owner, block);
            }
        }
    }

    fn bind_parameters(&mut self, names: impl Iterator<Item = Node<'s>>, named: TypeRef, scope: &mut Scope<'s>) {
        for (name, &var) in names.zip(&self.catalog.types[named].params).filter(|(name, _)| name.text() != "_") {
            scope.bind(Namespace::TypeVariable, name.text(), Entry::TypeVariable(var));
        }
    }

    fn constrained_type(&mut self, constraint: &Constraint<'s>, named: TypeRef) -> Ty<'s> {
        let mut scope = constraint.scope.clone();
        self.bind_parameters(constraint.node.parts_of_kind("type_variable"), named, &mut scope);
        if constraint.node.has_token("private") {
            Ty::Unknown
        } else {
            self.field_type(constraint.node, "equation", &mut scope)
        }
    }

    /// Gives the type that owns the constructors or fields: another one, if this is a re-export.
    fn define_body(
        &mut self,
        binding: Node<'s>,
        named: TypeRef,
        manifest: Option<Ty<'s>>,
        scope: &Scope<'s>,
        is_signature: bool,
    ) -> TypeRef {
        let written = binding.field("body");
        let has_members =
            written.is_some_and(|body| matches!(body.kind(), "variant_declaration" | "record_declaration" | ".."));
        if let Some(manifest) = &manifest {
            let original = match self.catalog.unalias(manifest.clone(), &mut self.work) {
                Ty::App(Con::Named(original), _)
                    if matches!(self.catalog.types[original].body, Body::Variant { .. } | Body::Record(_)) =>
                {
                    Some(original)
                }
                _ => None,
            };
            if original.is_some() || !has_members {
                self.catalog.types[named].body = Body::Alias(manifest.clone());
                return original.unwrap_or(named);
            }
        }
        let body = match written.map(|body| (body, body.kind())) {
            Some((body, "variant_declaration")) => {
                Body::variant(body.parts().map(|ctor| self.constructor(ctor, scope)).collect(), false)
            }
            Some((body, "record_declaration")) => Body::Record(self.record(body, Ctor::default(), &mut scope.clone())),
            Some((_, "..")) => Body::variant(Vec::new(), true),
            Some((body, _)) if !binding.has_token("private") => Body::Alias(self.ty(body, &mut scope.clone())),
            // The file's own abstract types are what they seem: nothing can be hidden behind them.
            None if !is_signature => Body::Opaque,
            _ => Body::Abstract(injectivity(binding, self.catalog.types[named].params.len())),
        };
        let definition = &mut self.catalog.types[named];
        (definition.body, definition.may_alias) = (body, is_signature || manifest.is_some());
        named
    }

    fn constructor(&mut self, node: Node<'s>, scope: &Scope<'s>) -> Ctor<'s> {
        let is_gadt = node.has_token(":");
        let mut scope = scope.clone();
        let mut parts: Vec<Node<'s>> = node.parts().collect();
        let mut ctor =
            Ctor { name: parts.first().map_or("", |&name| constructor_name(name)).into(), ..Ctor::default() };
        let quantified = node
            .tokens()
            .take_while(|token| token.kind() != ".")
            .filter(|token| token.kind() == "type_variable")
            .count();
        parts.drain(..(1 + if node.has_token(".") { quantified } else { 0 }).min(parts.len()));
        if is_gadt {
            let result = parts.pop().map_or(Ty::Unknown, |result| self.ty(result, &mut scope));
            ctor.result = Some(match self.catalog.unalias(result, &mut self.work) {
                Ty::App(_, args) => args.to_vec(),
                _ => Vec::new(),
            });
        }
        match parts.as_slice() {
            [fields] if fields.kind() == "record_declaration" => self.record(*fields, ctor, &mut scope),
            _ => Ctor { fields: parts.into_iter().map(|field| self.ty(field, &mut scope)).collect(), ..ctor },
        }
    }

    fn record(&mut self, node: Node<'s>, mut ctor: Ctor<'s>, scope: &mut Scope<'s>) -> Ctor<'s> {
        for field in node.parts() {
            ctor.labels.insert(field.parts().next().map_or("", Node::text), ctor.fields.len());
            ctor.fields.push(self.field_type(field, "type", scope));
        }
        ctor
    }

    fn bind_members(&mut self, binding: Node<'s>, owner: TypeRef, block: &mut Block<'s>) {
        for member in binding.field("body").into_iter().flat_map(Node::parts) {
            let Some(name) = member.parts().next().map(constructor_name) else { continue };
            let namespace =
                if member.kind() == "field_declaration" { Namespace::Field } else { Namespace::Constructor };
            block.bind(namespace, name, member_entry(Some(owner), self.catalog.types[owner].body.find(name)));
        }
    }

    fn type_extension(&mut self, binding: Node<'s>, path: Node<'s>, block: &mut Block<'s>) {
        let (modules, name) = path.path();
        let extended = match block.scope.within(&modules).find(Namespace::Type, name) {
            Some(Entry::Type(Ty::App(Con::Named(named), _))) => {
                self.catalog.unalias(Ty::app(Con::Named(*named), []), &mut self.work)
            }
            _ => Ty::Unknown,
        };
        let owner = if let Ty::App(Con::Named(owner), _) = extended { Some(owner) } else { None };
        let mut scope = block.scope.clone();
        owner
            .into_iter()
            .for_each(|owner| self.bind_parameters(binding.parts_of_kind("type_variable"), owner, &mut scope));
        for ctor in binding.field("body").into_iter().flat_map(Node::parts) {
            self.extension_constructor(ctor, owner, &scope, block);
        }
    }

    pub fn exception_definition(&mut self, node: Node<'s>, block: &mut Block<'s>) {
        for ctor in node.parts_of_kind("constructor_declaration") {
            self.extension_constructor(ctor, self.catalog.predefined("exn"), &block.scope.clone(), block);
        }
    }

    fn extension_constructor(
        &mut self,
        node: Node<'s>,
        owner: Option<TypeRef>,
        scope: &Scope<'s>,
        block: &mut Block<'s>,
    ) {
        let Some(name) = node.parts().next().map(constructor_name) else { return };
        let entry = match node.parts_of_kind("constructor_path").next().map(Node::path) {
            // `exception A = B` is a second name for one constructor.
            Some((modules, original)) => {
                scope.within(&modules).find(Namespace::Constructor, original).cloned().unwrap_or(Entry::Foreign)
            }
            None => {
                let ctor = self.constructor(node, scope);
                let is_open =
                    |&owner: &TypeRef| matches!(self.catalog.types[owner].body, Body::Variant { is_open: true, .. });
                let owner = owner.filter(is_open);
                member_entry(owner, owner.and_then(|owner| self.catalog.types[owner].body.extend(ctor)))
            }
        };
        block.bind(Namespace::Constructor, name, entry);
    }
}

fn member_entry<'s>(owner: Option<TypeRef>, position: Option<usize>) -> Entry<'s> {
    owner
        .zip(position)
        .map_or(Entry::Foreign, |(owner, position)| Entry::Member(Rc::new(Member { owner, position, hides: None })))
}

/// The name of a constructor, without the spaces that `[ ]` and `( )` may hold.
pub fn constructor_name(node: Node<'_>) -> &str {
    match node.kind() {
        "empty_list" => "[]",
        "unit" => "()",
        _ => node.text(),
    }
}

/// For each parameter, whether it has a `!`.
fn injectivity(binding: Node<'_>, arity: usize) -> Vec<bool> {
    let mut is_marked = false;
    let flags = binding.tokens().filter_map(|token| {
        is_marked |= token.kind().contains('!');
        (token.kind() == "type_variable").then(|| std::mem::take(&mut is_marked))
    });
    flags.take(arity).collect()
}
