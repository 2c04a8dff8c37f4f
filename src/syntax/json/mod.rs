//! Reads a JSON request.

mod reader;
mod tape;

use reader::{Reader, each};
use tape::{Json, Tape};

use super::{
    Arm, Bounds, Code, Constructor, Declaration, Fault, Faults, Field, Goal, Limits, Match, NamedPatterns, Path,
    Pattern, Range, Request, Semantics, Subject, Text, Type,
};

pub fn read(text: &Text<'_>, subject: Subject, bounds: Bounds<'_>) -> Result<Request, Faults> {
    if let Some(offset) = text.latin1_from {
        let message = "JSON must be UTF-8, and this byte is not; save it as UTF-8 or name its charset";
        return Err(Fault::new(Code::Encoding, text.span_at(offset), message).into());
    }
    let tape = Tape::parse(text, bounds)?;
    let mut reader = Reader { faults: Faults::default(), max_nesting: bounds.max_nesting, nesting: 0 };
    let request = request(&mut reader, tape.root(), subject);
    reader.faults.or(request.unwrap_or_default())
}

fn request(r: &mut Reader, json: Json<'_>, subject: Subject) -> Option<Request> {
    let asked = if subject == Subject::Goals { "goals" } else { "matches" };
    let [semantics, guards_retry, explain, limits_entry, types, asked] =
        r.object(json, &Path::Root, ["semantics", "guards_retry", "explain", "limits", "types", asked])?;
    let mut request = Request {
        semantics: r.optional(semantics, |r, json, path| Semantics::named(r.word(json, path, &Semantics::NAMES)?)),
        guards_retry: r.optional(guards_retry, Reader::boolean),
        explain: r.optional(explain, Reader::boolean),
        limits: r.optional(limits_entry, limits),
        types: r.list(types, declaration),
        ..Request::default()
    };
    match subject {
        Subject::Matches => request.matches = r.required(asked, each(one_match))?,
        Subject::Goals => request.goals = r.required(asked, each(goal))?,
        Subject::Declarations => request.matches = r.list(asked, one_match),
    }
    Some(request)
}

fn limits(r: &mut Reader, json: Json<'_>, path: &Path<'_>) -> Option<Limits> {
    let entries = r.object(json, path, ["depth", "steps", "missing"])?;
    let [depth, steps, missing] = entries.map(|entry| r.optional(entry, Reader::count));
    Some(Limits { depth, steps, missing })
}

fn declaration(r: &mut Reader, json: Json<'_>, path: &Path<'_>) -> Option<Declaration> {
    Some(match r.kind(json, path, &["data", "record", "alias", "opaque", "abstract", "integer"])? {
        "data" => {
            let [_, name, params, constructors, open, newtype, may_alias] =
                r.object(json, path, ["kind", "name", "params", "constructors", "open", "newtype", "may_alias"])?;
            let (name, params) = (r.required(name, Reader::name), r.list(params, Reader::name));
            let constructors = r.required(constructors, each(constructor));
            let (open, newtype, may_alias) = (r.flag(open), r.flag(newtype), r.flag(may_alias));
            Declaration::Data { name: name?, params, constructors: constructors?, open, newtype, may_alias }
        }
        "record" => {
            let [_, name, params, fields, may_alias] =
                r.object(json, path, ["kind", "name", "params", "fields", "may_alias"])?;
            let (name, params) = (r.required(name, Reader::name), r.list(params, Reader::name));
            let (fields, may_alias) = (r.required(fields, each(field)), r.flag(may_alias));
            Declaration::Record { name: name?, params, fields: fields?, may_alias }
        }
        "alias" => {
            let [_, name, params, body] = r.object(json, path, ["kind", "name", "params", "type"])?;
            let (name, params, ty) =
                (r.required(name, Reader::name), r.list(params, Reader::name), r.required(body, ty));
            Declaration::Alias { name: name?, params, ty: ty? }
        }
        "opaque" => {
            let [_, name, params] = r.object(json, path, ["kind", "name", "params"])?;
            let (name, params) = (r.required(name, Reader::name), r.list(params, Reader::name));
            Declaration::Opaque { name: name?, params }
        }
        "abstract" => {
            let [_, name, params, injective] = r.object(json, path, ["kind", "name", "params", "injective"])?;
            let (name, params) = (r.required(name, Reader::name), r.list(params, Reader::name));
            let injective = r.list(injective, Reader::name);
            Declaration::Abstract { name: name?, params, injective }
        }
        _ => {
            let [_, name, ranges, chars] = r.object(json, path, ["kind", "name", "ranges", "chars"])?;
            let (name, ranges, chars) = (r.required(name, Reader::name), r.list(ranges, range), r.flag(chars));
            Declaration::Integer { name: name?, ranges, chars }
        }
    })
}

