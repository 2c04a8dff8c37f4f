//! Type definitions, type extensions and exceptions.

use std::rc::Rc;

use super::constructors::{read_constructor, read_record};
use super::rows::has_row_variable;
use super::type_expressions::{constrain_variables, for_definition, read_type};
use crate::syntax::ocaml::cost;
use crate::syntax::ocaml::reading::{Passage, Reading};
use crate::syntax::ocaml::scopes::{Block, BlockKind, Entry, Member, Namespace, Scope};
use crate::syntax::ocaml::tree::{SyntaxNode, constructor_name};
use crate::syntax::ocaml::types::{Con, CtorDefinition, Nature, Openness, Standing, Ty, TypeBody, TypeRef, VarRef};

pub fn type_definition<'s>(reading: &mut Reading<'s>, node: SyntaxNode<'s>, block: &mut Block<'s>) {
    let before = block.scope.clone();
    let is_nonrec = node.has_token("nonrec");
    let mut group = Vec::new();
    for binding in node.parts_of_kind("type_binding") {
        let Some(name) = binding.field("name") else { continue };
        if binding.has_token("+=") {
            type_extension(reading, binding, name, block);
            continue;
        }
        let params = binding
            .parts_of_kind("type_variable")
            .filter(|&var| Some(var) != binding.field("body") && Some(var) != binding.field("synonym"));
        let params: Vec<VarRef> =
            params.map(|param| reading.catalog.variables.add(param.text(), Standing::Unread)).collect();
        let span = reading.span_of(binding);
        let named = reading.catalog.define(format!("{}{}", block.prefix, name.text()), params, TypeBody::Opaque, span);
        reading.meter.charge(cost::DEFINITION);
        reading.catalog[named].has_constraints = binding.has_token("type_constraint");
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
        bind_parameters(reading, binding, named, &mut scope);
        let manifest = binding.field("synonym").map(|synonym| alias_body(reading, synonym, named, &scope));
        let owner = define_body(reading, binding, named, manifest, &scope, block.kind);
        if binding.field("body").is_some_and(|body| body.kind().ends_with("_declaration")) {
            bind_members(reading, binding, owner, block);
        }
    }
}

/// Binds the parameters that `node` writes for `named`, and takes note of its `constraint`s.
fn bind_parameters<'s>(reading: &mut Reading<'s>, node: SyntaxNode<'s>, named: TypeRef, scope: &mut Scope<'s>) {
    let names = node.parts_of_kind("type_variable");
    for (name, &var) in names.zip(&reading.catalog[named].params).filter(|(name, _)| name.text() != "_") {
        scope.bind(Namespace::TypeVariable, name.text(), Entry::TypeVariable(Ty::Var(var)));
    }
    node.parts_of_kind("type_constraint").for_each(|constraint| constrain_variables(reading, constraint, scope));
}

fn alias_body<'s>(reading: &mut Reading<'s>, node: SyntaxNode<'s>, named: TypeRef, scope: &Scope<'s>) -> Ty<'s> {
    let first = reading.catalog.variables.count();
    let ty = read_type(reading, node, &mut scope.clone());
    let params = reading.catalog[named].params.clone();
    // An alias of a type with constraints inherits them.
    let is_constrained = params.iter().any(|&var| reading.catalog.variables.is_constrained(var));
    reading.catalog[named].has_constraints |= is_constrained;
    for_definition(reading, ty, first, &params)
}

/// Applies `with type` to `named`, which belongs to this one use of a signature.
pub fn constrain_type<'s>(reading: &mut Reading<'s>, constraint: SyntaxNode<'s>, named: TypeRef, scope: &Scope<'s>) {
    let Some(equation) = constraint.field("equation") else { return };
    let mut scope = scope.clone();
    bind_parameters(reading, constraint, named, &mut scope);
    let ty = alias_body(reading, equation, named, &scope);
    let is_nominal = nominal(reading, &ty).is_some();
    let is_hidden = match &reading.catalog[named].body {
        TypeBody::Alias(shown) => matches!(shown, Ty::Unknown) || reading.catalog.row_variable(shown).is_some(),
        body => matches!(body, TypeBody::Abstract(_)),
    };
    let body = match &reading.catalog[named].body {
        _ if is_hidden && !constraint.has_token("private") => ty,
        _ if is_hidden && has_row_variable(equation) => private_row(reading, named, ty),
        _ if is_hidden => Ty::Unknown,
        TypeBody::Variant { openness: Openness::Closed, .. } | TypeBody::Record(_) if is_nominal => ty,
        _ => return,
    };
    reading.catalog[named].body = TypeBody::Alias(body);
}

