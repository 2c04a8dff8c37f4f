//! The clauses of a request as an ISO Prolog program with the request's own names.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::clause::{self, Clause};
use super::writer::{Atoms, Writer};
use crate::syntax::Semantics;
use crate::typing::{Args, Clashes, Core, DeclId, Env, Functor, Head, Kind, Origin, Part, Shape, Term, Terms, Ways};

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

const SETS: &str = "
% A class, a union or an intersection has a clause for each way in which a value is in it. An object
% of a class that is not declared is `unseen`. subtype(Type, Other) is what variance asks of type
% arguments. Only the service checks it, and works out intersections that depend on arguments.

subtype(_, _).
";

/// Gives `None` if the program takes more than `max_length` bytes.
pub fn readable(env: &Env<'_>, max_length: usize) -> Option<String> {
    let mut out = String::from(PREAMBLE);
    if env.semantics != Semantics::Cyclic {
        out.insert_str(0, ":- set_prolog_flag(occurs_check, true).\n\n");
    }
    let mut terms = Terms::new(env);
    if env.types.all().any(|(ty, _)| env.types.functor(ty).is_some_and(|functor| env.is_set(functor))) {
        out.insert_str(out.find("\nhidden(_, _).")?, SETS);
    }
    let equations = family_equations(&mut terms, max_length)?;
    out.insert_str(out.find("hidden(_, _).")?, &equations);
    let mut structural = BTreeSet::new();
    for (_, shape) in env.types.all() {
        match shape {
            Shape::App(Functor::Tuple(arity), _) => structural.insert((Some(*arity), None)),
            Shape::App(Functor::Array(Some(length)), _) => structural.insert((None, Some(*length))),
            _ => false,
        };
    }
    let structural = structural.into_iter().map(|(arity, length)| arity.map_or(Functor::Array(length), Functor::Tuple));
    let declared = env.ids().filter(|&decl| matches!(env[decl].kind, Kind::Data(_) | Kind::Opaque | Kind::Integer(_)));
    for functor in declared.map(Functor::Declared).chain(structural) {
        out.push('\n');
        for head in clause::heads(env, functor) {
            let Clause { conclusion, instance } = Clause::new(&mut terms, &head);
            let parts: Vec<Part> = instance.parts.into_iter().collect();
            let value = value_text(env, &Core::Built(head), &parts);
            write_clause(&terms, conclusion, &value, &parts, &mut out);
            if out.len().max(terms.work_so_far() as usize / 4) > max_length {
                return None;
            }
        }
        if let Functor::Declared(decl) = functor {
            write_unlisted_values(&mut terms, decl, &mut out);
        }
    }
    for ty in set_types(&mut terms) {
        out.push('\n');
        write_ways(&mut terms, ty, max_length, &mut out)?;
    }
    Some(out)
}

/// Each class and recursive alias at any arguments, and each union, intersection and literal type.
fn set_types(terms: &mut Terms<'_>) -> Vec<Term> {
    let (env, mut types) = (terms.env, Vec::new());
    for decl in env.ids().filter(|&decl| matches!(env[decl].kind, Kind::Class(_) | Kind::Recursive(_))) {
        types.push(terms.general(Functor::Declared(decl), Origin::Local));
    }
    let mut vars = Args::new();
    for (ty, shape) in env.types.all() {
        match shape {
            Shape::Var(index) => vars.extend(terms.fresh_variables((index + 1).saturating_sub(vars.len() as u32))),
            Shape::App(Functor::Union(_) | Functor::Intersection(_) | Functor::Literal(_), _) => {
                types.push(terms.term_of(ty, &vars))
            }
            _ => {}
        }
    }
    types
}

/// One clause for each way in which a value is in `ty`.
fn write_ways(terms: &mut Terms<'_>, ty: Term, max_length: usize, out: &mut String) -> Option<()> {
    let (env, mut ways, start) = (terms.env, Ways::of_goal(terms, ty), out.len());
    while let Some(way) = ways.next(terms) {
        let before = terms.checkpoint();
        if let Some(taken) = ways.take(terms, way, Some(0), Clashes::RuleOut) {
            let mut parts: Vec<Part> = taken.parts.iter().map(|(_, part)| *part).collect();
            let mut value = value_text(env, &taken.core, &parts);
            if let (Core::Anything, Some(&var)) = (&taken.core, taken.trust.variables.first()) {
                (parts, value) = (vec![Part { ty: var, strict: true, indirect: false }], "Value1".into());
            }
            write_clause(terms, ty, &value, &parts, out);
        }
        terms.undo(before);
        (out.len().max(terms.work_so_far() as usize / 4) <= max_length).then_some(())?;
    }
    if out.len() == start {
        write_alone(terms, ty, ("% ", " has no values.\n"), out);
    }
    (!terms.is_full()).then_some(())
}

