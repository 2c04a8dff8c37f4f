//! Which constructor or field a name in a pattern means, and whether that is proved.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::refusal::{Refusal, Resolution};
use super::scrutinee::Scrutinee;
use crate::syntax::ocaml::cost;
use crate::syntax::ocaml::scopes::{Entry, Namespace, Scope, not_redefined};
use crate::syntax::ocaml::tree::SyntaxNode;
use crate::syntax::ocaml::types::{Catalog, Con, Expansion, Standing, Ty, TypeBody, TypeRef};
use crate::syntax::{Code, quoted};

/// How many meanings of one name are compared.
const MAX_MEANINGS: usize = 32;

/// A constructor or a field as a pattern writes it.
pub struct MemberName<'a, 's> {
    pub namespace: Namespace,
    pub modules: Vec<&'s str>,
    pub name: &'s str,
    /// The other fields of its record.
    pub siblings: &'a [&'s str],
    pub node: SyntaxNode<'s>,
}

impl<'s> MemberName<'_, 's> {
    pub fn constructor((modules, name): (Vec<&'s str>, &'s str), node: SyntaxNode<'s>) -> Self {
        Self { namespace: Namespace::Constructor, modules, name, siblings: &[], node }
    }
}

/// One meaning of a name.
#[derive(Clone, Copy)]
struct Candidate {
    owner: TypeRef,
    position: usize,
    may_be_hidden: bool,
}

/// What the names in the patterns of one match were taken to mean.
#[derive(Default)]
pub struct NameChoices<'s> {
    /// For each type that was picked by a name: that name, and the types that also fit all names so far.
    rivals: IndexMap<TypeRef, (&'s str, Vec<TypeRef>), FxBuildHasher>,
    /// The constructors of open types.
    extensions: IndexSet<(TypeRef, usize), FxBuildHasher>,
    qualifiers: FxHashMap<String, String>,
}

impl<'s> NameChoices<'s> {
    /// By the name of a type, the path that the patterns wrote in front of its members.
    pub fn into_qualifiers(self) -> FxHashMap<String, String> {
        self.qualifiers
    }

    /// The type and position of a constructor or field.
    pub fn member(
        &mut self,
        scrutinee: &mut Scrutinee<'_, 's>,
        name: &MemberName<'_, 's>,
        expected: &Ty<'s>,
        scope: &Scope<'s>,
    ) -> Resolution<(TypeRef, usize)> {
        let within = scope.within(&name.modules);
        let candidates = candidates_for(scrutinee, name, &within);
        let Expansion { top, is_presumed } = scrutinee.expand(expected);
        let found = match by_type(scrutinee.catalog(), name, &top, &candidates) {
            Some(found) => {
                if is_presumed || found.may_be_hidden {
                    let hidden = if is_presumed { &scrutinee.catalog()[found.owner].name } else { name.name };
                    scrutinee.assume(not_redefined(hidden));
                }
                found
            }
            None => self.by_name(scrutinee, name, &top, &candidates, &within)?,
        };
        let definition = &scrutinee.catalog()[found.owner];
        if let Some((_, rivals)) = self.rivals.get_mut(&found.owner) {
            rivals.retain(|&rival| scrutinee.catalog()[rival].body.find(name.name).is_some());
        }
        if definition.body.is_open() {
            self.extensions.insert((found.owner, found.position));
        }
        if !name.modules.is_empty() {
            self.qualifiers.insert(definition.name.clone(), name.modules.join(".") + ".");
        }
        Ok((found.owner, found.position))
    }

