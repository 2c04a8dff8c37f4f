//! Makes nodes of patterns.
//!
//! A `not` is pushed down to the tests by De Morgan's laws, which keep the order of evaluation, and so what is forced.
//! Conjunctions and choices stay trees.

use smallvec::SmallVec;

use super::compiler::{Compiler, Context, Demand, Duty, Occurrence, Test};
use super::formula::Polarity;
use super::node::{Case, Node, NodeId, NodeKind, PlaceId};
use super::told::Telling;
use crate::coverage::cost;
use crate::inhabitation::Limit;
use crate::typing::{Head, Pat, Runs};

/// One of some patterns that are tried in order.
#[derive(Clone, Copy)]
struct Turn<'p> {
    pattern: &'p Pat,
    place: PlaceId,
    alternative: Option<u32>,
}

impl<'p> Compiler<'_, 'p, '_> {
    /// Opens all that is no test, down to the tests at this place.
    pub fn unfold(
        &mut self,
        Occurrence { pattern, node, context }: Occurrence<'p>,
        place: PlaceId,
        tests: &mut Vec<Test<'p>>,
    ) {
        let mut ask = |asked| tests.push(Test { node, asked, context, signatures: SmallVec::new() });
        match pattern {
            Pat::Test(head, parts) => {
                if let Head::String(_, text) | Head::Prefix(_, text) = head {
                    self.budget.charge(text.len() / cost::STRING_BYTES_PER_TICK);
                }
                ask(Demand::Head(head, parts));
            }
            Pat::Whole(decl) => ask(Demand::Whole(*decl)),
            Pat::Facet(facet) => ask(Demand::Facet(*facet)),
            Pat::Any => {
                let kind = if context.is_negated { NodeKind::Or } else { NodeKind::Peek };
                self.matrix.fill(node, Node::unconditional(kind, place), std::iter::empty());
            }
            Pat::Not(inner) => self.unfold(context.negated().at(inner, node), place, tests),
            Pat::Noted(number, inner) => {
                self.noted.push((*number, node));
                self.unfold(context.at(inner, node), place, tests);
            }
            Pat::Force(inner) if self.is_exacting(context) => {
                let first = self.matrix.fill(node, Node::wildcard(place), [None; 2].into_iter());
                tests.push(Test { node: first, asked: Demand::Defined, context, signatures: SmallVec::new() });
                self.unfold(context.at(inner, first + 1), place, tests);
            }
            Pat::Force(inner) => {
                let child = self.matrix.fill(node, Node::unconditional(NodeKind::Test, place), [None].into_iter());
                self.unfold(context.at(inner, child), place, tests);
            }
            Pat::Field(field, inner) => {
                let below = self.place_of_field(place, *field, context);
                let child = self.matrix.fill(node, Node::wildcard(place), [None].into_iter());
                self.put_off(below, context.at(inner, child));
            }
            Pat::View(view, inner) => {
                let below = self.place_of_view(place, view, context);
                let mut child = self.matrix.fill(node, Node::wildcard(place), [None].into_iter());
                // A strict language evaluates the view whatever its pattern is. A member of a set is not matched without that.
                if self.terms.env.is_strict() && context.purpose == Duty::Promising {
                    let first =
                        self.matrix.fill(child, Node::unconditional(NodeKind::Or, below), [None; 2].into_iter());
                    self.waiting[(below - self.built) as usize].unevaluated.push(first);
                    child = first + 1;
                } else if self.terms.env.is_strict() {
                    child = self.matrix.fill(child, Node::unconditional(NodeKind::Test, below), [None].into_iter());
                }
                self.put_off(below, context.at(inner, child));
            }
            Pat::And(parts) => {
                let operands = parts.iter().map(|pattern| Turn { pattern, place, alternative: None });
                self.sequence(node, place, operands, context, context.is_negated, tests);
            }
            Pat::Or(alternatives) => {
                let operands = alternatives.iter().map(|(alternative, pattern)| Turn {
                    pattern,
                    place,
                    alternative: *alternative,
                });
                self.sequence(node, place, operands, context, !context.is_negated, tests);
            }
        }
    }

    /// Whether a node in `context` must not match a value on which its pattern diverges. For an arm that does not matter,
    /// since each is evaluated on what the search finds.
    fn is_exacting(&self, context: Context<'_>) -> bool {
        context.purpose == Duty::Promising && !self.terms.env.is_strict()
    }

