//! The scope in which every file starts.

use std::sync::LazyLock;

use super::catalog::{Body, Con, Ctor, Nature, Standing, Ty, TypeRef, Variable};
use super::reader::Reader;
use super::scope::{Entry, Namespace, Scope, Unread};
use super::tree::{File, Node};
use crate::syntax::{Bounds, Text};

static PRELUDE: LazyLock<Option<File>> = LazyLock::new(|| {
    let text = Text { content: include_str!("prelude.ml").into(), latin1_from: None };
    File::parse(&text, Bounds { max_nesting: usize::MAX, max_source_steps: u64::MAX, is_cancelled: &|| false }).ok()
});

/// The types that are presumed to keep their meaning, and their constructors', when a module from another
/// file is opened. Libraries that replace the standard one re-export them.
const FIXED: [&str; 15] = [
    "int",
    "char",
    "string",
    "float",
    "bool",
    "unit",
    "option",
    "list",
    "array",
    "exn",
    "bytes",
    "int32",
    "int64",
    "nativeint",
    "Lazy.t",
];

impl<'s> Reader<'s> {
    pub fn read_prelude(&mut self) -> Scope<'s> {
        let mut scope = Scope::default();
        self.is_in_prelude = true;
        let integers = ["int", "int32", "int64", "nativeint"].map(|name| (name, Body::Integer));
        for (name, body) in
            integers.into_iter().chain([("char", Body::Char), ("string", Body::Opaque), ("float", Body::Opaque)])
        {
            let named = self.catalog.define(name.into(), Vec::new(), body, None);
            scope.bind(Namespace::Type, name, Entry::Type(Ty::app(Con::Named(named), [])));
        }
        let item = self.catalog.variable(Variable { name: "a", ..Variable::default() });
        let force = Ctor { name: "lazy".into(), fields: vec![Ty::Var(item)], is_lazy: true, ..Ctor::default() };
        for (name, shown, body) in [
            ("array", "array", Body::Alias(Ty::app(Con::Array, [Ty::Var(item)]))),
            ("lazy_t", "Lazy.t", Body::variant(vec![force], false)),
        ] {
            let named = self.catalog.define(shown.into(), vec![item], body, None);
            scope.bind(Namespace::Type, name, Entry::Type(Ty::app(Con::Named(named), [])));
        }
        if let Some(prelude) = &*PRELUDE {
            let mut stdlib = self.read_items(prelude.root(), &scope, "");
            scope.open(stdlib.clone());
            // It has many more modules, which hide the file's own if it is opened again.
            stdlib.unread = Unread::Anything;
            scope.bind(Namespace::Module, "Stdlib", Entry::Module(stdlib));
        }
        (self.is_in_prelude, self.work) = (false, 0);
        self.prelude = scope.clone();
        scope
    }

    /// The type of one use of a function of the prelude. OCaml knows nothing yet of its variables.
    pub fn primitive_type(&mut self, ty: Node<'s>) -> Ty<'s> {
        let first = self.catalog.variables.len();
        let ty = self.ty(ty, &mut self.prelude.clone());
        self.catalog.variables[first..].iter_mut().for_each(|variable| variable.standing = Standing::Fresh);
        ty
    }

    /// What the name of the predefined type `named` stands for where it may have been redefined.
    pub fn presume(&mut self, named: TypeRef) -> TypeRef {
        let catalog = &mut self.catalog;
        *self.presumed.entry(named).or_insert_with(|| {
            let (name, params) = (format!("Stdlib.{}", catalog.types[named].name), catalog.types[named].params.clone());
            let body = Body::Alias(Ty::app(Con::Named(named), params.iter().copied().map(Ty::Var)));
            let alias = catalog.define(name, params, body, None);
            catalog.types[alias].nature = Nature::Presumed;
            alias
        })
    }

    pub fn is_fixed(&self, named: TypeRef) -> bool {
        FIXED.contains(&self.catalog.types[named].name.as_str())
    }
}
