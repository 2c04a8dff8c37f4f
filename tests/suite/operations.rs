//! Supervision, overload, shutdown, logs and metrics, on the real binary.

use std::io::Write;
use std::net::TcpStream;
use std::process::Command;

use serde_json::Value;

use crate::support::{ENDLESS, Server, eventually, read, read_all, run};

/// With these a search of [`ENDLESS`] runs until its client hangs up.
const NO_CEILING: [&str; 4] = ["--max-steps", "1000000000000", "--max-request-steps", "1000000000000"];
const FOR_EVER: &str = "/check?steps=1000000000000";

#[track_caller]
fn proves_harder(server: &Server) {
    assert_eq!(server.source("/check", &read("examples/harder.ml")).ok()["matches"][0]["verdict"], "exhaustive");
}

#[test]
fn a_failed_engine_is_replaced_and_its_request_still_answered() {
    for drill in ["panic", "throw"] {
        let server = Server::with(&["--drill", drill, "--cache-size", "0"]);
        proves_harder(&server);
        proves_harder(&server);
        assert_eq!(server.metric("inhabit_engine_restarts_total{reason=\"crashed\"}"), 1);
        server.wait_for("inhabit_engines", 1);
        assert_eq!(server.get("/healthz").status, 200);
    }
}

#[test]
fn a_worn_engine_is_replaced_in_the_background() {
    let server = Server::with(&["--engine-lifetime", "2000", "--cache-size", "0"]);
    eventually("two engines have retired", || {
        proves_harder(&server);
        server.metric("inhabit_engine_restarts_total{reason=\"retired\"}") >= 2
    });
    assert_eq!(server.metric("inhabit_engine_restarts_total{reason=\"crashed\"}"), 0);
}

#[test]
fn without_an_engine_health_fails_and_verdicts_are_unknown() {
    let server = Server::with(&["--drill", "dead"]);
    server.get("/healthz").refused(503, "engine_down");
    assert_eq!(server.source("/check", &read("examples/harder.ml")).ok()["matches"][0]["limit"]["name"], "engine");
    // A request that needs no engine is answered as ever.
    assert_eq!(server.source("/check", &read("examples/shapes.ml")).ok()["matches"][0]["verdict"], "non_exhaustive");
}

#[test]
fn a_full_queue_is_refused_and_a_client_that_hangs_up_frees_its_worker() {
    let server = Server::with(&[&NO_CEILING[..], &["--queue", "1"]].concat());
    let running = server.begin(FOR_EVER, ENDLESS);
    server.wait_for("inhabit_workers_busy", 1);
    let waiting = server.begin("/check", &read("examples/harder.ml"));
    server.wait_for("inhabit_queue_length", 1);

    let refusal = server.source("/check", "");
    refusal.refused(503, "overloaded");
    assert_eq!(refusal.headers["retry-after"], "1");
    assert_eq!(server.get("/healthz").status, 200);

    drop(running);
    assert!(read_all(waiting).contains("\"exhaustive\""));
    assert_eq!(server.metric("inhabit_requests_total{route=\"/check\",status=\"499\"}"), 1);
}

#[test]
fn endless_searches_on_all_but_one_worker_leave_it_free() {
    let server = Server::with(&[&NO_CEILING[..], &["--workers", "3", "--cache-size", "0"]].concat());
    let many = ENDLESS.to_owned() + &"let again : (z * int) walk option -> unit = function None -> ()\n".repeat(8);
    let running = [server.begin(FOR_EVER, &many), server.begin(FOR_EVER, &many)];
    server.wait_for("inhabit_workers_busy", 2);
    (0..20).for_each(|_| proves_harder(&server));
    assert_eq!(server.metric("inhabit_workers_busy"), 2);
    drop(running);
    server.wait_for("inhabit_workers_busy", 0);
}

#[test]
fn bodies_share_a_bounded_memory() {
    let server = Server::with(&["--max-body", "1000", "--max-buffered", "1000"]);
    let mut slow = TcpStream::connect(&server.address).unwrap();
    write!(slow, "POST /check HTTP/1.1\r\nhost: test\r\ncontent-length: 1000\r\n\r\n{}", " ".repeat(900)).unwrap();
    server.wait_for("inhabit_buffered_bytes", 900);
    server.source("/check", &" ".repeat(101)).refused(503, "overloaded");
    server.source("/check", &" ".repeat(100)).ok();
    drop(slow);
    server.wait_for("inhabit_buffered_bytes", 0);
    server.source("/check", &" ".repeat(1000)).ok();
}

