//! From what the reader found to the request.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::holdings::Holdings;
use super::rows::{RowEncoding, RowStyle};
use crate::syntax::ocaml::matches::FoundMatch;
use crate::syntax::ocaml::meter::Meter;
use crate::syntax::ocaml::resolve::ScrutineeType;
use crate::syntax::ocaml::scopes::not_redefined;
use crate::syntax::ocaml::types::{
    Catalog, Con, CtorDefinition, Nature, Openness, Standing, Ty, TypeBody, TypeRef, VarRef,
};
use crate::syntax::{
    Constructor, Declaration, Field, Goal, Integer, Match, Range, Request, Sites, Span, Subject, Type,
};

/// The prelude has no place in the file.
const NOWHERE: Span = Span { line: 1, column: 1, end_line: 1, end_column: 1 };

/// The names of the variables of one constructor, alias or scrutinee.
#[derive(Default)]
struct VariableNames<'b, 's> {
    names: FxHashMap<VarRef, String>,
    taken: FxHashSet<String>,
    /// Whether a new variable is `unknown`.
    is_closed: bool,
    bindings: Option<&'b FxHashMap<VarRef, Ty<'s>>>,
    style: RowStyle,
}

struct Exporter<'r, 's> {
    catalog: &'r mut Catalog<'s>,
    meter: &'r Meter<'r>,
    /// The types to declare: the file's, and those of the prelude that something mentions.
    wanted: IndexSet<TypeRef>,
    span: Span,
    holdings: Holdings,
    rows: RowEncoding<'s>,
}

/// Builds the request for `subject`, and tells where its parts stand. It takes the bodies out of `catalog`.
pub fn export<'s>(
    catalog: &mut Catalog<'s>,
    meter: &Meter<'_>,
    found: Vec<FoundMatch<'s>>,
    subject: Subject,
) -> (Request, Sites) {
    let own: IndexSet<TypeRef> = (0..catalog.count()).filter(|&named| catalog[named].span.is_some()).collect();
    let own_count = own.len();
    let holdings = Holdings::of(catalog);
    let rows = RowEncoding::of(catalog, &holdings, meter, &found);
    let mut exporter = Exporter { catalog, meter, wanted: own, span: NOWHERE, holdings, rows };
    let mut request = Request::default();
    let mut sites = Sites::default();
    if subject == Subject::Matches {
        found.into_iter().for_each(|found| exporter.one_match(found, &mut request, &mut sites));
    }
    while let Some(&named) = exporter.wanted.get_index(request.types.len()) {
        exporter.span = exporter.catalog[named].span.unwrap_or(NOWHERE);
        sites.types.push(exporter.span);
        request.types.push(exporter.declaration(named));
    }
    if subject == Subject::Goals {
        let goal = |it: &Declaration| Goal {
            id: Some(it.name().into()),
            ty: Type::named(it.name(), it.params().iter().map(Type::var)),
        };
        request.goals = request.types[..own_count].iter().map(goal).collect();
    }
    (request, sites)
}

