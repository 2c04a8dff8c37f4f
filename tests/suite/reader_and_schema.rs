//! The JSON reader takes just what the served schema allows.
//!
//! The schema is walked from each route's request, and the reader is asked about each place in it. Its complaint about
//! a strange field or word lists those that it knows, so the comparison goes both ways.

use std::collections::BTreeSet;

use serde_json::{Map, Value, json};

use crate::support::{Server, items};

/// Too unlike any field or word to get a suggestion in place of the list.
const STRANGER: &str = "zzzzzzzzzzzzzzzzzzzz";

/// A place in a request that is right but for what is put there.
#[derive(Clone)]
struct Hole {
    request: Value,
    pointer: String,
}

impl Hole {
    fn filled(&self, value: Value) -> Value {
        let mut request = self.request.clone();
        *request.pointer_mut(&self.pointer).unwrap() = value;
        request
    }

    /// The place of `key` in `container`, which is put here.
    fn below(&self, container: Value, key: &str) -> Self {
        Self { request: self.filled(container), pointer: format!("{}/{key}", self.pointer) }
    }
}

struct Comparison<'a> {
    server: &'a Server,
    document: &'a Value,
    route: &'a str,
    seen: BTreeSet<&'a str>,
    differences: BTreeSet<String>,
}

impl<'a> Comparison<'a> {
    fn resolved(&self, schema: &'a Value) -> &'a Value {
        schema["$ref"].as_str().map_or(schema, |reference| self.document.pointer(&reference[1..]).unwrap())
    }

    fn json_types(&self, schema: &'a Value) -> Vec<&'a str> {
        let schema = self.resolved(schema);
        let own = [&schema["type"]].into_iter().chain(items(&schema["type"])).filter_map(Value::as_str);
        own.chain(choices(schema).flat_map(|choice| self.json_types(choice))).collect()
    }

    /// The least value that `schema` allows.
    fn sample(&self, schema: &'a Value) -> Value {
        let schema = self.resolved(schema);
        if let Some(choice) = choices(schema).find(|choice| choice["type"] != "null") {
            return self.sample(choice);
        }
        if let Some(word) = schema["enum"].get(0) {
            return word.clone();
        }
        match self.json_types(schema)[0] {
            "object" => {
                let required = items(&schema["required"]).iter().filter_map(Value::as_str);
                Map::from_iter(required.map(|key| (key.into(), self.sample(&schema["properties"][key])))).into()
            }
            other => sample_of(other),
        }
    }

    /// What the reader says of `request`. A fault is added to it, so that no later stage has a say.
    fn faults(&self, mut request: Value) -> Vec<Value> {
        request["stop here"] = true.into();
        let errors = self.server.post(self.route, &request).json()["errors"].take();
        items(&errors).iter().filter(|error| error["location"]["pointer"] != "/stop here").cloned().collect()
    }

    fn expect(&mut self, name: &str, what: &str, request: Value, is_allowed: bool) {
        if self.faults(request).is_empty() != is_allowed {
            let who = if is_allowed { "schema" } else { "reader" };
            self.differences.insert(format!("{name}: only the {who} allows {what}"));
        }
    }

    /// `request` has the stranger where the schema allows only `words`.
    fn same_words(&mut self, name: &str, request: Value, words: BTreeSet<&str>) {
        let faults = self.faults(request);
        let listed = faults.first().and_then(|fault| fault["message"].as_str()?.split_once("expected one of "));
        let known: BTreeSet<&str> = listed.iter().flat_map(|(_, list)| list.split(", ")).collect();
        for word in known.symmetric_difference(&words) {
            let who = if words.contains(word) { "schema" } else { "reader" };
            self.differences.insert(format!("{name}: only the {who} knows {word}"));
        }
    }

    fn place(&mut self, name: &str, schema: &'a Value, hole: &Hole) {
        let allowed = self.json_types(schema);
        for ty in ["boolean", "integer", "number", "string", "array", "object"] {
            let is_allowed = allowed.contains(&ty) || (ty == "integer" && allowed.contains(&"number"));
            let value = if is_allowed && self.json_types(schema).iter().find(|&&it| it != "null") == Some(&ty) {
                self.sample(schema)
            } else {
                sample_of(ty)
            };
            self.expect(name, ty, hole.filled(value), is_allowed);
        }
        self.contents(name, schema, hole);
    }

    fn contents(&mut self, name: &str, schema: &'a Value, hole: &Hole) {
        if let Some(reference) = schema["$ref"].as_str() {
            if self.seen.insert(reference) {
                self.contents(reference.rsplit('/').next().unwrap(), self.resolved(schema), hole);
            }
            return;
        }
        if schema["discriminator"].is_object() {
            let kinds = choices(schema).map(|it| self.resolved(it)["properties"]["kind"]["enum"][0].as_str().unwrap());
            self.same_words(name, hole.filled(json!({ "kind": STRANGER })), kinds.collect());
        }
        for choice in choices(schema) {
            self.contents(name, choice, hole);
        }
        if let Some(words) = schema["enum"].as_array() {
            self.same_words(name, hole.filled(STRANGER.into()), words.iter().filter_map(Value::as_str).collect());
        }
        if let Some(length) = schema["maxLength"].as_u64().map(|length| length as usize) {
            self.expect(name, "the longest", hole.filled("é".repeat(length).into()), true);
            self.expect(name, "a longer one", hole.filled("e".repeat(length + 1).into()), false);
        }
        if schema["minimum"] == 0 {
            self.expect(name, "0", hole.filled(0.into()), true);
            self.expect(name, "-1", hole.filled((-1).into()), false);
        }
        if schema["items"].is_object() {
            self.place(&format!("{name}[]"), &schema["items"], &hole.below(json!([null]), "0"));
        }
        if schema["additionalProperties"].is_object() {
            self.place(&format!("{name}.*"), &schema["additionalProperties"], &hole.below(json!({ "f": null }), "f"));
        }
        if schema["properties"].is_object() {
            self.fields(name, schema, hole);
        }
    }

    fn fields(&mut self, name: &str, schema: &'a Value, hole: &Hole) {
        let (least, properties) = (self.sample(schema), schema["properties"].as_object().unwrap());
        let with = |key: &str, value: Value| {
            let mut object = least.clone();
            object[key] = value;
            object
        };
        self.expect(name, "just its required fields", hole.filled(least.clone()), true);
        self.expect(name, "any field", hole.filled(with(STRANGER, 1.into())), schema["additionalProperties"] != false);
        self.same_words(name, hole.filled(with(STRANGER, 1.into())), properties.keys().map(String::as_str).collect());
        for (key, property) in properties.iter().filter(|(key, _)| *key != "kind") {
            let (name, mut without) = (format!("{name}.{key}"), least.clone());
            if without.as_object_mut().unwrap().remove(key).is_some() {
                self.expect(&name, "its absence", hole.filled(without), false);
            }
            let is_nullable = self.json_types(property).contains(&"null");
            self.expect(&name, "null", hole.filled(with(key, Value::Null)), is_nullable);
            self.place(&name, property, &hole.below(with(key, Value::Null), key));
        }
    }
}

fn choices(schema: &Value) -> impl Iterator<Item = &Value> {
    items(&schema["oneOf"]).iter().chain(items(&schema["anyOf"]))
}

fn sample_of(json_type: &str) -> Value {
    match json_type {
        "boolean" => json!(true),
        "integer" => json!(1),
        "number" => json!(1.5),
        "string" => json!("1"),
        "array" => json!([]),
        "object" => json!({}),
        other => panic!("no sample of {other}"),
    }
}

fn differences(server: &Server, document: &Value) -> Vec<String> {
    let mut comparison =
        Comparison { server, document, route: "", seen: BTreeSet::new(), differences: BTreeSet::new() };
    for (route, operations) in document["paths"].as_object().unwrap() {
        if let Some(schema) = operations.pointer("/post/requestBody/content/application~1json/schema") {
            comparison.route = route;
            comparison.contents(route, schema, &Hole { request: Value::Null, pointer: String::new() });
        }
    }
    comparison.differences.into_iter().collect()
}

#[test]
fn the_reader_and_the_schema_agree() {
    let server = Server::start();
    assert_eq!(differences(&server, &server.get("/openapi.json").ok()), [""; 0]);
}

#[test]
fn a_difference_on_either_side_is_noticed() {
    let server = Server::start();
    let mut document = server.get("/openapi.json").ok();
    let schemas = &mut document["components"]["schemas"];
    schemas["Limits"]["properties"]["seconds"] = json!({ "type": "integer" });
    schemas["Arm"]["properties"].as_object_mut().unwrap().remove("guard");
    schemas["Arm"]["required"].as_array_mut().unwrap().push("refutation".into());
    schemas["Goal"]["required"] = json!([]);
    schemas["Pattern"]["oneOf"].as_array_mut().unwrap().pop();
    schemas["Semantics"]["enum"].as_array_mut().unwrap().push("total".into());
    schemas["Field"]["properties"]["strict"]["type"] = json!(["string", "null"]);
    let found = differences(&server, &document);
    for expected in [
        "Limits: only the schema knows seconds",
        "Arm: only the reader knows guard",
        "Arm.refutation: only the reader allows its absence",
        "Goal: only the schema allows just its required fields",
        "Pattern: only the reader knows float_range",
        "Semantics: only the schema knows total",
        "Field.strict: only the reader allows boolean",
    ] {
        assert!(found.iter().any(|difference| difference == expected), "{expected} is not among {found:#?}");
    }
}
