//! The matches of OCaml's standard library, beside the time that `ocamlc -c` takes on its files.
//!
//! The OCaml client makes the requests from the library's `.cmt` files. `INHABIT_REAL` may instead name
//! a file with one `{"file": "stdlib__List.cmt", "request": ...}` on each line.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::measure::{median, milliseconds, service, timed};
use crate::support::{items, project_file, run as run_program};

fn output(command: &mut Command) -> String {
    let output = run_program(command, b"");
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn from_client(library: &Path, scratch: &Path) -> String {
    output(
        Command::new("dune")
            .args(["build", "bin/main.exe", "--build-dir"])
            .arg(scratch)
            .current_dir(project_file("clients/ocaml")),
    );
    let files = std::fs::read_dir(library).unwrap().map(|entry| entry.unwrap().path());
    output(
        Command::new(scratch.join("default/bin/main.exe"))
            .arg("--print-requests")
            .args(files.filter(|path| path.extension().is_some_and(|it| it == "cmt"))),
    )
}

pub fn run() {
    let (library, build, scratch) =
        (output(Command::new("ocamlc").arg("-where")), tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let library = Path::new(library.trim());
    let lines = std::env::var("INHABIT_REAL")
        .map_or_else(|_| from_client(library, build.path()), |path| std::fs::read_to_string(path).unwrap());
    let cases = lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let cases: Vec<Value> = cases.filter(|case| !items(&case["request"]["matches"]).is_empty()).collect();
    let requests: Vec<String> = cases.iter().map(|case| case["request"].to_string()).collect();

    let source_of = |case: &Value| {
        let (initial, rest) =
            case["file"].as_str().unwrap().trim_start_matches("stdlib__").trim_end_matches(".cmt").split_at(1);
        let name = format!("{}{rest}.ml", initial.to_lowercase());
        std::fs::copy(library.join(&name), scratch.path().join(&name)).ok().map(|_| name)
    };
    let sources: Vec<String> = cases.iter().filter_map(source_of).collect();
    let compile = |name| {
        output(Command::new("ocamlc").args(["-c", "-w", "-a", "-o", "unit.cmo"]).arg(name).current_dir(&scratch))
    };
    let compiler = median(|| timed(|| sources.iter().map(compile).collect::<Vec<_>>()).0);
    let own = median(|| {
        let server = service();
        let (seconds, replies) =
            timed(|| requests.iter().map(|request| server.post_json("/check", request)).collect::<Vec<_>>());
        // The requests keep going, so a refused match is a 200 too, with `errors`.
        let is_decided = |text: &str| !text.contains("\"limit\":") && !text.contains("\"errors\":");
        assert!(replies.iter().all(|reply| reply.status == 200 && is_decided(&reply.text)));
        seconds
    });
    let matches: usize = cases.iter().map(|case| items(&case["request"]["matches"]).len()).sum();
    println!("| Requests | Matches | Round trips | `ocamlc -c` | Ratio |\n|--:|--:|--:|--:|--:|");
    println!(
        "| {} | {matches} | {} | {} ({} files) | {:.3} |",
        requests.len(),
        milliseconds(own),
        milliseconds(compiler),
        sources.len(),
        own / compiler
    );
}
