//! Finds the head that a pattern means, given what is known of the type at its place.

use super::{DeclId, Env, Floats, Functor, Head, Integers, Kind};
use crate::syntax::{Code, NamedPatterns, Pattern, TextSyntax, quoted, suggestion};

/// Why a pattern has no meaning at its place.
pub enum Misfit {
    /// It is a pattern of some other type.
    OtherType,
    Fault(Code, String),
}

pub type Resolved<T> = Result<T, Misfit>;

/// `expected` is the functor of the type at the pattern's place, if that is known.
pub fn head(env: &Env<'_>, pattern: &Pattern, expected: Option<Functor>) -> Resolved<Head> {
    match pattern {
        Pattern::Constructor { name, ty, .. } => constructor(env, name, declared(env, ty.as_deref(), expected)?),
        Pattern::Record { fields, ty, .. } => record(env, fields, declared(env, ty.as_deref(), expected)?),
        Pattern::Tuple { items, .. } => match expected {
            Some(Functor::Tuple(arity)) if arity as usize != items.len() => {
                fault(Code::WrongArity, format!("the tuple has {arity} item(s), but the pattern has {}", items.len()))
            }
            None | Some(Functor::Tuple(_)) => Ok(Head::Tuple(items.len() as u32)),
            _ => Err(Misfit::OtherType),
        },
        Pattern::Array { items, rest, .. } => array(items.len(), *rest, expected),
        Pattern::Integer { value, .. } => integers(env, Integers::interval(Some(value), Some(value)), expected),
        Pattern::Range { min, max, .. } => integers(env, Integers::interval(min.as_ref(), max.as_ref()), expected),
        Pattern::String { value, .. } => {
            Ok(Head::String(opaque(env, "string", "float", expected)?, value.as_str().into()))
        }
        Pattern::Prefix { value, .. } => {
            Ok(Head::Prefix(opaque(env, "string", "float", expected)?, value.as_str().into()))
        }
        Pattern::Float { value, .. } => {
            Ok(Head::Floats(opaque(env, "float", "string", expected)?, Floats::only(*value)))
        }
        Pattern::FloatRange { min, max, .. } => match Floats::between(*min, *max) {
            Some(floats) => Ok(Head::Floats(opaque(env, "float", "string", expected)?, floats)),
            None => backwards(),
        },
        _ => Err(Misfit::OtherType),
    }
}

pub fn backwards<T>() -> Resolved<T> {
    fault(Code::InvalidValue, "the range's `min` is above its `max`".into())
}

/// The declaration that a pattern's `type` names.
pub fn named(env: &Env<'_>, name: &str) -> Resolved<DeclId> {
    env.declaration(name).ok_or_else(|| {
        let near = suggestion(name, env.by_name.keys().copied());
        Misfit::Fault(Code::UnknownType, format!("unknown type {}{near}", quoted(name)))
    })
}

/// The most that [`head`] visits of other declarations. Where nothing tells a pattern's type, it tries each that has
/// the constructor or the first field.
pub fn search_work(env: &Env<'_>, pattern: &Pattern, expected: Option<Functor>) -> u64 {
    // Looking up a name in a declaration takes as long as a few nodes, and longer for a long name.
    let lookup = |name: &str| 8 + name.len() / 16;
    let (name, each) = match (pattern, expected) {
        (Pattern::Constructor { name, ty: None, .. }, None) => (Some(name.as_str()), 1),
        (Pattern::Record { fields, ty: None, .. }, None) => (fields.names().next(), fields.names().map(lookup).sum()),
        _ => (None, 0),
    };
    name.map_or(0, |name| env.owners(name).len().saturating_sub(1) as u64 * each as u64)
}

/// A pattern, for a message.
pub fn describe(pattern: &Pattern) -> String {
    match pattern {
        Pattern::Constructor { name, .. } => format!("constructor {}", quoted(name)),
        Pattern::Record { .. } => "this record pattern".into(),
        Pattern::Tuple { .. } => "a tuple pattern".into(),
        Pattern::Array { .. } => "an array pattern".into(),
        Pattern::Integer { .. } | Pattern::Range { .. } => "an integer pattern".into(),
        Pattern::Is { ty, .. } => format!("a test for {}", quoted(ty)),
        Pattern::String { .. } | Pattern::Prefix { .. } => "a string pattern".into(),
        Pattern::Float { .. } | Pattern::FloatRange { .. } => "a float pattern".into(),
        _ => "this pattern".into(),
    }
}

/// What an unknown constructor in the notation may mean to someone who is used to another language.
pub fn spelling_hint(env: &Env<'_>, pattern: &Pattern) -> String {
    let Pattern::Constructor { name, ty: None, .. } = pattern else { return String::new() };
    if env.syntax != TextSyntax::Notation || !env.owners(name).is_empty() {
        return String::new();
    }
    let is_class = |&decl: &DeclId| matches!(env[decl].kind, Kind::Class(_));
    let (what, spelling) = match name.rsplit_once('.').filter(|(ty, _)| env.by_name.contains_key(ty)) {
        _ if env.by_name.get(name.as_str()).is_some_and(is_class) => ("a test for a class", format!("is {name}")),
        Some((ty, own)) => ("a constructor with its type", format!("{ty}::{own}")),
        None if pattern.is_leaf() && name.starts_with(char::is_lowercase) => ("a variable", format!("var {name}")),
        None => return String::new(),
    };
    format!(" ({what} is written {})", quoted(&spelling))
}

