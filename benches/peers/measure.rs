//! Timing the service and other programs.

use std::fmt;
use std::process::{Command, Output};
use std::time::Instant;

use crate::support::{BINARY, Server, run};

/// A peer that needs more seconds than this counts as this.
pub const CUTOFF: f64 = 3.0;

/// Each figure is the median of this many runs.
const RUNS: usize = 5;

pub fn median(mut measure: impl FnMut() -> f64) -> f64 {
    middle((0..RUNS).map(|_| measure()).collect())
}

fn middle(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn timed<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = work();
    (start.elapsed().as_secs_f64(), result)
}

pub fn milliseconds(seconds: f64) -> String {
    format!("{:.*} ms", usize::from(seconds < 0.1), seconds * 1e3)
}

#[derive(Clone, Copy)]
pub enum PeerTime {
    Took(f64),
    /// It ended, but gave up exactness on the way.
    Inexact(f64),
    TooSlow,
    Failed,
    CannotSay,
}

impl PeerTime {
    /// The time in which it decides the match.
    pub fn seconds(self) -> Option<f64> {
        match self {
            Self::Took(seconds) => Some(seconds),
            Self::TooSlow => Some(CUTOFF),
            _ => None,
        }
    }

    /// Runs a program up to the cutoff. `judge` gets its wall time and its output.
    pub fn of(command: &[&str], directory: &std::path::Path, judge: impl Fn(f64, &Output) -> Self) -> Self {
        let once = || {
            let (seconds, output) = timed(|| {
                run(
                    Command::new("timeout")
                        .args(["-s", "KILL", &CUTOFF.to_string()])
                        .args(command)
                        .current_dir(directory),
                    b"",
                )
            });
            assert_ne!(output.status.code(), Some(127), "{} is not installed", command[0]);
            if seconds >= CUTOFF { Self::TooSlow } else { judge(seconds, &output) }
        };
        match once() {
            Self::Took(seconds) if seconds < 1.0 => Self::Took(median(|| once().seconds().unwrap_or(seconds))),
            other => other,
        }
    }
}

impl fmt::Display for PeerTime {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Took(seconds) => write!(out, "{}", milliseconds(seconds)),
            Self::Inexact(seconds) => write!(out, "inexact, {}", milliseconds(seconds)),
            Self::TooSlow => write!(out, "over {CUTOFF} s"),
            Self::Failed => write!(out, "fails"),
            Self::CannotSay => Ok(()),
        }
    }
}

/// A new process with the default settings.
pub fn service() -> Server {
    service_with(&[])
}

pub fn service_with(flags: &[&str]) -> Server {
    let server = Server::spawn(Command::new(BINARY).arg("serve").args(flags));
    assert_eq!(server.get("/healthz").status, 200);
    server
}

/// A line of the process's status, such as `VmHWM`, in megabytes.
pub fn memory(server: &Server, key: &str) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{}/status", server.child.id())).unwrap();
    let line = status.lines().find(|line| line.starts_with(key)).unwrap();
    line.split_whitespace().nth(1).unwrap().parse::<f64>().unwrap() * 1024.0 / 1e6
}

pub struct FirstRequest {
    pub round_trip: f64,
    /// Typing, coverage and the report: all but reading and writing JSON.
    pub analysis: f64,
    pub peak_memory: f64,
    /// How much of that the request added.
    pub added_memory: f64,
}

/// Sends `request` as the first request of new processes. It must be wholly decided.
pub fn first_requests(request: &str) -> FirstRequest {
    first_requests_with(&[], request)
}

pub fn first_requests_with(flags: &[&str], request: &str) -> FirstRequest {
    let once = |_| {
        let server = service_with(flags);
        let idle = memory(&server, "VmHWM");
        let (round_trip, reply) = timed(|| server.post_json("/check", request));
        assert!(reply.status == 200 && !reply.text.contains("\"limit\""), "not decided: {:.500}", reply.text);
        let analysis =
            reply.headers["server-timing"].to_str().unwrap().rsplit('=').next().unwrap().parse::<f64>().unwrap() / 1e3;
        let peak = memory(&server, "VmHWM");
        [round_trip, analysis, peak, peak - idle]
    };
    let runs: Vec<[f64; 4]> = (0..RUNS).map(once).collect();
    let [round_trip, analysis, peak_memory, added_memory] =
        [0, 1, 2, 3].map(|figure| middle(runs.iter().map(|run| run[figure]).collect()));
    FirstRequest { round_trip, analysis, peak_memory, added_memory }
}
