//! The files that the binary carries for the playground.

/// The names and texts of some files of one folder.
macro_rules! embed {
    ($folder:literal: $($name:literal),+ $(,)?) => {
        &[$(($name, include_str!(concat!($folder, $name)))),+]
    };
}

/// Its links are relative, so that it also works under a proxy's prefix.
pub const PAGE: &str = include_str!("page/index.html");

pub const ICON: &str = include_str!("page/icon.svg");

pub const STYLES: &[(&str, &str)] = embed!["page/": "drawings.css", "editor.css", "page.css"];

pub const SCRIPTS: &[(&str, &str)] = embed!["page/":
    "add-arms.js",
    "backdrop.js",
    "cards.js",
    "checking.js",
    "clauses.js",
    "curl.js",
    "division.js",
    "dom.js",
    "editor.js",
    "examples.js",
    "findings.js",
    "languages.js",
    "link.js",
    "main.js",
    "refutation.js",
    "service.js",
    "source.js",
    "summary.js",
    "tokens.js",
    "tree.js",
    "witness.js",
];

/// In the order of the menu. The page opens with the first.
pub const EXAMPLES: &[(&str, &str)] = embed!["../../../examples/playground/":
    "ocaml-even.ml",
    "ocaml-shapes.ml",
    "ocaml-zip.ml",
    "haskell-lazy.inhabit",
    "haskell-guards.inhabit",
    "haskell-family.inhabit",
    "rust-ranges.inhabit",
    "rust-slices.inhabit",
    "rust-empty.inhabit",
    "java-unsound.inhabit",
    "java-generics.inhabit",
    "typescript-events.inhabit",
    "typescript-pairs.inhabit",
    "paper-sums.ml",
    "paper-hidden.ml",
    "paper-machine.inhabit",
    "paper-useless.ml",
];