fn fault<T>(code: Code, message: String) -> Resolved<T> {
    Err(Misfit::Fault(code, message))
}

/// The declaration that the expected type or the pattern's own `type` names, if either does.
fn declared(env: &Env<'_>, name: Option<&str>, expected: Option<Functor>) -> Resolved<Option<DeclId>> {
    match (expected, name.map(|name| named(env, name)).transpose()?) {
        (None, named) => Ok(named),
        (Some(functor), Some(named)) if env.class(functor) != env.class(Functor::Declared(named)) => {
            Err(Misfit::OtherType)
        }
        (Some(Functor::Declared(decl)), _) => Ok(Some(decl)),
        _ => Err(Misfit::OtherType),
    }
}

pub fn only_owner(env: &Env<'_>, what: &str, name: &str, fits: impl Fn(DeclId) -> bool) -> Resolved<DeclId> {
    let mut owners = env.owners(name).iter().copied().filter(|&decl| fits(decl));
    match (owners.next(), owners.next()) {
        (Some(only), None) => Ok(only),
        (Some(first), Some(second)) => fault(
            Code::AmbiguousName,
            format!(
                "{what} {} belongs to both {} and {}; give the pattern a `type`",
                quoted(name),
                quoted(env[first].name),
                quoted(env[second].name)
            ),
        ),
        _ => fault(
            Code::UnknownConstructor,
            format!("unknown {what} {}{}", quoted(name), suggestion(name, env.members().keys().map(String::as_str))),
        ),
    }
}

fn constructor(env: &Env<'_>, name: &str, decl: Option<DeclId>) -> Resolved<Head> {
    let variant = |decl: DeclId| env[decl].data().filter(|data| !data.is_record);
    let decl = decl.map_or_else(|| only_owner(env, "constructor", name, |decl| variant(decl).is_some()), Ok)?;
    let data = variant(decl).ok_or(Misfit::OtherType)?;
    match data.ctor_names.get(name) {
        Some(&index) => Ok(Head::Constructor(decl, index)),
        None if env.owners(name).iter().any(|&owner| variant(owner).is_some()) => Err(Misfit::OtherType),
        None => {
            let near = suggestion(name, data.ctors.iter().map(|ctor| ctor.name));
            fault(
                Code::UnknownConstructor,
                format!("type {} has no constructor {}{near}", quoted(env[decl].name), quoted(name)),
            )
        }
    }
}

fn record(env: &Env<'_>, fields: &NamedPatterns, decl: Option<DeclId>) -> Resolved<Head> {
    let is_record = |decl: DeclId| env[decl].data().is_some_and(|data| data.is_record);
    let has_all =
        |decl: DeclId| is_record(decl) && fields.names().all(|name| env.ctor(decl, 0).field_names.contains_key(name));
    let decl = match (decl, fields.names().next()) {
        (Some(decl), _) => decl,
        (None, Some(first)) if env.owners(first).iter().any(|&decl| has_all(decl)) => {
            only_owner(env, "field", first, has_all)?
        }
        (None, Some(first)) => only_owner(env, "field", first, is_record)?,
        (None, None) => {
            return fault(
                Code::AmbiguousName,
                "the type of this record is not known; give the pattern a `type`".into(),
            );
        }
    };
    if is_record(decl) { Ok(Head::Constructor(decl, 0)) } else { Err(Misfit::OtherType) }
}

fn array(items: usize, rest: Option<usize>, expected: Option<Functor>) -> Resolved<Head> {
    let Functor::Array(fixed) = expected.unwrap_or(Functor::Array(None)) else { return Err(Misfit::OtherType) };
    match (fixed, rest) {
        (_, Some(rest)) if rest > items => {
            fault(Code::InvalidValue, format!("`rest` is {rest}, but there are only {items} item(s)"))
        }
        (Some(length), _) if items as u64 > length || (rest.is_none() && items as u64 != length) => {
            fault(Code::WrongArity, format!("the array has {length} item(s), but the pattern has {items}"))
        }
        _ => Ok(Head::Array { fixed, items: items as u32, rest: rest.map(|rest| rest as u32) }),
    }
}

/// The expected declaration, or else the one called `default`.
fn literal_type(env: &Env<'_>, default: &str, expected: Option<Functor>) -> Resolved<DeclId> {
    declared(env, None, expected)?.or_else(|| env.declaration(default)).ok_or(Misfit::OtherType)
}

fn integers(env: &Env<'_>, interval: Option<super::Interval>, expected: Option<Functor>) -> Resolved<Head> {
    let decl = literal_type(env, "int", expected)?;
    let integers = env[decl].integers().ok_or(Misfit::OtherType)?;
    match interval {
        None => backwards(),
        Some(interval) if integers.hull(interval).is_none() => fault(
            Code::TypeMismatch,
            format!("this pattern lies outside the values of type {}", quoted(env[decl].name)),
        ),
        Some(interval) => Ok(Head::Integers(decl, Box::new(interval))),
    }
}

/// Any opaque type may have literals, since a language may have several string or float types.
fn opaque(env: &Env<'_>, default: &str, never: &str, expected: Option<Functor>) -> Resolved<DeclId> {
    let decl = literal_type(env, default, expected)?;
    if matches!(env[decl].kind, Kind::Opaque) && env[decl].name != never { Ok(decl) } else { Err(Misfit::OtherType) }
}
