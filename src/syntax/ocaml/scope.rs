//! What names mean at one point of a file. Scopes are persistent, so a copy costs nothing.

use std::rc::Rc;

use rpds::HashTrieMap;

use super::catalog::{Ty, TypeRef, VarRef};
use super::tree::Node;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Type,
    TypeVariable,
    Constructor,
    Field,
    Module,
    Signature,
    Value,
}

#[derive(Clone)]
pub enum Entry<'s> {
    /// It is bound, but to something that the file does not show.
    Foreign,
    Type(Ty<'s>),
    TypeVariable(VarRef),
    Member(Rc<Member<'s>>),
    Module(Module<'s>),
    /// A module type is read again at each use, since each use has abstract types of its own.
    Signature(Node<'s>, Rc<Scope<'s>>),
    /// A value's type, and whether any of that rests on inference and not on annotations.
    Value(Ty<'s>, bool),
}

impl Entry<'_> {
    pub fn hidden(&self) -> Option<&Self> {
        if let Self::Member(member) = self { member.hides.as_ref() } else { None }
    }
}

/// A constructor or a field.
pub struct Member<'s> {
    pub owner: TypeRef,
    pub position: usize,
    /// What the name meant before, which OCaml may still pick by type.
    pub hides: Option<Entry<'s>>,
}

#[derive(Clone, Default)]
pub struct Module<'s> {
    names: HashTrieMap<(Namespace, &'s str), Entry<'s>, archery::RcK, rustc_hash::FxBuildHasher>,
    /// Whether it may have more than `names`.
    pub is_partial: bool,
}

impl<'s> Module<'s> {
    pub fn unknown() -> Self {
        Self { is_partial: true, ..Self::default() }
    }

    pub fn get(&self, namespace: Namespace, name: &'s str) -> Option<&Entry<'s>> {
        self.names.get(&(namespace, name))
    }

    pub fn bind(&mut self, namespace: Namespace, name: &'s str, mut entry: Entry<'s>) {
        if let (Entry::Member(member), Some(hidden)) = (&entry, self.get(namespace, name)) {
            entry = Entry::Member(Rc::new(Member { hides: Some(hidden.clone()), ..**member }));
        }
        self.names.insert_mut((namespace, name), entry);
    }

    pub fn entries(&self) -> impl Iterator<Item = (Namespace, &'s str, &Entry<'s>)> {
        self.names.iter().map(|((namespace, name), entry)| (*namespace, *name, entry))
    }
}

#[derive(Clone, Default)]
pub struct Scope<'s> {
    /// What was bound since the last `open`.
    pub own: Module<'s>,
    /// The module of that `open`, and the scope before it.
    opened: Option<Rc<(Module<'s>, Scope<'s>)>>,
    /// The name of the enclosing function.
    pub binding: Option<&'s str>,
    /// Whether an enclosing pattern may have brought type equations.
    pub is_refined: bool,
}

/// One meaning of a name.
pub struct Meaning<'a, 's> {
    pub entry: &'a Entry<'s>,
    /// Whether a module from another file was opened since, and may have hidden it.
    pub may_be_hidden: bool,
}

impl<'s> Scope<'s> {
    pub fn bind(&mut self, namespace: Namespace, name: &'s str, entry: Entry<'s>) {
        self.own.bind(namespace, name, entry);
    }

    pub fn open(&mut self, module: Module<'s>) {
        let before = Self { own: std::mem::take(&mut self.own), opened: self.opened.take(), ..*self };
        self.opened = Some(Rc::new((module, before)));
    }

    /// The modules whose names are in scope, nearest first.
    pub fn layers(&self) -> impl Iterator<Item = &Module<'s>> {
        let scopes = std::iter::successors(Some(self), |scope| scope.opened.as_deref().map(|(_, before)| before));
        scopes.flat_map(|scope| [Some(&scope.own), scope.opened.as_deref().map(|(module, _)| module)]).flatten()
    }

    pub fn has_foreign_names(&self) -> bool {
        self.layers().any(|layer| layer.is_partial)
    }

    /// What `name` means in each layer that has it, nearest first.
    pub fn meanings(&self, namespace: Namespace, name: &'s str) -> impl Iterator<Item = Meaning<'_, 's>> {
        // Looking further would make a file of nothing but `open`s quadratic.
        const MAX_LAYERS: usize = 400;
        let mut may_be_hidden = false;
        self.layers().take(MAX_LAYERS).filter_map(move |layer| {
            let meaning = layer.get(namespace, name).map(|entry| Meaning { entry, may_be_hidden });
            may_be_hidden |= layer.is_partial;
            meaning
        })
    }

    /// What `name` surely means.
    pub fn find(&self, namespace: Namespace, name: &'s str) -> Option<&Entry<'s>> {
        self.meanings(namespace, name).next().filter(|meaning| !meaning.may_be_hidden).map(|meaning| meaning.entry)
    }

    /// The module at a path of at least one name.
    pub fn module(&self, path: &[&'s str]) -> Module<'s> {
        let mut entry = path.first().and_then(|first| self.find(Namespace::Module, first));
        for name in path.iter().skip(1) {
            entry = if let Some(Entry::Module(module)) = entry { module.get(Namespace::Module, name) } else { None };
        }
        if let Some(Entry::Module(module)) = entry { module.clone() } else { Module::unknown() }
    }

    /// The scope in which the last name of a path is looked up.
    pub fn within(&self, modules: &[&'s str]) -> Self {
        if modules.is_empty() { self.clone() } else { Self { own: self.module(modules), ..Self::default() } }
    }

    /// The module that a `module_path` node names.
    pub fn module_at(&self, path: Node<'s>) -> Module<'s> {
        let (mut names, last) = path.path();
        names.push(last);
        self.module(&names)
    }

    pub fn names(&self, wanted: Namespace) -> impl Iterator<Item = &'s str> {
        self.layers()
            .flat_map(Module::entries)
            .filter(move |(namespace, ..)| *namespace == wanted)
            .map(|(_, name, _)| name)
    }
}

/// A structure or a signature while it is read: what its items see, and what it exports.
pub struct Block<'s> {
    pub scope: Scope<'s>,
    pub exports: Module<'s>,
    /// The path in front of its types' names, such as `M.`.
    pub prefix: String,
    /// Whether it is a signature, whose types may be other than they seem.
    pub is_signature: bool,
}

impl<'s> Block<'s> {
    pub fn new(scope: &Scope<'s>, prefix: &str, is_signature: bool) -> Self {
        Self { scope: scope.clone(), exports: Module::default(), prefix: prefix.into(), is_signature }
    }

    pub fn bind(&mut self, namespace: Namespace, name: &'s str, entry: Entry<'s>) {
        self.exports.bind(namespace, name, entry.clone());
        self.scope.bind(namespace, name, entry);
    }
}
