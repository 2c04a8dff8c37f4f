//! What the patterns of one match tell of its scrutinee's type, and which constructors they mean.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::catalog::{Body, Con, Ty, TypeRef, VarRef, Variable};
use super::matches::Bound;
use super::reader::Reader;
use super::scope::{Entry, Namespace, Scope};
use super::tree::Node;
use crate::syntax::{Code, Fault, Span, quoted};

/// How many meanings of one name are compared.
const MAX_MEANINGS: usize = 32;

pub enum Refusal {
    Skip(String),
    /// The file is surely ill typed.
    Fault(Fault),
}

pub type Typed<T> = Result<T, Refusal>;

pub struct Finished<'s> {
    pub bindings: FxHashMap<VarRef, Ty<'s>>,
    pub qualifiers: FxHashMap<String, String>,
    pub has_inferred_tags: bool,
    pub is_inferred: bool,
}

pub struct Typer<'r, 's> {
    pub reader: &'r mut Reader<'s>,
    /// Whether OCaml may know better than the reader, so that a clash is no proof of a fault.
    pub is_guessing: bool,
    /// Whether the current arm has met a GADT constructor.
    pub is_refined: bool,
    pub values: Vec<(&'s str, Ty<'s>)>,
    pub alternatives: Vec<(Span, String)>,
    /// The types at which a wildcard stands.
    pub wildcards: Vec<Ty<'s>>,
    /// The tags seen at each variable that is a polymorphic variant.
    pub tags: IndexMap<VarRef, BTreeMap<String, Vec<Ty<'s>>>, FxBuildHasher>,
    pub qualifiers: FxHashMap<String, String>,
    bindings: FxHashMap<VarRef, Ty<'s>>,
    has_inferred: bool,
    /// For each type that was picked by a name: that name, and the types that also fit all names so far.
    rivals: IndexMap<TypeRef, (&'s str, Vec<TypeRef>), FxBuildHasher>,
}

impl<'r, 's> Typer<'r, 's> {
    pub fn new(reader: &'r mut Reader<'s>, is_guessing: bool) -> Self {
        let (is_refined, values, alternatives, wildcards, tags, qualifiers, bindings, has_inferred, rivals) =
            Default::default();
        Self {
            reader,
            is_guessing,
            is_refined,
            values,
            alternatives,
            wildcards,
            tags,
            qualifiers,
            bindings,
            has_inferred,
            rivals,
        }
    }

    pub fn ill_typed<T>(&self, code: Code, node: Node<'s>, message: String) -> Typed<T> {
        Err(match self.is_guessing {
            true => Refusal::Skip(format!("its patterns cannot be typed from this file alone: {message}")),
            false => Refusal::Fault(Fault::new(code, node.span(), message)),
        })
    }

