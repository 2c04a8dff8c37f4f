//! Lists a set of values as patterns: find a value, widen it, add that as a rival, and ask again.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cost;
use super::matrix::{Case, Lines, Node, NodeId, PlaceId, Promise, Role, Status};
use super::search::{Evidence, Outcome, Query, Rival, Searcher};
use super::spell::ShownClasses;
use super::value::{PartialValue, Typing};
use super::widen::{Aim, widen};
use crate::inhabitation::{Example, Limit};
use crate::typing::{Sketch, TypedArm};

/// The verdict is known by the time further cases are listed, so they get fewer rounds.
const LISTING_ROUNDS: usize = 3;

/// How many nodes the cases of one list and their witnesses may have, beyond the first case.
const MAX_LISTED_NODES: usize = 200_000;

/// How many nodes of guarded arms may be compared with the cases of one list. Later cases are left out.
const MAX_GUARD_NODES: usize = 4_000_000;

/// How many members of `complete` sets are tried for one case.
const MAX_MEMBER_TRIES: usize = 16;

/// A set of values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Region {
    /// Those that no arm matches. Their cases have witnesses, and may be pasted as arms.
    Missing,
    /// Those that reach this arm and match it.
    TakenBy(usize),
    /// Those that go on after this arm.
    LeftBy(usize),
}

#[derive(Debug)]
pub struct ListedCase {
    pub pattern: Sketch,
    pub guarded_by: Vec<usize>,
    evidence: Evidence,
    root: NodeId,
    /// False if it has a wildcard where no pattern can say "any other".
    is_exact: bool,
    /// The classes that may give way to a parent.
    pub(super) classes: ShownClasses,
}

impl ListedCase {
    /// One of its values, for a missing case that is known to have any.
    pub fn example(&self) -> Option<&Example> {
        if let Evidence::Example(example) = &self.evidence { Some(example) } else { None }
    }

    fn is_undecided(&self) -> bool {
        matches!(self.evidence, Evidence::Undecided)
    }

    fn size(&self) -> usize {
        self.pattern.size() + self.example().map_or(0, |example| example.value.size())
    }
}

#[derive(Debug)]
pub struct CaseList {
    /// The decided ones come first.
    pub cases: Vec<ListedCase>,
    pub is_complete: bool,
    /// Why it is not known whether there is any value.
    pub limit: Option<Limit>,
}

impl CaseList {
    pub fn undecided(limit: Limit) -> Self {
        Self { cases: Vec::new(), is_complete: false, limit: Some(limit) }
    }
}

/// Lists the cases of one region.
pub struct Lister {
    region: Region,
    /// The arm that the values match, if any, and the unguarded lines that they get past.
    wanted: Option<NodeId>,
    rivals: Vec<NodeId>,
    /// The same, but with an arm whole where its lines cut up the test of a class.
    passed: Vec<NodeId>,
    /// How many arms they meet.
    evaluated: usize,
}

impl Lister {
    pub fn new(searcher: &Searcher<'_>, arms: &[TypedArm], lines: &Lines, region: Region) -> Self {
        let (wanted, passed, evaluated) = match region {
            Region::Missing => (None, arms.len(), arms.len()),
            Region::TakenBy(arm) => (Some(searcher.matrix().arms()[arm]), arm, arm + 1),
            Region::LeftBy(arm) => (None, arm + 1, arm + 1),
        };
        let unguarded = lines.of_first(passed).iter().filter(|line| !arms[line.arm as usize].guard);
        let (matrix, rivals) = (searcher.matrix(), unguarded.clone().map(|line| line.root).collect());
        let mut passed: Vec<NodeId> = unguarded
            .map(|line| if matrix.has_facet_tests() { matrix.arms()[line.arm as usize] } else { line.root })
            .collect();
        passed.dedup();
        Self { region, wanted, rivals, passed, evaluated }
    }

    /// Finds out whether the region has any value.
    pub fn first_case(&self, searcher: &mut Searcher<'_>) -> CaseList {
        match self.next_case(searcher, &[], false) {
            Ok(case) => CaseList { is_complete: case.is_none(), cases: case.into_iter().collect(), limit: None },
            Err(limit) => CaseList::undecided(limit),
        }
    }

