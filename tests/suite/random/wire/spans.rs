//! Gives spans to some of the matches, arms and patterns of a request.

use fastrand::Rng;
use serde_json::{Value, json};

pub fn add_to_match(source: &mut Value, rng: &mut Rng) {
    for arm in source["arms"].as_array_mut().unwrap() {
        add_to_pattern(&mut arm["pattern"], rng);
        maybe_add(arm, rng);
    }
    if let Some(given) = source.get_mut("given") {
        add_to_pattern(given, rng);
    }
    maybe_add(source, rng);
}

fn add_to_pattern(pattern: &mut Value, rng: &mut Rng) {
    for (key, member) in pattern.as_object_mut().unwrap() {
        match member {
            Value::Array(parts) => parts.iter_mut().for_each(|part| add_to_pattern(part, rng)),
            Value::Object(fields) if key == "fields" => fields.values_mut().for_each(|part| add_to_pattern(part, rng)),
            Value::Object(_) if key == "pattern" => add_to_pattern(member, rng),
            _ => {}
        }
    }
    maybe_add(pattern, rng);
}

fn maybe_add(node: &mut Value, rng: &mut Rng) {
    if rng.bool() {
        return;
    }
    let mut span = json!({ "line": rng.u32(..), "column": rng.u8(..) });
    for (key, value) in [("file", json!("a.toy")), ("end_line", json!(rng.u32(..))), ("end_column", json!(rng.u8(..)))]
    {
        if rng.bool() {
            span[key] = value;
        }
    }
    node["span"] = span;
}
