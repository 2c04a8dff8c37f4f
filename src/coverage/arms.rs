//! Whether a value reaches each arm and each of its or-alternatives, and if not, why.

use rustc_hash::FxHashSet;

use super::analysis::Analysis;
use super::domains::Status;
use super::matrix::{Kind, NodeId};
use super::search::{Answer, Question, Rival};
use crate::inhabitation::{Limit, Witness};

#[derive(Clone, Debug)]
pub enum ArmVerdict {
    Useful,
    /// The earlier arms that cover it.
    Redundant(Vec<u32>),
    Unreachable,
    Inaccessible,
    Refuted,
    NotRefuted(Box<Witness>),
    Unknown(Limit),
}

#[derive(Clone, Debug)]
pub struct ArmReport {
    pub verdict: ArmVerdict,
    /// The outermost alternatives that no value takes.
    pub unused: Vec<u32>,
    /// What left the arm, or one of its alternatives, undecided.
    pub limit: Option<Limit>,
}

impl ArmReport {
    pub fn new(verdict: ArmVerdict) -> Self {
        Self {
            limit: if let ArmVerdict::Unknown(limit) = verdict { Some(limit) } else { None },
            verdict,
            unused: Vec::new(),
        }
    }
}

/// What the lines of an arm have shown so far.
#[derive(Default)]
struct Tally {
    is_reached: bool,
    witness: Option<Witness>,
    limit: Option<Limit>,
    cover: Vec<u32>,
    /// The lines that only types rule out.
    dead_by_types: Vec<usize>,
    /// The nodes through which no value goes.
    dead: FxHashSet<NodeId>,
}

impl Analysis<'_, '_> {
    pub fn judge(&mut self, arm: usize) -> ArmReport {
        let tally = self.follow_lines(arm);
        self.record_dismissed(Some(arm), !tally.is_reached && tally.limit.is_none());
        let is_refutation = self.typed.arms[arm].refutation;
        let report = match tally {
            Tally { witness: Some(witness), .. } => ArmReport::new(ArmVerdict::NotRefuted(Box::new(witness))),
            Tally { is_reached: true, dead, .. } => self.find_unused_alternatives(arm, &dead),
            Tally { limit: Some(limit), .. } => ArmReport::new(ArmVerdict::Unknown(limit)),
            _ if is_refutation => ArmReport::new(ArmVerdict::Refuted),
            _ => ArmReport::new(self.why_dead(arm, tally).unwrap_or_else(ArmVerdict::Unknown)),
        };
        self.record_dismissed(None, false);
        report
    }

    /// Asks with the lines before `end` as rivals, and `others`.
    fn ask_past(&mut self, question: Question, wanted: NodeId, arm: usize, end: usize, others: &[NodeId]) -> Answer {
        self.allow();
        self.search.state.budget.charge(2 * others.len());
        let (index, lines, arms, retries) = (&self.index, &self.lines, &self.typed.arms, self.settings.guards_retry);
        // A guard lets later arms through, and later alternatives too if it is tried again for each.
        let blocks = |owner: usize| !arms[owner].guard || (owner == arm && !retries);
        self.search.ask(question, &[wanted], |state, rivals| {
            rivals.extend(others.iter().filter(|_| blocks(arm)).map(|&root| Rival::new(root, None)));
            index.overlapping(&state.domains, |number| {
                let line = lines[number as usize];
                if (number as usize) < end && end <= line.subsumed_by as usize && blocks(line.arm as usize) {
                    rivals.push(Rival::new(line.root, Some(number)));
                }
            })
        })
    }

    fn follow_lines(&mut self, arm: usize) -> Tally {
        let (source, numbers) = (&self.typed.arms[arm], self.first_lines[arm]..self.first_lines[arm + 1]);
        let question = Question { evaluated: arm + 1, wants_witness: source.refutation, ..Question::default() };
        let (mut tally, is_alone) = (Tally::default(), numbers.len() == 1);
        for number in numbers {
            let line = self.lines[number];
            let answer = self.ask_past(question, line.root, arm, number, &[]);
            let is_covered = matches!(answer, Answer::Refuted { by_types: false });
            match answer {
                Answer::Found => {
                    tally.is_reached = true;
                    tally.witness = tally.witness.or(self.search.witness.take().and_then(Result::ok));
                    self.note_taken(arm, line.focus, line.root);
                    if !source.guard {
                        self.retire_subsumed(number);
                    }
                }
                Answer::Unknown(limit) => tally.limit = tally.limit.max(Some(limit)),
                Answer::Refuted { by_types } => {
                    tally.dead.extend((!is_alone).then_some(line.focus));
                    if by_types {
                        tally.dead_by_types.push(number)
                    } else {
                        self.add_blamed_arms(arm, &mut tally.cover)
                    }
                }
            }
            if number == self.indexed {
                self.indexed += 1;
                if !is_alone || !(is_covered || source.guard) {
                    self.index.insert(&self.search.state.matrix, line.root, number as u32);
                }
            }
        }
        tally
    }