impl<'s> Exporter<'_, 's> {
    fn one_match(
        &mut self,
        FoundMatch { id, scrutinee, mut arms, mut site }: FoundMatch<'s>,
        request: &mut Request,
        sites: &mut Sites,
    ) {
        self.span = site.span;
        let ScrutineeType { root, bindings, variants, has_gadt } = scrutinee;
        let holds = self.holdings.within(bindings.values().chain([&root]));
        site.holds_unstated |= holds.unknown;
        site.holds_disguised |= holds.presumed.is_some() || (site.is_refined && holds.abstract_type);
        // An index counts even where no pattern looks at it.
        if holds.gadt {
            let presumed = holds.presumed.map(|named| not_redefined(&self.catalog[named].name));
            site.assumes.extend(presumed.filter(|text| !site.assumes.contains(text)).into_iter().collect::<Vec<_>>());
        }
        // A GADT constructor at a type that is not stated may compare rows too.
        let apart = self.rows.apart((self.catalog, &self.holdings), &root, &bindings).filter(|_| !has_gadt);
        let (root, style) = apart.map_or((root, RowStyle::Comparable), |root| (root, RowStyle::Apart));
        for arm in &mut arms {
            self.wanted.extend(self.rows.name_tags(self.catalog, &mut arm.pattern, &variants, style));
        }
        let mut names = VariableNames { bindings: Some(&bindings), style, ..VariableNames::default() };
        let scrutinee = self.ty(&root, &mut names, 0);
        let is_unstated = |var: VarRef| site.is_refined || self.catalog.variables.standing(var) != Standing::Rigid;
        site.unstated_vars =
            names.names.into_iter().filter(|(var, _)| is_unstated(*var)).map(|(_, name)| name).collect();
        request.matches.push(Match { id: id.map(String::from), arms, ..Match::without_arms(scrutinee) });
        sites.matches.push(site);
    }

    fn name(&self, var: VarRef, names: &mut VariableNames<'_, 's>) -> String {
        let number = names.names.len();
        let name = names.names.entry(var).or_insert_with(|| {
            let own = self.catalog.variables.name(var).trim_start_matches('\'');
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

    fn ty(&mut self, ty: &Ty<'s>, names: &mut VariableNames<'_, 's>, depth: usize) -> Type {
        if depth > self.meter.max_nesting() {
            self.meter.stop_too_deep(self.span);
        }
        if !self.meter.may_go_on() {
            return Type::Unknown;
        }
        let instance = self.catalog.row_instance(ty, &|var| names.bindings?.get(&var).cloned());
        let replace = || (names.style == RowStyle::Comparable).then(|| self.rows.replace(self.catalog, ty))?;
        if let Some(written) = instance.or_else(replace) {
            return self.ty(&written, names, depth);
        }
        match ty {
            Ty::Unknown => Type::Unknown,
            Ty::Var(var) => match names.bindings.and_then(|bindings| bindings.get(var)) {
                Some(bound) => self.ty(bound, names, depth + usize::from(matches!(bound, Ty::Var(_)))),
                None if names.is_closed && !names.names.contains_key(var) => Type::Unknown,
                None => {
                    self.meter.charge_text(self.catalog.variables.name(*var).len());
                    Type::var(self.name(*var, names))
                }
            },
            Ty::Forall(vars, body) => Type::Forall {
                vars: vars.iter().map(|&var| self.name(var, names)).collect(),
                body: Box::new(self.ty(body, names, depth + 1)),
            },
            Ty::App(con, args) => {
                // A row that is compared with no other has no use for its variable.
                let args = &args[..args.len() - usize::from(self.catalog.row_variable(ty).is_some())];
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
                        self.meter.charge_text(self.catalog[named].name.len());
                        Type::named(&self.catalog[named].name, args)
                    }
                }
            }
        }
    }

    fn declaration(&mut self, named: TypeRef) -> Declaration {
        let arity = self.catalog[named].params.len() - usize::from(self.catalog.has_row_variable(named));
        let definition = &mut self.catalog[named];
        let (name, vars) = (definition.name.clone(), definition.params[..arity].to_vec());
        let may_alias = definition.nature == Nature::MayAlias;
        // Nothing needs a body after this.
        let body = std::mem::replace(&mut definition.body, TypeBody::Opaque);
        let names = &mut VariableNames { is_closed: true, ..VariableNames::default() };
        let params: Vec<String> = vars.iter().map(|&var| self.name(var, names)).collect();
        match body {
            TypeBody::Opaque => Declaration::Opaque { name, params },
            TypeBody::Integer => Declaration::Integer { name, ranges: Vec::new(), chars: false },
            TypeBody::Char => Declaration::Integer {
                name,
                ranges: vec![Range { min: Some(Integer::new(0)), max: Some(Integer::new(255)) }],
                chars: true,
            },
            TypeBody::Abstract(flags) => {
                let injective =
                    params.iter().zip(flags).filter(|(_, flag)| *flag).map(|(param, _)| param.clone()).collect();
                Declaration::Abstract { name, params, injective }
            }
            TypeBody::Alias(ty) => Declaration::Alias { name, params, ty: self.ty(&ty, names, 0) },
            TypeBody::Record(ctor) => {
                Declaration::Record { name, params, fields: self.fields(&ctor, names), may_alias }
            }
            TypeBody::Variant { ctors, openness, .. } => {
                let constructors = ctors.iter().map(|ctor| self.constructor(ctor, vars.len(), names)).collect();
                Declaration::Data {
                    name,
                    params,
                    constructors,
                    open: openness == Openness::Open,
                    newtype: false,
                    may_alias,
                }
            }
        }
    }

    fn constructor(
        &mut self,
        ctor: &CtorDefinition<'s>,
        arity: usize,
        params: &mut VariableNames<'_, 's>,
    ) -> Constructor {
        let name = ctor.name.clone();
        let Some(result) = &ctor.result else {
            return Constructor { name, fields: self.fields(ctor, params), result: None };
        };
        let own = &mut VariableNames::default();
        // The result is short if the reader could not follow its type's name.
        let result =
            (0..arity).map(|index| result.get(index).map_or(Type::Unknown, |arg| self.ty(arg, own, 0))).collect();
        Constructor { name, fields: self.fields(ctor, own), result: Some(result) }
    }

    fn fields(&mut self, ctor: &CtorDefinition<'s>, names: &mut VariableNames<'_, 's>) -> Vec<Field> {
        let strict = ctor.is_lazy.then_some(false);
        let mut fields: Vec<Field> =
            ctor.fields.iter().map(|ty| Field { strict, ..Field::of(self.ty(ty, names, 0)) }).collect();
        ctor.labels.iter().for_each(|(&label, &position)| fields[position].name = Some(label.into()));
        fields
    }
}
