//! `inhabit serve`, over HTTP or over standard input and output.

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::limits::LimitArgs;
use super::stdio;
use crate::checker::{Checker, Settings};
use crate::prolog::Drill;

#[derive(clap::Args)]
pub struct ServeArgs {
    /// Open no socket. Read one JSON request on each line of standard input, and write one line for each
    #[arg(long)]
    stdio: bool,
    /// How much question text a Prolog engine reads before it is replaced
    #[arg(long, env = "INHABIT_ENGINE_LIFETIME", value_name = "BYTES", default_value_t = Settings::default().engine_lifetime)]
    engine_lifetime: usize,
    /// The memory for remembered Prolog answers
    #[arg(long, env = "INHABIT_CACHE_SIZE", value_name = "BYTES", default_value_t = Settings::default().cache_size)]
    cache_size: usize,
    /// Stage an engine failure, to test supervision
    #[arg(long, hide = true, value_parser = PossibleValuesParser::new(["panic", "throw", "dead"]).map(drill))]
    drill: Option<Drill>,
    #[cfg(feature = "server")]
    #[command(flatten)]
    http: super::listen::ListenArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

fn drill(name: String) -> Drill {
    match name.as_str() {
        "panic" => Drill::Panic,
        "throw" => Drill::Throw,
        _ => Drill::Dead,
    }
}

pub fn run(args: &ServeArgs) -> Result<(), String> {
    let ServeArgs { engine_lifetime, cache_size, drill, .. } = *args;
    let settings = Settings { engine_lifetime, cache_size, drill, ..args.limits.settings() };
    if args.stdio {
        return stdio::run(&Checker::with(settings));
    }
    #[cfg(feature = "server")]
    return super::listen::run(&args.http, settings);
    #[cfg(not(feature = "server"))]
    Err("this inhabit was built without the `server` feature; use `serve --stdio`".into())
}
