//! However a request is stretched, what it allocates stays in proportion to what it is charged for.
//!
//! This program is also `inhabit` with an allocator that counts, and starts itself once for each request.

mod counting;
mod series;
mod shape;

use std::io::Write;
use std::process::{Command, ExitCode};

use libtest_mimic::{Arguments, Trial};
use serde::Deserialize;
use series::Series;
use shape::{Dimension, Flaw, Language, Shape};

#[global_allocator]
static ALLOCATOR: counting::Counting = counting::Counting::new();

const AS_INHABIT: &str = "INHABIT_COUNT_ALLOCATIONS";

/// The bytes that may be allocated for a unit, which is a byte that comes in or goes out, or a part of a step.
const PER_UNIT: usize = 500;
const UNITS_PER_STEP: usize = 8;

/// No answer tells the steps of reading source, so they are limited to this many a byte. Plain code takes under three.
const SOURCE_STEPS_PER_BYTE: usize = 4;

/// A request four times as large may allocate this many times as much for a unit. A quadratic cost would show as four.
const GROWTH: usize = 2;

/// What may be allocated besides: tables grow by leaps, and a report's first diagnostics cost more than their length.
const SLACK: usize = 4 << 20;

fn main() -> ExitCode {
    if std::env::var_os(AS_INHABIT).is_some() {
        let status = inhabit::run_command_line();
        eprint!("{}", ALLOCATOR.total());
        return status;
    }
    let seed = std::env::var("INHABIT_SEED").map_or(1, |seed| seed.parse().unwrap());
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut trials = Vec::new();
    for dimension in Dimension::ALL {
        for language in [Language::Json, Language::Notation, Language::Source] {
            for flaw in [None, rng.choice(Flaw::ALL), rng.choice(Flaw::ALL)] {
                let (shape, size) = (Shape::random(&mut rng, language, flaw), dimension.random_size(&mut rng));
                let name = format!("allocation::{dimension:?}::{language:?}::{flaw:?}::{size}");
                let sample = move |size| Sample::of(&shape.with(dimension, size));
                let complain = move |complaint| format!("{shape:?} {complaint}").into();
                trials.push(Trial::test(name, move || stays_in_proportion(sample, size).map_err(complain)));
            }
        }
    }
    for series in Series::ALL {
        let size = series.random_size(&mut rng);
        let sample = move |size| Sample {
            request: series.request(size),
            matches: 1,
            may_be_refused: false,
            may_be_answered: true,
        };
        let name = format!("allocation::{series:?}::{size}");
        trials.push(Trial::test(name, move || stays_in_proportion(sample, size).map_err(Into::into)));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

/// A request, and what shows that its answer did the work.
struct Sample {
    request: String,
    matches: usize,
    may_be_refused: bool,
    may_be_answered: bool,
}

impl Sample {
    fn of(shape: &Shape) -> Self {
        Self {
            request: shape.request(),
            matches: shape.size(Dimension::Matches),
            may_be_refused: shape.flaw.is_some(),
            // In source, a misspelt name may be taken for one from another file.
            may_be_answered: shape.flaw.is_none() || shape.language == Language::Source,
        }
    }
}

fn stays_in_proportion(sample: impl Fn(usize) -> Sample, size: usize) -> Result<(), String> {
    let [least, small, large] = [1, size / 4, size].map(|size| costs(&sample(size)));
    for (index, form) in ["JSON", "text"].into_iter().enumerate() {
        // The least request pays for the prelude and for an engine.
        let beyond_least = |cost: &Cost| cost.allocated.saturating_sub(least[index].allocated);
        let (small, large) = (&small[index], &large[index]);
        let rate = PER_UNIT.min(GROWTH * (beyond_least(small) + SLACK).div_ceil(small.units));
        if beyond_least(large) > SLACK + rate * large.units {
            return Err(format!("takes {large:?} as {form}, and at a quarter of the size {small:?}"));
        }
    }
    Ok(())
}

#[derive(Debug)]
struct Cost {
    units: usize,
    allocated: usize,
}

/// A refusal has no matches, and so is allowed nothing for its steps.
#[derive(Deserialize)]
struct Answer {
    #[serde(default)]
    matches: Vec<Report>,
}

#[derive(Deserialize)]
struct Report {
    stats: Stats,
}

#[derive(Deserialize)]
struct Stats {
    steps: usize,
}

/// What `sample` costs with an answer in JSON, and with a report in text.
fn costs(sample: &Sample) -> [Cost; 2] {
    let request = &sample.request;
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(request.as_bytes()).unwrap();
    let [json, text] = [&["--json"][..], &[]].map(|flags| {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.env(AS_INHABIT, "1").args(["check", "--steps", "100000"]).args(flags).arg(file.path());
        let source_steps = 10_000 + SOURCE_STEPS_PER_BYTE * request.len();
        command.args(["--max-source-steps", &source_steps.to_string()]).output().unwrap()
    });
    let answer: Answer = serde_json::from_slice(&json.stdout).unwrap();
    let shown = String::from_utf8_lossy(&json.stdout);
    let may_be_refused = sample.may_be_refused || shown.contains("--max-source-steps");
    assert!(may_be_refused || answer.matches.len() == sample.matches, "{shown:.500}");
    assert!(sample.may_be_answered || answer.matches.is_empty(), "{shown:.500}");
    let steps: usize = answer.matches.iter().map(|report| report.stats.steps).sum();
    // The text is made from the answer, so it is allowed the answer's size.
    let units = request.len() + UNITS_PER_STEP * steps + json.stdout.len();
    [json, text].map(|output| Cost { units, allocated: String::from_utf8(output.stderr).unwrap().parse().unwrap() })
}
