//! What names mean at one point of a file. Scopes are persistent, so a copy costs nothing.

use std::rc::Rc;

use rpds::HashTrieMap;

use super::assumptions::Assumptions;
use crate::syntax::ocaml::cost;
use crate::syntax::ocaml::tree::SyntaxNode;
use crate::syntax::ocaml::types::{Ty, TypeRef, VarRef};

/// How many `open`s, and how many earlier meanings of one name, a scope remembers. Looking further would
/// make a file of nothing else quadratic.
const MAX_OPENS: usize = 200;
const MAX_HIDDEN: usize = 32;

type Map<K, V> = HashTrieMap<K, V, archery::RcK, rustc_hash::FxBuildHasher>;

/// What the GADT constructors that have matched tell of type variables.
pub type GadtEquations<'s> = Map<VarRef, Ty<'s>>;

/// The type of a value.
#[derive(Clone)]
pub struct Known<'s> {
    pub ty: Ty<'s>,
    pub assumes: Assumptions,
}

impl<'s> Known<'s> {
    pub fn proved(ty: Ty<'s>) -> Self {
        Self { ty, assumes: Assumptions::default() }
    }
}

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
    TypeVariable(Ty<'s>),
    Member(Rc<Member<'s>>),
    Module(Module<'s>),
    /// A module type is read again at each use, since each use has abstract types of its own.
    Signature(SyntaxNode<'s>, Rc<Scope<'s>>),
    Value(Known<'s>),
    /// A function of the prelude, by its type, which is read again at each use.
    Primitive(SyntaxNode<'s>),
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

/// What a module may have besides the names that the reader knows.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Unread {
    #[default]
    Nothing,
    Values,
    Anything,
}

#[derive(Clone, Default)]
pub struct Module<'s> {
    names: Map<(Namespace, &'s str), Entry<'s>>,
    pub unread: Unread,
}

impl<'s> Module<'s> {
    pub fn unknown() -> Self {
        Self::with_unread(Unread::Anything)
    }

    pub fn with_unread(unread: Unread) -> Self {
        Self { unread, ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    fn may_have_more(&self, namespace: Namespace) -> bool {
        match self.unread {
            Unread::Nothing => false,
            Unread::Values => namespace == Namespace::Value,
            Unread::Anything => namespace != Namespace::TypeVariable,
        }
    }

    pub fn remove(&mut self, namespace: Namespace, name: &'s str) {
        self.names.remove_mut(&(namespace, name));
    }

    pub fn get(&self, namespace: Namespace, name: &'s str) -> Option<&Entry<'s>> {
        self.names.get(&(namespace, name))
    }

    pub fn bind(&mut self, namespace: Namespace, name: &'s str, mut entry: Entry<'s>) {
        if let (Entry::Member(member), Some(hidden)) = (&entry, self.get(namespace, name)) {
            let is_deep = std::iter::successors(Some(hidden), |entry| entry.hidden()).nth(MAX_HIDDEN).is_some();
            let hides = Some(if is_deep { Entry::Foreign } else { hidden.clone() });
            entry = Entry::Member(Rc::new(Member { hides, ..**member }));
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
    own: Module<'s>,
    /// The module of that `open`, and the scope before it.
    opened: Option<Rc<(Module<'s>, Scope<'s>)>>,
    opens: usize,
    /// Whether any module that was opened may have names that the reader does not know.
    has_opened_unknown: bool,
    /// Whether names were dropped, after too many `open`s.
    has_forgotten: bool,
    /// The name of the enclosing function.
    pub binding: Option<&'s str>,
    /// Whether an enclosing pattern may have brought type equations.
    pub is_refined: bool,
    pub equations: GadtEquations<'s>,
    /// Variables that were made before this one do not count as fresh here.
    pub fresh_from: VarRef,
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
        let mut before = Self { own: std::mem::take(&mut self.own), opened: self.opened.take(), ..Self::default() };
        if self.opens == MAX_OPENS {
            before.opened = Some(Rc::new((Module::unknown(), Self::default())));
            self.opens = 0;
            self.has_forgotten = true;
        }
        self.opens += 1;
        self.has_opened_unknown |= module.unread == Unread::Anything || self.has_forgotten;
        self.opened = Some(Rc::new((module, before)));
    }

    pub fn has_forgotten(&self) -> bool {
        self.has_forgotten
    }

    pub fn has_same_opens(&self, other: &Self) -> bool {
        self.opened.as_ref().map(Rc::as_ptr) == other.opened.as_ref().map(Rc::as_ptr)
    }

    /// The steps that looking up one name may take, beyond one.
    pub fn lookup_cost(&self) -> usize {
        self.opens / cost::OPENS_PER_STEP
    }

    /// The modules whose names are in scope, nearest first.
    fn layers(&self) -> impl Iterator<Item = &Module<'s>> {
        let scopes = std::iter::successors(Some(self), |scope| scope.opened.as_deref().map(|(_, before)| before));
        scopes.flat_map(|scope| [Some(&scope.own), scope.opened.as_deref().map(|(module, _)| module)]).flatten()
    }

    pub fn has_foreign_names(&self) -> bool {
        self.has_opened_unknown || self.own.unread == Unread::Anything
    }

    /// What `name` means in each layer that has it, nearest first.
    pub fn meanings(&self, namespace: Namespace, name: &'s str) -> impl Iterator<Item = Meaning<'_, 's>> {
        let mut may_be_hidden = false;
        self.layers().filter_map(move |layer| {
            let meaning = layer.get(namespace, name).map(|entry| Meaning { entry, may_be_hidden });
            may_be_hidden |= layer.may_have_more(namespace);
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
    pub fn module_at(&self, path: SyntaxNode<'s>) -> Module<'s> {
        let (mut names, last) = path.path();
        names.push(last);
        self.module(&names)
    }

    /// Some of the names in scope, for a suggestion. The others are given as empty names, so that whoever
    /// counts them bounds the search.
    pub fn names(&self, wanted: Namespace) -> impl Iterator<Item = &'s str> {
        self.layers()
            .flat_map(Module::entries)
            .map(move |(namespace, name, _)| if namespace == wanted { name } else { "" })
    }
}
