//! `inhabit check` in a terminal.

use std::process::{Command, Stdio};

use crate::support::{BINARY, Server, project_file, read, run};

pub fn command(args: &[&str]) -> Command {
    let mut command = Command::new(BINARY);
    command.current_dir(project_file("")).args(args).env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
    command
}

/// The exit status, standard output and standard error.
pub fn outcome(command: &mut Command, input: &str) -> (i32, String, String) {
    let output = run(command, input.as_bytes());
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn the_exit_status_is_the_worst_of_the_files() {
    let status = |files: &[&str]| outcome(command(&["check"]).args(files), "").0;
    assert_eq!(status(&["examples/harder.ml", "examples/gadt.json"]), 0);
    assert_eq!(status(&["examples/shapes.ml", "examples/harder.ml"]), 1);
    assert_eq!(status(&["tests/reports/ill_typed.json", "examples/shapes.ml"]), 2);
    assert_eq!(status(&["--depth", "1", "examples/harder.ml"]), 1);
    let (status, out, error) = outcome(&mut command(&["check", "absent.ml", "examples/harder.ml"]), "");
    assert!(status == 2 && out.contains("all ok") && error.starts_with("error: cannot read absent.ml"));
}

#[test]
fn in_process_and_remote_print_what_the_service_answers() {
    let server = Server::start();
    let url = server.url("");
    for file in ["findings.ml", "ill_typed.json"].map(|name| format!("tests/reports/{name}")) {
        let body = read(&file);
        let [json, text] = ["*/*", "text/plain"]
            .map(|accept| server.send("/check?explain=true", &[("accept", accept)], body.as_bytes()).text);
        for place in [&[][..], &["--server", &url]] {
            assert_eq!(
                outcome(command(&["check", "--explain", "--json", "-"]).args(place), &body).1,
                format!("{json}\n")
            );
            assert_eq!(
                outcome(command(&["check", "--explain", &file]).args(place), "").1.replace(&file, "request"),
                text
            );
        }
    }
    drop(server);
    let (status, _, error) = outcome(&mut command(&["check", "--server", &url, "examples/harder.ml"]), "");
    assert!(status == 2 && error.contains("no answer from"), "{error}");
}

#[test]
fn colour_is_for_terminals() {
    let has_colour = |variables: &[(&str, &str)]| {
        outcome(command(&["check", "examples/shapes.ml"]).envs(variables.iter().copied()), "").1.contains('\u{1b}')
    };
    assert!(!has_colour(&[]));
    assert!(has_colour(&[("CLICOLOR_FORCE", "1")]));
    assert!(!has_colour(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
#[ignore = "needs script from util-linux; .ci/run runs it"]
fn a_terminal_gets_colour_and_a_progress_bar() {
    let in_terminal = |prefix: &str| {
        let line = format!("{prefix} TERM=xterm '{BINARY}' check{}", " examples/shapes.ml".repeat(6));
        outcome(
            Command::new("script")
                .args(["-qec", &line, "/dev/null"])
                .current_dir(project_file(""))
                .env_remove("NO_COLOR"),
            "",
        )
        .1
    };
    assert!(in_terminal("").contains("\u{1b}[1m") && in_terminal("").contains("checking ["));
    assert!(!in_terminal("NO_COLOR=1").contains("\u{1b}[1m"));
}

#[test]
fn a_closed_pipe_is_quiet() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = command(&["check", "examples/shapes.ml"]).stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(1), &b""[..]));
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(outcome(&mut command(&["completions", shell]), "").1.contains("semantics"));
    }
}

#[test]
fn a_busy_address_is_an_error() {
    let server = Server::start();
    let (status, _, error) = outcome(&mut command(&["serve", "--workers", "1", "--listen", &server.address]), "");
    assert!(status == 2 && error.contains("cannot serve on"), "{error}");
}

