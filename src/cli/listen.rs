//! `inhabit serve` over HTTP.

use std::time::Duration;

use super::limits::between;
use super::output::print;
use crate::checker::{Checker, Settings};
use crate::http::{self, ServiceSettings};

/// More workers than cores let a short request through while long ones run.
const MIN_WORKERS: usize = 4;

const WORKING_PER_WORKER: usize = 128 << 20;

/// Room for the longest refusal.
const LEAST_UNSENT: usize = 1 << 20;

#[derive(clap::Args)]
#[command(next_help_heading = "HTTP")]
pub struct ListenArgs {
    /// The address to listen on. There is no authentication, so put a proxy before any other than loopback
    #[arg(long, env = "INHABIT_LISTEN", value_name = "HOST:PORT", default_value = "127.0.0.1:8080")]
    listen: String,
    /// How many requests are worked on at once, and how many Prolog engines stay warm [default: the cores, at least 4]
    #[arg(long, env = "INHABIT_WORKERS", value_name = "N", value_parser = between(1, 1024))]
    workers: Option<usize>,
    /// How many requests may wait for a worker
    #[arg(long, env = "INHABIT_QUEUE", value_name = "N", default_value_t = 256, value_parser = between(0, 1 << 20))]
    queue: usize,
    /// How many connections may be open; further ones wait to be accepted
    #[arg(long, env = "INHABIT_MAX_CONNECTIONS", value_name = "N", default_value_t = 4096, value_parser = between(1, 1 << 20))]
    max_connections: usize,
    /// The memory for all bodies together; never less than --max-body
    #[arg(long, env = "INHABIT_MAX_BUFFERED", value_name = "BYTES", default_value_t = 128 << 20)]
    max_buffered: usize,
    /// The memory for the answers that wait for their clients; never less than --max-answer
    #[arg(long, env = "INHABIT_MAX_UNSENT", value_name = "BYTES", default_value_t = 128 << 20)]
    max_unsent: usize,
    /// The memory for the work on large bodies, which wait their turn for it; never less than the largest needs [default: 128 MiB a worker]
    #[arg(long, env = "INHABIT_MAX_WORKING", value_name = "BYTES")]
    max_working: Option<usize>,
    /// How long a client may take over its headers or its body, stay idle, or pause in reading
    #[arg(long, env = "INHABIT_CLIENT_TIMEOUT", value_name = "SECONDS", default_value_t = 20, value_parser = between(1, 86_400))]
    client_timeout: usize,
    /// The least level of log line: error, warn, info or debug
    #[arg(long, env = "INHABIT_LOG", value_name = "LEVEL", default_value = "info")]
    log: tracing::Level,
}

pub fn run(args: &ListenArgs, settings: Settings) -> Result<(), String> {
    // Lines are dropped if nobody reads them, so that a full pipe cannot stop the service.
    let (writer, _flush_at_exit) = tracing_appender::non_blocking::NonBlockingBuilder::default()
        .buffered_lines_limit(8192)
        .finish(std::io::stderr());
    tracing_subscriber::fmt()
        .json()
        .flatten_event(true)
        .with_target(false)
        .with_max_level(args.log)
        .with_writer(writer)
        .init();
    // A panic's message may quote a request, so only its place is logged.
    std::panic::set_hook(Box::new(|panic| tracing::error!(at = panic.location().map(ToString::to_string), "panic")));

    let workers = args.workers.unwrap_or(settings.threads.max(MIN_WORKERS));
    let service = ServiceSettings {
        workers,
        queue: args.queue,
        max_connections: args.max_connections,
        max_buffered: args.max_buffered.max(settings.max_body),
        max_unsent: args.max_unsent.max(settings.max_answer).max(LEAST_UNSENT),
        max_working: (args.max_working.unwrap_or(workers * WORKING_PER_WORKER))
            .max(settings.memory_for_body(settings.max_body, None)),
        client_timeout: Duration::from_secs(args.client_timeout as u64),
    };
    let checker = Checker::with(Settings { threads: settings.threads.min(workers), engines: workers, ..settings });
    let memory_bound = service.memory_bound(&checker.settings);
    let on_ready = |address| {
        tracing::info!(%address, workers, memory_bound, "listening");
        let _ = print(&format!("listening on http://{address}\n"));
    };
    http::serve(&args.listen, checker, service, on_ready)
        .map_err(|error| format!("cannot serve on {}: {error}", args.listen))
}
