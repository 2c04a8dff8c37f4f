//! What `/metrics` reports.

use std::sync::atomic::Ordering::Relaxed;

use prometheus_client::encoding::{EncodeLabelSet, text};
use prometheus_client::metrics::counter::{ConstCounter, Counter};
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::ConstGauge;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::Registry;

use crate::prolog::Counters;
use crate::report::{Response, Verdict};

#[derive(Clone, Debug, PartialEq, Eq, Hash, EncodeLabelSet)]
struct RouteLabel {
    route: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, EncodeLabelSet)]
struct RouteAndStatus {
    route: String,
    status: u16,
}

type Label = [(&'static str, &'static str); 1];

/// The state of the service at one moment. The last four are bytes.
pub struct Readings<'r> {
    pub engines: &'r Counters,
    pub busy: usize,
    pub waiting: usize,
    pub buffered: usize,
    pub unsent: usize,
    pub working: usize,
    pub memory_bound: usize,
}

pub struct Metrics {
    requests: Family<RouteAndStatus, Counter>,
    durations: Family<RouteLabel, Histogram, fn() -> Histogram>,
    verdicts: Family<Label, Counter>,
}

impl Metrics {
    pub fn new() -> Self {
        let durations = Family::new_with_constructor(
            (|| Histogram::new(exponential_buckets(0.000_25, 4.0, 9))) as fn() -> Histogram,
        );
        let metrics = Self { requests: Family::default(), durations, verdicts: Family::default() };
        metrics.count_verdicts(&Response::default());
        metrics
    }

    pub fn count_request(&self, route: &str, status: u16, seconds: f64) {
        let outcome = RouteAndStatus { route: route.into(), status };
        self.requests.get_or_create(&outcome).inc();
        self.durations.get_or_create(&RouteLabel { route: outcome.route }).observe(seconds);
    }

    pub fn count_verdicts(&self, response: &Response) {
        for (name, verdict) in [
            ("exhaustive", Verdict::Exhaustive),
            ("non_exhaustive", Verdict::NonExhaustive),
            ("unknown", Verdict::Unknown),
        ] {
            let count = response.matches.iter().filter(|report| report.verdict == Some(verdict)).count();
            self.verdicts.get_or_create(&[("verdict", name)]).inc_by(count as u64);
        }
    }

    /// In the OpenMetrics format.
    pub fn encode(&self, readings: Readings<'_>) -> String {
        let Readings { engines, busy, waiting, buffered, unsent, working, memory_bound } = readings;
        let restarts: Family<Label, Counter> = Family::default();
        restarts.get_or_create(&[("reason", "crashed")]).inc_by(engines.crashed.load(Relaxed));
        restarts.get_or_create(&[("reason", "retired")]).inc_by(engines.retired.load(Relaxed));
        let gauge = |value: usize| ConstGauge::new(i64::try_from(value).unwrap_or(i64::MAX));

        let mut registry = Registry::with_prefix("inhabit");
        registry.register(
            "requests",
            "Requests by route and status; 499 is a client that hung up",
            self.requests.clone(),
        );
        registry.register(
            "request_duration_seconds",
            "Latency from a request's headers to its answer",
            self.durations.clone(),
        );
        registry.register("verdicts", "Matches by verdict", self.verdicts.clone());
        registry.register("queue_length", "Requests that wait for a worker", gauge(waiting));
        registry.register("workers_busy", "Workers that are on a request", gauge(busy));
        registry.register("buffered_bytes", "The memory that bodies take", gauge(buffered));
        registry.register("unsent_bytes", "The memory that large answers take", gauge(unsent));
        registry.register("working_bytes", "The memory set aside for the work on large bodies", gauge(working));
        registry.register("memory_bound_bytes", "The most memory that the limits allow", gauge(memory_bound));
        registry.register("engines", "Prolog engines that are running", gauge(engines.running.load(Relaxed)));
        registry.register("engine_restarts", "Prolog engines that were replaced, by reason", restarts);
        registry.register(
            "goals",
            "Questions put to the Prolog engines or their cache",
            ConstCounter::new(engines.questions.load(Relaxed)),
        );
        registry.register(
            "goal_cache_hits",
            "Questions that the cache answered",
            ConstCounter::new(engines.cache_hits.load(Relaxed)),
        );
        let mut out = String::new();
        // Writing to a string cannot fail.
        let _ = text::encode(&mut out, &registry);
        out
    }
}

/// OpenMetrics as Prometheus's format 0.0.4, which has no end mark and declares a counter by the name of its samples.
pub fn in_older_format(text: &str) -> String {
    let is_counter = |name| text.contains(&format!("# TYPE {name} counter\n"));
    let convert = |line: &str| match line.splitn(4, ' ').collect::<Vec<_>>()[..] {
        ["#", "EOF"] => String::new(),
        ["#", keyword, name, rest] if is_counter(name.to_owned()) => format!("# {keyword} {name}_total {rest}\n"),
        _ => format!("{line}\n"),
    };
    text.lines().map(convert).collect()
}
