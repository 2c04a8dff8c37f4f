//! Gathers the outcomes of the matches, in order, into one answer or one refusal.

use super::analyst::MatchOutcome;
use crate::report::{HandlerReport, MatchReport, PlacedMatch, Response};
use crate::syntax::{Faults, Location, MatchKind, Sites, Skipped, TextSyntax};

pub struct Assembly {
    response: Response,
    faults: Faults,
    /// Only its arms can be wrong with a handler, so it is left out where they are not wanted.
    lists_handlers: bool,
}

impl Assembly {
    /// It expects `count` outcomes. `faults` are those found before any match was typed.
    pub fn new(count: usize, sites: Option<&Sites>, syntax: TextSyntax, faults: Faults, lists_handlers: bool) -> Self {
        let skipped = sites.map(|sites| sites.skipped.clone());
        let syntax = Some(syntax).filter(|&syntax| syntax != TextSyntax::Ml);
        let response = Response { ok: true, matches: Vec::with_capacity(count), handlers: Vec::new(), skipped, syntax };
        Self { response, faults, lists_handlers }
    }

    pub fn add(&mut self, placed: PlacedMatch<'_>, outcome: MatchOutcome) {
        if !self.lists_handlers && placed.site.is_some_and(|site| site.kind == MatchKind::Handler) {
            return;
        }
        match outcome {
            MatchOutcome::Answered(report) => self.add_report(placed, *report),
            MatchOutcome::Skipped(reason) => {
                let skipped = placed.site.map(|site| Skipped { location: site.span.into(), reason });
                self.response.skipped.get_or_insert_default().extend(skipped);
            }
            MatchOutcome::Refused(faults) => self.faults.extend(faults),
            MatchOutcome::Cancelled => {}
        }
    }

    fn add_report(&mut self, placed: PlacedMatch<'_>, mut report: MatchReport) {
        let Response { ok, matches, handlers, .. } = &mut self.response;
        let handler = placed.site.filter(|site| site.kind == MatchKind::Handler);
        if placed.source.id.is_none() {
            report.id = if handler.is_some() { handlers.len() } else { matches.len() }.to_string();
        }
        *ok &= report.is_ok();
        match handler {
            Some(site) => handlers.push(HandlerReport::new(report, site.span.into())),
            None => matches.push(report),
        }
    }

    pub fn finish(mut self) -> Result<Response, Faults> {
        if let Some(skipped) = &mut self.response.skipped {
            skipped.sort_by_key(|skipped| if let Location::Span(span) = skipped.location { Some(span) } else { None });
        }
        self.faults.or(self.response)
    }
}
