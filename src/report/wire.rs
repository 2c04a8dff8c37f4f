//! A sketch as a pattern, which a later request can take as it is.

use serde_json::value::RawValue;

use super::ml::{MAX_TEXT, Notation, ends, own_fields, shown_fields};
use crate::syntax::{Integer, Pattern};
use crate::typing::{Env, FieldId, Floats, Head, Sketch};

/// A pattern whose names are too long to write is a wildcard.
pub fn json(notation: &Notation<'_>, sketch: &Sketch) -> Box<RawValue> {
    let is_short = notation.name_bytes(sketch) + type_name_bytes(notation.env, sketch) <= MAX_TEXT;
    let written = if is_short { pattern(notation.env, sketch) } else { Pattern::ANY };
    serde_json::value::to_raw_value(&written).unwrap_or_default()
}

pub fn pattern(env: &Env<'_>, sketch: &Sketch) -> Pattern {
    let each = |parts: &[Sketch]| parts.iter().map(|part| pattern(env, part)).collect::<Vec<_>>();
    let (head, parts) = match sketch {
        Sketch::Any => return Pattern::ANY,
        Sketch::Or(alternatives) => return Pattern::or(each(alternatives)),
        Sketch::Force(inner) => return Pattern::force(pattern(env, inner)),
        Sketch::And(parts) => return Pattern::and(each(parts)),
        Sketch::Not(inner) => return Pattern::negation(pattern(env, inner)),
        Sketch::View(view, inner) => return Pattern::view(&view.name, view.result.clone(), pattern(env, inner)),
        Sketch::Fields(fields) => return Pattern::record(named(env, fields)),
        Sketch::Is(decl, fields) => {
            let (args, others) = own_fields(env, *decl, fields);
            let (ty, args) = (env[*decl].name.into(), args.into_iter().map(|arg| pattern(env, arg)).collect());
            let fields = (!others.is_empty()).then(|| Box::new(named(env, others).collect()));
            return Pattern::Is { ty, args, fields, span: None };
        }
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
        Head::Prefix(_, text) => Pattern::prefix(text.to_string()),
        Head::Floats(_, floats) => float(*floats),
    }
}

fn named<'n>(
    env: &'n Env<'_>,
    fields: impl IntoIterator<Item = &'n (FieldId, Sketch)>,
) -> impl Iterator<Item = (&'n str, Pattern)> {
    fields.into_iter().filter_map(|(field, part)| Some((env.hierarchy.field(*field).name?, pattern(env, part))))
}

/// JSON has neither NaN nor infinity, so those are said by what they are not.
fn float(floats: Floats) -> Pattern {
    let beyond = |min, max, end| Pattern::and([Pattern::float_range(min, max), Pattern::negation(Pattern::float(end))]);
    match floats.ends() {
        _ if floats == Floats::NAN => Pattern::negation(Pattern::float_range(None, None)),
        (f64::INFINITY, _) => beyond(Some(f64::MAX), None, f64::MAX),
        (_, f64::NEG_INFINITY) => beyond(None, Some(f64::MIN), f64::MIN),
        (only, _) if floats.is_single() => Pattern::float(only),
        (min, max) => {
            Pattern::float_range(Some(min).filter(|it| it.is_finite()), Some(max).filter(|it| it.is_finite()))
        }
    }
}

/// The length of the names of types that [`pattern`] writes.
pub fn type_name_bytes(env: &Env<'_>, sketch: &Sketch) -> usize {
    let own = match sketch {
        Sketch::Built(Head::Constructor(decl, _), _) => env[*decl].name.len(),
        Sketch::View(view, _) => view.result.to_string().len(),
        _ => 0,
    };
    own + sketch.parts().map(|part| type_name_bytes(env, part)).sum::<usize>()
}
