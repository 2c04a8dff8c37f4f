//! Type definitions, type extensions and exceptions.

use std::rc::Rc;

use super::catalog::{Body, Con, Ctor, Nature, Ty, TypeRef, VarRef, Variable};
use super::reader::{DEFINITION_STEPS, Reader};
use super::scope::{Block, BlockKind, Entry, Member, Namespace, Scope};
use super::tree::Node;

impl<'s> Reader<'s> {
    pub fn type_definition(&mut self, node: Node<'s>, block: &mut Block<'s>) {
        let (before, is_nonrec, first) = (block.scope.clone(), node.has_token("nonrec"), self.catalog.types.len());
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
            self.work += DEFINITION_STEPS;
            let definition = &mut self.catalog.types[named];
            (definition.group, definition.has_constraints) = (first, binding.has_token("type_constraint"));
            let entry = Entry::Type(Ty::app(Con::Named(named), []));
            // `:=` keeps the type out of the signature.
            match binding.has_token(":=") {
                true => block.scope.bind(Namespace::Type, name.text(), entry),
                false => block.bind(Namespace::Type, name.text(), entry),
            }
            group.push((binding, named));
        }
        let inside = block.scope.clone();
        for (binding, named) in group {
            let mut scope = if is_nonrec || binding.has_token(":=") { before.clone() } else { inside.clone() };
            self.bind_parameters(binding, named, &mut scope);
            let manifest = binding.field("synonym").map(|synonym| self.alias_body(synonym, named, &scope));
            let owner = self.define_body(binding, named, manifest, &scope, block.kind == BlockKind::Signature);
            if binding.field("body").is_some_and(|body| body.kind().ends_with("_declaration")) {
                self.bind_members(binding, owner, block);
            }
        }
    }

    /// Binds the parameters that `node` writes for `named`, and takes note of its `constraint`s.
    fn bind_parameters(&mut self, node: Node<'s>, named: TypeRef, scope: &mut Scope<'s>) {
        let names = node.parts_of_kind("type_variable");
        for (name, &var) in names.zip(&self.catalog.types[named].params).filter(|(name, _)| name.text() != "_") {
            scope.bind(Namespace::TypeVariable, name.text(), Entry::TypeVariable(Ty::Var(var)));
        }
        node.parts_of_kind("type_constraint").for_each(|constraint| self.constrain_variables(constraint, scope));
    }

    fn alias_body(&mut self, node: Node<'s>, named: TypeRef, scope: &Scope<'s>) -> Ty<'s> {
        let first = self.catalog.variables.len();
        let ty = self.ty(node, &mut scope.clone());
        let params = self.catalog.types[named].params.clone();
        // An alias of a type with constraints inherits them.
        self.catalog.types[named].has_constraints |=
            params.iter().any(|&var| self.catalog.variables[var].is_constrained);
        self.for_definition(ty, first, &params)
    }

    /// Applies `with type` to `named`, which belongs to this one use of a signature.
    pub fn constrain_type(&mut self, constraint: Node<'s>, named: TypeRef, scope: &Scope<'s>) {
        let Some(equation) = constraint.field("equation") else { return };
        let mut scope = scope.clone();
        self.bind_parameters(constraint, named, &mut scope);
        let ty = self.alias_body(equation, named, &scope);
        let is_nominal = self.nominal(&ty).is_some();
        let body = match &self.catalog.types[named].body {
            Body::Abstract(_) | Body::Alias(Ty::Unknown) if constraint.has_token("private") => Ty::Unknown,
            Body::Abstract(_) | Body::Alias(Ty::Unknown) => ty,
            Body::Variant { is_open: false, .. } | Body::Record(_) if is_nominal => ty,
            _ => return,
        };
        self.catalog.types[named].body = Body::Alias(body);
    }

    /// The variant or record that `ty` is.
    fn nominal(&mut self, ty: &Ty<'s>) -> Option<TypeRef> {
        let Ty::App(Con::Named(named), _) = self.catalog.top(ty, &mut self.work) else { return None };
        matches!(self.catalog.types[named].body, Body::Variant { .. } | Body::Record(_)).then_some(named)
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
            let original = self.nominal(manifest);
            if original.is_some() || !has_members {
                self.catalog.types[named].body = Body::Alias(manifest.clone());
                return original.unwrap_or(named);
            }
        }
        let params = self.catalog.types[named].params.clone();
        let body = match written.map(|body| (body, body.kind())) {
            Some((body, "variant_declaration")) => {
                Body::variant(body.parts().map(|ctor| self.constructor(ctor, &params, scope)).collect(), false)
            }
            Some((body, "record_declaration")) => {
                let first = self.catalog.variables.len();
                let record = self.record(body, Ctor::default(), &mut scope.clone());
                Body::Record(self.finish_constructor(record, first, &params))
            }
            Some((_, "..")) => Body::variant(Vec::new(), true),
            Some((body, _)) if !binding.has_token("private") => Body::Alias(self.alias_body(body, named, scope)),
            // Patterns see through a private row, unlike a private abbreviation.
            Some((body, _)) if is_row(body) => Body::Alias(Ty::Unknown),
            Some((body, _)) => {
                let shown = self.quietly(|reader| reader.alias_body(body, named, scope));
                let mut flags = injectivity(binding, params.len());
                self.mark_injective(&shown, &params, &mut flags);
                Body::Abstract(flags)
            }
            // The file's own abstract types are what they seem: nothing can be hidden behind them.
            None if !is_signature => Body::Opaque,
            None => Body::Abstract(injectivity(binding, self.catalog.types[named].params.len())),
        };
        let nature = if is_signature || manifest.is_some() { Nature::MayAlias } else { Nature::Original };
        let has_constraints = params.iter().any(|&var| self.catalog.variables[var].is_constrained);
        let definition = &mut self.catalog.types[named];
        let mut results = body.ctors().iter().flat_map(|ctor| ctor.result.iter().flatten());
        definition.has_unread_index = results.any(|ty| ty.any(&mut |part| matches!(part, Ty::Unknown)));
        (definition.body, definition.nature) = (body, nature);
        definition.has_constraints |= has_constraints;
        named
    }

    /// A private abbreviation is injective in the parameters that the type it shows is injective in.
    fn mark_injective(&self, shown: &Ty<'s>, params: &[VarRef], flags: &mut [bool]) {
        match shown {
            Ty::Var(var) => params.binary_search(var).into_iter().for_each(|position| flags[position] = true),
            // An alias may drop its arguments, and a later type of the same group has no body yet.
            Ty::App(Con::Named(named), _)
                if !matches!(self.catalog.types[*named].body, Body::Variant { .. } | Body::Record(_)) => {}
            Ty::App(_, args) => args.iter().for_each(|arg| self.mark_injective(arg, params, flags)),
            Ty::Forall(..) | Ty::Unknown => {}
        }
    }

    fn constructor(&mut self, node: Node<'s>, params: &[VarRef], scope: &Scope<'s>) -> Ctor<'s> {
        let (is_gadt, first) = (node.has_token(":"), self.catalog.variables.len());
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
            ctor.result = Some(match self.catalog.top(&result, &mut self.work) {
                Ty::App(_, args) => args.to_vec(),
                _ => Vec::new(),
            });
        }
        let ctor = match parts.as_slice() {
            [fields] if fields.kind() == "record_declaration" => self.record(*fields, ctor, &mut scope),
            _ => Ctor { fields: parts.into_iter().map(|field| self.ty(field, &mut scope)).collect(), ..ctor },
        };
        self.finish_constructor(ctor, first, if is_gadt { &[] } else { params })
    }

    /// A later field may constrain a variable of an earlier one, so this comes after all are read.
    fn finish_constructor(&mut self, mut ctor: Ctor<'s>, first: VarRef, params: &[VarRef]) -> Ctor<'s> {
        for ty in ctor.fields.iter_mut().chain(ctor.result.iter_mut().flatten()) {
            *ty = self.for_definition(ty.clone(), first, params);
        }
        ctor
    }

    fn record(&mut self, node: Node<'s>, mut ctor: Ctor<'s>, scope: &mut Scope<'s>) -> Ctor<'s> {
        for field in node.parts() {
            ctor.mutable.extend(field.has_token("mutable").then_some(ctor.fields.len()));
            ctor.labels.insert(field.parts().next().map_or("", Node::text), ctor.fields.len());
            ctor.fields.push(self.field_type(field, "type", scope));
        }
        ctor
    }

    fn bind_members(&mut self, binding: Node<'s>, owner: TypeRef, block: &mut Block<'s>) {
        for member in binding.field("body").into_iter().flat_map(Node::parts) {
            let Some(name) = member.parts().next().map(constructor_name) else { continue };
            self.redefines_unit |= name == "()" && self.catalog.types[owner].body.ctors().len() > 1;
            let namespace =
                if member.kind() == "field_declaration" { Namespace::Field } else { Namespace::Constructor };
            block.bind(namespace, name, member_entry(Some(owner), self.catalog.types[owner].body.find(name)));
        }
    }

    fn type_extension(&mut self, binding: Node<'s>, path: Node<'s>, block: &mut Block<'s>) {
        let (modules, name) = path.path();
        let extended = match block.scope.within(&modules).find(Namespace::Type, name) {
            Some(Entry::Type(Ty::App(Con::Named(named), _))) => {
                self.catalog.top(&Ty::app(Con::Named(*named), []), &mut self.work)
            }
            _ => Ty::Unknown,
        };
        let owner = if let Ty::App(Con::Named(owner), _) = extended { Some(owner) } else { None };
        let mut scope = block.scope.clone();
        owner.into_iter().for_each(|owner| self.bind_parameters(binding, owner, &mut scope));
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
                let owner = owner.filter(|&owner| self.catalog.types[owner].body.is_open());
                let params = owner.map_or(Vec::new(), |owner| self.catalog.types[owner].params.clone());
                self.work += params.len() as u64;
                let may_be_rebound = block.kind == BlockKind::Signature;
                let ctor = Ctor { may_be_rebound, ..self.constructor(node, &params, scope) };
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

/// Whether a type is a polymorphic variant or an object that may have a row variable.
fn is_row(ty: Node<'_>) -> bool {
    let ty = ty.bare();
    let inner = if ty.kind() == "aliased_type" { ty.field("type").map_or(ty, Node::bare) } else { ty };
    matches!(inner.kind(), "polymorphic_variant_type" | "object_type" | "hash_type") && !inner.has_token("[")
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