fn constructor(r: &mut Reader, json: Json<'_>, path: &Path<'_>) -> Option<Constructor> {
    let [name, fields, result] = r.object(json, path, ["name", "fields", "result"])?;
    let (name, fields, result) = (r.required(name, Reader::name), r.list(fields, field), r.optional(result, each(ty)));
    Some(Constructor { name: name?, fields, result })
}

fn field(r: &mut Reader, json: Json<'_>, path: &Path<'_>) -> Option<Field> {
    let [name, body, strict, indirect] = r.object(json, path, ["name", "type", "strict", "indirect"])?;
    let (name, ty, strict) =
        (r.optional(name, Reader::name), r.required(body, ty), r.optional(strict, Reader::boolean));
    let indirect = r.flag(indirect);
    Some(Field { name, ty: ty?, strict, indirect })
}

fn range(r: &mut Reader, json: Json<'_>, path: &Path<'_>) -> Option<Range> {
    let [min, max] = r.object(json, path, ["min", "max"])?.map(|entry| r.optional(entry, Reader::integer));
    Some(Range { min, max })
}

fn ty(r: &mut Reader, json: Json<'_>, path: &Path<'_>) -> Option<Type> {
    r.nested(path, |r| {
        Some(match r.kind(json, path, &["var", "named", "tuple", "function", "array", "forall", "unknown"])? {
            "named" => {
                let [_, name, args] = r.object(json, path, ["kind", "name", "args"])?;
                let (name, args) = (r.required(name, Reader::name), r.list(args, ty));
                Type::Named { name: name?, args }
            }
            "var" => {
                let [_, name] = r.object(json, path, ["kind", "name"])?;
                Type::Var { name: r.required(name, Reader::name)? }
            }
            "tuple" => {
                let [_, items] = r.object(json, path, ["kind", "items"])?;
                Type::Tuple { items: r.required(items, each(ty))? }
            }
            "function" => {
                let [_, from, to] = r.object(json, path, ["kind", "from", "to"])?;
                let (from, to) = (r.required(from, ty), r.required(to, ty));
                Type::Function { from: Box::new(from?), to: Box::new(to?) }
            }
            "array" => {
                let [_, item, length] = r.object(json, path, ["kind", "item", "length"])?;
                let (item, length) = (r.required(item, ty), r.optional(length, Reader::count));
                Type::Array { item: Box::new(item?), length }
            }
            "forall" => {
                let [_, vars, body] = r.object(json, path, ["kind", "vars", "body"])?;
                let (vars, body) = (r.required(vars, each(Reader::name)), r.required(body, ty));
                Type::Forall { vars: vars?, body: Box::new(body?) }
            }
            _ => r.object(json, path, ["kind"]).map(|_| Type::Unknown)?,
        })
    })
}

fn one_match(r: &mut Reader, json: Json<'_>, path: &Path<'_>) -> Option<Match> {
    let [id, scrutinee, arms] = r.object(json, path, ["id", "scrutinee", "arms"])?;
    let (id, scrutinee, arms) =
        (r.optional(id, Reader::string), r.required(scrutinee, ty), r.required(arms, each(arm)));
    Some(Match { id, scrutinee: scrutinee?, arms: arms? })
}

