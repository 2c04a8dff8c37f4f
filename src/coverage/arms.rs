//! Whether a value reaches each arm, and if not, why.

use rustc_hash::FxHashSet;

use super::alternatives::{Alternatives, Unused};
use super::earlier::{EarlierLines, Standpoint};
use super::matrix::{Lines, NodeId};
use super::search::{Evidence, Outcome, Query, Searcher};
use super::value::Typing;
use crate::inhabitation::{Example, Limit};
use crate::typing::TypedMatch;

#[derive(Clone, Debug)]
pub enum ArmFate {
    Useful,
    /// The earlier arms that cover it.
    Redundant(Vec<u32>),
    Unreachable,
    Inaccessible,
    Refuted,
    NotRefuted(Box<Example>),
    Unknown(Limit),
}

#[derive(Clone, Debug)]
pub struct ArmFinding {
    pub fate: ArmFate,
    /// The outermost alternatives that no value takes.
    pub unused: Vec<u32>,
    /// What left the arm, or one of its alternatives, undecided.
    pub limit: Option<Limit>,
}

impl ArmFinding {
    pub fn new(fate: ArmFate) -> Self {
        let limit = if let ArmFate::Unknown(limit) = fate { Some(limit) } else { None };
        Self { fate, unused: Vec::new(), limit }
    }
}

/// What the lines of an arm have shown.
#[derive(Default)]
struct Tally {
    is_reached: bool,
    example: Option<Box<Example>>,
    limit: Option<Limit>,
    cover: Vec<u32>,
    /// The lines that only types rule out.
    dead_by_types: Vec<usize>,
    /// The nodes through which no value goes.
    dead: FxHashSet<NodeId>,
}

pub struct ArmJudge<'a, 'e> {
    typed: &'a TypedMatch<'e>,
    lines: &'a Lines,
    earlier: EarlierLines<'a>,
    alternatives: Alternatives<'a, 'e>,
    /// Which arms are known to be useful without a query of their own.
    newcomers: Vec<bool>,
}

impl<'a, 'e> ArmJudge<'a, 'e> {
    pub fn new(typed: &'a TypedMatch<'e>, lines: &'a Lines, guards_retry: bool, newcomers: Vec<bool>) -> Self {
        let earlier = EarlierLines::new(&typed.arms, lines, guards_retry);
        Self { typed, lines, earlier, alternatives: Alternatives::new(typed), newcomers }
    }

    /// The first time, the arms must be judged in order. One that a limit left undecided may be judged again.
    pub fn judge(&mut self, searcher: &mut Searcher<'_>, arm: usize) -> ArmFinding {
        let tally = self.follow_lines(searcher, arm);
        if !tally.is_reached && tally.limit.is_none() {
            searcher.value_mut().dismissals().keep_recent(Some(arm));
        }
        let finding = match tally {
            Tally { example: Some(example), .. } => ArmFinding::new(ArmFate::NotRefuted(example)),
            Tally { is_reached: true, dead, .. } => {
                let Unused { alternatives, limit } = self.alternatives.find_unused(searcher, &self.earlier, arm, &dead);
                ArmFinding { fate: ArmFate::Useful, unused: alternatives, limit }
            }
            Tally { limit: Some(limit), .. } => ArmFinding::new(ArmFate::Unknown(limit)),
            _ if self.typed.arms[arm].refutation => ArmFinding::new(ArmFate::Refuted),
            _ => ArmFinding::new(self.why_dead(searcher, arm, tally).unwrap_or_else(ArmFate::Unknown)),
        };
        searcher.value_mut().dismissals().forget_recent();
        finding
    }

    pub fn minimise_cover(&self, searcher: &mut Searcher<'_>, arm: usize, cover: &mut Vec<u32>) {
        self.earlier.minimise_cover(searcher, arm, cover);
    }

    fn follow_lines(&mut self, searcher: &mut Searcher<'_>, arm: usize) -> Tally {
        let (source, is_reached) = (&self.typed.arms[arm], self.newcomers.get(arm) == Some(&true));
        let mut tally = Tally { is_reached, ..Tally::default() };
        for number in self.lines.of(arm) {
            // Without alternatives to report on, one value is all that the arm needs.
            if tally.is_reached && source.alternatives.is_empty() {
                self.earlier.file(searcher, number, false);
                continue;
            }
            let line = self.lines.get(number);
            let query = Query {
                wanted: &[line.root],
                evaluated: arm + 1,
                wants_example: source.refutation,
                taken: self.alternatives.taken(),
                ..Query::default()
            };
            let outcome = self.earlier.ask(searcher, &query, Standpoint { arm, line: number, alternatives: &[] });
            self.earlier.file(searcher, number, matches!(outcome, Outcome::Refuted { by_types: false }));
            match outcome {
                Outcome::Found(evidence) => {
                    tally.is_reached = true;
                    if let (Evidence::Example(example), None) = (evidence, &tally.example) {
                        tally.example = Some(example);
                    }
                    self.alternatives.note_taken(searcher.value(), arm, line.focus, line.root);
                    if !source.guard {
                        self.earlier.retire_subsumed(searcher, number);
                    }
                }
                Outcome::Refuted { by_types } => {
                    tally.dead.extend((self.lines.of(arm).len() > 1).then_some(line.focus));
                    if by_types {
                        tally.dead_by_types.push(number);
                    } else {
                        tally.cover.extend(self.earlier.blamed_arms(searcher, arm));
                    }
                }
                Outcome::Unknown(limit) => tally.limit = tally.limit.max(Some(limit)),
            }
        }
        tally
    }

    /// An arm is redundant if it is dead without the help of types. So the lines that had it are asked again.
    fn why_dead(&self, searcher: &mut Searcher<'_>, arm: usize, tally: Tally) -> Result<ArmFate, Limit> {
        if self.earlier.may_diverge(searcher, arm, searcher.matrix().arms()[arm])? {
            return Ok(ArmFate::Inaccessible);
        }
        let mut cover = tally.cover;
        for line in tally.dead_by_types {
            let query = Query { wanted: &[self.lines.get(line).root], typing: Typing::ColumnsOnly, ..Query::default() };
            match self.earlier.ask(searcher, &query, Standpoint { arm, line, alternatives: &[] }) {
                Outcome::Refuted { .. } => cover.extend(self.earlier.blamed_arms(searcher, arm)),
                Outcome::Found(_) => return Ok(ArmFate::Unreachable),
                Outcome::Unknown(limit) => return Err(limit),
            }
        }
        cover.sort_unstable();
        cover.dedup();
        Ok(if cover.is_empty() { ArmFate::Unreachable } else { ArmFate::Redundant(cover) })
    }
}