    /// Goes on from [`Self::first_case`], up to `max` cases. When its rounds are used, it lists undecided ones too.
    pub fn more_cases(&self, searcher: &mut Searcher<'_>, list: &mut CaseList, max: usize) {
        searcher.restart_rounds();
        let mut rounds_left = if list.limit.is_some() { 0 } else { LISTING_ROUNDS };
        let mut nodes = 0;
        while !list.is_complete {
            match self.next_case(searcher, &list.cases, rounds_left == 0) {
                Ok(None) => list.is_complete = true,
                Ok(Some(_)) if list.cases.len() >= max || nodes > MAX_LISTED_NODES => break,
                Ok(Some(case)) => {
                    nodes += case.size();
                    list.cases.push(case);
                }
                Err(_) if rounds_left == 0 => break,
                Err(Limit::Steps) if rounds_left > 1 && searcher.next_round() => rounds_left -= 1,
                Err(_) => rounds_left = 0,
            }
        }
        merge_twins(searcher.value(), &mut list.cases);
        list.cases.sort_by_key(ListedCase::is_undecided);
        // The reserve may have settled what the rounds could not.
        if list.cases.first().map_or(list.is_complete, |case| !case.is_undecided()) {
            list.limit = None;
        }
    }

    /// A case with a value that none of `known` has, or `None` if they are all.
    fn next_case(
        &self,
        searcher: &mut Searcher<'_>,
        known: &[ListedCase],
        accepts_undecided: bool,
    ) -> Result<Option<ListedCase>, Limit> {
        let known: Vec<NodeId> = known.iter().map(|case| case.root).collect();
        let is_missing = self.region == Region::Missing;
        let query = Query {
            wanted: self.wanted.as_slice(),
            evaluated: self.evaluated,
            pasted: if is_missing { &known } else { &[] },
            wants_example: is_missing,
            is_shown: true,
            accepts_undecided,
            ..Query::default()
        };
        let Some(case) = self.find(searcher, &query, &known)? else { return Ok(None) };
        // A wildcard for "any other string" would hide the cases that can be named, so those go first.
        let named = (!case.is_exact).then(|| self.find(searcher, &Query { named_first: true, ..query }, &known));
        Ok(named.and_then(Result::ok).flatten().filter(|named| named.is_exact).or(Some(case)))
    }

    fn find(
        &self,
        searcher: &mut Searcher<'_>,
        query: &Query<'_>,
        known: &[NodeId],
    ) -> Result<Option<ListedCase>, Limit> {
        let mut evidence = match self.ask(searcher, query, known) {
            Outcome::Refuted { .. } => return Ok(None),
            Outcome::Unknown(limit) => return Err(limit),
            Outcome::Found(evidence) => evidence,
        };
        let mut members = Vec::new();
        if self.region == Region::Missing && !searcher.value().promises().is_empty() {
            (evidence, members) = self.prefer_members(searcher, query, known, evidence)?;
        }
        let aim = Aim {
            syntax: searcher.syntax(),
            within: self.wanted,
            members: &members,
            is_pasted: self.region == Region::Missing,
        };
        let widened = widen(searcher.value_mut(), aim, &self.passed);
        let (pattern, root, is_exact) = (widened.sketch, widened.root, widened.is_exact);
        // A member of a `complete` set is to be shown as it is.
        let classes =
            if members.is_empty() && !matches!(evidence, Evidence::Undecided) { widened.classes } else { Vec::new() };
        Ok(Some(ListedCase { pattern, guarded_by: Vec::new(), evidence, root, is_exact, classes }))
    }

    fn ask(&self, searcher: &mut Searcher<'_>, query: &Query<'_>, known: &[NodeId]) -> Outcome {
        let outcome = searcher.ask(query, |domains, rivals| {
            rivals.extend(self.rivals.iter().chain(known).map(|&root| Rival::new(root, None)));
            domains.charge(cost::GLANCE * rivals.len());
        });
        match self.region {
            Region::Missing => searcher.value_mut().dismissals().keep_recent(None),
            Region::TakenBy(_) | Region::LeftBy(_) => searcher.value_mut().dismissals().forget_recent(),
        }
        outcome
    }

    /// Where the arms use a `complete` set, asks for a missing value that matches one of its members. Leaves the searcher
    /// with the residual that it has ended with, and gives each member of that with the number of its promise.
    fn prefer_members(
        &self,
        searcher: &mut Searcher<'_>,
        query: &Query<'_>,
        known: &[NodeId],
        mut evidence: Evidence,
    ) -> Result<(Evidence, Vec<(usize, NodeId)>), Limit> {
        let (mut chosen, mut wanted, mut tries) = (Vec::new(), Vec::new(), 0);
        for (number, members) in members_in_use(searcher.value(), &self.passed) {
            let (mut is_lost, value) = (false, searcher.value());
            let (fitting, failing): (Vec<NodeId>, _) =
                members.into_iter().partition(|&member| value.status(member) != Status::Fails);
            // A value that fits none keeps the promise by diverging. Another one may be a member.
            let candidates = if fitting.is_empty() { failing } else { fitting };
            for member in candidates.into_iter().take(MAX_MEMBER_TRIES.saturating_sub(tries)) {
                tries += 1;
                wanted.push(member);
                let outcome = self.ask(searcher, &Query { wanted: &wanted, ..*query }, known);
                is_lost = !matches!(outcome, Outcome::Found(_));
                if let Outcome::Found(own) = outcome {
                    evidence = own;
                    chosen.push((number, member));
                    break;
                }
                wanted.pop();
            }
            if is_lost {
                match self.ask(searcher, &Query { wanted: &wanted, ..*query }, known) {
                    Outcome::Found(own) => evidence = own,
                    Outcome::Unknown(limit) => return Err(limit),
                    Outcome::Refuted { .. } => return Err(Limit::Engine),
                }
            }
        }
        Ok((evidence, chosen))
    }
}

