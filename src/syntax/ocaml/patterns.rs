//! Patterns, from the syntax tree to the model.

use super::catalog::{Body, Con, Ctor, Ty, TypeRef, Variable};
use super::declarations::constructor_name;
use super::literals;
use super::matches::{Bound, is_refutable};
use super::scope::{Namespace, Scope};
use super::tree::Node;
use super::type_expressions::tag_name;
use super::typer::{Refusal, Typed, Typer};
use crate::syntax::{Code, Fault, NamedPatterns, Pattern, Span, quoted};

/// How much of an or-alternative's text is kept for a report.
const SHOWN_CHARS: usize = 200;

/// Where a pattern stands: the type expected there, the scope, and how deep it is.
#[derive(Clone, Copy)]
struct At<'a, 's> {
    ty: &'a Ty<'s>,
    scope: &'a Scope<'s>,
    depth: usize,
}

impl<'a, 's> At<'a, 's> {
    fn below(self, ty: &'a Ty<'s>) -> Self {
        Self { ty, depth: self.depth + 1, ..self }
    }
}

pub struct TypedArm<'s> {
    /// Absent when the arm matches no value.
    pub pattern: Option<Pattern>,
    pub alternatives: Vec<(Span, String)>,
    pub bound: Bound<'s>,
}

fn skip<T>(reason: &str) -> Typed<T> {
    Err(Refusal::Skip(reason.into()))
}

/// Whether a pattern catches only exceptions or effects, and so no value.
fn catches_no_value(pattern: Node<'_>) -> bool {
    let groups = |node: Node<'_>| matches!(node.kind(), "or_pattern" | "parenthesized_pattern");
    pattern
        .descendants(groups)
        .all(|node| groups(node) || matches!(node.kind(), "exception_pattern" | "effect_pattern"))
}

