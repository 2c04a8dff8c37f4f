//! Types `is`, and the patterns at a *tested* place: one at or below a set type.
//!
//! There a pattern of another kind than the value merely fails. So the type serves only to tell what a name means, and
//! no pattern brings an equation.

use std::rc::Rc;

use super::resolve::{self, Misfit, Resolved};
use super::typed::Pat;
use super::typer::{MAX_NEWTYPES, PatternTyper};
use super::{DeclId, Facet, FieldId, Functor, Head, Integers, Kind, Origin, Outline, Term};
use crate::syntax::{Code, NamedPatterns, Path, Pattern, Slot, quoted, suggestion};

impl<'e> PatternTyper<'_, 'e> {
    fn outline(&mut self, ty: Term) -> Rc<Outline> {
        let ty = self.terms.normal(ty);
        self.terms.outline(ty)
    }

    /// Types the parts of a value at a tested place.
    fn below<T>(&mut self, parts: impl FnOnce(&mut Self) -> T) -> T {
        let was_tested = std::mem::replace(&mut self.is_tested, true);
        let typed = parts(self);
        self.is_tested = was_tested;
        typed
    }

    /// The declaration that `is` may name.
    fn tested_declaration(&self, name: &str) -> Resolved<DeclId> {
        let env = self.terms.env;
        let decl = env.by_name.get(name).copied().map_or_else(|| resolve::named(env, name), Ok)?;
        let what = match env[decl].kind {
            Kind::Alias(_) | Kind::Recursive(_) => "an alias",
            Kind::Family(_) => "a family",
            _ => return Ok(decl),
        };
        Err(Misfit::Fault(Code::InvalidValue, format!("`is` cannot test for {}, which is {what}", quoted(name))))
    }

    /// Whether `is` at type `ty` makes the place a tested one, or finds it so.
    fn tests_at(&self, ty: Term) -> bool {
        let is_variable = self.terms.functor(ty).is_none() && self.terms.env.is_strict();
        self.is_tested || self.terms.is_tested(ty) || is_variable
    }

    /// The type that the patterns after `earlier` in an `and` stand at, if that is a test which narrows it.
    pub fn narrowed_by(&mut self, earlier: &Pattern, ty: Term) -> Option<Term> {
        let Pattern::Is { ty: name, .. } = earlier else { return None };
        let decl = self.tested_declaration(name).ok().filter(|_| self.tests_at(ty))?;
        let (env, outline) = (self.terms.env, self.outline(ty));
        let atoms = outline.of_sort(env.sort(Functor::Declared(decl)));
        Some(match env[decl].kind {
            Kind::Class(_) | Kind::Abstract(_) => ty,
            _ if outline.is_open || atoms.is_empty() => self.terms.general(Functor::Declared(decl), Origin::Unknown),
            _ => self.terms.union_of(atoms.iter().copied()),
        })
    }

    pub fn type_test(&mut self, pattern: &'e Pattern, ty: Term, path: &Path<'_>) -> Pat {
        let (env, Pattern::Is { ty: name, args, fields, .. }) = (self.terms.env, pattern) else { return Pat::Any };
        let Some(decl) = self.or_fault(self.tested_declaration(name), pattern, ty, &path.key("type")) else {
            return Pat::Any;
        };
        if env[decl].class().is_none() && (!args.is_empty() || fields.as_ref().is_some_and(|it| it.iter().len() > 0)) {
            self.faults
                .add(Code::InvalidValue, path, || format!("{} is no class, so `is` takes no fields", quoted(name)));
        }
        let (functor, resolved) = (Functor::Declared(decl), self.terms.normal(ty));
        let own = self.terms.as_written(resolved).map(|(own, _)| env.class(own));
        let is_own_type = own == Some(env.class(functor)) && self.terms.settled(ty) == resolved;
        if !self.is_tested && env[decl].class().is_none() && is_own_type {
            return self.force(Pat::Any, ty, MAX_NEWTYPES);
        }
        if !self.tests_at(ty) {
            let is_untold = self.terms.functor(self.terms.settled(ty)).is_none();
            let found = if is_untold && !matches!(env[decl].kind, Kind::Abstract(_)) {
                Ok(Pat::Whole(decl))
            } else {
                Err(Misfit::OtherType)
            };
            return self.or_fault(found, pattern, ty, path).unwrap_or(Pat::Any);
        }
        // The language tests types as it matches, so no pattern tells the type of all values.
        self.doubts_inference |= !self.is_tested && !self.terms.is_tested(ty);
        match env[decl].kind {
            Kind::Class(_) => self.below(|typer| typer.object(decl, args, fields.as_deref(), resolved, path)),
            Kind::Abstract(_) => Pat::Facet(Facet::Hidden(decl)),
            _ if env[decl].lookalike.is_some() => Pat::And(vec![Pat::Whole(decl), Pat::Facet(Facet::Hidden(decl))]),
            _ => Pat::Whole(decl),
        }
    }

    fn object(
        &mut self,
        decl: DeclId,
        args: &'e [Pattern],
        fields: Option<&'e NamedPatterns>,
        ty: Term,
        path: &Path<'_>,
    ) -> Pat {
        let (env, class) = (self.terms.env, self.terms.env.class_of(decl));
        if !args.is_empty() && args.len() != class.fields.len() {
            self.faults.add(Code::WrongArity, path, || {
                let (name, own) = (quoted(env[decl].name), class.fields.len());
                format!("class {name} has {own} field(s) of its own, but has {} argument(s) here", args.len())
            });
        }
        let mut parts = vec![Pat::Facet(Facet::Class(decl))];
        for (position, (part, &field)) in args.iter().zip(&class.field_ids).enumerate() {
            parts.extend(self.field(field, part, (ty, Some(decl)), &path.item("args", position)));
        }
        let has = |field: &FieldId| env.hierarchy.has(decl, Facet::Field(*field));
        for (name, part) in fields.into_iter().flat_map(NamedPatterns::iter) {
            let path = &path.slot(Slot::Field(name));
            match env.hierarchy.field_named(name).filter(has) {
                Some(field) => parts.extend(self.field(field, part, (ty, Some(decl)), path)),
                None => self.faults.add(Code::UnknownField, &path.at(part.span()), || {
                    let own =
                        env.hierarchy.field_names().filter(|name| env.hierarchy.field_named(name).iter().any(has));
                    format!("{} has no field {}{}", quoted(env[decl].name), quoted(name), suggestion(name, own))
                }),
            }
        }
        if parts.len() == 1 { parts.swap_remove(0) } else { Pat::And(parts) }
    }

    /// The pattern for `field` of an object of a type, which may be known to be of a class. A wildcard gives `None`.
    fn field(
        &mut self,
        field: FieldId,
        part: &'e Pattern,
        (ty, class): (Term, Option<DeclId>),
        path: &Path<'_>,
    ) -> Option<Pat> {
        if matches!(part, Pattern::Any { .. }) && self.noted.is_none() {
            return None;
        }
        let (env, shared) = (self.terms.env, self.terms.env.hierarchy.field(field));
        // Other classes may give the name other types, with other meanings for the names in the pattern.
        let own =
            shared.owners.binary_search_by_key(&class, |(owner, _)| Some(*owner)).ok().map(|at| shared.owners[at]);
        let written = own.map(|(owner, position)| env.class_of(owner).fields[position as usize].ty);
        let ty = match written.filter(|&written| env.types.is_closed(written)) {
            Some(written) => self.terms.term_of(written, &[]),
            None => self.terms.field_bound(ty, field).ty,
        };
        Some(Pat::Field(field, Box::new(self.pattern(part, ty, path))))
    }

    /// An untyped record pattern on objects.
    fn fields(&mut self, fields: &'e NamedPatterns, ty: Term, path: &Path<'_>) -> Pat {
        let (hierarchy, mut parts) = (&self.terms.env.hierarchy, Vec::new());
        for (name, part) in fields.iter() {
            let path = &path.slot(Slot::Field(name));
            match hierarchy.field_named(name) {
                Some(field) => {
                    parts.push(Pat::Facet(Facet::Field(field)));
                    parts.extend(self.field(field, part, (ty, None), path));
                }
                None => self.faults.add(Code::UnknownField, &path.at(part.span()), || {
                    format!("no class has a field {}{}", quoted(name), suggestion(name, hierarchy.field_names()))
                }),
            }
        }
        if parts.is_empty() { Pat::Facet(Facet::Object) } else { Pat::And(parts) }
    }

    pub fn at_tested_place(&mut self, pattern: &'e Pattern, ty: Term, path: &Path<'_>) -> Pat {
        let (env, ty, outline) = (self.terms.env, self.terms.normal(ty), self.outline(ty));
        if let Pattern::Record { fields, ty: name, .. } = pattern {
            match name.as_deref().and_then(|name| env.declaration(name)) {
                Some(class) if env[class].class().is_some() => {
                    return self.below(|typer| typer.object(class, &[], Some(fields), ty, path));
                }
                None if name.is_none() && self.means_objects(fields, &outline) => {
                    return self.below(|typer| typer.fields(fields, ty, path));
                }
                _ => {}
            }
        }
        let Some(found) = self.tested_head(pattern, &outline) else { return Pat::Any };
        if matches!(found, Err(Misfit::OtherType))
            && !matches!(pattern, Pattern::Constructor { .. } | Pattern::Record { .. })
        {
            return Pat::never();
        }
        let Some(head) = self.or_fault(found, pattern, ty, path) else { return Pat::Any };
        let (bounds, functor) = (self.terms.part_bounds(ty, &head), head.functor());
        let test = self.below(|typer| typer.test(pattern, head, &bounds, path));
        match functor {
            Functor::Declared(decl) if env[decl].lookalike.is_some() => {
                Pat::And(vec![Pat::Facet(Facet::Hidden(decl)), test])
            }
            _ => test,
        }
    }

    /// Whether an untyped record pattern is one for objects, and not for a `record` declaration.
    fn means_objects(&self, fields: &NamedPatterns, outline: &Outline) -> bool {
        let (env, Some(first)) = (self.terms.env, fields.names().next()) else {
            let is_record = |&sort: &Functor| self.terms.env.data_of(sort).is_some_and(|data| data.is_record);
            return !outline.classes.is_empty() || !outline.sorts.keys().any(is_record);
        };
        let is_record = |decl: &&DeclId| env[**decl].data().is_some_and(|data| data.is_record);
        let mut records = env.owners(first).iter().filter(is_record).peekable();
        let Some(field) = env.hierarchy.field_named(first) else { return records.peek().is_none() };
        let is_here = |&decl: &DeclId| outline.sorts.contains_key(&env.sort(Functor::Declared(decl)));
        env.hierarchy.field(field).classes.overlaps(&outline.classes) || !records.any(is_here)
    }

    /// Gives `None` if the search would pass the limit on work.
    fn tested_head(&mut self, pattern: &Pattern, outline: &Outline) -> Option<Resolved<Head>> {
        let env = self.terms.env;
        // A look-alike stands for the one that is here, as it does elsewhere.
        let here = |decl: DeclId| {
            let atoms =
                outline.of_sort(env.sort(Functor::Declared(decl))).iter().filter_map(|&it| self.terms.functor(it));
            let mut declared =
                atoms.map(|it| if matches!(it, Functor::Literal(_)) { Functor::Declared(decl) } else { it });
            let own = Functor::Declared(decl);
            if env[decl].lookalike.is_some() && declared.clone().any(|it| it == own) {
                Some(own)
            } else {
                declared.next()
            }
        };
        let other_than = |never: &str, fits: fn(&Kind<'_>) -> bool| {
            let is_fit =
                |sort: &Functor| matches!(*sort, Functor::Declared(it) if fits(&env[it].kind) && env[it].name != never);
            outline.sorts.keys().copied().find(is_fit)
        };
        let literal_type = |default: &str, never: &str, fits: fn(&Kind<'_>) -> bool| {
            let default = env.declaration(default).filter(|&decl| fits(&env[decl].kind));
            // Beside other sorts, an opaque type is no string or float unless it is called so.
            let may_be_other = !outline.is_open && (outline.sorts.len() == 1 || never.is_empty());
            default.and_then(here).or_else(|| other_than(never, fits).filter(|_| may_be_other || default.is_none()))
        };
        let is_opaque = |kind: &Kind<'_>| matches!(kind, Kind::Opaque);
        let expected = match pattern {
            Pattern::Integer { .. } | Pattern::Range { .. } => {
                let interval = match pattern {
                    Pattern::Integer { value, .. } => Integers::interval(Some(value), Some(value)),
                    Pattern::Range { min, max, .. } => Integers::interval(min.as_ref(), max.as_ref()),
                    _ => None,
                };
                let is_integer = |kind: &Kind<'_>| matches!(kind, Kind::Integer(_));
                let default = env.declaration("int").filter(|&decl| is_integer(&env[decl].kind)).map(Functor::Declared);
                return Some(match (interval, literal_type("int", "", is_integer).or(default)) {
                    (None, _) => resolve::backwards(),
                    (Some(interval), Some(Functor::Declared(decl))) => Ok(Head::Integers(decl, Box::new(interval))),
                    _ => Err(Misfit::OtherType),
                });
            }
            Pattern::String { .. } | Pattern::Prefix { .. } => literal_type("string", "float", is_opaque),
            Pattern::Float { .. } | Pattern::FloatRange { .. } => literal_type("float", "string", is_opaque),
            Pattern::Constructor { ty: Some(name), .. } | Pattern::Record { ty: Some(name), .. } => {
                env.declaration(name).and_then(here)
            }
            Pattern::Constructor { .. } | Pattern::Record { .. } => {
                let is_record = matches!(pattern, Pattern::Record { .. });
                let (what, name) = match pattern {
                    Pattern::Constructor { name, .. } => ("constructor", Some(name.as_str())),
                    Pattern::Record { fields, .. } => ("field", fields.names().next()),
                    _ => ("", None),
                };
                let is_kind = |decl: DeclId| env[decl].data().is_some_and(|data| data.is_record == is_record);
                let is_here = |decl: DeclId| is_kind(decl) && here(decl) == Some(Functor::Declared(decl));
                let owners = name.map_or(&[][..], |name| env.owners(name));
                let work = owners.len();
                let found = match (name, owners.iter().copied().any(is_here)) {
                    (None, _) => {
                        outline.sorts.keys().copied().find(|&it| matches!(it, Functor::Declared(it) if is_kind(it)))
                    }
                    (Some(name), true) => match resolve::only_owner(env, what, name, is_here) {
                        Ok(decl) => Some(Functor::Declared(decl)),
                        Err(misfit) => return Some(Err(misfit)),
                    },
                    // None of them can be here, so it does not matter which is meant.
                    (Some(_), false) if !outline.is_open && !is_record => {
                        owners.iter().copied().find(|&it| is_kind(it)).map(Functor::Declared)
                    }
                    (Some(_), false) => None,
                };
                self.terms.charge(work);
                found
            }
            _ => None,
        };
        self.resolve(pattern, expected)
    }
}
