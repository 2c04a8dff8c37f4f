//! The types that a request need not declare.

use std::sync::LazyLock;

use super::{Constructor, Declaration, Range, Type};

pub static PRELUDE: LazyLock<Vec<Declaration>> = LazyLock::new(|| {
    let (a, b) = (|| Type::var("a"), || Type::var("b"));
    let cons = Constructor::new("::", [a(), Type::named("list", [a()])]);
    vec![
        Declaration::data("bool", [Constructor::new("false", []), Constructor::new("true", [])]),
        Declaration::data("unit", [Constructor::new("()", [])]),
        Declaration::data("option", [Constructor::new("None", []), Constructor::new("Some", [a()])]).with_params(["a"]),
        Declaration::data("result", [Constructor::new("Ok", [a()]), Constructor::new("Error", [b()])])
            .with_params(["a", "b"]),
        Declaration::data("list", [Constructor::new("[]", []), cons]).with_params(["a"]),
        Declaration::integer("int", []),
        Declaration::chars("char", [Range::between(0, 0xD7FF), Range::between(0xE000, 0x10_FFFF)]),
        Declaration::opaque("string"),
        Declaration::opaque("float"),
    ]
});
