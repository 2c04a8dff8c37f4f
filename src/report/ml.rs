//! A sketch as ML text.

use std::fmt::Write;

use ethnum::I256;
use rustc_hash::FxHashMap;

use crate::syntax::RAW_BYTES;
use crate::typing::{Ctor, DeclId, Env, FieldId, Floats, Head, Integers, Interval, Sketch};

pub struct MlWriter<'a> {
    pub env: &'a Env<'a>,
    /// Whether the text must be valid OCaml.
    pub is_ocaml: bool,
    /// By declaration name, the module path that its constructors and fields need.
    pub qualifiers: Option<&'a FxHashMap<String, String>>,
}

/// How tightly a place in the text binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Or,
    And,
    Cons,
    Application,
    Atom,
}

impl MlWriter<'_> {
    pub fn text(&self, sketch: &Sketch) -> String {
        let mut out = String::new();
        self.write(sketch, Level::Or, &mut out);
        out
    }

    fn write(&self, sketch: &Sketch, level: Level, out: &mut String) {
        let start = out.len();
        let own = match sketch {
            Sketch::Any => self.list(out, "_", &[], "", ""),
            Sketch::Or(alternatives) => {
                self.list(out, "", alternatives, " | ", "");
                Level::Or
            }
            Sketch::Force(inner) => {
                out.push('!');
                self.write(inner, Level::Atom, out);
                Level::Application
            }
            Sketch::And(parts) => {
                self.list(out, "", parts, " & ", "");
                Level::And
            }
            Sketch::Not(inner) => {
                out.push_str("not ");
                self.write(inner, Level::Atom, out);
                Level::Application
            }
            Sketch::View(view, inner) => self.view(&view.name, inner, out),
            Sketch::Is(decl, fields) => self.type_test(*decl, fields, out),
            Sketch::Fields(fields) => self.fields(fields, out),
            Sketch::Built(head, parts) => self.built(head, parts, out),
        };
        if own < level {
            out.insert(start, '(');
            out.push(')');
        }
    }

    fn list<'s>(
        &self,
        out: &mut String,
        open: &str,
        items: impl IntoIterator<Item = &'s Sketch>,
        between: &str,
        close: &str,
    ) -> Level {
        out.push_str(open);
        for (index, item) in items.into_iter().enumerate() {
            out.push_str(if index == 0 { "" } else { between });
            self.write(item, Level::Cons, out);
        }
        out.push_str(close);
        Level::Atom
    }

    /// A view with a capital, whose result is `true` or `Some _`, is written as the pattern synonym that it stands for.
    fn view(&self, name: &str, result: &Sketch, out: &mut String) -> Level {
        let success = match result {
            Sketch::Built(Head::Constructor(decl, index), parts) => {
                Some((self.env.ctor(*decl, *index).name, &parts[..]))
            }
            _ => None,
        };
        match success.filter(|_| name.starts_with(char::is_uppercase) && !name.contains(' ')) {
            Some(("true", [])) => self.list(out, name, &[], "", ""),
            Some(("Some", [only])) => {
                let _ = write!(out, "{name} ");
                self.write(only, Level::Atom, out);
                Level::Application
            }
            _ => self.list(out, &format!("({name} -> "), [result], "", ")"),
        }
    }

    fn type_test(&self, decl: DeclId, fields: &[(FieldId, Sketch)], out: &mut String) -> Level {
        let name = self.env[decl].name;
        if self.env[decl].class().is_none() {
            return self.list(out, &format!("(_ : {name})"), &[], "", "");
        }
        out.push_str(name);
        let (args, others) = own_fields(self.env, decl, fields);
        if !args.is_empty() {
            self.list(out, " (", args, ", ", ")");
        }
        if !others.is_empty() {
            out.push(' ');
            self.fields(others, out);
        }
        if fields.is_empty() { Level::Atom } else { Level::Application }
    }

    fn fields<'s>(&self, fields: impl IntoIterator<Item = &'s (FieldId, Sketch)>, out: &mut String) -> Level {
        out.push('{');
        for (index, (field, part)) in fields.into_iter().enumerate() {
            let name = self.env.hierarchy.field(*field).name.unwrap_or_default();
            let _ = write!(out, "{} {name} = ", if index == 0 { "" } else { ";" });
            self.write(part, Level::Cons, out);
        }
        out.push_str(" }");
        Level::Atom
    }

    fn built(&self, head: &Head, parts: &[Sketch], out: &mut String) -> Level {
        let start = out.len();
        match head {
            Head::Constructor(decl, index) => return self.constructor(*decl, self.env.ctor(*decl, *index), parts, out),
            Head::Tuple(_) => return self.list(out, "(", parts, ", ", ")"),
            Head::Array { rest: None, .. } => return self.list(out, "[|", parts, "; ", "|]"),
            Head::Array { rest: Some(rest), .. } => {
                let (prefix, suffix) = parts.split_at(*rest as usize);
                self.list(out, "[|", prefix, "; ", if prefix.is_empty() { ".." } else { "; .." });
                return self.list(out, if suffix.is_empty() { "" } else { "; " }, suffix, "; ", "|]");
            }
            Head::Integers(decl, interval) if interval.0 != interval.1 => {
                let (min, max) = ends(**interval);
                let [min, max] = [min, max].map(|end| end.map_or_else(String::new, |end| self.integer(*decl, end)));
                out.push_str(format!("{min} .. {max}").trim());
                return Level::Application;
            }
            Head::Integers(decl, interval) => out.push_str(&self.integer(*decl, interval.0)),
            Head::Floats(_, Floats::NAN) => out.push_str("nan"),
            Head::Floats(_, floats) if floats.is_single() => out.push_str(&format!("{:?}", floats.ends().0)),
            Head::Floats(_, floats) => {
                let end = |end: f64, open: f64| if end == open { String::new() } else { format!("{end:?}") };
                let (min, max) = floats.ends();
                out.push_str(format!("{} .. {}", end(min, f64::NEG_INFINITY), end(max, f64::INFINITY)).trim());
                return Level::Application;
            }
            Head::Prefix(_, text) => {
                let _ = write!(out, "{} ^ _", self.quote('"', text.chars()));
                return Level::And;
            }
            Head::String(_, text) => out.push_str(&self.quote('"', text.chars())),
        }
        if out[start..].starts_with('-') { Level::Application } else { Level::Atom }
    }

    fn constructor(&self, decl: DeclId, ctor: &Ctor<'_>, parts: &[Sketch], out: &mut String) -> Level {
        if let ("::", [first, rest]) = (ctor.name, parts) {
            return self.cons(first, rest, out);
        }
        let qualifier =
            self.qualifiers.and_then(|qualifiers| qualifiers.get(self.env[decl].name)).map_or("", String::as_str);
        if ctor.name.is_empty() {
            return self.record(qualifier, ctor, parts, out);
        }
        let _ = write!(out, "{}{}", if ctor.name.starts_with(char::is_uppercase) { qualifier } else { "" }, ctor.name);
        if parts.is_empty() {
            return Level::Atom;
        }
        out.push(' ');
        match parts {
            _ if ctor.field_names.len() == parts.len() => drop(self.record("", ctor, parts, out)),
            [only] => self.write(only, Level::Atom, out),
            _ => drop(self.list(out, "(", parts, ", ", ")")),
        }
        Level::Application
    }

    fn cons<'s>(&self, first: &'s Sketch, mut rest: &'s Sketch, out: &mut String) -> Level {
        let mut items = vec![first];
        while let Sketch::Built(Head::Constructor(decl, index), parts) = rest {
            match (self.env.ctor(*decl, *index).name, parts.as_slice()) {
                ("[]", []) => return self.list(out, "[", items, "; ", "]"),
                ("::", [item, tail]) => {
                    items.push(item);
                    rest = tail;
                }
                _ => break,
            }
        }
        for item in items {
            self.write(item, Level::Application, out);
            out.push_str(" :: ");
        }
        self.write(rest, Level::Cons, out);
        Level::Cons
    }

    fn record(&self, mut qualifier: &str, ctor: &Ctor<'_>, parts: &[Sketch], out: &mut String) -> Level {
        let mut shown = 0;
        for (name, part) in shown_fields(ctor, parts) {
            let _ = write!(out, "{}{}{name} = ", if shown == 0 { "{ " } else { "; " }, std::mem::take(&mut qualifier));
            self.write(part, Level::Cons, out);
            shown += 1;
        }
        out.push_str(match shown {
            0 if parts.is_empty() => "{}",
            0 => "_",
            _ if shown < parts.len() => "; _ }",
            _ => " }",
        });
        Level::Atom
    }

    fn integer(&self, decl: DeclId, value: I256) -> String {
        let is_char = self.env[decl].integers().is_some_and(|integers| integers.chars);
        match (u32::try_from(value).ok().and_then(char::from_u32).filter(|_| is_char), self.env[decl].name) {
            (Some(c), _) => self.quote('\'', std::iter::once(c)),
            (None, "int32") if self.is_ocaml => format!("{value}l"),
            (None, "int64") if self.is_ocaml => format!("{value}L"),
            (None, "nativeint") if self.is_ocaml => format!("{value}n"),
            (None, _) => value.to_string(),
        }
    }

    fn quote(&self, mark: char, chars: impl Iterator<Item = char>) -> String {
        let mut out = String::from(mark);
        for c in chars {
            let code = u32::from(c);
            let _ = match c {
                '\n' | '\t' | '\r' | '\\' => write!(out, "{}", c.escape_default()),
                _ if c == mark => write!(out, "\\{c}"),
                ' '..='~' => write!(out, "{c}"),
                _ if self.is_ocaml && (RAW_BYTES..RAW_BYTES + 256).contains(&code) => {
                    write!(out, "\\{:03}", code - RAW_BYTES)
                }
                _ if code < 128 || (self.is_ocaml && mark == '\'') => write!(out, "\\{code:03}"),
                _ if c.is_alphanumeric() => write!(out, "{c}"),
                _ => write!(out, "\\u{{{code:X}}}"),
            };
        }
        out.push(mark);
        out
    }
}

