//! A sketch as the text and the JSON of an answer.

use serde_json::value::RawValue;

use super::ml::{MlWriter, shown_fields};
use super::wire::{self, Audience};
use crate::syntax::{MatchSite, Pattern, TextSyntax, pattern_text};
use crate::typing::{Env, FieldId, Head, Sketch};

/// A pattern whose names alone are longer than this is not written out as text.
const MAX_TEXT: usize = 1 << 20;

pub struct Phrasing<'a> {
    pub env: &'a Env<'a>,
    /// For OCaml source, where the match stands.
    pub site: Option<&'a MatchSite>,
}

impl Phrasing<'_> {
    /// The length of the names of constructors, classes, fields and views in `sketch`.
    pub fn name_bytes(&self, sketch: &Sketch) -> usize {
        let names = |fields: &[(FieldId, Sketch)]| -> usize {
            fields.iter().filter_map(|(field, _)| self.env.hierarchy.field(*field).name).map(str::len).sum()
        };
        let own = match sketch {
            Sketch::Built(Head::Constructor(decl, index), parts) => {
                let ctor = self.env.ctor(*decl, *index);
                ctor.name.len() + shown_fields(ctor, parts).map(|(name, _)| name.len()).sum::<usize>()
            }
            Sketch::Built(Head::String(_, text) | Head::Prefix(_, text), _) => text.len(),
            Sketch::Is(decl, fields) => self.env[*decl].name.len() + names(fields),
            Sketch::Fields(fields) => names(fields),
            Sketch::View(view, _) => view.name.len(),
            _ => 0,
        };
        own + sketch.parts().map(|part| self.name_bytes(part)).sum::<usize>()
    }

    fn is_short(&self, sketch: &Sketch) -> bool {
        self.name_bytes(sketch) + wire::type_name_bytes(self.env, sketch) <= MAX_TEXT
    }

    /// In the syntax that the request asks for.
    pub fn text(&self, sketch: &Sketch) -> String {
        let Self { env, site } = *self;
        match env.syntax {
            TextSyntax::Ml if self.name_bytes(sketch) <= MAX_TEXT => {
                MlWriter { env, is_ocaml: site.is_some(), qualifiers: site.map(|site| &site.qualifiers) }.text(sketch)
            }
            TextSyntax::Notation if self.is_short(sketch) => {
                pattern_text(&wire::pattern(env, sketch, Audience::Person))
            }
            _ => "...".into(),
        }
    }

    /// A pattern whose names are too long to write is a wildcard.
    pub fn json(&self, sketch: &Sketch) -> Box<RawValue> {
        let written =
            if self.is_short(sketch) { wire::pattern(self.env, sketch, Audience::Program) } else { Pattern::ANY };
        serde_json::value::to_raw_value(&written).unwrap_or_default()
    }
}
