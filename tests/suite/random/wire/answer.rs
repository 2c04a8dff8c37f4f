//! Reads the patterns and the pointers of answers.

use serde_json::Value;

use crate::random::model::{Ctor, Pat, Program};
use crate::support::items;

impl Program {
    /// Of look-alikes it takes the first, since their patterns test the same.
    pub fn read_pattern(&self, json: &Value) -> Pat {
        let each = |key: &str| items(&json[key]).iter().map(|part| self.read_pattern(part)).collect();
        match json["kind"].as_str().unwrap() {
            "any" => Pat::Any,
            "tuple" => Pat::Tuple(each("items")),
            "array" => Pat::Array(each("items"), json["rest"].as_u64().map(|rest| rest as usize)),
            "integer" => Pat::Range(json["value"].as_i64(), json["value"].as_i64()),
            "range" => Pat::Range(json["min"].as_i64(), json["max"].as_i64()),
            "string" => Pat::Str(json["value"].as_str().unwrap().into()),
            "float" => Pat::Float(json["value"].as_f64().unwrap()),
            "record" if json["fields"].as_object().unwrap().is_empty() => Pat::Force(Box::new(Pat::Any)),
            "constructor" | "record" => self.read_constructed(json),
            other => panic!("an answer holds a pattern of kind {other}"),
        }
    }

    fn read_constructed(&self, json: &Value) -> Pat {
        let named = self.decls.iter().position(|decl| json["type"] == *decl.name);
        let decl = named.and_then(|named| self.lookalikes(named).min()).unwrap_or_else(|| panic!("{json} has no type"));
        let is_meant = |ctor: &Ctor| json["kind"] == "record" || json["name"] == *ctor.name;
        let index = self.data(decl).ctors.iter().position(is_meant).unwrap_or_else(|| panic!("{json} is not declared"));
        let parts = self.ctor(decl, index).fields.iter().enumerate().map(|(at, field)| match json.get("fields") {
            Some(named) => named.get(field.name.as_ref().unwrap()).map_or(Pat::Any, |part| self.read_pattern(part)),
            None => self.read_pattern(&json["args"][at]),
        });
        Pat::Ctor(decl, index, parts.collect())
    }

    /// The part of an arm's pattern that a JSON Pointer into the request names.
    pub fn follow<'a>(&self, mut pattern: &'a Pat, pointer: &str) -> Option<&'a Pat> {
        let mut steps = pointer.split_once("/pattern")?.1.split('/').skip(1);
        while let Some(key) = steps.next() {
            let position = match (key, pattern) {
                ("pattern", _) => 0,
                ("fields", Pat::Ctor(decl, index, _)) => {
                    let name = steps.next();
                    self.ctor(*decl, *index).fields.iter().position(|field| field.name.as_deref() == name)?
                }
                _ => steps.next()?.parse().ok()?,
            };
            pattern = pattern.children().get(position)?;
        }
        Some(pattern)
    }
}