/// The members of each promise at a place where the arms make no test but those that its members do, or use one of its views.
fn members_in_use(value: &PartialValue<'_>, arms: &[NodeId]) -> Vec<(usize, Vec<NodeId>)> {
    let matrix = value.matrix();
    let nodes = |roots: &[NodeId]| -> Vec<Node> {
        roots
            .iter()
            .flat_map(|&root| matrix.descendants(root))
            .inspect(|_| value.charge(cost::GLANCE))
            .map(|id| matrix.node(id))
            .collect()
    };
    let mut tests: FxHashMap<PlaceId, FxHashSet<(Case, Case)>> = FxHashMap::default();
    nodes(arms).into_iter().for_each(|node| {
        tests.entry(node.place).or_default().extend((!node.is_unconditional()).then_some((node.low, node.high)))
    });
    let is_in_use = |promise: &Promise| {
        let own = nodes(&promise.members);
        let is_view = |node: &Node| {
            matrix.place(node.place).parent == Some(promise.place)
                && matches!(matrix.place(node.place).role, Role::View(_))
        };
        let heads: FxHashSet<_> =
            own.iter().filter(|node| node.place == promise.place).map(|node| (node.low, node.high)).collect();
        own.iter().any(|node| is_view(node) && tests.contains_key(&node.place))
            || tests.get(&promise.place).is_some_and(|tested| !tested.is_empty() && tested.is_subset(&heads))
    };
    // A member would make a pasted case evaluate a view that its values never get to.
    let is_reached = |promise: &Promise| {
        let mut above = std::iter::successors(Some(promise.place), |&id| matrix.place(id).parent);
        !above.any(|id| matches!(matrix.place(id).role, Role::View(_)) && value.domains().forced_by(id).is_none())
    };
    let in_use = value.promises().iter().enumerate().filter(|(_, promise)| is_reached(promise) && is_in_use(promise));
    in_use.map(|(number, promise)| (number, promise.members.clone())).collect()
}

/// A case is found once for each twin of a type. The one whose witness assumes least stays.
fn merge_twins(value: &PartialValue<'_>, cases: &mut Vec<ListedCase>) {
    if value.matrix().places().iter().all(|place| place.signatures.len() < 2) {
        return;
    }
    let assumed = |case: &ListedCase| case.example().map_or(usize::MAX, |example| example.assumes.len());
    for case in std::mem::take(cases) {
        value.charge(cost::GLANCE * cases.len() * case.pattern.size());
        match cases.iter_mut().find(|known| known.pattern.is_like(&case.pattern, value.env())) {
            Some(known) if assumed(&case) < assumed(known) => *known = case,
            Some(_) => {}
            None => cases.push(case),
        }
    }
}

/// Names, for each case, the guarded arms that might catch some of it.
pub fn note_guards(value: &mut PartialValue<'_>, arms: &[TypedArm], list: &mut CaseList) {
    let guarded: Vec<usize> = (0..arms.len()).filter(|&arm| arms[arm].guard).collect();
    let matrix = value.matrix();
    let nodes: usize = guarded.iter().map(|&arm| matrix.descendants(matrix.arms()[arm]).count()).sum();
    let Some(affordable) = MAX_GUARD_NODES.checked_div(nodes).map(|count| count.max(1)) else { return };
    list.is_complete &= list.cases.len() <= affordable;
    list.cases.truncate(affordable);
    for case in &mut list.cases {
        value.reset(Typing::ColumnsOnly);
        value.require(case.root);
        let in_case = value.mark();
        let may_match = |&&arm: &&usize| {
            let root = value.matrix().arms()[arm];
            let overlaps = value.require(root) && value.status(root) != Status::Fails;
            value.undo(in_case);
            overlaps
        };
        case.guarded_by = guarded.iter().filter(may_match).copied().collect();
    }
}