#[test]
fn a_body_that_is_no_request_is_refused_with_its_likely_cause() {
    let form = "--x\r\nContent-Disposition: form-data; name=\"file\"\r\n\r\n{\"matches\":[]}\r\n--x--\r\n";
    let server = Server::start();
    for (body, cause) in [
        ("", "is empty"),
        (" \n", "is empty"),
        ("request.json", "file's name"),
        ("../cases/shapes.ml", "file's name"),
        (form, "form upload"),
        ("request=%7B%22matches%22%3A%5B%5D%7D", "form upload"),
        ("// mine\n{\"matches\": []}", "JSON with comments"),
        ("{\"matches\": [] /* none */}", "JSON with comments"),
        ("import Data.List\nf (Just x) = x", "Haskell"),
        ("f :: Maybe a -> a\nf (Just x) = x", "Haskell"),
        ("f (Just x) = x", "another language"),
    ] {
        let (status, out, _) = outcome(&mut command(&["check", "-"]), body);
        assert!(status == 2 && out.contains(cause), "{body}: {out}");
        let error = server.send("/check", &[], body.as_bytes()).refused(400, "syntax");
        assert!(error["message"].as_str().unwrap().contains(cause), "{body}: {error}");
    }
    let error = server.post_json("/check", "{\"id\": \"http://a\" \"matches\": []}").refused(400, "syntax");
    assert!(!error["message"].as_str().unwrap().contains("comments"));
    for program in ["let x = 1", "match 1 with _ -> ()"] {
        assert_eq!(outcome(&mut command(&["check", "-"]), program).0, 0);
    }
    for stated in ["", "print_newline ()"] {
        assert_eq!(server.source("/check", stated).ok()["ok"], true);
    }
}

#[test]
fn strict_takes_only_what_is_read_and_proved() {
    for (source, strict_status, summary) in [
        ("let f = function true | false -> ()", 0, "1 match checked, all ok\n"),
        ("let f g = match g () with true | false -> ()", 1, "1 match checked, no findings, 1 with assumptions\n"),
        ("let f = function Elsewhere.A -> ()", 1, "0 matches checked, no findings, 1 skipped\n"),
    ] {
        let (status, out, _) = outcome(&mut command(&["check", "-"]), source);
        assert!(status == 0 && out.ends_with(summary), "{out}");
        assert_eq!(outcome(&mut command(&["check", "--strict", "-"]), source).0, strict_status);
    }
}

#[test]
fn json_output_cannot_steer_a_terminal() {
    let id = "\u{9b}\u{2028}\u{200f}\u{202e}é";
    let request = serde_json::json!({ "matches": [{ "id": id, "scrutinee": { "kind": "unknown" }, "arms": [] }] });
    let (_, out, _) = outcome(&mut command(&["check", "--json", "-"]), &request.to_string());
    assert!(out.contains(r"\u009b\u2028\u200f\u202eé"), "{out}");
}

#[test]
fn goals_are_answered_here_and_by_a_service() {
    let server = Server::start();
    let answer = server.post_json("/inhabited", &read("examples/goals.json")).text;
    for place in [&[][..], &["--server", &server.url("")]] {
        let (status, json, _) = outcome(command(&["check", "--json", "examples/goals.json"]).args(place), "");
        assert_eq!((status, json.trim_end()), (0, answer.as_str()));
        let (_, text, _) = outcome(command(&["check", "examples/goals.json"]).args(place), "");
        assert!(text.contains("PlusS Plus0") && text.contains("2 goals checked"), "{text}");
    }
    assert_eq!(outcome(&mut command(&["check", "--depth", "0", "examples/goals.json"]), "").0, 1);
}

#[test]
fn a_directory_stands_for_the_requests_and_sources_below_it() {
    let directory = tempfile::tempdir().unwrap();
    let check = || outcome(command(&["check", "--json", "."]).current_dir(&directory), "");
    let write = |path: &str, content: &str| {
        let path = directory.path().join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    };
    for passed_over in ["_build/copy.ml", ".git/hook.ml", "node_modules/x/other.json", "notes.txt"] {
        write(passed_over, "let (");
    }
    write("package.json", r#"{ "name": "no request", "types": "index.d.ts" }"#);
    let (status, _, error) = check();
    assert!(status == 2 && error.contains("holds no .ml file and no JSON request"), "{error}");

    write("b/deep/sums.ml", &read("examples/harder.ml"));
    write("a.json", &read("examples/gadt.json"));
    write("c.json", &read("examples/goals.json"));
    let (status, lines, _) = check();
    let file = |line| serde_json::from_str::<serde_json::Value>(line).unwrap()["file"].take();
    assert_eq!(lines.lines().map(file).collect::<Vec<_>>(), ["./a.json", "./b/deep/sums.ml", "./c.json"]);
    assert_eq!(status, 0);
    write("broken.json", r#"{ "matches": "#);
    assert_eq!(check().0, 2);
}
