//! An invariant in words.

use crate::horn::SymbolId;
use crate::invariant::{Argument, ClassModel, Inequality, Invariant, Norm, SizeBounds};
use crate::prolog::TracedType;

/// How many entries of one table, or inequalities of one type, are listed.
const MAX_ENTRIES: usize = 40;

const ORDINALS: [&str; 8] = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth"];

/// One part of an invariant.
pub struct Sentence {
    /// The type that it is about, unless that is the goal.
    pub subject: Option<String>,
    pub text: String,
}

/// `readable` knows what the question's names stand for.
pub fn paraphrase(argument: &Argument, goal: &str, readable: &dyn Fn(&TracedType) -> String) -> Vec<Sentence> {
    let narrator = Narrator { argument, readable };
    let mut sentences = match &argument.invariant {
        Invariant::Classes(model) => narrator.classes(model),
        Invariant::Sizes(bounds) => narrator.sizes(bounds),
    };
    sentences.push(general(format!("every constructor keeps this, and {goal} breaks it")));
    sentences
}

fn general(text: String) -> Sentence {
    Sentence { subject: None, text }
}

fn ordinal(position: usize) -> String {
    ORDINALS.get(position).map_or_else(|| format!("no. {}", position + 1), |&word| word.into())
}

/// `a, b and c`, for the `last` joint "and".
fn listed(items: impl IntoIterator<Item = String>, last: &str) -> String {
    let mut items: Vec<String> = items.into_iter().take(MAX_ENTRIES + 1).collect();
    if let Some(more) = items.get_mut(MAX_ENTRIES) {
        *more = "others".into();
    }
    match items.split_last() {
        Some((end, start)) if !start.is_empty() => format!("{} {last} {end}", start.join(", ")),
        _ => items.concat(),
    }
}

struct Narrator<'n> {
    argument: &'n Argument,
    readable: &'n dyn Fn(&TracedType) -> String,
}

impl Narrator<'_> {
    fn arity(&self, symbol: SymbolId) -> usize {
        self.argument.symbols[symbol.0].arity
    }

    /// The type of `symbol`, with a variable for each argument.
    fn name(&self, symbol: SymbolId) -> String {
        let args = (0..self.arity(symbol)).map(TracedType::Var).collect();
        let number = self.argument.symbols[symbol.0].number();
        number.map_or_else(|| "_".into(), |number| (self.readable)(&TracedType::App(number, args)))
    }

    fn about(&self, symbol: SymbolId, text: impl FnOnce(&str) -> String) -> Sentence {
        let name = self.name(symbol);
        Sentence { text: text(&name), subject: Some(name) }
    }

    fn classes(&self, model: &ClassModel) -> Vec<Sentence> {
        let opening =
            format!("sort all types into classes 0 to {}; one that is not listed here is in 0", model.classes - 1);
        let mut sentences = Vec::from_iter((model.classes > 1).then(|| general(opening)));
        let key = |symbol: SymbolId, entry: usize| {
            let digit = |place: usize| (entry / model.classes.pow(place as u32) % model.classes).to_string();
            let digits: Vec<String> = (0..self.arity(symbol)).rev().map(digit).collect();
            if digits.len() == 1 { digits.concat() } else { format!("({})", digits.join(", ")) }
        };
        for (&functor, table) in &model.functors {
            let entries =
                table.iter().enumerate().map(|(entry, class)| format!("{} gives {class}", key(functor, entry)));
            sentences.push(self.about(functor, |name| match table.iter().all(|&class| class == table[0]) {
                true => format!("{name} is in class {}", table[0]),
                false => format!("the class of {name} follows from those of its arguments: {}", listed(entries, "and")),
            }));
        }
        for (&predicate, table) in &model.predicates {
            let allowed = (0..table.len()).filter(|&entry| table[entry]).map(|entry| key(predicate, entry));
            let subject = if self.arity(predicate) == 1 { "index is in class" } else { "indices are in classes" };
            sentences.push(self.about(predicate, |name| match table.contains(&true) {
                true => format!("{name} has a value only if its {subject} {}", listed(allowed, "or")),
                false => format!("{name} has no value"),
            }));
        }
        sentences
    }

    fn sizes(&self, bounds: &SizeBounds) -> Vec<Sentence> {
        let (count, claims) = (bounds.norms.len(), || bounds.predicates.values().flatten().flatten());
        let is_used =
            |norm: &usize| claims().any(|claim| claim.factors.iter().skip(*norm).step_by(count).any(|&it| it != 0));
        let used: Vec<usize> = (0..count).filter(is_used).collect();
        let scale = SizeNames { count, used };
        let mut sentences: Vec<Sentence> =
            scale.used.iter().map(|&norm| self.norm(&scale.name(norm), &bounds.norms[norm])).collect();
        for (&predicate, cases) in &bounds.predicates {
            let cases: Vec<String> = cases.iter().take(MAX_ENTRIES).map(|case| scale.conjunction(case)).collect();
            sentences.push(self.about(predicate, |name| match cases.len() {
                0 => format!("{name} has no value"),
                1 => format!("in every value of {name}, {}", cases[0]),
                _ => format!("in every value of {name}, either {}", cases.join("; or ")),
            }));
        }
        sentences
    }

    fn norm(&self, size: &str, norm: &Norm) -> Sentence {
        let counted = listed(norm.counted.iter().map(|&functor| self.name(functor)), "and");
        let skipped = self.argument.functors.iter().filter_map(|&functor| {
            let positions = (0..self.arity(functor)).filter(|&at| !norm.entered.contains(&(functor, at)));
            let positions = listed(positions.map(ordinal), "and");
            (!positions.is_empty()).then(|| format!("the {positions} argument of {}", self.name(functor)))
        });
        let skipped = listed(skipped, "and");
        let exception = if skipped.is_empty() { skipped } else { format!(", leaving out {skipped}") };
        general(format!("the {size} of a type counts each {counted} in it{exception}"))
    }
}

