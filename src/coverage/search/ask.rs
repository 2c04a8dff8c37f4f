//! The search as its callers see it.

use super::columns::Columns;
use super::query::{Flow, Halt, NO_VALUE, Outcome, Query, Rival, pay};
use super::residual::{Completion, Room};
use super::rounds::Rounds;
use super::rows::Rows;
use super::traversal::Traversal;
use crate::coverage::cost;
use crate::coverage::matrix::{Domains, Index, Matrix, Node, PatternSyntax, ROOT, Status};
use crate::coverage::value::PartialValue;
use crate::inhabitation::{Limit, Oracle};

/// Answers the queries of one match.
pub struct Searcher<'e> {
    value: PartialValue<'e>,
    oracle: Oracle<'e>,
    syntax: PatternSyntax,
    rounds: Rounds,
    /// The patterns that no value matches, which are rivals in every query.
    impossible: Index,
    rows: Rows,
    columns: Columns,
    room: Room,
}

impl<'e> Searcher<'e> {
    /// `steps` is the limit of the whole match.
    pub fn new(value: PartialValue<'e>, oracle: Oracle<'e>, syntax: PatternSyntax, steps: u64) -> Self {
        let mut impossible = Index::new();
        value.impossible_patterns().for_each(|root| impossible.insert(value.matrix(), root, root));
        Self {
            rounds: Rounds::new(steps, value.matrix().size()),
            rows: Rows::default(),
            columns: Columns::default(),
            room: Room::default(),
            value,
            oracle,
            syntax,
            impossible,
        }
    }

    /// Looks for a value that matches what `query` wants, and none of the rivals that `gather` lists. That may
    /// leave out any which cannot match within the domains that it is given, and charges its work to them.
    pub fn ask(&mut self, query: &Query<'_>, gather: impl FnOnce(&Domains, &mut Vec<Rival>)) -> Outcome {
        let value = &mut self.value;
        self.rounds.allow(value.budget(), !query.accepts_undecided);
        value.reset(query.typing);
        let conflicts = value.type_conflicts();
        let mut completion = Completion::new(query, &mut self.oracle, self.syntax, &mut self.room);
        let start = assume_wanted(value, query);
        self.rows.restart(|rivals| {
            if matches!(start, Flow::Continue(true)) {
                gather(value.domains(), rivals);
                self.impossible.overlapping(value.domains(), |root| rivals.push(Rival::new(root, None)));
            }
        });
        let flow = match start {
            Flow::Continue(true) => Traversal::run(query, value, &mut self.rows, &mut self.columns, &mut completion),
            Flow::Continue(false) => NO_VALUE,
            Flow::Break(halt) => Flow::Break(halt),
        };
        value.settle();
        match (flow, completion.undecided()) {
            _ if value.is_too_large() => Outcome::Unknown(Limit::Size),
            (Flow::Break(Halt::Found), _) => {
                debug_assert!(is_answer(value, query, self.rows.rivals()), "a residual answers its query");
                Outcome::Found(completion.evidence())
            }
            (Flow::Break(Halt::Limit(limit)), _) | (Flow::Continue(()), Some(limit)) => Outcome::Unknown(limit),
            (Flow::Continue(()), None) => Outcome::Refuted { by_types: value.type_conflicts() > conflicts },
        }
    }

    /// The rivals of the last query.
    pub fn rivals(&self) -> &[Rival] {
        self.rows.rivals()
    }

    /// The residual that the last query found.
    pub fn value(&self) -> &PartialValue<'e> {
        &self.value
    }

    pub fn value_mut(&mut self) -> &mut PartialValue<'e> {
        &mut self.value
    }

    pub fn matrix(&self) -> &Matrix {
        self.value.matrix()
    }

    /// Calls `work`, and then forgets the patterns that it has added to the matrix.
    pub fn with_scratch_patterns<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let extent = self.matrix().extent();
        let result = work(self);
        self.value.matrix_mut().truncate(extent);
        result
    }

    pub fn syntax(&self) -> PatternSyntax {
        self.syntax
    }

    /// How many questions have gone to Prolog.
    pub fn questions_asked(&self) -> u64 {
        self.oracle.questions_asked()
    }

    /// Lets each query take more. Tells whether that can help.
    pub fn next_round(&mut self) -> bool {
        self.rounds.advance(self.value.budget())
    }

    pub fn restart_rounds(&mut self) {
        self.rounds.restart();
    }

    /// Lets each query take all that is left, and asks Prolog nothing new.
    pub fn close_rounds(&mut self) {
        self.rounds.close();
    }
}

/// Gives false if no value can be what `query` wants.
fn assume_wanted(value: &mut PartialValue<'_>, query: &Query<'_>) -> Flow<bool> {
    pay(value, cost::START_QUERY)?;
    value.tick();
    if !query.wanted.iter().all(|&pattern| value.require(pattern)) {
        return Flow::Continue(false);
    }
    if let Some(test) = query.diverges_at {
        value.make_undefined(value.matrix().node(test).place);
    } else if value.matrix().arms().is_empty() {
        // A match with no arms forces its scrutinee.
        let wildcard = value.matrix_mut().add(Node::wildcard(ROOT), &[]);
        value.force(ROOT, wildcard);
    }
    Flow::Continue(true)
}

/// Whether all values of the residual match what is wanted and no rival. Its work is not charged, so that debug
/// builds count the same steps as others.
fn is_answer(value: &PartialValue<'_>, query: &Query<'_>, rivals: &[Rival]) -> bool {
    let is_wanted = query.diverges_at.is_some() || query.wanted.iter().all(|&it| value.status(it) == Status::Matches);
    let holds = is_wanted && rivals.iter().all(|rival| value.status(rival.root) == Status::Fails);
    value.domains().take_work();
    holds
}
