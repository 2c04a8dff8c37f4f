//! HTTP as other programs speak it.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpStream};

use crate::support::{ENDLESS, Server, read, read_all};

const NO_CEILING: [&str; 4] = ["--max-steps", "1000000000000", "--max-request-steps", "1000000000000"];
const FOR_EVER: &str = "/check?steps=1000000000000";

fn half_closed(stream: TcpStream) -> TcpStream {
    stream.shutdown(Shutdown::Write).unwrap();
    stream
}

#[test]
fn a_client_that_half_closes_gets_its_answers() {
    let server = Server::start();
    let post = "POST /check HTTP/1.1\r\nhost: test\r\ncontent-length: 6\r\n\r\ntype t";
    for (requests, count) in [("GET /healthz HTTP/1.0\r\n\r\n".into(), 1), (post.repeat(3), 3)] {
        let mut stream = TcpStream::connect(&server.address).unwrap();
        stream.write_all(requests.as_bytes()).unwrap();
        assert_eq!(read_all(half_closed(stream)).matches(" 200 OK\r\n").count(), count);
    }
}

#[test]
fn a_client_that_half_closes_is_waited_for_until_it_leaves() {
    let server = Server::with(&NO_CEILING);
    let running = half_closed(server.begin(FOR_EVER, ENDLESS));
    server.wait_for("inhabit_workers_busy", 1);
    let mut waiting = half_closed(server.begin("/check", &read("examples/harder.ml")));
    // The bytes that ask whether the client is still there are the start of its answer.
    let mut start = [0; 2];
    waiting.read_exact(&mut start).unwrap();
    assert_eq!((&start, server.metric("inhabit_queue_length")), (b"HT", 1));

    drop(running);
    let rest = read_all(waiting);
    assert!(rest.starts_with("TP/1.1 200 OK\r\n") && rest.contains("\"exhaustive\"") && rest.ends_with('}'), "{rest}");
    assert_eq!(server.metric("inhabit_requests_total{route=\"/check\",status=\"499\"}"), 1);
}

#[test]
fn accept_chooses_the_form() {
    let server = Server::start();
    for (accept, is_text) in [
        ("*/*", false),
        ("application/*", false),
        ("image/png", false),
        ("application/json, text/plain, */*", false),
        ("text/plain;q=0.5, */*", false),
        ("text/plain;q=0.5, application/*", false),
        ("text/*, text/plain;q=0", false),
        ("text/*", true),
        ("TEXT/Plain", true),
        ("text/plain, */*", true),
        ("application/json ; q=0.1, */*", true),
        ("text/*;q=0.2, */*;q=0.1", true),
    ] {
        for body in ["", "let"] {
            let reply = server.send("/check", &[("accept", accept)], body.as_bytes());
            assert_eq!(reply.headers["content-type"] == "text/plain; charset=utf-8", is_text, "{accept}");
            assert_eq!(reply.headers["vary"], "accept");
        }
    }
}

#[test]
fn metrics_are_in_the_format_of_their_label() {
    let server = Server::start();
    let older = server.get("/metrics");
    assert_eq!(older.headers["content-type"], "text/plain; version=0.0.4; charset=utf-8");
    assert!(older.text.contains("# TYPE inhabit_goals_total counter\n") && !older.text.contains("# EOF"));

    let mut stream = TcpStream::connect(&server.address).unwrap();
    let accept = "application/openmetrics-text;version=1.0.0,text/plain;version=0.0.4;q=0.5,*/*;q=0.1";
    write!(stream, "GET /metrics HTTP/1.0\r\naccept: {accept}\r\n\r\n").unwrap();
    let open = read_all(stream);
    assert!(open.contains("content-type: application/openmetrics-text; version=1.0.0"), "{open}");
    assert!(open.contains("# TYPE inhabit_goals counter\n") && open.ends_with("# EOF\n"));
}
