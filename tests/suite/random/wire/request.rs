//! Writes requests. Where one meaning has several spellings, each occurrence draws its own.

use fastrand::Rng;
use serde_json::{Value, json};

use super::patterns::TypeNames;
use super::spans;
use crate::random::model::{
    Body, Class, Con, Ctor, Data, Decl, Field, Form, Kind, Limits, Literal, Match, Program, Ty,
};
use crate::support::tuple;

impl Program {
    pub fn request(&self, matches: &[Match], limits: Limits) -> Value {
        let mut writer = Writer::new(self);
        let mut request = writer.options_and_types(matches, limits);
        request["matches"] = matches.iter().map(|source| writer.one_match(source)).collect();
        for source in request["matches"].as_array_mut().unwrap().iter_mut().filter(|_| self.has_spans()) {
            spans::add_to_match(source, &mut writer.rng);
        }
        request
    }

    /// Asks whether each scrutinee has a value.
    pub fn goals_request(&self, matches: &[Match], limits: Limits) -> Value {
        let mut writer = Writer::new(self);
        let mut request = writer.options_and_types(matches, limits);
        request["goals"] = matches.iter().map(|it| json!({ "id": it.id, "type": writer.ty(&it.scrutinee) })).collect();
        request
    }
}

pub struct Writer<'p> {
    pub program: &'p Program,
    pub rng: Rng,
    /// The bound variables in scope, with their names.
    bound: Vec<(usize, String)>,
}

impl<'p> Writer<'p> {
    fn new(program: &'p Program) -> Self {
        Self { program, rng: Rng::with_seed(program.seed), bound: Vec::new() }
    }

    /// Leaves out most of the members that are null, false or empty, which mean the same as none.
    pub fn object(&mut self, mut object: Value, required: &[&str]) -> Value {
        let is_default =
            |value: &Value| value.is_null() || *value == false || value.as_array().is_some_and(Vec::is_empty);
        let members = object.as_object_mut().unwrap();
        members.retain(|key, value| !is_default(value) || required.contains(&key.as_str()) || self.rng.u8(..16) == 0);
        object
    }

    fn options_and_types(&mut self, matches: &[Match], limits: Limits) -> Value {
        let program = self.program;
        let mut decls = Vec::from_iter(program.reachable(matches));
        decls.retain(|&decl| !program.decls[decl].is_builtin);
        self.rng.shuffle(&mut decls);
        let mut request = json!({
            "semantics": format!("{:?}", program.semantics).to_lowercase(),
            "guards_retry": program.guards_retry,
            "explain": program.explain,
            "keep_going": program.keeps_going(),
            "limits": { "depth": limits.depth, "steps": limits.steps, "missing": limits.missing },
            "types": decls.into_iter().map(|decl| self.declaration(decl)).collect::<Value>(),
        });
        if program.seed.is_multiple_of(7) {
            request["syntax"] = if program.seed.is_multiple_of(2) { "notation" } else { "ml" }.into();
        }
        if program.lints {
            request["lints"] = true.into();
        }
        if !program.promises.is_empty() {
            request["complete"] = self.promises();
        }
        request
    }

    fn promises(&mut self) -> Value {
        let promises = self.program.promises.iter().map(|promise| {
            let patterns: Value =
                promise.patterns.iter().map(|it| self.pattern(it, TypeNames::OnAllAmbiguous)).collect();
            json!({ "type": self.ty(&promise.subject), "patterns": patterns })
        });
        promises.collect()
    }

    fn declaration(&mut self, number: usize) -> Value {
        let decl: &Decl = &self.program.decls[number];
        let params: Vec<String> = (0..decl.params()).map(|param| format!("v{param}")).collect();
        let mut json = match &decl.kind {
            Kind::Data(data) => self.data(data),
            Kind::Alias(body) | Kind::Recursive(body) => json!({ "kind": "alias", "type": self.ty(body) }),
            Kind::Class(class) => self.class(number, class),
            Kind::Family(family) => {
                let equations = family
                    .equations
                    .iter()
                    .map(|it| json!({ "args": self.types(&it.args), "type": self.ty(&it.result) }));
                json!({ "kind": "family", "equations": equations.collect::<Value>(), "open": family.is_open })
            }
            Kind::Opaque(_) => json!({ "kind": "opaque" }),
            Kind::Abstract { is_injective } => {
                json!({ "kind": "abstract", "injective": params[..usize::from(*is_injective)] })
            }
            Kind::Integer { ranges, chars } => {
                let ranges =
                    ranges.iter().map(|&(min, max)| json!({ "min": self.integer(min), "max": self.integer(max) }));
                json!({ "kind": "integer", "ranges": ranges.collect::<Value>(), "chars": chars })
            }
        };
        json["name"] = decl.name.as_str().into();
        if !params.is_empty() {
            json["params"] = params.into();
        }
        self.object(json, &["constructors", "permits"])
    }

    fn class(&mut self, decl: usize, class: &Class) -> Value {
        let mut permits: Vec<&String> = self.program.subclasses(decl).map(|it| &self.program.decls[it].name).collect();
        self.rng.shuffle(&mut permits);
        let variance: Vec<String> = class.variance.iter().map(|it| format!("{it:?}").to_lowercase()).collect();
        let is_stated = variance.iter().any(|it| it != "exact") || self.rng.bool();
        json!({
            "kind": "class",
            "variance": is_stated.then_some(variance),
            "extends": self.types(&class.extends),
            "permits": (!class.is_open).then_some(permits),
            "abstract": class.is_abstract,
            "exclusive": class.is_exclusive,
            "fields": self.fields(&class.fields),
        })
    }

