//! Reads the options of a request, and its matches or goals.

use super::declarations::{declaration, ty};
use super::patterns::pattern;
use super::reader::{JsonReader, each};
use super::tape::{Json, Tape};
use crate::syntax::{
    Arm, Bounds, Code, CompleteSet, Fault, Faults, Goal, Limits, Match, Path, Request, Semantics, SetAside, Subject,
    Text, TextSyntax, Type, TypeEquation,
};

pub fn read(text: &Text<'_>, subject: Subject, bounds: Bounds<'_>) -> Result<(Request, SetAside), Faults> {
    if let Some(offset) = text.latin1_from {
        let message = "JSON must be UTF-8, and this byte is not; save it as UTF-8 or name its charset";
        return Err(Fault::new(Code::Encoding, text.span_at(offset), message).into());
    }
    let tape = Tape::parse(text, bounds)?;
    let mut reader = JsonReader::new(bounds.max_nesting);
    let request = request(&mut reader, tape.root(), subject);
    reader.faults.or(request.unwrap_or_default())
}

fn request(r: &mut JsonReader, json: Json<'_>, subject: Subject) -> Option<(Request, SetAside)> {
    let asked = if subject == Subject::Goals { "goals" } else { "matches" };
    let keys =
        ["semantics", "guards_retry", "explain", "keep_going", "lints", "syntax", "limits", "types", "complete", asked];
    let [semantics, guards_retry, explain, keep_going, lints, syntax, limits_entry, types, complete, asked] =
        r.object(json, &Path::Root, keys)?;
    let mut request = Request {
        semantics: r.optional(semantics, |r, json, path| Semantics::named(r.word(json, path, &Semantics::NAMES)?)),
        guards_retry: r.optional(guards_retry, JsonReader::boolean),
        explain: r.optional(explain, JsonReader::boolean),
        keep_going: r.optional(keep_going, JsonReader::boolean),
        lints: r.optional(lints, JsonReader::boolean),
        syntax: r.optional(syntax, |r, json, path| TextSyntax::named(r.word(json, path, &TextSyntax::NAMES)?)),
        limits: r.optional(limits_entry, limits),
        types: r.list(types, declaration),
        complete: r.list(complete, complete_set),
        ..Request::default()
    };
    let mut set_aside = SetAside::new(request.keeps_going(), &r.faults);
    match subject {
        Subject::Matches => request.matches = r.required(asked, each(apart(&mut set_aside, one_match)))?,
        Subject::Goals => request.goals = r.required(asked, each(apart(&mut set_aside, goal)))?,
        Subject::Declarations => request.matches = r.list(asked, apart(&mut set_aside, one_match)),
    }
    Some((request, set_aside))
}

/// Reads the items of a list in turn, and sets aside those with faults. `read` gives a stand-in for such a one.
fn apart<T>(
    set_aside: &mut SetAside,
    read: fn(&mut JsonReader, Json<'_>, &Path<'_>) -> T,
) -> impl FnMut(&mut JsonReader, Json<'_>, &Path<'_>) -> Option<T> {
    let mut index = 0;
    move |r, json, path| {
        let item = read(r, json, path);
        set_aside.take(index, &mut r.faults);
        index += 1;
        Some(item)
    }
}

fn limits(r: &mut JsonReader, json: Json<'_>, path: &Path<'_>) -> Option<Limits> {
    let entries = r.object(json, path, ["depth", "steps", "missing"])?;
    let [depth, steps, missing] = entries.map(|entry| r.optional(entry, JsonReader::count));
    Some(Limits { depth, steps, missing })
}

fn complete_set(r: &mut JsonReader, json: Json<'_>, path: &Path<'_>) -> Option<CompleteSet> {
    let [body, patterns] = r.object(json, path, ["type", "patterns"])?;
    let (ty, patterns) = (r.required(body, ty), r.required(patterns, each(pattern)));
    Some(CompleteSet { ty: ty?, patterns: patterns? })
}

fn type_equation(r: &mut JsonReader, json: Json<'_>, path: &Path<'_>) -> Option<TypeEquation> {
    let [left, right] = r.object(json, path, ["left", "right"])?.map(|side| r.required(side, ty));
    Some(TypeEquation { left: left?, right: right? })
}

fn one_match(r: &mut JsonReader, json: Json<'_>, path: &Path<'_>) -> Match {
    let span = r.span_of(json, path);
    let path = &path.at(span.as_deref());
    let keys = ["id", "scrutinee", "given", "equations", "arms", "span"];
    let Some([id, scrutinee, given, equations, arms, _]) = r.object(json, path, keys) else {
        return Match::without_arms(Type::Unknown);
    };
    let id = r.optional(id, JsonReader::string);
    let scrutinee = r.required(scrutinee, ty).unwrap_or(Type::Unknown);
    let (given, equations) = (r.optional(given, pattern).map(Box::new), r.list(equations, type_equation));
    let arms = r.required(arms, each(arm)).unwrap_or_default();
    Match { id, scrutinee, given, equations, arms, span }
}

fn arm(r: &mut JsonReader, json: Json<'_>, path: &Path<'_>) -> Option<Arm> {
    let span = r.span_of(json, path);
    let path = &path.at(span.as_deref());
    let [body, guard, refutation, _] = r.object(json, path, ["pattern", "guard", "refutation", "span"])?;
    let (pattern, guard, refutation) = (r.required(body, pattern), r.flag(guard), r.flag(refutation));
    Some(Arm { pattern: pattern?, guard, refutation, span })
}

fn goal(r: &mut JsonReader, json: Json<'_>, path: &Path<'_>) -> Goal {
    let Some([id, body]) = r.object(json, path, ["id", "type"]) else { return Goal::new(Type::Unknown) };
    Goal { id: r.optional(id, JsonReader::string), ty: r.required(body, ty).unwrap_or(Type::Unknown) }
}
