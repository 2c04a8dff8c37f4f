//! The patterns of declared types: constructors, tags, lists and records.

use super::instance::instantiate;
use super::members::MemberName;
use super::position::At;
use super::refusal::{Resolution, skip};
use super::resolver::{MutablePlace, Resolver};
use super::tags::{TypedTag, WrittenTag, abbreviated_tags, tag_pattern, type_tag};
use crate::syntax::ocaml::cost;
use crate::syntax::ocaml::declare::read_type;
use crate::syntax::ocaml::scopes::{Entry, Namespace};
use crate::syntax::ocaml::tree::{SyntaxNode, constructor_name, tag_name};
use crate::syntax::ocaml::types::{CtorDefinition, Standing, Ty, TypeRef};
use crate::syntax::ocaml::values::tests_anything;
use crate::syntax::{Code, NamedPatterns, Pattern, quoted};

impl<'s> Resolver<'_, 's> {
    pub(super) fn lazy(&mut self, node: SyntaxNode<'s>, inner: SyntaxNode<'s>, at: At<'_, 's>) -> Resolution<Pattern> {
        let Some(lazy) = self.scrutinee.catalog().predefined("Lazy.t") else { return skip("it has a `lazy` pattern") };
        let (ctor, fields) = instantiate(&mut self.scrutinee, (lazy, 0), node, at.ty)?;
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
            ty: Some(self.scrutinee.catalog()[owner].name.as_str().into()),
            span: None,
        }
    }

    pub(super) fn constructor(
        &mut self,
        whole: SyntaxNode<'s>,
        head: SyntaxNode<'s>,
        argument: Option<SyntaxNode<'s>>,
        at: At<'_, 's>,
    ) -> Resolution<Pattern> {
        let path = if head.kind() == "constructor_path" { head.path() } else { (Vec::new(), constructor_name(head)) };
        let name = MemberName::constructor(path, head);
        if self.admits_foreign_exceptions(at.scope)
            && let Some((exn, position)) = self.names.foreign_exception(&mut self.scrutinee, &name, at.ty, at.scope)
        {
            let argument = argument.map_or(Ok(Pattern::ANY), |it| self.pattern(it, at.below(&Ty::Unknown)))?;
            let name = self.scrutinee.catalog()[exn].body.ctors()[position].name.clone();
            return Ok(self.built(exn, name, Some(vec![argument]), None));
        }
        let (owner, position) = self.names.member(&mut self.scrutinee, &name, at.ty, at.scope)?;
        // `C (type a) ...` names the constructor's own variables, for the annotations after it.
        let mut scope = at.scope.clone();
        for name in whole.parts_of_kind("abstract_type").flat_map(SyntaxNode::parts) {
            scope.bind(Namespace::Type, name.text(), Entry::Foreign);
        }
        self.applied((owner, position), whole, argument, at.within(&scope))
    }

    fn applied(
        &mut self,
        (owner, position): (TypeRef, usize),
        whole: SyntaxNode<'s>,
        argument: Option<SyntaxNode<'s>>,
        at: At<'_, 's>,
    ) -> Resolution<Pattern> {
        let (ctor, types) = instantiate(&mut self.scrutinee, (owner, position), whole, at.ty)?;
        let mut argument = argument.map(SyntaxNode::bare);
        // One `_` may stand for any number of patterns.
        if argument.is_some_and(|it| it.kind() != "record_pattern") {
            self.scrutinee.meter().charge(types.len() * cost::ARGUMENT_PATTERN);
        }
        // `C (type a) (x, y : a * b)` annotates the arguments, and `C ({ x } as r)` names an inline record.
        while let Some(outer) = argument.filter(|it| matches!(it.kind(), "typed_pattern" | "alias_pattern")) {
            if types.len() == 1 && ctor.labels.is_empty() && !whole.has_token("abstract_type") {
                break;
            }
            types.iter().for_each(|ty| self.scrutinee.settle(ty));
            argument = outer.field("pattern").map(SyntaxNode::bare);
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
                return self.wrong_arity(&ctor.name, (types.len(), given), whole);
            }
        };
        Ok(self.built(owner, ctor.name, Some(args), None))
    }

    pub(super) fn tag(
        &mut self,
        node: SyntaxNode<'s>,
        argument: Option<SyntaxNode<'s>>,
        at: At<'_, 's>,
    ) -> Resolution<Pattern> {
        let name = tag_name(node.parts_of_kind("tag").next().unwrap_or(node));
        let tag = WrittenTag { name, has_argument: argument.is_some(), node };
        let TypedTag { owner, argument: ty } = type_tag(&mut self.scrutinee, &tag, at.ty)?;
        let args = match (argument, ty) {
            (Some(argument), Some(ty)) => vec![self.pattern(argument, at.below(&ty))?],
            (None, None) => Vec::new(),
            (given, wanted) => {
                let arity = (usize::from(wanted.is_some()), usize::from(given.is_some()));
                return self.wrong_arity(&tag.name, arity, node);
            }
        };
        Ok(tag_pattern(tag, owner, args))
    }

    /// `#t`, which stands for each tag of `t`.
    pub(super) fn all_tags(&mut self, node: SyntaxNode<'s>, at: At<'_, 's>) -> Resolution<Pattern> {
        let mut alternatives = Vec::new();
        for tag in abbreviated_tags(&self.scrutinee, node, at.scope)? {
            self.enter(node, at.depth)?;
            let TypedTag { owner, argument } = type_tag(&mut self.scrutinee, &tag, at.ty)?;
            if argument.is_some() != tag.has_argument {
                return skip("one tag stands both with and without an argument");
            }
            let args = argument.iter().map(|ty| self.untracked(ty)).collect();
            self.seen.alternatives.push((node.span(), String::new()));
            alternatives.push(tag_pattern(tag, owner, args));
        }
        // Nobody wrote these alternatives, and those under a negation are never called unused.
        Ok(Pattern::negation(Pattern::negation(Pattern::or(alternatives))))
    }

    fn wrong_arity(&self, name: &str, (wanted, given): (usize, usize), node: SyntaxNode<'s>) -> Resolution<Pattern> {
        let message = format!("constructor {} takes {wanted} argument(s), but has {given} here", quoted(name));
        self.scrutinee.ill_typed(Code::WrongArity, node, message)
    }

    /// `a :: b` or `[a; b]`, with whatever `::` and `[]` mean here.
    pub(super) fn list(&mut self, node: SyntaxNode<'s>, at: At<'_, 's>) -> Resolution<Pattern> {
        let mut items: Vec<SyntaxNode<'s>> = node.parts().collect();
        let last = if node.kind() == "cons_pattern" { items.pop() } else { None };
        let mut cells = Vec::new();
        let (mut ty, mut depth) = (at.ty.clone(), at.depth);
        for item in items {
            self.enter(item, depth)?;
            let (owner, position) = self.names.member(
                &mut self.scrutinee,
                &MemberName::constructor((Vec::new(), "::"), node),
                &ty,
                at.scope,
            )?;
            let Ok([item_type, rest]) =
                <[Ty<'s>; 2]>::try_from(instantiate(&mut self.scrutinee, (owner, position), node, &ty)?.1)
            else {
                return skip("its `::` does not have two arguments");
            };
            (ty, depth) = (rest, depth + 1);
            cells.push((owner, self.pattern(item, at.moved(&item_type, depth))?));
        }
        let at = at.moved(&ty, depth);
        let end = match last {
            Some(last) => self.pattern(last, at)?,
            None => {
                let (owner, position) = self.names.member(
                    &mut self.scrutinee,
                    &MemberName::constructor((Vec::new(), "[]"), node),
                    &ty,
                    at.scope,
                )?;
                self.applied((owner, position), node, None, at)?
            }
        };
        Ok(cells
            .into_iter()
            .rfold(end, |rest, (owner, item)| self.built(owner, "::".into(), Some(vec![item, rest]), None)))
    }

    pub(super) fn record(&mut self, node: SyntaxNode<'s>, at: At<'_, 's>) -> Resolution<Pattern> {
        let paths: Vec<_> =
            node.parts().filter_map(|field| field.parts().next()).map(|path| (path.path(), path)).collect();
        let siblings: Vec<&'s str> = paths.iter().map(|((_, name), _)| *name).collect();
        let qualified = paths.iter().find(|((modules, _), _)| !modules.is_empty());
        let Some(((modules, name), first)) = qualified.or(paths.first()).cloned() else {
            return Ok(self.untracked(at.ty));
        };
        // A record of mere variables is a wildcard, whatever its type is, so that is not worth a guess.
        let top = self.scrutinee.top(at.ty);
        let is_sure = !self.scrutinee.is_hidden(&top)
            || matches!(top, Ty::Var(var) if self.scrutinee.standing(var) == Standing::Fresh)
                && matches!(at.scope.within(&modules).find(Namespace::Field, name), Some(Entry::Member(member))
                    if siblings.iter().all(|it| self.scrutinee.catalog()[member.owner].body.find(it).is_some()));
        if !is_sure && !tests_anything(self.scrutinee.reading(), node) {
            return Ok(self.untracked(at.ty));
        }
        let name = MemberName { namespace: Namespace::Field, modules, name, siblings: &siblings, node: first };
        let (owner, _) = self.names.member(&mut self.scrutinee, &name, at.ty, at.scope)?;
        let (ctor, types) = instantiate(&mut self.scrutinee, (owner, 0), node, at.ty)?;
        Ok(Pattern::Record {
            fields: self.fields(node, &ctor, &types, at)?,
            ty: Some(self.scrutinee.catalog()[owner].name.as_str().into()),
            span: None,
        })
    }

    fn fields(
        &mut self,
        node: SyntaxNode<'s>,
        ctor: &CtorDefinition<'s>,
        types: &[Ty<'s>],
        at: At<'_, 's>,
    ) -> Resolution<Box<NamedPatterns>> {
        let (mut fields, mut is_omitted) = (NamedPatterns::new(), vec![true; types.len()]);
        for (field, path) in node.parts().filter_map(|field| Some((field, field.parts().next()?))) {
            let (_, name) = path.path();
            let Some(&position) = ctor.labels.get(name) else {
                let hint = self.scrutinee.reading().speller.near(name, ctor.labels.keys().copied()).unwrap_or_default();
                return self.scrutinee.ill_typed(
                    Code::UnknownField,
                    path,
                    format!("this record has no field {}{hint}", quoted(name)),
                );
            };
            if !std::mem::take(&mut is_omitted[position]) {
                return self.scrutinee.ill_typed(
                    Code::DuplicateField,
                    path,
                    format!("field {} is given twice", quoted(name)),
                );
            }
            let ty = &types[position];
            let pattern = match (field.field("pattern"), field.field("type")) {
                (Some(pattern), annotation) => self.annotated(pattern, annotation, at.moved(ty, at.depth))?,
                (None, annotation) => {
                    if let Some(annotation) = annotation {
                        let stated = read_type(self.scrutinee.reading(), annotation, &mut at.scope.clone());
                        self.scrutinee.annotate(ty, &stated);
                    }
                    self.variable(name, ty)
                }
            };
            if pattern != Pattern::ANY && ctor.mutable.binary_search(&position).is_ok() {
                self.seen.mutable_test.get_or_insert(MutablePlace::Field(name));
            }
            fields.push(name.into(), pattern);
        }
        self.seen
            .wildcards
            .extend(types.iter().zip(is_omitted).filter(|(_, is_omitted)| *is_omitted).map(|(ty, _)| ty.clone()));
        Ok(Box::new(fields))
    }
}