    /// Maranget's first safeguard, applied to the rivals of the line that was just asked about.
    fn retire_subsumed(&mut self, number: usize) {
        let (matrix, root) = (&self.search.state.matrix, self.lines[number].root);
        let mut work = 0;
        let is_narrower = |rival: &&Rival| {
            matrix.node(rival.root).weight > matrix.node(root).weight && matrix.subsumes(root, rival.root, &mut work)
        };
        for line in self.search.rivals.iter().filter(is_narrower).filter_map(|rival| rival.line) {
            self.lines[line as usize].subsumed_by = number as u32;
        }
        self.search.state.budget.charge(work / 2);
    }

    fn add_blamed_arms(&self, arm: usize, cover: &mut Vec<u32>) {
        let blamed = self.search.rivals.iter().filter(|rival| rival.blamed_at > 0).filter_map(|rival| rival.line);
        cover.extend(blamed.map(|line| self.lines[line as usize].arm).filter(|&other| other != arm as u32));
    }

    fn why_dead(&mut self, arm: usize, mut tally: Tally) -> Result<ArmVerdict, Limit> {
        if self.may_diverge(arm, self.search.state.matrix.arms[arm])? {
            return Ok(ArmVerdict::Inaccessible);
        }
        for number in tally.dead_by_types {
            match self.ask_past(
                Question { untyped: true, ..Question::default() },
                self.lines[number].root,
                arm,
                number,
                &[],
            ) {
                Answer::Refuted { .. } => self.add_blamed_arms(arm, &mut tally.cover),
                Answer::Found => return Ok(ArmVerdict::Unreachable),
                Answer::Unknown(limit) => return Err(limit),
            }
        }
        tally.cover.sort_unstable();
        tally.cover.dedup();
        Ok(if tally.cover.is_empty() { ArmVerdict::Unreachable } else { ArmVerdict::Redundant(tally.cover) })
    }

    /// Whether, under `lazy`, a value that gets as far as `part` of the arm can diverge in it.
    fn may_diverge(&mut self, arm: usize, part: NodeId) -> Result<bool, Limit> {
        let matrix = &self.search.state.matrix;
        if self.search.state.terms.env.is_strict() {
            return Ok(false);
        }
        let forces = |&id: &NodeId| matrix.node(id).kind == Kind::Test && matrix.place(matrix.node(id).place).is_lazy;
        let (tests, extent): (Vec<NodeId>, _) = (matrix.descendants(part).filter(forces).collect(), matrix.extent());
        let mut limit = None;
        for test in tests {
            let before = self.search.state.matrix.before(test);
            let question = Question { evaluated: arm + 1, diverges_at: Some(test), ..Question::default() };
            let answer = self.ask_past(question, before, arm, self.first_lines[arm], &[]);
            self.search.state.matrix.truncate(extent);
            match answer {
                Answer::Found => return Ok(true),
                Answer::Unknown(found @ (Limit::Steps | Limit::Cancelled)) => return Err(found),
                Answer::Unknown(found) => limit = limit.max(Some(found)),
                Answer::Refuted { .. } => {}
            }
        }
        limit.map_or(Ok(false), Err)
    }

    /// Marks the alternatives on the way to `focus`, and those in `pattern` that the value found takes.
    fn note_taken(&mut self, arm: usize, focus: NodeId, pattern: NodeId) {
        if self.typed.arms[arm].alternatives.is_empty() {
            return;
        }
        let (state, taken) = (&self.search.state, &mut self.search.taken);
        let (matrix, mut pending) = (&state.matrix, vec![pattern]);
        let mut take =
            |id| matrix.origin(id).alternative.into_iter().for_each(|alternative| taken[alternative as usize] = true);
        matrix.ancestry(focus).for_each(&mut take);
        while let Some(id) = pending.pop() {
            if matrix.node(id).kind != Kind::Or {
                pending.extend(matrix.children(id));
                continue;
            }
            let mut statuses = matrix.children(id).iter().map(|&child| (child, state.domains.pattern(matrix, child)));
            if let Some((child, Status::Matches)) = statuses.find(|(_, status)| *status != Status::Fails) {
                take(child);
                pending.push(child);
            }
        }
    }

