//! Reads declarations and types.

use super::reader::{JsonReader, each};
use super::tape::Json;
use crate::syntax::{Constructor, Declaration, FamilyEquation, Field, Literal, Path, Range, Type, Variance};

pub fn declaration(r: &mut JsonReader, json: Json<'_>, path: &Path<'_>) -> Option<Declaration> {
    const KINDS: [&str; 8] = ["data", "record", "alias", "opaque", "abstract", "integer", "class", "family"];
    Some(match r.kind(json, path, &KINDS)? {
        "class" => class(r, json, path)?,
        "family" => {
            let [_, name, params, equations, open] =
                r.object(json, path, ["kind", "name", "params", "equations", "open"])?;
            let (name, params) = (r.required(name, JsonReader::name), r.required(params, each(JsonReader::name)));
            let (equations, open) = (r.required(equations, each(family_equation)), r.flag(open));
            Declaration::Family { name: name?, params: params?, equations: equations?, open }
        }
        "data" => {
            let [_, name, params, constructors, open, newtype, may_alias] =
                r.object(json, path, ["kind", "name", "params", "constructors", "open", "newtype", "may_alias"])?;
            let (name, params) = (r.required(name, JsonReader::name), r.list(params, JsonReader::name));
            let constructors = r.required(constructors, each(constructor));
            let (open, newtype, may_alias) = (r.flag(open), r.flag(newtype), r.flag(may_alias));
            Declaration::Data { name: name?, params, constructors: constructors?, open, newtype, may_alias }
        }
        "record" => {
            let [_, name, params, fields, may_alias] =
                r.object(json, path, ["kind", "name", "params", "fields", "may_alias"])?;
            let (name, params) = (r.required(name, JsonReader::name), r.list(params, JsonReader::name));
            let (fields, may_alias) = (r.required(fields, each(field)), r.flag(may_alias));
            Declaration::Record { name: name?, params, fields: fields?, may_alias }
        }
        "alias" => {
            let [_, name, params, body] = r.object(json, path, ["kind", "name", "params", "type"])?;
            let (name, params, ty) =
                (r.required(name, JsonReader::name), r.list(params, JsonReader::name), r.required(body, ty));
            Declaration::Alias { name: name?, params, ty: ty? }
        }
        "opaque" => {
            let [_, name, params] = r.object(json, path, ["kind", "name", "params"])?;
            let (name, params) = (r.required(name, JsonReader::name), r.list(params, JsonReader::name));
            Declaration::Opaque { name: name?, params }
        }
        "abstract" => {
            let [_, name, params, injective] = r.object(json, path, ["kind", "name", "params", "injective"])?;
            let (name, params) = (r.required(name, JsonReader::name), r.list(params, JsonReader::name));
            let injective = r.list(injective, JsonReader::name);
            Declaration::Abstract { name: name?, params, injective }
        }
        _ => {
            let [_, name, ranges, chars] = r.object(json, path, ["kind", "name", "ranges", "chars"])?;
            let (name, ranges, chars) = (r.required(name, JsonReader::name), r.list(ranges, range), r.flag(chars));
            Declaration::Integer { name: name?, ranges, chars }
        }
    })
}

fn class(r: &mut JsonReader, json: Json<'_>, path: &Path<'_>) -> Option<Declaration> {
    let keys = ["kind", "name", "params", "variance", "extends", "permits", "abstract", "exclusive", "fields"];
    let [_, name, params, variance, extends, permits, is_abstract, exclusive, fields] = r.object(json, path, keys)?;
    let (name, params) = (r.required(name, JsonReader::name), r.list(params, JsonReader::name));
    let variance = r.optional(variance, each(|r, json, path| Variance::named(r.word(json, path, &Variance::NAMES)?)));
    let (extends, permits) = (r.list(extends, ty), r.optional(permits, each(JsonReader::name)));
    let (is_abstract, exclusive, fields) = (r.flag(is_abstract), r.flag(exclusive), r.list(fields, field));
    Some(Declaration::Class { name: name?, params, variance, extends, permits, is_abstract, exclusive, fields })
}

