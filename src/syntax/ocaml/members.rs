//! Which constructor or field a name in a pattern means, and whether that is proved.

use super::catalog::{Body, Con, Ctor, Standing, Ty, TypeRef};
use super::scope::{Entry, Namespace, Scope};
use super::tree::Node;
use super::typer::{Refusal, Typed, Typer};
use crate::syntax::{Code, MatchKind, quoted};

/// How many meanings of one name are compared.
const MAX_MEANINGS: usize = 32;

/// A constructor or a field as a pattern writes it.
pub struct Name<'a, 's> {
    pub namespace: Namespace,
    pub modules: Vec<&'s str>,
    pub name: &'s str,
    /// The other fields of its record.
    pub siblings: &'a [&'s str],
    pub node: Node<'s>,
}

impl<'s> Name<'_, 's> {
    pub fn constructor((modules, name): (Vec<&'s str>, &'s str), node: Node<'s>) -> Self {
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

impl<'s> Typer<'_, 's> {
    /// The type and position of a constructor or field.
    pub fn member(&mut self, name: &Name<'_, 's>, expected: &Ty<'s>, scope: &Scope<'s>) -> Typed<(TypeRef, usize)> {
        let within = scope.within(&name.modules);
        let (candidates, (top, is_presumed)) = (self.candidates(name, &within), self.expand(expected));
        let found = match self.by_type(name, &top, &candidates) {
            Some(found) => {
                if is_presumed || found.may_be_hidden {
                    let hidden = if is_presumed { &self.reader.catalog.types[found.owner].name } else { name.name };
                    self.assume(not_redefined(hidden));
                }
                found
            }
            None => self.by_name(name, &top, &candidates, &within)?,
        };
        let definition = &self.reader.catalog.types[found.owner];
        if let Some((_, rivals)) = self.seen.rivals.get_mut(&found.owner) {
            rivals.retain(|&rival| self.reader.catalog.types[rival].body.find(name.name).is_some());
        }
        if definition.body.is_open() {
            self.seen.extensions.insert((found.owner, found.position));
        }
        if !name.modules.is_empty() {
            self.seen.qualifiers.insert(definition.name.clone(), name.modules.join(".") + ".");
        }
        Ok((found.owner, found.position))
    }

    /// In a valid program, a name at a known type belongs to it. Only an open type needs it to be in scope.
    fn by_type(&self, name: &Name<'_, 's>, top: &Ty<'s>, candidates: &[Option<Candidate>]) -> Option<Candidate> {
        let &Ty::App(Con::Named(owner), _) = top else { return None };
        let body = &self.reader.catalog.types[owner].body;
        if matches!(body, Body::Record(_)) != (name.namespace == Namespace::Field) {
            return None;
        }
        if !body.is_open() {
            return Some(Candidate { owner, position: body.find(name.name)?, may_be_hidden: false });
        }
        let index = candidates.iter().position(|found| found.is_some_and(|found| found.owner == owner))?;
        Some(Candidate { may_be_hidden: candidates[..index].iter().any(Option::is_none), ..candidates[index]? })
    }

    /// The latest that fits, which is what OCaml takes where it expects no type.
    fn by_name(
        &mut self,
        name: &Name<'_, 's>,
        top: &Ty<'s>,
        candidates: &[Option<Candidate>],
        within: &Scope<'s>,
    ) -> Typed<Candidate> {
        self.reader.work += (candidates.len() * name.siblings.len()) as u64;
        let types = &self.reader.catalog.types;
        let fits = |found: &Option<Candidate>| {
            found.is_none_or(|found| name.siblings.iter().all(|it| types[found.owner].body.find(it).is_some()))
        };
        let mut fitting = candidates.iter().copied().filter(fits);
        let Some(found) = fitting.next().or(candidates.first().copied()).flatten() else {
            return self.unknown_member(name, top, within);
        };
        if !self.is_hidden(top) {
            // It is of another type than the one at its place, which the caller will report.
            self.is_guessing |= matches!(top, Ty::App(Con::Named(named), _) if types[*named].body.is_open());
            return Ok(found);
        }
        let is_only = |other: &Option<Candidate>| other.is_some_and(|other| other.owner == found.owner);
        let is_pinned = !name.modules.is_empty() && !within.has_foreign_names() && candidates.iter().all(is_only);
        if matches!(top, Ty::Var(var) if self.standing(*var) == Standing::Fresh) {
            if found.may_be_hidden {
                self.assume(not_redefined(name.name));
            }
        } else if !is_pinned {
            let rivals: Vec<TypeRef> = fitting.flatten().map(|it| it.owner).filter(|&it| it != found.owner).collect();
            let owner = quoted(&types[found.owner].name);
            self.seen.rivals.entry(found.owner).or_insert((name.name, rivals));
            self.assume(match (top, &self.root) {
                (Ty::Var(var), Ty::Var(root)) if var == root => format!("the scrutinee has type {owner}"),
                _ => format!("the value that {} tests has type {owner}", quoted(name.name)),
            });
        }
        Ok(found)
    }

    /// The meanings of a constructor or field, latest first. `None` is one from another file.
    fn candidates(&mut self, name: &Name<'_, 's>, scope: &Scope<'s>) -> Vec<Option<Candidate>> {
        let mut found = Vec::new();
        for meaning in scope.meanings(name.namespace, name.name) {
            let entries = std::iter::successors(Some(meaning.entry), |entry| entry.hidden());
            for entry in entries.take(MAX_MEANINGS.saturating_sub(found.len())) {
                let member = if let Entry::Member(member) = entry { Some(member) } else { None };
                let member = member.and_then(|member| self.original(member.owner, member.position, name.name));
                let is_likely = member.is_some_and(|(owner, _)| {
                    self.reader.is_fixed(owner) && !self.reader.catalog.types[owner].body.is_open()
                });
                let may_be_hidden = meaning.may_be_hidden;
                found.extend((may_be_hidden && !is_likely).then_some(None));
                found.push(member.map(|(owner, position)| Candidate { owner, position, may_be_hidden }));
            }
        }
        found.extend((found.len() >= MAX_MEANINGS).then_some(None));
        self.reader.work += found.len() as u64 + scope.lookup_cost();
        found
    }

    /// `with type` may have made the owner a name for another type.
    fn original(&mut self, owner: TypeRef, position: usize, name: &str) -> Option<(TypeRef, usize)> {
        let reader = &mut *self.reader;
        if !matches!(reader.catalog.types[owner].body, Body::Alias(_)) {
            return Some((owner, position));
        }
        let original = reader.catalog.top(&Ty::app(Con::Named(owner), []), &mut reader.work);
        let Ty::App(Con::Named(owner), _) = original else { return None };
        Some((owner, reader.catalog.types[owner].body.find(name)?))
    }

    /// In a handler, an exception from another file. One path means one constructor throughout the
    /// handler, which is enough to find dead arms. Its arguments are one field of unknown type.
    pub fn foreign_exception(
        &mut self,
        name: &Name<'_, 's>,
        expected: &Ty<'s>,
        scope: &Scope<'s>,
    ) -> Option<(TypeRef, usize)> {
        if self.kind != MatchKind::Handler || !scope.has_same_opens(self.outer) {
            return None;
        }
        let (exn, top) = (self.reader.catalog.predefined("exn")?, self.top(expected));
        let candidates = self.candidates(name, &scope.within(&name.modules));
        let is_declared = self.by_type(name, &top, &candidates).is_some_and(|found| !found.may_be_hidden);
        if is_declared || !matches!(top, Ty::App(Con::Named(named), _) if named == exn) {
            return None;
        }
        let path: String = name.modules.iter().flat_map(|module| [module, "."]).chain([name.name]).collect();
        let reader = &mut *self.reader;
        let position = match reader.foreign_exceptions.get(&path) {
            Some(&position) => position,
            None => {
                let ctor =
                    Ctor { name: path.clone(), fields: vec![Ty::Unknown], may_be_rebound: true, ..Ctor::default() };
                let position = reader.catalog.types[exn].body.extend(ctor)?;
                *reader.foreign_exceptions.entry(path).or_insert(position)
            }
        };
        self.seen.extensions.insert((exn, position));
        Some((exn, position))
    }

    fn unknown_member<T>(&mut self, name: &Name<'_, 's>, expected: &Ty<'s>, scope: &Scope<'s>) -> Typed<T> {
        let &Name { namespace, name: text, node, .. } = name;
        let what = format!("{} {}", if namespace == Namespace::Field { "field" } else { "constructor" }, quoted(text));
        let is_fresh = matches!(expected, Ty::Var(var) if self.standing(*var) == Standing::Fresh);
        let reader = &mut *self.reader;
        let closed = match expected {
            Ty::App(Con::Named(named), _) => Some(&reader.catalog.types[*named]),
            _ => None,
        };
        let closed = closed.filter(|it| !it.body.is_open() && !matches!(it.body, Body::Abstract(_)));
        let is_unbound = scope.meanings(namespace, text).next().is_none();
        let hint = match closed {
            Some(definition) => {
                let ctors = definition.body.ctors().iter();
                reader.speller.near(text, ctors.flat_map(|ctor| ctor.labels.keys().copied().chain([&*ctor.name])))
            }
            None if is_unbound && !scope.has_foreign_names() => reader.speller.near(text, scope.names(namespace)),
            None => None,
        };
        let is_sure = name.modules.is_empty() && !self.is_guessing;
        match (closed.map(|definition| quoted(&definition.name)), hint) {
            (Some(owner), hint) if is_sure => self.ill_typed(
                Code::UnknownConstructor,
                node,
                format!("type {owner} has no {what}{}", hint.unwrap_or_default()),
            ),
            (None, Some(hint)) if is_sure && is_fresh => {
                self.ill_typed(Code::UnknownConstructor, node, format!("unknown {what}{hint}"))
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

    /// Where the file itself has two types that fit, neither is likely enough to assume.
    pub fn refuse_rivals(&self) -> Typed<()> {
        let mut contested =
            self.seen.rivals.iter().filter_map(|(&owner, (name, rivals))| Some((name, owner, *rivals.first()?)));
        let Some((name, owner, rival)) = contested.next() else { return Ok(()) };
        let [a, b] = [owner, rival].map(|named| quoted(&self.reader.catalog.types[named].name));
        Err(Refusal::Skip(format!(
            "{} may belong to type {a} or {b}, and only type inference knows which; annotate the scrutinee",
            quoted(name)
        )))
    }

    /// Behind a signature or in another file, `exception A = B` may have made two names one constructor.
    pub fn assume_distinct_extensions(&mut self) {
        let ctor = |&(owner, position): &(TypeRef, usize)| &self.reader.catalog.types[owner].body.ctors()[position];
        let doubtful = self.seen.extensions.iter().map(ctor).find(|ctor| ctor.may_be_rebound);
        if let Some(ctor) = doubtful.filter(|_| self.seen.extensions.len() > 1) {
            let name = quoted(ctor.name.split('/').next().unwrap_or_default());
            self.assume(format!("its extension constructors, such as {name}, are not names for one another"));
        }
    }
}

pub fn not_redefined(name: &str) -> String {
    format!("no opened or included module that the file does not show redefines {}", quoted(name))
}
