//! Starts the real binary and talks to it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

pub const BINARY: &str = env!("CARGO_BIN_EXE_inhabit");

pub fn project_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A number from the environment, such as the length of a random run.
pub fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap_or_else(|error| panic!("{name}: {error}")))
}

/// What is wrong with an answer, if anything.
pub type Checked = Result<(), String>;

pub fn ensure(holds: bool, complaint: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(complaint()) }
}

pub fn read(path: &str) -> String {
    std::fs::read_to_string(project_file(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
}

pub struct Server {
    pub child: Child,
    pub address: String,
    agent: ureq::Agent,
    log: tempfile::NamedTempFile,
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub headers: ureq::http::HeaderMap,
    pub text: String,
}

impl Reply {
    pub fn json(&self) -> Value {
        let mut reader = serde_json::Deserializer::from_str(&self.text);
        reader.disable_recursion_limit();
        stacker::grow(64 << 20, || {
            reader.into_iter().next().unwrap().unwrap_or_else(|error| panic!("{error}: {}", self.text))
        })
    }

    #[track_caller]
    pub fn ok(&self) -> Value {
        assert_eq!(self.status, 200, "{:.2000}", self.text);
        self.json()
    }

    /// The first error of a refusal with this status and code.
    #[track_caller]
    pub fn refused(&self, status: u16, code: &str) -> Value {
        assert_eq!(self.status, status, "{:.2000}", self.text);
        assert_eq!(self.headers["content-type"], "application/problem+json");
        let error = self.json()["errors"][0].take();
        assert_eq!(error["code"], code, "{error}");
        error
    }
}

impl Server {
    pub fn start() -> Self {
        Self::with(&[])
    }

    /// `INHABIT_TEST_BINARY` names another build to serve, such as a release that is known to have a fault.
    pub fn with(flags: &[&str]) -> Self {
        let workers = if flags.contains(&"--workers") { &[][..] } else { &["--workers", "1"] };
        let binary = std::env::var_os("INHABIT_TEST_BINARY").unwrap_or(BINARY.into());
        Self::spawn(Command::new(binary).arg("serve").args(workers).args(flags))
    }

    pub fn spawn(command: &mut Command) -> Self {
        let log = tempfile::NamedTempFile::new().unwrap();
        let command = command.env("INHABIT_LISTEN", "127.0.0.1:0").stdout(Stdio::piped()).stderr(log.reopen().unwrap());
        let mut child = command.spawn().unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
        let address =
            line.trim().strip_prefix("listening on http://").expect("the server says where it listens").into();
        let agent = ureq::Agent::config_builder().http_status_as_error(false).proxy(None).build().into();
        Self { child, address, agent, log }
    }

    pub fn url(&self, path: &str) -> String {
        format!("http://{}{path}", self.address)
    }

    fn reply(mut response: ureq::http::Response<ureq::Body>) -> Reply {
        let text = response.body_mut().with_config().limit(u64::MAX).read_to_string().unwrap();
        Reply { status: response.status().as_u16(), headers: response.headers().clone(), text }
    }

    pub fn get(&self, path: &str) -> Reply {
        Self::reply(self.agent.get(self.url(path)).call().unwrap())
    }

    pub fn send(&self, path: &str, headers: &[(&str, &str)], body: &[u8]) -> Reply {
        let request = headers
            .iter()
            .fold(self.agent.post(self.url(path)), |request, (name, value)| request.header(*name, *value));
        Self::reply(request.send(body).unwrap())
    }

    pub fn post(&self, path: &str, request: &Value) -> Reply {
        self.post_json(path, &request.to_string())
    }

    pub fn post_json(&self, path: &str, request: &str) -> Reply {
        self.send(path, &[("content-type", "application/json")], request.as_bytes())
    }

    pub fn notation(&self, path: &str, request: &str) -> Reply {
        self.send(path, &[("content-type", "text/x-inhabit")], request.as_bytes())
    }

    pub fn source(&self, path: &str, source: &str) -> Reply {
        self.send(path, &[("content-type", "text/plain")], source.as_bytes())
    }

    /// Sends source on a connection of its own, and leaves the answer unread.
    pub fn begin(&self, path: &str, source: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        let length = source.len();
        write!(
            stream,
            "POST {path} HTTP/1.1\r\nhost: test\r\nconnection: close\r\ncontent-length: {length}\r\n\r\n{source}"
        )
        .unwrap();
        stream
    }

    pub fn metric(&self, name: &str) -> u64 {
        let text = self.get("/metrics").text;
        text.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' ')?.parse().ok()).unwrap_or(0)
    }

    #[track_caller]
    pub fn wait_for(&self, name: &str, value: u64) {
        eventually(&format!("{name} is {value}"), || self.metric(name) == value);
    }

    pub fn log(&self) -> String {
        std::fs::read_to_string(self.log.path()).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// The deadline only keeps a broken build from hanging. No test measures speed.
#[track_caller]
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(60), "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

pub fn read_all(mut stream: TcpStream) -> String {
    let mut bytes = Vec::new();
    let _ = stream.read_to_end(&mut bytes);
    String::from_utf8_lossy(&bytes).into()
}

/// Runs a program with `input` on its standard input.
pub fn run(command: &mut Command, input: &[u8]) -> Output {
    let mut child = (command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn())
        .unwrap_or_else(|error| panic!("cannot run {:?}: {error}", command.get_program()));
    let _ = child.stdin.take().unwrap().write_all(input);
    child.wait_with_output().unwrap()
}

pub fn joined<T>(items: impl IntoIterator<Item = T>, between: &str, show: impl Fn(T) -> String) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(between)
}

pub fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// The string at `key` of each item.
pub fn each<'v>(list: &'v Value, key: &str) -> Vec<&'v str> {
    items(list).iter().map(|item| item[key].as_str().unwrap()).collect()
}

pub fn without_stats(mut response: Value) -> Value {
    for report in response["matches"].as_array_mut().into_iter().flatten() {
        report.as_object_mut().unwrap().shift_remove("stats");
    }
    response
}

pub fn named(name: &str, args: &[Value]) -> Value {
    json!({ "kind": "named", "name": name, "args": args })
}

pub fn ctor(name: &str, args: &[Value]) -> Value {
    json!({ "kind": "constructor", "name": name, "args": args })
}

pub fn any() -> Value {
    json!({ "kind": "any" })
}

pub fn tuple(items: &[Value]) -> Value {
    json!({ "kind": "tuple", "items": items })
}

pub fn one_match(scrutinee: Value, patterns: &[Value]) -> Value {
    let arms: Vec<Value> = patterns.iter().map(|pattern| json!({ "pattern": pattern })).collect();
    json!({ "matches": [{ "scrutinee": scrutinee, "arms": arms }] })
}

/// A match that no search decides: every way down branches, and the two types differ only at a depth
/// that grows with each step.
pub const ENDLESS: &str = "
type z = Z type _ l = L type _ r = R
type _ walk =
  | Stop : ('a * 'a) walk
  | Left : ('a l * 'b l) walk -> ('a * 'b) walk
  | Right : ('a r * 'b r) walk -> ('a * 'b) walk
let endless : (z * int) walk option -> unit = function None -> ()
";
