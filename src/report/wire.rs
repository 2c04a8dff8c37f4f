//! A sketch as a pattern, which a later request can take as it is.

use ethnum::I256;

use super::ml::{ends, own_fields, shown_fields};
use crate::syntax::{Integer, Pattern};
use crate::typing::{Env, FieldId, Floats, Head, Sketch};

/// Who reads a pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Audience {
    /// It gets the type of every constructor, and its fields in order.
    Program,
    /// It gets a constructor's type only where the name has several, and named fields by name.
    Person,
}

pub fn pattern(env: &Env<'_>, sketch: &Sketch, audience: Audience) -> Pattern {
    let inside = |part: &Sketch| pattern(env, part, audience);
    let each = |parts: &[Sketch]| parts.iter().map(inside).collect::<Vec<_>>();
    let (head, parts) = match sketch {
        Sketch::Any => return Pattern::ANY,
        Sketch::Or(alternatives) => return Pattern::or(each(alternatives)),
        Sketch::Force(inner) => return Pattern::force(inside(inner)),
        Sketch::And(parts) => return Pattern::and(each(parts)),
        Sketch::Not(inner) => return Pattern::negation(inside(inner)),
        Sketch::View(view, inner) => return Pattern::view(&view.name, view.result.clone(), inside(inner)),
        Sketch::Fields(fields) => return Pattern::record(named(env, fields, audience)),
        Sketch::Is(decl, fields) => {
            let (args, others) = own_fields(env, *decl, fields);
            let (ty, args) = (env[*decl].name.into(), args.into_iter().map(inside).collect());
            let fields = (!others.is_empty()).then(|| Box::new(named(env, others, audience).collect()));
            return Pattern::Is { ty, args, fields, span: None };
        }
        Sketch::Built(head, parts) => (head, parts),
    };
    match head {
        Head::Constructor(decl, index) => {
            let ctor = env.ctor(*decl, *index);
            let by_name = || shown_fields(ctor, parts).map(|(name, part)| (name, inside(part)));
            let is_for_person = audience == Audience::Person;
            let built = match ctor.name {
                "" => return Pattern::record(by_name()).of_type(env[*decl].name),
                name if is_for_person && !parts.is_empty() && ctor.field_names.len() == parts.len() => {
                    Pattern::constructor_with_fields(name, by_name())
                }
                name => Pattern::constructor(name, each(parts)),
            };
            if is_for_person && env.owners(ctor.name) == [*decl] { built } else { built.of_type(env[*decl].name) }
        }
        Head::Tuple(_) => Pattern::tuple(each(parts)),
        Head::Array { rest, .. } => {
            Pattern::Array { items: each(parts), rest: rest.map(|rest| rest as usize), span: None }
        }
        Head::Integers(decl, interval) => {
            let are_chars = env[*decl].integers().is_some_and(|integers| integers.chars);
            let as_char = |value: I256| u32::try_from(value).ok().and_then(char::from_u32).filter(|_| are_chars);
            let integer = |value| as_char(value).map_or_else(|| Integer::new(value), Integer::from);
            match ends(**interval) {
                (Some(min), Some(max)) if min == max => Pattern::integer(integer(min)),
                (min, max) => Pattern::range(min.map(integer), max.map(integer)),
            }
        }
        Head::String(_, text) => Pattern::string(text.to_string()),
        Head::Prefix(_, text) => Pattern::prefix(text.to_string()),
        Head::Floats(_, floats) => float(*floats),
    }
}

fn named<'n>(
    env: &'n Env<'_>,
    fields: impl IntoIterator<Item = &'n (FieldId, Sketch)>,
    audience: Audience,
) -> impl Iterator<Item = (&'n str, Pattern)> {
    fields
        .into_iter()
        .filter_map(move |(field, part)| Some((env.hierarchy.field(*field).name?, pattern(env, part, audience))))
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
