//! A run of items that bind names, while it is read.

use super::scope::{Entry, Module, Namespace, Scope, Unread};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BlockKind {
    Structure,
    /// Its types may be other than they seem.
    Signature,
    /// What a `let` or a pattern binds, which is exported nowhere.
    Local,
}

/// A structure or a signature while it is read: what its items see, and what it exports.
pub struct Block<'s> {
    pub scope: Scope<'s>,
    pub exports: Module<'s>,
    /// The types and modules that it declares itself, which OCaml lets no `include` hide.
    declared: Module<'s>,
    /// Whether its items still see each of those, as no `open` or `:=` has come since.
    sees_declared: bool,
    /// The path in front of its types' names, such as `M.`.
    pub prefix: String,
    pub kind: BlockKind,
}

impl<'s> Block<'s> {
    pub fn new(scope: &Scope<'s>, prefix: &str, kind: BlockKind) -> Self {
        Self {
            scope: scope.clone(),
            exports: Module::default(),
            declared: Module::default(),
            sees_declared: kind == BlockKind::Structure,
            prefix: prefix.into(),
            kind,
        }
    }

    pub fn local(scope: &Scope<'s>) -> Self {
        Self::new(scope, "", BlockKind::Local)
    }

    pub fn bind(&mut self, namespace: Namespace, name: &'s str, entry: Entry<'s>) {
        if self.kind != BlockKind::Local {
            if matches!(namespace, Namespace::Type | Namespace::Module | Namespace::Signature) {
                self.declared.bind(namespace, name, entry.clone());
            }
            self.exports.bind(namespace, name, entry.clone());
        }
        self.scope.bind(namespace, name, entry);
    }

    pub fn open(&mut self, module: Module<'s>) {
        self.sees_declared &= self.declared.is_empty();
        self.scope.open(module);
    }

    /// Gives the number of names that it went through.
    pub fn include(&mut self, module: &Module<'s>) -> usize {
        let mut count = 0;
        // What the module may have beyond its known names may hide any earlier name.
        match module.unread {
            Unread::Nothing => {}
            Unread::Values => {
                self.scope.open(Module::with_unread(Unread::Values));
                let values = self.exports.clone();
                for (namespace, name, _) in values.entries().inspect(|_| count += 1) {
                    if namespace == Namespace::Value {
                        self.exports.remove(namespace, name);
                    }
                }
                if self.exports.unread == Unread::Nothing {
                    self.exports.unread = Unread::Values;
                }
            }
            Unread::Anything => {
                self.exports = self.declared.clone();
                self.exports.unread = Unread::Anything;
                self.scope.open(if self.sees_declared { self.exports.clone() } else { Module::unknown() });
            }
        }
        for (namespace, name, entry) in module.entries().inspect(|_| count += 1) {
            self.exports.bind(namespace, name, entry.clone());
            self.scope.bind(namespace, name, entry.clone());
        }
        count
    }
}
