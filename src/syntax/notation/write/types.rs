//! Writes types.

use super::pen::Pen;
use crate::syntax::notation::words::IN_TYPES;
use crate::syntax::{Literal, Type};

/// How tightly a form binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum TypeBinding {
    Function,
    Union,
    Intersection,
    Atom,
}

pub fn type_text(ty: &Type) -> String {
    std::mem::take(&mut Pen::default().ty(ty).text)
}

impl Pen {
    pub fn ty(&mut self, ty: &Type) -> &mut Self {
        self.type_within(ty, TypeBinding::Function)
    }

    pub fn named_type(&mut self, name: &str, args: &[Type]) -> &mut Self {
        self.name(name, &IN_TYPES).unless_empty(["<", ">"], args, Self::ty)
    }

    fn type_within(&mut self, ty: &Type, place: TypeBinding) -> &mut Self {
        let own = match ty {
            Type::Function { .. } | Type::Forall { .. } => TypeBinding::Function,
            Type::Union { items } if items.len() > 1 => TypeBinding::Union,
            Type::Intersection { items } if items.len() > 1 => TypeBinding::Intersection,
            _ => TypeBinding::Atom,
        };
        self.put_if(own < place, "(").bare_type(ty).put_if(own < place, ")")
    }

    fn bare_type(&mut self, ty: &Type) -> &mut Self {
        match ty {
            Type::Named { name, args } => self.named_type(name, args),
            Type::Var { name } => self.variable(name),
            Type::Tuple { items } => self.tuple(items, Self::ty),
            Type::Function { from, to } => self.type_within(from, TypeBinding::Union).put(" -> ").ty(to),
            Type::Array { item, length: None } => self.put('[').ty(item).put(']'),
            Type::Array { item, length: Some(length) } => self.put('[').ty(item).put("; ").put(length).put(']'),
            Type::Forall { vars, body } => {
                self.put("forall<").joined(vars, ", ", |pen, name| pen.variable(name)).put("> ").ty(body)
            }
            Type::Unknown => self.put("unknown"),
            Type::Union { items } => match items.as_slice() {
                [] => self.put("never"),
                [only] => self.put("union(").ty(only).put(')'),
                _ => self.joined(items, " | ", |pen, item| pen.type_within(item, TypeBinding::Intersection)),
            },
            Type::Intersection { items } if items.len() < 2 => {
                self.put("intersection(").joined(items, "", Self::ty).put(')')
            }
            Type::Intersection { items } => {
                self.joined(items, " & ", |pen, item| pen.type_within(item, TypeBinding::Atom))
            }
            Type::Literal { value: Literal::String(text) } => self.quoted('"', text),
            Type::Literal { value } => self.put(value),
            Type::Apply { head, args } => {
                let is_bare = matches!(**head, Type::Var { .. });
                self.put_if(!is_bare, "(").ty(head).put_if(!is_bare, ")");
                self.put('<').joined(args, ", ", Self::ty).put('>')
            }
        }
    }
}
