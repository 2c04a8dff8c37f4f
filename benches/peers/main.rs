//! Measures inhabit beside its peers in one run, and prints Markdown tables.
//!
//!     cargo bench                  series, views, real, throughput, scaling, classes and solver
//!     cargo bench -- plot soak     only the named parts; these two never run unasked
//!
//! It needs Linux, and `ocamlc`, `dune`, `ghc`, `rustc`, `swipl`, `cvc5` and `wrk` on the path. `classes` needs
//! javac 25, there or in the `bin` of `INHABIT_JDK25`.

mod classes;
mod compilers;
mod load;
mod measure;
mod plot;
mod real;
mod rustc_library;
mod scaling;
mod series;
mod solver;
mod sources;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/suite/support.rs"]
mod support;
mod views;

use compilers::Compiler;
use measure::{CUTOFF, milliseconds};

const SERIES: [(&str, usize); 10] = [
    ("I", 10_000),
    ("S", 160),
    ("V", 40),
    ("T", 200),
    ("G", 8),
    ("G", 64),
    ("diagonal", 1_000),
    ("wide", 200),
    ("ors", 200),
    ("sat", 50),
];

fn main() {
    let args: Vec<String> = std::env::args().skip(1).filter(|arg| !arg.starts_with("--")).collect();
    if let [command, family, n] = args.as_slice()
        && command == rustc_library::COMMAND
    {
        return rustc_library::run_here(family, n.parse().unwrap());
    }
    let parts: [(&str, bool, fn()); 9] = [
        ("series", true, series_table),
        ("views", true, views::run),
        ("real", true, real::run),
        ("throughput", true, load::throughput),
        ("scaling", true, scaling::run),
        ("classes", true, classes::run),
        ("solver", true, solver::run),
        ("plot", false, plot::run),
        ("soak", false, load::soak),
    ];
    for (name, _, run) in parts
        .iter()
        .filter(|(name, is_default, _)| args.iter().any(|arg| arg == name) || (*is_default && args.is_empty()))
    {
        println!("\n## {name}\n");
        run();
    }
}

fn series_table() {
    println!(
        "| Series | Round trip | `ocamlc` | `ghc` | `rustc` | Ratio | Analysis | rustc's library | Ratio | Memory |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
    for (family, n) in SERIES {
        let own = measure::first_requests(&series::request(family, n));
        let peers = Compiler::ALL.map(|compiler| compiler.time(family, n));
        let quickest = peers.iter().filter_map(|peer| peer.seconds()).fold(CUTOFF, f64::min);
        let library = rustc_library::time(family, n);
        let against_library = library.seconds().map_or("".into(), |seconds| format!("{:.4}", own.analysis / seconds));
        let [ocaml, ghc, rustc] = peers;
        let (round_trip, analysis) = (milliseconds(own.round_trip), milliseconds(own.analysis));
        println!(
            "| {family} {n} | {round_trip} | {ocaml} | {ghc} | {rustc} | {:.4} | {analysis} | {library} | {against_library} | {:.0} MB |",
            own.round_trip / quickest,
            own.peak_memory,
        );
    }
}
