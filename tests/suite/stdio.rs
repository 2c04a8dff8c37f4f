//! `inhabit serve --stdio`.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::support::{BINARY, Server, read, run};

fn one_line(path: &str) -> String {
    serde_json::from_str::<Value>(&read(path)).unwrap().to_string()
}

fn answers(flags: &[&str], input: &str) -> Vec<String> {
    let output = run(Command::new(BINARY).args(["serve", "--stdio"]).args(flags), input.as_bytes());
    assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(0), &b""[..]));
    String::from_utf8(output.stdout).unwrap().lines().map(String::from).collect()
}

fn code(answer: &str) -> Value {
    serde_json::from_str::<Value>(answer).unwrap()["errors"][0]["code"].clone()
}

#[test]
fn each_line_gets_what_the_service_answers() {
    let server = Server::start();
    let requests = [
        ("/check", one_line("examples/shapes.json")),
        ("/check", one_line("tests/reports/ill_typed.json")),
        ("/inhabited", one_line("examples/goals.json")),
        ("/check", "not JSON".into()),
        ("/check", String::new()),
        ("/check", one_line("examples/gadt.json")),
    ];
    let expected: Vec<String> = requests.iter().map(|(route, request)| server.post_json(route, request).text).collect();
    let lines: Vec<&str> = requests.iter().map(|(_, request)| request.as_str()).collect();
    // The last line needs no line break. The address is taken, so opening a socket would fail.
    for line_break in ["\n", "\r\n"] {
        assert_eq!(answers(&["--listen", &server.address], &lines.join(line_break)), expected);
    }
    assert_eq!(answers(&[], ""), [""; 0]);
}

#[test]
fn a_line_is_answered_before_the_next_is_sent() {
    let mut command = Command::new(BINARY);
    let mut child = command.args(["serve", "--stdio"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, mut output) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (path, is_ok) in [("examples/gadt.json", true), ("examples/shapes.json", false)] {
        writeln!(input, "{}", one_line(path)).unwrap();
        assert_eq!(serde_json::from_str::<Value>(&output.next().unwrap().unwrap()).unwrap()["ok"], is_ok);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_line_past_a_limit_costs_no_other_its_answer() {
    let request = r#"{"matches":[]}"#;
    let limit = request.len().to_string();
    let found =
        answers(&["--max-body", &limit], &format!("{request} \n{request}\r\n{}\n{request}\n", request.repeat(999)));
    let codes: Vec<Value> = found.iter().map(|answer| code(answer)).collect();
    assert_eq!(codes, ["body_too_large".into(), Value::Null, "body_too_large".into(), Value::Null]);
    assert_eq!(code(&answers(&["--max-answer", "10"], request)[0]), "answer_too_large");
}
