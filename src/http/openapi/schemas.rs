//! The derived schemas, reshaped for client generators.

use serde_json::{Map, Value, json};
use utoipa::OpenApi;

use crate::report::{GoalsResponse, Problem, Response};
use crate::syntax::{Literal, Request};

#[derive(OpenApi)]
#[openapi(components(schemas(Request, Literal, Response, GoalsResponse, Problem)))]
struct Derived;

type Schemas = Map<String, Value>;

pub fn reference(name: &str) -> Value {
    json!({ "$ref": format!("#/components/schemas/{name}") })
}

pub fn all() -> Schemas {
    let derived = serde_json::to_value(Derived::openapi()).unwrap_or_default();
    let mut schemas = derived["components"]["schemas"].as_object().cloned().unwrap_or_default();
    for union in ["Declaration", "Type", "Pattern"] {
        name_variants(&mut schemas, union);
    }
    merge_variants(&mut schemas, "Location", &["Pointer", "TextSpan"]);
    for name in [
        "Request",
        "Limits",
        "Constructor",
        "Field",
        "Range",
        "Match",
        "Arm",
        "Goal",
        "Span",
        "FamilyEquation",
        "CompleteSet",
        "TypeEquation",
    ] {
        schemas[name]["additionalProperties"] = false.into();
    }

    // Each route takes or gives a part of one Rust type.
    derive(&mut schemas, "CheckRequest", "Request", |field| field != "goals");
    derive(&mut schemas, "InhabitedRequest", "Request", |field| field != "matches");
    derive(&mut schemas, "ClausesRequest", "Request", |field| field != "goals");
    schemas["ClausesRequest"]["required"] = json!([]);
    schemas["ClausesRequest"]["properties"]["matches"]["type"] = json!(["array", "null"]);
    derive(&mut schemas, "ExhaustivenessReport", "MatchReport", |field| field != "arms");
    derive(&mut schemas, "RedundancyReport", "MatchReport", |field| {
        matches!(field, "id" | "location" | "verdict" | "errors" | "arms" | "lints" | "assumes" | "silenced")
    });
    schemas["RedundancyReport"]["required"] = json!(["id", "arms"]);
    schemas["RedundancyReport"]["properties"]["verdict"] = reference("Verdict");
    schemas["RedundancyReport"]["properties"]["verdict"]["description"] =
        "`unknown`, if the match has `errors`.".into();
    for (name, report) in [
        ("CheckResponse", "MatchReport"),
        ("ExhaustivenessResponse", "ExhaustivenessReport"),
        ("RedundancyResponse", "RedundancyReport"),
    ] {
        derive(&mut schemas, name, "Response", |_| true);
        schemas[name]["properties"]["matches"]["items"] = reference(report);
    }
    schemas.retain(|name, _| !matches!(name.as_str(), "Request" | "Response"));
    for schema in schemas.values_mut() {
        let is_answer = schema["additionalProperties"] != false;
        for property in
            schema.get_mut("properties").and_then(Value::as_object_mut).into_iter().flat_map(Map::values_mut)
        {
            lift_description(property);
            if is_answer {
                forbid_null(property);
            }
        }
    }
    schemas.sort_keys();
    schemas
}

/// Generators need each variant of a union to have a name, and a discriminator that maps to it.
fn name_variants(schemas: &mut Schemas, union: &str) {
    let (mut mapping, mut references) = (Map::new(), Vec::new());
    for mut variant in schemas[union]["oneOf"].as_array().cloned().unwrap_or_default() {
        let kind = variant["properties"]["kind"]["enum"][0].as_str().unwrap_or_default().to_owned();
        let words = kind.split('_').map(|word| word[..1].to_uppercase() + &word[1..]);
        let name = words.collect::<String>() + union;
        variant["properties"]["kind"]["description"] = format!("Always `{kind}`.").into();
        variant["additionalProperties"] = false.into();
        mapping.insert(kind, reference(&name)["$ref"].clone());
        references.push(reference(&name));
        schemas.insert(name, variant);
    }
    schemas[union]["oneOf"] = references.into();
    schemas[union]["discriminator"] = json!({ "propertyName": "kind", "mapping": mapping });
}

/// Generators cannot tell apart the variants of a union that has no tag. So it becomes one object, all of whose
/// fields are optional.
fn merge_variants(schemas: &mut Schemas, union: &str, variants: &[&str]) {
    let fields =
        variants.iter().filter_map(|&variant| schemas.shift_remove(variant)?["properties"].as_object().cloned());
    let fields: Map<String, Value> = fields.flatten().collect();
    schemas[union] = json!({ "type": "object", "description": schemas[union]["description"], "properties": fields });
}

fn derive(schemas: &mut Schemas, name: &str, original: &str, keeps: impl Fn(&str) -> bool) {
    let mut schema = schemas[original].clone();
    schema["properties"].as_object_mut().into_iter().for_each(|properties| properties.retain(|field, _| keeps(field)));
    schema["required"]
        .as_array_mut()
        .into_iter()
        .for_each(|required| required.retain(|field| field.as_str().is_some_and(&keeps)));
    schemas.insert(name.into(), schema);
}

/// openapi-generator takes a described `$ref` in a `oneOf` for a schema of its own, which it then fails to write.
fn lift_description(property: &mut Value) {
    let choices = property.get_mut("oneOf").and_then(Value::as_array_mut).into_iter().flatten();
    if let Some(description) = choices.filter_map(Value::as_object_mut).find_map(|it| it.shift_remove("description")) {
        property["description"] = description;
    }
}

/// A request may write `null` for an absent field, but an answer never does.
fn forbid_null(property: &mut Value) {
    if let Some(own) = property["type"].as_array().and_then(|types| types.iter().find(|&ty| ty != "null")).cloned() {
        property["type"] = own;
    }
    if let Some(mut own) =
        property["oneOf"].as_array().and_then(|choices| choices.iter().find(|choice| choice["type"] != "null")).cloned()
    {
        own["description"] = property["description"].take();
        *property = own;
    }
}
