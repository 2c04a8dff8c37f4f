//! Checks a request that was built from Rust values or the notation, for what the JSON reader would have refused.

use std::borrow::Cow;
use std::collections::HashSet;

use super::{
    CallerSpan, Code, Declaration, Fault, Faults, Field, Match, NamedPatterns, Parsed, Path, Pattern, Request,
    SetAside, Subject, Type,
};

/// It looks no deeper than `max_nesting`, and lets nothing deeper through to a later stage.
pub fn vet(request: &Request, subject: Subject, max_nesting: usize) -> Result<Parsed<'_>, Faults> {
    let mut vetter = Vetter { faults: Faults::default(), max_nesting };
    for (index, declaration) in request.types.iter().enumerate() {
        vetter.declaration(declaration, &Path::Root.item("types", index));
    }
    for (index, set) in request.complete.iter().enumerate() {
        let path = Path::Root.item("complete", index);
        vetter.ty(&set.ty, &path.key("type"), 0);
        for (index, pattern) in set.patterns.iter().enumerate() {
            vetter.pattern(pattern, &path.item("patterns", index), 0);
        }
    }
    let mut set_aside = SetAside::new(request.keeps_going(), &vetter.faults);
    for (index, one) in request.matches_for(subject).iter().enumerate() {
        vetter.one_match(one, &Path::Root.item("matches", index));
        set_aside.take(index, &mut vetter.faults);
    }
    for (index, goal) in request.goals_for(subject).iter().enumerate() {
        vetter.ty(&goal.ty, &Path::Root.item("goals", index).key("type"), 0);
        set_aside.take(index, &mut vetter.faults);
    }
    vetter.faults.or(Parsed {
        request: Cow::Borrowed(request),
        subject,
        sites: None,
        source_map: None,
        set_aside,
        length: 0,
    })
}

struct Vetter {
    faults: Faults,
    max_nesting: usize,
}

impl Vetter {
    fn names(&mut self, names: &[String], path: &Path<'_>) {
        for (index, name) in names.iter().enumerate() {
            self.faults.check_name(name, &path.index(index));
        }
    }

    fn span<'s>(&mut self, span: Option<&'s CallerSpan>, path: &Path<'_>) -> Option<&'s CallerSpan> {
        span.filter(|span| self.faults.check_span(span, &path.key("span")))
    }

    /// Whether a node with `depth` others around it may be entered.
    fn has_room(&mut self, depth: usize, path: &Path<'_>) -> bool {
        if depth == self.max_nesting && !self.faults.is_full() {
            self.faults.extend([Fault::too_deep(path, self.max_nesting)]);
        }
        depth < self.max_nesting
    }

    fn declaration(&mut self, declaration: &Declaration, path: &Path<'_>) {
        self.faults.check_name(declaration.name(), &path.key("name"));
        self.names(declaration.params(), &path.key("params"));
        match declaration {
            Declaration::Data { constructors, .. } => {
                for (index, constructor) in constructors.iter().enumerate() {
                    let path = path.item("constructors", index);
                    self.faults.check_name(&constructor.name, &path.key("name"));
                    self.fields(&constructor.fields, &path);
                    self.types(constructor.result.as_deref().unwrap_or_default(), &path.key("result"), 0);
                }
            }
            Declaration::Record { fields, .. } => self.fields(fields, path),
            Declaration::Alias { ty, .. } => self.ty(ty, &path.key("type"), 0),
            Declaration::Abstract { injective, .. } => self.names(injective, &path.key("injective")),
            Declaration::Class { extends, permits, fields, .. } => {
                self.types(extends, &path.key("extends"), 0);
                self.names(permits.as_deref().unwrap_or_default(), &path.key("permits"));
                self.fields(fields, path);
            }
            Declaration::Family { equations, .. } => {
                for (index, equation) in equations.iter().enumerate() {
                    let path = path.item("equations", index);
                    self.types(&equation.args, &path.key("args"), 0);
                    self.ty(&equation.ty, &path.key("type"), 0);
                }
            }
            Declaration::Opaque { .. } | Declaration::Integer { .. } => {}
        }
    }

    fn fields(&mut self, fields: &[Field], owner: &Path<'_>) {
        for (index, field) in fields.iter().enumerate() {
            let path = owner.item("fields", index);
            if let Some(name) = &field.name {
                self.faults.check_name(name, &path.key("name"));
            }
            self.ty(&field.ty, &path.key("type"), 0);
        }
    }

