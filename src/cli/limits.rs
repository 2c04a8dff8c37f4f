//! The flags that bound a request, which `serve` and `check` share.

use clap::builder::RangedU64ValueParser;

use crate::checker::Settings;
use crate::stack;

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct LimitArgs {
    /// The largest body
    #[arg(long, env = "INHABIT_MAX_BODY", value_name = "BYTES", default_value_t = Settings::default().max_body)]
    max_body: usize,
    /// How deep patterns and types may nest
    #[arg(long, env = "INHABIT_MAX_NESTING", value_name = "N", default_value_t = Settings::default().max_nesting,
        value_parser = between(2, stack::MAX_NESTING))]
    max_nesting: usize,
    /// The work of reading one file of OCaml or of the notation
    #[arg(long, env = "INHABIT_MAX_SOURCE_STEPS", value_name = "N", default_value_t = Settings::default().max_source_steps)]
    max_source_steps: u64,
    /// The ceiling on a request's `depth`
    #[arg(long, env = "INHABIT_MAX_DEPTH", value_name = "N", default_value_t = Settings::default().max_depth,
        value_parser = clap::value_parser!(u64).range(..=10_000))]
    max_depth: u64,
    /// The ceiling on a request's `steps`
    #[arg(long, env = "INHABIT_MAX_STEPS", value_name = "N", default_value_t = Settings::default().max_steps,
        value_parser = clap::value_parser!(u64).range(..=1 << 40))]
    max_steps: u64,
    /// The ceiling on a request's `missing`
    #[arg(long, env = "INHABIT_MAX_MISSING", value_name = "N", default_value_t = Settings::default().max_missing)]
    max_missing: u64,
    /// The steps after which a request's remaining matches are `unknown`
    #[arg(long, env = "INHABIT_MAX_REQUEST_STEPS", value_name = "N", default_value_t = Settings::default().max_request_steps,
        value_parser = clap::value_parser!(u64).range(..=1 << 40))]
    max_request_steps: u64,
    /// The largest answer
    #[arg(long, env = "INHABIT_MAX_ANSWER", value_name = "BYTES", default_value_t = Settings::default().max_answer)]
    max_answer: usize,
}

pub fn between(least: usize, most: usize) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(least as u64..=most as u64)
}

impl LimitArgs {
    pub fn settings(&self) -> Settings {
        let Self {
            max_body,
            max_nesting,
            max_source_steps,
            max_depth,
            max_steps,
            max_missing,
            max_request_steps,
            max_answer,
        } = *self;
        Settings {
            max_body,
            max_nesting,
            max_source_steps,
            max_depth,
            max_steps,
            max_missing,
            max_request_steps,
            max_answer,
            ..Settings::default()
        }
    }
}
