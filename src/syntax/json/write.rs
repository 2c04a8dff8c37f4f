//! Writes a request as JSON, without the fields that have their defaults.

use serde::Serialize;

use super::tape::{Json, Tape};
use crate::syntax::{Bounds, Code, Fault, Request, Subject, Text};

/// The lists that have a line for each item.
const TALL_LISTS: [&str; 5] = ["types", "complete", "matches", "goals", "arms"];

pub fn request_json(request: &Request, subject: Subject, bounds: Bounds<'_>) -> Result<String, Fault> {
    let limits = request.limits.unwrap_or_default();
    let limits =
        object([("depth", json(&limits.depth)?), ("steps", json(&limits.steps)?), ("missing", json(&limits.missing)?)]);
    let asked = match subject {
        Subject::Goals => ("goals", json(&request.goals)?),
        _ => ("matches", json(&request.matches)?),
    };
    let whole = object([
        ("semantics", json(&request.semantics)?),
        ("syntax", json(&request.syntax)?),
        ("guards_retry", json(&request.guards_retry)?),
        ("explain", json(&request.explain)?),
        ("keep_going", json(&request.keep_going)?),
        ("lints", json(&request.lints)?),
        ("limits", limits),
        ("types", json(&request.types)?),
        ("complete", json(&request.complete)?),
        asked,
    ]);
    // The tape keeps the digits of an integer of 128 bits, which serde_json's own tree would round.
    let (text, mut out) = (Text { content: whole.into(), latin1_from: None }, String::new());
    write(Tape::parse(&text, bounds)?.root(), Some(0), &mut out)?;
    Ok(out + "\n")
}

fn json(value: &impl Serialize) -> Result<String, Fault> {
    serde_json::to_string(value).map_err(|error| Fault::whole(Code::Internal, error.to_string()))
}

fn object<const N: usize>(entries: [(&str, String); N]) -> String {
    format!("{{{}}}", entries.map(|(key, value)| format!("\"{key}\":{value}")).join(","))
}

/// Whether leaving out `key` from an object of some `kind` means the same as `value` there.
fn is_default(kind: Option<&str>, key: &str, value: Json<'_>) -> bool {
    let is_required =
        matches!((kind, key), (Some("family"), "params") | (Some("record"), "fields") | (Some("apply") | None, "args"));
    match key {
        _ if value.is_null() => true,
        "strict" | "value" | "guards_retry" | "explain" | "keep_going" | "lints" => false,
        "limits" => value.as_object().is_some_and(|mut entries| entries.all(|(_, limit)| limit.is_null())),
        "params" | "args" | "fields" | "injective" | "ranges" | "extends" | "types" | "complete" if !is_required => {
            value.as_array().is_some_and(|mut items| items.next().is_none())
        }
        _ => value.as_bool() == Some(false),
    }
}

/// With an `indent`, each member of `value` gets a line.
fn write(value: Json<'_>, indent: Option<usize>, out: &mut String) -> Result<(), Fault> {
    let (members, brackets): (Vec<(Option<&str>, Json<'_>)>, _) = match (value.as_object(), value.as_array()) {
        (Some(entries), _) => {
            let entries: Vec<_> = entries.collect();
            let kind = entries.iter().find(|(key, _)| *key == "kind").and_then(|(_, kind)| kind.as_str());
            let stated = entries.into_iter().filter(|&(key, member)| !is_default(kind, key, member));
            (stated.map(|(key, member)| (Some(key), member)).collect(), ['{', '}'])
        }
        (_, Some(items)) => (items.map(|item| (None, item)).collect(), ['[', ']']),
        _ => {
            *out += &match (value.as_digits(), value.as_str()) {
                (Some(digits), _) => digits.into(),
                (_, Some(text)) => json(&text)?,
                _ => json(&value.as_bool())?,
            };
            return Ok(());
        }
    };
    let new_line = |levels: usize| indent.map(|indent| format!("\n{}", "  ".repeat(indent + levels)));
    out.push(brackets[0]);
    for (index, &(key, member)) in members.iter().enumerate() {
        out.extend((index > 0).then_some(','));
        out.extend(new_line(1).or_else(|| (index > 0).then(|| " ".into())));
        if let Some(key) = key {
            *out += &(json(&key)? + ": ");
        }
        let has_arms = || member.as_object().is_some_and(|mut entries| entries.any(|(key, _)| key == "arms"));
        let is_tall = indent.is_some() && key.map_or_else(has_arms, |key| TALL_LISTS.contains(&key));
        write(member, indent.filter(|_| is_tall).map(|indent| indent + 1), out)?;
    }
    out.extend(new_line(0).filter(|_| !members.is_empty()));
    out.push(brackets[1]);
    Ok(())
}
