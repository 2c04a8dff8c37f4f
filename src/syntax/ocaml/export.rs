//! From what the reader found to the request.

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::{Body, Con, Ctor, Nature, Standing, Ty, TypeRef, VarRef};
use super::members::not_redefined;
use super::reach::Reach;
use super::reader::{Found, Reader};
use crate::syntax::{
    Constructor, Declaration, Fault, Faults, Field, Goal, Integer, Match, Range, Request, Sites, Span, Subject, Type,
};

/// The prelude has no place in the file.
const NOWHERE: Span = Span { line: 1, column: 1, end_line: 1, end_column: 1 };

/// The names of the variables of one constructor, alias or scrutinee.
#[derive(Default)]
struct Names<'b, 's> {
    names: FxHashMap<VarRef, String>,
    taken: FxHashSet<String>,
    /// Whether a new variable is `unknown`.
    is_closed: bool,
    bindings: Option<&'b FxHashMap<VarRef, Ty<'s>>>,
}

struct Exporter<'r, 's> {
    reader: &'r mut Reader<'s>,
    /// The types to declare: the file's, and those of the prelude that something mentions.
    wanted: indexmap::IndexSet<TypeRef>,
    span: Span,
    reach: Reach,
}

impl<'s> Reader<'s> {
    pub fn finish(mut self, subject: Subject) -> Result<(Request, Sites), Faults> {
        let mut found = std::mem::take(&mut self.found);
        found.sort_by_key(|found| found.site.span);
        let own: Vec<TypeRef> =
            (0..self.catalog.types.len()).filter(|&named| self.catalog.types[named].span.is_some()).collect();
        let (mut request, mut sites) =
            (Request::default(), Sites { skipped: std::mem::take(&mut self.skipped), ..Sites::default() });
        let reach = Reach::of(&self.catalog);
        let mut exporter = Exporter { reader: &mut self, wanted: own.iter().copied().collect(), span: NOWHERE, reach };
        for found in found.into_iter().filter(|_| subject == Subject::Matches) {
            exporter.one_match(found, &mut request, &mut sites);
        }
        while let Some(&named) = exporter.wanted.get_index(request.types.len()) {
            exporter.span = exporter.reader.catalog.types[named].span.unwrap_or(NOWHERE);
            sites.types.push(exporter.span);
            request.types.push(exporter.declaration(named));
        }
        if subject == Subject::Goals {
            let goal = |it: &Declaration| Goal {
                id: Some(it.name().into()),
                ty: Type::named(it.name(), it.params().iter().map(Type::var).collect()),
            };
            request.goals = request.types[..own.len()].iter().map(goal).collect();
            sites.skipped.clear();
        }
        self.faults.or((request, sites))
    }
}