    /// A pattern may tell what a type from another file is, so each gets a variable.
    pub fn with_variables_for_unknowns(&mut self, ty: &Ty<'s>) -> Ty<'s> {
        self.reader.work += 1;
        match ty {
            Ty::Unknown => Ty::Var(self.reader.catalog.variable(Variable::default())),
            Ty::App(con, args) if !args.is_empty() => {
                Ty::app(*con, args.iter().map(|arg| self.with_variables_for_unknowns(arg)))
            }
            _ => ty.clone(),
        }
    }

    /// The outermost form of `ty`.
    pub fn top(&mut self, ty: &Ty<'s>) -> Ty<'s> {
        const MAX_HOPS: usize = 1_000;
        let mut ty = ty.clone();
        for _ in 0..MAX_HOPS {
            self.reader.work += 1;
            ty = match self.reader.catalog.unalias(ty, &mut self.reader.work) {
                Ty::Var(var) if self.bindings.contains_key(&var) => self.bindings[&var].clone(),
                Ty::Forall(vars, body) => {
                    body.substitute(&|var| vars.contains(&var).then_some(Ty::Unknown), false, &mut self.reader.work)
                }
                top => return top,
            };
        }
        Ty::Unknown
    }

    /// Whether a pattern at `var` tells its type for every arm. After a GADT constructor it may hold for one.
    pub fn can_bind(&self, var: VarRef) -> bool {
        !self.tags.contains_key(&var) && (!self.is_refined || self.reader.catalog.variables[var].is_column)
    }

    /// The arguments of `expected`, which the pattern at `node` needs to be a `con`.
    pub fn expect(&mut self, expected: &Ty<'s>, con: Con<'s>, arity: usize, node: Node<'s>) -> Typed<Vec<Ty<'s>>> {
        match self.top(expected) {
            Ty::App(own, args) if own == con && args.len() == arity => Ok(args.to_vec()),
            Ty::Var(var) if self.can_bind(var) => {
                let parent = self.reader.catalog.variables[var];
                let is_own = matches!(con, Con::Named(named) if self.reader.catalog.types[named].span.is_some() || self.is_gadt(named));
                let child = Variable {
                    is_column: parent.is_column && !is_own,
                    is_fresh: parent.is_fresh,
                    ..Variable::default()
                };
                let args: Vec<Ty<'s>> = (0..arity).map(|_| Ty::Var(self.reader.catalog.variable(child))).collect();
                self.bindings.insert(var, Ty::app(con, args.iter().cloned()));
                Ok(args)
            }
            Ty::Var(var) if !self.tags.contains_key(&var) => Ok(vec![Ty::Unknown; arity]),
            Ty::Unknown => Ok(vec![Ty::Unknown; arity]),
            Ty::App(Con::Named(named), _)
                if self.is_refined && matches!(self.reader.catalog.types[named].body, Body::Abstract(_)) =>
            {
                Ok(vec![Ty::Unknown; arity])
            }
            found => self.mismatch(&found, node),
        }
    }

    fn is_gadt(&self, named: TypeRef) -> bool {
        self.reader.catalog.types[named].body.ctors().iter().any(|ctor| ctor.result.is_some())
    }

    pub fn mismatch<T>(&self, expected: &Ty<'s>, node: Node<'s>) -> Typed<T> {
        let expected = match expected {
            Ty::App(Con::Named(named), _) => format!("type {}", quoted(&self.reader.catalog.types[*named].name)),
            Ty::App(Con::Tuple, items) => format!("a tuple of {} items", items.len()),
            Ty::App(Con::Array, _) => "an array".into(),
            Ty::App(Con::Arrow(_), _) => "a function".into(),
            _ => "a polymorphic variant".into(),
        };
        self.ill_typed(Code::TypeMismatch, node, format!("pattern {} does not fit {expected}", quoted(node.text())))
    }

    /// Learns from the annotation of a pattern what `expected` leaves open.
    pub fn annotate(&mut self, expected: &Ty<'s>, annotation: &Ty<'s>, depth: usize) {
        const MAX_DEPTH: usize = 8;
        match (self.top(expected), self.top(annotation)) {
            (Ty::Var(var), _) if self.can_bind(var) && !self.reader.catalog.variables[var].is_stated => {
                let (bindings, mut occurs) = (&self.bindings, false);
                let annotation = annotation.substitute(&|var| bindings.get(&var).cloned(), true, &mut self.reader.work);
                annotation.for_each_var(&mut |other| occurs |= other == var);
                if !occurs {
                    let annotation = self.with_variables_for_unknowns(&annotation);
                    self.bindings.insert(var, annotation);
                }
            }
            (Ty::App(own, args), Ty::App(other, stated))
                if own == other && depth < MAX_DEPTH && self.reader.may_go_on() =>
            {
                args.iter().zip(stated.iter()).for_each(|(arg, stated)| self.annotate(arg, stated, depth + 1));
            }
            _ => {}
        }
    }

    /// The type and position of the constructor or field at `node`. Its type must also have `others`.
    pub fn member(
        &mut self,
        namespace: Namespace,
        (modules, name): (Vec<&'s str>, &'s str),
        others: &[&'s str],
        expected: &Ty<'s>,
        node: Node<'s>,
        scope: &Scope<'s>,
    ) -> Typed<(TypeRef, usize)> {
        let within = scope.within(&modules);
        let (candidates, top) = (self.candidates(namespace, name, &within), self.top(expected));
        let types = &self.reader.catalog.types;
        let expected_type = match top {
            Ty::App(Con::Named(named), _) if !self.is_refined || !matches!(types[named].body, Body::Abstract(_)) => {
                Some(named)
            }
            _ => None,
        };
        let is_record = |owner: TypeRef| matches!(types[owner].body, Body::Record(_));
        // OCaml goes by the expected type where it knows one, and else takes the latest that fits.
        let by_type =
            expected_type.filter(|&owner| is_record(owner) == (namespace == Namespace::Field)).and_then(|owner| {
                let in_scope = candidates.iter().flatten().copied().find(|found| found.0 == owner);
                let is_open = matches!(types[owner].body, Body::Variant { is_open: true, .. });
                in_scope.or_else(|| Some((owner, types[owner].body.find(name).filter(|_| !is_open)?)))
            });
        let mut fitting = candidates.iter().copied().filter(|found| {
            found.is_none_or(|(owner, _)| others.iter().all(|it| types[owner].body.find(it).is_some()))
        });
        let Some((owner, position)) = by_type.or_else(|| fitting.next().or(candidates.first().copied()).flatten())
        else {
            return self.unknown_member(namespace, name, modules.is_empty(), &top, node, &within);
        };
        if by_type.is_none() && expected_type.is_none() {
            self.has_inferred = true;
            if !matches!(top, Ty::Var(var) if self.reader.catalog.variables[var].is_fresh) {
                self.is_guessing = true;
                let rivals = fitting.flatten().map(|(rival, _)| rival).filter(|&rival| rival != owner);
                self.rivals.entry(owner).or_insert_with(|| (name, rivals.collect()));
            }
        }
        if let Some((_, rivals)) = self.rivals.get_mut(&owner) {
            rivals.retain(|&rival| types[rival].body.find(name).is_some());
        }
        if !modules.is_empty() {
            self.qualifiers.insert(types[owner].name.clone(), modules.join(".") + ".");
        }
        Ok((owner, position))
    }

    /// The meanings of a constructor or field, latest first. `None` is one from another file.
    fn candidates(&mut self, namespace: Namespace, name: &'s str, scope: &Scope<'s>) -> Vec<Option<(TypeRef, usize)>> {
        let mut found = Vec::new();
        for meaning in scope.meanings(namespace, name) {
            for entry in std::iter::successors(Some(meaning.entry), |entry| entry.hidden())
                .take(MAX_MEANINGS.saturating_sub(found.len()))
            {
                let member =
                    if let Entry::Member(member) = entry { Some((member.owner, member.position)) } else { None };
                let is_sure = member.is_some_and(|(owner, _)| {
                    self.reader.is_fixed(owner) && self.reader.catalog.types[owner].name != "exn"
                });
                found.extend((meaning.may_be_hidden && !is_sure).then_some(None));
                found.push(member);
            }
        }
        self.reader.work += found.len() as u64;
        found
    }

    fn unknown_member<T>(
        &mut self,
        namespace: Namespace,
        name: &'s str,
        is_bare: bool,
        expected: &Ty<'s>,
        node: Node<'s>,
        scope: &Scope<'s>,
    ) -> Typed<T> {
        let what = format!("{} {}", if namespace == Namespace::Field { "field" } else { "constructor" }, quoted(name));
        let types = &self.reader.catalog.types;
        let closed = match expected {
            Ty::App(Con::Named(named), _) if !matches!(types[*named].body, Body::Variant { is_open: true, .. }) => {
                Some(&types[*named])
            }
            _ => None,
        };
        let is_unbound = scope.meanings(namespace, name).next().is_none();
        let (hint, owner) = match closed {
            Some(definition) => {
                let ctors = definition.body.ctors().iter().take(1_000);
                let names: Vec<String> = ctors
                    .flat_map(|ctor| ctor.labels.keys().map(|&it| it.to_owned()).chain([ctor.name.clone()]))
                    .collect();
                let owner = quoted(&definition.name);
                (self.reader.near(name, names.iter().map(String::as_str)), Some(owner))
            }
            None if is_unbound && !scope.has_foreign_names() => (self.reader.near(name, scope.names(namespace)), None),
            None => (None, None),
        };
        let is_fresh = matches!(expected, Ty::Var(var) if self.reader.catalog.variables[*var].is_fresh);
        let is_sure = is_bare && !self.is_guessing;
        match (owner, hint) {
            (Some(owner), hint) if is_sure && (hint.is_some() || !self.has_inferred) => self.ill_typed(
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

    /// Settles what needed all arms, and applies the bindings to what they bind.
    pub fn finish(mut self, node: Node<'s>, bound: &mut [Bound<'s>]) -> Typed<Finished<'s>> {
        if let Some((&owner, (name, rivals))) = self.rivals.iter().find(|(_, (_, rivals))| !rivals.is_empty()) {
            let [a, b] = [owner, rivals[0]].map(|named| quoted(&self.reader.catalog.types[named].name));
            return Err(Refusal::Skip(format!(
                "{} may belong to type {a} or {b}, and only type inference knows which; annotate the scrutinee",
                quoted(name)
            )));
        }
        let has_inferred_tags = !self.tags.is_empty();
        for (_, ty) in bound.iter_mut().flat_map(|bound| &mut bound.values) {
            *ty = ty.substitute(&|var| self.bindings.get(&var).cloned(), true, &mut self.reader.work);
        }
        if has_inferred_tags {
            self.define_variants(node);
        }
        Ok(Finished {
            bindings: self.bindings,
            qualifiers: self.qualifiers,
            has_inferred_tags,
            is_inferred: self.has_inferred || self.is_guessing,
        })
    }

    /// OCaml closes a polymorphic variant to the tags of its patterns, unless a wildcard stands for more.
    fn define_variants(&mut self, node: Node<'s>) {
        let mut is_open = FxHashSet::default();
        let mut pending: Vec<VarRef> = Vec::new();
        self.wildcards.iter().for_each(|ty| ty.for_each_var(&mut |var| pending.push(var)));
        while let Some(var) = pending.pop() {
            if is_open.insert(var) {
                let below = self
                    .bindings
                    .get(&var)
                    .into_iter()
                    .chain(self.tags.get(&var).into_iter().flat_map(|tags| tags.values().flatten()));
                below.for_each(|ty| ty.for_each_var(&mut |var| pending.push(var)));
            }
        }
        for (var, tags) in std::mem::take(&mut self.tags) {
            // A variable that is no column was written as `[> ...]` or came from another file.
            let is_open = is_open.contains(&var) || !self.reader.catalog.variables[var].is_column;
            self.bindings.insert(var, self.reader.define_tags(tags, is_open, node));
        }
    }
}
