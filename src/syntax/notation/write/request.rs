//! Writes a whole request.

use std::fmt::Display;

use rustc_hash::FxHashSet;

use super::pen::Pen;
use crate::syntax::{
    Arm, CallerSpan, Code, Declaration, Faults, Match, Path, Pattern, Request, Semantics, TextSyntax, quoted,
};

pub fn request_text(request: &Request) -> Result<String, Faults> {
    let mut pen = Pen::default();
    pen.options(request).paragraph();
    for declaration in &request.types {
        pen.declaration(declaration).put('\n');
    }
    for set in &request.complete {
        pen.put("complete ").ty(&set.ty).block(&set.patterns, Pen::pattern).put('\n');
    }
    pen.paragraph().joined(&request.matches, "\n", Pen::one_match);
    for goal in &request.goals {
        pen.put("goal ").label(goal.id.as_deref()).ty(&goal.ty).put(";\n");
    }
    pen.put_if(pen.text.is_empty(), "// This request asks nothing.\n");
    unwritable(request).or(pen.text)
}

impl Pen {
    fn paragraph(&mut self) -> &mut Self {
        self.put_if(!self.text.is_empty() && !self.text.ends_with("\n\n"), "\n")
    }

    fn options(&mut self, request: &Request) -> &mut Self {
        let limits = request.limits.unwrap_or_default();
        self.option("semantics", request.semantics.map(Semantics::name));
        self.option("syntax", request.syntax.map(TextSyntax::name));
        self.option("guards_retry", request.guards_retry).option("explain", request.explain);
        self.option("keep_going", request.keep_going).option("lints", request.lints);
        self.option("depth", limits.depth).option("steps", limits.steps).option("missing", limits.missing)
    }

    fn option(&mut self, name: &str, value: Option<impl Display>) -> &mut Self {
        if let Some(value) = value { self.put(name).put(" = ").put(value).put(";\n") } else { self }
    }

    fn leading_span(&mut self, span: Option<&CallerSpan>) -> &mut Self {
        if let Some(span) = span { self.span(span).put(' ') } else { self }
    }

    fn one_match(&mut self, Match { id, scrutinee, given, equations, arms, span }: &Match) -> &mut Self {
        self.leading_span(span.as_deref()).put("match ").label(id.as_deref()).ty(scrutinee);
        self.unless_empty([" where ", ""], equations, |pen, it| pen.ty(&it.left).put(" = ").ty(&it.right));
        self.put(" {").put_if(given.is_some() || !arms.is_empty(), "\n");
        if let Some(given) = given {
            self.put("  given ").pattern(given).put(";\n");
        }
        self.joined(arms, "", Self::arm).put("}\n")
    }

    fn arm(&mut self, Arm { pattern, guard, refutation, span }: &Arm) -> &mut Self {
        self.put("  ").leading_span(span.as_deref()).pattern(pattern);
        self.put_if(*guard, " if guard").put_if(*refutation, " => unreachable").put(",\n")
    }
}

/// The three mistakes that JSON can make and the notation cannot. Writing them would mend them unasked.
fn unwritable(request: &Request) -> Faults {
    let mut faults = Faults::default();
    for (index, declaration) in request.types.iter().enumerate() {
        let path = Path::Root.item("types", index);
        match declaration {
            Declaration::Class { params, variance: Some(each), .. } if each.len() != params.len() => {
                faults.add(Code::WrongArity, &path.key("variance"), || "each parameter needs one variance".into());
            }
            Declaration::Abstract { params, injective, .. } => {
                let params: FxHashSet<&String> = params.iter().collect();
                for (index, name) in injective.iter().enumerate().filter(|(_, name)| !params.contains(name)) {
                    let message = || format!("{} is no parameter", quoted(name));
                    faults.add(Code::UnknownVariable, &path.item("injective", index), message);
                }
            }
            _ => {}
        }
    }
    for (index, set) in request.complete.iter().enumerate() {
        for (member, pattern) in set.patterns.iter().enumerate() {
            check_rests(pattern, &Path::Root.item("complete", index).item("patterns", member), &mut faults);
        }
    }
    for (index, one) in request.matches.iter().enumerate() {
        let path = Path::Root.item("matches", index);
        one.given.iter().for_each(|given| check_rests(given, &path.key("given"), &mut faults));
        for (index, arm) in one.arms.iter().enumerate() {
            check_rests(&arm.pattern, &path.item("arms", index).key("pattern"), &mut faults);
        }
    }
    faults
}

fn check_rests(pattern: &Pattern, path: &Path<'_>, faults: &mut Faults) {
    if let Pattern::Array { items, rest: Some(rest), .. } = pattern
        && *rest > items.len()
    {
        faults
            .add(Code::InvalidValue, path, || format!("`rest` is {rest}, but there are only {} item(s)", items.len()));
    }
    pattern.parts().for_each(|(slot, part)| check_rests(part, &path.slot(slot), faults));
}
