//! Reads patterns.

use std::collections::HashSet;

use super::declarations::ty;
use super::reader::{JsonReader, each};
use super::tape::{Json, Tape};
use crate::stack;
use crate::syntax::{Bounds, Faults, NamedPatterns, Path, Pattern, Text};

const KINDS: [&str; 17] = [
    "any",
    "constructor",
    "tuple",
    "or",
    "record",
    "integer",
    "range",
    "string",
    "float",
    "array",
    "force",
    "is",
    "and",
    "not",
    "view",
    "prefix",
    "float_range",
];

/// Reads a pattern of an answer, which may be deeper than any of a request.
pub fn read_pattern(json: &str) -> Result<Pattern, Faults> {
    let most_levels = json.len() / r#"{"kind":"any"}"#.len() + 1;
    let max_nesting = most_levels.min(8 * stack::MAX_NESTING);
    stack::with_room_for(max_nesting, || {
        let text = Text { content: json.into(), latin1_from: None };
        let tape = Tape::parse(&text, Bounds { max_nesting, max_source_steps: 0, is_cancelled: &|| false })?;
        let mut reader = JsonReader::new(max_nesting);
        let read = pattern(&mut reader, tape.root(), &Path::Root);
        reader.faults.or(read.unwrap_or(Pattern::ANY))
    })
}

pub fn pattern(r: &mut JsonReader, json: Json<'_>, path: &Path<'_>) -> Option<Pattern> {
    let span = r.span_of(json, path);
    let path = &path.at(span.as_deref());
    let mut pattern = r.nested(path, |r| without_span(r, json, path))?;
    *pattern.span_mut() = span;
    Some(pattern)
}

fn without_span(r: &mut JsonReader, json: Json<'_>, path: &Path<'_>) -> Option<Pattern> {
    Some(match r.kind(json, path, &KINDS)? {
        "any" => {
            let [_, name, _] = r.object(json, path, ["kind", "name", "span"])?;
            r.optional(name, JsonReader::string).map_or(Pattern::ANY, Pattern::variable)
        }
        "constructor" => {
            let [_, name, args, fields, ty, _] =
                r.object(json, path, ["kind", "name", "args", "fields", "type", "span"])?;
            let (name, args) = (r.required(name, JsonReader::name), r.list(args, pattern));
            let (fields, ty) = (r.optional(fields, named_patterns), r.optional(ty, JsonReader::name));
            Pattern::Constructor { name: name?, args, fields, ty: ty.map(Into::into), span: None }
        }
        "tuple" => {
            let [_, items, _] = r.object(json, path, ["kind", "items", "span"])?;
            Pattern::tuple(r.required(items, each(pattern))?)
        }
        "or" => {
            let [_, alternatives, _] = r.object(json, path, ["kind", "alternatives", "span"])?;
            Pattern::or(r.required(alternatives, each(pattern))?)
        }
        "record" => {
            let [_, fields, ty, _] = r.object(json, path, ["kind", "fields", "type", "span"])?;
            let (fields, ty) = (r.required(fields, named_patterns), r.optional(ty, JsonReader::name));
            Pattern::Record { fields: fields?, ty: ty.map(Into::into), span: None }
        }
        "range" => {
            let [_, min, max, _] = r.object(json, path, ["kind", "min", "max", "span"])?;
            Pattern::range(r.optional(min, JsonReader::integer), r.optional(max, JsonReader::integer))
        }
        "array" => {
            let [_, items, rest, _] = r.object(json, path, ["kind", "items", "rest", "span"])?;
            let (items, rest) = (r.required(items, each(pattern)), r.optional(rest, JsonReader::count));
            let rest = rest.map(|rest| usize::try_from(rest).unwrap_or(usize::MAX));
            Pattern::Array { items: items?, rest, span: None }
        }
        kind @ ("force" | "not") => {
            let [_, inner, _] = r.object(json, path, ["kind", "pattern", "span"])?;
            let inner = r.required(inner, pattern)?;
            if kind == "force" { Pattern::force(inner) } else { Pattern::negation(inner) }
        }
        "is" => {
            let [_, ty, args, fields, _] = r.object(json, path, ["kind", "type", "args", "fields", "span"])?;
            let (ty, args) = (r.required(ty, JsonReader::name), r.list(args, pattern));
            let fields = r.optional(fields, named_patterns);
            Pattern::Is { ty: ty?.into(), args, fields, span: None }
        }
        "and" => {
            let [_, patterns, _] = r.object(json, path, ["kind", "patterns", "span"])?;
            Pattern::and(r.required(patterns, each(pattern))?)
        }
        "view" => {
            let [_, name, result, inner, _] = r.object(json, path, ["kind", "name", "type", "pattern", "span"])?;
            let (name, result) = (r.required(name, JsonReader::name), r.required(result, ty));
            let inner = r.required(inner, pattern);
            Pattern::view(name?, result?, inner?)
        }
        "float_range" => {
            let [_, min, max, _] = r.object(json, path, ["kind", "min", "max", "span"])?;
            Pattern::float_range(r.optional(min, JsonReader::float), r.optional(max, JsonReader::float))
        }
        literal => {
            let [_, value, _] = r.object(json, path, ["kind", "value", "span"])?;
            match literal {
                "integer" => Pattern::integer(r.required(value, JsonReader::integer)?),
                "string" => Pattern::string(r.required(value, JsonReader::string)?),
                "prefix" => Pattern::prefix(r.required(value, JsonReader::string)?),
                _ => Pattern::float(r.required(value, JsonReader::float)?),
            }
        }
    })
}

fn named_patterns(r: &mut JsonReader, json: Json<'_>, path: &Path<'_>) -> Option<Box<NamedPatterns>> {
    let Some(entries) = json.as_object() else { return r.expected("an object", json, path) };
    let (mut fields, mut seen) = (NamedPatterns::new(), HashSet::new());
    for (name, value) in entries.filter(|(_, value)| !value.is_null()) {
        let Some(field) = pattern(r, value, &path.key(name)) else { continue };
        if seen.insert(name) {
            fields.push(name.to_owned(), field);
        } else {
            r.faults.add_duplicate(name, path);
        }
    }
    Some(Box::new(fields))
}
