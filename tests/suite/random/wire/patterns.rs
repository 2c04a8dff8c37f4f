//! Writes patterns, each in one of its spellings.

use serde_json::{Map, Value, json};

use super::request::Writer;
use crate::random::model::{Form, Label, Match, Pat};
use crate::support::{any, tuple};

/// Which constructors and records must name their type.
#[derive(Clone, Copy, PartialEq)]
pub enum TypeNames {
    Optional,
    OnEmptyRecords,
    OnAllAmbiguous,
}

impl TypeNames {
    pub fn of(source: &Match) -> Self {
        match (source.has_dependent_column, source.needs_type_names) {
            (false, _) => Self::Optional,
            (true, false) => Self::OnEmptyRecords,
            (true, true) => Self::OnAllAmbiguous,
        }
    }
}

impl Writer<'_> {
    pub fn pattern(&mut self, pattern: &Pat, names: TypeNames) -> Value {
        let parts: Vec<Value> = pattern.children().iter().map(|part| self.pattern(part, names)).collect();
        let json = match pattern {
            Pat::Any => {
                json!({ "kind": "any", "name": (self.rng.u8(..12) == 0).then(|| format!("x{}", self.rng.u32(..))) })
            }
            Pat::Ctor(decl, index, _) => self.constructed(*decl, *index, parts, names),
            Pat::Tuple(_) => tuple(&parts),
            Pat::Array(_, rest) => json!({ "kind": "array", "items": parts, "rest": rest }),
            Pat::Range(min, max) if min == max && self.rng.u8(..8) > 0 => {
                json!({ "kind": "integer", "value": self.integer(*min) })
            }
            Pat::Range(min, max) => json!({ "kind": "range", "min": self.integer(*min), "max": self.integer(*max) }),
            Pat::Str(text) => json!({ "kind": "string", "value": text }),
            Pat::Float(value) => json!({ "kind": "float", "value": value }),
            Pat::Prefix(start) => json!({ "kind": "prefix", "value": start }),
            Pat::FloatRange(min, max) => json!({ "kind": "float_range", "min": min, "max": max }),
            Pat::Is(decl) => json!({ "kind": "is", "type": self.program.decls[*decl].name }),
            Pat::Object(class, labels, _) => self.of_class(*class, labels.iter().copied().zip(parts).collect()),
            Pat::And(_) => json!({ "kind": "and", "patterns": parts }),
            Pat::Not(_) => json!({ "kind": "not", "pattern": parts[0] }),
            Pat::View(function, ty, _) => {
                let name = &self.program.functions[*function].name;
                json!({ "kind": "view", "name": name, "type": self.ty(ty), "pattern": parts[0] })
            }
            Pat::Or(_) => json!({ "kind": "or", "alternatives": parts }),
            Pat::Force(_) => json!({ "kind": "force", "pattern": parts[0] }),
        };
        self.object(json, &["items"])
    }

    /// The class's own fields go by position or by name, and the inherited ones by name.
    fn of_class(&mut self, class: Option<usize>, mut parts: Vec<(Label, Value)>) -> Value {
        let program = self.program;
        let needs_positions = parts.iter().any(|(label, _)| program.label_name(*label).is_none());
        let args = class.filter(|_| needs_positions || self.rng.u8(..3) == 0).map(|class| {
            let arg = |position| {
                let own = parts.iter().position(|(label, _)| *label == program.label(class, position));
                own.map_or_else(any, |at| parts.remove(at).1)
            };
            (0..program.class(class).fields.len()).map(arg).collect::<Value>()
        });
        let fields: Map<_, _> =
            parts.into_iter().map(|(label, part)| (program.label_name(label).unwrap().into(), part)).collect();
        let Some(class) = class else { return json!({ "kind": "record", "fields": fields }) };
        let fields = (!fields.is_empty() || self.rng.u8(..4) == 0).then_some(fields);
        json!({ "kind": "is", "type": program.decls[class].name, "args": args, "fields": fields })
    }

    fn constructed(&mut self, decl: usize, index: usize, parts: Vec<Value>, names: TypeNames) -> Value {
        let (program, ctor) = (self.program, self.program.ctor(decl, index));
        let is_record = program.data(decl).form == Form::Record;
        let mut named: Vec<(String, Value)> = ctor
            .fields
            .iter()
            .zip(&parts)
            .filter_map(|(field, part)| Some((field.name.clone()?, part.clone())))
            .collect();
        let is_by_name = is_record || (!named.is_empty() && self.rng.bool());
        named.retain(|(_, part)| part["kind"] != "any" || self.rng.bool());
        self.rng.shuffle(&mut named);

        let needs_type = (names == TypeNames::OnAllAmbiguous && program.lookalikes(decl).count() > 1)
            || (names != TypeNames::Optional && is_record && named.is_empty())
            || (is_record && program.has_sets);
        let ty = (needs_type || self.rng.u8(..8) == 0).then_some(&program.decls[decl].name);
        match (is_record, is_by_name) {
            (true, _) => json!({ "kind": "record", "fields": Map::from_iter(named), "type": ty }),
            (_, true) => {
                json!({ "kind": "constructor", "name": ctor.name, "fields": Map::from_iter(named), "type": ty })
            }
            _ => json!({ "kind": "constructor", "name": ctor.name, "args": parts, "type": ty }),
        }
    }
}
