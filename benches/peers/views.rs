//! Guards and pattern synonyms, which only `ghc` among the peers understands.

use serde_json::{Value, json};

use crate::compilers::Compiler;
use crate::measure::{PeerTime, first_requests, milliseconds};
use crate::support::{ctor, joined, named, one_match, tuple};

/// One match, as a request and as a Haskell module.
struct Twins {
    request: Value,
    haskell: String,
}

fn view(name: String, result: Value, pattern: Value) -> Value {
    json!({ "kind": "view", "name": name, "type": result, "pattern": pattern })
}

/// Each guard can fail in two ways, so what is left doubles with each. Nothing follows the last, so a case is missing.
fn guards(n: usize) -> Twins {
    let (pair, both) = (tuple(&[named("T", &[]), named("T", &[])]), tuple(&[ctor("A", &[]), ctor("A", &[])]));
    let arms: Vec<Value> = (0..n).map(|i| view(format!("call {i}"), pair.clone(), both.clone())).collect();
    let mut request = one_match(named("int", &[]), &arms);
    request["types"] = json!([{ "kind": "data", "name": "T", "constructors": [{ "name": "A" }, { "name": "B" }] }]);
    request["semantics"] = "lazy".into();

    let head = "module M where\ndata T = A | B\ncall :: Int -> Int -> (T, T)\ncall = undefined\nf :: Int -> ()\nf x\n";
    let guards = joined(0..n, "", |i| format!("  | (A, A) <- call {i} x = ()\n"));
    Twins { request, haskell: format!("{head}{guards}") }
}

/// A complete set of synonyms, and an arm for each.
fn synonyms(n: usize) -> Twins {
    let members: Vec<Value> = (0..n).map(|i| view(format!("P{i}"), named("bool", &[]), ctor("true", &[]))).collect();
    let mut request = one_match(named("int", &[]), &members);
    request["complete"] = json!([{ "type": named("int", &[]), "patterns": members }]);
    request["semantics"] = "lazy".into();

    let definitions = joined(0..n, "", |i| format!("pattern P{i} :: Int\npattern P{i} <- {i}\n"));
    let set = joined(0..n, ", ", |i| format!("P{i}"));
    let arms = joined(0..n, "", |i| format!("f P{i} = ()\n"));
    let head = "{-# LANGUAGE PatternSynonyms #-}\nmodule M where\n";
    Twins { request, haskell: format!("{head}{definitions}{{-# COMPLETE {set} #-}}\nf :: Int -> ()\n{arms}") }
}

pub fn run() {
    println!("| Series | Round trip | `ghc` | Ratio | Analysis | Memory |\n|---|--:|--:|--:|--:|--:|");
    for (name, twins) in [("guards 200", guards(200)), ("synonyms 500", synonyms(500))] {
        let (own, ghc) = (first_requests(&twins.request.to_string()), Compiler::Ghc.time_on(&twins.haskell));
        // No peer is exact on the guards, so the time in which `ghc` gives up has to count.
        let seconds = match ghc {
            PeerTime::Inexact(seconds) => seconds,
            _ => ghc.seconds().expect("ghc accepts the module"),
        };
        let (round_trip, analysis) = (milliseconds(own.round_trip), milliseconds(own.analysis));
        let ratio = own.round_trip / seconds;
        println!("| {name} | {round_trip} | {ghc} | {ratio:.4} | {analysis} | {:.0} MB |", own.peak_memory);
    }
}