impl<'s> Exporter<'_, 's> {
    fn one_match(
        &mut self,
        Found { id, scrutinee, bindings, arms, mut site }: Found<'s>,
        request: &mut Request,
        sites: &mut Sites,
    ) {
        self.span = site.span;
        let holds = self.reach.within(bindings.values().chain([&scrutinee]));
        site.holds_unstated |= holds.unknown;
        site.holds_disguised |= holds.presumed.is_some() || (site.is_refined && holds.abstract_type);
        // An index counts even where no pattern looks at it.
        if holds.gadt {
            site.assumes.extend(site.has_inferred_tags.then(|| "its polymorphic variant is no GADT's index".into()));
            let presumed = holds.presumed.map(|named| not_redefined(&self.reader.catalog.types[named].name));
            site.assumes.extend(presumed.filter(|text| !site.assumes.contains(text)).into_iter().collect::<Vec<_>>());
        }
        let mut names = Names { bindings: Some(&bindings), ..Names::default() };
        let scrutinee = self.ty(&scrutinee, &mut names, 0);
        let is_unstated =
            |var: VarRef| site.is_refined || self.reader.catalog.variables[var].standing != Standing::Rigid;
        site.unstated_vars =
            names.names.into_iter().filter(|(var, _)| is_unstated(*var)).map(|(_, name)| name).collect();
        request.matches.push(Match { id: id.map(String::from), scrutinee, arms });
        sites.matches.push(site);
    }

    fn name(&self, var: VarRef, names: &mut Names<'_, 's>) -> String {
        let number = names.names.len();
        let name = names.names.entry(var).or_insert_with(|| {
            let own = self.reader.catalog.variables[var].name.trim_start_matches('\'');
            let name = if own.is_empty() || own == "_" || names.taken.contains(own) {
                format!("{own}#{number}")
            } else {
                own.into()
            };
            names.taken.insert(name.clone());
            name
        });
        name.clone()
    }

    fn ty(&mut self, ty: &Ty<'s>, names: &mut Names<'_, 's>, depth: usize) -> Type {
        if depth > self.reader.bounds.max_nesting {
            self.reader.stop(Fault::too_deep(self.span, self.reader.bounds.max_nesting));
        }
        if !self.reader.may_go_on() {
            return Type::Unknown;
        }
        match ty {
            Ty::Unknown => Type::Unknown,
            Ty::Var(var) => match names.bindings.and_then(|bindings| bindings.get(var)) {
                Some(bound) => self.ty(bound, names, depth + usize::from(matches!(bound, Ty::Var(_)))),
                None if names.is_closed && !names.names.contains_key(var) => Type::Unknown,
                None => {
                    self.reader.charge_text(self.reader.catalog.variables[*var].name.len());
                    Type::var(self.name(*var, names))
                }
            },
            Ty::Forall(vars, body) => Type::Forall {
                vars: vars.iter().map(|&var| self.name(var, names)).collect(),
                body: Box::new(self.ty(body, names, depth + 1)),
            },
            Ty::App(con, args) => {
                let mut args: Vec<Type> = args.iter().map(|arg| self.ty(arg, names, depth + 1)).collect();
                let mut last = || Box::new(args.pop().unwrap_or(Type::Unknown));
                match *con {
                    Con::Array => Type::Array { item: last(), length: None },
                    // The model has no labels, and must not take a labelled argument for a plain one.
                    Con::Arrow(label) => {
                        let (to, from) = (last(), last());
                        Type::Function { from: if label.is_empty() { from } else { Box::new(Type::Unknown) }, to }
                    }
                    Con::Tuple => Type::Tuple { items: args },
                    Con::Named(named) => {
                        self.wanted.insert(named);
                        self.reader.charge_text(self.reader.catalog.types[named].name.len());
                        Type::named(&self.reader.catalog.types[named].name, args)
                    }
                }
            }
        }
    }

    /// OCaml lets aliases be recursive through a polymorphic variant or an object, and the model does not.
    /// So below a type that may be one of those, an alias of the same `group` is unknown.
    fn without_recursion(&self, ty: &Ty<'s>, group: TypeRef, is_guarded: bool) -> Ty<'s> {
        let Ty::App(con, args) = ty else { return ty.clone() };
        let definition = if let Con::Named(named) = con { Some(&self.reader.catalog.types[*named]) } else { None };
        let alias = definition.filter(|it| matches!(it.body, Body::Alias(_)) && it.span.is_some());
        if is_guarded && alias.is_some_and(|alias| alias.group == group) {
            return Ty::Unknown;
        }
        let is_guarded = is_guarded || alias.is_some() || definition.is_some_and(|it| it.nature == Nature::Tags);
        Ty::app(*con, args.iter().map(|arg| self.without_recursion(arg, group, is_guarded)))
    }

    fn declaration(&mut self, named: TypeRef) -> Declaration {
        let definition = &mut self.reader.catalog.types[named];
        let (name, vars, group) = (definition.name.clone(), definition.params.clone(), definition.group);
        let may_alias = definition.nature == Nature::MayAlias;
        // Nothing needs a body after this, but for whether it is an alias.
        let stand_in = if matches!(definition.body, Body::Alias(_)) { Body::Alias(Ty::Unknown) } else { Body::Opaque };
        let body = std::mem::replace(&mut definition.body, stand_in);
        let names = &mut Names { is_closed: true, ..Names::default() };
        let params: Vec<String> = vars.iter().map(|&var| self.name(var, names)).collect();
        match body {
            Body::Opaque => Declaration::Opaque { name, params },
            Body::Integer => Declaration::Integer { name, ranges: Vec::new(), chars: false },
            Body::Char => Declaration::Integer {
                name,
                ranges: vec![Range { min: Some(Integer::new(0)), max: Some(Integer::new(255)) }],
                chars: true,
            },
            Body::Abstract(flags) => {
                let injective =
                    params.iter().zip(flags).filter(|(_, flag)| *flag).map(|(param, _)| param.clone()).collect();
                Declaration::Abstract { name, params, injective }
            }
            Body::Alias(ty) => {
                let ty = self.without_recursion(&ty, group, false);
                Declaration::Alias { name, params, ty: self.ty(&ty, names, 0) }
            }
            Body::Record(ctor) => Declaration::Record { name, params, fields: self.fields(&ctor, names), may_alias },
            Body::Variant { ctors, is_open, .. } => {
                let constructors = ctors.iter().map(|ctor| self.constructor(ctor, vars.len(), names)).collect();
                Declaration::Data { name, params, constructors, open: is_open, newtype: false, may_alias }
            }
        }
    }

    fn constructor(&mut self, ctor: &Ctor<'s>, arity: usize, params: &mut Names<'_, 's>) -> Constructor {
        let name = ctor.name.clone();
        let Some(result) = &ctor.result else {
            return Constructor { name, fields: self.fields(ctor, params), result: None };
        };
        let own = &mut Names::default();
        // The result is short if the reader could not follow its type's name.
        let result =
            (0..arity).map(|index| result.get(index).map_or(Type::Unknown, |arg| self.ty(arg, own, 0))).collect();
        Constructor { name, fields: self.fields(ctor, own), result: Some(result) }
    }

    fn fields(&mut self, ctor: &Ctor<'s>, names: &mut Names<'_, 's>) -> Vec<Field> {
        let strict = ctor.is_lazy.then_some(false);
        let mut fields: Vec<Field> =
            ctor.fields.iter().map(|ty| Field { strict, ..Field::of(self.ty(ty, names, 0)) }).collect();
        ctor.labels.iter().for_each(|(&label, &position)| fields[position].name = Some(label.into()));
        fields
    }
}