    /// Makes `id` need one of `operands`, or all of them.
    fn sequence(
        &mut self,
        id: NodeId,
        place: PlaceId,
        operands: impl Iterator<Item = Turn<'p>> + Clone,
        context: Context<'p>,
        needs_one: bool,
        tests: &mut Vec<Test<'p>>,
    ) {
        let kind = if needs_one { NodeKind::Or } else { NodeKind::Peek };
        let first = self.matrix.fill(id, Node::unconditional(kind, place), operands.clone().map(|it| it.alternative));
        let mut put = |compiler: &mut Self, operand: Turn<'p>, context: Context<'p>, node| match operand.place {
            own if own == place => compiler.unfold(context.at(operand.pattern, node), place, tests),
            below => compiler.put_off(below, context.at(operand.pattern, node)),
        };
        for ((count, operand), mut node) in operands.clone().enumerate().zip(first..) {
            // An operand decides only if those before it have had the opposite outcome, and have not diverged.
            if needs_one && count > 0 && self.is_exacting(context) && !self.matrix.overflows_with(count) {
                let earliest = self.matrix.fill(node, Node::wildcard(place), (0..=count).map(|_| None));
                self.budget.charge(cost::COMPILE_TEST * count);
                operands
                    .clone()
                    .take(count)
                    .zip(earliest..)
                    .for_each(|(it, node)| put(self, it, context.negated(), node));
                node = earliest + count as NodeId;
            }
            put(self, operand, context, node);
        }
    }

    /// Makes each of `nodes` the test that the view at `place`, whose cases are known, has not been evaluated.
    pub fn test_unevaluated(&mut self, place: PlaceId, nodes: &[NodeId]) {
        let test = |case| Node::new(NodeKind::Test, place, (case, case));
        let node = self.matrix.place(place).undefined.map_or(Node::unconditional(NodeKind::Or, place), test);
        for &id in nodes {
            self.matrix.fill(id, node, std::iter::empty());
        }
    }

    /// Makes the nodes of the tests at `place`, whose cases are known.
    pub fn test_all(&mut self, place: PlaceId, tests: &mut Vec<Test<'p>>) -> Result<(), Limit> {
        for mut test in tests.drain(..) {
            if self.is_exacting(test.context) {
                test.node = self.pass_undefined_newtype(place, test.node);
            }
            match test.asked {
                Demand::Facet(facet) => {
                    let formula = self.matrix.facet_formula(self.terms, place, facet, self.side(test.context));
                    self.fill_with(test.node, &formula);
                    self.matrix.note_facet_test(test.node, facet, !test.context.is_negated);
                }
                Demand::Defined => {
                    let defined = (0, self.matrix.place(place).defined_cases() - 1);
                    self.matrix.fill(test.node, Node::new(NodeKind::Test, place, defined), std::iter::empty());
                }
                _ if test.context.is_negated => self.negated_test(place, &test)?,
                _ => self.test(place, &test)?,
            }
            self.check()?;
        }
        Ok(())
    }

    /// An undefined value of a newtype is its constructor around an undefined field, which the place has as a case too. Only
    /// that form tells whether a promise is kept, so the other passes for breaking it. Gives the node for the test proper.
    fn pass_undefined_newtype(&mut self, id: PlaceId, node: NodeId) -> NodeId {
        let place = self.matrix.place(id);
        let is_newtype = place.has_known_type && place.signatures[0].is_newtype(self.terms.env);
        let Some(undefined) = place.undefined.filter(|_| is_newtype) else { return node };
        let first = self.matrix.fill(node, Node::unconditional(NodeKind::Or, id), [None; 2].into_iter());
        self.matrix.fill(first, Node::new(NodeKind::Test, id, (undefined, undefined)), std::iter::empty());
        first + 1
    }

    fn test(&mut self, id: PlaceId, test: &Test<'p>) -> Result<(), Limit> {
        let place = self.matrix.place(id);
        if place.is_unstated && test.context.purpose == Duty::Telling && place.tested.is_none() {
            // An arm that contradicts an equation on the type is ill typed, and its word counts for nothing.
            let is_trusted = !test.context.arm.has_clash || !self.terms.traits(place.ty).indexed;
            if self.terms.functor(place.ty).is_none() && is_trusted && matches!(test.asked, Demand::Head(..)) {
                self.tellings.push(Telling { node: test.node, signatures: test.signatures.clone() });
            }
        }
        if let [only] = test.signatures[..] {
            return self.test_signature(id, only, test.node, test);
        }
        let first =
            self.matrix.fill(test.node, Node::unconditional(NodeKind::Or, id), test.signatures.iter().map(|_| None));
        test.signatures
            .iter()
            .zip(first..)
            .try_for_each(|(&signature, node)| self.test_signature(id, signature, node, test))
    }

