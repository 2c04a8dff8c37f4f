//! Reads the items of a request: options, declarations, complete sets, and matches or goals.

use winnow::Parser;

use super::declarations::{KINDS, MODIFIERS, declaration};
use super::literals::{caller_span, count, label};
use super::parts::{add, list, only, part, series};
use super::patterns::pattern;
use super::scanner::{Scanned, Scanner, Stream, Stumble, fault_between, offset};
use super::tokens::{blanks, expect, expect_symbol, next_word, takes, takes_word, unexpected, word};
use super::types::ty;
use crate::syntax::notation::SourceMap;
use crate::syntax::{
    Arm, Bounds, Code, CompleteSet, Fault, Goal, Match, Request, Semantics, Subject, Text, TextSyntax, TypeEquation,
    suggestion,
};

const OPTIONS: [&str; 9] =
    ["semantics", "syntax", "guards_retry", "explain", "keep_going", "lints", "depth", "steps", "missing"];

/// The first words of items with which an OCaml file may start too.
const SHARED_WITH_OCAML: [&str; 4] = ["type", "class", "match", "open"];

fn first_words() -> impl Iterator<Item = &'static str> {
    ["match", "goal", "complete"].into_iter().chain(KINDS).chain(MODIFIERS).chain(OPTIONS)
}

pub fn read(text: &Text<'_>, subject: Subject, bounds: Bounds<'_>) -> Result<(Request, SourceMap), Fault> {
    // A blank file is what a failed command leaves, and must not pass for a request whose matches are all right.
    if text.content.trim().is_empty() {
        return Err(Fault::new(Code::Syntax, text.span_at(0), "this is no request"));
    }
    let (mut input, mut request) = (Scanner::start(text, bounds), Request::default());
    let outcome = part(&mut input, |input| {
        blanks(input)?;
        while !input.is_empty() {
            item(input, &mut request, subject)?;
        }
        Ok(())
    });
    match (outcome, input.state.parts.pop()) {
        (Ok(()), Some(source_map)) => Ok((request, source_map)),
        (Err(Stumble::Fault(fault)), _) => Err(*fault),
        _ => Err(Fault::new(Code::Syntax, text.span_at(offset(&input)), "this is not the notation")),
    }
}

/// Whether a goal comes before any match or fault.
pub fn has_goals(text: &Text<'_>, bounds: Bounds<'_>) -> bool {
    let (mut input, mut request) = (Scanner::start(text, bounds), Request::default());
    let mut is_sound = text.content.contains("goal") && blanks(&mut input).is_ok();
    while is_sound && !["match", "goal"].contains(&next_word(&mut input)) {
        is_sound = item(&mut input, &mut request, Subject::Goals).is_ok();
    }
    is_sound && next_word(&mut input) == "goal"
}

/// Whether `text` starts as the notation does, and as no OCaml program or JSON can.
pub fn is_notation(text: &Text<'_>, bounds: Bounds<'_>) -> bool {
    let starts_item = |input: &mut Stream<'_>| {
        let word = next_word(input);
        input.starts_with('@') || first_words().any(|first| first == word)
    };
    let mut input = Scanner::start(text, bounds);
    if blanks(&mut input).is_err() || !starts_item(&mut input) {
        return false;
    }
    let has_comment = text.content.trim_start().starts_with('/');
    if has_comment || !SHARED_WITH_OCAML.contains(&next_word(&mut input)) {
        return true;
    }
    // In OCaml, `type t = int;` needs a second `;`, and `match f { x }` needs a `with`.
    item(&mut input, &mut Request::default(), Subject::Declarations).is_ok()
        && (input.is_empty() || starts_item(&mut input))
}

fn item(input: &mut Stream<'_>, request: &mut Request, subject: Subject) -> Scanned<()> {
    let (start, first) = (offset(input), if input.starts_with('@') { "match" } else { next_word(input) });
    let misplaced = |input: &Stream<'_>, message| fault_between(input, start, start, Code::UnknownField, message);
    match first {
        "match" if subject == Subject::Goals => {
            Err(misplaced(input, "a request has matches or goals, and matches go to /check"))
        }
        "goal" if subject == Subject::Matches => {
            Err(misplaced(input, "a request has matches or goals, and goals go to /inhabited"))
        }
        "match" => part(input, one_match).map(|one| add(input, "matches", &mut request.matches, one)),
        "goal" => part(input, goal).map(|goal| add(input, "goals", &mut request.goals, goal)),
        "complete" => part(input, complete_set).map(|set| add(input, "complete", &mut request.complete, set)),
        _ if OPTIONS.contains(&first) => option(input, request),
        _ if KINDS.contains(&first) || MODIFIERS.contains(&first) => {
            part(input, declaration).map(|declared| add(input, "types", &mut request.types, declared))
        }
        _ => {
            let hint = match first {
                "" => String::new(),
                "sealed" => "; a class is sealed by its `permits`, as in `abstract class A permits B, C;`".into(),
                "interface" | "trait" => "; write `abstract class`".into(),
                "record" | "object" => "; write `final class`, or `struct` if it has no parent".into(),
                "switch" | "when" => "; write `match`, and the type of what is matched".into(),
                _ => suggestion(first, first_words()),
            };
            Err(unexpected(input, "an option, a declaration, a match or a goal", &hint))
        }
    }
}

