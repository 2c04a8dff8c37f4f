//! Checks a request's declarations and builds its [`Env`].

use std::collections::hash_map::Entry;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::forall::Forall;
use super::lower::{Lowering, Variables};
use super::scheme::{self, Scheme};
use super::{
    Class, Ctor, CtorField, Data, Decl, DeclId, Env, Family, Hierarchy, Integers, Interval, Kind, Names, Rewrite,
    TypedSet, check, ease, families, indices, inheritance, lookalike, reach, recursion,
};
use crate::syntax::{
    Code, Declaration, FamilyEquation, Fault, Faults, Field, PRELUDE, Parsed, Path, Range, Semantics, SetAside, Type,
    Variance, quoted, suggestion,
};

pub struct Declared<'r> {
    pub env: Env<'r>,
    /// The types of each match or goal.
    pub schemes: Vec<Scheme<'r>>,
    pub complete: Vec<TypedSet>,
    /// With faults, the environment is good only for finding more of them.
    pub faults: Faults,
    pub set_aside: SetAside,
}

pub fn declare<'r>(parsed: &'r Parsed<'_>, max_nesting: usize) -> Declared<'r> {
    let request = &*parsed.request;
    let semantics = request.semantics.unwrap_or_default();
    let mut faults = Faults::default();
    let mut sources: Vec<&Declaration> = request.types.iter().collect();
    let mut by_name = FxHashMap::with_capacity_and_hasher(sources.len() + PRELUDE.len(), Default::default());
    for (index, source) in sources.iter().enumerate() {
        if *by_name.entry(source.name()).or_insert(DeclId(index as u32)) != DeclId(index as u32) {
            declared_twice(&mut faults, "type", source.name(), &Path::Root.item("types", index).key("name"));
        }
    }
    for source in PRELUDE.iter() {
        if let Entry::Vacant(entry) = by_name.entry(source.name()) {
            entry.insert(DeclId(sources.len() as u32));
            sources.push(source);
        }
    }

    let lowering = Lowering::new(sources.clone(), by_name, faults, semantics == Semantics::Lazy, max_nesting);
    let mut declarer = Declarer { lowering, semantics };
    let mut decls: Vec<_> =
        sources.iter().enumerate().map(|(index, source)| declarer.declaration(index, source)).collect();
    let complete = scheme::of_complete_sets(&mut declarer.lowering, &request.complete);
    let (schemes, set_aside) = scheme::of_questions(&mut declarer.lowering, parsed);

    let Lowering { types, mut faults, by_name, foralls, .. } = declarer.lowering;
    decls.extend(foralls.into_declarations().map(forall_declaration));
    let (has_foralls, own_decls, hierarchy) = (decls.len() > sources.len(), request.types.len(), Hierarchy::default());
    let mut env = Env {
        semantics,
        syntax: parsed.syntax(),
        has_foralls,
        types,
        decls,
        own_decls,
        by_name,
        hierarchy,
        owners: OnceLock::new(),
    };
    recursion::check(&mut env, &mut faults);
    inheritance::arrange(&mut env, &request.types, &mut faults);
    lookalike::group(&mut env);
    reach::mark(&mut env);
    ease::find_recipes(&mut env);
    // Taking a parameter for an index is harmless, except that an `unknown` there is then one type.
    if !indices::mark(&mut env) && env.types.has_unknowns() {
        let message = format!("the constructors' types pass the limit of {} nodes", indices::MAX_VISITS);
        faults.extend([Fault::whole(Code::TooDeep, message)]);
    }
    families::check(&env, &mut faults);
    let complete = check::check_sets(&env, &request.complete, &complete, &mut faults);
    Declared { env, schemes, complete, faults, set_aside }
}

fn forall_declaration<'r>(Forall { arity, body, .. }: Forall) -> Decl<'r> {
    let fields = vec![CtorField { name: None, ty: body, strict: true, indirect: false }];
    let ctors = vec![Ctor { name: "", vars: arity, result: None, fields, field_names: Names::default() }];
    Decl::new("forall", arity as usize, Kind::Data(Data { ctors, is_forall: true, ..Data::default() }))
}

fn declared_twice(faults: &mut Faults, what: &str, name: &str, path: &Path<'_>) {
    faults.add(Code::DuplicateName, path, || format!("{what} {} is declared twice", quoted(name)));
}

struct Declarer<'r> {
    lowering: Lowering<'r>,
    semantics: Semantics,
}

impl<'r> Declarer<'r> {
    fn invalid(&mut self, path: &Path<'_>, message: &str) {
        self.lowering.faults.add(Code::InvalidValue, path, || message.into());
    }