fn arm(r: &mut Reader, json: Json<'_>, path: &Path<'_>) -> Option<Arm> {
    let [body, guard, refutation] = r.object(json, path, ["pattern", "guard", "refutation"])?;
    let (pattern, guard, refutation) = (r.required(body, pattern), r.flag(guard), r.flag(refutation));
    Some(Arm { pattern: pattern?, guard, refutation })
}

fn goal(r: &mut Reader, json: Json<'_>, path: &Path<'_>) -> Option<Goal> {
    let [id, body] = r.object(json, path, ["id", "type"])?;
    let (id, ty) = (r.optional(id, Reader::string), r.required(body, ty));
    Some(Goal { id, ty: ty? })
}

fn pattern(r: &mut Reader, json: Json<'_>, path: &Path<'_>) -> Option<Pattern> {
    const KINDS: [&str; 11] =
        ["any", "constructor", "tuple", "or", "record", "integer", "range", "string", "float", "array", "force"];
    r.nested(path, |r| {
        Some(match r.kind(json, path, &KINDS)? {
            "any" => {
                let [_, name] = r.object(json, path, ["kind", "name"])?;
                Pattern::Any { name: r.optional(name, Reader::string) }
            }
            "constructor" => {
                let [_, name, args, fields, ty] = r.object(json, path, ["kind", "name", "args", "fields", "type"])?;
                let (name, args) = (r.required(name, Reader::name), r.list(args, pattern));
                let (fields, ty) = (r.optional(fields, named_patterns), r.optional(ty, Reader::name));
                Pattern::Constructor { name: name?, args, fields, ty }
            }
            "tuple" => {
                let [_, items] = r.object(json, path, ["kind", "items"])?;
                Pattern::Tuple { items: r.required(items, each(pattern))? }
            }
            "or" => {
                let [_, alternatives] = r.object(json, path, ["kind", "alternatives"])?;
                Pattern::Or { alternatives: r.required(alternatives, each(pattern))? }
            }
            "record" => {
                let [_, fields, ty] = r.object(json, path, ["kind", "fields", "type"])?;
                let (fields, ty) = (r.required(fields, named_patterns), r.optional(ty, Reader::name));
                Pattern::Record { fields: fields?, ty }
            }
            "range" => {
                let [_, min, max] = r.object(json, path, ["kind", "min", "max"])?;
                Pattern::Range { min: r.optional(min, Reader::integer), max: r.optional(max, Reader::integer) }
            }
            "array" => {
                let [_, items, rest] = r.object(json, path, ["kind", "items", "rest"])?;
                let (items, rest) = (r.required(items, each(pattern)), r.optional(rest, Reader::count));
                Pattern::Array { items: items?, rest: rest.map(|rest| usize::try_from(rest).unwrap_or(usize::MAX)) }
            }
            "force" => {
                let [_, inner] = r.object(json, path, ["kind", "pattern"])?;
                Pattern::Force { pattern: Box::new(r.required(inner, pattern)?) }
            }
            literal => {
                let [_, value] = r.object(json, path, ["kind", "value"])?;
                match literal {
                    "integer" => Pattern::Integer { value: r.required(value, Reader::integer)? },
                    "string" => Pattern::String { value: r.required(value, Reader::string)? },
                    _ => Pattern::Float { value: r.required(value, Reader::float)? },
                }
            }
        })
    })
}

fn named_patterns(r: &mut Reader, json: Json<'_>, path: &Path<'_>) -> Option<Box<NamedPatterns>> {
    let Some(entries) = json.as_object() else { return r.expected("an object", json, path) };
    let mut fields = NamedPatterns::new();
    for (name, value) in entries.filter(|(_, value)| !value.is_null()) {
        let Some(field) = pattern(r, value, &path.key(name)) else { continue };
        if fields.insert(name.to_owned(), field).is_some() {
            r.duplicate(name, path);
        }
    }
    Some(Box::new(fields))
}