/// The body of the private row `named`, which shows `bounds`. As in OCaml, its variable is an abstract type `t#row`.
fn private_row<'s>(reading: &mut Reading<'s>, named: TypeRef, bounds: Ty<'s>) -> Ty<'s> {
    let catalog = &mut reading.catalog;
    let (name, params) = (format!("{}#row", catalog[named].name), catalog[named].params.clone());
    let hidden = catalog.define(name, params.clone(), TypeBody::Abstract(Vec::new()), None);
    let variable = Ty::app(Con::Named(hidden), params.into_iter().map(Ty::Var));
    catalog.with_row_variable(&bounds, variable).unwrap_or(bounds)
}

/// The variant or record that `ty` is.
fn nominal<'s>(reading: &Reading<'s>, ty: &Ty<'s>) -> Option<TypeRef> {
    let Ty::App(Con::Named(named), _) = reading.catalog.top(ty) else { return None };
    reading.catalog[named].body.is_nominal().then_some(named)
}

/// Gives the type that owns the constructors or fields: another one, if this is a re-export.
fn define_body<'s>(
    reading: &mut Reading<'s>,
    binding: SyntaxNode<'s>,
    named: TypeRef,
    manifest: Option<Ty<'s>>,
    scope: &Scope<'s>,
    block: BlockKind,
) -> TypeRef {
    let written = binding.field("body");
    let has_members =
        written.is_some_and(|body| matches!(body.kind(), "variant_declaration" | "record_declaration" | ".."));
    if let Some(manifest) = &manifest {
        let original = nominal(reading, manifest);
        if original.is_some() || !has_members {
            reading.catalog[named].body = TypeBody::Alias(manifest.clone());
            return original.unwrap_or(named);
        }
    }
    let params = reading.catalog[named].params.clone();
    let body = match written.map(|body| (body, body.kind())) {
        Some((body, "variant_declaration")) => TypeBody::variant(
            body.parts().map(|ctor| read_constructor(reading, ctor, &params, scope)).collect(),
            Openness::Closed,
        ),
        Some((body, "record_declaration")) => TypeBody::Record(read_record(reading, body, &params, scope)),
        Some((_, "..")) => TypeBody::variant(Vec::new(), Openness::Open),
        Some((body, _)) if !binding.has_token("private") => TypeBody::Alias(alias_body(reading, body, named, scope)),
        // Patterns see through a private row, unlike a private abbreviation.
        Some((body, _)) if has_row_variable(body) => {
            let bounds = alias_body(reading, body, named, scope);
            TypeBody::Alias(private_row(reading, named, bounds))
        }
        Some((body, _)) => {
            let shown = reading.within(Passage::Aside, |reading| alias_body(reading, body, named, scope));
            let mut flags = injectivity(binding, params.len());
            mark_injective(reading, &shown, &params, &mut flags);
            TypeBody::Abstract(flags)
        }
        // The file's own abstract types are what they seem: nothing can be hidden behind them.
        None if block != BlockKind::Signature => TypeBody::Opaque,
        None => TypeBody::Abstract(injectivity(binding, reading.catalog[named].params.len())),
    };
    let nature = if block == BlockKind::Signature || manifest.is_some() { Nature::MayAlias } else { Nature::Original };
    let has_constraints = params.iter().any(|&var| reading.catalog.variables.is_constrained(var));
    let definition = &mut reading.catalog[named];
    let mut results = body.ctors().iter().flat_map(|ctor| ctor.result.iter().flatten());
    definition.has_unread_index = results.any(|ty| ty.any(&mut |part| matches!(part, Ty::Unknown)));
    (definition.body, definition.nature) = (body, nature);
    definition.has_constraints |= has_constraints;
    named
}

