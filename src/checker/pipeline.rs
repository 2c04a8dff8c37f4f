//! The way of one request through the stages: declared, analysed match by match, and assembled.

use super::Checker;
use super::analyst::{Analyst, BYTES_PER_STEP, MatchOutcome};
use super::assembly::Assembly;
use super::batch::{self, Expense};
use super::helpers::Helpers;
use super::settings::{DEFAULT_DEPTH, DEFAULT_MISSING, DEFAULT_STEPS, Settings};
use crate::coverage::{PatternSyntax, Task};
use crate::horn;
use crate::inhabitation::Solver;
use crate::prolog::{Cancel, Pool};
use crate::report::{Adjustable, GoalReport, GoalsResponse, LimitsInForce, PlacedMatch, Response};
use crate::syntax::{Fault, Faults, Location, Match, Parsed, Path, Request, Sites, Type};
use crate::typing::{self, Declared};

/// What each match gets once the request's work is used up. Together they get a quarter of it again.
const SPARING_STEPS: u64 = 2_000;

/// OCaml has ranges of characters only, and no slices. The constructors of an extensible type may not be in scope.
const OCAML_PATTERNS: PatternSyntax = PatternSyntax { integer_ranges: false, slices: false, open_constructors: false };

/// What a caller wants to know of each match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    Everything,
    Exhaustiveness,
    Redundancy,
}

impl Wanted {
    fn has_missing(self) -> bool {
        self != Self::Redundancy
    }

    fn has_arms(self) -> bool {
        self != Self::Exhaustiveness
    }
}

pub struct Pipeline<'a> {
    settings: &'a Settings,
    pool: &'a Pool,
    helpers: &'a Helpers,
    cancel: &'a Cancel,
}

impl<'a> Pipeline<'a> {
    pub fn new(checker: &'a Checker, cancel: &'a Cancel) -> Self {
        Self { settings: &checker.settings, pool: &checker.pool, helpers: &checker.helpers, cancel }
    }

    pub fn matches(&self, parsed: &Parsed<'_>, wanted: Wanted) -> Result<Response, Faults> {
        let matches = &parsed.request.matches;
        self.answer(parsed, matches.len(), |index| &matches[index], parsed.sites.as_ref(), wanted)
    }

    /// A type is empty exactly when a match with no arms is exhaustive.
    pub fn goals(&self, parsed: &Parsed<'_>) -> Result<GoalsResponse, Faults> {
        // Each goal's scheme has its type, so one match without a type serves them all.
        let (goals, without_arms) = (&parsed.request.goals, Match::without_arms(Type::Unknown));
        let response = self.answer(parsed, goals.len(), |_| &without_arms, None, Wanted::Exhaustiveness)?;
        let locate =
            |index| Some(parsed.source_map.as_ref()?.locate((&Path::Root.item("goals", index).key("type")).into()));
        let reports = response.matches.into_iter().zip(goals).enumerate();
        let reports = reports.map(|(index, (report, goal))| GoalReport::new(report, goal.id.clone(), locate(index)));
        Ok(GoalsResponse { goals: reports.collect() })
    }

    pub fn clauses(&self, parsed: &Parsed<'_>) -> Result<String, Faults> {
        let Declared { env, faults, .. } = self.declare(parsed);
        let clauses = horn::readable(&faults.or(env)?, self.settings.max_answer);
        Ok(clauses.ok_or_else(|| self.settings.answer_too_large())?)
    }

    /// Checks the declarations, and the types of the matches or goals.
    fn declare<'r>(&self, parsed: &'r Parsed<'_>) -> Declared<'r> {
        let mut declared = typing::declare(parsed, self.settings.max_nesting);
        if let Some(sites) = &parsed.sites {
            let in_text =
                |fault: Fault| Fault { location: span_of(sites, &fault.location).unwrap_or(fault.location), ..fault };
            let in_model = std::mem::take(&mut declared.faults);
            declared.faults.extend(in_model.into_iter().map(in_text));
        }
        declared
    }

