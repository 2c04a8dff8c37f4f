//! The scope in which every file starts.

use std::sync::LazyLock;

use super::walker::Walker;
use crate::syntax::ocaml::matches::MatchReader;
use crate::syntax::ocaml::reading::{Passage, Reading};
use crate::syntax::ocaml::scopes::{Block, BlockKind, Entry, Namespace, Scope, Unread};
use crate::syntax::ocaml::tree::{SyntaxNode, SyntaxTree, parse, value_name};
use crate::syntax::ocaml::types::{Catalog, Con, CtorDefinition, Openness, Standing, Ty, TypeBody};
use crate::syntax::{Bounds, Text};

static PRELUDE: LazyLock<Option<SyntaxTree>> = LazyLock::new(|| {
    let text = Text { content: include_str!("prelude.ml").into(), latin1_from: None };
    parse(&text, Bounds { max_nesting: usize::MAX, max_source_steps: u64::MAX, is_cancelled: &|| false }).ok()
});

static ITEMS: LazyLock<Vec<PreludeItem>> =
    LazyLock::new(|| PRELUDE.iter().flat_map(|tree| tree.root().parts()).map(PreludeItem::of).collect());

struct PreludeItem {
    node: SyntaxNode<'static>,
    /// What a file must spell to use it, or `None` if it may matter to any file.
    name: Option<&'static str>,
}

impl PreludeItem {
    /// A value or a module is reached only by its name, and no item of the prelude uses another's. A type is
    /// also reached through its constructors, and an exception is a case of `exn` in every file.
    fn of(node: SyntaxNode<'static>) -> Self {
        let name = match node.kind() {
            "value_specification" => node.parts().next(),
            "module_definition" if !node.text().contains("exception") => {
                node.parts().next().and_then(|binding| binding.parts_of_kind("module_name").next())
            }
            _ => None,
        };
        Self { node, name: name.map(|name| value_name(name.text())) }
    }

    fn may_matter_to(&self, source: &str) -> bool {
        self.name.is_none_or(|name| source.contains(name))
    }
}

/// Sets the scope in which `source` starts. Reading all of the prelude would take longer than reading a
/// small file, so what `source` cannot reach is left out.
pub fn read_prelude<'s>(reading: &mut Reading<'s>, matches: &mut MatchReader<'s>, source: &str) {
    let mut scope = built_in_types(&mut reading.catalog);
    let items = ITEMS.iter().filter(|item| item.may_matter_to(source)).map(|item| -> SyntaxNode<'s> { item.node });
    let block = Block::new(&scope, "", BlockKind::Structure);
    let mut stdlib = reading.meter.free_of_charge(|| {
        reading.within(Passage::Prelude, |reading| Walker::new(reading, matches).block(items, block))
    });
    scope.open(stdlib.clone());
    // It has many more modules, which hide the file's own if it is opened again.
    stdlib.unread = Unread::Anything;
    scope.bind(Namespace::Module, "Stdlib", Entry::Module(stdlib));
    reading.prelude = scope;
}

/// The types that OCaml itself cannot define.
fn built_in_types<'s>(catalog: &mut Catalog<'s>) -> Scope<'s> {
    let mut scope = Scope::default();
    let integers = ["int", "int32", "int64", "nativeint"].map(|name| (name, TypeBody::Integer));
    let others = [("char", TypeBody::Char), ("string", TypeBody::Opaque), ("float", TypeBody::Opaque)];
    for (name, body) in integers.into_iter().chain(others) {
        let named = catalog.define(name.into(), Vec::new(), body, None);
        scope.bind(Namespace::Type, name, Entry::Type(Ty::app(Con::Named(named), [])));
    }
    let item = catalog.variables.add("a", Standing::Unread);
    let force =
        CtorDefinition { name: "lazy".into(), fields: vec![Ty::Var(item)], is_lazy: true, ..CtorDefinition::default() };
    for (name, shown, body) in [
        ("array", "array", TypeBody::Alias(Ty::app(Con::Array, [Ty::Var(item)]))),
        ("lazy_t", "Lazy.t", TypeBody::variant(vec![force], Openness::Closed)),
    ] {
        let named = catalog.define(shown.into(), vec![item], body, None);
        scope.bind(Namespace::Type, name, Entry::Type(Ty::app(Con::Named(named), [])));
    }
    scope
}