    fn types(&mut self, types: &[Type], path: &Path<'_>, depth: usize) {
        for (index, ty) in types.iter().enumerate() {
            self.ty(ty, &path.index(index), depth);
        }
    }

    fn ty(&mut self, ty: &Type, path: &Path<'_>, depth: usize) {
        if !self.has_room(depth, path) {
            return;
        }
        match ty {
            Type::Named { name, args } => {
                self.faults.check_name(name, &path.key("name"));
                self.types(args, &path.key("args"), depth + 1);
            }
            Type::Var { name } => self.faults.check_name(name, &path.key("name")),
            Type::Tuple { items } | Type::Union { items } | Type::Intersection { items } => {
                self.types(items, &path.key("items"), depth + 1);
            }
            Type::Apply { head, args } => {
                self.ty(head, &path.key("head"), depth + 1);
                self.types(args, &path.key("args"), depth + 1);
            }
            Type::Function { from, to } => {
                self.ty(from, &path.key("from"), depth + 1);
                self.ty(to, &path.key("to"), depth + 1);
            }
            Type::Array { item, .. } => self.ty(item, &path.key("item"), depth + 1),
            Type::Forall { vars, body } => {
                self.names(vars, &path.key("vars"));
                self.ty(body, &path.key("body"), depth + 1);
            }
            Type::Unknown | Type::Literal { .. } => {}
        }
    }

    fn one_match(&mut self, one: &Match, path: &Path<'_>) {
        let path = path.at(self.span(one.span.as_deref(), path));
        self.ty(&one.scrutinee, &path.key("scrutinee"), 0);
        if let Some(given) = &one.given {
            self.pattern(given, &path.key("given"), 0);
        }
        for (index, equation) in one.equations.iter().enumerate() {
            let path = path.item("equations", index);
            self.ty(&equation.left, &path.key("left"), 0);
            self.ty(&equation.right, &path.key("right"), 0);
        }
        for (index, arm) in one.arms.iter().enumerate() {
            let path = path.item("arms", index);
            let path = path.at(self.span(arm.span.as_deref(), &path));
            self.pattern(&arm.pattern, &path.key("pattern"), 0);
        }
    }

    fn pattern(&mut self, pattern: &Pattern, path: &Path<'_>, depth: usize) {
        let path = &path.at(self.span(pattern.span(), path));
        if !self.has_room(depth, path) {
            return;
        }
        match pattern {
            Pattern::Constructor { name, .. } => self.faults.check_name(name, &path.key("name")),
            Pattern::Is { ty, .. } => self.faults.check_name(ty, &path.key("type")),
            Pattern::View { name, ty, .. } => {
                self.faults.check_name(name, &path.key("name"));
                self.ty(ty, &path.key("type"), depth + 1);
            }
            Pattern::Float { value, .. } => self.finite(Some(*value), &path.key("value")),
            Pattern::FloatRange { min, max, .. } => {
                self.finite(*min, &path.key("min"));
                self.finite(*max, &path.key("max"));
            }
            _ => {}
        }
        for (slot, part) in pattern.parts() {
            self.pattern(part, &path.slot(slot), depth + 1);
        }
        if let Pattern::Record { fields, .. }
        | Pattern::Constructor { fields: Some(fields), .. }
        | Pattern::Is { fields: Some(fields), .. } = pattern
        {
            self.distinct(fields, &path.key("fields"));
        }
        if let Pattern::Record { ty: Some(ty), .. } | Pattern::Constructor { ty: Some(ty), .. } = pattern {
            self.faults.check_name(ty, &path.key("type"));
        }
    }

    fn finite(&mut self, value: Option<f64>, path: &Path<'_>) {
        if let Some(value) = value.filter(|value| !value.is_finite()) {
            self.faults.add(Code::InvalidValue, path, || format!("expected a finite number, found {value}"));
        }
    }

    fn distinct(&mut self, fields: &NamedPatterns, path: &Path<'_>) {
        let mut seen = HashSet::new();
        for name in fields.names().filter(|name| !seen.insert(*name)) {
            self.faults.add_duplicate(name, path);
        }
    }
}