    fn declaration(&mut self, index: usize, source: &'r Declaration) -> Decl<'r> {
        let path = &Path::Root.item("types", index);
        let params = source.params();
        // Several parameters may be `_`, as in `type (_, _) t`.
        let named = params.iter().map(|param| Some(param.as_str()).filter(|&param| param != "_"));
        let param_names = self.names("parameter", named, path, "params");
        let kind = match source {
            Declaration::Data { constructors, open, newtype, may_alias, .. } => {
                let ctor_names =
                    self.names("constructor", constructors.iter().map(|it| Some(&*it.name)), path, "constructors");
                let newtype = *newtype && self.is_newtype(source, path);
                let ctors = constructors.iter().enumerate().map(|(index, it)| {
                    self.constructor(
                        &it.name,
                        params,
                        &it.fields,
                        it.result.as_deref(),
                        newtype,
                        &path.item("constructors", index),
                    )
                });
                let ctors: Vec<_> = ctors.collect();
                let is_gadt = ctors.iter().any(|ctor| ctor.result.is_some());
                Kind::Data(Data {
                    ctors,
                    ctor_names,
                    is_record: false,
                    is_forall: false,
                    is_gadt,
                    open: *open,
                    newtype,
                    may_alias: *may_alias,
                })
            }
            Declaration::Record { fields, may_alias, .. } => {
                for (index, _) in fields.iter().enumerate().filter(|(_, field)| field.name.is_none()) {
                    self.lowering.faults.add(Code::MissingField, &path.item("fields", index), || {
                        "a record's field needs a `name`".into()
                    });
                }
                let ctors = vec![self.constructor("", params, fields, None, false, path)];
                Kind::Data(Data { ctors, is_record: true, may_alias: *may_alias, ..Data::default() })
            }
            Declaration::Alias { .. } => match self.lowering.alias_body(DeclId(index as u32)) {
                Some((body, true)) => Kind::Recursive(body),
                body => Kind::Alias(body.map(|(body, _)| body)),
            },
            Declaration::Class { variance, extends, permits, is_abstract, exclusive, fields, .. } => {
                self.lowering.refuse_if_lazy("a class", path);
                let mut scope = Variables::of_params(params);
                let lower = |(index, parent)| self.lowering.lower(parent, &mut scope, &path.item("extends", index));
                let extends = extends.iter().enumerate().map(lower).collect();
                let (fields, _) = self.fields(fields, false, &mut scope, path);
                Kind::Class(Box::new(Class {
                    variance: self.variance(variance.as_deref(), params.len(), path),
                    vars: scope.count,
                    extends,
                    fields,
                    field_ids: Vec::new(),
                    is_open: permits.is_none(),
                    is_abstract: *is_abstract,
                    is_exclusive: *exclusive,
                }))
            }
            Declaration::Family { equations, open, .. } => {
                let rewrite = |(index, it)| self.rewrite(it, params.len(), &path.item("equations", index));
                Kind::Family(Family { rewrites: equations.iter().enumerate().map(rewrite).collect(), is_open: *open })
            }
            Declaration::Opaque { .. } => Kind::Opaque,
            Declaration::Abstract { injective, .. } => {
                Kind::Abstract(self.injectivity(injective, &param_names, params.len(), path))
            }
            Declaration::Integer { ranges, chars, .. } => {
                Kind::Integer(Integers { ranges: self.ranges(ranges, path), chars: *chars })
            }
        };
        Decl::new(source.name(), params.len(), kind)
    }

    fn names(
        &mut self,
        what: &str,
        names: impl Iterator<Item = Option<&'r str>>,
        path: &Path<'_>,
        key: &'static str,
    ) -> Names<'r> {
        let mut indexes = Names::default();
        for (index, name) in names.enumerate() {
            let Some(name) = name else { continue };
            if indexes.insert(name, index as u32).is_some() {
                declared_twice(&mut self.lowering.faults, what, name, &path.item(key, index));
            }
        }
        indexes
    }

    fn is_newtype(&mut self, source: &Declaration, path: &Path<'_>) -> bool {
        let fits = matches!(source, Declaration::Data { constructors, open: false, .. }
            if matches!(constructors.as_slice(), [only] if only.fields.len() == 1));
        if !fits {
            self.invalid(&path.key("newtype"), "a newtype is closed, and has one constructor of one field");
        }
        fits
    }