    fn data(&mut self, data: &Data) -> Value {
        if data.form == Form::Record {
            return json!({ "kind": "record", "fields": self.fields(&data.ctors[0].fields), "may_alias": data.may_alias });
        }
        json!({
            "kind": "data",
            "constructors": data.ctors.iter().map(|ctor| self.constructor(ctor)).collect::<Value>(),
            "open": data.form == Form::Open,
            "newtype": data.form == Form::Newtype,
            "may_alias": data.may_alias,
        })
    }

    fn constructor(&mut self, ctor: &Ctor) -> Value {
        let result = ctor.is_gadt.then(|| self.types(&ctor.result));
        let json = json!({ "name": ctor.name, "fields": self.fields(&ctor.fields), "result": result });
        self.object(json, if ctor.is_gadt { &["result"] } else { &[] })
    }

    fn fields(&mut self, fields: &[Field]) -> Value {
        let field = |field: &Field| {
            let json = json!({ "name": field.name, "type": self.ty(&field.ty) });
            let mut json = self.object(json, &[]);
            if field.is_indirect {
                json["indirect"] = true.into();
            }
            if field.is_strict == self.program.is_lazy() || self.rng.u8(..4) == 0 {
                json["strict"] = field.is_strict.into();
            }
            json
        };
        fields.iter().map(field).collect()
    }

    pub fn integer(&mut self, value: Option<i64>) -> Value {
        if self.rng.u8(..8) == 0 { value.map(|n| n.to_string()).into() } else { value.into() }
    }

    fn types(&mut self, types: &[Ty]) -> Vec<Value> {
        types.iter().map(|ty| self.ty(ty)).collect()
    }

    pub fn ty(&mut self, ty: &Ty) -> Value {
        let json = match ty {
            Ty::Var(var) => json!({ "kind": "var", "name": format!("v{var}") }),
            Ty::Bound(number) => {
                json!({ "kind": "var", "name": self.bound.iter().rfind(|it| it.0 == *number).unwrap().1 })
            }
            Ty::Unknown => json!({ "kind": "unknown" }),
            Ty::App(Con::Named(decl), args) => {
                json!({ "kind": "named", "name": self.program.decls[*decl].name, "args": self.types(args) })
            }
            Ty::App(Con::Tuple, items) => tuple(&self.types(items)),
            Ty::App(Con::Array(length), item) => {
                json!({ "kind": "array", "item": self.ty(&item[0]), "length": length })
            }
            Ty::App(Con::Function, ends) => {
                json!({ "kind": "function", "from": self.ty(&ends[0]), "to": self.ty(&ends[1]) })
            }
            Ty::App(Con::Forall { first, count }, body) => self.forall(*first..first + count, &body[0]),
            Ty::App(Con::Union, items) => self.set("union", items),
            Ty::App(Con::Intersection, items) => self.set("intersection", items),
            Ty::App(Con::Literal(literal), _) => {
                let value = match *literal {
                    Literal::Int(value) => json!(value),
                    Literal::Str(text) => json!(text),
                    Literal::Bool(value) => json!(value),
                };
                return json!({ "kind": "literal", "value": value });
            }
            Ty::App(Con::Apply, parts) => {
                json!({ "kind": "apply", "head": self.ty(&parts[0]), "args": self.types(&parts[1..]) })
            }
            Ty::App(Con::Fresh(_) | Con::Skolem(_), _) => unreachable!("only worlds have such types"),
        };
        self.object(json, &["items"])
    }

    /// Reorders the items, and may repeat or nest one.
    fn set(&mut self, kind: &str, items: &[Ty]) -> Value {
        let repeated = self.rng.choice(items).filter(|it| !it.contains(&Ty::Unknown) && self.rng.u8(..12) == 0);
        let mut items = self.types(items);
        items.extend(repeated.map(|item| json!({ "kind": kind, "items": [self.ty(item)] })));
        self.rng.shuffle(&mut items);
        json!({ "kind": kind, "items": items })
    }

    /// Renames and reorders the variables, may add an unused one, and may split the binder in two.
    fn forall(&mut self, numbers: std::ops::Range<usize>, body: &Ty) -> Value {
        let outside = self.bound.len();
        for number in numbers {
            self.bound.push((number, format!("{}{}", self.rng.char('a'..='b'), self.bound.len())));
        }
        let mut names: Vec<String> = self.bound[outside..].iter().map(|(_, name)| name.clone()).collect();
        names.extend((self.rng.u8(..6) == 0).then(|| "unused".into()));
        self.rng.shuffle(&mut names);
        let body = self.ty(body);
        self.bound.truncate(outside);
        let binders = names.chunks(if self.rng.u8(..4) == 0 { 1 } else { names.len() });
        binders.fold(body, |body, vars| json!({ "kind": "forall", "vars": vars, "body": body }))
    }

    fn one_match(&mut self, source: &Match) -> Value {
        let arms = source.arms.iter().map(|arm| {
            let (pattern, refutation) =
                (self.pattern(&arm.pattern, TypeNames::of(source)), arm.body == Body::Refutation);
            self.object(json!({ "pattern": pattern, "guard": arm.is_guarded(), "refutation": refutation }), &[])
        });
        let arms: Value = arms.collect();
        let mut json = json!({ "id": source.id, "scrutinee": self.ty(&source.scrutinee), "arms": arms });
        if let Some(given) = &source.given {
            json["given"] = self.pattern(given, TypeNames::of(source));
        }
        if !source.equations.is_empty() {
            let equation = |(left, right): &(Ty, Ty)| json!({ "left": self.ty(left), "right": self.ty(right) });
            json["equations"] = source.equations.iter().map(equation).collect();
        }
        json
    }
}