/// A private abbreviation is injective in the parameters that the type it shows is injective in.
fn mark_injective<'s>(reading: &Reading<'s>, shown: &Ty<'s>, params: &[VarRef], flags: &mut [bool]) {
    match shown {
        Ty::Var(var) => params.binary_search(var).into_iter().for_each(|position| flags[position] = true),
        // An alias may drop its arguments, and a later type of the same group has no body yet.
        Ty::App(Con::Named(named), _) if !reading.catalog[*named].body.is_nominal() => {}
        Ty::App(con, _) if !reading.catalog.is_injective(*con) => {}
        Ty::App(_, args) => args.iter().for_each(|arg| mark_injective(reading, arg, params, flags)),
        Ty::Forall(..) | Ty::Unknown => {}
    }
}

fn bind_members<'s>(reading: &mut Reading<'s>, binding: SyntaxNode<'s>, owner: TypeRef, block: &mut Block<'s>) {
    for member in binding.field("body").into_iter().flat_map(SyntaxNode::parts) {
        let Some(name) = member.parts().next().map(constructor_name) else { continue };
        if name == "()" {
            reading.catalog.note_unit_constructor(owner);
        }
        let namespace = if member.kind() == "field_declaration" { Namespace::Field } else { Namespace::Constructor };
        block.bind(namespace, name, member_entry(Some(owner), reading.catalog[owner].body.find(name)));
    }
}

fn type_extension<'s>(reading: &mut Reading<'s>, binding: SyntaxNode<'s>, path: SyntaxNode<'s>, block: &mut Block<'s>) {
    let (modules, name) = path.path();
    let extended = match block.scope.within(&modules).find(Namespace::Type, name) {
        Some(Entry::Type(Ty::App(Con::Named(named), _))) => reading.catalog.top(&Ty::app(Con::Named(*named), [])),
        _ => Ty::Unknown,
    };
    let owner = if let Ty::App(Con::Named(owner), _) = extended { Some(owner) } else { None };
    let mut scope = block.scope.clone();
    owner.into_iter().for_each(|owner| bind_parameters(reading, binding, owner, &mut scope));
    for ctor in binding.field("body").into_iter().flat_map(SyntaxNode::parts) {
        extension_constructor(reading, ctor, owner, &scope, block);
    }
}

pub fn exception_definition<'s>(reading: &mut Reading<'s>, node: SyntaxNode<'s>, block: &mut Block<'s>) {
    let exn = reading.catalog.predefined("exn");
    for ctor in node.parts_of_kind("constructor_declaration") {
        extension_constructor(reading, ctor, exn, &block.scope.clone(), block);
    }
}

fn extension_constructor<'s>(
    reading: &mut Reading<'s>,
    node: SyntaxNode<'s>,
    owner: Option<TypeRef>,
    scope: &Scope<'s>,
    block: &mut Block<'s>,
) {
    let Some(name) = node.parts().next().map(constructor_name) else { return };
    let entry = match node.parts_of_kind("constructor_path").next().map(SyntaxNode::path) {
        // `exception A = B` is a second name for one constructor.
        Some((modules, original)) => {
            scope.within(&modules).find(Namespace::Constructor, original).cloned().unwrap_or(Entry::Foreign)
        }
        None => {
            let owner = owner.filter(|&owner| reading.catalog[owner].body.is_open());
            let params = owner.map_or(Vec::new(), |owner| reading.catalog[owner].params.clone());
            reading.meter.charge(params.len() * cost::TYPE_ARGUMENT);
            let may_be_rebound = block.kind == BlockKind::Signature;
            let ctor = CtorDefinition { may_be_rebound, ..read_constructor(reading, node, &params, scope) };
            member_entry(owner, owner.and_then(|owner| reading.catalog[owner].body.extend(ctor)))
        }
    };
    block.bind(Namespace::Constructor, name, entry);
}

fn member_entry<'s>(owner: Option<TypeRef>, position: Option<usize>) -> Entry<'s> {
    owner
        .zip(position)
        .map_or(Entry::Foreign, |(owner, position)| Entry::Member(Rc::new(Member { owner, position, hides: None })))
}

/// For each parameter, whether it has a `!`.
fn injectivity(binding: SyntaxNode<'_>, arity: usize) -> Vec<bool> {
    let mut is_marked = false;
    let flags = binding.tokens().filter_map(|token| {
        is_marked |= token.kind().contains('!');
        (token.kind() == "type_variable").then(|| std::mem::take(&mut is_marked))
    });
    flags.take(arity).collect()
}