    fn constructor(
        &mut self,
        name: &'r str,
        params: &'r [String],
        fields: &'r [Field],
        result: Option<&'r [Type]>,
        newtype: bool,
        path: &Path<'_>,
    ) -> Ctor<'r> {
        let result = result.filter(|result| {
            if result.len() != params.len() {
                self.lowering.faults.add(Code::WrongArity, &path.key("result"), || {
                    format!("the type has {} parameter(s), but `result` gives {}", params.len(), result.len())
                });
            }
            result.len() == params.len()
        });
        let (mut scope, result) = match result.map(|result| (result, distinct_variables(result))) {
            None if fields.is_empty() => (Variables::with([], params.len()), None),
            None => (Variables::of_params(params), None),
            // GADT syntax, but no constraint: the variables are the parameters under other names.
            Some((_, Some(renamed))) => (Variables::with(renamed, params.len()), None),
            Some((result, None)) => {
                let mut scope = Variables::default();
                let result = self.lowering.lower_arguments(result, &mut scope, path, "result");
                (scope, Some(result.into_vec()))
            }
        };
        let (fields, field_names) = self.fields(fields, newtype, &mut scope, path);
        Ctor { name, vars: scope.count, result, fields, field_names }
    }

    fn fields(
        &mut self,
        fields: &'r [Field],
        newtype: bool,
        scope: &mut Variables<'r>,
        path: &Path<'_>,
    ) -> (Vec<CtorField<'r>>, Names<'r>) {
        let names = self.names("field", fields.iter().map(|field| field.name.as_deref()), path, "fields");
        let is_lazy = self.semantics == Semantics::Lazy;
        let fields = fields.iter().enumerate().map(|(index, field)| CtorField {
            name: field.name.as_deref(),
            ty: self.lowering.lower(&field.ty, scope, &path.item("fields", index).key("type")),
            // A newtype's value is its field's value, so one is defined exactly when the other is.
            strict: (newtype && is_lazy) || field.strict.unwrap_or(!is_lazy),
            indirect: field.indirect,
        });
        (fields.collect(), names)
    }

    fn variance(&mut self, given: Option<&[Variance]>, arity: usize, path: &Path<'_>) -> Vec<Variance> {
        let mut variance = given.unwrap_or_default().to_vec();
        if !variance.is_empty() && variance.len() != arity {
            self.lowering.faults.add(Code::WrongArity, &path.key("variance"), || {
                format!("the class has {arity} parameter(s), but `variance` gives {}", variance.len())
            });
        }
        variance.resize(arity, Variance::Exact);
        variance
    }

    fn rewrite(&mut self, equation: &'r FamilyEquation, arity: usize, path: &Path<'_>) -> Rewrite {
        if equation.args.len() != arity {
            self.lowering.faults.add(Code::WrongArity, &path.key("args"), || {
                format!("the family has {arity} parameter(s), but this equation gives {}", equation.args.len())
            });
        }
        let mut scope = Variables::default();
        let args = self.lowering.lower_arguments(&equation.args, &mut scope, path, "args").into_vec();
        scope.closed = Some("a variable of this equation's `args`");
        let result = self.lowering.lower_argument(&equation.ty, None, &mut scope, &path.key("type"));
        Rewrite { vars: scope.count, args, result }
    }

    fn injectivity(&mut self, injective: &[String], params: &Names<'r>, arity: usize, path: &Path<'_>) -> Vec<bool> {
        let mut flags = vec![false; arity];
        for (index, name) in injective.iter().enumerate() {
            match params.get(name.as_str()) {
                Some(&position) => flags[position as usize] = true,
                None => self.lowering.faults.add(Code::UnknownVariable, &path.item("injective", index), || {
                    format!(
                        "{} is not a parameter of this type{}",
                        quoted(name),
                        suggestion(name, params.keys().copied())
                    )
                }),
            }
        }
        flags
    }

    fn ranges(&mut self, ranges: &[Range], path: &Path<'_>) -> Vec<Interval> {
        let mut intervals: Vec<Interval> = Vec::new();
        for (index, range) in ranges.iter().enumerate() {
            match Integers::interval(range.min.as_ref(), range.max.as_ref()) {
                Some(interval) => intervals.push(interval),
                None => self.invalid(&path.item("ranges", index), "the range's `min` is above its `max`"),
            }
        }
        intervals.sort_unstable();
        intervals.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        if intervals.is_empty() { vec![Integers::UNBOUNDED] } else { intervals }
    }
}

fn distinct_variables(types: &[Type]) -> Option<Names<'_>> {
    let mut names = Names::default();
    for (ty, index) in types.iter().zip(0..) {
        let Type::Var { name } = ty else { return None };
        if names.insert(name, index).is_some() {
            return None;
        }
    }
    Some(names)
}