    /// Answers `count` matches, whose types are the request's schemes, and which stand at `sites` if they are source.
    fn answer<'r>(
        &self,
        parsed: &Parsed<'_>,
        count: usize,
        source: impl Fn(usize) -> &'r Match + Sync,
        sites: Option<&Sites>,
        wanted: Wanted,
    ) -> Result<Response, Faults> {
        let (request, declared) = (&*parsed.request, self.declare(parsed));
        let mut faults = declared.faults.clone();
        let limits = self.limits(request);
        let solver = Solver::new(self.pool, limits.depth.value, wanted.has_missing() && request.explain == Some(true));
        let mut task = self.task(parsed, &limits, wanted);
        // The matches of a request that will be refused are only typed, to find more faults.
        task.wants_missing &= faults.is_empty();
        task.wants_arms &= faults.is_empty();
        task.wants_lints &= faults.is_empty();
        let keeps_going = request.keeps_going() && faults.is_empty();
        let analyst = Analyst { declared: &declared, solver: &solver, task, limits, keeps_going, cancel: self.cancel };

        let source_map = parsed.source_map.as_ref();
        let place =
            |index| PlacedMatch { index, source: source(index), site: sites.map(|it| &it.matches[index]), source_map };
        let reading_steps = parsed.length as u64 / BYTES_PER_STEP;
        let spent = reading_steps + faults.share_of(limits.request_steps) + declared.set_aside.steps();
        let outcomes = match self.analyse_all(analyst, count, place, spent) {
            Ok(outcomes) => outcomes,
            Err(too_large) => {
                faults.extend([too_large]);
                return Err(faults);
            }
        };

        let mut assembly = Assembly::new(count, sites, parsed.syntax(), faults, wanted.has_arms());
        for (index, outcome) in outcomes.into_iter().enumerate() {
            assembly.add(place(index), outcome);
        }
        assembly.finish()
    }

    fn limits(&self, request: &Request) -> LimitsInForce {
        let (asked, settings) = (request.limits.unwrap_or_default(), self.settings);
        let max_steps = settings.max_steps.min(settings.max_request_steps);
        LimitsInForce {
            depth: Adjustable::new(asked.depth.unwrap_or(DEFAULT_DEPTH), settings.max_depth),
            steps: Adjustable::new(asked.steps.unwrap_or(DEFAULT_STEPS), max_steps),
            request_steps: settings.max_request_steps,
            is_request_spent: false,
            answer_bytes: settings.max_answer,
        }
    }

    fn task(&self, parsed: &Parsed<'_>, limits: &LimitsInForce, wanted: Wanted) -> Task {
        let missing = parsed.request.limits.and_then(|asked| asked.missing).unwrap_or(DEFAULT_MISSING);
        Task {
            steps: limits.steps.value,
            // A match is never called non-exhaustive without a witness, so one case is always listed.
            max_missing: missing.min(self.settings.max_missing).max(1) as usize,
            wants_missing: wanted.has_missing(),
            wants_arms: wanted.has_arms(),
            wants_lints: parsed.request.lints == Some(true),
            guards_retry: parsed.request.guards_retry == Some(true),
            syntax: if parsed.sites.is_some() { OCAML_PATTERNS } else { PatternSyntax::FULL },
        }
    }

    /// The outcome of each of `count` matches, when the request has `spent` some steps already.
    ///
    /// Matches get their full steps while the request's last. A few endless ones must not cost the easy ones after
    /// them their verdicts, so the next get a few steps each. Any beyond those are left undecided.
    fn analyse_all<'r>(
        &self,
        analyst: Analyst<'r>,
        count: usize,
        place: impl Fn(usize) -> PlacedMatch<'r> + Sync,
        spent: u64,
    ) -> Result<Vec<MatchOutcome>, Fault> {
        let Settings { max_request_steps, max_answer, .. } = *self.settings;
        let sparing = Analyst {
            task: Task { steps: analyst.task.steps.min(SPARING_STEPS), ..analyst.task },
            limits: LimitsInForce { is_request_spent: true, ..analyst.limits },
            ..analyst
        };
        let (mut outcomes, mut bytes) = (Vec::with_capacity(count), 0);
        for (analyst, steps) in [(analyst, max_request_steps.saturating_sub(spent)), (sparing, max_request_steps / 4)] {
            if outcomes.len() < count && bytes <= max_answer {
                let allowance = Expense { steps, bytes: max_answer - bytes };
                let (more, expense) = batch::run_within(outcomes.len()..count, self.helpers, allowance, |index| {
                    analyst.analyse(place(index))
                });
                outcomes.extend(more);
                bytes += expense.bytes;
            }
        }
        while outcomes.len() < count && bytes <= max_answer {
            let (outcome, expense) = sparing.leave_undecided(place(outcomes.len()));
            outcomes.push(outcome);
            bytes += expense.bytes;
        }
        if bytes <= max_answer { Ok(outcomes) } else { Err(self.settings.answer_too_large()) }
    }
}

/// Where the declaration or the match that `location` points into stands in the text.
fn span_of(sites: &Sites, location: &Location) -> Option<Location> {
    let mut keys = location.pointer()?.split('/').skip(1);
    let (list, index) = (keys.next()?, keys.next()?.parse::<usize>().ok()?);
    let span = if list == "types" { *sites.types.get(index)? } else { sites.matches.get(index)?.span };
    Some(span.into())
}
