//! Writes declarations.

use rustc_hash::FxHashSet;

use super::pen::Pen;
use crate::syntax::notation::words::{IN_PATTERNS, IN_TYPES};
use crate::syntax::{Constructor, Declaration, Field, Variance};

impl Pen {
    pub fn declaration(&mut self, declaration: &Declaration) -> &mut Self {
        let (name, plain) = (declaration.name(), |_| "");
        match declaration {
            Declaration::Data { constructors, open, newtype, may_alias, .. } => {
                self.put_if(*open, "open ").put_if(*newtype, "newtype ").put_if(*may_alias, "may_alias ");
                self.heading("enum", declaration, plain).block(constructors, |pen, it| pen.constructor(it, name))
            }
            Declaration::Record { fields, may_alias, .. } => {
                self.put_if(*may_alias, "may_alias ").heading("struct", declaration, plain).block(fields, Self::field)
            }
            Declaration::Family { equations, open, .. } => {
                self.put_if(*open, "open ").heading("family", declaration, plain);
                self.block(equations, |pen, equation| pen.named_type(name, &equation.args).put(" = ").ty(&equation.ty))
            }
            Declaration::Class { variance, extends, permits, is_abstract, exclusive, fields, .. } => {
                let is_final = permits.as_ref().is_some_and(Vec::is_empty);
                self.put_if(*is_abstract, "abstract ").put_if(*exclusive, "exclusive ").put_if(is_final, "final ");
                self.heading("class", declaration, |index| match variance.as_ref().and_then(|each| each.get(index)) {
                    Some(Variance::Out) => "out ",
                    Some(Variance::In) => "in ",
                    Some(Variance::Exact) | None => "",
                });
                self.unless_empty(["(", ")"], fields, Self::field).unless_empty([" extends ", ""], extends, Self::ty);
                let permitted = permits.as_deref().unwrap_or_default();
                self.unless_empty([" permits ", ""], permitted, |pen, child| pen.name(child, &IN_TYPES)).put(';')
            }
            Declaration::Alias { ty, .. } => self.heading("type", declaration, plain).put(" = ").ty(ty).put(';'),
            Declaration::Opaque { .. } => self.heading("opaque", declaration, plain).put(';'),
            Declaration::Abstract { params, injective, .. } => {
                let injective: FxHashSet<&String> = injective.iter().collect();
                let marker = |index: usize| if injective.contains(&params[index]) { "injective " } else { "" };
                self.heading("abstract type", declaration, marker).put(';')
            }
            Declaration::Integer { ranges, chars, .. } => {
                self.heading(if *chars { "chars" } else { "integer" }, declaration, plain);
                self.put_if(!ranges.is_empty(), " = ");
                self.joined(ranges, " | ", |pen, it| pen.range(it.min.as_ref(), it.max.as_ref(), Self::integer))
                    .put(';')
            }
        }
    }

    /// `marker` gives what stands before the parameter with an index.
    fn heading(&mut self, kind: &str, declaration: &Declaration, marker: impl Fn(usize) -> &'static str) -> &mut Self {
        let params = declaration.params().iter().enumerate();
        self.put(kind).put(' ').name(declaration.name(), &IN_TYPES);
        self.unless_empty(["<", ">"], params, |pen, (index, param)| pen.put(marker(index)).variable(param))
    }

    fn constructor(&mut self, Constructor { name, fields, result }: &Constructor, owner: &str) -> &mut Self {
        let brackets = if fields.iter().all(|field| field.name.is_some()) { [" { ", " }"] } else { ["(", ")"] };
        self.name(name, &IN_PATTERNS).unless_empty(brackets, fields, Self::field);
        if let Some(args) = result { self.put(" -> ").named_type(owner, args) } else { self }
    }

    fn field(&mut self, Field { name, ty, strict, indirect }: &Field) -> &mut Self {
        self.label(name.as_deref()).put_if(*strict == Some(true), "strict ").put_if(*strict == Some(false), "lazy ");
        self.put_if(*indirect, "indirect ").ty(ty)
    }
}
