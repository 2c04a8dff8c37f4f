//! Programs as JSON requests, and patterns back from answers.

use serde_json::{Value, json};

use super::model::{Arm, Con, Decl, Match, Pat, Program, Ty};
use crate::support::{any, ctor, items, named, tuple};

impl Program {
    pub fn request(&self, matches: &[Match]) -> Value {
        let mut types = vec![
            json!({ "kind": "integer", "name": "small", "ranges": [{ "min": 0, "max": 1 }, { "min": 3, "max": 4 }] }),
            json!({ "kind": "opaque", "name": "succ", "params": ["n"] }),
            json!({ "kind": "abstract", "name": "hidden" }),
        ];
        types.extend(self.decls.iter().map(|decl| self.declaration(decl)));
        let arm = |arm: &Arm| json!({ "pattern": self.pattern(&arm.pattern), "guard": arm.guard });
        let matches: Vec<Value> = matches.iter().map(|it| json!({ "scrutinee": self.ty(&it.scrutinee), "arms": it.arms.iter().map(arm).collect::<Vec<_>>() })).collect();
        let semantics = format!("{:?}", self.semantics).to_lowercase();
        json!({ "semantics": semantics, "guards_retry": self.guards_retry, "limits": { "missing": 40 }, "types": types, "matches": matches })
    }

    fn declaration(&self, decl: &Decl) -> Value {
        let ctors = decl.ctors.iter().map(|ctor| {
            let fields: Vec<Value> =
                ctor.fields.iter().map(|(ty, strict)| json!({ "type": self.ty(ty), "strict": strict })).collect();
            let result = ctor.is_gadt.then(|| ctor.result.iter().map(|ty| self.ty(ty)).collect::<Vec<_>>());
            json!({ "name": ctor.name, "fields": fields, "result": result })
        });
        let params: Vec<String> = (0..decl.params).map(|param| format!("v{param}")).collect();
        json!({ "kind": "data", "name": decl.name, "params": params, "constructors": ctors.collect::<Vec<_>>(), "newtype": decl.newtype })
    }

    fn ty(&self, ty: &Ty) -> Value {
        let (con, args): (_, Vec<Value>) = match ty {
            Ty::Var(var) => return json!({ "kind": "var", "name": format!("v{var}") }),
            Ty::Abstract => return named("hidden", &[]),
            Ty::App(con, args) => (con, args.iter().map(|arg| self.ty(arg)).collect()),
        };
        match con {
            Con::Data(decl) => named(&self.decls[*decl].name, &args),
            Con::Tuple => tuple(&args),
            Con::Array(length) => json!({ "kind": "array", "item": args[0], "length": length }),
            Con::Str => named("string", &[]),
            _ => named(&format!("{con:?}").to_lowercase(), &args),
        }
    }

    pub fn pattern(&self, pattern: &Pat) -> Value {
        let each = |patterns: &[Pat]| patterns.iter().map(|pattern| self.pattern(pattern)).collect::<Vec<_>>();
        match pattern {
            Pat::Any => any(),
            Pat::Ctor(decl, index, args) => ctor(&self.decls[*decl].ctors[*index].name, &each(args)),
            Pat::Tuple(patterns) => tuple(&each(patterns)),
            Pat::Array(patterns, rest) => json!({ "kind": "array", "items": each(patterns), "rest": rest }),
            Pat::Range(min, max) if min == max => json!({ "kind": "integer", "value": min }),
            Pat::Range(min, max) => json!({ "kind": "range", "min": min, "max": max }),
            Pat::Str(text) => json!({ "kind": "string", "value": text }),
            Pat::Or(alternatives) => json!({ "kind": "or", "alternatives": each(alternatives) }),
            Pat::Force(inner) => json!({ "kind": "force", "pattern": self.pattern(inner) }),
        }
    }

    pub fn read_pattern(&self, json: &Value) -> Pat {
        let each = |key: &str| items(&json[key]).iter().map(|part| self.read_pattern(part)).collect();
        match json["kind"].as_str().unwrap() {
            "any" => Pat::Any,
            "tuple" => Pat::Tuple(each("items")),
            "array" => Pat::Array(each("items"), json["rest"].as_u64().map(|rest| rest as usize)),
            "integer" => Pat::Range(json["value"].as_i64(), json["value"].as_i64()),
            "range" => Pat::Range(json["min"].as_i64(), json["max"].as_i64()),
            "string" => Pat::Str(json["value"].as_str().unwrap().into()),
            "constructor" => {
                let position = |(decl, own): (usize, &Decl)| {
                    Some((decl, own.ctors.iter().position(|ctor| json["name"] == *ctor.name)?))
                };
                let (decl, index) = self.decls.iter().enumerate().find_map(position).unwrap();
                Pat::Ctor(decl, index, each("args"))
            }
            other => panic!("an answer holds a pattern of kind {other}"),
        }
    }
}
