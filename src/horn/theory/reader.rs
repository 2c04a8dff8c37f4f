//! Reads the text of a question: `[Name-[c(Number,Head,Body,Constraints,Cells),...],...],Goals,Constraints,Coupling`.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::forest::{Forest, Tree, TreeId};
use super::rules::{HornRule, Theory};
use crate::stack;

/// What stands in [`Phrase::name`] for a list, and for an equation.
const LIST: &str = "[";
const EQUATION: &str = "=";

/// A Prolog term as it is written. Its parts are indices of other phrases.
struct Phrase<'t> {
    name: &'t str,
    parts: Vec<usize>,
}

impl Phrase<'_> {
    fn is_variable(&self) -> bool {
        self.name.starts_with(|initial: char| initial.is_ascii_uppercase() || initial == '_')
    }
}

struct PhraseReader<'t> {
    rest: &'t str,
    phrases: Vec<Phrase<'t>>,
}

impl<'t> PhraseReader<'t> {
    fn takes(&mut self, sign: char) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn phrase(&mut self) -> Option<usize> {
        let length = self.rest.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_').count();
        let name;
        (name, self.rest) = self.rest.split_at(length);
        let phrase = if name.is_empty() {
            self.takes('[').then_some(())?;
            Phrase { name: LIST, parts: self.sequence(']')? }
        } else if self.takes('(') {
            Phrase { name, parts: self.sequence(')')? }
        } else if self.takes('-') {
            Phrase { name, parts: vec![self.phrase()?] }
        } else {
            Phrase { name, parts: Vec::new() }
        };
        let left = self.keep(phrase);
        if !self.takes('=') {
            return Some(left);
        }
        let parts = vec![left, self.phrase()?];
        Some(self.keep(Phrase { name: EQUATION, parts }))
    }

    fn keep(&mut self, phrase: Phrase<'t>) -> usize {
        self.phrases.push(phrase);
        self.phrases.len() - 1
    }

    fn sequence(&mut self, close: char) -> Option<Vec<usize>> {
        let mut parts = Vec::new();
        while !self.takes(close) {
            (parts.is_empty() || self.takes(',')).then_some(())?;
            parts.push(stack::grow(|| self.phrase())?);
        }
        Some(parts)
    }
}

/// Turns the phrases of one clause, or of the goals, into trees.
struct Planter<'p, 't> {
    phrases: &'p [Phrase<'t>],
    forest: &'p mut Forest,
    /// The equations `Variable = Term` that have yet to be used.
    definitions: FxHashMap<&'t str, usize>,
    meanings: FxHashMap<&'t str, TreeId>,
    variables: usize,
    is_exact: bool,
}

impl<'p, 't> Planter<'p, 't> {
    fn new(phrases: &'p [Phrase<'t>], forest: &'p mut Forest, constraints: usize) -> Self {
        let (mut definitions, mut is_exact) = (FxHashMap::default(), true);
        for &constraint in &phrases[constraints].parts {
            is_exact &= match (phrases[constraint].name, &phrases[constraint].parts[..]) {
                (EQUATION, &[left, right]) if phrases[left].is_variable() => {
                    definitions.insert(phrases[left].name, right).is_none()
                }
                _ => false,
            };
        }
        Self { phrases, forest, definitions, meanings: FxHashMap::default(), variables: 0, is_exact }
    }

    fn trees(&mut self, list: usize) -> Vec<TreeId> {
        self.phrases[list].parts.iter().map(|&part| stack::grow(|| self.tree(part))).collect()
    }

    fn tree(&mut self, index: usize) -> TreeId {
        let phrase = &self.phrases[index];
        if !phrase.is_variable() {
            // The arguments of a very wide type are one list.
            let args = self.trees(index);
            self.is_exact &= phrase.name != LIST;
            let symbol = self.forest.add_symbol(phrase.name, args.len());
            return self.forest.add(Tree::App(symbol, args));
        }
        if let Some(&known) = self.meanings.get(phrase.name).filter(|_| phrase.name != "_") {
            return known;
        }
        let meaning = match self.definitions.remove(phrase.name) {
            Some(definition) => stack::grow(|| self.tree(definition)),
            None => {
                self.variables += 1;
                self.forest.add(Tree::Var(self.variables - 1))
            }
        };
        // A variable that has got a meaning meanwhile was met inside its own definition, and is left free there.
        self.is_exact &= self.meanings.insert(phrase.name, meaning).is_none() || phrase.name == "_";
        meaning
    }
}

impl Theory {
    /// Gives `None` for a text of another form.
    pub fn read(text: &str) -> Option<Self> {
        let closed = format!("{text})");
        let mut reader = PhraseReader { rest: &closed, phrases: Vec::new() };
        let [program, goals, constraints, _] = reader.sequence(')')?[..] else { return None };
        let (phrases, mut forest) = (reader.phrases, Forest::default());

        let mut planter = Planter::new(&phrases, &mut forest, constraints);
        let goals = planter.trees(goals);
        let (goal_variables, mut is_exact) = (planter.variables, planter.is_exact);

        let mut entries: FxHashMap<&str, Vec<HornRule>> = FxHashMap::default();
        for entry in phrases[program].parts.iter().map(|&entry| &phrases[entry]) {
            let rules = entries.entry(entry.name).or_default();
            for &clause in &phrases[*entry.parts.first()?].parts {
                let [number, head, body, constraints, _] = phrases[clause].parts[..] else { return None };
                let mut planter = Planter::new(&phrases, &mut forest, constraints);
                let (number, head, body) =
                    (phrases[number].name.parse().ok()?, planter.tree(head), planter.trees(body));
                is_exact &= planter.is_exact;
                rules.push(HornRule { number, head, body, variables: planter.variables });
                (*forest[forest.symbol(head)?].name == *entry.name).then_some(())?;
            }
        }

        let mut predicates = IndexMap::default();
        for symbol in forest.symbols() {
            if let Some(rules) = entries.get(&*forest[symbol].name) {
                let own = rules.iter().filter(|rule| forest.symbol(rule.head) == Some(symbol));
                predicates.insert(symbol, own.cloned().collect());
            }
        }
        Some(Self { forest, predicates, goals, goal_variables, is_exact })
    }
}