#[test]
fn slow_clients_are_timed_out_and_free_their_connections() {
    let server = Server::with(&["--client-timeout", "1", "--max-connections", "1"]);
    for (sent, expected) in [
        ("POST /check HTTP/1.1\r\nhost:", ""),
        ("POST /check HTTP/1.1\r\nhost: test\r\ncontent-length: 9\r\n\r\nlet", "HTTP/1.1 408"),
    ] {
        let mut stream = TcpStream::connect(&server.address).unwrap();
        stream.write_all(sent.as_bytes()).unwrap();
        assert!(read_all(stream).starts_with(expected));
    }
    // This client never reads an answer that is larger than the sockets' buffers.
    let _deaf = server.begin(
        "/clauses",
        &format!("type t = {}", (0..15).map(|n| format!("| C{n}{}", "x".repeat(1 << 20))).collect::<String>()),
    );
    assert!(read_all(server.begin("/check", "type t")).starts_with("HTTP/1.1 200"));
}

#[test]
fn sigterm_finishes_the_requests_in_flight() {
    let mut server = Server::with(&NO_CEILING);
    let running = server.begin(FOR_EVER, ENDLESS);
    server.wait_for("inhabit_workers_busy", 1);
    let waiting = server.begin("/check", &read("examples/harder.ml"));
    server.wait_for("inhabit_queue_length", 1);

    assert!(run(Command::new("sh").args(["-c", &format!("kill -TERM {}", server.child.id())]), b"").status.success());
    eventually("it stops listening", || TcpStream::connect(&server.address).is_err());
    drop(running);
    assert!(read_all(waiting).contains("\"exhaustive\""));
    assert!(server.child.wait().unwrap().success());
}

#[test]
fn the_answer_does_not_depend_on_workers_cache_or_load() {
    let cases = read("tests/cases/search.ml") + &read("tests/cases/garrigue.ml");
    let ask = |server: &Server| server.source("/check?steps=20000&explain=true", &cases).text;
    let limit = ["--max-request-steps", "40000"];
    let alone = ask(&Server::with(&[&limit[..], &["--cache-size", "0"]].concat()));
    assert!(alone.contains("request_steps") && alone.contains("non_exhaustive"));
    let server = Server::with(&[&limit[..], &["--workers", "3", "--engine-lifetime", "50000"]].concat());
    // Answers that were found with more steps must not help a request that has fewer.
    server.source("/check?explain=true", &cases).ok();
    std::thread::scope(|scope| (0..4).for_each(|_| drop(scope.spawn(|| assert!(ask(&server) == alone)))));
    assert!(server.metric("inhabit_goal_cache_hits_total") > 0);
}

/// Which match comes first to a goal is a race between threads.
#[test]
fn a_match_takes_the_same_steps_whichever_asked_its_goal_first() {
    let (server, types) = (
        Server::start(),
        "opaque Z; opaque S<'N>; enum Even<'N> { Zero -> Even<Z>, Skip(Even<'N>) -> Even<S<S<'N>>> }",
    );
    let one = |width| {
        format!("match (option<Even<S<S<S<Z>>>>>, {}) {{ (None, {}) }}", "bool,".repeat(width), "_,".repeat(width))
    };
    let stats = |matches: String| {
        let answer = server.notation("/check", &format!("{types} {matches}")).ok();
        Vec::from_iter(crate::support::items(&answer["matches"]).iter().map(|report| report["stats"].clone()))
    };
    let alone: Vec<_> = (0..20).flat_map(|width| stats(one(width))).collect();
    assert!(alone.iter().all(|stats| stats["goals"] != 0));
    assert_eq!(stats((0..20).map(one).collect()), alone);
}

#[test]
fn one_request_cannot_see_another() {
    let server = Server::start();
    let ask = |ctor| {
        server.source("/check", &format!("type _ t = {ctor} let f : int t option -> unit = function None -> ()")).ok()["ok"].clone()
    };
    assert_eq!(["A : int t", "A : bool t", "A : int t"].map(ask), [false, true, false]);
    server
        .post("/check", &crate::support::one_match(crate::support::named("t", &[]), &[]))
        .refused(422, "unknown_type");
}

#[test]
fn logs_have_ids_and_no_bodies_and_metrics_count() {
    let server = Server::start();
    let reply = server.send("/check?secret=1", &[("x-request-id", "build-42")], b"let secret = function Secret -> ()");
    assert_eq!(reply.headers["x-request-id"], "build-42");
    server.source("/check", "type t = Secret | Other let f = function Secret -> ()").ok();
    eventually("both are logged", || server.log().matches("request_id").count() == 2);
    let lines: Vec<Value> = server.log().lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(
        lines.iter().any(|line| line["request_id"] == "build-42" && line["route"] == "/check" && line["status"] == 400)
    );
    assert!(!server.log().to_lowercase().contains("secret"));
    assert_eq!(server.metric("inhabit_verdicts_total{verdict=\"non_exhaustive\"}"), 1);
    assert_eq!(server.metric("inhabit_request_duration_seconds_count{route=\"/check\"}"), 2);
}
