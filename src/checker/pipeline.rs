//! The way of one request through the stages.

use super::batch::{self, Cost};
use super::settings::{DEFAULT_DEPTH, DEFAULT_MISSING, DEFAULT_STEPS, Settings};
use crate::coverage::{self, Findings, PatternSyntax, Task};
use crate::inhabitation::{Limit, Solver};
use crate::prolog::{Cancel, Pool};
use crate::report::{HandlerReport, LimitValues, MatchReport, Reporter, Response};
use crate::syntax::{Code, Fault, Faults, Location, Match, MatchKind, MatchSite, Parsed, Path, Sites, Skipped};
use crate::typing::{self, Declared, Env, Scheme};

/// How many nodes typing visits in the time of one step.
const TYPING_PER_STEP: u64 = 32;

/// How many bytes of JSON are read or written in the time of one step.
const BYTES_PER_STEP: u64 = 64;

/// What each match gets once the request's work is used up. Together they get a quarter of it again.
const SPARING_STEPS: u64 = 2_000;

/// OCaml has ranges of characters only, and no slices. The constructors of an extensible type may not be in scope.
const OCAML_PATTERNS: PatternSyntax = PatternSyntax { integer_ranges: false, slices: false, open_constructors: false };

/// What a route wants to know of each match.
#[derive(Clone, Copy, Debug)]
pub struct Wanted {
    pub missing: bool,
    pub arms: bool,
}

enum Outcome {
    Report(Box<MatchReport>),
    Skipped(String),
    Faults(Faults),
}

struct Pipeline<'a> {
    env: &'a Env<'a>,
    solver: &'a Solver<'a>,
    sites: Option<&'a Sites>,
    settings: Task,
    limits: LimitValues,
    max_answer: usize,
    cancel: &'a Cancel,
}

pub fn answer_too_large(limit: usize) -> Fault {
    Fault::whole(
        Code::AnswerTooLarge,
        format!("the answer would pass the limit of {limit} bytes (--max-answer); split the request"),
    )
}

/// Checks the declarations and the types of the matches and goals. In source, a fault is moved from
/// the model to the text.
pub fn declare<'a>(parsed: &'a Parsed, settings: &Settings) -> Declared<'a> {
    let mut declared = typing::declare(&parsed.request, settings.max_nesting);
    if let Some(sites) = &parsed.sites {
        let faults = std::mem::take(&mut declared.faults);
        declared.faults.extend(
            faults
                .into_iter()
                .map(|fault| Fault { location: span_of(sites, &fault.location).unwrap_or(fault.location), ..fault }),
        );
    }
    declared
}

fn span_of(sites: &Sites, location: &Location) -> Option<Location> {
    let Location::Pointer(to) = location else { return None };
    let mut keys = to.pointer.split('/').skip(1);
    let (list, index) = (keys.next()?, keys.next()?.parse::<usize>().ok()?);
    Some(if list == "types" { *sites.types.get(index)? } else { sites.matches.get(index)?.span }.into())
}

/// Analyses `matches`, whose types are the request's schemes. The request was read from `length` bytes.
pub fn check(
    parsed: &Parsed,
    length: usize,
    matches: &[Match],
    wanted: Wanted,
    settings: &Settings,
    pool: &Pool,
    cancel: &Cancel,
) -> Result<Response, Faults> {
    let Declared { env, schemes, mut faults } = declare(parsed, settings);
    let (request, is_well_formed) = (&parsed.request, faults.is_empty());
    let asked = request.limits.unwrap_or_default();
    let max_steps = settings.max_steps.min(settings.max_request_steps);
    let limits = LimitValues {
        depth: (asked.depth.unwrap_or(DEFAULT_DEPTH).min(settings.max_depth), settings.max_depth),
        steps: (asked.steps.unwrap_or(DEFAULT_STEPS).min(max_steps), max_steps),
        request_steps: settings.max_request_steps,
        is_request_spent: false,
    };
    let solver = Solver::new(pool, limits.depth.0, wanted.missing && request.explain == Some(true));
    let coverage = Task {
        steps: limits.steps.0,
        // A match is never called non-exhaustive without a witness, so one case is always listed.
        max_missing: asked.missing.unwrap_or(DEFAULT_MISSING).min(settings.max_missing).max(1) as usize,
        wants_missing: wanted.missing && is_well_formed,
        wants_arms: wanted.arms && is_well_formed,
        guards_retry: request.guards_retry == Some(true),
        syntax: if parsed.sites.is_some() { OCAML_PATTERNS } else { PatternSyntax::FULL },
    };
    let sites = parsed.sites.as_ref().filter(|sites| sites.matches.len() == matches.len());
    let pipeline = Pipeline {
        env: &env,
        solver: &solver,
        sites,
        settings: coverage,
        limits,
        max_answer: settings.max_answer,
        cancel,
    };

    let spent = length as u64 / BYTES_PER_STEP + faults.share_of(settings.max_request_steps);
    let steps_left = settings.max_request_steps.saturating_sub(spent);
    let (mut outcomes, mut bytes) = pipeline.run(matches, &schemes, 0, steps_left, settings.threads);
    // A few endless matches must not cost the easy ones after them their verdicts.
    let sparing = Task { steps: coverage.steps.min(SPARING_STEPS), ..coverage };
    let sparing = Pipeline { settings: sparing, limits: LimitValues { is_request_spent: true, ..limits }, ..pipeline };
    if outcomes.len() < matches.len() && bytes <= settings.max_answer {
        let rest = sparing.run(matches, &schemes, outcomes.len(), settings.max_request_steps / 4, settings.threads);
        outcomes.extend(rest.0);
        bytes += rest.1;
    }
    if bytes > settings.max_answer {
        faults.extend([answer_too_large(settings.max_answer)]);
        return Err(faults);
    }
    let left_over = (outcomes.len()..matches.len()).map(|index| sparing.leave_undecided(index, &matches[index]));

    let mut response = Response {
        ok: true,
        matches: Vec::with_capacity(matches.len()),
        handlers: Vec::new(),
        skipped: sites.map(|sites| sites.skipped.clone()),
    };
    for (index, outcome) in outcomes.into_iter().chain(left_over).enumerate() {
        match (outcome, &mut response.skipped, pipeline.site(index)) {
            (_, _, Some(site)) if site.kind == MatchKind::Handler && !wanted.arms => {}
            (Outcome::Report(mut report), _, Some(site)) if site.kind == MatchKind::Handler => {
                if matches[index].id.is_none() {
                    report.id = response.handlers.len().to_string();
                }
                response.ok &= report.is_ok();
                response.handlers.push(HandlerReport::new(*report, site.span.into()));
            }
            (Outcome::Report(mut report), ..) => {
                if matches[index].id.is_none() {
                    report.id = response.matches.len().to_string();
                }
                response.ok &= report.is_ok();
                response.matches.push(*report);
            }
            (Outcome::Skipped(reason), Some(skipped), Some(site)) => {
                skipped.push(Skipped { location: site.span.into(), reason })
            }
            (Outcome::Faults(found), ..) => faults.extend(found),
            (Outcome::Skipped(_), ..) => {}
        }
    }
    let position = |skipped: &Skipped| if let Location::Span(span) = skipped.location { Some(span) } else { None };
    response.skipped.iter_mut().for_each(|skipped| skipped.sort_by_key(position));
    faults.or(response)
}

