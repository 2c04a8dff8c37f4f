//! Compiles a question to clauses that Scryer runs as its own. `native.pl` describes their form.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::engine::MAX_QUESTION;
use super::order::GoalOrder;
use crate::horn::{HornRule, SymbolId, Theory, Tree, TreeId};
use crate::stack;

/// Scryer compiles a clause with more nodes slowly, if at all.
const LARGEST_CLAUSE: usize = 2_000;

/// Scryer takes time quadratic in the variables of a query.
const MOST_NAMES: usize = 2_000;

/// A compiled predicate has four more, and Scryer allows 255.
const MOST_ARGUMENTS: usize = 200;

/// A clause pays one unit of the solver's count for this many nodes, and takes one unit of room.
const NODES_PER_UNIT: usize = 64;

/// The room that a goal takes. One that only takes its arguments apart is cheap, since it soon ends by itself.
const ROOM_OF_DESCENT: usize = 1;
const ROOM_OF_CHOICE: usize = 4;

/// How every question of this kind starts.
const OPENING: &str = "native(";

/// About how many bytes of compiled code stay in an engine for each byte of the question.
const CODE_PER_BYTE: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Manner {
    /// Prolog's own search, with the goals in the order that [`GoalOrder::by_flow`] gives.
    DepthFirst,
    /// The same in the order of the fields.
    AsWritten,
    /// All small proofs before any large one.
    BySize,
}

pub struct NativeProgram {
    /// A `native/6` of `native.pl`.
    pub question: String,
    pub clauses: usize,
}

/// Whether a type may be part of itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unification {
    Finite,
    Cyclic,
}

impl NativeProgram {
    /// Gives `None` if the clauses are too large, or `manner` would only repeat another.
    pub fn new(theory: &Theory, manner: Manner, unification: Unification, depth: u64) -> Option<Self> {
        let (mut clauses, question) = (Vec::new(), ClauseWriter::new(theory, &theory.goals));
        let is_narrow = theory.predicates.keys().all(|&symbol| theory.forest[symbol].arity <= MOST_ARGUMENTS);
        (is_narrow && question.names.len() + theory.goals.len() <= MOST_NAMES).then_some(())?;
        let (search, order) = match manner {
            Manner::DepthFirst => ("depth_first", GoalOrder::by_flow(theory)),
            Manner::AsWritten => {
                ("depth_first", Some(GoalOrder::as_written(theory)).filter(|it| *it != GoalOrder::by_flow(theory))?)
            }
            Manner::BySize => ("by_size", GoalOrder::by_flow(theory)),
        };
        let order = &order;
        for rule in theory.predicates.values().flatten() {
            clauses.push(ClauseWriter::new(theory, rule.body.iter().chain([&rule.head])).rule(
                rule,
                order,
                unification,
            )?);
        }
        let mut goals = theory.predicates.values().flatten().flat_map(|rule| &rule.body).chain(&theory.goals);
        let calls_variable = goals.any(|&goal| theory.forest.symbol(goal).is_none());
        let asked: FxHashSet<_> = theory.goals.iter().filter_map(|&goal| theory.forest.symbol(goal)).collect();
        let dispatched = theory.predicates.keys().filter(|symbol| calls_variable || asked.contains(symbol));
        clauses.extend(dispatched.map(|&symbol| dispatch(theory, symbol)));
        clauses.push("(dispatch(_,any,_,R,R):-true)".into());
        let question = format!("{OPENING}{search},{depth},[{}],{})", clauses.join(","), question.goals(order));
        (question.len() <= MAX_QUESTION).then_some(Self { question, clauses: clauses.len() })
    }
}

/// The bytes that an engine never frees once it has answered `question`.
pub fn lasting_bytes(question: &str) -> usize {
    question.len() * if question.starts_with(OPENING) { CODE_PER_BYTE } else { 1 }
}

fn dispatch(theory: &Theory, symbol: SymbolId) -> String {
    let args: String = (0..theory.forest[symbol].arity).map(|position| format!("V{position},")).collect();
    let ty = args.strip_suffix(',').map_or(String::new(), |args| format!("({args})"));
    let call =
        if theory.predicates[&symbol].is_empty() { "fail".into() } else { format!("p{}({args}P,D,R,S)", symbol.0) };
    format!("(dispatch(f{}{ty},P,D,R,S):-!,{call})", symbol.0)
}

/// Writes one clause, or the goals. A term that is used twice is built once, and named.
struct ClauseWriter<'t> {
    theory: &'t Theory,
    nodes: Vec<TreeId>,
    /// The number in the name of each variable and of each shared term.
    names: FxHashMap<TreeId, usize>,
    next_name: usize,
}

