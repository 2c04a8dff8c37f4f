//! Asks a running service.

use std::time::Duration;

use crate::report::{Problem, Response};
use crate::syntax::{Format, Options};

/// How often a request is sent to a service whose queue is full.
const TRIES: usize = 5;
const TIMEOUT: Duration = Duration::from_secs(300);
const MAX_ANSWER: u64 = 1 << 30;

pub struct Remote {
    agent: ureq::Agent,
    url: String,
}

impl Remote {
    pub fn new(server: &str, options: Options) -> Self {
        let config = ureq::Agent::config_builder()
            .http_status_as_error(false)
            .timeout_global(Some(TIMEOUT))
            .proxy(None)
            .max_redirects(0);
        let (scheme, query) = (if server.contains("://") { "" } else { "http://" }, options.to_query());
        let url =
            format!("{scheme}{}/check{}{query}", server.trim_end_matches('/'), if query.is_empty() { "" } else { "?" });
        Self { agent: config.build().into(), url }
    }

    /// The outer error means that no answer came.
    pub fn check(&self, body: &[u8], format: Option<Format>) -> Result<Result<Response, Problem>, String> {
        let content_type = match format {
            Some(Format::Json) => "application/json",
            Some(Format::Ocaml) => "text/plain",
            Some(Format::PresumedOcaml) | None => "application/octet-stream",
        };
        let failed = |error: ureq::Error| format!("no answer from {}: {error}", self.url);
        let send = || self.agent.post(&self.url).content_type(content_type).send(body).map_err(failed);
        let mut reply = send()?;
        for _ in 1..TRIES {
            let Some(seconds) =
                reply.headers().get("retry-after").and_then(|value| value.to_str().ok()?.parse::<u64>().ok())
            else {
                break;
            };
            std::thread::sleep(Duration::from_secs(seconds.min(10)));
            reply = send()?;
        }
        let (status, json) =
            (reply.status(), reply.body_mut().with_config().limit(MAX_ANSWER).read_to_vec().map_err(failed)?);
        let answer = if status.is_success() {
            serde_json::from_slice(&json).map(Ok)
        } else {
            serde_json::from_slice(&json).map(Err)
        };
        answer.map_err(|_| format!("{} answered {status}, and not as inhabit does", self.url))
    }
}
