//! Reads declarations.

use super::literals::{Number, Numbers, label, name, numbers};
use super::parts::{list, only, part, series};
use super::scanner::{Scanned, Stream, fault_since, offset};
use super::tokens::{expect, expect_symbol, next_word, takes, takes_word, unexpected, word};
use super::types::{arguments, parameter, ty};
use crate::syntax::{Constructor, Declaration, FamilyEquation, Field, Range, Type, Variance, quoted};

pub const MODIFIERS: [&str; 6] = ["open", "newtype", "may_alias", "abstract", "exclusive", "final"];
pub const KINDS: [&str; 8] = ["enum", "struct", "class", "type", "family", "opaque", "integer", "chars"];

/// What every declaration starts with.
struct Heading<'t> {
    modifiers: Vec<&'t str>,
    kind: &'t str,
    name: String,
    params: Vec<String>,
    /// For each parameter, the word before it, or nothing.
    markers: Vec<&'t str>,
}

pub fn declaration(input: &mut Stream<'_>) -> Scanned<Declaration> {
    let Heading { modifiers, kind, name, params, markers } = heading(input)?;
    let is = |modifier| modifiers.contains(&modifier);
    let declaration = match kind {
        "enum" => {
            expect_symbol(input, "{")?;
            let constructors = list(input, "constructors", "}", |input| constructor(input, &name))?;
            let (open, newtype, may_alias) = (is("open"), is("newtype"), is("may_alias"));
            return Ok(Declaration::Data { name, params, constructors, open, newtype, may_alias });
        }
        "struct" => {
            expect_symbol(input, "{")?;
            let fields = list(input, "fields", "}", field)?;
            return Ok(Declaration::Record { name, params, fields, may_alias: is("may_alias") });
        }
        "family" => {
            expect_symbol(input, "{")?;
            let equations = list(input, "equations", "}", |input| equation(input, &name))?;
            return Ok(Declaration::Family { name, params, equations, open: is("open") });
        }
        "class" => {
            let is_varied = markers.iter().any(|marker| !marker.is_empty());
            let variance =
                is_varied.then(|| markers.iter().map(|it| Variance::named(it).unwrap_or_default()).collect());
            let fields = if takes(input, "(")? { list(input, "fields", ")", field)? } else { Vec::new() };
            let extends = if takes_word(input, "extends")? { series(input, "extends", ",", ty)? } else { Vec::new() };
            let permits = permits(input, is("final"))?;
            let (is_abstract, exclusive) = (is("abstract"), is("exclusive"));
            Declaration::Class { name, params, variance, extends, permits, is_abstract, exclusive, fields }
        }
        "type" if is("abstract") => {
            let marked = params.iter().zip(markers).filter(|(_, marker)| !marker.is_empty());
            let injective = marked.map(|(param, _)| param.clone()).collect();
            Declaration::Abstract { name, params, injective }
        }
        "type" => {
            expect_symbol(input, "=")?;
            Declaration::Alias { name, params, ty: only(input, "type", ty)? }
        }
        "opaque" => Declaration::Opaque { name, params },
        _ => {
            let ranges = if takes(input, "=")? { series(input, "ranges", "|", range)? } else { Vec::new() };
            Declaration::Integer { name, ranges, chars: kind == "chars" }
        }
    };
    expect_symbol(input, ";").map(|()| declaration)
}

fn heading<'t>(input: &mut Stream<'t>) -> Scanned<Heading<'t>> {
    let (start, mut modifiers) = (offset(input), Vec::new());
    while MODIFIERS.contains(&next_word(input)) && !modifiers.contains(&next_word(input)) {
        modifiers.push(word(input)?);
    }
    if !KINDS.contains(&next_word(input)) {
        return Err(unexpected(input, &format!("one of {}", KINDS.join(", ")), ""));
    }
    let kind = word(input)?;
    let (may_precede, may_mark): (&[&str], &[&str]) = match kind {
        "enum" => (&["open", "newtype", "may_alias"], &[]),
        "struct" => (&["may_alias"], &[]),
        "family" => (&["open"], &[]),
        "class" => (&["abstract", "exclusive", "final"], &["in", "out"]),
        "type" if !modifiers.is_empty() => (&["abstract"], &["injective"]),
        _ => (&[], &[]),
    };
    if let Some(stray) = modifiers.iter().find(|modifier| !may_precede.contains(modifier)) {
        return Err(fault_since(input, start, format!("`{stray}` cannot stand before `{kind}`")));
    }
    let name = only(input, "name", type_name)?;
    let (mut params, mut markers) = (Vec::new(), Vec::new());
    if !matches!(kind, "integer" | "chars") && takes(input, "<")? {
        params = list(input, "params", ">", |input| {
            markers.push(if may_mark.contains(&next_word(input)) { word(input)? } else { "" });
            parameter(input)
        })?;
    }
    Ok(Heading { modifiers, kind, name, params, markers })
}

fn type_name(input: &mut Stream<'_>) -> Scanned<String> {
    part(input, |input| expect(input, "the name of a type", name))
}

fn permits(input: &mut Stream<'_>, is_final: bool) -> Scanned<Option<Vec<String>>> {
    let start = offset(input);
    match takes_word(input, "permits")? {
        true if is_final => Err(fault_since(input, start, "a final class permits no others")),
        true => series(input, "permits", ",", type_name).map(Some),
        false => Ok(is_final.then(Vec::new)),
    }
}

fn constructor(input: &mut Stream<'_>, owner: &str) -> Scanned<Constructor> {
    part(input, |input| {
        let name = expect(input, "the name of a constructor", name)?;
        let end = if takes(input, "(")? { Some(")") } else { takes(input, "{")?.then_some("}") };
        let fields = end.map_or(Ok(Vec::new()), |end| list(input, "fields", end, field))?;
        let result = if takes(input, "->")? { Some(instance(input, owner, "result")?) } else { None };
        Ok(Constructor { name, fields, result })
    })
}

fn equation(input: &mut Stream<'_>, family: &str) -> Scanned<FamilyEquation> {
    part(input, |input| {
        let args = instance(input, family, "args")?;
        expect_symbol(input, "=")?;
        Ok(FamilyEquation { args, ty: only(input, "type", ty)? })
    })
}

/// The arguments of the type that is being declared, after its name.
fn instance(input: &mut Stream<'_>, declared: &str, key: &'static str) -> Scanned<Vec<Type>> {
    let start = offset(input);
    if expect(input, "the name of the type that is being declared", name)? != declared {
        return Err(fault_since(
            input,
            start,
            format!("expected {}, the type that is being declared", quoted(declared)),
        ));
    }
    arguments(input, key)
}

fn field(input: &mut Stream<'_>) -> Scanned<Field> {
    part(input, |input| {
        let name = label(input)?;
        let strict =
            if takes_word(input, "strict")? { Some(true) } else { takes_word(input, "lazy")?.then_some(false) };
        let indirect = takes_word(input, "indirect")?;
        Ok(Field { name, ty: only(input, "type", ty)?, strict, indirect })
    })
}

fn range(input: &mut Stream<'_>) -> Scanned<Range> {
    part(input, |input| {
        let start = offset(input);
        let numbers = expect(input, "a range such as `0..=9`", numbers)?;
        let whole = |number| match number {
            Number::Integer(value) => Ok(value),
            Number::Float(_) => Err(fault_since(input, start, "this range needs integers")),
        };
        match numbers {
            Numbers::One(only) => whole(only).map(|only| Range::between(only.clone(), only)),
            Numbers::Range(min, max) => Ok(Range::new(min.map(whole).transpose()?, max.map(whole).transpose()?)),
        }
    })
}
