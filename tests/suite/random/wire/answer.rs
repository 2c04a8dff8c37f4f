//! Reads the patterns and the pointers of answers.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::random::model::{Ctor, Function, Label, Pat, Program, Ty};
use crate::support::items;

impl Program {
    /// Of look-alikes it takes the first, since their patterns test the same.
    pub fn read_pattern(&self, json: &Value) -> Pat {
        let each = |key: &str| items(&json[key]).iter().map(|part| self.read_pattern(part)).collect();
        let inner = || Box::new(self.read_pattern(&json["pattern"]));
        match json["kind"].as_str().unwrap() {
            "any" => Pat::Any,
            "tuple" => Pat::Tuple(each("items")),
            "array" => Pat::Array(each("items"), json["rest"].as_u64().map(|rest| rest as usize)),
            "integer" => Pat::Range(json["value"].as_i64(), json["value"].as_i64()),
            "range" => Pat::Range(json["min"].as_i64(), json["max"].as_i64()),
            "string" => Pat::Str(json["value"].as_str().unwrap().into()),
            "float" => Pat::Float(json["value"].as_f64().unwrap()),
            "prefix" => Pat::Prefix(json["value"].as_str().unwrap().into()),
            "float_range" => Pat::FloatRange(json["min"].as_f64(), json["max"].as_f64()),
            "or" => Pat::Or(each("alternatives")),
            "and" => Pat::And(each("patterns")),
            "not" => Pat::Not(inner()),
            "force" => Pat::Force(inner()),
            "view" => Pat::View(self.read_function(json), Ty::Unknown, inner()),
            "is" => match self.declaration_named(json["type"].as_str().unwrap()).expect("`is` names a declaration") {
                class if self.decls[class].class().is_some() => self.read_object(Some(class), json),
                decl => Pat::Is(decl),
            },
            "record" if json["type"].is_null() => self.read_object(None, json),
            "record" if json["fields"].as_object().unwrap().is_empty() && !self.has_sets => {
                Pat::Force(Box::new(Pat::Any))
            }
            "constructor" | "record" => self.read_constructed(json),
            other => panic!("an answer holds a pattern of kind {other}"),
        }
    }

    fn read_function(&self, view: &Value) -> usize {
        let result = |it: &Function| it.result.declaration().map(|decl| self.decls[decl].name.as_str());
        let named = self.functions.iter().enumerate().filter(|(_, function)| view["name"] == *function.name);
        let found = named.max_by_key(|(_, function)| result(function) == view["type"]["name"].as_str());
        found.unwrap_or_else(|| panic!("{view} applies no function of the request")).0
    }

    fn read_object(&self, class: Option<usize>, json: &Value) -> Pat {
        let args = items(&json["args"]).iter().enumerate().map(|(at, part)| (self.label(class.unwrap(), at), part));
        let named = json["fields"].as_object().into_iter().flatten();
        let named = named.map(|(name, part)| (self.label_named(name).expect("some class has the field"), part));
        let mut parts: BTreeMap<Label, Vec<Pat>> = BTreeMap::new();
        args.chain(named).for_each(|(label, part)| parts.entry(label).or_default().push(self.read_pattern(part)));
        let joined = |mut all: Vec<Pat>| if all.len() == 1 { all.remove(0) } else { Pat::And(all) };
        Pat::Object(class, parts.keys().copied().collect(), parts.into_values().map(joined).collect())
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
                (_, Pat::Object(class, labels, _)) => {
                    let step = steps.next()?;
                    let label =
                        if key == "args" { self.label((*class)?, step.parse().ok()?) } else { self.label_named(step)? };
                    labels.iter().position(|own| *own == label)?
                }
                _ => steps.next()?.parse().ok()?,
            };
            pattern = pattern.children().get(position)?;
        }
        Some(pattern)
    }
}