/// A clause of `hidden/2` for each equation of a family.
fn family_equations(terms: &mut Terms<'_>, max_length: usize) -> Option<String> {
    let (env, mut out) = (terms.env, String::new());
    for (decl, family) in env.ids().filter_map(|decl| Some((decl, env[decl].family()?))) {
        for rewrite in &family.rewrites {
            let vars = terms.fresh_variables(rewrite.vars);
            let args: Args = rewrite.args.iter().map(|&arg| terms.term_of(arg, &vars)).collect();
            let (result, mut atoms) = (terms.term_of(rewrite.result, &vars), OwnNames(env));
            let mut writer = Writer::new(terms, &mut atoms, args.iter().chain(&args).copied().chain([result]));
            for before in ["hidden(Call, Type) :-\n    subsumes_term(", ", Call),\n    !,\n    Call = "] {
                writer.out.push_str(before);
                writer.application(Functor::Declared(decl), &args);
            }
            writer.sequence(",\n    Type = ", [result], "");
            while writer.equation(",\n    ") || write_hidden(&mut writer, terms) {}
            let _ = writeln!(out, "{}.", writer.out);
            (out.len().max(terms.work_so_far() as usize / 4) <= max_length).then_some(())?;
        }
    }
    Some(out)
}

/// A value as a term, with a variable for each part that must have one.
fn value_text(env: &Env<'_>, core: &Core, parts: &[Part]) -> String {
    let mut value = String::new();
    match core {
        Core::Built(head) if env.is_forall(head.functor()) => return "Value1".into(),
        Core::Built(Head::Constructor(decl, index)) if !env.ctor(*decl, *index).name.is_empty() => {
            atom(env.ctor(*decl, *index).name, &[], &mut value);
        }
        Core::Built(Head::Constructor(..)) => value.push_str("record"),
        Core::Built(Head::Tuple(_)) => value.push_str("tuple"),
        Core::Built(Head::Array { .. }) => value.push_str("array"),
        Core::Built(Head::String(_, text)) => atom(text, &[], &mut value),
        Core::Built(Head::Integers(_, interval)) => value.push_str(&interval.0.to_string()),
        Core::Object(class) => atom(env[*class].name, &["unseen"], &mut value),
        Core::Unseen(_) => value.push_str("unseen"),
        Core::Built(_) | Core::Unnamed(_) | Core::Anything => value.push('_'),
    }
    if !parts.is_empty() {
        let name =
            |(index, part): (usize, &Part)| if part.needs_value() { format!("Value{}", index + 1) } else { "_".into() };
        let _ = write!(value, "({})", parts.iter().enumerate().map(name).collect::<Vec<_>>().join(","));
    }
    value
}

fn write_clause(terms: &Terms<'_>, conclusion: Term, value: &str, parts: &[Part], out: &mut String) {
    let needed = || parts.iter().enumerate().filter(|(_, part)| part.needs_value());
    let bounds = || terms.inclusions().map(|inclusion| [inclusion.sub, inclusion.sup]);
    let mut atoms = OwnNames(terms.env);
    let mut writer =
        Writer::new(terms, &mut atoms, needed().map(|(_, part)| part.ty).chain([conclusion]).chain(bounds().flatten()));
    let write = |writer: &mut Writer<'_, '_>| {
        writer.sequence("inhabited(", [conclusion], &format!(", {value})"));
        let head_end = writer.out.len();
        bounds().for_each(|pair| writer.sequence(",\n    subtype(", pair, ")"));
        for (index, part) in needed() {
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
    let named = if let Functor::Declared(decl) = fact.functor { Functor::Identity(decl) } else { fact.functor };
    writer.application(named, &fact.args);
    writer.sequence(", ", [fact.value], ")");
    true
}

/// The clause of a type with values that no constructor builds, or a remark on one with none at all.
fn write_unlisted_values(terms: &mut Terms<'_>, decl: DeclId, out: &mut String) {
    let around = match terms.env[decl].data() {
        Some(data) if !data.open && data.ctors.is_empty() => ("% ", " has no constructors.\n"),
        Some(data) if !data.open => return,
        _ => ("inhabited(", ", _).\n"),
    };
    let ty = terms.general(Functor::Declared(decl), Origin::Local);
    write_alone(terms, ty, around, out);
}

fn write_alone(terms: &Terms<'_>, ty: Term, (before, after): (&str, &str), out: &mut String) {
    let mut atoms = OwnNames(terms.env);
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
            // No declaration's atom has just one `$` before these.
            Functor::Union(_) => out.push_str("'$union'"),
            Functor::Intersection(_) => out.push_str("'$intersection'"),
            Functor::Application => out.push_str("'$apply'"),
            Functor::Hole | Functor::Sieve(_) | Functor::Object | Functor::Goals(_) => out.push_str("'$lacking'"),
            Functor::Literal(number) => {
                let value = value_text(self.0, &Core::Built(Head::of_literal(self.0, number)), &[]);
                out.push_str(&format!("'$literal'({value})"));
            }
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
