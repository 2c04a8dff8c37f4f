//! A sketch as a pattern, which a later request can take as it is.

use super::ml::{ends, shown_fields};
use crate::syntax::{Integer, Pattern};
use crate::typing::{Env, Head, Sketch};

pub fn pattern(env: &Env<'_>, sketch: &Sketch) -> Pattern {
    let each = |parts: &[Sketch]| parts.iter().map(|part| pattern(env, part)).collect::<Vec<_>>();
    let (head, parts) = match sketch {
        Sketch::Any => return Pattern::ANY,
        Sketch::Or(alternatives) => return Pattern::or(each(alternatives)),
        Sketch::Force(inner) => return Pattern::force(pattern(env, inner)),
        Sketch::Built(head, parts) => (head, parts),
    };
    match head {
        Head::Constructor(decl, index) => {
            let ctor = env.ctor(*decl, *index);
            let built = match ctor.name {
                "" => Pattern::record(shown_fields(ctor, parts).map(|(name, part)| (name, pattern(env, part)))),
                name => Pattern::constructor(name, each(parts)),
            };
            built.of_type(env[*decl].name)
        }
        Head::Tuple(_) => Pattern::tuple(each(parts)),
        Head::Array { rest, .. } => {
            Pattern::Array { items: each(parts), rest: rest.map(|rest| rest as usize), span: None }
        }
        Head::Integers(_, interval) => match ends(**interval) {
            (Some(min), Some(max)) if min == max => Pattern::integer(Integer::new(min)),
            (min, max) => Pattern::range(min.map(Integer::new), max.map(Integer::new)),
        },
        Head::String(_, text) => Pattern::string(text.to_string()),
        Head::Float(_, value) => Pattern::float(*value),
    }
}

/// The length of the names of types that [`pattern`] writes.
pub fn type_name_bytes(env: &Env<'_>, sketch: &Sketch) -> usize {
    let below = |parts: &[Sketch]| parts.iter().map(|part| type_name_bytes(env, part)).sum::<usize>();
    match sketch {
        Sketch::Any => 0,
        Sketch::Force(inner) => type_name_bytes(env, inner),
        Sketch::Built(Head::Constructor(decl, _), parts) => env[*decl].name.len() + below(parts),
        Sketch::Or(parts) | Sketch::Built(_, parts) => below(parts),
    }
}
