//! The terms of a theory, each held once.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolId(pub usize);

/// A type constructor. It is a predicate where it heads a goal, and a functor inside one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Symbol {
    pub name: Box<str>,
    pub arity: usize,
}

impl Symbol {
    /// The `N` of `tN`, by which a question lists what its functors stand for.
    pub fn number(&self) -> Option<usize> {
        self.name.strip_prefix('t')?.parse().ok()
    }
}

/// A tree's id is greater than those of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TreeId(usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Tree {
    /// Each rule numbers its variables from 0.
    Var(usize),
    App(SymbolId, Vec<TreeId>),
}

#[derive(Clone, Debug, Default)]
pub struct Forest {
    symbols: IndexSet<Symbol, FxBuildHasher>,
    trees: IndexSet<Tree, FxBuildHasher>,
}

impl std::ops::Index<TreeId> for Forest {
    type Output = Tree;

    fn index(&self, id: TreeId) -> &Tree {
        &self.trees[id.0]
    }
}

impl std::ops::Index<SymbolId> for Forest {
    type Output = Symbol;

    fn index(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.0]
    }
}

impl Forest {
    pub fn add(&mut self, tree: Tree) -> TreeId {
        TreeId(self.trees.insert_full(tree).0)
    }

    pub fn add_symbol(&mut self, name: &str, arity: usize) -> SymbolId {
        SymbolId(self.symbols.insert_full(Symbol { name: name.into(), arity }).0)
    }

    pub fn symbols(&self) -> impl ExactSizeIterator<Item = SymbolId> + use<> {
        (0..self.symbols.len()).map(SymbolId)
    }

    /// `None` for a variable.
    pub fn symbol(&self, id: TreeId) -> Option<SymbolId> {
        if let Tree::App(symbol, _) = self[id] { Some(symbol) } else { None }
    }

    pub fn args(&self, id: TreeId) -> &[TreeId] {
        if let Tree::App(_, args) = &self[id] { args } else { &[] }
    }

    /// `roots` and all their parts, each once, and each after its own parts.
    pub fn below(&self, roots: impl IntoIterator<Item = TreeId>) -> Vec<TreeId> {
        let (mut pending, mut seen) = (Vec::from_iter(roots), FxHashSet::default());
        while let Some(id) = pending.pop() {
            if seen.insert(id) {
                pending.extend(self.args(id));
            }
        }
        let mut all = Vec::from_iter(seen);
        all.sort_unstable();
        all
    }

    /// `roots`, with `values[N]` for each variable `N`.
    pub fn substitute(&mut self, roots: &[TreeId], values: &[TreeId]) -> Vec<TreeId> {
        let mut images: FxHashMap<TreeId, TreeId> = FxHashMap::default();
        for id in self.below(roots.iter().copied()) {
            let image = match &self[id] {
                Tree::Var(var) => values[*var],
                Tree::App(symbol, args) => self.add(Tree::App(*symbol, args.iter().map(|arg| images[arg]).collect())),
            };
            images.insert(id, image);
        }
        roots.iter().map(|root| images[root]).collect()
    }
}
