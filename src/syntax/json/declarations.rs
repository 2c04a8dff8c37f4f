//! Reads declarations and types.

use super::reader::{JsonReader, each};
use super::tape::Json;
use crate::syntax::{Constructor, Declaration, Field, Path, Range, Type};

pub fn declaration(r: &mut JsonReader, json: Json<'_>, path: &Path<'_>) -> Option<Declaration> {
    Some(match r.kind(json, path, &["data", "record", "alias", "opaque", "abstract", "integer"])? {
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
    r.nested(path, |r| {
        Some(match r.kind(json, path, &["var", "named", "tuple", "function", "array", "forall", "unknown"])? {
            "named" => {
                let [_, name, args] = r.object(json, path, ["kind", "name", "args"])?;
                let (name, args) = (r.required(name, JsonReader::name), r.list(args, ty));
                Type::Named { name: name?, args }
            }
            "var" => {
                let [_, name] = r.object(json, path, ["kind", "name"])?;
                Type::Var { name: r.required(name, JsonReader::name)? }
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
