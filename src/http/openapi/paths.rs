//! The operations, with the examples that `/docs` lets one try.

use serde_json::{Value, json};

use super::schemas::reference;
use crate::http::media::PROBLEM_JSON;

const SHAPES: &str = include_str!("../../../examples/shapes.json");
const GADT: &str = include_str!("../../../examples/gadt.json");
const GOALS: &str = include_str!("../../../examples/goals.json");
const SHAPES_NOTATION: &str = include_str!("../../../examples/shapes.inhabit");
const GOALS_NOTATION: &str = include_str!("../../../examples/goals.inhabit");
const SOURCE: &str = include_str!("../../../examples/harder.ml");

pub fn all() -> Value {
    let matches = json!({
        "plain": example("A missing case and a dead arm", SHAPES),
        "gadt": example("A GADT whose missing case is impossible", GADT),
    });
    let goals = json!({ "sums": example("Which sums hold", GOALS) });
    let text = json!({ "schema": { "type": "string" } });
    let report = |name| json!({ "application/json": { "schema": reference(name) }, "text/plain": text });
    json!({
        "/check": question("check", "Check matches: exhaustiveness, missing cases and dead arms", "CheckRequest", &matches, report("CheckResponse")),
        "/exhaustiveness": question("exhaustiveness", "Check exhaustiveness alone", "CheckRequest", &matches, report("ExhaustivenessResponse")),
        "/redundancy": question("redundancy", "Check the arms alone", "CheckRequest", &matches, report("RedundancyResponse")),
        "/inhabited": question(
            "inhabited", "Find a value of each type, or prove that there is none", "InhabitedRequest", &goals,
            report("GoalsResponse"),
        ),
        "/clauses": question("clauses", "Show the declarations as Horn clauses in ISO Prolog", "ClausesRequest", &matches, json!({ "text/plain": text })),
        "/healthz": status("health", "Whether a Prolog engine can answer", json!({
            "200": { "description": "It can.", "content": { "text/plain": text } },
            "503": problem("It cannot."),
        })),
        "/metrics": status("metrics", "Prometheus metrics", json!({
            "200": { "description": "The metrics.", "content": { "text/plain": text } },
        })),
        "/openapi.json": status("openapi", "This document", json!({
            "200": { "description": "The document.", "content": { "application/json": { "schema": { "type": "object" } } } },
        })),
        "/docs": status("docs", "This document as a page", json!({
            "200": { "description": "The page.", "content": { "text/html": text } },
        })),
        "/": status("playground", "A page to try matches on", json!({
            "200": { "description": "The page.", "content": { "text/html": text } },
        })),
    })
}

fn example(summary: &str, request: &str) -> Value {
    json!({ "summary": summary, "value": serde_json::from_str::<Value>(request).unwrap_or_default() })
}

fn problem(description: &str) -> Value {
    json!({ "description": description, "content": { PROBLEM_JSON: { "schema": reference("Problem") } } })
}

fn status(id: &str, summary: &str, responses: Value) -> Value {
    json!({ "get": { "operationId": id, "tags": ["service"], "summary": summary, "responses": responses } })
}

fn question(id: &str, summary: &str, request: &str, examples: &Value, answer: Value) -> Value {
    let option = |name, schema: &Value, description| json!({ "name": name, "in": "query", "description": description, "schema": schema });
    let (count, flag) = (json!({ "type": "integer", "minimum": 0 }), json!({ "type": "boolean" }));
    let notation = if id == "inhabited" { GOALS_NOTATION } else { SHAPES_NOTATION };
    let mut overloaded = problem("The queue is full, or the memory for bodies or answers.");
    overloaded["headers"] =
        json!({ "Retry-After": { "description": "The seconds to wait.", "schema": { "type": "integer" } } });
    json!({ "post": {
        "operationId": id,
        "tags": ["checks"],
        "summary": summary,
        "description": "The body is a request in JSON or in the notation, or OCaml source. Source takes its options \
            from the query, which also outranks those of a request. The query may have `lints=true` and \
            `syntax=notation` too.",
        // Generated Java clients take these by position, so one more would break their callers.
        "parameters": [
            option("semantics", &reference("Semantics"), "Which values the language has."),
            option("depth", &count, "How many constructors deep a wildcard is split."),
            option("steps", &count, "The work on one match."),
            option("missing", &count, "The most missing cases to list."),
            option("explain", &flag, "Whether to say what each arm takes and why each dismissed case is impossible."),
            option("guards_retry", &flag, "Whether a failed guard tries the next or-alternative."),
        ],
        "requestBody": { "required": true, "content": {
            "application/json": { "schema": reference(request), "examples": examples },
            "text/plain": { "schema": { "type": "string" }, "examples": { "source": { "summary": "OCaml source", "value": SOURCE } } },
            "text/x-inhabit": { "schema": { "type": "string" }, "examples": { "notation": { "summary": "The notation", "value": notation } } },
        } },
        "responses": {
            "200": { "description": "The answer.", "content": answer },
            "400": problem("The request cannot be read."),
            "408": problem("The body came too slowly."),
            "413": problem("The request or its answer is too large."),
            "415": problem("The body is compressed."),
            "422": problem("The request is ill formed or ill typed, or nests too deeply."),
            "503": overloaded,
        },
    } })
}
