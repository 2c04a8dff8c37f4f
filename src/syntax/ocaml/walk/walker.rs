//! What a walk may touch.

use crate::syntax::ocaml::matches::MatchReader;
use crate::syntax::ocaml::reading::Reading;
use crate::syntax::ocaml::scopes::Scope;
use crate::syntax::ocaml::types::{Standing, Ty};
use crate::syntax::ocaml::values::fresh_variable;

/// Goes through structures and expressions. These hold each other, so each file of this folder adds its forms.
pub struct Walker<'r, 's> {
    pub(super) reading: &'r mut Reading<'s>,
    pub(super) matches: &'r mut MatchReader<'s>,
}

/// What OCaml expects of an expression whose type the reader is to find.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Expects {
    /// No type, so it takes the latest constructor of a name.
    Nothing,
    /// Perhaps a type that the reader does not know.
    Unseen,
}

impl<'r, 's> Walker<'r, 's> {
    pub fn new(reading: &'r mut Reading<'s>, matches: &'r mut MatchReader<'s>) -> Self {
        Self { reading, matches }
    }

    pub(super) fn expects(&self, expected: &Ty<'s>, scope: &Scope<'s>) -> Expects {
        if fresh_variable(self.reading, expected, scope).is_some() { Expects::Nothing } else { Expects::Unseen }
    }

    pub(super) fn unstated(&mut self, standing: Standing) -> Ty<'s> {
        self.reading.catalog.variables.unstated(standing)
    }

    pub(super) fn settle(&mut self, ty: &Ty<'s>) {
        self.reading.catalog.variables.settle(ty);
    }
}
