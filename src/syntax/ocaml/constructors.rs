//! The patterns of declared types: constructors, lists and records.

use rustc_hash::FxHashMap;

use super::catalog::{Con, Ctor, Standing, Ty, TypeRef};
use super::declarations::constructor_name;
use super::members::Name;
use super::patterns::{At, skip};
use super::scope::{Entry, Namespace};
use super::tree::Node;
use super::typer::{Typed, Typer};
use crate::syntax::{Code, NamedPatterns, Pattern, quoted};

impl<'s> Typer<'_, 's> {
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
        reader.charge_text(2 * (ctor.name.len() + reader.catalog.types[owner].name.len()));
        let Some(result) = &ctor.result else {
            let at_arguments = |field| reader.catalog.at_arguments(field, owner, &args, &mut reader.work);
            let fields = ctor.fields.iter().map(at_arguments).collect();
            return Ok((ctor, fields));
        };
        // A GADT constructor's variables are its own, and its result tells what they are.
        let mut own = FxHashMap::default();
        for ty in ctor.fields.iter().chain(result) {
            for var in reader.catalog.unbound_variables(ty, &FxHashMap::default(), &mut reader.work) {
                own.entry(var).or_insert_with(|| reader.catalog.unstated(Standing::Unread));
            }
        }
        let mut rename = |ty: &Ty<'s>| ty.substitute(&|var| own.get(&var).cloned(), false, &mut reader.work);
        let [fields, result] = [&ctor.fields, result].map(|types| types.iter().map(&mut rename).collect::<Vec<_>>());
        (self.arm.refines, self.is_guessing, self.seen.gadt) = (true, true, Some(owner));
        result.iter().zip(&args).for_each(|(result, index)| self.equate(result, index));
        Ok((ctor, fields))
    }

    pub fn lazy(&mut self, node: Node<'s>, inner: Node<'s>, at: At<'_, 's>) -> Typed<Pattern> {
        let Some(lazy) = self.reader.catalog.predefined("Lazy.t") else { return skip("it has a `lazy` pattern") };
        let (ctor, fields) = self.instance(lazy, 0, node, at.ty)?;
        self.seen.forces = true;
        let forced = self.pattern(inner, at.below(&fields[0]))?;
        Ok(self.built(lazy, ctor.name, Some(vec![forced]), None))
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

    pub fn constructor(
        &mut self,
        whole: Node<'s>,
        head: Node<'s>,
        argument: Option<Node<'s>>,
        at: At<'_, 's>,
    ) -> Typed<Pattern> {
        let path = if head.kind() == "constructor_path" { head.path() } else { (Vec::new(), constructor_name(head)) };
        let name = Name::constructor(path, head);
        if let Some((exn, position)) = self.foreign_exception(&name, at.ty, at.scope) {
            let argument = argument.map_or(Ok(Pattern::ANY), |it| self.pattern(it, at.below(&Ty::Unknown)))?;
            let name = self.reader.catalog.types[exn].body.ctors()[position].name.clone();
            return Ok(self.built(exn, name, Some(vec![argument]), None));
        }
        let (owner, position) = self.member(&name, at.ty, at.scope)?;
        // `C (type a) ...` names the constructor's own variables, for the annotations after it.
        let mut scope = at.scope.clone();
        for name in whole.parts_of_kind("abstract_type").flat_map(Node::parts) {
            scope.bind(Namespace::Type, name.text(), Entry::Foreign);
        }
        self.applied(owner, position, whole, argument, at.within(&scope))
    }

    pub fn applied(
        &mut self,
        owner: TypeRef,
        position: usize,
        whole: Node<'s>,
        argument: Option<Node<'s>>,
        at: At<'_, 's>,
    ) -> Typed<Pattern> {
        let (ctor, types) = self.instance(owner, position, whole, at.ty)?;
        let mut argument = argument.map(Node::bare);
        // One `_` may stand for any number of patterns.
        if argument.is_some_and(|it| it.kind() != "record_pattern") {
            self.reader.work += 2 * types.len() as u64;
        }
        // `C (type a) (x, y : a * b)` annotates the arguments, and `C ({ x } as r)` names an inline record.
        while let Some(outer) = argument.filter(|it| matches!(it.kind(), "typed_pattern" | "alias_pattern")) {
            if types.len() == 1 && ctor.labels.is_empty() && !whole.has_token("abstract_type") {
                break;
            }
            types.iter().for_each(|ty| self.settle(ty));
            argument = outer.field("pattern").map(Node::bare);
        }
        let args = match argument.map(|argument| (argument, argument.kind())) {
            None if types.is_empty() => Vec::new(),
            Some((_, "any_pattern")) => types.iter().map(|ty| self.wildcard(ty)).collect(),
            Some((_, "value_pattern" | "value_name")) if !ctor.labels.is_empty() => {
                types.iter().map(|ty| self.untracked(ty)).collect()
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
    pub fn list(&mut self, node: Node<'s>, at: At<'_, 's>) -> Typed<Pattern> {
        let mut items: Vec<Node<'s>> = node.parts().collect();
        let last = if node.kind() == "cons_pattern" { items.pop() } else { None };
        let (mut cells, mut ty, mut depth) = (Vec::new(), at.ty.clone(), at.depth);
        for item in items {
            self.enter(item, depth)?;
            let (owner, position) = self.member(&Name::constructor((Vec::new(), "::"), node), &ty, at.scope)?;
            let Ok([item_type, rest]) = <[Ty<'s>; 2]>::try_from(self.instance(owner, position, node, &ty)?.1) else {
                return skip("its `::` does not have two arguments");
            };
            (ty, depth) = (rest, depth + 1);
            cells.push((owner, self.pattern(item, at.moved(&item_type, depth))?));
        }
        let at = at.moved(&ty, depth);
        let end = match last {
            Some(last) => self.pattern(last, at)?,
            None => {
                let (owner, position) = self.member(&Name::constructor((Vec::new(), "[]"), node), &ty, at.scope)?;
                self.applied(owner, position, node, None, at)?
            }
        };
        Ok(cells
            .into_iter()
            .rfold(end, |rest, (owner, item)| self.built(owner, "::".into(), Some(vec![item, rest]), None)))
    }

    pub fn record(&mut self, node: Node<'s>, at: At<'_, 's>) -> Typed<Pattern> {
        let paths: Vec<_> =
            node.parts().filter_map(|field| field.parts().next()).map(|path| (path.path(), path)).collect();
        let siblings: Vec<&'s str> = paths.iter().map(|((_, name), _)| *name).collect();
        let qualified = paths.iter().find(|((modules, _), _)| !modules.is_empty());
        let Some(((modules, name), first)) = qualified.or(paths.first()).cloned() else {
            return Ok(self.untracked(at.ty));
        };
        // A record of mere variables is a wildcard, whatever its type is, so that is not worth a guess.
        let top = self.top(at.ty);
        let is_sure = !self.is_hidden(&top)
            || matches!(top, Ty::Var(var) if self.standing(var) == Standing::Fresh)
                && matches!(at.scope.within(&modules).find(Namespace::Field, name), Some(Entry::Member(member))
                    if siblings.iter().all(|it| self.reader.catalog.types[member.owner].body.find(it).is_some()));
        if !is_sure && !self.reader.tests_anything(node) {
            return Ok(self.untracked(at.ty));
        }
        let name = Name { namespace: Namespace::Field, modules, name, siblings: &siblings, node: first };
        let (owner, _) = self.member(&name, at.ty, at.scope)?;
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
                let hint = self.reader.speller.near(name, ctor.labels.keys().copied()).unwrap_or_default();
                return self.ill_typed(
                    Code::UnknownField,
                    path,
                    format!("this record has no field {}{hint}", quoted(name)),
                );
            };
            if !std::mem::take(&mut is_omitted[position]) {
                return self.ill_typed(Code::DuplicateField, path, format!("field {} is given twice", quoted(name)));
            }
            let ty = &types[position];
            let pattern = match (field.field("pattern"), field.field("type")) {
                (Some(pattern), annotation) => self.annotated(pattern, annotation, at.moved(ty, at.depth))?,
                (None, annotation) => {
                    if let Some(annotation) = annotation {
                        let stated = self.reader.ty(annotation, &mut at.scope.clone());
                        self.annotate(ty, &stated);
                    }
                    self.variable(name, ty)
                }
            };
            if pattern != Pattern::ANY && ctor.mutable.binary_search(&position).is_ok() {
                self.seen.mutable_test.get_or_insert(Some(name));
            }
            fields.insert(name.into(), pattern);
        }
        self.seen
            .wildcards
            .extend(types.iter().zip(is_omitted).filter(|(_, is_omitted)| *is_omitted).map(|(ty, _)| ty.clone()));
        Ok(Box::new(fields))
    }
}