fn family_equation(r: &mut JsonReader, json: Json<'_>, path: &Path<'_>) -> Option<FamilyEquation> {
    let [args, body] = r.object(json, path, ["args", "type"])?;
    let (args, ty) = (r.required(args, each(ty)), r.required(body, ty));
    Some(FamilyEquation { args: args?, ty: ty? })
}

fn literal(r: &mut JsonReader, json: Json<'_>, path: &Path<'_>) -> Option<Literal> {
    match (json.as_bool(), json.as_str(), json.as_digits()) {
        (Some(value), ..) => Some(value.into()),
        (_, Some(text), _) => Some(text.into()),
        (.., Some(_)) => r.integer(json, path).map(Literal::Integer),
        _ => r.expected("a string, an integer or a boolean", json, path),
    }
}

fn constructor(r: &mut JsonReader, json: Json<'_>, path: &Path<'_>) -> Option<Constructor> {
    let [name, fields, result] = r.object(json, path, ["name", "fields", "result"])?;
    let (name, fields, result) =
        (r.required(name, JsonReader::name), r.list(fields, field), r.optional(result, each(ty)));
    Some(Constructor { name: name?, fields, result })
}

fn field(r: &mut JsonReader, json: Json<'_>, path: &Path<'_>) -> Option<Field> {
    let [name, body, strict, indirect] = r.object(json, path, ["name", "type", "strict", "indirect"])?;
    let (name, ty, strict) =
        (r.optional(name, JsonReader::name), r.required(body, ty), r.optional(strict, JsonReader::boolean));
    let indirect = r.flag(indirect);
    Some(Field { name, ty: ty?, strict, indirect })
}

fn range(r: &mut JsonReader, json: Json<'_>, path: &Path<'_>) -> Option<Range> {
    let [min, max] = r.object(json, path, ["min", "max"])?.map(|entry| r.optional(entry, JsonReader::integer));
    Some(Range { min, max })
}

pub fn ty(r: &mut JsonReader, json: Json<'_>, path: &Path<'_>) -> Option<Type> {
    const KINDS: [&str; 11] = [
        "var",
        "named",
        "tuple",
        "function",
        "array",
        "forall",
        "unknown",
        "union",
        "intersection",
        "literal",
        "apply",
    ];
    r.nested(path, |r| {
        Some(match r.kind(json, path, &KINDS)? {
            "named" => {
                let [_, name, args] = r.object(json, path, ["kind", "name", "args"])?;
                let (name, args) = (r.required(name, JsonReader::name), r.list(args, ty));
                Type::Named { name: name?, args }
            }
            "var" => {
                let [_, name] = r.object(json, path, ["kind", "name"])?;
                Type::Var { name: r.required(name, JsonReader::name)? }
            }
            kind @ ("tuple" | "union" | "intersection") => {
                let [_, items] = r.object(json, path, ["kind", "items"])?;
                let items = r.required(items, each(ty))?;
                match kind {
                    "tuple" => Type::Tuple { items },
                    "union" => Type::Union { items },
                    _ => Type::Intersection { items },
                }
            }
            "literal" => {
                let [_, value] = r.object(json, path, ["kind", "value"])?;
                Type::Literal { value: r.required(value, literal)? }
            }
            "apply" => {
                let [_, head, args] = r.object(json, path, ["kind", "head", "args"])?;
                let (head, args) = (r.required(head, ty), r.required(args, each(ty)));
                Type::Apply { head: Box::new(head?), args: args? }
            }
            "function" => {
                let [_, from, to] = r.object(json, path, ["kind", "from", "to"])?;
                let (from, to) = (r.required(from, ty), r.required(to, ty));
                Type::Function { from: Box::new(from?), to: Box::new(to?) }
            }
            "array" => {
                let [_, item, length] = r.object(json, path, ["kind", "item", "length"])?;
                let (item, length) = (r.required(item, ty), r.optional(length, JsonReader::count));
                Type::Array { item: Box::new(item?), length }
            }
            "forall" => {
                let [_, vars, body] = r.object(json, path, ["kind", "vars", "body"])?;
                let (vars, body) = (r.required(vars, each(JsonReader::name)), r.required(body, ty));
                Type::Forall { vars: vars?, body: Box::new(body?) }
            }
            _ => r.object(json, path, ["kind"]).map(|_| Type::Unknown)?,
        })
    })
}
