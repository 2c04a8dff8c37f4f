//! The types that a request need not declare.

use std::sync::LazyLock;

use super::{Constructor, Declaration, Field, Integer, Range, Type};

pub static PRELUDE: LazyLock<Vec<Declaration>> = LazyLock::new(|| {
    let (a, b) = (Type::var("a"), Type::var("b"));
    let range = |min: u32, max: u32| Range { min: Some(Integer::new(min)), max: Some(Integer::new(max)) };
    vec![
        data("bool", &[], [("false", vec![]), ("true", vec![])]),
        data("unit", &[], [("()", vec![])]),
        data("option", &["a"], [("None", vec![]), ("Some", vec![a.clone()])]),
        data("result", &["a", "b"], [("Ok", vec![a.clone()]), ("Error", vec![b])]),
        data("list", &["a"], [("[]", vec![]), ("::", vec![a.clone(), Type::named("list", vec![a])])]),
        Declaration::Integer { name: "int".into(), ranges: vec![], chars: false },
        Declaration::Integer {
            name: "char".into(),
            ranges: vec![range(0, 0xD7FF), range(0xE000, 0x10_FFFF)],
            chars: true,
        },
        Declaration::Opaque { name: "string".into(), params: vec![] },
        Declaration::Opaque { name: "float".into(), params: vec![] },
    ]
});

fn data<const N: usize>(name: &str, params: &[&str], constructors: [(&str, Vec<Type>); N]) -> Declaration {
    let constructors = constructors.map(|(name, fields)| Constructor {
        name: name.into(),
        fields: fields.into_iter().map(Field::of).collect(),
        result: None,
    });
    Declaration::Data {
        name: name.into(),
        params: params.iter().map(|&param| param.into()).collect(),
        constructors: constructors.into(),
        open: false,
        newtype: false,
        may_alias: false,
    }
}
