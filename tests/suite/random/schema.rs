//! The generator makes everything that the OpenAPI document allows in a request, so no feature escapes enumeration.

use std::collections::BTreeSet;

use serde_json::Value;

use super::generate::{self, Features};
use super::model::Semantics;
use crate::support::{Server, items};

const PROGRAMS: u64 = 100;

/// Names each field, each value of an enumeration and each way to spell a value, such as `Field.strict`.
struct Walk<'d> {
    document: &'d Value,
    found: BTreeSet<String>,
}

impl<'d> Walk<'d> {
    fn new(document: &'d Value) -> Self {
        Self { document, found: BTreeSet::new() }
    }

    fn target(&self, schema: &'d Value) -> Option<(&'d str, &'d Value)> {
        let reference = schema["$ref"].as_str()?;
        Some((reference.rsplit('/').next()?, self.document.pointer(&reference[1..])?))
    }

    fn allowed(&mut self, name: &str, schema: &'d Value) {
        if let Some((name, target)) = self.target(schema) {
            if self.found.insert(name.into()) {
                self.allowed(name, target);
            }
            return;
        }
        assert!(schema["allOf"].is_null(), "{name} is composed in a way that is not followed");
        self.found.extend(items(&schema["enum"]).iter().map(|value| format!("{name} = {value}")));
        for choice in choices(schema).filter(|choice| choice["type"] != "null") {
            self.found.extend(choice["type"].as_str().map(|ty| format!("{name} as {ty}")));
            self.allowed(name, choice);
        }
        for (key, field) in schema["properties"].as_object().into_iter().flatten() {
            self.found.insert(format!("{name}.{key}"));
            self.allowed(&format!("{name}.{key}"), field);
        }
        for inner in ["items", "additionalProperties"].map(|key| &schema[key]).into_iter().filter(|it| it.is_object()) {
            self.allowed(name, inner);
        }
    }

    fn used(&mut self, name: &str, schema: &'d Value, value: &Value) {
        if let Some((name, target)) = self.target(schema) {
            self.found.insert(name.into());
            return self.used(name, target, value);
        }
        self.found.extend(items(&schema["enum"]).contains(value).then(|| format!("{name} = {value}")));
        if let Some(choice) = choices(schema).find(|choice| self.fits(choice, value)) {
            self.found.extend(choice["type"].as_str().map(|ty| format!("{name} as {ty}")));
            self.used(name, choice, value);
        }
        items(value).iter().for_each(|item| self.used(name, &schema["items"], item));
        for (key, member) in value.as_object().into_iter().flatten().filter(|(_, member)| !says_nothing(member)) {
            match schema["properties"].get(key) {
                Some(field) => {
                    self.found.insert(format!("{name}.{key}"));
                    self.used(&format!("{name}.{key}"), field, member);
                }
                None => self.used(name, &schema["additionalProperties"], member),
            }
        }
    }

    fn fits(&self, choice: &'d Value, value: &Value) -> bool {
        let choice = self.target(choice).map_or(choice, |(_, target)| target);
        match choice["type"].as_str() {
            Some("object") => choice["properties"]["kind"]["enum"][0] == value["kind"] && value.is_object(),
            Some("string") => value.is_string(),
            Some("integer" | "number") => value.is_number(),
            Some("boolean") => value.is_boolean(),
            Some("array") => value.is_array(),
            _ => choices(choice).any(|inner| self.fits(inner, value)),
        }
    }
}

fn choices(schema: &Value) -> impl Iterator<Item = &Value> {
    items(&schema["oneOf"]).iter().chain(items(&schema["anyOf"]))
}

/// Whether a member means the same as its absence.
fn says_nothing(value: &Value) -> bool {
    match value {
        Value::Null | Value::Bool(false) => true,
        Value::Array(items) => items.is_empty(),
        Value::Object(members) => members.is_empty(),
        _ => false,
    }
}

/// What `document` allows in the body of some route, and no generated request has.
fn never_generated(document: &Value) -> Vec<String> {
    let (mut checks, mut goals) = (Vec::new(), Vec::new());
    for seed in 0..PROGRAMS {
        let semantics = [Semantics::Cyclic, Semantics::Finite, Semantics::Lazy][seed as usize % 3];
        let program = generate::program(seed, semantics, &Features::everything());
        checks.extend([program.limits, program.lower_limits].map(|limits| program.request(&program.matches, limits)));
        goals.extend(program.has_goals.then(|| program.goals_request(&program.matches, program.limits)));
    }
    let (mut allowed, mut used) = (Walk::new(document), Walk::new(document));
    for (route, operations) in document["paths"].as_object().unwrap() {
        let Some(schema) = operations.pointer("/post/requestBody/content/application~1json/schema") else { continue };
        allowed.allowed(route, schema);
        let requests = if route == "/inhabited" { &goals } else { &checks };
        requests.iter().for_each(|request| used.used(route, schema, request));
    }
    allowed.found.difference(&used.found).cloned().collect()
}

#[test]
fn the_generator_makes_every_kind_and_field() {
    let document = Server::start().get("/openapi.json").ok();
    assert_eq!(never_generated(&document), [""; 0], "teach the generator and the enumeration what these mean");
}

#[test]
fn a_new_kind_field_or_value_is_noticed() {
    let mut document = Server::start().get("/openapi.json").ok();
    let schemas = &mut document["components"]["schemas"];
    schemas["Field"]["properties"]["volatile"] = serde_json::json!({ "type": "boolean" });
    schemas["Semantics"]["enum"].as_array_mut().unwrap().push("total".into());
    schemas["RowType"] = serde_json::json!({ "type": "object", "properties": { "kind": { "enum": ["row"] } } });
    schemas["Type"]["oneOf"]
        .as_array_mut()
        .unwrap()
        .push(serde_json::json!({ "$ref": "#/components/schemas/RowType" }));
    let expected = ["Field.volatile", "RowType", "RowType.kind", "RowType.kind = \"row\"", "Semantics = \"total\""];
    assert_eq!(never_generated(&document), expected);
}