fn option(input: &mut Stream<'_>, request: &mut Request) -> Scanned<()> {
    let (start, name) = (offset(input), word(input)?);
    expect_symbol(input, "=")?;
    let flag = |input: &mut Stream<'_>| expect(input, "true or false", word.verify_map(|word| word.parse().ok()));
    let was_set = match name {
        "semantics" => {
            let semantics = expect(input, "cyclic, finite or lazy", word.verify_map(Semantics::named))?;
            request.semantics.replace(semantics).is_some()
        }
        "syntax" => {
            request.syntax.replace(expect(input, "ml or notation", word.verify_map(TextSyntax::named))?).is_some()
        }
        "guards_retry" => request.guards_retry.replace(flag(input)?).is_some(),
        "explain" => request.explain.replace(flag(input)?).is_some(),
        "keep_going" => request.keep_going.replace(flag(input)?).is_some(),
        "lints" => request.lints.replace(flag(input)?).is_some(),
        "depth" => request.limits.get_or_insert_default().depth.replace(count(input)?).is_some(),
        "steps" => request.limits.get_or_insert_default().steps.replace(count(input)?).is_some(),
        _ => request.limits.get_or_insert_default().missing.replace(count(input)?).is_some(),
    };
    if was_set {
        let message = format!("option `{name}` is given twice");
        return Err(fault_between(input, start, start + name.len(), Code::DuplicateField, message));
    }
    expect_symbol(input, ";")
}

fn one_match(input: &mut Stream<'_>) -> Scanned<Match> {
    let span = caller_span(input)?;
    if !takes_word(input, "match")? {
        return Err(unexpected(input, "`match`", ""));
    }
    let (id, scrutinee) = (label(input)?, only(input, "scrutinee", ty)?);
    let equations = if takes_word(input, "where")? { series(input, "equations", ",", equation)? } else { Vec::new() };
    expect_symbol(input, "{")?;
    let mut given = None;
    if takes_word(input, "given")? {
        given = Some(Box::new(only(input, "given", pattern)?));
        expect_symbol(input, ";")?;
    }
    let arms = list(input, "arms", "}", |input| part(input, arm))?;
    Ok(Match { id, scrutinee, given, equations, arms, span })
}

fn equation(input: &mut Stream<'_>) -> Scanned<TypeEquation> {
    part(input, |input| {
        let left = only(input, "left", ty)?;
        expect_symbol(input, "=")?;
        Ok(TypeEquation { left, right: only(input, "right", ty)? })
    })
}

fn arm(input: &mut Stream<'_>) -> Scanned<Arm> {
    let (span, pattern) = (caller_span(input)?, only(input, "pattern", pattern)?);
    let guard = takes_word(input, "if")?;
    if guard && !takes_word(input, "guard")? {
        return Err(unexpected(input, "the word `guard`", "; it stands for any condition, and a `view` states one"));
    }
    let refutation = takes(input, "=>")?;
    if refutation && !takes_word(input, "unreachable")? {
        return Err(unexpected(input, "the word `unreachable`", "; an arm has no body, and a comma ends it"));
    }
    Ok(Arm { pattern, guard, refutation, span })
}

fn goal(input: &mut Stream<'_>) -> Scanned<Goal> {
    word(input)?;
    let goal = Goal { id: label(input)?, ty: only(input, "type", ty)? };
    expect_symbol(input, ";").map(|()| goal)
}

fn complete_set(input: &mut Stream<'_>) -> Scanned<CompleteSet> {
    word(input)?;
    let ty = only(input, "type", ty)?;
    expect_symbol(input, "{")?;
    Ok(CompleteSet { ty, patterns: list(input, "patterns", "}", pattern)? })
}