    /// The latest that fits, which is what OCaml takes where it expects no type.
    fn by_name(
        &mut self,
        scrutinee: &mut Scrutinee<'_, 's>,
        name: &MemberName<'_, 's>,
        top: &Ty<'s>,
        candidates: &[Option<Candidate>],
        within: &Scope<'s>,
    ) -> Resolution<Candidate> {
        scrutinee.meter().charge(candidates.len() * name.siblings.len() * cost::TRY_CANDIDATE);
        let catalog = scrutinee.catalog();
        let fits = |found: &Option<Candidate>| {
            found.is_none_or(|found| name.siblings.iter().all(|it| catalog[found.owner].body.find(it).is_some()))
        };
        let mut fitting = candidates.iter().copied().filter(fits);
        let Some(found) = fitting.next().or(candidates.first().copied()).flatten() else {
            return unknown_member(scrutinee, name, top, within);
        };
        if !scrutinee.is_hidden(top) {
            // It is of another type than the one at its place, which the caller will report.
            if matches!(top, Ty::App(Con::Named(named), _) if catalog[*named].body.is_open()) {
                scrutinee.guess();
            }
            return Ok(found);
        }
        let is_only = |other: &Option<Candidate>| other.is_some_and(|other| other.owner == found.owner);
        let is_pinned = !name.modules.is_empty() && !within.has_foreign_names() && candidates.iter().all(is_only);
        if matches!(top, Ty::Var(var) if scrutinee.standing(*var) == Standing::Fresh) {
            if found.may_be_hidden {
                scrutinee.assume(not_redefined(name.name));
            }
        } else if !is_pinned {
            let rivals: Vec<TypeRef> = fitting.flatten().map(|it| it.owner).filter(|&it| it != found.owner).collect();
            let owner = quoted(&catalog[found.owner].name);
            self.rivals.entry(found.owner).or_insert((name.name, rivals));
            let assumption = match (top, scrutinee.root()) {
                (Ty::Var(var), Ty::Var(root)) if var == root => format!("the scrutinee has type {owner}"),
                _ => format!("the value that {} tests has type {owner}", quoted(name.name)),
            };
            scrutinee.assume(assumption);
        }
        Ok(found)
    }

    /// In a handler, an exception from another file. One path means one constructor throughout the
    /// handler, which is enough to find dead arms.
    pub fn foreign_exception(
        &mut self,
        scrutinee: &mut Scrutinee<'_, 's>,
        name: &MemberName<'_, 's>,
        expected: &Ty<'s>,
        scope: &Scope<'s>,
    ) -> Option<(TypeRef, usize)> {
        let (exn, top) = (scrutinee.catalog().predefined("exn")?, scrutinee.top(expected));
        let candidates = candidates_for(scrutinee, name, &scope.within(&name.modules));
        let is_declared =
            by_type(scrutinee.catalog(), name, &top, &candidates).is_some_and(|found| !found.may_be_hidden);
        if is_declared || !matches!(top, Ty::App(Con::Named(named), _) if named == exn) {
            return None;
        }
        let path: String = name.modules.iter().flat_map(|module| [module, "."]).chain([name.name]).collect();
        let position = scrutinee.reading().catalog.foreign_exception(path)?;
        self.extensions.insert((exn, position));
        Some((exn, position))
    }

    /// Where the file itself has two types that fit, neither is likely enough to assume.
    pub fn refuse_rivals(&self, catalog: &Catalog<'s>) -> Resolution<()> {
        let mut contested =
            self.rivals.iter().filter_map(|(&owner, (name, rivals))| Some((name, owner, *rivals.first()?)));
        let Some((name, owner, rival)) = contested.next() else { return Ok(()) };
        let [a, b] = [owner, rival].map(|named| quoted(&catalog[named].name));
        Err(Refusal::Skip(format!(
            "{} may belong to type {a} or {b}, and only type inference knows which; annotate the scrutinee",
            quoted(name)
        )))
    }

    /// Behind a signature or in another file, `exception A = B` may have made two names one constructor.
    pub fn assume_distinct_extensions(&self, scrutinee: &mut Scrutinee<'_, 's>) {
        let ctor = |&(owner, position): &(TypeRef, usize)| &scrutinee.catalog()[owner].body.ctors()[position];
        let doubtful = self.extensions.iter().map(ctor).find(|ctor| ctor.may_be_rebound);
        if let Some(ctor) = doubtful.filter(|_| self.extensions.len() > 1) {
            let name = quoted(ctor.name.split('/').next().unwrap_or_default());
            scrutinee.assume(format!("its extension constructors, such as {name}, are not names for one another"));
        }
    }
}

/// In a valid program, a name at a known type belongs to it. Only an open type needs it to be in scope.
fn by_type<'s>(
    catalog: &Catalog<'s>,
    name: &MemberName<'_, 's>,
    top: &Ty<'s>,
    candidates: &[Option<Candidate>],
) -> Option<Candidate> {
    let &Ty::App(Con::Named(owner), _) = top else { return None };
    let body = &catalog[owner].body;
    if matches!(body, TypeBody::Record(_)) != (name.namespace == Namespace::Field) {
        return None;
    }
    if !body.is_open() {
        return Some(Candidate { owner, position: body.find(name.name)?, may_be_hidden: false });
    }
    let index = candidates.iter().position(|found| found.is_some_and(|found| found.owner == owner))?;
    Some(Candidate { may_be_hidden: candidates[..index].iter().any(Option::is_none), ..candidates[index]? })
}