impl<'s> Typer<'_, 's> {
    pub fn arm(&mut self, node: Node<'s>, ty: &Ty<'s>, scope: &Scope<'s>) -> Typed<TypedArm<'s>> {
        self.is_refined = false;
        let pattern = (!catches_no_value(node)).then(|| self.pattern(node, At { ty, scope, depth: 0 })).transpose();
        let bound = Bound { values: std::mem::take(&mut self.values), refines: self.is_refined };
        let alternatives = std::mem::take(&mut self.alternatives);
        Ok(TypedArm { pattern: pattern?, alternatives, bound })
    }

    fn enter(&mut self, node: Node<'s>, depth: usize) -> Typed<()> {
        if depth >= self.reader.bounds.max_nesting {
            self.reader.stop(Fault::too_deep(node.span(), self.reader.bounds.max_nesting));
        }
        if self.reader.may_go_on() { Ok(()) } else { skip("a limit was reached") }
    }

    fn pattern(&mut self, node: Node<'s>, at: At<'_, 's>) -> Typed<Pattern> {
        let node = node.bare();
        self.enter(node, at.depth)?;
        let inner = node.field("pattern");
        match (node.kind(), inner) {
            ("value_pattern" | "value_name", _) => {
                self.values.push((node.text(), at.ty.clone()));
                Ok(self.wildcard(at.ty))
            }
            ("any_pattern" | "package_pattern" | "parenthesized_operator", _) => Ok(self.wildcard(at.ty)),
            ("alias_pattern", Some(inner)) => self.pattern(inner, at.below(at.ty)),
            ("typed_pattern", Some(inner)) => self.annotated(inner, node.field("type"), at),
            ("local_open_pattern", Some(inner)) => {
                let mut scope = at.scope.clone();
                node.parts().take(1).for_each(|path| scope.open(scope.module_at(path)));
                self.pattern(inner, At { scope: &scope, ..at.below(at.ty) })
            }
            ("or_pattern", _) => self.alternatives_of(node, at),
            ("tuple_pattern", _) => {
                let types = self.expect(at.ty, Con::Tuple, node.parts().count(), node)?;
                Ok(Pattern::Tuple { items: self.each(node.parts(), types.iter(), at)? })
            }
            ("array_pattern", _) => {
                let item = self.expect(at.ty, Con::Array, 1, node)?;
                Ok(Pattern::Array { items: self.each(node.parts(), item.iter().cycle(), at)?, rest: None })
            }
            ("record_pattern", _) => self.record(node, at),
            ("constructor_path" | "boolean" | "unit" | "empty_list", _) => self.constructor(node, node, None, at),
            ("constructor_pattern", _) => self.constructor(node, node.parts().next().unwrap_or(node), inner, at),
            ("cons_pattern" | "list_pattern", _) => self.list(node, at),
            ("tag" | "tag_pattern", _) => self.tag(node, inner, at),
            ("lazy_pattern", Some(inner)) => {
                let Some(lazy) = self.reader.catalog.predefined("Lazy.t") else {
                    return skip("it has a `lazy` pattern");
                };
                let (ctor, fields) = self.instance(lazy, 0, node, at.ty)?;
                let forced = self.pattern(inner, at.below(&fields[0]))?;
                Ok(self.built(lazy, ctor.name, Some(vec![forced]), None))
            }
            ("number" | "signed_number" | "character" | "string" | "quoted_string" | "range_pattern", _) => {
                self.literal(node, at.ty)
            }
            _ => Err(Refusal::Skip(format!("pattern {} is of a kind that is not modelled", quoted(node.text())))),
        }
    }

    fn wildcard(&mut self, ty: &Ty<'s>) -> Pattern {
        self.wildcards.push(ty.clone());
        Pattern::ANY
    }

    fn each<'t>(
        &mut self,
        nodes: impl Iterator<Item = Node<'s>>,
        types: impl Iterator<Item = &'t Ty<'s>>,
        at: At<'_, 's>,
    ) -> Typed<Vec<Pattern>>
    where
        's: 't,
    {
        nodes.zip(types).map(|(node, ty)| self.pattern(node, At { ty, scope: at.scope, depth: at.depth + 1 })).collect()
    }

    fn annotated(&mut self, node: Node<'s>, annotation: Option<Node<'s>>, at: At<'_, 's>) -> Typed<Pattern> {
        let Some(annotation) = annotation else { return self.pattern(node, at.below(at.ty)) };
        let stated = self.reader.ty(annotation, &mut at.scope.clone());
        self.annotate(at.ty, &stated, 0);
        let is_known = matches!(self.top(at.ty), Ty::App(..)) || matches!(self.top(&stated), Ty::Unknown);
        self.pattern(node, at.below(if is_known { at.ty } else { &stated }))
    }

    fn alternatives_of(&mut self, node: Node<'s>, at: At<'_, 's>) -> Typed<Pattern> {
        let chain = node.descendants(|node| node.kind() == "or_pattern").filter(|node| node.kind() != "or_pattern");
        let mut nodes: Vec<Node<'s>> = chain.filter(|&node| !catches_no_value(node)).collect();
        nodes.reverse();
        if let [only] = nodes[..] {
            return self.pattern(only, at.below(at.ty));
        }
        let values = self.values.len();
        let alternatives = nodes.into_iter().map(|alternative| {
            self.alternatives.push((alternative.span(), alternative.text().chars().take(SHOWN_CHARS).collect()));
            self.values.truncate(values);
            self.pattern(alternative, at.below(at.ty))
        });
        Ok(Pattern::Or { alternatives: alternatives.collect::<Typed<_>>()? })
    }

    /// The constructor at `position` of `owner`, and the types of its fields here.
    fn instance(
        &mut self,
        owner: TypeRef,
        position: usize,
        node: Node<'s>,
        expected: &Ty<'s>,
    ) -> Typed<(Ctor<'s>, Vec<Ty<'s>>)> {
        let args = self.expect(expected, Con::Named(owner), self.reader.catalog.types[owner].params.len(), node)?;
        let reader = &mut *self.reader;
        let ctor = reader.catalog.types[owner].body.ctors()[position].clone();
        reader.work += ctor.fields.len() as u64;
        let fields = match ctor.result {
            // A GADT constructor's variables are its own. They are no columns, so nothing binds them here.
            Some(_) => {
                (self.is_refined, self.is_guessing) = (true, true);
                let mut fresh = rustc_hash::FxHashMap::default();
                let mut rename = |var| {
                    fresh.entry(var).or_insert_with(|| reader.catalog.variable(Variable::default()));
                };
                ctor.fields.iter().for_each(|field| field.for_each_var(&mut rename));
                ctor.fields
                    .iter()
                    .map(|field| {
                        field.substitute(&|var| fresh.get(&var).copied().map(Ty::Var), false, &mut reader.work)
                    })
                    .collect()
            }
            None => ctor
                .fields
                .iter()
                .map(|field| reader.catalog.at_arguments(field, owner, &args, &mut reader.work))
                .collect(),
        };
        Ok((ctor, fields))
    }

    fn built(
        &self,
        owner: TypeRef,
        name: String,
        args: Option<Vec<Pattern>>,
        fields: Option<Box<NamedPatterns>>,
    ) -> Pattern {
        Pattern::Constructor {
            name,
            args: args.unwrap_or_default(),
            fields,
            ty: Some(self.reader.catalog.types[owner].name.clone()),
        }
    }

    fn constructor(
        &mut self,
        whole: Node<'s>,
        head: Node<'s>,
        argument: Option<Node<'s>>,
        at: At<'_, 's>,
    ) -> Typed<Pattern> {
        let path = if head.kind() == "constructor_path" { head.path() } else { (Vec::new(), constructor_name(head)) };
        let (owner, position) = self.member(Namespace::Constructor, path, &[], at.ty, head, at.scope)?;
        self.applied(owner, position, whole, argument, at)
    }

    fn applied(
        &mut self,
        owner: TypeRef,
        position: usize,
        whole: Node<'s>,
        argument: Option<Node<'s>>,
        at: At<'_, 's>,
    ) -> Typed<Pattern> {
        let (ctor, types) = self.instance(owner, position, whole, at.ty)?;
        let mut argument = argument.map(Node::bare);
        // `C (type a) (x, y : a * b)` annotates the arguments, and `C ({ x } as r)` names an inline record.
        while let Some(outer) = argument.filter(|it| matches!(it.kind(), "typed_pattern" | "alias_pattern")) {
            if types.len() == 1 && ctor.labels.is_empty() && !whole.has_token("abstract_type") {
                break;
            }
            argument = outer.field("pattern").map(Node::bare);
        }
        let args = match argument.map(|argument| (argument, argument.kind())) {
            None if types.is_empty() => Vec::new(),
            Some((_, "any_pattern")) => types.iter().map(|ty| self.wildcard(ty)).collect(),
            Some((_, "value_pattern" | "value_name")) if !ctor.labels.is_empty() => {
                types.iter().map(|ty| self.wildcard(ty)).collect()
            }
            Some((record, "record_pattern")) if !ctor.labels.is_empty() => {
                let fields = self.fields(record, &ctor, &types, at)?;
                return Ok(self.built(owner, ctor.name, None, Some(fields)));
            }
            Some(_) if !ctor.labels.is_empty() => {
                return skip("an inline record is matched by something other than a record pattern");
            }
            Some((only, _)) if types.len() == 1 => vec![self.pattern(only, at.below(&types[0]))?],
            Some((tuple, "tuple_pattern")) if tuple.parts().count() == types.len() => {
                self.each(tuple.parts(), types.iter(), at)?
            }
            given => {
                let given = given
                    .map_or(0, |(argument, kind)| if kind == "tuple_pattern" { argument.parts().count() } else { 1 });
                let message = format!(
                    "constructor {} takes {} argument(s), but has {given} here",
                    quoted(&ctor.name),
                    types.len()
                );
                return self.ill_typed(Code::WrongArity, whole, message);
            }
        };
        Ok(self.built(owner, ctor.name, Some(args), None))
    }

    /// `a :: b` or `[a; b]`, with whatever `::` and `[]` mean here.
    fn list(&mut self, node: Node<'s>, at: At<'_, 's>) -> Typed<Pattern> {
        let mut items: Vec<Node<'s>> = node.parts().collect();
        let last = if node.kind() == "cons_pattern" { items.pop() } else { None };
        let (mut cells, mut ty, mut depth) = (Vec::new(), at.ty.clone(), at.depth);
        for item in items {
            self.enter(item, depth)?;
            let (owner, position) =
                self.member(Namespace::Constructor, (Vec::new(), "::"), &[], &ty, node, at.scope)?;
            let Ok([item_type, rest]) = <[Ty<'s>; 2]>::try_from(self.instance(owner, position, node, &ty)?.1) else {
                return skip("its `::` does not have two arguments");
            };
            (ty, depth) = (rest, depth + 1);
            cells.push((owner, self.pattern(item, At { ty: &item_type, scope: at.scope, depth })?));
        }
        let at = At { ty: &ty, scope: at.scope, depth };
        let end = match last {
            Some(last) => self.pattern(last, at)?,
            None => {
                let (owner, position) =
                    self.member(Namespace::Constructor, (Vec::new(), "[]"), &[], &ty, node, at.scope)?;
                self.applied(owner, position, node, None, at)?
            }
        };
        Ok(cells
            .into_iter()
            .rfold(end, |rest, (owner, item)| self.built(owner, "::".into(), Some(vec![item, rest]), None)))
    }

    fn record(&mut self, node: Node<'s>, at: At<'_, 's>) -> Typed<Pattern> {
        // A record of mere variables is a wildcard, whatever file its type is from.
        if !matches!(self.top(at.ty), Ty::App(..)) && !is_refutable(node) {
            return Ok(self.wildcard(at.ty));
        }
        let paths: Vec<_> =
            node.parts().filter_map(|field| field.parts().next()).map(|path| (path.path(), path)).collect();
        let names: Vec<&'s str> = paths.iter().map(|((_, name), _)| *name).collect();
        let Some((path, first)) = paths.iter().find(|((modules, _), _)| !modules.is_empty()).or(paths.first()).cloned()
        else {
            return Ok(self.wildcard(at.ty));
        };
        let (owner, _) = self.member(Namespace::Field, path, &names, at.ty, first, at.scope)?;
        let (ctor, types) = self.instance(owner, 0, node, at.ty)?;
        Ok(Pattern::Record {
            fields: self.fields(node, &ctor, &types, at)?,
            ty: Some(self.reader.catalog.types[owner].name.clone()),
        })
    }

    fn fields(
        &mut self,
        node: Node<'s>,
        ctor: &Ctor<'s>,
        types: &[Ty<'s>],
        at: At<'_, 's>,
    ) -> Typed<Box<NamedPatterns>> {
        let (mut fields, mut is_omitted) = (NamedPatterns::new(), vec![true; types.len()]);
        for (field, path) in node.parts().filter_map(|field| Some((field, field.parts().next()?))) {
            let (_, name) = path.path();
            let Some(&position) = ctor.labels.get(name) else {
                let hint = self.reader.near(name, ctor.labels.keys().copied()).unwrap_or_default();
                return self.ill_typed(
                    Code::UnknownField,
                    path,
                    format!("this record has no field {}{hint}", quoted(name)),
                );
            };
            if !std::mem::take(&mut is_omitted[position]) {
                return self.ill_typed(Code::DuplicateField, path, format!("field {} is given twice", quoted(name)));
            }
            let pattern = match field.field("pattern") {
                Some(pattern) => self.annotated(pattern, field.field("type"), At { ty: &types[position], ..at })?,
                None => {
                    self.values.push((name, types[position].clone()));
                    self.wildcard(&types[position])
                }
            };
            fields.insert(name.into(), pattern);
        }
        self.wildcards
            .extend(types.iter().zip(is_omitted).filter(|(_, is_omitted)| *is_omitted).map(|(ty, _)| ty.clone()));
        Ok(Box::new(fields))
    }

    fn tag(&mut self, node: Node<'s>, argument: Option<Node<'s>>, at: At<'_, 's>) -> Typed<Pattern> {
        let name = tag_name(node.parts_of_kind("tag").next().unwrap_or(node));
        let var = match self.top(at.ty) {
            Ty::Var(var) if self.tags.contains_key(&var) || self.can_bind(var) => var,
            top @ Ty::App(Con::Named(owner), _) => {
                return match self.reader.catalog.types[owner].body.find(&name) {
                    Some(position) => self.applied(owner, position, node, argument, at),
                    None => self.mismatch(&top, node),
                };
            }
            _ => return skip("the tags of its polymorphic variant are not stated in this file"),
        };
        let (fresh, tags) = (self.reader.unstated(false), self.tags.entry(var).or_default());
        let types = tags.entry(name.clone()).or_insert_with(|| argument.map(|_| fresh).into_iter().collect()).clone();
        if types.len() != usize::from(argument.is_some()) {
            return skip("one tag stands both with and without an argument");
        }
        Ok(Pattern::Constructor {
            name,
            args: self.each(argument.into_iter(), types.iter(), at)?,
            fields: None,
            ty: None,
        })
    }

    fn literal(&mut self, node: Node<'s>, expected: &Ty<'s>) -> Typed<Pattern> {
        let literal = literals::read(node, self.reader.is_latin1)
            .and_then(|(name, pattern)| Some((self.reader.catalog.predefined(name)?, name, pattern)));
        let Some((named, name, pattern)) = literal else {
            return Err(Refusal::Skip(format!("constant {} is of a kind that is not modelled", quoted(node.text()))));
        };
        self.expect(expected, Con::Named(named), 0, node)?;
        // The model takes an integer at an unknown type for an `int`.
        let is_other_integer =
            name != "int" && matches!(self.reader.catalog.types[named].body, Body::Integer | Body::Char);
        if is_other_integer && !self.is_refined && matches!(self.top(expected), Ty::Unknown) {
            return skip("a constant stands at a type from another file");
        }
        Ok(pattern)
    }
}