impl<'t> ClauseWriter<'t> {
    fn new<'a>(theory: &'t Theory, atoms: impl IntoIterator<Item = &'a TreeId>) -> Self {
        let forest = &theory.forest;
        let is_variable = |id: &TreeId| forest.symbol(*id).is_none();
        let parts = |atom: &'a TreeId| if is_variable(atom) { vec![*atom] } else { forest.args(*atom).to_vec() };
        let roots: Vec<TreeId> = atoms.into_iter().flat_map(parts).collect();
        let nodes = forest.below(roots.iter().copied());
        let (mut used, mut names) = (FxHashSet::default(), FxHashMap::default());
        for id in roots.iter().chain(nodes.iter().flat_map(|&id| forest.args(id))) {
            let is_flat = forest.args(*id).len() < 4 && forest.args(*id).iter().all(|&arg| forest.args(arg).is_empty());
            if is_variable(id) || (!used.insert(*id) && !is_flat) {
                let next = names.len();
                names.entry(*id).or_insert(next);
            }
        }
        Self { theory, nodes, next_name: names.len(), names }
    }

    fn goals(&self, order: &GoalOrder) -> String {
        let goal = |&position: &usize| format!("{}-P{position}", self.term(self.theory.goals[position]));
        let goals: Vec<String> = order.of_question().iter().map(goal).collect();
        let proofs: Vec<String> = (0..goals.len()).map(|position| format!("P{position}")).collect();
        format!("[{}],[{}],[{}]", goals.join(","), proofs.join(","), self.equations().join(","))
    }

    fn rule(mut self, rule: &HornRule, order: &GoalOrder, unification: Unification) -> Option<String> {
        let forest = &self.theory.forest;
        let size = rule.body.len() + self.nodes.iter().map(|&id| 1 + forest.args(id).len()).sum::<usize>();
        let weight = (size <= LARGEST_CLAUSE).then_some(size / NODES_PER_UNIT)?;

        let (mut head, mut pairs) = (format!("p{}(", forest.symbol(rule.head)?.0), Vec::new());
        let mut met = FxHashSet::default();
        for &arg in forest.args(rule.head) {
            if weight > 0 {
                self.compare_later(arg, &mut pairs, &mut head);
            } else {
                self.linear(arg, &mut met, &mut pairs, &mut head);
            }
            head.push(',');
        }

        let mut body = Vec::from_iter((weight > 0).then(|| format!("weighs({weight})")));
        body.extend(self.equations());
        let compared = pairs.iter().map(|(left, right)| format!("{left},{right}")).collect::<Vec<_>>().join(",");
        let room = |&goal: &TreeId| if order.descends(self.theory, goal) { ROOM_OF_DESCENT } else { ROOM_OF_CHOICE };
        let price = weight + rule.body.iter().map(room).sum::<usize>();
        body.push(format!("enter([{compared}],{price},D,E,R,R0)"));
        let equal = if unification == Unification::Finite { "equal_finite" } else { "equal_cyclic" };
        body.extend(pairs.iter().map(|(left, right)| format!("{equal}({left},{right})")));

        let (mut proofs, mut calls) = (vec!["any".to_owned(); rule.body.len()], 0);
        for &position in order.of_rule(rule) {
            if let Some(callee) = self.callee(rule.body[position]) {
                proofs[position] = format!("P{position}");
                body.push(format!("{callee}P{position},E,R{calls},R{})", calls + 1));
                calls += 1;
            }
        }
        if rule.body.iter().any(|&goal| self.theory.rules_of(goal).is_some_and(<[_]>::is_empty)) {
            body = vec!["fail".into()];
        }
        Some(format!("({head}{}-[{}],D,R,R{calls}):-{})", rule.number, proofs.join(","), body.join(",")))
    }

    /// The start of the call for `goal`, unless it needs no clause.
    fn callee(&self, goal: TreeId) -> Option<String> {
        let Tree::App(symbol, args) = &self.theory.forest[goal] else {
            return Some(format!("any_type({},", self.term(goal)));
        };
        let args: String = args.iter().map(|&arg| self.term(arg) + ",").collect();
        self.theory.predicates.contains_key(symbol).then(|| format!("p{}({args}", symbol.0))
    }

    /// Writes part of a head so that no name stands in it twice, and adds what must then be equal to `pairs`.
    fn linear(&mut self, id: TreeId, met: &mut FxHashSet<TreeId>, pairs: &mut Vec<(String, String)>, out: &mut String) {
        match &self.theory.forest[id] {
            Tree::Var(_) if met.insert(id) => self.write(id, out),
            Tree::App(symbol, args) if !self.names.contains_key(&id) => {
                application(*symbol, args, out, |arg, out| self.linear(arg, met, pairs, out));
            }
            _ => self.compare_later(id, pairs, out),
        }
    }

    fn compare_later(&mut self, id: TreeId, pairs: &mut Vec<(String, String)>, out: &mut String) {
        let fresh = format!("V{}", self.next_name);
        self.next_name += 1;
        out.push_str(&fresh);
        pairs.push((fresh, self.term(id)));
    }

    /// What each shared term's name stands for, parts first.
    fn equations(&self) -> Vec<String> {
        let equation = |id: &TreeId| {
            let Tree::App(symbol, args) = &self.theory.forest[*id] else { return None };
            let mut out = format!("V{}=", self.names.get(id)?);
            application(*symbol, args, &mut out, |arg, out| self.write(arg, out));
            Some(out)
        };
        self.nodes.iter().filter_map(equation).collect()
    }

    fn term(&self, id: TreeId) -> String {
        let mut out = String::new();
        self.write(id, &mut out);
        out
    }

    fn write(&self, id: TreeId, out: &mut String) {
        if let Some(name) = self.names.get(&id) {
            let _ = write!(out, "V{name}");
        } else if let Tree::App(symbol, args) = &self.theory.forest[id] {
            application(*symbol, args, out, |arg, out| self.write(arg, out));
        }
    }
}

fn application(symbol: SymbolId, args: &[TreeId], out: &mut String, mut write: impl FnMut(TreeId, &mut String)) {
    let _ = write!(out, "f{}", symbol.0);
    for (position, &arg) in args.iter().enumerate() {
        out.push(if position == 0 { '(' } else { ',' });
        stack::grow(|| write(arg, out));
    }
    out.push_str(if args.is_empty() { "" } else { ")" });
}