/// The ends of an interval, where it has them.
pub fn ends((min, max): Interval) -> (Option<I256>, Option<I256>) {
    ((min != Integers::UNBOUNDED.0).then_some(min), (max != Integers::UNBOUNDED.1).then_some(max))
}

/// The `fields` of a test for the class `decl`: all its own in order, or none of them, and then those to give by name.
pub fn own_fields<'a>(
    env: &Env<'_>,
    decl: DeclId,
    fields: &'a [(FieldId, Sketch)],
) -> (Vec<&'a Sketch>, Vec<&'a (FieldId, Sketch)>) {
    /// A class with more fields than this has them by name, unless most are shown.
    const FEW: usize = 8;
    let Some(class) = env[decl].class().filter(|_| !fields.is_empty()) else { return (Vec::new(), Vec::new()) };
    let position = |field: FieldId| {
        let owners = &env.hierarchy.field(field).owners;
        owners.binary_search_by_key(&decl, |(owner, _)| *owner).ok().map(|at| owners[at].1 as usize)
    };
    let is_unnamed = |(field, _): &(FieldId, Sketch)| env.hierarchy.field(*field).name.is_none();
    let are_own = fields.iter().all(|(field, _)| position(*field).is_some());
    if !(fields.iter().any(is_unnamed) || (are_own && class.fields.len() <= FEW.max(2 * fields.len()))) {
        return (Vec::new(), fields.iter().collect());
    }
    let (mut args, mut others) = (vec![&Sketch::Any; class.fields.len()], Vec::new());
    for field in fields {
        match position(field.0) {
            Some(position) => args[position] = &field.1,
            None => others.push(field),
        }
    }
    (args, others)
}

/// The named fields that are not wildcards.
pub fn shown_fields<'a>(ctor: &'a Ctor<'_>, parts: &'a [Sketch]) -> impl Iterator<Item = (&'a str, &'a Sketch)> {
    ctor.fields
        .iter()
        .zip(parts)
        .filter(|(_, part)| **part != Sketch::Any)
        .filter_map(|(field, part)| Some((field.name?, part)))
}