/// The meanings of a constructor or field, latest first. `None` is one from another file.
fn candidates_for<'s>(
    scrutinee: &Scrutinee<'_, 's>,
    name: &MemberName<'_, 's>,
    scope: &Scope<'s>,
) -> Vec<Option<Candidate>> {
    let mut found = Vec::new();
    for meaning in scope.meanings(name.namespace, name.name) {
        let entries = std::iter::successors(Some(meaning.entry), |entry| entry.hidden());
        for entry in entries.take(MAX_MEANINGS.saturating_sub(found.len())) {
            let member = if let Entry::Member(member) = entry { Some(member) } else { None };
            let member =
                member.and_then(|member| original(scrutinee.catalog(), member.owner, member.position, name.name));
            let is_likely = member.is_some_and(|(owner, _)| {
                scrutinee.catalog().is_fixed(owner) && !scrutinee.catalog()[owner].body.is_open()
            });
            let may_be_hidden = meaning.may_be_hidden;
            found.extend((may_be_hidden && !is_likely).then_some(None));
            found.push(member.map(|(owner, position)| Candidate { owner, position, may_be_hidden }));
        }
    }
    found.extend((found.len() >= MAX_MEANINGS).then_some(None));
    scrutinee.meter().charge(found.len() * cost::TRY_CANDIDATE + scope.lookup_cost());
    found
}

/// `with type` may have made the owner a name for another type.
fn original(catalog: &Catalog<'_>, owner: TypeRef, position: usize, name: &str) -> Option<(TypeRef, usize)> {
    if !matches!(catalog[owner].body, TypeBody::Alias(_)) {
        return Some((owner, position));
    }
    let original = catalog.top(&Ty::app(Con::Named(owner), []));
    let Ty::App(Con::Named(owner), _) = original else { return None };
    Some((owner, catalog[owner].body.find(name)?))
}

fn unknown_member<'s, T>(
    scrutinee: &mut Scrutinee<'_, 's>,
    name: &MemberName<'_, 's>,
    expected: &Ty<'s>,
    scope: &Scope<'s>,
) -> Resolution<T> {
    let &MemberName { namespace, name: text, node, .. } = name;
    let what = format!("{} {}", if namespace == Namespace::Field { "field" } else { "constructor" }, quoted(text));
    let is_fresh = matches!(expected, Ty::Var(var) if scrutinee.standing(*var) == Standing::Fresh);
    let is_sure = name.modules.is_empty() && !scrutinee.is_guessing();
    let reading = scrutinee.reading();
    let closed = match expected {
        Ty::App(Con::Named(named), _) => Some(&reading.catalog[*named]),
        _ => None,
    };
    let closed = closed.filter(|it| !it.body.is_open() && !matches!(it.body, TypeBody::Abstract(_)));
    let is_unbound = scope.meanings(namespace, text).next().is_none();
    let hint = match closed {
        Some(definition) => {
            let ctors = definition.body.ctors().iter();
            reading.speller.near(text, ctors.flat_map(|ctor| ctor.labels.keys().copied().chain([&*ctor.name])))
        }
        None if is_unbound && !scope.has_foreign_names() => reading.speller.near(text, scope.names(namespace)),
        None => None,
    };

    match (closed.map(|definition| quoted(&definition.name)), hint) {
        (Some(owner), hint) if is_sure => scrutinee.ill_typed(
            Code::UnknownConstructor,
            node,
            format!("type {owner} has no {what}{}", hint.unwrap_or_default()),
        ),
        (None, Some(hint)) if is_sure && is_fresh => {
            scrutinee.ill_typed(Code::UnknownConstructor, node, format!("unknown {what}{hint}"))
        }
        _ if !is_unbound => Err(Refusal::Skip(format!(
            "{what} may come from another file, through an `open`, an `include` or a type extension"
        ))),
        (_, hint) => Err(Refusal::Skip(format!(
            "{what} is not declared in this file, or comes from a functor's application{}",
            hint.unwrap_or_default()
        ))),
    }
}