/// Words for the norms that an invariant uses, out of `count`.
struct SizeNames {
    count: usize,
    used: Vec<usize>,
}

impl SizeNames {
    fn name(&self, norm: usize) -> String {
        let position = self.used.iter().position(|&used| used == norm).filter(|_| self.used.len() > 1);
        position.map_or_else(|| "size".into(), |position| format!("size{}", position + 1))
    }

    fn conjunction(&self, case: &[Inequality]) -> String {
        let opposite = |claim: &Inequality| {
            let factors = claim.factors.iter().map(|factor| -factor).collect();
            let opposite = Inequality { constant: -claim.constant, factors };
            case.iter().position(|other| *other == opposite)
        };
        // An equation is two inequalities, and is told once.
        let told = case.iter().enumerate().filter(|(index, claim)| opposite(claim).is_none_or(|other| other > *index));
        let text = listed(told.map(|(_, claim)| self.relation(claim, opposite(claim).is_some())), "and");
        if text.is_empty() { "anything holds".into() } else { text }
    }

    fn relation(&self, claim: &Inequality, is_equation: bool) -> String {
        let unknowns =
            |sign: i64| Vec::from_iter((0..claim.factors.len()).filter(|&at| claim.factors[at].signum() == sign));
        let (greater, lesser) = (unknowns(1), unknowns(-1));
        if let ([greater], [lesser], [_]) = (&greater[..], &lesser[..], &self.used[..])
            && (claim.factors[*greater], claim.factors[*lesser]) == (1, -1)
            && let Some(verb) = match (is_equation, claim.constant) {
                (true, 0) => Some("has the same size as"),
                (false, 0) => Some("is never smaller than"),
                (false, -1) => Some("is always larger than"),
                _ => None,
            }
        {
            return format!("the {} index {verb} the {}", ordinal(greater / self.count), ordinal(lesser / self.count));
        }
        let side = |unknowns: &[usize], constant: i64| {
            let term = |&at: &usize| {
                let times =
                    if claim.factors[at].abs() > 1 { format!("{} * ", claim.factors[at].abs()) } else { String::new() };
                format!("{times}{}({} index)", self.name(at % self.count), ordinal(at / self.count))
            };
            let constant = (constant > 0 || unknowns.is_empty()).then(|| constant.max(0).to_string());
            unknowns.iter().map(term).chain(constant).collect::<Vec<_>>().join(" + ")
        };
        let (larger, smaller) = (side(&greater, claim.constant), side(&lesser, -claim.constant));
        match (is_equation, greater.is_empty()) {
            (true, false) => format!("{larger} = {smaller}"),
            (true, true) => format!("{smaller} = {larger}"),
            (false, false) => format!("{larger} >= {smaller}"),
            (false, true) if claim.constant == 0 => format!("{smaller} = 0"),
            (false, true) => format!("{smaller} <= {larger}"),
        }
    }
}
