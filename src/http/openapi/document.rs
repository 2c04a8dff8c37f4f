//! The document as a whole.

use std::sync::LazyLock;

use serde_json::json;

use super::{paths, schemas};

/// The document as JSON text.
pub fn document() -> &'static str {
    static DOCUMENT: LazyLock<String> = LazyLock::new(|| {
        let document = json!({
            "openapi": "3.1.0",
            "info": {
                "title": "inhabit",
                "version": env!("CARGO_PKG_VERSION"),
                "description": "Checks pattern matches: whether each is exhaustive, what is missing, and which arms are dead. \
                    It never says exhaustive, empty or dead without a proof, nor non-exhaustive without a witness. \
                    At a limit it says unknown.",
                "license": { "name": env!("CARGO_PKG_LICENSE"), "identifier": env!("CARGO_PKG_LICENSE") },
            },
            "paths": paths::all(),
            "components": { "schemas": schemas::all() },
        });
        format!("{document:#}\n")
    });
    &DOCUMENT
}