    /// `dead` holds the nodes that the lines have already settled.
    fn find_unused_alternatives(&mut self, arm: usize, dead: &FxHashSet<NodeId>) -> ArmReport {
        let mut report = ArmReport::new(ArmVerdict::Useful);
        let ids = self.typed.arms[arm].alternatives.clone();
        if ids.clone().all(|id| self.search.taken[id as usize]) {
            return report;
        }
        // In a slice pattern one alternative has a node for each length, and must be dead in all.
        let mut spared: FxHashSet<u32> = FxHashSet::default();
        let mut pending = vec![self.search.state.matrix.arms[arm]];
        while let Some(node) = pending.pop() {
            let id = self.search.state.matrix.origin(node).alternative.filter(|&id| !self.search.taken[id as usize]);
            if let Some(id) = id {
                let is_unused = if dead.contains(&node) { Ok(true) } else { self.is_never_taken(arm, node) };
                match is_unused.and_then(|is_unused| Ok(is_unused && !self.may_diverge(arm, node)?)) {
                    Ok(true) => continue,
                    outcome => report.limit = report.limit.max(outcome.err()),
                }
                let inside = self
                    .search
                    .state
                    .matrix
                    .descendants(node)
                    .filter_map(|it| self.search.state.matrix.origin(it).alternative);
                if !self.search.taken[id as usize] {
                    spared.extend(inside);
                    continue;
                }
            }
            pending.extend(self.search.state.matrix.children(node).iter().rev());
        }
        let taken = |id: u32| self.search.taken[id as usize];
        report.limit = report.limit.filter(|_| !spared.iter().all(|&id| taken(id)));
        report.unused = ids
            .filter(|&id| {
                !taken(id) && !spared.contains(&id) && self.typed.alternatives[id as usize].within.is_none_or(taken)
            })
            .collect();
        report
    }

    fn is_never_taken(&mut self, arm: usize, node: NodeId) -> Result<bool, Limit> {
        self.search
            .state
            .spend(0)
            .or_else(|limit| if self.search.state.budget.steps_left() == 0 { Err(limit) } else { Ok(()) })?;
        let matrix = &mut self.search.state.matrix;
        let (extent, earlier): (_, Vec<NodeId>) = (matrix.extent(), matrix.earlier_alternatives(node).collect());
        let pattern = matrix.through(node);
        let answer = self.ask_past(
            Question { evaluated: arm + 1, ..Question::default() },
            pattern,
            arm,
            self.first_lines[arm],
            &earlier,
        );
        if matches!(answer, Answer::Found) {
            self.note_taken(arm, node, pattern);
        }
        self.search.state.matrix.truncate(extent);
        match answer {
            Answer::Unknown(limit) => Err(limit),
            answer => Ok(!matches!(answer, Answer::Found)),
        }
    }

    /// Drops from `cover` each arm that covers no value of `arm` alone. Later arms go first.
    pub fn minimise_cover(&mut self, arm: usize, cover: &mut Vec<u32>) {
        let mut kept: FxHashSet<u32> = cover.iter().copied().collect();
        let root = self.search.state.matrix.arms[arm];
        for &candidate in cover.iter().rev() {
            if kept.len() == 1 || self.search.state.budget.steps_left() == 0 {
                break;
            }
            kept.remove(&candidate);
            let is_needed =
                (self.first_lines[candidate as usize]..self.first_lines[candidate as usize + 1]).any(|number| {
                    self.allow();
                    let (index, lines) = (&self.index, &self.lines);
                    let answer = self.search.ask(
                        Question { untyped: true, ..Question::default() },
                        &[root, lines[number].root],
                        |state, rivals| {
                            index.overlapping(&state.domains, |number| {
                                let line = lines[number as usize];
                                rivals.extend(kept.contains(&line.arm).then(|| Rival::new(line.root, None)));
                            })
                        },
                    );
                    !matches!(answer, Answer::Refuted { .. })
                });
            kept.extend(is_needed.then_some(candidate));
        }
        cover.retain(|arm| kept.contains(arm));
    }
}
