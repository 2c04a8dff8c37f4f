//! Lowers literal types, unions and intersections.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::lower::{Lowering, Variables};
use super::{Constant, Functor, Shape, TypeId};
use crate::syntax::{Code, Declaration, Integer, Literal, Path, Range, Type};

impl<'r> Lowering<'r> {
    /// A lazy language has no sets of values, since an undefined value would be in them all.
    pub fn refuse_if_lazy(&mut self, what: &str, path: &Path<'_>) {
        if self.is_lazy {
            self.faults.add(Code::InvalidValue, path, || format!("{what} needs `cyclic` or `finite`, and not `lazy`"));
        }
    }

    pub(super) fn literal(&mut self, value: &Literal, path: &Path<'_>) -> TypeId {
        self.refuse_if_lazy("a literal type", path);
        let name = match value {
            Literal::String(_) => "string",
            Literal::Integer(_) => "int",
            Literal::Bool(_) => "bool",
        };
        let decl = self.by_name[name];
        let constant = match (value, self.sources[decl.0 as usize]) {
            (Literal::String(text), Declaration::Opaque { params, .. }) if params.is_empty() => {
                Some(Constant::String(text.as_str().into()))
            }
            (Literal::Integer(value), Declaration::Integer { ranges, .. }) => {
                let (value, end) = (value.get(), |end: &Option<Integer>| end.as_ref().map(|it| it.get()));
                let holds = |range: &Range| {
                    end(&range.min).is_none_or(|min| min <= value) && end(&range.max).is_none_or(|max| value <= max)
                };
                self.room = self.room.saturating_sub(ranges.len() / 16);
                (ranges.is_empty() || ranges.iter().any(holds)).then_some(Constant::Integer(value))
            }
            (Literal::Bool(value), Declaration::Data { params, constructors, .. }) if params.is_empty() => {
                let wanted = if *value { "true" } else { "false" };
                let found = constructors.iter().take(2).position(|it| it.name.eq_ignore_ascii_case(wanted));
                found.filter(|&at| constructors[at].fields.is_empty()).map(|at| Constant::Constructor(at as u32))
            }
            _ => None,
        };
        match constant {
            Some(constant) => self.types.intern_literal(decl, constant),
            None => self.invalid(path, format!("the request declares a `{name}` of its own, which lacks this value")),
        }
    }

    /// A union or an intersection, without repeats and without nested ones of its own kind.
    pub(super) fn connective(
        &mut self,
        functor: fn(u32) -> Functor,
        items: &'r [Type],
        scope: &mut Variables<'r>,
        path: &Path<'_>,
    ) -> TypeId {
        self.refuse_if_lazy("a union or an intersection", path);
        let (mut members, mut seen) = (SmallVec::<[TypeId; 4]>::new(), FxHashSet::default());
        for item in self.lower_each(items, scope, path, "items") {
            let own = self.types.args(item);
            let is_nested = self.types.functor(item) == Some(functor(own.len() as u32)) && self.room > 0;
            self.room = self.room.saturating_sub(if is_nested { own.len() } else { 0 });
            let items = if is_nested { own } else { std::slice::from_ref(&item) };
            members.extend(items.iter().copied().filter(|&member| seen.insert(member)));
        }
        // With one member it is still a set type, at which a pattern of another kind is dead and no fault.
        let functor = if members.len() == 1 { Functor::Union(1) } else { functor(members.len() as u32) };
        let ty = self.types.intern(Shape::App(functor, members));
        self.bounded(ty, path)
    }
}