    /// The node for what `test` accepts of one signature of `place`, without its parts, unless that is nothing.
    fn accepted(&self, id: PlaceId, signature: usize, test: &Test<'_>) -> Option<Node> {
        let place = self.matrix.place(id);
        let signature = &place.signatures[signature];
        let cases =
            if let Demand::Head(head, _) = test.asked { signature.accepted_by(head) } else { signature.whole()? };
        let kind = if signature.is_newtype(self.terms.env) { NodeKind::Peek } else { NodeKind::Test };
        place
            .tested
            .as_ref()
            .is_none_or(|tested| tested.possible.within(cases).next().is_some())
            .then(|| Node::new(kind, id, cases))
    }

    /// Makes `id` accept what `test` does of one signature of `place`.
    fn test_signature(&mut self, place: PlaceId, signature: usize, id: NodeId, test: &Test<'p>) -> Result<(), Limit> {
        let Some(node) = self.accepted(place, signature, test) else {
            self.force_and_fail(id, place);
            return Ok(());
        };
        if node.low == node.high || parts_of(test).is_empty() {
            return self.attach(id, node, test);
        }
        // Where the items of a slice pattern lie depends on the length, so it has a test for each.
        let first =
            self.matrix.fill(id, Node::unconditional(NodeKind::Or, place), (node.low..=node.high).map(|_| None));
        (node.low..=node.high)
            .zip(first..)
            .try_for_each(|(case, id)| self.attach(id, Node { low: case, high: case, ..node }, test))
    }

    fn force_and_fail(&mut self, id: NodeId, place: PlaceId) {
        let child = self.matrix.fill(id, Node::unconditional(NodeKind::Test, place), [None].into_iter());
        self.matrix.fill(child, Node::unconditional(NodeKind::Or, place), std::iter::empty());
    }

    /// Makes `id` the test `node`, and queues its parts at their places.
    fn attach(&mut self, id: NodeId, node: Node, test: &Test<'p>) -> Result<(), Limit> {
        let first = self.matrix.fill(id, node, parts_of(test).iter().map(|_| None));
        for ((position, part), child) in parts_of(test).iter().zip(first..) {
            let place = self.place_below(node.place, node.low, test, *position);
            self.put_off(place, test.context.at(part, child));
            if self.terms.work_so_far() > 0 {
                self.check()?;
            }
        }
        self.budget.charge(cost::COMPILE_TEST);
        self.check()
    }

    fn place_below(&mut self, place: PlaceId, case: Case, test: &Test<'p>, position: u32) -> PlaceId {
        let Demand::Head(head, _) = test.asked else { return place };
        self.place_of_part(place, case, head, position, test.context)
    }

    /// A value fails a test if it has another case, or has that case and fails the test of a part.
    fn negated_test(&mut self, place: PlaceId, test: &Test<'p>) -> Result<(), Limit> {
        let accepted: Vec<Node> =
            test.signatures.iter().filter_map(|&signature| self.accepted(place, signature, test)).collect();
        let cases: Runs = accepted.iter().map(|node| (node.low, node.high)).collect();
        let others = self.matrix.runs_on(place, &cases, self.side(test.context));
        let each_case = accepted
            .iter()
            .flat_map(|&node| (node.low..=node.high).map(move |case| Node { low: case, high: case, ..node }));
        let with_parts: Vec<Node> = each_case.take_while(|_| !parts_of(test).is_empty()).collect();
        let kind = accepted.first().map_or(NodeKind::Test, |node| node.kind);
        let count = others.len() + with_parts.len();
        if count == 0 && kind == NodeKind::Test && self.side(test.context) == Polarity::Outside {
            self.force_and_fail(test.node, place);
            return Ok(());
        }
        let or = Node::unconditional(NodeKind::Or, place);
        let first = if count == 1 { test.node } else { self.matrix.fill(test.node, or, (0..count).map(|_| None)) };
        for (&run, id) in others.iter().zip(first..) {
            self.matrix.fill(id, Node::new(kind, place, run), std::iter::empty());
        }
        self.budget.charge(cost::COMPILE_TEST * count);
        for (node, id) in with_parts.into_iter().zip(first + others.len() as NodeId..) {
            let child = self.matrix.fill(id, node, [None].into_iter());
            let operand = |(position, pattern): &'p (u32, Pat)| Turn {
                pattern,
                place: self.place_below(place, node.low, test, *position),
                alternative: None,
            };
            let operands: Vec<Turn<'p>> = parts_of(test).iter().map(operand).collect();
            self.sequence(child, place, operands.into_iter(), test.context, true, &mut Vec::new());
            self.check()?;
        }
        Ok(())
    }
}

fn parts_of<'p>(test: &Test<'p>) -> &'p [(u32, Pat)] {
    if let Demand::Head(_, parts) = test.asked { parts } else { &[] }
}
