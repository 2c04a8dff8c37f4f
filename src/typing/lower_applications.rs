//! Lowers `apply`. A named head takes the arguments at once, and any other waits until it is known.

use smallvec::SmallVec;

use super::kinds::{Lacking, WHOLE};
use super::lower::{Lowering, Variables};
use super::{Functor, Shape, TypeId};
use crate::syntax::{Declaration, Path, Type};

impl<'r> Lowering<'r> {
    pub(super) fn application(
        &mut self,
        head: &'r Type,
        args: &'r [Type],
        needs: Lacking,
        scope: &mut Variables<'r>,
        path: &Path<'_>,
    ) -> TypeId {
        if !matches!(head, Type::Var { .. } | Type::Named { .. } | Type::Apply { .. } | Type::Unknown) {
            return self.invalid(&path.key("head"), "only a variable or a named type can be applied".into());
        }
        if args.is_empty() {
            return self.invalid(&path.key("args"), "an application needs an argument".into());
        }
        let mut ty = self.lower_with(head, needs.map(|count| count + args.len()), scope, &path.key("head"));
        if let Shape::App(functor @ Functor::Declared(decl), mut own) = self.types.shape(ty).clone()
            && let Some(source) = self.sources.get(decl.0 as usize)
            && !matches!(source, Declaration::Family { .. })
        {
            let before = own.iter().take_while(|&&arg| self.types.functor(arg) != Some(Functor::Hole)).count();
            let given = before + args.len();
            if given > own.len() {
                return self.wrong_arity(source.name(), own.len(), given, path);
            }
            own[before..given].copy_from_slice(&self.arguments_of(Some(decl), before, args, scope, path));
            let ty = self.types.intern(Shape::App(functor, own));
            return self.bounded(ty, path);
        }
        let args = self.arguments_of(None, 0, args, scope, path);
        for arg in args {
            ty = self.types.intern(Shape::App(Functor::Application, SmallVec::from_slice(&[ty, arg])));
        }
        self.bounded(ty, path)
    }

    /// How many arguments `ty` lacks, if its form or an earlier use tells.
    pub fn lacking(&self, ty: &Type, scope: &Variables<'r>) -> Lacking {
        match ty {
            Type::Var { name } => scope.lacking.get(scope.vars.get(name.as_str())?).copied(),
            Type::Named { name, args } => match self.sources[self.by_name.get(name.as_str())?.0 as usize] {
                Declaration::Alias { .. } | Declaration::Family { .. } => None,
                source => source.params().len().checked_sub(args.len()),
            },
            Type::Apply { .. } | Type::Unknown => None,
            _ => WHOLE,
        }
    }
}