impl<'a> Pipeline<'a> {
    fn site(&self, index: usize) -> Option<&'a MatchSite> {
        self.sites.map(|sites| &sites.matches[index])
    }

    /// A handler need not be exhaustive.
    fn settings_for(&self, index: usize) -> Task {
        let is_handler = self.site(index).is_some_and(|site| site.kind == MatchKind::Handler);
        Task { wants_missing: self.settings.wants_missing && !is_handler, ..self.settings }
    }

    /// The outcomes of the matches from `first` on, until they have taken `steps`, and their size.
    fn run(
        &self,
        matches: &'a [Match],
        schemes: &[Scheme<'a>],
        first: usize,
        steps: u64,
        threads: usize,
    ) -> (Vec<Outcome>, usize) {
        let analyse = |offset| self.analyse(first + offset, &matches[first + offset], &schemes[first + offset]);
        let (outcomes, [_, bytes]) =
            batch::run_within(matches.len() - first, threads, [steps, self.max_answer as u64], analyse);
        (outcomes, bytes as usize)
    }

    fn analyse(&self, index: usize, source: &'a Match, scheme: &Scheme<'a>) -> (Outcome, Cost) {
        let (site, path) = (self.site(index), Path::Root.item("matches", index));
        if self.cancel.is_set() {
            return (Outcome::Skipped(String::new()), [self.limits.request_steps + 1, 0]);
        }
        let (mut terms, typed) =
            typing::check_match(self.env, source, scheme, site.map_or(&[], |site| &site.unstated_vars), &path);
        let typing_steps = 1 + terms.take_work() as u64 / TYPING_PER_STEP;
        let typed = match typed {
            Ok(typed) => typed,
            // The reader has refused what is surely ill typed. What is left may be its own ignorance.
            Err(faults) if site.is_some() => {
                let steps = typing_steps + faults.steps();
                let reason = faults.into_iter().next().map_or_else(String::new, |fault| fault.message);
                return (
                    Outcome::Skipped(format!("its patterns cannot be typed from this file alone: {reason}")),
                    [steps, 0],
                );
            }
            Err(faults) => {
                let steps = typing_steps + faults.share_of(self.limits.request_steps);
                return (Outcome::Faults(faults), [steps, 0]);
            }
        };
        let settings = self.settings_for(index);
        let findings = match settings.wants_missing || settings.wants_arms {
            true => coverage::analyse(&typed, terms, self.solver, settings, self.cancel.clone()),
            false => Findings::undecided(0, &settings, Limit::Steps),
        };
        let steps = typing_steps + findings.steps + findings.classification.as_ref().map_or(0, |it| it.steps);
        let reporter = Reporter::new(self.env, source, &path, site, &self.limits, self.max_answer);
        let outcome = match reporter.doubt(&findings) {
            Some(reason) => Outcome::Skipped(reason.into()),
            None => Outcome::Report(Box::new(reporter.report(Some(&typed), findings))),
        };
        let bytes = reporter.bytes() as u64;
        (outcome, [steps + bytes / BYTES_PER_STEP, bytes])
    }

    fn leave_undecided(&self, index: usize, source: &Match) -> Outcome {
        let (findings, path) = (
            Findings::undecided(source.arms.len(), &self.settings_for(index), Limit::Steps),
            Path::Root.item("matches", index),
        );
        Outcome::Report(Box::new(
            Reporter::new(self.env, source, &path, self.site(index), &self.limits, self.max_answer)
                .report(None, findings),
        ))
    }
}
