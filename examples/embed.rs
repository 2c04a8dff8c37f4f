//! Checks a match on a GADT through typed values, and prints a value that escapes it.
//!
//! ```ocaml
//! type _ tag = Int : int tag | Bool : bool tag
//!
//! let show : type a. a tag * a -> string = function
//!   | Int, _ -> "a number"
//!   | Bool, true -> "yes"
//! ```

use inhabit::{CallerSpan, Checker, Constructor, Declaration, Location, Match, Pattern, Problem, Request, Type};

fn main() -> Result<(), Problem> {
    let int = Constructor::new("Int", []).returning([Type::named("int", [])]);
    let bool = Constructor::new("Bool", []).returning([Type::named("bool", [])]);
    let tag = Declaration::data("tag", [int, bool]).with_params(["a"]);

    let scrutinee = Type::tuple([Type::named("tag", [Type::var("a")]), Type::var("a")]);
    let arms = [
        Pattern::tuple([Pattern::constructor("Int", []), Pattern::ANY]),
        Pattern::tuple([Pattern::constructor("Bool", []), Pattern::constructor("true", [])]),
    ];
    let show = Match::new(scrutinee, arms).with_id("show").at(CallerSpan::new(3, 42));

    let response = Checker::new().check(&Request::new([tag]).with_match(show))?;
    for report in response.matches() {
        let line = report.location().and_then(Location::caller_span).map_or(0, |span| span.line);
        for witness in report.missing_cases().iter().filter_map(|case| case.witness.as_ref()) {
            println!("line {line}: `{}` has no arm for {}", report.id(), in_own_syntax(&witness.pattern()?));
        }
    }
    Ok(())
}

/// A witness is a pattern, so a compiler can print it as its own language would.
fn in_own_syntax(pattern: &Pattern) -> String {
    let list = |parts: &[Pattern]| parts.iter().map(in_own_syntax).collect::<Vec<_>>().join(", ");
    match pattern {
        Pattern::Tuple { items, .. } => format!("({})", list(items)),
        Pattern::Constructor { name, args, ty: Some(ty), .. } if args.is_empty() => format!("{ty}.{name}"),
        Pattern::Constructor { name, args, ty: Some(ty), .. } => format!("{ty}.{name}({})", list(args)),
        Pattern::Integer { value, .. } => value.to_string(),
        _ => "_".into(),
    }
}
