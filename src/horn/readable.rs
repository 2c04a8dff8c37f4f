//! The clauses of a request as an ISO Prolog program with the request's own names.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::clause::{self, Clause};
use super::writer::{Atoms, Writer};
use crate::syntax::Semantics;
use crate::typing::{DeclId, Env, Functor, Head, Kind, Shape, Terms};

const PREAMBLE: &str = "\
% inhabited(Type, Value): Value is a value of Type. Each constructor is one clause.
% hidden(Type, Definition): an abstract type or a re-export, which may be any type.
% Plain Prolog search differs from the service's: it may not end, it takes a type variable for
% inhabited before later goals bind it, and it does not tie two uses of one hidden type together.

hidden(_, _).

inhabited(Type, _) :- var(Type), !.
inhabited(function(_,_), _).
inhabited(array(_), array).
";

/// Gives `None` if the program takes more than `max_length` bytes.
pub fn readable(env: &Env<'_>, max_length: usize) -> Option<String> {
    let mut out = String::from(PREAMBLE);
    if env.semantics != Semantics::Cyclic {
        out.insert_str(0, ":- set_prolog_flag(occurs_check, true).\n\n");
    }
    let mut structural = BTreeSet::new();
    for (_, shape) in env.types.all() {
        match shape {
            Shape::App(Functor::Tuple(arity), _) => structural.insert((Some(*arity), None)),
            Shape::App(Functor::Array(Some(length)), _) => structural.insert((None, Some(*length))),
            _ => false,
        };
    }
    let structural = structural.into_iter().map(|(arity, length)| arity.map_or(Functor::Array(length), Functor::Tuple));
    let declared = env.ids().filter(|&decl| !matches!(env[decl].kind, Kind::Alias(_) | Kind::Abstract(_)));
    let mut terms = Terms::new(env);
    for functor in declared.map(Functor::Declared).chain(structural) {
        out.push('\n');
        for head in clause::heads(env, functor) {
            write_clause(&mut terms, &head, &mut out);
            if out.len().max(terms.work_so_far() as usize / 4) > max_length {
                return None;
            }
        }
        if let Functor::Declared(decl) = functor {
            write_unlisted_values(&mut terms, decl, &mut out);
        }
    }
    Some(out)
}

fn write_clause(terms: &mut Terms<'_>, head: &Head, out: &mut String) {
    let env = terms.env;
    let clause = Clause::new(terms, head);
    let parts = &clause.instance.parts;
    let mut value = String::new();
    match *head {
        Head::Constructor(decl, index) if !env.ctor(decl, index).name.is_empty() => {
            atom(env.ctor(decl, index).name, &[], &mut value)
        }
        Head::Constructor(..) => value.push_str("record"),
        Head::Tuple(_) => value.push_str("tuple"),
        _ => value.push_str("array"),
    }
    if env.is_forall(head.functor()) {
        value = "Value1".into();
    } else if !parts.is_empty() {
        let name = |(index, part): (usize, &crate::typing::Part)| {
            if part.needs_value() { format!("Value{}", index + 1) } else { "_".into() }
        };
        let _ = write!(value, "({})", parts.iter().enumerate().map(name).collect::<Vec<_>>().join(","));
    }

    let mut atoms = OwnNames(env);
    let mut writer = Writer::new(terms, &mut atoms, clause.instance.needed_types().chain([clause.conclusion]));
    let write = |writer: &mut Writer<'_, '_>| {
        writer.sequence("inhabited(", [clause.conclusion], &format!(", {value})"));
        let head_end = writer.out.len();
        for (index, part) in parts.iter().enumerate().filter(|(_, part)| part.needs_value()) {
            writer.sequence(",\n    inhabited(", [part.ty], &format!(", Value{})", index + 1));
        }
        // The constraints are known last, but must run first.
        let goals_end = writer.out.len();
        while writer.equation(",\n    ") || write_hidden(writer, terms) {}
        let constraints = writer.out.split_off(goals_end);
        writer.out.insert_str(head_end, &constraints);
        if writer.out.len() > head_end {
            writer.out.replace_range(head_end..=head_end, " :-");
        }
    };
    write(&mut writer);
    writer.rewind_without_singletons();
    write(&mut writer);
    let _ = writeln!(out, "{}.", writer.out);
}

fn write_hidden(writer: &mut Writer<'_, '_>, terms: &Terms<'_>) -> bool {
    let Some(fact) = writer.hidden.pop().map(|index| &terms.hidden()[index as usize]) else { return false };
    writer.out.push_str(",\n    hidden(");
    writer.application(Functor::Identity(fact.decl), &fact.args);
    writer.sequence(", ", [fact.value], ")");
    true
}

/// The clause of a type with values that no constructor builds, or a remark on one with none at all.
fn write_unlisted_values(terms: &mut Terms<'_>, decl: DeclId, out: &mut String) {
    let mut atoms = OwnNames(terms.env);
    let (before, after) = match terms.env[decl].data() {
        Some(data) if !data.open && data.ctors.is_empty() => ("% ", " has no constructors.\n"),
        Some(data) if !data.open => return,
        _ => ("inhabited(", ", _).\n"),
    };
    let ty = terms.general(Functor::Declared(decl), crate::typing::Origin::Local);
    let mut writer = Writer::new(terms, &mut atoms, [ty]);
    writer.term(ty);
    writer.rewind_without_singletons();
    writer.sequence(before, [ty], after);
    out.push_str(&writer.out);
}

struct OwnNames<'e>(&'e Env<'e>);

impl Atoms for OwnNames<'_> {
    fn write(&mut self, functor: Functor, out: &mut String) {
        const RESERVED: [&str; 4] = ["tuple", "function", "array", "forall"];
        match self.0.class(functor) {
            Functor::Declared(decl) if self.0.is_forall(functor) => out.push_str(&format!("forall{}", decl.0)),
            Functor::Declared(decl) | Functor::Identity(decl) => atom(self.0[decl].name, &RESERVED, out),
            Functor::Tuple(_) => out.push_str("tuple"),
            Functor::Function => out.push_str("function"),
            Functor::Array(None) => out.push_str("array"),
            Functor::Array(Some(length)) => out.push_str(&format!("array_{length}")),
            Functor::Skolem(number) => out.push_str(&format!("forall_{number}")),
        }
    }
}

/// Writes `name` as an atom of plain ASCII. A name that would mean something else gets a `$` in
/// front, and so does one that starts with `$`, which keeps all names apart.
fn atom(name: &str, reserved: &[&str], out: &mut String) {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    let is_taken = reserved.contains(&stem) || name.starts_with('$') || matches!(name, "." | "[|]");
    if !is_taken
        && name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.bytes().all(|c| c.is_ascii_alphanumeric() || c == b'_')
    {
        return out.push_str(name);
    }
    out.push_str(if is_taken { "'$" } else { "'" });
    for c in name.chars() {
        match c {
            '\'' | '\\' => out.extend(['\\', c]),
            ' '..='~' => out.push(c),
            _ => out.push_str(&format!("\\x{:x}\\", u32::from(c))),
        }
    }
    out.push('\'');
}
